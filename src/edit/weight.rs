//! Changing one weight in the user's own text, and nothing else in it.

use serde::{Deserialize, Serialize};

use crate::format::numeral::exact;
use crate::format::{Model, ReadOptions, att, hmm, matrix};
use crate::fst::{Fst, StateId};
use crate::number::short;
use crate::tropical::{INF, weight};
use crate::{Error, Result};

/// Where a weight is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Site {
    /// An arc, by its index.
    Arc(u32),
    /// The entry of A between two states that have no arc yet.
    Between(StateId, StateId),
    Final(StateId),
}

fn not_editable(what: &str) -> Error {
    Error::Unsupported(format!("{what} Change the text instead."))
}

pub(super) fn checked(value: f64) -> Result<f64> {
    weight::checked(value).map_err(|_| Error::option("A weight", "a number or ∞", short(value)))
}

/// The states at the ends of a site that is in A.
fn ends(fst: &Fst, site: Site) -> Option<(usize, usize)> {
    match site {
        Site::Arc(index) => fst
            .arcs()
            .nth(index as usize)
            .map(|(source, arc)| (source as usize, arc.target as usize)),
        Site::Between(source, target) => {
            Some((fst.state(source)? as usize, fst.state(target)? as usize))
        }
        Site::Final(_) => None,
    }
}

/// In AT&T text or an HMM, where it becomes the probability e^(−weight).
pub fn set_in_model(text: &str, options: &ReadOptions, site: Site, weight: f64) -> Result<String> {
    let (weight, model) = (checked(weight)?, Model::read(text.as_bytes(), options)?);
    let fst = model.fst();
    if let Model::Hmm(_) = model {
        let (source, target) = ends(fst, site)
            .ok_or_else(|| not_editable("An HMM's end probabilities are not changed here."))?;
        // Twelve digits give the weight back as it was typed.
        let probability = format!("{:.11e}", libm::exp(-weight)).parse().unwrap_or(0.0);
        let span = hmm::transition_span(text, source, target)?
            .ok_or_else(|| not_editable("That probability is not written out."))?;
        return Ok([&text[..span.start], &exact(probability), &text[span.end..]].concat());
    }
    match site {
        Site::Arc(index) if (index as usize) < fst.num_arcs() => {
            att::set_arc_weight(text, options, fst.arc(index).1.tag.line(), weight)
        }
        Site::Final(state) => att::set_final_weight(text, options, state, weight),
        _ => Err(not_editable("There is no arc there, and a new one needs labels.")),
    }
}

pub fn set_in_matrix(text: &str, site: Site, weight: f64) -> Result<String> {
    let written = if checked(weight)? == INF { "∞".into() } else { exact(weight) };
    let (row, column) = ends(&matrix::read(text)?, site)
        .ok_or_else(|| not_editable("That is not in the matrix."))?;
    let span = matrix::layout(text)[row].1[column].clone();
    Ok([&text[..span.start], &written, &text[span.end..]].concat())
}
