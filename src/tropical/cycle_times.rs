//! How fast each entry of x grows under x ↦ Aᵀ ⊞ x, on a sparse graph.

use super::TIE;
use super::digraph::{Digraph, Edge};

/// Policy iteration nearly always ends within a dozen.
const MOST_ROUNDS: usize = 100;

/// For each node, the edge by which it is entered, and what that choice comes to.
struct Policy {
    chosen: Vec<Edge>,
    /// The mean weight of the cycle that the choices lead back to.
    rate: Vec<f64>,
    /// What the node costs beyond that rate.
    bias: Vec<f64>,
}

/// The cycles that set the rates: in the long run each entry grows by the mean weight of one of
/// them, and each of them sets the rate of its own nodes. This is Howard's policy iteration.
///
/// `entering` lists each node's predecessors. A cycle is given as its nodes, against the direction
/// of travel, each with the edge that enters it. Nothing if a node has no predecessor, or if the
/// iteration does not settle.
pub(crate) fn rate_setting_cycles(entering: &Digraph) -> Option<Vec<Vec<(u32, Edge)>>> {
    let cheapest =
        |node| entering.of(node).iter().copied().min_by(|a, b| a.weight.total_cmp(&b.weight));
    let chosen = (0..entering.len() as u32).map(cheapest).collect::<Option<Vec<_>>>()?;
    let mut policy =
        Policy { rate: vec![0.0; chosen.len()], bias: vec![0.0; chosen.len()], chosen };
    for _ in 0..MOST_ROUNDS {
        let cycles = policy.evaluate();
        if !policy.improve(entering) {
            return Some(cycles);
        }
    }
    None
}

impl Policy {
    fn evaluate(&mut self) -> Vec<Vec<(u32, Edge)>> {
        let (mut cycles, mut is_seen) = (Vec::new(), vec![false; self.chosen.len()]);
        for first in 0..self.chosen.len() as u32 {
            let (mut walk, mut node) = (Vec::new(), first);
            while !std::mem::replace(&mut is_seen[node as usize], true) {
                walk.push((node, self.chosen[node as usize]));
                node = self.chosen[node as usize].to;
            }
            if let Some(at) = walk.iter().position(|&(own, _)| own == node) {
                let cycle = &walk[at..];
                let weight: f64 = cycle.iter().map(|(_, edge)| edge.weight).sum();
                self.rate[node as usize] = weight / cycle.len() as f64;
                cycles.push(cycle.to_vec());
                // It keeps its bias, from which the others are counted.
                walk.remove(at);
            }
            for &(node, edge) in walk.iter().rev() {
                let (node, before) = (node as usize, edge.to as usize);
                self.rate[node] = self.rate[before];
                self.bias[node] = self.bias[before] + edge.weight - self.rate[node];
            }
        }
        cycles
    }

    /// Whether any choice has changed.
    fn improve(&mut self, entering: &Digraph) -> bool {
        let is_less = |a: f64, b: f64| a < b - TIE * b.abs().max(1.0);
        let mut has_changed = false;
        for node in 0..self.chosen.len() {
            let (mut rate, mut bias) = (self.rate[node], self.bias[node]);
            for &edge in entering.of(node as u32) {
                let its_rate = self.rate[edge.to as usize];
                let its_bias = self.bias[edge.to as usize] + edge.weight - its_rate;
                if is_less(its_rate, rate) || (!is_less(rate, its_rate) && is_less(its_bias, bias))
                {
                    (rate, bias) = (its_rate, its_bias);
                    self.chosen[node] = edge;
                    has_changed = true;
                }
            }
        }
        has_changed
    }
}
