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
use crate::error::format_first_few;
use crate::tropical::INF;
use crate::tune::SweepParameter;
use crate::tune::evaluation::per_frame;
use crate::tune::reference::ReferenceKind;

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
    skipped: BTreeMap<usize, String>,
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
    pub fn skip(&mut self, index: usize, message: String) {
        self.skipped.insert(index, message);
    }

    pub fn summary(&self) -> SweepSummary {
        let frames = self.utterances.values().map(|utterance| utterance.frames).sum();
        let num_curves = self.has_controller.len();
        SweepSummary {
            utterances: self.utterances.len(),
            frames,
            curves: (0..num_curves).map(|curve| self.summarize_curve(curve, frames)).collect(),
            warnings: self.warnings(),
        }
    }

    fn summarize_curve(&self, curve: usize, frames: usize) -> CurveSummary {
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
        let recommendation =
            Recommendation::for_curve(&self.plan, &utterances, &rows, self.has_controller[curve])
                .filter(|_| self.are_errors_informative(&utterances));
        CurveSummary { rows, reference, floor, recommendation }
    }

    /// Returns every occurrence in the transcripts of a word that the machine cannot write.
    fn unwritable_words(&self) -> Vec<&str> {
        let words = self.utterances.values().flat_map(|utterance| &utterance.unwritable_words);
        words.map(String::as_str).collect()
    }

    /// Returns the number of words in the transcripts.
    fn num_words(&self) -> usize {
        self.utterances.values().flat_map(|utterance| &utterance.transcript).map(Vec::len).sum()
    }

    /// Returns whether the errors say anything about the beam. They do not if no reference decode
    /// is complete, or if the machine can write none of the transcripts' words.
    fn are_errors_informative(&self, utterances: &[ScoredUtterance]) -> bool {
        // A reference decode counts as a search error only if it is not complete.
        let has_complete_reference = utterances
            .iter()
            .any(|utterance| !utterance.decodes.references[0].evaluation.is_search_error);
        let num_unwritable = self.unwritable_words().len();
        has_complete_reference && (num_unwritable == 0 || num_unwritable < self.num_words())
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.plan.has_transcripts {
            let reference = self.plan.reference.describe();
            warnings.push(format!(
                "There are no transcripts, so word errors are counted against {reference}."
            ));
        }
        if self.plan.reference == ReferenceKind::Wide {
            warnings.push("The reference is a wide beam, which keeps the 30,000 cheapest states of each frame. It may make search errors of its own, which are not counted.".into());
        }
        warnings.extend(self.vocabulary_warning());
        warnings.extend(self.utterance_warnings());
        if let Some(first) = self.skipped.values().next() {
            let count = self.skipped.len();
            let total = self.plan.utterances;
            warnings
                .push(format!("Left out: {count} of the {total} utterances. The first: {first}"));
        }
        warnings
    }

    /// Returns a warning about the words that the machine cannot write, if there are any.
    fn vocabulary_warning(&self) -> Option<String> {
        let mut unwritable = self.unwritable_words();
        let count = unwritable.len();
        if count == 0 {
            return None;
        }
        unwritable.sort_unstable();
        unwritable.dedup();
        let total = self.num_words();
        let advice =
            if count == total { "Is words.txt missing?" } else { "Each is an error at any θ." };
        Some(format!(
            "The machine cannot write {count} of the transcripts' {total} words: {}. {advice}",
            format_first_few(unwritable)
        ))
    }

    /// Returns each warning of the individual utterances once. A warning that does not apply to all
    /// of them begins with the names of some to which it applies.
    fn utterance_warnings(&self) -> Vec<String> {
        let mut names_by_warning = BTreeMap::<&str, Vec<&str>>::new();
        for utterance in self.utterances.values() {
            // A reference decode counts as a search error only if it is not complete.
            let is_incomplete = utterance.curves[0].references[0].evaluation.is_search_error;
            let incomplete = is_incomplete.then_some("Even the reference ends in no final state.");
            for warning in utterance.warnings.iter().map(String::as_str).chain(incomplete) {
                names_by_warning.entry(warning).or_default().push(&utterance.name);
            }
        }
        let describe = |(warning, names): (&str, Vec<&str>)| {
            if names.len() == self.utterances.len() {
                warning.into()
            } else {
                format!("{}: {warning}", format_first_few(names))
            }
        };
        names_by_warning.into_iter().map(describe).collect()
    }
}
