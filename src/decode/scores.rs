//! A matrix of scores, a row a frame, turned into costs.

use serde::{Deserialize, Serialize};

use crate::fst::Shared;
use crate::number::short;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// What the numbers in a score matrix mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ScoreKind {
    /// Lower is better; used as it is.
    #[default]
    Cost,
    /// A natural log-likelihood; negated.
    Loglike,
    /// A probability; −log is taken.
    Prob,
    /// A network's raw output; −log softmax is taken over each row.
    Logit,
}

/// The cost of each input label at each frame. Clones share their storage.
#[derive(Clone, Debug)]
pub struct Scores {
    pub(super) costs: Shared<Vec<f64>>,
    columns: usize,
    pub(crate) header: Option<Vec<String>>,
    pub(crate) warnings: Vec<String>,
    pub(crate) utterances: Vec<String>,
}

impl Scores {
    /// From `values`, row by row. Each becomes a cost as `kind` says and is multiplied by `scale`.
    pub fn new(values: Vec<f64>, columns: usize, kind: ScoreKind, scale: f64) -> Result<Self> {
        Self::with_lines(values, columns, kind, scale, &[])
    }

    /// As [`Self::new`], with the line of text that each row came from, for messages.
    pub(crate) fn with_lines(
        mut values: Vec<f64>,
        columns: usize,
        kind: ScoreKind,
        scale: f64,
        lines: &[u32],
    ) -> Result<Self> {
        if !(scale > 0.0 && scale < INF) {
            return Err(Error::option("The scale", "a finite number above 0", short(scale)));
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
                *value = cost(*value, kind, normaliser, scale).map_err(|why| {
                    let place = format!("frame {}, column {}", frame + 1, column + 1);
                    let message = format!("The score {} in {place} {why}.", short(*value));
                    Error::Syntax { message, line: lines.get(frame).copied() }
                })?;
            }
        }
        Ok(Self {
            costs: Shared::new(values),
            columns,
            header: None,
            warnings: Vec::new(),
            utterances: Vec::new(),
        })
    }

    /// How many rows there are.
    pub fn num_frames(&self) -> usize {
        self.costs.len() / self.columns
    }

    /// How many columns there are.
    pub fn num_columns(&self) -> usize {
        self.columns
    }

    /// Every cost, row by row.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// The keys of all the matrices in the Kaldi archive that this came from.
    pub fn utterances(&self) -> &[String] {
        &self.utterances
    }

    /// What the reader had to guess.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn cost(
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
    weight::checked(scale * unscaled)
}

/// Over the finite entries only, so that a bad entry is blamed and not its whole row.
fn log_sum_exp(row: &[f64]) -> f64 {
    let finite = || row.iter().copied().filter(|value| value.is_finite());
    let Some(top) = finite().reduce(f64::max) else { return 0.0 };
    top + libm::log(finite().map(|value| libm::exp(value - top)).sum())
}
