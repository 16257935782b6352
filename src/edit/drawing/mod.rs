//! Drawing on a machine: each stroke changes the lines of its text that it has to, and no others.
//!
//! What a label means can depend on all the others, so the new text is read again, and is given
//! only if it holds the machine that was meant.

mod picture;
mod writing;

use serde::{Deserialize, Serialize};

use crate::format::att::Draft;
use crate::format::{Model, ReadOptions};
use crate::fst::StateId;
use crate::{Error, Result};
use picture::Picture;

/// An arc by its ends, and its place among the arcs with those ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ArcPlace {
    pub source: StateId,
    pub target: StateId,
    pub nth: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Stroke {
    AddState,
    /// An ε:ε arc of weight 0. Without a target, it leads to a new state.
    AddArc {
        source: StateId,
        target: Option<StateId>,
    },
    /// What is left out stays as it is. An empty label is ε.
    SetArc {
        arc: ArcPlace,
        input: Option<String>,
        output: Option<String>,
        weight: Option<f64>,
    },
    RemoveArc(ArcPlace),
    /// With its arcs.
    RemoveState(StateId),
    SetStart(StateId),
    /// ∞ is not final.
    SetFinal(StateId, f64),
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Redrawn {
    pub text: String,
    pub new_state: Option<StateId>,
    pub new_arc: Option<ArcPlace>,
}

fn picture_of(text: &str, options: &ReadOptions) -> Result<Picture> {
    match Model::read(text.as_bytes(), options)? {
        Model::Fst(fst) => Ok(Picture::of(&fst)),
        Model::Hmm(_) => Err(Error::Unsupported(
            "An HMM's states and arcs are its tables. Change the text instead.".into(),
        )),
    }
}

pub fn redraw(text: &str, options: &ReadOptions, stroke: &Stroke) -> Result<Redrawn> {
    let before = picture_of(text, options)?;
    let draft = Draft::of(text, options)?;
    let change = before.after(stroke, draft.is_acceptor)?;
    let mut refusal = None;
    for text in writing::drafts(&draft, options, &before, &change).iter().map(Draft::text) {
        match picture_of(&text, options) {
            Ok(read) if read == change.picture => {
                return Ok(Redrawn { text, new_state: change.new_state, new_arc: change.new_arc });
            }
            Ok(_) => {}
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    Err(refusal.unwrap_or(Error::Unsupported(
        "That would change how the other lines are read. Change the text instead.".into(),
    )))
}
