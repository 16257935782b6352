//! The JavaScript facade: conversions only. The package and the page's worker are built on it.

mod convert;
mod exports;
mod figures;
mod files;
mod geometry;
mod matrix;
mod model;
mod policy;
mod run;
mod scores;
mod steps;
mod tune;

pub use figures::draw_figure;
pub use model::WasmModel;
