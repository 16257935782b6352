//! Finds where a pruned decode lost the best path, and which beam would have kept that path.
//!
//! The best path comes from a *reference decode*, which is unpruned or very wide. A *token* is a
//! state with its cost in one frame, as in Kaldi. A token's *gap* is its cost above the frame's
//! best state, and its *rank* is its position among the frame's tokens by cost. The best path's
//! widest gap is the *safe θ*, and its worst rank is the *safe κ*. Here θ is the beam, and κ is
//! the limit on a frame's survivors (Kaldi's max-active).

use serde::{Deserialize, Serialize};

use super::alignment::{OutputPart, diff_outputs};
use super::outcome::cost_lost;
use super::reference::{MAX_UTTERANCE_WORK, ReferenceKind};
use crate::decode::{Beam, DecodeEvent, Decoder, Fate, Input, RequiredTokens, Run, Status, Token};
use crate::fst::StateId;
use crate::tropical::TIE;
use crate::{Error, Result};

/// The reference decode of one input, which tells how wide a beam the best path needs.
#[derive(Debug)]
pub struct ReferenceRun {
    run: Run,
    /// The best path's token in each frame from 0, or nothing if there is no path. Where input-ε
    /// arcs take the path through several states in a frame, this is the last of them.
    pub(crate) path_tokens: Vec<Token>,
    /// The best path's worst rank in any frame.
    safe_kappa: usize,
}

/// The frame and state at which the best path was pruned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PruningPoint {
    /// The frame, counted from 1.
    pub frame: usize,
    /// The id of the best path's state in that frame.
    pub state: StateId,
    /// Whether θ or κ pruned the state.
    pub by: Fate,
    /// How far the state's cost was above the threshold η, the frame's best cost plus θ. If κ
    /// pruned the state, the margin is measured from the costliest survivor instead.
    pub margin: f64,
    /// The least θ with which the state would have survived this frame.
    pub theta_needed: f64,
    /// The least κ with which the state would have survived this frame.
    pub kappa_needed: usize,
}

/// A comparison of a pruned decode with the unpruned or very wide reference decode of the same
/// input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[cfg_attr(target_arch = "wasm32", tsify(missing_as_null))]
#[non_exhaustive]
pub struct Diagnosis {
    /// The status of the reference decode.
    pub best_status: Status,
    /// The cost of the reference decode.
    pub best_cost: f64,
    /// The pruned decode's cost above `best_cost`: 0 if it is as good, or ∞ if its status is worse.
    pub cost_lost: f64,
    /// Where the best path was pruned. There is no such point if no cost was lost.
    pub death: Option<PruningPoint>,
    /// The outputs of the two decodes, aligned as a diff.
    pub outputs: Vec<OutputPart>,
    /// Without a κ, every θ from this value up gives the reference decode's result.
    pub safe_theta: f64,
    /// With θ = ∞, every κ from this value up gives the reference decode's result.
    pub safe_kappa: usize,
    /// The κ of the wide beam that replaced the unpruned decode, if that would have taken too long.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "number"))]
    pub reference_kappa: Option<usize>,
}

/// Returns the least κ that keeps `token`, given each state of its frame with that state's cost.
/// Ties go to the lower state, as they do in the decoder.
fn rank(token: &Token, states: impl Iterator<Item = (u32, f64)>) -> usize {
    states
        .filter(|&(state, cost)| {
            cost < token.cost - TIE || (cost <= token.cost + TIE && state <= token.state)
        })
        .count()
}

/// Returns the least κ that keeps `token` among the `survivors` of its frame.
fn rank_among(token: &Token, survivors: &[Token]) -> usize {
    rank(token, survivors.iter().map(|survivor| (survivor.state, survivor.cost)))
}

impl ReferenceRun {
    /// Decodes without pruning, and stores every state of every frame. If that trace would exceed
    /// the memory limit, only the best path is kept, and the frames of [`Self::run`] cannot be
    /// read.
    pub fn new(decoder: &Decoder, input: &Input) -> Result<Self> {
        if decoder.needs_pruning() {
            return Self::within_work_limit(decoder, input, &mut |_| {});
        }
        match decoder.decode(input, Beam::default()) {
            Err(Error::Limit(_)) => {
                Self::without_trace(decoder, input, ReferenceKind::Unpruned, &mut |_| {})
            }
            result => result.map(Self::from_run),
        }
    }

    /// Runs a checkpointed decode, which needs little memory, and keeps only the best path and
    /// each frame's least cost. `progress` receives the fraction of the work that is done.
    #[doc(hidden)]
    pub fn without_trace(
        decoder: &Decoder,
        input: &Input,
        kind: ReferenceKind,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let mut reference =
            Self::with_beam(decoder, input, kind.beam_for(decoder, input)?, progress)?;
        if decoder.search_space().is_some() {
            reference.find_safe_kappa()?;
        }
        Ok(reference)
    }

    /// Decodes again to find the safe κ, which a decode of pairs does not report in its traceback.
    fn find_safe_kappa(&mut self) -> Result<()> {
        let Self { run, path_tokens, safe_kappa } = self;
        run.decoder().run_viterbi(
            run.input(),
            &run.beam().into(),
            RequiredTokens::Survivors,
            &mut |current| {
                if let (Some(token), Some(space), 1..) =
                    (path_tokens.get(current.frame), run.decoder().search_space(), current.frame)
                {
                    let pair = space.pair_with_id(run.fst().id(token.state));
                    let state = current.pairs.partition_point(|&other| other < pair) as u32;
                    *safe_kappa =
                        rank_among(&Token { state, ..*token }, current.survivors).max(*safe_kappa);
                }
                Ok(())
            },
        )
    }

