//! Edits that a user makes in a picture, applied to the text of the machine or matrix.

pub mod drawing;
pub mod weight;
