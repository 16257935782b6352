//! Reads a pronunciation lexicon, such as Kaldi's `lexicon.txt` or CMUdict. Each line has a word,
//! an optional probability, and the word's units (phones, letters or word pieces).
//!
//! ```text
//! read 0.6 R IY D
//! read(2) 0.4 R EH D
//! ```
//!
//! HTK may put the symbol to output after the word, as in `read [READ] r iy d`, and TIMIT puts the
//! units between slashes. `rows.rs` finds each line's word, also in a spreadsheet.

mod rows;

use rustc_hash::FxHashSet;

use self::rows::Row;
use super::{encoding, numeral, text};
use crate::error::excerpt;
use crate::fst::{EPSILON, Fst, Naming, Pronunciation, Symbols, WordLoop, is_auxiliary};
use crate::tropical::weight::from_probability;
use crate::{Error, Result, limits};

impl Fst {
    /// Reads a pronunciation lexicon as a machine that reads units, writes words, and loops back
    /// for the next word.
    ///
    /// A line has a word, an optional probability, and the word's units. A pronunciation that
    /// equals another, or is a prefix of another, ends in an auxiliary (disambiguation) symbol, so
    /// that the machine can be determinized. Every operation but determinization and minimization
    /// treats those symbols as ε.
    ///
    /// HTK's `[OUTPUT]` column, TIMIT's `/g ow/` and a spreadsheet's columns are read too.
    ///
    /// ```
    /// use tropiscope::decode::{Beam, Decoder, Input};
    /// let lexicon = tropiscope::fst::Fst::pronunciations(b"go G OW\nno N OW")?;
    /// let input = Input::symbols(&lexicon, &["N", "OW", "G", "OW"])?;
    /// assert_eq!(Decoder::new(&lexicon)?.decode(&input, Beam::default())?.text(), "no go");
    /// # Ok::<(), tropiscope::Error>(())
    /// ```
    pub fn pronunciations(bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = encoding::decode(bytes, &mut warnings)?;
        limits::STATES.check(count_inner_states(&text))?;
        let mut units = Symbols::new("<eps>", Naming::Appearance);
        let mut words = Symbols::for_words();
        let mut pronunciations = Vec::new();
        for entry in read_entries(&text, &mut warnings) {
            let entry = entry?;
            let labels = Vec::from_iter(entry.units.iter().map(|unit| units.find_or_add(unit)));
            let word = if entry.is_silent { EPSILON } else { words.find_or_add(entry.word) };
            let cost = from_probability(entry.probability);
            pronunciations.push(Pronunciation { word, units: labels, cost });
        }
        if pronunciations.is_empty() {
            return Err(Error::syntax("The lexicon is empty."));
        }
        let word_separator = None;
        Ok(WordLoop::from_pronunciations(pronunciations, word_separator)?
            .finish(units.into(), words.into())
            .with_warnings(warnings))
    }
}

/// Returns a low estimate of the number of states between units, without keeping any entry. Lines
/// that may have comments or further columns are not counted.
fn count_inner_states(text: &str) -> usize {
    let is_plain = |line: &&str| {
        !line.contains([',', ';', '#', '[', '/']) && line.split('\t').nth(2).is_none()
    };
    let is_unit = |field: &&str| !field.starts_with(|c: char| c.is_ascii_digit() || c == '<');
    let count =
        |line: &str| line.split_ascii_whitespace().filter(is_unit).count().saturating_sub(2);
    text.lines().filter(is_plain).map(count).sum()
}

/// One line of a lexicon.
pub(crate) struct LexiconEntry<'a> {
    /// The word, or the output symbol that an HTK dictionary gives in its place.
    pub word: &'a str,
    /// Whether nothing is output for the word, which HTK writes as `[]`.
    is_silent: bool,
    /// The pronunciation's probability, which is 1 if the line has none.
    probability: f64,
    pub units: Vec<&'a str>,
}

/// Strips the number that marks an alternative pronunciation, so that `read(2)` becomes `read`.
fn without_variant(word: &str) -> &str {
    let split = word.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    match split {
        Some((stem, number)) if !stem.is_empty() && number.parse::<u32>().is_ok() => stem,
        _ => word,
    }
}

/// Returns whether a field is a number with a decimal mark or an exponent. A plain integer could be
/// the name of a unit.
fn is_decimal(field: &str) -> bool {
    field.len() > 1
        && field.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | '-'))
        && field.contains(['.', ',', 'e', 'E'])
        && numeral::parse(field).is_some()
}

/// Removes HTK's `[OUTPUT]` column from a row's fields, and returns the text between the brackets.
fn take_output<'a>(row: &mut Row<'a>) -> Option<&'a str> {
    let first = row.fields.first().filter(|field| field.starts_with('['))?;
    let last = row.fields.iter().position(|field| field.ends_with(']'))?;
    let (start, end) =
        (text::span(row.text, first).start, text::span(row.text, row.fields[last]).end);
    let output = row.text.get(start + 1..end - 1)?;
    // A noise word's unit may be in brackets too, as in `<unk> [UNK] |`.
    let is_unit = row.word.starts_with(['[', '<']) && !output.is_empty() && output != row.word;
    if is_unit || (last + 1 == row.fields.len() && !output.is_empty()) {
        return None;
    }
    row.fields.drain(..=last);
    Some(output)
}

/// Returns whether the fields, after any probability, stand between these two marks.
fn is_enclosed(fields: &[&str], [open, close]: [char; 2]) -> bool {
    fields.iter().find(|field| !is_decimal(field)).is_some_and(|field| field.starts_with(open))
        && fields.last().is_some_and(|field| field.ends_with(close))
}

