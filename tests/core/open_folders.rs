//! Whole folders, as each toolkit leaves them.

use tropiscope::detect::{File, open};
use tropiscope::job::Role;

use crate::support::assert_fails;
use crate::support::files::{decoded, floats, gzip, texts, winning};
use crate::support::kaldi::{GRAPH, entry, tuples_binary};

const TOKENS: &str = "<blk>\n▁go\n▁on";
const GO_ON: &str = ".1,.8,.1\n.1,.1,.8";
const UNIGRAMS: &str = "\\data\\\nngram 1=3\n\\1-grams:\n-1 go\n-1 on\n0 </s>\n\\end\\";
const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9";

/// Returns the names of the files that have a role.
fn used(files: &[File]) -> Vec<&str> {
    let opened = open(files, &Default::default()).unwrap();
    let with_role = files.iter().zip(opened.roles()).filter(|(_, role)| **role != Role::Nothing);
    with_role.map(|(file, _)| file.name.as_str()).collect()
}

fn kaldi_recipe() -> Vec<File> {
    let mut files = texts(&[
        ("data/lang/G.fst", "0 0 1 1\n0 0 2 2\n0"),
        ("data/lang/L.fst", "0 0 1 1\n0 0 2 2\n0"),
        ("data/lang/words.txt", "<eps> 0\nnot 1\nthese 2"),
        ("data/local/dict/lexiconp.txt", "yes 1.0 Y\nno 1.0 N"),
        ("data/local/lm.arpa.gz", "\0damaged"),
        ("data/test/text", "one yes no"),
        ("data/test/utt2dur", "one 1.5"),
        ("data/train/text", "other no"),
        ("exp/mono/decode/scoring_kaldi/test_filt.txt", "one no"),
        ("exp/mono/decode/wer_7", "%WER 50.00 [ 1 / 2 ]"),
        ("exp/mono/final.occs", " [ 9 6 1 ]"),
        ("exp/mono/graph/HCLG.fst", GRAPH),
        ("exp/mono/graph/words.txt", "<eps> 0\nyes 1\nno 2"),
        ("exp/mono/tree", "\0B\0"),
    ]);
    for name in ["exp/mono/9.mdl", "exp/mono/40.mdl", "exp/mono_ali/final.mdl"] {
        files.push(File::new(name, tuples_binary()));
    }
    // One archive of features has as many columns as the model has pdfs.
    files.push(File::new("mfcc/raw_mfcc_test.1.ark", entry("one", 13, &[0])));
    files.push(File::new("mfcc/cmvn_train.ark", entry("other", 3, &[0, 0])));
    files.push(File::new("exp/mono/log/scores.ark", entry("one", 3, &[0, 1, 2])));
    files
}

#[test]
fn a_kaldi_recipe_gives_its_graph_its_latest_model_and_the_test_set() {
    let files = kaldi_recipe();
    let expected = [
        "data/test/text",
        "exp/mono/graph/HCLG.fst",
        "exp/mono/graph/words.txt",
        "exp/mono/40.mdl",
        "exp/mono/log/scores.ark",
    ];
    assert_eq!(used(&files), expected);
    let result = decoded(&files);
    assert_eq!(result.texts(), ["yes no"]);
    assert_eq!(result.warnings.lines().filter(|line| line.contains("not used")).count(), 1);
}

#[test]
fn a_kaldi_recipe_without_scores_or_with_a_damaged_graph_says_so() {
    let mut files = kaldi_recipe();
    let without_scores = open(&files[..files.len() - 2], &Default::default()).unwrap();
    assert_fails(without_scores.tune(&Default::default()), None, "gmm-compute-likes");
    for damage in [LFS_POINTER, "0 1 1 1\n1 2 2 2 x\n2"] {
        files.iter_mut().find(|file| file.name.ends_with("HCLG.fst")).unwrap().bytes =
            damage.into();
        assert_fails(open(&files, &Default::default()), None, "HCLG.fst: ");
    }
}

#[test]
fn a_part_that_cannot_be_read_stops_the_job() {
    let too_large = gzip(b"\\data\\\nngram 1=90000000\n\n\\1-grams:\n-1 go\n");
    let cut_short = gzip(UNIGRAMS.as_bytes());
    for (name, bytes, cause) in [
        ("anything", &too_large[..], "over the limit"),
        ("3gram.arpa.gz", &cut_short[..cut_short.len() - 12], "cut short"),
        ("lm.arpa", b"", "lm.arpa"),
        ("lm.arpa", b"<html>Not found</html>", "lm.arpa"),
        ("lm.binary", LFS_POINTER.as_bytes(), "LFS"),
        ("lexicon.txt", LFS_POINTER.as_bytes(), "LFS"),
        ("HL.fst", LFS_POINTER.as_bytes(), "LFS"),
        ("HLG.pt", b"\x80\x02\x8a\x0a\0", ".pt"),
    ] {
        let mut files = texts(&[("tokens.txt", TOKENS), ("u1.csv", GO_ON)]);
        files.push(File::new(name, bytes));
        assert_fails(open(&files, &Default::default()), None, &format!("{name}: "));
        assert_fails(open(&files, &Default::default()), None, cause);
        files[2].role = Some(Role::Nothing);
        assert_eq!(decoded(&files).texts(), ["go on"]);
    }
}

