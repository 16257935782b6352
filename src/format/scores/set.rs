//! The utterances of several files of scores, read one at a time.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::pieces::{HEAD_BYTES, Piece, Pieces};
use super::{ScoreFile, ScoreOptions};
use crate::decode::{Input, Scores};
use crate::error::{excerpt, some_of};
use crate::format::npy;
use crate::format::store::Store;
use crate::fst::{Fst, Shared};
use crate::{Error, Result, limits};

#[derive(Debug)]
enum Place {
    Piece(Piece),
    /// Among the matrices of a file that is read whole.
    Index(usize),
}

struct SetFile {
    name: String,
    store: Shared<dyn Store>,
    warnings: Vec<String>,
}

#[doc(hidden)]
pub struct ScoreSet {
    files: Vec<SetFile>,
    names: Vec<String>,
    /// For each name, its file and its place in that.
    places: Vec<(usize, Place)>,
    lengths: Option<Vec<f64>>,
    /// The last file that was read whole.
    latest: Mutex<Option<(usize, ScoreFile)>>,
}

#[doc(hidden)]
impl ScoreSet {
    pub fn new(files: Vec<(String, Shared<dyn Store>)>, lengths: Option<Vec<f64>>) -> Result<Self> {
        let (names, places, latest) = Default::default();
        let mut set = Self { files: Vec::new(), names, places, lengths, latest };
        let (is_alone, mut taken) = (files.len() == 1, FxHashSet::default());
        for (index, (name, store)) in files.into_iter().enumerate() {
            let mut file = SetFile { name, store, warnings: Vec::new() };
            // An error keeps its line only while no name is put in front.
            let blamed =
                |error: Error, name: &str| if is_alone { error } else { error.in_file(name) };
            let found = set.find_utterances(index, &mut file);
            for (at, (key, place)) in
                found.map_err(|error| blamed(error, &file.name))?.into_iter().enumerate()
            {
                let mut name = match () {
                    () if key.is_empty() => file.name.clone(),
                    // A place in a batch says little without its file.
                    () if !is_alone && (key.parse() == Ok(at) || taken.contains(&key)) => {
                        format!("{}/{key}", file.name)
                    }
                    () => key,
                };
                while !taken.insert(name.clone()) {
                    name = format!("{name}/{}", set.names.len());
                }
                set.names.push(name);
                set.places.push((index, place));
            }
            limits::UTTERANCES.check(set.names.len())?;
            set.files.push(file);
        }
        Ok(set)
    }

    fn find_utterances(
        &mut self,
        index: usize,
        file: &mut SetFile,
    ) -> Result<Vec<(String, Place)>> {
        let store = &*file.store;
        if self.lengths.is_none() {
            if let Some(Pieces { keyed, warnings }) = Pieces::of(store, usize::MAX)? {
                file.warnings = warnings;
                return Ok(keyed.into_iter().map(|(key, at)| (key, Place::Piece(at))).collect());
            }
            if npy::is_one_utterance(&store.read_up_to(0, HEAD_BYTES)?) {
                return Ok(vec![(String::new(), Place::Index(0))]);
            }
        }
        let whole = ScoreFile::read(&store.read_all()?, self.lengths.as_deref())?;
        let mut keys = whole.keys.clone();
        keys.resize(whole.count(), String::new());
        self.latest = Mutex::new(Some((index, whole)));
        Ok(keys.into_iter().zip((0..).map(Place::Index)).collect())
    }

    /// Each is a key in an archive, or else its file's name. No two are the same.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The first, if no name is given or there is no other.
    pub fn find(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name.filter(|name| !name.is_empty() && self.names.len() > 1) else {
            return Ok(0);
        };
        self.names.iter().position(|own| own == name).ok_or_else(|| {
            let names = some_of(self.names.iter().map(String::as_str));
            Error::option("The utterance", format!("one of {names}"), excerpt(name))
        })
    }

    /// The place of an utterance's file among the files.
    pub(crate) fn file_of(&self, utterance: usize) -> usize {
        self.places[utterance].0
    }

    /// A failure names the utterance's file, and its key if it has one.
    pub(crate) fn input(
        &self,
        utterance: usize,
        fst: &Fst,
        options: &ScoreOptions,
    ) -> Result<Input> {
        let for_machine =
            |scores: Scores| Ok(Input::scores(fst, &scores)?.with_warnings(scores.warnings));
        self.scores(utterance, options).and_then(for_machine).map_err(|error| {
            let Some(name) = self.names.get(utterance) else { return error };
            let file = &self.files[self.file_of(utterance)].name;
            let has_key = name != file && self.names.len() > 1;
            if has_key { error.in_file(name) } else { error }.in_file(file)
        })
    }

    pub fn scores(&self, utterance: usize, options: &ScoreOptions) -> Result<Scores> {
        let count = self.names.len();
        let missing = || Error::option("The utterance", format!("below {count}"), utterance);
        let (index, place) = self.places.get(utterance).ok_or_else(missing)?;
        let SetFile { store, warnings, .. } = &self.files[*index];
        let mut scores = match place {
            Place::Piece(piece) => {
                ScoreFile::read(&piece.read(&**store)?, None)?.scores(0, options)
            }
            &Place::Index(at) => {
                let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
                let file = match latest.take().filter(|(held, _)| held == index) {
                    Some((_, file)) => file,
                    None => ScoreFile::read(&store.read_all()?, self.lengths.as_deref())?,
                };
                latest.insert((*index, file)).1.scores(at, options)
            }
        }?;
        scores.warnings.extend_from_slice(warnings);
        Ok(scores)
    }
}
