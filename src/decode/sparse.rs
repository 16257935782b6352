//! The sparse kernel: computes one frame's tokens and prunes as it goes, like Kaldi's
//! `FasterDecoder`. It requires that no non-emitting (input-ε) arc has a negative weight.
//!
//! Under that condition, a cost can only rise along non-emitting arcs. A token that costs more than
//! the best cost so far plus the beam θ can therefore be pruned at once. The survivors (the tokens
//! that pruning keeps) are exactly those of the simple method in `plain.rs`. Tokens do not record
//! their arcs, which the traceback recomputes.
//!
//! A frame calls `emit`, `close` and `drain`, in that order. Each is a function that is never
//! inlined, because browsers switch to a function's optimised code only at its next call.

use super::graph::DecodingGraph;
use super::state_set::StateSet;
use super::token::Token;
use crate::fst::State;
use crate::tropical::weight::{branchless_min, fast_min};
use crate::tropical::{INF, TIE};

/// The best path found so far into one state, in the current frame.
#[derive(Clone, Copy, Debug)]
struct Slot {
    cost: f64,
    /// The index of the previous frame's survivor that the path passes through.
    parent: u32,
    /// Whether `close` has put the state back in its queue and has yet to expand it.
    is_queued: bool,
}

/// The kernel's working memory.
#[derive(Debug)]
pub(super) struct SparseKernel {
    /// One slot for each state. Between frames, every slot costs ∞.
    slots: Vec<Slot>,
    /// The states whose slots are in use.
    reached: StateSet,
    /// The first-in, first-out queue of states whose non-emitting arcs are to be followed.
    queue: Vec<State>,
    /// The current batch of candidates. A candidate is the token that one emitting arc would
    /// create. A batch ends only between survivors, so the buffer has room for one more state's
    /// arcs beyond `BATCH_SIZE`.
    candidates: Vec<Token>,
}

/// The number of candidates at which a batch ends. The cutoff is tightened between batches.
const BATCH_SIZE: usize = 256;

/// Returns a cutoff slightly above `best + theta`, so that rounding never prunes a token that the
/// exact test in `drain` would keep. The margin covers the tolerance for ties and a relative
/// rounding error.
pub(super) fn loose_cutoff(best: f64, theta: f64) -> f64 {
    best + theta + 2.0 * TIE + (best.abs() + theta) * 1e-12
}

impl SparseKernel {
    pub fn new(graph: &DecodingGraph) -> Self {
        let states = graph.fst.num_states();
        Self {
            slots: vec![Slot { cost: INF, parent: 0, is_queued: false }; states],
            reached: StateSet::new(states),
            queue: Vec::new(),
            candidates: vec![
                Token { cost: INF, state: 0, parent: 0 };
                BATCH_SIZE + graph.max_emitting_arcs
            ],
        }
    }

    /// Follows the emitting arcs out of the previous frame's survivors, of which there must be at
    /// least one. Returns the frame's best cost, which non-emitting arcs cannot lower.
    #[inline(never)]
    pub fn emit(
        &mut self,
        graph: &DecodingGraph,
        label_costs: &[f64],
        previous: &[Token],
        theta: f64,
    ) -> f64 {
        // As in Kaldi, the best token's arcs are tried first, to get a tight initial cutoff.
        let mut best_token = previous[0];
        for token in previous {
            if token.cost < best_token.cost {
                best_token = *token;
            }
        }
        let mut best = INF;
        for edge in graph.emitting.of(best_token.state) {
            best = fast_min(best, best_token.cost + edge.weight + label_costs[edge.label as usize]);
        }
        let mut next = 0;
        while next < previous.len() {
            let count;
            (next, count) = self.collect_candidates(
                graph,
                label_costs,
                previous,
                next,
                loose_cutoff(best, theta),
            );
            best = self.merge_candidates(count, best);
        }
        best
    }

