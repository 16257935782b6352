//! A machine to AT&T text.

use std::borrow::Cow;
use std::fmt::Write;

use crate::format::numeral::exact;
use crate::format::text::is_gap;
use crate::fst::{Fst, State, StateId};
use crate::tropical::INF;

impl Fst {
    /// AT&T text with the user's ids and labels, and weights that read back exactly.
    ///
    /// The format has no initial weight, so λ goes on the start's arcs, or on an ε:ε arc from a new
    /// start if arcs enter the old one. OpenFst would cut an id of 2³¹ or more to 32 bits, and so
    /// merge states; each such state takes the least id that is free.
    pub fn to_text(&self) -> String {
        let fst = self.without_initial_weight();
        let mut text = String::new();
        let Some(start) = fst.start() else { return text };
        let ids = ids_for_openfst(&fst);
        for state in std::iter::once(start).chain(fst.states().filter(|&state| state != start)) {
            write_state(&mut text, &fst, &ids, state).expect("writing to a string cannot fail");
        }
        text
    }
}

fn ids_for_openfst(fst: &Fst) -> Vec<StateId> {
    let mut free = (0..).filter(|&id| fst.state(id).is_none());
    let fitting =
        |id: StateId| if id <= i32::MAX as StateId { id } else { free.next().unwrap_or(id) };
    fst.states().map(|state| fst.id(state)).map(fitting).collect()
}

fn write_state(text: &mut String, fst: &Fst, ids: &[StateId], state: State) -> std::fmt::Result {
    let id = ids[state as usize];
    for arc in fst.arcs_from(state) {
        let input = escape(fst.inputs().name(arc.input));
        let output = escape(fst.outputs().name(arc.output));
        writeln!(
            text,
            "{id}\t{}\t{input}\t{output}\t{}",
            ids[arc.target as usize],
            exact(arc.weight)
        )?;
    }
    match fst.final_weights()[state as usize] {
        0.0 => writeln!(text, "{id}"),
        INF if !fst.arcs_from(state).is_empty() => Ok(()),
        weight => writeln!(text, "{id}\t{}", exact(weight)),
    }
}

/// A label as one field.
pub(crate) fn escape(name: &str) -> Cow<'_, str> {
    let splits = |c| is_gap(c) || c == '\n' || c == '\r';
    if !name.contains(splits) && !name.is_empty() {
        return name.into();
    }
    let spell = |c: char| match c {
        ' ' => "@_SPACE_@".into(),
        '\t' => "@_TAB_@".into(),
        _ if splits(c) => format!("@_U+{:04X}_@", c as u32),
        _ => c.to_string(),
    };
    if name.is_empty() { "@_EMPTY_@".into() } else { name.chars().map(spell).collect() }
}
