//! Reads reference transcripts and matches them to utterances. A file holds an *entry* for each
//! utterance: its words, and a *key* that says which utterance it is. The entries are lines, the
//! rows of a sheet, JSON records, or words with their times.

mod keys;
mod lines;
mod records;
mod sheet;
pub(crate) mod timed;

use rustc_hash::FxHashSet;

use self::keys::Match;
pub(crate) use self::keys::{UtteranceKeys, stem_of};
use self::sheet::{Sheet, quoted_cell};
use super::{encoding, text};
use crate::Result;
use crate::error::format_first_few;

/// One transcript of a file.
struct Entry {
    key: String,
    /// The utterance that the key names, if there is one.
    found: Option<Match>,
    /// The words, with single spaces between them and no quotes around them all.
    words: String,
}

impl Entry {
    fn new(key: &str, found: Option<Match>, words: &str) -> Self {
        let single_spaced =
            |words: &str| Vec::from_iter(words.split('\n').flat_map(text::fields)).join(" ");
        let mut words = single_spaced(words);
        while let Some((inner, "")) = quoted_cell(&words) {
            words = single_spaced(&inner);
        }
        Self { key: key.into(), found, words }
    }
}

/// Returns the utterances that are named by those of `entries` whose match passes `test`.
fn named_utterances(entries: &[Entry], test: fn(&Match) -> bool) -> FxHashSet<usize> {
    entries.iter().filter_map(|entry| Some(entry.found.filter(test)?.utterance)).collect()
}

impl UtteranceKeys<'_> {
    /// Returns the index and the transcript of each utterance that a file's text names. The text may
    /// be in any layout that has keys. Lines of an utterance's name, a tab and such a transcript
    /// read back as they are.
    pub fn keyed_transcripts(&self, text: &str) -> Vec<(usize, String)> {
        let entries = self.entries(text, &mut Vec::new()).into_iter();
        entries.filter_map(|entry| Some((entry.found?.utterance, entry.words))).collect()
    }

    /// Returns the entries of a file's text, in the layout that names the most utterances.
    fn entries(&self, text: &str, warnings: &mut Vec<String>) -> Vec<Entry> {
        if lines::are_names_and_words(text, self) {
            return lines::read(text, self);
        }
        let timed = timed::read(text).map(|entries| {
            let entry = |(key, words): (&str, String)| Entry::new(key, self.find(key), &words);
            entries.into_iter().map(entry).collect()
        });
        let mut entries = timed.or_else(|| records::read(text, self)).unwrap_or_else(|| {
            let lines = lines::read(text, self);
            let num_named = named_utterances(&lines, |_| true).len();
            let sheet = Sheet::split(text, self).filter(|sheet| sheet.num_named >= num_named);
            sheet.and_then(|sheet| sheet.entries(self, warnings)).unwrap_or(lines)
        });
        // `s2/001` is another speaker's utterance if `s1/001` has an entry of its own.
        let with_own_entry = named_utterances(&entries, |found| !found.is_in_other_folder);
        for entry in &mut entries {
            entry.found.take_if(|found| {
                found.is_in_other_folder && with_own_entry.contains(&found.utterance)
            });
        }
        entries
    }
}

/// Splits a transcript into words, without the sentence markers `<s>` and `</s>`.
fn split_words(transcript: &str) -> Vec<String> {
    let words = text::fields(transcript).filter(|word| !["<s>", "</s>"].contains(word));
    words.map(Into::into).collect()
}

/// Returns whether a text has keys, whichever utterances they name. A line seems to have a key if
/// its first word has a digit or an underscore, as `spk1_003` does, or if it ends in a parenthesis.
pub(crate) fn seems_keyed(text: &str) -> bool {
    let has_key = |line: &str| {
        let first_word = text::fields(line).next().unwrap_or_default();
        first_word.contains(|c: char| c.is_ascii_digit() || c == '_')
            || line.trim_end().ends_with(')')
    };
    text.trim_start().starts_with("{\"") || text::lines(text).all(|(_, line)| has_key(line))
}

/// The reference transcripts of a list of utterances.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Transcripts {
    /// The words of each utterance's transcript, or `None` if it has none.
    pub words: Vec<Option<Vec<String>>>,
    pub warnings: Vec<String>,
}

#[doc(hidden)]
impl Transcripts {
    /// Reads the transcripts of the utterances with these names. A file without keys is read in the
    /// order of `names`, provided that it has exactly one line for each utterance.
    pub fn read(bytes: &[u8], names: &[String]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = encoding::decode(bytes, &mut warnings)?;
        let keys = UtteranceKeys::new(names);
        let mut entries = keys.entries(&text, &mut warnings);
        if entries.len() == names.len()
            && text::lines(&text).count() == names.len()
            && entries.iter().all(|entry| entry.found.is_none())
            && !seems_keyed(&text)
        {
            if names.len() > 1 {
                warnings.push(format!(
                    "No transcript names an utterance, so they were taken in this order: {}.",
                    format_first_few(names.iter().map(String::as_str))
                ));
            }
            for (utterance, entry) in entries.iter_mut().enumerate() {
                entry.found = Some(Match { utterance, is_in_other_folder: false });
            }
        }
        let mut words = vec![None; names.len()];
        let (mut unmatched, mut ambiguous, mut repeated) = (Vec::new(), Vec::new(), Vec::new());
        for entry in &entries {
            match entry.found {
                None if keys.is_ambiguous(&entry.key) => ambiguous.push(entry.key.as_str()),
                None => unmatched.push(entry.key.as_str()),
                Some(Match { utterance, .. }) => {
                    let transcript = split_words(&entry.words);
                    if *words[utterance].get_or_insert_with(|| transcript.clone()) != transcript {
                        repeated.push(names[utterance].as_str());
                    }
                }
            }
        }
        let without_transcript = names.iter().zip(&words).filter(|(_, words)| words.is_none());
        let without_transcript = Vec::from_iter(without_transcript.map(|(name, _)| name.as_str()));
        for (listed, description) in [
            (
                without_transcript,
                "Utterances with no transcript, whose word errors are not counted",
            ),
            (unmatched, "Transcripts with no scores"),
            (ambiguous, "Transcripts that fit several utterances, and need a folder in their key"),
            (repeated, "Utterances with two transcripts, of which the first is used"),
        ] {
            if !listed.is_empty() {
                warnings.push(format!(
                    "{description}: {} ({}).",
                    listed.len(),
                    format_first_few(listed)
                ));
            }
        }
        Ok(Self { words, warnings })
    }

    /// Returns the words of an utterance's transcript, or `None` if it has none.
    pub fn words_of(&self, utterance: usize) -> Option<&[String]> {
        self.words.get(utterance)?.as_deref()
    }

    /// Returns whether no utterance has a transcript.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(Option::is_none)
    }
}
