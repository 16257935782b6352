//! Reads transcripts from a sheet: a table with a column of keys, a column of text, and perhaps a
//! header and further columns. Common Voice's TSV and LJSpeech's `metadata.csv` are sheets.
//!
//! The column of keys is the one that names the most utterances. The column of text is found by its
//! heading, or else by its content.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::Entry;
use super::keys::UtteranceKeys;
use crate::format::text;

/// The headings of a column of text, best first, as [`plain_heading`] gives them.
const TEXT_HEADINGS: [&str; 17] = [
    "normalizedtext",
    "textnormalized",
    "normalizedtranscription",
    "reference",
    "ref",
    "groundtruth",
    "truth",
    "transcript",
    "transcription",
    "sentence",
    "text",
    "txt",
    "wrd",
    "word",
    "tgttext",
    "target",
    "label",
];
/// The header is looked for in this many rows, because a title may stand above it.
const MAX_HEADER_ROW: usize = 8;
/// The most cells that a row is split into, which bounds the work on a table of scores.
const MAX_COLUMNS: usize = 64;

pub(super) type Row<'a> = Vec<Cow<'a, str>>;

/// Returns a heading's letters in lower case, without the `s` of a plural.
fn plain_heading(heading: &str) -> String {
    let letters = heading.replace(|c: char| !c.is_alphanumeric(), "").to_ascii_lowercase();
    letters.trim_end_matches('s').into()
}

/// Returns a heading's rank among those of a column of text, from 0 for the best.
pub(super) fn text_rank(heading: &str) -> Option<usize> {
    let heading = plain_heading(heading);
    TEXT_HEADINGS.iter().position(|known| *known == heading)
}

/// Returns whether a heading is that of a column which is never a transcript, such as a
/// recogniser's output or a speaker's name.
fn is_other_heading(heading: &str) -> bool {
    let heading = plain_heading(heading);
    let others =
        "hyp hypothesi pred predtext prediction predicted speaker spk spkid gender duration";
    others.split(' ').any(|other| other == heading)
}

/// Reads the quoted cell that `text` begins with, and returns it with the text after its closing
/// quote. Returns `None` if there is no such cell.
pub(super) fn quoted_cell(text: &str) -> Option<(String, &str)> {
    let mut rest = text.strip_prefix('"')?;
    let mut cell = String::new();
    loop {
        let (part, after) = rest.split_once('"')?;
        cell += part;
        // A quote inside the cell is doubled.
        let Some(after_pair) = after.strip_prefix('"') else { return Some((cell, after)) };
        cell.push('"');
        rest = after_pair;
    }
}

/// Splits a text into its rows that are not empty. A quote that does not enclose a whole cell is an
/// ordinary character, because many corpora leave the quotes in their sentences unescaped.
fn split_rows(mut rest: &str, separator: char) -> Vec<Row<'_>> {
    let (mut rows, mut row) = (Vec::new(), Row::new());
    // Two stray quotes in different rows would enclose a line break and a separator.
    let is_one_cell = |cell: &str| {
        matches!(separator, ',' | ';') || !(cell.contains('\n') && cell.contains(separator))
    };
    loop {
        let ends = [if row.len() + 1 < MAX_COLUMNS { separator } else { '\n' }, '\n'];
        let quoted = quoted_cell(rest.trim_start_matches(' '))
            .map(|(cell, after)| (cell.into(), after.trim_start_matches(' ')))
            .filter(|(cell, after): &(Cow<str>, _)| {
                (after.is_empty() || after.starts_with(ends)) && is_one_cell(cell)
            });
        let (cell, after) = quoted.unwrap_or_else(|| {
            let (cell, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            (cell.into(), after)
        });
        row.push(cell);
        if !after.starts_with(separator) {
            let row = std::mem::take(&mut row);
            if row.iter().any(|cell| !cell.trim().is_empty()) {
                rows.push(row);
            }
        }
        let Some(next) = after.get(1..) else { return rows };
        rest = next;
    }
}

fn cell<'a>(row: &'a Row, column: usize) -> &'a str {
    row.get(column).map_or("", |cell| cell.trim_matches(text::is_inline_space))
}

/// Returns whether a cell may be speech, and is not a number, an id or a path.
fn is_wordy(cell: &str) -> bool {
    let is_code = cell.is_ascii() && cell.contains(|c: char| c.is_ascii_digit() || c == '/');
    cell.contains(' ') || (cell.contains(char::is_alphabetic) && !is_code)
}

/// Returns the column that names the most utterances, with their number. Of equal columns it takes
/// the one with the longest keys, so that a path wins over a row's number.
pub(super) fn key_column(rows: &[Row], keys: &UtteranceKeys) -> Option<(usize, usize)> {
    let width = rows.iter().map(Vec::len).max()?;
    let score = |column: usize| {
        let (mut utterances, mut length) = (FxHashSet::default(), 0);
        for key in rows.iter().map(|row| cell(row, column)) {
            if keys.find(key).is_some_and(|found| utterances.insert(found.utterance)) {
                length += key.len();
            }
        }
        (column, utterances.len(), length)
    };
    let scores = (0..width).rev().map(score);
    let (column, count, _) = scores.max_by_key(|&(_, count, length)| (count, length))?;
    Some((column, count))
}

