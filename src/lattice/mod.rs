//! Lattices: the paths of a beam search that cost little more than the best one.
//!
//! A search's *paths* read each frame from a survivor, and end in a survivor. A [`Lattice`] of width δ
//! has the arcs that lie on a path within δ of the best, so δ is Kaldi's lattice-beam. A *node* is a
//! state in one frame. Each arc keeps its graph cost and its score cost apart.
//!
//! Everything else here is a pass over a lattice. A lattice that would pass a limit is narrowed, and the
//! functions that build one then add a message to their `warnings`.

mod alternatives;
mod build;
mod confidence;
mod frame_graph;
mod graph;
mod oracle;
mod shortest;
mod spelling;
mod sums;
mod weight_map;
mod weight_polynomial;
mod word_lattice;

pub use alternatives::{Alternative, alternatives, best_path};
pub use build::MAX_LATTICE_ARCS;
pub use confidence::{TimedWord, timed_words};
pub use graph::Lattice;
pub use oracle::oracle_errors;
pub use spelling::Spelling;
pub use sums::Sums;
pub use weight_map::{MapOptions, WeightMap, weight_map};
pub use weight_polynomial::{MapCell, WeightRanges, cells_of, winner_at};
pub use word_lattice::word_lattice;

/// The width of a lattice unless the user gives another. Kaldi's recipes use 6 to 8.
pub const DEFAULT_DELTA: f64 = 8.0;
