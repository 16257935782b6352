//! An HMM's tables from nested JSON objects or arrays.

use super::Part;
use super::assemble::{Cell, Entry, Grid, List, Number, Tables};
use crate::error::some_of;
use crate::format::foreign;
use crate::format::json::{Document, Value};
use crate::{Error, Result};

type Entries<'a> = Vec<(String, Value<'a>)>;

/// Whether the first thing at the bottom of a list or an object is a number.
fn holds_numbers(value: Value) -> bool {
    let first = |value: Value<'_>| -> Option<bool> {
        let item = value.items().and_then(|items| items.first().copied());
        let inner = item.or_else(|| Some(value.entries()?.first()?.1))?;
        Some(inner.number().is_ok() || holds_numbers(inner))
    };
    first(value).unwrap_or(false)
}

/// The keys that give a part: under its usual name, or failing that, under a longer one.
fn keys_for<'a, 'b>(entries: &'b Entries<'a>, part: Part) -> Vec<&'b (String, Value<'a>)> {
    let usual = Vec::from_iter(entries.iter().filter(|(key, _)| Part::named(key) == Some(part)));
    let suits =
        |value: Value| if part.is_table() { holds_numbers(value) } else { value.items().is_some() };
    if !usual.is_empty() && part != Part::Observations {
        return usual;
    }
    let is_given = |(key, value): &&(String, Value)| {
        Part::described(key) == Some(part) && (suits(*value) || Part::named(key).is_some())
    };
    entries.iter().filter(is_given).collect()
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tables> {
    let document = Document::new(text)?;
    let root = document.root()?;
    let mut entries = root.entries().unwrap_or_default();
    if entries
        .iter()
        .any(|(key, value)| key == "class" && value.text().as_deref() == Some("HiddenMarkovModel"))
    {
        return Err(foreign::refusal(foreign::POMEGRANATE));
    }
    let has_tables = |entries: &Entries| !keys_for(entries, Part::Transitions).is_empty();
    let inner = |(at, (_, value)): (usize, &(String, Value<'_>))| {
        value.entries().is_some_and(|inner| has_tables(&inner)).then_some(at)
    };
    if let Some(at) = entries.iter().enumerate().find_map(inner).filter(|_| !has_tables(&entries)) {
        let wrapped = entries.remove(at).1.entries().unwrap_or_default();
        entries.splice(0..0, wrapped);
    }

    let mut used = Vec::new();
    let mut find = |part| match keys_for(&entries, part)[..] {
        [(first, _), (second, value), ..] => {
            Err(value.error(format!("“{second}” gives the same table as “{first}”.")))
        }
        [(key, value)] => {
            used.push(key.clone());
            Ok(Some(*value))
        }
        [] => Ok(None),
    };
    let missing = |name: &str| {
        let keys = some_of(entries.iter().map(|(key, _)| key.as_str()));
        Error::at(root.line(), format!("The HMM has no “{name}” table. Its keys are {keys}."))
    };
    let mut tables = Tables::new(
        grid(find(Part::Transitions)?.ok_or_else(|| missing("transition"))?)?,
        grid(find(Part::Emissions)?.ok_or_else(|| missing("emission"))?)?,
    );
    tables.start = find(Part::Start)?.map(vector).transpose()?;
    tables.end = find(Part::End)?.map(vector).transpose()?;
    if let Some((key, names)) =
        keys_for(&entries, Part::States).iter().find_map(|(key, value)| Some((key, names(*value)?)))
    {
        used.push(key.clone());
        tables.states = Some(names);
    }
    for (key, value) in keys_for(&entries, Part::Observations) {
        if let Some(items) = names(*value).or_else(|| Some(vec![value.text()?])) {
            used.push(key.clone());
            tables.lists.push(List { key: key.clone(), items });
        }
    }
    let ignored = Vec::from_iter(
        entries
            .iter()
            .map(|(key, _)| key.as_str())
            .filter(|key| !used.iter().any(|own| own == key)),
    );
    if !ignored.is_empty() {
        warnings.push(format!("These keys were ignored: {}.", some_of(ignored)));
    }
    Ok(tables)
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

fn vector(value: Value) -> Result<Entry<Vec<Cell>>> {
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
