//! The utterances of one or more files of scores, read one at a time so that a test set need not
//! fit in memory.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashSet;

use super::archive_index::{ArchiveIndex, EntryLocation, HEAD_BYTES};
use super::{ScoreFile, ScoreOptions, guess};
use crate::decode::{Input, ScoreKind, Scores};
use crate::error::{excerpt, format_first_few};
use crate::format::byte_source::ByteSource;
use crate::format::npy;
use crate::format::table::Table;
use crate::fst::{Fst, Shared};
use crate::{Error, Result, limits};

/// Where an utterance is within its file.
#[derive(Debug)]
enum Location {
    /// An entry of an indexed archive, which can be read by itself.
    Entry(EntryLocation),
    /// An index among the matrices of a file that has to be loaded whole.
    Index(usize),
}

/// One of the set's files, with the warnings from indexing it.
struct SetFile {
    name: String,
    source: Shared<dyn ByteSource>,
    warnings: Vec<String>,
}

/// A list of named utterances whose scores are read on demand.
#[doc(hidden)]
pub struct ScoreSet {
    files: Vec<SetFile>,
    /// The utterances' unique names.
    names: Vec<String>,
    /// For each utterance, the index of its file and its location in that file.
    locations: Vec<(usize, Location)>,
    /// The utterances' lengths without padding, as in [`ScoreOptions::lengths`].
    lengths: Option<Vec<f64>>,
    /// A warning for each file, or end of an archive, that was too damaged to list.
    left_out: Vec<String>,
    /// A cache of the last file that was loaded whole, with that file's index.
    cached_file: Mutex<Option<(usize, Shared<ScoreFile>)>>,
}

#[doc(hidden)]
impl ScoreSet {
    /// Lists the utterances in `files`, each a name and its bytes, and gives each utterance a
    /// unique name. A damaged file is left out, and fails only if no utterance remains.
    pub fn new(
        files: Vec<(String, Shared<dyn ByteSource>)>,
        lengths: Option<Vec<f64>>,
    ) -> Result<Self> {
        let (names, locations, left_out, cached_file) = Default::default();
        let mut set = Self { files: Vec::new(), names, locations, lengths, left_out, cached_file };
        let mut first_error = None;
        let is_only_file = files.len() == 1;
        let mut used_names = FxHashSet::default();
        for (index, (name, source)) in files.into_iter().enumerate() {
            let mut file = SetFile { name, source, warnings: Vec::new() };
            let utterances = set.find_utterances(index, &mut file).unwrap_or_else(|error| {
                set.left_out
                    .push(format!("An utterance was left out. {}", error.in_file(&file.name)));
                // Prefixing the file's name drops the error's line number, so a single file is not
                // named.
                first_error.get_or_insert(if is_only_file {
                    error
                } else {
                    error.in_file(&file.name)
                });
                Vec::new()
            });
            for (position, (key, location)) in utterances.into_iter().enumerate() {
                let mut name = match () {
                    () if key.is_empty() => file.name.clone(),
                    // A key that is only an index in a batch, or that is already in use, gets the
                    // file's name as a prefix.
                    () if !is_only_file
                        && (key.parse() == Ok(position) || used_names.contains(&key)) =>
                    {
                        format!("{}/{key}", file.name)
                    }
                    () => key,
                };
                while !used_names.insert(name.clone()) {
                    name = format!("{name}/{}", set.names.len());
                }
                set.names.push(name);
                set.locations.push((index, location));
            }
            limits::UTTERANCES.check(set.names.len())?;
            set.files.push(file);
        }
        first_error.filter(|_| set.names.is_empty()).map_or(Ok(set), Err)
    }

    /// Returns the key and the location of each utterance in the file at `index`. The key is empty
    /// for an unnamed matrix.
    fn find_utterances(
        &mut self,
        index: usize,
        file: &mut SetFile,
    ) -> Result<Vec<(String, Location)>> {
        let source = &*file.source;
        // Removing padding needs the whole file. Without lengths, the file may not have to be
        // loaded.
        if self.lengths.is_none() {
            if let Some(ArchiveIndex { entries, warnings, damage }) =
                ArchiveIndex::scan(source, usize::MAX)?
            {
                file.warnings = warnings;
                self.left_out.extend(damage.map(|error| {
                    format!("The end of an archive was left out. {}", error.in_file(&file.name))
                }));
                return Ok(entries
                    .into_iter()
                    .map(|(key, entry)| (key, Location::Entry(entry)))
                    .collect());
            }
            let head = source.read_up_to(0, HEAD_BYTES)?;
            if npy::is_one_utterance(&head) && npy::is_whole(&head, source.size()) {
                return Ok(vec![(String::new(), Location::Index(0))]);
            }
        }
        let loaded = ScoreFile::read(&source.read_all()?, self.lengths.as_deref())?;
        let mut keys = loaded.keys.clone();
        keys.resize(loaded.count(), String::new());
        self.cached_file = Mutex::new(Some((index, loaded.into())));
        Ok(keys.into_iter().zip((0..).map(Location::Index)).collect())
    }