    /// Fills a batch with the candidates that cost at most `max_cost`, starting at the survivor
    /// with index `first`. Returns the index of the next survivor to expand, and the size of the
    /// batch.
    ///
    /// Neither this function nor `merge_candidates` branches on a cost, because the processor
    /// cannot predict such a branch. Every candidate is written, and the count advances only past
    /// those that pass.
    #[inline(never)]
    fn collect_candidates(
        &mut self,
        graph: &DecodingGraph,
        label_costs: &[f64],
        previous: &[Token],
        first: usize,
        max_cost: f64,
    ) -> (usize, usize) {
        let candidates = &mut self.candidates[..];
        let mut count = 0;
        let mut parent = first;
        while parent < previous.len() && count < BATCH_SIZE {
            let token = previous[parent];
            for edge in graph.emitting.of(token.state) {
                let cost = token.cost + edge.weight + label_costs[edge.label as usize];
                candidates[count] = Token { cost, state: edge.target, parent: parent as u32 };
                count += usize::from((cost <= max_cost) & (cost < INF));
            }
            parent += 1;
        }
        (parent, count)
    }

    /// Merges the first `count` candidates into the slots. Each state keeps its cheapest candidate,
    /// and the earliest of those on a tie. Returns the best cost so far.
    #[inline(never)]
    fn merge_candidates(&mut self, count: usize, mut best: f64) -> f64 {
        let slots = &mut self.slots[..];
        for candidate in &self.candidates[..count] {
            let slot = &mut slots[candidate.state as usize];
            slot.parent = if candidate.cost < slot.cost { candidate.parent } else { slot.parent };
            slot.cost = branchless_min(slot.cost, candidate.cost);
            best = branchless_min(best, candidate.cost);
            self.reached.insert(candidate.state);
        }
        best
    }

    /// Follows non-emitting arcs until no token improves, ignoring paths beyond the cutoff. At
    /// equal cost, the path with the lower parent wins.
    #[inline(never)]
    pub fn close(&mut self, graph: &DecodingGraph, best: f64, theta: f64) {
        if graph.epsilons.items().is_empty() {
            return;
        }
        let max_cost = loose_cutoff(best, theta);
        self.queue.clear();
        self.reached.for_each_in_both(&graph.states_with_epsilons, |state| self.queue.push(state));
        let mut next = 0;
        while let Some(&state) = self.queue.get(next) {
            next += 1;
            self.slots[state as usize].is_queued = false;
            let Slot { cost: source_cost, parent, .. } = self.slots[state as usize];
            for edge in graph.epsilons.of(state) {
                let cost = source_cost + edge.weight;
                let slot = &mut self.slots[edge.to as usize];
                // The first two tests reject most arcs. The third applies the rule for ties.
                if cost <= slot.cost
                    && cost <= max_cost
                    && (cost < slot.cost || (parent < slot.parent && cost < INF))
                {
                    slot.cost = cost;
                    slot.parent = parent;
                    self.reached.insert(edge.to);
                    if graph.states_with_epsilons.contains(edge.to)
                        && !std::mem::replace(&mut slot.is_queued, true)
                    {
                        self.queue.push(edge.to);
                    }
                }
            }
        }
    }

    /// Replaces the contents of `tokens` with the tokens within `theta` of `best`, in ascending
    /// order of state. Resets the slots for the next frame.
    #[inline(never)]
    pub fn drain(&mut self, best: f64, theta: f64, tokens: &mut Vec<Token>) {
        tokens.clear();
        let slots = &mut self.slots[..];
        self.reached.for_each(|state| {
            let slot = &mut slots[state as usize];
            // The test is that of `beam::slack`, so a tie with the cutoff survives. Pushing every
            // token and truncating the pruned ones avoids a branch on the cost.
            let new_len = tokens.len() + usize::from(theta - (slot.cost - best) >= -TIE);
            tokens.push(Token { cost: slot.cost, state, parent: slot.parent });
            tokens.truncate(new_len);
            slot.cost = INF;
        });
        self.reached.clear();
    }
}
