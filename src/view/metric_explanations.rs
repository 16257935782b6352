//! Explains the metrics of one frame, each with its formula filled in and its meaning in words.
//!
//! The frame's m survivors have costs bᵢ. They span a box with sides rᵢ = η − bᵢ, where the
//! threshold η is the best cost plus the beam θ. The metrics are the normalised volume
//! ν = −Σ log rᵢ / (m log θ), the normalised entropy ε = Σ bᵢ e^(−bᵢ) / m (not the empty label),
//! Shannon's entropy divided by m, and the log-volume Σ log rᵢ. A side is a node's `slack`. The
//! texts call the frame's best state the “leader”.

use serde::{Deserialize, Serialize};

use crate::decode::{Metric, Metrics, Node};
use crate::number::{format_addend, format_probability, format_short};
use crate::tropical::weight::equal_up_to_rounding;
use crate::tropical::{INF, soft_min};

/// The most terms of a sum that are written out.
const MAX_TERMS: usize = 4;
/// The best cost above which ε is described as faded. Every term of ε is then below 0.15.
const FADED_COST: f64 = 3.0;

/// One metric's value in one frame, with its explanation.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MetricExplanation {
    /// The value, which is missing if the metric is undefined.
    pub value: Option<f64>,
    /// Why the metric is undefined, if it is.
    pub reason: Option<String>,
    /// What the value says, in a few words.
    pub summary: String,
    /// The formula, with this frame's numbers in it.
    pub formula: String,
    /// What the value says, in a few sentences.
    pub meaning: String,
}

/// The explanations of a frame's four metrics.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MetricExplanations {
    pub nu: MetricExplanation,
    pub epsilon: MetricExplanation,
    pub entropy: MetricExplanation,
    pub log_volume: MetricExplanation,
}

impl MetricExplanations {
    /// Explains the metrics of a frame whose beam is `theta`. `survivors` must be sorted cheapest
    /// first.
    pub fn of(metrics: Metrics, survivors: &[Node], theta: f64) -> Self {
        let frame = Survivors { nodes: survivors, theta };
        let log_sides = frame.format_sum(|node| format!("log {}", format_short(node.slack)));
        let count = survivors.len();
        let theta_text = format_short(theta);
        let epsilon_terms =
            frame.format_sum(|node| format!("{0}·e^(−{0})", format_addend(node.cost)));
        // This is the log semiring's sum of the survivors' costs (a soft minimum at temperature 1),
        // by which their probabilities are normalised.
        let total_cost = survivors.iter().fold(INF, |total, node| soft_min(1.0, total, node.cost));
        let entropy_terms = frame
            .format_sum(|node| format!("{0} log {0}", format_probability(node.cost - total_cost)));
        Self {
            nu: explain(
                metrics.nu,
                format!("ν = −({log_sides}) / ({count} × log {theta_text})"),
                |nu| frame.describe_nu(nu),
            ),
            epsilon: explain(metrics.epsilon, format!("ε = ({epsilon_terms}) / {count}"), |_| {
                frame.describe_epsilon()
            }),
            entropy: explain(
                metrics.entropy,
                format!("entropy = −({entropy_terms}) / {count}"),
                |value| frame.describe_entropy(value),
            ),
            log_volume: explain(
                metrics.log_volume,
                format!("log-volume = {log_sides}"),
                describe_volume,
            ),
        }
    }
}

/// A short summary and a longer meaning.
type Description = (String, String);

/// Returns the explanation of one metric. `describe` is called only if the metric is defined.
fn explain(
    metric: Metric,
    expression: String,
    describe: impl Fn(f64) -> Description,
) -> MetricExplanation {
    let reason = metric.err().map(|reason| reason.to_string());
    let (formula, (summary, meaning)) = match metric {
        Ok(value) => (format!("{expression} = {}", format_short(value)), describe(value)),
        Err(why) => (expression, (why.to_string(), format!("It is undefined here: {why}."))),
    };
    MetricExplanation { value: metric.ok(), reason, summary, formula, meaning }
}

