//! The result of tuning a job's beam θ.

use serde::Serialize;

use crate::tune::test_set::{SweepResults, SweepRow};
use crate::tune::{KaldiAdvice, ReferenceKind, WeightTuning};
use crate::{Error, Result};

/// The results at one θ, summed over the utterances.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TuneRow {
    /// The beam.
    pub theta: f64,
    /// The number of words in the transcripts, or of whichever unit is counted.
    pub words: usize,
    /// The edit distance between the outputs and the transcripts.
    pub word_errors: usize,
    /// The errors in which the output has another word than the transcript.
    pub substitutions: usize,
    /// The errors in which the output lacks a word.
    pub deletions: usize,
    /// The errors in which the output has an extra word.
    pub insertions: usize,
    /// The number of utterances whose decode is not complete, or costs more than the reference
    /// decode.
    pub search_errors: usize,
    /// The number of states that survived pruning, summed over all frames.
    pub survivors: f64,
}

impl TuneRow {
    fn new(row: &SweepRow) -> Self {
        Self {
            theta: row.value,
            words: row.words,
            word_errors: row.word_errors,
            substitutions: row.substitutions,
            deletions: row.deletions,
            insertions: row.insertions,
            search_errors: row.search_errors,
            survivors: row.survivors,
        }
    }
}

/// The results of the unpruned or very wide decode with which each θ is compared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ReferenceRow {
    /// Its errors and its work.
    #[serde(flatten)]
    pub row: TuneRow,
    /// How it was pruned.
    pub kind: ReferenceKind,
}

/// The errors and the work at each θ, and a recommendation.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null, hashmap_as_object))]
#[non_exhaustive]
pub struct Tuning {
    /// What was guessed or left out.
    pub warnings: Vec<String>,
    /// A row for each θ, in ascending order.
    pub rows: Vec<TuneRow>,
    /// The recommended θ. There is none if no θ is wide enough, or if the errors say nothing about
    /// θ, in which case a warning explains why.
    pub recommended: Option<f64>,
    /// Sentences that give the rule behind the recommendation, and say how certain it is.
    pub reasons: Vec<String>,
    /// The flags for Kaldi's decoders, if they could decode this graph.
    pub kaldi: Option<KaldiAdvice>,
    /// The results of the reference decode.
    pub reference: ReferenceRow,
    /// The total survivors if each frame has the narrowest θ that keeps the best path.
    pub floor: f64,
    /// The number of utterances that were decoded.
    pub utterances: usize,
    /// The number of frames in those utterances.
    pub frames: usize,
    /// What most of the counted units are: "word" or "character".
    pub unit: String,
    /// The κ with which every row was decoded, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub kappa: Option<usize>,
    /// The recommended scale and word penalty, if they were asked for. The rows were decoded with them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub weights: Option<WeightTuning>,
}

impl Tuning {
    /// Sums up a finished sweep of θ with one curve. Its warnings follow `job_warnings`. Fails if
    /// no utterance could be decoded.
    pub(crate) fn new(results: &SweepResults, job_warnings: &[String]) -> Result<Self> {
        let mut summary = results.summary();
        let curve = summary.curves.swap_remove(0);
        let Some(reference) = curve.reference.filter(|_| summary.utterances > 0) else {
            // The last warning says why the utterances were left out.
            return Err(Error::Mismatch(summary.warnings.pop().unwrap_or_default()));
        };
        let recommendation = curve.recommendation.as_ref();
        Ok(Self {
            warnings: [job_warnings, &summary.warnings].concat(),
            rows: curve.rows.iter().map(TuneRow::new).collect(),
            recommended: recommendation.map(|advice| advice.value),
            reasons: recommendation.map_or_else(Vec::new, |advice| {
                [std::slice::from_ref(&advice.rule), &advice.uncertainty].concat()
            }),
            kaldi: recommendation.and_then(|advice| advice.kaldi.clone()),
            reference: ReferenceRow { row: TuneRow::new(&reference), kind: results.plan.reference },
            floor: (curve.floor.unwrap_or(0.0) * summary.frames as f64).round(),
            utterances: summary.utterances,
            frames: summary.frames,
            unit: summary.unit_name,
            kappa: results.plan.kappa.is_finite().then_some(results.plan.kappa as usize),
            weights: None,
        })
    }
}
