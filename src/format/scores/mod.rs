//! Score matrices, a row a frame.

pub(super) mod arrays;
mod batch;
pub(super) mod guess;
pub(super) mod pieces;
pub(super) mod set;

use std::ops::Range;

use batch::Batch;

use super::kaldi::{binary_archive, text_archive};
use super::store::Store;
use super::table::Table;
use super::{container, npy, text};
use crate::decode::{ScoreKind, Scores};
use crate::error::{excerpt, some_of};
use crate::number::short;
use crate::{Error, Result};

/// What a file of scores leaves open. Start from `ScoreOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScoreOptions {
    /// What the numbers mean.
    pub kind: ScoreKind,
    /// What each cost is multiplied by: the acoustic scale.
    pub scale: f64,
    /// The key of the matrix to read from an archive or a batch; the first if not given.
    pub utterance: Option<String>,
    /// Whether the file has a column for each frame, and not a row.
    pub transposed: bool,
    /// For a padded batch, each utterance's frames: their number, or their share of the longest.
    pub lengths: Option<Vec<f64>>,
}

impl Default for ScoreOptions {
    fn default() -> Self {
        Self {
            kind: ScoreKind::Cost,
            scale: 1.0,
            utterance: None,
            transposed: false,
            lengths: None,
        }
    }
}

impl Scores {
    /// Reads delimited text, a Kaldi matrix or archive, JSON arrays, `.npy` or `.npz`.
    pub fn read(bytes: &[u8], options: &ScoreOptions) -> Result<Self> {
        let file = ScoreFile::read(bytes, options.lengths.as_deref())?;
        let (keys, count) = (|| some_of(file.keys.iter().map(String::as_str)), file.keys.len());
        let Some(wanted) = options.utterance.as_ref().filter(|_| count > 0) else {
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
        let missing = || Error::option("utterance", format!("one of {}", keys()), excerpt(wanted));
        file.scores(file.keys.iter().position(|key| key == wanted).ok_or_else(missing)?, options)
    }
}

enum Matrices {
    Tables(Vec<Table>),
    /// Each is parsed only when it is asked for.
    KaldiText(text_archive::Archive),
    KaldiBinary(Vec<u8>, Vec<Range<u64>>),
    Batch(Batch),
}

/// All the utterances of a file.
pub(super) struct ScoreFile {
    /// Empty if the file is one matrix with no name.
    pub keys: Vec<String>,
    matrices: Matrices,
    lengths: Option<Vec<f64>>,
    pub warnings: Vec<String>,
}

impl ScoreFile {
    pub fn read(bytes: &[u8], lengths: Option<&[f64]>) -> Result<Self> {
        let bytes = &*container::unpacked(bytes)?;
        let (mut warnings, mut lengths) = (Vec::new(), lengths.map(Vec::from));
        let (keys, matrices) = if npy::recognises(bytes) || npy::is_archive(bytes) {
            let batch = Batch::read(bytes, &mut lengths, &mut warnings)?;
            (batch.keys(), Matrices::Batch(batch))
        } else if binary_archive::recognises(bytes) {
            let (keys, places) = binary_archive::entries(&bytes, usize::MAX)?.into_iter().unzip();
            (keys, Matrices::KaldiBinary(bytes.into(), places))
        } else {
            match text::decode(bytes, &mut warnings)? {
                text if arrays::recognises(&text) => {
                    let tables = arrays::read(&text)?;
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

    pub fn count(&self) -> usize {
        self.keys.len().max(1)
    }

    pub fn is_kaldi(&self) -> bool {
        matches!(self.matrices, Matrices::KaldiText(_) | Matrices::KaldiBinary(..))
    }

    /// How many lengths would go with it, if it is a padded batch that has none.
    pub fn lengths_wanted(&self) -> Vec<usize> {
        match &self.matrices {
            Matrices::Batch(batch) if self.lengths.is_none() => batch.possible_counts(),
            Matrices::Tables(tables) if self.lengths.is_none() && tables.len() > 1 => {
                vec![tables.len()]
            }
            _ => Vec::new(),
        }
    }

    /// An utterance's numbers, a row a frame, without padding.
    pub fn table(&self, index: usize, transposed: bool) -> Result<Table> {
        let written = match &self.matrices {
            Matrices::Tables(tables) => tables[index].clone(),
            Matrices::KaldiText(archive) => archive.table(index)?,
            Matrices::KaldiBinary(bytes, places) => {
                binary_archive::table(&bytes.read(places[index].clone())?)?
            }
            Matrices::Batch(batch) => batch.table(index)?,
        };
        let mut table = if transposed { written.transposed() } else { written };
        if let Some(lengths) = &self.lengths {
            let are_shares = lengths.iter().any(|length| length.fract() != 0.0);
            let (length, rows) = (lengths[index], table.rows() as f64);
            let frames = if are_shares { (length * rows).round() } else { length };
            if !(0.0..=rows).contains(&frames) {
                let (length, rows) = (short(length), short(rows));
                return Err(Error::Mismatch(format!(
                    "The length {length} does not fit a batch of {rows} frames."
                )));
            }
            table.values.truncate(frames as usize * table.columns);
        }
        Ok(table)
    }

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
