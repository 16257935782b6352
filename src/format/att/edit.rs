//! Rewriting the weight on one line.

use super::rows::{Row, Section};
use crate::format::ReadOptions;
use crate::format::numeral::exact;
use crate::format::text::span;
use crate::fst::StateId;
use crate::tropical::INF;
use crate::{Error, Result};

pub(crate) fn set_arc_weight(
    text: &str,
    options: &ReadOptions,
    line: u32,
    weight: f64,
) -> Result<String> {
    let section = Section::pick(text, options, &mut Vec::new())?;
    let acceptor = section.is_acceptor(options, section.is_k2(), &mut Vec::new());
    let row = section
        .rows()
        .find(|row| row.line == line)
        .ok_or_else(|| Error::at(line, "There is no arc here."))?;
    let point = point_after(weight, acceptor);
    Ok(with_weight(text, row, if acceptor { 3 } else { 4 }, &(spelled(section, weight) + point)))
}

/// A bare integer could turn an acceptor's fourth column into labels when the text is read again.
pub(super) fn point_after(weight: f64, is_acceptor: bool) -> &'static str {
    if is_acceptor && weight.fract() == 0.0 && weight.abs() < 1e15 { ".0" } else { "" }
}

pub(crate) fn set_final_weight(
    text: &str,
    options: &ReadOptions,
    state: StateId,
    weight: f64,
) -> Result<String> {
    let section = Section::pick(text, options, &mut Vec::new())?;
    if section.is_k2() {
        return Err(Error::Unsupported("k2 text has no final weights.".into()));
    }
    let finishes = |row: &Row| row.fields().len() <= 2 && row.fields()[0].parse() == Ok(state);
    if let Some(row) = section.rows().filter(finishes).last() {
        return Ok(with_weight(text, row, 1, &exact(weight)));
    }
    let end = section
        .rows()
        .last()
        .and_then(|row| row.fields().last().map(|field| span(text, field).end))
        .unwrap_or(0);
    Ok(format!("{}\n{state} {}{}", &text[..end], exact(weight), &text[end..]))
}

fn spelled(section: Section, weight: f64) -> String {
    match (section.is_k2(), weight) {
        (true, INF) => "-Infinity".into(),
        (true, _) => exact(-weight),
        (false, _) => exact(weight),
    }
}

fn with_weight(text: &str, row: Row, column: usize, weight: &str) -> String {
    let fields = row.fields();
    match fields.get(column).map(|old| span(text, old)) {
        Some(old) => [&text[..old.start], weight, &text[old.end..]].concat(),
        None => {
            let (start, end) =
                (span(text, fields[0]).start, span(text, fields[fields.len() - 1]).end);
            let gap = if text[start..end].contains('\t') { "\t" } else { " " };
            [&text[..end], gap, weight, &text[end..]].concat()
        }
    }
}
