//! Reads score matrices from JSON: a list with one row for each frame. A row is a list of numbers,
//! or an object keyed by symbol.
//!
//! ```text
//! [[0.9, 0.1], [0.2, 0.8]]
//! [{"a": 0.9, "b": 0.1}, {"a": 0.2, "b": 0.8}]
//! ```

use crate::error::excerpt;
use crate::format::json::{Document, Value};
use crate::format::table::Table;
use crate::format::text;
use crate::{Result, limits};

/// Returns whether the text, after any comment lines, begins a list of lists or of objects.
pub(crate) fn recognises(text: &str) -> bool {
    let lines =
        text::lines(text).map(|(_, line)| line).skip_while(|line| line.starts_with(['#', '/']));
    let mut characters = lines.flat_map(str::chars).filter(|&c| !text::is_inline_space(c));
    matches!((characters.next(), characters.next()), (Some('['), Some('[' | '{')))
}

/// Returns the matrices in the text, which holds one matrix or a list of matrices.
pub(super) fn read(text: &str) -> Result<Vec<Table>> {
    let document = Document::new(text)?;
    let items = document.root()?.items().unwrap_or_default();
    let is_matrix = |item: &Value| {
        item.items().is_some_and(|rows| rows.first().and_then(Value::items).is_some())
    };
    if !items.first().is_some_and(is_matrix) {
        return Ok(vec![read_matrix(&items)?]);
    }
    let rows_of = |item: &Value| {
        read_matrix(&item.items().ok_or_else(|| item.error("Expected a list of frames here."))?)
    };
    items.iter().map(rows_of).collect()
}

/// Parses one matrix. If the rows are objects, the first row's keys become the header.
fn read_matrix(rows: &[Value]) -> Result<Table> {
    limits::FRAMES.check(rows.len())?;
    let mut table = Table::default();
    if let Some((first, entries)) = rows.first().and_then(|row| Some((row, row.entries()?))) {
        table.header = Some((first.line(), entries.into_iter().map(|(key, _)| key).collect()));
    }
    for row in rows {
        let cells = match &table.header {
            Some((_, names)) => cells_by_name(row, names)?,
            None => row
                .items()
                .ok_or_else(|| row.error("Expected a list of numbers for this frame."))?,
        };
        if table.lines.is_empty() {
            table.columns = cells.len();
            limits::CELLS.check(rows.len().saturating_mul(cells.len()))?;
        } else if cells.len() != table.columns {
            return Err(row.error(format!(
                "Frame {} has {} numbers, but the first has {}.",
                table.lines.len() + 1,
                cells.len(),
                table.columns
            )));
        }
        for cell in cells {
            table.values.push(cell.number()?);
        }
        table.lines.push(row.line());
    }
    Ok(table)
}

/// Returns an object's values in the order of `names`. Fails unless it has exactly those keys.
fn cells_by_name<'a>(row: &Value<'a>, names: &[String]) -> Result<Vec<Value<'a>>> {
    let entries: rustc_hash::FxHashMap<_, _> = row.entries().into_iter().flatten().collect();
    let find = |name: &String| {
        entries
            .get(name)
            .copied()
            .ok_or_else(|| row.error(format!("This frame has no “{}”.", excerpt(name))))
    };
    let cells = names.iter().map(find).collect::<Result<Vec<_>>>()?;
    if entries.len() > names.len() {
        Err(row.error("This frame has labels that the first lacks."))
    } else {
        Ok(cells)
    }
}
