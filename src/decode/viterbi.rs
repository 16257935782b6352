//! The frame loop of Viterbi beam search. For each frame, it follows emitting arcs (`emit`),
//! follows non-emitting arcs (`close`), and applies the beam θ and the max-active limit κ
//! (`prune`). The tokens that pruning keeps are the frame's survivors.
//!
//! One of four kernels does the first two phases. The plain kernel handles any
//! machine, the sparse kernel prunes as it goes, the dense kernel uses matrix products, and the
//! kernel for pairs applies a language model. The
//! policy gives each frame's θ, which is fixed, scheduled for that frame by the user, or adapted by
//! a controller.
//!
//! The loop holds only the current frame, so a caller that needs a traceback must store the
//! survivors.

use super::controller::ControllerState;
use super::dense::{DenseKernel, DenseScratch};
use super::graph::{DecodingGraph, KernelChoice};
use super::input::LabelCosts;
use super::pairs::{Limits, PairGraph, PairKernel};
use super::plain::PlainKernel;
use super::pool::Borrowed;
use super::sparse::SparseKernel;
use super::token::Token;
use super::trace::FrameSummary;
use super::{Input, Policy, ThetaReason, beam, slack};
use crate::fst::Label;
use crate::fst::search_space::Pair;
use crate::tropical::INF;
use crate::tropical::weight::least;

/// One frame, just after pruning. Tokens are in ascending order of state.
pub(crate) struct PrunedFrame<'a> {
    /// The frame's number. Frame 0 comes before any input.
    pub frame: usize,
    /// The least cost of any token in the frame.
    pub best: f64,
    /// The beam that was applied.
    pub theta: f64,
    /// The reason for that choice of beam.
    pub reason: ThetaReason,
    /// The tokens before pruning. This is valid only with [`RequiredTokens::AllReached`]. Otherwise
    /// it may hold stale tokens.
    pub reached: &'a [Token],
    /// The number of tokens within the beam, before κ was applied. This too is valid only with
    /// [`RequiredTokens::AllReached`].
    pub within_theta: usize,
    /// The tokens that both θ and κ kept.
    pub survivors: &'a [Token],
    /// If a language model is applied during the search, this holds the pair of each survivor, and
    /// a survivor's `state` is only its index. It is otherwise empty.
    pub pairs: &'a [Pair],
    /// For each of `pairs`, what its path has written in this frame.
    pub outputs: &'a [Label],
}

impl PrunedFrame<'_> {
    /// Returns the values that a trace stores for the frame, apart from its tokens.
    pub(super) fn summary(&self) -> FrameSummary {
        FrameSummary { best: self.best, theta: self.theta, reason: self.reason }
    }
}

/// The tokens that the caller needs to see in each frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RequiredTokens {
    /// Only the survivors, so a kernel may skip work on tokens that the beam will prune.
    Survivors,
    /// Every token, including those that are then pruned.
    AllReached,
}

