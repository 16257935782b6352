//! A list of words with their counts, read as a machine that spells them.

use rustc_hash::FxHashMap;

use super::{numeral, text};
use crate::error::excerpt;
use crate::fst::Fst;
use crate::{Error, Result};

const LONGEST_WORD: usize = 200;
/// Titles and a header stand within this many lines of the top.
const HEADING_LINES: usize = 8;
const WORD_HEADS: [&str; 8] = ["word", "words", "lemma", "token", "term", "type", "wort", "mot"];
const COUNT_HEADS: [&str; 9] = [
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
const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "合计"];

struct Row<'a> {
    line: u32,
    written: &'a str,
    /// A space stands for any run of blanks.
    separator: char,
    cells: Vec<String>,
}

fn quoted_cells(line: &str, separator: char) -> Vec<String> {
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
    cells.iter().map(|cell| cell.trim_matches(text::is_gap).into()).collect()
}

impl<'a> Row<'a> {
    fn new(line: u32, written: &'a str, stated: Option<char>) -> Self {
        let words = Vec::from_iter(text::fields(written));
        // In `cat 1,200` the comma is the count's own.
        let is_spaced = matches!(words[..], [word, count] | [count, word]
            if !word.contains(',') && !count.starts_with(',') && !count.ends_with(',') && count.starts_with(|c: char| c.is_ascii_digit()));
        let found = ['\t', ';', ',']
            .into_iter()
            .find(|&mark| written.trim().contains(mark) && !(mark == ',' && is_spaced));
        let separator = stated.or(found).unwrap_or(' ');
        let mut cells = match separator {
            ' ' => words.iter().map(|word| word.trim_matches('"').into()).collect(),
            _ => quoted_cells(written, separator),
        };
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        Self { line, written, separator, cells }
    }

    fn has_number(&self) -> bool {
        self.cells.len() > 1 && self.cells.iter().any(|cell| is_number(cell))
    }

    fn column_headed(&self, heads: &[&str]) -> Option<usize> {
        self.cells.iter().position(|cell| heads.contains(&cell.to_lowercase().as_str()))
    }

    /// The word is the first cell that is not a number, and its count the next that is, or else the
    /// one before it, as `uniq -c` prints.
    fn columns(&self) -> (usize, Option<usize>) {
        let numbers = || (0..self.cells.len()).filter(|&at| is_number(&self.cells[at]));
        let mut filled = (0..self.cells.len()).filter(|&at| !self.cells[at].is_empty());
        let word =
            filled.clone().find(|&at| !is_number(&self.cells[at])).or(filled.next()).unwrap_or(0);
        (word, numbers().find(|&at| at > word).or(numbers().rfind(|&at| at < word)))
    }

    fn refusal(&self) -> Error {
        Error::at(
            self.line,
            format!("Expected a word and a count above 0, not “{}”.", excerpt(self.written.trim())),
        )
    }
}

/// `nan` and `infinity` are words here.
fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && (numeral::parse(cell).is_some() || grouped(cell).is_some())
}

/// The value of `1,200`, `1.200.000` or `1 200`.
fn grouped(cell: &str) -> Option<f64> {
    let mark = cell.chars().find(|&c| matches!(c, ',' | '.' | '\'') || text::is_gap(c))?;
    let (first, rest) = cell.split_once(mark)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3);
    cell.replace(mark, "").parse::<u64>().ok().filter(|_| is_grouped).map(|count| count as f64)
}

