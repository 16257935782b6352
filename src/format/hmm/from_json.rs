//! An HMM's tables from nested JSON objects or arrays.

use super::Part;
use super::assemble::{Cell, Entry, Grid, Number, Tables};
use crate::error::some_of;
use crate::format::json::{Document, Value};
use crate::{Error, Result};

pub(super) fn read(text: &str) -> Result<Tables> {
    let document = Document::new(text)?;
    let root = document.root()?;
    let has_tables = |entries: &Vec<(String, Value)>| {
        entries.iter().any(|(key, _)| Part::named(key) == Some(Part::Transitions))
    };
    let outer = root.entries().unwrap_or_default();
    let wrapped = || outer.iter().filter_map(|(_, value)| value.entries()).find(has_tables);
    let entries = if has_tables(&outer) { None } else { wrapped() }.unwrap_or(outer);

    let find = |part| -> Result<Option<Value>> {
        let mut found = entries.iter().filter(|(key, _)| Part::named(key) == Some(part));
        match (found.next(), found.next()) {
            (Some((first, _)), Some((second, value))) if part != Part::Observations => {
                Err(value.error(format!("“{second}” gives the same table as “{first}”.")))
            }
            (first, _) => Ok(first.map(|(_, value)| *value)),
        }
    };
    let require = |part, name: &str| {
        find(part)?.ok_or_else(|| {
            let keys = some_of(entries.iter().map(|(key, _)| key.as_str()));
            Error::at(root.line(), format!("The HMM has no “{name}” table. Its keys are {keys}."))
        })
    };
    Ok(Tables {
        transitions: grid(require(Part::Transitions, "transition")?)?,
        emissions: grid(require(Part::Emissions, "emission")?)?,
        start: find(Part::Start)?.map(start_row).transpose()?,
        states: find(Part::States)?.and_then(names),
        observations: find(Part::Observations)?.and_then(names),
    })
}

fn names(list: Value) -> Option<Vec<String>> {
    list.items()?.iter().map(Value::text).collect()
}

fn children<T>(parent: Value, read: impl Fn(Value) -> Result<T>) -> Result<Vec<Entry<T>>> {
    let listed = || Some(parent.items()?.into_iter().map(|item| (None, item)).collect());
    let keyed = || Some(parent.entries()?.into_iter().map(|(key, v)| (Some(key), v)).collect());
    let children: Vec<(Option<String>, Value)> = listed()
        .or_else(keyed)
        .ok_or_else(|| parent.error("Expected a list or an object of probabilities here."))?;
    let entry =
        |(name, value): (_, Value)| Ok(Entry { name, line: value.line(), value: read(value)? });
    children.into_iter().map(entry).collect()
}

fn cells(row: Value) -> Result<Vec<Cell>> {
    children(row, |cell| Ok(Number { value: cell.number()?, place: cell.offset() }))
}

fn start_row(value: Value) -> Result<Entry<Vec<Cell>>> {
    // A 1×n matrix is a vector too.
    let row = match value.items().as_deref() {
        Some(&[only]) if only.items().is_some() => only,
        _ => value,
    };
    Ok(Entry { name: None, line: row.line(), value: cells(row)? })
}

fn grid(table: Value) -> Result<Grid> {
    Ok(Grid { line: table.line(), rows: children(table, cells)? })
}
