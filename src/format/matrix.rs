//! Reads a square tropical matrix that a user has typed, as the machine whose arc weights are the
//! matrix's entries. Rows may be on separate lines, or be written as in MATLAB or Python.
//!
//! ```text
//! [0 2; ∞ 1]
//! [[0, 2], [inf, 1]]
//! ```

use std::ops::Range;

use super::numeral;
use super::text::{is_inline_space, span};
use crate::error::excerpt;
use crate::fst::{Arc, Fst, FstData, Symbols};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// Where one row of the matrix is in the text.
pub(crate) struct RowLocation {
    /// The row's line, counted from 1.
    line: u32,
    /// The byte range of each entry.
    pub entries: Vec<Range<usize>>,
}

/// Locates the rows that have entries. A row ends at a line break, `;` or `]`.
pub(crate) fn split_rows(text: &str) -> Vec<RowLocation> {
    let rows = (1..)
        .zip(text.split('\n'))
        .flat_map(|(line, text)| text.split([';', ']']).map(move |row| (line, row)));
    let entries = |row: &str| {
        let fields = row
            .split(|c| is_inline_space(c) || matches!(c, ',' | '[' | '\r'))
            .filter(|field| !field.is_empty());
        Vec::from_iter(fields.map(|field| span(text, field)))
    };
    rows.map(|(line, row)| RowLocation { line, entries: entries(row) })
        .filter(|row| !row.entries.is_empty())
        .collect()
}

/// Returns a machine with an arc from state i to state j wherever entry (i, j) is finite. `.` and
/// `-` mean ∞. A matrix gives only weights, so there is no start state or final state. Every arc
/// has label 1, which is not ε but has the empty name, and so shows no text.
pub fn read(text: &str) -> Result<Fst> {
    let rows = split_rows(text);
    limits::DENSE_STATES.check(rows.len())?;
    let mut arcs = Groups::new();
    for RowLocation { line, entries } in &rows {
        if entries.len() != rows.len() {
            let (count, size) = (entries.len(), rows.len());
            return Err(Error::syntax_at(
                *line,
                format!(
                    "This row has {count} entries, but a square matrix of {size} rows needs {size}."
                ),
            ));
        }
        let mut leaving = Vec::new();
        for (target, token) in (0..).zip(entries.iter().map(|entry| &text[entry.clone()])) {
            let value = if matches!(token, "." | "-") {
                INF
            } else {
                numeral::parse(token).unwrap_or(f64::NAN)
            };
            let weight = weight::validate(value).map_err(|reason| {
                Error::syntax_at(*line, format!("“{}” {reason}.", excerpt(token)))
            })?;
            if weight < INF {
                leaving.push(Arc { weight, target, input: 1, output: 1, ..Arc::default() });
            }
        }
        arcs.push_group(leaving);
    }
    let symbols = Symbols::from_names([""]);
    let data = FstData::numbered(0, vec![INF; rows.len()], arcs, [symbols.clone(), symbols]);
    Ok(FstData { start: None, ..data }.into())
}
