//! Converts an HMM that comes as several files, or as a NumPy `.npz` archive, into one JSON or
//! delimited text. The page shows that text for editing, and the usual readers parse it.

use super::part::HmmPart;
use crate::error::excerpt;
use crate::format::npy::{self, Array};
use crate::format::{container, encoding, text};
use crate::fst::Hmm;
use crate::unicode::{Form, normalised};
use crate::{Error, Result};

/// Returns `text` as a JSON string.
fn json_string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

/// Returns a vector or a matrix as JSON, or `None` if the array has another shape or is too large.
fn array_to_json(array: &Array) -> Option<String> {
    let list = |items: Vec<String>| {
        let items = Vec::from_iter(
            items.iter().map(|item| if array.is_text() { json_string(item) } else { item.clone() }),
        );
        format!("[{}]", items.join(", "))
    };
    if array.shape.len() != 2 {
        return array.as_list().map(list);
    }
    Some(format!("[\n  {}]", Vec::from_iter(array.as_rows()?.into_iter().map(list)).join(",\n  ")))
}

/// Returns a JSON object with these keys. The values are already JSON.
fn json_object(entries: impl Iterator<Item = (String, String)>) -> String {
    let entries =
        Vec::from_iter(entries.map(|(key, value)| format!(" {}: {value}", json_string(&key))));
    format!("{{\n{}\n}}\n", entries.join(",\n"))
}

/// Returns whether the bytes are an `.npz` archive of an HMM's tables, judging by the arrays' names
/// or, if they have none, by their shapes.
pub(crate) fn is_hmm_archive(bytes: &[u8]) -> bool {
    let paths = container::zip_paths(bytes);
    let has = |part| {
        paths
            .iter()
            .any(|path| path.strip_suffix(".npy").and_then(HmmPart::from_description) == Some(part))
    };
    container::is_zip(bytes)
        && (has(HmmPart::Transitions) && has(HmmPart::Emissions) || has_unnamed_tables(bytes))
}

/// Returns the name of the table that each array holds, if the shapes are those of a transition
/// matrix, an emission matrix and perhaps a start vector, in any order. The first square matrix is
/// taken for the transitions.
fn names_by_shape(arrays: &[(String, Result<Array>)]) -> Option<Vec<&'static str>> {
    let shapes = arrays
        .iter()
        .map(|(_, array)| Some(&array.as_ref().ok().filter(|array| array.is_float())?.shape[..]));
    let shapes = shapes.collect::<Option<Vec<_>>>()?;
    let square =
        shapes.iter().position(|shape| matches!(shape, [rows, columns] if rows == columns))?;
    let num_states = shapes[square][0];
    let name = |(index, shape): (usize, &&[usize])| match **shape {
        _ if index == square => Some("transitions"),
        [length] if length == num_states => Some("start"),
        [rows, _] if rows == num_states => Some("emissions"),
        _ => None,
    };
    let names = shapes.iter().enumerate().map(name).collect::<Option<Vec<_>>>()?;
    // Two matrices of the same shape could equally be the scores of two utterances.
    let is_unambiguous = names.contains(&"start") || shapes[0] != shapes[1];
    (names.iter().filter(|&&name| name == "emissions").count() == 1 && is_unambiguous)
        .then_some(names)
}

/// Returns whether the bytes are an archive of two or three arrays under NumPy's default keys
/// (`arr_0`, `arr_1`, …), as `numpy.savez(file, start, A, B)` writes.
fn has_two_or_three_unnamed_arrays(bytes: &[u8]) -> bool {
    let paths = if container::is_zip(bytes) { container::zip_paths(bytes) } else { Vec::new() };
    (2..=3).contains(&paths.len()) && paths.iter().all(|path| path.starts_with("arr_"))
}

/// Returns whether the bytes are an archive of unnamed arrays with the shapes of an HMM's tables.
pub(crate) fn has_unnamed_tables(bytes: &[u8]) -> bool {
    has_two_or_three_unnamed_arrays(bytes)
        && npy::read_archive(bytes).is_ok_and(|arrays| names_by_shape(&arrays).is_some())
}

/// Returns the arrays of an `.npz` archive as one JSON object. An unreadable array is an error if
/// it is one of the tables. Otherwise it becomes `null`, which the JSON reader reports as ignored.
pub(crate) fn archive_as_json(bytes: &[u8]) -> Result<String> {
    let entry = |(key, array): (String, Result<Array>)| match array {
        Err(error) if HmmPart::from_description(&key).is_some_and(HmmPart::is_table) => Err(error),
        array => Ok((key, array.ok().as_ref().and_then(array_to_json).unwrap_or("null".into()))),
    };
    let mut arrays = npy::read_archive(bytes)?;
    if let Some(names) =
        has_two_or_three_unnamed_arrays(bytes).then(|| names_by_shape(&arrays)).flatten()
    {
        arrays.iter_mut().zip(names).for_each(|((key, _), name)| *key = name.into());
    }
    Ok(json_object(arrays.into_iter().map(entry).collect::<Result<Vec<_>>>()?.into_iter()))
}

/// The content of a file that holds one table.
enum TableFile {
    Array(Array),
    /// The JSON, and the number of the line on which it begins in the file.
    Json(String, u32),
    Delimited(String),
}

/// Returns the JSON in a text. It may be assigned to a name, as in a Python module: `A = [[…]]`.
fn json_in(text: &str) -> Option<&str> {
    let (before, json) = text.split_at(text.find(['{', '['])?);
    let before = before.trim_end();
    (before.is_empty() || before.ends_with('=')).then(|| json.trim_end().trim_end_matches(';'))
}

