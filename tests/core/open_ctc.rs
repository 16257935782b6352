//! CTC vocabularies as each toolkit writes them.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::decode::{Beam, Decoder, Input, ScoreKind, Scores};
use tropiscope::format::{File, OpenOptions};
use tropiscope::fst::Fst;

use crate::support::files::{decode_with, decoded, floats, texts, winning};
use crate::support::random::seeded;
use crate::support::{assert_close, assert_fails};

#[test]
fn each_layout_finds_its_blank_and_its_spaces() {
    // The columns of the blank, a, the space and b.
    for (name, vocabulary, columns, [blank, a, space, b]) in [
        ("chars.txt", " ab\n", 4, [3, 1, 0, 2]),
        ("alphabet.txt", "# letters\n \na\r\nb\n", 4, [0, 2, 1, 3]),
        ("alphabet.txt", " \na\n-\nb\n#\n", 5, [4, 1, 0, 3]),
        ("labels.json", r#"["", " ", "a", "b"]"#, 4, [0, 2, 1, 3]),
        ("labels.json", r#"["_", "a", "b", " "]"#, 4, [0, 1, 3, 2]),
        ("vocab.json", r#"{"b": 2, "[PAD]": 3, "a": 1, "|": 0}"#, 6, [3, 1, 0, 2]),
        ("vocab.json", r#"{"tur": {"|": 0, "a": 1, "b": 2, "[PAD]": 3}}"#, 4, [3, 1, 0, 2]),
        ("tokens.txt", "<blk> 0\n@_SPACE_@ 1\na 2\nb 3\n#0 4\n#1 5", 4, [0, 2, 1, 3]),
        ("tokens.txt", "<eps> 0\n<blk> 1\na 2\nb 3\n| 4\n#0 5", 4, [0, 1, 3, 2]),
        ("tokens.txt", "0\t<blk>\n1\ta\n2\tb\n3\t|", 4, [0, 1, 3, 2]),
        ("vocab.csv", "token,id\n<blk>,0\nb,2\na,1\n\" \",3", 4, [0, 1, 3, 2]),
        ("labels.csv", "id,char,freq\n0,<pad>,0\n1,a,5\n2,b,3\n3,|,9", 4, [0, 1, 3, 2]),
        ("units.txt", "a 1\nb 2\n<space> 3", 4, [0, 1, 3, 2]),
        ("dict.ltr.txt", "| 9\na 5\nb 2", 7, [0, 5, 4, 6]),
        ("tokenizer.vocab", "<unk>\t0\n▁\t-1.5\na\t-2.5\nb\t-3.5", 5, [4, 2, 1, 3]),
        (
            "label_encoder.txt",
            "'a' => 2\n'b' => 0\n'x' => 1\n' ' => 3\n====\n'blank_label' => 'x'",
            4,
            [1, 2, 3, 0],
        ),
        ("en_dict.txt", "a\nb\nc", 5, [0, 1, 4, 2]),
    ] {
        let scores = winning(columns, &[blank, a, a, blank, a, space, blank, b, blank]);
        let found = decoded(&texts(&[(name, vocabulary), ("out.csv", &scores)]));
        assert_eq!(found.texts(), ["aa b"], "{vocabulary:?}");
    }
}

#[test]
fn the_blank_can_be_any_token() {
    let files = texts(&[("tokens.txt", "<pad>\nx\ny"), ("out.csv", &winning(3, &[0, 1, 2, 1, 2]))]);
    let with_blank = |blank: &str| {
        let mut options = OpenOptions::default();
        options.blank = Some(blank.into());
        decode_with(&files, &options).map(|found| found.runs[0].output())
    };
    assert_eq!(with_blank("x").unwrap(), ["<pad>", "y", "y"]);
    assert_fails(with_blank("z"), None, "one of the tokens");
}

#[test]
fn a_blank_that_hardly_wins_is_doubted() {
    let scores = winning(3, &[2, 0, 2, 2, 2, 1, 2, 2, 2]);
    decoded(&texts(&[("tokens.txt", "<blank>\na\nb"), ("out.csv", &scores)]))
        .assert_warns("“b” wins most frames");
}

#[test]
fn a_vocabulary_of_another_size_is_refused() {
    let files = texts(&[("tokens.txt", "<blk>\nx\ny"), ("out.csv", &winning(9, &[0, 1]))]);
    assert_fails(
        decode_with(&files, &Default::default()).map(drop),
        None,
        "3 tokens, but the scores have 9",
    );
}

fn pieces(count: usize) -> File {
    let lines = (1..count).map(|id| format!("▁t{id} {id}\n"));
    File::new("tokens.txt", format!("<blk> 0\n{}", String::from_iter(lines)))
}

#[test]
fn ten_thousand_tokens_take_few_arcs() {
    let scores = File::new("out.csv", winning(10_000, &[9999, 9999, 0, 9999, 17, 18]));
    let found = decoded(&[pieces(10_000), scores]);
    assert_eq!(found.texts(), ["t9999 t9999 t17 t18"]);
    assert_close(found.runs[0].cost(), -6.0 * 0.9f64.ln(), 1e-9);
    assert!(found.opened.fst().num_arcs() < 200_000, "{}", found.opened.fst().num_arcs());
}

const LARGE: usize = 300;

proptest! {
    #![proptest_config(seeded(12))]

    /// Few tokens are cheap, so that repeats, with and without a blank between, are common.
    #[test]
    fn a_large_vocabulary_decodes_as_the_complete_topology_does(
        cheap in vec(1..LARGE, 3),
        frames in vec(vec(0.0..1.0f64, 4), 1..12),
    ) {
        let mut costs = vec![9.0; frames.len() * LARGE];
        for (row, frame) in costs.chunks_mut(LARGE).zip(&frames) {
            [0].iter().chain(&cheap).zip(frame).for_each(|(&column, &cost)| row[column] = cost);
        }
        let mut options = OpenOptions::default();
        options.kind = Some(ScoreKind::Cost);
        let scores = File::new("out.npy", floats(&format!("({}, {LARGE})", frames.len()), &costs));
        let found = decode_with(&[pieces(LARGE), scores], &options).unwrap();

        let complete = Fst::ctc(&Vec::from_iter((1..LARGE).map(|id| format!("▁t{id}"))), 0).unwrap();
        let input = Input::scores(&complete, &Scores::new(costs, LARGE, ScoreKind::Cost, 1.0).unwrap()).unwrap();
        let expected = Decoder::new(&complete).unwrap().decode(&input, Beam::default()).unwrap();
        prop_assert!(found.opened.fst().num_arcs() < complete.num_arcs() / 10);
        prop_assert_eq!(found.runs[0].output(), expected.output());
        assert_close(found.runs[0].cost(), expected.cost(), 1e-9);
    }
}
