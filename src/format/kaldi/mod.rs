//! Readers for Kaldi's files: text and binary archives of matrices, and the transition model with
//! which an acoustic model (`final.mdl`) begins.

pub(crate) mod binary_archive;
pub(crate) mod text_archive;
pub(super) mod token_reader;
mod transition_model;

pub use transition_model::TransitionModel;

/// Where the matrices of an archive are.
pub(crate) struct Entries {
    /// The key and the byte range of each whole entry.
    pub ranges: Vec<(String, std::ops::Range<u64>)>,
    /// Why the rest of the archive cannot be read, if it is cut short or damaged.
    pub damage: Option<crate::Error>,
}
