//! The weighted finite-state transducer (a machine), stored in flat arrays like OpenFst's
//! `ConstFst`.
//!
//! A state has two numbers. Its [`State`] is a dense index, which algorithms use. Its [`StateId`]
//! is the number that the user wrote, and may have gaps. Unlike in OpenFst, a machine also has an
//! initial weight, which is added to every path. The symbols λ and ρ are those of Theodosis and
//! Maragos, "Tropical Modeling of Weighted Transducer Algorithms on Graphs".

/// The standard reference-counted pointer, renamed because `Arc` here means a transition.
pub(crate) use std::sync::Arc as Shared;

use std::sync::OnceLock;

use super::{EPSILON, Label, Symbols, Tag};
use crate::tropical::INF;
use crate::tropical::digraph::{Digraph, Edge, Groups, copy_with_spare_slot};
use crate::tropical::distance::NegativeCycleEdges;
use crate::{Cycle, Error};

/// A state's index in its machine. Indices are dense, and are in the same order as the states' ids.
pub type State = u32;

/// The user's number for a state. Operations that keep a state also keep its id.
pub type StateId = u64;

/// The largest state id. JavaScript's numbers hold integers exactly up to this value.
pub(crate) const MAX_STATE_ID: StateId = (1 << 53) - 1;

/// A transition. Its source is the state that lists it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Arc {
    /// The arc's cost. An arc that costs ∞ is treated as absent.
    pub weight: f64,
    /// The destination state (OpenFst's `nextstate`).
    pub target: State,
    /// The input label.
    pub input: Label,
    /// The output label.
    pub output: Label,
    /// The line of text that defined the arc, or the arc's auxiliary (disambiguation) symbol.
    pub(crate) tag: Tag,
}

impl Arc {
    /// Returns whether both labels are ε.
    pub fn is_epsilon(&self) -> bool {
        self.input == EPSILON && self.output == EPSILON
    }

    #[inline(always)]
    pub(crate) fn label(&self, side: Side) -> Label {
        if side == Side::Input { self.input } else { self.output }
    }
}

/// The input side or the output side of a machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The input labels.
    Input,
    /// The output labels.
    Output,
}

/// The contents of a machine, in a mutable form. Algorithms fill this in and convert it to an
/// [`Fst`].
#[derive(Clone, Debug)]
pub(crate) struct FstData {
    /// Each state's id, in ascending order.
    pub ids: Vec<StateId>,
    /// The id for the next new state. It exceeds every id that this machine has used, and every id
    /// of the machines that it was derived from.
    pub next_unused_id: StateId,
    /// The start state, or `None` if the machine is empty.
    pub start: Option<State>,
    /// The weight that is added to every path at the start state.
    pub initial_weight: f64,
    /// Each state's final weight, which is ∞ if the state is not final.
    pub final_weights: Vec<f64>,
    /// The arcs, grouped by source state.
    pub arcs: Groups<Arc>,
    pub inputs: Shared<Symbols>,
    pub outputs: Shared<Symbols>,
    /// The states' names, indexed by state id. It is empty unless the model names its states.
    pub state_names: Shared<[String]>,
    /// Warnings for the user, such as guesses that were made in reading the file.
    pub warnings: Vec<String>,
    /// Names the states, if the machine is the part of an expanded graph that a search met.
    pub state_namer: Option<Shared<dyn StateNamer>>,
    pub input_usage: InputUsage,
    pub word_penalty: WordPenalty,
}

/// Computes the names of states that are too many to list.
pub(crate) trait StateNamer:
    std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe
{
    fn name(&self, id: StateId) -> String;
}

/// For each input label, whether some arc has it. Every input needs this, so it is found only once.
/// A copy is empty, because a copy of a machine's data is made in order to be changed.
#[derive(Debug, Default)]
pub(crate) struct InputUsage(OnceLock<Vec<bool>>);

