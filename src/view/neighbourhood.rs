//! Chooses the part of a large machine that is drawn: a few states, called centres, with their
//! cheapest incoming and outgoing arcs.
//!
//! A `StateId` is a state's number in the user's file, and a `State` is its index in the machine.

use crate::fst::{Arc, Fst, Label, State, StateId};

/// The most states whose surroundings are drawn.
const MAX_CENTRES: usize = 12;
/// The most states or arcs that are taken from a caller's list to be drawn without surroundings.
const MAX_REQUESTED: usize = 2 * MAX_CENTRES;
/// The most arcs that are drawn for each centre, if there are three or more centres.
const ARCS_PER_CENTRE: usize = 6;
/// The most arcs that one or two centres have between them. Each gets more than usual, so that the
/// graph is not bare.
const ARCS_FOR_FEW_CENTRES: usize = 14;

/// An arc's source id, target id, input label and output label.
type ArcKey = (StateId, StateId, Label, Label);

/// A set of states and arcs to draw. Arcs are identified by their ends and labels, so the same set
/// applies to a machine and to its transformed versions.
#[derive(Debug, Default)]
pub struct Neighbourhood {
    /// The ids of the states, in ascending order.
    pub states: Vec<StateId>,
    arcs: Vec<ArcKey>,
}

fn key(fst: &Fst, source: State, arc: &Arc) -> ArcKey {
    (fst.id(source), fst.id(arc.target), arc.input, arc.output)
}

/// Returns the machine's arcs by index, without the cost of looking up their source states.
fn all_arcs(fst: &Fst) -> &[Arc] {
    fst.0.arcs.items()
}

impl Neighbourhood {
    /// Returns the first few of the states `ids`, with a few of the arcs that stay among them.
    pub fn among(fst: &Fst, ids: &[StateId]) -> Self {
        let mut states = ids[..ids.len().min(MAX_REQUESTED)].to_vec();
        states.sort_unstable();
        states.dedup();
        let mut arcs = Vec::new();
        for source in states.iter().filter_map(|&id| fst.state(id)) {
            let internal_arcs = fst
                .finite_arcs_from(source)
                .filter(|(_, arc)| states.binary_search(&fst.id(arc.target)).is_ok());
            arcs.extend(internal_arcs.take(ARCS_PER_CENTRE).map(|(_, arc)| key(fst, source, arc)));
        }
        Self { states, arcs }
    }

    /// Adds the first few of `arcs`, which are indices in `fst`. Also adds the last few of
    /// `centres` with their cheapest arcs. Up to a third of a centre's arcs are incoming.
    pub fn add(&mut self, fst: &Fst, arcs: &[u32], centres: &[StateId]) {
        for (source, arc) in arcs.iter().take(MAX_REQUESTED).map(|&index| fst.arc(index)) {
            self.add_arc(key(fst, source, arc));
        }
        let centres =
            Vec::from_iter(centres.iter().rev().take(MAX_CENTRES).filter_map(|&id| fst.state(id)));
        for &centre in &centres {
            self.states.push(fst.id(centre));
            let max_arcs = ARCS_PER_CENTRE.max(ARCS_FOR_FEW_CENTRES / centres.len());
            let entering = (0..)
                .zip(all_arcs(fst))
                .filter(|(_, arc)| arc.target == centre)
                .map(|(index, _)| index);
            let entering = cheapest(fst, entering, max_arcs / 3);
            let leaving = fst.0.arcs.range(centre).map(|index| index as u32);
            let leaving = cheapest(fst, leaving, max_arcs - entering.len());
            for (source, arc) in leaving.into_iter().chain(entering).map(|index| fst.arc(index)) {
                self.add_arc(key(fst, source, arc));
            }
        }
        self.states.sort_unstable();
        self.states.dedup();
    }

    /// Adds an arc and the states at its ends.
    fn add_arc(&mut self, key: ArcKey) {
        let (source, target, ..) = key;
        self.states.extend([source, target]);
        self.arcs.push(key);
    }

    /// Returns whether the neighbourhood includes this arc of `fst`.
    pub fn contains_arc(&self, fst: &Fst, source: State, arc: &Arc) -> bool {
        self.arcs.contains(&key(fst, source, arc))
    }
}

/// Returns the `count` cheapest of these arc indices, cheapest first.
fn cheapest(fst: &Fst, arcs: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
    let weight = |index: u32| all_arcs(fst)[index as usize].weight;
    let mut best = Vec::new();
    for index in arcs {
        best.insert(best.partition_point(|&other| weight(other) <= weight(index)), index);
        best.truncate(count);
    }
    best
}

/// Returns the state whose id or name is `query`, or else the source of the first arc with that
/// input or output symbol.
pub fn find(fst: &Fst, query: &str) -> Option<StateId> {
    let by_id = query.parse().ok().filter(|&id| fst.state(id).is_some());
    let by_name =
        || fst.0.state_names.iter().position(|name| name == query).map(|id| id as StateId);
    let input = fst.inputs().find(query);
    let output = fst.outputs().find(query);
    let by_label = || {
        fst.arcs()
            .find(|(_, arc)| Some(arc.input) == input || Some(arc.output) == output)
            .map(|(source, _)| fst.id(source))
    };
    by_id.or_else(by_name).or_else(by_label)
}
