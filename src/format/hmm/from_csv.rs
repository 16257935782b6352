//! An HMM's tables as delimited text, one after another: under titles, or else split by blank lines.

use std::ops::Range;

use super::Part;
use super::assemble::{Entry, Grid, Number, Tables};
use crate::format::table::Table;
use crate::format::{numeral, text};
use crate::{Error, Result};

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', '|']).map(|cell| {
        cell.trim_matches(|c| text::is_gap(c) || matches!(c, '"' | ':' | '#' | '[' | ']'))
    })
}

/// The table that a line introduces. A single letter may be a state's name, so it has to stand alone.
fn title(line: &str) -> Option<Part> {
    let first = cells(line).next().filter(|cell| !cell.contains(|c: char| c.is_ascii_digit()))?;
    let is_alone = cells(line).skip(1).all(str::is_empty);
    let part =
        if is_alone && first.len() > 2 { Part::described(first) } else { Part::named(first) };
    part.filter(|part| part.is_table() && (is_alone || first.len() > 1))
}

/// In a list of letters or words, `a` and `b` are no titles: no numbers follow them.
fn is_data(line: &str) -> bool {
    let numbers =
        || cells(line).flat_map(text::fields).filter(|cell| numeral::parse(cell).is_some());
    numbers().count() > 1 || numbers().any(|cell| cell.contains(['.', '/']) || cell == "1")
}

pub(super) fn recognises(text: &str) -> bool {
    let titles = || {
        let mut rest = text::lines(text).map(|(_, line)| line);
        std::iter::from_fn(move || {
            let line = rest.next()?;
            let has_data = || {
                std::iter::once(line)
                    .chain(rest.clone().take(8).take_while(|next| title(next).is_none()))
                    .any(is_data)
            };
            Some(title(line).filter(|_| has_data()))
        })
        .flatten()
    };
    text::lines(text).take(5).any(|(_, line)| title(line).is_some())
        && [Part::Transitions, Part::Emissions]
            .iter()
            .all(|part| titles().any(|found| found == *part))
}

/// Each block's part, if it has a title, and its text at its own line numbers.
fn blocks(text: &str) -> Vec<(Option<Part>, String)> {
    let (is_titled, mut found) = (recognises(text), Vec::<(Option<Part>, String)>::new());
    let mut after_blank = true;
    for (index, line) in text.split('\n').enumerate() {
        // A heading that mentions its table again does not begin another.
        let is_repeated = |part: &Part| {
            found
                .last()
                .is_some_and(|(last, block)| *last == Some(*part) && !block.lines().any(is_data))
        };
        let part = title(line).filter(|part| {
            is_titled && (!is_repeated(part) || cells(line).skip(1).any(|cell| !cell.is_empty()))
        });
        let is_blank = cells(line).all(str::is_empty);
        if part.is_some() || (!is_titled && after_blank && !is_blank) {
            // More than this is an error anyway, and each block is padded to its place.
            if found.len() == 5 {
                break;
            }
            found.push((part, "\n".repeat(index)));
        }
        after_blank = is_blank;
        let Some((_, block)) = found.last_mut() else { continue };
        // A title may be the corner of the header, or the name in front of the start vector.
        let untitled = line.find([',', ';', '\t', '|']).map_or("", |end| &line[end..]);
        block.extend(match part {
            Some(Part::Start) if cells(untitled).any(|cell| numeral::parse(cell).is_some()) => {
                [&untitled[1..], "\n"]
            }
            Some(_) => [untitled, "\n"],
            None => [line, "\n"],
        });
    }
    found
}

/// What a table without a title is, by its shape and sums.
fn likely_part(values: &[f64], columns: usize) -> Part {
    let sums_to_one = |row: &[f64]| (row.iter().sum::<f64>() - 1.0).abs() < 0.1;
    match values.len() / columns.max(1) {
        rows if rows == 1 || (columns == 1 && sums_to_one(values)) => Part::Start,
        rows if rows == columns => Part::Transitions,
        _ => Part::Emissions,
    }
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tables> {
    let mut found: Vec<(Part, Grid)> = Vec::new();
    for (title, block) in blocks(text) {
        let table = Table::read(&block, warnings)?;
        let is_taken = |part| found.iter().any(|(other, _)| *other == part);
        let part = title.unwrap_or_else(|| match likely_part(&table.values, table.columns) {
            Part::Transitions if is_taken(Part::Transitions) => {
                warnings.push("Two tables are square, so the first was read as the transitions. Titles settle it.".into());
                Part::Emissions
            }
            part => part,
        });
        if is_taken(part) {
            return Err(Error::at(
                table.lines[0],
                "This table repeats an earlier one. Title each: start, transitions, emissions.",
            ));
        }
        found.push((part, grid(&table)));
    }
    let mut take =
        |part| found.iter().position(|(other, _)| *other == part).map(|at| found.remove(at).1);
    let missing = |name| {
        Error::syntax(format!(
            "The HMM has no {name} table. Give JSON, or tables titled start, transitions and emissions."
        ))
    };
    Ok(Tables {
        start: take(Part::Start).map(vector).transpose()?,
        end: take(Part::End).map(vector).transpose()?,
        ..Tables::new(
            take(Part::Transitions).ok_or_else(|| missing("transition"))?,
            take(Part::Emissions).ok_or_else(|| missing("emission"))?,
        )
    })
}

/// A cell's place is how many numbers follow it on its line.
pub(super) fn grid(table: &Table) -> Grid {
    let row = |(index, (values, &line)): (usize, (&[f64], &u32))| {
        let cell = |(column, &value): (usize, &f64)| Entry {
            name: table.header.as_ref().map(|(_, names)| names[column].clone()),
            line,
            value: Number { value, place: values.len() - 1 - column },
        };
        Entry {
            name: table.row_names.as_ref().map(|names| names[index].clone()),
            line,
            value: values.iter().enumerate().map(cell).collect(),
        }
    };
    Grid {
        line: table.lines[0],
        rows: table.values.chunks(table.columns).zip(&table.lines).enumerate().map(row).collect(),
    }
}

/// One row, or one column.
fn vector(Grid { line, mut rows }: Grid) -> Result<Entry<Vec<Entry<Number>>>> {
    if rows.len() == 1 && (rows[0].value.len() > 1 || rows[0].name.is_none()) {
        return Ok(rows.remove(0));
    }
    let cell = |row: Entry<Vec<Entry<Number>>>| match &row.value[..] {
        [only] => Ok(Entry { name: row.name, line: row.line, value: only.value }),
        _ => Err(Error::at(row.line, "A start or an end table must be one row or one column.")),
    };
    Ok(Entry { name: None, line, value: rows.into_iter().map(cell).collect::<Result<_>>()? })
}

/// Where a cell is written, if splitting its line finds that very number.
pub(super) fn span(text: &str, cell: &Entry<Number>) -> Option<Range<usize>> {
    let line = text.split('\n').nth(cell.line as usize - 1)?;
    [&[';', '\t', '|'][..], &[','], &[' ']].into_iter().find_map(|separators| {
        let fields = line
            .split(separators)
            .map(|field| field.trim_matches(text::is_gap))
            .filter(|field| !field.is_empty());
        let field = fields.rev().nth(cell.value.place)?;
        (numeral::parse(field) == Some(cell.value.value)).then(|| text::span(text, field))
    })
}
