//! A block of numbers in delimited text, with whatever a spreadsheet puts around it.

use super::{numeral, text};
use crate::error::excerpt;
use crate::{Error, Result, limits};

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub header: Option<(u32, Vec<String>)>,
    pub row_names: Option<Vec<String>>,
    /// Row by row.
    pub values: Vec<f64>,
    pub columns: usize,
    /// The line of each row.
    pub lines: Vec<u32>,
}

/// In order of preference. A space stands for any run of blanks.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];

/// What a header may call a column of row names or frame numbers.
const CORNERS: [&str; 12] =
    ["", "#", "t", "frame", "time", "step", "index", "id", "state", "states", "from", "from/to"];

/// How many rows decide the separator and the header.
const SAMPLED_ROWS: usize = 40;

type Row = (u32, Vec<String>);

impl Table {
    pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Self> {
        let numeric_rows =
            |rows: &[Row]| rows.iter().filter(|(_, c)| c.len() > 1 && is_data(c)).count();
        let samples = SEPARATORS.map(|separator| (separator, sample(text, separator)));
        // Reversed, because the last of equal maxima is taken.
        let best = samples.iter().rev().max_by_key(|(_, rows)| numeric_rows(rows));
        let (separator, rows) =
            best.filter(|(_, rows)| numeric_rows(rows) > 0).unwrap_or_else(|| {
                let splits = |(_, rows): &&(u8, Vec<Row>)| rows.iter().all(|(_, c)| c.len() > 1);
                samples.iter().find(splits).unwrap_or(&samples[0])
            });
        let shape = Shape::of(rows, warnings)?;
        let mut table = Self {
            header: shape.header,
            row_names: shape.named_rows.then(Vec::new),
            ..Self::default()
        };
        refuse_if_plainly_too_large(text, rows.last().map_or(0, |(_, cells)| cells.len()))?;
        let mut marks = DecimalMarks::default();
        for_each_row(text, *separator, |line, cells| {
            // Only with a space after it: `#DIV/0!` is a broken cell, and its row must not vanish.
            let is_comment = cells[0] == "#" || cells[0].starts_with("# ");
            if line >= shape.first_line && !is_comment {
                table.add_row(line, cells, &mut marks)?;
            }
            Ok(true)
        })?;
        marks.check()?;
        if table.values.is_empty() { Err(no_numbers()) } else { Ok(table) }
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns.max(1)
    }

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

    /// Nothing but numbers and blanks, in a text that begins at `first_line` of its file.
    pub fn read_bare(text: &str, first_line: u32) -> Result<Self> {
        refuse_if_plainly_too_large(
            text,
            text::lines(text).next().map_or(0, |(_, line)| text::fields(line).count()),
        )?;
        let (mut table, mut marks) = (Self::default(), DecimalMarks::default());
        for_each_row(text, b' ', |line, cells| {
            table.add_row(first_line + line - 1, cells, &mut marks).map(|()| true)
        })?;
        marks.check()?;
        match table.columns {
            0 => Err(Error::at(first_line, "The matrix is empty.")),
            _ => Ok(table),
        }
    }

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
                "" => Error::at(line, format!("Column {column} is empty.")),
                _ => Error::at(
                    line,
                    format!("“{}” in column {column} is not a number.", excerpt(cell)),
                ),
            })?);
            marks.note(cell, line);
        }
        if cells.len() != self.columns {
            let (found, expected) = (cells.len(), self.columns);
            let plural = if found == 1 { "" } else { "s" };
            let message =
                format!("This row has {found} number{plural}, but the first has {expected}.");
            return Err(Error::at(line, message));
        }
        self.lines.push(line);
        limits::FRAMES.check(self.lines.len())?;
        limits::CELLS.check(self.values.len())
    }
}

/// Counting lines is quick, and parsing 50 million numbers only to refuse them is not. It allows
/// for a column of names and for the lines above the numbers.
fn refuse_if_plainly_too_large(text: &str, width: usize) -> Result<()> {
    let has_digits = |(_, line): &(u32, &str)| {
        !line.starts_with('#') && line.contains(|c: char| c.is_ascii_digit())
    };
    let rows = text::lines(text).filter(has_digits).count().saturating_sub(SAMPLED_ROWS);
    limits::FRAMES.check(rows)?;
    limits::CELLS.check(rows.saturating_mul(width.saturating_sub(1)))
}

/// Calls `visit` with each row that is not empty, trimmed, for as long as it returns true.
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
        // The reader's position is that of any blank lines before the record.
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

/// A lone space stays, since it names a column in a CTC alphabet.
fn trim_cell(cell: &str) -> &str {
    if cell == " " {
        return cell;
    }
    let trimmed = cell.trim_matches(text::is_gap);
    let unquoted = trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
    unquoted.unwrap_or(trimmed)
}

