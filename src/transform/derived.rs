//! The result of an operation, together with the origins of its states, and a builder for such
//! results. The origins of a new state are the states of the operands that it came from, such as
//! the pair in composition or the subset in determinization.
//!
//! A `State` is an index into a machine. A `StateId` is the number that the user sees, which stays
//! the same when other states are removed.

use super::trim::trim;
use crate::fst::{Arc, Fst, FstData, Shared, State, StateId, Symbols};
use crate::tropical::digraph::Groups;
use crate::{Result, limits};

/// A state of one of an operation's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The operand's position in the list of operands, counted from 0.
    pub operand: usize,
    /// The state's id in that operand.
    pub state: StateId,
}

impl Origin {
    #[inline(always)]
    pub(super) fn new(operand: usize, fst: &Fst, state: State) -> Self {
        Self { operand, state: fst.id(state) }
    }
}

/// The machine that an operation returns, with the operand states that each of its states came
/// from.
#[derive(Clone, Debug)]
pub struct Derived {
    pub(crate) fst: Fst,
    /// The origins, grouped by state of `fst`.
    origins: Groups<Origin>,
}

impl Derived {
    /// Wraps the result of an operation on one machine in which states keep their ids. Each state's
    /// origin is the operand's state with the same id, if there is one.
    pub(crate) fn with_same_ids(operand: &Fst, fst: Fst) -> Self {
        let mut origins = Groups::with_capacity(fst.num_states(), fst.num_states());
        // Both lists of ids are in ascending order, so one pass over each is enough.
        let old_ids = &operand.0.ids[..];
        let mut index = 0;
        for &id in &fst.0.ids {
            while index < old_ids.len() && old_ids[index] < id {
                index += 1;
            }
            if old_ids.get(index) == Some(&id) {
                origins.push_item(Origin { operand: 0, state: id });
            }
            origins.end_group();
        }
        Self { fst, origins }
    }

    /// Wraps a machine whose states correspond to no state of the operands.
    pub(crate) fn without_origins(fst: Fst) -> Self {
        let mut origins = Groups::with_capacity(fst.num_states(), 0);
        fst.states().for_each(|_| origins.push_group([]));
        Self { fst, origins }
    }

    /// Returns the machine.
    pub fn fst(&self) -> &Fst {
        &self.fst
    }

    /// Returns the operand states that `state` came from. The list is empty for a state that the
    /// operation added, such as a new start state. Panics if there is no such state.
    pub fn origins(&self, state: State) -> &[Origin] {
        self.origins.of(state)
    }

    /// Trims the machine, and numbers the remaining states from 0 again. Each state's id must equal
    /// its index, as it does in the result of a [`DerivedBuilder`].
    pub(crate) fn trimmed(self) -> Self {
        let mut fst = trim(&self.fst);
        if fst.num_states() == self.fst.num_states() {
            return self;
        }
        let data = Shared::make_mut(&mut fst.0);
        let mut origins = Groups::new();
        for (new_id, id) in (0..).zip(&mut data.ids) {
            origins.push_group(self.origins.of(*id as State).iter().copied());
            *id = new_id;
        }
        data.next_unused_id = data.ids.len() as StateId;
        Self { fst, origins }
    }
}

/// Builds a [`Derived`] one state at a time. States are numbered from 0 in the order in which they
/// are added, and state 0 is the start.
pub(super) struct DerivedBuilder {
    pub initial_weight: f64,
    /// The input symbols and the output symbols.
    pub symbol_tables: [Shared<Symbols>; 2],
    pub warnings: Vec<String>,
    finals: Vec<f64>,
    arcs: Groups<Arc>,
    origins: Groups<Origin>,
}

impl DerivedBuilder {
    /// Returns an empty builder with the first operand's symbol tables and initial weight, and with
    /// the warnings of all the operands.
    pub fn new(operands: &[&Fst]) -> Self {
        Self {
            initial_weight: operands[0].initial_weight(),
            symbol_tables: [operands[0].0.inputs.clone(), operands[0].0.outputs.clone()],
            warnings: warnings_of(operands),
            finals: Vec::new(),
            arcs: Groups::new(),
            origins: Groups::new(),
        }
    }

    #[inline(always)]
    pub fn num_states(&self) -> usize {
        self.finals.len()
    }

    pub fn num_arcs(&self) -> usize {
        self.arcs.items().len()
    }

    /// Adds an arc that leaves the state that the next call of [`Self::add_state`] will add.
    #[inline(always)]
    pub fn add_arc(&mut self, arc: Arc) {
        self.arcs.push_item(arc);
    }

    /// Adds the next state, with `arcs` after any that [`Self::add_arc`] has added since the last
    /// state. Fails if the machine then exceeds the limit on states or arcs.
    #[inline(always)]
    pub fn add_state(
        &mut self,
        origins: impl IntoIterator<Item = Origin>,
        arcs: impl IntoIterator<Item = Arc>,
        final_weight: f64,
    ) -> Result<()> {
        for origin in origins {
            self.origins.push_item(origin);
        }
        self.origins.end_group();
        for arc in arcs {
            self.arcs.push_item(arc);
        }
        self.arcs.end_group();
        self.finals.push(final_weight);
        limits::STATES.check(self.num_states())?;
        limits::ARCS.check(self.num_arcs())
    }

    pub fn finish(self) -> Derived {
        let start = (!self.finals.is_empty()).then_some(0);
        let numbered = FstData::numbered(0, self.finals, self.arcs, self.symbol_tables);
        let data = FstData {
            start,
            initial_weight: self.initial_weight,
            warnings: self.warnings,
            ..numbered
        };
        Derived { fst: data.into(), origins: self.origins }
    }
}

/// Returns the warnings of all the operands, without duplicates.
fn warnings_of(operands: &[&Fst]) -> Vec<String> {
    let mut warnings = Vec::new();
    for warning in operands.iter().flat_map(|operand| operand.warnings()) {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    warnings
}
