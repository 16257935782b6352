//! A setting swept over a test set. Each utterance is measured by itself, so that threads can share
//! them out, and a tally adds up whatever has come in.

mod interval;
mod kaldi;
mod measure;
mod plan;
mod recommend;
mod tally;
mod utterances;

pub use measure::{Contender, Measured, TestUtterance, measure};
pub use plan::{SweepOptions, SweepPlan, Varied};
pub use tally::{SweepRow, SweepSummary, Tally};
pub use utterances::{UtteranceRow, Verdict};
