//! Finds the states that an ideal beam would keep, as the forward–backward pass of lattice pruning
//! does.
//!
//! A state's forward cost plus its backward cost is the cost of the best path that goes through
//! the state in that frame and reads the whole input. The state's *excess* is that cost minus the
//! cost of the best path of all. The pass takes two unpruned decodes, and stores every state that
//! they both reach in a frame.

use super::diagnosis::ReferenceRun;
use crate::decode::{Beam, Decoder, RequiredTokens, Run, Status};
use crate::fst::{Arc, Fst, State, StateId};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, TIE};
use crate::{Result, memory};

/// The rounding error that an excess may have. It is wider than one frame's tie, because costs are
/// summed over thousands of frames.
const EXCESS_TOLERANCE: f64 = 100.0 * TIE;

/// For each state of each frame, how much more the best path through it costs than the best path.
#[derive(Debug)]
pub struct Hindsight {
    /// For each frame from 0, the states on a path through the whole input, in ascending order,
    /// each with its excess.
    excess: Vec<Box<[(State, f64)]>>,
    /// The machine to which those states belong.
    fst: Fst,
}

impl Hindsight {
    /// Computes the excess costs. The forward costs come from `reference`, which is decoded again
    /// if it has no trace. The backward costs come from decoding the reversed input with the
    /// reversed machine.
    pub fn new(reference: &ReferenceRun) -> Result<Self> {
        let run = reference.run();
        if !run.has_full_trace() {
            let traced_run = run.decoder().decode(run.input(), forward_beam(reference)?)?;
            return Self::new(&ReferenceRun::from_run(traced_run));
        }
        let mut excess = vec![Box::default(); run.num_frames() + 1];
        if run.status() != Status::NoPath {
            let backward_decoder = Decoder::new(&reverse_reachable(run.fst(), run.status()))?;
            backward_decoder.run_viterbi(
                &run.input().reversed(),
                &run.decoder().widest_beam().into(),
                RequiredTokens::Survivors,
                &mut |backward_frame| {
                    let frame = run.num_frames() - backward_frame.frame;
                    memory::check_budget(
                        backward_frame.survivors.len() * size_of::<(State, f64)>(),
                    )?;
                    // Both lists of tokens are sorted by state, so one merge pairs them up.
                    let mut tokens = backward_frame.survivors.iter().peekable();
                    let states = run.survivors(frame).iter().filter_map(|forward| {
                        while tokens.next_if(|token| token.state < forward.state).is_some() {}
                        let backward = tokens.next_if(|token| token.state == forward.state)?;
                        Some((forward.state, (forward.cost + backward.cost - run.cost()).max(0.0)))
                    });
                    excess[frame] = states.collect();
                    Ok(())
                },
            )?;
        }
        Ok(Self { excess, fst: run.fst().clone() })
    }

    /// Returns the states of `frame` that lie on a path within `delta` of the best path's cost, in
    /// ascending order. They are indices into the machine, and not the ids from its file.
    pub fn within(&self, frame: usize, delta: f64) -> impl Iterator<Item = State> {
        let states = self.excess.get(frame).into_iter().flatten();
        states
            .filter(move |&&(_, excess)| excess <= delta + EXCESS_TOLERANCE)
            .map(|&(state, _)| state)
    }

    /// Returns the states of [`Self::within`] as states of a run's machine. A state is `None` if the
    /// run applied a language model during its search, and never met it.
    pub(crate) fn within_run(
        &self,
        run: &Run,
        frame: usize,
        delta: f64,
    ) -> impl Iterator<Item = Option<State>> {
        self.within(frame, delta).map(|state| run.state_like(&self.fst, state))
    }

    /// Returns the ids of the states of [`Self::within`].
    #[doc(hidden)]
    pub fn ids_within(&self, frame: usize, delta: f64) -> impl Iterator<Item = StateId> {
        self.within(frame, delta).map(|state| self.fst.id(state))
    }
}

/// Returns the beam of the forward pass. With a large language model it is only somewhat wider than
/// the best path needs, so that the pass fits in memory.
fn forward_beam(reference: &ReferenceRun) -> Result<Beam> {
    const MARGIN: f64 = 6.0;
    let decoder = reference.run().decoder();
    let theta = if decoder.needs_pruning() { reference.safe_theta() + MARGIN } else { INF };
    Beam::new(theta, decoder.default_beam().kappa().map(|kappa| kappa.max(reference.safe_kappa())))
}

/// Returns the reversed machine, with a new start state that has an ε arc to each state where a
/// path may end. Those are the final states if `status` is complete, and otherwise all states.
///
/// States that the original start does not reach get no arcs into them, because they are allowed
/// to lie on a negative ε-cycle.
fn reverse_reachable(fst: &Fst, status: Status) -> Fst {
    let is_reached = fst.accessible_states();
    let new_start = fst.num_states() as State;
    let num_states = fst.num_states() + 1;
    let end_weight = |state: State| {
        if status == Status::Complete { fst.final_weights()[state as usize] } else { 0.0 }
    };
    let arcs = Groups::collect(num_states, || {
        let reversed_arcs =
            fst.arcs().map(|(source, arc)| (arc.target, Arc { target: source, ..*arc }));
        let start_arcs = fst.states().map(move |target| {
            (new_start, Arc { target, weight: end_weight(target), ..Arc::default() })
        });
        reversed_arcs
            .chain(start_arcs)
            .filter(|(_, arc)| is_reached[arc.target as usize] && arc.weight < INF)
    });
    let mut reversed =
        fst.with_states_and_arcs((0..=u64::from(new_start)).collect(), vec![INF; num_states], arcs);
    reversed.start = Some(new_start);
    reversed.initial_weight = 0.0;
    reversed.into()
}
