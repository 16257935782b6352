//! One text for an HMM that comes as several files, or as NumPy's arrays, so that it can be edited.

use super::Part;
use crate::error::excerpt;
use crate::format::npy::{self, Array};
use crate::format::{container, text};
use crate::unicode::{Form, normalised};
use crate::{Error, Result};

fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

fn as_json(array: &Array) -> Option<String> {
    let list = |items: Vec<String>| {
        let items = Vec::from_iter(
            items.iter().map(|item| if array.is_text() { quoted(item) } else { item.clone() }),
        );
        format!("[{}]", items.join(", "))
    };
    if array.shape.len() != 2 {
        return array.as_list().map(list);
    }
    Some(format!("[\n  {}]", Vec::from_iter(array.as_rows()?.into_iter().map(list)).join(",\n  ")))
}

fn as_object(entries: impl Iterator<Item = (String, String)>) -> String {
    let entries = Vec::from_iter(entries.map(|(key, value)| format!(" {}: {value}", quoted(&key))));
    format!("{{\n{}\n}}\n", entries.join(",\n"))
}

pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    let paths = container::zip_paths(bytes);
    let has = |part| {
        paths.iter().any(|path| path.strip_suffix(".npy").and_then(Part::described) == Some(part))
    };
    container::is_zip(bytes)
        && (has(Part::Transitions) && has(Part::Emissions) || has_unnamed_tables(bytes))
}

/// The names for the arrays of `savez(file, start, A, B)`, in whatever order, if their shapes are those.
fn names_by_shape(arrays: &[(String, Result<Array>)]) -> Option<Vec<&'static str>> {
    let shapes = arrays
        .iter()
        .map(|(_, array)| Some(&array.as_ref().ok().filter(|array| array.is_float())?.shape[..]));
    let shapes = shapes.collect::<Option<Vec<_>>>()?;
    let square =
        shapes.iter().position(|shape| matches!(shape, [rows, columns] if rows == columns))?;
    let states = shapes[square][0];
    let name = |(at, shape): (usize, &&[usize])| match **shape {
        _ if at == square => Some("transitions"),
        [length] if length == states => Some("start"),
        [rows, _] if rows == states => Some("emissions"),
        _ => None,
    };
    let names = shapes.iter().enumerate().map(name).collect::<Option<Vec<_>>>()?;
    // Two matrices of one width may as well be two utterances.
    let is_plain = names.contains(&"start") || shapes[0] != shapes[1];
    (names.iter().filter(|&&name| name == "emissions").count() == 1 && is_plain).then_some(names)
}

/// Whether it is an archive of two or three arrays under the keys that NumPy makes up.
fn has_few_unnamed(bytes: &[u8]) -> bool {
    let paths = if container::is_zip(bytes) { container::zip_paths(bytes) } else { Vec::new() };
    (2..=3).contains(&paths.len()) && paths.iter().all(|path| path.starts_with("arr_"))
}

pub(crate) fn has_unnamed_tables(bytes: &[u8]) -> bool {
    has_few_unnamed(bytes)
        && npy::read_archive(bytes).is_ok_and(|arrays| names_by_shape(&arrays).is_some())
}

/// The arrays of an `.npz` file as JSON. One that is not read is null, and so is reported as ignored.
pub(crate) fn archive_as_json(bytes: &[u8]) -> Result<String> {
    let entry = |(key, array): (String, Result<Array>)| match array {
        Err(error) if Part::described(&key).is_some_and(Part::is_table) => Err(error),
        array => Ok((key, array.ok().as_ref().and_then(as_json).unwrap_or("null".into()))),
    };
    let mut arrays = npy::read_archive(bytes)?;
    if let Some(names) = has_few_unnamed(bytes).then(|| names_by_shape(&arrays)).flatten() {
        arrays.iter_mut().zip(names).for_each(|((key, _), name)| *key = name.into());
    }
    Ok(as_object(arrays.into_iter().map(entry).collect::<Result<Vec<_>>>()?.into_iter()))
}

enum Piece {
    Array(Array),
    Json(String),
    Delimited(String),
}

/// The JSON in a text, which may be assigned to a name, as in a Python module.
fn json_in(text: &str) -> Option<&str> {
    let (before, json) = text.split_at(text.find(['{', '['])?);
    let before = before.trim_end();
    (before.is_empty() || before.ends_with('=')).then(|| json.trim_end().trim_end_matches(';'))
}

impl Piece {
    fn read(bytes: &[u8]) -> Result<Self> {
        let bytes = container::unpacked(bytes)?;
        if npy::recognises(&bytes) {
            return Array::read(&bytes).map(Self::Array);
        }
        // Files from different programs may spell a state's accents differently.
        let text = normalised(&text::decode(&bytes, &mut Vec::new())?, Form::Composed);
        Ok(json_in(&text).map_or_else(
            || Self::Delimited(text.trim_end().into()),
            |json| Self::Json(json.into()),
        ))
    }
}

/// Each table under its title: `start`, `transitions`, `emissions` or `end`.
pub fn join_tables(tables: &[(&str, &[u8])]) -> Result<String> {
    let pieces = tables
        .iter()
        .map(|&(title, bytes)| Ok((title, Piece::read(bytes)?)))
        .collect::<Result<Vec<_>>>()?;
    let has_json = pieces.iter().any(|(_, piece)| matches!(piece, Piece::Json(_)));
    let written = |(title, piece): (&str, Piece)| {
        let text = match piece {
            Piece::Array(array) if has_json => as_json(&array),
            Piece::Array(array) => array
                .as_rows()
                .map(|rows| Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\n")),
            Piece::Json(text) => Some(text),
            Piece::Delimited(_) if has_json => {
                return Err(Error::Mismatch(
                    "Give all of the HMM's tables as JSON, or none.".into(),
                ));
            }
            Piece::Delimited(text) => Some(text),
        };
        let no_table = || {
            Error::Mismatch(format!(
                "The array for “{}” is not a vector or a matrix.",
                excerpt(title)
            ))
        };
        Ok((title.to_owned(), text.ok_or_else(no_table)?))
    };
    let texts = pieces.into_iter().map(written).collect::<Result<Vec<_>>>()?.into_iter();
    if has_json {
        return Ok(as_object(texts));
    }
    Ok(Vec::from_iter(texts.map(|(title, text)| format!("{title}\n{text}\n"))).join("\n"))
}
