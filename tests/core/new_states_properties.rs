//! The operations that make new states, on random machines: against OpenFst, and against their laws.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::Error;
use tropiscope::decode::{Decoder, Input, Status};
use tropiscope::fst::{Fst, Side};
use tropiscope::operation::Operation;
use tropiscope::transform::*;
use tropiscope::tropical::INF;

use crate::openfst::{pipeline, read_printed};
use crate::support::brute_force::pair_weights;
use crate::support::random::{machines, quarters, read, seeded};
use crate::support::{listing, theta};

fn by_openfst(script: &str, texts: &[&str]) -> Fst {
    read_printed(&pipeline(&format!("{script} | fstprint"), texts))
}

fn size(fst: &Fst) -> (usize, usize) {
    (fst.num_states(), fst.num_arcs())
}

#[track_caller]
fn assert_same_pairs(ours: &Fst, theirs: &Fst) {
    assert_eq!(pair_weights(ours, 4), pair_weights(theirs, 4));
}

/// Acceptors half of the time, since few random transducers can be determinized.
fn to_determinize() -> impl Strategy<Value = Fst> {
    (machines(5), any::<bool>()).prop_map(|(text, is_acceptor)| {
        if is_acceptor { project(&read(&text), Side::Input) } else { read(&text) }
    })
}

/// Whether the plain subset construction over a trimmed machine passes this many states.
fn grows_past(fst: &Fst, most: usize) -> bool {
    type Subset = BTreeMap<(u32, Vec<u32>), i64>;
    let mut open = Vec::from_iter(fst.start().map(|start| Subset::from([((start, vec![]), 0)])));
    let mut seen = BTreeSet::from_iter(open.clone());
    while let Some(subset) = open.pop().filter(|_| seen.len() <= most) {
        let mut nexts: BTreeMap<u32, Subset> = BTreeMap::new();
        for ((state, owed), weight) in subset {
            for arc in fst.arcs_from(state) {
                let owed = owed
                    .iter()
                    .copied()
                    .chain(Some(arc.output).filter(|&label| label > 0))
                    .collect();
                let cell = nexts
                    .entry(arc.input)
                    .or_default()
                    .entry((arc.target, owed))
                    .or_insert(i64::MAX);
                *cell = (*cell).min(weight + (4.0 * arc.weight) as i64);
            }
        }
        for next in nexts.into_values() {
            let (floor, first) = (*next.values().min().unwrap(), &next.keys().next().unwrap().1);
            let agreed =
                |length: &usize| next.keys().all(|(_, owed)| owed.starts_with(&first[..*length]));
            let common = (0..=first.len()).rfind(agreed).unwrap();
            let next = Subset::from_iter(next.iter().map(|((state, owed), weight)| {
                ((*state, owed[common..].to_vec()), weight - floor)
            }));
            if next.len() > most {
                return true;
            }
            if seen.insert(next.clone()) {
                open.insert(0, next);
            }
        }
    }
    seen.len() > most
}

