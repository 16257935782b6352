//! A square matrix as people type it, and the machine whose arcs it holds.

use std::ops::Range;

use super::numeral;
use super::text::{is_gap, span};
use crate::error::excerpt;
use crate::fst::{Arc, Fst, Parts, Symbols};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// Each row's line, and where its entries stand. A row ends at a line's end, `;` or `]`.
pub(crate) fn layout(text: &str) -> Vec<(u32, Vec<Range<usize>>)> {
    let rows = (1..)
        .zip(text.split('\n'))
        .flat_map(|(line, text)| text.split([';', ']']).map(move |row| (line, row)));
    let entries = |row: &str| {
        let fields = row
            .split(|c| is_gap(c) || matches!(c, ',' | '[' | '\r'))
            .filter(|field| !field.is_empty());
        Vec::from_iter(fields.map(|field| span(text, field)))
    };
    rows.map(|(line, row)| (line, entries(row)))
        .filter(|(_, entries)| !entries.is_empty())
        .collect()
}

/// State i has an unlabelled arc to state j wherever entry (i, j) is finite. `.` and `-` mean ∞.
pub fn read(text: &str) -> Result<Fst> {
    let rows = layout(text);
    limits::DENSE_STATES.check(rows.len())?;
    let mut arcs = Groups::new();
    for (line, entries) in &rows {
        if entries.len() != rows.len() {
            let (found, size) = (entries.len(), rows.len());
            return Err(Error::at(
                *line,
                format!(
                    "This row has {found} entries, but a square matrix of {size} rows needs {size}."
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
            let weight = weight::checked(value)
                .map_err(|why| Error::at(*line, format!("“{}” {why}.", excerpt(token))))?;
            leaving.extend((weight < INF).then_some(Arc {
                weight,
                target,
                input: 1,
                output: 1,
                ..Arc::default()
            }));
        }
        arcs.push_group(leaving);
    }
    let labels = Symbols::from_names([""]);
    let parts = Parts::numbered(0, vec![INF; rows.len()], arcs, [labels.clone(), labels]);
    Ok(Parts { start: None, ..parts }.into())
}
