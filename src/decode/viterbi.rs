//! The Viterbi loop: emit, close, prune.

use super::controller::Steering;
use super::dense::{Dense, Scratch};
use super::frontier::{Frontier, Token};
use super::input::LabelCosts;
use super::network::{Method, Network};
use super::sparse::Sparse;
use super::{Decoder, Input, Policy, Why, beam, slack};
use crate::Result;
use crate::tropical::INF;
use crate::tropical::weight::least;

/// One frame, just after pruning. Tokens are in ascending order of state.
pub(crate) struct Pruned<'a> {
    pub frame: usize,
    pub best: f64,
    pub theta: f64,
    pub why: Why,
    /// Whole only if [`Wanted::AllReached`].
    pub reached: &'a [Token],
    /// How many were left before κ.
    pub within_theta: usize,
    pub survivors: &'a [Token],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Work on states that θ will prune may be skipped.
    Survivors,
    AllReached,
}

impl Decoder {
    /// Hands `visit` each frame, from 0 to the last that has any state.
    pub(crate) fn run_viterbi(
        &self,
        input: &Input,
        policy: &Policy,
        wanted: Wanted,
        visit: &mut dyn FnMut(&Pruned) -> Result<()>,
    ) -> Result<()> {
        input.check_suits(&self.network.fst)?;
        let mut viterbi = Viterbi::new(&self.network, input, policy, wanted);
        if viterbi.survivors.is_empty() {
            return Ok(());
        }
        visit(&viterbi.as_first_frame())?;
        for frame in 1..=input.num_frames() {
            let Some(pruned) = viterbi.advance(frame) else { break };
            visit(&pruned)?;
        }
        Ok(())
    }
}

/// The scratch space of the network's [`Method`].
enum Kernel<'a> {
    Plain(Frontier),
    Sparse(Sparse),
    Dense(&'a Dense, Scratch),
}

/// All that the frames after this one depend on.
pub(super) struct Checkpoint {
    pub frame: usize,
    pub survivors: Vec<Token>,
    steering: Option<Steering>,
}

pub(super) struct Viterbi<'a> {
    network: &'a Network,
    pub input: &'a Input,
    policy: &'a Policy,
    steering: Option<Steering>,
    /// Whether θ is known before a frame is computed, and nobody needs what it prunes.
    may_cut_early: bool,
    kernel: Kernel<'a>,
    label_costs: LabelCosts,
    /// The vector b, less what lies more than `cut_at` above `best`.
    reached: Vec<Token>,
    best: f64,
    cut_at: f64,
    pub survivors: Vec<Token>,
    kappa_scratch: Vec<f64>,
}

impl<'a> Viterbi<'a> {
    /// Starts with frame 0: λ, closed over input-ε arcs.
    pub fn new(network: &'a Network, input: &'a Input, policy: &'a Policy, wanted: Wanted) -> Self {
        let mut frontier = Frontier::new(network);
        let mut survivors = Vec::new();
        frontier.start(network);
        frontier.close(network);
        frontier.read_into(&mut survivors);
        let steering = policy.steering();
        Self {
            network,
            input,
            policy,
            may_cut_early: wanted == Wanted::Survivors
                && steering.is_none()
                && policy.ceilings.is_none(),
            steering,
            kernel: match &network.method {
                Method::Plain => Kernel::Plain(frontier),
                Method::Sparse => Kernel::Sparse(Sparse::new(network)),
                Method::Dense(dense) => Kernel::Dense(dense, Scratch::default()),
            },
            label_costs: LabelCosts::new(input),
            reached: Vec::new(),
            best: least(survivors.iter().map(|token| token.cost)),
            cut_at: INF,
            survivors,
            kappa_scratch: Vec::new(),
        }
    }

    /// Nothing if no state is left.
    #[inline(always)]
    pub fn advance(&mut self, frame: usize) -> Option<Pruned<'_>> {
        self.emit(frame);
        self.close();
        if self.reached.is_empty() { None } else { Some(self.prune(frame)) }
    }

    pub fn checkpoint(&self, frame: usize) -> Checkpoint {
        Checkpoint { frame, survivors: self.survivors.clone(), steering: self.steering.clone() }
    }

    pub fn resume(&mut self, checkpoint: &Checkpoint) {
        self.survivors.clone_from(&checkpoint.survivors);
        self.steering.clone_from(&checkpoint.steering);
    }

    /// The survivors as they stand, as a frame 0, which is not pruned.
    pub fn as_first_frame(&self) -> Pruned<'_> {
        Pruned {
            frame: 0,
            best: self.best,
            theta: INF,
            why: Why::Fixed,
            reached: &self.survivors,
            within_theta: self.survivors.len(),
            survivors: &self.survivors,
        }
    }

    /// Follows the arcs that read this frame, out of the survivors.
    fn emit(&mut self, frame: usize) {
        let costs = self.label_costs.at(self.input, frame);
        match &mut self.kernel {
            Kernel::Plain(frontier) => frontier.emit(self.network, costs, &self.survivors),
            Kernel::Sparse(sparse) => {
                if self.may_cut_early {
                    self.cut_at = self.policy.planned(frame).0;
                }
                self.best = sparse.emit(self.network, costs, &self.survivors, self.cut_at);
            }
            Kernel::Dense(dense, scratch) => {
                self.best = dense.emit(costs, &self.survivors, scratch, &mut self.reached);
            }
        }
    }

    /// Follows input-ε arcs, which leaves b in `reached`.
    fn close(&mut self) {
        match &mut self.kernel {
            Kernel::Plain(frontier) => {
                frontier.close(self.network);
                frontier.read_into(&mut self.reached);
                self.best = least(self.reached.iter().map(|token| token.cost));
            }
            Kernel::Sparse(sparse) => {
                sparse.close(self.network, self.best, self.cut_at);
                sparse.drain(self.best, self.cut_at, &mut self.reached);
            }
            // A dense network has no input-ε arc.
            Kernel::Dense(..) => {}
        }
    }

    /// Keeps what is within θ of the best, and of that the κ cheapest.
    fn prune(&mut self, frame: usize) -> Pruned<'_> {
        let (theta, why) = self.choose_theta(frame);
        if self.may_cut_early && theta == self.cut_at {
            std::mem::swap(&mut self.survivors, &mut self.reached);
        } else {
            keep_within(&self.reached, self.best, theta, &mut self.survivors);
        }
        let within_theta = self.survivors.len();
        if let Some(kappa) = self.policy.beam.kappa().filter(|&kappa| kappa < within_theta) {
            beam::keep_cheapest(&mut self.survivors, kappa, &mut self.kappa_scratch);
        }
        Pruned {
            frame,
            best: self.best,
            theta,
            why,
            reached: &self.reached,
            within_theta,
            survivors: &self.survivors,
        }
    }

    fn choose_theta(&mut self, frame: usize) -> (f64, Why) {
        if let Some(ceilings) = &self.policy.ceilings {
            return ((ceilings[frame] - self.best).max(0.0), Why::Scheduled);
        }
        let planned = self.policy.planned(frame);
        let Some(steering) = &mut self.steering else { return planned };
        // The controller sees scheduled frames too, since it has a past to keep.
        let steered = steering.decide(self.reached.iter().map(|token| token.cost - self.best));
        let chosen = if planned.1 == Why::Scheduled { planned } else { steered };
        steering.previous = chosen.0;
        chosen
    }
}

#[inline(never)]
fn keep_within(reached: &[Token], best: f64, theta: f64, survivors: &mut Vec<Token>) {
    survivors.clear();
    survivors.extend(reached.iter().filter(|token| slack(theta, best, token.cost) >= 0.0));
}
