//! Readers for Kaldi's files: text and binary archives of matrices, and the transition model with
//! which an acoustic model (`final.mdl`) begins.

pub(super) mod binary_archive;
pub(super) mod text_archive;
pub(super) mod token_reader;
mod transition_model;

pub use transition_model::TransitionModel;
