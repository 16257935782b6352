//! Sweeps over a test set, and one utterance against its transcript.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::decode::word_spans::word_spans;
use tropiscope::decode::{Beam, ControllerKind, Decoder, Input};
use tropiscope::format::{File, OpenOptions, TestSet, open};
use tropiscope::tropical::INF;
use tropiscope::tune::reference::{Reference, WIDE_KAPPA};
use tropiscope::tune::survey::Survey;
use tropiscope::tune::test_set::{Contender, SweepOptions, Tally, Varied, Verdict};
use tropiscope::tune::transcript::TranscriptPath;
use tropiscope::tune::word_errors::{word_errors, word_pairs};
use tropiscope::tune::{Exact, Knob};
use tropiscope::view::landscape::LandscapeView;

use crate::corpus::set_file;
use crate::support::files::{decoded, texts, winning};
use crate::support::random::seeded;
use crate::support::{assert_close, fst};

/// The second curve, if there is one, has this controller.
fn swept(files: &[File], options: &SweepOptions, kind: Option<ControllerKind>) -> Tally {
    let mut reading = OpenOptions::default();
    reading.scale = options.scale.unwrap_or(1.0);
    let opened = open(files, &reading).unwrap();
    let decoder = Decoder::new(opened.fst()).unwrap();
    let controllers = [None].into_iter().chain(kind.map(|kind| Some(kind.defaults())));
    let curves = Vec::from_iter(
        controllers.map(|controller| Contender { decoder: decoder.clone(), controller }),
    );
    let set = TestSet::Opened(Arc::new(opened));
    let plan = set.plan(options, &curves[0]).unwrap();
    let mut tally =
        Tally::new(plan.clone(), curves.iter().map(|curve| curve.controller.is_some()).collect());
    (0..plan.utterances)
        .rev()
        .for_each(|at| tally.add(at, set.measure(&plan, &curves, at).unwrap()));
    tally
}

fn at(values: &[f64]) -> SweepOptions {
    SweepOptions { values: Some(values.into()), ..Default::default() }
}

fn kaldi_set(name: &str) -> Vec<File> {
    let names = ["HCLG.fst", "words.txt", "final.mdl", "derived.loglikes.ark", "text"];
    names.iter().map(|file| File::new(*file, set_file(&format!("{name}/{file}")))).collect()
}

#[test]
#[ignore = "needs the test sets"]
fn the_digits_and_yes_no_sets_give_their_known_figures() {
    let (digits, yes_no) = (kaldi_set("kaldi-digits"), kaldi_set("kaldi-yesno"));
    let options = SweepOptions { scale: Some(0.083333), ..at(&[2.0, 4.0, 6.0, 8.0, 10.0, INF]) };
    let summary = swept(&digits, &options, None).summary();
    let expected = [
        (149, 131, 81_633),
        (30, 28, 207_727),
        (13, 8, 392_202),
        (9, 7, 542_092),
        (8, 3, 682_632),
        (4, 0, 2_721_910),
    ];
    for (row, (words, search, survivors)) in summary.curves[0].rows.iter().zip(expected) {
        assert_eq!((row.words, row.word_errors, row.search_errors), (506, words, search));
        assert_close(row.survivors / f64::from(survivors), 1.0, 1e-3);
    }
    let summary = swept(&yes_no, &options, None).summary();
    let reference = summary.curves[0].reference.as_ref().unwrap();
    assert_eq!((summary.utterances, reference.words, reference.word_errors), (29, 232, 0));
}

/// A starts dear and B ends dear, so the first frame's gap decides whether A is found.
fn two_words(transcripts: &str) -> Vec<File> {
    let scores = "lost [\n3 0\n0 9 ]\nmisheard [\n0 1\n0 1 ]\nsafe [\n0 5\n0 5 ]";
    texts(&[
        ("graph.txt", "0 1 1 A\n1 3 1 <eps>\n0 2 2 B\n2 3 2 <eps>\n3"),
        ("scores.txt", scores),
        ("text", transcripts),
    ])
}

