//! The sum over all paths, the metrics in words, and an HMM's emissions.

use tropiscope::decode::{Beam, Decoder, Input};
use tropiscope::fst::Hmm;
use tropiscope::tropical::{INF, soft_min};
use tropiscope::view::emissions::Emissions;
use tropiscope::view::frame::FrameView;
use tropiscope::view::metric_explanations::MetricExplanations;
use tropiscope::view::path_sum::PathSum;

use crate::support::{assert_close, decode, fst, theta};

fn textbook() -> Hmm {
    let text = br#"{"start": [0.6, 0.4], "transitions": [[0.7, 0.3], [0.4, 0.6]],
        "emissions": [[0.5, 0.4, 0.1], [0.1, 0.3, 0.6]]}"#;
    Hmm::read(text).unwrap()
}

#[test]
fn a_soft_minimum_is_within_tau_log_2_of_the_minimum() {
    assert_close(soft_min(1.0, 2.0, 3.0), 1.686738312, 1e-9);
    assert_close(soft_min(0.5, 4.0, 4.0), 4.0 - 0.5 * 2f64.ln(), 1e-12);
    assert_eq!(
        [soft_min(0.0, 3.0, 2.0), soft_min(1.0, INF, 2.0), soft_min(1.0, INF, INF)],
        [2.0, 2.0, INF]
    );
}

#[test]
fn the_sum_over_all_paths_sharpens_into_the_best() {
    let hmm = textbook();
    let input = Input::observations(&hmm, &["0", "1", "2"]).unwrap();
    // Pruning has no part in it.
    let run = Decoder::new(hmm.fst()).unwrap().decode(&input, theta(0.0)).unwrap();
    for (tau, total) in [(1.0, 3.316488654), (0.0, 4.191736908)] {
        let sum = PathSum::of(&run, tau).unwrap();
        assert_close(sum.total.unwrap(), total, 1e-9);
        assert_eq!((sum.paths.len(), sum.rest, &*sum.paths[0].states), (8, None, "start 0 0 1"));
        assert_close(sum.paths.iter().map(|path| path.share).sum(), 1.0, 1e-12);
    }
}

#[test]
fn an_epsilon_cycle_is_a_geometric_series() {
    let total = |weight: f64, tau| {
        let machine = fst(&format!("0 1 a A 1; 1 1 <eps> <eps> {weight}; 1"));
        PathSum::of(&decode(&machine, "a", Beam::default()), tau).unwrap().total
    };
    assert_close(total(2f64.ln(), 1.0).unwrap(), 1.0 - 2f64.ln(), 1e-9);
    assert_eq!((total(0.0, 0.0), total(0.0, 1.0)), (Some(1.0), None));
}

#[test]
fn nu_and_epsilon_are_worked_out_and_put_into_words() {
    let readings = |text, width| -> MetricExplanations {
        FrameView::of(&decode(&fst(text), "a", theta(width)), 1, &[]).unwrap().metrics.unwrap()
    };
    let figure_3 = |width| readings("0 1 a a 0.57; 0 2 a a 0.86; 0 3 a a 0.72; 1; 2; 3", width);
    let MetricExplanations { nu, epsilon, .. } = figure_3(2.0);
    assert_eq!(nu.formula, "ν = −(log 2 + log 1.85 + log 1.71) / (3 × log 2) = −0.887");
    // The cube root of 2 × 1.85 × 1.71.
    assert_eq!(nu.summary, "typical side 1.85, out of 2");
    assert_eq!(
        epsilon.formula,
        "ε = (0.57·e^(−0.57) + 0.72·e^(−0.72) + 0.86·e^(−0.86)) / 3 = 0.346"
    );
    assert!(figure_3(0.5).nu.meaning.contains("the scale turns over"));
    assert_eq!(figure_3(1.0).nu.summary, "θ = 1, so the divisor log θ is 0");
    let MetricExplanations { nu, entropy, .. } = figure_3(0.1);
    assert_eq!((&*nu.summary, &*entropy.summary), ("a lone survivor", "no rival is left"));
    let MetricExplanations { nu, entropy, epsilon, .. } = readings("0 1 a a 9; 0 2 a a 9; 1", 3.0);
    assert_eq!((&*nu.summary, &*entropy.summary), ("a dead heat of 2", "as open as a 2-way tie"));
    assert!(epsilon.summary.starts_with("faded"));
}

#[test]
fn emissions_are_costs_by_state() {
    let Emissions { symbols, costs, .. } = Emissions::of(&textbook(), &[1, 2], None);
    assert_eq!((symbols.len(), costs.len(), costs[0].0), (3, 1, 1));
    assert_close(costs[0].1[2], -(0.6f64.ln()), 1e-12);
}
