//! A landscape held against the unpruned run, which says where it can end and what is a failure.

use serde::Serialize;

use super::outcome::loss;
use super::transcript::words_of;
use super::{CostStep, Exact, Knob, Landscape, Plateau};
use crate::decode::{Beam, Status};
use crate::number::short;
use crate::tropical::INF;
use crate::{Error, Result};

/// The work that a landscape gets unless it is given more, in arcs followed.
pub const USUAL_BUDGET: f64 = 4e8;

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
    /// From 0 to Infinity, with neighbours of equal cost merged.
    pub steps: Vec<CostStep>,
    /// Every θ from here up gives the unpruned result.
    pub safe_theta: f64,
    /// If no pruning would have taken too long: the κ of the wide beam that stood in for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference_kappa: Option<usize>,
    /// Whether every step was found within the budget.
    pub exact: bool,
    /// Where `steps` only carries on the last cost found. Empty if `exact`.
    pub sampled: Vec<ThetaRange>,
    /// Where the decode ends with a worse status than the unpruned one.
    pub failing: Vec<ThetaRange>,
}

#[derive(Debug)]
pub struct Survey {
    pub landscape: Landscape,
    /// From this setting up, the result is the unpruned one.
    pub safe: f64,
    pub best_cost: f64,
    best_status: Status,
    pub num_frames: usize,
    reference_kappa: Option<usize>,
}

impl Survey {
    /// `beam` gives whichever of θ and κ does not vary.
    pub fn new(exact: &Exact, knob: Knob, beam: Beam) -> Self {
        let run = exact.run();
        Self {
            landscape: Landscape::new(run.decoder(), run.input(), knob, beam),
            reference_kappa: run.beam().kappa(),
            safe: match knob {
                Knob::Theta => exact.safe_theta(),
                Knob::Kappa => exact.safe_kappa() as f64,
            },
            best_cost: run.cost(),
            best_status: run.status(),
            num_frames: run.num_frames(),
        }
    }

    /// Holds each result's words against `said`, or else against those of the unpruned run.
    pub fn with_words(mut self, exact: &Exact, said: Option<Vec<String>>) -> Self {
        self.landscape.right_words = said.or_else(|| Some(words_of(exact.run())));
        self
    }

    /// As [`Outcome::loss`](super::Outcome::loss).
    pub fn loss(&self, plateau: &Plateau) -> f64 {
        loss((plateau.outcome.status, plateau.outcome.cost), (self.best_status, self.best_cost))
    }

    /// Does at most about `slice` of work, and says whether there is no more to do: all is settled
    /// up to `end`, or `budget` is spent. The first slice is always done, so that there is a picture.
    pub fn advance(&mut self, end: f64, slice: f64, budget: f64) -> Result<bool> {
        let spent = self.landscape.spent();
        if spent > 0.0 && spent >= budget {
            return Ok(true);
        }
        self.landscape.refine(end, slice)
    }

    /// Refines up to the safe θ, above which the cost cannot change.
    pub fn costs(&mut self, budget: f64) -> Result<ThetaLandscape> {
        if budget.is_nan() || budget <= 0.0 {
            return Err(Error::option("The budget", "a number above 0", short(budget)));
        }
        self.landscape.refine(self.safe, budget)?;
        let unknown = self.landscape.unknown(self.safe).filter(|&(from, _)| from < self.safe);
        let sampled =
            Vec::from_iter(unknown.map(|(from, to)| ThetaRange { from, to: to.min(self.safe) }));
        let fails = |plateau: &Plateau| self.loss(plateau) == INF;
        let alike = self.landscape.plateaus().chunk_by(|a, b| fails(a) == fails(b));
        let failing = alike
            .filter(|stretch| fails(&stretch[0]))
            .map(|stretch| ThetaRange { from: stretch[0].from, to: stretch[stretch.len() - 1].to });
        Ok(ThetaLandscape {
            steps: self.landscape.cost_steps(self.safe, self.best_cost),
            safe_theta: self.safe,
            reference_kappa: self.reference_kappa,
            exact: sampled.is_empty(),
            failing: failing.collect(),
            sampled,
        })
    }

    /// The least setting found to give the unpruned result. Wider ones may still lose it.
    pub fn least_exact(&mut self) -> Result<f64> {
        self.landscape.refine(self.safe, USUAL_BUDGET)?;
        let first = self.landscape.plateaus().iter().find(|plateau| self.loss(plateau) == 0.0);
        Ok(first.map_or(self.safe, |plateau| plateau.from.min(self.safe)))
    }
}

/// Where a plot of landscapes ends: a little past the widest safe setting. It doubles to take in
/// the current setting, so that it holds still while that is dragged.
pub fn axis_end(knob: Knob, widest_safe: f64, current: Option<f64>) -> f64 {
    const MOST_DOUBLINGS: usize = 4;
    let margin = if knob == Knob::Theta { 0.5 } else { 2.0 };
    let mut end = (1.25 * widest_safe + margin).ceil();
    for _ in 0..MOST_DOUBLINGS {
        if current.is_some_and(|current| end < current) {
            end *= 2.0;
        }
    }
    end
}

/// The fixed θs that other ways of pruning are compared with: evenly from 0 to well past the first
/// input's safe θ. Further inputs may need more, so with several the range is not left narrow.
pub fn rival_thetas(safe_theta: f64, inputs: usize) -> Vec<f64> {
    const COUNT: u8 = 24;
    let widest = 1.5 * safe_theta.max(if inputs > 1 { 8.0 } else { 1.0 });
    (0..COUNT).map(|index| widest * f64::from(index) / f64::from(COUNT - 1)).collect()
}