/// Drops the titles and the header, and gives the columns that a header names.
fn skip_heading(rows: &mut Vec<Row>, warnings: &mut Vec<String>) -> Option<(usize, usize)> {
    let counted = rows.iter().filter(|row| row.has_number()).count();
    let typical = rows
        .iter()
        .rfind(|row| row.has_number())
        .filter(|_| counted + HEADING_LINES > rows.len() || 2 * counted > rows.len());
    let is_heading = |row: &Row| match typical {
        Some(typical) => {
            // `Top 100` is no entry where all the others have a separator that it lacks.
            let is_odd_one = || {
                row.separator == ' '
                    && rows.len() > 2
                    && rows.iter().filter(|row| row.separator == ' ' && row.has_number()).count()
                        == 1
            };
            !row.has_number()
                || (row.separator != typical.separator && (row.cells.len() > 2 || is_odd_one()))
        }
        None => {
            let heads_list = row.line == rows[0].line
                && rows.len() > 2
                && row.column_headed(&WORD_HEADS[..3]).is_some();
            heads_list || (row.cells.len() > 1 && !row.has_number())
        }
    };
    let top = &rows[..rows.len().min(HEADING_LINES)];
    let header = top.iter().position(|row| {
        row.cells.len() > 1 && !row.has_number() && row.column_headed(&COUNT_HEADS).is_some()
    });
    let count =
        header.map_or(top.iter().take_while(|row| is_heading(row)).count(), |header| header + 1);
    let named = header.and_then(|at| {
        let (header, count) = (&rows[at], rows[at].column_headed(&COUNT_HEADS)?);
        Some((
            header.column_headed(&WORD_HEADS).or(rows.get(at + 1).map(|row| row.columns().0))?,
            count,
        ))
    });
    for row in rows.drain(..count) {
        warnings.push(format!(
            "Line {}, “{}”, was skipped as a title or a header.",
            row.line,
            excerpt(row.written.trim())
        ));
    }
    named
}

struct Entry<'a> {
    line: u32,
    word: &'a str,
    count: f64,
    /// As it is written, if it is like `1.200`.
    doubtful: Option<&'a str>,
}

fn entry<'a>(row: &'a Row, named: Option<(usize, usize)>, usual_width: usize) -> Result<Entry<'a>> {
    let (word, at) = named.map_or_else(|| row.columns(), |(word, count)| (word, Some(count)));
    let cell = |at: usize| row.cells.get(at).map(String::as_str).filter(|cell| !cell.is_empty());
    let word = cell(word).filter(|word| word.len() <= LONGEST_WORD).ok_or_else(|| row.refusal())?;
    let Some(at) = at else {
        let is_alone = row.cells.iter().filter(|cell| !cell.is_empty()).count() == 1;
        return if is_alone {
            Ok(Entry { line: row.line, word, count: 1.0, doubtful: None })
        } else {
            Err(row.refusal())
        };
    };
    let written = cell(at).ok_or_else(|| row.refusal())?;
    let is_group = |cell: &str| cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
    let has_fallen_apart =
        row.cells.len() > usual_width && written.len() <= 3 && cell(at + 1).is_some_and(is_group);
    let has_stray_comma =
        row.separator == ' ' && written.contains(',') && grouped(written).is_none();
    let doubtful =
        Some(written).filter(|_| written.matches('.').count() == 1 && grouped(written).is_some());
    match grouped(written).or_else(|| numeral::parse(written)) {
        Some(count) if count > 0.0 && count < 1e100 && !has_fallen_apart && !has_stray_comma => {
            Ok(Entry { line: row.line, word, count, doubtful })
        }
        _ => Err(row.refusal()),
    }
}

/// A point groups thousands unless other counts show that it marks decimals.
fn settle_points(entries: &mut [Entry], warnings: &mut Vec<String>) {
    let has_decimals =
        entries.iter().any(|entry| entry.doubtful.is_none() && entry.count.fract() != 0.0);
    if has_decimals {
        entries
            .iter_mut()
            .filter(|entry| entry.doubtful.is_some())
            .for_each(|entry| entry.count /= 1000.0);
    }
    if let Some(Entry { line, count, doubtful: Some(written), .. }) =
        entries.iter().find(|entry| entry.doubtful.is_some())
    {
        warnings.push(format!("Line {line}: the point in {written} may mark thousands or decimals. It was read as {count}."));
    }
}

