//! Tests of sweeps over a test set, and of comparing one utterance with its transcript.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::decode::word_spans::word_spans;
use tropiscope::decode::{Beam, ControllerKind, Decoder, Input};
use tropiscope::format::{File, OpenOptions, open};
use tropiscope::job::SweepWork;
use tropiscope::tropical::INF;
use tropiscope::tune::alignment::{EditCounts, align_words};
use tropiscope::tune::landscape_analysis::LandscapeAnalysis;
use tropiscope::tune::reference::{ReferenceKind, WIDE_KAPPA};
use tropiscope::tune::scoring::Scoring;
use tropiscope::tune::test_set::{SweepOptions, SweepResults, Verdict};
use tropiscope::tune::transcript::{Transcript, TranscriptPath};
use tropiscope::tune::{BeamParameter, ReferenceRun, SweepParameter};
use tropiscope::view::landscape::LandscapeView;

use crate::corpus::set_file;
use crate::support::files::{decoded, texts, winning};
use crate::support::random::seeded;
use crate::support::{assert_close, fst};

/// Sweeps the set in `files`, and adds its utterances in reverse order, which must not matter. The
/// first curve has no controller. If `kind` is given, a second curve has that controller.
fn sweep(files: &[File], options: &SweepOptions, kind: Option<ControllerKind>) -> SweepResults {
    let mut open_options = OpenOptions::default();
    open_options.scale = options.scale.unwrap_or(1.0);
    let opened = open(files, &open_options).unwrap();
    let decoder = Decoder::new(opened.fst()).unwrap();
    let (mut sweep, _) = opened.plan_sweep(&Default::default()).unwrap();
    if let Some(kind) = kind {
        sweep.add_curve(&decoder, Some(kind.defaults())).unwrap();
    }
    let SweepWork { plan, has_controller, .. } = sweep.plan(options).unwrap();
    let mut results = SweepResults::new(plan.clone(), has_controller);
    for index in (0..plan.utterances).rev() {
        results.add(index, sweep.measure(&plan, index).unwrap());
    }
    results
}

fn with_values(values: &[f64]) -> SweepOptions {
    SweepOptions { values: Some(values.into()), ..Default::default() }
}

/// Returns the files of a Kaldi test set.
fn kaldi_set(name: &str) -> Vec<File> {
    let names = ["HCLG.fst", "words.txt", "final.mdl", "derived.loglikes.ark", "text"];
    names.iter().map(|file| File::new(*file, set_file(&format!("{name}/{file}")))).collect()
}

#[test]
#[ignore = "needs the test sets"]
fn the_digits_and_yes_no_sets_give_their_known_figures() {
    let (digits, yes_no) = (kaldi_set("kaldi-digits"), kaldi_set("kaldi-yesno"));
    let options =
        SweepOptions { scale: Some(0.083333), ..with_values(&[2.0, 4.0, 6.0, 8.0, 10.0, INF]) };
    let summary = sweep(&digits, &options, None).summary();
    // The word errors, search errors and survivors at each θ.
    let expected = [
        (149, 131, 81_633),
        (30, 28, 207_727),
        (13, 8, 392_202),
        (9, 7, 542_092),
        (8, 3, 682_632),
        (4, 0, 2_721_910),
    ];
    for (row, (word_errors, search_errors, survivors)) in
        summary.curves[0].rows.iter().zip(expected)
    {
        assert_eq!(
            (row.words, row.word_errors, row.search_errors),
            (506, word_errors, search_errors)
        );
        assert_close(row.survivors / f64::from(survivors), 1.0, 1e-3);
    }
    let last = summary.curves[0].rows.last().unwrap();
    assert_eq!((last.substitutions, last.deletions, last.insertions), (1, 0, 3));
    let summary = sweep(&yes_no, &options, None).summary();
    let reference = summary.curves[0].reference.as_ref().unwrap();
    assert_eq!((summary.utterances, reference.words, reference.word_errors), (29, 232, 0));
}

/// Returns a graph with the words A and B, and three utterances in which A is the cheaper word. In
/// "lost", A starts 3 above B, so a θ below 3 prunes it. In "misheard" and "safe", A is the best
/// state in every frame.
fn two_word_set(transcripts: &str) -> Vec<File> {
    let scores = "lost [\n3 0\n0 9 ]\nmisheard [\n0 1\n0 1 ]\nsafe [\n0 5\n0 5 ]";
    texts(&[
        ("graph.txt", "0 1 1 A\n1 3 1 <eps>\n0 2 2 B\n2 3 2 <eps>\n3"),
        ("scores.txt", scores),
        ("text", transcripts),
    ])
}

