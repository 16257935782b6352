//! The weighted finite-state transducer (called a machine here), its symbol tables, and
//! constructors for standard machines: HMMs, CTC topologies and lexicons.

mod builder;
mod ctc;
mod detokenize;
mod extended_label;
mod hmm;
mod lexicon;
mod machine;
mod matrices;
pub(crate) mod ngram_gains;
pub(crate) mod ngram_model;
pub(crate) mod ngram_table;
pub(crate) mod pair_names;
mod reach;
pub(crate) mod search_space;
mod spelled_words;
mod symbols;
mod tag;
mod transition_ids;
mod word_loop;

pub use builder::Builder;
pub(crate) use ctc::{BLANK, Topology};
pub(crate) use detokenize::{
    BoundaryMarking, JoinedWord, WORD_START, byte_level_letter, byte_of_token, is_separator,
    is_special, is_unspaced,
};
pub(crate) use extended_label::ExtendedLabel;
pub use hmm::Hmm;
pub use machine::{Arc, Fst, Side, State, StateId};
pub(crate) use machine::{FstData, MAX_STATE_ID, Shared};
pub use symbols::{EPSILON, Label, Symbols};
pub(crate) use symbols::{Naming, is_auxiliary, is_invisible, normalised_name};
pub(crate) use tag::Tag;
pub(crate) use transition_ids::{Transition, TransitionIds};
pub(crate) use word_loop::{Pronunciation, UnitSpan, WordLoop, auxiliary_numbers};
