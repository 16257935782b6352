//! The sums over the utterances measured so far. The order in which they came does not matter.

use std::collections::BTreeMap;

use serde::Serialize;

use super::measure::{Attempt, Measured};
use super::recommend::{Case, Recommendation};
use super::{SweepPlan, Varied, interval};
use crate::error::some_of;
use crate::tropical::INF;
use crate::tune::reference::Reference;

/// One value, summed over the set.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepRow {
    pub value: f64,
    pub words: usize,
    pub word_errors: usize,
    pub error_rate: f64,
    /// With 95% confidence.
    pub error_range: (f64, f64),
    pub search_errors: usize,
    pub survivors: f64,
    pub survivors_per_frame: f64,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CurveSummary {
    pub rows: Vec<SweepRow>,
    /// Missing if the scale varies, since each has its own. So is the floor.
    pub reference: Option<SweepRow>,
    /// The survivors a frame below which no choice of θ in each frame keeps every best path.
    pub floor: Option<f64>,
    pub recommendation: Option<Recommendation>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepSummary {
    pub utterances: usize,
    pub frames: usize,
    pub curves: Vec<CurveSummary>,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub struct Tally {
    pub plan: SweepPlan,
    /// For each curve, whether it has a controller.
    are_controlled: Vec<bool>,
    /// By place in the set.
    pub measured: BTreeMap<usize, Measured>,
    /// Why each of these could not be measured.
    skipped: BTreeMap<usize, String>,
}

impl Tally {
    pub fn new(plan: SweepPlan, are_controlled: Vec<bool>) -> Self {
        Self { plan, are_controlled, measured: BTreeMap::new(), skipped: BTreeMap::new() }
    }

    pub fn add(&mut self, place: usize, measured: Measured) {
        self.measured.insert(place, measured);
    }

    pub fn skip(&mut self, place: usize, reason: String) {
        self.skipped.insert(place, reason);
    }

    pub fn summary(&self) -> SweepSummary {
        let frames = self.measured.values().map(|measured| measured.frames).sum();
        let curves =
            (0..self.are_controlled.len()).map(|curve| self.curve(curve, frames)).collect();
        SweepSummary { utterances: self.measured.len(), frames, curves, warnings: self.warnings() }
    }

    fn curve(&self, curve: usize, frames: usize) -> CurveSummary {
        let cases: Vec<Case> = self
            .measured
            .values()
            .map(|measured| (&measured.curves[curve], measured.said.as_ref().map_or(0, Vec::len)))
            .collect();
        let per_frame = |total: f64| total / frames.max(1) as f64;
        let row = |value: f64, attempt: &dyn Fn(&Case<'_>) -> Attempt| {
            let attempts = Vec::from_iter(cases.iter().map(|case| (attempt(case), case.1)));
            let counts =
                attempts.iter().map(|(attempt, words)| (attempt.word_errors as f64, *words as f64));
            let counts = Vec::from_iter(counts.filter(|&(errors, words)| errors + words > 0.0));
            let words = cases.iter().map(|&(_, words)| words).sum::<usize>();
            let word_errors =
                attempts.iter().map(|(attempt, _)| attempt.word_errors).sum::<usize>();
            let survivors = attempts.iter().fold(0.0, |sum, (attempt, _)| sum + attempt.survivors);
            SweepRow {
                value,
                words,
                word_errors,
                error_rate: word_errors as f64 / words.max(1) as f64,
                error_range: interval::of_error_rate(&counts),
                search_errors: attempts
                    .iter()
                    .filter(|(attempt, _)| attempt.is_search_error)
                    .count(),
                survivors,
                survivors_per_frame: per_frame(survivors),
            }
        };
        let values = self.plan.values.iter().enumerate();
        let rows = Vec::from_iter(
            values.map(|(at, &value)| row(value, &|(runs, _)| runs.attempts[at].without_words())),
        );
        let has_one_reference = self.plan.varied != Varied::Scale;
        CurveSummary {
            reference: has_one_reference
                .then(|| row(INF, &|(runs, _)| runs.references[0].attempt.without_words())),
            floor: has_one_reference
                .then(|| per_frame(cases.iter().map(|(runs, _)| runs.references[0].floor).sum())),
            recommendation: Recommendation::of(
                &self.plan,
                &cases,
                &rows,
                self.are_controlled[curve],
            )
            .filter(|_| self.can_judge(&cases)),
            rows,
        }
    }

    fn unwritable(&self) -> Vec<&str> {
        self.measured
            .values()
            .flat_map(|measured| &measured.unwritable)
            .map(String::as_str)
            .collect()
    }

    fn words(&self) -> usize {
        self.measured.values().flat_map(|measured| &measured.said).map(Vec::len).sum()
    }

    /// Errors say nothing of the beam if no path is complete, or no word could be right.
    fn can_judge(&self, cases: &[Case]) -> bool {
        let unwritable = self.unwritable().len();
        cases.iter().any(|(runs, _)| !runs.references[0].attempt.is_search_error)
            && (unwritable == 0 || unwritable < self.words())
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.plan.has_transcripts {
            let reference = self.plan.reference.in_words();
            warnings.push(format!(
                "There are no transcripts, so word errors are counted against {reference}."
            ));
        }
        if self.plan.reference == Reference::Wide {
            warnings.push("The reference is a wide beam, which keeps the 30,000 cheapest states of each frame. It may make search errors of its own, which are not counted.".into());
        }
        let (mut unwritable, words) = (self.unwritable(), self.words());
        let count = unwritable.len();
        if count > 0 {
            unwritable.sort_unstable();
            unwritable.dedup();
            let advice = if count == words {
                "Is words.txt missing?"
            } else {
                "Each is an error at any θ."
            };
            warnings.push(format!(
                "The machine cannot write {count} of the transcripts' {words} words: {}. {advice}",
                some_of(unwritable)
            ));
        }
        let mut names_by_warning = BTreeMap::<&str, Vec<&str>>::new();
        for measured in self.measured.values() {
            let is_stuck = measured.curves[0].references[0].attempt.is_search_error;
            let stuck = is_stuck.then_some("Even the reference ends in no final state.");
            for warning in measured.warnings.iter().map(String::as_str).chain(stuck) {
                names_by_warning.entry(warning).or_default().push(&measured.name);
            }
        }
        warnings.extend(names_by_warning.into_iter().map(|(warning, names)| match names.len() {
            count if count == self.measured.len() => warning.into(),
            _ => format!("{}: {warning}", some_of(names)),
        }));
        if let Some(first) = self.skipped.values().next() {
            let (count, all) = (self.skipped.len(), self.plan.utterances);
            warnings.push(format!("Left out: {count} of the {all} utterances. The first: {first}"));
        }
        warnings
    }
}

impl Attempt {
    fn without_words(&self) -> Self {
        Self { words: None, ..*self }
    }
}
