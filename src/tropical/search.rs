//! Many small single-source searches over one graph, each costing only what it reaches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::INF;
use super::digraph::Digraph;
use super::distance::{NegativeEdges, heights};
use super::weight::order_key;

pub(crate) struct Search<'a> {
    graph: &'a Digraph,
    heights: Vec<f64>,
    distance: Vec<f64>,
    settled: Vec<bool>,
    open: BinaryHeap<Reverse<(u64, u32)>>,
    found: Vec<(u32, f64)>,
}

impl<'a> Search<'a> {
    pub fn new(graph: &'a Digraph) -> Result<Self, NegativeEdges> {
        Ok(Self {
            graph,
            heights: heights(graph)?,
            distance: vec![INF; graph.len()],
            settled: vec![false; graph.len()],
            open: BinaryHeap::new(),
            found: Vec::new(),
        })
    }

    /// Every node that `source` reaches, itself first, with its distance: one row of Δ.
    pub fn from(&mut self, source: u32) -> &[(u32, f64)] {
        for (node, _) in self.found.drain(..) {
            self.distance[node as usize] = INF;
            self.settled[node as usize] = false;
        }
        self.distance[source as usize] = 0.0;
        self.settle(source);
        while let Some(Reverse((_, node))) = self.open.pop() {
            if !self.settled[node as usize] {
                self.settle(node);
            }
        }
        &self.found
    }

    /// Reads what a search will need of a node, ahead of time.
    #[inline(always)]
    pub fn touch(&self, node: u32) -> u32 {
        let at = node as usize;
        let sum = self.heights[at] + self.distance[at];
        sum.to_bits() as u32 ^ u32::from(self.settled[at]) ^ self.graph.range(node).start as u32
    }

    fn settle(&mut self, node: u32) {
        let here = self.distance[node as usize];
        self.settled[node as usize] = true;
        self.found.push((node, here));
        for edge in self.graph.of(node) {
            let (to, through) = (edge.to as usize, here + edge.weight);
            if through < self.distance[to] && !self.settled[to] {
                self.distance[to] = through;
                self.open.push(Reverse((order_key(through - self.heights[to]), edge.to)));
            }
        }
    }
}
