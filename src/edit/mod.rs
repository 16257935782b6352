//! Applies the edits that a user makes in the page's drawings and tables to the source text of the
//! machine or matrix. The text is the only stored form, so each edit returns a new text, with the
//! user's comments and layout kept.

mod att_lines;
mod att_weight;
pub mod drawing;
pub mod weight;