impl Clone for InputUsage {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The part of each word's weight that is a decode's word penalty, and not graph cost. A copy is 0, because
/// a copy of a machine's data is made in order to be changed, and the penalty is then an ordinary weight.
#[derive(Debug, Default)]
pub(crate) struct WordPenalty(pub f64);

impl Clone for WordPenalty {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// An immutable weighted finite-state transducer over (min, +). Clones share their storage.
#[derive(Clone, Debug)]
pub struct Fst(pub(crate) Shared<FstData>);

impl From<FstData> for Fst {
    fn from(data: FstData) -> Self {
        Self(Shared::new(data))
    }
}

impl FstData {
    /// Creates a machine whose states have the ids 0, 1, …. `tables` holds the input and the output
    /// symbol tables.
    pub fn numbered(
        start: State,
        finals: Vec<f64>,
        arcs: Groups<Arc>,
        tables: [impl Into<Shared<Symbols>>; 2],
    ) -> Self {
        let [inputs, outputs] = tables.map(Into::into);
        Self {
            ids: (0..finals.len() as StateId).collect(),
            next_unused_id: finals.len() as StateId,
            start: Some(start),
            initial_weight: 0.0,
            final_weights: finals,
            arcs,
            inputs,
            outputs,
            state_names: Shared::default(),
            warnings: Vec::new(),
            state_namer: None,
            input_usage: InputUsage::default(),
            word_penalty: WordPenalty::default(),
        }
    }

    /// Works like [`Self::numbered`], with one symbol table for both sides.
    pub fn acceptor(start: State, finals: Vec<f64>, arcs: Groups<Arc>, symbols: Symbols) -> Self {
        let symbols = Shared::new(symbols);
        Self::numbered(start, finals, arcs, [symbols.clone(), symbols])
    }

    /// Moves the initial weight onto an ε:ε arc from a new start state to the old one.
    pub fn add_start_for_initial_weight(&mut self) {
        let Some(target) = self.start else { return };
        let weight = std::mem::take(&mut self.initial_weight);
        self.start = Some(self.ids.len() as State);
        self.ids.push(self.next_unused_id);
        self.next_unused_id += 1;
        self.final_weights.push(INF);
        self.arcs.push_group([Arc { weight, target, ..Arc::default() }]);
    }
}

impl Fst {
    /// Returns a machine that has the given states and arcs, and everything else from this one. It
    /// starts at the state with the same id as this machine's start, if `ids` has that id.
    pub(crate) fn with_states_and_arcs(
        &self,
        ids: Vec<StateId>,
        finals: Vec<f64>,
        arcs: Groups<Arc>,
    ) -> FstData {
        let start = self.start().and_then(|start| ids.binary_search(&self.id(start)).ok());
        FstData {
            ids,
            next_unused_id: self.0.next_unused_id,
            start: start.map(|start| start as State),
            initial_weight: self.0.initial_weight,
            final_weights: finals,
            arcs,
            inputs: self.0.inputs.clone(),
            outputs: self.0.outputs.clone(),
            state_names: self.0.state_names.clone(),
            warnings: self.0.warnings.clone(),
            state_namer: None,
            input_usage: InputUsage::default(),
            word_penalty: WordPenalty::default(),
        }
    }

    /// Returns a copy with capacity for one more state and arc, so that adding a new start state
    /// does not reallocate.
    pub(crate) fn copy_with_spare_capacity(&self) -> FstData {
        let FstData { ids, final_weights, arcs, .. } = &*self.0;
        self.with_states_and_arcs(
            copy_with_spare_slot(ids),
            copy_with_spare_slot(final_weights),
            arcs.copy_with_spare_capacity(),
        )
    }

    /// Returns an equivalent machine whose initial weight is 0, because file formats cannot store
    /// an initial weight. The weight moves onto the start state's arcs and final weight. If an arc
    /// enters the start, a path could then pay it twice, so a new start state is added instead.
    pub(crate) fn without_initial_weight(&self) -> Self {
        let (Some(start), initial) = (self.start(), self.0.initial_weight) else {
            return self.clone();
        };
        if initial == 0.0 {
            return self.clone();
        }
        let mut data = FstData::clone(&self.0);
        if self.has_incoming_arc(start) {
            data.add_start_for_initial_weight();
        } else {
            data.initial_weight = 0.0;
            data.final_weights[start as usize] += initial;
            data.arcs.of_mut(start).iter_mut().for_each(|arc| arc.weight += initial);
        }
        data.into()
    }

