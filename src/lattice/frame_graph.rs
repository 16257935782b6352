//! The part of a lattice that lies in one frame, while it is being built.
//!
//! A node's *forward* cost is that of the best path from the start to it, and its *backward* cost that
//! of the best path from it to the end. An arc belongs to the lattice if its source's forward cost, its
//! own cost and its target's backward cost add up to at most the *limit*, which is the best cost plus δ.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::decode::search::{SearchedGraph, Survivor};
use crate::fst::search_space::Pair;
use crate::fst::{Arc, EPSILON, Label, State};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, ROUNDING_CYCLE};

/// The number of slots in the table of lower bounds on backward costs.
const NUM_BOUNDS: usize = 4096;
/// After this many visits of the mean node, a gain that may be a rounding error is no longer passed on.
const MAX_VISITS: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct FrameNode {
    pub pair: Pair,
    pub forward: f64,
    pub backward: f64,
}

/// An arc that enters a node of the frame.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    /// For an input-ε arc, a node of this frame. Otherwise a survivor of the frame before.
    pub source: u32,
    pub target: u32,
    pub input: Label,
    pub output: Label,
    pub weight: f64,
    pub label_cost: f64,
}

pub(super) struct FrameGraph<'a> {
    graph: SearchedGraph<'a>,
    limit: f64,
    /// The first nodes are the *exits*: the survivors from which the lattice goes on.
    pub nodes: Vec<FrameNode>,
    /// The emitting arcs. They are in the order of their sources.
    pub emitting: Vec<Link>,
    pub epsilons: Vec<Link>,
    indices: FxHashMap<u64, u32>,
    /// A lower bound on the backward cost of each exit, in a slot that several states may share. It
    /// rejects most arcs without a lookup in `indices` or in the language model.
    exit_bounds: Vec<f64>,
    /// A lower bound on the backward cost of any node that has input-ε arcs.
    epsilon_bound: f64,
    queue: Vec<u32>,
}

impl<'a> FrameGraph<'a> {
    pub fn new(graph: SearchedGraph<'a>, limit: f64) -> Self {
        Self {
            graph,
            limit,
            nodes: Vec::new(),
            emitting: Vec::new(),
            epsilons: Vec::new(),
            indices: FxHashMap::default(),
            exit_bounds: vec![INF; NUM_BOUNDS],
            epsilon_bound: INF,
            queue: Vec::new(),
        }
    }

    /// Returns whether a path of this cost belongs to the lattice.
    #[inline(always)]
    pub fn admits(&self, cost: f64) -> bool {
        cost <= self.limit && cost < INF
    }

    /// Begins a frame with its exits.
    pub fn begin(&mut self, exits: &[FrameNode]) {
        for node in self.nodes.drain(..) {
            self.exit_bounds[node.pair.state() as usize % NUM_BOUNDS] = INF;
        }
        self.indices.clear();
        self.emitting.clear();
        self.epsilons.clear();
        self.epsilon_bound = INF;
        for &exit in exits {
            self.indices.insert(exit.pair.0, self.nodes.len() as u32);
            // The forward cost is found again, so that the exit's input-ε arcs get into the queue.
            self.nodes.push(FrameNode { forward: INF, ..exit });
            let bound = &mut self.exit_bounds[exit.pair.state() as usize % NUM_BOUNDS];
            *bound = bound.min(exit.backward);
            self.epsilon_bound =
                self.epsilon_bound.min(exit.backward - self.graph.max_epsilon_gain);
        }
    }

    /// Returns a lower bound on the backward cost of any node with this state.
    #[inline(always)]
    fn least_backward(&self, state: State) -> f64 {
        if self.graph.has_epsilons(state) {
            self.epsilon_bound
        } else {
            self.exit_bounds[state as usize % NUM_BOUNDS]
        }
    }

    /// Records that a path reaches a pair at a cost. Returns the pair's node, unless no path of the
    /// lattice can go on from there.
    pub fn reach(&mut self, pair: Pair, cost: f64) -> Option<u32> {
        let has_epsilons = self.graph.has_epsilons(pair.state());
        let index = match self.indices.get(&pair.0) {
            Some(&index) => index,
            None if has_epsilons => {
                self.indices.insert(pair.0, self.nodes.len() as u32);
                self.nodes.push(FrameNode { pair, forward: INF, backward: INF });
                self.nodes.len() as u32 - 1
            }
            None => return None,
        };
        // A cycle whose weight has been rounded to just below 0 would refill the queue for ever.
        let least_change =
            if self.queue.len() > MAX_VISITS * self.nodes.len() { ROUNDING_CYCLE } else { 0.0 };
        let node = &mut self.nodes[index as usize];
        if has_epsilons && cost < node.forward + least_change {
            self.queue.push(index);
        }
        node.forward = node.forward.min(cost);
        Some(index)
    }

