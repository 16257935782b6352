//! What an operation returns.

use crate::fst::{Fst, State, StateId};
use crate::tropical::digraph::Groups;

/// A state of one of an operation's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Which operand, from 0.
    pub operand: usize,
    /// The state's id there.
    pub state: StateId,
}

/// A new machine, and what each of its states came from.
#[derive(Clone, Debug)]
pub struct Derived {
    fst: Fst,
    origins: Groups<Origin>,
}

impl Derived {
    /// For an operation on one machine in which states keep their ids.
    pub(super) fn keeping_ids(operand: &Fst, fst: Fst) -> Self {
        let mut origins = Groups::with_capacity(fst.num_states(), fst.num_states());
        // Both lists of ids ascend.
        let mut old_ids = operand.states().map(|state| operand.id(state)).peekable();
        for id in fst.states().map(|state| fst.id(state)) {
            while old_ids.next_if(|&old| old < id).is_some() {}
            origins.push_group(old_ids.next_if_eq(&id).map(|state| Origin { operand: 0, state }));
        }
        Self { fst, origins }
    }

    /// The machine.
    pub fn fst(&self) -> &Fst {
        &self.fst
    }

    /// The states that one of its states stands for; none if the operation invented it.
    /// Panics if there is no such state.
    pub fn origins(&self, state: State) -> &[Origin] {
        self.origins.of(state)
    }
}
