//! The unpruned run, and where a pruned one lost its path.

use serde::{Deserialize, Serialize};

use super::alignment::{OutputPart, align};
use super::outcome::loss;
use super::reference::{Reference, WORK_FOR_ONE};
use crate::decode::{Beam, Decoder, Event, Fate, Input, Run, Status, Token};
use crate::fst::StateId;
use crate::tropical::TIE;
use crate::{Error, Result};

/// The unpruned run, and how wide a beam its path needs at each frame.
#[derive(Debug)]
pub struct Exact {
    run: Run,
    /// From frame 0: the state from which the path reads its next frame, or ends.
    pub(crate) stops: Vec<Token>,
    safe_kappa: usize,
}

/// Where the best path was pruned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Death {
    /// The frame.
    pub frame: usize,
    /// The id of the state that it was in.
    pub state: StateId,
    /// Whether θ or κ made the cut.
    pub by: Fate,
    /// How far its cost was above η; for κ, above the costliest survivor.
    pub margin: f64,
    /// The least θ with which it would have passed this frame.
    pub theta_needed: f64,
    /// The least κ with which it would have passed this frame.
    pub kappa_needed: usize,
}

/// A pruned run held against the unpruned one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", tsify(missing_as_null))]
#[non_exhaustive]
pub struct Diagnosis {
    /// How the unpruned run ends.
    pub best_status: Status,
    /// Its cost.
    pub best_cost: f64,
    /// 0 if the pruned run is as good; ∞ if its status is worse.
    pub cost_lost: f64,
    /// Missing if nothing was lost.
    pub death: Option<Death>,
    /// The two outputs, aligned.
    pub outputs: Vec<OutputPart>,
    /// With no κ, every θ from here up is exact.
    pub safe_theta: f64,
    /// With θ = ∞, every κ from here up is exact.
    pub safe_kappa: usize,
    /// If no pruning would have taken too long: the κ of the wide beam that stood in for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "number"))]
    pub reference_kappa: Option<usize>,
}

/// How many places κ needs for `own` to be kept among `all`.
fn rank(own: &Token, all: impl Iterator<Item = (u32, f64)>) -> usize {
    all.filter(|&(state, cost)| {
        cost < own.cost - TIE || (cost <= own.cost + TIE && state <= own.state)
    })
    .count()
}

impl Exact {
    /// Decodes without pruning, which stores every state of every frame. Where that would pass the
    /// limit, it keeps only the best path, and the frames of [`Self::run`] cannot be read.
    pub fn new(decoder: &Decoder, input: &Input) -> Result<Self> {
        match decoder.decode(input, Beam::default()) {
            Err(Error::Limit(_)) => Self::lean(decoder, input, Reference::Unpruned, &mut |_| {}),
            whole => whole.map(Self::of),
        }
    }

    /// Keeps only the best path and each frame's least cost, in little memory all along.
    #[doc(hidden)]
    pub fn lean(
        decoder: &Decoder,
        input: &Input,
        reference: Reference,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let mut safe_kappa = 1;
        let run =
            decoder.decode_lean(input, reference.beam().into(), &mut |event| match event {
                Event::Progress(share) => progress(share),
                Event::OnPath(stop, all) => {
                    safe_kappa = safe_kappa
                        .max(rank(stop, all.iter().map(|token| (token.state, token.cost))));
                }
                Event::Pruned(_) => {}
            })?;
        Ok(Self { stops: run.stops(), run, safe_kappa })
    }

    /// As [`Self::lean`], with a wide beam if no pruning would take too long.
    #[doc(hidden)]
    pub fn affordable(
        decoder: &Decoder,
        input: &Input,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let reference =
            Reference::affordable(decoder.fst(), input.num_frames() as f64, WORK_FOR_ONE);
        Self::lean(decoder, input, reference, progress)
    }

    pub(crate) fn of(run: Run) -> Self {
        let stops = run.stops();
        let rank_at = |(frame, own)| {
            rank(own, run.survivors(frame).iter().map(|token| (token.state, token.cost)))
        };
        let safe_kappa = stops.iter().enumerate().skip(1).map(rank_at).max().unwrap_or(1);
        Self { run, stops, safe_kappa }
    }

    /// Keeps only the best path and each frame's least cost. That is all that a diagnosis and a
    /// landscape need; hindsight decodes again. The frames of [`Self::run`] can no longer be read.
    #[doc(hidden)]
    pub fn without_survivors(mut self) -> Self {
        self.run.forget_survivors();
        self
    }

    /// The unpruned run.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// How far the best path lies above the best state of a frame. Frame 0 is never pruned.
    pub(crate) fn gap(&self, frame: usize) -> f64 {
        self.stops
            .get(frame)
            .filter(|_| frame > 0)
            .map_or(0.0, |stop| stop.cost - self.run.theta_and_best(frame).1)
    }

    /// The widest of those gaps. Pruning can only raise a frame's best cost, so every θ from here up
    /// keeps the path. Narrower ones may or may not: the result is not monotone in θ.
    pub fn safe_theta(&self) -> f64 {
        (0..self.stops.len()).map(|frame| self.gap(frame)).fold(0.0, f64::max)
    }

    /// The path's worst rank in any frame. Every κ from here up keeps it.
    pub fn safe_kappa(&self) -> usize {
        self.safe_kappa
    }

    /// `pruned` must be a run of the same machine on the same input.
    pub fn diagnose(&self, pruned: &Run) -> Diagnosis {
        Diagnosis {
            best_status: self.run.status(),
            best_cost: self.run.cost(),
            cost_lost: self.cost_lost(pruned),
            death: self.death(pruned),
            outputs: align(&self.run.output(), &pruned.output()),
            safe_theta: self.safe_theta(),
            safe_kappa: self.safe_kappa,
            reference_kappa: self.run.beam().kappa(),
        }
    }

    fn cost_lost(&self, pruned: &Run) -> f64 {
        loss((pruned.status(), pruned.cost()), (self.run.status(), self.run.cost()))
    }

    /// None if the run found a path as good, even another one.
    pub(crate) fn death(&self, pruned: &Run) -> Option<Death> {
        if self.cost_lost(pruned) == 0.0 {
            return None;
        }
        let is_lost = |&(frame, stop): &(usize, &Token)| {
            pruned.survivors(frame).binary_search_by_key(&stop.state, |token| token.state).is_err()
        };
        let (index, stop) = self.stops.iter().enumerate().find(is_lost)?;
        let frame = pruned.frame(index).ok()?;
        let node = frame.nodes.iter().find(|node| node.state == stop.state)?;
        let costliest_kept = frame.survivors().map(|node| node.cost).fold(frame.best, f64::max);
        Some(Death {
            frame: index,
            state: pruned.fst().id(node.state),
            by: node.fate,
            margin: if node.fate == Fate::Theta { -node.slack } else { node.cost - costliest_kept },
            theta_needed: node.cost - frame.best,
            kappa_needed: rank(stop, frame.nodes.iter().map(|node| (node.state, node.cost))),
        })
    }
}
