//! Adaptive beams. A controller picks the beam θ of each frame from that frame's token costs and
//! from its own history.
//!
//! A token's gap is its cost minus the frame's best cost, so θ keeps the tokens whose gaps are at
//! most θ. Those tokens, up to the max-active limit κ, are the survivors. "The beam's θ" is the
//! fixed θ that the user set, which the controller replaces.
//!
//! Two rules read statistics of the m survivors, from `metrics.rs`. The normalised volume is
//! ν = −(1/m) Σ log(θ − gap) / log θ. The entropy is that of the probabilities proportional to
//! e^(−gap), divided by m.

use super::metrics::{log_volume, nu, shannon_entropy};
use super::slack;
use crate::number::format_short;
use crate::tropical::INF;
use crate::{Error, Result};

/// The rule by which a controller adapts θ.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// Holds the metric ν near a target. It tries 64 geometrically spaced values of θ, and takes
    /// the one with the least |ν − target| + stiffness · |log(θ / previous θ)|. A search is needed
    /// because ν is not monotone in θ, so feedback could not tell which way to move.
    HoldNu {
        /// The ν to hold.
        target: f64,
        /// The weight of the penalty for changing θ.
        stiffness: f64,
    },
    /// Widens the beam when the entropy of the survivors rises above its running mean.
    Surprise {
        /// The largest widening, as a multiple of the beam's θ.
        gain: f64,
        /// The fraction of the widening that is undone in each frame.
        relax: f64,
    },
    /// Picks the least θ whose survivors hold a given share of the frame's probability mass,
    /// Σ e^(−cost).
    KeepMass {
        /// The share of the mass to keep, above 0 and at most 1.
        share: f64,
    },
    /// Moves the beam's θ just enough to keep the number of survivors in a range, like Kaldi's
    /// `--min-active` and `--max-active`.
    Active {
        /// The least number of survivors.
        min_active: f64,
        /// The greatest number of survivors, which may be ∞. Ties can exceed it.
        max_active: f64,
    },
}

/// A rule for adapting θ, and the range within which θ must stay.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controller {
    rule: Rule,
    min: f64,
    max: f64,
}

/// The reason for a frame's θ, with the numbers that the page shows to explain it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ThetaReason {
    /// The beam's θ was used unchanged.
    Fixed,
    /// θ was set for this frame in advance, by the user's schedule or to keep a given path.
    Scheduled,
    /// [`Rule::HoldNu`] chose θ.
    Nu {
        /// The frame's ν at the previous frame's θ, or `None` if ν is undefined there.
        before: Option<f64>,
        /// The frame's ν at the chosen θ, or `None` if ν is undefined there.
        after: Option<f64>,
        /// The ν that the rule aims for.
        target: f64,
    },
    /// [`Rule::Surprise`] chose θ.
    Entropy {
        /// The frame's entropy at the beam's θ.
        entropy: f64,
        /// The running mean of the entropy before this frame.
        mean: f64,
    },
    /// [`Rule::KeepMass`] chose θ.
    Mass {
        /// The share of the probability mass that lies within the chosen θ.
        kept_share: f64,
        /// The share that the rule asks for.
        share: f64,
    },
    /// [`Rule::Active`] chose θ.
    Count {
        /// The number of tokens within the beam's θ.
        within_beam: usize,
        /// That number, clamped to the rule's range and to the number of tokens.
        target_count: usize,
    },
}

/// The number of values of θ that [`Rule::HoldNu`] tries.
const SEARCH_STEPS: i32 = 64;
/// The weight of the newest frame in the running mean of the entropy.
const ENTROPY_SMOOTHING: f64 = 0.1;
/// The θ from which a controller starts if the beam's θ is ∞, which cannot be scaled. Only
/// [`Rule::Active`] starts from ∞ itself.
const DEFAULT_THETA: f64 = 8.0;

