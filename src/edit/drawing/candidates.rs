//! Generates the candidate texts for an edit to a drawing, the plainest first.
//!
//! AT&T text can write one label in several ways: as a name or as a number, and ε as `ε` or as `0`.
//! Which way reads back correctly depends on the rest of the text, so the caller parses each
//! candidate and takes the first that holds the intended machine. A `Snapshot` is a machine's
//! states and arcs without the text, and a side is 0 for input labels and 1 for output labels.

use super::edits::{ArcLocator, DrawingEdit};
use super::snapshot::{Change, Snapshot};
use crate::edit::att_lines::{EditableText, Line};
use crate::format::ReadOptions;
use crate::format::att::{escape, is_epsilon};
use crate::format::numeral::format_exact;
use crate::fst::{StateId, Symbols};
use crate::tropical::INF;

/// The column of an arc's input label, counted from 0. The output label follows it.
const INPUT_COLUMN: usize = 2;

/// Returns the candidate texts for `change`, in the order in which to try them. `before` is the
/// machine that `text` holds.
pub(super) fn generate(
    text: &EditableText,
    options: &ReadOptions,
    before: &Snapshot,
    change: &Change,
) -> Vec<EditableText> {
    // Only an edit that changes or adds an arc writes labels, and so has several candidates.
    let mut candidates = match (change.edit, change.new_arc) {
        (&DrawingEdit::SetArc { arc, .. }, _) | (_, Some(arc)) => {
            with_arc(text, options, arc, before, &change.after)
        }
        (edit, _) => vec![with_lines_changed(text.clone(), edit)],
    };
    for candidate in &mut candidates {
        declare_states(candidate, before, &change.after);
    }
    let unambiguous = Vec::from_iter(
        candidates.iter().map(|candidate| with_unambiguous_zeros(candidate, &change.after)),
    );
    [candidates, unambiguous].concat()
}

/// Returns the index in `text.lines` of an arc's line.
fn find_arc_line(
    text: &EditableText,
    ArcLocator { source, target, nth }: ArcLocator,
) -> Option<usize> {
    let joins_states = |line: &Line| line.source() == source && line.target() == Some(target);
    (0..text.lines.len()).filter(|&index| joins_states(&text.lines[index])).nth(nth)
}

/// Applies an edit that removes an arc or a state, or sets a final weight. Adding a state and
/// setting the start are left to `declare_states`.
fn with_lines_changed(mut text: EditableText, edit: &DrawingEdit) -> EditableText {
    match *edit {
        DrawingEdit::RemoveArc(arc) => {
            if let Some(index) = find_arc_line(&text, arc) {
                text.remove(index);
            }
        }
        DrawingEdit::RemoveState(state) => text.remove_all(|line| line.mentions(state)),
        DrawingEdit::SetFinal(state, INF) => text.remove_all(|line| line.is_state_line(state)),
        DrawingEdit::SetFinal(state, weight) => {
            let fields = state_fields(state, weight);
            match text.lines.iter().rposition(|line| line.is_state_line(state)) {
                Some(index) => {
                    let is_aligned = false; // A state line has no columns to keep aligned.
                    text.lines[index].set_fields(&fields, is_aligned);
                }
                None => text.insert(text.lines.len(), &fields),
            }
        }
        _ => {}
    }
    text
}

/// Returns the fields of a state line. A final weight of 0 is left out.
fn state_fields(state: StateId, weight: f64) -> Vec<String> {
    std::iter::once(state.to_string())
        .chain((weight != 0.0).then(|| format_exact(weight)))
        .collect()
}

/// Returns the ways to write a label on one side (0 for input, 1 for output): by name, and by
/// number if a symbol table gives it one. For ε (`None`) they are the text's own spelling of ε, and
/// `0`.
fn spellings(
    text: &EditableText,
    side: usize,
    label: Option<&str>,
    table: Option<&Symbols>,
) -> Vec<String> {
    let Some(name) = label else {
        let fields_in_use = text.lines.iter().filter_map(|line| line.field(INPUT_COLUMN + side));
        let epsilon_in_use =
            fields_in_use.clone().find(|token| is_epsilon(token) && !token.is_empty());
        return vec![epsilon_in_use.unwrap_or("ε").into(), "0".into()];
    };
    let number = table.and_then(|table| Some(table.number(table.find(name)?).to_string()));
    std::iter::once(escape(name).into()).chain(number).collect()
}

