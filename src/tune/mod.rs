//! Tools for choosing the beam θ and the limit κ on active states (Kaldi's max-active).
//!
//! Each tool compares pruned decodes with a *reference decode*, which is unpruned or very wide.
//! For one input, [`ReferenceRun`] finds where pruning lost the best path, [`Landscape`] gives the
//! result at every θ or κ, and [`Hindsight`] tells which states were worth keeping. [`Comparison`]
//! compares pruning settings over many inputs, which [`Sampling`] can simulate.

#[doc(hidden)]
pub mod alignment;
mod comparison;
mod deprecated;
mod diagnosis;
mod evaluation;
mod hindsight;
mod landscape;
#[doc(hidden)]
pub mod landscape_analysis;
mod outcome;
mod parameter;
mod random;
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod safe_beam;
mod sample;
#[doc(hidden)]
pub mod scoring;
#[doc(hidden)]
pub mod test_set;
#[doc(hidden)]
pub mod transcript;
#[doc(hidden)]
pub mod weights;
#[doc(hidden)]
pub mod word_errors;

pub use alignment::{Edit, OutputPart};
pub use comparison::{Comparison, ConfigurationSummary};
#[allow(deprecated)]
pub use deprecated::{Contest, Death, Exact, Knob, Standing};
pub use diagnosis::{Diagnosis, PruningPoint, ReferenceRun};
pub use hindsight::Hindsight;
pub use landscape::{CostStep, Landscape, Plateau};
pub use outcome::Outcome;
pub use parameter::BeamParameter;
#[doc(hidden)]
pub use parameter::SweepParameter;
pub use reference::ReferenceKind;
pub use sample::{Sample, Sampling};
pub use scoring::ErrorUnit;
pub use test_set::KaldiAdvice;
pub use weights::{Conversions, WeightTuning};
