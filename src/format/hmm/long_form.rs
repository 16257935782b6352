//! Turns an HMM's table in long form into rows and cells. In long form, each *entry* has a source
//! state, a target state or an observation symbol, and a probability. `from_lines.rs` finds entries
//! in lines of text, and `from_keys.rs` in JSON.

use rustc_hash::FxHashMap;

use super::tables::{Cell, Located, Number, RawMatrix, Row};
use crate::format::numeral;

/// One probability of a table in long form.
pub(super) struct Entry {
    /// The name of the row, which is empty in a start or an end vector.
    pub from: String,
    /// The name of the column.
    pub to: String,
    /// The line in the file, counted from 1.
    pub line: u32,
    pub number: Number,
}

/// Returns whether a field can name a state or a symbol. A whole number can, but no other number.
pub(super) fn is_name(field: &str) -> bool {
    field.parse::<u64>().is_ok()
        || !field.contains(|c: char| c.is_ascii_digit()) && !field.starts_with("-inf")
        || numeral::parse(field).is_none()
}

/// Returns whether the entries are really in long form. A matrix's row such as `H 1 0` looks like
/// an entry too, but a matrix has only numbers in its second column, and names no row twice.
pub(super) fn is_long_form(entries: &[Entry]) -> bool {
    let has_fraction = entries.iter().any(|entry| entry.number.value.fract() != 0.0);
    entries.iter().any(|entry| numeral::parse(&entry.to).is_none())
        || has_fraction && to_matrix(entries).rows.len() < entries.len()
}

impl Entry {
    fn to_cell(&self) -> Cell {
        Located { name: Some(self.to.clone()), line: self.line, content: self.number }
    }

    /// Exchanges the names of the row and the column.
    pub fn turn(&mut self) {
        std::mem::swap(&mut self.from, &mut self.to);
    }
}

/// Returns the entries as a vector, or `None` if there are none.
pub(super) fn to_vector(entries: &[Entry]) -> Option<Row> {
    let content = entries.iter().map(Entry::to_cell).collect();
    Some(Located { name: None, line: entries.first()?.line, content })
}

/// Groups the entries into rows, in order of first appearance.
pub(super) fn to_matrix(entries: &[Entry]) -> RawMatrix {
    let (mut rows, mut indices) = (Vec::<Row>::new(), FxHashMap::<String, usize>::default());
    for entry in entries {
        let index = indices.get(&entry.from).copied().unwrap_or(rows.len());
        if index == rows.len() {
            indices.insert(entry.from.clone(), index);
            let name = Some(entry.from.clone());
            rows.push(Located { name, line: entry.line, content: Vec::new() });
        }
        rows[index].content.push(entry.to_cell());
    }
    RawMatrix { line: entries.first().map_or(1, |entry| entry.line), rows }
}
