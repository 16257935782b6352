//! ARPA models and pronunciation lexicons.

use std::f64::consts::LN_10;

use tropiscope::fst::Fst;
use tropiscope::transform::{compose, determinize, minimize};
use tropiscope::tropical::INF;

use crate::corpus::set_file;
use crate::support::files::gzip;
use crate::support::{assert_close, assert_fails, decode, theta};

pub const TRIGRAM: &str = "\\data\\
ngram 1=5
ngram 2=4
ngram 3=1

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-0.6\tto\t-0.25
-0.8\ttwo\t-0.125
-0.7\tgo

\\2-grams:
-0.2\t<s> go\t-0.3
-0.1\tgo to\t-0.05
-0.4\tto two
-0.3\ttwo </s>

\\3-grams:
-0.01\t<s> go to

\\end\\
";

/// In the file's own units.
fn log_of(grammar: &Fst, sentence: &str) -> f64 {
    -decode(grammar, sentence, theta(INF)).cost() / LN_10
}

#[test]
fn a_sentence_costs_its_n_grams_and_back_offs() {
    let grammar = Fst::arpa(TRIGRAM.as_bytes()).unwrap();
    assert_close(log_of(&grammar, "go to two"), -0.2 - 0.01 - 0.05 - 0.4 - 0.3, 1e-12);
    assert_close(log_of(&grammar, "two go"), -0.5 - 0.8 - 0.125 - 0.7 - 1.0, 1e-12);
    assert_close(log_of(&grammar, ""), -0.5 - 1.0, 1e-12);
    assert_eq!(grammar.state_name(grammar.start().unwrap()), "<s>");
    assert_eq!((grammar.num_states(), grammar.warnings().len()), (7, 0));
}

#[test]
fn ordinary_variants_read_the_same() {
    let plain = Fst::arpa(TRIGRAM.as_bytes()).unwrap().to_text();
    let variants = [
        format!("Made by a toolkit\nngram 1=9\n\n{TRIGRAM}").into_bytes(),
        TRIGRAM.replace('\t', "   ").replace('\n', " \r\n").into_bytes(),
        TRIGRAM.replace("-99", "-inf").replace("ngram 1=", "ngram  1 = ").into_bytes(),
        TRIGRAM.replace("\tgo\n", "\tgo\t0\n").replace("\\end\\\n", "").into_bytes(),
        gzip(TRIGRAM.as_bytes()),
    ];
    for variant in variants {
        assert_eq!(Fst::arpa(&variant).unwrap().to_text(), plain);
    }
}

#[test]
fn a_faulty_model_is_refused_or_warned_of() {
    let changed = |from: &str, to: &str| Fst::arpa(TRIGRAM.replace(from, to).as_bytes());
    assert_fails(Fst::arpa(b"a b c"), None, "no “\\data\\” line");
    assert_fails(changed("-0.8", "nan"), Some(10), "Expected a logarithm");
    assert_fails(changed("to two", "to"), Some(16), "2 words");
    assert_fails(changed("\\2-grams", "\\3-grams"), Some(13), "Expected “\\2-grams:”");
    assert_fails(changed("1=5", "1=99999999999"), None, "limit");
    let cut = &TRIGRAM[..TRIGRAM.find("-0.4").unwrap()];
    assert_fails(Fst::arpa(cut.as_bytes()), None, "cut short. It promises 4 2-grams and has 2");
    for (from, to, warning) in [
        ("2=4", "2=3", "header is wrong"),
        ("<s> go to", "two go to", "history is not in"),
        ("</s>", "end", "no “</s>”"),
    ] {
        assert!(changed(from, to).unwrap().warnings()[0].contains(warning));
    }
    assert_eq!(log_of(&changed("-0.7\t", "-99\t").unwrap(), "two go"), -INF);
}

#[test]
#[ignore = "needs the test sets"]
fn the_librispeech_model_gives_the_reference_costs() {
    let bytes = set_file("ctc-librispeech/lm.arpa");
    let grammar = Fst::arpa(&bytes).unwrap();
    for (sentence, cost) in [("and i", 15.18019), ("the apostle of the middle classes", 51.12457)] {
        assert_close(decode(&grammar, sentence, theta(INF)).cost(), cost, 1e-5);
    }
}

fn heard(lexicon: &str, units: &str) -> (String, f64) {
    let run = decode(&Fst::pronunciations(lexicon.as_bytes()).unwrap(), units, theta(INF));
    (run.output().join("+"), run.cost())
}

#[test]
fn a_lexicon_reads_units_writes_words_and_loops() {
    let cmudict = ";;; a comment\nread  R IY D\nread(2)  R EH D # the past\n(oh) OW\n";
    assert_eq!(heard(cmudict, "R EH D OW R IY D"), ("read+(oh)+read".into(), 0.0));
    assert_eq!(heard("a 1 AH\na 0.25 EY", "EY AH"), ("a+a".into(), 4f64.ln()));
    assert_eq!(heard("10 1 0\n11 1 1", "1 0"), ("10".into(), 0.0));
    assert_eq!(heard("new york\tN Y\nnew\tN #1", "N Y N"), ("new york+new".into(), 0.0));
    let aligner = Fst::pronunciations(b"a\t0.5\t0.1\t1.0\t1.0\tAH").unwrap();
    assert!(aligner.warnings()[0].contains("several numbers"));

    assert_fails(Fst::pronunciations(b"a AH\nb\n"), Some(2), "“b” has no units");
    assert_fails(Fst::pronunciations(b"a 1.5 AH"), Some(1), "no probability");
    assert_fails(Fst::pronunciations(b";;; nothing"), None, "empty");
}

#[test]
fn words_that_sound_alike_or_begin_others_survive_determinization() {
    let lexicon =
        Fst::pronunciations(b"to T UW\ntwo T UW\ntwo T UW\ngo G OW\ngoto G OW T UW").unwrap();
    let grammar = Fst::arpa(TRIGRAM.as_bytes()).unwrap();
    let graph =
        minimize(&determinize(&compose(&lexicon, &grammar).unwrap(), INF).unwrap()).unwrap();
    let run = decode(&graph, "G OW T UW T UW", theta(INF));
    assert_eq!(run.text(), "go to two");
    assert_close(run.cost(), 0.96 * LN_10, 1e-9);
    assert_eq!(
        graph.warnings(),
        ["1 word of the lexicon that the grammar lacks was left out: “goto”."]
    );
    assert!(!graph.to_text().contains('#'));
}
