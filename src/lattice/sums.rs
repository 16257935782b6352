//! The forward algorithm, and its backward counterpart: sums over all the paths of a lattice.
//!
//! Costs are added up by x ⊕ y = −log(e^(−x) + e^(−y)). A cycle of input-ε arcs adds a geometric series.

use std::ops::Range;

use super::graph::{Lattice, LatticeArc};
use crate::error::format_first_few;
use crate::fst::StateId;
use crate::tropical::{INF, TIE, soft_min};
use crate::{Error, Result};

/// The most work on cyclic blocks, each of which takes the cube of its number of nodes.
const MAX_CLOSURE_WORK: f64 = 2e8;

#[inline(always)]
fn plus(x: f64, y: f64) -> f64 {
    soft_min(1.0, x, y)
}

/// The sum over the paths between each two nodes of a cyclic block, with the empty path.
struct Closure {
    nodes: Range<u32>,
    sums: Vec<f64>,
}

impl Closure {
    /// Runs the Floyd–Warshall–Kleene algorithm. Fails if a sum is infinite.
    fn new(lattice: &Lattice, nodes: Range<u32>) -> Result<Self> {
        let size = nodes.len();
        let mut sums = vec![INF; size * size];
        for (row, node) in nodes.clone().enumerate() {
            for arc in lattice.arcs.of(node).iter().filter(|arc| nodes.contains(&arc.target)) {
                let sum = &mut sums[row * size + (arc.target - nodes.start) as usize];
                *sum = plus(*sum, lattice.cost_of(arc));
            }
        }
        for via in 0..size {
            let loops = sums[via * size + via];
            if loops <= TIE {
                let is_on_cycle =
                    |&other: &usize| sums[via * size + other] + sums[other * size + via] < INF;
                let members = (0..=via).filter(is_on_cycle).map(|index| nodes.start + index as u32);
                return Err(divergence(lattice, members));
            }
            // The series 1 + q + q² + … adds up to 1 / (1 − q).
            let series = libm::log(-libm::expm1(-loops));
            let onward = sums[via * size..][..size].to_vec();
            for row in sums.chunks_mut(size) {
                let into = row[via] + series;
                for (sum, onward) in row.iter_mut().zip(&onward) {
                    *sum = plus(*sum, into + onward);
                }
            }
        }
        (0..size).for_each(|node| sums[node * size + node] = plus(sums[node * size + node], 0.0));
        Ok(Self { nodes, sums })
    }

    fn between(&self, from: u32, to: u32) -> f64 {
        self.sums[(from - self.nodes.start) as usize * self.nodes.len()
            + (to - self.nodes.start) as usize]
    }

    /// Replaces the block's entries of `values` by their sums over `term(other node, own node)`.
    fn apply(&self, values: &mut [f64], term: impl Fn(u32, u32) -> f64) {
        let sum_for = |own| {
            self.nodes
                .clone()
                .fold(INF, |sum, other| plus(sum, values[other as usize] + term(other, own)))
        };
        let sums = Vec::from_iter(self.nodes.clone().map(sum_for));
        values[self.nodes.start as usize..self.nodes.end as usize].copy_from_slice(&sums);
    }
}

fn divergence(lattice: &Lattice, nodes: impl Iterator<Item = u32>) -> Error {
    let mut ids = Vec::from_iter(nodes.map(|node| lattice.nodes[node as usize].state));
    ids.sort_unstable();
    let names = Vec::from_iter(ids.iter().map(StateId::to_string));
    Error::Mismatch(format!(
        "The sum over all paths is infinite. The cycles of input-ε arcs through {} {} have a total probability of 1 or more. Raise a weight on them.",
        if names.len() == 1 { "state" } else { "states" },
        format_first_few(names.iter().map(String::as_str)),
    ))
}

/// The sums over a lattice's paths, as costs.
pub struct Sums {
    /// The lattice.
    pub lattice: Lattice,
    /// The sum over all paths, which is ∞ if there are none.
    pub total: f64,
    /// For each node, the sum over the paths from the start to it. This is α.
    pub(crate) forward: Vec<f64>,
    /// For each node, the sum over the paths from it to the end. This is β.
    pub(crate) backward: Vec<f64>,
    /// For each node, the sum over the paths from it back to it, with the empty path.
    pub(crate) returns: Vec<f64>,
}

