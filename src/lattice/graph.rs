//! The storage of a lattice.

use std::ops::Range;

use crate::decode::timed_path::{TimedArc, TimedPath};
use crate::decode::weights::{CostParts, Weights};
use crate::fst::{Fst, Label, StateId};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;

/// A state in one frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub state: StateId,
    pub frame: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LatticeArc {
    pub graph_cost: f64,
    pub score_cost: f64,
    /// The index of the node that the arc enters.
    pub target: u32,
    pub input: Label,
    pub output: Label,
    /// Whether the arc pays the word penalty.
    pub begins_word: bool,
}

impl LatticeArc {
    #[inline(always)]
    pub fn parts(&self) -> CostParts {
        let num_words = f64::from(u8::from(self.begins_word));
        CostParts { graph_cost: self.graph_cost, score_cost: self.score_cost, num_words }
    }
}

/// Consecutive nodes that a pass can take together.
pub(super) struct Block {
    pub nodes: Range<u32>,
    /// Whether some of the nodes lie on a cycle of input-ε arcs. If not, every arc leads to a later node.
    pub is_cyclic: bool,
}

/// The paths of a search within δ of the best, as a graph whose nodes are in topological order, except
/// inside a cyclic block. It has no nodes if the search found no path.
#[derive(Debug)]
pub struct Lattice {
    /// The machine whose symbol tables name the labels.
    pub(crate) fst: Fst,
    /// The scale and the word penalty of the search.
    pub weights: Weights,
    /// The width δ, after any narrowing.
    pub delta: f64,
    pub(crate) num_frames: usize,
    pub(crate) nodes: Vec<Node>,
    /// The arcs, grouped by the node that they leave.
    pub(crate) arcs: Groups<LatticeArc>,
    pub(super) start: u32,
    pub(super) initial_weight: f64,
    /// The final weights of the last nodes, which are those of the last frame.
    pub(super) final_weights: Vec<f64>,
    /// The ranges of nodes that hold cycles, in ascending order. Each lies within one frame.
    pub(super) cyclic_ranges: Vec<Range<u32>>,
}

impl Lattice {
    /// Returns the number of arcs.
    pub fn num_arcs(&self) -> usize {
        self.arcs.items().len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    #[inline(always)]
    pub(crate) fn final_weight(&self, node: u32) -> f64 {
        let first_final = self.nodes.len() - self.final_weights.len();
        (node as usize).checked_sub(first_final).map_or(INF, |index| self.final_weights[index])
    }

    /// Returns an arc's cost in the search that made the lattice.
    #[inline(always)]
    pub(crate) fn cost_of(&self, arc: &LatticeArc) -> f64 {
        arc.parts().at(self.weights)
    }

    /// Returns the nodes of a frame.
    pub(crate) fn nodes_in(&self, frame: usize) -> Range<u32> {
        let first_of =
            |frame| self.nodes.partition_point(|node| (node.frame as usize) < frame) as u32;
        first_of(frame)..first_of(frame + 1)
    }

    /// Returns all the nodes, in blocks and in order.
    pub(super) fn blocks(&self) -> Vec<Block> {
        let (mut blocks, mut next) = (Vec::new(), 0);
        for range in &self.cyclic_ranges {
            blocks.push(Block { nodes: next..range.start, is_cyclic: false });
            blocks.push(Block { nodes: range.clone(), is_cyclic: true });
            next = range.end;
        }
        blocks.push(Block { nodes: next..self.nodes.len() as u32, is_cyclic: false });
        blocks
    }

    /// Returns the complete path that takes the arcs with these indices.
    pub(super) fn path_along(&self, indices: &[u32]) -> TimedPath {
        let mut node = self.start;
        let arcs = Vec::from_iter(indices.iter().map(|&index| {
            let arc = &self.arcs.items()[index as usize];
            node = arc.target;
            let Node { state, frame } = self.nodes[node as usize];
            TimedArc {
                frame: frame as usize,
                input: arc.input,
                output: arc.output,
                target: state,
                parts: arc.parts(),
            }
        }));
        TimedPath {
            fst: self.fst.clone(),
            num_frames: self.num_frames,
            start: self.nodes[self.start as usize].state,
            arcs,
            end_weights: self.initial_weight + self.final_weight(node),
        }
    }
}
