//! Files that look like a part of the job but are not, and parts that must not be passed over.

use tropiscope::detect::{File, open};

use crate::support::assert_fails;
use crate::support::files::{decoded, texts};
use crate::support::kaldi::{GRAPH, entry};

const TOKENS: &str = "<blk>\n▁go\n▁on\nf\nm";
const GO_ON: &str = ".1,.6,.1,.1,.1\n.1,.1,.6,.1,.1";

/// Returns a CTC vocabulary, two utterances that say “go on”, and the other files.
fn ctc_set_with(others: &[(&str, &str)]) -> Vec<File> {
    texts(&[&[("tokens.txt", TOKENS), ("u1.csv", GO_ON), ("u2.csv", GO_ON)], others].concat())
}

fn first_transcript(files: &[File]) -> String {
    open(files, &Default::default()).unwrap().transcript(0).unwrap().join(" ")
}

#[test]
fn transcripts_with_times_are_read_without_them() {
    let layouts: [&[(&str, &str)]; 7] = [
        &[("u1.wrd", "0 3000 go\n3000 6000 up"), ("u2.wrd", "0 3000 on\n3000 6000 up")],
        &[("u1.lab", "0 0.35 go -12.5\n0.35 0.70 up -3.1")],
        &[("u1.txt", "0 46797 go up"), ("u2.txt", "0 3000 on")],
        &[("u1.txt", "go\nup"), ("u2.txt", "on\nup")],
        &[("ref.mlf", "#!MLF!#\n\"*/u2.lab\"\non\n.\n\"*/u1.lab\"\n0 300 go\nup\n.")],
        &[(
            "ref.stm",
            ";; a note\nu1 A s 0.0 1.5 <o,f0,male> go\nu1 A s 1.5 2.0 up\nu2 1 7 0.0 1.0 on",
        )],
        &[("ref.ctm", "u1 1 0.0 0.4 go 0.9\nu1 1 0.4 0.3 up\nu2 1 0.0 0.2 on")],
    ];
    for layout in layouts {
        assert_eq!(first_transcript(&ctc_set_with(layout)), "go up", "{layout:?}");
    }
    let with_dots = [("ref.ctm", "u1 1 0.0 0.4 go\nu1 1 0.4 0.3 u.s.\nu2 1 0.0 0.2 on")];
    assert_eq!(first_transcript(&ctc_set_with(&with_dots)), "go u.s.");
}

#[test]
fn numbered_transcripts_of_digits_are_no_machine() {
    let scores = ".1,.8,.1\n.1,.1,.8";
    let files = texts(&[
        ("tokens.txt", "<blk>\n▁1\n▁2"),
        ("0.csv", scores),
        ("1.csv", scores),
        ("text", "0 1 2 2\n1 2 1 1 2"),
    ]);
    assert_eq!(first_transcript(&files), "1 2 2");
}

#[test]
fn the_truth_is_preferred_to_a_recognisers_output() {
    for [output, truth] in [["1best_recog/text", "data/test/text"], ["beam10.txt", "gold.txt"]] {
        let files = ctc_set_with(&[(output, "u1 on\nu2 on"), (truth, "u1 go up\nu2 on")]);
        assert_eq!(first_transcript(&files), "go up", "{truth}");
    }
}

#[test]
fn stray_texts_are_no_lexicon_and_no_word_list() {
    let strays: [&[(&str, &str)]; 3] = [
        &[("u1.txt", "go on"), ("u2.txt", "go on"), ("u3.txt", "off f m")],
        &[("genders.txt", "anna f\nbob m")],
        &[("requirements.txt", "gof\nonm")],
    ];
    for stray in strays {
        assert_eq!(decoded(&ctc_set_with(stray)).texts(), ["go on"; 2], "{stray:?}");
    }
}

#[test]
fn an_unreadable_model_or_grammar_stops_the_run() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9";
    let headless = "ngram 1=2\n\\1-grams:\n-1.5 go\n-1.5 on\n\\end\\";
    let damaged = [
        ("lm.arpa.xz", "\0\0\u{1}"),
        ("wiki.binary", pointer),
        ("words.txt", pointer),
        ("x.arpa", headless),
        ("TLG.fst", ""),
    ];
    for file in damaged {
        assert_fails(open(&ctc_set_with(&[file]), &Default::default()), None, file.0);
    }
}

#[test]
fn a_kaldi_graph_without_its_model_does_not_decode_a_stray_text() {
    let mut files = texts(&[("graph/HCLG.fst", GRAPH), ("lang/lex_ndisambig", "1")]);
    files.push(File::new("scores.ark", entry("one", 3, &[0, 1, 2])));
    assert_fails(open(&files, &Default::default()), None, "final.mdl");
}

#[test]
fn a_ctc_topology_writes_its_tokens_and_not_the_words_beside_it() {
    for blank in ["<blk>", "<eps>"] {
        let tokens = format!("{blank} 0\nN 1\nY 2\n#0 3");
        let files = texts(&[
            ("H.fst", "0 0 1 0\n0 0 2 2\n0 0 3 3\n0"),
            ("tokens.txt", &tokens),
            ("words.txt", "<eps> 0\n<UNK> 1\nNO 2\nYES 3"),
            ("u.csv", ".1,.1,.8\n.8,.1,.1\n.1,.8,.1"),
        ]);
        assert_eq!(decoded(&files).texts(), ["Y N"], "{blank}");
    }
}

#[test]
fn nemos_files_are_known_behind_their_hashes() {
    let files = texts(&[
        ("c3d4_tokenizer.vocab", "<unk>\t0\n▁cat\t-1\ns\t-2\n▁go\t-3"),
        ("a1b2_vocab.txt", "cat\n##s\ngo"),
        ("u.csv", ".1,.6,.1,.1,.1\n.1,.1,.6,.1,.1"),
    ]);
    assert_eq!(decoded(&files).texts(), ["cats"]);
}

#[test]
fn a_graph_over_the_limit_is_refused_although_it_looks_like_a_matrix() {
    let files = ctc_set_with(&[("HLG.txt", "0 1 1 1\n1 2 2 2\n2 3 3 3")]);
    let mut settings = tropiscope::job::Settings::default();
    settings.limits.arcs = 2;
    assert_fails(open(&files, &settings), None, "over the limit of 2 arcs");
}
