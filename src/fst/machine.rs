//! The weighted transducer.

pub(crate) use std::sync::Arc as Shared;

use super::{EPSILON, Label, Symbols, Tag};
use crate::tropical::INF;
use crate::tropical::digraph::{Digraph, Edge, Groups, with_room};
use crate::tropical::distance::NegativeEdges;
use crate::{Cycle, Error};

/// A state's place in its machine. Places are dense and ordered as the ids are.
pub type State = u32;

/// The user's number for a state, which transforms keep.
pub type StateId = u64;

/// JavaScript's numbers hold ids exactly up to here.
pub(crate) const LARGEST_ID: StateId = (1 << 53) - 1;

/// A transition. Its source is the state that lists it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Arc {
    /// The cost of taking it; ∞ is as good as no arc.
    pub weight: f64,
    /// Where it leads.
    pub target: State,
    /// What it reads.
    pub input: Label,
    /// What it writes.
    pub output: Label,
    pub(crate) tag: Tag,
}

impl Arc {
    /// Whether it is ε:ε.
    pub fn is_epsilon(&self) -> bool {
        self.input == EPSILON && self.output == EPSILON
    }

    #[inline(always)]
    pub(crate) fn label(&self, side: Side) -> Label {
        if side == Side::Input { self.input } else { self.output }
    }
}

/// One of an arc's two labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// What it reads.
    Input,
    /// What it writes.
    Output,
}

#[derive(Clone, Debug)]
pub(crate) struct Parts {
    /// Ascending.
    pub ids: Vec<StateId>,
    /// Above every id that this machine, or one that it was made from, has used.
    pub spare_id: StateId,
    pub start: Option<State>,
    pub initial: f64,
    pub finals: Vec<f64>,
    pub arcs: Groups<Arc>,
    pub inputs: Shared<Symbols>,
    pub outputs: Shared<Symbols>,
    /// By state id, for models whose states have names.
    pub state_names: Shared<[String]>,
    pub warnings: Vec<String>,
}

/// An immutable weighted finite-state transducer over (min, +). Clones share their storage.
#[derive(Clone, Debug)]
pub struct Fst(pub(crate) Shared<Parts>);

impl From<Parts> for Fst {
    fn from(parts: Parts) -> Self {
        Self(Shared::new(parts))
    }
}

impl Parts {
    /// States 0, 1, … with the given final weights and arcs.
    pub fn numbered(
        start: State,
        finals: Vec<f64>,
        arcs: Groups<Arc>,
        sides: [impl Into<Shared<Symbols>>; 2],
    ) -> Self {
        let [inputs, outputs] = sides.map(Into::into);
        Self {
            ids: (0..finals.len() as StateId).collect(),
            spare_id: finals.len() as StateId,
            start: Some(start),
            initial: 0.0,
            finals,
            arcs,
            inputs,
            outputs,
            state_names: Shared::default(),
            warnings: Vec::new(),
        }
    }

    /// As [`Self::numbered`], with one table for both sides.
    pub fn acceptor(start: State, finals: Vec<f64>, arcs: Groups<Arc>, symbols: Symbols) -> Self {
        let symbols = Shared::new(symbols);
        Self::numbered(start, finals, arcs, [symbols.clone(), symbols])
    }

    /// Adds a start state whose ε:ε arc to the old start carries the initial weight.
    pub fn add_start_for_initial_weight(&mut self) {
        let Some(target) = self.start else { return };
        let weight = std::mem::take(&mut self.initial);
        self.start = Some(self.ids.len() as State);
        self.ids.push(self.spare_id);
        self.spare_id += 1;
        self.finals.push(INF);
        self.arcs.push_group([Arc { weight, target, ..Arc::default() }]);
    }
}

