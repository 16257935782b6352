//! The fast frame for machines whose input-ε weights are not negative.
//!
//! There a cost can only rise within a frame, so whatever exceeds the best so far by more than θ can
//! be dropped at once. It gives exactly the survivors of [`Frontier`](super::frontier::Frontier),
//! and leaves out the arcs, which a backtrace finds again.

use super::frontier::Token;
use super::network::Network;
use super::state_set::StateSet;
use crate::fst::State;
use crate::tropical::weight::{lesser, lesser_evenly};
use crate::tropical::{INF, TIE};

#[derive(Clone, Copy, Debug)]
struct Slot {
    cost: f64,
    parent: u32,
    is_queued: bool,
}

#[derive(Debug)]
pub(super) struct Sparse {
    slots: Vec<Slot>,
    reached: StateSet,
    queue: Vec<State>,
    offers: Vec<Token>,
}

const OFFERS_AT_ONCE: usize = 256;

/// A little above η, so that rounding never drops what the exact test would keep.
fn cut_off(best: f64, theta: f64) -> f64 {
    best + theta + 2.0 * TIE + (best.abs() + theta) * 1e-12
}

impl Sparse {
    pub fn new(network: &Network) -> Self {
        let states = network.fst.num_states();
        Self {
            slots: vec![Slot { cost: INF, parent: 0, is_queued: false }; states],
            reached: StateSet::new(states),
            queue: Vec::new(),
            offers: vec![
                Token { cost: INF, state: 0, parent: 0 };
                OFFERS_AT_ONCE + network.most_emitting
            ],
        }
    }

    /// Returns the best cost, which closing cannot lower.
    // Each phase stays a function of its own, since browsers optimise only what is called again.
    #[inline(never)]
    pub fn emit(
        &mut self,
        network: &Network,
        label_costs: &[f64],
        from: &[Token],
        theta: f64,
    ) -> f64 {
        // The leader's own arcs give a tight first cut-off.
        let mut leader = from[0];
        for token in from {
            if token.cost < leader.cost {
                leader = *token;
            }
        }
        let mut best = INF;
        for edge in network.emitting.of(leader.state) {
            best = lesser(best, leader.cost + edge.weight + label_costs[edge.label as usize]);
        }
        let mut next = 0;
        while next < from.len() {
            let count;
            (next, count) = self.offer(network, label_costs, from, next, cut_off(best, theta));
            best = self.accept(count, best);
        }
        best
    }

    /// Lists the arcs within `limit`, from the survivor `first` on, until the list is full. Returns
    /// the next survivor, and the list's length. Neither this nor `accept` branches on a cost, since
    /// such a branch cannot be predicted.
    #[inline(never)]
    fn offer(
        &mut self,
        network: &Network,
        label_costs: &[f64],
        from: &[Token],
        first: usize,
        limit: f64,
    ) -> (usize, usize) {
        let (offers, mut count, mut parent) = (&mut self.offers[..], 0, first);
        while parent < from.len() && count < OFFERS_AT_ONCE {
            let token = from[parent];
            for edge in network.emitting.of(token.state) {
                let cost = token.cost + edge.weight + label_costs[edge.label as usize];
                offers[count] = Token { cost, state: edge.target, parent: parent as u32 };
                count += usize::from((cost <= limit) & (cost < INF));
            }
            parent += 1;
        }
        (parent, count)
    }

    /// Keeps the first of the cheapest offers to each state. Returns the best cost so far.
    #[inline(never)]
    fn accept(&mut self, count: usize, mut best: f64) -> f64 {
        let slots = &mut self.slots[..];
        for offer in &self.offers[..count] {
            let slot = &mut slots[offer.state as usize];
            slot.parent = if offer.cost < slot.cost { offer.parent } else { slot.parent };
            slot.cost = lesser_evenly(slot.cost, offer.cost);
            best = lesser_evenly(best, offer.cost);
            self.reached.insert(offer.state);
        }
        best
    }

    #[inline(never)]
    pub fn close(&mut self, network: &Network, best: f64, theta: f64) {
        if network.epsilons.items().is_empty() {
            return;
        }
        let limit = cut_off(best, theta);
        self.queue.clear();
        self.reached.for_each_shared(&network.with_epsilons, |state| self.queue.push(state));
        let mut next = 0;
        while let Some(&state) = self.queue.get(next) {
            next += 1;
            self.slots[state as usize].is_queued = false;
            let Slot { cost: here, parent, .. } = self.slots[state as usize];
            for edge in network.epsilons.of(state) {
                let (cost, slot) = (here + edge.weight, &mut self.slots[edge.to as usize]);
                if cost <= slot.cost
                    && cost <= limit
                    && (cost < slot.cost || (parent < slot.parent && cost < INF))
                {
                    slot.cost = cost;
                    slot.parent = parent;
                    self.reached.insert(edge.to);
                    if network.with_epsilons.contains(edge.to)
                        && !std::mem::replace(&mut slot.is_queued, true)
                    {
                        self.queue.push(edge.to);
                    }
                }
            }
        }
    }

    /// Replaces `into` by the states within `theta` of the best.
    #[inline(never)]
    pub fn drain(&mut self, best: f64, theta: f64, into: &mut Vec<Token>) {
        into.clear();
        let slots = &mut self.slots[..];
        self.reached.for_each(|state| {
            let slot = &mut slots[state as usize];
            let kept = into.len() + usize::from(theta - (slot.cost - best) >= -TIE);
            into.push(Token { cost: slot.cost, state, parent: slot.parent });
            into.truncate(kept);
            slot.cost = INF;
        });
        self.reached.clear();
    }
}
