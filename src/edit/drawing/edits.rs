//! The edits that a user can make on the drawing of a machine. The web page sends these values to
//! this crate. States are given by their ids, which are the numbers in the machine's text.

use serde::{Deserialize, Serialize};

use crate::fst::StateId;

/// Identifies an arc by its source, its target, and its position among the arcs that join them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ArcLocator {
    pub source: StateId,
    pub target: StateId,
    /// The arc's index among the parallel arcs, from 0, in the order of their lines in the text.
    pub nth: usize,
}

/// One change made on the drawing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum DrawingEdit {
    /// Adds a state that is not final. Its id is one more than the largest id.
    AddState,
    /// Adds an ε:ε arc of weight 0. If `target` is `None`, the arc leads to a new state.
    AddArc {
        source: StateId,
        target: Option<StateId>,
    },
    /// Changes an arc. A field that is `None` keeps its value, and an empty label means ε.
    SetArc {
        arc: ArcLocator,
        input: Option<String>,
        output: Option<String>,
        weight: Option<f64>,
    },
    RemoveArc(ArcLocator),
    /// Removes a state, with all the arcs that enter or leave it.
    RemoveState(StateId),
    SetStart(StateId),
    /// Sets a state's final weight. A weight of ∞ makes the state non-final.
    SetFinal(StateId, f64),
}
