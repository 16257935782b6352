//! Formats that are only written. In each, a label stays text whatever it holds.

mod csv;
mod dot;
mod latex;
mod metrics;
mod sweep;

pub use latex::{Placement, matrix_to_latex};
