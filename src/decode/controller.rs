//! Rules that pick θₜ from frame t's costs and their own past.

use super::metrics::{log_volume, nu, shannon_entropy};
use super::slack;
use crate::number::short;
use crate::tropical::INF;
use crate::{Error, Result};

/// How θ adapts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// Searches 64 geometric steps for the least |ν − target| + stiffness · |log(θ / θₜ₋₁)|.
    /// It searches because ν is not monotone in θ, so feedback would not know which way to go.
    HoldNu {
        /// The ν to hold.
        target: f64,
        /// How much a change of θ is disliked.
        stiffness: f64,
    },
    /// Widens the beam's θ when the entropy of its survivors rises above its running mean.
    Surprise {
        /// θ grows by up to this many times itself.
        gain: f64,
        /// The share of the widening that is given back in each frame.
        relax: f64,
    },
    /// The least θ whose survivors hold a share of Σ e^(−bᵢ).
    KeepMass {
        /// That share.
        share: f64,
    },
    /// Moves the beam's θ just enough to keep the number of survivors in a range, as Kaldi does.
    Active {
        /// The fewest survivors.
        min_active: f64,
        /// The most, but for ties.
        max_active: f64,
    },
}

/// A rule, and the range that it keeps θ in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controller {
    rule: Rule,
    min: f64,
    max: f64,
}

/// Why a frame's θ is what it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Why {
    Fixed,
    Scheduled,
    Nu { before: Option<f64>, after: Option<f64>, target: f64 },
    Entropy { now: f64, mean: f64 },
    Mass { held: f64, share: f64 },
    Count { within: usize, wanted: usize },
}

const SEARCH_STEPS: i32 = 64;
/// The weight of the newest frame in the running mean of the entropy.
const NEWEST_SHARE: f64 = 0.1;
/// Where a controller starts if the beam has no finite θ.
const USUAL_THETA: f64 = 8.0;

impl Controller {
    /// Fails, with the valid range, on a setting outside it.
    pub fn new(rule: Rule, min: f64, max: f64) -> Result<Self> {
        let check = |name, value: f64, is_valid: bool, range: &str| match is_valid {
            true => Ok(()),
            false => Err(Error::option(name, range, short(value))),
        };
        let from_zero = |name, value: f64| {
            check(name, value, (0.0..INF).contains(&value), "a finite number from 0 up")
        };
        let is_count = |value: f64| value >= 1.0 && (value == INF || value.fract() == 0.0);
        from_zero("The least θ", min)?;
        check(
            "The greatest θ",
            max,
            max >= min,
            &format!("from the least θ, {}, to ∞", short(min)),
        )?;
        match rule {
            Rule::HoldNu { target, stiffness } => {
                check("The target ν", target, target.is_finite(), "a finite number")?;
                from_zero("The stiffness", stiffness)?;
                check("The least θ", min, min > 0.0, "above 0 to hold ν")?;
                check("The greatest θ", max, max < INF, "finite to hold ν")?;
            }
            Rule::Surprise { gain, relax } => {
                from_zero("The gain", gain)?;
                check(
                    "The relaxation",
                    relax,
                    relax > 0.0 && relax <= 1.0,
                    "above 0 and at most 1",
                )?;
            }
            Rule::KeepMass { share } => {
                check("The share", share, share > 0.0 && share <= 1.0, "above 0 and at most 1")?
            }
            Rule::Active { min_active, max_active } => {
                check(
                    "Min active",
                    min_active,
                    min_active == 0.0 || (is_count(min_active) && min_active < INF),
                    "a whole number from 0 up",
                )?;
                let range = format!("a whole number from {} up, or ∞", short(min_active.max(1.0)));
                check(
                    "Max active",
                    max_active,
                    is_count(max_active) && max_active >= min_active,
                    &range,
                )?;
            }
        }
        Ok(Self { rule, min, max })
    }
}

/// A controller at work on one input.
#[derive(Clone, Debug)]
pub(super) struct Steering {
    controller: Controller,
    /// The beam's own θ.
    base: f64,
    kappa: usize,
    pub previous: f64,
    mean_entropy: Option<f64>,
    gaps: Vec<f64>,
}