#[test]
fn a_sweep_tells_search_errors_from_model_errors_and_recommends() {
    let files = two_words("lost a\nmisheard B\nsafe A");
    let tally = swept(&files, &at(&[2.0, 3.0, 0.0, INF]), Some(ControllerKind::KeepMass));
    let summary = tally.summary();
    let curve = &summary.curves[0];
    let rows = Vec::from_iter(
        curve.rows.iter().map(|row| (row.value, row.word_errors, row.search_errors, row.survivors)),
    );
    assert_eq!(rows, [(0.0, 2, 1, 6.0), (2.0, 2, 1, 7.0), (3.0, 1, 0, 8.0), (INF, 1, 0, 9.0)]);
    assert_eq!(curve.floor, Some(7.0 / 6.0));
    let advice = curve.recommendation.as_ref().unwrap();
    assert_eq!((advice.value, &*advice.kaldi.flags), (3.0, "--beam=3 --acoustic-scale=1"));
    assert_eq!(
        summary.warnings,
        ["“lost”: Transcripts were put in the upper or lower case that the machine writes."]
    );
    // The controller stays below each θ.
    assert_eq!(
        Vec::from_iter(summary.curves[1].rows.iter().map(|row| row.search_errors)),
        [1, 1, 0, 0]
    );

    let verdicts = Vec::from_iter(tally.utterances(1).iter().map(|row| (row.verdict, row.lost_at)));
    assert_eq!(
        verdicts,
        [(Verdict::Search, Some(1)), (Verdict::Model, None), (Verdict::Right, None)]
    );
    assert!(tally.utterances_csv().contains("2,\"lost\",2,search,1,1,3,1,\"A\",\"B\"\n"));
    assert!(tally.curves_csv(&["=A".into()]).contains("\n\"'=A\",3,3,3,1,"));

    let too_narrow =
        swept(&files, &at(&[1.0]), None).summary().curves.remove(0).recommendation.unwrap();
    assert_eq!((too_narrow.value, too_narrow.row), (3.0, None));
    let by_kappa = SweepOptions { varied: Some(Varied::Kappa), ..Default::default() };
    let advice = swept(&files, &by_kappa, None).summary().curves.remove(0).recommendation.unwrap();
    assert!(advice.value == 2.0 && advice.kaldi.flags.ends_with("--max-active=2 --min-active=0"));
    let by_scale =
        SweepOptions { varied: Some(Varied::Scale), theta: Some(2.0), ..at(&[0.5, 1.0]) };
    let rows = swept(&files, &by_scale, None).summary().curves.remove(0).rows;
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row.word_errors)), [1, 2]);
}

#[test]
fn nothing_is_recommended_from_errors_that_no_beam_causes() {
    let outcome = |files: &[File]| {
        let summary = swept(files, &at(&[4.0]), None).summary();
        (summary.curves[0].recommendation.is_some(), summary.warnings.join(" "))
    };
    let (is_recommended, warnings) = outcome(&two_words("lost X\nmisheard Y\nsafe X"));
    assert!(
        !is_recommended && warnings.ends_with("3 words: “X”, “Y”. Is words.txt missing?"),
        "{warnings}"
    );
    let (is_recommended, warnings) = outcome(&two_words("lost A\nmisheard B.\nsafe A"));
    assert!(
        is_recommended && warnings.contains("1 of the transcripts' 3 words: “B.”"),
        "{warnings}"
    );
    assert!(!outcome(&texts(&[("graph.txt", "0 1 1 A 2\n2"), ("scores.csv", "0.5")])).0);
}

