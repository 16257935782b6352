//! Tokens and scores, opened with a lexicon, a word list or a language model.

use std::f64::consts::LN_10;

use tropiscope::decode::{Decoder, ScoreKind, Status};
use tropiscope::format::{File, OpenOptions, Role, open};

use crate::corpus::{file, set_file};
use crate::read_parts::TRIGRAM;
use crate::support::files::{Decoded, decode_with, decoded, texts, winning};
use crate::support::{assert_close, assert_fails, theta};

const TOKENS: &str = "<blank>\n|\ng\no\nt\nw";
const LEXICON: &str = "go g o |\nto t o |\ntwo t w o |\ndon't d o n ' t |";

/// A frame for each letter, with `_` for the blank.
fn said(frames: &str) -> String {
    winning(6, &Vec::from_iter(frames.chars().map(|letter| "_|gotw".find(letter).unwrap())))
}

fn with_parts(frames: &str, parts: &[(&str, &str)]) -> Decoded {
    let scores = said(frames);
    let mut files = texts(&[&[("tokens.txt", TOKENS), ("scores.csv", &scores)], parts].concat());
    let forwards = decoded(&files);
    files.reverse();
    assert_eq!(decoded(&files).runs[0].cost(), forwards.runs[0].cost());
    forwards
}

#[test]
fn each_set_of_parts_mends_a_misheard_letter() {
    assert_eq!(with_parts("gw|two", &[]).texts(), ["gw two"]);
    let [lexicon, list, counts, model] = [
        ("a.txt", LEXICON),
        ("words.txt", "go\nto\ntwo"),
        ("b.txt", "to 90\ngo 50\ntwo 7"),
        ("c.txt", TRIGRAM),
    ];
    let sets: [&[_]; 7] = [
        &[lexicon],
        &[list],
        &[counts],
        &[model],
        &[lexicon, model],
        &[list, model],
        &[lexicon, counts],
    ];
    for parts in sets {
        let result = with_parts("ggw_|ttwwoo", parts);
        assert_eq!(result.texts(), ["go two"], "{parts:?}");
        assert!(!result.opened.roles().contains(&Role::Nothing), "{}", result.warnings);
    }
}

#[test]
fn the_cost_is_the_scores_and_the_language_model() {
    let parts = [("lexicon.txt", LEXICON), ("lm.arpa", TRIGRAM)];
    for frames in ["go|to|two", "go|to|two|", "|go|_|to|two||"] {
        let result = with_parts(frames, &parts);
        assert_eq!(
            (result.runs[0].status(), result.texts()),
            (Status::Complete, vec!["go to two".into()])
        );
        assert_close(result.runs[0].cost(), 0.96 * LN_10 - frames.len() as f64 * 0.9f64.ln(), 1e-9);
        result.assert_warns("1 word that cannot be spelled in the tokens was left out: “don't”. The tokens lack “d”, “n”, “'”.");
    }
}

#[test]
fn a_lexicon_need_not_list_the_separator_and_words_may_be_in_another_case() {
    assert_eq!(with_parts("go|to", &[("lexicon.txt", "GO g o\nTO t o")]).texts(), ["GO TO"]);
    let shouted = with_parts("go|to", &[("words.txt", "GO\nTO\nZOO")]);
    assert_eq!(shouted.texts(), ["GO TO"]);
    shouted.assert_warns("letter case of 2 of the words");
    shouted.assert_warns("1 word that cannot be spelled");
}

#[test]
fn the_word_penalty_is_paid_for_each_word() {
    let files =
        texts(&[("tokens.txt", TOKENS), ("s.csv", &said("go|to")), ("words.txt", "go\nto\ngoto")]);
    let with_penalty = |penalty| {
        let mut options = OpenOptions::default();
        options.word_penalty = penalty;
        let run = decode_with(&files, &options).unwrap().runs.remove(0);
        (run.text(), run.cost())
    };
    assert_eq!([with_penalty(0.0).0, with_penalty(4.0).0], ["go to", "goto"]);
    assert_close(with_penalty(-1.5).1, with_penalty(0.0).1 - 3.0, 1e-9);
}

#[test]
fn word_pieces_spell_a_word_in_every_way() {
    for tokens in ["<blk>\n▁g\n▁go\no\nt\n▁to\nto", "[PAD]\ng\ngo\n##o\n##t\nto\n##to"] {
        for (winners, words) in
            [(&[2, 6, 5][..], "goto to"), (&[1, 3, 4, 3], "goto"), (&[1, 3, 5], "go to")]
        {
            let scores = winning(7, winners);
            let files =
                texts(&[("tokens.txt", tokens), ("s.csv", &scores), ("words.txt", "go\nto\ngoto")]);
            assert_eq!(decoded(&files).texts(), [words]);
        }
    }
}

#[test]
#[ignore = "needs the full suite"]
fn ten_thousand_tokens_make_a_graph_of_a_few_arcs_for_each_word() {
    let piece = |index: usize| char::from_u32(0x4e00 + index as u32).unwrap().to_string();
    let tokens =
        Vec::from_iter(["<blk>".into()].into_iter().chain((1..10_000).map(piece))).join("\n");
    let word = |index: usize| piece(index) + &piece(index * 7 % 9999 + 1);
    let words = Vec::from_iter((1..10_000).map(word).chain([piece(5).repeat(2)])).join("\n");
    let scores = winning(10_000, &[9000, 9000, 9000 * 7 % 9999 + 1, 5, 0, 5]);
    let result =
        decoded(&texts(&[("tokens.txt", &tokens), ("s.csv", &scores), ("words.txt", &words)]));
    assert_eq!(result.runs[0].output(), [word(9000), piece(5).repeat(2)]);
    assert!(result.opened.fst().num_arcs() < 60 * 10_000, "{}", result.opened.fst().num_arcs());
}

