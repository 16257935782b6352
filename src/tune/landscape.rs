//! The outcome as a step function of θ or of κ.
//!
//! One decode settles a whole range: the run stays the same from the widest gap that θ let through
//! to the narrowest that it pruned. The result is not monotone, so nothing is ever bisected; ranges
//! that no decode has settled stay unknown.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Outcome;
use super::transcript::words_of;
use crate::Result;
use crate::decode::{Beam, Decoder, Input, Pruned};
use crate::tropical::weight::same;
use crate::tropical::{INF, TIE};

/// The setting that varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Knob {
    /// θ, from 0.
    Theta,
    /// κ, from 1.
    Kappa,
}

/// A range `from ≤ x < to` in which every decode is the same.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Plateau {
    /// Its lower end.
    pub from: f64,
    /// Its upper end, which is not part of it.
    pub to: f64,
    /// What every decode in it gives.
    pub outcome: Outcome,
}

/// A range `from ≤ θ < to` of equal cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CostStep {
    /// Its lower end.
    pub from: f64,
    /// Its upper end, which is not part of it.
    pub to: f64,
    /// The cost of the decode.
    pub cost: f64,
}

/// So many even samples come first, so that an unfinished landscape has its overall shape.
const SAMPLES: f64 = 48.0;

/// A landscape that is filled in a little at a time.
#[derive(Debug)]
pub struct Landscape {
    decoder: Decoder,
    input: Input,
    knob: Knob,
    /// Has the setting that does not vary.
    beam: Beam,
    /// Ascending and disjoint.
    plateaus: Vec<Plateau>,
    /// Everything before the plateau with this index is settled.
    settled: usize,
    spent: f64,
    /// The words that are right, if each result is to be held against them.
    pub(super) right_words: Option<Vec<String>>,
    /// Whether a result has them, by the bits of its cost, which tells one path from another.
    verdicts: FxHashMap<u64, bool>,
}

impl Landscape {
    /// Nothing is decoded until [`Self::refine`]. `beam` gives the setting that does not vary.
    pub fn new(decoder: &Decoder, input: &Input, knob: Knob, beam: Beam) -> Self {
        Self {
            decoder: decoder.clone(),
            input: input.clone(),
            knob,
            beam,
            plateaus: Vec::new(),
            settled: 0,
            spent: 0.0,
            right_words: None,
            verdicts: FxHashMap::default(),
        }
    }

    /// The ranges settled so far, ascending.
    pub fn plateaus(&self) -> &[Plateau] {
        &self.plateaus
    }

    pub(crate) fn has_right_words(&self, plateau: &Plateau) -> bool {
        self.verdicts.get(&plateau.outcome.cost.to_bits()) == Some(&true)
    }

    /// The least setting from which every result found has the right words, if the widest has.
    pub(crate) fn words_right_from(&self) -> Option<f64> {
        let right = self.plateaus.iter().rev().take_while(|plateau| self.has_right_words(plateau));
        right.last().map(|plateau| plateau.from)
    }

    /// The work done so far, in arcs followed and frames begun.
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// The ranges up to `end` that no decode has settled, ascending.
    pub fn unknown(&self, end: f64) -> impl Iterator<Item = (f64, f64)> {
        let lowest = if self.knob == Knob::Theta { 0.0 } else { 1.0 };
        let before = self.settled.checked_sub(1).map_or(lowest, |last| self.plateaus[last].to);
        let rest = &self.plateaus[self.settled..];
        let starts = std::iter::once(before).chain(rest.iter().map(|plateau| plateau.to));
        let ends = rest.iter().map(|plateau| plateau.from).chain([INF]);
        starts
            .zip(ends)
            .take_while(move |&(from, _)| from <= end)
            .filter(|(from, to)| to - from > TIE)
    }

