use serde::{Deserialize, Serialize};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::Result;
use crate::geometry::{self, Region};
use crate::plot::VisibleArea;

/// The points where min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃).
#[derive(Clone, Debug, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Halfspace {
    a: [f64; 3],
    b: [f64; 3],
}

#[derive(Clone, Debug, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Intersection {
    empty: bool,
    /// Whether it fits in a square, and so is a tropical polytope.
    bounded: bool,
}

fn halfspace(from: &Ts<Halfspace>) -> Result<geometry::Halfspace> {
    from_js(from).and_then(|Halfspace { a, b }| geometry::Halfspace::new(a, b))
}

fn halfspaces(from: &[Ts<Halfspace>]) -> Result<Vec<geometry::Halfspace>> {
    from.iter().map(halfspace).collect()
}

fn plain(geometry::Halfspace { a, b }: geometry::Halfspace) -> Result<Ts<Halfspace>> {
    to_js(&Halfspace { a, b })
}

#[wasm_bindgen(js_name = tropicalLine)]
pub fn tropical_line(alpha: f64, beta: f64, x: f64) -> f64 {
    geometry::line(alpha, beta, x)
}

#[wasm_bindgen(js_name = softMin)]
pub fn soft_min(tau: f64, x: f64, y: f64) -> f64 {
    crate::tropical::soft_min(tau, x, y)
}

#[wasm_bindgen(js_name = inHalfspace)]
pub fn in_halfspace(of: Ts<Halfspace>, x1: f64, x2: f64) -> Result<bool> {
    Ok(halfspace(&of)?.contains([x1, x2]))
}

#[wasm_bindgen]
pub fn intersect(all: Vec<Ts<Halfspace>>) -> Result<Ts<Intersection>> {
    let region = Region::intersection(&halfspaces(&all)?);
    to_js(&Intersection { empty: region.is_empty(), bounded: region.is_bounded() })
}

#[wasm_bindgen(js_name = pruningHalfspaces)]
pub fn pruning_halfspaces(first: f64, second: f64, eta: f64) -> Result<Vec<Ts<Halfspace>>> {
    geometry::Halfspace::of_pruning([first, second], eta).into_iter().map(plain).collect()
}

/// Where a halfspace's handle is.
#[wasm_bindgen]
pub fn apex(of: Ts<Halfspace>, visible_area: Ts<VisibleArea>) -> Result<Vec<f64>> {
    Ok(<[f64; 2]>::from(halfspace(&of)?.apex(from_js(&visible_area)?.centre)).into())
}

#[wasm_bindgen]
pub fn translated(of: Ts<Halfspace>, right: f64, up: f64) -> Result<Ts<Halfspace>> {
    plain(halfspace(&of)?.translated((right, up)))
}

/// A view of all the handles, and of the intersection if it is bounded.
#[wasm_bindgen(js_name = visibleAreaFor)]
pub fn visible_area_for(all: Vec<Ts<Halfspace>>) -> Result<Ts<VisibleArea>> {
    let all = halfspaces(&all)?;
    let (region, unknown) = (Region::intersection(&all), (f64::NAN, f64::NAN));
    let corners =
        region.cells.iter().filter(|_| region.is_bounded()).flat_map(|cell| cell.corners());
    let tight =
        VisibleArea::around(Vec::from_iter(all.iter().map(|one| one.apex(unknown)).chain(corners)));
    to_js(&VisibleArea { reach: 1.5 * tight.reach, ..tight })
}