impl Steering {
    pub fn new(controller: Controller, theta: f64, kappa: Option<usize>) -> Self {
        let is_open = theta == INF && !matches!(controller.rule, Rule::Active { .. });
        let base = if is_open { USUAL_THETA } else { theta };
        let previous = base.clamp(controller.min, controller.max);
        Self {
            controller,
            base,
            kappa: kappa.unwrap_or(usize::MAX),
            previous,
            mean_entropy: None,
            gaps: Vec::new(),
        }
    }

    /// `gaps` are bᵢ − min b, and there is at least one.
    pub fn decide(&mut self, gaps: impl Iterator<Item = f64>) -> (f64, Why) {
        self.gaps.clear();
        self.gaps.extend(gaps);
        self.gaps.sort_unstable_by(f64::total_cmp);
        let (theta, why) = match self.controller.rule {
            Rule::HoldNu { target, stiffness } => self.hold_nu(target, stiffness),
            Rule::Surprise { gain, relax } => self.follow_surprise(gain, relax),
            Rule::KeepMass { share } => self.keep_mass(share),
            Rule::Active { min_active, max_active } => {
                self.keep_count(min_active as usize, max_active as usize)
            }
        };
        (self.clamped(theta), why)
    }

    fn clamped(&self, theta: f64) -> f64 {
        theta.clamp(self.controller.min, self.controller.max)
    }

    fn within(&self, theta: f64) -> &[f64] {
        &self.gaps[..self.gaps.partition_point(|&gap| slack(theta, 0.0, gap) >= 0.0)]
    }

    fn survivors(&self, theta: f64) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.within(theta).iter().copied().take(self.kappa)
    }

    fn hold_nu(&self, target: f64, stiffness: f64) -> (f64, Why) {
        let nu_at = |theta| {
            nu(
                log_volume(self.survivors(theta), 0.0, theta),
                self.survivors(theta).len() as f64,
                theta,
            )
            .ok()
        };
        let Controller { min, max, .. } = self.controller;
        let previous = self.clamped(self.previous);
        let candidates = (0..SEARCH_STEPS)
            .map(|step| min * libm::pow(max / min, f64::from(step) / f64::from(SEARCH_STEPS - 1)));
        let penalised = |theta: f64| {
            Some((
                theta,
                (nu_at(theta)? - target).abs() + stiffness * libm::log(theta / previous).abs(),
            ))
        };
        let best = candidates.filter_map(penalised).min_by(|a, b| a.1.total_cmp(&b.1));
        let theta = best.map_or(previous, |(theta, _)| theta);
        (theta, Why::Nu { before: nu_at(previous), after: nu_at(theta), target })
    }

    /// The entropy is taken at the beam's own θ, so that widening does not feed on itself.
    fn follow_surprise(&mut self, gain: f64, relax: f64) -> (f64, Why) {
        let now = shannon_entropy(self.survivors(self.base), 0.0)
            / self.survivors(self.base).len() as f64;
        let mean = self.mean_entropy.unwrap_or(now);
        self.mean_entropy = Some(mean + NEWEST_SHARE * (now - mean));
        let surprise = if now > mean { ((now - mean) / mean).min(1.0) } else { 0.0 };
        let relaxed =
            self.base + (self.previous.min(self.base * (1.0 + gain)) - self.base) * (1.0 - relax);
        (relaxed.max(self.base * (1.0 + gain * surprise)), Why::Entropy { now, mean })
    }

    fn keep_mass(&self, share: f64) -> (f64, Why) {
        let mass = |gaps: &[f64]| gaps.iter().map(|&gap| libm::exp(-gap)).sum::<f64>();
        // Counted from the costly end, where the sums are small enough to keep their digits.
        let (total, mut dropped) = (mass(&self.gaps), 0.0);
        let is_needed = |&&gap: &&f64| {
            dropped += libm::exp(-gap);
            share == 1.0 || dropped > (1.0 - share) * total
        };
        let theta = self.gaps.iter().rev().find(is_needed).copied().unwrap_or(0.0);
        (theta, Why::Mass { held: mass(self.within(self.clamped(theta))) / total, share })
    }

    fn keep_count(&self, fewest: usize, most: usize) -> (f64, Why) {
        let within = self.within(self.base).len();
        let wanted = within.clamp(fewest, most).min(self.gaps.len());
        (
            if wanted == within { self.base } else { self.gaps[wanted - 1] },
            Why::Count { within, wanted },
        )
    }
}
