//! Reads an HMM's tables from delimited text, one table after another.
//!
//! ```text
//! transitions,Rain,Sun
//! Rain,0.7,0.3
//! Sun,0.4,0.6
//! ```
//!
//! Each table follows a title such as `start`, `transitions` or `emissions`. Tables without titles
//! are separated by blank lines, and are identified by their shapes. A titled table may be in
//! long form, which `from_lines.rs` reads.

use std::ops::Range;

use super::from_lines;
use super::part::HmmPart;
use super::tables::{Cell, Located, Number, RawMatrix, Row, Tables};
use super::titles::{cells, has_titled_tables, is_data, title};
use crate::format::table::Table;
use crate::format::{numeral, text};
use crate::{Error, Result};

/// Splits the text into one block for each table, and returns each block's title, if any, first
/// line and text. The text is padded with leading newlines, so that messages give the file's own
/// line numbers.
fn split_into_blocks(text: &str) -> Vec<(Option<HmmPart>, u32, String)> {
    let is_titled = has_titled_tables(text);
    let mut blocks: Vec<(Option<HmmPart>, u32, String)> = Vec::new();
    let mut after_blank = true;
    for (index, line) in text.split('\n').enumerate() {
        // A second heading for the same table, before any of its data, does not begin a new block.
        let is_repeated = |part: &HmmPart| {
            blocks
                .last()
                .is_some_and(|(last, _, block)| *last == Some(*part) && !block.lines().any(is_data))
        };
        let part = title(line).filter(|part| {
            is_titled && (!is_repeated(part) || cells(line).skip(1).any(|cell| !cell.is_empty()))
        });
        // The first row of a transition table may be that of a start state, such as `<start>`.
        let is_first_transition = blocks.last().is_some_and(|(last, _, block)| {
            *last == Some(HmmPart::Transitions) && !block.lines().any(is_data)
        });
        let part =
            part.filter(|&part| !(part == HmmPart::Start && is_first_transition && is_data(line)));
        let is_blank = cells(line).all(str::is_empty);
        // A header whose corner repeats the title above it takes that title's place.
        if part.as_ref().is_some_and(is_repeated) {
            blocks.pop();
        }
        if part.is_some() || (!is_titled && after_blank && !is_blank) {
            // An HMM has at most four tables, so five blocks already give an error. Stopping here
            // bounds the memory that the padding takes.
            if blocks.len() == 5 {
                break;
            }
            blocks.push((part, index as u32 + 1, "\n".repeat(index)));
        }
        after_blank = is_blank;
        let Some((.., block)) = blocks.last_mut() else { continue };
        // A title may be the first cell of the header row, or of the row of start probabilities.
        let after_title = line.find([',', ';', '\t', '|']).map_or("", |end| &line[end..]);
        block.extend(match part {
            Some(HmmPart::Start)
                if cells(after_title).any(|cell| numeral::parse(cell).is_some()) =>
            {
                [&after_title[1..], "\n"]
            }
            Some(_) => [after_title, "\n"],
            None => [line, "\n"],
        });
    }
    blocks
}

/// Guesses which table an untitled block is, from its shape and its sum.
fn guess_part(matrix: &RawMatrix) -> HmmPart {
    let columns = matrix.rows[0].content.len();
    let sum: f64 = matrix.rows.iter().map(|row| row.content[0].content.value).sum();
    match matrix.rows.len() {
        rows if rows == 1 || (columns == 1 && (sum - 1.0).abs() < 0.1) => HmmPart::Start,
        rows if rows == columns => HmmPart::Transitions,
        _ => HmmPart::Emissions,
    }
}

