//! Recommends a value of the swept parameter, and says how far a test set of this size can be
//! trusted.
//!
//! For the beam θ and max-active κ, the rule picks the narrowest value that, like every wider one,
//! adds at most one error in 1,000 words to a baseline. The baseline is the unpruned or very wide
//! *reference decode* if only θ prunes or only one value is tried, and otherwise the widest value
//! tried. For the acoustic scale the rule picks the fewest word errors. Its stability is estimated
//! by the bootstrap, which resamples the utterances.
//!
//! The *safe θ* is the beam from which every utterance keeps its reference decode's best path.

use serde::Serialize;

use super::interval::wilson_interval;
use super::kaldi::KaldiAdvice;
use super::plan::{DecodeSettings, SweepPlan};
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
    /// The advice for Kaldi, or `None` if Kaldi cannot decode this machine with this controller.
    pub kaldi: Option<KaldiAdvice>,
}

/// Returns whether the baseline is the reference decode, and not the widest value tried. The fixed
/// one of θ and κ may cause errors that no value of the swept one can remove, which the widest value
/// allows for. But a single value cannot be its own baseline.
fn is_baseline_the_reference(plan: &SweepPlan) -> bool {
    plan.prunes_by_theta_only() || plan.values.len() == 1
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
            *sum += evaluation.edits.total();
        }
        reference_errors += utterance.decodes.references[0].evaluation.edits.total();
        words += utterance.num_words;
    }
    let min_errors = errors_by_value.iter().copied().min()?;
    if plan.parameter == SweepParameter::Scale {
        return errors_by_value.iter().position(|&errors| errors == min_errors);
    }
    let baseline =
        if is_baseline_the_reference(plan) { reference_errors } else { *errors_by_value.last()? };
    let max_errors = baseline + words / WORDS_PER_EXTRA_ERROR;
    let num_passing =
        errors_by_value.iter().rev().take_while(|&&errors| errors <= max_errors).count();
    let first_passing = errors_by_value.len() - num_passing;
    let num_finite = plan.values.partition_point(|&value| value < INF);
    (first_passing < num_finite).then_some(first_passing)
}

/// Returns a sentence that states the rule of [`pick_value`]. `unit` is "word" or "character".
fn describe_rule(plan: &SweepPlan, unit: &str) -> String {
    if plan.parameter == SweepParameter::Scale {
        return format!("It is the lowest of the scales tried that make the fewest {unit} errors.");
    }
    let name = plan.parameter.display_name();
    let subject = match plan.values.len() {
        1 => format!("It is the only {name} tried, and it"),
        _ => format!("It is the narrowest {name} tried that, like every wider one,"),
    };
    let baseline =
        if is_baseline_the_reference(plan) { plan.reference.describe() } else { "the widest" };
    format!("{subject} adds at most one error in 1,000 {unit}s to those of {baseline}.")
}

/// Returns a sentence that says so if the value with this index is at an end of those tried, and a
/// better one may lie beyond it.
fn describe_range_end(plan: &SweepPlan, index: usize) -> Option<String> {
    let name = plan.parameter.display_name();
    let (is_first, is_last) = (index == 0, index + 1 == plan.values.len());
    let least_possible = if plan.parameter == SweepParameter::KAPPA { 1.0 } else { 0.0 };
    if plan.parameter == SweepParameter::Scale {
        let side = if is_first { "lower" } else { "higher" };
        (is_first || is_last).then(|| format!("No {side} scale was tried, and one may do better."))
    } else if is_first && plan.values[0] > least_possible {
        Some(format!("No narrower {name} was tried, and one may do as well."))
    } else {
        (is_last && !is_baseline_the_reference(plan))
            .then(|| format!("No wider {name} was tried, and one may make fewer errors."))
    }
}

