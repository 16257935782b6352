//! An input with two outputs, from two entries that owe different strings and have the same future.

use std::collections::VecDeque;

use super::{Entry, Subsets};
use crate::Error;
use crate::fst::{Arc, Fst, Letter, State};
use crate::tropical::INF;

/// The fewest arcs from a live state to a final one.
fn way_to_end(fst: &Fst, from: State) -> Vec<Arc> {
    let mut entered_by = vec![None; fst.num_states()];
    let mut open = VecDeque::from([from]);
    let mut state = from;
    while let Some(next) = open.pop_front() {
        state = next;
        if fst.final_weights()[state as usize] < INF {
            break;
        }
        for (_, arc) in fst.finite_arcs_from(state) {
            if arc.target != from && entered_by[arc.target as usize].is_none() {
                entered_by[arc.target as usize] = Some((state, *arc));
                open.push_back(arc.target);
            }
        }
    }
    let mut way = Vec::new();
    while let Some((source, arc)) = entered_by[state as usize] {
        way.push(arc);
        state = source;
    }
    way.reverse();
    way
}

impl Subsets<'_> {
    /// The entries are in one state after `letter` has been read from `source`. With no letter, they
    /// are those of `source` itself, and both final.
    #[cold]
    pub(super) fn two_outputs(
        &self,
        source: State,
        letter: Option<Letter>,
        entries: [Entry; 2],
    ) -> Error {
        let route = self.route_to(source);
        let before = || route[1..].iter().map(|&state| self.discoveries[state as usize]);
        let after = letter
            .and(entries[0].state())
            .map_or_else(Vec::new, |state| way_to_end(self.fst, state));
        let read = before().map(|arc| arc.letter).chain(letter).map(Letter::label);
        let output = |entry: Entry| {
            let written =
                before().map(|arc| arc.output).chain(self.owed_by(&entry).iter().copied());
            self.fst.outputs().spell(written.chain(after.iter().map(|arc| arc.output)))
        };
        Error::TwoOutputs {
            input: self.fst.inputs().spell(read.chain(after.iter().map(|arc| arc.input))),
            outputs: entries.map(output),
        }
    }
}
