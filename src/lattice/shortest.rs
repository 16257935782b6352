//! The best path through a lattice at any scale and word penalty.

use std::ops::Range;

use super::graph::{Lattice, LatticeArc};
use crate::decode::timed_path::TimedPath;
use crate::decode::weights::Weights;
use crate::number::format_short;
use crate::tropical::{INF, ROUNDING_CYCLE, TIE};
use crate::{Error, Result};

/// The choice of a node in which the best path ends.
const END: u32 = u32::MAX;

/// The cost of the best path from each node to the end.
pub(super) struct Backward<'a> {
    lattice: &'a Lattice,
    weights: Weights,
    costs: Vec<f64>,
    /// The index of the first arc on each node's best path.
    choices: Vec<u32>,
}

impl<'a> Backward<'a> {
    /// Finds the costs in the search that made the lattice, which must not be empty.
    pub fn of(lattice: &'a Lattice) -> Result<Self> {
        let count = lattice.nodes.len();
        let mut backward = Self {
            lattice,
            weights: lattice.weights,
            costs: vec![INF; count],
            choices: vec![END; count],
        };
        backward.update(lattice.weights)?;
        Ok(backward)
    }

    /// Finds the costs at other weights. Fails if the word penalty gives a cycle a negative cost.
    pub fn update(&mut self, weights: Weights) -> Result<()> {
        self.weights = weights;
        for block in self.lattice.blocks().into_iter().rev() {
            match block.is_cyclic {
                true => self.update_cyclic(block.nodes)?,
                false => self.update_in_order(block.nodes),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn update_in_order(&mut self, nodes: Range<u32>) {
        let (lattice, weights) = (self.lattice, self.weights);
        let (arcs, costs) = (lattice.arcs.items(), &mut self.costs[..]);
        let mut node = nodes.end;
        while node > nodes.start {
            node -= 1;
            let (mut least, mut choice) = (lattice.final_weight(node), END);
            for index in lattice.arcs.range(node) {
                let cost = arcs[index].parts().at(weights) + costs[arcs[index].target as usize];
                if cost < least {
                    least = cost;
                    choice = index as u32;
                }
            }
            costs[node as usize] = least;
            self.choices[node as usize] = choice;
        }
    }

    /// Runs the Bellman–Ford algorithm on a block.
    fn update_cyclic(&mut self, nodes: Range<u32>) -> Result<()> {
        for node in nodes.clone() {
            self.costs[node as usize] = self.lattice.final_weight(node);
            self.choices[node as usize] = END;
        }
        for _ in 0..=nodes.len() {
            let mut has_fallen = false;
            for node in nodes.clone().rev() {
                for index in self.lattice.arcs.range(node) {
                    let cost = self.cost_through(&self.lattice.arcs.items()[index]);
                    if cost < self.costs[node as usize] + ROUNDING_CYCLE {
                        self.costs[node as usize] = cost;
                        self.choices[node as usize] = index as u32;
                        has_fallen = true;
                    }
                }
            }
            if !has_fallen {
                return Ok(());
            }
        }
        Err(Error::Mismatch(format!(
            "With the word penalty {}, a cycle of input-ε arcs has a negative cost, so no path is cheapest. Use higher penalties.",
            format_short(self.weights.word_penalty)
        )))
    }

    #[inline(always)]
    fn cost_through(&self, arc: &LatticeArc) -> f64 {
        arc.parts().at(self.weights) + self.costs[arc.target as usize]
    }

    pub fn best_cost(&self) -> f64 {
        self.lattice.initial_weight + self.costs[self.lattice.start as usize]
    }

    pub fn best_path(&self) -> TimedPath {
        let (mut indices, mut node) = (Vec::new(), self.lattice.start);
        while self.choices[node as usize] != END {
            let choice = self.choices[node as usize];
            indices.push(choice);
            node = self.lattice.arcs.items()[choice as usize].target;
        }
        self.lattice.path_along(&indices)
    }

    /// Returns how much more than the best path from a node it costs to go on at this cost. A difference
    /// that is only a rounding error is 0.
    #[inline(always)]
    fn excess(&self, node: u32, cost: f64) -> f64 {
        let excess = cost - self.costs[node as usize];
        if cost == INF {
            INF
        } else if excess <= TIE {
            0.0
        } else {
            excess
        }
    }

    /// Returns what a path loses by taking an arc. These are the pushed weights, and are never negative.
    #[inline(always)]
    pub fn excess_of_arc(&self, source: u32, arc: &LatticeArc) -> f64 {
        self.excess(source, self.cost_through(arc))
    }

    /// Returns what a path loses by ending in a node.
    #[inline(always)]
    pub fn excess_of_ending(&self, node: u32) -> f64 {
        self.excess(node, self.lattice.final_weight(node))
    }
}
