//! Lattices, weight maps and the causes of word errors, on cases that can be worked out by hand.

use tropiscope::decode::{Beam, Decoder, Input, Run, ScoreKind, Scores};
use tropiscope::detect::{self, File};
use tropiscope::fst::{Fst, Hmm};
use tropiscope::job::Settings;
use tropiscope::lattice::{Lattice, MapOptions, Sums, alternatives, timed_words, weight_map};
use tropiscope::tropical::INF;
use tropiscope::tune::scoring::Scoring;
use tropiscope::tune::transcript::Transcript;
use tropiscope::tune::word_errors::ErrorCauses;
use tropiscope::view::word_verdict::{WordCause, WordVerdict};

use crate::corpus::set_file;
use crate::support::{assert_close, assert_fails, decode, fst, theta};

const ICE_CREAM: &str =
    "0 1 1 I 1.5;1 4 1 scream 1.5;0 2 2 ice 0.5;2 4 2 cream 0.5;0 3 3 sunscreen 3;3 4 3 ε 0;4";

fn ice_cream(scale: f64) -> (Decoder, Input) {
    let machine = fst(ICE_CREAM);
    let scores = Scores::new([1.0, 2.0, 1.5].repeat(2), 3, ScoreKind::Cost, scale).unwrap();
    (Decoder::new(&machine).unwrap(), Input::scores(&machine, &scores).unwrap())
}

fn sums_of(run: &Run) -> tropiscope::Result<Sums> {
    Sums::new(Lattice::new(&run.search()?, INF, &mut Vec::new())?)
}

fn transcript(machine: &Fst, text: &str) -> Transcript {
    let words = Vec::from_iter(text.split(' ').map(String::from));
    Transcript::new(machine.outputs(), &words, &Scoring::default())
}

fn cause_of(run: &Run, text: &str) -> WordCause {
    WordVerdict::new(&run.search().unwrap(), &transcript(run.fst(), text), 0, None).unwrap().cause
}

#[test]
fn the_forward_algorithm_agrees_with_hmmlearn() {
    let hmm = Hmm::read(
        br#"{"start": [0.6, 0.4], "transitions": [[0.7, 0.3], [0.4, 0.6]],
             "emissions": [[0.5, 0.4, 0.1], [0.1, 0.3, 0.6]]}"#,
    )
    .unwrap();
    let input = Input::observations(&hmm, &["0", "1", "2"]).unwrap();
    let run = Decoder::new(hmm.fst()).unwrap().decode(&input, Beam::default()).unwrap();
    let sums = sums_of(&run).unwrap();
    assert_close(sums.total, 3.316488654, 1e-9);
    for (frame, expected) in [(1, 0.87651599), (2, 0.62293275), (3, 0.21212789)] {
        let first_state = sums.posteriors(frame).into_iter().min_by_key(|&(id, _)| id).unwrap();
        assert_close(first_state.1, expected, 1e-8);
    }
}

#[test]
fn three_sentences_have_their_costs_in_parts_and_their_total() {
    let (decoder, input) = ice_cream(0.5);
    let run = decoder.decode(&input, Beam::default()).unwrap();
    let found = alternatives(&run.search().unwrap(), 9, &mut Vec::new()).unwrap();
    let rows = found.iter().map(|path| (&*path.text, path.cost, path.graph_cost, path.score_cost));
    assert_eq!(
        Vec::from_iter(rows),
        [("ice cream", 3.0, 1.0, 4.0), ("I scream", 4.0, 3.0, 2.0), ("sunscreen", 4.5, 3.0, 3.0)]
    );
    let sums = sums_of(&run).unwrap();
    assert_close(sums.total, 2.535631216, 1e-9);
    let words = timed_words(&sums, &found[0].path, None);
    assert_eq!(Vec::from_iter(words.iter().map(|word| (word.start, word.end))), [(1, 1), (2, 2)]);
    assert_close(words[1].confidence, f64::exp(2.535631216 - 3.0), 1e-8);
}

#[test]
fn a_word_that_two_sentences_share_has_the_confidence_of_both() {
    let run = decode(&fst("0 1 a x 0;0 1 a y 1;1 2 b z 0;2"), "a b", Beam::default());
    let best = &alternatives(&run.search().unwrap(), 1, &mut Vec::new()).unwrap()[0];
    let words = timed_words(&sums_of(&run).unwrap(), &best.path, None);
    assert_close(words[0].confidence, 1.0 / (1.0 + f64::exp(-1.0)), 1e-12);
    assert_close(words[1].confidence, 1.0, 1e-12);
}

