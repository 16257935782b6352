//! Builds the error for a transducer that is not functional, with an example of an input that has
//! two outputs.
//!
//! Determinization finds such an input when two elements of a subset have different residual
//! outputs, and either are in the same old state or are both final. From there the two paths can
//! end in the same way, so their outputs stay different. An old state belongs to the operand, and a
//! new state to the result.

use std::collections::VecDeque;

use super::determinizer::Determinizer;
use super::subset_table::Element;
use crate::Error;
use crate::fst::{Arc, ExtendedLabel, Fst, State};
use crate::tropical::INF;

/// Returns a path with the fewest arcs from `from` to a final state, by breadth-first search. Such
/// a path must exist.
fn path_to_final(fst: &Fst, from: State) -> Vec<Arc> {
    let mut back_pointers = vec![None; fst.num_states()];
    let mut queue = VecDeque::from([from]);
    let mut state = from;
    while let Some(next) = queue.pop_front() {
        state = next;
        if fst.final_weights()[state as usize] < INF {
            break;
        }
        for (_, arc) in fst.finite_arcs_from(state) {
            if arc.target != from && back_pointers[arc.target as usize].is_none() {
                back_pointers[arc.target as usize] = Some((state, *arc));
                queue.push_back(arc.target);
            }
        }
    }
    let mut path = Vec::new();
    while let Some((source, arc)) = back_pointers[state as usize] {
        path.push(arc);
        state = source;
    }
    path.reverse();
    path
}

impl Determinizer<'_> {
    /// Returns an [`Error::TwoOutputs`] for two elements whose residual outputs differ.
    ///
    /// If `last_input` is given, both elements are in the same old state after that input has been
    /// read from the new state `source`. Otherwise both belong to the subset of `source`, and both
    /// are final.
    #[cold]
    pub(super) fn two_outputs_error(
        &self,
        source: State,
        last_input: Option<ExtendedLabel>,
        elements: [Element; 2],
    ) -> Error {
        let path = self.path_to(source);
        let prefix = || path[1..].iter().map(|&state| self.parent_arcs[state as usize]);
        let suffix = match (last_input, elements[0].state()) {
            (Some(_), Some(state)) => path_to_final(self.fst, state),
            _ => Vec::new(),
        };
        let input = prefix().map(|arc| arc.input).chain(last_input).map(ExtendedLabel::label);
        let output_of = |element: Element| {
            let residual = self.residual_labels(&element).iter().copied();
            let output = prefix().map(|arc| arc.output).chain(residual);
            self.fst.outputs().names_of(output.chain(suffix.iter().map(|arc| arc.output)))
        };
        Error::TwoOutputs {
            input: self.fst.inputs().names_of(input.chain(suffix.iter().map(|arc| arc.input))),
            outputs: elements.map(output_of),
        }
    }
}
