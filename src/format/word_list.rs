//! Reads a list of words with their counts, and builds a machine in which a word costs −log of its
//! share of the counts.
//!
//! ```text
//! the 1,200
//! cat 35
//! ```
//!
//! The list often comes from a spreadsheet, so titles, a header, extra columns, thousands
//! separators and a row of totals are all recognised.

use rustc_hash::FxHashMap;

use super::{encoding, numeral, text};
use crate::error::excerpt;
use crate::fst::Fst;
use crate::{Error, Result};

/// The maximum length of a word, in bytes.
const MAX_WORD_BYTES: usize = 200;
/// Counts must be below this, which keeps their sum finite.
const MAX_COUNT: f64 = 1e100;
/// Titles and a header are looked for within this many rows of the top.
const HEADING_LINES: usize = 8;
/// The headings that mark the column of words, in lower case.
const WORD_HEADINGS: [&str; 8] = ["word", "words", "lemma", "token", "term", "type", "wort", "mot"];
/// The headings that mark the column of counts, in lower case.
const COUNT_HEADINGS: [&str; 9] = [
    "count",
    "counts",
    "freq",
    "frequency",
    "freqcount",
    "n",
    "occurrences",
    "anzahl",
    "häufigkeit",
];
/// The words that mark a row of totals, in lower case.
const TOTAL_NAMES: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "合计"];

/// One line of the list, split into cells.
struct Row<'a> {
    line: u32,
    /// The line as it is in the file.
    text: &'a str,
    /// The line's separator. The space stands for any run of whitespace.
    separator: char,
    cells: Vec<String>,
}

/// Splits a line at `separator` with CSV's quoting rules, and trims each cell.
fn split_quoted(line: &str, separator: char) -> Vec<String> {
    let (mut cells, mut is_quoted) = (vec![String::new()], false);
    let mut letters = line.chars().peekable();
    while let (Some(letter), Some(cell)) = (letters.next(), cells.last_mut()) {
        match letter {
            '"' if is_quoted && letters.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' if is_quoted || cell.trim().is_empty() => is_quoted = !is_quoted,
            _ if letter == separator && !is_quoted => cells.push(String::new()),
            _ => cell.push(letter),
        }
    }
    cells.iter().map(|cell| cell.trim_matches(text::is_inline_space).into()).collect()
}

impl<'a> Row<'a> {
    /// Splits a line at the separator that the file declares, or else at one that the line
    /// contains.
    fn new(line: u32, text: &'a str, declared_separator: Option<char>) -> Self {
        let words = Vec::from_iter(text::fields(text));
        // In `cat 1,200` the comma is part of the count, and is not a separator.
        let is_count =
            |field: &str| field.starts_with(|c: char| c.is_ascii_digit()) && !field.ends_with(',');
        let is_spaced = matches!(words[..], [word, count] | [count, word]
            if !word.contains(',') && is_count(count));
        let detected = ['\t', ';', ',']
            .into_iter()
            .find(|&mark| text.trim().contains(mark) && !(mark == ',' && is_spaced));
        let separator = declared_separator.or(detected).unwrap_or(' ');
        let mut cells = match separator {
            ' ' => words.iter().map(|word| word.trim_matches('"').into()).collect(),
            _ => split_quoted(text, separator),
        };
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        Self { line, text, separator, cells }
    }

    /// Returns whether the row has several cells, at least one of which is a number.
    fn has_number(&self) -> bool {
        self.cells.len() > 1 && self.cells.iter().any(|cell| is_number(cell))
    }

    /// Returns the index of the first cell that is one of `headings`, ignoring its case.
    fn find_heading(&self, headings: &[&str]) -> Option<usize> {
        self.cells.iter().position(|cell| headings.contains(&cell.to_lowercase().as_str()))
    }

    /// Guesses the columns of the word and of its count. The word is the first cell that is not a
    /// number. The count is the next number, or else the previous one, as `uniq -c` prints it.
    fn guess_columns(&self) -> (usize, Option<usize>) {
        let numbers = || (0..self.cells.len()).filter(|&column| is_number(&self.cells[column]));
        let mut non_empty = (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty());
        let word = non_empty
            .clone()
            .find(|&column| !is_number(&self.cells[column]))
            .or(non_empty.next())
            .unwrap_or(0);
        (word, numbers().find(|&column| column > word).or(numbers().rfind(|&column| column < word)))
    }

    /// Returns the error for a row that is not a word with a valid count.
    fn error(&self) -> Error {
        Error::syntax_at(
            self.line,
            format!("Expected a word and a count above 0, not “{}”.", excerpt(self.text.trim())),
        )
    }
}

/// Returns whether a cell is a number. It must have a digit, since `nan` and `infinity` are words
/// here.
fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && (numeral::parse(cell).is_some() || parse_grouped(cell).is_some())
}

/// Parses an integer with thousands separators, such as `1,200`, `1.200.000` or `1 200`.
fn parse_grouped(cell: &str) -> Option<f64> {
    let mark = cell.chars().find(|&c| matches!(c, ',' | '.' | '\'') || text::is_inline_space(c))?;
    let (first, rest) = cell.split_once(mark)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3);
    cell.replace(mark, "").parse::<u64>().ok().filter(|_| is_grouped).map(|count| count as f64)
}