/// Returns a sentence that says so if even the `widest` row has more errors than the reference
/// decodes, and the fixed one of θ and κ may be the cause.
fn describe_fixed_limit(
    plan: &SweepPlan,
    utterances: &[ScoredUtterance],
    widest: &SweepRow,
) -> Option<String> {
    let DecodeSettings { theta, kappa, .. } = plan.settings_at(INF);
    let (name, limit) = if theta < INF { ("θ", theta) } else { ("κ", kappa) };
    let references = utterances.iter().map(|utterance| &utterance.decodes.references[0]);
    let errors: usize = references.map(|reference| reference.evaluation.edits.total()).sum();
    let is_too_narrow = widest.word_errors > errors + widest.words / WORDS_PER_EXTRA_ERROR;
    (plan.parameter != SweepParameter::Scale && limit < INF && is_too_narrow).then(|| {
        format!(
            "With {name} = {}, even the widest makes more errors than {}: {} against {errors}. Try a wider {name}.",
            format_short(limit),
            plan.reference.describe(),
            widest.word_errors
        )
    })
}

/// Returns the safe θ, rounded up to one decimal so that it stays safe. Returns `None` unless it is
/// above every finite θ tried, because otherwise those have shown that it is not enough.
fn untried_safe_theta(plan: &SweepPlan, utterances: &[ScoredUtterance]) -> Option<f64> {
    let safe_thetas = utterances.iter().map(|utterance| utterance.decodes.references[0].safe_theta);
    let safe_theta = safe_thetas.fold(0.0, f64::max);
    let widest = plan.values.iter().rfind(|&&value| value < INF)?;
    (*widest < safe_theta && safe_theta < INF).then(|| (safe_theta * 10.0).ceil() / 10.0)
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
        (Some(low), None) => {
            format!("from {} to more than any finite value tried", format_short(*low))
        }
        (None, _) => "none of the finite values tried".into(),
    };
    format!("On 9 in 10 sets redrawn from these utterances, the rule picks {range}.")
}

/// Returns sentences on how certain the recommendation is. `row` is the recommended value's row, or
/// `None` if the recommendation is the safe θ, which has the search errors of the reference decodes.
fn describe_uncertainty(
    plan: &SweepPlan,
    utterances: &[ScoredUtterance],
    row: Option<&SweepRow>,
    unit: &str,
) -> Vec<String> {
    let count = utterances.len() as f64;
    let references = utterances.iter().map(|utterance| &utterance.decodes.references[0]);
    let incomplete = references.filter(|reference| reference.evaluation.is_search_error);
    let search_errors = row.map_or_else(|| incomplete.count(), |row| row.search_errors) as f64;
    let mut sentences = Vec::new();
    if let Some(row) = row.filter(|row| row.words > 0 && plan.has_transcripts) {
        let (low, high) = row.error_rate_interval;
        let [rate, low, high] = [row.error_rate, low, high].map(format_percent);
        sentences.push(format!(
            "Its {unit} error rate is {rate}; with 95% confidence, from {low} to {high}."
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
        unit: &str,
    ) -> Option<Self> {
        // The scale changes the best path itself, so only transcripts can tell which scale is best.
        let lacks_transcripts = plan.parameter == SweepParameter::Scale && !plan.has_transcripts;
        if utterances.is_empty() || lacks_transcripts || plan.has_no_choice() {
            return None;
        }
        let row = pick_value(plan, utterances.iter());
        let (value, rule) = match row {
            Some(row) => (plan.values[row], describe_rule(plan, unit)),
            None if plan.prunes_by_theta_only() && !has_controller => {
                let rule = format!(
                    "The widest finite θ tried adds too many {unit} errors. So the safe θ is recommended. It was not tried, but it keeps the path of {} in every utterance.",
                    plan.reference.describe()
                );
                (untried_safe_theta(plan, utterances)?, rule)
            }
            None => return None,
        };
        let mut uncertainty =
            describe_uncertainty(plan, utterances, row.map(|row| &rows[row]), unit);
        uncertainty.extend(row.and_then(|row| describe_range_end(plan, row)));
        uncertainty.extend(describe_fixed_limit(plan, utterances, rows.last()?));
        let kaldi = utterances[0].decodes.kaldi.map(|limits| KaldiAdvice::new(plan, value, limits));
        Some(Self { value, row, rule, uncertainty, kaldi })
    }
}
