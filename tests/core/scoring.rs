//! Tests of what counts as an error: the units, punctuation, noise words and kinds of edit.

use tropiscope::format::File;
use tropiscope::tune::alignment::EditCounts;
use tropiscope::tune::scoring::Scoring;
use tropiscope::tune::test_set::{SweepOptions, SweepSummary, Verdict};
use tropiscope::tune::transcript::{Transcript, TranscriptPath};
use tropiscope::tune::{ErrorUnit, ReferenceRun};

use crate::support::files::{texts, winning};
use crate::support::sweeps::{sweep_one, words};

fn scoring(unit: ErrorUnit, drop_punctuation: bool, noise_words: &str) -> Scoring {
    Scoring { unit, drop_punctuation, noise_words: words(noise_words) }
}

/// Returns a CTC vocabulary, with scores whose best path writes each of its `tokens` in turn.
fn ctc(tokens: &str) -> Vec<File> {
    let tokens = words(tokens);
    let scores = winning(tokens.len() + 1, &Vec::from_iter(1..=tokens.len()));
    texts(&[("tokens.txt", &format!("<blank>\n{}", tokens.join("\n"))), ("u1.csv", &scores)])
}

/// Returns a graph whose only path writes `text`, with its scores.
fn chain(text: &str) -> Vec<File> {
    let words = words(text);
    let arcs = words.iter().enumerate().map(|(at, word)| format!("{at} {} 1 {word} 0\n", at + 1));
    let graph = format!("{}{}", String::from_iter(arcs), words.len());
    texts(&[
        ("graph.txt", &graph),
        ("scores.txt", &format!("u1 [\n{}]", "3 5\n".repeat(words.len()))),
    ])
}

/// Returns the number of units, the number of errors and the summary. It also asserts that the
/// utterance's row and the check of a single utterance agree with the sweep.
#[track_caller]
fn score(files: &[File], text: &str, scoring: &Scoring) -> (usize, usize, SweepSummary) {
    let options = SweepOptions {
        values: Some(vec![50.0]),
        unit: Some(scoring.unit),
        drop_punctuation: scoring.drop_punctuation,
        noise_words: scoring.noise_words.clone(),
        ..Default::default()
    };
    let (results, decoder, input) = sweep_one(files, text, &options, None);
    let (summary, utterance) = (results.summary(), results.utterance_rows(0).remove(0));
    let row = summary.curves[0].rows[0].clone();
    let is_right = row.word_errors == 0;
    let reference = ReferenceRun::new(&decoder, &input).unwrap();
    let transcript = Transcript::new(decoder.fst().outputs(), &words(text), scoring);
    assert_eq!(utterance.verdict == Verdict::Right, is_right);
    assert_eq!(transcript.is_written_by(reference.run()), is_right);
    assert_eq!(transcript.align(reference.run()).pairs, utterance.pairs);
    let path = TranscriptPath::find(&reference, &transcript).unwrap();
    assert_eq!(path.is_some_and(|path| path.excess_cost == 0.0), is_right);
    assert!(!is_right || !summary.warnings.concat().contains("cannot write"));
    (row.words, row.word_errors, summary)
}

#[test]
fn ties_between_kinds_of_error_are_broken_as_in_kaldi() {
    // The counts of substitutions, deletions and insertions are those of `compute-wer`.
    for (reference, hypothesis, counts) in [
        ("a b", "b c", (0, 1, 1)),
        ("a b", "c a", (0, 1, 1)),
        ("a b c", "x", (1, 2, 0)),
        ("", "a b", (0, 0, 2)),
    ] {
        let edits = EditCounts::between(&words(reference), &words(hypothesis));
        assert_eq!((edits.substitutions, edits.deletions, edits.insertions), counts);
    }
}

#[test]
fn words_become_units() {
    use ErrorUnit::{Auto, Character, Word};
    for (scoring, text, units) in [
        (scoring(Auto, false, ""), "我用iPhone打，ok 한국어 말", "我 用 iPhone 打 ， ok 한국어 말"),
        (scoring(Auto, false, ""), "すし ไป don't, e\u{301}", "す し ไ ป don't, é"),
        (scoring(Word, false, ""), "你好 世界", "你好 世界"),
        (scoring(Character, false, ""), "ab <unk>c", "a b <unk> c"),
        (scoring(Auto, true, ""), "“Don’t” — 'go' x-ray 好。 [a_b]", "Don't go x ray 好 [a_b]"),
        (scoring(Auto, true, "<UNK> !SIL uh"), "a<unk>b <UNK>, !sil Uh, huh", "ab huh"),
    ] {
        assert_eq!(scoring.units(&words(text)).join(" "), units);
    }
}

#[test]
fn unspaced_scripts_are_counted_by_character_however_they_are_segmented() {
    for files in [ctc("你 好 世 界"), chain("你 好世 界")] {
        let (units, errors, summary) = score(&files, "你好 世界", &Scoring::default());
        assert_eq!((units, errors, &*summary.unit_name), (4, 0, "character"));
        assert!(summary.warnings.concat().contains("counted by character"));
        assert!(summary.curves[0].recommendation.as_ref().unwrap().rule.contains("characters"));
        let (_, errors, summary) = score(&files, "你们世界", &Scoring::default());
        assert!(errors == 1 && summary.warnings.concat().contains("4 characters: “们”"));
        let (units, _, summary) = score(&files, "你好 世界", &scoring(ErrorUnit::Word, false, ""));
        assert_eq!((units, &*summary.unit_name), (2, "word"));
    }
    let by_letter = scoring(ErrorUnit::Character, false, "");
    let (units, errors, _) = score(&chain("GO ON"), "go no", &by_letter);
    assert_eq!((units, errors), (4, 2));
}

#[test]
fn words_are_compared_in_one_unicode_form() {
    for (written, said) in [("café", "cafe\u{301}"), ("cafe\u{301}", "café")] {
        for files in [ctc(&format!("▁{written} ▁noir")), chain(&format!("{written} noir"))] {
            let (_, errors, summary) = score(&files, &format!("{said} noir"), &Scoring::default());
            assert!(errors == 0 && !summary.warnings.concat().contains("case"));
        }
    }
}

#[test]
fn punctuation_and_noise_words_count_until_the_option_that_a_warning_names_drops_them() {
    for (files, text, option) in [
        (chain("go on"), "Go, on!", "--drop-punctuation"),
        (ctc("▁go , ▁on"), "go on", "--drop-punctuation"),
        (chain("go on"), "go <NOISE> on", "--noise-words"),
        (chain("go <UNK> on"), "go on", "--noise-words"),
        (ctc("▁go <unk> ▁on"), "go on", "--noise-words"),
    ] {
        let (_, errors, summary) = score(&files, text, &Scoring::default());
        let warnings = summary.warnings.concat();
        assert!(errors > 0 && warnings.contains(option), "{warnings}");
        assert_eq!(warnings.matches("(--").count(), 1, "{warnings}");
        let dropping = scoring(ErrorUnit::Auto, true, "<UNK> <NOISE>");
        let (units, errors, summary) = score(&files, text, &dropping);
        assert_eq!((units, errors), (2, 0));
        assert!(!summary.warnings.concat().contains("(--"));
    }
}
