//! The kernel for pairs: follows the arcs of one frame, and prunes as it goes.
//!
//! An arc is skipped if even a lower bound on its weight takes it past the cutoff. An arc that writes
//! a word must pass two such bounds before the model is consulted: one that holds after any history,
//! and a tighter one for its own history. The kernel's memory does not depend on the graph's size.

use super::caches::{HistoryCache, WordCache, word_key};
use super::frame_table::{Entry, FrameTable, Limits, SEVERAL_LABELS};
use super::graph::PairGraph;
use super::label_index::IndexedArc;
use crate::decode::Token;
use crate::fst::search_space::Pair;
use crate::fst::{Arc, EPSILON, Label, State};
use crate::tropical::INF;
use crate::tropical::cheap_entries::{entries_at_most, least_entry};
use crate::tropical::weight::branchless_min;

/// The number of candidates at which a batch ends. The cutoff is tightened between batches.
const BATCH_SIZE: usize = 128;

/// An emitting arc that may lead to a survivor.
#[derive(Clone, Copy, Debug, Default)]
struct Candidate {
    /// The index of the survivor that the arc leaves.
    parent: u32,
    /// The arc's place in the index of emitting arcs.
    place: u32,
}

/// A path that is about to take an arc.
#[derive(Clone, Copy, Debug)]
struct PathSoFar {
    history: u32,
    parent: u32,
    earlier_output: Label,
    source_cost: f64,
    label_cost: f64,
}

/// An arc that writes a word, and is waiting for the model.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    path: PathSoFar,
    arc: Arc,
    word: u32,
    /// A lower bound on the cost of any survivor that the arc leads to.
    least_cost: f64,
}

#[derive(Debug)]
pub(in crate::decode) struct PairKernel {
    /// The pair of each survivor of the latest frame. A survivor's `state` is its index here.
    pub survivors: Vec<Pair>,
    /// What each survivor's path has written in the latest frame.
    pub outputs: Vec<Label>,
    table: FrameTable,
    candidates: Vec<Candidate>,
    /// The arcs that write words. They wait until the other arcs have lowered the cutoff.
    waiting: Vec<Waiting>,
    /// The entries whose input-ε arcs are to be followed. An entry returns here when it improves.
    queue: Vec<u32>,
    word_cache: WordCache,
    history_cache: HistoryCache,
}

/// Returns the least cost that a token reaches by an arc that reads one of `labels` and writes nothing.
#[inline(always)]
fn least_cost_after(
    graph: &PairGraph,
    state: State,
    cost: f64,
    labels: u64,
    label_costs: &[f64],
) -> f64 {
    let mut least = INF;
    graph.emitting.for_each_arc(state, labels, |_, IndexedArc { arc, .. }| {
        if arc.output == EPSILON {
            least = branchless_min(least, cost + arc.weight + label_costs[arc.input as usize]);
        }
    });
    least
}

impl PairKernel {
    pub fn new(graph: &PairGraph) -> Self {
        Self {
            survivors: Vec::new(),
            outputs: Vec::new(),
            table: FrameTable::new(),
            candidates: vec![Candidate::default(); BATCH_SIZE + graph.emitting.max_arcs],
            waiting: Vec::new(),
            queue: Vec::new(),
            word_cache: WordCache::new(),
            history_cache: HistoryCache::new(),
        }
    }

    /// Begins frame 0 with one token, which costs the initial weight.
    pub fn start(&mut self, graph: &PairGraph) {
        self.table.begin_frame(Limits::NONE, INF);
        if let Some(pair) = graph.space.start() {
            let cost = graph.space.fst.initial_weight();
            self.relax(graph, Entry { pair, cost, parent: 0, output: EPSILON });
        }
    }