/// Removes the titles and the header from `rows`, with a warning for each. Returns the columns of
/// the words and the counts, if the header names them.
fn skip_heading(rows: &mut Vec<Row>, warnings: &mut Vec<String>) -> Option<(usize, usize)> {
    let num_with_counts = rows.iter().filter(|row| row.has_number()).count();
    // If most rows have counts, or all but a few that could be headings, the last row with a count
    // shows what an entry looks like.
    let typical = rows.iter().rfind(|row| row.has_number()).filter(|_| {
        num_with_counts + HEADING_LINES > rows.len() || 2 * num_with_counts > rows.len()
    });
    let is_heading = |row: &Row| match typical {
        Some(typical) => {
            // A line such as `Top 100` is a title if all the entries use a separator that it lacks.
            let is_only_spaced_row = || {
                row.separator == ' '
                    && rows.len() > 2
                    && rows.iter().filter(|row| row.separator == ' ' && row.has_number()).count()
                        == 1
            };
            !row.has_number()
                || (row.separator != typical.separator
                    && (row.cells.len() > 2 || is_only_spaced_row()))
        }
        None => {
            // The list has no counts, so its first line is a heading only if it is `word`, `words`
            // or `lemma`. The other headings are too likely to be entries.
            let is_list_heading = row.line == rows[0].line
                && rows.len() > 2
                && row.find_heading(&WORD_HEADINGS[..3]).is_some();
            is_list_heading || (row.cells.len() > 1 && !row.has_number())
        }
    };
    let top = &rows[..rows.len().min(HEADING_LINES)];
    let header = top.iter().position(|row| {
        row.cells.len() > 1 && !row.has_number() && row.find_heading(&COUNT_HEADINGS).is_some()
    });
    let num_heading_rows =
        header.map_or(top.iter().take_while(|row| is_heading(row)).count(), |header| header + 1);
    let header_columns = header.and_then(|index| {
        let count_column = rows[index].find_heading(&COUNT_HEADINGS)?;
        let guessed_word_column = rows.get(index + 1).map(Row::guess_columns).map(|(word, _)| word);
        let word_column = rows[index].find_heading(&WORD_HEADINGS).or(guessed_word_column)?;
        Some((word_column, count_column))
    });
    for row in rows.drain(..num_heading_rows) {
        warnings.push(format!(
            "Line {}, “{}”, was skipped as a title or a header.",
            row.line,
            excerpt(row.text.trim())
        ));
    }
    header_columns
}

/// A word and its count, from one row.
struct WordCount<'a> {
    line: u32,
    word: &'a str,
    count: f64,
    /// The count's text, if its point could separate thousands or decimals, as in `1.200`.
    ambiguous_count: Option<&'a str>,
}

/// Parses a row. `header_columns` has the columns of the word and the count, if a header names
/// them. `usual_width` is the smallest number of cells in a row that has several.
fn parse_entry<'a>(
    row: &'a Row,
    header_columns: Option<(usize, usize)>,
    usual_width: usize,
) -> Result<WordCount<'a>> {
    let (word_column, count_column) =
        header_columns.map_or_else(|| row.guess_columns(), |(word, count)| (word, Some(count)));
    let cell =
        |column: usize| row.cells.get(column).map(String::as_str).filter(|cell| !cell.is_empty());
    let word =
        cell(word_column).filter(|word| word.len() <= MAX_WORD_BYTES).ok_or_else(|| row.error())?;
    let Some(count_column) = count_column else {
        let is_alone = row.cells.iter().filter(|cell| !cell.is_empty()).count() == 1;
        return if is_alone {
            Ok(WordCount { line: row.line, word, count: 1.0, ambiguous_count: None })
        } else {
            Err(row.error())
        };
    };
    let count_text = cell(count_column).ok_or_else(|| row.error())?;
    // In a comma-separated file, an unquoted `1,200` is split into two cells. That is an error.
    let is_group = |cell: &str| cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_split_number = row.cells.len() > usual_width
        && count_text.len() <= 3
        && cell(count_column + 1).is_some_and(is_group);
    let has_stray_comma =
        row.separator == ' ' && count_text.contains(',') && parse_grouped(count_text).is_none();
    let ambiguous_count = Some(count_text)
        .filter(|_| count_text.matches('.').count() == 1 && parse_grouped(count_text).is_some());
    match parse_grouped(count_text).or_else(|| numeral::parse(count_text)) {
        Some(count) if count > 0.0 && count < MAX_COUNT && !is_split_number && !has_stray_comma => {
            Ok(WordCount { line: row.line, word, count, ambiguous_count })
        }
        _ => Err(row.error()),
    }
}

