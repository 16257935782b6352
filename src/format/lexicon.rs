//! Reads a pronunciation lexicon, such as Kaldi's `lexicon.txt` or CMUdict. Each line has a word,
//! an optional probability, and the word's units (phones, letters or word pieces).
//!
//! ```text
//! read 0.6 R IY D
//! read(2) 0.4 R EH D
//! ```

use super::{encoding, numeral, text};
use crate::error::excerpt;
use crate::fst::{Fst, Naming, Pronunciation, Symbols, WordLoop, is_auxiliary};
use crate::tropical::weight::from_probability;
use crate::{Error, Result};

impl Fst {
    /// Reads a pronunciation lexicon as a machine that reads units, writes words, and loops back
    /// for the next word.
    ///
    /// A line has a word, an optional probability, and the word's units. A pronunciation that
    /// equals another, or is a prefix of another, ends in an auxiliary (disambiguation) symbol, so
    /// that the machine can be determinized. Every operation but determinization and minimization
    /// treats those symbols as ε.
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
        let mut units = Symbols::new("<eps>", Naming::Appearance);
        let mut words = Symbols::for_words();
        let mut pronunciations = Vec::new();
        for entry in read_entries(&text, &mut warnings)? {
            let labels = Vec::from_iter(entry.units.iter().map(|unit| units.find_or_add(unit)));
            let word = words.find_or_add(entry.word);
            let cost = from_probability(entry.probability);
            pronunciations.push(Pronunciation { word, units: labels, cost });
        }
        let word_separator = None;
        Ok(WordLoop::from_pronunciations(pronunciations, word_separator)?
            .finish(units.into(), words.into())
            .with_warnings(warnings))
    }
}

/// One line of a lexicon.
pub(crate) struct LexiconEntry<'a> {
    pub word: &'a str,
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

/// Returns a line's word and the fields after the word. `is_tabbed` says that every line has a tab
/// after its word, in which case a word may contain spaces.
fn split_line(line: &str, is_tabbed: bool) -> (&str, Vec<&str>) {
    let line = line.trim_matches(text::is_inline_space);
    let first = text::fields(line).next().unwrap_or(line);
    let word = match line.split_once('\t') {
        Some((cell, _)) if is_tabbed && !text::fields(cell).skip(1).any(is_decimal) => {
            cell.trim_matches(text::is_inline_space)
        }
        _ => first,
    };
    let mut rest = Vec::from_iter(text::fields(&line[text::span(line, word).end..]));
    // Some lines of CMUdict end in a comment after `#`. A `#` could also be a unit, so it begins a
    // comment only if a lower-case word follows.
    let is_prose =
        |field: &&str| field.len() > 2 && field.starts_with(|c: char| c.is_ascii_lowercase());
    let hash = rest.iter().position(|&field| field == "#");
    if let Some(comment_start) = hash.filter(|&index| rest[index..].iter().any(is_prose)) {
        rest.truncate(comment_start);
    }
    (word, rest)
}

/// Returns the entries among some sample lines of a file, or none if fewer than half of the lines
/// are entries. A faulty line is skipped, so that it does not hide what the file is.
pub(crate) fn read_sample(sample: &str) -> Vec<LexiconEntry<'_>> {
    let lines = || text::lines(sample).filter(|(_, line)| !line.starts_with(";;;"));
    let entry = |(_, line)| read_entries(line, &mut Vec::new()).ok()?.pop();
    let entries = Vec::from_iter(lines().filter_map(entry));
    if 2 * entries.len() >= lines().count() { entries } else { Vec::new() }
}

/// Parses every line of a lexicon. Kaldi's silence probabilities are dropped, with a warning.
pub(super) fn read_entries<'a>(
    text: &'a str,
    warnings: &mut Vec<String>,
) -> Result<Vec<LexiconEntry<'a>>> {
    // CMUdict's comments begin with `;;;`. The line `# #` gives the word `#` the unit `#`.
    let is_comment = |line: &str| {
        let line = line.trim_start_matches(text::is_inline_space);
        line.starts_with(";;;") || (line.starts_with("# ") && !line.starts_with("# #"))
    };
    let lines = text::lines(text).filter(|(_, line)| !is_comment(line));
    let is_tabbed =
        lines.clone().all(|(_, line)| line.trim_matches(text::is_inline_space).contains('\t'));
    let rows = Vec::from_iter(lines.map(|(number, line)| (number, split_line(line, is_tabbed))));
    // A `1` after the word is a unit, as in `10 1 0`, unless every line has a probability there. It
    // is always a unit if the word itself begins with 1.
    let all_have_probability = rows.iter().all(|(_, (word, rest))| {
        rest.len() > 1 && (is_decimal(rest[0]) || (rest[0] == "1" && !word.starts_with('1')))
    });
    let mut has_silence_probabilities = false;
    let entry = |(line, (word, mut units)): (u32, (&'a str, Vec<&'a str>))| {
        let numbers = units.iter().enumerate().take_while(|&(index, field)| {
            is_decimal(field) || (index == 0 && all_have_probability)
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
        if units.is_empty() {
            return Err(Error::syntax_at(
                line,
                format!("Expected a word and its units, but “{}” has no units.", excerpt(word)),
            ));
        }
        Ok(LexiconEntry { word: without_variant(word), probability, units })
    };
    let entries = rows.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
    if entries.is_empty() {
        return Err(Error::syntax("The lexicon is empty."));
    }
    if has_silence_probabilities {
        warnings.push("The lexicon has several numbers after a word. The first was read as its probability, and the others, which concern silence, were ignored.".into());
    }
    Ok(entries)
}
