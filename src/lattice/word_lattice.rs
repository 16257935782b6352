//! The word lattice: a deterministic acceptor of a lattice's outputs, without their frames.
//!
//! This is pruned determinization, as in Kaldi's `DeterminizeLatticePruned`. A state is a subset of the
//! lattice's nodes, each with its cost above the subset's best. The states are expanded in the order of
//! their best paths, and whatever lies on no path within δ is dropped at once.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::build::{narrower, narrowing_message};
use super::graph::Lattice;
use super::shortest::Backward;
use crate::fst::{Arc, EPSILON, Fst, FstData, Label, Shared, State};
use crate::transform::{minimize, trim};
use crate::tropical::digraph::Groups;
use crate::tropical::weight::order_key;
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// The most arcs of the lattice that one determinization follows.
const MAX_WORK: usize = 5_000_000;
/// Two subsets are one state if their costs agree when they are rounded to a multiple of this.
const COST_STEP: f64 = 1e-8;

/// Nodes in ascending order, each with its cost above the best of them.
type Subset = Vec<(u32, f64)>;

struct WordState {
    subset: Subset,
    /// The cost above the best path of the cheapest path through the state.
    excess: f64,
    is_expanded: bool,
    final_weight: f64,
}

struct Determinizer<'a> {
    lattice: &'a Lattice,
    backward: &'a Backward<'a>,
    delta: f64,
    states: Vec<WordState>,
    arcs: Vec<(State, Arc)>,
    numbers: FxHashMap<Vec<(u32, i64)>, State>,
    queue: BinaryHeap<Reverse<(u64, State)>>,
    /// For each node, the state in whose expansion it was last settled.
    settled_in: Vec<State>,
    work: usize,
}

impl Determinizer<'_> {
    /// Returns the state of a subset that a path of this excess reaches, and adds it if it is new.
    fn reach(&mut self, subset: Subset, excess: f64) -> State {
        let key =
            subset.iter().map(|&(node, cost)| (node, (cost / COST_STEP).round() as i64)).collect();
        let state = *self.numbers.entry(key).or_insert(self.states.len() as State);
        if state as usize == self.states.len() {
            self.states.push(WordState {
                subset,
                excess: INF,
                is_expanded: false,
                final_weight: INF,
            });
        }
        if excess < self.states[state as usize].excess {
            self.states[state as usize].excess = excess;
            self.queue.push(Reverse((order_key(excess), state)));
        }
        state
    }

    /// Follows the arcs that write nothing from a state's subset, by Dijkstra's algorithm. Returns the
    /// nodes that each output label then leads to, and sets the state's final weight.
    fn follow_outputs(&mut self, state: State) -> BTreeMap<Label, Subset> {
        let word_state = &mut self.states[state as usize];
        let allowance = self.delta + TIE - word_state.excess;
        let entry = |(node, cost): (u32, f64)| Reverse((order_key(cost), node, cost.to_bits()));
        let mut queue =
            BinaryHeap::from_iter(std::mem::take(&mut word_state.subset).into_iter().map(entry));
        let mut successors: BTreeMap<Label, Subset> = BTreeMap::new();
        while let Some(Reverse((_, node, bits))) = queue.pop() {
            if std::mem::replace(&mut self.settled_in[node as usize], state) == state {
                continue;
            }
            let cost = f64::from_bits(bits);
            let ending = cost + self.backward.excess_of_ending(node);
            if ending <= allowance {
                word_state.final_weight = word_state.final_weight.min(ending);
            }
            for arc in self.lattice.arcs.of(node) {
                self.work += 1;
                let cost = cost + self.backward.excess_of_arc(node, arc);
                match arc.output {
                    _ if cost > allowance || cost == INF => {}
                    EPSILON => queue.push(entry((arc.target, cost))),
                    label => successors.entry(label).or_default().push((arc.target, cost)),
                }
            }
        }
        successors
    }

    fn expand(&mut self, state: State) {
        for (label, mut subset) in self.follow_outputs(state) {
            subset.sort_by_key(|&(node, cost)| (node, order_key(cost)));
            subset.dedup_by_key(|&mut (node, _)| node);
            let weight = subset.iter().fold(INF, |least, &(_, cost)| least.min(cost));
            subset.iter_mut().for_each(|(_, cost)| *cost -= weight);
            let target = self.reach(subset, self.states[state as usize].excess + weight);
            self.arcs.push((
                state,
                Arc { weight, input: label, output: label, target, ..Arc::default() },
            ));
        }
    }
}

/// Returns the acceptor without its symbol tables, or `None` if it passes a limit.
fn determinize(
    lattice: &Lattice,
    backward: &Backward,
    delta: f64,
    max_arcs: usize,
) -> Option<(Vec<f64>, Groups<Arc>)> {
    let mut determinizer = Determinizer {
        lattice,
        backward,
        delta,
        states: Vec::new(),
        arcs: Vec::new(),
        numbers: FxHashMap::default(),
        queue: BinaryHeap::new(),
        settled_in: vec![State::MAX; lattice.nodes.len()],
        work: 0,
    };
    determinizer.reach(vec![(lattice.start, 0.0)], 0.0);
    while let Some(Reverse((_, state))) = determinizer.queue.pop() {
        if !std::mem::replace(&mut determinizer.states[state as usize].is_expanded, true) {
            determinizer.expand(state);
        }
        // The best paths alone are kept even if they have more arcs than the caller wanted.
        if determinizer.work > MAX_WORK || (determinizer.arcs.len() > max_arcs && delta > 0.0) {
            return None;
        }
    }
    let Determinizer { states, arcs, .. } = determinizer;
    let finals = states.iter().map(|state| state.final_weight).collect();
    Some((finals, Groups::collect(states.len(), || arcs.iter().copied())))
}

/// Returns the minimal deterministic acceptor that has every output within the lattice's δ of the best,
/// at the cost of its cheapest path. Its initial weight is the best cost, so an arc's weight is what a
/// path loses by taking the arc. Pieces of those outputs may join into a few dearer outputs too.
pub fn word_lattice(lattice: &Lattice, max_arcs: usize, warnings: &mut Vec<String>) -> Result<Fst> {
    let mut symbols = lattice.fst.0.outputs.clone();
    if symbols.language_model.is_some() {
        // The arcs now hold the model's costs, so the symbols must not carry it.
        Shared::make_mut(&mut symbols).language_model = None;
    }
    let acceptor =
        |finals, arcs| FstData::numbered(0, finals, arcs, [symbols.clone(), symbols.clone()]);
    if lattice.is_empty() {
        return Ok(FstData { start: None, ..acceptor(Vec::new(), Groups::new()) }.into());
    }
    let backward = Backward::of(lattice)?;
    for delta in std::iter::successors(Some(lattice.delta), |&delta| narrower(delta)) {
        if let Some((finals, arcs)) = determinize(lattice, &backward, delta, max_arcs) {
            warnings
                .extend((delta < lattice.delta).then(|| narrowing_message("word lattice", delta)));
            let mut minimal = minimize(&trim(&acceptor(finals, arcs).into()))?;
            Shared::make_mut(&mut minimal.0).initial_weight += backward.best_cost();
            return Ok(minimal);
        }
    }
    Err(Error::Limit(
        "Even the best paths are too many for a word lattice. Use a shorter input.".into(),
    ))
}
