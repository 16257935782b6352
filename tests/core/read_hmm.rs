use tropiscope::decode::{Beam, Decoder, Input};
use tropiscope::fst::Hmm;

use crate::support::{assert_close, assert_fails};

fn assert_is_textbook(
    text: &str,
    observations: [&str; 3],
    states: [&str; 3],
    warning: Option<&str>,
) {
    let hmm = Hmm::read(text.as_bytes()).unwrap();
    let input = Input::observations(&hmm, &observations).unwrap();
    let run = Decoder::new(hmm.fst()).unwrap().decode(&input, Beam::default()).unwrap();
    assert_eq!(run.output(), states);
    assert_close(run.cost(), 4.191736908, 1e-9);
    assert_eq!(
        hmm.fst().warnings().len(),
        usize::from(warning.is_some()),
        "{:?}",
        hmm.fst().warnings()
    );
    assert!(warning.is_none_or(|words| hmm.fst().warnings()[0].contains(words)));
}

#[test]
fn nested_objects_in_any_order() {
    let text = r#"{"EMISSION": {"ill": {"z": 0.6, "x": 0.1, "y": 0.3}, "well": {"x": "1/2", "y": 0.4, "z": 0.1}},
        "start_p": {"well": 0.6, "ill": 0.4},
        "transitionMatrix": {"ill": {"ill": 0.6, "well": 0.4}, "well": {"well": 0.7, "ill": 0.3}}}"#;
    assert_is_textbook(text, ["x", "y", "z"], ["well", "well", "ill"], None);
}

#[test]
fn arrays_with_names_written_loosely() {
    let text =
        "// from a notebook\n{hmm: {states: ['H', 'F'], symbols: [1, 2, 3], pi: [3/5, 2 / 5],
        A: [[.7, .3], [.4, .6],], /* rows */ emissionprob_: [[.5, .4, .1], [.1, .3, .6]],}}";
    assert_is_textbook(text, ["1", "2", "3"], ["H", "H", "F"], None);
}

#[test]
fn a_transposed_emission_table_is_turned() {
    let text = r#"{"startprob": [0.6, 0.4], "transmat": [[0.7, 0.3], [0.4, 0.6]],
        "B": [[0.5, 0.1], [0.4, 0.3], [0.1, 0.6]]}"#;
    assert_is_textbook(text, ["0", "1", "2"], ["0", "0", "1"], Some("turned"));
}

#[test]
fn guesses_are_warnings_and_zero_is_no_arc() {
    let hmm = Hmm::read(b"{\"A\": [[1, 0],\n[0.5, 0.2]], \"B\": [[1], [1]]}").unwrap();
    assert!(hmm.fst().warnings()[0].contains("equally likely"));
    assert!(hmm.fst().warnings()[1].contains("Line 2: the transition row of “1” sums to 0.7"));
    assert_eq!(hmm.fst().num_arcs(), 5);
}

#[test]
fn errors_say_where_and_why() {
    let read = |text: &str| Hmm::read(text.as_bytes());
    assert_fails(read("{\"A\": [[1]]\n\"B\": [[1]]}"), Some(2), "not valid JSON");
    assert_fails(read("{\"A\": [[1]]}"), Some(1), "no “emission” table");
    assert_fails(read("{\"A\": [[1]],\n\"B\": [[-0.1]]}"), Some(2), "−0.1 is not a probability");
    assert_fails(
        read("{\"A\": [[1, 0],\n[1]], \"B\": [[1], [1]]}"),
        Some(2),
        "1 entries here, but 2 states",
    );
    assert_fails(
        read("{\"A\": {\"a\": {\n\"b\": 1}}, \"B\": {\"a\": {\"x\": 1}}}"),
        Some(2),
        "“b” is not one of the states",
    );
    assert_fails(read("{\"A\": [[1]], \"B\": [[\nnull]]}"), Some(2), "not “null”");
    assert_fails(read(&format!("{{\"A\": {}", "[".repeat(64))), None, "64 levels");
}

#[test]
fn csv_tables_with_titles_corners_or_neither() {
    let titled = "Start;;\nH;0,6\nF;0,4\n\nTransition matrix:\n;H;F\nH;0,7;0,3\n\nF;0,4;0,6\nemissions;1;2;3\nH;0,5;0,4;0,1\nF;0,1;0,3;0,6";
    assert_is_textbook(titled, ["1", "2", "3"], ["H", "H", "F"], None);
    let bare = ".7, .3\n.4, .6\n\n.5, .4, .1\n.1, .3, .6\n\n.6, .4\n";
    assert_is_textbook(bare, ["0", "1", "2"], ["0", "0", "1"], None);
    let edited = tropiscope::edit::weight::set_in_model(
        titled,
        &Default::default(),
        tropiscope::edit::weight::WeightLocation::Arc(1),
        0.0,
    );
    assert_eq!(edited.unwrap(), titled.replace("0,7;0,3", "0,7;1"));
    assert_fails(Hmm::read(b".7, .3\n.4, .6"), None, "no emission table");
    assert_fails(Hmm::read(titled.replace("F;0,4;0,6", "F;0,4;x").as_bytes()), Some(9), "“x”");
}