#[test]
fn an_epsilon_cycle_adds_a_geometric_series_or_is_named_if_that_diverges() {
    let total_with = |weight: f64| {
        let machine = fst(&format!("0 1 a a 1;1 2 ε ε {weight};2 1 ε ε 0;1"));
        sums_of(&decode(&machine, "a", Beam::default())).map(|sums| sums.total)
    };
    assert_close(total_with(2.0).unwrap(), 1.0 + f64::ln(1.0 - f64::exp(-2.0)), 1e-12);
    assert_fails(total_with(0.0), None, "states “1”, “2”");
}

#[test]
fn a_lattice_that_is_too_large_is_narrowed_with_a_message() {
    let run = decode(&fst("0 0 a x 0;0 0 a y 3;0"), &"a ".repeat(30), Beam::default());
    let mut warnings = Vec::new();
    let lattice = Lattice::with_max_arcs(&run.search().unwrap(), 8.0, 45, &mut warnings).unwrap();
    assert_eq!(lattice.num_arcs(), 30);
    assert!(lattice.delta < 3.0 && warnings[0].contains("narrowed"), "{warnings:?}");
}

#[test]
fn the_three_cells_of_a_map_meet_at_one_point() {
    let (decoder, input) = ice_cream(0.5);
    let options =
        MapOptions { scale: Some((0.0, 2.5)), word_penalty: Some((-1.0, 3.0)), theta: None };
    let map = weight_map(&decoder, &input, options, &mut |_| {}).unwrap();
    assert_eq!((map.cells.len(), map.is_exact), (3, true));
    let is_at_one = |&(s, p): &(f64, f64)| (s - 1.0).abs() + (p - 1.0).abs() < 1e-9;
    assert!(map.cells.iter().all(|cell| cell.polygon.iter().any(is_at_one)));

    let reversed = MapOptions { scale: Some((2.0, 1.0)), ..options };
    assert_fails(weight_map(&decoder, &input, reversed, &mut |_| {}), None, "range of scales");
}

#[test]
fn a_wrong_word_is_missing_or_pruned_or_outscored() {
    // After one frame, `b` is 2 behind `a`. It then wins by 3.
    let machine = fst("0 1 x a 0;0 2 x b 2;0 4 x c 1;1 3 y ε 5;2 3 y ε 0;4 3 y ε 9;3");
    let narrow = decode(&machine, "x y", theta(1.5));
    assert!(matches!(cause_of(&narrow, "d"), WordCause::NotInLexicon));
    let WordCause::Pruned { loss } = cause_of(&narrow, "b") else { panic!("not pruned") };
    assert_eq!((loss.frame, loss.kappa), (1, None));
    assert_close(loss.theta, 2.0, 0.011);
    assert_eq!(decode(&machine, "x y", theta(loss.theta)).output(), ["b"]);
    let WordCause::Outscored { margin, rows, .. } = cause_of(&narrow, "c") else {
        panic!("not outscored")
    };
    assert_eq!((margin, rows.len()), (5.0, 1));

    let mut causes = ErrorCauses::default();
    for text in ["a", "b", "c", "d"] {
        causes.add(&narrow.search().unwrap(), &transcript(&machine, text)).unwrap();
    }
    let ErrorCauses { words, not_in_lexicon, pruned, outscored, oracle_errors, .. } = causes;
    assert_eq!((words, not_in_lexicon, pruned, outscored, oracle_errors), (4, 1, 1, 1, 2));
}

#[test]
#[ignore = "needs the corpus"]
fn the_digits_have_the_oracle_errors_that_kaldi_finds() {
    let names = ["HCLG.fst", "words.txt", "final.mdl", "derived.loglikes.ark", "text"];
    let files = names.map(|name| File::new(name, set_file(&format!("kaldi-digits/{name}"))));
    // These are from `latgen-faster-mapped --beam=200 --determinize-lattice=false` and `lattice-oracle`.
    for (scale, delta, expected) in [(0.5, 2.0, 13), (0.5, 8.0, 11), (0.02, 1.0, 7)] {
        let mut settings = Settings::default();
        settings.scale = scale;
        let opened = detect::open(&files, &settings).unwrap();
        let errors_of = |index| {
            let run = opened.decode(index, theta(200.0)).unwrap();
            let lattice = Lattice::new(&run.search().unwrap(), delta, &mut Vec::new()).unwrap();
            transcript(run.fst(), &opened.transcript(index).unwrap().join(" "))
                .oracle_errors(&lattice)
        };
        assert_eq!((0..opened.utterances().len()).map(errors_of).sum::<usize>(), expected);
    }
}
