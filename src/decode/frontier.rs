//! One Viterbi frame before pruning: emit, then close. The result is the vector b.
//!
//! This is the plain frame: it takes any machine, and the fast ones are held to it.
//!
//! Of two equal costs the one from the lower surviving state wins, so ties never depend on the
//! order of the work.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::Network;
use super::state_set::StateSet;
use crate::fst::State;
use crate::tropical::INF;
use crate::tropical::weight::order_key;

/// A state with its cost at some frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token {
    pub cost: f64,
    pub state: State,
    /// Which survivor of the frame before it descends from, by position.
    pub parent: u32,
}

impl Token {
    /// From the dense frame; [`Run`](super::Run) works it out when it is needed.
    pub const UNKNOWN_PARENT: u32 = u32::MAX;
}

const NO_ARC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Slot {
    cost: f64,
    parent: u32,
    arc: u32,
}

const UNREACHED: Slot = Slot { cost: INF, parent: 0, arc: NO_ARC };

/// Scratch space as large as the machine. A frame costs only what it touches.
#[derive(Debug)]
pub(super) struct Frontier {
    slots: Vec<Slot>,
    reached: StateSet,
    settled: StateSet,
    open: BinaryHeap<Reverse<(u64, u32, State)>>,
}

impl Frontier {
    pub(super) fn new(network: &Network) -> Self {
        let states = network.fst.num_states();
        Self {
            slots: vec![UNREACHED; states],
            reached: StateSet::new(states),
            settled: StateSet::new(states),
            open: BinaryHeap::new(),
        }
    }

    fn clear(&mut self) {
        self.reached.for_each(|state| self.slots[state as usize] = UNREACHED);
        self.reached.clear();
    }

    /// Begins frame 0, from λ.
    pub fn start(&mut self, network: &Network) {
        self.clear();
        let initial = network.fst.initial_weight();
        if let Some(start) = network.fst.start().filter(|_| initial < INF) {
            self.slots[start as usize].cost = initial;
            self.reached.insert(start);
        }
    }

    /// Begins a later frame, from the survivors of the one before.
    pub fn emit(&mut self, network: &Network, label_costs: &[f64], from: &[Token]) {
        self.clear();
        for (parent, token) in (0..).zip(from) {
            let indices = &network.emitting_arcs[network.emitting.range(token.state)];
            for (edge, &arc) in network.emitting.of(token.state).iter().zip(indices) {
                let cost = token.cost + edge.weight + label_costs[edge.label as usize];
                let slot = &mut self.slots[edge.target as usize];
                if cost < slot.cost {
                    *slot = Slot { cost, parent, arc };
                    self.reached.insert(edge.target);
                }
            }
        }
    }

    pub fn close(&mut self, network: &Network) {
        if network.epsilons.items().is_empty() {
            return;
        }
        let enqueue = |open: &mut BinaryHeap<_>, state: State, slot: Slot| {
            if !network.epsilons.of(state).is_empty() {
                let key = order_key(slot.cost - network.heights[state as usize]);
                open.push(Reverse((key, slot.parent, state)));
            }
        };
        self.reached.for_each(|state| enqueue(&mut self.open, state, self.slots[state as usize]));
        while let Some(Reverse((_, _, state))) = self.open.pop() {
            if self.settled.contains(state) {
                continue;
            }
            self.settled.insert(state);
            let Slot { cost: here, parent, .. } = self.slots[state as usize];
            for edge in network.epsilons.of(state) {
                let (cost, slot) = (here + edge.weight, &mut self.slots[edge.to as usize]);
                if (cost, parent) < (slot.cost, slot.parent) && !self.settled.contains(edge.to) {
                    *slot = Slot { cost, parent, arc: edge.id };
                    self.reached.insert(edge.to);
                    enqueue(&mut self.open, edge.to, *slot);
                }
            }
        }
        self.settled.clear();
    }

    /// Replaces `tokens` by b, in ascending order of state.
    pub fn read_into(&self, tokens: &mut Vec<Token>) {
        tokens.clear();
        self.reached.for_each(|state| {
            let Slot { cost, parent, .. } = self.slots[state as usize];
            tokens.push(Token { cost, state, parent });
        });
    }

    /// The last arc of the best way to `state`. The start has none in frame 0.
    pub fn arc_into(&self, state: State) -> Option<u32> {
        Some(self.slots[state as usize].arc).filter(|&arc| arc != NO_ARC)
    }
}