/// A text that is split into cells, with its column of keys.
pub(super) struct Sheet<'a> {
    rows: Vec<Row<'a>>,
    separator: char,
    key_column: usize,
    /// The number of utterances that the keys name.
    pub num_named: usize,
}

impl<'a> Sheet<'a> {
    /// Splits `text` at the separator with which it names the most utterances. Returns `None` if it
    /// names none.
    pub fn split(text: &'a str, keys: &UtteranceKeys) -> Option<Self> {
        let separators = [',', ';', '|', '\t'].into_iter().filter(|&c| text.contains(c));
        let sheets = separators.filter_map(|separator| {
            let rows = split_rows(text, separator);
            let (key_column, num_named) = key_column(&rows, keys)?;
            (num_named > 0).then_some(Self { rows, separator, key_column, num_named })
        });
        // Of equal sheets this takes the last, whose separator is the rarest in sentences.
        sheets.max_by_key(|sheet| sheet.num_named)
    }

    /// Returns an entry for each row below the header. Returns `None` if the text is better read as
    /// lines, each with a key and then its words.
    pub fn entries(&self, keys: &UtteranceKeys, warnings: &mut Vec<String>) -> Option<Vec<Entry>> {
        let is_keyed = |row: &&Row| keys.find(cell(row, self.key_column)).is_some();
        let is_header = |row: &Row| {
            let may_be_key = cell(row, self.key_column).contains(|c: char| c.is_ascii_digit());
            let is_heading = |cell: &Cow<str>| {
                text_rank(cell).is_some() || (!may_be_key && is_other_heading(cell))
            };
            row.len() > 1 && row.iter().any(is_heading)
        };
        let mut top_rows = self.rows.iter().take(MAX_HEADER_ROW).take_while(|row| !is_keyed(row));
        let (header, rows) = match top_rows.position(is_header) {
            Some(index) => (&self.rows[index][..], &self.rows[index + 1..]),
            None => (&[][..], &self.rows[..]),
        };
        let other_columns = |width| (0..width).filter(|&column| column != self.key_column);
        let ranked = other_columns(header.len())
            .filter_map(|column| Some((text_rank(&header[column])?, column)));
        let text_column = match ranked.min() {
            Some((_, column)) => column,
            None => {
                let keyed_rows = Vec::from_iter(rows.iter().filter(is_keyed));
                let guess = self.guess_text_column(header, &keyed_rows, warnings);
                if guess.is_none() && !header.is_empty() {
                    warnings.push("The sheet has no column of transcripts. Give it the heading “text” or “reference”.".into());
                    return Some(Vec::new());
                }
                guess?
            }
        };
        let entry = |row: &Row| {
            let key = cell(row, self.key_column);
            // The last column may hold separators that nobody has quoted.
            let words = match row.get(text_column..).filter(|_| text_column + 1 == header.len()) {
                Some(cells) => cells.join(self.separator.encode_utf8(&mut [0; 4])),
                None => cell(row, text_column).into(),
            };
            let has_surplus = row.len() > header.len();
            let words = words.trim_end_matches(|c| has_surplus && c == self.separator);
            Entry::new(key, keys.find(key), words)
        };
        Some(rows.iter().map(entry).collect())
    }

    /// Returns the column of `rows` that has the most text, in which a repeated cell counts once.
    /// Returns `None` if there is none, or if the separators after the key seem to be part of the words.
    fn guess_text_column(
        &self,
        header: &[Cow<str>],
        rows: &[&Row],
        warnings: &mut Vec<String>,
    ) -> Option<usize> {
        let width = rows.iter().map(|row| row.len()).max()?;
        let cells = |column| rows.iter().map(move |row| cell(row, column));
        let is_filled = |column| cells(column).any(|cell| !cell.is_empty());
        let is_other =
            |column| header.get(column).is_some_and(|cell: &Cow<str>| is_other_heading(cell));
        let columns = (0..width)
            .filter(|&column| column != self.key_column && is_filled(column) && !is_other(column));
        let amounts = Vec::from_iter(columns.map(|column| {
            let distinct = FxHashSet::from_iter(cells(column).filter(|cell| is_wordy(cell)));
            (distinct.iter().map(|cell| cell.len()).sum::<usize>(), column)
        }));
        let &(_, column) = amounts.iter().max().filter(|(amount, _)| *amount > 0)?;
        let is_ragged = rows.iter().any(|row| row.len() != width);
        let are_separators_in_words = match self.separator {
            '|' => false,
            // Tabs may stand between single words.
            '\t' => {
                !(1..width).flat_map(cells).any(|cell| cell.contains(' '))
                    && (is_ragged || amounts.iter().all(|&(amount, _)| amount > 0))
            }
            // In a sentence, a comma has a space after it.
            _ => {
                let is_spaced = |cell: &Cow<str>| cell.starts_with(' ');
                let is_prose = |row: &&Row| {
                    row.len() > 2 && !is_spaced(&row[1]) && row[2..].iter().any(is_spaced)
                };
                is_ragged || rows.iter().any(is_prose)
            }
        };
        if header.is_empty() && self.key_column == 0 && are_separators_in_words {
            return None;
        }
        if amounts.len() > 1 {
            warnings.push(format!(
                "The transcripts were taken from column {}, which has the most text. The heading “text” picks another.",
                column + 1
            ));
        }
        Some(column)
    }
}
