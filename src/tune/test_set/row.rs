//! Sums the decodes of a test set at one value of the swept parameter into a row of the results
//! table. A *curve* is one machine, with its pruning, that is decoded at every value of the sweep.

use serde::Serialize;

use super::interval::{ErrorCount, error_rate_interval};
use super::measure::CurveResult;
use crate::tune::evaluation::{Evaluation, Totals, per_frame};

/// One curve's decodes of an utterance, with the number of words in the utterance's transcript.
pub(super) struct ScoredUtterance<'a> {
    pub decodes: &'a CurveResult,
    pub num_words: usize,
}

/// The results at one value of the swept parameter, summed over the set.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepRow {
    /// The value of the swept parameter.
    pub value: f64,
    /// The number of words in the transcripts, or of characters where those are the unit.
    pub words: usize,
    /// The sum of the substitutions, deletions and insertions.
    pub word_errors: usize,
    pub substitutions: usize,
    pub deletions: usize,
    pub insertions: usize,
    /// The word error rate, as a fraction.
    pub error_rate: f64,
    /// The 95% confidence interval of the word error rate.
    pub error_rate_interval: (f64, f64),
    /// The number of utterances whose decode is not complete, or costs more than the unpruned or
    /// very wide reference decode.
    pub search_errors: usize,
    /// The number of survivors, summed over all frames.
    pub survivors: f64,
    pub survivors_per_frame: f64,
}

impl SweepRow {
    /// Sums the evaluation that `select` picks from each utterance. `frames` is the number of
    /// frames in all the utterances.
    pub(super) fn sum(
        value: f64,
        utterances: &[ScoredUtterance],
        frames: usize,
        select: impl Fn(&CurveResult) -> &Evaluation,
    ) -> Self {
        let mut totals = Totals::default();
        let mut words = 0;
        let mut counts = Vec::new();
        for utterance in utterances {
            let evaluation = select(utterance.decodes);
            totals.add(evaluation);
            words += utterance.num_words;
            // An utterance with no words and no errors says nothing about the rate's variance.
            if utterance.num_words > 0 || evaluation.edits.total() > 0 {
                let errors = evaluation.edits.total() as f64;
                counts.push(ErrorCount { errors, words: utterance.num_words as f64 });
            }
        }
        Self {
            value,
            words,
            word_errors: totals.edits.total(),
            substitutions: totals.edits.substitutions,
            deletions: totals.edits.deletions,
            insertions: totals.edits.insertions,
            error_rate: totals.edits.total() as f64 / words.max(1) as f64,
            error_rate_interval: error_rate_interval(&counts),
            search_errors: totals.search_errors,
            survivors: totals.survivors,
            survivors_per_frame: per_frame(totals.survivors, frames),
        }
    }
}
