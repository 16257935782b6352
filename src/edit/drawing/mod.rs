//! Applies an edit made on a machine's drawing to the machine's AT&T text, changing only the lines
//! that have to change.
//!
//! The meaning of a label in AT&T text can depend on all the other labels: `0` is ε among numbers,
//! but an ordinary symbol among names. So several candidate texts are generated, each is parsed
//! again, and the first that holds the intended machine is returned. Machines are compared as
//! snapshots, which hold state ids, symbols and weights, but no label numbers.

mod candidates;
mod edits;
mod snapshot;

use serde::Serialize;

use super::att_lines::EditableText;
use crate::format::{FstOrHmm, ReadOptions};
use crate::fst::StateId;
use crate::{Error, Result};
use snapshot::Snapshot;

pub use edits::{ArcLocator, DrawingEdit};

/// The result of an edit.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct EditOutcome {
    /// The whole source text after the edit.
    pub text: String,
    /// The state that the edit added, if any.
    pub new_state: Option<StateId>,
    /// The arc that the edit added, if any.
    pub new_arc: Option<ArcLocator>,
}

/// Parses `text` and returns a snapshot of its machine. Fails for an HMM, which cannot be drawn on.
fn read_snapshot(text: &str, options: &ReadOptions) -> Result<Snapshot> {
    match FstOrHmm::read(text.as_bytes(), options)? {
        FstOrHmm::Fst(fst) => Ok(Snapshot::new(&fst)),
        FstOrHmm::Hmm(_) => Err(Error::Unsupported(
            "An HMM's states and arcs are its tables. Change the text instead.".into(),
        )),
    }
}

/// Applies one edit to `text`. Fails if the edit names a state or an arc that does not exist, or if
/// no candidate text reads back as the intended machine.
pub fn apply_edit(text: &str, options: &ReadOptions, edit: &DrawingEdit) -> Result<EditOutcome> {
    let before = read_snapshot(text, options)?;
    let editable_text = EditableText::parse(text, options)?;
    let change = before.apply(edit, editable_text.is_acceptor)?;
    let mut first_error = None;
    for candidate in candidates::generate(&editable_text, options, &before, &change) {
        let text = candidate.to_text();
        match read_snapshot(&text, options) {
            Ok(parsed) if parsed == change.after => {
                return Ok(EditOutcome {
                    text,
                    new_state: change.new_state,
                    new_arc: change.new_arc,
                });
            }
            Ok(_) => {}
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.unwrap_or(Error::Unsupported(
        "That would change how the other lines are read. Change the text instead.".into(),
    )))
}