/// Decides what the point in counts such as `1.200` means, with a warning. It separates thousands,
/// unless another count has a fractional part.
fn resolve_ambiguous_points(entries: &mut [WordCount], warnings: &mut Vec<String>) {
    let has_decimals =
        entries.iter().any(|entry| entry.ambiguous_count.is_none() && entry.count.fract() != 0.0);
    // `parse_entry` read the point as a thousands separator, which this undoes.
    if has_decimals {
        entries
            .iter_mut()
            .filter(|entry| entry.ambiguous_count.is_some())
            .for_each(|entry| entry.count /= 1000.0);
    }
    if let Some(WordCount { line, count, ambiguous_count: Some(count_text), .. }) =
        entries.iter().find(|entry| entry.ambiguous_count.is_some())
    {
        warnings.push(format!("Line {line}: the point in {count_text} may mark thousands or decimals. It was read as {count}."));
    }
}

/// Removes a row named `Total` or the like, if its count is the sum of all the other counts. Warns
/// if the last row has such a name but another count.
fn drop_total(entries: &mut Vec<WordCount>, warnings: &mut Vec<String>) {
    let sum: f64 = entries.iter().map(|entry| entry.count).sum();
    // `sum` includes the total itself, and so is twice a true total.
    let is_sum = |entry: &WordCount| (2.0 * entry.count - sum).abs() <= 1e-6 * sum;
    let is_named = |entry: &WordCount| {
        TOTAL_NAMES.contains(&entry.word.trim_end_matches(':').to_lowercase().as_str())
    };
    if let Some(index) = entries.iter().position(|entry| is_named(entry) && is_sum(entry)) {
        let WordCount { line, word, .. } = entries.remove(index);
        warnings.push(format!(
            "Line {line}, “{word}”, is the sum of the other counts, so it was skipped."
        ));
    } else if let Some(WordCount { line, word, .. }) =
        entries.last().filter(|entry| is_named(entry))
    {
        warnings.push(format!(
            "Line {line}, “{word}”, is not the sum of the other counts, so it was read as a word."
        ));
    }
}

/// A parsed word list.
pub(crate) struct WordList {
    /// Each distinct word with its total count, in order of first appearance.
    pub words: Vec<(String, f64)>,
    /// Whether most rows have a count.
    pub has_counts: bool,
    warnings: Vec<String>,
}

impl WordList {
    /// Parses a word list. Its warnings begin with `warnings`.
    pub fn read(text: &str, mut warnings: Vec<String>) -> Result<Self> {
        let mut lines = text::lines(text).filter(|(_, line)| !line.starts_with("# ")).peekable();
        // Excel declares a file's separator in a first line such as `sep=;`.
        let declared_separator =
            lines.next_if(|(_, line)| line.trim_start_matches('"').starts_with("sep="));
        let declared_separator = declared_separator
            .and_then(|(_, line)| line.trim_start_matches('"').chars().nth("sep=".len()));
        let mut rows = Vec::from_iter(
            lines
                .map(|(line, line_text)| Row::new(line, line_text, declared_separator))
                .filter(|row| !row.cells.is_empty()),
        );
        let header_columns = skip_heading(&mut rows, &mut warnings);
        let usual_width =
            rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1).min().unwrap_or(0);
        let mut entries = rows
            .iter()
            .map(|row| parse_entry(row, header_columns, usual_width))
            .collect::<Result<Vec<_>>>()?;
        if let Some(row) =
            rows.iter().find(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 2)
        {
            let (word, count) = header_columns
                .map_or_else(|| row.guess_columns(), |(word, count)| (word, Some(count)));
            warnings.push(format!("Words were read from column {} and counts from column {}. Other columns were ignored.", word + 1, count.unwrap_or(0) + 1));
        }
        resolve_ambiguous_points(&mut entries, &mut warnings);
        drop_total(&mut entries, &mut warnings);

        let (mut words, mut indices) = (Vec::<(String, f64)>::new(), FxHashMap::default());
        for WordCount { word, count, .. } in entries {
            let index = *indices.entry(word).or_insert(words.len());
            if index == words.len() {
                words.push((word.into(), 0.0));
            }
            words[index].1 += count;
        }
        if words.is_empty() {
            return Err(Error::syntax("The word list is empty."));
        }
        let has_counts = 2 * rows.iter().filter(|row| row.has_number()).count() > rows.len();
        Ok(Self { words, has_counts, warnings })
    }
}

/// Reads a word list as a prefix tree that reads letters and writes words. A line has a word and
/// its count, in either order and perhaps among other columns. A word alone counts once, and the
/// counts of a repeated word are added.
pub fn read(bytes: &[u8]) -> Result<Fst> {
    read_as(bytes, Fst::lexicon)
}

/// Reads a word list as a unigram acceptor over words.
pub(super) fn read_grammar(bytes: &[u8]) -> Result<Fst> {
    read_as(bytes, Fst::unigrams)
}

/// Parses a word list and passes its (word, count) pairs to `build`.
fn read_as(bytes: &[u8], build: impl Fn(&[(&str, f64)]) -> Result<Fst>) -> Result<Fst> {
    let mut warnings = Vec::new();
    let text = encoding::decode(bytes, &mut warnings)?;
    let list = WordList::read(&text, warnings)?;
    let words = Vec::from_iter(list.words.iter().map(|(word, count)| (word.as_str(), *count)));
    Ok(build(&words)?.with_warnings(list.warnings))
}
