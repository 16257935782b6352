//! Pruned Viterbi decoding, and the polytope and metrics of each frame.

mod all_paths;
mod band;
mod beam;
mod bounded;
pub(crate) mod columns;
mod controller;
#[allow(missing_docs)]
mod controller_options;
mod decoder;
mod dense;
mod frame;
mod frontier;
mod input;
mod lean;
mod metrics;
mod network;
#[doc(hidden)]
pub mod phone_spans;
mod policy;
mod run;
mod scores;
mod sparse;
mod state_set;
mod trace;
mod viterbi;
#[doc(hidden)]
pub mod word_spans;

pub(crate) use all_paths::AllPaths;
pub(crate) use beam::slack;
pub use beam::{Beam, Fate};
pub use controller::{Controller, Rule};
#[doc(hidden)]
pub use controller_options::{ControllerKind, ControllerOptions};
pub use decoder::Decoder;
pub use frame::{Frame, Node};
pub use input::Input;
pub(crate) use input::LabelCosts;
pub use metrics::{Metric, Metrics, Undefined};
pub use policy::Policy;
pub use run::{Cause, PathArc, Run, Status, Step};
pub use scores::{ScoreKind, Scores};
pub(crate) use {
    controller::Why,
    frontier::Token,
    lean::Event,
    run::conclude,
    viterbi::{Pruned, Wanted},
};
