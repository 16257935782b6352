//! Kaldi's models and archives, and sets of many files with their transcripts.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tropiscope::decode::Scores;
use tropiscope::decode::phone_spans::phone_spans;
use tropiscope::decode::word_spans::{WordSpan, word_spans};
use tropiscope::format::{ByteSource, File, Role, ScoreOptions, open};

use crate::support::files::{decoded, floats, gzip, npz, texts};
use crate::support::kaldi::{GRAPH, TUPLES_TEXT, entry, tuples_binary};
use crate::support::{assert_close, assert_fails};

const WORDS: &str = "<eps> 0\nyes 1\nno 2";

fn system(model: &[u8], more: Vec<File>) -> Vec<File> {
    let mut files = texts(&[("HCLG.txt", GRAPH), ("words.txt", WORDS)]);
    files.push(File::new("final.mdl", model));
    files.extend(more);
    files
}

fn archive() -> File {
    File::new("a.ark", [entry("one", 3, &[0, 1, 2, 1, 1]), entry("two", 3, &[2, 2])].concat())
}

fn spelled(spans: &[WordSpan]) -> String {
    Vec::from_iter(spans.iter().map(|span| format!("{} {}-{}", span.word, span.first, span.last)))
        .join(", ")
}

#[test]
fn each_type_of_matrix_reads_as_kaldiio_reads_it() {
    for name in ["FM", "DM", "CM", "CM2", "CM3"] {
        let path =
            |ending| format!("{}/tests/fixtures/kaldi/{name}.{ending}", env!("CARGO_MANIFEST_DIR"));
        let [binary, text] = ["ark", "txt"].map(|ending| std::fs::read(path(ending)).unwrap());
        assert!(binary.starts_with(format!("first \0B{name} ").as_bytes()));
        for (key, frames) in [("first", 40), ("second", 9)] {
            let mut options = ScoreOptions::default();
            options.utterance = Some(key.into());
            let [ours, theirs] =
                [&gzip(&binary), &text].map(|bytes| Scores::read(bytes, &options).unwrap());
            assert_eq!((ours.num_frames(), ours.num_columns()), (frames, 3));
            ours.costs().iter().zip(theirs.costs()).for_each(|(&a, &b)| assert_close(a, b, 1e-4));
        }
        let cut = Scores::read(&binary[..binary.len() - 1], &Default::default());
        assert_fails(cut, None, "for “second”. Is it cut short?");
    }
}

#[test]
fn a_model_with_tuples_gives_self_loops_their_own_pdfs() {
    let utf16 = TUPLES_TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for model in [TUPLES_TEXT.into(), utf16, tuples_binary(), gzip(&tuples_binary())] {
        let mut files =
            system(&model, vec![archive(), File::new("phones.txt", "<eps> 0\nY 1\nN 2")]);
        for _ in 0..files.len() {
            files.rotate_left(1);
            let made = decoded(&files);
            assert_eq!(
                (made.texts(), made.runs[0].cost()),
                (vec!["yes no".into(), "no no".into()], 5.0)
            );
            assert_eq!(spelled(&phone_spans(&made.runs[1])), "N 1-1, N 2-2");
            assert_eq!(spelled(&word_spans(&made.runs[0], None)), "yes 1-2, no 3-5");
            let fst = made.opened.fst();
            assert!(fst.to_dot().contains("N.0:no") && fst.to_text().contains("\t4\tno"));
        }
    }
}