    /// Returns the link for an arc, if it may belong to the lattice. `cost` is the source's forward cost.
    #[inline(always)]
    fn follow(
        &mut self,
        (source, pair, cost): (u32, Pair, f64),
        arc: &Arc,
        label_cost: f64,
    ) -> Option<Link> {
        let rest = cost + label_cost + self.least_backward(arc.target);
        if rest == INF || !self.admits(rest + self.graph.least_weight(arc)) {
            return None;
        }
        let (target, weight) = self.graph.follow(pair, arc);
        let target = self.reach(target, cost + weight + label_cost)?;
        Some(Link { source, target, input: arc.input, output: arc.output, weight, label_cost })
    }

    /// Follows the emitting arcs out of the previous frame's survivors.
    #[inline(never)]
    pub fn emit(&mut self, previous: &[Survivor], label_costs: &[f64]) {
        let arcs = &self.graph.fst().0.arcs;
        for (source, &Survivor { pair, cost }) in (0..).zip(previous) {
            for arc in arcs.of(pair.state()) {
                // The label ε costs ∞, which leaves out the input-ε arcs.
                if let Some(link) =
                    self.follow((source, pair, cost), arc, label_costs[arc.input as usize])
                {
                    self.emitting.push(link);
                }
            }
        }
    }

    /// Follows the input-ε arcs that leave a node. Only the last visit of a node records their links.
    fn follow_epsilons(&mut self, source: u32, is_last_visit: bool) {
        let FrameNode { pair, forward, .. } = self.nodes[source as usize];
        for arc in self.graph.fst().arcs_from(pair.state()) {
            if arc.input == EPSILON
                && let Some(link) = self.follow((source, pair, forward), arc, 0.0)
                && is_last_visit
            {
                self.epsilons.push(link);
            }
        }
    }

    /// Follows the input-ε arcs, finds every node's costs, and drops the links that pass the limit.
    #[inline(never)]
    pub fn close(&mut self, previous: &[Survivor]) {
        if self.graph.has_any_epsilons() {
            let mut next = 0;
            while let Some(&node) = self.queue.get(next) {
                next += 1;
                self.follow_epsilons(node, false);
            }
            for node in 0..self.nodes.len() as u32 {
                if self.graph.has_epsilons(self.nodes[node as usize].pair.state()) {
                    self.follow_epsilons(node, true);
                }
            }
            self.queue.clear();
            // No path has more arcs than there are nodes.
            for _ in 0..self.nodes.len() {
                if !self.lower_backward_costs() {
                    break;
                }
            }
        }
        let (nodes, limit) = (&self.nodes, self.limit);
        let is_kept = |forward: f64, link: &Link| {
            let cost =
                forward + link.weight + link.label_cost + nodes[link.target as usize].backward;
            cost <= limit && cost < INF
        };
        self.epsilons.retain(|link| is_kept(nodes[link.source as usize].forward, link));
        self.emitting.retain(|link| is_kept(previous[link.source as usize].cost, link));
    }

    /// Passes backward costs along every input-ε arc once, and returns whether any of them fell.
    fn lower_backward_costs(&mut self) -> bool {
        let mut has_fallen = false;
        for link in self.epsilons.iter().rev() {
            let cost = link.weight + self.nodes[link.target as usize].backward;
            let backward = &mut self.nodes[link.source as usize].backward;
            has_fallen |= cost < *backward;
            *backward = backward.min(cost);
        }
        has_fallen
    }

    /// Fills `order` with the nodes that belong to the lattice, in topological order. The nodes on or
    /// after a cycle have no such order, so they come last. Returns their places in `order`.
    pub fn sort(&self, num_exits: usize, order: &mut Vec<u32>) -> Range<usize> {
        order.clear();
        if self.epsilons.is_empty() {
            order.extend(0..num_exits as u32);
            return 0..0;
        }
        let mut is_kept = vec![false; self.nodes.len()];
        is_kept[..num_exits].fill(true);
        let mut num_entering = vec![0_u32; self.nodes.len()];
        for link in &self.epsilons {
            is_kept[link.source as usize] = true;
            is_kept[link.target as usize] = true;
            num_entering[link.target as usize] += 1;
        }
        let kept = || (0..self.nodes.len() as u32).filter(|&node| is_kept[node as usize]);
        let successors = Groups::collect(self.nodes.len(), || {
            self.epsilons.iter().map(|link| (link.source, link.target))
        });
        order.extend(kept().filter(|&node| num_entering[node as usize] == 0));
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            next += 1;
            for &target in successors.of(node) {
                num_entering[target as usize] -= 1;
                if num_entering[target as usize] == 0 {
                    order.push(target);
                }
            }
        }
        order.extend(kept().filter(|&node| num_entering[node as usize] > 0));
        next..order.len()
    }
}