    /// Begins a later frame by following the emitting arcs out of the previous frame's survivors.
    #[inline(never)]
    pub fn emit(
        &mut self,
        graph: &PairGraph,
        label_costs: &[f64],
        previous: &[Token],
        limits: Limits,
    ) {
        // `least_cost` bounds what any token costs after an arc, before the arc's label is paid for.
        let (mut best_index, mut best_cost, mut least_cost) = (0, INF, INF);
        for (index, (token, pair)) in previous.iter().zip(&self.survivors).enumerate() {
            best_index = if token.cost < best_cost { index } else { best_index };
            best_cost = branchless_min(best_cost, token.cost);
            let least_weight = graph.emitting.state(pair.state()).least_weight;
            least_cost = branchless_min(least_cost, token.cost + f64::from(least_weight));
        }
        // As in Kaldi, an arc of the best token is tried first, to get a tight initial cutoff.
        let best_state = self.survivors[best_index].state();
        let cheapest_labels = entries_at_most(label_costs, least_entry(label_costs));
        let mut reachable =
            least_cost_after(graph, best_state, best_cost, cheapest_labels, label_costs);
        if reachable == INF {
            reachable = least_cost_after(graph, best_state, best_cost, u64::MAX, label_costs);
        }
        self.table.begin_frame(limits, reachable);

        let labels = entries_at_most(label_costs, self.table.cutoff - least_cost);
        let mut next = 0;
        while next < previous.len() {
            let count;
            (next, count) = self.collect_candidates(graph, labels, label_costs, previous, next);
            for position in 0..count {
                let Candidate { parent, place } = self.candidates[position];
                let arc = graph.emitting.arc(place);
                let path = PathSoFar {
                    history: self.survivors[parent as usize].history(),
                    parent,
                    earlier_output: EPSILON,
                    source_cost: previous[parent as usize].cost,
                    label_cost: label_costs[arc.input as usize],
                };
                self.take(graph, path, arc);
            }
        }
    }

    /// Fills a batch with the arcs that read one of `labels` and may be within the cutoff, from the
    /// survivor with index `first`. Returns the index of the next survivor, and the batch's size.
    ///
    /// The processor cannot predict a branch on a cost. So every candidate is written, and the count
    /// advances only past those that pass.
    #[inline(always)]
    fn collect_candidates(
        &mut self,
        graph: &PairGraph,
        labels: u64,
        label_costs: &[f64],
        previous: &[Token],
        first: usize,
    ) -> (usize, usize) {
        let candidates = &mut self.candidates[..];
        let (mut parent, mut count) = (first, 0);
        while parent < previous.len() && count < BATCH_SIZE {
            let allowance = self.table.cutoff - previous[parent].cost;
            graph.emitting.for_each_arc(
                self.survivors[parent].state(),
                labels,
                |place, indexed| {
                    candidates[count] = Candidate { parent: parent as u32, place };
                    let cost =
                        f64::from(indexed.least_weight) + label_costs[indexed.arc.input as usize];
                    count += usize::from(cost < allowance);
                },
            );
            parent += 1;
        }
        (parent, count)
    }

    /// Follows the waiting arcs and the input-ε arcs, until no token improves.
    #[inline(always)]
    pub fn close(&mut self, graph: &PairGraph) {
        if !(self.queue.is_empty() && self.waiting.is_empty()) {
            self.follow_remaining_arcs(graph);
        }
    }

    #[inline(never)]
    fn follow_remaining_arcs(&mut self, graph: &PairGraph) {
        let mut next = 0;
        while next < self.queue.len() || !self.waiting.is_empty() {
            while let Some(&entry) = self.queue.get(next) {
                next += 1;
                let Entry { pair, cost, parent, output } = self.table.entries[entry as usize];
                for epsilon in graph.epsilons.of(pair.state()) {
                    if cost + f64::from(epsilon.least_weight) < self.table.cutoff {
                        let path = PathSoFar {
                            history: pair.history(),
                            parent,
                            earlier_output: output,
                            source_cost: cost,
                            label_cost: 0.0,
                        };
                        self.take(graph, path, &epsilon.arc);
                    }
                }
            }
            if !self.waiting.is_empty() {
                self.follow_waiting(graph);
            }
        }
        self.queue.clear();
    }

