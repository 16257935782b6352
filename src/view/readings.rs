//! One frame's metrics, each worked out with its numbers and put into words.

use serde::{Deserialize, Serialize};

use crate::decode::{Metric, Metrics, Node};
use crate::number::{addend, probability, short};
use crate::tropical::weight::same;
use crate::tropical::{INF, soft_min};

const TERMS_WRITTEN: usize = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Reading {
    pub value: Option<f64>,
    /// Why it has no value.
    pub reason: Option<String>,
    /// What the value says, in a few words.
    pub gist: String,
    /// The formula, with this frame's numbers in it.
    pub working: String,
    pub meaning: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Readings {
    pub nu: Reading,
    pub epsilon: Reading,
    pub entropy: Reading,
    pub log_volume: Reading,
}

impl Readings {
    /// The survivors come cheapest first.
    pub fn of(metrics: Metrics, survivors: &[Node], theta: f64) -> Self {
        let frame = Survivors { nodes: survivors, theta };
        let logs = frame.sum(|node| format!("log {}", short(node.slack)));
        let (count, theta_text) = (survivors.len(), short(theta));
        let weighted = frame.sum(|node| format!("{0}·e^(−{0})", addend(node.cost)));
        let mass = survivors.iter().fold(INF, |sum, node| soft_min(1.0, sum, node.cost));
        let shares = frame.sum(|node| format!("{0} log {0}", probability(node.cost - mass)));
        Self {
            nu: reading(
                metrics.nu,
                format!("ν = −({logs}) / ({count} × log {theta_text})"),
                |nu| frame.nu_in_words(nu),
            ),
            epsilon: reading(metrics.epsilon, format!("ε = ({weighted}) / {count}"), |_| {
                frame.epsilon_in_words()
            }),
            entropy: reading(
                metrics.entropy,
                format!("entropy = −({shares}) / {count}"),
                |value| frame.entropy_in_words(value),
            ),
            log_volume: reading(
                metrics.log_volume,
                format!("log-volume = {logs}"),
                volume_in_words,
            ),
        }
    }
}

/// A gist and a meaning.
type Words = (String, String);

fn reading(metric: Metric, formula: String, in_words: impl Fn(f64) -> Words) -> Reading {
    let reason = metric.err().map(|reason| reason.to_string());
    let (working, (gist, meaning)) = match metric {
        Ok(value) => (format!("{formula} = {}", short(value)), in_words(value)),
        Err(why) => (formula, (why.to_string(), format!("It is undefined here: {why}."))),
    };
    Reading { value: metric.ok(), reason, gist, working, meaning }
}

fn volume_in_words(log_volume: f64) -> Words {
    let volume = probability(-log_volume);
    (
        format!("the box's volume is {volume}"),
        format!(
            "The sides r multiply to {volume}, the box's volume. Unlike ν, it counts how many sides there are."
        ),
    )
}

struct Survivors<'a> {
    nodes: &'a [Node],
    theta: f64,
}

impl Survivors<'_> {
    fn sum(&self, term: impl Fn(&Node) -> String) -> String {
        let mut terms = Vec::from_iter(self.nodes.iter().take(TERMS_WRITTEN).map(term));
        let left_out = self.nodes.len() - terms.len();
        terms.extend((left_out > 0).then(|| format!("{left_out} more")));
        terms.join(" + ")
    }

    fn nu_in_words(&self, nu: f64) -> Words {
        let (count, theta) = (self.nodes.len(), short(self.theta));
        if count == 1 {
            let meaning = "The leader's side is always θ, so a lone survivor gives −1. So does a dead heat: only the number of survivors tells the two apart.";
            return ("a lone survivor".into(), meaning.into());
        }
        if self.nodes.iter().all(|node| same(node.slack, self.theta)) {
            let meaning = "All the survivors cost the same, so every side is θ and ν is −1. A lone survivor gives −1 too.";
            return (format!("a dead heat of {count}"), meaning.into());
        }
        let side = short(libm::exp(-nu * libm::log(self.theta)));
        let scale = match self.theta > 1.0 {
            true => {
                "ν is −1 if all are level with the leader, and rises as any comes near to being pruned. It passes 0 when the typical side is 1."
            }
            false => {
                "Below θ = 1 the scale turns over, since log θ is negative: ν is −1 if all are level with the leader, and falls as any comes near to being pruned."
            }
        };
        let meaning = format!(
            "A side r is the room that a survivor has left under η. The typical side, their geometric mean, is θ^(−ν) = {side}, out of at most θ = {theta}. {scale}"
        );
        (format!("typical side {side}, out of {theta}"), meaning)
    }

    fn epsilon_in_words(&self) -> Words {
        const TERMS: &str = "Each term is a survivor's cost times its probability. A term is largest, 0.368, at a cost of 1.";
        let best = self.nodes[0].cost;
        let (cost, chance) = (short(best), probability(best));
        let (gist, here) = match () {
            () if best > 3.0 => (
                format!("faded: even the best costs {cost}"),
                format!("Here even the leader costs {cost}, a probability of {chance}, so every term is small. That comes of costs adding up frame by frame, and says little of how close the race is. The tie that is named beside the entropy does."),
            ),
            () if best < 0.0 => (
                "some costs are negative".into(),
                "Here some costs are below 0, so they are no probabilities, and their terms are negative.".into(),
            ),
            () => (
                "mean of cost × probability".into(),
                format!("Here the leader costs {cost}, a probability of {chance}. So ε says how near to 1 the costs are, and not how close the race is. As they add up, it will fade to 0."),
            ),
        };
        (gist, format!("{TERMS} {here}"))
    }

    fn entropy_in_words(&self, entropy: f64) -> Words {
        let count = self.nodes.len();
        if count == 1 {
            let meaning = "A lone survivor has all of the probability, so nothing is in doubt.";
            return ("no rival is left".into(), meaning.into());
        }
        let rivals = short((10.0 * libm::exp(entropy * count as f64)).round() / 10.0);
        let meaning = format!(
            "These {count} survivors leave as much doubt as {rivals} equally likely ones would. The value is Shannon's entropy over their number, so compare frames by the size of that tie. Unlike ε, it does not fade."
        );
        (format!("as open as a {rivals}-way tie"), meaning)
    }
}