/// Returns the tables in the text. Fails if a table is repeated, or a required one is missing.
pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tables> {
    let mut matrices: Vec<(HmmPart, RawMatrix)> = Vec::new();
    for (title, first_line, block) in split_into_blocks(text) {
        let matrix = match title.and_then(|part| from_lines::read_matrix(&block, part, warnings)) {
            Some(matrix) => matrix?,
            None => to_raw_matrix(&Table::read(&block, warnings).map_err(|error| match error {
                // An error that has no line of its own points to where the block begins.
                Error::Syntax { message, line: None } => Error::syntax_at(first_line, message),
                error => error,
            })?),
        };
        let is_taken = |part| matrices.iter().any(|(other, _)| *other == part);
        let part = title.unwrap_or_else(|| match guess_part(&matrix) {
            HmmPart::Transitions if is_taken(HmmPart::Transitions) => {
                warnings.push("Two tables are square, so the first was read as the transitions. Titles settle it.".into());
                HmmPart::Emissions
            }
            part => part,
        });
        if is_taken(part) {
            return Err(Error::syntax_at(
                matrix.line,
                "This table repeats an earlier one. Title each: start, transitions, emissions.",
            ));
        }
        matrices.push((part, matrix));
    }
    let mut take = |part| {
        let index = matrices.iter().position(|(other, _)| *other == part)?;
        let (_, matrix) = matrices.remove(index);
        Some(matrix)
    };
    let missing = |name| {
        Error::syntax(format!(
            "The HMM has no {name} table. Give JSON, or tables titled start, transitions and emissions."
        ))
    };
    Ok(Tables {
        start: take(HmmPart::Start).map(to_vector).transpose()?,
        end: take(HmmPart::End).map(to_vector).transpose()?,
        ..Tables::new(
            take(HmmPart::Transitions).ok_or_else(|| missing("transition"))?,
            take(HmmPart::Emissions).ok_or_else(|| missing("emission"))?,
        )
    })
}

/// Converts a parsed table to a matrix of located cells. A cell's location is how many numbers
/// follow it on its line. Counting from the end works whether or not a name or a title begins the
/// line.
pub(super) fn to_raw_matrix(table: &Table) -> RawMatrix {
    let row = |(index, (values, &line)): (usize, (&[f64], &u32))| {
        let cell = |(column, &value): (usize, &f64)| Located {
            name: table.header.as_ref().map(|(_, names)| names[column].clone()),
            line,
            content: Number { value, location: values.len() - 1 - column },
        };
        Located {
            name: table.row_names.as_ref().map(|names| names[index].clone()),
            line,
            content: values.iter().enumerate().map(cell).collect(),
        }
    };
    RawMatrix {
        line: table.lines[0],
        rows: table.values.chunks(table.columns).zip(&table.lines).enumerate().map(row).collect(),
    }
}

/// Converts a matrix of one row or one column to a vector.
fn to_vector(RawMatrix { line, mut rows }: RawMatrix) -> Result<Row> {
    // A single named row of one cell is read as a column, whose row names are the states.
    if rows.len() == 1 && (rows[0].content.len() > 1 || rows[0].name.is_none()) {
        return Ok(rows.remove(0));
    }
    let cell = |row: Row| match &row.content[..] {
        [only] => Ok(Located { name: row.name, line: row.line, content: only.content }),
        _ => Err(Error::syntax_at(
            row.line,
            "A start or an end table must be one row or one column.",
        )),
    };
    Ok(Located { name: None, line, content: rows.into_iter().map(cell).collect::<Result<_>>()? })
}

/// Returns the byte range of a cell in the text, or `None` if splitting the cell's line does not
/// find the same number there. This also works for the tables that `from_rosalind.rs` reads.
pub(super) fn cell_span(text: &str, cell: &Cell) -> Option<Range<usize>> {
    let line = text.split('\n').nth(cell.line as usize - 1)?;
    [&[';', '\t', '|'][..], &[','], &[' ']].into_iter().find_map(|separators| {
        let fields = line
            .split(separators)
            .map(|field| field.trim_matches(text::is_inline_space))
            .filter(|field| !field.is_empty());
        let field = fields.rev().nth(cell.content.location)?;
        (numeral::parse(field) == Some(cell.content.value)).then(|| text::span(text, field))
    })
}
