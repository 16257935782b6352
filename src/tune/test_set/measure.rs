//! Decodes one utterance at every value of a sweep, and counts the word errors of each decode. The
//! sweep's *plan* says which of the beam θ, max-active κ and acoustic scale varies, and over which
//! values.
//!
//! Each decode is compared with a *reference decode*, which is unpruned or very wide. There is one
//! reference decode for each machine and each acoustic scale.
//!
//! In the results, a "word" is the unit in which errors are counted, and so may be a character.

use serde::{Deserialize, Serialize};

use super::kaldi::KaldiLimits;
use super::plan::SweepPlan;
use crate::Result;
use crate::decode::{Beam, ControllerOptions, Decoder, Input, Policy};
use crate::fst::Fst;
use crate::tune::alignment::EditCounts;
use crate::tune::evaluation::{Configuration, Evaluation, ReferenceDecoder};
use crate::tune::transcript::{Transcript, output_words};
use crate::tune::{Outcome, ReferenceRun};

/// A machine, and perhaps a controller that picks θ in each frame. It is decoded at every value of
/// the sweep, which gives one curve of the plots.
#[derive(Clone, Debug)]
pub struct Curve {
    pub decoder: Decoder,
    pub controller: Option<ControllerOptions>,
}

impl Curve {
    /// Returns the configuration for the point of the curve that has this beam.
    fn configuration_at(&self, beam: Beam) -> Result<Configuration> {
        let mut policy = Policy::from(beam);
        if let Some(options) = &self.controller
            && let Some(controller) = options.controller_at_theta(beam.theta())?
        {
            policy = policy.controlled(controller);
        }
        Ok(Configuration { decoder: self.decoder.clone(), policy })
    }
}

/// One utterance of a test set.
pub struct TestUtterance<'a> {
    pub name: &'a str,
    pub transcript: Option<&'a [String]>,
    /// Reads the utterance's scores as an input for a machine, at an acoustic scale.
    pub read_input: &'a dyn Fn(&Fst, f64) -> Result<Input>,
}

/// The results of one reference decode.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ReferenceSummary {
    pub evaluation: Evaluation,
    /// The words that the best path writes.
    pub words: Vec<String>,
    /// Every θ from this value up keeps the best path.
    pub safe_theta: f64,
    /// The number of survivors, summed over the frames, when each frame has the narrowest θ that
    /// keeps the best path. No choice of θs keeps that path with less work.
    pub floor: f64,
}

impl ReferenceSummary {
    /// Summarises a reference decode. Finding `floor` takes one more decode.
    fn new(reference: &ReferenceRun) -> Result<Self> {
        let run = reference.run();
        let path_costs = Vec::from_iter(reference.path_tokens.iter().map(|token| token.cost));
        let floor = if path_costs.is_empty() {
            0.0
        } else {
            // Only a search with a large language model has a κ in its widest beam.
            let policy = Policy::narrowest_keeping_path(path_costs, run.decoder().widest_beam());
            Outcome::of(run.decoder(), run.input(), policy)?.survivors
        };
        Ok(Self {
            evaluation: Evaluation::of_reference(reference),
            words: output_words(run),
            safe_theta: reference.safe_theta(),
            floor,
        })
    }
}

/// The decodes of one utterance for one curve.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CurveResult {
    /// A reference decode for each value if the scale is swept, and otherwise just one.
    pub references: Vec<ReferenceSummary>,
    /// An evaluation for each of the plan's values. Only those of the first curve keep their words.
    pub evaluations: Vec<Evaluation>,
    /// How Kaldi can decode as this curve does, or `None` if it cannot.
    pub kaldi: Option<KaldiLimits>,
}

/// All that a sweep keeps of one utterance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UtteranceResult {
    pub name: String,
    pub frames: usize,
    /// The words against which word errors are counted. If the set has no transcripts, these are
    /// the reference decode's words. It is `None` if only this utterance lacks a transcript.
    pub transcript: Option<Vec<String>>,
    /// The words of the transcript that the machine cannot write.
    pub unwritable_words: Vec<String>,
    pub curves: Vec<CurveResult>,
    pub warnings: Vec<String>,
}

