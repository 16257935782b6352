//! Tropical lines and halfspaces in the plane, for JavaScript. Every WebAssembly module exports
//! them, because the package uses the engine's and the page's main thread uses the figures'.

use serde::{Deserialize, Serialize};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::Result;
use crate::decode::weights::Weights;
use crate::geometry::{self, Region};
use crate::lattice::WeightRanges;
use crate::plot::VisibleArea;

/// A tropical halfspace: the points where min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃).
#[derive(Clone, Debug, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Halfspace {
    a: [f64; 3],
    b: [f64; 3],
}

/// The properties of an intersection of halfspaces.
#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Intersection {
    /// Whether the intersection contains no point.
    empty: bool,
    /// Whether the intersection fits in a square, and so is a tropical polytope.
    bounded: bool,
}

fn halfspace_from_js(from: &Ts<Halfspace>) -> Result<geometry::Halfspace> {
    from_js(from).and_then(|Halfspace { a, b }| geometry::Halfspace::new(a, b))
}

fn halfspaces_from_js(from: &[Ts<Halfspace>]) -> Result<Vec<geometry::Halfspace>> {
    from.iter().map(halfspace_from_js).collect()
}

fn halfspace_to_js(geometry::Halfspace { a, b }: geometry::Halfspace) -> Result<Ts<Halfspace>> {
    to_js(&Halfspace { a, b })
}

/// Returns min(alpha + x, beta), the value of a tropical line at `x`.
#[wasm_bindgen(js_name = tropicalLine)]
pub fn tropical_line(alpha: f64, beta: f64, x: f64) -> f64 {
    geometry::line(alpha, beta, x)
}

/// Returns −τ log(e^(−x/τ) + e^(−y/τ)), which tends to min(x, y) as τ tends to 0.
#[wasm_bindgen(js_name = softMin)]
pub fn soft_min(tau: f64, x: f64, y: f64) -> f64 {
    crate::tropical::soft_min(tau, x, y)
}

/// Returns whether the halfspace contains the point (x1, x2).
#[wasm_bindgen(js_name = inHalfspace)]
pub fn in_halfspace(halfspace: Ts<Halfspace>, x1: f64, x2: f64) -> Result<bool> {
    Ok(halfspace_from_js(&halfspace)?.contains([x1, x2]))
}

/// Returns whether the intersection of the halfspaces is empty, and whether it is bounded.
#[wasm_bindgen]
pub fn intersect(halfspaces: Vec<Ts<Halfspace>>) -> Result<Ts<Intersection>> {
    let region = Region::intersection(&halfspaces_from_js(&halfspaces)?);
    to_js(&Intersection { empty: region.is_empty(), bounded: region.is_bounded() })
}

/// Returns the halfspaces whose intersection is the box of points z with b ≤ z ≤ η, a frame's
/// *pruning polytope*. The frame's two survivors have the costs b = (first, second), and η is its
/// pruning threshold.
#[wasm_bindgen(js_name = pruningHalfspaces)]
pub fn pruning_halfspaces(first: f64, second: f64, eta: f64) -> Result<Vec<Ts<Halfspace>>> {
    geometry::Halfspace::of_pruning([first, second], eta).into_iter().map(halfspace_to_js).collect()
}

/// Returns the x and y of a halfspace's apex, the point at which its boundary turns. The handle for
/// dragging is drawn there. A straight boundary gives its point nearest the centre of
/// `visible_area`.
#[wasm_bindgen]
pub fn apex(halfspace: Ts<Halfspace>, visible_area: Ts<VisibleArea>) -> Result<Vec<f64>> {
    let (x, y) = halfspace_from_js(&halfspace)?.apex(from_js(&visible_area)?.centre);
    Ok(vec![x, y])
}

/// Returns the halfspace moved by this offset.
#[wasm_bindgen]
pub fn translated(halfspace: Ts<Halfspace>, right: f64, up: f64) -> Result<Ts<Halfspace>> {
    halfspace_to_js(halfspace_from_js(&halfspace)?.translated((right, up)))
}

/// Returns a square that shows the apex of every halfspace, and their intersection if it is
/// bounded.
#[wasm_bindgen(js_name = visibleAreaFor)]
pub fn visible_area_for(halfspaces: Vec<Ts<Halfspace>>) -> Result<Ts<VisibleArea>> {
    to_js(&VisibleArea::for_halfspaces(&halfspaces_from_js(&halfspaces)?))
}

/// Returns the default ranges of a weight map around a scale and a word penalty.
#[wasm_bindgen(js_name = weightRangesAround)]
pub fn weight_ranges_around(setting: Ts<Weights>) -> Result<Ts<WeightRanges>> {
    to_js(&WeightRanges::around(from_js(&setting)?))
}
