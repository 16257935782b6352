//! Each utterance of the first curve at one value: its words, and what is to blame for them.

use serde::Serialize;

use super::Tally;
use super::measure::Measured;
use crate::tune::word_errors::{WordPair, word_pairs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Right,
    /// The run is not complete, or costs more than the reference.
    Search,
    /// The reference's words are not the transcript.
    Model,
    Both,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UtteranceRow {
    pub name: String,
    pub frames: usize,
    pub verdict: Verdict,
    /// Missing if it has no transcript.
    pub word_errors: Option<usize>,
    pub pairs: Vec<WordPair>,
    pub lost_at: Option<usize>,
    pub safe_theta: f64,
    pub survivors_per_frame: f64,
}

impl Tally {
    /// `value` is a place among the plan's values.
    pub fn utterances(&self, value: usize) -> Vec<UtteranceRow> {
        let row = |measured: &Measured| {
            let runs = &measured.curves[0];
            let (attempt, reference) =
                (runs.attempts.get(value)?, &runs.references[self.plan.reference_for(value)]);
            let heard = attempt.words.as_ref().unwrap_or(&reference.words);
            Some(UtteranceRow {
                name: measured.name.clone(),
                frames: measured.frames,
                verdict: match (attempt.is_search_error, reference.attempt.word_errors > 0) {
                    (false, false) => Verdict::Right,
                    (true, false) => Verdict::Search,
                    (false, true) => Verdict::Model,
                    (true, true) => Verdict::Both,
                },
                word_errors: measured.said.as_ref().map(|_| attempt.word_errors),
                pairs: word_pairs(measured.said.as_ref().unwrap_or(heard), heard),
                lost_at: attempt.lost_at,
                safe_theta: reference.safe_theta,
                survivors_per_frame: attempt.survivors / measured.frames.max(1) as f64,
            })
        };
        self.measured.values().filter_map(row).collect()
    }
}
