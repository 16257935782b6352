use tropiscope::decode::{Beam, Cause, Decoder, Fate, Input, ScoreKind, Scores, Status, Undefined};
use tropiscope::fst::{Fst, Hmm};
use tropiscope::tropical::INF;

use crate::support::{assert_close, assert_fails, decode, fst, survivor_ids, theta};

const FIGURE_3: &str = "0 1 a a 0.57; 0 2 a a 0.86; 0 3 a a 0.72; 1; 2; 3";

#[test]
fn textbook_hmm() {
    let hmm = Hmm::read(
        br#"{"start": [0.6, 0.4], "transitions": [[0.7, 0.3], [0.4, 0.6]],
             "emissions": [[0.5, 0.4, 0.1], [0.1, 0.3, 0.6]]}"#,
    )
    .unwrap();
    let input = Input::observations(&hmm, &["0", "1", "2"]).unwrap();
    let run = Decoder::new(hmm.fst()).unwrap().decode(&input, Beam::default()).unwrap();
    assert_eq!(run.output(), ["0", "0", "1"]);
    assert_close(run.cost(), 4.191736908, 1e-9);
    assert_fails(Input::observations(&hmm, &["0", "7"]), None, "symbol 2, “7”");
}

#[test]
fn figure_3_metrics() {
    for (width, survivors, nu, epsilon, entropy) in [
        (2.0, &[1, 2, 3][..], Ok(-0.887173865), 0.345576838, 0.363871582),
        (1.0, &[1, 2, 3], Err(Undefined::UnitTheta), 0.345576838, 0.363871582),
        (0.5, &[1, 2, 3], Ok(-1.588703980), 0.345576838, 0.363871582),
        (0.29, &[1, 2, 3], Err(Undefined::FlatSide), 0.345576838, 0.363871582),
        (0.2, &[1, 3], Ok(-1.430676558), 0.336405562, 0.345171285),
        (INF, &[1, 2, 3], Err(Undefined::Unbounded), 0.345576838, 0.363871582),
    ] {
        let run = decode(&fst(FIGURE_3), "a", theta(width));
        let metrics = run.metrics(1).unwrap();
        assert_eq!(survivor_ids(&run, 1), survivors);
        assert_eq!(metrics.nu.err(), nu.err());
        assert_close(metrics.nu.unwrap_or(0.0), nu.unwrap_or(0.0), 1e-9);
        assert_close(metrics.epsilon.unwrap(), epsilon, 1e-9);
        assert_close(metrics.entropy.unwrap(), entropy, 1e-9);
    }
}

#[test]
fn the_polytope_has_a_side_for_each_survivor() {
    let run = decode(&fst(FIGURE_3), "a", theta(2.0));
    let frame = run.frame(1).unwrap();
    assert_eq!((frame.best, frame.eta), (0.57, 2.57));
    for (node, side) in frame.nodes.iter().zip([2.0, 1.71, 1.85]) {
        assert_close(node.slack, side, 1e-12);
    }
    assert_close(run.metrics(1).unwrap().log_volume.unwrap(), (2.0f64 * 1.71 * 1.85).ln(), 1e-12);
}

#[test]
fn epsilon_is_undefined_when_it_overflows() {
    let metrics = decode(&fst("0 1 a a -800; 1"), "a", theta(2.0)).metrics(1).unwrap();
    assert_eq!((metrics.epsilon, metrics.entropy), (Err(Undefined::Overflow), Ok(0.0)));
}

#[test]
fn each_cut_is_recorded_and_ties_favour_the_lower_id() {
    let machine = fst("0 9 a a 1; 0 4 a a 1; 0 7 a a 0; 0 8 a a 5; 4; 7; 8; 9");
    let run = decode(&machine, "a", Beam::new(2.0, Some(2)).unwrap());
    let fates: Vec<_> = run.frame(1).unwrap().nodes.iter().map(|node| node.fate).collect();
    assert_eq!(fates, [Fate::Survives, Fate::Survives, Fate::Theta, Fate::Kappa]);
    assert_eq!(survivor_ids(&decode(&machine, "a", theta(0.0)), 1), [7]);
}

