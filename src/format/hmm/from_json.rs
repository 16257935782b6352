//! Reads an HMM's tables from JSON. Each table may be nested objects or nested arrays, under any of
//! the keys that `part.rs` recognises. `from_keys.rs` reads a table that is in long form.
//!
//! ```text
//! {"start": [0.6, 0.4], "transitions": [[0.7, 0.3], [0.4, 0.6]],
//!  "emissions": [{"walk": 0.1, "shop": 0.9}, {"walk": 0.6, "shop": 0.4}]}
//! ```

use super::part::HmmPart;
use super::tables::{Cell, Located, Number, RawMatrix, Row, SymbolList, Tables};
use super::{from_keys, long_form};
use crate::error::format_first_few;
use crate::format::json::{Document, Value};
use crate::format::unsupported;
use crate::{Error, Result};

/// The keys and values of a JSON object, in the order of the file.
type Entries<'a> = Vec<(String, Value<'a>)>;

/// Returns whether following the first item of nested lists or objects leads to a number.
fn holds_numbers(value: Value) -> bool {
    let first = |value: Value<'_>| -> Option<bool> {
        let item = value.items().and_then(|items| items.first().copied());
        let inner = item.or_else(|| Some(value.entries()?.first()?.1))?;
        Some(inner.number().is_ok() || holds_numbers(inner))
    };
    first(value).unwrap_or(false)
}

/// Returns whether a value is a list whose first item is an entry in long form.
fn is_long_form(value: Value) -> bool {
    let first = value.items().and_then(|items| items.first().copied());
    first.is_some_and(|item| {
        (1..=2).any(|num_names| from_keys::read_item(item, num_names).is_some())
    })
}

/// Returns the entries that give one part of the HMM. Entries under a usual name are preferred to
/// those whose longer name only mentions the part. For observations both kinds are returned,
/// because a file may have an alphabet and also a sequence to decode.
fn entries_for<'a, 'b>(entries: &'b Entries<'a>, part: HmmPart) -> Vec<&'b (String, Value<'a>)> {
    let usual =
        Vec::from_iter(entries.iter().filter(|(key, _)| HmmPart::from_name(key) == Some(part)));
    let has_right_type = |value: Value| {
        if part.is_table() {
            holds_numbers(value) || is_long_form(value)
        } else {
            value.items().is_some()
        }
    };
    if !usual.is_empty() && part != HmmPart::Observations {
        return usual;
    }
    let gives_part = |(key, value): &&(String, Value)| {
        HmmPart::from_description(key) == Some(part)
            && (has_right_type(*value) || HmmPart::from_name(key).is_some())
    };
    entries.iter().filter(gives_part).collect()
}

/// Returns the tables in a JSON text, with a warning that lists the keys that were not used.
pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tables> {
    let document = Document::new(text)?;
    let root = document.root()?;
    let mut entries = root.entries().unwrap_or_default();
    // The Python library pomegranate saves a graph of edges, and not tables.
    if entries
        .iter()
        .any(|(key, value)| key == "class" && value.text().as_deref() == Some("HiddenMarkovModel"))
    {
        return Err(unsupported::error(unsupported::POMEGRANATE));
    }
    // The tables may be nested one level down, as in `{"model": {…}}`.
    let has_tables = |entries: &Entries| !entries_for(entries, HmmPart::Transitions).is_empty();
    let inner = |(index, (_, value)): (usize, &(String, Value<'_>))| {
        value.entries().is_some_and(|inner| has_tables(&inner)).then_some(index)
    };
    if let Some(index) =
        entries.iter().enumerate().find_map(inner).filter(|_| !has_tables(&entries))
    {
        let wrapped = entries.remove(index).1.entries().unwrap_or_default();
        entries.splice(0..0, wrapped);
    }

    let mut used = Vec::new();
    let mut find = |part| match entries_for(&entries, part)[..] {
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
        let keys = format_first_few(entries.iter().map(|(key, _)| key.as_str()));
        Error::syntax_at(
            root.line(),
            format!("The HMM has no “{name}” table. Its keys are {keys}."),
        )
    };
    let mut tables = Tables::new(
        read_matrix(find(HmmPart::Transitions)?.ok_or_else(|| missing("transition"))?, warnings)?,
        read_matrix(find(HmmPart::Emissions)?.ok_or_else(|| missing("emission"))?, warnings)?,
    );
    tables.start = find(HmmPart::Start)?.map(read_vector).transpose()?;
    tables.end = find(HmmPart::End)?.map(read_vector).transpose()?;
    if let Some((key, names)) = entries_for(&entries, HmmPart::States)
        .iter()
        .find_map(|(key, value)| Some((key, names(*value)?)))
    {
        used.push(key.clone());
        tables.states = Some(names);
    }
    for (key, value) in entries_for(&entries, HmmPart::Observations) {
        if let Some(items) = names(*value).or_else(|| Some(vec![value.text()?])) {
            used.push(key.clone());
            tables.symbol_lists.push(SymbolList { key: key.clone(), items });
        }
    }
    let ignored = Vec::from_iter(
        entries
            .iter()
            .map(|(key, _)| key.as_str())
            .filter(|key| !used.iter().any(|used_key| used_key == key)),
    );
    if !ignored.is_empty() {
        warnings.push(format!("These keys were ignored: {}.", format_first_few(ignored)));
    }
    Ok(tables)
}

/// Returns the items of a JSON list of strings or numbers, or `None` for any other value.
fn names(list: Value) -> Option<Vec<String>> {
    list.items()?.iter().map(Value::text).collect()
}

/// Applies `read` to each item of a list or each value of an object. An object's keys become the
/// results' names.
fn read_children<T>(parent: Value, read: impl Fn(Value) -> Result<T>) -> Result<Vec<Located<T>>> {
    let listed = || Some(parent.items()?.into_iter().map(|item| (None, item)).collect());
    let keyed = || Some(parent.entries()?.into_iter().map(|(key, v)| (Some(key), v)).collect());
    let children: Vec<(Option<String>, Value)> = listed()
        .or_else(keyed)
        .ok_or_else(|| parent.error("Expected a list or an object of probabilities here."))?;
    let read_child =
        |(name, value): (_, Value)| Ok(Located { name, line: value.line(), content: read(value)? });
    children.into_iter().map(read_child).collect()
}

/// Reads a list or an object of numbers.
fn read_cells(row: Value) -> Result<Vec<Cell>> {
    read_children(row, |cell| Ok(Number { value: cell.number()?, location: cell.offset() }))
}

/// Reads a start or an end vector.
fn read_vector(value: Value) -> Result<Row> {
    // In long form, each item has a state's name and a probability. `[[1, 0]]` is not such a list.
    let items = value.items().unwrap_or_default();
    let entries =
        items.iter().map(|&item| from_keys::read_item(item, 1)).collect::<Option<Vec<_>>>();
    let entries = entries.filter(|entries| entries.len() > 1 || long_form::is_long_form(entries));
    if let Some(vector) = entries.as_deref().and_then(long_form::to_vector) {
        return Ok(vector);
    }
    // A 1×n matrix is a vector too.
    let row = match items[..] {
        [only] if only.items().is_some() => only,
        _ => value,
    };
    Ok(Located { name: None, line: row.line(), content: read_cells(row)? })
}

/// Reads a table in long form, or as a list or an object of rows.
fn read_matrix(table: Value, warnings: &mut Vec<String>) -> Result<RawMatrix> {
    match from_keys::read_matrix(table, warnings) {
        Some(matrix) => Ok(matrix),
        None => Ok(RawMatrix { line: table.line(), rows: read_children(table, read_cells)? }),
    }
}
