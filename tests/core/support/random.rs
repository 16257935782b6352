//! Seeded random machines. Weights are multiples of ¼, so that sums are exact and ties are common.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tropiscope::decode::{ScoreKind, Scores};
use tropiscope::fst::Fst;

pub const LABELS: usize = 2;

/// Tells whether the tests are run by `npm run test:full`.
pub fn is_full_suite() -> bool {
    std::env::var_os("TROPISCOPE_FULL_SUITE").is_some()
}

/// Returns how many of a property's cases to run. The full suite runs all of them, and the quick
/// suite runs the first tenth, but at least ten.
pub fn case_count(all: u32) -> u32 {
    if is_full_suite() { all } else { (all / 10).max(10).min(all) }
}

/// Returns the settings for a property that has this many cases in the full suite.
pub fn seeded(all: u32) -> Config {
    let cases = case_count(all);
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

pub fn quarters(range: std::ops::Range<i32>) -> impl Strategy<Value = f64> + Clone {
    range.prop_map(|count| f64::from(count) / 4.0)
}

/// AT&T text with cycles, parallel arcs, ε on either side, dead and unreachable states, sparse ids
/// and negative weights. Arcs weigh at least `lowest` before being tilted by a height for each
/// state, so there is no negative cycle unless `lowest` is below 0.
fn machine_text(states: usize, lowest: i32, tilt: i32) -> impl Strategy<Value = String> {
    (1..=states).prop_flat_map(move |n| {
        let label = || 0..=LABELS;
        let labels = prop_oneof![1 => Just((0, 0)), 4 => (label(), label())];
        let arcs = vec((0..n, 0..n, labels, quarters(lowest..12)), n..=2 * n + 3);
        let finals = vec(proptest::option::weighted(0.45, quarters(-4..8)), n);
        (arcs, finals, vec(quarters(0..tilt + 1), n)).prop_map(|(arcs, finals, heights)| {
            let id = |state: usize| 3 * state + 1;
            let arcs = arcs.iter().map(|&(from, to, (input, output), weight)| {
                let weight = weight + heights[from] - heights[to];
                format!("{} {} {input} {output} {weight}\n", id(from), id(to))
            });
            let finals = finals.iter().enumerate().filter_map(|(state, weight)| {
                weight.map(|weight| format!("{} {weight}\n", id(state)))
            });
            arcs.chain(finals).collect()
        })
    })
}

/// Without negative cycles; half of them without negative arcs.
pub fn machines(states: usize) -> impl Strategy<Value = String> {
    prop_oneof![machine_text(states, 0, 0), machine_text(states, 0, 12)]
}

pub fn machines_with_any_cycles(states: usize) -> impl Strategy<Value = String> {
    machine_text(states, -6, 4)
}

/// A cost for each label at each frame; some are ∞.
pub fn cost_rows(frames: usize) -> impl Strategy<Value = Vec<Vec<f64>>> {
    let cost = prop_oneof![1 => Just(f64::INFINITY), 9 => quarters(-4..12)];
    vec(vec(cost, LABELS), 0..=frames)
}

pub fn scores(rows: &[Vec<f64>]) -> Scores {
    Scores::new(rows.concat(), LABELS, ScoreKind::Cost, 1.0).unwrap()
}

pub fn read(text: &str) -> Fst {
    Fst::read(text.as_bytes(), &Default::default()).unwrap()
}
