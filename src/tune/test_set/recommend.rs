//! Recommends a value of the swept parameter, and says how far a test set of this size can be
//! trusted.
//!
//! For the beam θ and max-active κ, the rule picks the narrowest value that, like every wider one,
//! adds at most one error in 1,000 words to a baseline. The baseline is the unpruned or very wide
//! *reference decode* if only θ prunes, and otherwise the widest value tried. For the acoustic
//! scale the rule picks the fewest word errors. Its stability is estimated by the bootstrap, which
//! resamples the utterances.
//!
//! The *safe θ* is the beam from which every utterance keeps its reference decode's best path.

use serde::Serialize;

use super::interval::wilson_interval;
use super::kaldi::KaldiAdvice;
use super::plan::SweepPlan;
use super::row::{ScoredUtterance, SweepRow};
use crate::number::{format_percent, format_short};
use crate::tropical::INF;
use crate::tune::SweepParameter;
use crate::tune::random::Random;

/// Pruning may add one word error in this many words.
const WORDS_PER_EXTRA_ERROR: usize = 1000;
const BOOTSTRAP_SAMPLES: usize = 200;

/// The value to use for the swept parameter, with the reasons for it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Recommendation {
    pub value: f64,
    /// The index of the value's row, or `None` if the value is not one of those tried.
    pub row: Option<usize>,
    /// A sentence that states the rule which picked the value.
    pub rule: String,
    /// Sentences that say how certain the recommendation is.
    pub uncertainty: Vec<String>,
    pub kaldi: KaldiAdvice,
}

/// Applies the rule to `utterances`. Returns the index of the value that it picks, or `None` if no
/// finite value passes.
fn pick_value<'a>(
    plan: &SweepPlan,
    utterances: impl Iterator<Item = &'a ScoredUtterance<'a>>,
) -> Option<usize> {
    let mut errors_by_value = vec![0; plan.values.len()];
    let mut reference_errors = 0;
    let mut words = 0;
    for utterance in utterances {
        for (sum, evaluation) in errors_by_value.iter_mut().zip(&utterance.decodes.evaluations) {
            *sum += evaluation.word_errors;
        }
        reference_errors += utterance.decodes.references[0].evaluation.word_errors;
        words += utterance.num_words;
    }
    let min_errors = errors_by_value.iter().copied().min()?;
    if plan.parameter == SweepParameter::Scale {
        return errors_by_value.iter().position(|&errors| errors == min_errors);
    }
    // The fixed one of θ and κ may cause errors that no value of the swept one can remove, so the
    // reference decode is the baseline only if θ is swept with no κ.
    let baseline =
        if plan.prunes_by_theta_only() { reference_errors } else { *errors_by_value.last()? };
    let max_errors = baseline + words / WORDS_PER_EXTRA_ERROR;
    let num_passing =
        errors_by_value.iter().rev().take_while(|&&errors| errors <= max_errors).count();
    let first_passing = errors_by_value.len() - num_passing;
    let num_finite = plan.values.partition_point(|&value| value < INF);
    (first_passing < num_finite).then_some(first_passing)
}

/// Returns a sentence that states the rule of [`pick_value`].
fn describe_rule(plan: &SweepPlan) -> String {
    if plan.parameter == SweepParameter::Scale {
        return "It is the lowest of the scales tried that make the fewest word errors.".into();
    }
    let name = plan.parameter.display_name();
    let baseline =
        if plan.prunes_by_theta_only() { plan.reference.describe() } else { "the widest" };
    format!(
        "It is the narrowest {name} tried that, like every wider one, adds at most one error in 1,000 words to those of {baseline}."
    )
}

