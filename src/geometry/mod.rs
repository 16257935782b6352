//! Tropical geometry in the plane: lines, halfspaces and convex hulls, with min in place of
//! addition and + in place of multiplication.

mod halfspace;
mod hull;
mod region;

pub use halfspace::Halfspace;
pub use hull::in_hull;
pub use region::Region;
pub(crate) use {hull::project, region::Cell};

/// Evaluates the tropical line y = min(α + x, β) at `x`.
pub fn line(alpha: f64, beta: f64, x: f64) -> f64 {
    (alpha + x).min(beta)
}
