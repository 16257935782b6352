//! Formats that are only written. In each, a label stays text whatever it holds.

mod dot;
mod latex;
mod metrics;

pub use latex::{Placement, matrix_to_latex};
