//! Tropical geometry in the plane: polynomials and their curves, halfspaces and convex hulls, with
//! min in place of addition and + in place of multiplication.

mod exponent_grid;
mod halfspace;
mod hull;
mod lift;
mod region;
mod subdivision;

// The public modules below serve the page and the package. They are not part of the crate's API.
#[doc(hidden)]
pub mod amoeba;
#[doc(hidden)]
pub mod curve;
#[doc(hidden)]
pub mod intersection;
#[doc(hidden)]
pub mod polynomial;
#[doc(hidden)]
pub mod polytope;
#[doc(hidden)]
pub mod polytrope;
#[doc(hidden)]
pub mod vector;

pub use halfspace::Halfspace;
pub use hull::in_hull;
pub use region::Region;
pub(crate) use {hull::project, region::Cell};

/// Evaluates y = min(α + x, β) at `x`. The paper calls the graph of this function a tropical line.
pub fn line(alpha: f64, beta: f64, x: f64) -> f64 {
    (alpha + x).min(beta)
}
