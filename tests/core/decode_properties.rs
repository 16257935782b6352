use proptest::prelude::*;
use tropiscope::decode::{Beam, Decoder, Fate, Input, Run, Status};
use tropiscope::fst::{EPSILON, Fst};
use tropiscope::transform::{Total, Trim, push, remove_epsilons};
use tropiscope::tropical::INF;

use crate::support::random::{case_count, cost_rows, machines, quarters, read, scores, seeded};
use crate::support::{brute_force, theta};

fn decode(fst: &Fst, rows: &[Vec<f64>], beam: Beam) -> Run {
    Decoder::new(fst).unwrap().decode(&Input::scores(fst, &scores(rows)).unwrap(), beam).unwrap()
}

fn state_vector(run: &Run, frame: usize) -> Vec<f64> {
    let mut x = vec![INF; run.fst().num_states()];
    run.frame(frame).unwrap().survivors().for_each(|node| x[node.state as usize] = node.cost);
    x
}

fn seeds(all: u32) -> std::ops::Range<u64> {
    0..case_count(all).into()
}

#[test]
fn fast_paths_match_the_plain_ones() {
    seeds(600).for_each(crate::support::fast_paths::check_decoder);
    seeds(40).for_each(crate::support::fast_paths::check_matrices);
}

#[test]
fn the_operations_fast_paths_match_the_plainest_ways() {
    seeds(200).for_each(crate::support::fast_operations::check);
    crate::support::fast_operations::check_large();
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn unpruned_decoding_agrees_with_brute_force(text in machines(5), rows in cost_rows(3)) {
        let fst = read(&text);
        let (run, walked) = (decode(&fst, &rows, Beam::default()), brute_force::trellis(&fst, &rows));
        for (frame, expected) in walked.iter().enumerate() {
            prop_assert_eq!(&state_vector(&run, frame), expected);
        }
        let last = &walked[rows.len()];
        let finished = last.iter().zip(fst.final_weights()).map(|(x, rho)| x + rho).fold(INF, f64::min);
        let unfinished = last.iter().copied().fold(INF, f64::min);
        let expected = match (finished, unfinished) {
            (INF, INF) => (Status::NoPath, INF),
            (INF, cost) => (Status::Partial, cost),
            (cost, _) => (Status::Complete, cost),
        };
        prop_assert_eq!((run.status(), run.cost()), expected);
    }

    #[test]
    fn kappa_keeps_the_cheapest_within_theta(text in machines(8), rows in cost_rows(5), width in quarters(0..24), kappa in 1..4usize) {
        let run = decode(&read(&text), &rows, Beam::new(width, Some(kappa)).unwrap());
        for frame in (1..=rows.len()).map(|frame| run.frame(frame).unwrap()) {
            let mut ranked = frame.nodes.clone();
            ranked.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            for (rank, node) in ranked.iter().enumerate() {
                let expected = match (node.cost > ranked[0].cost + width, rank >= kappa) {
                    (true, _) => Fate::Theta,
                    (false, true) => Fate::Kappa,
                    (false, false) => Fate::Survives,
                };
                prop_assert_eq!(node.fate, expected);
            }
        }
    }

    #[test]
    fn the_path_is_real_and_follows_the_back_pointers(text in machines(7), rows in cost_rows(6), width in quarters(0..24)) {
        let fst = read(&text);
        let run = decode(&fst, &rows, theta(width));
        if run.status() == Status::NoPath {
            return Ok(());
        }
        let (mut state, mut frame, mut cost) = (fst.start().unwrap(), 0, 0.0);
        for step in run.path() {
            let (source, arc) = fst.arc(step.arc);
            prop_assert_eq!(source, state);
            if arc.input != EPSILON {
                cost += rows[frame][fst.inputs().number(arc.input) as usize - 1];
                frame += 1;
            }
            (state, cost) = (arc.target, cost + arc.weight);
            let node = run.frame(frame).unwrap().nodes.into_iter().find(|n| n.state == state).unwrap();
            prop_assert_eq!((step.frame, node.arc, node.cost), (frame, Some(step.arc), cost));
        }
        let end = if run.status() == Status::Complete { fst.final_weights()[state as usize] } else { 0.0 };
        prop_assert_eq!((frame, cost + end), (rows.len(), run.cost()));
    }

    #[test]
    fn transforms_keep_the_unpruned_result(text in machines(7), rows in cost_rows(6)) {
        let fst = read(&text);
        let complete_cost = |fst: &Fst| {
            let run = decode(fst, &rows, Beam::default());
            (run.status() == Status::Complete).then(|| run.cost())
        };
        for changed in [push(&fst, Total::Arcs), push(&fst, Total::Initial), remove_epsilons(&fst, Trim::Useless)] {
            prop_assert_eq!(complete_cost(&changed.unwrap()), complete_cost(&fst));
        }
    }
}