#[test]
fn no_name_or_folder_drops_an_utterance() {
    let names = [
        "stop_1",
        "start",
        "transitions",
        "emissions",
        "lengths",
        "vocab",
        "graph",
        "words",
        "readme",
        "log/a",
        "tmp/b",
        "split1/c",
        "hyp",
        "lexicon",
        "L",
    ];
    let square = [0.1, 0.8, 0.1, 0.1, 0.1, 0.8, 0.8, 0.1, 0.1];
    for as_npy in [true, false] {
        let utterance = |name: &&str| match as_npy {
            true => File::new(format!("{name}.npy"), floats("(3, 3)", &square)),
            false => File::new(format!("{name}.csv"), winning(3, &[1, 2, 0])),
        };
        let mut files = Vec::from_iter(names.iter().map(utterance));
        files.push(File::new("tokens.txt", TOKENS));
        assert_eq!(decoded(&files).texts(), vec!["go on"; names.len()]);
    }
}

#[test]
fn a_tokenizer_s_settings_name_the_blank_the_space_and_the_language() {
    let scores = winning(4, &[0, 1, 3, 1, 2]);
    let with = |vocabulary, settings| {
        let files = [
            ("vocab.json", vocabulary),
            ("tokenizer_config.json", settings),
            ("added_tokens.json", r#"{"<s>": 0, "</s>": 1}"#),
            ("u.csv", &scores),
        ];
        decoded(&texts(&files)).texts()
    };
    let settings = r#"{"pad_token": {"content": "*"}, "word_delimiter_token": "+"}"#;
    assert_eq!(with(r#"{"a": 0, "*": 1, "b": 2, "+": 3}"#, settings), ["a b"]);
    let languages = r#"{"aaa": {"a": 0, "<pad>": 1, "b": 2, "|": 3}, "xxx": {"x": 0, "<pad>": 1, "y": 2, "|": 3}}"#;
    assert_eq!(with(languages, r#"{"target_lang": "xxx"}"#), ["x y"]);
}

#[test]
fn a_course_s_tests_are_inputs_and_its_results_are_not_the_model() {
    let files = texts(&[
        ("syms.txt", "eps 0\n0 1\n1 2\nzero 3\none 4"),
        ("spell.txt", "0 0 0 zero\n0 0 1 one\n0"),
        ("result.txt", "0 1 1 one\n1"),
        ("t1.txt", "0 1 1 1\n1"),
        ("t2.txt", "0 1 1 1\n1 2 0 0\n2"),
        ("run.sh", "#!/bin/sh\nfstcompile"),
    ]);
    let mut files = files;
    files.push(File::new("t1.png", *b"\x89PNG\r\n\0"));
    assert_eq!(decoded(&files).texts(), ["one", "one zero"]);
}

#[test]
fn an_hmm_s_tables_may_be_named_by_extension_and_repeat_their_titles() {
    for tables in [
        [
            ("m.trans", "# P 0.2\n# Q 0.8\nP P 0.5\nP Q 0.5\nQ P 0.9\nQ Q 0.1"),
            ("m.emit", "P x 1\nQ x 0.5\nQ y 0.5"),
        ],
        [
            ("transitions.csv", "Transition,P,Q\n<start>,.2,.8\nP,.5,.5\nQ,.9,.1"),
            ("emissions.csv", "Emissions,x,y\nP,1,0\nQ,.5,.5"),
        ],
    ] {
        let result = decoded(&texts(&[tables[0], tables[1], ("m.obs", "x x")]));
        assert_eq!(result.texts(), ["Q P"]);
        assert!((result.runs[0].cost() + 0.36f64.ln()).abs() < 1e-9);
    }
}

#[test]
fn a_decoder_s_output_is_never_the_transcript() {
    let transcript_among = |more: &[(&str, &str)]| {
        let files = texts(&[&[("tokens.txt", TOKENS), ("u1.csv", GO_ON)], more].concat());
        decoded(&files).opened.transcript(0).map(|words| words.join(" "))
    };
    for name in ["hyp.trn", "test.hyp.trn", "predictions.txt", "decode_test/one.txt"] {
        assert_eq!(transcript_among(&[(name, "go go (u1)")]), None, "{name}");
    }
    let both = [("decode_test/text", "u1 go go"), ("data/text", "u1 on")];
    assert_eq!(transcript_among(&both).unwrap(), "on");
    assert_eq!(
        transcript_among(&[("sheet.csv", "wav,size,transcript\nu1.wav,0,on")]).unwrap(),
        "on"
    );
}

#[test]
fn a_damaged_array_among_tables_is_left_out_with_its_reason() {
    let mut files = texts(&[("tokens.txt", TOKENS), ("u1.csv", GO_ON), ("u2.csv", GO_ON)]);
    files.push(File::new("u3.npy", b"\x93NUMPY\x01\x00".to_vec()));
    let opened = open(&files, &Default::default()).unwrap();
    assert!(
        opened.warnings().iter().any(|line| line.starts_with("An utterance was left out. u3.npy"))
    );
    assert!(opened.summary()[1].starts_with("Utterances: 2, from u1.csv, u2.csv."));
}

#[test]
fn a_listed_token_named_first_can_be_the_blank() {
    let files =
        texts(&[("tokens.txt", "▁a\nfirst\n▁b"), ("u1.csv", ".8,.1,.1\n.1,.8,.1\n.1,.1,.8")]);
    let mut settings = tropiscope::job::Settings::default();
    settings.blank = Some("first".into());
    let run =
        open(&files, &settings).unwrap().decode(0, tropiscope::decode::Beam::default()).unwrap();
    assert_eq!(run.text(), "a b");
}