impl TableFile {
    fn read(bytes: &[u8]) -> Result<Self> {
        let bytes = container::gunzip_if_needed(bytes)?;
        if npy::recognises(&bytes) {
            return Array::read(&bytes).map(Self::Array);
        }
        // Files from different programs may encode the accents in a state's name differently.
        let text = normalised(&encoding::decode(&bytes, &mut Vec::new())?, Form::Composed);
        Ok(json_in(&text).map_or_else(
            || Self::Delimited(text.trim_end().into()),
            |json| Self::Json(json.into(), text::line_at(&text, text::span(&text, json).start)),
        ))
    }
}

/// Where one file's table lies in the joined text.
struct Section<'a> {
    title: &'a str,
    file_name: &'a str,
    /// The number of the table's first line in the joined text.
    joined_line: u32,
    /// The number of the same line in the file, or `None` if the file is binary.
    own_line: Option<u32>,
}

/// Joins files of one table each into one text, and returns where each table lies in it.
fn join<'a>(tables: &[(&'a str, &'a str, &[u8])]) -> Result<(String, Vec<Section<'a>>)> {
    let read = |&(_, name, bytes): &(_, &str, _)| {
        TableFile::read(bytes).map_err(|error| error.in_file(name))
    };
    let files = tables.iter().map(read).collect::<Result<Vec<_>>>()?;
    let has_json = files.iter().any(|file| matches!(file, TableFile::Json(..)));
    // Both kinds of text have one line before the first table.
    let (mut texts, mut sections, mut joined_line) = (Vec::new(), Vec::new(), 2);
    for (&(title, file_name, _), file) in tables.iter().zip(files) {
        let (text, own_line) = match file {
            TableFile::Array(array) if has_json => (array_to_json(&array), None),
            TableFile::Array(array) => {
                let to_text = |rows: Vec<Vec<String>>| {
                    Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\n")
                };
                (array.as_rows().map(to_text), None)
            }
            TableFile::Json(text, line) => (Some(text), Some(line)),
            TableFile::Delimited(_) if has_json => {
                return Err(Error::Mismatch(
                    "Give all of the HMM's tables as JSON, or none.".into(),
                ));
            }
            TableFile::Delimited(text) => (Some(text), Some(1)),
        };
        let Some(text) = text else {
            let message =
                format!("The array for “{}” is not a vector or a matrix.", excerpt(title));
            return Err(Error::Mismatch(message).in_file(file_name));
        };
        sections.push(Section { title, file_name, joined_line, own_line });
        // In delimited text, a blank line and a title stand between two tables.
        joined_line += text::line_at(&text, text.len()) + if has_json { 0 } else { 2 };
        texts.push((title.to_owned(), text));
    }
    let texts = texts.into_iter();
    if has_json {
        return Ok((json_object(texts), sections));
    }
    Ok((
        Vec::from_iter(texts.map(|(title, text)| format!("{title}\n{text}\n"))).join("\n"),
        sections,
    ))
}

/// Joins files of one table each into one text. `tables` has each file's title (`start`,
/// `transitions`, `emissions` or `end`) and bytes. The result is JSON if any file is JSON, and
/// titled delimited text otherwise.
pub fn join_tables(tables: &[(&str, &[u8])]) -> Result<String> {
    Ok(join(&Vec::from_iter(tables.iter().map(|&(title, bytes)| (title, "", bytes))))?.0)
}

/// Returns the section that holds a line of the joined text, and the line's number in its own file.
/// The title above a delimited table belongs to its section, but is on no line of the file.
fn locate<'a>(
    sections: &'a [Section],
    line: u32,
    has_titles: bool,
) -> Option<(&'a Section<'a>, Option<u32>)> {
    let section =
        sections.iter().rfind(|section| section.joined_line <= line + u32::from(has_titles))?;
    let offset = line.checked_sub(section.joined_line);
    Some((section, section.own_line.zip(offset).map(|(first, offset)| first + offset)))
}

/// Reads an HMM from files of one table each, and returns it with the text that [`join_tables`]
/// gives. `tables` has each file's title, name and bytes. An error or a warning names its file, and
/// counts lines within that file. If a file's name is empty, its title is mentioned instead.
pub fn read_tables(tables: &[(&str, &str, &[u8])]) -> Result<(String, Hmm)> {
    let (text, sections) = join(tables)?;
    let locate = |line| locate(&sections, line, !super::is_json(&text));
    let mut hmm = super::read(&text, Vec::new()).map_err(|error| {
        let (Error::Syntax { message, .. }, Some((section, line))) =
            (&error, error.line().and_then(locate))
        else {
            return error;
        };
        match section.file_name {
            "" => {
                Error::Syntax { message: format!("{message} See “{}”.", section.title), line }
            }
            name => Error::Syntax { message: message.clone(), line }.in_file(name),
        }
    })?;
    // A warning about one line begins with the word "Line" and the line's number.
    let relocate =
        |warning: &str| {
            let numbered = warning.strip_prefix("Line ")?;
            let (number, rest) = numbered.split_at(numbered.find(|c: char| !c.is_ascii_digit())?);
            let (section, line) = locate(number.parse().ok()?)?;
            let name = if section.file_name.is_empty() { section.title } else { section.file_name };
            Some(line.map_or_else(
                || format!("{name}{rest}"),
                |line| format!("{name}: Line {line}{rest}"),
            ))
        };
    for warning in hmm.warnings_mut() {
        *warning = relocate(warning).unwrap_or_else(|| warning.clone());
    }
    Ok((text, hmm))
}
