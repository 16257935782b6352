//! The kernel for pairs: computes one frame's tokens in a hash table, and prunes as it goes.
//!
//! An arc is skipped if even its lower bound takes it past the cutoff. The cutoff only falls while a
//! frame is computed, and never below its final value. So the survivors are exactly those of a plain
//! decode of the expanded graph. The kernel's memory does not depend on the size of the graph.

use std::ops::Range;

use super::arc_cache::ArcCache;
use super::graph::PairGraph;
use crate::decode::sparse::loose_cutoff;
use crate::decode::{Token, slack};
use crate::fst::search_space::Pair;
use crate::fst::{EPSILON, Label};
use crate::tropical::INF;

/// The table's first number of slots. It is always a power of two.
const MIN_SLOTS: usize = 256;

/// Stands for the output of a path that has written more than one label in a frame.
pub(super) const SEVERAL_LABELS: Label = Label::MAX;

/// The pruning that the kernel may apply while it computes a frame.
#[derive(Clone, Copy, Debug)]
pub(in crate::decode) struct Limits {
    pub theta: f64,
    pub kappa: Option<usize>,
}

impl Limits {
    pub const NONE: Self = Self { theta: INF, kappa: None };
}

/// The best path found so far into one pair, in the current frame.
#[derive(Clone, Copy, Debug)]
struct Entry {
    pair: Pair,
    cost: f64,
    /// The index of the previous frame's survivor that the path passes through.
    parent: u32,
    /// What the path has written in this frame: ε, a label, or [`SEVERAL_LABELS`].
    output: Label,
    /// The entry's place in `slots`.
    slot: u32,
}

/// An arc, and the path that has reached its source.
#[derive(Clone, Copy, Debug)]
struct ArcOnPath {
    index: u32,
    history: u32,
    parent: u32,
    earlier_output: Label,
    source_cost: f64,
    label_cost: f64,
}

#[derive(Debug)]
pub(in crate::decode) struct PairKernel {
    /// The pair of each survivor of the latest frame. A survivor's `state` is its index here.
    pub survivors: Vec<Pair>,
    /// What each survivor's path has written in the latest frame.
    pub outputs: Vec<Label>,
    entries: Vec<Entry>,
    /// The arcs that write words, which wait until the other arcs have lowered the cutoff.
    waiting: Vec<ArcOnPath>,
    /// The hash table. A slot holds 1 more than the index of an entry, or 0 if it is empty.
    slots: Vec<u32>,
    /// The entries whose input-ε arcs are to be followed. An entry returns here when it improves.
    queue: Vec<u32>,
    cache: ArcCache,
    limits: Limits,
    best: f64,
    /// A token that costs this much or more cannot survive.
    cutoff: f64,
    /// The number of entries at which κ next lowers the cutoff.
    next_kappa_check: usize,
    /// Buffers for selecting the κ cheapest costs, and for sorting the tokens.
    costs: Vec<f64>,
    order: Vec<(Pair, u32)>,
}

/// Returns the emitting arc with the least bound on its cost, among the arcs with these indices.
#[inline(always)]
fn most_promising(graph: &PairGraph, indices: Range<usize>, label_costs: &[f64]) -> Option<usize> {
    let (mut least_cost, mut found) = (INF, None);
    for (index, bound) in indices.clone().zip(&graph.bounds[indices]) {
        let cost = f64::from(bound.least_weight) + label_costs[bound.input as usize];
        if cost < least_cost {
            (least_cost, found) = (cost, Some(index));
        }
    }
    found
}

impl PairKernel {
    pub fn new() -> Self {
        Self {
            survivors: Vec::new(),
            outputs: Vec::new(),
            entries: Vec::new(),
            waiting: Vec::new(),
            slots: vec![0; MIN_SLOTS],
            queue: Vec::new(),
            cache: ArcCache::new(),
            limits: Limits::NONE,
            best: INF,
            cutoff: INF,
            next_kappa_check: usize::MAX,
            costs: Vec::new(),
            order: Vec::new(),
        }
    }

    fn begin_frame(&mut self, limits: Limits) {
        for entry in self.entries.drain(..) {
            self.slots[entry.slot as usize] = 0;
        }
        self.limits = limits;
        self.best = INF;
        self.cutoff = INF;
        self.next_kappa_check =
            limits.kappa.map_or(usize::MAX, |kappa| kappa.saturating_add(kappa / 2));
    }

