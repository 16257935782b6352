//! One utterance, decoded at every value of a sweep.

use serde::{Deserialize, Serialize};

use super::SweepPlan;
use crate::Result;
use crate::decode::{ControllerOptions, Decoder, Event, Input, Policy, Run, Status};
use crate::fst::Fst;
use crate::tune::outcome::loss;
use crate::tune::transcript::{in_case_of, unwritable, words_of};
use crate::tune::word_errors::word_errors;
use crate::tune::{Exact, Outcome};

/// A machine and a way of pruning it: one curve.
#[derive(Clone, Debug)]
pub struct Contender {
    pub decoder: Decoder,
    pub controller: Option<ControllerOptions>,
}

pub struct TestUtterance<'a> {
    pub name: &'a str,
    pub said: Option<&'a [String]>,
    /// For a machine, at a scale.
    pub input: &'a dyn Fn(&Fst, f64) -> Result<Input>,
}

/// One decode of one utterance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Attempt {
    pub word_errors: usize,
    pub is_search_error: bool,
    pub survivors: f64,
    /// With a search error, the first frame that lacks the reference's path.
    pub lost_at: Option<usize>,
    /// For the first curve, if they are not the reference's.
    pub words: Option<Vec<String>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ReferenceRun {
    pub attempt: Attempt,
    pub words: Vec<String>,
    pub safe_theta: f64,
    /// The survivors with the narrowest θ in each frame that keeps its path.
    pub floor: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CurveRuns {
    pub references: Vec<ReferenceRun>,
    /// For each value.
    pub attempts: Vec<Attempt>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Measured {
    pub name: String,
    pub frames: usize,
    /// What word errors are counted against, if they are.
    pub said: Option<Vec<String>>,
    /// Those of its words that the machine cannot write.
    pub unwritable: Vec<String>,
    pub curves: Vec<CurveRuns>,
    pub warnings: Vec<String>,
}

/// One machine's reference at one scale, which its curves share.
struct Judge {
    exact: Exact,
    scale: f64,
    run: ReferenceRun,
}

impl Judge {
    fn new(plan: &SweepPlan, decoder: &Decoder, input: &Input, scale: f64) -> Result<Self> {
        let exact = Exact::lean(decoder, input, plan.reference, &mut |_| {})?;
        let costs = Vec::from_iter(exact.stops.iter().map(|stop| stop.cost));
        let floor = match costs.is_empty() {
            true => 0.0,
            false => Outcome::of(decoder, input, Policy::just_keeping(costs))?.survivors,
        };
        let attempt = Attempt {
            word_errors: 0,
            is_search_error: exact.run().status() != Status::Complete,
            survivors: exact.run().work() as f64,
            lost_at: None,
            words: None,
        };
        let (words, safe_theta) = (words_of(exact.run()), exact.safe_theta());
        Ok(Self { run: ReferenceRun { attempt, words, safe_theta, floor }, exact, scale })
    }

    fn is_for(&self, decoder: &Decoder, scale: f64) -> bool {
        self.scale == scale && std::ptr::eq(self.exact.run().fst(), decoder.fst())
    }

    /// Its word errors are left to count.
    fn attempt(&self, policy: Policy) -> Result<Attempt> {
        let reference = self.exact.run();
        if policy == reference.beam().into() {
            return Ok(self.run.attempt.clone());
        }
        let mut lost_at = None;
        let mut watch = |event: Event| {
            let Event::Pruned(pruned) = event else { return };
            let is_lost = self.exact.stops.get(pruned.frame).is_some_and(|stop| {
                pruned.survivors.binary_search_by_key(&stop.state, |token| token.state).is_err()
            });
            lost_at = lost_at.or(is_lost.then_some(pruned.frame));
        };
        let run = reference.decoder().decode_lean(reference.input(), policy, &mut watch)?;
        let ending = |run: &Run| (run.status(), run.cost());
        let is_search_error =
            run.status() != Status::Complete || loss(ending(&run), ending(reference)) > 0.0;
        Ok(Attempt {
            word_errors: 0,
            is_search_error,
            survivors: run.work() as f64,
            lost_at: lost_at.filter(|_| is_search_error),
            words: Some(words_of(&run)).filter(|words| *words != self.run.words),
        })
    }
}

impl Measured {
    fn count_word_errors(&mut self, plan: &SweepPlan) {
        let errors =
            |heard: &[String]| self.said.as_ref().map_or(0, |said| word_errors(said, heard));
        for (index, curve) in self.curves.iter_mut().enumerate() {
            for reference in &mut curve.references {
                reference.attempt.word_errors = errors(&reference.words);
            }
            for (value, attempt) in curve.attempts.iter_mut().enumerate() {
                let reference = &curve.references[plan.reference_for(value)];
                attempt.word_errors =
                    attempt.words.as_deref().map_or(reference.attempt.word_errors, errors);
                attempt.words.take_if(|_| index > 0);
            }
        }
    }
}

/// There is at least one contender.
pub fn measure(
    plan: &SweepPlan,
    contenders: &[Contender],
    utterance: &TestUtterance,
) -> Result<Measured> {
    let mut judges: Vec<Judge> = Vec::new();
    let mut curves = vec![CurveRuns::default(); contenders.len()];
    for (index, &value) in plan.values.iter().enumerate() {
        let ([theta, _, scale], beam) = (plan.settings_at(value), plan.beam_at(value)?);
        judges.retain(|judge| judge.scale == scale);
        for (Contender { decoder, controller }, curve) in contenders.iter().zip(&mut curves) {
            let known = judges.iter().position(|judge| judge.is_for(decoder, scale));
            if known.is_none() {
                judges.push(Judge::new(
                    plan,
                    decoder,
                    &(utterance.input)(decoder.fst(), scale)?,
                    scale,
                )?);
            }
            let judge = &judges[known.unwrap_or(judges.len() - 1)];
            if curve.references.len() == plan.reference_for(index) {
                curve.references.push(judge.run.clone());
            }
            let controller =
                controller.as_ref().map(|options| options.at_theta(theta)).transpose()?;
            let policy =
                controller.flatten().into_iter().fold(Policy::from(beam), Policy::controlled);
            curve.attempts.push(judge.attempt(policy)?);
        }
    }
    let input = judges[0].exact.run().input();
    let mut warnings = input.warnings().to_vec();
    let said = match utterance.said {
        Some(said) => Some(in_case_of(contenders[0].decoder.fst().outputs(), said)),
        None => (!plan.has_transcripts).then(|| curves[0].references[0].words.clone()),
    };
    if utterance.said.is_some_and(|given| Some(given) != said.as_deref()) {
        warnings.push(
            "Transcripts were put in the upper or lower case that the machine writes.".into(),
        );
    }
    let outputs = contenders[0].decoder.fst().outputs();
    let unwritable =
        unwritable(outputs, said.as_deref().unwrap_or_default()).into_iter().cloned().collect();
    let mut measured = Measured {
        name: utterance.name.into(),
        frames: input.num_frames(),
        said,
        unwritable,
        curves,
        warnings,
    };
    measured.count_word_errors(plan);
    Ok(measured)
}
