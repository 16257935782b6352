//! The value to use, the rule that picks it, and how sure a set of this size can be.

use serde::Serialize;

use super::interval;
use super::kaldi::KaldiAdvice;
use super::measure::CurveRuns;
use super::{SweepPlan, SweepRow, Varied};
use crate::number::{percent, short};
use crate::tropical::INF;
use crate::tune::sample::Random;

/// Pruning may add one error in this many words.
const WORDS_PER_ERROR: usize = 1000;
const RESAMPLES: usize = 200;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Recommendation {
    pub value: f64,
    /// Its row, if it was tried.
    pub row: Option<usize>,
    pub rule: String,
    pub uncertainty: Vec<String>,
    pub kaldi: KaldiAdvice,
}

/// One curve's runs on an utterance, and how many words that has.
pub(super) type Case<'a> = (&'a CurveRuns, usize);

/// The place of the value that the rule picks on these cases, if any passes it.
fn pick<'a>(plan: &SweepPlan, cases: impl Iterator<Item = &'a Case<'a>>) -> Option<usize> {
    let (mut errors, mut of_reference, mut words) = (vec![0; plan.values.len()], 0, 0);
    for (runs, count) in cases {
        errors.iter_mut().zip(&runs.attempts).for_each(|(sum, own)| *sum += own.word_errors);
        of_reference += runs.references[0].attempt.word_errors;
        words += count;
    }
    let least = errors.iter().copied().min()?;
    let baseline = match plan.varied {
        Varied::Scale => return errors.iter().position(|&own| own == least),
        Varied::Theta if plan.kappa == INF => of_reference,
        // The other of θ and κ has errors of its own, which no value can mend.
        _ => errors[errors.len() - 1],
    };
    let finite = plan.values.partition_point(|&value| value < INF);
    let passing = errors.iter().rev().take_while(|&&own| own <= baseline + words / WORDS_PER_ERROR);
    Some(errors.len() - passing.count()).filter(|&first| first < finite)
}

fn rule(plan: &SweepPlan) -> String {
    let name = plan.varied.name();
    let baseline = match plan.varied {
        Varied::Scale => {
            return "It is the lowest of the scales tried that make the fewest word errors.".into();
        }
        Varied::Theta if plan.kappa == INF => plan.reference.in_words(),
        _ => "the widest",
    };
    format!(
        "It is the narrowest {name} tried that, like every wider one, adds at most one error in 1,000 words to those of {baseline}."
    )
}

/// What the rule picks on sets drawn from this one with replacement.
fn spread(plan: &SweepPlan, cases: &[Case]) -> String {
    let mut random = Random(1);
    let mut picks = Vec::from_iter((0..RESAMPLES).map(|_| {
        let drawn = cases.iter().map(|_| &cases[(random.uniform() * cases.len() as f64) as usize]);
        pick(plan, drawn).unwrap_or(usize::MAX)
    }));
    picks.sort_unstable();
    let [low, high] =
        [RESAMPLES / 20, RESAMPLES - 1 - RESAMPLES / 20].map(|at| plan.values.get(picks[at]));
    let outcome = match (low, high) {
        (Some(low), Some(high)) if low == high => short(*low),
        (Some(low), Some(high)) => format!("from {} to {}", short(*low), short(*high)),
        (Some(low), None) => format!("from {} to more than any tried", short(*low)),
        (None, _) => "more than any tried".into(),
    };
    format!("On 9 in 10 sets redrawn from these utterances, the rule picks {outcome}.")
}

fn doubts(plan: &SweepPlan, cases: &[Case], row: Option<&SweepRow>) -> Vec<String> {
    let count = cases.len() as f64;
    let failing = row.map_or(0, |row| row.search_errors) as f64;
    let mut lines = Vec::new();
    if let Some(row) = row.filter(|row| row.words > 0 && plan.has_transcripts) {
        let [rate, low, high] = [row.error_rate, row.error_range.0, row.error_range.1].map(percent);
        lines.push(format!(
            "Its word error rate is {rate}; with 95% confidence, from {low} to {high}."
        ));
    }
    if plan.varied != Varied::Scale {
        let most = percent(interval::of_share(failing / count, count).1);
        lines.push(format!("Up to {most} of new utterances may have a search error."));
    } else if failing > 0.0 {
        lines.push(format!("Utterances with a search error: {failing}. Widen the beam to judge the scale by itself."));
    }
    if cases.len() > 1 {
        lines.push(spread(plan, cases));
    }
    lines
}

impl Recommendation {
    pub(super) fn of(
        plan: &SweepPlan,
        cases: &[Case],
        rows: &[SweepRow],
        is_controlled: bool,
    ) -> Option<Self> {
        if cases.is_empty() || (plan.varied == Varied::Scale && !plan.has_transcripts) {
            return None;
        }
        let row = pick(plan, cases.iter());
        let (value, rule) = match row {
            Some(row) => (plan.values[row], rule(plan)),
            None if plan.varied == Varied::Theta && plan.kappa == INF && !is_controlled => {
                let safe =
                    cases.iter().map(|(runs, _)| runs.references[0].safe_theta).fold(0.0, f64::max);
                let rule = format!(
                    "Every finite θ tried adds too many word errors, so it is the safe θ, which keeps the path of {} in every utterance.",
                    plan.reference.in_words()
                );
                ((safe * 10.0).ceil() / 10.0, rule)
            }
            None => return None,
        };
        let uncertainty = doubts(plan, cases, row.map(|row| &rows[row]));
        Some(Self { value, row, rule, uncertainty, kaldi: KaldiAdvice::at(plan, value) })
    }
}
