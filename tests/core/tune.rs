//! Tests of the tools for choosing a beam on one input: diagnosis, landscapes, hindsight,
//! controllers, comparisons and simulated inputs.

use proptest::prelude::*;
use tropiscope::decode::{
    Beam, Controller, ControllerOptions, Decoder, Fate, Input, Policy, Rule, Status,
};
use tropiscope::fst::{Fst, Hmm};
use tropiscope::transform::{Total, push};
use tropiscope::tropical::INF;
use tropiscope::tune::landscape_analysis::{LandscapeAnalysis, axis_end};
use tropiscope::tune::{
    BeamParameter, Comparison, Edit, Hindsight, Landscape, Outcome, ReferenceRun, Sampling,
};

use crate::support::random::{cost_rows, machines, quarters, read, scores, seeded};
use crate::support::{assert_fails, brute_force, decode, fst, survivor_ids, theta, words};

/// On "a b" the best path costs 5, but it starts 1 above a path that ends up costing 43.
const RESCUE: &str = "0 1 a A 1; 0 2 a B 2; 1 3 b X 42; 2 3 b Y 3; 3";
/// On "a a" θ = 1 finds the best path. θ = 2 also keeps state 3, whose successor then becomes the
/// best state and pushes the best path out of the beam.
const WIDER_IS_WORSE: &str =
    "0 1 a 0; 0 2 a 1; 0 3 a 2; 1 4 a 10; 2 5 a 9.5; 3 6 a 0; 4 5; 5; 6 20";

/// Returns a decoder for the machine, and the input of these space-separated symbols.
fn with_symbols(machine: &Fst, symbols: &str) -> (Decoder, Input) {
    (Decoder::new(machine).unwrap(), Input::symbols(machine, &words(symbols)).unwrap())
}

/// Returns a decoder for the machine with this text, and the input with a row of costs per frame.
fn with_scores(text: &str, rows: &[Vec<f64>]) -> (Decoder, Input) {
    let machine = read(text);
    (Decoder::new(&machine).unwrap(), Input::scores(&machine, &scores(rows)).unwrap())
}

#[test]
fn pushing_or_one_wide_frame_rescues_a_narrow_beam() {
    let (decoder, input) = with_symbols(&fst(RESCUE), "a b");
    assert_eq!(decode(&fst(RESCUE), "a b", theta(0.5)).cost(), 43.0);
    assert_eq!(decode(&push(&fst(RESCUE), Total::Arcs).unwrap(), "a b", theta(0.5)).cost(), 5.0);
    let widened = |frame| Policy::from(theta(0.5)).scheduled([(frame, 1.0)]).unwrap();
    assert_eq!(
        [1, 2].map(|frame| decoder.decode(&input, widened(frame)).unwrap().cost()),
        [5.0, 43.0]
    );
}

#[test]
fn the_diagnosis_names_the_frame_the_cause_and_the_margin() {
    let (decoder, input) = with_symbols(&fst(RESCUE), "a b");
    let reference = ReferenceRun::new(&decoder, &input).unwrap();
    for (beam, by, margin) in
        [(theta(0.25), Fate::Theta, 0.75), (Beam::new(9.0, Some(1)).unwrap(), Fate::Kappa, 1.0)]
    {
        let diagnosis = reference.diagnose(&decoder.decode(&input, beam).unwrap());
        let point = diagnosis.death.unwrap();
        assert_eq!((point.frame, point.state, point.by, point.margin), (1, 2, by, margin));
        assert_eq!((point.theta_needed, point.kappa_needed, diagnosis.cost_lost), (1.0, 2, 38.0));
        let symbols_with = |edit| {
            Vec::from_iter(
                diagnosis
                    .outputs
                    .iter()
                    .filter(|part| part.edit == edit)
                    .flat_map(|part| &part.symbols),
            )
        };
        assert_eq!(
            [symbols_with(Edit::Missing), symbols_with(Edit::Extra)],
            [["B", "Y"], ["A", "X"]]
        );
    }
    assert_eq!(reference.diagnose(&decoder.decode(&input, theta(1.0)).unwrap()).death, None);
}

