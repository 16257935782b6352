//! The outcome of a decode. It stores survivors only; the rest is worked out again when asked for.

use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::frontier::{Frontier, Token};
use super::network::Method;
use super::trace::Trace;
use super::{Beam, Decoder, Input, LabelCosts, Policy, Why};
use crate::fst::{EPSILON, Fst};
use crate::tropical::INF;

/// How a decode ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// A path read all the input and ended in a final state.
    Complete,
    /// Paths read all the input, but none ended in a final state.
    Partial,
    /// At some frame no state was left.
    NoPath,
}

/// Why a decode was not complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Cause {
    /// Without pruning it ends better.
    Pruning,
    /// It ends with the same status without pruning.
    Model,
}

/// An arc on a path, and the frame in which it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PathArc {
    /// An emitting arc reads this frame; an input-ε arc follows it.
    pub frame: usize,
    /// The arc's index in the machine.
    pub arc: u32,
}

/// Another name for [`PathArc`].
pub type Step = PathArc;

/// A finished decode.
#[derive(Debug)]
pub struct Run {
    pub(super) decoder: Decoder,
    input: Input,
    policy: Policy,
    pub(super) trace: Trace,
    replay: Mutex<Replay>,
    status: Status,
    cost: f64,
    path: Vec<PathArc>,
}

/// Scratch space for working a frame out again.
#[derive(Debug)]
pub(super) struct Replay {
    pub frontier: Frontier,
    label_costs: LabelCosts,
}

/// The status and cost that the last frame's survivors give, and the winner's position among them.
pub(crate) fn conclude(fst: &Fst, survivors: &[Token]) -> (Status, f64, usize) {
    let finished = survivors.iter().map(|t| t.cost + fst.final_weights()[t.state as usize]);
    match (cheapest(finished), cheapest(survivors.iter().map(|token| token.cost))) {
        (Some((winner, cost)), _) => (Status::Complete, cost, winner),
        (None, Some((winner, cost))) => (Status::Partial, cost, winner),
        (None, None) => (Status::NoPath, INF, 0),
    }
}

/// The first of the least finite costs.
fn cheapest(costs: impl Iterator<Item = f64>) -> Option<(usize, f64)> {
    costs.enumerate().filter(|(_, cost)| *cost < INF).reduce(|a, b| if b.1 < a.1 { b } else { a })
}

impl Run {
    pub(super) fn new(decoder: Decoder, input: Input, policy: Policy, trace: Trace) -> Self {
        let last = input.num_frames();

        let (status, cost, winner) = conclude(&decoder.network.fst, trace.survivors(last));
        let replay = Mutex::new(Replay {
            frontier: Frontier::new(&decoder.network),
            label_costs: LabelCosts::new(&input),
        });
        let mut run =
            Self { decoder, input, policy, trace, replay, status, cost, path: Vec::new() };
        if status != Status::NoPath {
            run.path = run.backtrace(last, winner, 0);
        }
        run
    }

    /// The machine that was decoded.
    pub fn fst(&self) -> &Fst {
        &self.decoder.network.fst
    }

    /// What was decoded.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The beam that was used, which a schedule or a controller may have overridden.
    pub fn beam(&self) -> Beam {
        self.policy.beam
    }

    /// How it ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The path's cost, with ρ if it is complete; ∞ if there is no path.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// T, the length of the input, even if the decode stopped sooner.
    pub fn num_frames(&self) -> usize {
        self.input.num_frames()
    }

    /// The first frame with no state, if there is no path.
    pub fn failed_frame(&self) -> Option<usize> {
        (self.status == Status::NoPath).then_some(self.trace.len())
    }

    /// The arcs of the resulting path.
    pub fn path(&self) -> &[PathArc] {
        &self.path
    }

    /// What the path writes, without ε.
    pub fn output(&self) -> Vec<String> {
        let fst = self.fst();
        fst.outputs().spell(self.path.iter().map(|taken| fst.arc(taken.arc).1.output))
    }

    /// The output as people read it. Words get spaces between them; letters and word pieces are
    /// joined, with `|` and `▁` as spaces.
    pub fn text(&self) -> String {
        self.fst().outputs().as_text(&self.output())
    }

    /// The number of survivors, summed over frames 1 to T.
    pub fn total_survivors(&self) -> usize {
        self.work().try_into().unwrap_or(usize::MAX)
    }

    /// The same count, which in a lean decode can pass 32 bits.
    pub(crate) fn work(&self) -> u64 {
        self.trace.total_if_thin.unwrap_or_else(|| self.trace.total_survivors() as u64)
    }

