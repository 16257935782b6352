//! The plotters back end that draws on a browser's canvas.

mod batching;
mod style_cache;

pub(crate) use batching::Batching;