#[test]
fn parts_open_without_tokens_too() {
    let alone = decoded(&texts(&[("lm.arpa", TRIGRAM), ("in.txt", "go to two")]));
    assert_close(alone.runs[0].cost(), 0.96 * LN_10, 1e-9);
    let phones = [
        ("l.txt", "go G OW\nto T UW\ntwo T UW\ntoe T OW"),
        ("lm.arpa", TRIGRAM),
        ("in.txt", "G OW T UW"),
    ];
    assert_eq!(decoded(&texts(&phones)).texts(), ["go to"]);
}

#[test]
fn parts_that_do_not_belong_are_left_out_with_their_reason() {
    let phones = with_parts("go", &[("lexicon.txt", "go G OW\nto T UW")]);
    phones.assert_warns("lexicon.txt was not used: it looks like a lexicon, but its units are not");
    let all = with_parts(
        "go",
        &[("lexicon.txt", LEXICON), ("lm.arpa", TRIGRAM), ("words.txt", "go\nto")],
    );
    all.assert_warns("words.txt was not used: the words are those of lexicon.txt");
    with_parts("go", &[("list.txt", "go\nto")]).assert_warns("list.txt was taken for a word list");
    assert_eq!(with_parts("gw", &[("dict.ltr.txt", "| 90\no 50\nt 40\ng 9\nw 3")]).texts(), ["gw"]);

    let graph = [("HLG.txt", "0 0 3 1 0.5\n0"), ("lexicon.txt", LEXICON), ("lm.arpa", TRIGRAM)];
    assert_eq!(
        with_parts("g", &graph).opened.roles()[2..],
        [Role::Model, Role::Nothing, Role::Nothing]
    );
}

#[test]
fn a_fault_in_a_part_names_its_file() {
    let refusal = |name: &str, text: &str| {
        open(
            &texts(&[("tokens.txt", TOKENS), ("s.csv", &said("go")), (name, text)]),
            &OpenOptions::default(),
        )
    };
    assert_fails(
        refusal("a.txt", &format!("{LEXICON}\ngot")),
        None,
        "a.txt: Line 5: Expected a word and its units",
    );
    assert_fails(refusal("lm", &TRIGRAM.replace("-0.8", "x")), None, "lm: Line 10");
    assert_fails(refusal("lm", &TRIGRAM.replace('o', "ö")), None, "No word can be spelled");
}

#[test]
fn back_off_weights_that_make_a_negative_cycle_only_stop_the_minimizing() {
    let result = with_parts("go|two", &[("lm.arpa", &TRIGRAM.replace("-0.125", "0.9"))]);
    result.assert_warns("not pushed or minimized");
    assert_eq!(result.texts(), ["go two"]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_word_list_turns_aircrapt_into_aircraft() {
    let read = |name: &str| File::new(name, file(&format!("ctc-iam/{name}")));
    let names = ["excerpt.chars.txt", "word.rnnOutput.csv", "word.corpus.txt"];
    let files = names.map(read);
    assert_eq!(
        [decoded(&files[..2]).texts(), decoded(&files).texts()],
        [["aircrapt"], ["aircraft"]]
    );
}

fn librispeech(names: &[&str], words: &str, cost: f64) {
    let read = |name: &&str| File::new(*name, set_file(&format!("ctc-librispeech/{name}")));
    let files = Vec::from_iter(names.iter().map(read));
    let mut options = OpenOptions::default();
    (options.kind, options.scale) = (Some(ScoreKind::Prob), 2.0);
    let opened = open(&files, &options).unwrap();
    let run =
        Decoder::new(opened.fst()).unwrap().decode(&opened.input(0).unwrap(), theta(25.0)).unwrap();
    assert_eq!(run.text(), words);
    assert_close(run.cost(), cost, 1e-3);
}

#[test]
#[ignore = "needs the test sets and the full suite"]
fn librispeech_through_a_lexicon_and_a_trigram() {
    let names = ["derived.2002.npy", "tokens.txt", "words.lst", "lm.arpa"];
    librispeech(&names, "aloud laugh followed at chunky expense", 109.962);
}

#[test]
#[ignore = "needs the test sets and the full suite"]
fn librispeech_through_200_000_spelled_words() {
    let words =
        "mister quilter as the apostle of the middle classes and were glad welcomed his gospel";
    librispeech(&["derived.1518.npy", "tokens.txt", "lm.arpa"], words, 164.735);
}

#[test]
fn a_lexicon_with_probabilities_is_no_word_list() {
    for name in ["lexiconp.txt", "a.txt"] {
        let made = with_parts("go|two", &[(name, "ALPHA 1.0 g o\nBETA 0.5 t w o")]);
        assert_eq!(made.texts(), ["ALPHA BETA"]);
    }
}

#[test]
fn words_that_differ_only_in_case_are_pointed_out() {
    let model = "\\data\\\nngram 1=2\n\\1-grams:\n-1 GO\n0 </s>\n\\end\\";
    let files = texts(&[("tokens.txt", TOKENS), ("lexicon.txt", LEXICON), ("lm.arpa", model)]);
    let message = open(&files, &Default::default()).unwrap_err().to_string();
    assert!(message.contains("differ only in upper and lower case"), "{message}");
}
