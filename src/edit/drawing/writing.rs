//! The ways in which a change might be written, the plainest first.

use super::picture::{Change, Picture};
use super::{ArcPlace, Stroke};
use crate::format::ReadOptions;
use crate::format::att::{Draft, Line, escape, is_epsilon};
use crate::format::numeral::exact;
use crate::fst::{StateId, Symbols};
use crate::tropical::INF;

/// The column of an arc's first label.
const LABELS: usize = 2;

pub(super) fn drafts(
    draft: &Draft,
    options: &ReadOptions,
    before: &Picture,
    change: &Change,
) -> Vec<Draft> {
    let mut drafts = match (change.stroke, change.new_arc) {
        (&Stroke::SetArc { arc, .. }, _) | (_, Some(arc)) => {
            with_arc(draft, options, arc, before, &change.picture)
        }
        (stroke, _) => vec![with_lines_changed(draft.clone(), stroke)],
    };
    for draft in &mut drafts {
        keep_states(draft, before, &change.picture);
    }
    let respelled = Vec::from_iter(drafts.iter().map(|one| without_zeros(one, &change.picture)));
    [drafts, respelled].concat()
}

fn line_of(draft: &Draft, ArcPlace { source, target, nth }: ArcPlace) -> Option<usize> {
    let has_ends = |line: &Line| line.source() == source && line.target() == Some(target);
    (0..draft.lines.len()).filter(|&at| has_ends(&draft.lines[at])).nth(nth)
}

fn with_lines_changed(mut draft: Draft, stroke: &Stroke) -> Draft {
    match *stroke {
        Stroke::RemoveArc(arc) => drop(line_of(&draft, arc).map(|at| draft.remove(at))),
        Stroke::RemoveState(state) => draft.remove_all(|line| line.mentions(state)),
        Stroke::SetFinal(state, INF) => draft.remove_all(|line| line.is_state(state)),
        Stroke::SetFinal(state, weight) => {
            let fields = state_fields(state, weight);
            match draft.lines.iter().rposition(|line| line.is_state(state)) {
                Some(at) => draft.lines[at].set_fields(&fields, false),
                None => draft.insert(draft.lines.len(), &fields),
            }
        }
        _ => {}
    }
    draft
}

fn state_fields(state: StateId, weight: f64) -> Vec<String> {
    std::iter::once(state.to_string()).chain((weight != 0.0).then(|| exact(weight))).collect()
}

/// By name, or by number where the text has numbers for a table's names.
fn spellings(
    draft: &Draft,
    side: usize,
    label: Option<&str>,
    table: Option<&Symbols>,
) -> Vec<String> {
    let Some(name) = label else {
        let used = draft.lines.iter().filter_map(|line| line.field(LABELS + side));
        let own = used.clone().find(|token| is_epsilon(token) && !token.is_empty());
        return vec![own.unwrap_or("ε").into(), "0".into()];
    };
    let number = table.and_then(|table| Some(table.number(table.find(name)?).to_string()));
    std::iter::once(escape(name).into()).chain(number).collect()
}

