//! Shortest distances from many sources at once. The method is Dijkstra's algorithm if no edge is
//! negative, and otherwise Bellman-Ford, which also finds negative cycles. A cycle that is negative
//! only by rounding error (less than 10⁻⁶, see `ROUNDING_CYCLE`) counts as weighing 0.

use std::collections::VecDeque;

use super::digraph::{Digraph, Edge};
use super::radix_heap::RadixHeap;
use super::weight::order_key;
use super::{INF, ROUNDING_CYCLE};

/// The ids of a negative cycle's edges, in the order of travel.
#[derive(Debug)]
pub(crate) struct NegativeCycleEdges(pub Vec<u32>);

/// Returns, for each node, the least value of `initial[s]` plus the weight of a path from s to the
/// node. Fails on a negative cycle that is reachable from a node with a finite initial distance.
/// Takes O(E log V) time without negative edges, and O(V·E) at worst with them.
pub(crate) fn shortest_distances(
    graph: &Digraph,
    initial: Vec<f64>,
) -> Result<Vec<f64>, NegativeCycleEdges> {
    if graph.has_negative_edge() {
        bellman_ford(graph, initial)
    } else {
        Ok(dijkstra(graph, initial))
    }
}

/// Returns potentials h for Johnson's algorithm: every edge satisfies weight + h(from) − h(to) ≥ 0,
/// up to rounding. Fails on a negative cycle.
///
/// A search that is ordered by distance − h can settle each node just once although some edges are
/// negative, so it cannot loop.
pub(crate) fn johnson_potentials(graph: &Digraph) -> Result<Vec<f64>, NegativeCycleEdges> {
    let zeros = vec![0.0; graph.len()];
    if graph.has_negative_edge() { bellman_ford(graph, zeros) } else { Ok(zeros) }
}

/// Runs Dijkstra's algorithm from the given initial distances. No edge may be negative.
fn dijkstra(graph: &Digraph, mut distance: Vec<f64>) -> Vec<f64> {
    // The heap takes integer keys, and `order_key` maps distances to integers in the same order.
    let mut queue = RadixHeap::new();
    for (node, &value) in (0..).zip(&distance).filter(|(_, value)| **value < INF) {
        queue.push(order_key(value), node);
    }
    while let Some((key, node)) = queue.pop() {
        let node_distance = distance[node as usize];
        // Skip a queue entry that a shorter distance has superseded.
        if key != order_key(node_distance) {
            continue;
        }
        for edge in graph.of(node) {
            let new_distance = node_distance + edge.weight;
            if new_distance < distance[edge.to as usize] {
                distance[edge.to as usize] = new_distance;
                queue.push(order_key(new_distance), edge.to);
            }
        }
    }
    distance
}

/// Runs Bellman-Ford with Tarjan's subtree disassembly, from the given initial distances.
///
/// When a node's distance improves, its descendants leave the shortest-path tree until the
/// improvement reaches them. That detects each negative cycle as soon as an edge closes it. A cycle
/// that is negative only by rounding can therefore be skipped, and no other comparison needs a
/// tolerance.
fn bellman_ford(graph: &Digraph, mut distance: Vec<f64>) -> Result<Vec<f64>, NegativeCycleEdges> {
    let mut tree = ShortestPathTree::new(graph.len());
    let mut queued: Vec<bool> = distance.iter().map(|&value| value < INF).collect();
    let mut queue: VecDeque<u32> =
        (0..graph.len() as u32).filter(|&n| queued[n as usize]).collect();
    for &node in &queue {
        tree.attach(tree.root(), Edge { to: node, ..Edge::default() });
    }
    while let Some(node) = queue.pop_front() {
        queued[node as usize] = false;
        if !tree.contains(node) {
            continue;
        }
        for &edge in graph.of(node) {
            let new_distance = distance[node as usize] + edge.weight;
            let old_distance = distance[edge.to as usize];
            // Rounding can erase an ancestor's improvement before it reaches a detached node. The
            // node must rejoin the tree even though its distance is unchanged.
            let reattaches =
                new_distance == old_distance && old_distance < INF && !tree.contains(edge.to);
            if new_distance >= old_distance && !reattaches {
                continue;
            }
            if tree.is_in_subtree(node, edge.to) {
                let cycle = tree.cycle_closed_by(node, edge);
                if cycle.iter().map(|edge| edge.weight).sum::<f64>() > ROUNDING_CYCLE {
                    continue;
                }
                return Err(NegativeCycleEdges(cycle.iter().map(|edge| edge.id).collect()));
            }
            tree.detach_subtree(edge.to);
            tree.attach(node, edge);
            distance[edge.to as usize] = new_distance;
            if !std::mem::replace(&mut queued[edge.to as usize], true) {
                queue.push_back(edge.to);
            }
        }
    }
    Ok(distance)
}

/// The shortest-path tree, stored as a circular doubly linked list in preorder. A node's
/// descendants are the run of deeper nodes that follows it. The last entry is an artificial root,
/// which is the parent of all sources.
struct ShortestPathTree(Vec<TreeNode>);

#[derive(Clone, Copy, Default)]
struct TreeNode {
    /// The next node in preorder.
    next: u32,
    previous: u32,
    /// The depth below the root. It is 0 for the root and for nodes outside the tree.
    depth: u32,
    parent: u32,
    /// The edge from the parent to this node.
    parent_edge: Edge,
}

impl ShortestPathTree {
    fn new(nodes: usize) -> Self {
        let root = nodes as u32;
        Self(vec![TreeNode { next: root, previous: root, ..TreeNode::default() }; nodes + 1])
    }

    fn root(&self) -> u32 {
        self.0.len() as u32 - 1
    }

    fn get(&self, node: u32) -> &TreeNode {
        &self.0[node as usize]
    }

    /// Returns whether a node is in the tree.
    fn contains(&self, node: u32) -> bool {
        self.get(node).depth > 0
    }

    /// Adds the target of `edge` to the tree, as a child of `parent`.
    fn attach(&mut self, parent: u32, edge: Edge) {
        let TreeNode { next, depth, .. } = *self.get(parent);
        self.0[edge.to as usize] =
            TreeNode { next, previous: parent, depth: depth + 1, parent, parent_edge: edge };
        self.0[next as usize].previous = edge.to;
        self.0[parent as usize].next = edge.to;
    }

    /// Returns whether `node` is in the subtree of `top`, which includes `top` itself.
    fn is_in_subtree(&self, node: u32, top: u32) -> bool {
        let next_in_subtree = |&member: &u32| {
            Some(self.get(member).next).filter(|&next| self.get(next).depth > self.get(top).depth)
        };
        self.contains(top)
            && std::iter::successors(Some(top), next_in_subtree).any(|member| member == node)
    }

    /// Removes the descendants of `top` from the tree, and unlinks `top`, which the caller must
    /// attach again.
    fn detach_subtree(&mut self, top: u32) {
        let TreeNode { previous, mut next, depth, .. } = *self.get(top);
        if depth == 0 {
            return;
        }
        while self.get(next).depth > depth {
            self.0[next as usize].depth = 0;
            next = self.get(next).next;
        }
        self.0[previous as usize].next = next;
        self.0[next as usize].previous = previous;
    }

    /// Returns the edges of the cycle that `closing` makes by leading from `node` to one of its
    /// ancestors, in the order of travel.
    fn cycle_closed_by(&self, mut node: u32, closing: Edge) -> Vec<Edge> {
        let mut cycle = vec![closing];
        while node != closing.to {
            cycle.push(self.get(node).parent_edge);
            node = self.get(node).parent;
        }
        cycle.reverse();
        cycle
    }
}
