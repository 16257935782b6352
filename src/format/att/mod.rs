//! AT&T text, with the dialects of OpenFst, HFST, foma and k2.

mod edit;
mod labels;
mod read;
mod rows;
mod write;

pub(super) use edit::{set_arc_weight, set_final_weight};
pub(super) use read::{read, sides_covered};
pub(super) use write::escape;

/// HFST's spellings of the labels that would otherwise split a line.
const ESCAPES: [(&str, &str); 2] = [("@_SPACE_@", " "), ("@_TAB_@", "\t")];

pub(super) fn unescape(token: &str) -> &str {
    ESCAPES.iter().find(|(spelled, _)| *spelled == token).map_or(token, |(_, meant)| meant)
}