    /// Returns the number of states.
    pub fn num_states(&self) -> usize {
        self.0.ids.len()
    }

    /// Returns the number of arcs.
    pub fn num_arcs(&self) -> usize {
        self.0.arcs.items().len()
    }

    /// Returns the range of all states.
    pub fn states(&self) -> std::ops::Range<State> {
        0..self.num_states() as State
    }

    /// Returns the states in consecutive blocks. Browsers switch to a function's optimised code
    /// only at its next call, so a long loop runs faster as one call for each block.
    pub(crate) fn state_blocks(
        &self,
    ) -> impl DoubleEndedIterator<Item = std::ops::Range<State>> + use<> {
        const BLOCK_SIZE: State = 512;
        let end = self.num_states() as State;
        (0..end.div_ceil(BLOCK_SIZE))
            .map(move |block| block * BLOCK_SIZE..end.min((block + 1) * BLOCK_SIZE))
    }

    /// Loads a state's data into the cache. wasm has no prefetch instruction, but a tight loop of
    /// these reads overlaps the cache misses of many states. The result is meaningless. The caller
    /// must use it, so that the compiler keeps the reads.
    #[inline(always)]
    pub(crate) fn prefetch(&self, state: State) -> u32 {
        let arcs = self.arcs_from(state);
        // Reading the first and the last arc loads both ends of the state's arcs.
        let ends = match arcs {
            [] => 0,
            [first, ..] => first.target ^ arcs[arcs.len() - 1].output,
        };
        ends ^ self.0.final_weights[state as usize].to_bits() as u32 ^ self.id(state) as u32
    }

    /// Returns the start state, or `None` if the machine is empty.
    pub fn start(&self) -> Option<State> {
        self.0.start
    }

    /// Returns the weight that is added to every path at the start state (λ).
    pub fn initial_weight(&self) -> f64 {
        self.0.initial_weight
    }

    /// Returns each state's final weight (ρ), which is ∞ if the state is not final.
    pub fn final_weights(&self) -> &[f64] {
        &self.0.final_weights
    }

    /// Returns the user's id for a state. Panics if there is no such state.
    #[inline(always)]
    pub fn id(&self, state: State) -> StateId {
        self.0.ids[state as usize]
    }

    /// Returns the state that has this id, if there is one.
    pub fn state(&self, id: StateId) -> Option<State> {
        self.0.ids.binary_search(&id).ok().map(|state| state as State)
    }

    /// Returns a state's name if the model names its states, and otherwise its id.
    pub fn state_name(&self, state: State) -> String {
        let id = self.id(state);
        if let Some(namer) = &self.0.state_namer {
            return namer.name(id);
        }
        let name = usize::try_from(id).ok().and_then(|id| self.0.state_names.get(id));
        name.cloned().unwrap_or_else(|| id.to_string())
    }

    /// Returns the arcs that leave a state. Panics if there is no such state.
    #[inline(always)]
    pub fn arcs_from(&self, state: State) -> &[Arc] {
        self.0.arcs.of(state)
    }

    /// Returns every arc with its source state. An arc's index is its position in this order.
    pub fn arcs(&self) -> impl Iterator<Item = (State, &Arc)> {
        self.states().flat_map(|state| self.arcs_from(state).iter().map(move |arc| (state, arc)))
    }

    /// Returns the source state and the arc that have this index. Panics if there is no such arc.
    pub fn arc(&self, index: u32) -> (State, &Arc) {
        (self.0.arcs.key_at(index as usize), &self.0.arcs.items()[index as usize])
    }

    /// Returns the input symbol table.
    pub fn inputs(&self) -> &Symbols {
        &self.0.inputs
    }

    /// Returns the output symbol table.
    pub fn outputs(&self) -> &Symbols {
        &self.0.outputs
    }

    /// Returns warnings for the user, such as guesses that were made in reading the file.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// Returns whether a decoder applies a language model to this machine during its search.
    #[doc(hidden)]
    pub fn has_language_model(&self) -> bool {
        self.outputs().language_model.is_some()
    }

    /// Returns the word penalty that the weights include.
    pub(crate) fn word_penalty(&self) -> f64 {
        self.0.word_penalty.0
    }