    /// Runs a checkpointed decode with this beam. With a language model, the safe κ is left at 1.
    pub(super) fn with_beam(
        decoder: &Decoder,
        input: &Input,
        beam: Beam,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let mut safe_kappa = 1;
        let run = decoder.decode_checkpointed(input, beam.into(), &mut |event| match event {
            DecodeEvent::Progress(fraction) => progress(fraction),
            DecodeEvent::Traceback(token, survivors) => {
                safe_kappa = safe_kappa.max(rank_among(token, survivors));
            }
            DecodeEvent::Pruned(_) => {}
        })?;
        Ok(Self { path_tokens: run.best_path_tokens(), run, safe_kappa })
    }

    /// Decodes as [`Self::without_trace`] does. The decode is unpruned unless that would take too
    /// long, in which case it uses a wide beam.
    #[doc(hidden)]
    pub fn within_work_limit(
        decoder: &Decoder,
        input: &Input,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let kind =
            ReferenceKind::choose(decoder.fst(), input.num_frames() as f64, MAX_UTTERANCE_WORK);
        Self::without_trace(decoder, input, kind, progress)
    }

    /// Wraps an unpruned run that still has the survivors of every frame.
    pub(crate) fn from_run(run: Run) -> Self {
        let path_tokens = run.best_path_tokens();
        let rank_in_frame = |(frame, token)| rank_among(token, run.survivors(frame));
        // Frame 0 is never pruned, so it is skipped.
        let safe_kappa = path_tokens.iter().enumerate().skip(1).map(rank_in_frame).max();
        Self { run, path_tokens, safe_kappa: safe_kappa.unwrap_or(1) }
    }

    /// Frees the survivors, and keeps only the best path and each frame's least cost. A diagnosis
    /// and a landscape need no more, and [`Hindsight`](super::Hindsight) decodes again. The frames
    /// of [`Self::run`] can no longer be read.
    #[doc(hidden)]
    pub fn without_survivors(mut self) -> Self {
        self.run.forget_survivors();
        self
    }

    /// Returns the reference decode itself.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// Returns the best path's cost above the best state of `frame`. Frame 0 is never pruned, so
    /// its gap counts as 0.
    pub(crate) fn gap(&self, frame: usize) -> f64 {
        match self.path_tokens.get(frame) {
            Some(token) if frame > 0 => {
                let (_, best_cost) = self.run.theta_and_best(frame);
                token.cost - best_cost
            }
            _ => 0.0,
        }
    }

    /// Returns the best path's widest gap, which is its cost above the best state of a frame.
    ///
    /// Pruning can only raise a frame's best cost, so every θ from this value up keeps the path. A
    /// narrower θ may keep it or lose it, because the result is not monotone in θ.
    pub fn safe_theta(&self) -> f64 {
        (0..self.path_tokens.len()).map(|frame| self.gap(frame)).fold(0.0, f64::max)
    }

    /// Returns the best path's worst rank in any frame. Every κ from this value up keeps the path.
    pub fn safe_kappa(&self) -> usize {
        self.safe_kappa
    }

    /// Compares `pruned` with the reference decode. It must be a run of the same machine on the
    /// same input.
    pub fn diagnose(&self, pruned: &Run) -> Diagnosis {
        Diagnosis {
            best_status: self.run.status(),
            best_cost: self.run.cost(),
            cost_lost: self.cost_lost(pruned),
            death: self.pruning_point(pruned),
            outputs: diff_outputs(&self.run.output(), &pruned.output()),
            safe_theta: self.safe_theta(),
            safe_kappa: self.safe_kappa,
            reference_kappa: self.run.beam().kappa(),
        }
    }

    fn cost_lost(&self, pruned: &Run) -> f64 {
        cost_lost((pruned.status(), pruned.cost()), (self.run.status(), self.run.cost()))
    }

    /// Returns the id of the best path's last state in `frame`, if there is a path.
    pub(crate) fn state_id_at(&self, frame: usize) -> Option<StateId> {
        self.path_tokens.get(frame).map(|token| self.run.fst().id(token.state))
    }

    /// Returns the first point at which the run `pruned` lost the best path. Returns `None` if that
    /// run found a path that is as good, even a different one.
    pub(crate) fn pruning_point(&self, pruned: &Run) -> Option<PruningPoint> {
        if self.cost_lost(pruned) == 0.0 {
            return None;
        }
        let state_in =
            |frame: usize| pruned.state_like(self.run.fst(), self.path_tokens[frame].state);
        let is_lost = |&frame: &usize| {
            let survivors = pruned.survivors(frame);
            state_in(frame)
                .is_none_or(|state| survivors.binary_search_by_key(&state, |it| it.state).is_err())
        };
        let frame_number = (0..self.path_tokens.len()).find(is_lost)?;
        let token = &Token { state: state_in(frame_number)?, ..self.path_tokens[frame_number] };
        let frame = pruned.frame(frame_number).ok()?;
        let node = frame.nodes.iter().find(|node| node.state == token.state)?;
        let worst_survivor = frame.survivors().map(|node| node.cost).fold(frame.best, f64::max);
        // A node's slack is η minus its cost.
        let margin =
            if node.fate == Fate::Theta { -node.slack } else { node.cost - worst_survivor };
        Some(PruningPoint {
            frame: frame_number,
            state: pruned.fst().id(node.state),
            by: node.fate,
            margin,
            theta_needed: node.cost - frame.best,
            kappa_needed: rank(token, frame.nodes.iter().map(|node| (node.state, node.cost))),
        })
    }
}
