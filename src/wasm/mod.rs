//! The crate's interface to JavaScript. It only converts arguments, results and errors.
//!
//! It is built as three WebAssembly modules. The *engine* (feature `wasm-engine`) serves the npm
//! package and the web page's worker. The *figures* (`wasm-figures`) draw plots on the page's
//! canvases, so they are a smaller module for its main thread. The *geometry* module
//! (`wasm-geometry`) serves the Geometry view, and is loaded only when that view is opened.
//!
//! wasm-bindgen frees an object that is passed by value, so JavaScript cannot use it afterwards.
//! The comments on exported items become the TypeScript documentation.

mod convert;
mod geometry;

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
mod js_byte_source;
#[cfg(feature = "wasm-engine")]
mod lattice;
#[cfg(feature = "wasm-engine")]
mod matrix;
#[cfg(feature = "wasm-engine")]
mod memory;
#[cfg(feature = "wasm-engine")]
mod model;
#[cfg(feature = "wasm-engine")]
mod operation;
#[cfg(feature = "wasm-engine")]
mod policy;
#[cfg(feature = "wasm-engine")]
mod polynomial;
#[cfg(feature = "wasm-engine")]
mod reading;
#[cfg(feature = "wasm-engine")]
mod run;
#[cfg(feature = "wasm-engine")]
mod score_set;
#[cfg(feature = "wasm-engine")]
mod scores;
#[cfg(feature = "wasm-engine")]
mod sweep;
#[cfg(feature = "wasm-engine")]
mod transcript;
#[cfg(feature = "wasm-engine")]
mod tune;
#[cfg(feature = "wasm-engine")]
mod walkthrough;
#[cfg(feature = "wasm-engine")]
mod weights;
#[cfg(feature = "wasm-engine")]
pub use {memory::set_memory_budget, model::WasmModel};

#[cfg(any(feature = "wasm-engine", feature = "wasm-figures"))]
mod schedule;

#[cfg(any(feature = "wasm-figures", feature = "wasm-geometry"))]
mod canvas;

#[cfg(feature = "wasm-geometry")]
mod geometry_view;

#[cfg(feature = "wasm-figures")]
mod figures;
#[cfg(feature = "wasm-figures")]
pub use figures::draw_figure;
