//! Language models that are applied during the search.

use std::f64::consts::LN_10;

use tropiscope::decode::{Beam, ControllerKind, Decoder, Input, Policy, Run, ScoreKind, Scores};
use tropiscope::format::{ModelKind, ModelOptions};
use tropiscope::fst::{EPSILON, Fst};
use tropiscope::job::{Job, Model, Opened, Recogniser, Source, TuneOptions, Utterances};
use tropiscope::lattice::{Lattice, Sums, alternatives};
use tropiscope::transform::Total;
use tropiscope::tropical::INF;
use tropiscope::tune::{Hindsight, ReferenceRun};
use tropiscope::{Result, transform};

use crate::support::fast_paths::Random;
use crate::support::files::{gzip, winning};
use crate::support::ngrams::PlainModel;
use crate::support::random::case_count;
use crate::support::{assert_close, assert_fails};

/// After `a`, the bigram makes `b` dearer than backing off would.
const BIGRAM: &str = "\\data\\\nngram 1=4\nngram 2=1\n\n\\1-grams:\n-99 <s>\n-1 </s>\n-1 a -0.5\n-1 b\n\n\
                      \\2-grams:\n-3 a b\n\n\\end\\\n";

/// Returns a job whose tokens are the blank, `|`, `a` and `b`. Its one utterance has these winners.
fn job_of(arpa: impl Into<Vec<u8>>, winners: &[usize]) -> Job {
    let mut recogniser = Recogniser::default();
    recogniser.tokens = Some(Source::new("tokens", "<blk>\n|\na\nb"));
    recogniser.language_model = Some(Source::new("lm", arpa));
    let scores = Source::new("u.csv", winning(4, winners));
    let mut job = Job::new(Model::Recogniser(recogniser), Utterances::Scores(vec![scores]));
    job.settings.on_the_fly = Some(true);
    job.settings.scale = 20.0;
    job
}

fn open(arpa: impl Into<Vec<u8>>) -> Result<Opened> {
    job_of(arpa, &[2, 1, 3]).build()
}

/// With this many tokens, the labels of `a` and `b` share a bit in the decoder's sets of labels.
const WIDE_VOCABULARY: usize = 67;

/// Returns the graph of a job, but with its input-ε arcs, and with many tokens that no word uses.
fn graph_with_epsilons(arpa: &str) -> Fst {
    let unused = (0..WIDE_VOCABULARY as u32 - 4)
        .map(|index| char::from_u32(0x3b1 + index).unwrap().to_string());
    let tokens =
        Vec::from_iter(["|".into(), "a".into()].into_iter().chain(unused).chain(["b".into()]));
    let topology = Fst::ctc(&tokens, 0).unwrap();
    let model =
        ModelOptions::from(ModelKind::NGrams).build_model(arpa.as_bytes(), [None, None]).unwrap();
    let lexicon =
        transform::determinize(&transform::spell(model.fst(), &topology).unwrap(), INF).unwrap();
    let words = transform::compose(&lexicon, model.fst()).unwrap();
    let graph =
        transform::compose(&topology, &transform::push(&words, Total::Arcs).unwrap()).unwrap();
    assert!(graph.arcs().any(|(_, arc)| arc.input == EPSILON));
    graph
}

fn cost_of(arpa: impl Into<Vec<u8>>) -> f64 {
    open(arpa).unwrap().decode(0, Beam::default()).unwrap().cost()
}

fn survivor_costs(run: &Run, frame: usize) -> Vec<f64> {
    let mut costs = Vec::from_iter(run.frame(frame).unwrap().survivors().map(|node| node.cost));
    costs.sort_by(f64::total_cmp);
    costs
}

/// Returns whether κ has cut between two states of equal cost. The lower state then survives, and
/// the two graphs number their states differently.
fn cuts_a_tie(run: &Run) -> bool {
    (1..=run.failed_frame().map_or(run.num_frames(), |failed| failed - 1)).any(|frame| {
        let kept = survivor_costs(run, frame);
        let nodes = run.frame(frame).unwrap().nodes;
        let num_as_cheap =
            nodes.iter().filter(|node| node.cost <= kept[kept.len() - 1] + 1e-9).count();
        num_as_cheap > kept.len()
    })
}