#[test]
fn a_wider_beam_can_be_worse() {
    let (decoder, input) = with_symbols(&fst(WIDER_IS_WORSE), "a a");
    let safe = ReferenceRun::new(&decoder, &input).unwrap().safe_theta();
    let mut landscape = Landscape::new(&decoder, &input, BeamParameter::Theta, Beam::default());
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
fn each_controller_follows_its_rule() {
    // The gaps are 0, 1, 2 and 6 in frame 1, which holds 66.4%, 24.4%, 9.0% and 0.2% of the mass.
    let (decoder, input) = with_symbols(&fst("0 1 a; 0 2 a 1; 0 3 a 2; 0 4 a 6"), "a");
    // Returns the θ that the controller picks in frame 1, and the number of survivors.
    let controlled_frame = |rule, base, max_theta| {
        let run = decoder
            .decode(
                &input,
                Policy::from(theta(base))
                    .controlled(Controller::new(rule, 0.0, max_theta).unwrap()),
            )
            .unwrap();
        (run.frame(1).unwrap().theta, survivor_ids(&run, 1).len())
    };
    let mass = |share| Rule::KeepMass { share };
    assert_eq!(
        [0.6, 0.9, 0.99, 1.0].map(|share| controlled_frame(mass(share), 5.0, INF)),
        [(0.0, 1), (1.0, 2), (2.0, 3), (6.0, 4)]
    );
    assert_eq!(controlled_frame(mass(1.0), 5.0, 1.5), (1.5, 2));
    let active = Rule::Active { min_active: 2.0, max_active: 3.0 };
    assert_eq!(
        [0.5, 1.5, INF].map(|base| controlled_frame(active, base, INF)),
        [(1.0, 2), (1.5, 2), (2.0, 3)]
    );

    let (decoder, input) = with_symbols(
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
fn a_comparison_counts_exact_and_failed_inputs() {
    let machine = fst(&format!("{RESCUE}; 2 3 c Z 0; 1 3 d W 0"));
    let decoder = Decoder::new(&machine).unwrap();
    let mut comparison = Comparison::new(&decoder);
    comparison.add_configuration(&decoder, theta(0.5));
    for symbols in ["a b", "a c", "a d"] {
        comparison.add_input(&Input::symbols(&machine, &words(symbols)).unwrap()).unwrap();
    }
    let summary = comparison.summaries()[0];
    assert_eq!(
        (summary.exact, summary.failed, summary.cost_lost, summary.survivors),
        (1, 1, 19.0, 5.0 / 6.0)
    );
}

#[test]
#[allow(deprecated)]
fn the_deprecated_names_still_work() {
    use tropiscope::tune::Knob::{Kappa, Theta};
    use tropiscope::tune::{Contest, Death, Exact, Knob, Standing};

    let (decoder, input) = with_symbols(&fst(RESCUE), "a b");
    let mut comparison = Contest::new(&decoder);
    comparison.enter(&decoder, theta(0.5));
    comparison.run(&input).unwrap();
    let Standing { cost_lost, .. } = comparison.standings()[0];
    let pruned = decoder.decode(&input, theta(0.5)).unwrap();
    let Death { frame, .. } =
        Exact::new(&decoder, &input).unwrap().diagnose(&pruned).death.unwrap();
    assert_eq!((cost_lost, frame), (38.0, 1));

    let parameter: Knob = serde_json::from_str(r#""kappa""#).unwrap();
    match parameter {
        Theta => panic!("κ was read as θ"),
        Kappa => {
            assert_eq!(Landscape::new(&decoder, &input, parameter, Beam::default()).spent(), 0.0)
        }
    }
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
    // The separators among the CTC tokens give the same boundaries.
    assert_eq!(spans(None), [(2, 5), (8, 10)]);

    // With no such evidence, a word lasts from where it is written until the next one is.
    let plain = fst("0 1 p ε;1 2 q one;2 3 r ε;3 4 s two;4");
    let run = crate::support::decode(&plain, "p q r s", theta(INF));
    let spans = tropiscope::decode::word_spans::word_spans(&run, None);
    assert_eq!(Vec::from_iter(spans.iter().map(|span| (span.first, span.last))), [(2, 3), (4, 4)]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_safe_theta_is_the_same_without_a_trellis(text in machines(6), rows in cost_rows(6)) {
        let machine = read(&text);
        let (decoder, input) = (Decoder::new(&machine).unwrap(), Input::scores(&machine, &scores(&rows)).unwrap());
        let safe = tropiscope::tune::safe_beam::SafeBeam::measure(&decoder, &input, &mut |_| {}).unwrap();
        let reference = ReferenceRun::new(&decoder, &input).unwrap();
        prop_assert_eq!((safe.status, safe.theta), (reference.run().status(), reference.safe_theta()));
        let survivors = decoder.decode(&input, theta(safe.theta)).unwrap().total_survivors();
        prop_assert_eq!(safe.survivors_per_frame, survivors as f64 / rows.len().max(1) as f64);
    }

    #[test]
    fn a_decode_inside_each_step_gives_that_step(text in machines(8), rows in cost_rows(6), kappa in proptest::option::of(1..4usize), width in quarters(0..20)) {
        let (decoder, input) = with_scores(&text, &rows);
        for parameter in [BeamParameter::Theta, BeamParameter::Kappa] {
            let mut landscape = Landscape::new(&decoder, &input, parameter, Beam::new(width, kappa).unwrap());
            prop_assert!(landscape.refine(100.0, INF).unwrap());
            let mut previous_end = if parameter == BeamParameter::Theta { 0.0 } else { 1.0 };
            for step in landscape.plateaus() {
                prop_assert_eq!(std::mem::replace(&mut previous_end, step.to), step.from);
                let end = step.to.min(200.0);
                for inside in [step.from, (step.from + end) / 2.0, end - 1e-6] {
                    let beam = if parameter == BeamParameter::Theta { Beam::new(inside, kappa) } else { Beam::new(width, Some(inside as usize)) };
                    let run = decoder.decode(&input, beam.unwrap()).unwrap();
                    prop_assert_eq!((run.status(), run.cost(), run.total_survivors() as f64), (step.outcome.status, step.outcome.cost, step.outcome.survivors));
                }
            }
            prop_assert_eq!(previous_end, INF);
        }
    }

    #[test]
    fn every_beam_from_the_safe_one_up_is_exact(text in machines(8), rows in cost_rows(6), margin in quarters(0..20)) {
        let (decoder, input) = with_scores(&text, &rows);
        let (reference, best) = (ReferenceRun::new(&decoder, &input).unwrap(), Outcome::of(&decoder, &input, Beam::default()).unwrap());
        for margin in [0.0, margin] {
            for beam in [theta(reference.safe_theta() + margin), Beam::new(INF, Some(reference.safe_kappa() + margin as usize)).unwrap()] {
                prop_assert_eq!(Outcome::of(&decoder, &input, beam).unwrap().loss(&best), 0.0);
            }
        }
        let narrow = decoder.decode(&input, theta(margin / 4.0)).unwrap();
        let diagnosis = reference.diagnose(&narrow);
        prop_assert_eq!(diagnosis.death.is_some(), diagnosis.cost_lost > 0.0);
        if let Some(point) = diagnosis.death {
            let rescue = Policy::from(theta(margin / 4.0)).scheduled([(point.frame, point.theta_needed)]).unwrap();
            prop_assert!(survivor_ids(&decoder.decode(&input, rescue).unwrap(), point.frame).contains(&point.state));
        }
    }

    #[test]
    fn hindsight_agrees_with_brute_force(text in machines(4), rows in cost_rows(3), delta in quarters(0..12)) {
        let (decoder, input) = with_scores(&text, &rows);
        let (reference, fst) = (ReferenceRun::new(&decoder, &input).unwrap(), decoder.fst());
        if reference.run().status() != Status::Complete {
            return Ok(());
        }
        let hindsight = Hindsight::new(&reference).unwrap();
        for (frame, forward_costs) in brute_force::trellis(fst, &rows).iter().enumerate() {
            let is_near = |&state: &u32| {
                // The first line of a machine's text names its start state.
                let from_here = read(&format!("{} Infinity\n{text}", fst.id(state)));
                let ends = brute_force::trellis(&from_here, &rows[frame..]).pop().unwrap();
                let backward_cost = ends.iter().zip(fst.final_weights()).map(|(x, rho)| x + rho).fold(INF, f64::min);
                forward_costs[state as usize] + backward_cost <= reference.run().cost() + delta
            };
            prop_assert_eq!(Vec::from_iter(hindsight.within(frame, delta)), Vec::from_iter(fst.states().filter(is_near)));
        }
    }
}

#[test]
fn a_landscape_finds_the_least_exact_theta_and_keeps_to_its_budget() {
    let (decoder, input) = with_symbols(&fst(WIDER_IS_WORSE), "a a");
    let reference = ReferenceRun::new(&decoder, &input).unwrap().without_survivors();
    let mut analysis = LandscapeAnalysis::new(&reference, BeamParameter::Theta, Beam::default());
    assert!(!analysis.advance(10.0, 1.0, 0.0).unwrap());
    assert!(analysis.advance(10.0, 1.0, 0.0).unwrap());
    assert_eq!(analysis.landscape.plateaus().len(), 1);
    assert_eq!((analysis.safe_value, analysis.least_exact_value().unwrap()), (8.5, 1.0));
    let ends = [None, Some(12.0), Some(30.0), Some(1e9)]
        .map(|current| axis_end(BeamParameter::Theta, 8.5, current));
    assert_eq!(ends, [12.0, 12.0, 48.0, 192.0]);
}

#[test]
fn a_reference_run_without_its_survivors_gives_the_same_answers() {
    let (decoder, input) = with_symbols(&fst(WIDER_IS_WORSE), "a a");
    let traced = ReferenceRun::new(&decoder, &input).unwrap();
    let freed = ReferenceRun::new(&decoder, &input).unwrap().without_survivors();
    let pruned = decoder.decode(&input, theta(3.0)).unwrap();
    assert_eq!(freed.diagnose(&pruned), traced.diagnose(&pruned));
    let checkpointed = ReferenceRun::within_work_limit(&decoder, &input, &mut |_| {}).unwrap();
    assert_eq!(checkpointed.diagnose(&pruned), traced.diagnose(&pruned));
    assert_eq!(checkpointed.run().frame(1).unwrap_err().code(), "limit");
    assert_eq!(Vec::from_iter(Hindsight::new(&freed).unwrap().within(1, 5.0)), [1, 2]);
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
