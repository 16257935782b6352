//! Computes the *landscape* of one input: the outcome of a decode as a step function of θ or of κ.
//! Here θ is the beam, and κ is the limit on a frame's survivors (Kaldi's max-active).
//!
//! A state's *gap* is its cost above the best state of its frame. A decode stays the same for every
//! θ from the widest gap that it kept to the narrowest gap that it pruned. So one decode settles a
//! whole range of θ, which is called a *plateau*. The result is not monotone in θ, so nothing is
//! inferred by bisection, and a range that no decode has settled stays unknown.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use super::parameter::BeamParameter;
use super::transcript::Transcript;
use crate::Result;
use crate::decode::{Beam, Decoder, Input, PrunedFrame};
use crate::tropical::weight::equal_up_to_rounding;
use crate::tropical::{INF, TIE};

/// A range `from ≤ x < to` of θ or κ in which every decode is the same.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Plateau {
    /// The lower end of the range.
    pub from: f64,
    /// The upper end, which is not part of the range.
    pub to: f64,
    /// The outcome of every decode in the range.
    pub outcome: Outcome,
}

/// A range `from ≤ θ < to` in which every decode has the same cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CostStep {
    /// The lower end of the range.
    pub from: f64,
    /// The upper end, which is not part of the range.
    pub to: f64,
    /// The cost of the decode.
    pub cost: f64,
}

/// The axis is first sampled at about this many evenly spread values, so that an unfinished
/// landscape already shows its overall shape.
const COARSE_SAMPLES: f64 = 48.0;

/// The outcome of a decode as a step function of θ or of κ, filled in a few decodes at a time.
#[derive(Debug)]
pub struct Landscape {
    decoder: Decoder,
    input: Input,
    /// The parameter that varies.
    parameter: BeamParameter,
    /// The beam that supplies the other parameter, which is fixed.
    beam: Beam,
    /// The plateaus found so far, which are ascending and disjoint.
    plateaus: Vec<Plateau>,
    /// The number of plateaus that come before the first unknown range.
    num_contiguous: usize,
    /// The work done so far, in arcs followed plus frames begun.
    spent: f64,
    /// The words that count as right, or `None` if the decoded words are not checked.
    pub(super) right_words: Option<Transcript>,
    /// Whether a path writes `right_words`. The key is the bits of the path's cost, which serve to
    /// tell one path from another.
    is_right_by_cost: FxHashMap<u64, bool>,
}

impl Landscape {
    /// Starts a landscape over `parameter`, with the other parameter fixed at its value in `beam`.
    /// Nothing is decoded until [`Self::refine`] is called.
    pub fn new(decoder: &Decoder, input: &Input, parameter: BeamParameter, beam: Beam) -> Self {
        Self {
            decoder: decoder.clone(),
            input: input.clone(),
            parameter,
            beam,
            plateaus: Vec::new(),
            num_contiguous: 0,
            spent: 0.0,
            right_words: None,
            is_right_by_cost: FxHashMap::default(),
        }
    }

    /// Returns the ranges that are settled so far, in ascending order.
    pub fn plateaus(&self) -> &[Plateau] {
        &self.plateaus
    }

    /// Returns whether the plateau's decode writes `right_words`, or false if words are unchecked.
    pub(crate) fn has_right_words(&self, plateau: &Plateau) -> bool {
        self.is_right_by_cost.get(&plateau.outcome.cost.to_bits()) == Some(&true)
    }

    /// Returns the least value from which every known plateau has the right words, or `None` if
    /// the highest plateau has wrong words.
    pub(crate) fn words_right_from(&self) -> Option<f64> {
        let right = self.plateaus.iter().rev().take_while(|plateau| self.has_right_words(plateau));
        right.last().map(|plateau| plateau.from)
    }

    /// Returns the work done so far, in arcs followed plus frames begun.
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// Returns the ranges `(from, to)` that no decode has settled and that begin at or before
    /// `end`, in ascending order.
    pub fn unknown(&self, end: f64) -> impl Iterator<Item = (f64, f64)> {
        let (contiguous, rest) = self.plateaus.split_at(self.num_contiguous);
        let min_value = if self.parameter == BeamParameter::Theta { 0.0 } else { 1.0 };
        let first_start = contiguous.last().map_or(min_value, |plateau| plateau.to);
        let starts = std::iter::once(first_start).chain(rest.iter().map(|plateau| plateau.to));
        let ends = rest.iter().map(|plateau| plateau.from).chain([INF]);
        starts
            .zip(ends)
            .take_while(move |&(from, _)| from <= end)
            .filter(|(from, to)| to - from > TIE)
    }

    /// Decodes until every value up to `end` is settled, and returns true. Stops early, and returns
    /// false, once this call has done `budget` work, in the units of [`Self::spent`].
    pub fn refine(&mut self, end: f64, budget: f64) -> Result<bool> {
        let limit = self.spent + budget;
        while let Some(value) = self.next_value(end) {
            if self.spent >= limit {
                return Ok(false);
            }
            self.add_plateau_at(value)?;
        }
        Ok(true)
    }

