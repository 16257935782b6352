use tropiscope::transform::{Total, Trim, best_paths, potentials, push, remove_epsilons};
use tropiscope::tropical::INF;

use crate::support::{assert_close, cycle_of, fst, listing};

const FIGURE_1: &str = "0 1 α A 1; 0 2 α A 2; 1 3 ζ Z 42; 2 4 χ X 3; 3; 4";
const WITH_EPSILONS: &str =
    "0 1 ε ε 1; 1 0 ε ε 2; 1 2 a y 3; 1 2 b y 4; 0 2 a y 5; 2 3 ε z 1; 1 0.5; 3";

#[test]
fn figure_1_under_both_conventions() {
    let machine = fst(FIGURE_1);
    assert_eq!(potentials(&machine).unwrap(), [5.0, 42.0, 3.0, 0.0, 0.0]);
    for (total, initial, weights) in
        [(Total::Arcs, 0.0, [43.0, 5.0, 0.0, 0.0]), (Total::Initial, 5.0, [38.0, 0.0, 0.0, 0.0])]
    {
        let pushed = push(&machine, total).unwrap();
        assert_eq!(pushed.initial_weight(), initial);
        assert_eq!(pushed.arcs().map(|(_, arc)| arc.weight).collect::<Vec<_>>(), weights);
        assert_eq!(listing(&pushed), "0 1 α A 43; 0 2 α A 5; 1 3 ζ Z 0; 2 4 χ X 0; 3; 4");
    }
}

#[test]
fn an_entered_start_gets_a_new_start_only_for_a_nonzero_total() {
    for total in [Total::Arcs, Total::Initial] {
        let pushed = push(&fst("0 0 a a 1; 0 2"), total).unwrap();
        assert_eq!(listing(&pushed), "1 0 <eps> <eps> 2; 0 0 a a 1; 0");
    }
    assert_eq!(push(&fst("0 0 a a 1; 0"), Total::Arcs).unwrap().num_states(), 1);
}

#[test]
fn arcs_into_dead_states_weigh_infinity() {
    let pushed = push(&fst("0 1 a a 1; 0 2 b b 1; 2 3 c c 1; 1"), Total::Arcs).unwrap();
    assert_eq!(pushed.arcs().map(|(_, arc)| arc.weight).collect::<Vec<_>>(), [1.0, INF, INF]);
    let hopeless = push(&fst("0 0 a a 1"), Total::Arcs).unwrap();
    assert_eq!(listing(&hopeless), "0 0 a a Infinity");
}

#[test]
fn epsilon_removal_example() {
    let removed = remove_epsilons(&fst(WITH_EPSILONS), Trim::Useless).unwrap();
    assert_eq!(listing(&removed), "0 2 a y 4; 0 2 b y 5; 0 1.5; 2 3 ε z 1; 3");
    let untrimmed = remove_epsilons(&fst(WITH_EPSILONS), Trim::Nothing).unwrap();
    assert!(listing(&untrimmed).contains("1 2 a y 3; 1 2 b y 4; 1 0.5"));
}

#[test]
fn a_machine_that_accepts_nothing_trims_to_nothing() {
    let removed = remove_epsilons(&fst("0 1 a b 1"), Trim::Useless).unwrap();
    assert_eq!(
        (removed.num_states(), removed.start(), removed.to_text()),
        (0, None, String::new())
    );
}

#[test]
fn the_cycle_comes_back_with_ids_weight_and_line() {
    let machine = fst("5 7 a a 1; 9 7 ε ε -3; 7 9 ε ε 1; 9");
    for cycle in
        [cycle_of(potentials(&machine)), cycle_of(remove_epsilons(&machine, Trim::Useless))]
    {
        assert_eq!((cycle.states, cycle.weight, cycle.line), (vec![7, 9], -2.0, Some(3)));
    }
}

#[test]
fn a_cycle_above_minus_one_millionth_is_rounding() {
    let cycle = |back: f64| fst(&format!("0 1 ε ε 0.3; 1 0 ε ε {back}; 1 2 a a 1; 2"));
    assert_close(potentials(&cycle(-0.3000009)).unwrap()[0], 1.3, 1e-12);
    let removed = remove_epsilons(&cycle(-0.3000009), Trim::Useless).unwrap();
    assert_eq!(listing(&removed), "0 2 a a 1.3; 2");
    assert_close(cycle_of(potentials(&cycle(-0.300002))).weight, -2e-6, 1e-12);
}

#[test]
fn a_tiny_gain_is_not_mistaken_for_rounding() {
    let v = potentials(&fst("0 1 a a -1; 0 2 a a 0; 2 1 a a -1.00000001; 1")).unwrap();
    assert_eq!(v[0], -1.00000001);
}

#[test]
fn best_paths_are_distinct_pairs_despite_free_cycles() {
    let machine = fst("0 0 ε ε 0; 0 1 a x 1; 0 1 a x 2; 1 1 b y 0; 1");
    let lengths: Vec<_> =
        best_paths(&machine, 3).unwrap().iter().map(|pair| (pair.input.len(), pair.cost)).collect();
    assert_eq!(lengths, [(1, 1.0), (2, 1.0), (3, 1.0)]);
}
