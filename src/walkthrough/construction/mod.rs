//! The walkthroughs of the algorithms that build new states, which are called constructions here.
//! Each is a sequence of scenes for the page's “Step by step” view.
//!
//! Composition and determinization are recorded from the same code that `transform` runs.
//! Minimization splits its classes in rounds, which is easier to follow than Hopcroft's order, and
//! tests check that the result is the same.

pub mod compose;
pub mod determinize;
mod format;
mod kronecker;
pub mod minimize;
mod scene;

pub use scene::{
    AnnotatedFst, Construction, ConstructionItem, ConstructionScene, LabelledMatrix,
    SceneHighlight, ScenePicture, SceneTable, SubsetPlot,
};
pub(crate) use scene::{MAX_ARCS_DRAWN, MAX_STATES_DRAWN};
