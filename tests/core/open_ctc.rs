//! CTC vocabularies as each toolkit writes them.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::decode::word_spans::word_spans;
use tropiscope::decode::{Beam, Decoder, Input, ScoreKind, Scores};
use tropiscope::format::ctc_columns::{CtcColumns, CtcOptions};
use tropiscope::format::vocabulary::Vocabulary;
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

/// Returns the column of each character in `frames`, given the character of each column.
fn columns_of(frames: &str, letters: &str) -> Vec<usize> {
    frames.chars().map(|frame| letters.chars().position(|c| c == frame).unwrap()).collect()
}

fn for_columns(columns: usize) -> CtcOptions {
    CtcOptions { columns: Some(columns), ..CtcOptions::default() }
}

fn assigned(vocabulary: &str, options: &CtcOptions) -> tropiscope::Result<CtcColumns> {
    Vocabulary::read(vocabulary.as_bytes())?.assign_columns(options)
}

#[test]
fn an_unlisted_blank_is_on_the_side_where_the_text_reads_well() {
    // The blank, `_`, wins fewer frames than the token at the other end.
    for (alphabet, frames, text) in [
        (" ahit~", "hhii   hh_aatt   ii_tt   aa_tt   hhii_tt", "hi hat it at hit"),
        (" aehilostz", "hel_lo    al_l    the    tal_l    hil_ls", "hello all the tall hills"),
        (" adinost'", "it's   to_o   so_on   so   don't   ad_d", "it's too soon so don't add"),
        (" acehinst", "the nice tin chest is in the tent", "the nice tin chest is in the tent"),
        ("~ahit ", "hhii   hh_aatt   ii_tt   aa_tt   hhii_tt", "hi hat it at hit"),
    ] {
        for letters in [format!("{alphabet}_"), format!("_{alphabet}")] {
            let scores = winning(letters.len(), &columns_of(frames, &letters));
            let found = decoded(&texts(&[("chars.txt", alphabet), ("out.csv", &scores)]));
            assert_eq!(found.texts(), [text], "{letters:?}");
        }
    }
}

#[test]
fn a_blank_that_reads_well_on_both_sides_is_left_to_the_user() {
    let columns = assigned(" hi", &for_columns(4)).unwrap();
    let warning = columns.blank_side_warning(&[1, 3, 2, 0, 0]).unwrap();
    assert!(warning.contains("“ih”") && warning.contains("“hi”"), "{warning}");
    assert!(warning.contains("--blank last"), "{warning}");
    assert_eq!(columns.blank_side_warning(&[0, 2, 0, 2, 0, 3, 0, 2, 0]), None);

    let files = texts(&[("chars.txt", " hi"), ("out.csv", &winning(4, &[1, 3, 2, 0, 0]))]);
    for (side, text) in [("first", "ih"), ("last", "hi")] {
        let mut options = OpenOptions::default();
        options.blank = Some(side.into());
        assert_eq!(decode_with(&files, &options).unwrap().texts(), [text]);
    }
}

#[test]
fn epsilon_is_a_letter_in_a_greek_vocabulary() {
    let vocabulary = r#"{"<pad>": 0, "ν": 1, "ε": 2, "α": 3}"#;
    let files = texts(&[("vocab.json", vocabulary), ("out.csv", &winning(4, &[1, 0, 2, 0, 3]))]);
    assert_eq!(decoded(&files).texts(), ["νεα"]);
}

#[test]
fn a_header_may_call_the_blank_and_the_space_something_else() {
    for vocabulary in ["<blk>\nx\ny\n|", "x\ny\n|"] {
        for (header, letters) in [
            ("y,x,|,blank", "yx _"),
            ("y,_,space,x", "y_ x"),
            ("<pad>,\" \",y,x", "_ yx"),
            ("y,,x,<space>", "y_x "),
            (",y,|,x", "_y x"),
            ("y,|,x,", "y x_"),
            ("y,x, ,", "yx _"),
            ("y,,x,_", "y x_"),
            ("y,nothing,x,|", "y_x "),
        ] {
            let scores = format!("{header}\n{}", winning(4, &columns_of("x_xy _y", letters)));
            let found = decoded(&texts(&[("tokens.txt", vocabulary), ("out.csv", &scores)]));
            assert_eq!(found.texts(), ["xxy y"], "{header} with {vocabulary:?}");
            assert_eq!(found.warnings.contains("was taken for"), header.contains("nothing"));
            assert!(!found.warnings.contains("No label reads"), "{}", found.warnings);
        }
    }
    let columns = assigned("x\ny", &for_columns(3)).unwrap();
    let order = |header: [&str; 3]| columns.order_of_header(&header.map(String::from));
    assert_eq!(order(["y", "blank", "x"]), Some(vec![2, 0, 1]));
    assert_eq!(order(["y", "blank", "z"]), None);
}

