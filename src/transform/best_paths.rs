//! Finds the cheapest string pairs of a machine, and the weight of a given string pair.
//!
//! Both are A* searches whose heuristic is each state's potential, the shortest distance to a final
//! state. That heuristic is exact, so the searches are also correct with negative weights.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::push::potentials;
use crate::Result;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::INF;
use crate::tropical::weight::order_key;

/// An input string and an output string, without ε, and the least cost of transducing one into the
/// other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StringPair {
    /// The input labels.
    pub input: Vec<Label>,
    /// The output labels.
    pub output: Vec<Label>,
    /// The weight of the best path with these labels.
    pub cost: f64,
}

/// Returns the `count` cheapest distinct string pairs, cheapest first. Fails as [`potentials`]
/// does.
pub fn best_paths(fst: &Fst, count: usize) -> Result<Vec<StringPair>> {
    Ok(best_paths_with_potentials(fst, &potentials(fst)?, count))
}

/// Returns what [`best_paths`] does, for a caller that already has the machine's potentials.
pub(crate) fn best_paths_with_potentials(
    fst: &Fst,
    potentials: &[f64],
    count: usize,
) -> Vec<StringPair> {
    let mut trie = StringTrie::default();
    let mut results = Vec::new();
    search(
        fst,
        potentials,
        count,
        |prefix, _, label| Some(trie.extend(prefix, label)),
        |pair, cost| {
            results.push((pair, cost));
            results.len() < count
        },
    );
    results.truncate(count);
    let to_string_pair = |([input, output], cost): ([u32; 2], f64)| StringPair {
        input: trie.labels(input),
        output: trie.labels(output),
        cost,
    };
    results.into_iter().map(to_string_pair).collect()
}

/// Returns the least weight of a complete path that reads `input` and writes `output`, or ∞ if
/// there is no such path. Fails as [`potentials`] does.
pub fn pair_weight(fst: &Fst, input: &[Label], output: &[Label]) -> Result<f64> {
    Ok(pair_weight_with_potentials(fst, &potentials(fst)?, input, output))
}

/// Returns what [`pair_weight`] does, for a caller that already has the machine's potentials.
pub(crate) fn pair_weight_with_potentials(
    fst: &Fst,
    potentials: &[f64],
    input: &[Label],
    output: &[Label],
) -> f64 {
    let sides = [input, output];
    let mut weight = INF;
    let match_label = |num_matched: u32, side: usize, label| {
        (sides[side].get(num_matched as usize) == Some(&label)).then_some(num_matched + 1)
    };
    search(fst, potentials, usize::MAX, match_label, |num_matched, cost| {
        if num_matched == sides.map(|side| side.len() as u32) {
            weight = cost;
        }
        weight == INF
    });
    weight
}

/// Enumerates complete paths with distinct label sequences, cheapest first.
///
/// The caller identifies each prefix of the input and of the output by a number, where 0 is the
/// empty prefix. `extend(prefix, side, label)` returns the number of the longer prefix, or `None`
/// to forbid the label. `side` is 0 for the input and 1 for the output. `on_complete` receives the
/// two numbers and the cost of each complete path, and returns whether to go on.
///
/// Each state is expanded at most `max_expansions` times, which is enough to find that many
/// distinct pairs.
fn search(
    fst: &Fst,
    potentials: &[f64],
    max_expansions: usize,
    mut extend: impl FnMut(u32, usize, Label) -> Option<u32>,
    mut on_complete: impl FnMut([u32; 2], f64) -> bool,
) {
    // The superfinal state, which each final state enters with its final weight.
    const SUPERFINAL: State = State::MAX;
    let mut num_expansions = vec![0; fst.num_states()];
    let mut seen = FxHashSet::default();
    let mut serial = 0u64;
    let mut heap = BinaryHeap::new();
    let mut enqueue = |heap: &mut BinaryHeap<_>, state: State, prefixes: [u32; 2], cost: f64| {
        let estimate = cost + if state == SUPERFINAL { 0.0 } else { potentials[state as usize] };
        if estimate < INF {
            // The serial number breaks ties in order of insertion, so shorter paths come first. The
            // cost is stored as bits because `f64` is not `Ord`.
            serial += 1;
            heap.push(Reverse((order_key(estimate), serial, state, prefixes, cost.to_bits())));
        }
    };
    if let Some(start) = fst.start() {
        enqueue(&mut heap, start, [0, 0], fst.initial_weight());
    }
    while let Some(Reverse((_, _, state, prefixes, cost))) = heap.pop() {
        let cost = f64::from_bits(cost);
        if (state != SUPERFINAL && num_expansions[state as usize] >= max_expansions)
            || !seen.insert((state, prefixes))
        {
            continue;
        }
        if state == SUPERFINAL {
            if on_complete(prefixes, cost) {
                continue;
            }
            break;
        }
        num_expansions[state as usize] += 1;
        enqueue(&mut heap, SUPERFINAL, prefixes, cost + fst.final_weights()[state as usize]);
        for arc in fst.arcs_from(state) {
            let mut follow = |side: usize, label| match label {
                EPSILON => Some(prefixes[side]),
                _ => extend(prefixes[side], side, label),
            };
            if let (Some(input), Some(output)) = (follow(0, arc.input), follow(1, arc.output)) {
                enqueue(&mut heap, arc.target, [input, output], cost + arc.weight);
            }
        }
    }
}

/// A trie that gives each string of labels a number. Two numbers are equal exactly when their
/// strings are equal, and 0 is the empty string.
#[derive(Default)]
struct StringTrie {
    /// Maps a string and a label to the string with that label appended.
    children: FxHashMap<(u32, Label), u32>,
    /// The parent and the last label of each non-empty string, at the string's number minus 1.
    parents: Vec<(u32, Label)>,
}

impl StringTrie {
    /// Returns the number of the string `prefix` followed by `label`.
    fn extend(&mut self, prefix: u32, label: Label) -> u32 {
        *self.children.entry((prefix, label)).or_insert_with(|| {
            self.parents.push((prefix, label));
            self.parents.len() as u32
        })
    }

    /// Returns the labels of a string.
    fn labels(&self, mut prefix: u32) -> Vec<Label> {
        let mut labels = Vec::new();
        while prefix > 0 {
            let (parent, label) = self.parents[prefix as usize - 1];
            labels.push(label);
            prefix = parent;
        }
        labels.reverse();
        labels
    }
}