/// The kernel that the decoding graph chose, with its working memory.
enum Kernel<'a> {
    Plain(Borrowed<PlainKernel>),
    Sparse(Borrowed<SparseKernel>),
    Dense(&'a DenseKernel, DenseScratch),
    Pairs(&'a PairGraph, Borrowed<PairKernel>),
}

impl<'a> Kernel<'a> {
    /// Returns the graph's kernel, and the tokens of frame 0.
    fn start(graph: &'a DecodingGraph) -> (Self, Vec<Token>) {
        let mut tokens = Vec::new();
        let mut start_plain = || {
            let mut plain = graph.idle_kernels.borrow(|| PlainKernel::new(graph));
            plain.start(graph);
            plain.close(graph);
            plain.read_into(&mut tokens);
            plain
        };
        let kernel = match &graph.kernel {
            KernelChoice::Plain => Self::Plain(start_plain()),
            KernelChoice::Sparse => {
                start_plain();
                Self::Sparse(graph.idle_kernels.borrow(|| SparseKernel::new(graph)))
            }
            KernelChoice::Dense(dense) => {
                start_plain();
                Self::Dense(dense, DenseScratch::default())
            }
            KernelChoice::Pairs(pairs) => {
                let mut kernel = graph.idle_kernels.borrow(|| PairKernel::new(pairs));
                kernel.start(pairs);
                kernel.close(pairs);
                kernel.read_into(&mut tokens);
                kernel.keep(&mut tokens);
                Self::Pairs(pairs, kernel)
            }
        };
        (kernel, tokens)
    }

    /// Returns the pairs of the latest survivors, if the kernel has pairs.
    #[inline(always)]
    fn pairs(&self) -> &[Pair] {
        if let Self::Pairs(_, kernel) = self { &kernel.survivors } else { &[] }
    }

    #[inline(always)]
    fn outputs(&self) -> &[Label] {
        if let Self::Pairs(_, kernel) = self { &kernel.outputs } else { &[] }
    }
}

/// The search's state after one frame: everything that later frames depend on.
pub(super) struct Checkpoint {
    pub frame: usize,
    pub survivors: Vec<Token>,
    /// The history of the controller that adapts θ, if there is one.
    controller: Option<ControllerState>,
}

/// A beam search in progress over one input.
pub(super) struct Viterbi<'a> {
    graph: &'a DecodingGraph,
    pub input: &'a Input,
    policy: &'a Policy,
    /// The state of the controller that adapts θ, or `None` if the policy has no controller.
    controller: Option<ControllerState>,
    /// Whether a kernel may prune while it computes a frame. That requires that θ is known in
    /// advance, and that the caller does not need the pruned tokens.
    may_prune_early: bool,
    kernel: Kernel<'a>,
    label_costs: LabelCosts,
    /// The current frame's tokens before pruning, except those beyond `early_beam`.
    reached: Vec<Token>,
    /// The least cost in the current frame.
    best: f64,
    /// The beam that the sparse kernel applies while it computes a frame, or ∞ if it applies none.
    early_beam: f64,
    /// The survivors of the latest frame, in ascending order of state.
    pub survivors: Vec<Token>,
    /// A buffer for selecting the κ cheapest tokens.
    kappa_scratch: Vec<f64>,
}

impl<'a> Viterbi<'a> {
    /// Starts the search at frame 0, which holds the start state and the states that non-emitting
    /// arcs reach from it.
    pub fn new(
        graph: &'a DecodingGraph,
        input: &'a Input,
        policy: &'a Policy,
        required: RequiredTokens,
    ) -> Self {
        let (kernel, survivors) = Kernel::start(graph);
        let controller = policy.start_controller();
        Self {
            graph,
            input,
            policy,
            may_prune_early: required == RequiredTokens::Survivors
                && controller.is_none()
                && policy.path_costs.is_none(),
            controller,
            kernel,
            label_costs: LabelCosts::new(input),
            reached: Vec::new(),
            best: least(survivors.iter().map(|token| token.cost)),
            early_beam: INF,
            survivors,
            kappa_scratch: Vec::new(),
        }
    }

