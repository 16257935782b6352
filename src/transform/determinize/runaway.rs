//! Proof that a determinization would never end.
//!
//! If a string u leads from one vector to another over the same old states, u can be read for ever.
//! Each entry then grows at the rate of one cycle. Two different rates, or two outputs that do not
//! keep in step, give a new vector at every turn. So a machine that would end is never refused.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::{Entry, Subsets};
use crate::error::quoted;
use crate::fst::{EPSILON, Label, State};
use crate::number::short;
use crate::transform::nearness::{NEAR, are_near};
use crate::tropical::INF;
use crate::tropical::cycle_times::rate_setting_cycles;
use crate::tropical::digraph::{Digraph, Edge};
use crate::tropical::weight::least;
use crate::{Error, Result};

/// Later vectors over the same states that each vector of a route is held against.
const REPEATS_TRIED: usize = 3;
const TURNS_QUOTED: usize = 4;

/// A cycle of the old machine that reads u a whole number of times.
struct Orbit {
    /// Its place in the first vector.
    place: usize,
    entry: Entry,
    arcs: Vec<u32>,
    turns: usize,
    weight_per_turn: f64,
    written: Vec<Label>,
}

impl Subsets<'_> {
    /// Searches the routes to the likeliest vectors, following about `budget` arcs on each.
    pub(super) fn refuse_runaway(&self, budget: usize) -> Result<()> {
        let entries = &self.vectors.entries;
        let owner_of_greatest = |size: &dyn Fn(&Entry) -> f64| {
            let sizes = entries.items().iter().map(size).enumerate();
            sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| entries.key_at(at))
        };
        let mut suspects = vec![
            owner_of_greatest(&|entry| entry.weight),
            self.num_found() as State - 1,
            owner_of_greatest(&|entry| self.owed_by(entry).len() as f64),
        ];
        suspects.dedup();
        suspects.iter().try_for_each(|&suspect| self.search_route(&self.route_to(suspect), budget))
    }

    /// From the start on, so that the shortest way to the cycles is the one reported.
    fn search_route(&self, route: &[State], budget: usize) -> Result<()> {
        let mut earlier: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        let mut stretches = Vec::new();
        for (end, &state) in route.iter().enumerate() {
            // A lone entry has nothing to drift from, and wipes out any drift before it.
            if self.vector(state).len() < 2 {
                earlier.clear();
                continue;
            }
            let starts = earlier.entry(self.shape_of(state)).or_default();
            stretches.extend(starts.iter().rev().take(REPEATS_TRIED).map(|&start| start..end));
            starts.push(end);
        }
        // A drift may begin late, so the two ends take turns.
        let count = stretches.len();
        let from_both_ends =
            (0..count).map(|at| if at % 2 == 0 { at / 2 } else { count - 1 - at / 2 });
        let mut work = 0;
        for stretch in from_both_ends.map(|at| &stretches[at]) {
            work += self.examine(&route[..=stretch.start], &route[stretch.start..=stretch.end])?;
            if work > budget {
                break;
            }
        }
        Ok(())
    }

    /// What has to repeat. Under a θ the weights do too, since a drift would end in pruning.
    fn shape_of(&self, state: State) -> u64 {
        let mut hasher = FxHasher::default();
        for entry in self.vector(state) {
            entry.state().hash(&mut hasher);
            if self.theta < INF {
                ((entry.weight / NEAR).round() as i64).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    fn live_entries(&self, state: State) -> Vec<Entry> {
        let is_alive =
            |entry: &Entry| entry.state().is_some_and(|state| self.is_alive[state as usize]);
        self.vector(state).iter().copied().filter(is_alive).collect()
    }

    /// One turn as a ring of layers, a node for each live entry, and the arcs that it took to look at.
    fn ring(&self, turn: &[State]) -> (Digraph, usize) {
        let layers = Vec::from_iter(turn.iter().map(|&state| self.live_entries(state)));
        let (mut edges, mut offset, mut work) = (Vec::new(), 0, 0);
        for at in 1..turn.len() {
            let (from, to) = (&layers[at - 1], &layers[at]);
            let next_offset = if at + 1 == turn.len() { 0 } else { offset + from.len() };
            for (node, entry) in (offset as u32..).zip(from) {
                for (id, arc) in
                    entry.state().into_iter().flat_map(|state| self.fst.finite_arcs_from(state))
                {
                    work += 1;
                    let place = to.binary_search_by_key(&Some(arc.target), Entry::state);
                    if let (true, Ok(place)) =
                        (arc.letter() == self.discoveries[turn[at] as usize].letter, place)
                    {
                        edges.push((
                            (next_offset + place) as u32,
                            Edge { weight: arc.weight, to: node, id },
                            entry.weight,
                        ));
                    }
                }
            }
            offset += from.len();
        }
        if self.theta < INF {
            // Only a winning term is sure to have survived θ.
            let mut best = vec![INF; offset];
            for &(node, edge, before) in &edges {
                best[node as usize] = best[node as usize].min(before + edge.weight);
            }
            edges.retain(|&(node, edge, before)| before + edge.weight == best[node as usize]);
        }
        (
            Digraph::collect(offset, || edges.iter().map(|&(node, edge, _)| (node, edge))),
            work + offset,
        )
    }

    /// `lead` ends in the state at which `turn` begins. Returns the work done.
    fn examine(&self, lead: &[State], turn: &[State]) -> Result<usize> {
        let (first, last) = (self.live_entries(turn[0]), self.live_entries(turn[turn.len() - 1]));
        if !first.iter().map(Entry::state).eq(last.iter().map(Entry::state)) {
            return Ok(first.len());
        }
        let (ring, work) = self.ring(turn);
        let cycles = rate_setting_cycles(&ring).unwrap_or_default();
        let orbits = Vec::from_iter(
            cycles.into_iter().map(|cycle| self.orbit(cycle, &first, turn.len() - 1)),
        );
        let by_weight = |a: &&Orbit, b: &&Orbit| a.weight_per_turn.total_cmp(&b.weight_per_turn);
        let (Some(slow), Some(fast)) =
            (orbits.iter().min_by(by_weight), orbits.iter().max_by(by_weight))
        else {
            return Ok(work);
        };
        if self.theta == INF && !are_near(slow.weight_per_turn, fast.weight_per_turn) {
            let how = format!(
                "Reading it once costs {} on the first and {} on the second, so their costs, less the vector's least, go {}, …, and each turn needs a new state. Give determinization a θ, or make the two cycles weigh the same.",
                short(slow.weight_per_turn),
                short(fast.weight_per_turn),
                drift(&ring, &first, [slow.place, fast.place]),
            );
            return Err(self.refusal(lead, turn, [slow, fast], &how));
        }
        if let Some(other) = orbits.iter().find(|other| !self.keep_in_step(slow, other)) {
            let [own, others] =
                [slow, other].map(|orbit| quoted(&self.fst.outputs().spell(orbit.written.clone())));
            let how = format!(
                "The first writes {own} and the second {others}, and which is right shows only later. The output held back grows at each turn, and each turn needs a new state."
            );
            return Err(self.refusal(lead, turn, [slow, other], &how));
        }
        Ok(work)
    }

    fn orbit(&self, mut cycle: Vec<(u32, Edge)>, first: &[Entry], length: usize) -> Orbit {
        cycle.reverse();
        let leaves_first_layer =
            cycle.iter().position(|(_, edge)| (edge.to as usize) < first.len());
        cycle.rotate_left(leaves_first_layer.unwrap_or(0));
        let (place, turns) = (cycle[0].1.to as usize, cycle.len() / length);
        let arcs = Vec::from_iter(cycle.iter().map(|(_, edge)| edge.id));
        let outputs = arcs.iter().map(|&index| self.fst.0.arcs.items()[index as usize].output);
        Orbit {
            place,
            entry: first[place],
            turns,
            weight_per_turn: cycle.iter().map(|(_, edge)| edge.weight).sum::<f64>() / turns as f64,
            written: outputs.filter(|&label| label != EPSILON).collect(),
            arcs,
        }
    }

    /// Whether the two write the same endless string, at the same pace. Two periodic strings that
    /// agree over the sum of their periods agree for ever.
    fn keep_in_step(&self, a: &Orbit, b: &Orbit) -> bool {
        if a.written.len() as u64 * b.turns as u64 != b.written.len() as u64 * a.turns as u64 {
            return false;
        }
        let [owed_a, owed_b] = [a, b].map(|orbit| self.owed_by(&orbit.entry));
        let enough = owed_a.len().max(owed_b.len()) + a.written.len() + b.written.len();
        let from_a = owed_a.iter().chain(a.written.iter().cycle()).take(enough);
        a.written.is_empty()
            || from_a.eq(owed_b.iter().chain(b.written.iter().cycle()).take(enough))
    }

    fn refusal(&self, lead: &[State], turn: &[State], orbits: [&Orbit; 2], how: &str) -> Error {
        let read = |route: &[State]| {
            let labels =
                route[1..].iter().map(|&state| self.discoveries[state as usize].letter.label());
            quoted(&self.fst.inputs().spell(labels))
        };
        let cycles = orbits.map(|orbit| self.fst.cycle(once_round(&orbit.arcs).to_vec()));
        let message = format!(
            "Determinization would never end. After {}, the cycles {} and {} can both read {} again and again. {how}",
            read(lead),
            cycles[0],
            cycles[1],
            read(turn),
        );
        Error::NotDeterminizable { message, cycles: Box::new(cycles) }
    }
}

/// A long turn may go round one short cycle several times.
fn once_round(arcs: &[u32]) -> &[u32] {
    let repeats = |&period: &usize| {
        arcs.len().is_multiple_of(period) && arcs[period..] == arcs[..arcs.len() - period]
    };
    &arcs[..(1..arcs.len()).find(repeats).unwrap_or(arcs.len())]
}

/// Two entries of the vector over the first few turns, such as `(0, 1), (0, 2)`.
fn drift(ring: &Digraph, first: &[Entry], places: [usize; 2]) -> String {
    let mut costs = Vec::from_iter(first.iter().map(|entry| entry.weight));
    costs.resize(ring.len(), INF);
    let turn = |_| {
        let shown = format!("({}, {})", short(costs[places[0]]), short(costs[places[1]]));
        let cost_of = |node: usize, costs: &[f64]| {
            least(ring.of(node as u32).iter().map(|edge| costs[edge.to as usize] + edge.weight))
        };
        for node in first.len()..ring.len() {
            costs[node] = cost_of(node, &costs);
        }
        let next = Vec::from_iter((0..first.len()).map(|node| cost_of(node, &costs)));
        let floor = least(next.iter().copied());
        costs.iter_mut().zip(next).for_each(|(cost, next)| *cost = next - floor);
        shown
    };
    Vec::from_iter((0..TURNS_QUOTED).map(turn)).join(", ")
}