/// With this arc, new or old, as it is in `after`.
fn with_arc(
    draft: &Draft,
    options: &ReadOptions,
    place: ArcPlace,
    before: &Picture,
    after: &Picture,
) -> Vec<Draft> {
    let Ok(arc) = after.arc(place) else { return Vec::new() };
    let old = before.arc(place).ok().zip(line_of(draft, place));
    let kept = |column: usize| old.and_then(|(_, at)| draft.lines[at].field(column));
    let tables = [&options.input_symbols, &options.output_symbols];
    let sides = if draft.is_acceptor { 1 } else { 2 };

    let mut rows = vec![vec![place.source.to_string(), place.target.to_string()]];
    for side in 0..sides {
        let table = tables[side].as_ref().or(tables[1].as_ref().filter(|_| draft.is_acceptor));
        let tokens = match old {
            Some((old, _)) if old.labels[side] == arc.labels[side] => {
                Vec::from_iter(kept(LABELS + side).map(String::from))
            }
            _ => spellings(draft, side, arc.labels[side].as_deref(), table),
        };
        let longer = |row: &Vec<String>| {
            Vec::from_iter(
                tokens.iter().map(|token| [&row[..], std::slice::from_ref(token)].concat()),
            )
        };
        rows = rows.iter().flat_map(longer).collect();
    }
    let weight = match old {
        Some((old, _)) if old.weight == arc.weight && draft.is_acceptor => {
            kept(3).map(String::from)
        }
        Some((old, _)) if old.weight == arc.weight && kept(4).is_some() => {
            kept(4).map(String::from)
        }
        None if draft.is_acceptor => None,
        // With five columns, a number that it writes cannot be taken for its weight.
        _ => Some(draft.weight_field(arc.weight)),
    };
    let written = |mut fields: Vec<String>| {
        fields.extend(weight.clone());
        let mut draft = draft.clone();
        match old {
            Some((_, at)) => draft.lines[at].set_fields(&fields, draft.is_lined_up),
            None => draft.insert(place_for_arc(&draft, place.source), &fields),
        }
        draft
    };
    rows.into_iter().map(written).collect()
}

/// After the state's other arcs. The start's go first, and any others after the last arc.
fn place_for_arc(draft: &Draft, source: StateId) -> usize {
    let last = |is_meant: &dyn Fn(&Line) -> bool| draft.lines.iter().rposition(is_meant);
    let own = last(&|line| line.target().is_some() && line.source() == source);
    let as_start = draft.lines.first().filter(|first| first.source() == source).map(|_| 0);
    own.or(as_start).or(last(&|line| line.target().is_some())).unwrap_or(0) + 1
}

/// The text has a state only if a line mentions it, and its first line names the start.
/// `3 Infinity` mentions state 3 without making it final, as OpenFst does.
fn keep_states(draft: &mut Draft, before: &Picture, after: &Picture) {
    for &state in after.states.keys() {
        if !draft.lines.iter().any(|line| line.mentions(state)) {
            draft.insert(draft.lines.len(), &state_fields(state, INF));
        }
    }
    let Some(start) = after.start else { return };
    if draft.lines[0].source() != start {
        match draft.lines.iter().position(|line| line.is_state(start)) {
            Some(at) => {
                let line = draft.remove(at);
                draft.lines.insert(0, line);
            }
            None => draft.insert(0, &state_fields(start, INF)),
        }
    }
    let arcs_at = |picture: &Picture, state| {
        picture.arcs.keys().filter(|ends| ends.0 == state || ends.1 == state).count()
    };
    for at in (0..draft.lines.len()).rev() {
        let (lines, state) = (&draft.lines, draft.lines[at].source());
        let is_touched = arcs_at(before, state) != arcs_at(after, state)
            || (before.start == Some(state)) != (state == start);
        let is_needed = lines.iter().filter(|line| line.mentions(state)).count() == 1
            || (at == 0 && lines[1].source() != state);
        if lines[at].is_placeholder() && is_touched && !is_needed {
            draft.remove(at);
        }
    }
}

/// `0` is ε among numbers and a name among names, so a new label can change every one of them.
/// Here each is spelled so that it cannot be mistaken.
fn without_zeros(draft: &Draft, picture: &Picture) -> Draft {
    let mut respelled = draft.clone();
    for (&(source, target), parallel) in &picture.arcs {
        for (nth, arc) in parallel.iter().enumerate() {
            let Some(at) = line_of(draft, ArcPlace { source, target, nth }) else { continue };
            for side in 0..if draft.is_acceptor { 1 } else { 2 } {
                if draft.lines[at].field(LABELS + side) == Some("0") {
                    let token = if arc.labels[side].is_some() { "@_U+30_@" } else { "ε" };
                    respelled.lines[at].set_field(LABELS + side, token);
                }
            }
        }
    }
    respelled
}
