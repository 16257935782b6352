//! Shortest distances from many sources, with negative edges and negative cycles.

use std::collections::VecDeque;

use super::digraph::{Digraph, Edge};
use super::radix_heap::RadixHeap;
use super::weight::order_key;
use super::{INF, ROUNDING_CYCLE};

/// The ids of a negative cycle's edges, in the order of travel.
#[derive(Debug)]
pub(crate) struct NegativeEdges(pub Vec<u32>);

/// For each node, the least `seeds[s]` + weight of a path from `s`. Fails on a negative cycle that a
/// finite seed reaches. O(E log V) without negative edges and O(V·E) at worst with them.
pub(crate) fn shortest(graph: &Digraph, seeds: Vec<f64>) -> Result<Vec<f64>, NegativeEdges> {
    if graph.has_negative_edge() { bellman_ford(graph, seeds) } else { Ok(dijkstra(graph, seeds)) }
}

/// Johnson's heights h, for which every w + h(from) − h(to) ≥ 0 up to rounding. Ordering a search
/// by cost − h lets it settle each node once although edges are negative, so it cannot loop.
pub(crate) fn heights(graph: &Digraph) -> Result<Vec<f64>, NegativeEdges> {
    let level = vec![0.0; graph.len()];
    if graph.has_negative_edge() { bellman_ford(graph, level) } else { Ok(level) }
}

fn dijkstra(graph: &Digraph, mut distance: Vec<f64>) -> Vec<f64> {
    let mut open = RadixHeap::new();
    for (node, &seed) in (0..).zip(&distance).filter(|(_, seed)| **seed < INF) {
        open.push(order_key(seed), node);
    }
    while let Some((key, node)) = open.pop() {
        let here = distance[node as usize];
        if key != order_key(here) {
            continue;
        }
        for edge in graph.of(node) {
            let through = here + edge.weight;
            if through < distance[edge.to as usize] {
                distance[edge.to as usize] = through;
                open.push(order_key(through), edge.to);
            }
        }
    }
    distance
}

/// Bellman-Ford with Tarjan's subtree disassembly, which meets each cycle the moment it closes.
/// That lets a rounding cycle be skipped without blurring any other comparison by a tolerance.
fn bellman_ford(graph: &Digraph, mut distance: Vec<f64>) -> Result<Vec<f64>, NegativeEdges> {
    let mut tree = PathTree::new(graph.len());
    let mut queued: Vec<bool> = distance.iter().map(|&seed| seed < INF).collect();
    let mut open: VecDeque<u32> = (0..graph.len() as u32).filter(|&n| queued[n as usize]).collect();
    for &node in &open {
        tree.attach(tree.root(), Edge { to: node, ..Edge::default() });
    }
    while let Some(node) = open.pop_front() {
        queued[node as usize] = false;
        if !tree.holds(node) {
            continue;
        }
        for &edge in graph.of(node) {
            let (through, known) =
                (distance[node as usize] + edge.weight, distance[edge.to as usize]);
            // Rounding can swallow an ancestor's gain; a detached node must come back even so.
            let returns = through == known && known < INF && !tree.holds(edge.to);
            if through >= known && !returns {
                continue;
            }
            if tree.descends(node, edge.to) {
                let cycle = tree.cycle_closed_by(node, edge);
                if cycle.iter().map(|edge| edge.weight).sum::<f64>() > ROUNDING_CYCLE {
                    continue;
                }
                return Err(NegativeEdges(cycle.iter().map(|edge| edge.id).collect()));
            }
            tree.detach_subtree(edge.to);
            tree.attach(node, edge);
            distance[edge.to as usize] = through;
            if !std::mem::replace(&mut queued[edge.to as usize], true) {
                open.push_back(edge.to);
            }
        }
    }
    Ok(distance)
}

/// The tree of best paths as a ring in preorder: a subtree is the run of deeper nodes after its top.
struct PathTree(Vec<TreeNode>);

#[derive(Clone, Copy, Default)]
struct TreeNode {
    next: u32,
    previous: u32,
    /// 0 for the root and for nodes outside the tree.
    depth: u32,
    parent: u32,
    entered_by: Edge,
}

impl PathTree {
    fn new(nodes: usize) -> Self {
        let root = nodes as u32;
        Self(vec![TreeNode { next: root, previous: root, ..TreeNode::default() }; nodes + 1])
    }

    fn root(&self) -> u32 {
        self.0.len() as u32 - 1
    }

    fn at(&self, node: u32) -> &TreeNode {
        &self.0[node as usize]
    }

    fn holds(&self, node: u32) -> bool {
        self.at(node).depth > 0
    }

    fn attach(&mut self, parent: u32, edge: Edge) {
        let TreeNode { next, depth, .. } = *self.at(parent);
        self.0[edge.to as usize] =
            TreeNode { next, previous: parent, depth: depth + 1, parent, entered_by: edge };
        self.0[next as usize].previous = edge.to;
        self.0[parent as usize].next = edge.to;
    }

    fn descends(&self, node: u32, top: u32) -> bool {
        let deeper = |&member: &u32| {
            Some(self.at(member).next).filter(|&next| self.at(next).depth > self.at(top).depth)
        };
        self.holds(top) && std::iter::successors(Some(top), deeper).any(|member| member == node)
    }

    fn detach_subtree(&mut self, top: u32) {
        let TreeNode { previous, mut next, depth, .. } = *self.at(top);
        if depth == 0 {
            return;
        }
        while self.at(next).depth > depth {
            self.0[next as usize].depth = 0;
            next = self.at(next).next;
        }
        self.0[previous as usize].next = next;
        self.0[next as usize].previous = previous;
    }

    fn cycle_closed_by(&self, mut node: u32, closing: Edge) -> Vec<Edge> {
        let mut cycle = vec![closing];
        while node != closing.to {
            cycle.push(self.at(node).entered_by);
            node = self.at(node).parent;
        }
        cycle.reverse();
        cycle
    }
}
