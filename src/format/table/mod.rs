//! Parses a matrix of numbers from delimited text, such as a spreadsheet exports.
//!
//! ```text
//! frame,a,b
//! 0,0.9,0.1
//! 1,0.2,0.8
//! ```
//!
//! The separator, any title lines, the header row and a column of row names are all optional or
//! variable, and `layout.rs` infers them from the first rows.

mod layout;

use self::layout::Layout;
use super::{numeral, text};
use crate::error::excerpt;
use crate::{Error, Result, limits};

/// A matrix of numbers, with the names and line numbers that its file gave it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// The header row's line number and the columns' names, if there is a header.
    pub header: Option<(u32, Vec<String>)>,
    /// The name of each row, if a column holds names or frame numbers.
    pub row_names: Option<Vec<String>>,
    /// The numbers in row-major order.
    pub values: Vec<f64>,
    pub columns: usize,
    /// The line number of each row. This is empty for a binary file or a transposed table.
    pub lines: Vec<u32>,
}

/// The possible separators, in order of preference. The space stands for any run of whitespace.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];

/// The number of rows from which the separator and the header are inferred.
const SAMPLED_ROWS: usize = 40;

/// A line number and that line's cells.
type Row = (u32, Vec<String>);

impl Table {
    /// Parses a table with the separator that gives the most rows of numbers. Adds a warning for
    /// each guess about a title or a header.
    pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Self> {
        check_sampled_size(text)?;
        let numeric_rows =
            |rows: &[Row]| rows.iter().filter(|(_, c)| c.len() > 1 && is_data(c)).count();
        let samples = SEPARATORS.map(|separator| (separator, sample_rows(text, separator)));
        // `max_by_key` returns the last of equal maxima, so reversing favours the preferred
        // separator.
        let best = samples.iter().rev().max_by_key(|(_, rows)| numeric_rows(rows));
        // If no separator gives a row of several numbers, take the first that splits every row, or
        // else the tab.
        let (separator, rows) =
            best.filter(|(_, rows)| numeric_rows(rows) > 0).unwrap_or_else(|| {
                let splits = |(_, rows): &&(u8, Vec<Row>)| rows.iter().all(|(_, c)| c.len() > 1);
                samples.iter().find(splits).unwrap_or(&samples[0])
            });
        let layout =
            Layout::infer(rows, &|line| blank_end_cells(text, *separator, line), warnings)?;
        let mut table = Self {
            header: layout.header,
            row_names: layout.has_row_names.then(Vec::new),
            ..Self::default()
        };
        check_estimated_size(text, rows.last().map_or(0, |(_, cells)| cells.len()))?;
        let mut marks = DecimalMarks::default();
        for_each_row(text, *separator, |line, cells| {
            // A comment needs a space after `#`. A cell such as `#DIV/0!` is a spreadsheet's error,
            // which must be reported and not skipped.
            let is_comment = cells[0] == "#" || cells[0].starts_with("# ");
            if line >= layout.first_line && !is_comment {
                let mut cells = cells.to_vec();
                // `add_row` expects the row's name first.
                if let Some(leading) = cells.get_mut(..=layout.name_column) {
                    leading.rotate_right(1);
                }
                table.add_row(line, &cells, &mut marks)?;
            }
            Ok(true)
        })?;
        marks.check()?;
        if table.values.is_empty() { Err(no_numbers_error()) } else { Ok(table) }
    }

    /// Returns the number of rows.
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns.max(1)
    }

    /// Returns the transpose, with the header and the row names exchanged. The new header is on no
    /// line of the file, so its line number is 0.
    pub fn transposed(&self) -> Self {
        let column = |first: usize| self.values.iter().skip(first).step_by(self.columns).copied();
        Self {
            header: self.row_names.clone().map(|names| (0, names)),
            row_names: self.header.clone().map(|(_, names)| names),
            values: (0..self.columns).flat_map(column).collect(),
            columns: self.rows(),
            lines: Vec::new(),
        }
    }

    /// Parses whitespace-separated numbers with no header or names. `first_line` is the number of
    /// the text's first line in its file.
    pub fn read_numbers_only(text: &str, first_line: u32) -> Result<Self> {
        check_estimated_size(
            text,
            text::lines(text).next().map_or(0, |(_, line)| text::fields(line).count()),
        )?;
        let (mut table, mut marks) = (Self::default(), DecimalMarks::default());
        for_each_row(text, b' ', |line, cells| {
            table.add_row(first_line + line - 1, cells, &mut marks).map(|()| true)
        })?;
        marks.check()?;
        match table.columns {
            0 => Err(Error::syntax_at(first_line, "The matrix is empty.")),
            _ => Ok(table),
        }
    }

    /// Parses and appends one row. Fails if a cell is not a number, or the row's length differs
    /// from the first row's.
    fn add_row(&mut self, line: u32, mut cells: &[&str], marks: &mut DecimalMarks) -> Result<()> {
        if let Some(names) = &mut self.row_names {
            names.push(cells[0].into());
            cells = &cells[1..];
        }
        if self.lines.is_empty() {
            self.columns = cells.len();
        }
        for (column, cell) in (1..).zip(cells) {
            self.values.push(numeral::parse(cell).ok_or_else(|| match cell.trim() {
                "" => Error::syntax_at(line, format!("Column {column} is empty.")),
                _ => Error::syntax_at(
                    line,
                    format!("“{}” in column {column} is not a number.", excerpt(cell)),
                ),
            })?);
            marks.note(cell, line);
        }
        if cells.len() != self.columns {
            let (count, expected) = (cells.len(), self.columns);
            let plural = if count == 1 { "" } else { "s" };
            let message =
                format!("This row has {count} number{plural}, but the first has {expected}.");
            return Err(Error::syntax_at(line, message));
        }
        self.lines.push(line);
        limits::FRAMES.check(self.lines.len())?;
        limits::CELLS.check(self.values.len())
    }
}

