//! Pruned Viterbi decoding, and the polytope and metrics of each frame.

mod beam;
mod controller;
mod decoder;
mod frame;
mod frontier;
mod input;
mod metrics;
mod network;
mod policy;
mod run;
mod scores;
mod state_set;

pub(crate) use beam::slack;
pub use beam::{Beam, Fate};
pub use controller::{Controller, Rule};
pub use decoder::Decoder;
pub use frame::{Frame, Node};
pub use input::Input;
pub(crate) use input::LabelCosts;
pub use metrics::{Metric, Metrics, Undefined};
pub use policy::Policy;
pub use run::{Cause, Run, Status, Step};
pub use scores::{ScoreKind, Scores};
pub(crate) use {controller::Why, decoder::Pruned, frontier::Token, run::conclude};
