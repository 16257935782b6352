//! Two machines copied into one, for union and concatenation.

use super::derived::{Draft, Origin};
use super::labels::merged;
use crate::fst::{Arc, Fst, Label, Side, State};
use crate::{Result, limits};

pub(super) struct SideBySide<'a> {
    pub draft: Draft,
    operands: [&'a Fst; 2],
    /// By side and then by operand, each label's place in the draft's table.
    labels: [[Vec<Label>; 2]; 2],
}

impl<'a> SideBySide<'a> {
    pub fn new(first: &'a Fst, second: &'a Fst) -> Result<Self> {
        limits::STATES.check(first.num_states() + second.num_states())?;
        limits::ARCS.check(first.num_arcs() + second.num_arcs())?;
        let [(inputs, of_inputs), (outputs, of_outputs)] = [Side::Input, Side::Output]
            .map(|side| merged(first.symbols(side), second.symbols(side)));
        let mut draft = Draft::from(&[first, second]);
        draft.sides = [inputs, outputs];
        Ok(Self { draft, operands: [first, second], labels: [of_inputs, of_outputs] })
    }

    /// Adds an operand's states, its start first. `ending` turns a state's final weight into its new
    /// one, and perhaps one more arc.
    pub fn copy(
        &mut self,
        operand: usize,
        ending: impl Fn(f64) -> (f64, Option<Arc>),
    ) -> Result<()> {
        let (fst, offset) = (self.operands[operand], self.draft.num_states() as State);
        let Some(start) = fst.start() else { return Ok(()) };
        let swapped = |state: State| match state {
            0 => start,
            _ if state == start => 0,
            _ => state,
        };
        let moved = |arc: &Arc| Arc {
            weight: arc.weight,
            target: offset + swapped(arc.target),
            input: self.labels[0][operand][arc.input as usize],
            output: self.labels[1][operand][arc.output as usize],
            // A line means one of the first operand's text.
            tag: if operand == 0 { arc.tag } else { arc.tag.without_line() },
        };
        for state in fst.states().map(swapped) {
            let (final_weight, exit) = ending(fst.final_weights()[state as usize]);
            let arcs = fst.arcs_from(state).iter().map(moved).chain(exit);
            self.draft.add_state([Origin::new(operand, fst, state)], arcs, final_weight)?;
        }
        Ok(())
    }
}

/// How many states [`SideBySide::copy`] adds: none for a machine with no start.
pub(super) fn states_copied(fst: &Fst) -> State {
    fst.start().map_or(0, |_| fst.num_states() as State)
}
