//! The cheapest string pairs of a machine, and the weight of a given pair.
//!
//! Both are A* searches guided by the potentials, which also makes negative weights harmless.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::potentials;
use crate::Result;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::INF;
use crate::tropical::weight::order_key;

/// An input string and an output string, without ε, and the least cost of turning one into the other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StringPair {
    /// What is read.
    pub input: Vec<Label>,
    /// What is written.
    pub output: Vec<Label>,
    /// The weight of the best path with these labels.
    pub cost: f64,
}

/// The `count` cheapest distinct string pairs, cheapest first. Fails as [`potentials`] does.
pub fn best_paths(fst: &Fst, count: usize) -> Result<Vec<StringPair>> {
    Ok(best_paths_given(fst, &potentials(fst)?, count))
}

pub(crate) fn best_paths_given(fst: &Fst, v: &[f64], count: usize) -> Vec<StringPair> {
    let mut prefixes = Prefixes::default();
    let mut found = Vec::new();
    search(
        fst,
        v,
        count,
        |side_prefix, _, label| Some(prefixes.extend(side_prefix, label)),
        |pair, cost| {
            found.push((pair, cost));
            found.len() < count
        },
    );
    found.truncate(count);
    let spelled = |([input, output], cost): ([u32; 2], f64)| StringPair {
        input: prefixes.spell(input),
        output: prefixes.spell(output),
        cost,
    };
    found.into_iter().map(spelled).collect()
}

/// The least weight of a complete path that reads `input` and writes `output`; ∞ if there is none.
/// Fails as [`potentials`] does.
pub fn pair_weight(fst: &Fst, input: &[Label], output: &[Label]) -> Result<f64> {
    Ok(pair_weight_given(fst, &potentials(fst)?, input, output))
}

pub(crate) fn pair_weight_given(fst: &Fst, v: &[f64], input: &[Label], output: &[Label]) -> f64 {
    let sides = [input, output];
    let mut weight = INF;
    let matched = |done: u32, side: usize, label| {
        (sides[side].get(done as usize) == Some(&label)).then_some(done + 1)
    };
    search(fst, v, usize::MAX, matched, |done, cost| {
        if done == sides.map(|side| side.len() as u32) {
            weight = cost;
        }
        weight == INF
    });
    weight
}

/// Reports distinct pairs of progress marks at the end of complete paths, cheapest first, while
/// `finish` asks for more. `advance(mark, side, label)` moves a side's mark or forbids the label.
/// A state is left at most `visits` times, which is enough for that many distinct pairs.
fn search(
    fst: &Fst,
    v: &[f64],
    visits: usize,
    mut advance: impl FnMut(u32, usize, Label) -> Option<u32>,
    mut finish: impl FnMut([u32; 2], f64) -> bool,
) {
    const END: State = State::MAX;
    let mut left = vec![0; fst.num_states()];
    let mut seen = FxHashSet::default();
    let mut serial = 0u64;
    let mut open = BinaryHeap::new();
    let mut offer = |open: &mut BinaryHeap<_>, state: State, marks: [u32; 2], cost: f64| {
        let estimate = cost + if state == END { 0.0 } else { v[state as usize] };
        if estimate < INF {
            // The serial number makes ties first come, first served, so shorter paths come first.
            serial += 1;
            open.push(Reverse((order_key(estimate), serial, state, marks, cost.to_bits())));
        }
    };
    if let Some(start) = fst.start() {
        offer(&mut open, start, [0, 0], fst.initial_weight());
    }
    while let Some(Reverse((_, _, state, marks, cost))) = open.pop() {
        let cost = f64::from_bits(cost);
        if (state != END && left[state as usize] >= visits) || !seen.insert((state, marks)) {
            continue;
        }
        if state == END {
            if finish(marks, cost) {
                continue;
            }
            break;
        }
        left[state as usize] += 1;
        offer(&mut open, END, marks, cost + fst.final_weights()[state as usize]);
        for arc in fst.arcs_from(state) {
            let mut step = |side: usize, label| match label {
                EPSILON => Some(marks[side]),
                _ => advance(marks[side], side, label),
            };
            if let (Some(read), Some(written)) = (step(0, arc.input), step(1, arc.output)) {
                offer(&mut open, arc.target, [read, written], cost + arc.weight);
            }
        }
    }
}

/// Strings as numbers, equal exactly when the strings are. 0 is the empty string.
#[derive(Default)]
struct Prefixes {
    numbers: FxHashMap<(u32, Label), u32>,
    last_steps: Vec<(u32, Label)>,
}

impl Prefixes {
    fn extend(&mut self, prefix: u32, label: Label) -> u32 {
        *self.numbers.entry((prefix, label)).or_insert_with(|| {
            self.last_steps.push((prefix, label));
            self.last_steps.len() as u32
        })
    }

    fn spell(&self, mut prefix: u32) -> Vec<Label> {
        let mut labels = Vec::new();
        while prefix > 0 {
            let (shorter, label) = self.last_steps[prefix as usize - 1];
            labels.push(label);
            prefix = shorter;
        }
        labels.reverse();
        labels
    }
}
