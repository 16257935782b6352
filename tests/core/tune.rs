use proptest::prelude::*;
use tropiscope::decode::{
    Beam, Controller, ControllerOptions, Decoder, Fate, Input, Policy, Rule, Status,
};
use tropiscope::fst::{Fst, Hmm};
use tropiscope::transform::{Total, push};
use tropiscope::tropical::INF;
use tropiscope::tune::survey::{Survey, axis_end};
use tropiscope::tune::{Contest, Edit, Exact, Hindsight, Knob, Landscape, Outcome, Sampling};

use crate::support::random::{cost_rows, machines, quarters, read, scores, seeded};
use crate::support::{assert_fails, brute_force, decode, fst, survivor_ids, theta, words};

const RESCUE: &str = "0 1 a A 1; 0 2 a B 2; 1 3 b X 42; 2 3 b Y 3; 3";
const WIDER_IS_WORSE: &str =
    "0 1 a 0; 0 2 a 1; 0 3 a 2; 1 4 a 10; 2 5 a 9.5; 3 6 a 0; 4 5; 5; 6 20";

fn ready(machine: &Fst, symbols: &str) -> (Decoder, Input) {
    (Decoder::new(machine).unwrap(), Input::symbols(machine, &words(symbols)).unwrap())
}

fn scored(text: &str, rows: &[Vec<f64>]) -> (Decoder, Input) {
    let machine = read(text);
    (Decoder::new(&machine).unwrap(), Input::scores(&machine, &scores(rows)).unwrap())
}

#[test]
fn pushing_or_one_wide_frame_rescues_a_narrow_beam() {
    let (decoder, input) = ready(&fst(RESCUE), "a b");
    assert_eq!(decode(&fst(RESCUE), "a b", theta(0.5)).cost(), 43.0);
    assert_eq!(decode(&push(&fst(RESCUE), Total::Arcs).unwrap(), "a b", theta(0.5)).cost(), 5.0);
    let widened = |frame| Policy::from(theta(0.5)).scheduled([(frame, 1.0)]).unwrap();
    assert_eq!(
        [1, 2].map(|frame| decoder.decode(&input, widened(frame)).unwrap().cost()),
        [5.0, 43.0]
    );
}

#[test]
fn the_diagnosis_names_the_frame_the_cut_and_the_margin() {
    let (decoder, input) = ready(&fst(RESCUE), "a b");
    let exact = Exact::new(&decoder, &input).unwrap();
    for (beam, by, margin) in
        [(theta(0.25), Fate::Theta, 0.75), (Beam::new(9.0, Some(1)).unwrap(), Fate::Kappa, 1.0)]
    {
        let found = exact.diagnose(&decoder.decode(&input, beam).unwrap());
        let death = found.death.unwrap();
        assert_eq!((death.frame, death.state, death.by, death.margin), (1, 2, by, margin));
        assert_eq!((death.theta_needed, death.kappa_needed, found.cost_lost), (1.0, 2, 38.0));
        let only = |edit| {
            Vec::from_iter(
                found
                    .outputs
                    .iter()
                    .filter(|part| part.edit == edit)
                    .flat_map(|part| &part.symbols),
            )
        };
        assert_eq!([only(Edit::Missing), only(Edit::Extra)], [["B", "Y"], ["A", "X"]]);
    }
    assert_eq!(exact.diagnose(&decoder.decode(&input, theta(1.0)).unwrap()).death, None);
}

#[test]
fn a_wider_beam_can_be_worse() {
    let (decoder, input) = ready(&fst(WIDER_IS_WORSE), "a a");
    let safe = Exact::new(&decoder, &input).unwrap().safe_theta();
    let mut landscape = Landscape::new(&decoder, &input, Knob::Theta, Beam::default());
    assert!(!landscape.refine(safe, 1.0).unwrap());
    assert_eq!(landscape.unknown(safe).next(), Some((1.0, INF)));
    assert!(landscape.refine(safe, INF).unwrap());
    let steps: Vec<_> = landscape
        .cost_steps(safe, 10.5)
        .iter()
        .map(|step| (step.from, step.to, step.cost))
        .collect();
    assert_eq!(
        steps,
        [(0.0, 1.0, 15.0), (1.0, 2.0, 10.5), (2.0, 8.0, 22.0), (8.0, 8.5, 15.0), (8.5, INF, 10.5)]
    );
    assert_eq!(safe, 8.5);
}