/// The costs of all complete paths of a machine without cycles, ascending.
fn path_costs(fst: &Fst) -> Vec<f64> {
    let (mut costs, mut open) =
        (Vec::new(), Vec::from_iter(fst.start().map(|start| (start, fst.initial_weight()))));
    while let Some((state, cost)) = open.pop() {
        costs.extend(Some(cost + fst.final_weights()[state as usize]).filter(|&cost| cost < INF));
        open.extend(fst.arcs_from(state).iter().map(|arc| (arc.target, cost + arc.weight)));
    }
    costs.sort_by(f64::total_cmp);
    costs
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    #[ignore = "needs OpenFst"]
    fn composition_matches_fstcompose(first in machines(4), second in machines(4)) {
        let theirs = by_openfst(r#"fstcompose <(compile "$1" | fstarcsort --sort_type=olabel) <(compile "$2")"#, &[&first, &second]);
        match compose(&read(&first), &read(&second)) {
            Ok(ours) => {
                prop_assert_eq!(size(&ours), size(&theirs));
                assert_same_pairs(&ours, &theirs);
            }
            Err(error) => prop_assert!(error.to_string().starts_with("No label meets") && size(&theirs) == (0, 0)),
        }
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn union_and_concatenation_match_openfst(first in machines(4), second in machines(4)) {
        // Pushing gives them initial weights.
        let [a, b] = [&first, &second].map(|text| push(&trim(&read(text)), Total::Initial).unwrap());
        for (tool, ours) in [("fstunion", union(&a, &b)), ("fstconcat", concat(&a, &b))] {
            let script = format!(r#"{tool} <(compile "$1") <(compile "$2")"#);
            assert_same_pairs(&ours.unwrap(), &by_openfst(&script, &[&first, &second]));
        }
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn closure_inversion_projection_and_reversal_match_openfst(text in machines(4)) {
        let machine = push(&read(&text), Total::Initial).unwrap();
        let mut cases = vec![
            ("fstinvert", invert(&machine)),
            ("fstproject", project(&machine, Side::Input)),
            ("fstinvert | fstproject", project(&machine, Side::Output)),
            ("fstreverse", reverse(&machine).unwrap()),
        ];
        // Else the closure has a negative cycle, on which no weight is defined.
        if machine.initial_weight() >= 0.0 {
            cases.push(("fstclosure", closure(&machine).unwrap()));
        }
        for (tool, ours) in cases {
            assert_same_pairs(&ours, &by_openfst(&format!(r#"compile "$1" | {tool}"#), &[&text]));
        }
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn the_best_paths_match_fstshortestpath(text in machines(6), count in 1..8usize) {
        let theirs = by_openfst(&format!(r#"compile "$1" | fstconnect | fstshortestpath --nshortest={count}"#), &[&text]);
        let (machine, ours) = (read(&text), shortest_paths(&read(&text), count).unwrap());
        prop_assert_eq!(path_costs(&ours), path_costs(&theirs));
        for pair in best_paths(&ours, count).unwrap() {
            prop_assert_eq!(pair.cost, pair_weight(&machine, &pair.input, &pair.output).unwrap());
        }
    }

    #[test]
    #[ignore = "needs OpenFst"]
    fn determinization_and_minimization_match_openfst(machine in to_determinize()) {
        let Ok(ours) = determinize(&machine, INF) else { return Ok(()) };
        let theirs = by_openfst(r#"compile "$1" | fstconnect | fstdeterminize"#, &[&machine.to_text()]);
        assert_same_pairs(&ours, &theirs);
        let minimal = minimize(&ours).unwrap();
        assert_same_pairs(&minimal, &theirs);
        if ours.arcs().all(|(_, arc)| arc.input != 0 || arc.output == 0) {
            prop_assert_eq!(size(&ours), size(&theirs));
        }
        // Pushed, with its total left out, OpenFst has no new start to add.
        if machine.arcs().all(|(_, arc)| machine.inputs().name(arc.input) == machine.outputs().name(arc.output)) {
            let script = r#"compile "$1" | fstminimize"#;
            prop_assert_eq!(size(&minimal), size(&by_openfst(script, &[&push(&ours, Total::Initial).map(without_total).unwrap()])));
        }
    }
}

/// As text, with no initial weight.
fn without_total(pushed: Fst) -> String {
    let arcs = pushed.arcs().map(|(source, arc)| {
        let label = pushed.inputs().number(arc.input);
        format!("{source} {} {label} {label} {}\n", arc.target, arc.weight)
    });
    let finals = pushed.final_weights().iter().enumerate().filter(|(_, weight)| **weight < INF);
    arcs.chain(finals.map(|(state, weight)| format!("{state} {weight}\n"))).collect()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn determinization_ends_or_proves_why_not(machine in to_determinize()) {
        match determinize(&machine, INF) {
            Ok(result) => {
                assert_same_pairs(&result, &machine);
                let minimal = minimize(&result).unwrap();
                assert_same_pairs(&minimal, &machine);
                prop_assert_eq!(size(&minimize(&minimal).unwrap()), size(&minimal));
                for state in result.states() {
                    let read = Vec::from_iter(result.arcs_from(state).iter().map(|arc| arc.input).filter(|&label| label > 0));
                    prop_assert_eq!(BTreeSet::from_iter(&read).len(), read.len());
                }
            }
            Err(Error::TwoOutputs { input, outputs, .. }) => {
                prop_assert_ne!(&outputs[0], &outputs[1]);
                let input = Vec::from_iter(input.iter().map(|name| machine.inputs().find(name).unwrap()));
                for output in outputs {
                    let output = Vec::from_iter(output.iter().map(|name| machine.outputs().find(name).unwrap()));
                    prop_assert!(pair_weight(&machine, &input, &output).unwrap() < INF);
                }
            }
            Err(Error::NotDeterminizable { cycles, .. }) => {
                prop_assert!(grows_past(&trim(&machine), 300));
                for arcs in cycles.map(|cycle| cycle.arcs) {
                    let next = arcs.iter().cycle().skip(1);
                    prop_assert!(arcs.iter().zip(next).all(|(&arc, &next)| machine.arc(arc).1.target == machine.arc(next).0));
                }
            }
            Err(other) => prop_assert!(false, "{other}"),
        }
    }

    #[test]
    fn determinizing_with_theta_is_decoding_with_it(text in machines(5), beam in quarters(0..12), strings in vec(vec(1..=2u8, 0..6), 8)) {
        let machine = remove_epsilons(&project(&read(&text), Side::Input), Trim::Nothing).unwrap();
        let compiled = determinize(&machine, beam).unwrap();
        for string in strings {
            let input = Input::symbols(&machine, &Vec::from_iter(string.iter().map(u8::to_string))).unwrap();
            let cost = |fst: &Fst, beam| {
                let run = Decoder::new(fst).unwrap().decode(&input, theta(beam)).unwrap();
                (run.status() == Status::Complete).then(|| run.cost())
            };
            prop_assert_eq!(cost(&compiled, INF), cost(&machine, beam));
        }
    }
}

fn remove_local_epsilons(fst: &Fst) -> Fst {
    let operation = Operation::named("removeLocalEpsilons").unwrap();
    operation.apply(&[fst], &[]).unwrap().fst().clone()
}

#[test]
fn a_word_that_begins_another_is_written_on_its_last_letter() {
    let merged = remove_local_epsilons(&read("0 1 a <eps> 1\n1 2 <eps> A 2\n1 2 b AB 4\n2"));
    assert_eq!(listing(&merged), "0 1 a <eps> 1; 0 2 a A 3; 1 2 b AB 4; 2");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn local_epsilon_removal_keeps_every_pair_and_at_most_doubles_the_arcs(text in machines(6)) {
        let fst = read(&text);
        let merged = remove_local_epsilons(&fst);
        assert_same_pairs(&merged, &fst);
        prop_assert!(merged.num_arcs() <= 2 * fst.num_arcs());
    }
}
