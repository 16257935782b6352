//! Splits each line of a lexicon into its word and the fields after the word. The lexicon may be
//! plain text, or a spreadsheet with a title, a header and further columns.
//!
//! ```text
//! word,phones
//! "new york",n uw y ao r k
//! ```

use super::is_decimal;
use crate::error::excerpt;
use crate::format::text;

/// A header is looked for among this many lines.
const HEADING_LINES: usize = 8;
/// The beginnings of the usual headings for the column of words.
const WORD_HEADINGS: [&str; 9] =
    ["word", "headword", "lemma", "orth", "graph", "spelling", "entry", "wort", "mot"];
/// The beginnings of the usual headings for the column of units.
const UNIT_HEADINGS: [&str; 10] = [
    "phon",
    "pron",
    "transcri",
    "unit",
    "token",
    "ipa",
    "arpabet",
    "sampa",
    "x-sampa",
    "aussprache",
];

/// One line of a lexicon.
pub(super) struct Row<'a> {
    /// The line's number, counted from 1.
    pub line: u32,
    /// The whole line, of which the word and the fields are slices.
    pub text: &'a str,
    pub word: &'a str,
    /// The output symbol, the probability and the units, as far as the line has them.
    pub fields: Vec<&'a str>,
    /// Whether the first field comes from a column of probabilities.
    pub has_probability: bool,
}

/// The indices of the columns that a header names.
#[derive(Clone, Copy)]
struct Columns {
    word: usize,
    probability: Option<usize>,
    units: usize,
    /// Whether the units' heading is the last, so that the units may fill the cells after it.
    are_units_last: bool,
}

impl Columns {
    /// Returns the columns, if the cells name one for the words and one for the units.
    fn from_header(cells: &[&str]) -> Option<Self> {
        let find = |headings: &[&str]| {
            let is_heading = |cell: String| headings.iter().any(|start| cell.starts_with(start));
            cells.iter().position(|cell| is_heading(cell.to_lowercase()))
        };
        let (word, units) = (find(&WORD_HEADINGS)?, find(&UNIT_HEADINGS)?);
        let are_units_last = units + 1 == cells.len();
        Some(Self { word, probability: find(&["prob"]), units, are_units_last })
    }
}

/// Returns whether a line is a comment, or Excel's declaration of the separator. CMUdict's comments
/// begin with `;;;`. The line `# #` gives the word `#` the unit `#`.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(text::is_inline_space);
    line.starts_with(";;;")
        || line.starts_with(";; ")
        || (line.starts_with("# ") && !line.starts_with("# #"))
        || (line.starts_with("sep=") && line.len() == 5)
}