    /// Follows an arc at once, or lets it wait if it writes a word.
    #[inline(always)]
    fn take(&mut self, graph: &PairGraph, path: PathSoFar, arc: &Arc) {
        let Some(word) = graph.space.word_of(arc.output) else {
            return self.extend(graph, path, arc.output, graph.space.follow(path.history, arc));
        };
        let (model, key) = (&graph.space.model, u64::from(path.history));
        let history = match self.history_cache.get(key) {
            Some(summary) => summary,
            None => self.history_cache.put(key, model.summarise(path.history)),
        };
        let mut least_cost =
            path.source_cost + arc.weight + path.label_cost + model.least_change(&history, word);
        if graph.states_with_epsilons.contains(arc.target) {
            least_cost -= graph.max_epsilon_gain;
        }
        if least_cost < self.table.cutoff {
            self.waiting.push(Waiting { path, arc: *arc, word, least_cost });
        }
    }

    /// Follows the waiting arcs that are still within the cutoff. Their n-grams are fetched together,
    /// so that the processor can wait for several cache misses at once.
    #[inline(never)]
    fn follow_waiting(&mut self, graph: &PairGraph) {
        self.table.lower_cutoff_by_kappa();
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.retain(|waiting| waiting.least_cost < self.table.cutoff);
        let mut fetched = 0;
        for &Waiting { path, word, .. } in &waiting {
            if self.word_cache.get(word_key(path.history, word)).is_none() {
                fetched ^= graph.space.model.prefetch(path.history, word);
            }
        }
        std::hint::black_box(fetched);
        for &Waiting { path, arc, word, .. } in &waiting {
            let key = word_key(path.history, word);
            let (change, history) = match self.word_cache.get(key) {
                Some(known) => known,
                None => self.word_cache.put(key, graph.space.follow_word(path.history, word)),
            };
            self.extend(
                graph,
                path,
                arc.output,
                (Pair::new(history, arc.target), arc.weight + change),
            );
        }
        waiting.clear();
        self.waiting = waiting;
    }

    /// Extends a path by an arc with this output, target and weight.
    #[inline(always)]
    fn extend(
        &mut self,
        graph: &PairGraph,
        path: PathSoFar,
        output: Label,
        (pair, weight): (Pair, f64),
    ) {
        let output = match (path.earlier_output, output) {
            (EPSILON, only) | (only, EPSILON) => only,
            _ => SEVERAL_LABELS,
        };
        let cost = path.source_cost + weight + path.label_cost;
        self.relax(graph, Entry { pair, cost, parent: path.parent, output });
    }

    /// Records a path in the table, unless it can lead to no survivor.
    #[inline(always)]
    fn relax(&mut self, graph: &PairGraph, path: Entry) {
        // A token beyond the cutoff may still lead to a survivor, along an input-ε arc.
        let has_epsilons = graph.states_with_epsilons.contains(path.pair.state());
        if (path.cost < self.table.cutoff) | (has_epsilons & (path.cost < INF))
            && let Some(entry) = self.table.relax(path)
            && has_epsilons
        {
            self.queue.push(entry);
        }
    }

    /// Replaces the contents of `tokens` with the tokens that may survive, in ascending order of
    /// pair, and returns the best cost. Their states mean nothing until [`Self::keep`] is called.
    #[inline(always)]
    pub fn read_into(&mut self, tokens: &mut Vec<Token>) -> f64 {
        self.table.read_into(tokens)
    }

    /// Records the pairs of the tokens that pruning kept, and numbers those tokens from 0.
    #[inline(always)]
    pub fn keep(&mut self, survivors: &mut [Token]) {
        self.survivors.clear();
        self.outputs.clear();
        for (index, token) in survivors.iter_mut().enumerate() {
            let Entry { pair, output, .. } = self.table.entries[token.state as usize];
            self.survivors.push(pair);
            self.outputs.push(output);
            token.state = index as u32;
        }
    }
}
