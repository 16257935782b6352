//! The operations that make new states: worked values, and failures that explain themselves.

use std::ops::ControlFlow;

use tropiscope::Error;
use tropiscope::format::ReadOptions;
use tropiscope::fst::{Fst, Symbols};
use tropiscope::operation::{Operation, Value};
use tropiscope::transform::{
    best_paths, compose, concat, determinize, minimize, shortest_paths, union,
};
use tropiscope::tropical::INF;

use crate::support::{assert_fails, cycle_of, decode, fst, listing, theta};

const TWINS: &str = "0 1 a a 2; 0 2 a a 3; 1 1 b b 1; 2 2 b b 1; 1 3 c c 4; 2 3 d d 1; 3";
const RUNAWAY: &str = "0 1 a a 2; 0 2 a a 3; 1 1 b b 1; 2 2 b b 2; 1 3 c c 4; 2 3 d d 1; 3";

/// The best few, as `input>output cost`.
fn pairs(machine: &Fst) -> Vec<String> {
    let spell = |side: &Symbols, labels: &[u32]| {
        String::from_iter(labels.iter().map(|&label| side.name(label)))
    };
    let line = |pair: &tropiscope::transform::StringPair| {
        format!(
            "{}>{} {}",
            spell(machine.inputs(), &pair.input),
            spell(machine.outputs(), &pair.output),
            pair.cost
        )
    };
    best_paths(machine, 5).unwrap().iter().map(line).collect()
}

fn origins(name: &str, operands: &[&Fst]) -> Vec<Vec<(usize, u64)>> {
    let derived = Operation::named(name).unwrap().apply(operands, &[]).unwrap();
    let of = |state| {
        derived.origins(state).iter().map(|origin| (origin.operand, origin.state)).collect()
    };
    derived.fst().states().map(of).collect()
}

#[test]
fn composition_takes_the_cheapest_label_between() {
    let first = fst("0 1 a b 1; 0 1 a c 2; 1 0.5");
    let second = fst("4 7 c X 1; 4 7 b X 3; 4 7 c Y 4; 7 0.25");
    assert_eq!(pairs(&compose(&first, &second).unwrap()), ["a>X 3.75", "a>Y 6.75"]);
    assert_eq!(origins("compose", &[&first, &second]), [[(0, 0), (1, 4)], [(0, 1), (1, 7)]]);
}

#[test]
fn labels_meet_by_name_or_else_by_number() {
    let with_table = |text: &str, table: &str| {
        let mut options = ReadOptions::default();
        options.input_symbols = Some(Symbols::read(table.as_bytes()).unwrap());
        options.output_symbols = options.input_symbols.clone();
        Fst::read(text.as_bytes(), &options).unwrap()
    };
    let named = with_table("0 1 x y 1\n1", "<eps> 0\nx 1\ny 2");
    let renumbered = with_table("0 1 y x 2\n1", "<eps> 0\ny 1\nx 2");
    assert_eq!(pairs(&compose(&named, &renumbered).unwrap()), ["x>x 3"]);
    assert_eq!(pairs(&compose(&named, &fst("0 1 2 9 2; 0 1 1 8 0; 1")).unwrap()), ["x>9 3"]);
    assert_eq!(pairs(&union(&named, &renumbered).unwrap()), ["x>y 1", "y>x 2"]);
    assert_eq!(pairs(&concat(&fst("0 1 2 7 2; 1"), &named).unwrap()), ["yx>7y 3"]);
    assert_eq!(
        pairs(&union(&fst("0 1 1 1 2; 1"), &fst("0 1 a a 3; 1")).unwrap()),
        ["1>1 2", "a>a 3"]
    );

    let guessed = compose(&fst("0 1 5 1 0; 1"), &fst("0 1 a A 0; 1")).unwrap();
    assert!(guessed.warnings()[0].contains("numbered as they first appear"));
}