#[test]
fn frame_times_under_an_empty_corner_are_no_scores() {
    let scores = ",y,x,blank\n0.02,.1,.8,.1\n0.04,.8,.1,.1";
    let found = decoded(&texts(&[("tokens.txt", "<blk>\nx\ny"), ("out.csv", scores)]));
    assert_eq!(found.texts(), ["xy"]);
}

#[test]
fn pieces_and_bytes_join_into_words_with_their_frames() {
    // Each token is said once, in its order, and a blank comes first.
    for (tokens, words) in [
        ("walk@@ ing on", &[("walking", 2, 3), ("on", 4, 4)][..]),
        ("o@@ k 你 好", &[("ok", 2, 3), ("你好", 4, 5)]),
        ("▁caf <0xC3> <0xA9> ▁au", &[("café", 2, 4), ("au", 5, 5)]),
        ("▁a <0xC3> ▁b <0xA9>", &[("a\u{fffd}", 2, 3), ("b\u{fffd}", 4, 5)]),
        ("caf Ã © Ġau Ġ ä½ ł", &[("café", 2, 4), ("au", 5, 5), ("你", 7, 8)]),
        ("▁c ### ▁a @@@", &[("c###", 2, 3), ("a@@@", 4, 5)]),
    ] {
        let vocabulary = format!("<blk>\n{}", tokens.replace(' ', "\n"));
        let columns = Vec::from_iter(0..vocabulary.lines().count());
        let scores = winning(columns.len(), &columns);
        let found = decoded(&texts(&[("tokens.txt", &vocabulary), ("out.csv", &scores)]));
        assert_eq!(found.texts(), [Vec::from_iter(words.iter().map(|word| word.0)).join(" ")]);
        let spans = word_spans(&found.runs[0], None);
        let spans = spans.iter().map(|span| (span.word.as_str(), span.first, span.last));
        assert_eq!(Vec::from_iter(spans), words);
    }
}

#[test]
fn nemo_lists_its_pieces_in_two_ways() {
    let scores = winning(8, &[7, 2, 7, 3, 4, 1, 7, 5, 6, 7]);
    for file in [
        ("vocab.txt", "##s\nthe\nc\n##at\n▁\n##x\n"),
        ("tokenizer.vocab", "<unk>\t0\ns\t-0\n▁the\t-1\n▁c\t-2\nat\t-3\n▁\t-4\nx\t-5\n"),
    ] {
        assert_eq!(decoded(&texts(&[file, ("out.csv", &scores)])).texts(), ["the cats x"]);
    }
    let with_specials = assigned("##s\nthe", &for_columns(6)).unwrap();
    assert_eq!(with_specials.tokens[3..], ["s", "▁the", "<blank>"]);
}

#[test]
fn columns_without_a_listed_token_are_counted() {
    for (vocabulary, columns, num_unnamed) in [
        ("<pad>\na\nb", 3, 0),
        ("a\nb", 3, 0),
        ("a 9\nb 5", 6, 0),
        ("a\nb", 4, 1),
        ("a\n##b", 4, 1),
        ("<pad>\na\nb", 5, 2),
        ("<blk> 0\na 1\nb 3", 4, 1),
    ] {
        let found = assigned(vocabulary, &for_columns(columns)).unwrap();
        assert_eq!(found.num_unnamed_columns, num_unnamed, "{vocabulary:?}");
    }
}

#[test]
fn the_language_is_the_one_that_fits_or_the_one_that_is_named() {
    let file = r#"{"abc": {"<pad>": 0, "a": 1}, "deu": {"<pad>": 0, "ä": 1, "b": 2},
        "eng": {"<pad>": 0, "a": 1, "b": 2}, "fra": {"<pad>": 0, "é": 1, "b": 2, "c": 3}}"#;
    let found = decoded(&texts(&[("vocab.json", file), ("out.csv", &winning(4, &[1, 0, 3]))]));
    assert_eq!(found.texts(), ["éc"]);
    found.assert_warns("“fra” was taken");
    assert_eq!(assigned(file, &for_columns(6)).unwrap().tokens[1], "é");

    let error = assigned(file, &for_columns(3)).unwrap_err();
    assert_eq!(error.code(), "ambiguous");
    assert!(error.to_string().contains("“deu”, “eng”. Choose one."));
    let named =
        |name: &str| assigned(file, &CtcOptions { language: Some(name.into()), ..for_columns(3) });
    assert_eq!(named("eng").unwrap().tokens, ["<pad>", "a", "b"]);
    assert_fails(named("xyz").map(drop), None, "must be one of “abc”");
    assert_fails(assigned(file, &for_columns(9)).map(drop), None, "none of the languages");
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
