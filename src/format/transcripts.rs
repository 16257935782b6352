//! What was really said in each utterance.

use rustc_hash::FxHashMap;

use super::json::Document;
use super::text;
use crate::Result;
use crate::error::some_of;

const FILE_ENDINGS: [&str; 14] = [
    "gz", "npy", "npz", "ark", "csv", "tsv", "txt", "json", "wav", "flac", "mp3", "sph", "lab",
    "wrd",
];

/// A key or a file's name, without its folders and its ending.
pub(super) fn stem_of(key: &str) -> &str {
    let mut name = key.rsplit(['/', '\\']).next().unwrap_or(key);
    while let Some((stem, _)) = name
        .rsplit_once('.')
        .filter(|(stem, ending)| !stem.is_empty() && FILE_ENDINGS.contains(ending))
    {
        name = stem;
    }
    name
}

/// Utterances by any of the names that a transcript may call them.
pub(super) struct Keys<'a> {
    exact: FxHashMap<&'a str, usize>,
    /// None where two share the stem.
    by_stem: FxHashMap<&'a str, Option<usize>>,
}

impl<'a> Keys<'a> {
    pub fn new(names: &'a [String]) -> Self {
        let mut by_stem = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            by_stem.entry(stem_of(name)).and_modify(|own| *own = None).or_insert(Some(index));
        }
        // `u1.logits.npy` is `u1` too, unless another has a better claim to that.
        let mut by_head = FxHashMap::default();
        for (index, name) in names.iter().enumerate() {
            if let Some((head, _)) = stem_of(name).split_once('.').filter(|_| stem_of(name) != name)
            {
                by_head.entry(head).and_modify(|own| *own = None).or_insert(Some(index));
            }
        }
        by_head.extend(by_stem);
        Self { exact: names.iter().map(String::as_str).zip(0..).collect(), by_stem: by_head }
    }

    fn find(&self, key: &str) -> Option<usize> {
        let key = unquoted(key);
        self.exact.get(key).copied().or_else(|| *self.by_stem.get(stem_of(key))?)
    }

    /// The utterance that a line is about, and its words. The key is first, or last in brackets.
    pub fn split<'line>(&self, line: &'line str) -> Option<(usize, &'line str)> {
        let line = line.trim_matches(text::is_gap);
        let in_front = [&['\t'][..], &[' ', '\u{a0}'], &[','], &[';'], &['|']]
            .map(|marks| line.split_once(marks).unwrap_or((line, "")));
        let behind = line.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let mut readings = behind.map(|(words, key)| (key, words)).into_iter().chain(in_front);
        readings.find_map(|(key, words)| Some((self.find(key)?, words)))
    }
}

fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_matches(text::is_gap);
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

fn words_in(said: &str) -> Vec<String> {
    let words = text::fields(unquoted(said)).filter(|word| !["<s>", "</s>"].contains(word));
    words.map(Into::into).collect()
}

/// A JSON object from keys to texts, as lines.
pub(super) fn as_lines(text: &str) -> Option<String> {
    let document = Document::new(text).ok().filter(|_| text.trim_start().starts_with('{'))?;
    let entries = document.root().ok()?.entries()?;
    let line = |(key, said): &(String, super::json::Value)| {
        Some(format!("{key}\t{}\n", said.text()?.replace('\n', " ")))
    };
    entries.iter().map(line).collect()
}

#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Transcripts {
    /// For each utterance, its words, if they are given.
    pub words: Vec<Option<Vec<String>>>,
    pub warnings: Vec<String>,
}

#[doc(hidden)]
impl Transcripts {
    /// For the utterances with these names.
    pub fn read(bytes: &[u8], names: &[String]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = text::decode(bytes, &mut warnings)?;
        let text = as_lines(&text).map_or(text, Into::into);
        let (keys, mut words) = (Keys::new(names), vec![None; names.len()]);
        let (mut strays, mut repeated) = (Vec::new(), Vec::new());
        for (_, line) in text::lines(&text) {
            match keys.split(line) {
                None => strays.push(line),
                Some((at, said)) => {
                    let said = words_in(said);
                    if *words[at].get_or_insert_with(|| said.clone()) != said {
                        repeated.push(names[at].as_str());
                    }
                }
            }
        }
        // Lines that begin like `spk1_003` are about other utterances.
        let has_key = |line: &&str| {
            text::fields(line)
                .next()
                .is_some_and(|key| key.contains(|c: char| c.is_ascii_digit() || c == '_'))
                || line.trim_end().ends_with(')')
        };
        if strays.len() == names.len()
            && !strays.iter().all(has_key)
            && words.iter().all(Option::is_none)
        {
            if names.len() > 1 {
                warnings.push(format!(
                    "No transcript names an utterance, so they were taken in this order: {}.",
                    some_of(names.iter().map(String::as_str))
                ));
            }
            words = strays.drain(..).map(|line| Some(words_in(line))).collect();
        }
        let lacking = names.iter().zip(&words).filter(|(_, words)| words.is_none());
        let lacking = Vec::from_iter(lacking.map(|(name, _)| name.as_str()));
        let strays = Vec::from_iter(strays.iter().filter_map(|line| text::fields(line).next()));
        for (keys, what) in [
            (lacking, "Utterances with no transcript, whose word errors are not counted"),
            (strays, "Transcripts with no scores"),
            (repeated, "Utterances with two transcripts, of which the first is used"),
        ] {
            if !keys.is_empty() {
                warnings.push(format!("{what}: {} ({}).", keys.len(), some_of(keys)));
            }
        }
        Ok(Self { words, warnings })
    }

    pub fn of(&self, utterance: usize) -> Option<&[String]> {
        self.words.get(utterance)?.as_deref()
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(Option::is_none)
    }
}
