//! Pronunciation lexicons: a word and its units on each line.

use super::{numeral, text};
use crate::error::excerpt;
use crate::fst::{Fst, Naming, Pronunciation, Symbols, WordLoop, is_auxiliary};
use crate::tropical::weight::from_probability;
use crate::{Error, Result};

impl Fst {
    /// Reads a pronunciation lexicon as a machine that reads units, writes words, and loops.
    ///
    /// A line has a word, perhaps a probability, and its units. Words that sound alike or begin
    /// others end in an auxiliary symbol, so that the machine can be determinized. To everything but
    /// determinization and minimization, those symbols are ε.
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
        let text = text::decode(bytes, &mut warnings)?;
        let (mut units, mut words) =
            (Symbols::new("<eps>", Naming::Appearance), Symbols::for_words());
        let mut entries = Vec::new();
        for entry in read_entries(&text, &mut warnings)? {
            let labels = Vec::from_iter(entry.units.iter().map(|unit| units.find_or_add(unit)));
            let (word, cost) = (words.find_or_add(entry.word), from_probability(entry.probability));
            entries.push(Pronunciation { word, units: labels, cost });
        }
        Ok(WordLoop::of(entries, None)?.finish(units.into(), words.into()).with_warnings(warnings))
    }
}

pub(super) struct Entry<'a> {
    pub word: &'a str,
    probability: f64,
    pub units: Vec<&'a str>,
}

/// `read(2)` is a second pronunciation of `read`.
fn without_variant(word: &str) -> &str {
    let split = word.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    match split {
        Some((stem, number)) if !stem.is_empty() && number.parse::<u32>().is_ok() => stem,
        _ => word,
    }
}

fn is_decimal(field: &str) -> bool {
    field.len() > 1
        && field.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | '-'))
        && field.contains(['.', ',', 'e', 'E'])
        && numeral::parse(field).is_some()
}

/// The word, and the fields after it. Where a tab ends each word, a word may hold spaces.
fn split(line: &str, is_tabbed: bool) -> (&str, Vec<&str>) {
    let line = line.trim_matches(text::is_gap);
    let first = text::fields(line).next().unwrap_or(line);
    let word = match line.split_once('\t') {
        Some((cell, _)) if is_tabbed && !text::fields(cell).skip(1).any(is_decimal) => {
            cell.trim_matches(text::is_gap)
        }
        _ => first,
    };
    let mut rest = Vec::from_iter(text::fields(&line[text::span(line, word).end..]));
    // CMUdict has remarks at the ends of some lines.
    let is_prose =
        |field: &&str| field.len() > 2 && field.starts_with(|c: char| c.is_ascii_lowercase());
    let mark = rest.iter().position(|&field| field == "#");
    if let Some(remark) = mark.filter(|&at| rest[at..].iter().any(is_prose)) {
        rest.truncate(remark);
    }
    (word, rest)
}

pub(super) fn read_entries<'a>(
    text: &'a str,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry<'a>>> {
    let is_comment = |line: &str| {
        let line = line.trim_start_matches(text::is_gap);
        line.starts_with(";;;") || (line.starts_with("# ") && !line.starts_with("# #"))
    };
    let lines = text::lines(text).filter(|(_, line)| !is_comment(line));
    let is_tabbed = lines.clone().all(|(_, line)| line.trim_matches(text::is_gap).contains('\t'));
    let rows = Vec::from_iter(lines.map(|(number, line)| (number, split(line, is_tabbed))));
    // A bare 1 is a unit, as in `10 1 0`, unless every line has a probability there.
    let all_have_one = rows.iter().all(|(_, (word, rest))| {
        rest.len() > 1 && (is_decimal(rest[0]) || (rest[0] == "1" && !word.starts_with('1')))
    });
    let mut has_more_numbers = false;
    let entry = |(line, (word, mut units)): (u32, (&'a str, Vec<&'a str>))| {
        let numbers = units
            .iter()
            .enumerate()
            .take_while(|&(at, field)| is_decimal(field) || (at == 0 && all_have_one));
        let count = numbers.count();
        has_more_numbers |= count > 1;
        let probability = units[..count].first().map_or(Ok(1.0), |&field| {
            let fault = || {
                Error::at(
                    line,
                    format!("“{}” is no probability above 0 and at most 1.", excerpt(field)),
                )
            };
            numeral::parse(field).filter(|&value| value > 0.0 && value <= 1.0).ok_or_else(fault)
        })?;
        units.drain(..count);
        // The lexicon's own auxiliary symbols give way to ours.
        units.retain(|&unit| unit != "<eps>" && !is_auxiliary(unit));
        if units.is_empty() {
            return Err(Error::at(
                line,
                format!("Expected a word and its units, but “{}” has no units.", excerpt(word)),
            ));
        }
        Ok(Entry { word: without_variant(word), probability, units })
    };
    let entries = rows.into_iter().map(entry).collect::<Result<Vec<_>>>()?;
    if entries.is_empty() {
        return Err(Error::syntax("The lexicon is empty."));
    }
    if has_more_numbers {
        warnings.push("The lexicon has several numbers after a word. The first was read as its probability, and the others, which concern silence, were ignored.".into());
    }
    Ok(entries)
}