/// Fails if the rows that would be sampled are already over the limit on cells, as they are when a
/// huge matrix is written on one line.
fn check_sampled_size(text: &str) -> Result<()> {
    let count_cells = |(_, line): (u32, &str)| {
        // Beside another separator, a comma may be a decimal mark.
        let has_other = line.contains(['\t', ';', '|', ' ']);
        let ends_cell =
            |byte| matches!(byte, b'\t' | b';' | b'|' | b' ') || byte == b',' && !has_other;
        line.as_bytes()
            .windows(2)
            .filter(|pair| pair[0].is_ascii_digit() && ends_cell(pair[1]))
            .count()
    };
    limits::CELLS.check(text::lines(text).take(SAMPLED_ROWS).map(count_cells).sum())
}

/// Fails early if the table is certain to exceed the size limits. Counting lines is much quicker
/// than parsing 50 million numbers. The estimate leaves out one column for row names and
/// `SAMPLED_ROWS` lines for headings.
fn check_estimated_size(text: &str, width: usize) -> Result<()> {
    let has_digits = |(_, line): &(u32, &str)| {
        !line.starts_with('#') && line.contains(|c: char| c.is_ascii_digit())
    };
    let rows = text::lines(text).filter(has_digits).count().saturating_sub(SAMPLED_ROWS);
    limits::FRAMES.check(rows)?;
    limits::CELLS.check(rows.saturating_mul(width.saturating_sub(1)))
}

/// Calls `visit` with the line number and the trimmed cells of each non-empty row, until `visit`
/// returns false.
fn for_each_row(
    text: &str,
    separator: u8,
    mut visit: impl FnMut(u32, &[&str]) -> Result<bool>,
) -> Result<()> {
    if separator == b' ' {
        for (line, text) in text::lines(text) {
            if !visit(line, &text::fields(text).collect::<Vec<_>>())? {
                break;
            }
        }
        return Ok(());
    }
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), csv::StringRecord::new());
    while reader.read_record(&mut record).map_err(|error| Error::syntax(error.to_string()))? {
        // The csv crate gives the position of any blank lines before the record, so those are
        // added.
        let line = record.position().map_or(0, |at| {
            let blanks = text.as_bytes()[at.byte() as usize..].iter().take_while(|&&b| b == b'\n');
            at.line() as u32 + blanks.count() as u32
        });
        let mut cells: Vec<&str> = record.iter().map(trim_cell).collect();
        while cells.last().is_some_and(|cell| cell.trim().is_empty()) {
            cells.pop();
        }
        if !cells.is_empty() && !visit(line, &cells)? {
            break;
        }
    }
    Ok(())
}

/// Trims and unquotes a cell. A single space is kept, because it is a token's name in a CTC
/// vocabulary.
fn trim_cell(cell: &str) -> &str {
    if cell == " " { cell } else { text::unquote(cell) }
}

/// Returns the empty cells and single spaces at the end of a line, which [`for_each_row`] drops.
fn blank_end_cells(text: &str, separator: u8, line: u32) -> Vec<String> {
    let line =
        text.split('\n').nth((line as usize).saturating_sub(1)).filter(|_| separator != b' ');
    let cells = line.into_iter().flat_map(|line| line.rsplit(separator as char).map(trim_cell));
    let mut blanks =
        Vec::from_iter(cells.take_while(|cell| cell.trim().is_empty()).map(Into::into));
    blanks.reverse();
    blanks
}

/// Returns the first rows as this separator splits them.
fn sample_rows(text: &str, separator: u8) -> Vec<Row> {
    let mut rows = Vec::new();
    // An error here recurs, and is reported, when the table is read in full.
    let _ = for_each_row(text, separator, |line, cells| {
        rows.push((line, cells.iter().map(|&cell| cell.into()).collect()));
        Ok(rows.len() < SAMPLED_ROWS)
    });
    rows
}

fn no_numbers_error() -> Error {
    Error::syntax("The file holds no row of numbers.")
}

fn is_number(cell: &str) -> bool {
    numeral::parse(cell).is_some()
}

/// Returns whether all the cells are numbers, apart from a possible row name in the first.
fn is_data(cells: &[String]) -> bool {
    cells.iter().skip(usize::from(cells.len() > 1)).all(|cell| is_number(cell))
}

/// Detects a table whose commas are ambiguous. `1,234` is read as a decimal, but that is an error
/// if the same table also has decimal points.
#[derive(Default)]
struct DecimalMarks {
    /// Whether a cell has a point and no comma.
    has_point: bool,
    /// The line and the text of the first cell like `1,234`.
    first_ambiguous: Option<(u32, String)>,
}

impl DecimalMarks {
    /// Records the marks in one cell.
    fn note(&mut self, cell: &str, line: u32) {
        if cell.contains('.') {
            self.has_point |= !cell.contains(',');
        } else if self.first_ambiguous.is_none() && numeral::has_doubtful_comma(cell) {
            self.first_ambiguous = Some((line, cell.into()));
        }
    }

    /// Fails if the table has both an ambiguous comma and a decimal point.
    fn check(self) -> Result<()> {
        let Some((line, cell)) = self.first_ambiguous.filter(|_| self.has_point) else {
            return Ok(());
        };
        let advice = "Save the numbers without thousands separators";
        Err(Error::syntax_at(
            line,
            format!("The comma in {cell} may mark thousands or decimals. {advice}."),
        ))
    }
}
