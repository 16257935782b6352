//! The data that each panel of the page shows.
//!
//! A view is a plain, serialisable record that is made from a machine, a decode or a walkthrough.
//! The engine's worker makes the views, and the main thread draws them. States are given by their
//! ids, as written in the user's file, and arcs by their indices in the machine.

pub mod all_paths;
pub mod comparison;
pub mod derivation;
pub mod emissions;
pub mod frame;
pub mod frame_cache;
pub mod geometry;
pub mod graph;
pub mod hindsight;
pub mod landscape;
pub mod metric_explanations;
pub mod model_error;
pub mod neighbourhood;
pub mod overview;
pub mod path_sum;
pub mod plane;
pub mod scene;
pub mod schedule;
pub mod series;
pub mod spectrum;
pub mod summary;
pub mod trellis;
mod trellis_node;
pub mod weight_map;
pub mod window;
pub mod word_verdict;
