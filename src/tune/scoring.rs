//! Turns words into the *units* in which errors are counted. The transcript and the decoded words
//! go through the same steps: they are put in one Unicode form, lose any noise words and
//! punctuation that the user drops, and are split into words or characters.

use serde::{Deserialize, Serialize};

use crate::fst::is_special;
use crate::unicode::{Form, normalised};

/// The usual names of noises and unknown words, without the marks around them.
const NOISE_NAMES: [&str; 12] = [
    "unk",
    "oov",
    "noise",
    "spoken_noise",
    "vocalized-noise",
    "spn",
    "nsn",
    "sil",
    "laughter",
    "breath",
    "cough",
    "hesitation",
];
/// The most bytes in a tag, such as `<SPOKEN_NOISE>`.
const MAX_TAG_LENGTH: usize = 32;

/// The unit in which errors against a transcript are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ErrorUnit {
    /// Characters in scripts that are written without spaces, such as Chinese, Japanese and Thai,
    /// and words in all others.
    #[default]
    Auto,
    /// Whatever stands between spaces.
    Word,
    /// Every character but spaces. A tag such as `<unk>` counts as one.
    Character,
}

/// The settings that say what counts as an error.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Scoring {
    pub unit: ErrorUnit,
    /// Whether punctuation counts as a space. An apostrophe inside a word is kept.
    pub drop_punctuation: bool,
    /// The words that are dropped, in any letter case.
    pub noise_words: Vec<String>,
}

/// Returns whether a character belongs to a script that is written without spaces.
pub(super) fn is_unspaced(c: char) -> bool {
    matches!(c as u32,
        // These are Thai, Lao, Tibetan, Myanmar and Khmer.
        0xe00..=0x109f | 0x1780..=0x17ff
        // These are Han, kana and Bopomofo, with their punctuation.
        | 0x2e80..=0x2fdf | 0x3001..=0x312f | 0x31a0..=0x31ff | 0x3400..=0x9fff | 0xf900..=0xfaff
        | 0xff01..=0xff0f | 0xff1a..=0xff1f | 0xff61..=0xff9f | 0x20000..=0x3ffff)
}

/// Returns whether a character is a punctuation mark of a widely used script.
pub(super) fn is_punctuation(c: char) -> bool {
    "!\"#%&'()*,-./:;?@[\\]_{}¡§«¶·»¿։־،؛؟۔।॥၊။។៕・：；？［］｛｝".contains(c)
        || matches!(c as u32,
            0x55a..=0x55f | 0xf04..=0xf12 | 0x1361..=0x1368 | 0x2010..=0x2027 | 0x2030..=0x205e
            | 0x3001..=0x3003 | 0x3008..=0x3011 | 0x3014..=0x301f | 0xfe10..=0xfe19
            | 0xfe30..=0xfe6b | 0xff01..=0xff0f | 0xff5e..=0xff65)
}

/// Splits a word into its characters, but keeps each tag, such as `<unk>` or `[noise]`, whole.
fn characters(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let tag_length = matches!(first, '<' | '[')
            .then(|| rest.bytes().take(MAX_TAG_LENGTH).position(|byte| b">]".contains(&byte)))
            .and_then(|last| Some(last? + 1))
            .filter(|&length| is_special(&rest[..length]) && rest[..length].is_ascii());
        let (character, after) = rest.split_at(tag_length.unwrap_or(first.len_utf8()));
        rest = after;
        Some(character)
    })
}

/// Returns the usual noise words in a unit: the unit itself, or tags inside it.
pub(super) fn usual_noise_words(unit: &str) -> impl Iterator<Item = &str> {
    let tags = characters(unit).filter(move |tag| is_special(tag) && tag.len() < unit.len());
    std::iter::once(unit).chain(tags).filter(|word| {
        let name = word.trim_matches(['<', '>', '[', ']', '+']).trim_start_matches(['!', '%']);
        name.len() < word.len() && NOISE_NAMES.iter().any(|noise| noise.eq_ignore_ascii_case(name))
    })
}

/// Returns whether dropping punctuation would change a unit that is not a usual noise word.
pub(super) fn has_punctuation(unit: &str) -> bool {
    let dropping = Scoring { unit: ErrorUnit::Word, drop_punctuation: true, ..Scoring::default() };
    unit.contains(is_punctuation)
        && usual_noise_words(unit).next() != Some(unit)
        && dropping.units(&[unit.into()]) != [unit]
}

impl Scoring {
    /// Returns the units of `words`.
    pub fn units(&self, words: &[String]) -> Vec<String> {
        self.split_letters(self.clean_words(words))
    }

    /// Returns the name of the unit that most of `units` are: "word" or "character".
    pub(crate) fn unit_name<'a>(&self, units: impl Iterator<Item = &'a String>) -> &'static str {
        let vote = |unit: &String| if unit.starts_with(is_unspaced) { 1 } else { -1 };
        match self.unit {
            ErrorUnit::Character => "character",
            ErrorUnit::Auto if units.map(vote).sum::<isize>() > 0 => "character",
            _ => "word",
        }
    }

    /// Returns whether `word` is one of the noise words to drop.
    pub(super) fn is_noise(&self, word: &str) -> bool {
        let fold = |word: &str| normalised(word, Form::Composed).to_lowercase();
        self.noise_words.iter().any(|noise| fold(noise) == fold(word))
    }

    /// Returns whether `c` is a unit by itself, even with no space around it.
    pub(super) fn stands_alone(&self, c: char) -> bool {
        self.unit == ErrorUnit::Character || (self.unit == ErrorUnit::Auto && is_unspaced(c))
    }

    /// Does all the steps but one: the words of spaced scripts stay whole, so that they can still be
    /// looked up in a vocabulary.
    pub(super) fn clean_words(&self, words: &[String]) -> Vec<String> {
        let mut cleaned = Vec::new();
        for word in words.iter().filter(|word| !self.is_noise(word)) {
            let word = normalised(word, Form::Composed);
            let mut current = String::new();
            let mut characters = characters(&word).peekable();
            while let Some(character) = characters.next() {
                let is_tag = is_special(character);
                if self.drop_punctuation && !is_tag && character.starts_with(is_punctuation) {
                    let is_inside_word = !current.is_empty()
                        && characters.peek().is_some_and(|next| {
                            next.starts_with(|c: char| c.is_alphabetic() && !is_unspaced(c))
                        });
                    match character {
                        "'" | "’" if is_inside_word => current.push('\''),
                        _ => cleaned.push(std::mem::take(&mut current)),
                    }
                } else if character == "\u{3000}" {
                    cleaned.push(std::mem::take(&mut current));
                } else if self.unit != ErrorUnit::Word && character.starts_with(is_unspaced) {
                    cleaned.extend([std::mem::take(&mut current), character.into()]);
                } else if !(is_tag && self.is_noise(character)) {
                    current += character;
                }
            }
            cleaned.push(current);
        }
        cleaned.retain(|word| !word.is_empty() && !self.is_noise(word));
        cleaned
    }

    /// Does the last step, which splits every word into characters if those are the unit.
    pub(super) fn split_letters(&self, words: Vec<String>) -> Vec<String> {
        if self.unit != ErrorUnit::Character {
            return words;
        }
        words.iter().flat_map(|word| characters(word)).map(Into::into).collect()
    }
}
