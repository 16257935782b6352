//! The closed matrix forms against the sparse ones, and the arithmetic that they show.

use proptest::prelude::*;
use tropiscope::decode::{Beam, Decoder, Input};
use tropiscope::fst::Fst;
use tropiscope::transform::{Total, Trim, potentials, push, remove_epsilons};
use tropiscope::tropical::INF;
use tropiscope::walkthrough::{self, RecordedMatrix, Walkthrough};

use crate::support::random::{
    cost_rows, machines, machines_with_any_cycles, quarters, read, scores, seeded,
};
use crate::support::{assert_close, cycle_of, fst, listing};

/// The last matrix shown whose name starts so.
fn last_named<'a>(walk: &'a Walkthrough, name: &str) -> Option<&'a RecordedMatrix> {
    let shown = walk.scenes.iter().flat_map(|scene| scene.matrices());
    shown.map(|id| &walk.worksheet[id]).filter(|entry| entry.name.starts_with(name)).last()
}

fn assert_ends_as(walk: &Walkthrough, sparse: &Fst) {
    let last = walk.scenes.last().unwrap();
    let [.., arcs, finals] = last.matrices().collect::<Vec<_>>()[..] else { panic!("no result") };
    assert_eq!(walk.worksheet[arcs].value, sparse.matrix().unwrap());
    assert_eq!(walk.worksheet[finals].value.cells(), sparse.final_weights());
    let sorted =
        |fst: &Fst| std::collections::BTreeSet::from_iter(fst.to_text().lines().map(String::from));
    assert_eq!(sorted(&walk.machines[last.machine]), sorted(sparse));
    assert_eq!(walk.machines[last.machine].initial_weight(), sparse.initial_weight());
}

/// The text of a cell in the scene's last matrix, with its winner in brackets.
fn working(walk: &Walkthrough, scene: usize, row: usize, column: usize) -> String {
    let entry = walk.scenes[scene].matrices().last().unwrap();
    let fragments = walk.worksheet.arithmetic((entry, row, column)).unwrap().fragments;
    fragments
        .iter()
        .map(|fragment| {
            if fragment.is_winner { format!("[{}]", fragment.text) } else { fragment.text.clone() }
        })
        .collect()
}

#[test]
fn figure_1_round_by_round() {
    let machine = fst("0 1 α A 1; 0 2 α A 2; 1 3 ζ Z 42; 2 4 χ X 3; 3; 4");
    let walk = walkthrough::push::walkthrough(&machine, Total::Arcs).unwrap();
    assert_eq!(working(&walk, 1, 1, 0), "[42+0] = 42");
    assert_eq!(working(&walk, 2, 0, 0), "min(1+42, [2+3]) = 5");
    assert_eq!(working(&walk, 3, 0, 0), "min([5], 1+42, 2+3) = 5");
    let v = walk.scenes[2].matrices().last().unwrap();
    assert_eq!(walk.worksheet.arithmetic((v, 0, 0)).unwrap().arcs, [1, 3]);
    assert_eq!(
        listing(walk.machines.last().unwrap()),
        "0 1 α A 43; 0 2 α A 5; 1 3 ζ Z 0; 2 4 χ X 0; 3; 4"
    );
    assert!(walk.worksheet.arithmetic((v, 5, 0)).is_none());
}

#[test]
fn negative_cycles_come_back_as_arcs() {
    let machine = fst("4 5 a a 1; 5 6 ε ε 1; 6 5 ε ε -2; 6");
    for result in [
        walkthrough::push::walkthrough(&machine, Total::Arcs),
        walkthrough::epsilon::walkthrough(&machine, Trim::Useless),
        walkthrough::algebra::closures(&machine),
    ] {
        assert_eq!(cycle_of(result).arcs, [1, 2]);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn pushing_ends_as_the_sparse_form(text in prop_oneof![3 => machines(6).boxed(), 1 => machines_with_any_cycles(5).boxed()]) {
        let fst = read(&text);
        for total in [Total::Arcs, Total::Initial] {
            match (walkthrough::push::walkthrough(&fst, total), push(&fst, total)) {
                (Ok(walk), Ok(sparse)) => {
                    assert_ends_as(&walk, &sparse);
                    let last_round = walk.scenes.iter().rfind(|scene| scene.equation.starts_with(r"\mathbf v_")).unwrap();
                    prop_assert_eq!(walk.worksheet[last_round.state_values.unwrap().1].value.cells(), potentials(&fst).unwrap());
                }
                (walk, sparse) => prop_assert_eq!(walk.err(), sparse.err()),
            }
        }
    }

    #[test]
    fn epsilon_removal_ends_as_the_sparse_form(text in machines(6)) {
        for trim in [Trim::Useless, Trim::Nothing] {
            let fst = read(&text);
            assert_ends_as(&walkthrough::epsilon::walkthrough(&fst, trim).unwrap(), &remove_epsilons(&fst, trim).unwrap());
        }
    }

    #[test]
    fn each_frame_ends_as_the_sparse_form(text in machines(6), rows in cost_rows(5), theta in prop_oneof![9 => quarters(0..16), 1 => Just(INF)], kappa in proptest::option::of(1..4usize)) {
        let fst = read(&text);
        let input = Input::scores(&fst, &scores(&rows)).unwrap();
        let run = Decoder::new(&fst).unwrap().decode(&input, Beam::new(theta, kappa).unwrap()).unwrap();
        for frame in 1..=rows.len() {
            let walk = walkthrough::viterbi::walkthrough(&run, frame).unwrap();
            let mut x = vec![INF; fst.num_states()];
            run.frame(frame).unwrap().survivors().for_each(|node| x[node.state as usize] = node.cost);
            prop_assert_eq!(walk.worksheet[walk.scenes.last().unwrap().state_values.unwrap().1].value.cells(), x);
            let metrics = run.metrics(frame).unwrap();
            for (name, metric) in [(r"\nu", metrics.nu), (r"\varepsilon", metrics.epsilon)] {
                let shown = last_named(&walk, name).map(|entry| entry.value.cells()[0]);
                prop_assert_eq!(shown.is_some(), metric.is_ok());
                assert_close(shown.unwrap_or(0.0), metric.unwrap_or(0.0), 1e-9);
            }
        }
    }

    #[test]
    fn the_path_behind_a_cell_leads_there_at_that_cost(text in machines(5), k in 0..5usize) {
        let fst = read(&text);
        let (power, closures) = (walkthrough::algebra::power(&fst, k).unwrap(), walkthrough::algebra::closures(&fst).unwrap());
        let last = power.scenes[0].matrices().last().unwrap();
        prop_assert_eq!(&power.worksheet[last].value, &fst.matrix().unwrap().power(k as u32).unwrap());
        for walk in [power, closures] {
            for entry in walk.scenes[0].matrices() {
                for (from, to) in fst.states().flat_map(|i| fst.states().map(move |j| (i, j))) {
                    let arcs = walk.worksheet.arithmetic((entry, from as usize, to as usize)).unwrap().arcs;
                    let value = walk.worksheet[entry].value[(from as usize, to as usize)];
                    let (mut here, mut cost) = (from, 0.0);
                    for (source, arc) in arcs.iter().map(|&index| fst.arc(index)) {
                        prop_assert_eq!(source, here);
                        (here, cost) = (arc.target, cost + arc.weight);
                    }
                    prop_assert_eq!((here, cost), if value < INF { (to, value) } else { (from, 0.0) });
                }
            }
        }
    }
}
