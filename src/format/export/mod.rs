//! Formats that are written but never read: DOT, TikZ, LaTeX and CSV. Every writer escapes symbols,
//! so that no symbol can be interpreted as markup or as a formula.

mod csv;
mod dot;
pub(crate) mod latex;
mod metrics;
mod sweep;

pub use latex::{Placement, matrix_form_to_latex, matrix_to_latex};
