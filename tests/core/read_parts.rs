//! ARPA models and pronunciation lexicons, and the files that are mistaken for them.

use std::f64::consts::LN_10;

use tropiscope::decode::Scores;
use tropiscope::format::{TransitionModel, word_list};
use tropiscope::fst::{Fst, Hmm, Symbols};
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
        gzip(format!("\u{feff}{TRIGRAM}").as_bytes()),
        TRIGRAM.replace(['\t', ' '], "\u{a0}").into_bytes(),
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

#[test]
fn a_no_break_space_is_part_of_an_arpa_word() {
    let model = "\\data\\\nngram 1=4\n\\1-grams:\n-1\t</s>\n-2\t10\n-0.9\t10\u{a0}500\n-3\t10\u{a0}\n\\end\\";
    let grammar = Fst::arpa(model.as_bytes()).unwrap();
    assert_close(log_of(&grammar, "10"), -3.0, 1e-12);
    assert_eq!((grammar.num_states(), grammar.num_arcs()), (1, 3));
}

#[test]
fn every_reader_names_other_language_models_and_git_pointers() {
    let (intermediate, quantized) =
        (format!("iARPA\n\n{TRIGRAM}"), format!("qARPA 3 256\n\n{TRIGRAM}"));
    let files: [(&[u8], &str); 10] = [
        (intermediate.as_bytes(), "compile-lm --text=yes in.ilm.gz"),
        (quantized.as_bytes(), "given to quantize-lm, and convert it with: compile-lm"),
        (b"blmt 2          4          3\n5\n", "compile-lm --text=yes in.blm"),
        (b"QblmtI 2 4 3\n", "quantize-lm"),
        (b"mmap lm http://kheafield.com/code format version 5\n\0\0\0\0", "Give the ARPA file"),
        (b"Trie Language Model\x03\0\0", "sphinx_lm_convert"),
        (b"\x11\0\0\0Darpa Trigram LM\0", "sphinx_lm_convert"),
        (
            b"version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 1\n",
            "Git LFS pointer: the real file was not downloaded",
        ),
        (b"/annex/objects/SHA256E-s1--ab.arpa\n", "git annex get"),
        (b"../../.git/annex/objects/Xx/Yy/MD5E-s1--ab/MD5E-s1--ab", "git annex get"),
    ];
    for (plain, advice) in files {
        for bytes in [plain, &gzip(plain)] {
            assert_fails(Fst::arpa(bytes), None, advice);
            assert_fails(Fst::pronunciations(bytes), None, advice);
            assert_fails(Fst::read(bytes, &Default::default()), None, advice);
            assert_fails(Scores::read(bytes, &Default::default()), None, advice);
            assert_fails(Symbols::read(bytes), None, advice);
            assert_fails(Hmm::read(bytes), None, advice);
            assert_fails(TransitionModel::read(bytes), None, advice);
            assert_fails(word_list::read(bytes), None, advice);
        }
    }
    assert_eq!(heard("iARPA AY AA R P AH", "AY AA R P AH").0, "iARPA");
}

#[test]
fn the_advice_for_an_archive_of_machines_unpacks_it() {
    let archive = [&b"utt1 "[..], &2_125_659_606_i32.to_le_bytes(), b"\x06\0\0\0vector"].concat();
    for bytes in [gzip(&archive), archive] {
        assert_fails(
            Fst::read(&bytes, &Default::default()),
            None,
            "gunzip -cf fsts.1.gz | fstcopy ark:- ",
        );
    }
}