    /// Whether it has its survivors, and not only its path.
    pub(crate) fn has_survivors(&self) -> bool {
        self.trace.total_if_thin.is_none()
    }

    /// Why the decode is not complete, if it is not. Costs an unpruned pass, which stores nothing.
    pub fn cause(&self) -> Option<Cause> {
        self.cause_given(|| self.decoder.unpruned_status(&self.input, &mut |_| {}).ok())
    }

    /// As [`Self::cause`], for a caller who keeps the unpruned status from one beam to the next.
    /// `unpruned` is asked only if the answer needs it.
    pub(crate) fn cause_given(&self, unpruned: impl FnOnce() -> Option<Status>) -> Option<Cause> {
        if self.status == Status::Complete {
            return None;
        }
        if self.policy == Policy::default() {
            return Some(Cause::Model);
        }
        Some(if unpruned()? < self.status { Cause::Pruning } else { Cause::Model })
    }

    /// Gives back the memory of the survivors. The result, its path and each frame's best stay.
    pub(crate) fn forget_survivors(&mut self) {
        let kept = (0..self.trace.len()).filter_map(|frame| self.trace.get(frame));
        let headings = Vec::from_iter(kept.map(|kept| (kept.best, kept.theta, kept.why)));
        if let Ok(thin) = Trace::of_path(&headings, &self.stops(), self.work()) {
            self.trace = thin;
        }
    }

    /// The decoder that made it.
    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    pub(crate) fn why(&self, frame: usize) -> Why {
        self.trace.get(frame).map_or(Why::Fixed, |kept| kept.why)
    }

    /// The resulting path's survivor in each frame from 0; empty if there is no path.
    pub(crate) fn stops(&self) -> Vec<Token> {
        if self.status == Status::NoPath {
            return Vec::new();
        }
        let mut position = conclude(self.fst(), self.survivors(self.num_frames())).2;
        let stop = |frame| {
            let token = self.survivors(frame)[position];
            position = self.parent(frame, &token);
            token
        };
        let mut stops: Vec<Token> = (0..=self.num_frames()).rev().map(stop).collect();
        stops.reverse();
        stops
    }

    /// Empty past the frame at which the decode failed.
    pub(crate) fn survivors(&self, frame: usize) -> &[Token] {
        self.trace.survivors(frame)
    }

    /// The path to the cheapest survivor of `frame`, as far back as frame `since`.
    pub(crate) fn best_path_so_far(&self, frame: usize, since: usize) -> Vec<PathArc> {
        let leader = cheapest(self.survivors(frame).iter().map(|token| token.cost));
        leader.map_or_else(Vec::new, |(position, _)| self.backtrace(frame, position, since))
    }

    /// The position, among the survivors of the frame before, of the one that a token descends from.
    fn parent(&self, frame: usize, token: &Token) -> usize {
        let before = frame.checked_sub(1).map_or(&[][..], |before| self.survivors(before));
        self.decoder.parent(&self.input, frame, before, token)
    }

    /// Frame `frame` worked out again from the given survivors of the one before.
    pub(super) fn replay(&self, frame: usize, from: &[Token]) -> MutexGuard<'_, Replay> {
        let mut replay = self.replay.lock().unwrap_or_else(PoisonError::into_inner);
        let (Replay { frontier, label_costs }, network) = (&mut *replay, &self.decoder.network);
        if frame == 0 {
            frontier.start(network);
        } else {
            frontier.emit(network, label_costs.at(&self.input, frame), from);
        }
        frontier.close(network);
        replay
    }

    /// A token names only its parent, because the states between them may have been pruned.
    /// Replaying the frame from that one parent finds the arcs again.
    fn backtrace(&self, last: usize, mut position: usize, since: usize) -> Vec<PathArc> {
        let mut path = Vec::new();
        for frame in (since..=last).rev() {
            let token = self.survivors(frame)[position];
            let mut state = token.state;
            position = self.parent(frame, &token);
            let from = frame.checked_sub(1).map(|before| self.survivors(before)[position]);
            if let (Some(from), Method::Dense(dense)) = (from, &self.decoder.network.method) {
                path.push(PathArc { frame, arc: dense.arc(from.state, state) });
                continue;
            }
            let frontier = &self.replay(frame, from.as_slice()).frontier;
            while let Some(arc) = frontier.arc_into(state) {
                path.push(PathArc { frame, arc });
                let (source, taken) = self.fst().arc(arc);
                if taken.input != EPSILON {
                    break;
                }
                state = source;
            }
        }
        path.reverse();
        path
    }
}