#[test]
fn what_does_not_fit_a_kaldi_graph_is_named() {
    let refusal =
        |files: &[File]| open(files, &Default::default()).and_then(|opened| opened.input(0));
    assert_fails(
        refusal(&[File::new("HCLG.txt", GRAPH), archive()]),
        None,
        "open final.mdl with them",
    );
    let features = || File::new("mfcc.ark", entry("one", 2, &[0]));
    assert_fails(refusal(&system(&tuples_binary(), vec![features()])), None, "has 3 pdfs");
    assert_fails(
        refusal(&system(&tuples_binary()[..90], vec![archive()])),
        None,
        "final.mdl: The Kaldi model is damaged",
    );
    let mut files = system(&tuples_binary(), vec![archive()]);
    (files[0].bytes, files[2].role) =
        (GRAPH.replace("2 2 3", "2 2 9").into(), Some(Role::TransitionModel));
    assert_fails(refusal(&files), None, "has 4 transition ids, but the graph reads id 9");
    files[2].role = None;
    assert_fails(refusal(&files), None, "has 4 transition ids, but the graph reads id 9");
    assert_fails(refusal(&system(b"", vec![archive()])), None, "final.mdl: The file is empty");

    let wide = File::new("b.ark", entry("one", 40, &[0]));
    assert_fails(refusal(&system(&tuples_binary(), vec![wide])), None, "has 3 pdfs");

    let by_id = File::new("b.ark", entry("one", 4, &[3, 2]));
    assert_eq!(decoded(&system(&tuples_binary(), vec![by_id])).texts(), ["no"]);
    let many = (0..9).map(|at| File::new(format!("mfcc.{at}.ark"), entry("one", 2, &[0])));
    let made = decoded(&system(&tuples_binary(), many.chain([archive()]).collect()));
    assert_eq!(made.texts(), ["yes no", "no no"]);
    made.assert_warns("Other files that were not used: 9");
}

#[test]
fn transcripts_are_found_in_each_layout() {
    for (name, text) in [
        ("text", "two no no\none yes no\n"),
        ("a.csv", "id,text\none,\"yes no\"\ntwo,no no"),
        ("b.tsv", "wav/one.wav\tyes no\nwav/two.wav\tno no"),
        ("c.trn", "<s> yes no </s> (one)\nno no (two)"),
        ("d.json", r#"{"one": "yes no", "two": "no no"}"#),
        ("refs.txt", "yes no\nno no"),
    ] {
        let speakers = File::new("utt2spk", "one ann\ntwo bob");
        let files = system(&tuples_binary(), vec![File::new(name, text), archive(), speakers]);
        let opened = decoded(&files).opened;
        assert_eq!(opened.roles()[3..], [Role::Transcripts, Role::Scores, Role::Nothing], "{name}");
        assert_eq!([0, 1].map(|at| opened.transcript(at).unwrap().join(" ")), ["yes no", "no no"]);
    }
    let made = decoded(&system(
        &tuples_binary(),
        vec![File::new("text", "one yes\none no\nsix no"), archive()],
    ));
    made.assert_warns("no transcript, whose word errors are not counted: 1 (“two”)");
    made.assert_warns("Transcripts with no scores: 1 (“six”)");
    let others = vec![File::new("text", "u_1 yes\nu_2 no"), archive()];
    assert_eq!(decoded(&system(&tuples_binary(), others)).opened.transcript(0), None);
    made.assert_warns("two transcripts, of which the first is used: 1 (“one”)");
}

#[test]
fn a_folder_of_many_npy_files_is_one_set() {
    let frames = |at: usize| {
        floats("(1, 3)", if at.is_multiple_of(2) { &[0.1, 0.8, 0.1] } else { &[0.1, 0.1, 0.8] })
    };
    let mut files = texts(&[("tokens.txt", "<blk>\n▁go\n▁on")]);
    for at in (0..300).rev() {
        files.push(File::new(format!("out/u{at:03}.npy"), frames(at)));
        files.push(File::new(format!("u{at:03}.lab"), ["go", "on"][at % 2]));
        files.push(File::new(format!("u{at:03}.wav"), "RIFF\0\0"));
    }
    let made = decoded(&files);
    assert_eq!((made.runs.len(), made.opened.utterances().nth(7)), (300, Some("out/u007.npy")));
    for (at, run) in made.runs.iter().enumerate() {
        assert_eq!(made.opened.transcript(at).unwrap(), [run.text()]);
    }
    made.assert_warns("Other files that were not used: 300");
}

#[test]
fn a_set_keeps_the_order_of_its_numbers_and_says_why_a_file_is_not_in_it() {
    let frames =
        |name: &str, row: &[f64]| File::new(name, floats(&format!("(1, {})", row.len()), row));
    let (go, on) = ([0.1, 0.8, 0.1], [0.1, 0.1, 0.8]);
    let scores = [frames("u10.logits.npy", &on), frames("u2.logits.npy", &go)];
    for said in ["go\non", "u10 on\nu2 go"] {
        let mut files = texts(&[
            ("tokens.txt", "<blk>\n▁go\n▁on"),
            ("refs.txt", said),
            ("num_jobs", "2"),
            ("utt2spk", "u2 a"),
        ]);
        files.extend(scores.clone());
        files.push(frames("u3.logits.npy", &[0.125; 8]));
        let made = decoded(&files);
        assert_eq!(Vec::from_iter(made.opened.utterances()), ["u2.logits.npy", "u10.logits.npy"]);
        assert_eq!([0, 1].map(|at| made.opened.transcript(at).unwrap()), [["go"], ["on"]]);
        made.assert_warns("it has 8 columns, and u2.logits.npy has 3");
        made.assert_warns("Other files that were not used: 2");
    }
}

/// `count` copies of an entry whose key is its number, made as they are read.
#[derive(Debug)]
struct Repeated {
    body: Vec<u8>,
    count: u64,
    largest_read: AtomicU64,
}

impl ByteSource for Repeated {
    fn size(&self) -> u64 {
        self.count * self.body.len() as u64
    }

    fn fetch(&self, range: Range<u64>) -> tropiscope::Result<Cow<'_, [u8]>> {
        self.largest_read.fetch_max(range.end - range.start, Relaxed);
        let (length, mut bytes, mut at) = (self.body.len() as u64, Vec::new(), range.start);
        while at < range.end {
            let (from, start) = ((at % length) as usize, bytes.len());
            bytes.extend(&self.body[from..self.body.len().min(from + (range.end - at) as usize)]);
            let key = format!("u{:04}", at / length);
            bytes[start..]
                .iter_mut()
                .zip(key.bytes().skip(from))
                .for_each(|(byte, own)| *byte = own);
            at = range.start + bytes.len() as u64;
        }
        Ok(bytes.into())
    }
}

