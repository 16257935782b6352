//! A list of words with their counts, read as a machine that spells them.

use rustc_hash::FxHashMap;

use super::{numeral, text};
use crate::error::excerpt;
use crate::fst::{Fst, Shared};
use crate::{Error, Result};

const LONGEST_WORD: usize = 200;

pub(super) fn fields(line: &str) -> Vec<&str> {
    let parts = line.split(|c| text::is_gap(c) || matches!(c, ',' | ';'));
    parts.map(|part| part.trim_matches('"')).filter(|part| !part.is_empty()).take(3).collect()
}

/// `word 1,200`: a gap parts the fields, so the commas are the count's own.
fn with_thousands(line: &str) -> Option<(&str, f64)> {
    let (word, count) = line.trim().split_once(text::is_gap)?;
    let is_grouped =
        !word.contains([',', ';']) && count.split(',').skip(1).all(|group| group.len() == 3);
    let count = count.trim().replace(',', "").parse().ok()?;
    is_grouped.then_some((word, count))
}

/// A line is `word count`, `count word` as `uniq -c` prints it, or a word alone, which counts once.
pub fn read(bytes: &[u8]) -> Result<Fst> {
    let mut warnings = Vec::new();
    let text = text::decode(bytes, &mut warnings)?;
    let (mut words, mut places) = (Vec::<(&str, f64)>::new(), FxHashMap::default());
    for (index, (line, written)) in
        text::lines(&text).filter(|(_, line)| !line.starts_with("# ")).enumerate()
    {
        let entry = match fields(written)[..] {
            [word] => Some((word, 1.0)),
            [first, second] => numeral::parse(second)
                .map(|count| (first, count))
                .or(numeral::parse(first).map(|count| (second, count))),
            _ => with_thousands(written),
        };
        match entry {
            Some((word, count)) if count > 0.0 && count < 1e100 && word.len() <= LONGEST_WORD => {
                let place = *places.entry(word).or_insert(words.len());
                words.extend((place == words.len()).then_some((word, 0.0)));
                words[place].1 += count;
            }
            None if index == 0 && !written.contains(char::is_numeric) => {
                warnings.push(format!("Line {line} was skipped as a header."))
            }
            _ => {
                return Err(Error::at(
                    line,
                    format!(
                        "Expected a word and a count above 0, not “{}”.",
                        excerpt(written.trim())
                    ),
                ));
            }
        }
    }
    if words.is_empty() {
        return Err(Error::syntax("The word list is empty."));
    }
    let mut fst = Fst::lexicon(&words)?;
    Shared::make_mut(&mut fst.0).warnings = warnings;
    Ok(fst)
}
