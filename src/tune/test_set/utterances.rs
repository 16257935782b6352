//! Builds the table of utterances for one value of a sweep. Each row aligns the decoded words with
//! the transcript, and tells search errors from model errors. A sweep may decode several
//! machines, each of which is a *curve*. The table covers only the first, which is the machine that
//! the user is looking at.

use serde::Serialize;

use super::measure::UtteranceResult;
use super::results::SweepResults;
use crate::tune::alignment::{EditCounts, WordPair, align_words};
use crate::tune::evaluation::per_frame;

/// The kinds of error that a decode has. They are found by comparing it with the unpruned or very
/// wide reference decode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// There is neither a search error nor a model error.
    Right,
    /// A search error: the decode is not complete, or costs more than the reference decode.
    Search,
    /// A model error: even the reference decode's words differ from the transcript.
    Model,
    /// There is a search error and a model error.
    Both,
}

/// The result of one utterance at one value of the swept parameter.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UtteranceRow {
    pub name: String,
    pub frames: usize,
    pub verdict: Verdict,
    /// The number of word errors, or `None` if the utterance has no transcript.
    pub word_errors: Option<usize>,
    /// The word errors by kind. There are none if the utterance has no transcript.
    pub edits: EditCounts,
    /// The decoded words, aligned with the transcript, or with themselves if there is none.
    pub pairs: Vec<WordPair>,
    /// For a search error, the first frame in which the reference decode's path has no survivor.
    pub lost_at_frame: Option<usize>,
    /// Every θ from this value up keeps the reference decode's path.
    pub safe_theta: f64,
    pub survivors_per_frame: f64,
}

impl SweepResults {
    /// Returns a row for each measured utterance at the swept value with this index. An index that
    /// is out of range gives no rows.
    pub fn utterance_rows(&self, value_index: usize) -> Vec<UtteranceRow> {
        let to_row = |utterance: &UtteranceResult| {
            let decodes = &utterance.curves[0];
            let evaluation = decodes.evaluations.get(value_index)?;
            let reference = &decodes.references[self.plan.reference_index(value_index)];
            let hypothesis = evaluation.words.as_ref().unwrap_or(&reference.words);
            let is_model_error = reference.evaluation.edits.total() > 0;
            Some(UtteranceRow {
                name: utterance.name.clone(),
                frames: utterance.frames,
                verdict: match (evaluation.is_search_error, is_model_error) {
                    (false, false) => Verdict::Right,
                    (true, false) => Verdict::Search,
                    (false, true) => Verdict::Model,
                    (true, true) => Verdict::Both,
                },
                word_errors: utterance.transcript.as_ref().map(|_| evaluation.edits.total()),
                edits: evaluation.edits,
                pairs: align_words(utterance.transcript.as_ref().unwrap_or(hypothesis), hypothesis),
                lost_at_frame: evaluation.lost_at_frame,
                safe_theta: reference.safe_theta,
                survivors_per_frame: per_frame(evaluation.survivors, utterance.frames),
            })
        };
        self.utterances.values().filter_map(to_row).collect()
    }
}