/// Returns the most survivors of any frame that cost at most `margin` more than the best path does.
fn worst_rank(run: &Run, margin: f64) -> usize {
    let rank_in = |frame| {
        let last_arc = run.path().iter().rfind(|step| step.frame == frame).unwrap().arc;
        let (state, nodes) = (run.fst().arc(last_arc).1.target, run.frame(frame).unwrap().nodes);
        let cost = nodes.iter().find(|node| node.state == state).unwrap().cost;
        nodes.iter().filter(|node| node.cost <= cost + margin).count()
    };
    (1..=run.num_frames()).map(rank_in).max().unwrap()
}

#[test]
fn every_frame_is_that_of_a_plain_decode_of_the_expanded_graph() {
    let (num_seeds, mut num_compared) = (u64::from(case_count(400)), 0);
    for seed in 0..num_seeds {
        let random = &mut Random(seed);
        let model = PlainModel::random(random, 1 + seed as usize % 5);
        let (fst, width) = &match seed % 2 {
            0 => (open(model.to_arpa()).unwrap().fst().clone(), 4),
            _ => (graph_with_epsilons(&model.to_arpa()), WIDE_VOCABULARY),
        };
        let expanded = model.expand(fst);
        let costs = Vec::from_iter((0..width * 14).map(|_| random.below(60_000) as f64 / 9973.0));
        let scores = Scores::new(costs, *width, ScoreKind::Cost, 1.0).unwrap();
        let (decoder, plain) = (Decoder::new(fst).unwrap(), Decoder::plain(&expanded).unwrap());
        assert_eq!((decoder.method(), plain.method()), ("pairs", "plain"));
        let (input, plain_input) =
            (Input::scores(fst, &scores).unwrap(), Input::scores(&expanded, &scores).unwrap());

        let theta = [INF, 1.0, 3.0, 6.0][random.below(4)];
        let beam = Beam::new(theta, [None, Some(1), Some(3), Some(9)][random.below(4)]).unwrap();
        let policy = || match seed % 3 {
            0 if theta < INF => Policy::from(beam).controlled(
                ControllerKind::ALL[seed as usize / 3 % 4].defaults().controller().unwrap(),
            ),
            _ => Policy::from(beam),
        };
        let run = decoder.decode(&input, policy()).unwrap();
        let expected = plain.decode(&plain_input, policy()).unwrap();
        if cuts_a_tie(&expected) {
            continue;
        }
        num_compared += 1;
        assert_eq!((run.status(), run.output()), (expected.status(), expected.output()), "{seed}");
        assert_close(run.cost(), expected.cost(), 1e-9);
        let result = decoder.transcribe(&input, policy()).unwrap();
        assert_eq!(
            (result.status, result.cost, result.output),
            (run.status(), run.cost(), run.output())
        );
        for frame in 1..=run.failed_frame().map_or(14, |failed| failed - 1) {
            let (costs, right) = (survivor_costs(&run, frame), survivor_costs(&expected, frame));
            assert_eq!(costs.len(), right.len(), "seed {seed}, frame {frame}");
            costs.into_iter().zip(right).for_each(|(cost, right)| assert_close(cost, right, 1e-9));
            let reached = |run: &Run| run.frame(frame).unwrap().nodes.len();
            assert_eq!(reached(&run), reached(&expected), "seed {seed}, frame {frame}");
        }

        // A reference keeps only its path, and is compared with the run by the states' ids.
        let reference = ReferenceRun::within_work_limit(&decoder, &input, &mut |_| {}).unwrap();
        let right = ReferenceRun::new(&plain, &plain_input).unwrap();
        assert_eq!(reference.run().output(), right.run().output(), "{seed}");
        assert_close(reference.safe_theta(), right.safe_theta(), 1e-9);
        // The path's rank among states of its own cost depends on how the states are numbered.
        let ranks = worst_rank(right.run(), -1e-9) + 1..=worst_rank(right.run(), 1e-9);
        assert!(ranks.contains(&reference.safe_kappa()), "{seed}");
        let lost_at =
            |reference: &ReferenceRun, run| reference.diagnose(run).death.map(|it| it.frame);
        assert_eq!(lost_at(&reference, &run), lost_at(&right, &expected), "{seed}");
        let near_best = |reference| Hindsight::new(reference).unwrap().within(7, 2.0).count();
        assert_eq!(near_best(&reference), near_best(&right), "{seed}");
    }
    assert!(4 * num_compared >= 3 * num_seeds, "only {num_compared} cases had no tie");
}