#[test]
fn a_sweep_tells_search_errors_from_model_errors_and_recommends() {
    let files = two_word_set("lost a\nmisheard B\nsafe A");
    let results =
        sweep(&files, &with_values(&[2.0, 3.0, 0.0, INF]), Some(ControllerKind::KeepMass));
    let summary = results.summary();
    let curve = &summary.curves[0];
    let rows = Vec::from_iter(
        curve.rows.iter().map(|row| (row.value, row.word_errors, row.search_errors, row.survivors)),
    );
    assert_eq!(rows, [(0.0, 2, 1, 6.0), (2.0, 2, 1, 7.0), (3.0, 1, 0, 8.0), (INF, 1, 0, 9.0)]);
    assert_eq!(curve.floor, Some(7.0 / 6.0));
    let recommendation = curve.recommendation.as_ref().unwrap();
    assert_eq!(
        (recommendation.value, &*recommendation.kaldi.as_ref().unwrap().flags),
        (3.0, "--beam=3 --acoustic-scale=1")
    );
    assert_eq!(
        summary.warnings,
        ["“lost”: Transcripts were put in the upper or lower case that the machine writes."]
    );
    // The controller stays below each θ.
    assert_eq!(
        Vec::from_iter(summary.curves[1].rows.iter().map(|row| row.search_errors)),
        [1, 1, 0, 0]
    );

    let verdicts = Vec::from_iter(
        results.utterance_rows(1).iter().map(|row| (row.verdict, row.lost_at_frame)),
    );
    assert_eq!(
        verdicts,
        [(Verdict::Search, Some(1)), (Verdict::Model, None), (Verdict::Right, None)]
    );
    assert!(results.utterances_csv().contains("2,\"lost\",2,search,1,1,3,1,\"A\",\"B\",1,0,0\n"));
    assert!(results.curves_csv(&["=A".into()]).contains("\n\"'=A\",3,3,3,1,"));

    let too_narrow = sweep(&files, &with_values(&[1.0]), None)
        .summary()
        .curves
        .remove(0)
        .recommendation
        .unwrap();
    assert_eq!((too_narrow.value, too_narrow.row), (3.0, None));
    let by_kappa = SweepOptions { parameter: Some(SweepParameter::KAPPA), ..Default::default() };
    let recommendation =
        sweep(&files, &by_kappa, None).summary().curves.remove(0).recommendation.unwrap();
    assert!(
        recommendation.value == 2.0
            && recommendation.kaldi.unwrap().flags.ends_with("--max-active=2 --min-active=0")
    );
    let by_scale = SweepOptions {
        parameter: Some(SweepParameter::Scale),
        theta: Some(2.0),
        ..with_values(&[0.5, 1.0])
    };
    let rows = sweep(&files, &by_scale, None).summary().curves.remove(0).rows;
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row.word_errors)), [1, 2]);
}

#[test]
fn a_swept_parameter_is_serialised_as_a_plain_string() {
    let parameters = [SweepParameter::THETA, SweepParameter::KAPPA, SweepParameter::Scale];
    let json = r#"["theta","kappa","scale"]"#;
    assert_eq!(serde_json::to_string(&parameters).unwrap(), json);
    assert_eq!(serde_json::from_str::<Vec<SweepParameter>>(json).unwrap(), parameters);
}

#[test]
fn nothing_is_recommended_from_errors_that_no_beam_causes() {
    let outcome = |files: &[File]| {
        let summary = sweep(files, &with_values(&[4.0]), None).summary();
        (summary.curves[0].recommendation.is_some(), summary.warnings.join(" "))
    };
    let (is_recommended, warnings) = outcome(&two_word_set("lost X\nmisheard Y\nsafe X"));
    assert!(
        !is_recommended && warnings.ends_with("3 words: “X”, “Y”. Is words.txt missing?"),
        "{warnings}"
    );
    let (is_recommended, warnings) = outcome(&two_word_set("lost A\nmisheard B.\nsafe A"));
    assert!(
        is_recommended && warnings.contains("1 of the transcripts' 3 words: “B.”"),
        "{warnings}"
    );
    assert!(!outcome(&texts(&[("graph.txt", "0 1 1 A 2\n2"), ("scores.csv", "0.5")])).0);
}

#[test]
fn the_kaldi_advice_warns_where_epsilon_arcs_lower_costs() {
    let files = texts(&[
        ("graph.txt", "0 1 1 A 2\n1 2 0 <eps> -1\n2 3 0 <eps> -0.5\n3"),
        ("scores.csv", "0.5"),
    ]);
    let summary = sweep(&files, &with_values(&[4.0]), None).summary();
    let recommendation = summary.curves[0].recommendation.as_ref().unwrap();
    assert!(
        recommendation.kaldi.as_ref().unwrap().differences[1]
            .ends_with("by up to 1.5. It may need a beam of up to 5.5.")
    );
    assert!(summary.warnings[0].contains("no transcripts"));
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(Into::into).collect()
}

