//! Plain records of what each panel shows. The worker makes them and the page draws them.

pub mod comparison;
pub mod derivation;
pub mod emissions;
pub mod frame;
pub mod frame_cache;
pub mod graph;
pub mod hindsight;
pub mod landscape;
pub mod neighbourhood;
pub mod overview;
mod packed;
pub mod path_sum;
pub mod plane;
pub mod readings;
pub mod scene;
pub mod schedule;
pub mod series;
pub mod spectrum;
pub mod summary;
pub mod trellis;
pub mod truth;
pub mod window;