#[test]
fn back_off_is_taken_only_if_the_longer_ngram_is_missing() {
    let mut job = job_of(BIGRAM, &[2, 1, 3]);
    let exact = job.build().unwrap();
    job.settings.on_the_fly = None;
    let with_epsilons = job.build().unwrap();
    let cost = |opened: &Opened| opened.decode(0, Beam::default()).unwrap().cost();
    assert_close(cost(&exact) - cost(&with_epsilons), 1.5 * LN_10, 1e-5);
    assert!(exact.summary()[0].contains("applied during the search"));
    assert!(with_epsilons.summary()[0].contains("built into the graph"));
}

#[test]
fn a_state_is_named_by_its_history_and_its_place_in_the_word() {
    let run = open(BIGRAM).unwrap().decode(0, Beam::default()).unwrap();
    let name =
        |step: &tropiscope::decode::PathArc| run.fst().state_name(run.fst().arc(step.arc).1.target);
    assert_eq!(Vec::from_iter(run.path().iter().map(name)), ["[a] a", "[a] |", "[] b"]);

    // Both words end in one state, so its name must not have the letters of either.
    let two_words = "\\data\\\nngram 1=4\n\\1-grams:\n-1 ab\n-1 bbb\n-1 bba\n-1 </s>\n\\end\\";
    let run =
        job_of(two_words, &[3, 0, 3, 0, 3]).build().unwrap().decode(0, Beam::default()).unwrap();
    let states =
        run.path().iter().map(|step| run.fst().state_name(run.fst().arc(step.arc).1.target));
    assert_eq!(Vec::from_iter(states), ["[] b", "[] b·", "[] bb", "[] bb·", "[] b"]);
}

