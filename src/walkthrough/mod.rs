//! The walkthroughs of the page's “Step by step” view. A walkthrough shows an algorithm as a
//! sequence of scenes, each with an equation, a sentence, some matrices and a drawing of the
//! machine.
//!
//! The algorithms run here in their matrix form over (min, +). A [`Worksheet`] computes every
//! matrix from earlier ones and records how, so that the page can show any cell's arithmetic, and
//! the path that has the cell's weight. Property tests check that the results equal those of the
//! sparse algorithms in `transform` and `decode`.

pub mod algebra;
mod arithmetic;
pub mod construction;
pub mod epsilon;
pub mod forward;
pub mod push;
mod scenes;
pub mod viterbi;
mod worksheet;

pub use arithmetic::Arithmetic;
pub use scenes::{Scene, SceneItem, Walkthrough, WeightFlow};
pub use worksheet::{MatrixId, RecordedMatrix, Worksheet};
