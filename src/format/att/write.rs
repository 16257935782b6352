//! Writes a machine as AT&T text, the format that `fstcompile` reads.

use std::fmt::Write;

use super::escapes::escape;
use crate::format::numeral::format_exact;
use crate::fst::{Fst, State, StateId};
use crate::tropical::INF;

impl Fst {
    /// Returns the machine as AT&T text, with its own state ids and symbols, and with weights that
    /// read back exactly.
    ///
    /// The format has no initial weight, so that weight is added to the start state's arcs. If arcs
    /// enter the start state, the weight goes on an ε:ε arc from a new start state instead. OpenFst
    /// would truncate an id of 2³¹ or more to 32 bits, and so merge states. Each such state is
    /// written with the smallest unused id.
    pub fn to_text(&self) -> String {
        let fst = self.without_initial_weight();
        let mut text = String::new();
        let Some(start) = fst.start() else { return text };
        let ids = ids_for_openfst(&fst);
        // The start state comes first, because the format takes the first line's state as the
        // start.
        for state in std::iter::once(start).chain(fst.states().filter(|&state| state != start)) {
            write_state(&mut text, &fst, &ids, state).expect("writing to a string cannot fail");
        }
        text
    }
}

/// Returns the id (the number in the text) to write for each state index: the state's own if
/// OpenFst can hold it, or else an unused one.
fn ids_for_openfst(fst: &Fst) -> Vec<StateId> {
    let mut unused_ids = (0..).filter(|&id| fst.state(id).is_none());
    let fit_in_i32 =
        |id: StateId| if id <= i32::MAX as StateId { id } else { unused_ids.next().unwrap_or(id) };
    fst.states().map(|state| fst.id(state)).map(fit_in_i32).collect()
}

/// Appends a state's arc lines and its final-state line. A non-final state with no arcs is written
/// as `id Infinity`, so that it is not lost.
fn write_state(text: &mut String, fst: &Fst, ids: &[StateId], state: State) -> std::fmt::Result {
    let id = ids[state as usize];
    for arc in fst.arcs_from(state) {
        let input = escape(fst.inputs().name(arc.input));
        let output = escape(fst.outputs().name(arc.output));
        writeln!(
            text,
            "{id}\t{}\t{input}\t{output}\t{}",
            ids[arc.target as usize],
            format_exact(arc.weight)
        )?;
    }
    match fst.final_weights()[state as usize] {
        0.0 => writeln!(text, "{id}"),
        INF if !fst.arcs_from(state).is_empty() => Ok(()),
        weight => writeln!(text, "{id}\t{}", format_exact(weight)),
    }
}