fn sample(text: &str, separator: u8) -> Vec<Row> {
    let mut rows = Vec::new();
    // An error here is met again, and reported, when the table is read in full.
    let _ = for_each_row(text, separator, |line, cells| {
        rows.push((line, cells.iter().map(|&cell| cell.into()).collect()));
        Ok(rows.len() < SAMPLED_ROWS)
    });
    rows
}

fn no_numbers() -> Error {
    Error::syntax("The file holds no row of numbers.")
}

fn is_number(cell: &str) -> bool {
    numeral::parse(cell).is_some()
}

/// All numbers, but for a name in front.
fn is_data(cells: &[String]) -> bool {
    cells.iter().skip(usize::from(cells.len() > 1)).all(|cell| is_number(cell))
}

/// 0, 1, 2, … or 1, 2, 3, …
fn counts_up<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> bool {
    [0usize, 1].iter().any(|&first| (first..).zip(cells.clone()).all(|(n, c)| *c == n.to_string()))
}

/// Where the numbers begin, and what stands before them.
struct Shape {
    first_line: u32,
    header: Option<(u32, Vec<String>)>,
    named_rows: bool,
}

impl Shape {
    fn of(rows: &[Row], warnings: &mut Vec<String>) -> Result<Self> {
        let has_decimal =
            |cells: &[String]| cells.iter().any(|c| is_number(c) && c.parse::<i64>().is_err());
        let width = rows.last().map_or(0, |(_, cells)| cells.len());
        // A row with one bad cell is still data, so that the cell is reported and not skipped.
        let is_body = |cells: &[String]| match cells {
            [first, ..] if first.starts_with('#') && cells.len() != width => false,
            [first, ..] if cells.len() < width => is_number(first) && is_data(cells),
            _ if is_data(cells) => true,
            _ => {
                cells.len() == width
                    && (has_decimal(cells) || cells.iter().all(|c| c.is_empty() || is_number(c)))
            }
        };
        let Some(mut first) = rows.iter().position(|(_, cells)| is_body(cells)) else {
            return Err(no_numbers());
        };
        let is_corner = |cell: &str| CORNERS.contains(&cell.trim().to_lowercase().as_str());
        if let [(line, top), below @ ..] = &rows[first..]
            && !below.is_empty()
        {
            let numbered_columns = top.len() > 2
                && counts_up(top.iter().skip(usize::from(!is_number(&top[0]))))
                && below.iter().all(|(_, cells)| has_decimal(cells));
            if numbered_columns && !is_corner(&top[0]) {
                warnings.push(format!("Line {line} only counts up, so it was read as a header."));
            }
            first += usize::from(numbered_columns || (is_corner(&top[0]) && !has_decimal(top)));
        }

        let (mut above, body) = rows.split_at(first);
        let width = body[0].1.len();
        let firsts = body.iter().map(|(_, cells)| &cells[0]);
        let mut named_rows = width > 1 && !firsts.clone().any(|cell| is_number(cell));
        let mut header = None;
        if let Some(((line, names), titles)) = above.split_last() {
            let mut names = names.clone();
            names[0] = names[0].strip_prefix("# ").unwrap_or(&names[0]).into();
            let lacks_corner = names.len() + 1 == width
                && (named_rows || (body.len() > 2 && counts_up(firsts.clone())));
            if names.len() == width || lacks_corner {
                let indexed = is_corner(&names[0]) && (names[0].is_empty() || counts_up(firsts));
                named_rows |= width > 1 && (lacks_corner || indexed);
                names.drain(..usize::from(named_rows && !lacks_corner));
                (header, above) = (Some((*line, names)), titles);
            }
        }
        let is_title =
            |(_, cells): &&Row| !cells[0].starts_with('#') && !cells[0].starts_with("sep=");
        if let Some((line, cells)) = above.iter().find(is_title) {
            let title = excerpt(&cells.join(" "));
            warnings.push(format!("Line {line}, “{title}”, was skipped as a title."));
        }
        Ok(Self { first_line: body[0].0, header, named_rows })
    }
}

/// `1,234` is a decimal unless the same table also has decimal points.
#[derive(Default)]
struct DecimalMarks {
    has_point: bool,
    doubtful: Option<(u32, String)>,
}

impl DecimalMarks {
    fn note(&mut self, cell: &str, line: u32) {
        if cell.contains('.') {
            self.has_point |= !cell.contains(',');
        } else if self.doubtful.is_none() && numeral::has_doubtful_comma(cell) {
            self.doubtful = Some((line, cell.into()));
        }
    }

    fn check(self) -> Result<()> {
        let Some((line, cell)) = self.doubtful.filter(|_| self.has_point) else { return Ok(()) };
        let advice = "Save the numbers without thousands separators";
        Err(Error::at(
            line,
            format!("The comma in {cell} may mark thousands or decimals. {advice}."),
        ))
    }
}
