//! Reads reference transcripts and matches them to utterances. A line has an utterance's key and
//! its words, as in Kaldi's `text` file or sclite's `.trn`. A JSON object from keys to texts also
//! works. An utterance's *name* comes from its scores, and is an archive's key or a file's name. A
//! *key* is whatever a transcript calls the utterance.
//!
//! ```text
//! utt1 the cat sat
//! the cat sat (utt1)
//! ```

use rustc_hash::FxHashMap;

use super::json::Document;
use super::{encoding, text};
use crate::Result;
use crate::error::format_first_few;

/// The file extensions that are ignored when a key is matched to an utterance.
const FILE_EXTENSIONS: [&str; 14] = [
    "gz", "npy", "npz", "ark", "csv", "tsv", "txt", "json", "wav", "flac", "mp3", "sph", "lab",
    "wrd",
];

/// Returns a key or a file's name without its folders and its known extensions.
pub(crate) fn stem_of(key: &str) -> &str {
    let mut name = key.rsplit(['/', '\\']).next().unwrap_or(key);
    while let Some((stem, _)) = name
        .rsplit_once('.')
        .filter(|(stem, extension)| !stem.is_empty() && FILE_EXTENSIONS.contains(extension))
    {
        name = stem;
    }
    name
}

/// Finds an utterance's index from any key that a transcript may use for it.
pub(crate) struct UtteranceKeys<'a> {
    /// The index for each utterance's full name.
    exact: FxHashMap<&'a str, usize>,
    /// The index for each stem, or `None` if two utterances share it. A stem is a name without
    /// folders and extensions. The part of a file's stem before its first dot is also a key here.
    by_stem: FxHashMap<&'a str, Option<usize>>,
}

impl<'a> UtteranceKeys<'a> {
    /// Indexes the utterances' names.
    pub fn new(names: &'a [String]) -> Self {
        let mut by_stem = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            by_stem.entry(stem_of(name)).and_modify(|owner| *owner = None).or_insert(Some(index));
        }
        // `u1.logits.npy` also matches the key `u1`, unless `u1` is the stem of another utterance.
        let mut by_prefix = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            let is_file_name = stem_of(name) != name;
            if let Some((prefix, _)) = stem_of(name).split_once('.').filter(|_| is_file_name) {
                by_prefix.entry(prefix).and_modify(|owner| *owner = None).or_insert(Some(index));
            }
        }
        for (prefix, index) in by_prefix {
            by_stem.entry(prefix).or_insert(index);
        }
        Self { exact: names.iter().map(String::as_str).zip(0..).collect(), by_stem }
    }

    /// Returns the index of the utterance that `key` names, exactly or by its stem.
    fn find(&self, key: &str) -> Option<usize> {
        let key = text::unquote(key);
        self.exact.get(key).copied().or_else(|| *self.by_stem.get(stem_of(key))?)
    }

    /// Returns the index and the transcript of each utterance that a file's text names. The text may
    /// be in any layout that has keys.
    pub fn keyed_transcripts(&self, text: &str) -> Vec<(usize, String)> {
        let from_json = json_to_lines(text);
        let lines = text::lines(from_json.as_deref().unwrap_or(text));
        let keyed = lines.filter_map(|(_, line)| self.split_line(line));
        keyed.map(|(index, words)| (index, words.into())).collect()
    }

    /// Returns the index of the utterance that a line names, and the rest of the line. The key is
    /// either last, in parentheses, or first, before a tab, a space, a comma, a semicolon or `|`.
    pub fn split_line<'line>(&self, line: &'line str) -> Option<(usize, &'line str)> {
        let line = line.trim_matches(text::is_inline_space);
        let key_first = [&['\t'][..], &[' ', '\u{a0}'], &[','], &[';'], &['|']]
            .map(|separators| line.split_once(separators).unwrap_or((line, "")));
        let key_last = line.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let mut candidates = key_last.map(|(words, key)| (key, words)).into_iter().chain(key_first);
        candidates.find_map(|(key, words)| Some((self.find(key)?, words)))
    }
}

/// Splits a transcript into words, without the sentence markers `<s>` and `</s>`.
fn split_words(transcript: &str) -> Vec<String> {
    let words =
        text::fields(text::unquote(transcript)).filter(|word| !["<s>", "</s>"].contains(word));
    words.map(Into::into).collect()
}

/// Converts a JSON object from keys to texts into `key<tab>text` lines. Returns `None` for any
/// other text.
pub(super) fn json_to_lines(text: &str) -> Option<String> {
    let document = Document::new(text).ok().filter(|_| text.trim_start().starts_with('{'))?;
    let entries = document.root().ok()?.entries()?;
    let line = |(key, transcript): &(String, super::json::Value)| {
        Some(format!("{key}\t{}\n", transcript.text()?.replace('\n', " ")))
    };
    entries.iter().map(line).collect()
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
        let text = json_to_lines(&text).map_or(text, Into::into);
        let keys = UtteranceKeys::new(names);
        let mut words = vec![None; names.len()];
        let (mut unmatched, mut repeated) = (Vec::new(), Vec::new());
        for (_, line) in text::lines(&text) {
            match keys.split_line(line) {
                None => unmatched.push(line),
                Some((utterance, transcript)) => {
                    let transcript = split_words(transcript);
                    let first_transcript =
                        words[utterance].get_or_insert_with(|| transcript.clone());
                    if *first_transcript != transcript {
                        repeated.push(names[utterance].as_str());
                    }
                }
            }
        }
        // A line seems to have a key if its first word has a digit or an underscore, as `spk1_003`
        // does, or if it ends in a parenthesis. If every line does, the file is for other
        // utterances.
        let has_key = |line: &&str| {
            text::fields(line)
                .next()
                .is_some_and(|key| key.contains(|c: char| c.is_ascii_digit() || c == '_'))
                || line.trim_end().ends_with(')')
        };
        if unmatched.len() == names.len()
            && !unmatched.iter().all(has_key)
            && words.iter().all(Option::is_none)
        {
            if names.len() > 1 {
                warnings.push(format!(
                    "No transcript names an utterance, so they were taken in this order: {}.",
                    format_first_few(names.iter().map(String::as_str))
                ));
            }
            words = unmatched.drain(..).map(|line| Some(split_words(line))).collect();
        }
        let without_transcript = names.iter().zip(&words).filter(|(_, words)| words.is_none());
        let without_transcript = Vec::from_iter(without_transcript.map(|(name, _)| name.as_str()));
        let unmatched =
            Vec::from_iter(unmatched.iter().filter_map(|line| text::fields(line).next()));
        for (listed, description) in [
            (
                without_transcript,
                "Utterances with no transcript, whose word errors are not counted",
            ),
            (unmatched, "Transcripts with no scores"),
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