impl UtteranceResult {
    /// Turns all decoded words into the plan's units, and fills in the errors of every evaluation.
    /// The words of all curves but the first are then freed, because the table of utterances shows
    /// only the first curve.
    fn count_word_errors(&mut self, plan: &SweepPlan) {
        let score = |words: &mut Vec<String>| {
            *words = plan.scoring.units(words);
            let transcript = self.transcript.as_ref();
            transcript.map(|transcript| EditCounts::between(transcript, words)).unwrap_or_default()
        };
        for (curve_index, curve) in self.curves.iter_mut().enumerate() {
            for reference in &mut curve.references {
                reference.evaluation.edits = score(&mut reference.words);
            }
            for (value_index, evaluation) in curve.evaluations.iter_mut().enumerate() {
                let reference = &curve.references[plan.reference_index(value_index)];
                evaluation.edits = match &mut evaluation.words {
                    Some(words) => score(words),
                    None => reference.evaluation.edits,
                };
                if curve_index > 0 {
                    evaluation.words = None;
                }
            }
        }
    }
}

/// The reference decode of one machine at one scale, which all curves on that machine share.
struct SharedReference<'a> {
    fst: &'a Fst,
    scale: f64,
    decoder: ReferenceDecoder,
    summary: ReferenceSummary,
}

impl<'a> SharedReference<'a> {
    fn new(
        plan: &SweepPlan,
        decoder: &'a Decoder,
        utterance: &TestUtterance,
        scale: f64,
    ) -> Result<Self> {
        let fst = decoder.fst();
        let input = (utterance.read_input)(fst, scale)?;
        let run = ReferenceRun::with_beam(decoder, &input, plan.reference_beam()?, &mut |_| {})?;
        let summary = ReferenceSummary::new(&run)?;
        Ok(Self { fst, scale, decoder: ReferenceDecoder::with_path(run), summary })
    }
}

/// Decodes the utterance for every curve at every value of the plan. `curves` must not be empty.
/// An error's message names the utterance.
pub fn measure(
    plan: &SweepPlan,
    curves: &[Curve],
    utterance: &TestUtterance,
) -> Result<UtteranceResult> {
    decode_and_score(plan, curves, utterance).map_err(|error| {
        let message = error.to_string();
        let is_named =
            [":", ","].iter().any(|end| message.contains(&[utterance.name, end].concat()));
        if is_named || utterance.name.is_empty() { error } else { error.in_file(utterance.name) }
    })
}

/// Does the work of [`measure`].
fn decode_and_score(
    plan: &SweepPlan,
    curves: &[Curve],
    utterance: &TestUtterance,
) -> Result<UtteranceResult> {
    let mut references: Vec<SharedReference> = Vec::new();
    let mut results = Vec::from_iter(curves.iter().map(|curve| CurveResult {
        kaldi: KaldiLimits::of(curve.decoder.fst(), curve.controller.as_ref()),
        ..CurveResult::default()
    }));
    for (value_index, &value) in plan.values.iter().enumerate() {
        let scale = plan.settings_at(value).scale;
        let beam = plan.beam_at(value)?;
        references.retain(|reference| reference.scale == scale);
        for (curve, result) in curves.iter().zip(&mut results) {
            let is_on_same_machine =
                |reference: &SharedReference| std::ptr::eq(reference.fst, curve.decoder.fst());
            let index = references.iter().position(is_on_same_machine).unwrap_or(references.len());
            if index == references.len() {
                references.push(SharedReference::new(plan, &curve.decoder, utterance, scale)?);
            }
            let reference = &references[index];
            // A curve records each reference decode once, at the first value that uses it.
            if result.references.len() == plan.reference_index(value_index) {
                result.references.push(reference.summary.clone());
            }
            result.evaluations.push(reference.decoder.evaluate(&curve.configuration_at(beam)?)?);
        }
    }

    // The number of frames, the warnings and the transcript are taken from the first curve.
    let input = references[0].decoder.input();
    let outputs = curves[0].decoder.fst().outputs();
    let transcript =
        utterance.transcript.map(|words| Transcript::new(outputs, words, &plan.scoring));
    let mut warnings = input.warnings().to_vec();
    if transcript.as_ref().is_some_and(|transcript| transcript.is_recased) {
        warnings.push(
            "Transcripts were put in the upper or lower case that the machine writes.".into(),
        );
    }
    let mut result = UtteranceResult {
        name: utterance.name.into(),
        frames: input.num_frames(),
        unwritable_words: transcript
            .as_ref()
            .map_or_else(Vec::new, |transcript| transcript.unwritable_units(outputs)),
        transcript: match transcript {
            Some(transcript) => Some(transcript.units),
            None if plan.has_transcripts => None,
            None => Some(plan.scoring.units(&results[0].references[0].words)),
        },
        curves: results,
        warnings,
    };
    result.count_word_errors(plan);
    Ok(result)
}
