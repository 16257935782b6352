//! Collects the utterances of a sweep as they are measured, and summarises those that have arrived.
//! The summary does not depend on the order of arrival.
//!
//! A *curve* is a machine, perhaps with a controller that picks the beam θ in each frame. It is
//! decoded at every value that the sweep's *plan* lists. The *reference decode* is the unpruned or
//! very wide decode with which those decodes are compared.

use std::collections::BTreeMap;

use serde::Serialize;

use super::measure::UtteranceResult;
use super::plan::SweepPlan;
use super::recommend::Recommendation;
use super::row::{ScoredUtterance, SweepRow};
use crate::tropical::INF;
use crate::tune::SweepParameter;
use crate::tune::evaluation::per_frame;

/// The results of one curve, summed over the set.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CurveSummary {
    /// A row for each of the plan's values.
    pub rows: Vec<SweepRow>,
    /// The row of the reference decodes. It is `None` if the scale is swept, because each scale has
    /// a reference decode of its own.
    pub reference: Option<SweepRow>,
    /// The fewest survivors per frame with which any choice of a θ for each frame keeps every best
    /// path. It is `None` if the scale is swept.
    pub floor: Option<f64>,
    pub recommendation: Option<Recommendation>,
}

/// The results of a sweep over the utterances that have been measured so far.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepSummary {
    /// The number of utterances measured.
    pub utterances: usize,
    /// The number of frames in those utterances.
    pub frames: usize,
    /// What the rows' `words` and errors mostly count: "word" or "character".
    pub unit_name: String,
    pub curves: Vec<CurveSummary>,
    pub warnings: Vec<String>,
}

/// The results of a sweep for each utterance that has been measured so far.
#[derive(Debug)]
pub struct SweepResults {
    pub plan: SweepPlan,
    /// For each curve, whether it has a controller.
    has_controller: Vec<bool>,
    /// The measured utterances, by their index in the set.
    pub(super) utterances: BTreeMap<usize, UtteranceResult>,
    /// The error message of each utterance that could not be measured, by its index in the set.
    pub(super) skipped: BTreeMap<usize, String>,
}

impl SweepResults {
    /// Starts with no utterances. `has_controller` has an entry for each curve.
    pub fn new(plan: SweepPlan, has_controller: Vec<bool>) -> Self {
        Self { plan, has_controller, utterances: BTreeMap::new(), skipped: BTreeMap::new() }
    }

    /// Records the result of the utterance that has this index in the set.
    pub fn add(&mut self, index: usize, result: UtteranceResult) {
        self.utterances.insert(index, result);
    }

    /// Records that an utterance could not be measured, with the error message that says why.
    /// The message begins with the utterance's name and a colon, as those of `measure` do.
    pub fn skip(&mut self, index: usize, message: String) {
        self.skipped.insert(index, message);
    }

    pub fn summary(&self) -> SweepSummary {
        let frames = self.utterances.values().map(|utterance| utterance.frames).sum();
        let num_curves = self.has_controller.len();
        let unit = self.plan.scoring.unit_name(self.transcript_words());
        SweepSummary {
            utterances: self.utterances.len(),
            frames,
            unit_name: unit.into(),
            curves: (0..num_curves)
                .map(|curve| self.summarize_curve(curve, frames, unit))
                .collect(),
            warnings: self.warnings(unit),
        }
    }

    fn summarize_curve(&self, curve: usize, frames: usize, unit: &str) -> CurveSummary {
        let utterances = Vec::from_iter(self.utterances.values().map(|result| ScoredUtterance {
            decodes: &result.curves[curve],
            num_words: result.transcript.as_ref().map_or(0, Vec::len),
        }));
        let rows = Vec::from_iter(self.plan.values.iter().enumerate().map(|(index, &value)| {
            SweepRow::sum(value, &utterances, frames, |decodes| &decodes.evaluations[index])
        }));
        let has_one_reference = self.plan.parameter != SweepParameter::Scale;
        // The reference decodes have θ = ∞.
        let reference = has_one_reference.then(|| {
            SweepRow::sum(INF, &utterances, frames, |decodes| &decodes.references[0].evaluation)
        });
        let floor = has_one_reference.then(|| {
            let floors = utterances.iter().map(|utterance| utterance.decodes.references[0].floor);
            per_frame(floors.sum(), frames)
        });
        let recommendation = Recommendation::for_curve(
            &self.plan,
            &utterances,
            &rows,
            self.has_controller[curve],
            unit,
        )
        .filter(|_| self.are_errors_informative(&utterances));
        CurveSummary { rows, reference, floor, recommendation }
    }

    /// Returns every occurrence in the transcripts of a word that the machine cannot write.
    pub(super) fn unwritable_words(&self) -> Vec<&str> {
        let words = self.utterances.values().flat_map(|utterance| &utterance.unwritable_words);
        words.map(String::as_str).collect()
    }

    /// Returns all the words of the transcripts.
    pub(super) fn transcript_words(&self) -> impl Iterator<Item = &String> {
        self.utterances.values().flat_map(|utterance| &utterance.transcript).flatten()
    }

    /// Returns whether the errors say anything about the beam. They do not if no reference decode
    /// is complete, or if the machine can write none of the transcripts' words.
    fn are_errors_informative(&self, utterances: &[ScoredUtterance]) -> bool {
        // A reference decode counts as a search error only if it is not complete.
        let has_complete_reference = utterances
            .iter()
            .any(|utterance| !utterance.decodes.references[0].evaluation.is_search_error);
        let num_unwritable = self.unwritable_words().len();
        has_complete_reference
            && (num_unwritable == 0 || num_unwritable < self.transcript_words().count())
    }
}