/// Applies the rule to sets that are drawn from `utterances` with replacement, and returns a
/// sentence that gives the range of the middle 90% of its picks.
fn describe_bootstrap(plan: &SweepPlan, utterances: &[ScoredUtterance]) -> String {
    // The seed is fixed, so that the same set always gives the same sentence.
    let mut random = Random(1);
    let size = utterances.len();
    let mut picks = Vec::from_iter((0..BOOTSTRAP_SAMPLES).map(|_| {
        let sample = (0..size).map(|_| &utterances[(random.uniform() * size as f64) as usize]);
        // A sample on which no value passes sorts after all the values.
        pick_value(plan, sample).unwrap_or(usize::MAX)
    }));
    picks.sort_unstable();
    // Each tail holds 5% of the picks.
    let tail = BOOTSTRAP_SAMPLES / 20;
    let low = plan.values.get(picks[tail]);
    let high = plan.values.get(picks[BOOTSTRAP_SAMPLES - 1 - tail]);
    let range = match (low, high) {
        (Some(low), Some(high)) if low == high => format_short(*low),
        (Some(low), Some(high)) => {
            format!("from {} to {}", format_short(*low), format_short(*high))
        }
        (Some(low), None) => format!("from {} to more than any tried", format_short(*low)),
        (None, _) => "more than any tried".into(),
    };
    format!("On 9 in 10 sets redrawn from these utterances, the rule picks {range}.")
}

/// Returns sentences on how certain the recommendation is. `row` is the recommended value's row, or
/// `None` if the recommendation is the safe θ, which makes no search errors on this set.
fn describe_uncertainty(
    plan: &SweepPlan,
    utterances: &[ScoredUtterance],
    row: Option<&SweepRow>,
) -> Vec<String> {
    let count = utterances.len() as f64;
    let search_errors = row.map_or(0, |row| row.search_errors) as f64;
    let mut sentences = Vec::new();
    if let Some(row) = row.filter(|row| row.words > 0 && plan.has_transcripts) {
        let (low, high) = row.error_rate_interval;
        let [rate, low, high] = [row.error_rate, low, high].map(format_percent);
        sentences.push(format!(
            "Its word error rate is {rate}; with 95% confidence, from {low} to {high}."
        ));
    }
    if plan.parameter != SweepParameter::Scale {
        let (_, high) = wilson_interval(search_errors / count, count);
        let upper_bound = format_percent(high);
        sentences.push(format!("Up to {upper_bound} of new utterances may have a search error."));
    } else if search_errors > 0.0 {
        sentences.push(format!("Utterances with a search error: {search_errors}. Widen the beam to judge the scale by itself."));
    }
    if utterances.len() > 1 {
        sentences.push(describe_bootstrap(plan, utterances));
    }
    sentences
}

impl Recommendation {
    /// Returns the recommendation for one curve, that is, one machine's decodes at every value.
    /// Returns `None` if there is nothing to recommend.
    ///
    /// If no value passes the rule, the recommendation is the safe θ, provided that θ is swept with
    /// no κ and with no controller that changes θ from frame to frame.
    pub(super) fn for_curve(
        plan: &SweepPlan,
        utterances: &[ScoredUtterance],
        rows: &[SweepRow],
        has_controller: bool,
    ) -> Option<Self> {
        // The scale changes the best path itself, so only transcripts can tell which scale is best.
        let lacks_transcripts = plan.parameter == SweepParameter::Scale && !plan.has_transcripts;
        if utterances.is_empty() || lacks_transcripts {
            return None;
        }
        let row = pick_value(plan, utterances.iter());
        let (value, rule) = match row {
            Some(row) => (plan.values[row], describe_rule(plan)),
            None if plan.prunes_by_theta_only() && !has_controller => {
                let safe_theta = utterances
                    .iter()
                    .map(|utterance| utterance.decodes.references[0].safe_theta)
                    .fold(0.0, f64::max);
                let rule = format!(
                    "Every finite θ tried adds too many word errors, so it is the safe θ, which keeps the path of {} in every utterance.",
                    plan.reference.describe()
                );
                // The value is rounded up to one decimal, so that it stays safe.
                ((safe_theta * 10.0).ceil() / 10.0, rule)
            }
            None => return None,
        };
        let uncertainty = describe_uncertainty(plan, utterances, row.map(|row| &rows[row]));
        Some(Self { value, row, rule, uncertainty, kaldi: KaldiAdvice::new(plan, value) })
    }
}
