//! The plotters back end that draws on a browser's canvas.

mod batching;
mod brush;

pub(crate) use batching::Batching;