#[test]
fn frame_0_is_not_pruned_but_the_last_frame_is() {
    let machine = fst("0 1 ε x 9; 1 2 a y 0; 1 3 a z 5; 3");
    let run = decode(&machine, "a", theta(1.0));
    assert_eq!(survivor_ids(&run, 0), [0, 1]);
    assert_eq!(
        (run.status(), run.cost(), run.cause()),
        (Status::Partial, 9.0, Some(Cause::Pruning))
    );
    assert_eq!(run.output(), ["x", "y"]);
}

#[test]
fn no_path_names_its_frame_and_cause() {
    let machine = fst("0 1 a a 0; 0 2 a a 5; 2 3 b b 0; 3");
    let pruned = decode(&machine, "a b", theta(1.0));
    assert_eq!((pruned.failed_frame(), pruned.cause()), (Some(2), Some(Cause::Pruning)));
    let impossible = decode(&machine, "b b", theta(1.0));
    assert_eq!((impossible.failed_frame(), impossible.cause()), (Some(1), Some(Cause::Model)));
    assert_eq!((impossible.status(), impossible.cost()), (Status::NoPath, INF));
    assert_eq!(impossible.metrics(2).unwrap().nu, Err(Undefined::NoSurvivors));
    assert!(decode(&machine, "a q", theta(1.0)).input().warnings()[0].contains("symbol 2, “q”"));
}

#[test]
fn a_path_may_pass_through_a_pruned_state_within_a_frame() {
    let run = decode(&fst("0 1 a x 9; 1 2 ε y -9; 2"), "a", theta(1.0));
    assert_eq!((survivor_ids(&run, 1), run.cost()), (vec![2], 0.0));
    assert_eq!(run.output(), ["x", "y"]);
}

#[test]
fn a_rounding_cycle_does_not_loop() {
    let run = decode(&fst("0 1 a x 1; 1 2 ε ε 0.1; 2 1 ε y -0.1000005; 1"), "a", Beam::default());
    assert_eq!((run.cost(), run.output()), (1.0, vec!["x".to_owned()]));
}

#[test]
fn ctc_merges_repeats_and_drops_blanks() {
    let alphabet = ["a".to_owned(), "b".to_owned()];
    for (blank, columns) in [(0, [1, 1, 0, 1, 2]), (2, [0, 0, 2, 0, 1])] {
        let machine = Fst::ctc(&alphabet, blank).unwrap();
        let logits =
            columns.iter().flat_map(|&hot| (0..3).map(move |c| f64::from(u8::from(c == hot))));
        let scores = Scores::new(logits.collect(), 3, ScoreKind::Logit, 1.0).unwrap();
        let input = Input::scores(&machine, &scores).unwrap();
        let run = Decoder::new(&machine).unwrap().decode(&input, Beam::default()).unwrap();
        assert_eq!(run.output(), ["a", "a", "b"]);
        assert_close(run.cost(), 5.0 * ((2.0 + 1f64.exp()).ln() - 1.0), 1e-12);
    }
}

#[test]
fn bad_settings_give_their_range() {
    assert_fails(Beam::new(-1.0, None), None, "from 0 to ∞");
    assert_fails(Beam::new(f64::NAN, None), None, "from 0 to ∞");
    assert_fails(Beam::new(1.0, Some(0)), None, "from 1 up");
    assert_fails(decode(&fst(FIGURE_3), "a", theta(1.0)).frame(2), None, "from 0 to 1");
    let foreign = Input::symbols(&fst("0 1 a a"), &["a"]).unwrap();
    assert_fails(
        Decoder::new(&fst(FIGURE_3)).unwrap().decode(&foreign, theta(1.0)),
        None,
        "another",
    );
}
