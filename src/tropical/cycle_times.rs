//! Finds the cycles that determine a graph's cycle-time vector, by Howard's policy iteration.
//!
//! A node's cycle time, or rate, is the long-run cost per edge of the cheapest long paths that end
//! at the node. It equals the least mean weight of a cycle from which the node can be reached.
//! Determinization compares these rates to detect that it cannot terminate. Each iteration takes
//! O(V + E) time.

use super::TIE;
use super::digraph::{Digraph, Edge};

/// The limit on iterations. Policy iteration nearly always converges within a dozen.
const MAX_ITERATIONS: usize = 100;

/// A policy in Howard's sense: a choice of one incoming edge for each node, with the values that
/// follow from that choice.
struct Policy {
    /// Each node's chosen edge. The edge's `to` is the node's predecessor.
    chosen: Vec<Edge>,
    /// For each node, the mean weight of the cycle that its chosen edges lead back to.
    rate: Vec<f64>,
    /// For each node, the weight of the chosen path from that cycle, minus the rate for each edge.
    bias: Vec<f64>,
}

/// Returns the cycles that determine the nodes' rates. Every node's rate is the mean weight of one
/// of these cycles, and each cycle determines the rate of its own nodes.
///
/// `incoming` is the reversed graph, which lists each node's predecessors. A cycle is returned as
/// its nodes, against the direction of travel, each with the edge that enters it. Returns `None` if
/// some node has no predecessor, or if the iteration does not converge.
pub(crate) fn rate_setting_cycles(incoming: &Digraph) -> Option<Vec<Vec<(u32, Edge)>>> {
    let cheapest =
        |node| incoming.of(node).iter().copied().min_by(|a, b| a.weight.total_cmp(&b.weight));
    let chosen = (0..incoming.len() as u32).map(cheapest).collect::<Option<Vec<_>>>()?;
    let mut policy =
        Policy { rate: vec![0.0; chosen.len()], bias: vec![0.0; chosen.len()], chosen };
    for _ in 0..MAX_ITERATIONS {
        let cycles = policy.evaluate();
        if !policy.improve(incoming) {
            return Some(cycles);
        }
    }
    None
}

impl Policy {
    /// Computes each node's rate and bias under the chosen edges. Returns the cycles that those
    /// edges form.
    fn evaluate(&mut self) -> Vec<Vec<(u32, Edge)>> {
        let mut cycles = Vec::new();
        let mut is_seen = vec![false; self.chosen.len()];
        for first in 0..self.chosen.len() as u32 {
            // Follow the chosen edges to a node that was seen before. If that node is on this walk,
            // the walk has found a new cycle.
            let mut walk = Vec::new();
            let mut node = first;
            while !std::mem::replace(&mut is_seen[node as usize], true) {
                walk.push((node, self.chosen[node as usize]));
                node = self.chosen[node as usize].to;
            }
            if let Some(cycle_start) = walk.iter().position(|&(visited, _)| visited == node) {
                let cycle = &walk[cycle_start..];
                let weight: f64 = cycle.iter().map(|(_, edge)| edge.weight).sum();
                self.rate[node as usize] = weight / cycle.len() as f64;
                cycles.push(cycle.to_vec());
                // The cycle's first node keeps its bias, and the other biases are measured from it.
                walk.remove(cycle_start);
            }
            for &(node, edge) in walk.iter().rev() {
                let (node, predecessor) = (node as usize, edge.to as usize);
                self.rate[node] = self.rate[predecessor];
                self.bias[node] = self.bias[predecessor] + edge.weight - self.rate[node];
            }
        }
        cycles
    }

    /// Switches each node to an incoming edge that gives a lower rate, or the same rate and a lower
    /// bias. Returns whether any choice changed.
    fn improve(&mut self, incoming: &Digraph) -> bool {
        let is_less = |a: f64, b: f64| a < b - TIE * b.abs().max(1.0);
        let mut has_changed = false;
        for node in 0..self.chosen.len() {
            let (mut rate, mut bias) = (self.rate[node], self.bias[node]);
            for &edge in incoming.of(node as u32) {
                let edge_rate = self.rate[edge.to as usize];
                let edge_bias = self.bias[edge.to as usize] + edge.weight - edge_rate;
                if is_less(edge_rate, rate)
                    || (!is_less(rate, edge_rate) && is_less(edge_bias, bias))
                {
                    (rate, bias) = (edge_rate, edge_bias);
                    self.chosen[node] = edge;
                    has_changed = true;
                }
            }
        }
        has_changed
    }
}