/// Removes the slashes or brackets around the units, if most rows have them. Returns whether they
/// do.
fn strip_enclosing_marks(rows: &mut [Row]) -> bool {
    let encloses_most = |&marks: &[char; 2]| {
        let enclosed = || rows.iter().filter(|row| is_enclosed(&row.fields, marks));
        // A lone unit in brackets, such as `[noise]`, is the name of that unit.
        2 * enclosed().count() > rows.iter().filter(|row| !row.word.starts_with(';')).count()
            && (marks[0] == '/' || enclosed().any(|row| row.fields.len() > 1))
    };
    let Some(marks) = [['/', '/'], ['[', ']']].into_iter().find(encloses_most) else {
        return false;
    };
    for row in rows.iter_mut().filter(|row| is_enclosed(&row.fields, marks)) {
        row.fields.iter_mut().for_each(|field| *field = field.trim_matches(marks));
        row.fields.retain(|field| !field.is_empty());
        // TIMIT tells homographs apart by a suffix, as in `read~v_past`.
        row.word = row.word.split('~').next().filter(|stem| !stem.is_empty()).unwrap_or(row.word);
    }
    true
}

/// Removes the comments that begin with one `;`. A semicolon can also be a word, so such a row is
/// kept if at least half of its fields are units of other words.
fn drop_semicolon_comments(rows: &mut Vec<Row>, warnings: &mut Vec<String>) {
    if rows.iter().all(|row| row.word != ";") {
        return;
    }
    let others = rows.iter().filter(|row| row.word != ";");
    let units = FxHashSet::from_iter(others.flat_map(|row| row.fields.iter().copied()));
    let is_unit = |field: &&&str| units.contains(**field) || **field == ";" || is_decimal(field);
    let is_comment = |row: &Row| {
        row.word == ";" && 2 * row.fields.iter().filter(is_unit).count() < row.fields.len().max(1)
    };
    if let Some(Row { line, .. }) = rows.iter().find(|row| is_comment(row)) {
        warnings.push(format!("Line {line} begins with “;”, and was skipped as a comment."));
    }
    rows.retain(|row| !is_comment(row));
}

/// Returns the entries among some sample lines of a file, or none if fewer than half of the lines
/// are entries. A faulty line is skipped, so that it does not hide what the file is. Comments and a
/// header do not count as lines.
pub(crate) fn read_sample(sample: &str) -> Vec<LexiconEntry<'_>> {
    let results = read_entries(sample, &mut Vec::new());
    let num_lines = results.len();
    let entries = Vec::from_iter(results.into_iter().flatten());
    if 2 * entries.len() >= num_lines { entries } else { Vec::new() }
}

/// Returns the entry or the error of every line that is not a comment or a header. Kaldi's silence
/// probabilities are dropped, with a warning.
fn read_entries<'a>(text: &'a str, warnings: &mut Vec<String>) -> Vec<Result<LexiconEntry<'a>>> {
    let mut rows = rows::split(text, warnings);
    if strip_enclosing_marks(&mut rows) {
        rows.retain(|row| !row.word.starts_with(';'));
    }
    drop_semicolon_comments(&mut rows, warnings);
    let outputs = Vec::from_iter(rows.iter_mut().map(take_output));
    // A `1` after the word is a unit, unless every line has a probability there. Even then it is a
    // unit if it could spell the start of every word, as in `10 1 0`.
    let complete_rows = || rows.iter().filter(|row| !row.fields.is_empty());
    let all_have_probability = complete_rows()
        .all(|row| row.fields.len() > 1 && (is_decimal(row.fields[0]) || row.fields[0] == "1"))
        && complete_rows().any(|row| is_decimal(row.fields[0]) || !row.word.starts_with('1'));
    let mut has_silence_probabilities = false;
    let entry = |(row, output): (Row<'a>, Option<&'a str>)| {
        let Row { line, word, fields: mut units, .. } = row;
        let numbers = units.iter().enumerate().take_while(|&(index, field)| {
            is_decimal(field) || (index == 0 && (all_have_probability || row.has_probability))
        });
        let num_numbers = numbers.count();
        has_silence_probabilities |= num_numbers > 1;
        let probability = units[..num_numbers].first().map_or(Ok(1.0), |&field| {
            let error = || {
                Error::syntax_at(
                    line,
                    format!("“{}” is no probability above 0 and at most 1.", excerpt(field)),
                )
            };
            numeral::parse(field).filter(|&value| value > 0.0 && value <= 1.0).ok_or_else(error)
        })?;
        units.drain(..num_numbers);
        // The file's own disambiguation symbols are dropped, because the machine's builder adds its
        // own.
        units.retain(|&unit| unit != "<eps>" && !is_auxiliary(unit));
        let fault = match () {
            () if units.is_empty() => "has no units",
            () if word.is_empty() => "has no word",
            () if units.iter().any(|unit| unit.len() > 2 && unit.ends_with("/,")) => {
                "has several pronunciations. Give each a line of its own"
            }
            () => {
                // HTK escapes a quote at the start of a word, as in `\'em`.
                let unescaped =
                    word.strip_prefix('\\').filter(|rest| rest.starts_with(['\'', '"']));
                let written = output.filter(|output| !output.is_empty()).or(unescaped);
                let word = without_variant(written.unwrap_or(word));
                return Ok(LexiconEntry {
                    word,
                    is_silent: output == Some(""),
                    probability,
                    units,
                });
            }
        };
        let subject = excerpt(if word.is_empty() { row.text } else { word });
        Err(Error::syntax_at(
            line,
            format!("Expected a word and its units, but “{subject}” {fault}."),
        ))
    };
    let entries = rows.into_iter().zip(outputs).map(entry).collect();
    if has_silence_probabilities {
        warnings.push("The lexicon has several numbers after a word. The first was read as its probability, and the others, which concern silence, were ignored.".into());
    }
    entries
}
