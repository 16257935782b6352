//! Statistics of one frame's survivors (the states that pruning kept), from Theodosis and Maragos,
//! "Tropical Modeling of Weighted Transducer Algorithms on Graphs". The entropy and the log-volume
//! are this project's additions.
//!
//! With the beam θ, the cutoff is η = best cost + θ. The m survivors, with costs zᵢ, span a box
//! (the frame's polytope) whose sides have the lengths rᵢ = η − zᵢ. The metrics measure the volume
//! of that box and the spread of the costs. Here ε is the paper's name for one metric, and not the
//! empty label.

use super::beam::slack;
use crate::tropical::{INF, TIE};

/// A metric's value, or the reason why it has none.
pub type Metric = Result<f64, Undefined>;

/// Why a metric has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Undefined {
    /// The frame is empty.
    #[error("no state is left")]
    NoSurvivors,
    /// θ = ∞, so the sides are infinite.
    #[error("θ = ∞, so the polytope is unbounded")]
    Unbounded,
    /// Some side rᵢ is 0, so its logarithm is not finite.
    #[error("a survivor lies exactly on η, so a side is 0")]
    FlatSide,
    /// θ = 1, so ν would divide by log θ = 0.
    #[error("θ = 1, so the divisor log θ is 0")]
    UnitTheta,
    /// Costs are so far below zero that e^(−z) overflows.
    #[error("e^(−z) overflows")]
    Overflow,
}

/// The metrics of m survivors with costs zᵢ and sides rᵢ = η − zᵢ.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The normalised volume ν = −(1/m) Σ log rᵢ / log max r.
    pub nu: Metric,
    /// The paper's normalised entropy ε = (1/m) Σ zᵢ e^(−zᵢ). It tends to 0 as costs accumulate.
    pub epsilon: Metric,
    /// The value of ε after z is shifted so that Σ e^(−zᵢ) = 1. This is Shannon's entropy divided
    /// by m.
    pub entropy: Metric,
    /// The logarithm of the polytope's volume, Σ log rᵢ.
    pub log_volume: Metric,
}

impl Metrics {
    /// Computes the metrics from the survivors' costs, the frame's best cost and its beam.
    pub(crate) fn of(
        costs: impl ExactSizeIterator<Item = f64> + Clone,
        best: f64,
        theta: f64,
    ) -> Self {
        if costs.len() == 0 {
            let none = Err(Undefined::NoSurvivors);
            return Self { nu: none, epsilon: none, entropy: none, log_volume: none };
        }
        let m = costs.len() as f64;
        let log_volume = log_volume(costs.clone(), best, theta);
        let epsilon = costs.clone().map(|z| z * libm::exp(-z)).sum::<f64>() / m;
        Self {
            nu: nu(log_volume, m, theta),
            epsilon: if epsilon.is_finite() { Ok(epsilon) } else { Err(Undefined::Overflow) },
            entropy: Ok(shannon_entropy(costs, best) / m),
            log_volume,
        }
    }
}

/// Returns Σ log rᵢ for the survivors with these costs.
pub(super) fn log_volume(costs: impl Iterator<Item = f64>, best: f64, theta: f64) -> Metric {
    let log_side = |cost| match slack(theta, best, cost) {
        INF => Err(Undefined::Unbounded),
        side if side <= 0.0 => Err(Undefined::FlatSide),
        side => Ok(libm::log(side)),
    };
    costs.map(log_side).sum()
}

/// Returns ν for `m` survivors. The longest side belongs to the best state, so max r = θ.
pub(super) fn nu(log_volume: Metric, m: f64, theta: f64) -> Metric {
    if (theta - 1.0).abs() <= TIE {
        return Err(Undefined::UnitTheta);
    }
    Ok(-log_volume? / m / libm::log(theta))
}

/// Returns the entropy, in nats, of the distribution whose probabilities are proportional to
/// e^(−cost). Costs are taken relative to `best`, so that the sum cannot underflow.
pub(super) fn shannon_entropy(costs: impl Iterator<Item = f64>, best: f64) -> f64 {
    let mut mass = 0.0;
    let mut weighted_gaps = 0.0;
    for cost in costs {
        let gap = cost - best;
        let probability = libm::exp(-gap);
        mass += probability;
        weighted_gaps += gap * probability;
    }
    weighted_gaps / mass + libm::log(mass)
}
