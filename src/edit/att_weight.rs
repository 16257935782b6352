//! Rewrites one weight in a machine's AT&T text, and leaves every other character as it is. A
//! `Section` is one of the machines in a file, and a `Row` is one of its lines, split into fields.

use crate::format::ReadOptions;
use crate::format::att::{Row, Section};
use crate::format::numeral::format_exact;
use crate::format::text::span;
use crate::fst::StateId;
use crate::tropical::INF;
use crate::{Error, Result};

/// Returns the text with a new weight on the arc at line number `line`, counted from 1.
pub(super) fn set_arc_weight(
    text: &str,
    options: &ReadOptions,
    line: u32,
    weight: f64,
) -> Result<String> {
    let section = Section::select(text, options, &mut Vec::new())?;
    let is_acceptor = section.is_acceptor(options, section.is_k2(), &mut Vec::new());
    let row = section
        .rows()
        .find(|row| row.line == line)
        .ok_or_else(|| Error::syntax_at(line, "There is no arc here."))?;
    // The weight follows the two states and the one or two labels.
    let weight_column = if is_acceptor { 3 } else { 4 };
    let field = format_weight(section, weight) + decimal_suffix(weight, is_acceptor);
    Ok(with_weight(text, row, weight_column, &field))
}

/// Returns `.0` if an acceptor's weight would be written as an integer, and otherwise "". Without
/// the suffix, the fourth column could be taken for output labels when the text is read again.
pub(super) fn decimal_suffix(weight: f64, is_acceptor: bool) -> &'static str {
    // A weight this large is too large to be mistaken for a label number.
    if is_acceptor && weight.fract() == 0.0 && weight.abs() < 1e15 { ".0" } else { "" }
}

/// Returns the text with a new final weight for `state`. Changes the state's last final-state line,
/// or appends one if there is none.
pub(super) fn set_final_weight(
    text: &str,
    options: &ReadOptions,
    state: StateId,
    weight: f64,
) -> Result<String> {
    let section = Section::select(text, options, &mut Vec::new())?;
    if section.is_k2() {
        return Err(Error::Unsupported("k2 text has no final weights.".into()));
    }
    let is_final_line = |row: &Row| row.fields().len() <= 2 && row.fields()[0].parse() == Ok(state);
    if let Some(row) = section.rows().filter(is_final_line).last() {
        return Ok(with_weight(text, row, 1, &format_exact(weight)));
    }
    let end = section
        .rows()
        .last()
        .and_then(|row| row.fields().last().map(|field| span(text, field).end))
        .unwrap_or(0);
    Ok(format!("{}\n{state} {}{}", &text[..end], format_exact(weight), &text[end..]))
}

/// Formats a weight for this machine's dialect. Text from the k2 toolkit holds scores, which are
/// negated costs.
fn format_weight(section: Section, weight: f64) -> String {
    match (section.is_k2(), weight) {
        (true, INF) => "-Infinity".into(),
        (true, _) => format_exact(-weight),
        (false, _) => format_exact(weight),
    }
}

/// Returns the text with `weight` in the given column of `row`, counted from 0. Appends the column
/// if the row lacks it.
fn with_weight(text: &str, row: Row, column: usize, weight: &str) -> String {
    let fields = row.fields();
    match fields.get(column).map(|old| span(text, old)) {
        Some(old) => [&text[..old.start], weight, &text[old.end..]].concat(),
        None => {
            let (start, end) =
                (span(text, fields[0]).start, span(text, fields[fields.len() - 1]).end);
            let separator = if text[start..end].contains('\t') { "\t" } else { " " };
            [&text[..end], separator, weight, &text[end..]].concat()
        }
    }
}