#[test]
fn the_transcripts_own_path_says_by_how_much_it_lost() {
    let excess_cost = |files: &[File], utterance, transcript: &str| {
        let opened = decoded(files).opened;
        let reference = ReferenceRun::new(
            &Decoder::new(opened.fst()).unwrap(),
            &opened.input(utterance).unwrap(),
        );
        let transcript =
            Transcript::new(opened.fst().outputs(), &words(transcript), &Scoring::default());
        TranscriptPath::find(&reference.unwrap(), &transcript).unwrap().map(|path| path.excess_cost)
    };
    let files = two_word_set("safe A");
    assert_eq!(
        ["A", "B", "A B", "C", ""].map(|transcript| excess_cost(&files, 1, transcript)),
        [Some(0.0), Some(2.0), None, None, None]
    );

    // Any number of separators writes the same words.
    let files = texts(&[
        ("tokens.txt", "<blank>\n|\na\nb"),
        ("scores.csv", &winning(4, &[1, 2, 1, 0, 1, 3, 3, 1])),
    ]);
    assert_eq!(excess_cost(&files, 0, "a b"), Some(0.0));
    assert_close(excess_cost(&files, 0, "b b").unwrap(), 27f64.ln(), 1e-9);
    let spans = word_spans(&decoded(&files).runs[0], None);
    assert_eq!(
        Vec::from_iter(spans.iter().map(|span| (&*span.word, span.first))),
        [("a", 2), ("b", 6)]
    );
}

#[test]
fn the_words_can_be_right_before_the_cost_is() {
    let machine =
        fst("0 1 a X 0\n1 4 a <eps> 9\n0 2 a Y 1\n2 4 a <eps> 6\n0 3 a Y 4\n3 4 a <eps> 0\n4");
    let input = Input::symbols(&machine, &["a", "a"]).unwrap();
    let reference = ReferenceRun::new(&Decoder::new(&machine).unwrap(), &input).unwrap();
    let right_from = |transcript: Option<&str>| {
        let transcript = transcript
            .map(|text| Transcript::new(machine.outputs(), &words(text), &Scoring::default()));
        let mut analysis =
            LandscapeAnalysis::new(&reference, BeamParameter::Theta, Beam::default())
                .with_words(&reference, transcript);
        analysis.advance(9.0, 1e6, 1e6).unwrap();
        LandscapeView::new(&analysis, 9.0).words_right_from
    };
    assert_eq!(reference.safe_theta(), 4.0);
    assert_eq!([None, Some("Y"), Some("X")].map(right_from), [Some(1.0), Some(1.0), None]);
}

#[test]
fn a_wide_reference_stands_in_only_for_large_work_and_says_so() {
    let fan = (1..=WIDE_KAPPA + 1).map(|state| format!("0 {state} a a {state}\n{state}\n"));
    let machine = fst(&String::from_iter(fan));
    assert_eq!(
        [10.0, 1e6].map(|frames| ReferenceKind::choose(&machine, frames, 1e9)),
        [ReferenceKind::Unpruned, ReferenceKind::Wide]
    );
    let (decoder, input) =
        (Decoder::new(&machine).unwrap(), Input::symbols(&machine, &["a"]).unwrap());
    let reference =
        ReferenceRun::without_trace(&decoder, &input, ReferenceKind::Wide, &mut |_| {}).unwrap();
    let diagnosis = reference.diagnose(&decoder.decode(&input, Beam::default()).unwrap());
    assert_eq!(
        (diagnosis.reference_kappa, reference.run().total_survivors()),
        (Some(WIDE_KAPPA), WIDE_KAPPA)
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn word_errors_agree_with_an_outside_scorer(transcript in vec("[a-d]{1,2}", 0..14), hypothesis in vec("[a-d]{1,2}", 0..14)) {
        let errors = strsim::generic_levenshtein(&transcript, &hypothesis);
        let edits = EditCounts::between(&transcript, &hypothesis);
        prop_assert_eq!(edits.total(), errors);
        let pairs = align_words(&transcript, &hypothesis);
        prop_assert_eq!(pairs.iter().filter(|pair| pair.reference != pair.hypothesis).count(), errors);
        prop_assert_eq!(pairs.iter().filter(|pair| pair.reference.is_none()).count(), edits.insertions);
        prop_assert_eq!(Vec::from_iter(pairs.iter().filter_map(|pair| pair.reference.clone())), transcript);
        prop_assert_eq!(Vec::from_iter(pairs.into_iter().filter_map(|pair| pair.hypothesis)), hypothesis);
    }
}