impl Fst {
    /// A machine with this one's labels and start id but other states, weights or arcs.
    pub(crate) fn reshaped(&self, ids: Vec<StateId>, finals: Vec<f64>, arcs: Groups<Arc>) -> Parts {
        let start = self.start().and_then(|start| ids.binary_search(&self.id(start)).ok());
        Parts {
            ids,
            spare_id: self.0.spare_id,
            start: start.map(|start| start as State),
            initial: self.0.initial,
            finals,
            arcs,
            inputs: self.0.inputs.clone(),
            outputs: self.0.outputs.clone(),
            state_names: self.0.state_names.clone(),
            warnings: self.0.warnings.clone(),
        }
    }

    /// With room for a new start, so that adding one copies nothing again.
    pub(crate) fn copied_with_room(&self) -> Parts {
        let Parts { ids, finals, arcs, .. } = &*self.0;
        self.reshaped(with_room(ids), with_room(finals), arcs.copied_with_room())
    }

    /// The same behaviour with an initial weight of 0, which is all that files can hold.
    pub(crate) fn without_initial_weight(&self) -> Self {
        let (Some(start), initial) = (self.start(), self.0.initial) else { return self.clone() };
        if initial == 0.0 {
            return self.clone();
        }
        let mut parts = Parts::clone(&self.0);
        if self.is_entered(start) {
            parts.add_start_for_initial_weight();
        } else {
            parts.initial = 0.0;
            parts.finals[start as usize] += initial;
            parts.arcs.of_mut(start).iter_mut().for_each(|arc| arc.weight += initial);
        }
        parts.into()
    }

    /// How many states there are.
    pub fn num_states(&self) -> usize {
        self.0.ids.len()
    }

    /// How many arcs there are.
    pub fn num_arcs(&self) -> usize {
        self.0.arcs.items().len()
    }

    /// Every state.
    pub fn states(&self) -> std::ops::Range<State> {
        0..self.num_states() as State
    }

    /// The states, some at a time. Browsers optimise a function only at its next call, so a long
    /// loop is quicker as many short calls.
    pub(crate) fn blocks(&self) -> impl DoubleEndedIterator<Item = std::ops::Range<State>> + use<> {
        const BLOCK: State = 512;
        let end = self.num_states() as State;
        (0..end.div_ceil(BLOCK)).map(move |block| block * BLOCK..end.min((block + 1) * BLOCK))
    }

    /// Reads what is stored of a state, and gives a number that means nothing. wasm cannot prefetch,
    /// but a tight loop of these waits for many states' cache misses at once.
    #[inline(always)]
    pub(crate) fn touch(&self, state: State) -> u32 {
        let arcs = self.arcs_from(state);
        let ends = match arcs {
            [] => 0,
            [first, ..] => first.target ^ arcs[arcs.len() - 1].output,
        };
        ends ^ self.0.finals[state as usize].to_bits() as u32 ^ self.id(state) as u32
    }

    /// The start state; an empty machine has none.
    pub fn start(&self) -> Option<State> {
        self.0.start
    }

    /// λ at the start state. It is ∞ at every other.
    pub fn initial_weight(&self) -> f64 {
        self.0.initial
    }

    /// ρ, by state: ∞ where a state is not final.
    pub fn final_weights(&self) -> &[f64] {
        &self.0.finals
    }

    /// The user's id for a state. Panics if there is no such state.
    #[inline(always)]
    pub fn id(&self, state: State) -> StateId {
        self.0.ids[state as usize]
    }

    /// The state with the user's id.
    pub fn state(&self, id: StateId) -> Option<State> {
        self.0.ids.binary_search(&id).ok().map(|state| state as State)
    }

    /// What to call a state: its name if the model has names, else its id.
    pub fn state_name(&self, state: State) -> String {
        let id = self.id(state);
        let name = usize::try_from(id).ok().and_then(|id| self.0.state_names.get(id));
        name.cloned().unwrap_or_else(|| id.to_string())
    }

    /// The arcs that leave a state. Panics if there is no such state.
    #[inline(always)]
    pub fn arcs_from(&self, state: State) -> &[Arc] {
        self.0.arcs.of(state)
    }

