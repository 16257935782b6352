//! Recognisers whose words are spelled in word pieces, in bytes or in unspaced scripts.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::decode::word_spans::word_spans;
use tropiscope::decode::{Beam, Decoder, Input, Run, Status};
use tropiscope::fst::Fst;
use tropiscope::transform::{compose, determinize, fit_lexicon, minimize, spell};

use crate::support::random::seeded;

struct Recogniser {
    topology: Fst,
    lexicon: Fst,
    graph: Fst,
}

fn topology(tokens: &str) -> Fst {
    Fst::ctc(&Vec::from_iter(tokens.split(' ').map(String::from)), 0).unwrap()
}

/// Returns a unigram model in which every word costs the same, so that fewer words are cheaper.
fn grammar(words: &str) -> Fst {
    let lines = Vec::from_iter(words.split(' ').map(|word| format!("-1\t{word}\n")));
    let (count, lines) = (lines.len() + 2, lines.concat());
    let arpa = format!("\\data\\\nngram 1={count}\n\\1-grams:\n-99\t<s>\n-1\t</s>\n{lines}\\end\\");
    Fst::arpa(arpa.as_bytes()).unwrap()
}

impl Recogniser {
    fn new(topology: Fst, lexicon: Fst, grammar: &Fst) -> Self {
        let words = determinize(&compose(&lexicon, grammar).unwrap(), f64::INFINITY).unwrap();
        let graph = compose(&topology, &minimize(&words).unwrap()).unwrap();
        Self { topology, lexicon, graph }
    }

    /// Builds the recogniser for a list of words, every one of which must be spelled.
    fn spelled(tokens: &str, words: &str) -> Self {
        let (topology, grammar) = (topology(tokens), grammar(words));
        let lexicon = spell(&grammar, &topology).unwrap();
        assert!(!lexicon.warnings().concat().contains("left out"), "{:?}", lexicon.warnings());
        Self::new(topology, lexicon, &grammar)
    }

    /// Decodes one frame for each token. Returns `None` if the graph does not accept them.
    fn run(&self, tokens: &str) -> Option<Run> {
        let input = Input::symbols(&self.graph, &Vec::from_iter(tokens.split(' '))).ok()?;
        let run = Decoder::new(&self.graph).unwrap().decode(&input, Beam::default()).unwrap();
        (run.status() == Status::Complete).then_some(run)
    }

    #[track_caller]
    fn assert_reads(&self, cases: &[(&str, Option<&str>)]) {
        for &(tokens, text) in cases {
            assert_eq!(self.run(tokens).map(|run| run.text()).as_deref(), text, "{tokens}");
        }
    }
}

#[test]
fn a_piece_that_ends_in_at_signs_joins_the_next() {
    Recogniser::spelled("walk@@ walk ing on 你 好", "walk walking on 你好 on你").assert_reads(&[
        ("walk@@ ing on walk", Some("walking on walk")),
        ("walk ing", None),
        ("walk@@", None),
        ("你 好 walk on 你", Some("你好 walk on你")),
    ]);
}

#[test]
fn bytes_spell_the_letters_that_have_no_token() {
    let tokens = "▁ ▁caf e <0x65> <0xC3> <0xA9> <0x89> <0x43> <0x41> <0x46> <0xE4> <0xBD> <0xA0>";
    Recogniser::spelled(tokens, "CAFÉ cafe 你").assert_reads(&[
        ("▁caf <0xC3> <0xA9> ▁caf e", Some("CAFÉ cafe")),
        ("▁caf <0x65>", None),
        ("▁caf e <0xE4> <0xBD> <0xA0> ▁ <0xE4> <0xBD> <0xA0>", Some("cafe 你 你")),
    ]);
}

#[test]
fn byte_level_pieces_need_no_space_before_the_first_word() {
    Recogniser::spelled("caf Ġcaf Ã © au Ġau Ġ", "café au")
        .assert_reads(&[("caf Ã © Ġau Ġ caf Ã ©", Some("café au café")), ("Ġcaf Ã © au", None)]);
}

#[test]
fn only_latin_words_need_a_word_start_mark() {
    let tokens = "▁ <space> ▁OK O K 你 好 ▁好 卡 拉";
    Recogniser::spelled(tokens, "你好 好 OK 卡拉OK").assert_reads(&[
        ("你 好 ▁OK 好", Some("你好 OK 好")),
        ("▁ 你 好 ▁好 <space> 你 ▁好", Some("你好 好 你好")),
        ("卡 拉 ▁OK 卡 拉 O K", Some("卡拉OK 卡拉OK")),
        ("好 O K ▁ O K", Some("好 OK OK")),
        ("▁OK O K", None),
    ]);
    Recogniser::spelled("o ##k 你 好", "ok 你好").assert_reads(&[("你 好 o ##k", Some("你好 ok"))]);
}

#[test]
fn a_separator_is_required_only_between_spaced_words() {
    let words = "你好 です ok";
    let (tokens, lexicon) = ("| o k 你 好 で す", "你好 你 好 |\nです で す |\nok o k |");
    let fitted = fit_lexicon(&Fst::pronunciations(lexicon.as_bytes()).unwrap(), &topology(tokens));
    let from_lexicon = Recogniser::new(topology(tokens), fitted.unwrap(), &grammar(words));
    for recogniser in [Recogniser::spelled(tokens, words), from_lexicon] {
        recogniser.assert_reads(&[
            ("你 好 で す", Some("你好 です")),
            ("你 好 | で す |", Some("你好 です")),
            ("o k 你 好 o k | o k", Some("ok 你好 ok ok")),
            ("o k o k", None),
        ]);
        let run = recogniser.run("你 好 o k で す").unwrap();
        let spans = word_spans(&run, Some((&recogniser.topology, &recogniser.lexicon)));
        let frames = Vec::from_iter(spans.iter().map(|span| (span.first, span.last)));
        assert_eq!(frames, [(1, 2), (3, 4), (5, 6)]);
    }
}

#[test]
fn a_lexicon_may_mark_unspaced_words_otherwise_than_the_model_does() {
    let topology = topology("▁ o k 你 ▁你 好 世 界");
    let lexicon = "你好 你 好\n世界 ▁ 世 界\n界 ▁界\nok ▁ o k";
    let fitted = fit_lexicon(&Fst::pronunciations(lexicon.as_bytes()).unwrap(), &topology).unwrap();
    Recogniser::new(topology, fitted, &grammar("你好 世界 界 ok")).assert_reads(&[
        ("你 好 世 界 ▁ o k 界", Some("你好 世界 ok 界")),
        ("▁你 好 ▁ 世 界 ▁ 你 好", Some("你好 世界 你好")),
    ]);
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Optional boundaries give words many spellings, which must not make the lexicon ambiguous.
    #[test]
    fn mixed_words_can_always_be_determinized(words in vec("[ab你好]{1,3}", 1..8)) {
        let words = Vec::from_iter(std::collections::BTreeSet::from_iter(words)).join(" ");
        for tokens in [
            "| a b 你 好",
            "▁ ▁a a b ab 你 ▁你 好 你好",
            "a b ##a ##b 你 好 ##好",
            "a b a@@ b@@ 你 好 你@@",
        ] {
            Recogniser::spelled(tokens, &words);
        }
    }
}
