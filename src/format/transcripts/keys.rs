//! Matches the keys of transcripts to utterances. An utterance's *name* comes from its scores, and
//! is an archive's key or a file's path. A *key* is whatever a transcript calls the utterance: it
//! may have other folders and another extension than the name, or none.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::text;
use crate::unicode::{Form, normalised};

/// The file extensions that are ignored when a key is matched to an utterance.
const FILE_EXTENSIONS: [&str; 18] = [
    "gz", "npy", "npz", "ark", "csv", "tsv", "txt", "json", "wav", "flac", "mp3", "sph", "ogg",
    "opus", "m4a", "webm", "lab", "wrd",
];

/// Returns a key or a file's name without its folders and its known extensions.
pub(crate) fn stem_of(key: &str) -> &str {
    let is_known =
        |extension: &str| FILE_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension));
    let mut name = key.rsplit(['/', '\\']).next().unwrap_or(key);
    while let Some((stem, _)) =
        name.rsplit_once('.').filter(|(stem, extension)| !stem.is_empty() && is_known(extension))
    {
        name = stem;
    }
    name
}

/// Returns a key or a name in NFC, with `/` after each folder and without its known extensions.
fn path_of(key: &str) -> String {
    let end = text::span(key, stem_of(key)).end;
    normalised(&key[..end], Form::Composed).replace('\\', "/")
}

/// Returns a path's folders, from the innermost to the outermost.
fn folders(path: &str) -> impl Iterator<Item = &str> {
    path.rsplit('/').skip(1)
}

/// Returns a path with ever fewer of its outer folders: `a/b/c`, `b/c` and `c`.
fn tails(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| Some(path.split_once('/')?.1))
}

/// The utterance that a key names.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub utterance: usize,
    /// Whether the key has folders, but not the one that holds the utterance.
    pub is_in_other_folder: bool,
}

/// Finds an utterance's index from any key that a transcript may use for it.
pub(crate) struct UtteranceKeys<'a> {
    /// The index for each utterance's full name.
    exact: FxHashMap<&'a str, usize>,
    /// Each utterance's name, as [`path_of`] gives it.
    paths: Vec<String>,
    /// The utterances whose paths end in each tail.
    by_tail: FxHashMap<String, Vec<usize>>,
    /// The innermost folder of every utterance.
    parents: FxHashSet<String>,
}

impl<'a> UtteranceKeys<'a> {
    /// Indexes the utterances' names.
    pub fn new(names: &'a [String]) -> Self {
        let paths = Vec::from_iter(names.iter().map(|name| path_of(name)));
        let mut by_tail = FxHashMap::<String, Vec<usize>>::default();
        let mut by_short_tail = by_tail.clone();
        for (index, (name, path)) in names.iter().zip(&paths).enumerate() {
            let stem = tails(path).last().unwrap_or(path);
            let suffix_len =
                stem.find('.').filter(|_| stem_of(name) != name).map(|dot| stem.len() - dot);
            for tail in tails(path) {
                by_tail.entry(tail.into()).or_default().push(index);
                if let Some(suffix_len) = suffix_len {
                    let short_tail = &tail[..tail.len() - suffix_len];
                    by_short_tail.entry(short_tail.into()).or_default().push(index);
                }
            }
        }
        // `u1.logits.npy` also matches the key `u1`, unless `u1` is the stem of another utterance.
        for (tail, utterances) in by_short_tail {
            by_tail.entry(tail).or_insert(utterances);
        }
        let parents =
            paths.iter().filter_map(|path| folders(path).next()).map(Into::into).collect();
        Self { exact: names.iter().map(String::as_str).zip(0..).collect(), paths, by_tail, parents }
    }

    /// Returns the utterance whose name is exactly `key`.
    pub(super) fn find_exact(&self, key: &str) -> Option<Match> {
        Some(Match { utterance: *self.exact.get(key)?, is_in_other_folder: false })
    }

    /// Returns the utterance that `key` names. Of those with the key's stem, it is the one that has
    /// the most folders in common with the key. Returns `None` if several fit equally well.
    pub(super) fn find(&self, key: &str) -> Option<Match> {
        let key = text::unquote(key);
        if let Some(found) = self.find_exact(key) {
            return Some(found);
        }
        let key = path_of(key);
        let candidates = tails(&key).find_map(|tail| self.by_tail.get(tail))?;
        if candidates.len() > 1 && !key.contains('/') {
            return None;
        }
        let count_shared = |utterance: usize| {
            let is_shared = |folder: &&str| folders(&key).any(|other| other == *folder);
            folders(&self.paths[utterance]).filter(is_shared).count()
        };
        let most_shared = candidates.iter().map(|&utterance| count_shared(utterance)).max()?;
        let mut best = candidates.iter().filter(|&&other| count_shared(other) == most_shared);
        let utterance = *best.next().filter(|_| best.next().is_none())?;
        let (Some(key_parent), Some(parent)) =
            (folders(&key).next(), folders(&self.paths[utterance]).next())
        else {
            return Some(Match { utterance, is_in_other_folder: false });
        };
        // `s2/001` is not `s1/001` if the set has a folder `s2`.
        let is_other_speaker = key_parent != parent && self.parents.contains(key_parent);
        let is_in_other_folder = !folders(&key).any(|folder| folder == parent);
        (!is_other_speaker).then_some(Match { utterance, is_in_other_folder })
    }

    /// Returns whether `key` has the stem of several utterances, and no folder to tell them apart.
    pub(super) fn is_ambiguous(&self, key: &str) -> bool {
        self.by_tail.get(&path_of(key)).is_some_and(|utterances| utterances.len() > 1)
    }
}