    /// Every arc with its source. An arc's index is its place in this order.
    pub fn arcs(&self) -> impl Iterator<Item = (State, &Arc)> {
        self.states().flat_map(|state| self.arcs_from(state).iter().map(move |arc| (state, arc)))
    }

    /// The arc with this index, and its source. Panics if there is no such arc.
    pub fn arc(&self, index: u32) -> (State, &Arc) {
        (self.0.arcs.key_at(index as usize), &self.0.arcs.items()[index as usize])
    }

    /// The input labels.
    pub fn inputs(&self) -> &Symbols {
        &self.0.inputs
    }

    /// The output labels.
    pub fn outputs(&self) -> &Symbols {
        &self.0.outputs
    }

    /// What the reader had to guess.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    pub(crate) fn with_warnings(mut self, more: impl IntoIterator<Item = String>) -> Self {
        Shared::make_mut(&mut self.0).warnings.extend(more);
        self
    }

    /// The arcs that leave a state and weigh less than ∞, each with its index.
    #[inline(always)]
    pub(crate) fn finite_arcs_from(&self, state: State) -> impl Iterator<Item = (u32, &Arc)> {
        let arcs = (self.0.arcs.range(state).start as u32..).zip(self.arcs_from(state));
        arcs.filter(|(_, arc)| arc.weight < INF)
    }

    /// By label, whether it is on this side of some arc.
    pub(crate) fn uses(&self, side: Side) -> Vec<bool> {
        let mut is_used = vec![false; self.symbols(side).count()];
        for arc in self.0.arcs.items() {
            is_used[arc.label(side) as usize] = true;
        }
        is_used
    }

    /// The labels on this side of the arcs, without ε, ascending.
    pub(crate) fn labels_used(&self, side: Side) -> Vec<Label> {
        let is_used = self.uses(side);
        (1..is_used.len() as Label).filter(|&label| is_used[label as usize]).collect()
    }

    pub(crate) fn symbols(&self, side: Side) -> &Shared<Symbols> {
        if side == Side::Input { &self.0.inputs } else { &self.0.outputs }
    }

    pub(crate) fn is_entered(&self, state: State) -> bool {
        self.0.arcs.items().iter().any(|arc| arc.target == state)
    }

    /// The finite arcs that `keep` accepts, without their labels. An edge's id is its arc's index.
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

    /// Every finite arc, turned round.
    pub(crate) fn reversed_digraph(&self) -> Digraph {
        let arcs = &self.0.arcs;
        let mut graph = Digraph::sized(
            self.num_states(),
            arcs.items().iter().filter(|arc| arc.weight < INF).map(|arc| arc.target),
        );
        for to in self.states() {
            for id in arcs.range(to) {
                let Arc { weight, target, .. } = arcs.items()[id];
                if weight < INF {
                    graph.place(target, Edge { weight, to, id: id as u32 });
                }
            }
        }
        graph.finish()
    }

    /// The error for a cycle found in one of this machine's digraphs.
    pub(crate) fn negative_cycle(&self, NegativeEdges(arcs): NegativeEdges) -> Error {
        Error::NegativeCycle(self.cycle(arcs))
    }

    /// From its arcs' indices, in the order of travel.
    pub(crate) fn cycle(&self, mut arcs: Vec<u32>) -> Cycle {
        let lowest = (0..arcs.len()).min_by_key(|&at| arcs[at]).unwrap_or(0);
        arcs.rotate_left(lowest);
        let walk = || arcs.iter().map(|&index| self.arc(index));
        Cycle {
            states: walk().map(|(source, _)| self.id(source)).collect(),
            weight: walk().map(|(_, arc)| arc.weight).sum(),
            line: walk().map(|(_, arc)| arc.tag.line()).find(|&line| line > 0),
            arcs,
        }
    }
}
