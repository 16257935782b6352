//! The machine, its labels, and the models that are built into one.

mod builder;
mod ctc;
mod hmm;
mod lexicon;
mod machine;
mod matrices;
mod reading;
mod symbols;

pub use builder::Builder;
pub(crate) use ctc::{BLANK, Topology};
pub use hmm::Hmm;
pub use machine::{Arc, Fst, State, StateId};
pub(crate) use machine::{LARGEST_ID, Parts, Shared};
pub use symbols::{EPSILON, Label, Symbols};
pub(crate) use symbols::{Naming, is_auxiliary, is_invisible, look_of};
