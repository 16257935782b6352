//! Viterbi beam search by token passing, as in Kaldi's `FasterDecoder`. Start at [`Decoder`].
//!
//! An *emitting* arc has an input label and consumes one frame of the [`Input`]. A *non-emitting*
//! arc has input ε and consumes nothing. A *token* is a state, the cost of the best path to that
//! state, and a back-pointer. Each frame has three phases:
//!
//! - *Emit* follows the emitting arcs out of the previous frame's tokens (Kaldi's
//!   `ProcessEmitting`).
//! - *Close* follows non-emitting arcs (`ProcessNonemitting`). The tokens' costs are then the
//!   vector b of the paper by Theodosis and Maragos.
//! - *Prune* drops the tokens that cost more than the cutoff η = min b + θ, where θ is the beam. It
//!   then keeps at most κ tokens (max-active). The tokens that remain are the *survivors*.
//!
//! Frames count from 1. Frame 0 holds the start state and the states that its non-emitting arcs
//! reach, and is never pruned. After the last frame, the *traceback* follows the back-pointers to
//! recover the best path. The resulting [`Run`] also gives each [`Frame`] and its [`Metrics`].

mod all_paths;
mod beam;
mod bounded;
mod cheapest_survivors;
mod checkpointed;
pub(crate) mod columns;
mod controller;
#[allow(missing_docs)]
mod controller_options;
mod decoder;
mod dense;
mod frame;
mod graph;
pub(crate) mod header;
mod input;
mod metrics;
mod pairs;
#[doc(hidden)]
pub mod phone_spans;
mod plain;
mod policy;
mod pool;
mod run;
mod scores;
#[doc(hidden)]
pub mod search;
mod span;
mod sparse;
mod state_set;
mod status;
#[doc(hidden)]
pub mod timed_path;
mod token;
mod trace;
mod transcription;
mod viterbi;
#[doc(hidden)]
pub mod weights;
#[doc(hidden)]
pub mod word_spans;

pub(crate) use all_paths::AllPaths;
pub(crate) use beam::slack;
pub use beam::{Beam, Fate};
pub(crate) use checkpointed::DecodeEvent;
pub(crate) use controller::ThetaReason;
pub use controller::{Controller, Rule};
#[doc(hidden)]
pub use controller_options::{ControllerKind, ControllerOptions};
pub(crate) use decoder::DEFAULT_PRUNING;
pub use decoder::Decoder;
pub use frame::{Frame, Node};
pub use input::Input;
pub(crate) use input::LabelCosts;
pub use metrics::{Metric, Metrics, Undefined};
pub use policy::Policy;
pub use run::{PathArc, Run, Step};
pub use scores::{ScoreKind, Scores};
use status::best_final_token;
pub use status::{Cause, Status};
pub(crate) use token::Token;
pub use transcription::Transcription;
pub(crate) use viterbi::{PrunedFrame, RequiredTokens};