#[test]
fn each_controller_does_what_it_says() {
    // The gaps are 0, 1, 2 and 6 in frame 1, which holds 66.4%, 24.4%, 9.0% and 0.2% of the mass.
    let (decoder, input) = ready(&fst("0 1 a; 0 2 a 1; 0 3 a 2; 0 4 a 6"), "a");
    let steered = |rule, base, max| {
        let run = decoder
            .decode(
                &input,
                Policy::from(theta(base)).controlled(Controller::new(rule, 0.0, max).unwrap()),
            )
            .unwrap();
        (run.frame(1).unwrap().theta, survivor_ids(&run, 1).len())
    };
    let mass = |share| Rule::KeepMass { share };
    assert_eq!(
        [0.6, 0.9, 0.99, 1.0].map(|share| steered(mass(share), 5.0, INF)),
        [(0.0, 1), (1.0, 2), (2.0, 3), (6.0, 4)]
    );
    assert_eq!(steered(mass(1.0), 5.0, 1.5), (1.5, 2));
    let active = Rule::Active { min_active: 2.0, max_active: 3.0 };
    assert_eq!(
        [0.5, 1.5, INF].map(|base| steered(active, base, INF)),
        [(1.0, 2), (1.5, 2), (2.0, 3)]
    );

    let (decoder, input) = ready(
        &fst("0 0 calm 0; 0 0 storm 0; 0 1 storm 0; 0 1 calm 1.9"),
        "calm calm storm calm calm",
    );
    let surprise = Controller::new(Rule::Surprise { gain: 1.0, relax: 0.5 }, 0.0, INF).unwrap();
    let run = decoder.decode(&input, Policy::from(theta(2.0)).controlled(surprise)).unwrap();
    let [calm, _, storm, after, later] =
        [1, 2, 3, 4, 5].map(|frame| run.frame(frame).unwrap().theta);
    assert!(calm == 2.0 && storm > 3.0);
    assert_eq!([after, later], [2.0 + (storm - 2.0) / 2.0, 2.0 + (storm - 2.0) / 4.0]);
}

#[test]
fn invalid_settings_give_their_range() {
    assert_fails(
        Controller::new(Rule::KeepMass { share: 1.5 }, 0.0, INF),
        None,
        "above 0 and at most 1",
    );
    assert_fails(
        Controller::new(Rule::KeepMass { share: 0.5 }, 3.0, 2.0),
        None,
        "from the least θ, 3, to ∞",
    );
    assert_fails(
        Controller::new(Rule::HoldNu { target: -0.8, stiffness: 0.1 }, 0.0, 9.0),
        None,
        "above 0",
    );
    assert_fails(
        Controller::new(Rule::Active { min_active: 5.0, max_active: 4.0 }, 0.0, INF),
        None,
        "from 5 up",
    );
    assert_fails(Policy::default().scheduled([(1, -1.0)]), None, "from 0 to ∞");
}

#[test]
fn a_contest_counts_exact_and_failed_inputs() {
    let machine = fst(&format!("{RESCUE}; 2 3 c Z 0; 1 3 d W 0"));
    let decoder = Decoder::new(&machine).unwrap();
    let mut contest = Contest::new(&decoder);
    contest.enter(&decoder, theta(0.5));
    for symbols in ["a b", "a c", "a d"] {
        contest.run(&Input::symbols(&machine, &words(symbols)).unwrap()).unwrap();
    }
    let standing = contest.standings()[0];
    assert_eq!(
        (standing.exact, standing.failed, standing.cost_lost, standing.survivors),
        (1, 1, 19.0, 5.0 / 6.0)
    );
}

