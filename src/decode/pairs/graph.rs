//! A search space, with the bounds that let the kernel skip an arc without consulting the model.

use super::label_index::LabelIndex;
use crate::decode::state_set::StateSet;
use crate::fst::pair_names::PairNames;
use crate::fst::search_space::SearchSpace;
use crate::fst::{Arc, EPSILON, MAX_STATE_ID, Shared, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Error, Result};

/// An input-ε arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct EpsilonArc {
    /// A lower bound on the arc's weight, plus that of any input-ε arcs that follow it.
    pub least_weight: f32,
    pub arc: Arc,
}

#[derive(Debug)]
pub(in crate::decode) struct PairGraph {
    pub space: Shared<SearchSpace>,
    pub(super) names: Shared<PairNames>,
    pub(super) emitting: LabelIndex,
    /// The input-ε arcs, grouped by source state.
    pub(super) epsilons: Groups<EpsilonArc>,
    /// The states that have an input-ε arc.
    pub states_with_epsilons: StateSet,
    /// The largest amount by which a path of input-ε arcs can lower a cost.
    pub max_epsilon_gain: f64,
    pub has_epsilon_arcs: bool,
}

impl PairGraph {
    /// Fails on a cycle of input-ε arcs, since the model could give that cycle a negative weight.
    pub fn new(space: SearchSpace) -> Result<Self> {
        let space = Shared::new(space);
        let fst = &space.fst;
        if u128::from(space.model.num_ids()) * fst.num_states() as u128 > u128::from(MAX_STATE_ID) {
            return Err(Error::Limit(
                "The machine has too many states for this language model.".into(),
            ));
        }
        let mut states_with_epsilons = StateSet::new(fst.num_states());
        let mut sources = Vec::new();
        for state in fst.states() {
            if fst.arcs_from(state).iter().any(|arc| arc.input == EPSILON) {
                states_with_epsilons.insert(state);
                sources.push(state);
            }
        }
        let least_closures = least_closure_weights(&space, &sources)?;
        let least_weight = |arc: &Arc| {
            ((space.least_weight(arc) + least_closures[arc.target as usize]) as f32).next_down()
        };
        let mut epsilons = Groups::new();
        for state in fst.states() {
            let arcs = fst.finite_arcs_from(state).filter(|(_, arc)| arc.input == EPSILON);
            epsilons.push_group(
                arcs.map(|(_, &arc)| EpsilonArc { least_weight: least_weight(&arc), arc }),
            );
        }
        Ok(Self {
            emitting: LabelIndex::new(fst, least_weight),
            epsilons,
            states_with_epsilons,
            max_epsilon_gain: least_closures.iter().fold(0.0, |gain, &least| gain.max(-least)),
            has_epsilon_arcs: !sources.is_empty(),
            names: Shared::new(PairNames::new(space.clone())),
            space,
        })
    }
}

/// Returns, for each state, a lower bound on the weight of any path of input-ε arcs from it.
/// `sources` are the states that have such arcs.
fn least_closure_weights(space: &SearchSpace, sources: &[State]) -> Result<Vec<f64>> {
    let fst = &space.fst;
    let epsilons = |state| fst.arcs_from(state).iter().filter(|arc| arc.input == EPSILON);
    // A state's bound is NaN until the bounds of all its successors are known.
    let mut least = vec![0.0; fst.num_states()];
    sources.iter().for_each(|&state| least[state as usize] = f64::NAN);
    let mut is_on_stack = vec![false; fst.num_states()];
    let mut stack = Vec::new();
    for &source in sources {
        stack.push(source);
        while let Some(&state) = stack.last() {
            is_on_stack[state as usize] = true;
            match epsilons(state).find(|arc| least[arc.target as usize].is_nan()) {
                Some(arc) if is_on_stack[arc.target as usize] => {
                    return Err(Error::Unsupported(format!(
                        "State {} is on a cycle of input-ε arcs, so a language model cannot be applied during the search.",
                        fst.id(arc.target)
                    )));
                }
                Some(arc) => stack.push(arc.target),
                None => {
                    let paths = epsilons(state)
                        .map(|arc| space.least_weight(arc) + least[arc.target as usize]);
                    least[state as usize] = paths.fold(INF, f64::min).min(0.0);
                    is_on_stack[state as usize] = false;
                    stack.pop();
                }
            }
        }
    }
    Ok(least)
}
