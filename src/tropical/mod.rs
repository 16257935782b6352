//! The tropical (min, +) semiring: weights, matrices and shortest distances.
//!
//! A weight is an `f64` cost, and +∞ means "no arc". NaN and −∞ are rejected as input and never
//! produced. In formulas, a ∧ b is min(a, b), and A ⊞ B is the (min, +) matrix product.

pub(crate) mod cheap_entries;
mod closure;
mod components;
pub(crate) mod cycle_times;
pub(crate) mod digraph;
pub(crate) mod distance;
mod eigen;
mod matrix;
mod radix_heap;
pub(crate) mod search;
pub(crate) mod simd;
mod soft;
pub(crate) mod weight;

pub use eigen::Eigenvalue;
pub use matrix::Matrix;
#[doc(hidden)]
pub use soft::soft_min;
pub use weight::{INF, ROUNDING_CYCLE, TIE};
