//! What detection needs to know of a file of numbers. The numbers themselves are not kept, because
//! a test set may have thousands of such files.

use crate::Result;
use crate::format::ByteSource;
use crate::format::scores::archive_index::ArchiveIndex;
use crate::format::scores::{ScoreFile, guess};

/// The number of an archive's keys that are read, to recognise its transcripts by.
const SAMPLED_KEYS: usize = 20;

/// The shape of a file's first matrix, which stands for any others.
pub(super) struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub column_names: Option<Vec<String>>,
    pub row_names: Option<Vec<String>>,
    /// The first keys of an archive. It is empty if the file is one unnamed matrix.
    pub keys: Vec<String>,
    /// The possible numbers of utterances, if the file may be a padded batch.
    pub batch_sizes: Vec<usize>,
    pub is_kaldi: bool,
    /// Whether each row is a probability distribution, in any kind of score.
    pub is_normalised: bool,
    /// Whether each column is a distribution, and the rows are not.
    pub seems_transposed: bool,
    /// Whether the rows, or an only column, sum to nearly 1.
    pub sums_to_about_one: bool,
    pub has_only_whole_numbers: bool,
}

impl Shape {
    pub fn read(content: &dyn ByteSource) -> Result<Self> {
        let index = ArchiveIndex::scan(content, SAMPLED_KEYS)?;
        let (file, keys) = match index.filter(|index| !index.entries.is_empty()) {
            Some(ArchiveIndex { entries, .. }) => (
                ScoreFile::read(&entries[0].1.read(content)?, None)?,
                Some(entries.into_iter().map(|(key, _)| key).collect()),
            ),
            None => (ScoreFile::read(&content.read_all()?, None)?, None),
        };
        let mut keys: Vec<String> = keys.unwrap_or_else(|| file.keys.clone());
        keys.retain(|key| !key.is_empty());
        let table = file.table(0, false)?;
        let width = if table.columns > 1 { table.columns } else { table.values.len().max(1) };
        let is_about_one = |values: &[f64]| (values.iter().sum::<f64>() - 1.0).abs() < 0.1;
        Ok(Self {
            rows: table.rows(),
            columns: table.columns,
            keys,
            batch_sizes: file.possible_batch_sizes(),
            is_kaldi: file.is_kaldi(),
            is_normalised: guess::normalised_kind(&table).is_some(),
            seems_transposed: guess::has_distributions_down_columns(&table),
            sums_to_about_one: table.values.chunks(width).all(is_about_one),
            has_only_whole_numbers: table.values.iter().all(|value| value.fract() == 0.0),
            column_names: table.header.map(|(_, names)| names),
            row_names: table.row_names,
        })
    }

    /// Returns whether the file is a Kaldi vector, such as a model's occupation counts.
    pub fn is_kaldi_vector(&self) -> bool {
        self.is_kaldi && self.keys.is_empty() && self.rows == 1
    }
}
