//! Sweeps the beam θ, max-active κ or the acoustic scale over a test set, and recommends a value.
//!
//! A [`SweepPlan`] lists the values to try. A [`Curve`] is a machine, perhaps with a controller
//! that picks θ in each frame. It is decoded at each value, and gives one curve of the plots.
//! `measure` decodes one utterance at a time, so that threads can divide the set among them, and
//! [`SweepResults`] adds up the utterances that have been measured so far.

mod interval;
mod kaldi;
mod measure;
mod plan;
mod recommend;
mod results;
mod row;
mod utterances;
mod warnings;

pub use kaldi::KaldiAdvice;
pub use measure::{Curve, TestUtterance, UtteranceResult, measure};
pub use plan::{SweepOptions, SweepPlan};
pub use results::{SweepResults, SweepSummary};
pub use row::SweepRow;
pub use utterances::{UtteranceRow, Verdict};