/// Returns a line's cells without the empty ones at its end. The separator `' '` stands for any run
/// of spaces.
fn split_cells(line: &str, separator: char) -> Vec<&str> {
    let mut cells =
        if separator == ' ' { text::fields(line).collect() } else { text::cells(line, separator) };
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

/// Returns the separator that ends the word on most lines: a tab, a semicolon, a comma or a space.
fn find_separator(lines: &[(u32, &str)]) -> char {
    let ends_word = |&separator: &char| {
        let (mut num_split, mut num_single_words, mut num_lines) = (0, 0, 0);
        for (_, line) in lines {
            let line = line.trim_matches(text::is_inline_space);
            let cells =
                if line.contains(separator) { split_cells(line, separator) } else { vec![line] };
            num_lines += usize::from(!cells.is_empty());
            if let [word, _, ..] = cells[..] {
                num_split += 1;
                // In `read 0,6 R IY D` the comma is a decimal mark.
                let is_single =
                    separator == '\t' || line.starts_with('"') || !word.contains(['\t', ' ']);
                num_single_words += usize::from(is_single);
            }
        }
        let is_header =
            |(_, line): &(u32, &str)| Columns::from_header(&split_cells(line, separator)).is_some();
        2 * num_split > num_lines
            && (2 * num_single_words >= num_split
                || lines.iter().take(HEADING_LINES).any(is_header))
    };
    ['\t', ';', ','].into_iter().find(ends_word).unwrap_or(' ')
}

/// Removes the header and any title above it from `lines`, and returns the columns that it names.
fn take_header(
    lines: &mut Vec<(u32, &str)>,
    separator: char,
    warnings: &mut Vec<String>,
) -> Option<Columns> {
    let head = lines.iter().take(HEADING_LINES);
    let head = Vec::from_iter(head.map(|(_, line)| split_cells(line, separator)));
    let header = head.iter().enumerate().find_map(|(index, cells)| {
        let is_possible = separator != ' ' || cells.len() <= 3;
        Some((index, Columns::from_header(cells).filter(|_| is_possible)?))
    });
    // A sheet's title fills one cell. A header in other words has one long name in the place of the
    // units, where the next row has several short ones.
    let is_sheet = matches!(separator, ',' | ';');
    let mut num_titles = head
        .iter()
        .zip(&*lines)
        .take_while(|(cells, (_, line))| {
            cells.len() < 2 && (is_sheet || separator == '\t' && line.ends_with('\t'))
        })
        .count();
    if let Some((index, _)) = header {
        num_titles = index;
    } else if let [top, next, ..] = &head[num_titles..]
        && let ([word, name], [_, units]) = (&top[..], &next[..])
        && is_sheet
        && name.chars().count() > 4
        && name.chars().all(char::is_alphabetic)
        && !word.eq_ignore_ascii_case(name)
        && units.contains(' ')
    {
        num_titles += 1;
    }
    for (line, title) in lines.drain(..num_titles) {
        warnings.push(format!("Line {line}, “{}”, was skipped as a title.", excerpt(title)));
    }
    lines.drain(..usize::from(header.is_some()));
    header.map(|(_, columns)| columns)
}

/// Removes the second of the two quotes that a spreadsheet writes for one, at either end of a
/// field.
fn undouble_quote(field: &str) -> &str {
    let field = if field.starts_with("\"\"") { &field[1..] } else { field };
    if field.ends_with("\"\"") { &field[..field.len() - 1] } else { field }
}

/// Removes a remark after `#`, as some lines of CMUdict have. A `#` could also be a unit, so it
/// begins a remark only if a lower-case word follows.
fn drop_remark(fields: &mut Vec<&str>) {
    let is_prose =
        |field: &&str| field.len() > 2 && field.starts_with(|c: char| c.is_ascii_lowercase());
    let hash = fields.iter().position(|&field| field == "#");
    if let Some(start) = hash.filter(|&index| fields[index..].iter().any(is_prose)) {
        fields.truncate(start);
    }
}

/// Returns a row for each line that is not a comment, a title or a header.
pub(super) fn split<'a>(text: &'a str, warnings: &mut Vec<String>) -> Vec<Row<'a>> {
    let mut lines = Vec::from_iter(text::lines(text).filter(|(_, line)| !is_comment(line)));
    let mut separator = find_separator(&lines);
    let is_sheet = matches!(separator, ',' | ';');
    lines.retain(|(_, line)| !is_sheet || !split_cells(line, separator).is_empty());
    let columns = take_header(&mut lines, separator, warnings);
    // A word may contain spaces only if a tab ends the word on every line that has units.
    let is_tabbed = |(_, line): &(u32, &str)| {
        line.trim_matches(text::is_inline_space).contains('\t') || text::fields(line).count() < 2
    };
    if separator == '\t' && columns.is_none() && !lines.iter().all(is_tabbed) {
        separator = ' ';
    }
    let columns = columns.filter(|_| separator != ' ');
    let has_second_decimal =
        |(_, line): &&(u32, &str)| line.split(separator).nth(1).is_some_and(is_decimal);
    let has_probability_column = 2 * lines.iter().filter(has_second_decimal).count() > lines.len();
    let mut first_wide_line = None;
    let to_row = |(line, text): (u32, &'a str)| {
        let mut cells = split_cells(text, separator);
        let mut has_probability = false;
        if let Some(Columns { word, probability, units, are_units_last }) = columns {
            let cell = |index| cells.get(index).copied().unwrap_or_default();
            let probability = probability.map_or("", cell);
            has_probability = !probability.is_empty();
            let unit_cells =
                cells.iter().skip(units).take(if are_units_last { usize::MAX } else { 1 });
            cells = [cell(word), probability].into_iter().chain(unit_cells.copied()).collect();
        } else if separator != ' ' {
            // An indented line begins with empty cells.
            cells.retain(|cell| is_sheet || !cell.is_empty());
            let units =
                cells.iter().skip(1).position(|cell| cell.contains(' ') && !cell.starts_with('['));
            // A faulty cell in the column of probabilities must not be taken for a unit.
            has_probability =
                has_probability_column && cells.iter().skip(2).any(|cell| cell.contains(' '));
            if let Some(end) =
                units.map(|index| index + 2).filter(|&end| end > 2 || !has_probability)
                && cells.get(end).is_some_and(|cell| !cell.starts_with('#'))
            {
                first_wide_line.get_or_insert(line);
                cells.truncate(if is_sheet { end } else { cells.len() });
            }
            // The tab may come after the probability, and not after the word.
            if cells.first().is_some_and(|cell| {
                text::fields(cell).skip(1).any(|field| is_decimal(field) || field.starts_with('['))
            }) {
                cells = cells.into_iter().flat_map(text::fields).collect();
            }
        }
        let unquote = |field| if separator == ' ' { field } else { undouble_quote(field) };
        let rest = cells.iter().skip(1).flat_map(|cell| text::fields(cell));
        let mut fields = Vec::from_iter(rest.map(unquote));
        drop_remark(&mut fields);
        let word = unquote(cells.first().copied().unwrap_or_default());
        Row { line, text, word, fields, has_probability }
    };
    let rows = Vec::from_iter(lines.into_iter().map(to_row));
    let is_reversed = |row: &&Row| row.word.contains(' ') && row.fields.len() == 1;
    if 2 * rows.iter().filter(is_reversed).count() > rows.len() {
        warnings.push("Most words have spaces and only one unit. If the units come first, add a header with “phones” and “word”.".into());
    }
    if let Some(line) = first_wide_line {
        let treatment = if is_sheet { "ignored" } else { "read as more units" };
        warnings.push(format!(
            "Line {line} has a column after its units, which was {treatment}. A header such as \
             “word”, “phones”, “note” says which column is which."
        ));
    }
    rows
}