    /// Begins frame 0 with one token, which costs the initial weight.
    pub fn start(&mut self, graph: &PairGraph) {
        self.begin_frame(Limits::NONE);
        let initial = graph.space.fst.initial_weight();
        if let Some(start) = graph.space.start().filter(|_| initial < INF) {
            self.relax(graph, start, initial, 0, EPSILON);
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
        self.begin_frame(limits);
        // As in Kaldi, the best token's best arc is tried first, to get a tight initial cutoff.
        let mut best_index = 0;
        for (index, token) in previous.iter().enumerate() {
            if token.cost < previous[best_index].cost {
                best_index = index;
            }
        }
        let arcs = &graph.space.fst.0.arcs;
        let path_from = |parent: usize, pair: Pair, index: usize| ArcOnPath {
            index: index as u32,
            history: pair.history(),
            parent: parent as u32,
            earlier_output: EPSILON,
            source_cost: previous[parent].cost,
            label_cost: label_costs[graph.bounds[index].input as usize],
        };
        let best_pair = self.survivors[best_index];
        if let Some(index) = most_promising(graph, arcs.range(best_pair.state()), label_costs) {
            self.take(graph, path_from(best_index, best_pair, index));
            self.follow_waiting(graph);
        }
        for (parent, token) in previous.iter().enumerate() {
            let pair = self.survivors[parent];
            let Range { mut start, end } = arcs.range(pair.state());
            // The label ε costs ∞, so this test also leaves out the input-ε arcs.
            while let Some(offset) = graph.bounds[start..end].iter().position(|bound| {
                token.cost + f64::from(bound.least_weight) + label_costs[bound.input as usize]
                    < self.cutoff
            }) {
                self.take(graph, path_from(parent, pair, start + offset));
                start += offset + 1;
            }
        }
        self.follow_waiting(graph);
    }

    /// Follows input-ε arcs until no token improves.
    #[inline(never)]
    pub fn close(&mut self, graph: &PairGraph) {
        let arcs = &graph.space.fst.0.arcs;
        let mut next = 0;
        while let Some(&entry) = self.queue.get(next) {
            next += 1;
            let Entry { pair, cost, parent, output, .. } = self.entries[entry as usize];
            let range = arcs.range(pair.state());
            for (index, bound) in range.clone().zip(&graph.bounds[range]) {
                if bound.input == EPSILON && cost + f64::from(bound.least_weight) < self.cutoff {
                    let (index, history) = (index as u32, pair.history());
                    self.take(
                        graph,
                        ArcOnPath {
                            index,
                            history,
                            parent,
                            earlier_output: output,
                            source_cost: cost,
                            label_cost: 0.0,
                        },
                    );
                }
            }
            if next == self.queue.len() {
                self.follow_waiting(graph);
            }
        }
        self.queue.clear();
    }

    /// Follows an arc at once, unless the model has to be consulted about it.
    #[inline(always)]
    fn take(&mut self, graph: &PairGraph, path: ArcOnPath) {
        let arc = &graph.space.fst.0.arcs.items()[path.index as usize];
        let known = match graph.space.writes_word(arc) {
            false => Some(graph.space.follow(path.history, arc)),
            true => self.cache.get(path.history, path.index),
        };
        match known {
            Some(followed) => self.extend(graph, path, arc.output, followed),
            None => self.waiting.push(path),
        }
    }

    /// Extends a path by an arc with this output, target and weight.
    #[inline(always)]
    fn extend(
        &mut self,
        graph: &PairGraph,
        path: ArcOnPath,
        output: Label,
        (target, weight): (Pair, f64),
    ) {
        let output = match (path.earlier_output, output) {
            (EPSILON, only) | (only, EPSILON) => only,
            _ => SEVERAL_LABELS,
        };
        self.relax(graph, target, path.source_cost + weight + path.label_cost, path.parent, output);
    }

    /// Follows the waiting arcs that are still within the cutoff. Their n-grams are fetched together,
    /// so that the processor can wait for several cache misses at once.
    #[inline(never)]
    fn follow_waiting(&mut self, graph: &PairGraph) {
        if self.waiting.is_empty() {
            return;
        }
        self.lower_cutoff_by_kappa();
        let mut waiting = std::mem::take(&mut self.waiting);
        let least_weight =
            |path: &ArcOnPath| f64::from(graph.bounds[path.index as usize].least_weight);
        waiting
            .retain(|path| path.source_cost + least_weight(path) + path.label_cost < self.cutoff);
        let (space, arcs) = (&graph.space, graph.space.fst.0.arcs.items());
        let mut fetched = 0;
        for path in &waiting {
            fetched ^= space.prefetch(path.history, &arcs[path.index as usize]);
        }
        std::hint::black_box(fetched);
        for path in waiting.drain(..) {
            let arc = &arcs[path.index as usize];
            let followed = space.follow(path.history, arc);
            self.cache.put(path.history, path.index, followed);
            self.extend(graph, path, arc.output, followed);
        }
        self.waiting = waiting;
    }

    /// Returns the slot that holds a pair, or the empty slot where it belongs.
    #[inline(always)]
    fn slot_of(&self, pair: Pair) -> usize {
        let mask = self.slots.len() - 1;
        let folded = pair.0 ^ pair.0 >> 21;
        let mut slot = (folded.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize & mask;
        while self.slots[slot] != 0 && self.entries[self.slots[slot] as usize - 1].pair != pair {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// Records a path into a pair, unless a better one is known. At equal cost, the path from the
    /// lower parent wins.
    #[inline(always)]
    fn relax(&mut self, graph: &PairGraph, pair: Pair, cost: f64, parent: u32, output: Label) {
        // A token beyond the cutoff may still lead to a survivor, along an input-ε arc.
        let has_epsilons = graph.states_with_epsilons.contains(pair.state());
        if cost >= self.cutoff && (!has_epsilons || cost == INF) {
            return;
        }
        let slot = self.slot_of(pair);
        if self.slots[slot] == 0 {
            self.entries.push(Entry { pair, cost, parent, output, slot: slot as u32 });
            self.slots[slot] = self.entries.len() as u32;
        } else {
            let entry = &mut self.entries[self.slots[slot] as usize - 1];
            if cost > entry.cost || (cost == entry.cost && parent >= entry.parent) {
                return;
            }
            entry.cost = cost;
            entry.parent = parent;
            entry.output = output;
        }
        if has_epsilons {
            self.queue.push(self.slots[slot] - 1);
        }
        if cost < self.best {
            self.best = cost;
            self.cutoff = self.cutoff.min(loose_cutoff(cost, self.limits.theta));
        }
        if self.entries.len() > self.next_kappa_check {
            self.lower_cutoff_by_kappa();
        }
        if 2 * self.entries.len() > self.slots.len() {
            self.grow();
        }
    }

    /// Lowers the cutoff to just above the κ-th least cost so far, if there are more than κ entries.
    #[inline(never)]
    fn lower_cutoff_by_kappa(&mut self) {
        let Some(kappa) = self.limits.kappa.filter(|&kappa| kappa < self.entries.len()) else {
            return;
        };
        self.next_kappa_check = self.entries.len() + kappa / 2;
        // Every cost is written, and the count advances only past those within the cutoff.
        self.costs.resize(self.entries.len(), INF);
        let mut count = 0;
        for entry in &self.entries {
            self.costs[count] = entry.cost;
            count += usize::from(entry.cost < self.cutoff);
        }
        self.costs.truncate(count);
        if kappa < self.costs.len() {
            let (_, &mut kth_cost, _) =
                self.costs.select_nth_unstable_by(kappa - 1, f64::total_cmp);
            self.cutoff = self.cutoff.min(loose_cutoff(kth_cost, 0.0));
        }
    }

    #[inline(never)]
    fn grow(&mut self) {
        self.slots = vec![0; 2 * self.slots.len()];
        for index in 0..self.entries.len() {
            let slot = self.slot_of(self.entries[index].pair);
            self.slots[slot] = index as u32 + 1;
            self.entries[index].slot = slot as u32;
        }
    }

    /// Replaces the contents of `tokens` with the tokens that may survive, in ascending order of
    /// pair, and returns the best cost. Their states mean nothing until [`Self::keep`] is called.
    #[inline(never)]
    pub fn read_into(&mut self, tokens: &mut Vec<Token>) -> f64 {
        self.lower_cutoff_by_kappa();
        self.order.clear();
        for (index, entry) in (0..).zip(&self.entries) {
            if entry.cost < self.cutoff && slack(self.limits.theta, self.best, entry.cost) >= 0.0 {
                self.order.push((entry.pair, index));
            }
        }
        self.order.sort_unstable_by_key(|&(pair, _)| pair);
        tokens.clear();
        tokens.extend(self.order.iter().map(|&(_, index)| {
            let Entry { cost, parent, .. } = self.entries[index as usize];
            Token { cost, state: index, parent }
        }));
        self.best
    }

    /// Records the pairs of the tokens that pruning kept, and numbers those tokens from 0.
    #[inline(never)]
    pub fn keep(&mut self, survivors: &mut [Token]) {
        self.survivors.clear();
        self.outputs.clear();
        for (index, token) in (0..).zip(survivors) {
            let Entry { pair, output, .. } = self.entries[token.state as usize];
            self.survivors.push(pair);
            self.outputs.push(output);
            token.state = index;
        }
    }
}
