//! The JavaScript facade: conversions only.
//!
//! It is built twice. The engine serves the package and the page's worker; the figures, which need
//! the page's canvases, are a smaller module for its main thread.

mod convert;
mod geometry;
mod tally;

#[cfg(feature = "wasm-engine")]
mod arguments;
#[cfg(feature = "wasm-engine")]
mod construction;
#[cfg(feature = "wasm-engine")]
mod edit;
#[cfg(feature = "wasm-engine")]
mod exports;
#[cfg(feature = "wasm-engine")]
mod files;
#[cfg(feature = "wasm-engine")]
mod heap;
#[cfg(feature = "wasm-engine")]
mod matrix;
#[cfg(feature = "wasm-engine")]
mod model;
#[cfg(feature = "wasm-engine")]
mod operation;
#[cfg(feature = "wasm-engine")]
mod policy;
#[cfg(feature = "wasm-engine")]
mod reading;
#[cfg(feature = "wasm-engine")]
mod run;
#[cfg(feature = "wasm-engine")]
mod scores;
#[cfg(feature = "wasm-engine")]
mod stores;
#[cfg(feature = "wasm-engine")]
mod sweep;
#[cfg(feature = "wasm-engine")]
mod truth;
#[cfg(feature = "wasm-engine")]
mod tune;
#[cfg(feature = "wasm-engine")]
mod walkthrough;
#[cfg(feature = "wasm-engine")]
pub use {heap::set_memory_budget, model::WasmModel};

#[cfg(feature = "wasm-figures")]
mod figures;
#[cfg(feature = "wasm-figures")]
pub use figures::draw_figure;