impl Controller {
    /// Creates a controller that keeps θ between `min` and `max`. Fails if a setting is out of
    /// range, with a message that gives the valid range.
    pub fn new(rule: Rule, min: f64, max: f64) -> Result<Self> {
        let check = |name, value: f64, is_valid: bool, range: &str| match is_valid {
            true => Ok(()),
            false => Err(Error::invalid_option(name, range, format_short(value))),
        };
        let check_non_negative = |name, value: f64| {
            check(name, value, (0.0..INF).contains(&value), "a finite number from 0 up")
        };
        let is_count = |value: f64| value >= 1.0 && (value == INF || value.fract() == 0.0);
        check_non_negative("The least θ", min)?;
        check(
            "The greatest θ",
            max,
            max >= min,
            &format!("from the least θ, {}, to ∞", format_short(min)),
        )?;
        match rule {
            Rule::HoldNu { target, stiffness } => {
                check("The target ν", target, target.is_finite(), "a finite number")?;
                check_non_negative("The stiffness", stiffness)?;
                check("The least θ", min, min > 0.0, "above 0 to hold ν")?;
                check("The greatest θ", max, max < INF, "finite to hold ν")?;
            }
            Rule::Surprise { gain, relax } => {
                check_non_negative("The gain", gain)?;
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
                let range =
                    format!("a whole number from {} up, or ∞", format_short(min_active.max(1.0)));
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

    /// Returns the least and the greatest number of survivors, if the controller does nothing but
    /// keep them in that range.
    pub(crate) fn active_limits(&self) -> Option<(f64, f64)> {
        let Rule::Active { min_active, max_active } = self.rule else { return None };
        (self.min == 0.0 && self.max == INF).then_some((min_active, max_active))
    }
}

/// A controller's state during the decoding of one input.
#[derive(Clone, Debug)]
pub(super) struct ControllerState {
    controller: Controller,
    /// The θ that the rule starts from: the beam's θ, or `DEFAULT_THETA` in place of ∞.
    base_theta: f64,
    /// The max-active limit, or `usize::MAX` if there is none.
    kappa: usize,
    /// The θ that was applied in the previous frame. The frame loop updates it.
    pub previous_theta: f64,
    /// The running mean of the entropy, or `None` before the first frame.
    mean_entropy: Option<f64>,
    /// The current frame's gaps, in ascending order.
    gaps: Vec<f64>,
}

impl ControllerState {
    /// Starts a controller from the beam's `theta` and `kappa`.
    pub fn new(controller: Controller, theta: f64, kappa: Option<usize>) -> Self {
        let needs_finite_theta = theta == INF && !matches!(controller.rule, Rule::Active { .. });
        let base_theta = if needs_finite_theta { DEFAULT_THETA } else { theta };
        let previous_theta = base_theta.clamp(controller.min, controller.max);
        Self {
            controller,
            base_theta,
            kappa: kappa.unwrap_or(usize::MAX),
            previous_theta,
            mean_entropy: None,
            gaps: Vec::new(),
        }
    }

    /// Returns the θ for a frame whose tokens have these gaps, and the reason for it. There must be
    /// at least one gap.
    pub fn choose_theta(&mut self, gaps: impl Iterator<Item = f64>) -> (f64, ThetaReason) {
        self.gaps.clear();
        self.gaps.extend(gaps);
        self.gaps.sort_unstable_by(f64::total_cmp);
        let (theta, reason) = match self.controller.rule {
            Rule::HoldNu { target, stiffness } => self.hold_nu(target, stiffness),
            Rule::Surprise { gain, relax } => self.follow_surprise(gain, relax),
            Rule::KeepMass { share } => self.keep_mass(share),
            Rule::Active { min_active, max_active } => {
                // The cast turns ∞ into `usize::MAX`.
                self.keep_count(min_active as usize, max_active as usize)
            }
        };
        (self.clamped(theta), reason)
    }

    /// Clamps `theta` to the controller's range.
    fn clamped(&self, theta: f64) -> f64 {
        theta.clamp(self.controller.min, self.controller.max)
    }

    /// Returns the gaps that are at most `theta`, with the same tolerance for ties as pruning has.
    fn within(&self, theta: f64) -> &[f64] {
        &self.gaps[..self.gaps.partition_point(|&gap| slack(theta, 0.0, gap) >= 0.0)]
    }

    /// Returns the gaps of the tokens that both `theta` and κ would keep.
    fn survivors(&self, theta: f64) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.within(theta).iter().copied().take(self.kappa)
    }

    /// Applies [`Rule::HoldNu`]. Keeps the previous θ if ν is undefined at every candidate.
    fn hold_nu(&self, target: f64, stiffness: f64) -> (f64, ThetaReason) {
        let nu_at = |theta| {
            let gaps = self.survivors(theta);
            let count = gaps.len() as f64;
            // Gaps are costs in a frame whose best cost is 0.
            nu(log_volume(gaps, 0.0, theta), count, theta).ok()
        };
        let Controller { min, max, .. } = self.controller;
        let previous_theta = self.clamped(self.previous_theta);
        let candidates = (0..SEARCH_STEPS)
            .map(|step| min * libm::pow(max / min, f64::from(step) / f64::from(SEARCH_STEPS - 1)));
        let penalised = |theta: f64| {
            let error = (nu_at(theta)? - target).abs();
            let change = libm::log(theta / previous_theta).abs();
            Some((theta, error + stiffness * change))
        };
        let best = candidates.filter_map(penalised).min_by(|(_, a), (_, b)| a.total_cmp(b));
        let theta = best.map_or(previous_theta, |(theta, _)| theta);
        (theta, ThetaReason::Nu { before: nu_at(previous_theta), after: nu_at(theta), target })
    }

    /// Applies [`Rule::Surprise`]. The entropy is measured at the base θ, so that a wider beam
    /// cannot raise the entropy and cause further widening.
    fn follow_surprise(&mut self, gain: f64, relax: f64) -> (f64, ThetaReason) {
        let gaps = self.survivors(self.base_theta);
        let count = gaps.len() as f64;
        let entropy = shannon_entropy(gaps, 0.0) / count;
        let mean = self.mean_entropy.unwrap_or(entropy);
        self.mean_entropy = Some(mean + ENTROPY_SMOOTHING * (entropy - mean));
        // The surprise is the entropy's relative rise above its mean, from 0 to 1.
        let surprise = if entropy > mean { ((entropy - mean) / mean).min(1.0) } else { 0.0 };
        let widened = self.base_theta * (1.0 + gain * surprise);
        // A scheduled frame may have had any θ, so the widening is capped at the rule's largest.
        let previous_widening =
            self.previous_theta.min(self.base_theta * (1.0 + gain)) - self.base_theta;
        let relaxed = self.base_theta + previous_widening * (1.0 - relax);
        (relaxed.max(widened), ThetaReason::Entropy { entropy, mean })
    }

    /// Applies [`Rule::KeepMass`].
    fn keep_mass(&self, share: f64) -> (f64, ThetaReason) {
        let mass = |gaps: &[f64]| gaps.iter().map(|&gap| libm::exp(-gap)).sum::<f64>();
        let total = mass(&self.gaps);
        // Sum the pruned mass from the costliest token down, so that small terms are not lost to
        // rounding. θ is the gap of the first token that cannot be spared. A share of 1 spares
        // none, even if a token's mass underflows to 0.
        let mut pruned_mass = 0.0;
        let is_needed = |&&gap: &&f64| {
            pruned_mass += libm::exp(-gap);
            share == 1.0 || pruned_mass > (1.0 - share) * total
        };
        let theta = self.gaps.iter().rev().find(is_needed).copied().unwrap_or(0.0);
        (
            theta,
            ThetaReason::Mass { kept_share: mass(self.within(self.clamped(theta))) / total, share },
        )
    }

    /// Applies [`Rule::Active`].
    fn keep_count(&self, min_active: usize, max_active: usize) -> (f64, ThetaReason) {
        let count = self.within(self.base_theta).len();
        let target = count.clamp(min_active, max_active).min(self.gaps.len());
        let theta = if target == count { self.base_theta } else { self.gaps[target - 1] };
        (theta, ThetaReason::Count { within_beam: count, target_count: target })
    }
}