    /// Computes and prunes `frame` from the current survivors. Returns `None` if the frame has no
    /// tokens.
    #[inline(never)]
    pub fn advance(&mut self, frame: usize) -> Option<PrunedFrame<'_>> {
        self.emit(frame);
        self.close();
        if self.reached.is_empty() { None } else { Some(self.prune(frame)) }
    }

    /// Saves the search's state. `frame` is the number of the latest frame.
    pub fn checkpoint(&self, frame: usize) -> Checkpoint {
        Checkpoint { frame, survivors: self.survivors.clone(), controller: self.controller.clone() }
    }

    /// Restores a saved state, so that the search can continue with the frame after the checkpoint.
    pub fn resume(&mut self, checkpoint: &Checkpoint) {
        self.survivors.clone_from(&checkpoint.survivors);
        self.controller.clone_from(&checkpoint.controller);
    }

    /// Returns the current survivors as if they were frame 0, which is not pruned.
    pub fn as_first_frame(&self) -> PrunedFrame<'_> {
        PrunedFrame {
            frame: 0,
            best: self.best,
            theta: INF,
            reason: ThetaReason::Fixed,
            reached: &self.survivors,
            within_theta: self.survivors.len(),
            survivors: &self.survivors,
            pairs: self.kernel.pairs(),
            outputs: self.kernel.outputs(),
        }
    }

    /// Follows the emitting arcs out of the survivors, and adds this frame's acoustic costs.
    #[inline(always)]
    fn emit(&mut self, frame: usize) {
        let costs = self.label_costs.at(self.input, frame);
        match &mut self.kernel {
            Kernel::Plain(plain) => plain.emit(self.graph, costs, &self.survivors),
            Kernel::Sparse(sparse) => {
                if self.may_prune_early {
                    (self.early_beam, _) = self.policy.scheduled_or_fixed_theta(frame);
                }
                self.best = sparse.emit(self.graph, costs, &self.survivors, self.early_beam);
            }
            Kernel::Dense(dense, scratch) => {
                self.best = dense.emit(costs, &self.survivors, scratch, &mut self.reached);
            }
            Kernel::Pairs(pairs, kernel) => {
                let mut limits = Limits::NONE;
                if self.may_prune_early {
                    (self.early_beam, _) = self.policy.scheduled_or_fixed_theta(frame);
                    limits = Limits { theta: self.early_beam, kappa: self.policy.beam.kappa() };
                }
                kernel.emit(pairs, costs, &self.survivors, limits);
            }
        }
    }

    /// Follows non-emitting arcs, and leaves the frame's tokens in `reached`.
    #[inline(always)]
    fn close(&mut self) {
        match &mut self.kernel {
            Kernel::Plain(plain) => {
                plain.close(self.graph);
                plain.read_into(&mut self.reached);
                self.best = least(self.reached.iter().map(|token| token.cost));
            }
            Kernel::Sparse(sparse) => {
                sparse.close(self.graph, self.best, self.early_beam);
                sparse.drain(self.best, self.early_beam, &mut self.reached);
            }
            // The dense kernel is chosen only for machines without non-emitting arcs.
            Kernel::Dense(..) => {}
            Kernel::Pairs(pairs, kernel) => {
                kernel.close(pairs);
                self.best = kernel.read_into(&mut self.reached);
            }
        }
    }

    /// Keeps the tokens within θ of the best cost, and then the κ cheapest of those.
    #[inline(always)]
    fn prune(&mut self, frame: usize) -> PrunedFrame<'_> {
        let (theta, reason) = self.choose_theta(frame);
        if self.may_prune_early && theta == self.early_beam {
            // The tokens are already within this beam. A swap avoids copying them, but leaves the
            // previous frame's survivors in `reached`.
            std::mem::swap(&mut self.survivors, &mut self.reached);
        } else {
            keep_within_beam(&self.reached, self.best, theta, &mut self.survivors);
        }
        let within_theta = self.survivors.len();
        if let Some(kappa) = self.policy.beam.kappa().filter(|&kappa| kappa < within_theta) {
            beam::keep_cheapest(&mut self.survivors, kappa, &mut self.kappa_scratch);
        }
        if let Kernel::Pairs(_, kernel) = &mut self.kernel {
            kernel.keep(&mut self.survivors);
        }
        PrunedFrame {
            frame,
            best: self.best,
            theta,
            reason,
            reached: &self.reached,
            within_theta,
            survivors: &self.survivors,
            pairs: self.kernel.pairs(),
            outputs: self.kernel.outputs(),
        }
    }

    /// Returns the frame's beam and the reason for it. If the policy is to keep a given path, θ is
    /// that path's distance from the best cost. Otherwise the schedule takes precedence, then the
    /// controller, and then the fixed beam.
    #[inline(always)]
    fn choose_theta(&mut self, frame: usize) -> (f64, ThetaReason) {
        if let Some(path_costs) = &self.policy.path_costs {
            return ((path_costs[frame] - self.best).max(0.0), ThetaReason::Scheduled);
        }
        let (preset_theta, preset_reason) = self.policy.scheduled_or_fixed_theta(frame);
        let Some(controller) = &mut self.controller else { return (preset_theta, preset_reason) };
        // The controller also sees scheduled frames, because it keeps a history.
        let controlled =
            controller.choose_theta(self.reached.iter().map(|token| token.cost - self.best));
        let (theta, reason) = match preset_reason {
            ThetaReason::Scheduled => (preset_theta, preset_reason),
            _ => controlled,
        };
        controller.previous_theta = theta;
        (theta, reason)
    }
}

/// Replaces the contents of `survivors` with the tokens within `theta` of `best`.
#[inline(never)]
fn keep_within_beam(reached: &[Token], best: f64, theta: f64, survivors: &mut Vec<Token>) {
    survivors.clear();
    survivors.extend(reached.iter().filter(|token| slack(theta, best, token.cost) >= 0.0));
}
