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

/// Returns each row's line number and the byte ranges of its entries. A row ends at a line break,
/// `;` or `]`.
pub(crate) fn entry_spans(text: &str) -> Vec<(u32, Vec<Range<usize>>)> {
    let rows = (1..)
        .zip(text.split('\n'))
        .flat_map(|(line, text)| text.split([';', ']']).map(move |row| (line, row)));
    let entries = |row: &str| {
        let fields = row
            .split(|c| is_inline_space(c) || matches!(c, ',' | '[' | '\r'))
            .filter(|field| !field.is_empty());
        Vec::from_iter(fields.map(|field| span(text, field)))
    };
    rows.map(|(line, row)| (line, entries(row)))
        .filter(|(_, entries)| !entries.is_empty())
        .collect()
}

/// Returns a machine with an arc from state i to state j wherever entry (i, j) is finite. `.` and
/// `-` mean ∞. The arcs all have the empty symbol, and there is no start state or final state.
pub fn read(text: &str) -> Result<Fst> {
    let rows = entry_spans(text);
    limits::DENSE_STATES.check(rows.len())?;
    let mut arcs = Groups::new();
    for (line, entries) in &rows {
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
    let labels = Symbols::from_names([""]);
    let parts = FstData::numbered(0, vec![INF; rows.len()], arcs, [labels.clone(), labels]);
    Ok(FstData { start: None, ..parts }.into())
}
