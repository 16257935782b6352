//! The search of a test set for its scale and word penalty.

use tropiscope::decode::{Beam, ScoreKind};
use tropiscope::job::{Job, Model, Source, TuneOptions, Utterances};

use crate::support::{assert_close, assert_fails, fst};

/// The graph prefers `a` by 2. An utterance of `b` has a score in its favour by 10, and one of `a` has a score
/// against it by 2. So only the scales from 0.2 to 1 make no errors.
fn job(has_transcripts: bool) -> Job {
    let rows = ["10 0", "2 0"];
    let scores = (0..10).map(|index| Source::new(format!("u{index}.txt"), rows[index % 2]));
    let machine = fst("0 1 1 a 0;0 1 2 b 2;1");
    let mut job = Job::new(Model::Fst(machine), Utterances::Scores(scores.collect()));
    let text =
        String::from_iter((0..10).map(|index| format!("u{index} {}\n", ["b", "a"][index % 2])));
    job.transcripts = Vec::from_iter(has_transcripts.then(|| Source::new("text", text)));
    (job.settings.kind, job.settings.scale) = (Some(ScoreKind::Cost), 50.0);
    job
}

fn with_weights() -> TuneOptions {
    let mut options = TuneOptions::default();
    options.weights = true;
    options
}

#[test]
fn the_recommended_scale_is_well_inside_the_range_without_errors() {
    let tuning = job(true).build().unwrap().tune(&with_weights()).unwrap();
    let weights = tuning.weights.unwrap();
    assert!((0.28..0.72).contains(&weights.scale), "{weights:?}");
    assert_eq!((weights.word_errors, weights.words, weights.held_out_errors), (0, 10, Some(0)));
    assert_close(weights.conversions.alpha * weights.scale, 1.0, 1e-12);
    // θ is swept at the recommended scale, and not at the job's own.
    assert_eq!(tuning.reference.row.word_errors, 0);

    let at_own_scale = job(true).build().unwrap().decode_all(Beam::default()).unwrap();
    assert!(at_own_scale.results.iter().all(|result| result.text == "b"));
}

#[test]
fn the_search_needs_transcripts_and_can_be_cancelled() {
    assert_fails(job(false).build().unwrap().tune(&with_weights()), None, "transcripts");
    let cancelled = job(true).build().unwrap().tune_reporting(&with_weights(), &mut |_| false);
    assert_fails(cancelled, None, "cancelled");
}
