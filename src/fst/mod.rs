//! The machine, its labels, and the models that are built into one.

mod builder;
mod ctc;
mod hmm;
mod lexicon;
mod machine;
mod matrices;
mod reach;
mod reading;
mod symbols;
mod tag;
mod transition_ids;
mod word_loop;

pub use builder::Builder;
pub(crate) use ctc::{BLANK, Topology};
pub use hmm::Hmm;
pub use machine::{Arc, Fst, Side, State, StateId};
pub(crate) use machine::{LARGEST_ID, Parts, Shared};
pub(crate) use reading::{WORD_START, is_separator, is_special};
pub use symbols::{EPSILON, Label, Symbols};
pub(crate) use symbols::{Naming, is_auxiliary, is_invisible, look_of};
pub(crate) use tag::{Letter, Tag};
pub(crate) use transition_ids::{Transition, TransitionIds};
pub(crate) use word_loop::{Piece, Pronunciation, WordLoop, auxiliaries};