#[test]
fn samples_are_decodable_and_never_change() {
    let machine = fst("0 1 a A 0; 0 2 b B 0; 1 0 c C 0; 2 0 d D 0; 0");
    let sampling = Sampling { seed: 7, length: 7, noise: 0.0, burst: false };
    let decoded = |sampling: Sampling| {
        let sample = sampling.of_machine(&machine).unwrap();
        (
            Decoder::new(&machine).unwrap().decode(&sample.input, Beam::default()).unwrap(),
            sample.truth,
        )
    };
    let (clean, truth) = decoded(sampling);
    assert_eq!((clean.status(), clean.output()), (Status::Complete, truth.clone()));
    let (noisy, _) = decoded(Sampling { noise: 0.8, burst: true, ..sampling });
    let hmm =
        Hmm::read(b"{pi: [.5, .5], A: [[.7, .3], [.3, .7]], B: [[.9, .1], [.1, .9]]}").unwrap();
    assert_eq!(
        format!(
            "{} {:.6} {}",
            truth.concat(),
            noisy.cost(),
            sampling.of_hmm(&hmm).unwrap().truth.concat()
        ),
        "ACBDACAC 5.427932 0011100"
    );
    assert_fails(sampling.of_machine(&fst("0 1 a a")), None, "nothing to sample");
}

