//! One frame in full: every state reached, and what pruning did to it.

use super::beam::slack;
use super::{Fate, Metrics, Run};
use crate::fst::State;
use crate::tropical::INF;
use crate::{Error, Result};

/// A state that a frame reached.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Which state.
    pub state: State,
    /// bᵢ.
    pub cost: f64,
    /// ȳᵢ = η − bᵢ, with a tie as exactly 0. For a survivor it is rᵢ, its side of the polytope.
    pub slack: f64,
    /// Whether it survived.
    pub fate: Fate,
    /// The back-pointer: the index of the last arc of the best way here.
    pub arc: Option<u32>,
}

/// The vector b of one frame, and the polytope b ≤ z ≤ η that its survivors span.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The θ used here; ∞ in frame 0, which is not pruned.
    pub theta: f64,
    /// min b; ∞ in an empty frame.
    pub best: f64,
    /// η = θ + min b.
    pub eta: f64,
    /// In ascending order of state.
    pub nodes: Vec<Node>,
}

impl Frame {
    /// The nodes that go on.
    pub fn survivors(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(|node| node.fate == Fate::Survives)
    }
}

impl Run {
    /// Frame 0 to T, worked out again from the survivors of the one before.
    pub fn frame(&self, frame: usize) -> Result<Frame> {
        self.check_frame(frame, 0)?;
        let (theta, best) = self.theta_and_best(frame);
        let from = frame.checked_sub(1).map_or(&[][..], |before| self.survivors(before));
        let frontier = &self.replay(frame, from).frontier;
        let mut tokens = Vec::new();
        frontier.read_into(&mut tokens);

        let mut survivors = self.survivors(frame).iter().peekable();
        let nodes = tokens.iter().map(|token| {
            let slack = slack(theta, best, token.cost);
            let fate = match survivors.next_if(|survivor| survivor.state == token.state) {
                Some(_) => Fate::Survives,
                None if slack < 0.0 => Fate::Theta,
                None => Fate::Kappa,
            };
            let arc = frontier.arc_into(token.state);
            Node { state: token.state, cost: token.cost, slack, fate, arc }
        });
        Ok(Frame { theta, best, eta: theta + best, nodes: nodes.collect() })
    }

    /// The metrics of frame 1 to T. Costs one pass over that frame's survivors.
    pub fn metrics(&self, frame: usize) -> Result<Metrics> {
        self.check_frame(frame, 1)?;
        let (theta, best) = self.theta_and_best(frame);
        Ok(Metrics::of(self.survivors(frame).iter().map(|token| token.cost), best, theta))
    }

    pub(crate) fn theta_and_best(&self, frame: usize) -> (f64, f64) {
        self.trace.get(frame).map_or((self.beam().theta(), INF), |kept| (kept.theta, kept.best))
    }

    pub(crate) fn check_frame(&self, frame: usize, first: usize) -> Result<()> {
        if !self.has_survivors() {
            return Err(Error::Limit("Only the path of this run is kept, not its frames.".into()));
        }
        if (first..=self.num_frames()).contains(&frame) {
            return Ok(());
        }
        Err(Error::option("The frame", format!("from {first} to {}", self.num_frames()), frame))
    }
}