#[test]
fn every_form_of_the_file_gives_the_same_model() {
    let expected = cost_of(BIGRAM);
    // Blank lines put the file's sections in different blocks.
    let long = BIGRAM.replace("-1 b\n", &format!("{}-1 b\n", "      \n".repeat(300_000)));
    let forms: [Vec<u8>; 9] = [
        gzip(BIGRAM.as_bytes()),
        gzip(long.as_bytes()),
        long.into(),
        BIGRAM.replace('\n', "\r\n").into(),
        BIGRAM.replace('\n', "\r").into(),
        format!("\u{feff}{BIGRAM}").into(),
        format!("\u{feff}{BIGRAM}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        BIGRAM.replace("-3 a b", " -30e-1\ta \t b ").into(),
        BIGRAM.replace("2=1", "2=0").into(),
    ];
    for (index, form) in forms.into_iter().enumerate() {
        assert_eq!(cost_of(form), expected, "form {index}");
    }
}

#[test]
fn a_faulty_or_oversized_file_is_refused() {
    let huge = BIGRAM.replace("2=1", "2=60000000");
    assert_fails(open(huge.clone()), None, "60000004 n-grams");
    assert_fails(open(gzip(huge.as_bytes())), None, "Prune the model");
    assert!(open(BIGRAM.replace("-3 a b", "x a b")).unwrap_err().to_string().contains("Line 12"));
    let packed = gzip(BIGRAM.as_bytes());
    assert_fails(open(&packed[..packed.len() - 12]), None, "damaged");
    assert_fails(transform::reverse(open(BIGRAM).unwrap().fst()), None, "cannot be reversed");
}

#[test]
fn a_word_that_the_model_lacks_is_spelled_out_at_its_cost() {
    let decode = |spell_cost, word_penalty| {
        let mut job = job_of(BIGRAM, &[2, 1, 3, 2, 3, 1, 3]);
        (job.settings.spell_cost, job.settings.word_penalty) = (spell_cost, word_penalty);
        job.build().and_then(|opened| opened.decode(0, Beam::default()))
    };
    assert!(!decode(None, 0.0).unwrap().text().contains("bab"));
    let run = decode(Some(2.0), 0.0).unwrap();
    assert_eq!(run.output(), ["a", "bab", "b"]);
    // The word costs as much as its three letters and three more.
    assert_close(decode(Some(3.0), 0.0).unwrap().cost() - run.cost(), 6.0, 1e-9);
    assert_close(decode(Some(2.0), 1.0).unwrap().cost() - run.cost(), 3.0, 1e-9);
    assert_fails(decode(Some(-1.0), 0.0), None, "The cost of a letter");
}

#[test]
fn a_spelled_word_matches_its_transcript_in_either_case() {
    let mut job = job_of(BIGRAM, &[2, 1, 3, 2, 3, 1, 3]);
    job.settings.spell_cost = Some(2.0);
    job.transcripts.push(Source::new("text", "u A BAB B"));
    let tuning = job.build().unwrap().tune(&TuneOptions::default()).unwrap();
    assert_eq!((tuning.reference.row.words, tuning.reference.row.word_errors), (3, 0));
    assert!(!tuning.warnings.concat().contains("cannot write"), "{:?}", tuning.warnings);
}

#[test]
fn a_model_too_large_to_search_whole_gets_a_default_beam_and_the_widest_reference() {
    let word = |index: usize| format!("{:b}", index + 2)[1..].replace('0', "a").replace('1', "b");
    let unigrams: String = (0..4000).map(|index| format!("-3 {} -0.1\n", word(index))).collect();
    let large = open(format!(
        "\\data\\\nngram 1=4001\nngram 2=1\n\\1-grams:\n-1 </s>\n{unigrams}\\2-grams:\n-1 a b\n\\end\\\n"
    ));
    let large = large.unwrap();
    assert_eq!(large.default_beam().unwrap(), Beam::new(20.0, Some(2000)).unwrap());
    assert_eq!(open(BIGRAM).unwrap().default_beam().unwrap(), Beam::default());
    let tuning = large.tune(&TuneOptions::default()).unwrap();
    assert!(tuning.warnings.iter().any(|it| it.contains("widest")), "{:?}", tuning.warnings);
}

#[test]
fn the_lattice_is_that_of_the_expanded_graph() {
    for seed in 0..u64::from(case_count(100)) {
        let random = &mut Random(seed);
        let model = PlainModel::random(random, 1 + seed as usize % 4);
        let fst = open(model.to_arpa()).unwrap().fst().clone();
        let costs = Vec::from_iter((0..4 * 8).map(|_| random.below(60_000) as f64 / 9973.0));
        let scores = Scores::new(costs, 4, ScoreKind::Cost, 1.0).unwrap();
        let beam = Beam::new([INF, 5.0][seed as usize % 2], None).unwrap();
        let [found, expected] = [&fst, &model.expand(&fst)].map(|fst| {
            let input = Input::scores(fst, &scores).unwrap();
            let search = Decoder::new(fst).unwrap().search(&input, beam).unwrap();
            let sums = Sums::new(Lattice::new(&search, INF, &mut Vec::new()).unwrap()).unwrap();
            let paths = alternatives(&search, 4, &mut Vec::new()).unwrap();
            Vec::from_iter([sums.total].into_iter().chain(paths.iter().map(|path| path.cost)))
        });
        assert_eq!(found.len(), expected.len(), "{seed}");
        found.into_iter().zip(expected).for_each(|(cost, right)| assert_close(cost, right, 1e-9));
    }
}
