//! Forward plus backward cost: how good the best whole path through each state of each frame is.

use super::Exact;
use crate::decode::{Decoder, Policy, Status, Wanted};
use crate::fst::{Arc, Fst, State};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, TIE};
use crate::{Result, memory};

/// For each frame, the states on some whole path, and how much that path costs above the best.
#[derive(Debug)]
pub struct Hindsight {
    excess: Vec<Box<[(State, f64)]>>,
}

impl Hindsight {
    /// The backward costs are a forward decode of the reversed machine on the reversed input.
    pub fn new(exact: &Exact) -> Result<Self> {
        let run = exact.run();
        if !run.has_survivors() {
            return Self::new(&Exact::of(run.decoder().decode(run.input(), Policy::default())?));
        }
        let mut excess = vec![Box::default(); run.num_frames() + 1];
        if run.status() != Status::NoPath {
            let backwards = Decoder::new(&reversed(run.fst(), run.status()))?;
            backwards.run_viterbi(
                &run.input().reversed(),
                &Policy::default(),
                Wanted::Survivors,
                &mut |to_come| {
                    let frame = run.num_frames() - to_come.frame;
                    memory::check_room(to_come.survivors.len() * size_of::<(State, f64)>())?;
                    let mut rest = to_come.survivors.iter().peekable();
                    let through = run.survivors(frame).iter().filter_map(|so_far| {
                        while rest.next_if(|token| token.state < so_far.state).is_some() {}
                        let after = rest.next_if(|token| token.state == so_far.state)?;
                        Some((so_far.state, (so_far.cost + after.cost - run.cost()).max(0.0)))
                    });
                    excess[frame] = through.collect();
                    Ok(())
                },
            )?;
        }
        Ok(Self { excess })
    }

    /// The states of a frame that lie on a whole path within `delta` of the best, ascending.
    pub fn within(&self, frame: usize, delta: f64) -> impl Iterator<Item = State> {
        let states = self.excess.get(frame).into_iter().flatten();
        // Sums over thousands of frames round by more than one frame's tie.
        states.filter(move |&&(_, excess)| excess <= delta + 100.0 * TIE).map(|&(state, _)| state)
    }
}

/// Only what the start reaches, since a negative ε-cycle elsewhere is allowed. If no path is
/// complete, a path may end anywhere.
fn reversed(fst: &Fst, status: Status) -> Fst {
    let reached = fst.reached_states();
    let end = fst.num_states() as State;
    let arcs = Groups::collect(fst.num_states() + 1, || {
        let turned = fst.arcs().map(|(source, arc)| (arc.target, Arc { target: source, ..*arc }));
        let weight = |state: State| {
            if status == Status::Complete { fst.final_weights()[state as usize] } else { 0.0 }
        };
        let endings = fst
            .states()
            .map(move |target| (end, Arc { target, weight: weight(target), ..Arc::default() }));
        turned.chain(endings).filter(|(_, arc)| reached[arc.target as usize] && arc.weight < INF)
    });
    let mut parts = fst.reshaped((0..=u64::from(end)).collect(), vec![INF; end as usize + 1], arcs);
    (parts.start, parts.initial) = (Some(end), 0.0);
    parts.into()
}