#[test]
fn words_span_their_frames_wherever_the_graph_writes_them() {
    use tropiscope::transform::{compose, determinize, fit_lexicon};
    let topology = Fst::ctc(&["|", "a", "b", "c"].map(String::from), 0).unwrap();
    let lexicon = fit_lexicon(&Fst::pronunciations(b"ab a b\nac a c").unwrap(), &topology).unwrap();
    let graph = compose(&topology, &determinize(&lexicon, INF).unwrap()).unwrap();
    let run = crate::support::decode(&graph, "| a a b b | | a c <blank>", theta(INF));
    let spans = |parts| {
        let spans = tropiscope::decode::word_spans::word_spans(&run, parts);
        Vec::from_iter(spans.into_iter().map(|span| (span.first, span.last)))
    };
    assert_eq!(spans(Some((&topology, &lexicon))), [(2, 5), (8, 10)]);
    assert_eq!(spans(None), [(4, 8), (9, 10)]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_safe_theta_is_the_same_without_a_trellis(text in machines(6), rows in cost_rows(6)) {
        let machine = read(&text);
        let (decoder, input) = (Decoder::new(&machine).unwrap(), Input::scores(&machine, &scores(&rows)).unwrap());
        let safe = tropiscope::tune::safe_beam::SafeBeam::of(&decoder, &input, &mut |_| {}).unwrap();
        let exact = Exact::new(&decoder, &input).unwrap();
        prop_assert_eq!((safe.status, safe.theta), (exact.run().status(), exact.safe_theta()));
        let survivors = decoder.decode(&input, theta(safe.theta)).unwrap().total_survivors();
        prop_assert_eq!(safe.survivors_per_frame, survivors as f64 / rows.len().max(1) as f64);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_decode_inside_each_step_gives_that_step(text in machines(8), rows in cost_rows(6), kappa in proptest::option::of(1..4usize), width in quarters(0..20)) {
        let (decoder, input) = scored(&text, &rows);
        for knob in [Knob::Theta, Knob::Kappa] {
            let mut landscape = Landscape::new(&decoder, &input, knob, Beam::new(width, kappa).unwrap());
            prop_assert!(landscape.refine(100.0, INF).unwrap());
            let mut reached = if knob == Knob::Theta { 0.0 } else { 1.0 };
            for step in landscape.plateaus() {
                prop_assert_eq!(std::mem::replace(&mut reached, step.to), step.from);
                let end = step.to.min(200.0);
                for inside in [step.from, (step.from + end) / 2.0, end - 1e-6] {
                    let beam = if knob == Knob::Theta { Beam::new(inside, kappa) } else { Beam::new(width, Some(inside as usize)) };
                    let run = decoder.decode(&input, beam.unwrap()).unwrap();
                    prop_assert_eq!((run.status(), run.cost(), run.total_survivors() as f64), (step.outcome.status, step.outcome.cost, step.outcome.survivors));
                }
            }
            prop_assert_eq!(reached, INF);
        }
    }

    #[test]
    fn every_beam_from_the_safe_one_up_is_exact(text in machines(8), rows in cost_rows(6), more in quarters(0..20)) {
        let (decoder, input) = scored(&text, &rows);
        let (exact, best) = (Exact::new(&decoder, &input).unwrap(), Outcome::of(&decoder, &input, Beam::default()).unwrap());
        for more in [0.0, more] {
            for beam in [theta(exact.safe_theta() + more), Beam::new(INF, Some(exact.safe_kappa() + more as usize)).unwrap()] {
                prop_assert_eq!(Outcome::of(&decoder, &input, beam).unwrap().loss(&best), 0.0);
            }
        }
        let narrow = decoder.decode(&input, theta(more / 4.0)).unwrap();
        let found = exact.diagnose(&narrow);
        prop_assert_eq!(found.death.is_some(), found.cost_lost > 0.0);
        if let Some(death) = found.death {
            let rescue = Policy::from(theta(more / 4.0)).scheduled([(death.frame, death.theta_needed)]).unwrap();
            prop_assert!(survivor_ids(&decoder.decode(&input, rescue).unwrap(), death.frame).contains(&death.state));
        }
    }

    #[test]
    fn hindsight_agrees_with_brute_force(text in machines(4), rows in cost_rows(3), delta in quarters(0..12)) {
        let (decoder, input) = scored(&text, &rows);
        let (exact, fst) = (Exact::new(&decoder, &input).unwrap(), decoder.fst());
        if exact.run().status() != Status::Complete {
            return Ok(());
        }
        let hindsight = Hindsight::new(&exact).unwrap();
        for (frame, so_far) in brute_force::trellis(fst, &rows).iter().enumerate() {
            let is_near = |&state: &u32| {
                let from_here = read(&format!("{} Infinity\n{text}", fst.id(state)));
                let ends = brute_force::trellis(&from_here, &rows[frame..]).pop().unwrap();
                let to_come = ends.iter().zip(fst.final_weights()).map(|(x, rho)| x + rho).fold(INF, f64::min);
                so_far[state as usize] + to_come <= exact.run().cost() + delta
            };
            prop_assert_eq!(Vec::from_iter(hindsight.within(frame, delta)), Vec::from_iter(fst.states().filter(is_near)));
        }
    }
}

#[test]
fn a_survey_finds_the_least_exact_theta_and_keeps_to_its_budget() {
    let (decoder, input) = ready(&fst(WIDER_IS_WORSE), "a a");
    let exact = Exact::new(&decoder, &input).unwrap().without_survivors();
    let mut survey = Survey::new(&exact, Knob::Theta, Beam::default());
    assert!(!survey.advance(10.0, 1.0, 0.0).unwrap());
    assert!(survey.advance(10.0, 1.0, 0.0).unwrap());
    assert_eq!(survey.landscape.plateaus().len(), 1);
    assert_eq!((survey.safe, survey.least_exact().unwrap()), (8.5, 1.0));
    let ends = [None, Some(12.0), Some(30.0), Some(1e9)].map(|at| axis_end(Knob::Theta, 8.5, at));
    assert_eq!(ends, [12.0, 12.0, 48.0, 192.0]);
}

#[test]
fn an_exact_run_without_its_survivors_gives_the_same_answers() {
    let (decoder, input) = ready(&fst(WIDER_IS_WORSE), "a a");
    let whole = Exact::new(&decoder, &input).unwrap();
    let light = Exact::new(&decoder, &input).unwrap().without_survivors();
    let pruned = decoder.decode(&input, theta(3.0)).unwrap();
    assert_eq!(light.diagnose(&pruned), whole.diagnose(&pruned));
    let lean = Exact::affordable(&decoder, &input, &mut |_| {}).unwrap();
    assert_eq!(lean.diagnose(&pruned), whole.diagnose(&pruned));
    assert_eq!(lean.run().frame(1).unwrap_err().code(), "limit");
    assert_eq!(Vec::from_iter(Hindsight::new(&light).unwrap().within(1, 5.0)), [1, 2]);
}

#[test]
fn a_controller_setting_that_is_left_out_takes_its_default() {
    let controller = |json| serde_json::from_str::<ControllerOptions>(json).unwrap().controller();
    assert_eq!(
        controller(r#"{"kind": "hold-nu", "stiffness": 2}"#),
        Controller::new(Rule::HoldNu { target: -0.8, stiffness: 2.0 }, 1.25, 32.0)
    );
    assert_eq!(
        controller(r#"{"kind": "active"}"#),
        Controller::new(Rule::Active { min_active: 0.0, max_active: INF }, 0.0, INF)
    );
}
