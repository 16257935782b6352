//! A path with its frames and the parts of its cost. It needs no run, so it can stand for any path of a
//! lattice as well as for the best path.

use super::Run;
use super::weights::{CostParts, Weights};
use crate::fst::{EPSILON, Fst, Label, StateId};

/// An arc of a [`TimedPath`].
#[derive(Clone, Copy, Debug)]
pub struct TimedArc {
    /// The frame that an emitting arc consumes. For an input-ε arc, the last frame consumed before it.
    pub frame: usize,
    /// The input label.
    pub input: Label,
    /// The output label.
    pub output: Label,
    /// The id of the state that the arc enters.
    pub target: StateId,
    /// The arc's share of the path's cost.
    pub parts: CostParts,
}

/// A path through a machine that reads a whole input.
#[derive(Clone, Debug)]
pub struct TimedPath {
    /// The machine whose symbol tables name the labels.
    pub fst: Fst,
    /// The length of the input.
    pub num_frames: usize,
    /// The id of the start state.
    pub start: StateId,
    /// The arcs, in order.
    pub arcs: Vec<TimedArc>,
    /// The initial weight plus the final weight.
    pub end_weights: f64,
}

impl TimedPath {
    /// Returns the output symbols, without ε.
    pub fn output(&self) -> Vec<String> {
        self.fst.outputs().names_of(self.arcs.iter().map(|arc| arc.output))
    }

    /// Returns the parts of the whole path's cost.
    pub fn parts(&self) -> CostParts {
        let ends = CostParts { graph_cost: self.end_weights, ..CostParts::default() };
        self.arcs.iter().fold(ends, |sum, arc| sum.plus(arc.parts))
    }

    /// Returns the frame and the state's id at the start, and after each arc.
    pub fn states(&self) -> Vec<(usize, StateId)> {
        let later = self.arcs.iter().map(|arc| (arc.frame, arc.target));
        std::iter::once((0, self.start)).chain(later).collect()
    }
}

impl Weights {
    /// Splits the cost of an arc into its parts. `weight` includes the word penalty, and `label_cost`
    /// is scaled.
    #[inline(always)]
    pub(crate) fn split(self, weight: f64, label_cost: f64, begins_word: bool) -> CostParts {
        let num_words = f64::from(u8::from(begins_word));
        CostParts {
            graph_cost: weight - self.word_penalty * num_words,
            score_cost: label_cost / self.scale,
            num_words,
        }
    }
}

impl Run {
    /// Returns the scale and the word penalty of the decode.
    #[doc(hidden)]
    pub fn weights(&self) -> Weights {
        Weights { scale: self.input().scale, word_penalty: self.decoder().fst().word_penalty() }
    }

    /// Returns the best path, which has no arcs if there is none. `weights` are those of the decode.
    #[doc(hidden)]
    pub fn timed_path(&self, weights: Weights) -> TimedPath {
        let fst = self.fst();
        let mut state = fst.start();
        let arcs = Vec::from_iter(self.path().iter().map(|taken| {
            let (frame, (_, arc)) = (taken.frame, fst.arc(taken.arc));
            let label_cost =
                if arc.input == EPSILON { 0.0 } else { self.input().cost(frame, arc.input) };
            state = Some(arc.target);
            TimedArc {
                frame,
                input: arc.input,
                output: arc.output,
                target: fst.id(arc.target),
                parts: weights.split(arc.weight, label_cost, fst.outputs().begins_word(arc.output)),
            }
        }));
        // A partial path ends in a state that is not final, and pays nothing for it.
        let final_weight = state
            .map(|state| fst.final_weights()[state as usize])
            .filter(|weight| weight.is_finite());
        TimedPath {
            fst: fst.clone(),
            num_frames: self.num_frames(),
            start: fst.start().map_or(0, |start| fst.id(start)),
            arcs,
            end_weights: fst.initial_weight() + final_weight.unwrap_or(0.0),
        }
    }
}