fn drop_total(entries: &mut Vec<Entry>, warnings: &mut Vec<String>) {
    let all: f64 = entries.iter().map(|entry| entry.count).sum();
    let is_sum = |entry: &Entry| (2.0 * entry.count - all).abs() <= 1e-6 * all;
    let is_named =
        |entry: &Entry| TOTALS.contains(&entry.word.trim_end_matches(':').to_lowercase().as_str());
    if let Some(at) = entries.iter().position(|entry| is_named(entry) && is_sum(entry)) {
        let Entry { line, word, .. } = entries.remove(at);
        warnings.push(format!(
            "Line {line}, “{word}”, is the sum of the other counts, so it was skipped."
        ));
    } else if let Some(Entry { line, word, .. }) = entries.last().filter(|entry| is_named(entry)) {
        warnings.push(format!(
            "Line {line}, “{word}”, is not the sum of the other counts, so it was read as a word."
        ));
    }
}

/// The words of a list, before they are made a machine.
pub(super) struct WordList {
    pub words: Vec<(String, f64)>,
    /// Whether most have counts of their own.
    pub is_counted: bool,
    warnings: Vec<String>,
}

impl WordList {
    pub fn read(text: &str, mut warnings: Vec<String>) -> Result<Self> {
        let mut lines = text::lines(text).filter(|(_, line)| !line.starts_with("# ")).peekable();
        let stated = lines.next_if(|(_, line)| line.trim_start_matches('"').starts_with("sep="));
        let stated = stated.and_then(|(_, line)| line.trim_start_matches('"').chars().nth(4));
        let mut rows = Vec::from_iter(
            lines
                .map(|(line, written)| Row::new(line, written, stated))
                .filter(|row| !row.cells.is_empty()),
        );
        let named = skip_heading(&mut rows, &mut warnings);
        let usual_width =
            rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1).min().unwrap_or(0);
        let mut entries =
            rows.iter().map(|row| entry(row, named, usual_width)).collect::<Result<Vec<_>>>()?;
        if let Some(row) =
            rows.iter().find(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 2)
        {
            let (word, count) =
                named.map_or_else(|| row.columns(), |(word, count)| (word, Some(count)));
            warnings.push(format!("Words were read from column {} and counts from column {}. Other columns were ignored.", word + 1, count.unwrap_or(0) + 1));
        }
        settle_points(&mut entries, &mut warnings);
        drop_total(&mut entries, &mut warnings);

        let (mut words, mut places) = (Vec::<(String, f64)>::new(), FxHashMap::default());
        for Entry { word, count, .. } in entries {
            let place = *places.entry(word).or_insert(words.len());
            if place == words.len() {
                words.push((word.into(), 0.0));
            }
            words[place].1 += count;
        }
        if words.is_empty() {
            return Err(Error::syntax("The word list is empty."));
        }
        let is_counted = 2 * rows.iter().filter(|row| row.has_number()).count() > rows.len();
        Ok(Self { words, is_counted, warnings })
    }
}

/// A line has a word and its count, in either order and among other columns, or a word alone, which
/// counts once. Repeated words add up.
pub fn read(bytes: &[u8]) -> Result<Fst> {
    read_as(bytes, Fst::lexicon)
}

/// The same list as an acceptor over words.
pub(super) fn read_grammar(bytes: &[u8]) -> Result<Fst> {
    read_as(bytes, Fst::unigrams)
}

fn read_as(bytes: &[u8], make: impl Fn(&[(&str, f64)]) -> Result<Fst>) -> Result<Fst> {
    let mut warnings = Vec::new();
    let text = text::decode(bytes, &mut warnings)?;
    let list = WordList::read(&text, warnings)?;
    let words = Vec::from_iter(list.words.iter().map(|(word, count)| (word.as_str(), *count)));
    Ok(make(&words)?.with_warnings(list.warnings))
}