fn describe_volume(log_volume: f64) -> Description {
    // `format_probability` takes a cost and formats e^(−cost).
    let volume = format_probability(-log_volume);
    (
        format!("the box's volume is {volume}"),
        format!(
            "The sides r multiply to {volume}, the box's volume. Unlike ν, it counts how many sides there are."
        ),
    )
}

/// A frame's survivors, cheapest first, and its beam.
struct Survivors<'a> {
    nodes: &'a [Node],
    theta: f64,
}

impl Survivors<'_> {
    /// Formats a sum with one term for each survivor. Terms after the first few are only counted.
    fn format_sum(&self, term: impl Fn(&Node) -> String) -> String {
        let mut terms = Vec::from_iter(self.nodes.iter().take(MAX_TERMS).map(term));
        let left_out = self.nodes.len() - terms.len();
        terms.extend((left_out > 0).then(|| format!("{left_out} more")));
        terms.join(" + ")
    }

    fn describe_nu(&self, nu: f64) -> Description {
        let count = self.nodes.len();
        let theta = format_short(self.theta);
        if count == 1 {
            let meaning = "The leader's side is always θ, so a lone survivor gives −1. So does a dead heat: only the number of survivors tells the two apart.";
            return ("a lone survivor".into(), meaning.into());
        }
        if self.nodes.iter().all(|node| equal_up_to_rounding(node.slack, self.theta)) {
            let meaning = "All the survivors cost the same, so every side is θ and ν is −1. A lone survivor gives −1 too.";
            return (format!("a dead heat of {count}"), meaning.into());
        }
        let side = format_short(libm::exp(-nu * libm::log(self.theta)));
        let trend = match self.theta > 1.0 {
            true => {
                "ν is −1 if all are level with the leader, and rises as any comes near to being pruned. It passes 0 when the typical side is 1."
            }
            false => {
                "Below θ = 1 the scale turns over, since log θ is negative: ν is −1 if all are level with the leader, and falls as any comes near to being pruned."
            }
        };
        let meaning = format!(
            "A side r is the room that a survivor has left under η. The typical side, their geometric mean, is θ^(−ν) = {side}, out of at most θ = {theta}. {trend}"
        );
        (format!("typical side {side}, out of {theta}"), meaning)
    }

    fn describe_epsilon(&self) -> Description {
        const TERMS: &str = "Each term is a survivor's cost times its probability. A term is largest, 0.368, at a cost of 1.";
        let best = self.nodes[0].cost;
        let cost = format_short(best);
        let probability = format_probability(best);
        let (summary, this_frame) = if best > FADED_COST {
            (
                format!("faded: even the best costs {cost}"),
                format!(
                    "Here even the leader costs {cost}, a probability of {probability}, so every term is small. That comes of costs adding up frame by frame, and says little of how close the race is. The tie that is named beside the entropy does."
                ),
            )
        } else if best < 0.0 {
            (
                "some costs are negative".into(),
                "Here some costs are below 0, so they are no probabilities, and their terms are negative.".into(),
            )
        } else {
            (
                "mean of cost × probability".into(),
                format!(
                    "Here the leader costs {cost}, a probability of {probability}. So ε says how near to 1 the costs are, and not how close the race is. As they add up, it will fade to 0."
                ),
            )
        };
        (summary, format!("{TERMS} {this_frame}"))
    }

    fn describe_entropy(&self, entropy: f64) -> Description {
        let count = self.nodes.len();
        if count == 1 {
            let meaning = "A lone survivor has all of the probability, so nothing is in doubt.";
            return ("no rival is left".into(), meaning.into());
        }
        // This is the perplexity of the survivors, rounded to one decimal.
        let perplexity = format_short((10.0 * libm::exp(entropy * count as f64)).round() / 10.0);
        let meaning = format!(
            "These {count} survivors leave as much doubt as {perplexity} equally likely ones would. The value is Shannon's entropy over their number, so compare frames by the size of that tie. Unlike ε, it does not fade."
        );
        (format!("as open as a {perplexity}-way tie"), meaning)
    }
}
