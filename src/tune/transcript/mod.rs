//! Compares a machine's output with a transcript, and finds the best path that writes a transcript.

mod forced_alignment;
mod units;

pub(super) use forced_alignment::Aligner;
pub use forced_alignment::TranscriptPath;
pub use units::{Transcript, TranscriptAlignment, join_into_words, output_words};
