//! Tests that a sweep's recommendation, its advice for Kaldi and its warnings are true.

use tropiscope::format::File;
use tropiscope::tropical::INF;
use tropiscope::tune::SweepParameter;
use tropiscope::tune::test_set::{SweepOptions, SweepResults, SweepSummary};

use crate::support::files::{texts, winning};
use crate::support::sweeps::sweep_one;

/// Returns a graph and scores whose best path writes A, and needs θ = 3 and κ = 2.
fn graph() -> Vec<File> {
    let graph = "0 1 1 A\n1 3 1 <eps>\n0 2 2 B\n2 3 2 <eps>\n3";
    texts(&[("graph.txt", graph), ("scores.txt", "u1 [\n3 0\n0 9 ]")])
}

fn trying(values: &[f64]) -> SweepOptions {
    SweepOptions { values: Some(values.into()), ..Default::default() }
}

/// Sweeps `files`. `controller` holds a controller's options as JSON, or is "null".
fn summary(files: &[File], options: &SweepOptions, controller: &str) -> SweepSummary {
    sweep_one(files, "A", options, serde_json::from_str(controller).unwrap()).0.summary()
}

fn flags(files: &[File], options: &SweepOptions, controller: &str) -> Option<String> {
    let recommendation = summary(files, options, controller).curves.remove(0).recommendation;
    recommendation.unwrap().kaldi.map(|advice| advice.flags)
}

#[test]
fn only_a_graph_that_kaldi_could_decode_gets_its_flags() {
    let scores = winning(3, &[1, 0]);
    let ctc = [("tokens.txt", "<blank>\nA\nB"), ("u1.csv", &scores)];
    let hmm = r#"{"states": ["A", "B"], "observations": ["x", "y"], "start": [0.5, 0.5],
        "transitions": [[0.5, 0.5], [0.5, 0.5]], "emissions": [[0.9, 0.1], [0.1, 0.9]]}"#;
    for files in [
        texts(&ctc),
        texts(&[ctc[0], ctc[1], ("lexicon.txt", "A A\nBA B A")]),
        texts(&[
            ("graph.txt", "0 0 0 0 0\n0 0 1 1 0\n0 0 2 2 0\n0 1 -1 -1 0\n1"),
            ctc[1],
            ("words.txt", "<eps> 0\nA 1\nB 2"),
        ]),
        texts(&[("hmm.json", hmm), ("observations.txt", "x")]),
    ] {
        assert_eq!(flags(&files, &trying(&[8.0]), "null"), None);
    }
    assert_eq!(flags(&graph(), &trying(&[8.0]), "null").unwrap(), "--beam=8 --acoustic-scale=1");
}

#[test]
fn the_flags_follow_a_controller_only_if_kaldi_has_it() {
    for (kappa, controller, expected) in [
        (INF, r#"{"kind": "active", "minActive": 5}"#, Some("--min-active=5")),
        (
            9.0,
            r#"{"kind": "active", "minActive": 5, "maxActive": 900}"#,
            Some("--max-active=9 --min-active=5"),
        ),
        (
            INF,
            r#"{"kind": "active", "minActive": 5, "maxActive": 5}"#,
            Some("--max-active=5 --min-active=4"),
        ),
        (INF, r#"{"kind": "active", "minActive": 5, "maxTheta": 6}"#, None),
        (INF, r#"{"kind": "surprise"}"#, None),
        (INF, r#"{"kind": "keep-mass"}"#, None),
    ] {
        let options = SweepOptions { kappa: Some(kappa), ..trying(&[8.0]) };
        let expected = expected.map(|limits| format!("--beam=8 --acoustic-scale=1 {limits}"));
        assert_eq!(flags(&graph(), &options, controller), expected, "{controller}");
    }
    let widened = r#"{"kind": "active", "minActive": 2}"#;
    assert!(flags(&graph(), &trying(&[0.0, 1.0]), widened).unwrap().starts_with("--beam=0.01 "));
}

#[test]
fn a_recommendation_says_what_was_not_tried() {
    let recommend = |parameter, values: &[f64]| {
        let options = SweepOptions { parameter: Some(parameter), ..trying(values) };
        let mut summary = summary(&graph(), &options, "null");
        match summary.curves.remove(0).recommendation {
            Some(found) => (Some(found.value), found.rule + &found.uncertainty.concat()),
            None => (None, summary.warnings.concat()),
        }
    };
    for (parameter, values, value, words) in [
        (SweepParameter::THETA, &[INF][..], None, "Only θ = ∞ was tried"),
        (SweepParameter::THETA, &[8.0], Some(8.0), "the only θ tried"),
        (SweepParameter::THETA, &[8.0, 9.0], Some(8.0), "No narrower θ was tried"),
        (SweepParameter::THETA, &[1.0, INF], Some(3.0), "It was not tried"),
        (SweepParameter::KAPPA, &[1.0], None, ""),
        (SweepParameter::KAPPA, &[1.0, 2.0], Some(2.0), "No wider κ was tried"),
        (SweepParameter::Scale, &[0.5], None, "nothing to recommend"),
        (SweepParameter::Scale, &[0.5, 1.0], Some(0.5), "No lower scale was tried"),
    ] {
        let (found, text) = recommend(parameter, values);
        assert!(found == value && text.contains(words), "{values:?}: {found:?}, {text}");
    }
    let options = SweepOptions { kappa: Some(1.0), ..trying(&[1.0, 8.0]) };
    let found = summary(&graph(), &options, "null").curves.remove(0).recommendation.unwrap();
    assert!(found.uncertainty.concat().contains("1 against 0. Try a wider κ."));
}

#[test]
fn each_utterance_that_is_left_out_is_named_with_its_reason() {
    let mut plan = sweep_one(&graph(), "A", &trying(&[8.0]), None).0.plan;
    plan.utterances = 99;
    let mut results = SweepResults::new(plan, vec![false]);
    results.skip(0, "my a.npy: It is cut short.".into());
    results.skip(1, "b.ark: u2: The score is bad: NaN.".into());
    results.skip(2, "b.ark: u3: It is cut short.".into());
    assert_eq!(
        results.summary().warnings,
        [
            "Left out: 3 of the 99 utterances. my a.npy, b.ark: u3: It is cut short. b.ark: u2: The score is bad: NaN."
        ]
    );
    for index in 3..30 {
        results.skip(index, format!("c{index}.npy: It is cut short."));
    }
    assert!(results.summary().warnings[0].contains("c20.npy and 9 more: It is cut short."));
}