    /// Returns the utterances' names, which are unique. A name is a key in an archive, or else the
    /// name of the utterance's file.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Returns a warning for each file, or end of an archive, that was too damaged to list.
    pub(crate) fn left_out(&self) -> &[String] {
        &self.left_out
    }

    /// Returns the index of the utterance with this name. Returns 0 if there is no name, or only
    /// one utterance.
    pub fn find(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name.filter(|name| !name.is_empty() && self.names.len() > 1) else {
            return Ok(0);
        };
        self.names.iter().position(|candidate| candidate == name).ok_or_else(|| {
            let names = format_first_few(self.names.iter().map(String::as_str));
            Error::invalid_option("The utterance", format!("one of {names}"), excerpt(name))
        })
    }

    /// Returns the index of the file that holds an utterance.
    pub(crate) fn file_of(&self, utterance: usize) -> usize {
        let (file_index, _) = self.locations[utterance];
        file_index
    }

    /// Returns an utterance's scores as a decoder input for `fst`. An error names the utterance.
    pub(crate) fn input(
        &self,
        utterance: usize,
        fst: &Fst,
        options: &ScoreOptions,
    ) -> Result<Input> {
        let for_machine =
            |scores: Scores| Ok(Input::scores(fst, &scores)?.with_warnings(scores.warnings));
        let input = self.scores(utterance, options).and_then(for_machine);
        input.map_err(|error| self.name_in_error(utterance, error))
    }

    /// Puts an utterance's file before an error, and its key if it has one and there are several
    /// utterances.
    pub(crate) fn name_in_error(&self, utterance: usize, error: Error) -> Error {
        let Some(name) = self.names.get(utterance) else { return error };
        let file = &self.files[self.file_of(utterance)].name;
        let has_key = name != file && self.names.len() > 1;
        // `in_file` puts any name before the message.
        if has_key { error.in_file(name) } else { error }.in_file(file)
    }

    /// Passes `read` a file in memory that holds the utterance, and the utterance's index in it.
    fn with_file<T>(
        &self,
        utterance: usize,
        read: impl FnOnce(&ScoreFile, usize) -> Result<T>,
    ) -> Result<T> {
        let count = self.names.len();
        let missing =
            || Error::invalid_option("The utterance", format!("below {count}"), utterance);
        let (index, location) = self.locations.get(utterance).ok_or_else(missing)?;
        let source = &*self.files[*index].source;
        match location {
            Location::Entry(entry) => read(&ScoreFile::read(&entry.read(source)?, None)?, 0),
            &Location::Index(matrix) => {
                let lock = || self.cached_file.lock().unwrap_or_else(PoisonError::into_inner);
                // The lock is not held while the file is parsed, so that threads can read at once.
                let cached = lock().clone().filter(|(cached_index, _)| cached_index == index);
                let file = match cached {
                    Some((_, file)) => file,
                    None => ScoreFile::read(&source.read_all()?, self.lengths.as_deref())?.into(),
                };
                *lock() = Some((*index, file.clone()));
                read(&file, matrix)
            }
        }
    }

    /// Returns an utterance's numbers as they are stored, and whether Kaldi wrote them.
    pub(crate) fn table(&self, utterance: usize, transposed: bool) -> Result<(Table, bool)> {
        self.with_file(utterance, |file, matrix| {
            Ok((file.table(matrix, transposed)?, file.is_kaldi()))
        })
    }

    /// Returns the kind of score in the file that holds an utterance. The first utterance of the
    /// file that can be read decides it.
    fn kind_of(&self, utterance: usize, options: &ScoreOptions) -> ScoreKind {
        let has_own_kind = options.is_kind_per_file && self.files.len() > 1;
        let Some(&(index, _)) = self.locations.get(utterance).filter(|_| has_own_kind) else {
            return options.kind;
        };
        let first = self.locations.partition_point(|&(other, _)| other < index);
        let mut tables =
            (first..=utterance).flat_map(|other| self.table(other, options.transposed));
        let kind_of = |(table, is_kaldi)| guess::kind_in_set(&table, is_kaldi, options.kind);
        tables.next().map_or(options.kind, kind_of)
    }

    /// Reads the scores of the utterance with this index.
    pub fn scores(&self, utterance: usize, options: &ScoreOptions) -> Result<Scores> {
        let kind = self.kind_of(utterance, options);
        let own_options = ScoreOptions { kind, ..options.clone() };
        let mut scores =
            self.with_file(utterance, |file, matrix| file.scores(matrix, &own_options))?;
        if kind != options.kind {
            scores.warnings.push(format!(
                "The scores were read as {}, whereas those of the first file are {}.",
                kind.describe(),
                options.kind.describe()
            ));
        }
        scores.warnings.extend_from_slice(&self.files[self.file_of(utterance)].warnings);
        Ok(scores)
    }
}