#[test]
fn an_archive_over_the_limit_for_a_file_is_read_an_utterance_at_a_time() {
    let text = format!("u0000 [\n{}]\n", format!(" -9 -9 -1{}\n", " ".repeat(1000)).repeat(500));
    for (body, count, frames) in
        [(entry("u0000", 3, &[2; 50_000]), 9000, 50_000), (text.into(), 40, 500)]
    {
        let store = Arc::new(Repeated { body, count, largest_read: AtomicU64::new(0) });
        let files = system(&tuples_binary(), vec![File::stored("all.ark", store.clone())]);
        let opened = open(&files, &Default::default()).unwrap();
        assert_eq!(opened.utterances().last(), Some(&*format!("u{:04}", count - 1)));
        assert_eq!(opened.input(count as usize - 1).unwrap().num_frames(), frames);
        assert!(store.largest_read.load(Relaxed) <= 4 << 20);
    }
}

#[test]
#[ignore = "needs the full suite"]
fn a_large_npz_gives_its_matrices_one_at_a_time() {
    let matrix = |frames: usize| floats(&format!("({frames}, 3)"), &[0.1, 0.8, 0.1].repeat(frames));
    let keys = ["a", "b", "c", "d", "e"];
    let mut arrays = Vec::from_iter(keys.into_iter().zip([720_000, 1, 2, 3, 4].map(matrix)));
    arrays.push(("rate", floats("(1,)", &[16e3])));
    let files = [File::new("tokens.txt", "<blk>\n▁go\n▁on"), File::new("all.npz", npz(&arrays))];
    let opened = open(&files, &Default::default()).unwrap();
    assert_eq!(Vec::from_iter(opened.utterances()), keys);
    let input = opened.input(3).unwrap();
    assert_eq!(
        (input.num_frames(), input.warnings()),
        (3, &["The archive's arrays “rate” were ignored.".to_owned()][..])
    );
}