#[test]
fn labels_that_never_meet_are_named() {
    let refused = compose(&fst("0 1 a cat 1; 1"), &fst("0 1 CAT x 1; 1"));
    assert_fails(refused, None, "writes “cat”, and the second reads “CAT”");
    let only_empty = compose(&fst("0 0 a cat 1; 0"), &fst("0 0 CAT x 1; 0")).unwrap();
    assert!(only_empty.warnings()[0].starts_with("No label meets"));
    let empty = compose(&fst("0 1 a b 1; 1 2 a c 1; 2"), &fst("0 0 b x 1; 0")).unwrap();
    assert_eq!(empty.num_states(), 0);
    assert!(empty.warnings()[0].contains("never reads “c”"));
}

#[test]
fn determinization_makes_normalised_vectors() {
    let result = determinize(&fst(TWINS), INF).unwrap();
    assert_eq!(listing(&result), "0 1 a a 2; 1 1 b b 1; 1 2 c c 4; 1 2 d d 2; 2");
    assert_eq!(origins("determinize", &[&fst(TWINS)])[1], [(0, 1), (0, 2)]);
}

#[test]
fn a_runaway_is_stopped_with_its_two_cycles() {
    let error = determinize(&fst(RUNAWAY), INF).unwrap_err();
    assert!(
        error.to_string().contains("After “a”, the cycles 1 → 1 and 2 → 2 can both read “b”"),
        "{error}"
    );
    assert!(error.to_string().contains("(0, 1), (0, 2), (0, 3)"), "{error}");
    let Error::NotDeterminizable { cycles, .. } = error else { panic!("{error}") };
    assert_eq!(cycles.map(|cycle| (cycle.arcs, cycle.weight)), [(vec![2], 1.0), (vec![4], 2.0)]);
}

#[test]
fn cycles_of_different_lengths_and_slow_drifts_are_found() {
    let uneven = "0 1 a a; 0 3 a a; 1 2 b b 1; 2 1 b b 1; 3 4 b b 1; 4 5 b b 1; 5 3 b b 1.001; 1 6 c c; 3 6 d d; 6";
    let Err(Error::NotDeterminizable { cycles, .. }) = determinize(&fst(uneven), INF) else {
        panic!()
    };
    assert_eq!(cycles.map(|cycle| cycle.states), [vec![1, 2], vec![3, 4, 5]]);
}

#[test]
fn a_long_drift_that_ends_is_not_refused() {
    let capped = determinize(&fst(&format!("{RUNAWAY}; 1 2 b b 5000")), INF).unwrap();
    assert_eq!(capped.num_states(), 5001);
}

#[test]
fn output_that_is_held_back_for_ever_is_a_runaway() {
    let undecided = fst("0 1 a x; 0 2 a y; 1 1 a x; 2 2 a y; 1 3 b ε; 2 3 c ε; 3");
    for theta in [INF, 3.0] {
        assert_fails(determinize(&undecided, theta), None, "writes “x” and the second “y”");
    }
    // Here θ drops the dearer path in time.
    let fading = fst("0 1 a x 0; 0 2 a y 0; 1 1 a x 0; 2 2 a y 0.001; 1 3 b ε 0; 2 3 c ε 0; 3");
    assert!(determinize(&fading, 1.0).is_ok());
}

#[test]
fn theta_compiles_the_beam_into_the_machine() {
    let result = determinize(&fst(RUNAWAY), 2.5).unwrap();
    assert_eq!(result.num_states(), 5);
    assert_eq!(decode(&result, "a b d", theta(INF)).cost(), 6.0);
    assert_eq!(decode(&result, "a b b d", theta(INF)).cost(), INF);
    assert_fails(determinize(&fst(RUNAWAY), -1.0), None, "θ must be");
}

#[test]
fn vectors_within_a_millionth_are_one_state_and_no_weight_is_rounded() {
    for base in [1.0, 1.0000005, 0.123456789, 3.9999999] {
        let states = |other: f64| {
            let text = format!(
                "0 1 a a 0.1234567891; 0 2 a a {}; 0 1 b b 0; 0 2 b b {other}; 1 3 c c; 2 3 d d; 3",
                base + 0.1234567891
            );
            let result = determinize(&fst(&text), INF).unwrap();
            assert_eq!(result.arcs_from(0)[0].weight, 0.1234567891);
            result.num_states()
        };
        assert_eq!([base - 9e-7, base + 9e-7, base + 2e-6].map(states), [3, 3, 4]);
    }
}

