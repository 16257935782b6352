//! Compares a [`Landscape`], the outcome of a decode at every beam θ or max-active κ, with the
//! unpruned or very wide *reference decode*.
//!
//! The reference decode tells how much cost each *plateau*, a range of values with one outcome,
//! loses. It also gives the *safe* θ or κ, from which the result no longer changes, so that the
//! landscape need not be computed beyond it. A *budget* limits the work, which is counted in arcs
//! followed plus frames begun.

use serde::Serialize;

use super::diagnosis::ReferenceRun;
use super::landscape::{CostStep, Landscape, Plateau};
use super::outcome::cost_lost;
use super::parameter::BeamParameter;
use super::transcript::Transcript;
use crate::decode::{Beam, Status};
use crate::number::format_short;
use crate::tropical::INF;
use crate::{Error, Result};

/// The work that a landscape may do unless the user allows more.
pub const DEFAULT_LANDSCAPE_BUDGET: f64 = 4e8;

/// The range `from ≤ θ < to`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ThetaRange {
    pub from: f64,
    pub to: f64,
}

/// The cost of a decode as a step function of θ.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ThetaLandscape {
    /// The steps from θ = 0 to Infinity, with neighbours of equal cost merged.
    pub steps: Vec<CostStep>,
    /// Every θ from this value up gives the reference decode's result.
    pub safe_theta: f64,
    /// The κ of the wide beam that replaced the unpruned decode, if that would have taken too long.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference_kappa: Option<usize>,
    /// Whether every step was found within the budget.
    pub exact: bool,
    /// The ranges that were not decoded, in which `steps` only continues the last cost found. There
    /// are none if `exact` is true.
    pub sampled: Vec<ThetaRange>,
    /// The ranges in which the decode ends with a worse status than the reference decode.
    pub failing: Vec<ThetaRange>,
}

/// A landscape, with the results of the reference decode that it is compared with.
#[derive(Debug)]
pub struct LandscapeAnalysis {
    pub landscape: Landscape,
    /// The safe θ or κ. Every value from here up gives the reference decode's result.
    pub safe_value: f64,
    /// The cost of the reference decode.
    pub best_cost: f64,
    /// The status of the reference decode.
    best_status: Status,
    pub num_frames: usize,
    /// The κ of the reference decode, or `None` if it is unpruned.
    reference_kappa: Option<usize>,
}

impl LandscapeAnalysis {
    /// Starts a landscape over `parameter`, with the other parameter fixed at its value in `beam`.
    pub fn new(reference: &ReferenceRun, parameter: BeamParameter, beam: Beam) -> Self {
        let run = reference.run();
        Self {
            landscape: Landscape::new(run.decoder(), run.input(), parameter, beam),
            reference_kappa: run.beam().kappa(),
            safe_value: match parameter {
                BeamParameter::Theta => reference.safe_theta(),
                BeamParameter::Kappa => reference.safe_kappa() as f64,
            },
            best_cost: run.cost(),
            best_status: run.status(),
            num_frames: run.num_frames(),
        }
    }

    /// Makes the landscape check each result's words against `transcript`. Without a transcript,
    /// the words of the reference decode count as right.
    pub fn with_words(mut self, reference: &ReferenceRun, transcript: Option<Transcript>) -> Self {
        self.landscape.right_words =
            transcript.or_else(|| Some(Transcript::of_run(reference.run())));
        self
    }

    /// Returns the plateau's cost above the reference decode's, or ∞ if its status is worse.
    pub fn cost_lost(&self, plateau: &Plateau) -> f64 {
        let outcome = plateau.outcome;
        cost_lost((outcome.status, outcome.cost), (self.best_status, self.best_cost))
    }

    /// Refines the landscape by about `slice_budget` of work at most. Returns true if nothing is
    /// left to do, because all is settled up to `end` or `total_budget` was already spent. The
    /// first call always does its work, so that there is something to plot.
    pub fn advance(&mut self, end: f64, slice_budget: f64, total_budget: f64) -> Result<bool> {
        let spent = self.landscape.spent();
        if spent > 0.0 && spent >= total_budget {
            return Ok(true);
        }
        self.landscape.refine(end, slice_budget)
    }

    /// Refines a landscape over θ up to the safe θ, above which the cost cannot change, and returns
    /// its costs. The work stops early at `budget`.
    pub fn theta_landscape(&mut self, budget: f64) -> Result<ThetaLandscape> {
        if budget.is_nan() || budget <= 0.0 {
            return Err(Error::invalid_option(
                "The budget",
                "a number above 0",
                format_short(budget),
            ));
        }
        let safe_theta = self.safe_value;
        self.landscape.refine(safe_theta, budget)?;
        let unknown = self.landscape.unknown(safe_theta).filter(|&(from, _)| from < safe_theta);
        let unknown_ranges =
            Vec::from_iter(unknown.map(|(from, to)| ThetaRange { from, to: to.min(safe_theta) }));
        let fails = |plateau: &Plateau| self.cost_lost(plateau) == INF;
        let groups = self.landscape.plateaus().chunk_by(|a, b| fails(a) == fails(b));
        let failing = groups
            .filter(|group| fails(&group[0]))
            .map(|group| ThetaRange { from: group[0].from, to: group[group.len() - 1].to });
        Ok(ThetaLandscape {
            steps: self.landscape.cost_steps(safe_theta, self.best_cost),
            safe_theta,
            reference_kappa: self.reference_kappa,
            exact: unknown_ranges.is_empty(),
            failing: failing.collect(),
            sampled: unknown_ranges,
        })
    }

    /// Returns the least value found, within the default budget, that gives the reference decode's
    /// result. A larger value that is below the safe value may still lose that result.
    pub fn least_exact_value(&mut self) -> Result<f64> {
        self.landscape.refine(self.safe_value, DEFAULT_LANDSCAPE_BUDGET)?;
        let first = self.landscape.plateaus().iter().find(|plateau| self.cost_lost(plateau) == 0.0);
        Ok(first.map_or(self.safe_value, |plateau| plateau.from.min(self.safe_value)))
    }
}

/// Returns the end of the axis for a plot of landscapes, a little past their largest safe value.
/// The axis doubles, up to four times, to include the user's `current` value, so that it rarely
/// moves while the user drags that value.
pub fn axis_end(parameter: BeamParameter, max_safe_value: f64, current: Option<f64>) -> f64 {
    const MAX_DOUBLINGS: usize = 4;
    let margin = if parameter == BeamParameter::Theta { 0.5 } else { 2.0 };
    let mut end = (1.25 * max_safe_value + margin).ceil();
    for _ in 0..MAX_DOUBLINGS {
        if current.is_some_and(|current| end < current) {
            end *= 2.0;
        }
    }
    end
}

/// Returns the fixed θs that serve as the baseline for other configurations. They are evenly spaced
/// from 0 to well past `safe_theta`, the safe θ of the first input.
pub fn baseline_thetas(safe_theta: f64, num_inputs: usize) -> Vec<f64> {
    const COUNT: u8 = 24;
    // Later inputs may need a wider beam than the first.
    let min_safe_theta = if num_inputs > 1 { 8.0 } else { 1.0 };
    let widest = 1.5 * safe_theta.max(min_safe_theta);
    (0..COUNT).map(|index| widest * f64::from(index) / f64::from(COUNT - 1)).collect()
}
