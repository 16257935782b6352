//! Operations by name, reweighting and trimming.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::fst::Fst;
use tropiscope::operation::{Operation, Value};
use tropiscope::transform::{Total, potentials, push, reweight, trim};
use tropiscope::tropical::INF;

use crate::support::brute_force::{cost_to_finish, pair_weights, reaches};
use crate::support::random::{machines, quarters, read, seeded};
use crate::support::{assert_fails, fst, listing};

const FIGURE_1: &str = "0 1 α A 1; 0 2 α A 2; 1 3 ζ Z 42; 2 4 χ X 3; 3; 4";

fn apply(name: &str, machine: &Fst, settings: &[(&str, Value)]) -> tropiscope::Result<Fst> {
    Ok(Operation::named(name)?.apply(&[machine], settings)?.fst().clone())
}

/// Each state's id, with the ids that it came from.
fn origins(name: &str, machine: &str) -> Vec<(u64, Vec<u64>)> {
    let derived = Operation::named(name).unwrap().apply(&[&fst(machine)], &[]).unwrap();
    let came_from = |state| derived.origins(state).iter().map(|origin| origin.state).collect();
    derived.fst().states().map(|state| (derived.fst().id(state), came_from(state))).collect()
}

#[test]
fn settings_reach_the_operation_and_have_defaults() {
    let machine = fst(FIGURE_1);
    assert_eq!(apply("push", &machine, &[]).unwrap().arcs_from(0)[0].weight, 43.0);
    let initial = [("total", Value::Choice("initial".into()))];
    assert_eq!(apply("push", &machine, &initial).unwrap().initial_weight(), 5.0);

    let hidden = fst("0 1 ε ε 1; 1 2 a A 2; 2");
    assert_eq!(apply("removeEpsilons", &hidden, &[]).unwrap().num_states(), 2);
    let untrimmed = apply("removeEpsilons", &hidden, &[("trim", Value::Flag(false))]);
    assert_eq!(untrimmed.unwrap().num_states(), 3);

    let own = [("potentials", Value::StateWeights(vec![(1, 40.0), (4, -1.0)]))];
    assert_eq!(
        listing(&apply("reweight", &machine, &own).unwrap()),
        "0 1 α A 41; 0 2 α A 2; 1 3 ζ Z 2; 2 4 χ X 2; 3; 4 1"
    );
}

#[test]
fn a_wrong_request_says_what_would_be_right() {
    let machine = fst(FIGURE_1);
    assert_fails(apply("shove", &machine, &[]), None, "“push”");
    assert_fails(apply("push", &machine, &[("trim", Value::Flag(true))]), None, "one of “total”");
    let nowhere = [("total", Value::Choice("final".into()))];
    assert_fails(apply("push", &machine, &nowhere), None, "“arcs”, “initial”, not “final”");
    assert_fails(Operation::named("trim").unwrap().apply(&[], &[]), None, "1 for trim, not 0");
    let stranger = [("potentials", Value::StateWeights(vec![(9, 1.0)]))];
    assert_fails(apply("reweight", &machine, &stranger), None, "no state 9");
    assert_fails(reweight(&machine, &[0.0]), None, "1 potentials for 5 states");
    for invalid in [f64::NAN, -INF, 1e300] {
        assert_fails(reweight(&machine, &[invalid; 5]), None, "A potential must be");
    }
}

#[test]
fn a_state_comes_from_its_namesake_unless_it_was_invented() {
    assert_eq!(origins("trim", "5 7 a a 1; 5 6 b b 1; 7"), [(5, vec![5]), (7, vec![7])]);
    assert_eq!(origins("removeEpsilons", "0 1 ε ε 1; 1 2 a a 1; 2"), [(0, vec![0]), (2, vec![2])]);
    assert_eq!(origins("push", "3 3 a a 1; 3 2"), [(3, vec![3]), (4, vec![])]);
}

#[test]
fn an_infinite_potential_kills_its_state_without_a_nan() {
    let killed = reweight(&fst("0 1 a a 1; 1 2 b b 1; 1 5; 2"), &[0.0, INF, 0.0]).unwrap();
    assert!(killed.arcs().all(|(_, arc)| arc.weight == INF));
    assert_eq!(killed.final_weights(), [INF, INF, 0.0]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_potentials_keep_every_pairs_weight(text in machines(5), v in vec(quarters(-20..20), 5)) {
        let machine = read(&text);
        let moved = reweight(&machine, &v[..machine.num_states()]).unwrap();
        prop_assert_eq!(pair_weights(&moved, 4), pair_weights(&machine, 4));
    }

    #[test]
    fn pushing_is_reweighting_by_the_potentials(text in machines(6)) {
        let machine = read(&text);
        let moved = reweight(&machine, &potentials(&machine).unwrap()).unwrap();
        let pushed = push(&machine, Total::Initial).unwrap();
        prop_assert_eq!(moved.initial_weight(), pushed.initial_weight());
        prop_assert_eq!(moved.to_text(), pushed.to_text());
    }

    #[test]
    fn trimming_keeps_the_useful_states_and_every_pairs_weight(text in machines(6)) {
        let machine = read(&text);
        let (trimmed, start) = (trim(&machine), machine.start().unwrap());
        for state in machine.states() {
            let is_useful = reaches(&machine, start, state) && cost_to_finish(&machine, state) < INF;
            prop_assert_eq!(trimmed.state(machine.id(state)).is_some(), is_useful);
        }
        prop_assert_eq!(pair_weights(&trimmed, 4), pair_weights(&machine, 4));
    }
}
