//! Weighted finite-state transducers (WFSTs) over the tropical (min, +) semiring.
//!
//! Read a machine (an FST) with [`fst::Fst::read`], or make one with [`fst::Builder`]. Change it
//! with the algorithms in [`transform`], which [`operation`] also offers by name. Run Viterbi beam
//! search on it with [`decode::Decoder`], and choose the beam with [`tune`]. A [`job::Job`] does
//! all of that for a whole test set, and [`detect`] fills one in from a folder. The modules are
//! declared in layers, which blank lines separate, and no layer uses a later one.

mod error;
pub mod limits;
mod memory;
mod number;
mod unicode;

pub mod tropical;

pub mod geometry;

pub mod fst;

pub mod transform;

pub mod operation;

pub mod decode;

// Lattices serve the package and the page. They are not yet part of the crate's API.
#[doc(hidden)]
pub mod lattice;

pub mod tune;

pub mod format;

pub mod job;

pub mod detect;

// The modules below serve the web page and change with it. They are not part of the crate's API.
#[doc(hidden)]
pub mod edit;

#[doc(hidden)]
pub mod walkthrough;

#[doc(hidden)]
pub mod view;

#[doc(hidden)]
pub mod plot;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

pub use error::{Cycle, Error, Result};
