//! A matrix of acoustic scores, with a row for each frame. Probabilities, log-likelihoods and
//! logits are all converted to costs (negative natural logarithms) when the matrix is created.

use serde::{Deserialize, Serialize};

use crate::fst::Shared;
use crate::number::format_short;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// What the numbers in a score matrix mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ScoreKind {
    /// A cost, for which lower is better. It is used unchanged.
    #[default]
    Cost,
    /// A natural log-likelihood. Its cost is its negation.
    Loglike,
    /// A probability p. Its cost is −log p.
    Prob,
    /// A neural network's raw output. Its cost is −log softmax, taken over its row.
    Logit,
}

impl ScoreKind {
    /// Returns the kind as it appears in a message.
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Cost => "costs",
            Self::Loglike => "log-likelihoods",
            Self::Prob => "probabilities",
            Self::Logit => "logits",
        }
    }
}

/// The cost of each input label at each frame. Clones share their storage.
#[derive(Clone, Debug)]
pub struct Scores {
    /// The costs, row by row.
    pub(super) costs: Shared<Vec<f64>>,
    columns: usize,
    /// The acoustic scale by which the costs have been multiplied.
    pub(super) scale: f64,
    /// The columns' names, if the file gave any.
    pub(crate) header: Option<Vec<String>>,
    /// Warnings about guesses that were made in reading the file.
    pub(crate) warnings: Vec<String>,
    /// The keys of all the matrices in the file, if it is a Kaldi archive.
    pub(crate) utterances: Vec<String>,
}

impl Scores {
    /// Creates a matrix from `values`, given row by row. Each value is converted to a cost
    /// according to `kind`, and multiplied by the acoustic `scale`. Fails on a value that has no
    /// valid cost.
    pub fn new(values: Vec<f64>, columns: usize, kind: ScoreKind, scale: f64) -> Result<Self> {
        Self::with_lines(values, columns, kind, scale, &[])
    }

    /// Works like [`Self::new`]. `lines` gives the line of text that each row came from, for error
    /// messages.
    pub(crate) fn with_lines(
        mut values: Vec<f64>,
        columns: usize,
        kind: ScoreKind,
        scale: f64,
        lines: &[u32],
    ) -> Result<Self> {
        if !(scale > 0.0 && scale < INF) {
            return Err(Error::invalid_option(
                "The scale",
                "a finite number above 0",
                format_short(scale),
            ));
        }
        if columns == 0 || !values.len().is_multiple_of(columns) {
            let count = values.len();
            return Err(Error::Mismatch(format!("{count} scores do not fill rows of {columns}.")));
        }
        limits::CELLS.check(values.len())?;
        limits::FRAMES.check(values.len() / columns)?;
        for (frame, row) in values.chunks_mut(columns).enumerate() {
            let normaliser = if kind == ScoreKind::Logit { log_sum_exp(row) } else { 0.0 };
            for (column, value) in row.iter_mut().enumerate() {
                *value = to_cost(*value, kind, normaliser, scale).map_err(|reason| {
                    let place = format!("frame {}, column {}", frame + 1, column + 1);
                    let message =
                        format!("The score {} in {place} {reason}.", format_short(*value));
                    Error::Syntax { message, line: lines.get(frame).copied() }
                })?;
            }
        }
        Ok(Self {
            costs: Shared::new(values),
            columns,
            scale,
            header: None,
            warnings: Vec::new(),
            utterances: Vec::new(),
        })
    }

    /// Returns the number of rows.
    pub fn num_frames(&self) -> usize {
        self.costs.len() / self.columns
    }

    /// Returns the number of columns.
    pub fn num_columns(&self) -> usize {
        self.columns
    }

    /// Returns every cost, row by row.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// Returns the keys of all the matrices in the Kaldi archive that this matrix came from.
    pub fn utterances(&self) -> &[String] {
        &self.utterances
    }

    /// Returns the warnings about guesses that were made in reading the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Converts one score to a scaled cost. `normaliser` is the row's log-sum-exp for logits, and
/// otherwise 0. An error is the end of a sentence that begins "The score … ".
fn to_cost(
    value: f64,
    kind: ScoreKind,
    normaliser: f64,
    scale: f64,
) -> std::result::Result<f64, &'static str> {
    let unscaled = match kind {
        ScoreKind::Cost => value,
        ScoreKind::Prob if value < 0.0 => {
            return Err("is negative, so it is no probability; is the kind log-likelihood?");
        }
        ScoreKind::Prob => weight::from_probability(value),
        ScoreKind::Loglike | ScoreKind::Logit => normaliser - value,
    };
    weight::validate(scale * unscaled)
}

/// Returns log Σ e^x over a row's finite entries. Leaving out the other entries lets an error name
/// the bad entry, instead of the first entry of its row.
fn log_sum_exp(row: &[f64]) -> f64 {
    let finite = || row.iter().copied().filter(|value| value.is_finite());
    let Some(max) = finite().reduce(f64::max) else { return 0.0 };
    max + libm::log(finite().map(|value| libm::exp(value - max)).sum())
}