/// Returns one candidate for each way to write an arc as it is in `after`. The arc's line is
/// rewritten, or inserted if the arc is new. Fields that have not changed keep their spelling.
fn with_arc(
    text: &EditableText,
    options: &ReadOptions,
    locator: ArcLocator,
    before: &Snapshot,
    after: &Snapshot,
) -> Vec<EditableText> {
    let Ok(arc) = after.arc(locator) else { return Vec::new() };
    // For an existing arc, this is its value before the edit and the index of its line.
    let old = before.arc(locator).ok().zip(find_arc_line(text, locator));
    let old_field = |column: usize| old.and_then(|(_, index)| text.lines[index].field(column));
    let tables = [&options.input_symbols, &options.output_symbols];
    let num_sides = if text.is_acceptor { 1 } else { 2 };

    // Build every combination of an input spelling and an output spelling.
    let mut rows = vec![vec![locator.source.to_string(), locator.target.to_string()]];
    for side in 0..num_sides {
        // An acceptor's one label may be in either symbol table.
        let table = tables[side].as_ref().or(tables[1].as_ref().filter(|_| text.is_acceptor));
        let choices = match old {
            Some((old, _)) if old.labels[side] == arc.labels[side] => {
                Vec::from_iter(old_field(INPUT_COLUMN + side).map(String::from))
            }
            _ => spellings(text, side, arc.labels[side].as_deref(), table),
        };
        let extend_row = |row: &Vec<String>| {
            Vec::from_iter(
                choices.iter().map(|token| [&row[..], std::slice::from_ref(token)].concat()),
            )
        };
        rows = rows.iter().flat_map(extend_row).collect();
    }
    // The weight is in column 3 of an acceptor's line, and in column 4 of a transducer's.
    let weight = match old {
        Some((old, _)) if old.weight == arc.weight && text.is_acceptor => {
            old_field(3).map(String::from)
        }
        Some((old, _)) if old.weight == arc.weight && old_field(4).is_some() => {
            old_field(4).map(String::from)
        }
        // A new arc has weight 0, which an acceptor's line can leave out.
        None if text.is_acceptor => None,
        // A transducer's line gets all five columns, so that a numeric output label cannot be taken
        // for a weight.
        _ => Some(text.format_weight(arc.weight)),
    };
    let with_line = |mut fields: Vec<String>| {
        fields.extend(weight.clone());
        let mut text = text.clone();
        match old {
            Some((_, index)) => text.lines[index].set_fields(&fields, text.is_aligned),
            None => text.insert(index_for_new_arc(&text, locator.source), &fields),
        }
        text
    };
    rows.into_iter().map(with_line).collect()
}

/// Returns the index at which to insert a new arc's line. That is after the source state's last
/// arc; failing that, second if the source is the start; and otherwise after the last arc.
fn index_for_new_arc(text: &EditableText, source: StateId) -> usize {
    let last_where = |predicate: &dyn Fn(&Line) -> bool| text.lines.iter().rposition(predicate);
    let last_of_source = last_where(&|line| line.target().is_some() && line.source() == source);
    let start_line = text.lines.first().filter(|first| first.source() == source).map(|_| 0);
    last_of_source.or(start_line).or(last_where(&|line| line.target().is_some())).unwrap_or(0) + 1
}

/// Makes the text declare all the states of `after`, and the right start state.
///
/// A state exists only if a line mentions it, and the first line's state is the start. As in
/// OpenFst, the placeholder line `3 Infinity` mentions state 3 without making it final. This adds
/// the placeholders that are needed, and removes those that the edit has made redundant.
fn declare_states(text: &mut EditableText, before: &Snapshot, after: &Snapshot) {
    for &state in after.states.keys() {
        if !text.lines.iter().any(|line| line.mentions(state)) {
            text.insert(text.lines.len(), &state_fields(state, INF));
        }
    }
    let Some(start) = after.start else { return };
    if text.lines[0].source() != start {
        match text.lines.iter().position(|line| line.is_state_line(start)) {
            Some(index) => {
                let line = text.remove(index);
                text.lines.insert(0, line);
            }
            None => text.insert(0, &state_fields(start, INF)),
        }
    }
    // Parallel arcs count as one connection. A placeholder is removed only if the edit changed its
    // state's connections or start status, so that the user's other placeholders stay.
    let count_connections = |snapshot: &Snapshot, state| {
        snapshot.arcs.keys().filter(|&&(source, target)| source == state || target == state).count()
    };
    for index in (0..text.lines.len()).rev() {
        let (lines, state) = (&text.lines, text.lines[index].source());
        let is_affected = count_connections(before, state) != count_connections(after, state)
            || (before.start == Some(state)) != (state == start);
        // The line is needed if it is the state's only mention, or alone makes it the start.
        let is_needed = lines.iter().filter(|line| line.mentions(state)).count() == 1
            || (index == 0 && lines[1].source() != state);
        if lines[index].is_placeholder() && is_affected && !is_needed {
            text.remove(index);
        }
    }
}

/// Returns the text with each label `0` written unambiguously: as `ε`, or as the escape `@_U+30_@`
/// for the digit. A bare `0` is ε among numbers and a symbol among names, so one new label can
/// change the meaning of every `0`.
fn with_unambiguous_zeros(text: &EditableText, snapshot: &Snapshot) -> EditableText {
    let mut rewritten = text.clone();
    for (&(source, target), parallel) in &snapshot.arcs {
        for (nth, arc) in parallel.iter().enumerate() {
            let Some(index) = find_arc_line(text, ArcLocator { source, target, nth }) else {
                continue;
            };
            for side in 0..if text.is_acceptor { 1 } else { 2 } {
                if text.lines[index].field(INPUT_COLUMN + side) == Some("0") {
                    let token = if arc.labels[side].is_some() { "@_U+30_@" } else { "ε" };
                    rewritten.lines[index].set_field(INPUT_COLUMN + side, token);
                }
            }
        }
    }
    rewritten
}
