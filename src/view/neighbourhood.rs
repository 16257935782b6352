//! The part of a large machine that is drawn: a few states, and their cheapest arcs in and out.

use crate::fst::{Arc, Fst, Label, State, StateId};

const MOST_CENTRES: usize = 12;
const ARCS_FOR_EACH: usize = 6;
const FEWEST_ARCS: usize = 14;

type Key = (StateId, StateId, Label, Label);

/// It names arcs by their ends and labels, so that it means the same in a machine's transforms.
#[derive(Debug, Default)]
pub struct Neighbourhood {
    pub states: Vec<StateId>,
    arcs: Vec<Key>,
}

fn key(fst: &Fst, source: State, arc: &Arc) -> Key {
    (fst.id(source), fst.id(arc.target), arc.input, arc.output)
}

impl Neighbourhood {
    /// The first few of these states, and a few arcs from each to the others.
    pub fn among(fst: &Fst, ids: &[StateId]) -> Self {
        let mut states = ids[..ids.len().min(2 * MOST_CENTRES)].to_vec();
        states.sort_unstable();
        states.dedup();
        let mut arcs = Vec::new();
        for source in states.iter().filter_map(|&id| fst.state(id)) {
            let inner = fst
                .finite_arcs_from(source)
                .filter(|(_, arc)| states.binary_search(&fst.id(arc.target)).is_ok());
            arcs.extend(inner.take(ARCS_FOR_EACH).map(|(_, arc)| key(fst, source, arc)));
        }
        Self { states, arcs }
    }

    /// Takes in these arcs of a machine, and the surroundings of these states.
    pub fn add(&mut self, fst: &Fst, arcs: &[u32], centres: &[StateId]) {
        for (source, arc) in arcs.iter().take(2 * MOST_CENTRES).map(|&index| fst.arc(index)) {
            self.take(key(fst, source, arc));
        }
        let centres =
            Vec::from_iter(centres.iter().rev().take(MOST_CENTRES).filter_map(|&id| fst.state(id)));
        for &centre in &centres {
            self.states.push(fst.id(centre));
            let room = ARCS_FOR_EACH.max(FEWEST_ARCS / centres.len());
            let entering = (0..)
                .zip(fst.0.arcs.items())
                .filter(|(_, arc)| arc.target == centre)
                .map(|(index, _)| index);
            let entering = cheapest(fst, entering, room / 3);
            let leaving = cheapest(
                fst,
                fst.0.arcs.range(centre).map(|index| index as u32),
                room - entering.len(),
            );
            for (source, arc) in leaving.into_iter().chain(entering).map(|index| fst.arc(index)) {
                self.take(key(fst, source, arc));
            }
        }
        self.states.sort_unstable();
        self.states.dedup();
    }

    fn take(&mut self, key: Key) {
        self.states.extend([key.0, key.1]);
        self.arcs.push(key);
    }

    pub fn shows(&self, fst: &Fst, source: State, arc: &Arc) -> bool {
        self.arcs.contains(&key(fst, source, arc))
    }
}

fn cheapest(fst: &Fst, arcs: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
    let (mut kept, weight) = (Vec::new(), |index: u32| fst.0.arcs.items()[index as usize].weight);
    for index in arcs {
        kept.insert(kept.partition_point(|&other| weight(other) <= weight(index)), index);
        kept.truncate(count);
    }
    kept
}

/// The state with this id or name, or else the source of the first arc with this label.
pub fn find(fst: &Fst, query: &str) -> Option<StateId> {
    let by_id = query.parse().ok().filter(|&id| fst.state(id).is_some());
    let by_name =
        || fst.0.state_names.iter().position(|name| name == query).map(|id| id as StateId);
    let (input, output) = (fst.inputs().find(query), fst.outputs().find(query));
    let by_label = || {
        fst.arcs()
            .find(|(_, arc)| Some(arc.input) == input || Some(arc.output) == output)
            .map(|(source, _)| fst.id(source))
    };
    by_id.or_else(by_name).or_else(by_label)
}
