//! The operations' fast paths against the plainest way to the same result. It runs natively and as
//! wasm. Half of the machines are long chains, on which the fast paths give up and hand over.

use std::collections::{BTreeMap, BTreeSet};

use tropiscope::fst::{Builder, Fst, State};
use tropiscope::transform::{Trim, compose, minimize, potentials, remove_epsilons, trim};
use tropiscope::tropical::INF;

use super::fast_paths::Random;

/// Deterministic, so that it can be minimized. `parts` is as for [`Random::weight`].
fn machine(random: &mut Random, states: usize, is_chain: bool, parts: f64, epsilons: bool) -> Fst {
    // Shuffled, so that no pass in the order of the states runs along the chain.
    let mut ids = Vec::from_iter(0..states as u64);
    (1..states).for_each(|at| ids.swap(at, random.below(at + 1)));
    let mut builder = Builder::new();
    builder.start(ids[0]).unwrap();
    for (at, &id) in ids.iter().enumerate() {
        let is_final = if is_chain { at + 5 == states } else { random.below(6) == 0 };
        builder.final_state(id, if is_final { random.below(2) as f64 } else { INF }).unwrap();
        if is_chain {
            builder.arc(id, ids[(at + 1).min(states - 1)], "a", "a", 1.0 / parts).unwrap();
            continue;
        }
        for label in [if epsilons { "<eps>" } else { "c" }, "b", "a"] {
            let weight = match random.below(8) {
                0..3 => continue,
                3 => INF,
                4 => random.weight(parts),
                _ => 0.0,
            };
            builder.arc(id, ids[random.below(states)], label, label, weight).unwrap();
        }
    }
    builder.build().unwrap()
}

/// Lowers each `to` through its `from` until nothing changes.
fn settled(mut costs: Vec<f64>, edges: &[(State, State, f64)]) -> Vec<f64> {
    loop {
        let before = costs.clone();
        for &(from, to, weight) in edges {
            costs[to as usize] = costs[to as usize].min(costs[from as usize] + weight);
        }
        if costs == before {
            return costs;
        }
    }
}

fn to_the_end(fst: &Fst) -> Vec<f64> {
    let backwards =
        Vec::from_iter(fst.arcs().map(|(source, arc)| (arc.target, source, arc.weight)));
    settled(fst.final_weights().to_vec(), &backwards)
}

fn from_state(fst: &Fst, state: State, only_epsilons: bool) -> Vec<f64> {
    let arcs = fst.arcs().filter(|(_, arc)| !only_epsilons || arc.is_epsilon());
    let forwards = Vec::from_iter(arcs.map(|(source, arc)| (source, arc.target, arc.weight)));
    settled(fst.states().map(|other| if other == state { 0.0 } else { INF }).collect(), &forwards)
}

fn ids(fst: &Fst, states: impl Iterator<Item = State>) -> Vec<u64> {
    states.map(|state| fst.id(state)).collect()
}

/// Moore's rounds, on a trimmed machine whose weights are exact.
fn count_futures(fst: &Fst) -> usize {
    let v = to_the_end(fst);
    let (mut classes, mut count) = (vec![0; fst.num_states()], 0);
    loop {
        let mut numbers = BTreeMap::new();
        classes = Vec::from_iter(fst.states().map(|state| {
            let pushed = |weight: f64| (weight - v[state as usize]).to_bits();
            let steps = BTreeSet::from_iter(fst.arcs_from(state).iter().map(|arc| {
                (
                    arc.input,
                    pushed(arc.weight + v[arc.target as usize]),
                    classes[arc.target as usize],
                )
            }));
            let next = numbers.len();
            *numbers.entry((pushed(fst.final_weights()[state as usize]), steps)).or_insert(next)
        }));
        if std::mem::replace(&mut count, numbers.len()) == count {
            return count;
        }
    }
}

