//! What an operation returns, and how one that makes new states puts it together.

use super::trim::trim;
use crate::fst::{Arc, Fst, Parts, Shared, State, StateId, Symbols};
use crate::tropical::digraph::Groups;
use crate::{Result, limits};

/// A state of one of an operation's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Which operand, from 0.
    pub operand: usize,
    /// The state's id there.
    pub state: StateId,
}

impl Origin {
    #[inline(always)]
    pub(super) fn new(operand: usize, fst: &Fst, state: State) -> Self {
        Self { operand, state: fst.id(state) }
    }
}

/// A new machine, and what each of its states came from.
#[derive(Clone, Debug)]
pub struct Derived {
    pub(crate) fst: Fst,
    origins: Groups<Origin>,
}

impl Derived {
    /// For an operation on one machine in which states keep their ids.
    pub(crate) fn keeping_ids(operand: &Fst, fst: Fst) -> Self {
        let mut origins = Groups::with_capacity(fst.num_states(), fst.num_states());
        // Both lists of ids ascend.
        let (old_ids, mut at) = (&operand.0.ids[..], 0);
        for &id in &fst.0.ids {
            while at < old_ids.len() && old_ids[at] < id {
                at += 1;
            }
            if old_ids.get(at) == Some(&id) {
                origins.push_item(Origin { operand: 0, state: id });
            }
            origins.end_group();
        }
        Self { fst, origins }
    }

    /// For a machine whose states stand for none of its operands'.
    pub(crate) fn invented(fst: Fst) -> Self {
        let mut origins = Groups::with_capacity(fst.num_states(), 0);
        fst.states().for_each(|_| origins.push_group([]));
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

    /// Of a [`Draft`]'s result: its useful states, numbered from 0 again.
    pub(crate) fn trimmed(self) -> Self {
        let mut fst = trim(&self.fst);
        if fst.num_states() == self.fst.num_states() {
            return self;
        }
        let parts = Shared::make_mut(&mut fst.0);
        let mut origins = Groups::new();
        for (new, id) in (0..).zip(&mut parts.ids) {
            origins.push_group(self.origins.of(*id as State).iter().copied());
            *id = new;
        }
        parts.spare_id = parts.ids.len() as StateId;
        Self { fst, origins }
    }
}

/// A machine being made a state at a time. The first is the start.
pub(super) struct Draft {
    pub initial: f64,
    pub sides: [Shared<Symbols>; 2],
    pub warnings: Vec<String>,
    finals: Vec<f64>,
    arcs: Groups<Arc>,
    origins: Groups<Origin>,
}

impl Draft {
    /// With the first operand's labels and initial weight, and the warnings of all.
    pub fn from(operands: &[&Fst]) -> Self {
        Self {
            initial: operands[0].initial_weight(),
            sides: [operands[0].0.inputs.clone(), operands[0].0.outputs.clone()],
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

    /// To the state that is added next.
    #[inline(always)]
    pub fn add_arc(&mut self, arc: Arc) {
        self.arcs.push_item(arc);
    }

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
        let numbered = Parts::numbered(0, self.finals, self.arcs, self.sides);
        let parts = Parts { start, initial: self.initial, warnings: self.warnings, ..numbered };
        Derived { fst: parts.into(), origins: self.origins }
    }
}

fn warnings_of(operands: &[&Fst]) -> Vec<String> {
    let mut warnings = Vec::new();
    for warning in operands.iter().flat_map(|operand| operand.warnings()) {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    warnings
}
