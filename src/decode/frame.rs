//! One frame of a run (a finished decode) in full detail: every state that was reached, and whether
//! pruning kept it.
//!
//! The vector b holds the states' costs before pruning, θ is the beam, and η = min b + θ is the
//! cutoff. After θ, the max-active limit κ prunes all but the κ cheapest states. The survivors are
//! the states that pruning kept. Their polytope is the box of all cost vectors z with b ≤ z ≤ η.

use super::beam::slack;
use super::{Fate, Metrics, Run};
use crate::fst::State;
use crate::tropical::INF;
use crate::{Error, Result};

/// A state that a frame reached.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The state.
    pub state: State,
    /// bᵢ, the cost of the best path to the state in this frame.
    pub cost: f64,
    /// η − bᵢ, the distance below the cutoff. It is exactly 0 for a tie with the cutoff, and
    /// negative beyond the beam. For a survivor it is the length of one side of the polytope.
    pub slack: f64,
    /// Whether the state survived, or which limit pruned it.
    pub fate: Fate,
    /// The index of the last arc on the best path to the state. It is `None` for the start state in
    /// frame 0.
    pub arc: Option<u32>,
}

/// The states that one frame reached, with their costs and the cutoff that pruned them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The beam θ of this frame. It is ∞ in frame 0, which is not pruned.
    pub theta: f64,
    /// The least cost in the frame, min b. It is ∞ in an empty frame.
    pub best: f64,
    /// The cutoff η = min b + θ.
    pub eta: f64,
    /// The states that were reached, in ascending order.
    pub nodes: Vec<Node>,
}

impl Frame {
    /// Returns the nodes that pruning kept.
    pub fn survivors(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(|node| node.fate == Fate::Survives)
    }
}

impl Run {
    /// Recomputes a frame from the previous frame's survivors. Frames run from 0 to
    /// [`Self::num_frames`], and any other number is an error.
    pub fn frame(&self, frame: usize) -> Result<Frame> {
        self.check_frame(frame, 0)?;
        let (theta, best) = self.theta_and_best(frame);
        // Only the survivors are stored, so the frame is computed again without pruning.
        let kernel = &self.replay(frame, self.previous_survivors(frame)).kernel;
        let mut tokens = Vec::new();
        kernel.read_into(&mut tokens);

        // Both the tokens and the survivors are in ascending order of state.
        let mut survivors = self.survivors(frame).iter().peekable();
        let nodes = tokens.iter().map(|token| {
            let slack = slack(theta, best, token.cost);
            let fate = match survivors.next_if(|survivor| survivor.state == token.state) {
                Some(_) => Fate::Survives,
                None if slack < 0.0 => Fate::Theta,
                None => Fate::Kappa,
            };
            let arc = kernel.arc_into(token.state);
            Node { state: token.state, cost: token.cost, slack, fate, arc }
        });
        Ok(Frame { theta, best, eta: theta + best, nodes: nodes.collect() })
    }

    /// Returns the metrics of a frame from 1 to [`Self::num_frames`]. Takes time proportional to
    /// the number of that frame's survivors.
    pub fn metrics(&self, frame: usize) -> Result<Metrics> {
        self.check_frame(frame, 1)?;
        let (theta, best) = self.theta_and_best(frame);
        Ok(Metrics::of(self.survivors(frame).iter().map(|token| token.cost), best, theta))
    }

    /// Returns a frame's θ and its least cost. From the frame at which the decode failed, these are
    /// the θ of [`Self::beam`] and ∞.
    pub(crate) fn theta_and_best(&self, frame: usize) -> (f64, f64) {
        match self.trace.summary(frame) {
            Some(summary) => (summary.theta, summary.best),
            None => (self.beam().theta(), INF),
        }
    }

    /// Fails unless the run stores its survivors and `frame` lies between `first` and the last
    /// frame.
    pub(crate) fn check_frame(&self, frame: usize, first: usize) -> Result<()> {
        if !self.has_full_trace() {
            return Err(Error::Limit("Only the path of this run is kept, not its frames.".into()));
        }
        if (first..=self.num_frames()).contains(&frame) {
            return Ok(());
        }
        Err(Error::invalid_option(
            "The frame",
            format!("from {first} to {}", self.num_frames()),
            frame,
        ))
    }
}