#[test]
fn an_input_with_two_outputs_is_given_with_both() {
    let cases = [
        ("0 1 a X; 0 2 a Y; 1 3 b ε; 2 3 b ε; 3 4 c Z; 4", "a b c", ["X Z", "Y Z"]),
        ("0 1 a W; 1 2 b X; 1 3 b ε; 2; 3", "a b", ["W X", "W"]),
    ];
    for (text, read, written) in cases {
        let Err(Error::TwoOutputs { input, outputs, .. }) = determinize(&fst(text), INF) else {
            panic!("{text}")
        };
        assert_eq!(
            (input.join(" "), outputs.map(|output| output.join(" "))),
            (read.into(), written.map(String::from))
        );
    }
    assert!(
        determinize(&fst("0 1 a X; 0 2 a Y; 2 3 b ε; 2 3 b Z; 1"), INF).is_ok(),
        "dead ends have no output"
    );
}

#[test]
fn minimization_pushes_and_then_merges() {
    let machine = fst("0 1 a a 1; 0 2 b b 2; 1 3 c c 3; 2 3 c c 5; 3");
    assert_eq!(listing(&minimize(&machine).unwrap()), "0 1 a a 4; 0 1 b b 7; 1 2 c c 0; 2");
    assert_eq!(origins("minimize", &[&machine])[1], [(0, 1), (0, 2)]);
    assert_fails(
        minimize(&fst(TWINS)),
        None,
        "State 0 has two arcs labelled a:a, so the machine is not deterministic. Determinize it first.",
    );

    let with_final = |weight: f64| {
        minimize(&fst(&format!("0 1 a a; 0 2 b b; 1 3 c c; 2 3 c c; 1 1; 2 {weight}; 3")))
            .unwrap()
            .num_states()
    };
    assert_eq!([1.0000009, 0.9999991, 1.000002].map(with_final), [3, 3, 4]);
}

#[test]
fn a_negative_cycle_is_reported_by_the_operands_own_arcs() {
    let machine = fst("0 5 x x 0; 0 1 a a 0; 1 5 x x 0; 1 2 b b -2; 2 1 c c 1; 2");
    assert_eq!(cycle_of(minimize(&machine)).arcs, [3, 4]);
    assert_eq!(cycle_of(shortest_paths(&machine, 1)).arcs, [3, 4]);
}

/// Its determinization remembers the last `n` letters.
fn nth_from_the_end(n: usize) -> Fst {
    let tail = (1..n).map(|state| format!("{state} {0} a a; {state} {0} b b;", state + 1));
    fst(&format!("0 0 a a; 0 0 b b; 0 1 a a; {} {n}", String::from_iter(tail)))
}

#[test]
fn long_work_reports_its_progress_and_can_be_cancelled() {
    let (machine, determinize) = (nth_from_the_end(14), Operation::named("determinize").unwrap());
    let mut shares = Vec::new();
    let whole = determinize.apply_reporting(&[&machine], &[], &mut |share| {
        shares.push(share);
        ControlFlow::Continue(())
    });
    assert_eq!(whole.unwrap().fst().num_states(), 1 << 14);
    assert!(
        shares.is_sorted() && shares.iter().any(|&share| 0.0 < share && share < 1.0),
        "{shares:?}"
    );

    let mut stop =
        |share| if share > 0.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let endless = determinize.apply_reporting(&[&nth_from_the_end(60)], &[], &mut stop);
    assert_eq!(endless.unwrap_err(), Error::Cancelled);
}

#[test]
fn numbers_are_held_to_their_ranges() {
    let apply = |name: &str, setting, number| {
        Operation::named(name)?.apply(&[&fst(TWINS)], &[(setting, Value::Number(number))])
    };
    assert_eq!(apply("bestPaths", "n", 0.0).unwrap().fst().num_states(), 0);
    for count in [-1.0, 1.5, INF, f64::NAN] {
        assert_fails(apply("bestPaths", "n", count), None, "a whole number from 0 up");
    }
    assert_fails(apply("determinize", "theta", f64::NAN), None, "from 0 to ∞");
    assert_fails(apply("penalize", "cost", INF), None, "a finite number");
}
