//! Score matrices, a row a frame.

pub(super) mod arrays;
pub(super) mod kaldi;
pub(super) mod npy;

use super::table::Table;
use super::text;
use crate::Result;
use crate::decode::{ScoreKind, Scores};

/// What a file of scores leaves open. Start from `ScoreOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScoreOptions {
    /// What the numbers mean.
    pub kind: ScoreKind,
    /// What each cost is multiplied by: the acoustic scale.
    pub scale: f64,
    /// The key of the matrix to read from a Kaldi archive; the first if not given.
    pub utterance: Option<String>,
}

impl Default for ScoreOptions {
    fn default() -> Self {
        Self { kind: ScoreKind::Cost, scale: 1.0, utterance: None }
    }
}

impl Scores {
    /// Reads delimited text, a Kaldi text matrix or archive, JSON arrays or `.npy`.
    pub fn read(bytes: &[u8], options: &ScoreOptions) -> Result<Self> {
        let mut warnings = Vec::new();
        let mut utterances = Vec::new();
        let table = match npy::recognises(bytes) {
            true => npy::read(bytes)?,
            false => match &*text::decode(bytes, &mut warnings)? {
                text if arrays::recognises(text) => arrays::read(text)?,
                text if kaldi::recognises(text) => {
                    kaldi::read(text, options.utterance.as_deref(), &mut utterances, &mut warnings)?
                }
                text => Table::read(text, &mut warnings)?,
            },
        };
        let Table { values, columns, lines, header, .. } = table;
        let mut scores = Self::with_lines(values, columns, options.kind, options.scale, &lines)?;
        scores.header = header.map(|(_, names)| names);
        (scores.warnings, scores.utterances) = (warnings, utterances);
        Ok(scores)
    }
}
