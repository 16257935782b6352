//! Copies the states of two machines into one machine with merged symbol tables. Union and
//! concatenation both do this, and add their own ε arcs to connect the copies.

use super::derived::{DerivedBuilder, Origin};
use super::label_map::merge_symbol_tables;
use crate::fst::{Arc, Fst, Label, Side, State};
use crate::{Result, limits};

/// A machine under construction, into which two operands can be copied.
pub(super) struct DisjointUnion<'a> {
    pub builder: DerivedBuilder,
    operands: [&'a Fst; 2],
    /// `label_maps[side][operand][label]` is the label in the merged symbol table. Side 0 is the
    /// input and side 1 is the output.
    label_maps: [[Vec<Label>; 2]; 2],
}

impl<'a> DisjointUnion<'a> {
    /// Merges the operands' symbol tables, and copies no states yet. Fails if the operands together
    /// exceed the size limits.
    pub fn new(first: &'a Fst, second: &'a Fst) -> Result<Self> {
        limits::STATES.check(first.num_states() + second.num_states())?;
        limits::ARCS.check(first.num_arcs() + second.num_arcs())?;
        let [(inputs, input_maps), (outputs, output_maps)] = [Side::Input, Side::Output]
            .map(|side| merge_symbol_tables(first.symbols(side), second.symbols(side)));
        let mut builder = DerivedBuilder::new(&[first, second]);
        builder.symbol_tables = [inputs, outputs];
        Ok(Self { builder, operands: [first, second], label_maps: [input_maps, output_maps] })
    }

    /// Appends the states of operand 0 or 1, beginning with its start state. `map_final` receives
    /// each state's final weight, and returns the new final weight and an optional extra arc.
    pub fn copy(
        &mut self,
        operand: usize,
        map_final: impl Fn(f64) -> (f64, Option<Arc>),
    ) -> Result<()> {
        let fst = self.operands[operand];
        let offset = self.builder.num_states() as State;
        let Some(start) = fst.start() else { return Ok(()) };
        // The start state and state 0 change places, so that the copy begins with its start.
        let swap_start = |state: State| match state {
            0 => start,
            _ if state == start => 0,
            _ => state,
        };
        let copy_arc = |arc: &Arc| Arc {
            weight: arc.weight,
            target: offset + swap_start(arc.target),
            input: self.label_maps[0][operand][arc.input as usize],
            output: self.label_maps[1][operand][arc.output as usize],
            // An arc's tag holds either a disambiguation symbol, which is kept, or the arc's line
            // in the source text. The result's line numbers refer to the first operand's text, so
            // the second operand's are dropped.
            tag: if operand == 0 { arc.tag } else { arc.tag.without_line() },
        };
        for state in fst.states().map(swap_start) {
            let (final_weight, extra_arc) = map_final(fst.final_weights()[state as usize]);
            let arcs = fst.arcs_from(state).iter().map(copy_arc).chain(extra_arc);
            self.builder.add_state([Origin::new(operand, fst, state)], arcs, final_weight)?;
        }
        Ok(())
    }
}

/// Returns the number of states that [`DisjointUnion::copy`] adds, which is 0 for a machine with no
/// start.
pub(super) fn num_states_copied(fst: &Fst) -> State {
    fst.start().map_or(0, |_| fst.num_states() as State)
}