#[test]
fn layouts_give_the_same_lexicon() {
    let read = |text: &str| Fst::pronunciations(text.as_bytes()).unwrap();
    let plain = read("go g ow\non 0.5 aa n").to_text();
    for (text, num_warnings) in [
        ("go g ow\non 0,5 aa n", 0),
        ("GO [go] g ow\nON   [on]   0.5 aa n", 0),
        ("0\t[go]\t1\tg ow\n0\t[on]\t0.5\taa n", 0),
        ("GO [go]\tg ow\non 0.5\taa n", 0),
        ("; two words\n;\n;note\ngo~v  /g ow/\non  0.5 / aa n /", 0),
        ("; two words\ngo g ow\non 0.5 aa n", 1),
        ("go\t[g ow]\non\t0.5\t[aa n]", 0),
        ("go,g ow\non,0.5,aa n", 0),
        ("go,g,ow,,\n,,,,\non,0.5,aa,n,", 0),
        ("sep=;\nWord;Probability;Phones\ngo;1;g ow\non;0,5;aa n", 0),
        ("\"word\",\"prob\",\"pronunciation\"\n\"go\",\"\",\"g ow\"\n\"on\",\"0,5\",\"aa n\"", 0),
        ("id\tphones\tword\tprob\tnote\n1\tg ow\tgo\t1\ta verb\n2\taa n\ton\t.5", 0),
        ("word phones\ngo g ow\non 0.5 aa n", 0),
        ("My words,\n,\nword,phones\ngo,g ow\non,0.5 aa n", 1),
        ("phones,word\ng ow,go\n0.5 aa n,on", 0),
        ("My words\t\n\t\ngo\tg ow\non\t0.5 aa n", 1),
        ("palabra,fonemas\ngo,g ow\non,0.5 aa n", 1),
        ("go,g ow,verb\non,0.5,aa n,adverb", 1),
    ] {
        let lexicon = read(text);
        assert_eq!(lexicon.to_text(), plain, "{text:?}");
        assert_eq!(lexicon.warnings().len(), num_warnings, "{text:?}: {:?}", lexicon.warnings());
    }
}

#[test]
fn an_htk_dictionary_writes_its_output_symbols() {
    let dictionary = "DOG [a dog] d ao g\n\\'EM ah m\nSENT-END [] sil\n<s> [] 0.5 sp";
    assert_eq!(heard(dictionary, "sp d ao g sil ah m"), ("a dog+'EM".into(), 2f64.ln()));
    assert_eq!(heard("<unk> [UNK] |\nuh [noise]", "[UNK] | [noise]").0, "<unk>+uh");
    assert_fails(Fst::pronunciations(b"a ah\nSENT-END []"), Some(2), "has no units");
}

#[test]
fn digits_and_punctuation_can_be_words_and_units() {
    assert_eq!(heard("1 o n e |\n2 t w o |", "t w o | o n e |").0, "2+1");
    assert_eq!(heard("1 1 w ah n\n2 1 t uw", "t uw w ah n").0, "2+1");
    assert_eq!(heard("peu p 2\npeur p 9 R\nheure 9 R\nil 1 l", "9 R p 2 1 l").0, "heure+peu+il");
    assert_eq!(heard("; s eh m iy\n, k ah m\nseem s iy m", "s eh m iy k ah m").0, ";+,");
    assert_eq!(heard("\"a, b\",\"\"\"e b\"\nc,s i", "s i \"e b").0, "c+a, b");
    assert_eq!(heard("ab\t\"a b\nba\tb \"a", "b \"a \"a b").0, "ba+ab");
    assert_fails(Fst::pronunciations(b"a,ah\nb,\nc,s iy"), Some(2), "“b” has no units");
    assert_fails(Fst::pronunciations(b"a,ah\n,b iy\nc,s iy"), Some(2), "has no word");
    assert_fails(Fst::pronunciations(b"a\t/ah/, /ey/"), Some(1), "several pronunciations");
}

#[test]
fn a_doubtful_column_is_not_read_in_silence() {
    let warning = |text: &str| Fst::pronunciations(text.as_bytes()).unwrap().warnings().join("");
    assert!(warning("g ow\tgo\naa n\ton").contains("If the units come first"));
    assert!(warning("go\tg ow\tverb").contains("read as more units"));
    let faulty = b"go\t1.0\tg ow\non\tn/a\taa n\nno\t0.5\tn ow";
    assert_fails(Fst::pronunciations(faulty), Some(2), "“n/a” is no probability");
}
