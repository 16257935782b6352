//! Each algorithm in its closed matrix form, recorded as a row of scenes for “Step by step”.
//!
//! A [`Worksheet`] computes every matrix from earlier ones and remembers how, so any cell can show
//! its arithmetic and the path behind it. Property tests hold the results to the sparse forms.

pub mod algebra;
mod arithmetic;
pub mod construction;
pub mod epsilon;
pub mod push;
mod scenes;
pub mod viterbi;
mod worksheet;

pub use arithmetic::Arithmetic;
pub use scenes::{Flow, Item, Scene, Walkthrough};
pub use worksheet::{Entry, EntryId, Worksheet};
