//! Reads score matrices, such as an acoustic model's outputs, with one row for each frame. A file
//! may hold one matrix, or one for each of several utterances.

pub(crate) mod archive_index;
mod batch;
pub(crate) mod guess;
pub(crate) mod json_arrays;
pub(super) mod set;

use std::ops::Range;

use batch::Batch;

use super::byte_source::ByteSource;
use super::kaldi::{Entries, binary_archive, text_archive};
use super::table::Table;
use super::{container, encoding, npy};
use crate::decode::{ScoreKind, Scores};
use crate::error::{excerpt, format_first_few};
use crate::number::format_short;
use crate::{Error, Result};

/// Settings that a file of scores does not itself determine. Start from `ScoreOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScoreOptions {
    /// Whether the numbers are costs, log-likelihoods, probabilities or logits.
    pub kind: ScoreKind,
    /// The acoustic scale, by which each cost is multiplied.
    pub scale: f64,
    /// The key of the matrix to read from an archive or a batch. If `None`, the first is read.
    pub utterance: Option<String>,
    /// Whether the file has a column for each frame, instead of a row.
    pub transposed: bool,
    /// The true length of each utterance in a padded batch: a number of frames, or a fraction of
    /// the padded length. They are all fractions if any is not a whole number.
    pub lengths: Option<Vec<f64>>,
    /// Whether, in a set of several files, one whose numbers show another kind is read as that kind.
    #[doc(hidden)]
    pub is_kind_per_file: bool,
}

impl Default for ScoreOptions {
    fn default() -> Self {
        Self {
            kind: ScoreKind::Cost,
            scale: 1.0,
            utterance: None,
            transposed: false,
            lengths: None,
            is_kind_per_file: false,
        }
    }
}

impl Scores {
    /// Reads one utterance's scores from delimited text, a Kaldi matrix or archive, JSON arrays, or
    /// NumPy's `.npy` or `.npz`.
    pub fn read(bytes: &[u8], options: &ScoreOptions) -> Result<Self> {
        let file = ScoreFile::read(bytes, options.lengths.as_deref())?;
        let keys = || format_first_few(file.keys.iter().map(String::as_str));
        let count = file.keys.len();
        // A file without keys has one matrix, which is read whichever utterance is asked for.
        let Some(requested) = options.utterance.as_ref().filter(|_| count > 0) else {
            let mut scores = file.scores(0, options)?;
            if count > 1 {
                scores.warnings.push(format!(
                    "The file holds {count} utterances ({}). The first was read; the option \
                     `utterance` picks another.",
                    keys()
                ));
            }
            return Ok(scores);
        };
        let missing =
            || Error::invalid_option("utterance", format!("one of {}", keys()), excerpt(requested));
        file.scores(file.keys.iter().position(|key| key == requested).ok_or_else(missing)?, options)
    }
}

/// A file's matrices, in a form that depends on the file's format.
enum Matrices {
    /// Matrices from delimited text or JSON, already parsed.
    Tables(Vec<Table>),
    /// A Kaldi text archive, whose matrices are parsed on demand.
    KaldiText(text_archive::Archive),
    /// A Kaldi binary archive, with the byte range of each entry.
    KaldiBinary(Vec<u8>, Vec<Range<u64>>),
    /// NumPy arrays.
    Batch(Batch),
}

/// All the utterances of one file of scores, held in memory.
pub(crate) struct ScoreFile {
    /// The utterances' keys. This is empty if the file is one unnamed matrix.
    pub keys: Vec<String>,
    matrices: Matrices,
    /// The utterances' lengths without padding, as in [`ScoreOptions::lengths`].
    lengths: Option<Vec<f64>>,
    pub warnings: Vec<String>,
}