impl Sums {
    /// Runs the forward and the backward algorithm. Fails if a cycle makes a sum infinite.
    pub fn new(lattice: Lattice) -> Result<Self> {
        let work: f64 =
            lattice.cyclic_ranges.iter().map(|range| (range.len() as f64).powi(3)).sum();
        if work > MAX_CLOSURE_WORK {
            return Err(Error::Limit(
                "Too many states lie on cycles of input-ε arcs to add up all the paths. Use a narrower beam.".into(),
            ));
        }
        let closures =
            lattice.cyclic_ranges.iter().map(|range| Closure::new(&lattice, range.clone()));
        let closures = closures.collect::<Result<Vec<_>>>()?;
        let count = lattice.nodes.len();
        let mut sums = Self {
            lattice,
            total: INF,
            forward: vec![INF; count],
            backward: vec![INF; count],
            returns: vec![0.0; count],
        };
        if count == 0 {
            return Ok(sums);
        }
        sums.forward[sums.lattice.start as usize] = sums.lattice.initial_weight;
        let mut next = 0;
        for closure in &closures {
            sums.push_forward(next..closure.nodes.start, 0);
            closure.apply(&mut sums.forward, |other, own| closure.between(other, own));
            sums.push_forward(closure.nodes.clone(), closure.nodes.end);
            closure
                .nodes
                .clone()
                .for_each(|node| sums.returns[node as usize] = closure.between(node, node));
            next = closure.nodes.end;
        }
        sums.push_forward(next..count as u32, 0);

        let mut end = count as u32;
        for closure in closures.iter().rev() {
            sums.pull_backward(closure.nodes.end..end, 0);
            sums.pull_backward(closure.nodes.clone(), closure.nodes.end);
            closure.apply(&mut sums.backward, |other, own| closure.between(own, other));
            end = closure.nodes.start;
        }
        sums.pull_backward(0..end, 0);
        sums.total = sums.lattice.initial_weight + sums.backward[sums.lattice.start as usize];
        Ok(sums)
    }

    /// Adds the forward sums of some nodes to those of their targets from `first_target` on.
    #[inline(never)]
    fn push_forward(&mut self, nodes: Range<u32>, first_target: u32) {
        for node in nodes {
            for arc in self.lattice.arcs.of(node).iter().filter(|arc| arc.target >= first_target) {
                let cost = self.forward[node as usize] + self.lattice.cost_of(arc);
                self.forward[arc.target as usize] = plus(self.forward[arc.target as usize], cost);
            }
        }
    }

    /// Finds the backward sums of some nodes from those of their targets from `first_target` on.
    #[inline(never)]
    fn pull_backward(&mut self, nodes: Range<u32>, first_target: u32) {
        for node in nodes.rev() {
            let mut sum = self.lattice.final_weight(node);
            for arc in self.lattice.arcs.of(node).iter().filter(|arc| arc.target >= first_target) {
                sum = plus(sum, self.lattice.cost_of(arc) + self.backward[arc.target as usize]);
            }
            self.backward[node as usize] = sum;
        }
    }

    /// Returns the share of the total that paths of this cost hold.
    pub fn share_of(&self, cost: f64) -> f64 {
        if cost == INF { 0.0 } else { libm::exp(self.total - cost).min(1.0) }
    }

    /// Returns the share of the total that passes through a node. A path that a cycle brings back to the
    /// node counts once.
    pub(crate) fn posterior(&self, node: u32) -> f64 {
        let node = node as usize;
        self.share_of(self.forward[node] + self.backward[node] - self.returns[node])
    }

    /// Returns the id and the posterior of each state of a frame that lies on a path.
    pub fn posteriors(&self, frame: usize) -> Vec<(StateId, f64)> {
        let nodes = self.lattice.nodes_in(frame);
        nodes.map(|node| (self.lattice.nodes[node as usize].state, self.posterior(node))).collect()
    }

    /// Returns the share of the paths from a node that go on at this cost.
    #[inline(always)]
    fn share_from(&self, node: u32, cost: f64) -> f64 {
        if cost == INF { 0.0 } else { libm::exp(self.backward[node as usize] - cost) }
    }

    /// Returns the probability that a path at an arc's source takes the arc.
    #[inline(always)]
    pub(super) fn probability_of_arc(&self, source: u32, arc: &LatticeArc) -> f64 {
        self.share_from(source, self.lattice.cost_of(arc) + self.backward[arc.target as usize])
    }

    /// Returns the probability that a path at a node ends there.
    pub(super) fn probability_of_ending(&self, node: u32) -> f64 {
        self.share_from(node, self.lattice.final_weight(node))
    }
}
