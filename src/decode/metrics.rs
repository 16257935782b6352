//! The volume and entropy metrics of a frame's polytope.

use super::beam::slack;
use crate::tropical::{INF, TIE};

/// A metric's value, or why it has none.
pub type Metric = Result<f64, Undefined>;

/// Why a metric has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Undefined {
    /// The frame is empty.
    #[error("no state is left")]
    NoSurvivors,
    /// θ = ∞.
    #[error("θ = ∞, so the polytope is unbounded")]
    Unbounded,
    /// Some rᵢ = 0.
    #[error("a survivor lies exactly on η, so a side is 0")]
    FlatSide,
    /// θ = 1.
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
    /// ν = −(1/m) Σ log rᵢ / log max r.
    pub nu: Metric,
    /// ε = (1/m) Σ zᵢ e^(−zᵢ). It dies out as costs accumulate.
    pub epsilon: Metric,
    /// As ε, with z shifted so that Σ e^(−zᵢ) = 1: Shannon's entropy over m.
    pub entropy: Metric,
    /// Σ log rᵢ.
    pub log_volume: Metric,
}

impl Metrics {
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

pub(super) fn log_volume(costs: impl Iterator<Item = f64>, best: f64, theta: f64) -> Metric {
    let log_side = |cost| match slack(theta, best, cost) {
        INF => Err(Undefined::Unbounded),
        side if side <= 0.0 => Err(Undefined::FlatSide),
        side => Ok(libm::log(side)),
    };
    costs.map(log_side).sum()
}

/// The longest side is the best state's, so max r = θ.
pub(super) fn nu(log_volume: Metric, m: f64, theta: f64) -> Metric {
    if (theta - 1.0).abs() <= TIE {
        return Err(Undefined::UnitTheta);
    }
    Ok(-log_volume? / m / libm::log(theta))
}

pub(super) fn shannon_entropy(costs: impl Iterator<Item = f64>, best: f64) -> f64 {
    let (mass, moment) = costs.map(|cost| cost - best).fold((0.0, 0.0), |(mass, moment), gap| {
        let share = libm::exp(-gap);
        (mass + share, moment + gap * share)
    });
    moment / mass + libm::log(mass)
}
