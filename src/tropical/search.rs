//! Repeated single-source shortest-distance searches over one graph, as ε-removal needs for its
//! ε-closures.
//!
//! The method is Johnson's algorithm: potentials are computed once, so that each search can use
//! Dijkstra's algorithm even if some edges are negative. A search takes time only for the nodes and
//! edges that it reaches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::INF;
use super::digraph::Digraph;
use super::distance::{NegativeCycleEdges, johnson_potentials};
use super::weight::order_key;

/// A graph with the working memory for searching it.
pub(crate) struct SingleSourceSearch<'a> {
    graph: &'a Digraph,
    /// Each node's potential, which makes all edge weights non-negative.
    potentials: Vec<f64>,
    /// Each node's distance from the current source, or ∞ if the node has not been reached.
    distance: Vec<f64>,
    /// Whether each node's distance is final.
    settled: Vec<bool>,
    /// The priority queue. An entry is a node's distance minus its potential (as an integer that
    /// sorts in the same order), and the node.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// The settled nodes with their distances, in the order in which they were settled.
    reached: Vec<(u32, f64)>,
}

impl<'a> SingleSourceSearch<'a> {
    /// Prepares to search `graph`. Fails if the graph has a negative cycle.
    pub fn new(graph: &'a Digraph) -> Result<Self, NegativeCycleEdges> {
        Ok(Self {
            graph,
            potentials: johnson_potentials(graph)?,
            distance: vec![INF; graph.len()],
            settled: vec![false; graph.len()],
            queue: BinaryHeap::new(),
            reached: Vec::new(),
        })
    }

    /// Returns every node that `source` reaches, with its shortest distance. The source comes
    /// first.
    pub fn distances_from(&mut self, source: u32) -> &[(u32, f64)] {
        for (node, _) in self.reached.drain(..) {
            self.distance[node as usize] = INF;
            self.settled[node as usize] = false;
        }
        self.distance[source as usize] = 0.0;
        self.settle(source);
        while let Some(Reverse((_, node))) = self.queue.pop() {
            if !self.settled[node as usize] {
                self.settle(node);
            }
        }
        &self.reached
    }

    /// Loads a node's data into the cache, since wasm has no prefetch instruction. The result is
    /// meaningless. The caller must use it, so that the compiler keeps the reads.
    #[inline(always)]
    pub fn prefetch(&self, node: u32) -> u32 {
        let index = node as usize;
        let sum = self.potentials[index] + self.distance[index];
        sum.to_bits() as u32 ^ u32::from(self.settled[index]) ^ self.graph.range(node).start as u32
    }

    /// Records a node's distance as final, and relaxes its edges.
    fn settle(&mut self, node: u32) {
        let node_distance = self.distance[node as usize];
        self.settled[node as usize] = true;
        self.reached.push((node, node_distance));
        for edge in self.graph.of(node) {
            let (to, new_distance) = (edge.to as usize, node_distance + edge.weight);
            if new_distance < self.distance[to] && !self.settled[to] {
                self.distance[to] = new_distance;
                self.queue.push(Reverse((order_key(new_distance - self.potentials[to]), edge.to)));
            }
        }
    }
}