    /// Decodes until everything up to `end` is settled, and then says so, or until `budget` more
    /// work is spent.
    pub fn refine(&mut self, end: f64, budget: f64) -> Result<bool> {
        let limit = self.spent + budget;
        while let Some(setting) = self.next_setting(end) {
            if self.spent >= limit {
                return Ok(false);
            }
            self.settle(setting)?;
        }
        Ok(true)
    }

    fn next_setting(&self, end: f64) -> Option<f64> {
        let (lowest, _) = self.unknown(end).next()?;
        let width = |&(from, to): &(f64, f64)| to.min(end) - from;
        let widest = self.unknown(end).max_by(|a, b| width(a).total_cmp(&width(b)))?;
        let is_coarse = !self.plateaus.is_empty() && width(&widest) > end / SAMPLES;
        let middle = widest.0 + width(&widest) / 2.0;
        Some(match self.knob {
            _ if !is_coarse => lowest,
            Knob::Theta => middle,
            Knob::Kappa => middle.floor(),
        })
    }

    fn settle(&mut self, setting: f64) -> Result<()> {
        let beam = match self.knob {
            Knob::Theta => Beam::new(setting, self.beam.kappa()),
            Knob::Kappa => Beam::new(self.beam.theta(), Some(setting as usize)),
        }?;
        let (mut widest_kept, mut nearest_miss, mut most_within) = (0.0, INF, 1);
        let mut watch = |pruned: &Pruned| {
            for gap in pruned.reached.iter().map(|token| token.cost - pruned.best) {
                if gap - setting > TIE {
                    nearest_miss = nearest_miss.min(gap);
                } else {
                    widest_kept = gap.max(widest_kept);
                }
            }
            most_within = most_within.max(pruned.within_theta);
        };
        let outcome =
            Outcome::watching(&self.decoder, &self.input, &beam.into(), Some(&mut watch))?;
        if let Some(right) = self
            .right_words
            .as_ref()
            .filter(|_| !self.verdicts.contains_key(&outcome.cost.to_bits()))
        {
            let run = self.decoder.decode_lean(&self.input, beam.into(), &mut |_| {})?;
            self.verdicts
                .insert(outcome.cost.to_bits(), outcome.cost < INF && words_of(&run) == *right);
        }
        let (from, to) = match (self.knob, most_within as f64) {
            (Knob::Theta, _) => (widest_kept, nearest_miss),
            (Knob::Kappa, most) if most <= setting => (most, INF),
            (Knob::Kappa, _) => (setting, setting + 1.0),
        };
        // Gaps within a tie of each other could make neighbours overlap, or miss the setting itself.
        let at = self.plateaus.partition_point(|plateau| plateau.from <= setting);
        let from =
            from.min(setting).max(at.checked_sub(1).map_or(0.0, |last| self.plateaus[last].to));
        let to = to.min(self.plateaus.get(at).map_or(INF, |next| next.from));
        self.plateaus.insert(at, Plateau { from, to, outcome });
        self.spent += outcome.arcs + self.input.num_frames() as f64 + 1.0;
        let first_hole = self.unknown(INF).next().map_or(INF, |(from, _)| from);
        self.settled = self.plateaus.partition_point(|plateau| plateau.to <= first_hole);
        Ok(())
    }

    /// The cost from the lowest setting to ∞, with neighbours of equal cost merged. An unknown range
    /// takes the cost before it, and everything from `safe` up costs `best`.
    pub fn cost_steps(&self, safe: f64, best: f64) -> Vec<CostStep> {
        let below = self.plateaus.iter().filter(|plateau| plateau.from < safe - TIE);
        let mut steps: Vec<CostStep> = Vec::new();
        for (from, cost) in
            below.map(|plateau| (plateau.from, plateau.outcome.cost)).chain([(safe, best)])
        {
            match steps.last_mut() {
                Some(last) if same(last.cost, cost) => continue,
                Some(last) => last.to = from,
                None => {}
            }
            steps.push(CostStep { from, to: INF, cost });
        }
        steps
    }
}
