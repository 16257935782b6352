//! Chooses the acoustic scale and the word penalty from the weight maps of a test set.
//!
//! An [`ErrorGrid`] adds up the maps' word errors, and a [`GoodRegion`] of it gives the choice. The rounds of
//! decoding are in [`job`](crate::job), which can read a set's utterances.

mod error_grid;
mod good_region;
mod result;

pub use error_grid::ErrorGrid;
pub use good_region::{GoodRegion, tolerance_for};
pub use result::{Conversions, SetMap, WeightTuning};
