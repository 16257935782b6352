use proptest::prelude::*;
use tropiscope::decode::Decoder;
use tropiscope::fst::{Arc, EPSILON, Fst};
use tropiscope::transform::{
    Total, Trim, best_paths, pair_weight, potentials, push, remove_epsilons,
};
use tropiscope::tropical::INF;
use tropiscope::{Error, matrix_form};

use crate::support::brute_force::{cost_to_finish, on_negative_cycle, pair_weights, reaches};
use crate::support::random::{machines, machines_with_any_cycles, read, seeded};

/// Whether the operation failed, having checked that what it returned is a real negative cycle.
fn found_cycle<T>(
    fst: &Fst,
    result: tropiscope::Result<T>,
    allowed: &dyn Fn(&Arc) -> bool,
) -> bool {
    let Err(Error::NegativeCycle(cycle)) = result else { return false };
    for (at, &index) in cycle.arcs.iter().enumerate() {
        let (source, arc) = fst.arc(index);
        assert!(allowed(arc));
        assert_eq!(fst.id(source), cycle.states[at]);
        assert_eq!(fst.id(arc.target), cycle.states[(at + 1) % cycle.states.len()]);
    }
    assert_eq!(cycle.arcs.iter().map(|&index| fst.arc(index).1.weight).sum::<f64>(), cycle.weight);
    assert!(cycle.weight < 0.0);
    true
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn pushing_agrees_in_all_three_forms(text in machines(6)) {
        let fst = read(&text);
        let [v, initial, finals, arcs] = matrix_form::push(&fst).unwrap();
        let walked: Vec<_> = fst.states().map(|state| cost_to_finish(&fst, state)).collect();
        prop_assert_eq!(&potentials(&fst).unwrap(), &walked);
        prop_assert_eq!(v.cells(), &walked);
        let closed = fst.matrix().unwrap().delta().unwrap();
        let rho: Vec<_> = fst.final_weights().iter().map(|&weight| [weight]).collect();
        prop_assert_eq!(closed.min_plus(&tropiscope::tropical::Matrix::from_rows(&rho).unwrap()).unwrap(), v);

        let pushed = push(&fst, Total::Initial).unwrap();
        prop_assert_eq!(initial.cells()[fst.start().unwrap() as usize], pushed.initial_weight());
        prop_assert_eq!(finals.cells(), pushed.final_weights());
        prop_assert_eq!(arcs, pushed.matrix().unwrap());
    }

    #[test]
    fn epsilon_removal_agrees_with_its_matrix_form(text in machines(6)) {
        let fst = read(&text);
        let removed = remove_epsilons(&fst, Trim::Nothing).unwrap();
        for input in 0..fst.inputs().count() as u32 {
            for output in 0..fst.outputs().count() as u32 {
                let [arcs, finals] = matrix_form::remove_epsilons(&fst, (input, output)).unwrap();
                let mut expected = vec![INF; arcs.cells().len()];
                for (from, arc) in removed.arcs().filter(|(_, a)| (a.input, a.output) == (input, output)) {
                    let cell = &mut expected[from as usize * fst.num_states() + arc.target as usize];
                    prop_assert_eq!(std::mem::replace(cell, arc.weight), INF, "parallel arcs remain");
                }
                prop_assert_eq!(arcs.cells(), expected);
                prop_assert_eq!(finals.cells(), removed.final_weights());
            }
        }
    }

    #[test]
    fn trimming_keeps_exactly_the_useful_states(text in machines(6)) {
        let whole = remove_epsilons(&read(&text), Trim::Nothing).unwrap();
        let trimmed = remove_epsilons(&read(&text), Trim::Useless).unwrap();
        for state in whole.states() {
            let useful = reaches(&whole, whole.start().unwrap(), state) && cost_to_finish(&whole, state) < INF;
            prop_assert_eq!(trimmed.state(whole.id(state)).is_some(), useful);
        }
    }

    #[test]
    fn transforms_and_text_keep_every_pairs_weight(text in machines(5)) {
        let fst = read(&text);
        let expected = pair_weights(&fst, 4);
        let removed = remove_epsilons(&fst, Trim::Useless).unwrap();
        let initial = push(&fst, Total::Initial).unwrap();
        for changed in [
            push(&fst, Total::Arcs).unwrap(),
            push(&initial, Total::Arcs).unwrap(),
            push(&removed, Total::Arcs).unwrap(),
            remove_epsilons(&fst, Trim::Nothing).unwrap(),
            remove_epsilons(&initial, Trim::Useless).unwrap(),
            read(&initial.to_text()),
            initial,
            removed,
        ] {
            prop_assert_eq!(&pair_weights(&changed, 4), &expected);
        }
    }

    #[test]
    fn best_paths_are_the_cheapest_pairs(text in machines(5)) {
        let fst = read(&text);
        let (best, short_pairs) = (best_paths(&fst, 4).unwrap(), pair_weights(&fst, 4));
        prop_assert!(best.is_sorted_by(|a, b| a.cost <= b.cost));
        let mut unlisted = short_pairs.clone();
        for pair in &best {
            prop_assert_eq!(pair_weight(&fst, &pair.input, &pair.output).unwrap(), pair.cost);
            let numbers = [
                pair.input.iter().map(|&label| fst.inputs().number(label)).collect::<Vec<_>>(),
                pair.output.iter().map(|&label| fst.outputs().number(label)).collect(),
            ];
            if pair.input.len() + pair.output.len() <= 4 {
                prop_assert_eq!(unlisted.remove(&numbers), Some(pair.cost));
            }
        }
        let bar = best.get(3).map_or(INF, |last| last.cost);
        prop_assert!(unlisted.values().all(|&cost| cost >= bar));
    }

    #[test]
    fn each_operation_fails_on_exactly_the_cycles_that_matter(text in machines_with_any_cycles(5)) {
        let fst = read(&text);
        let any = |_: &Arc| true;
        let silent = |arc: &Arc| arc.input == EPSILON;
        let start = fst.start().unwrap();
        prop_assert_eq!(
            found_cycle(&fst, push(&fst, Total::Arcs), &any),
            fst.states().any(|s| on_negative_cycle(&fst, s, &any) && cost_to_finish(&fst, s) < INF)
        );
        prop_assert_eq!(
            found_cycle(&fst, remove_epsilons(&fst, Trim::Useless), &Arc::is_epsilon),
            fst.states().any(|s| on_negative_cycle(&fst, s, &Arc::is_epsilon))
        );
        prop_assert_eq!(
            found_cycle(&fst, Decoder::new(&fst), &silent),
            fst.states().any(|s| on_negative_cycle(&fst, s, &silent) && reaches(&fst, start, s))
        );
    }
}
