//! Changes one weight in the user's source text and leaves the rest of the text as it is. The text
//! holds an FST in AT&T format, an HMM or a square matrix.

use serde::{Deserialize, Serialize};

use super::att_weight::{set_arc_weight, set_final_weight};
use crate::format::numeral::format_exact;
use crate::format::{FstOrHmm, ReadOptions, hmm, matrix};
use crate::fst::{Fst, StateId};
use crate::number::format_short;
use crate::tropical::{INF, weight};
use crate::{Error, Result};

/// The location of a weight in a machine. States are given by their ids, which are the user's
/// numbers for them, and not by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum WeightLocation {
    /// The weight of the arc with this index among all the machine's arcs.
    Arc(u32),
    /// The entry of the transition matrix for a source and a target state that no arc joins yet.
    Between(StateId, StateId),
    /// The final weight of a state.
    Final(StateId),
}

/// Returns the error for a weight that can only be changed by typing in the text.
fn not_editable(reason: &str) -> Error {
    Error::Unsupported(format!("{reason} Change the text instead."))
}

/// Returns `value` if it is a valid tropical weight, and otherwise an error for the user.
pub(super) fn check_weight(value: f64) -> Result<f64> {
    weight::validate(value)
        .map_err(|_| Error::invalid_option("A weight", "a number or ∞", format_short(value)))
}

/// Returns the indices of the source and target states of an arc or a matrix entry. Returns `None`
/// for a final weight, and for an arc or a state that does not exist.
fn source_and_target(fst: &Fst, location: WeightLocation) -> Option<(usize, usize)> {
    match location {
        WeightLocation::Arc(index) => fst
            .arcs()
            .nth(index as usize)
            .map(|(source, arc)| (source as usize, arc.target as usize)),
        WeightLocation::Between(source, target) => {
            Some((fst.state(source)? as usize, fst.state(target)? as usize))
        }
        WeightLocation::Final(_) => None,
    }
}

/// Returns the text of an FST or an HMM with one weight changed. An HMM's tables hold
/// probabilities, so there the weight is written as e^(−weight).
pub fn set_in_model(
    text: &str,
    options: &ReadOptions,
    location: WeightLocation,
    weight: f64,
) -> Result<String> {
    let weight = check_weight(weight)?;
    let model = FstOrHmm::read(text.as_bytes(), options)?;
    let fst = model.fst();
    if let FstOrHmm::Hmm(_) = model {
        let (source, target) = source_and_target(fst, location)
            .ok_or_else(|| not_editable("An HMM's end probabilities are not changed here."))?;
        // Twelve significant digits are enough for the weight to read back as it was typed.
        let probability = format!("{:.11e}", libm::exp(-weight)).parse().unwrap_or(0.0);
        let span = hmm::transition_span(text, source, target)?
            .ok_or_else(|| not_editable("That probability is not written out."))?;
        return Ok([&text[..span.start], &format_exact(probability), &text[span.end..]].concat());
    }
    match location {
        WeightLocation::Arc(index) if (index as usize) < fst.num_arcs() => {
            // An arc's tag records the line of the text from which the arc was read.
            let (_source, arc) = fst.arc(index);
            set_arc_weight(text, options, arc.tag.line(), weight)
        }
        WeightLocation::Final(state) => set_final_weight(text, options, state, weight),
        _ => Err(not_editable("There is no arc there, and a new one needs labels.")),
    }
}

/// Returns the text of a square matrix with one entry changed.
pub fn set_in_matrix(text: &str, location: WeightLocation, weight: f64) -> Result<String> {
    let new_entry = if check_weight(weight)? == INF { "∞".into() } else { format_exact(weight) };
    let (row, column) = source_and_target(&matrix::read(text)?, location)
        .ok_or_else(|| not_editable("That is not in the matrix."))?;
    let span = matrix::split_rows(text)[row].entries[column].clone();
    Ok([&text[..span.start], &new_entry, &text[span.end..]].concat())
}