impl ScoreFile {
    /// Recognises the file's format and finds its utterances. Fails if there are lengths, but not
    /// one for each utterance.
    pub fn read(bytes: &[u8], lengths: Option<&[f64]>) -> Result<Self> {
        let bytes = &*container::gunzip_if_needed(bytes)?;
        let (mut warnings, mut lengths) = (Vec::new(), lengths.map(Vec::from));
        let (keys, matrices) = if npy::recognises(bytes) || npy::is_archive(bytes) {
            let batch = Batch::read(bytes, &mut lengths, &mut warnings)?;
            (batch.keys(), Matrices::Batch(batch))
        } else if binary_archive::recognises(bytes) {
            let Entries { ranges, damage } = binary_archive::entries(&bytes, usize::MAX)?;
            damage.map_or(Ok(()), Err)?;
            let (keys, ranges) = ranges.into_iter().unzip();
            (keys, Matrices::KaldiBinary(bytes.into(), ranges))
        } else {
            match encoding::decode(bytes, &mut warnings)? {
                text if json_arrays::recognises(&text) => {
                    let tables = json_arrays::read(&text)?;
                    let numbers = (0..tables.len()).filter(|_| tables.len() > 1);
                    (numbers.map(|number| number.to_string()).collect(), Matrices::Tables(tables))
                }
                text if text_archive::recognises(&text) => {
                    let archive = text_archive::Archive::read(text.into_owned())?;
                    (archive.keys(), Matrices::KaldiText(archive))
                }
                text => (Vec::new(), Matrices::Tables(vec![Table::read(&text, &mut warnings)?])),
            }
        };
        let file = Self { keys, matrices, lengths, warnings };
        match &file.lengths {
            Some(lengths) if lengths.len() != file.count() => Err(Error::Mismatch(format!(
                "There are {} lengths for {} utterances.",
                lengths.len(),
                file.count()
            ))),
            _ => Ok(file),
        }
    }

    /// Returns the number of utterances.
    pub fn count(&self) -> usize {
        self.keys.len().max(1)
    }

    /// Returns whether the file is a Kaldi matrix or archive.
    pub fn is_kaldi(&self) -> bool {
        matches!(self.matrices, Matrices::KaldiText(_) | Matrices::KaldiBinary(..))
    }

    /// Returns the possible numbers of utterances, if the file may be a padded batch and has no
    /// lengths. A separate file of lengths must have one of these sizes.
    pub fn possible_batch_sizes(&self) -> Vec<usize> {
        match &self.matrices {
            Matrices::Batch(batch) if self.lengths.is_none() => batch.possible_batch_sizes(),
            Matrices::Tables(tables) if self.lengths.is_none() && tables.len() > 1 => {
                vec![tables.len()]
            }
            _ => Vec::new(),
        }
    }

    /// Returns the numbers of the utterance at `index`, with a row for each frame and without
    /// padding.
    pub fn table(&self, index: usize, transposed: bool) -> Result<Table> {
        let stored = match &self.matrices {
            Matrices::Tables(tables) => tables[index].clone(),
            Matrices::KaldiText(archive) => archive.table(index)?,
            Matrices::KaldiBinary(bytes, ranges) => {
                binary_archive::read_matrix(&bytes.read(ranges[index].clone())?)?
            }
            Matrices::Batch(batch) => batch.table(index)?,
        };
        let mut table = if transposed { stored.transposed() } else { stored };
        if let Some(lengths) = &self.lengths {
            let are_fractions = lengths.iter().any(|length| length.fract() != 0.0);
            let (length, rows) = (lengths[index], table.rows() as f64);
            let frames = if are_fractions { (length * rows).round() } else { length };
            if !(0.0..=rows).contains(&frames) {
                let (length, rows) = (format_short(length), format_short(rows));
                return Err(Error::Mismatch(format!(
                    "The length {length} does not fit a batch of {rows} frames."
                )));
            }
            table.values.truncate(frames as usize * table.columns);
        }
        Ok(table)
    }

    /// Returns the utterance at `index` as [`Scores`], interpreted and scaled as `options` says.
    pub fn scores(&self, index: usize, options: &ScoreOptions) -> Result<Scores> {
        let table = self.table(index, options.transposed)?;
        let mut warnings = self.warnings.clone();
        if guess::has_distributions_down_columns(&table) {
            warnings.push(
                "Each column of the scores sums to 1 as probabilities, and the rows do not. They \
                 may be transposed."
                    .into(),
            );
        }
        let Table { values, columns, lines, header, .. } = table;
        let mut scores = Scores::with_lines(values, columns, options.kind, options.scale, &lines)?;
        scores.header = header.map(|(_, names)| names);
        scores.warnings = warnings;
        scores.utterances = self.keys.clone();
        Ok(scores)
    }
}
