//! The plain kernel: computes one frame's tokens before pruning, as Kaldi's `SimpleDecoder` does.
//! It follows every emitting arc out of the previous frame's survivors, the tokens that pruning
//! kept (`emit`). It then follows the non-emitting arcs, whose input is ε (`close`).
//!
//! This kernel handles any machine, and tests compare its two faster alternatives (`sparse.rs` and
//! `dense.rs`) with it. It alone records the arc into each state, so the traceback uses it too.
//!
//! When two paths into a state cost the same, the path from the survivor with the lower state id
//! wins. A token's back-pointer therefore never depends on the order in which arcs are visited.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::DecodingGraph;
use super::state_set::StateSet;
use super::token::Token;
use crate::fst::State;
use crate::tropical::INF;
use crate::tropical::weight::order_key;

/// Stands for the last arc of a path that has no arcs.
const NO_ARC: u32 = u32::MAX;

/// The best path found so far into one state, in the current frame.
#[derive(Clone, Copy, Debug)]
struct Slot {
    cost: f64,
    /// The index of the previous frame's survivor that the path passes through.
    parent: u32,
    /// The index of the path's last arc, or `NO_ARC`.
    arc: u32,
}

const UNREACHED: Slot = Slot { cost: INF, parent: 0, arc: NO_ARC };

/// The kernel's working memory. It has a slot for every state, but a frame takes time only for the
/// states that it reaches.
#[derive(Debug)]
pub(super) struct PlainKernel {
    slots: Vec<Slot>,
    /// The states whose slots are in use.
    reached: StateSet,
    /// The states that `close` has expanded, whose costs are final.
    settled: StateSet,
    /// The priority queue of `close`. An entry is a state's cost minus its potential (as an integer
    /// that sorts in the same order), the state's parent, and the state.
    queue: BinaryHeap<Reverse<(u64, u32, State)>>,
}

impl PlainKernel {
    pub fn new(graph: &DecodingGraph) -> Self {
        let states = graph.fst.num_states();
        Self {
            slots: vec![UNREACHED; states],
            reached: StateSet::new(states),
            settled: StateSet::new(states),
            queue: BinaryHeap::new(),
        }
    }

    fn clear(&mut self) {
        self.reached.for_each(|state| self.slots[state as usize] = UNREACHED);
        self.reached.clear();
    }

    /// Begins frame 0 with one token, in the start state, that costs the initial weight.
    pub fn start(&mut self, graph: &DecodingGraph) {
        self.clear();
        let initial = graph.fst.initial_weight();
        if let Some(start) = graph.fst.start().filter(|_| initial < INF) {
            self.slots[start as usize].cost = initial;
            self.reached.insert(start);
        }
    }

    /// Begins a later frame by following the emitting arcs out of the previous frame's survivors.
    /// `label_costs` holds the frame's acoustic cost for each input label.
    pub fn emit(&mut self, graph: &DecodingGraph, label_costs: &[f64], previous: &[Token]) {
        self.clear();
        for (parent, token) in (0..).zip(previous) {
            let arc_indices = &graph.emitting_arc_indices[graph.emitting.range(token.state)];
            for (edge, &arc) in graph.emitting.of(token.state).iter().zip(arc_indices) {
                let cost = token.cost + edge.weight + label_costs[edge.label as usize];
                let slot = &mut self.slots[edge.target as usize];
                if cost < slot.cost {
                    *slot = Slot { cost, parent, arc };
                    self.reached.insert(edge.target);
                }
            }
        }
    }

    /// Follows non-emitting arcs from the states reached so far, by Dijkstra's algorithm.
    /// Subtracting each state's potential (as in Johnson's algorithm) from its key keeps the
    /// algorithm correct on negative weights.
    pub fn close(&mut self, graph: &DecodingGraph) {
        if graph.epsilons.items().is_empty() {
            return;
        }
        let enqueue = |queue: &mut BinaryHeap<_>, state: State, slot: Slot| {
            if !graph.epsilons.of(state).is_empty() {
                let key = order_key(slot.cost - graph.potentials[state as usize]);
                queue.push(Reverse((key, slot.parent, state)));
            }
        };
        self.reached.for_each(|state| enqueue(&mut self.queue, state, self.slots[state as usize]));
        while let Some(Reverse((_, _, state))) = self.queue.pop() {
            if self.settled.contains(state) {
                continue;
            }
            self.settled.insert(state);
            let Slot { cost: source_cost, parent, .. } = self.slots[state as usize];
            for edge in graph.epsilons.of(state) {
                let cost = source_cost + edge.weight;
                let slot = &mut self.slots[edge.to as usize];
                if (cost, parent) < (slot.cost, slot.parent) && !self.settled.contains(edge.to) {
                    *slot = Slot { cost, parent, arc: edge.id };
                    self.reached.insert(edge.to);
                    enqueue(&mut self.queue, edge.to, *slot);
                }
            }
        }
        self.settled.clear();
    }

    /// Replaces the contents of `tokens` with the frame's tokens, in ascending order of state.
    pub fn read_into(&self, tokens: &mut Vec<Token>) {
        tokens.clear();
        self.reached.for_each(|state| {
            let Slot { cost, parent, .. } = self.slots[state as usize];
            tokens.push(Token { cost, state, parent });
        });
    }

    /// Returns the index of the last arc on the best path to `state`. Returns `None` for a state
    /// that was not reached, and for the start state in frame 0.
    pub fn arc_into(&self, state: State) -> Option<u32> {
        Some(self.slots[state as usize].arc).filter(|&arc| arc != NO_ARC)
    }
}
