//! Jobs that a program fills in, and the rules that hold for every job.

use tropiscope::decode::{Beam, ScoreKind};
use tropiscope::detect::{self, File};
use tropiscope::job::{
    HmmTables, Job, Machine, Model, Recogniser, Source, TuneOptions, Utterances,
};

use crate::support::files::floats;
use crate::support::kaldi::{GRAPH, entry, tuples_binary};
use crate::support::{assert_close, assert_fails, fst};

const GO: [f64; 3] = [0.1, 0.8, 0.1];
const ON: [f64; 3] = [0.1, 0.1, 0.8];

fn ctc_job(scores: Vec<Source>) -> Job {
    let mut recogniser = Recogniser::default();
    recogniser.tokens = Some(Source::new("tokens", "<blk>\n▁go\n▁on"));
    Job::new(Model::Recogniser(recogniser), Utterances::Scores(scores))
}

fn go_on(name: &str, convert: fn(f64) -> f64) -> Source {
    Source::new(name, floats("(2, 3)", &Vec::from_iter([GO, ON].concat().into_iter().map(convert))))
}

fn kaldi_job(archive: Vec<u8>) -> Job {
    let mut machine = Machine::new(Source::new("a", GRAPH));
    machine.output_symbols = Some(Source::new("b", "<eps> 0\nyes 1\nno 2"));
    machine.transition_model = Some(Source::new("c", tuples_binary()));
    Job::new(Model::Machine(machine), Utterances::Scores(vec![Source::new("d", archive)]))
}

fn texts(job: &Job) -> Vec<String> {
    let decoded = job.build().unwrap().decode_all(Beam::default()).unwrap();
    decoded.results.into_iter().map(|hypothesis| hypothesis.text).collect()
}

#[test]
fn each_form_of_model_is_taken_whatever_its_files_are_called() {
    let string = |text| Utterances::Symbols(vec![Source::new("scores.csv", text)]);
    let tables = HmmTables::new(Source::new("B", ".9,.1\n.1,.9"), Source::new("A", ".1,.9\n.9,.1"));
    assert_eq!(texts(&Job::new(Model::HmmTables(tables), string("0 0"))), ["1 1"]);
    assert_eq!(texts(&Job::new(Model::Fst(fst("0 1 a X\n1")), string("a"))), ["X"]);
    let list = Model::WordList(Source::new("tokens.txt", "go\non"));
    assert_eq!(texts(&Job::new(list, string("on"))), ["on"]);
    assert_eq!(texts(&kaldi_job(entry("one", 3, &[0, 1, 2]))), ["yes no"]);
    assert_fails(Job::default().build(), None, "no model");
    let no_parts = Job::new(Model::Recogniser(Recogniser::default()), string("a"));
    assert_fails(no_parts.build(), None, "needs tokens or a lexicon");
}

