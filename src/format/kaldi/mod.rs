//! Kaldi's archives of matrices, and the transition model at the head of its acoustic models.

pub(super) mod binary_archive;
pub(super) mod text_archive;
mod transition_model;
mod values;

pub use transition_model::TransitionModel;