    pub(crate) fn with_warnings(mut self, more: impl IntoIterator<Item = String>) -> Self {
        Shared::make_mut(&mut self.0).warnings.extend(more);
        self
    }

    /// Returns the arcs that leave a state and weigh less than ∞, each with its index.
    #[inline(always)]
    pub(crate) fn finite_arcs_from(&self, state: State) -> impl Iterator<Item = (u32, &Arc)> {
        let arcs = (self.0.arcs.range(state).start as u32..).zip(self.arcs_from(state));
        arcs.filter(|(_, arc)| arc.weight < INF)
    }

    /// Returns, for each label, whether some arc has that label on this side.
    pub(crate) fn label_usage(&self, side: Side) -> Vec<bool> {
        let scan = || {
            let mut is_used = vec![false; self.symbols(side).count()];
            for arc in self.0.arcs.items() {
                is_used[arc.label(side) as usize] = true;
            }
            is_used
        };
        if side == Side::Input { self.0.input_usage.0.get_or_init(scan).clone() } else { scan() }
    }

    /// Returns the labels other than ε that some arc has on this side, in ascending order.
    pub(crate) fn labels_used(&self, side: Side) -> Vec<Label> {
        let is_used = self.label_usage(side);
        (1..is_used.len() as Label).filter(|&label| is_used[label as usize]).collect()
    }

    pub(crate) fn symbols(&self, side: Side) -> &Shared<Symbols> {
        if side == Side::Input { &self.0.inputs } else { &self.0.outputs }
    }

    /// Returns whether any arc leads to `state`. Takes O(E) time.
    pub(crate) fn has_incoming_arc(&self, state: State) -> bool {
        self.0.arcs.items().iter().any(|arc| arc.target == state)
    }

    /// Returns the unlabelled graph of the finite arcs that `keep` accepts. An edge's id is its
    /// arc's index.
    pub(crate) fn digraph(&self, keep: impl Fn(State, &Arc) -> bool) -> Digraph {
        let mut graph = Digraph::new();
        for state in self.states() {
            for (id, arc) in (self.0.arcs.range(state).start as u32..).zip(self.arcs_from(state)) {
                if arc.weight < INF && keep(state, arc) {
                    graph.push_item(Edge { weight: arc.weight, to: arc.target, id });
                }
            }
            graph.end_group();
        }
        graph
    }

    /// Returns the unlabelled graph of all finite arcs, reversed. An edge's id is its arc's index.
    pub(crate) fn reversed_digraph(&self) -> Digraph {
        let arcs = &self.0.arcs;
        let mut graph = Digraph::builder(
            self.num_states(),
            arcs.items().iter().filter(|arc| arc.weight < INF).map(|arc| arc.target),
        );
        for source in self.states() {
            for id in arcs.range(source) {
                let Arc { weight, target, .. } = arcs.items()[id];
                if weight < INF {
                    graph.place(target, Edge { weight, to: source, id: id as u32 });
                }
            }
        }
        graph.finish()
    }

    /// Returns the error for a negative cycle that was found in one of this machine's digraphs.
    pub(crate) fn negative_cycle(&self, NegativeCycleEdges(arcs): NegativeCycleEdges) -> Error {
        Error::NegativeCycle(self.cycle(arcs))
    }

    /// Describes the cycle that takes the arcs with these indices, in this order. The result starts
    /// at the cycle's lowest state.
    pub(crate) fn cycle(&self, mut arcs: Vec<u32>) -> Cycle {
        // Arcs are stored by source state, so the lowest index belongs to the lowest state.
        let lowest = (0..arcs.len()).min_by_key(|&position| arcs[position]).unwrap_or(0);
        arcs.rotate_left(lowest);
        let walk = || arcs.iter().map(|&index| self.arc(index));
        Cycle {
            states: walk().map(|(source, _)| self.id(source)).collect(),
            weight: walk().map(|(_, arc)| arc.weight).sum(),
            // Line 0 means that an arc has no line.
            line: walk().map(|(_, arc)| arc.tag.line()).find(|&line| line > 0),
            arcs,
        }
    }
}
