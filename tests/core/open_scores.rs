//! Scores in NumPy's files, in batches, and the wrong way round.

use tropiscope::decode::Scores;
use tropiscope::format::{File, OpenOptions};

use crate::support::files::{decode_with, decoded, floats, integers, npy, npz, texts};

const TOKENS: &str = "<blk>\n▁a\n▁b";
const A: [f64; 3] = [0.1, 0.8, 0.1];
const B: [f64; 3] = [0.1, 0.1, 0.8];
const BLANK: [f64; 3] = [0.8, 0.1, 0.1];

fn with_tokens(files: &[(&str, Vec<u8>)]) -> Vec<File> {
    let given = files.iter().map(|(name, bytes)| File::new(*name, bytes.clone()));
    given.chain([File::new("tokens.txt", TOKENS)]).collect()
}

#[test]
fn half_floats_and_integers() {
    let costs = |dtype, data: &[u8]| {
        Scores::read(&npy(dtype, "False", "(1, 2)", data), &Default::default())
            .unwrap()
            .costs()
            .to_vec()
    };
    assert_eq!(costs("<f2", &[0x00, 0x3e, 0x00, 0xc5]), [1.5, -5.0]);
    assert_eq!(costs(">f2", &[0x00, 0x01, 0x7c, 0x00]), [2f64.powi(-24), f64::INFINITY]);
    assert_eq!(costs("<i2", &[0xfe, 0xff, 0x00, 0x01]), [-2.0, 256.0]);
    assert_eq!(costs("|u1", &[255, 3]), [255.0, 3.0]);
}

#[test]
fn lengths_cut_the_padding_off_a_batch() {
    let batch = || floats("(2, 4, 3)", [A, BLANK, A, B, B, A, B, A].as_flattened());
    let frames_first = floats("(4, 2, 3)", [A, B, BLANK, A, A, B, B, A].as_flattened());
    let lengths = || integers("(2,)", &[4, 1]);
    for files in [
        with_tokens(&[("out.npz", npz(&[("logits", batch()), ("lengths", lengths())]))]),
        with_tokens(&[("out.npy", batch()), ("n.npy", lengths())]),
        with_tokens(&[("out.npy", batch()), ("lens.txt", b"1.0 0.25".into())]),
        with_tokens(&[("out.npy", frames_first), ("lengths.npy", lengths())]),
    ] {
        let found = decoded(&files);
        assert_eq!(
            (found.texts(), found.warnings),
            (vec!["a a b".into(), "b".into()], String::new())
        );
    }
    decoded(&with_tokens(&[("out.npy", batch())])).assert_warns("padding");
}

#[test]
fn an_archive_names_its_utterances_and_what_it_ignores() {
    let matrix = |rows: &[[f64; 3]]| floats(&format!("({}, 3)", rows.len()), rows.as_flattened());
    let archive = npz(&[
        ("first", matrix(&[A])),
        ("second", matrix(&[B, A])),
        ("rate", integers("()", &[8000])),
    ]);
    let found = decoded(&with_tokens(&[("out.npz", archive)]));
    assert_eq!(Vec::from_iter(found.opened.utterances()), ["first", "second"]);
    assert_eq!(found.texts(), ["a", "b a"]);
    found.assert_warns("“rate”");
}

#[test]
fn scores_with_a_column_for_each_frame() {
    let files = texts(&[
        ("tokens.txt", TOKENS),
        ("out.csv", ".1,.8,.1,.1,.8\n.8,.1,.1,.8,.1\n.1,.1,.8,.1,.1"),
    ]);
    let found = decoded(&files);
    assert_eq!(found.texts(), ["a b a"]);
    found.assert_warns("transposed");

    let square = texts(&[("tokens.txt", TOKENS), ("out.csv", ".1,.1,.1\n.8,.8,.1\n.1,.1,.8")]);
    let mut upright = OpenOptions::default();
    upright.transposed = Some(false);
    decode_with(&square, &upright).unwrap().assert_warns("may be transposed");
}

#[test]
fn surplus_columns_are_reported() {
    decoded(&texts(&[("m.txt", "0 1 1 a\n1"), ("s.csv", "0.5,1.5,2.5")]))
        .assert_warns("reads only the first");
}

#[test]
fn each_file_of_scores_has_its_own_kind() {
    let found = decoded(&texts(&[
        ("t.txt", TOKENS),
        ("u1.csv", ".1,.8,.1\n.1,.1,.8"),
        ("u2.csv", "2.303,.223,2.303\n2.303,2.303,.223"),
    ]));
    assert_eq!(found.texts(), ["a b", "a b"]);
    assert!((found.runs[0].cost() - found.runs[1].cost()).abs() < 1e-3);
}

#[test]
fn whole_numbers_that_could_be_symbols() {
    let read = |name| {
        decode_with(
            &texts(&[("m.txt", "0 0 1 a\n0 0 2 b\n0"), (name, "1 2\n2 1")]),
            &Default::default(),
        )
    };
    assert_eq!(read("x.txt").err().unwrap().code(), "ambiguous");
    assert_eq!(read("scores.txt").unwrap().texts(), ["a b"]);
    let as_string = read("input.txt").unwrap();
    assert_eq!(as_string.texts(), ["a b b a"]);
    as_string.assert_warns("one sequence");
}