#[test]
fn kaldi_is_said_to_differ_where_epsilon_arcs_lower_costs() {
    let files = texts(&[
        ("graph.txt", "0 1 1 A 2\n1 2 0 <eps> -1\n2 3 0 <eps> -0.5\n3"),
        ("scores.csv", "0.5"),
    ]);
    let summary = swept(&files, &at(&[4.0]), None).summary();
    let advice = summary.curves[0].recommendation.as_ref().unwrap();
    assert!(
        advice.kaldi.differences[1].ends_with("by up to 1.5. It may need a beam of up to 5.5.")
    );
    assert!(summary.warnings[0].contains("no transcripts"));
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(Into::into).collect()
}

#[test]
fn the_transcripts_own_path_says_by_how_much_it_lost() {
    let lost_by = |files: &[File], utterance, said: &str| {
        let opened = decoded(files).opened;
        let exact =
            Exact::new(&Decoder::new(opened.fst()).unwrap(), &opened.input(utterance).unwrap());
        TranscriptPath::find(&exact.unwrap(), &words(said)).unwrap().map(|path| path.lost_by)
    };
    let files = two_words("safe A");
    assert_eq!(
        ["A", "B", "A B", "C", ""].map(|said| lost_by(&files, 1, said)),
        [Some(0.0), Some(2.0), None, None, None]
    );

    // Any number of separators writes the same words.
    let files = texts(&[
        ("tokens.txt", "<blank>\n|\na\nb"),
        ("scores.csv", &winning(4, &[1, 2, 1, 0, 1, 3, 3, 1])),
    ]);
    assert_eq!(lost_by(&files, 0, "a b"), Some(0.0));
    assert_close(lost_by(&files, 0, "b b").unwrap(), 27f64.ln(), 1e-9);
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
    let exact = Exact::new(&Decoder::new(&machine).unwrap(), &input).unwrap();
    let right_from = |said: Option<&str>| {
        let mut survey =
            Survey::new(&exact, Knob::Theta, Beam::default()).with_words(&exact, said.map(words));
        survey.advance(9.0, 1e6, 1e6).unwrap();
        LandscapeView::of(&survey, 9.0).words_right_from
    };
    assert_eq!(exact.safe_theta(), 4.0);
    assert_eq!([None, Some("Y"), Some("X")].map(right_from), [Some(1.0), Some(1.0), None]);
}

#[test]
fn a_wide_reference_stands_in_only_for_large_work_and_says_so() {
    let fan = (1..=WIDE_KAPPA + 1).map(|state| format!("0 {state} a a {state}\n{state}\n"));
    let machine = fst(&String::from_iter(fan));
    assert_eq!(
        [10.0, 1e6].map(|frames| Reference::affordable(&machine, frames, 1e9)),
        [Reference::Unpruned, Reference::Wide]
    );
    let (decoder, input) =
        (Decoder::new(&machine).unwrap(), Input::symbols(&machine, &["a"]).unwrap());
    let exact = Exact::lean(&decoder, &input, Reference::Wide, &mut |_| {}).unwrap();
    let diagnosis = exact.diagnose(&decoder.decode(&input, Beam::default()).unwrap());
    assert_eq!(
        (diagnosis.reference_kappa, exact.run().total_survivors()),
        (Some(WIDE_KAPPA), WIDE_KAPPA)
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn word_errors_agree_with_an_outside_scorer(said in vec("[a-d]{1,2}", 0..14), heard in vec("[a-d]{1,2}", 0..14)) {
        let errors = strsim::generic_levenshtein(&said, &heard);
        prop_assert_eq!(word_errors(&said, &heard), errors);
        let pairs = word_pairs(&said, &heard);
        prop_assert_eq!(pairs.iter().filter(|pair| pair.said != pair.heard).count(), errors);
        prop_assert_eq!(Vec::from_iter(pairs.iter().filter_map(|pair| pair.said.clone())), said);
        prop_assert_eq!(Vec::from_iter(pairs.into_iter().filter_map(|pair| pair.heard)), heard);
    }
}