#[test]
fn a_detected_job_can_be_changed_before_it_is_built() {
    let folder = std::env::temp_dir().join(format!("tropiscope-job-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let on_disk = |(name, text): (&str, &str)| {
        std::fs::write(folder.join(name), text).unwrap();
        File::from(Source::from_path(folder.join(name)).unwrap())
    };
    let files = [("tokens.txt", "<blk>\n▁go\n▁on"), ("u.csv", ".1,.8,.1")].map(on_disk);
    let (mut job, warnings) = detect::job(&files, &Default::default()).unwrap();
    job.settings.scale = 2.0;
    let run = job.build().unwrap().decode(0, Beam::default()).unwrap();
    assert_close(run.cost(), -2.0 * 0.8f64.ln(), 1e-9);
    assert_eq!(warnings, [""; 0]);
    assert_fails(Source::from_path(&folder), None, "There is no file");
    std::fs::remove_dir_all(folder).unwrap();
}

#[test]
fn a_damaged_utterance_is_left_out_alone() {
    let mut files = Vec::from_iter((0..20).map(|n| go_on(&format!("u{n}.npy"), |p| p)));
    files[0] = Source::new("u0.npy", &floats("(2, 3)", &[GO, ON].concat())[..90]);
    files[9] = go_on("u9.npy", |_| f64::NAN);
    let as_files = files.iter().cloned().map(File::from);
    let as_files = Vec::from_iter(as_files.chain([File::new("tokens.txt", "<blk>\n▁go\n▁on")]));
    let detected = detect::open(&as_files, &Default::default()).unwrap();
    for opened in [ctc_job(files).build().unwrap(), detected] {
        let decoded = opened.decode_all(Beam::default()).unwrap();
        let tuning = opened.tune(&TuneOptions::default()).unwrap();
        assert_eq!((decoded.results.len(), tuning.utterances), (18, 18));
        for warnings in [decoded.warnings.join("\n"), tuning.warnings.join("\n")] {
            assert!(warnings.contains("u0.npy: The .npy file holds"), "{warnings}");
            assert!(warnings.contains("u9.npy: The score NaN"), "{warnings}");
        }
    }
}

#[test]
fn an_archive_that_is_cut_short_keeps_its_whole_matrices() {
    let binary = [entry("one", 3, &[2, 2]), entry("two", 3, &[2, 2])].concat();
    let text = b"one [\n -9 -9 -1\n -9 -9 -1 ]\ntwo [\n -9 -9 -1\n -9 -9 -1 ]";
    for archive in [&binary[..], text] {
        let job = kaldi_job(archive[..archive.len() - 3].into());
        assert_eq!(texts(&job), ["no no"]);
        let warning = &job.build().unwrap().warnings()[0].clone();
        assert!(warning.contains("left out") && warning.contains("two"), "{warning}");
        assert_fails(kaldi_job(archive[..18].into()).build(), None, "cut short");
    }
}

#[test]
fn every_file_has_its_own_kind_unless_one_is_given() {
    let mut files = Vec::from_iter((0..9).map(|n| go_on(&format!("u{n}"), |p| p)));
    files[8] = go_on("u8", f64::ln);
    let mut job = ctc_job(files);
    let decoded = job.build().unwrap().decode_all(Beam::default()).unwrap();
    assert_close(decoded.results[8].cost, decoded.results[0].cost, 1e-9);
    assert!(decoded.warnings[0].starts_with("“u8”: The scores were read as log-likelihoods"));
    job.settings.kind = Some(ScoreKind::Prob);
    assert_eq!(texts(&job).len(), 8);
}

#[test]
fn tuning_is_the_same_on_any_number_of_threads_and_can_be_cancelled() {
    let mut job = ctc_job((0..40).map(|n| go_on(&format!("u{n}"), |p| p)).collect());
    // The two files of transcripts are in different layouts.
    job.transcripts = vec![Source::new("a", "u0 go\nu1 go on"), Source::new("b", "go go on (u2)")];
    job.settings.limits.frames = 2;
    let opened = job.build().unwrap();
    let rows_on = |threads| {
        let mut options = TuneOptions::default();
        options.threads = Some(threads);
        opened.tune(&options).unwrap().rows
    };
    let row = &rows_on(1)[0];
    assert_eq!((row.words, row.substitutions, row.deletions, row.insertions), (6, 0, 1, 1));
    assert_eq!(rows_on(3), rows_on(1));
    let mut one_thread = TuneOptions::default();
    one_thread.threads = Some(1);
    assert_eq!(opened.tune_reporting(&one_thread, &mut |_| false).unwrap_err().code(), "cancelled");
}

#[test]
fn the_limits_hold_on_every_thread() {
    let long = |n| Source::new(format!("long{n}"), floats("(3, 3)", &[GO, ON, GO].concat()));
    let mut job = ctc_job([go_on("short", |p| p)].into_iter().chain((0..30).map(long)).collect());
    job.settings.limits.frames = 2;
    let mut options = TuneOptions::default();
    options.threads = Some(3);
    assert_eq!(job.build().unwrap().tune(&options).unwrap().utterances, 1);
    job.settings.limits.arcs = 2;
    assert_fails(job.build(), None, "over the limit of 2 arcs");
}
