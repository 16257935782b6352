//! Answers by walking every path. It shares no algorithm with the crate.

use std::collections::BTreeMap;

use tropiscope::fst::{Arc, EPSILON, Fst, State};
use tropiscope::tropical::INF;

/// Calls `visit` with every path from `state` that repeats no state, the empty one included.
pub fn simple_paths(
    fst: &Fst,
    state: State,
    allowed: &dyn Fn(&Arc) -> bool,
    visit: &mut dyn FnMut(State, f64),
) {
    let mut open = vec![(vec![state], 0.0)];
    while let Some((path, cost)) = open.pop() {
        let end = path[path.len() - 1];
        visit(end, cost);
        for arc in fst.arcs_from(end).iter().filter(|arc| allowed(arc) && arc.weight < INF) {
            if !path.contains(&arc.target) {
                open.push(([&path[..], &[arc.target]].concat(), cost + arc.weight));
            }
        }
    }
}

pub fn cost_to_finish(fst: &Fst, state: State) -> f64 {
    let mut best = INF;
    simple_paths(fst, state, &|_| true, &mut |end, cost| {
        best = best.min(cost + fst.final_weights()[end as usize]);
    });
    best
}

pub fn reaches(fst: &Fst, from: State, to: State) -> bool {
    let mut found = false;
    simple_paths(fst, from, &|_| true, &mut |end, _| found |= end == to);
    found
}

pub fn on_negative_cycle(fst: &Fst, state: State, allowed: &dyn Fn(&Arc) -> bool) -> bool {
    let mut found = false;
    simple_paths(fst, state, allowed, &mut |end, cost| {
        let closes = |arc: &Arc| allowed(arc) && arc.target == state && cost + arc.weight < 0.0;
        found |= fst.arcs_from(end).iter().any(closes);
    });
    found
}

pub type Pairs = BTreeMap<[Vec<u32>; 2], f64>;

/// The weight of every string pair with at most `length` labels in all, by label number.
pub fn pair_weights(fst: &Fst, length: usize) -> Pairs {
    let mut pairs = Pairs::new();
    let start = fst.start().map(|start| (start, [vec![], vec![]], fst.initial_weight()));
    let mut open = Vec::from_iter(start);
    while let Some((state, pair, so_far)) = open.pop() {
        simple_paths(fst, state, &Arc::is_epsilon, &mut |end, silent| {
            let finished = so_far + silent + fst.final_weights()[end as usize];
            if finished < *pairs.get(&pair).unwrap_or(&INF) {
                pairs.insert(pair.clone(), finished);
            }
            for arc in fst.arcs_from(end).iter().filter(|arc| !arc.is_epsilon()) {
                let mut longer: [Vec<u32>; 2] = pair.clone();
                longer[0].extend(Some(fst.inputs().number(arc.input)).filter(|&n| n > 0));
                longer[1].extend(Some(fst.outputs().number(arc.output)).filter(|&n| n > 0));
                if longer[0].len() + longer[1].len() <= length {
                    open.push((arc.target, longer, so_far + silent + arc.weight));
                }
            }
        });
    }
    pairs
}

/// The least cost of being in each state after each frame, without pruning.
pub fn trellis(fst: &Fst, rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut best = vec![vec![INF; fst.num_states()]; rows.len() + 1];
    let mut open = Vec::from_iter(fst.start().map(|start| (start, 0, fst.initial_weight())));
    while let Some((state, frame, so_far)) = open.pop() {
        simple_paths(fst, state, &|arc| arc.input == EPSILON, &mut |end, silent| {
            let cell = &mut best[frame][end as usize];
            *cell = f64::min(*cell, so_far + silent);
            let Some(row) = rows.get(frame) else { return };
            for arc in fst.arcs_from(end).iter().filter(|arc| arc.input != EPSILON) {
                let read = row[fst.inputs().number(arc.input) as usize - 1];
                open.push((arc.target, frame + 1, so_far + silent + arc.weight + read));
            }
        });
    }
    best
}
