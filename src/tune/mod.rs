//! Choosing a beam: what it costs, where it goes wrong, and what would have saved it.

pub(crate) mod alignment;
mod contest;
mod diagnosis;
mod hindsight;
mod landscape;
mod outcome;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod reference;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod safe_beam;
mod sample;
#[doc(hidden)]
pub mod survey;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod test_set;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod transcript;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod word_errors;

pub use alignment::{Edit, OutputPart};
pub use contest::{Contest, Standing};
pub use diagnosis::{Death, Diagnosis, Exact};
pub use hindsight::Hindsight;
pub use landscape::{CostStep, Knob, Landscape, Plateau};
pub use outcome::Outcome;
pub use sample::{Sample, Sampling};
