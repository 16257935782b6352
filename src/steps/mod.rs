//! Each algorithm in its closed matrix form, recorded step by step.
//!
//! A [`Worksheet`] computes every matrix from earlier ones and remembers how, so any cell can show
//! its arithmetic and the path behind it. Property tests hold the results to the sparse forms.

pub mod algebra;
mod arithmetic;
pub mod epsilon;
pub mod push;
pub mod viterbi;
mod walkthrough;
mod worksheet;

pub use arithmetic::Arithmetic;
pub use walkthrough::{Flow, Item, Step, Walkthrough};
pub use worksheet::{Entry, EntryId, Worksheet};
