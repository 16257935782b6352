//! Weighted finite-state transducers through tropical algebra.
//!
//! Read a machine with [`fst::Fst::read`] or make one with [`fst::Builder`], change it with
//! [`transform`] or by name with [`operation`], and run pruned Viterbi decoding with
//! [`decode::Decoder`]. Each module uses only those listed before it here.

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

pub mod tune;

pub mod format;

// These serve the page and change with it: they are not part of the crate's API.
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