/// Walks the same labels through both, which are trimmed and deterministic.
fn assert_same_weights(random: &mut Random, machines: [&Fst; 2], seed: u64) {
    let mut places = machines.map(|fst| (fst, fst.start(), fst.initial_weight()));
    for _ in 0..200 {
        let [(first, Some(a), so_far), (second, Some(b), merged)] = places else { return };
        let ends = [first.final_weights()[a as usize], second.final_weights()[b as usize]];
        assert_eq!(so_far + ends[0], merged + ends[1], "seed {seed}");
        let arcs = first.arcs_from(a);
        assert_eq!(arcs.len(), second.arcs_from(b).len(), "seed {seed}");
        let Some(taken) = arcs.get(random.below(arcs.len().max(1))) else { return };
        places = places.map(|(fst, state, weight)| {
            let mut leaving = fst.arcs_from(state.unwrap()).iter();
            let arc = leaving.find(|arc| (arc.input, arc.output) == (taken.input, taken.output));
            (fst, Some(arc.unwrap().target), weight + arc.unwrap().weight)
        });
    }
}

/// Every pair of states, trimmed afterwards. Neither machine has ε.
fn product(first: &Fst, second: &Fst) -> Fst {
    let id = |a: State, b: State| u64::from(a) * second.num_states() as u64 + u64::from(b);
    let mut builder = Builder::new();
    builder.start(id(first.start().unwrap(), second.start().unwrap())).unwrap();
    for (a, b) in first.states().flat_map(|a| second.states().map(move |b| (a, b))) {
        let weight = first.final_weights()[a as usize] + second.final_weights()[b as usize];
        builder.final_state(id(a, b), weight).unwrap();
        for (one, other) in first
            .arcs_from(a)
            .iter()
            .flat_map(|one| second.arcs_from(b).iter().map(move |other| (one, other)))
        {
            let name = first.outputs().name(one.output);
            if name == second.inputs().name(other.input) {
                let weight = one.weight + other.weight;
                builder.arc(id(a, b), id(one.target, other.target), name, name, weight).unwrap();
            }
        }
    }
    trim(&builder.build().unwrap())
}

pub fn check(seed: u64) {
    let random = &mut Random(seed);
    let (is_chain, states) = (seed.is_multiple_of(2), 10 + random.below(140));

    let fst = machine(random, states, is_chain, 7.0, true);
    let (ahead, behind) = (to_the_end(&fst), from_state(&fst, fst.start().unwrap(), false));
    assert_eq!(potentials(&fst).unwrap(), ahead, "seed {seed}");
    let useful = fst.states().filter(|&state| ahead[state as usize] + behind[state as usize] < INF);
    let trimmed = trim(&fst);
    assert_eq!(ids(&trimmed, trimmed.states()), ids(&fst, useful), "seed {seed}");

    let removed = remove_epsilons(&fst, Trim::Nothing).unwrap();
    for state in fst.states().step_by(7) {
        let (closure, mut expected) = (from_state(&fst, state, true), BTreeMap::new());
        for (via, arc) in fst.arcs().filter(|(_, arc)| !arc.is_epsilon()) {
            let least = expected.entry((arc.target, arc.input)).or_insert(INF);
            *least = f64::min(*least, closure[via as usize] + arc.weight);
        }
        expected.retain(|_, weight| *weight < INF);
        let made = removed.arcs_from(state).iter().map(|arc| ((arc.target, arc.input), arc.weight));
        assert_eq!(BTreeMap::from_iter(made), expected, "seed {seed}");
    }
    let at_once = remove_epsilons(&fst, Trim::Useless).unwrap();
    assert_eq!(at_once.to_text(), trim(&removed).to_text(), "seed {seed}");

    let exact = machine(random, states, is_chain, 4.0, false);
    let (useful, minimal) = (trim(&exact), minimize(&exact).unwrap());
    assert_eq!(minimal.num_states(), count_futures(&useful), "seed {seed}");
    (0..5).for_each(|_| assert_same_weights(random, [&useful, &minimal], seed));

    let small = machine(random, 6, false, 4.0, false);
    for (first, second) in [(&exact, &small), (&small, &exact)] {
        let outline = |fst: &Fst| {
            let best = fst.start().map(|start| to_the_end(fst)[start as usize]);
            (fst.num_states(), fst.num_arcs(), best)
        };
        // It refuses machines that share no label, whose product is empty.
        let composed = compose(first, second).map_or((0, 0, None), |fst| outline(&fst));
        assert_eq!(composed, outline(&product(first, second)), "seed {seed}");
    }
}

/// Past 2¹⁶ states, the arcs are taken in several groups.
pub fn check_large() {
    let fst = machine(&mut Random(1), 70_000, false, 7.0, false);
    assert!(potentials(&fst).unwrap() == to_the_end(&fst));
}