    /// Returns the value to decode at next, or `None` if all is settled up to `end`. The first
    /// decode is at the lowest value. Wide unknown ranges are then split in the middle, and the
    /// narrow ones that remain are filled in from the lowest up.
    fn next_value(&self, end: f64) -> Option<f64> {
        let (lowest, _) = self.unknown(end).next()?;
        let width = |&(from, to): &(f64, f64)| to.min(end) - from;
        let widest = self.unknown(end).max_by(|a, b| width(a).total_cmp(&width(b)))?;
        let should_split = !self.plateaus.is_empty() && width(&widest) > end / COARSE_SAMPLES;
        if !should_split {
            return Some(lowest);
        }
        let (widest_from, _) = widest;
        let middle = widest_from + width(&widest) / 2.0;
        Some(match self.parameter {
            BeamParameter::Theta => middle,
            BeamParameter::Kappa => middle.floor(),
        })
    }

    /// Decodes with the parameter at `value`, and inserts the plateau that contains `value`.
    fn add_plateau_at(&mut self, value: f64) -> Result<()> {
        let beam = match self.parameter {
            BeamParameter::Theta => Beam::new(value, self.beam.kappa()),
            BeamParameter::Kappa => Beam::new(self.beam.theta(), Some(value as usize)),
        }?;
        // The two gaps bound a plateau of θ, and the count of states bounds a plateau of κ.
        let mut widest_kept_gap = 0.0;
        let mut narrowest_pruned_gap = INF;
        let mut max_within_theta = 1;
        let mut observe = |pruned: &PrunedFrame| {
            for gap in pruned.reached.iter().map(|token| token.cost - pruned.best) {
                if gap - value > TIE {
                    narrowest_pruned_gap = narrowest_pruned_gap.min(gap);
                } else {
                    widest_kept_gap = gap.max(widest_kept_gap);
                }
            }
            max_within_theta = max_within_theta.max(pruned.within_theta);
        };
        let outcome =
            Outcome::observing(&self.decoder, &self.input, &beam.into(), Some(&mut observe))?;
        self.check_words(beam, outcome.cost)?;

        let max_within_theta = max_within_theta as f64;
        let (from, to) = match self.parameter {
            BeamParameter::Theta => (widest_kept_gap, narrowest_pruned_gap),
            // κ pruned nothing, so no larger κ changes the decode.
            BeamParameter::Kappa if max_within_theta <= value => (max_within_theta, INF),
            BeamParameter::Kappa => (value, value + 1.0),
        };
        // Gaps within a tie of each other could make the plateau overlap its neighbours, or leave
        // out `value` itself, so both ends are clamped.
        let index = self.plateaus.partition_point(|plateau| plateau.from <= value);
        let previous_end = self.plateaus[..index].last().map_or(0.0, |previous| previous.to);
        let next_start = self.plateaus.get(index).map_or(INF, |next| next.from);
        let from = from.min(value).max(previous_end);
        let to = to.min(next_start);
        self.plateaus.insert(index, Plateau { from, to, outcome });

        // The 1 counts frame 0, which comes before any input.
        self.spent += outcome.arcs + self.input.num_frames() as f64 + 1.0;
        let first_unknown = self.unknown(INF).next().map_or(INF, |(from, _)| from);
        self.num_contiguous = self.plateaus.partition_point(|plateau| plateau.to <= first_unknown);
        Ok(())
    }

    /// Records whether the path that `beam` finds, which costs `cost`, writes the right words. That
    /// takes a second decode, so it is done only once for each cost.
    fn check_words(&mut self, beam: Beam, cost: f64) -> Result<()> {
        let Some(right_words) = &self.right_words else { return Ok(()) };
        if self.is_right_by_cost.contains_key(&cost.to_bits()) {
            return Ok(());
        }
        let run = self.decoder.decode_checkpointed(&self.input, beam.into(), &mut |_| {})?;
        let is_right = cost < INF && right_words.is_written_by(&run);
        self.is_right_by_cost.insert(cost.to_bits(), is_right);
        Ok(())
    }

    /// Returns the cost from the lowest value to ∞, with neighbouring steps of equal cost merged.
    /// An unknown range takes the cost of the step before it, and every value from `safe_value` up,
    /// where the best path is never pruned, has that path's cost `best_cost`.
    pub fn cost_steps(&self, safe_value: f64, best_cost: f64) -> Vec<CostStep> {
        let below_safe = self.plateaus.iter().filter(|plateau| plateau.from < safe_value - TIE);
        let costs = below_safe.map(|plateau| (plateau.from, plateau.outcome.cost));
        let mut steps: Vec<CostStep> = Vec::new();
        for (from, cost) in costs.chain([(safe_value, best_cost)]) {
            match steps.last_mut() {
                Some(last) if equal_up_to_rounding(last.cost, cost) => continue,
                Some(last) => last.to = from,
                None => {}
            }
            steps.push(CostStep { from, to: INF, cost });
        }
        steps
    }
}
