use proptest::prelude::*;
use tropiscope::Error;
use tropiscope::decode::Decoder;
use tropiscope::fst::{Arc, EPSILON, Fst};
use tropiscope::transform::{
    Total, Trim, best_paths, pair_weight, potentials, push, remove_epsilons,
};
use tropiscope::tropical::INF;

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
    fn potentials_agree_with_brute_force(text in machines(6)) {
        let fst = read(&text);
        let walked: Vec<_> = fst.states().map(|state| cost_to_finish(&fst, state)).collect();
        prop_assert_eq!(potentials(&fst).unwrap(), walked);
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
