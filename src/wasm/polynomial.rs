//! Tropical polynomials for the package, and the facts about them that lessons need.

use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::Result;
use crate::geometry::curve::{Curve, Edge, Root};
use crate::geometry::intersection::{self, StablePoint};
use crate::geometry::polynomial::Polynomial;
use crate::view::geometry::facts::GeometryFields;

/// A tropical plane curve. Terms are given by their indices in the caller's list.
#[derive(Serialize, tsify::Tsify)]
pub struct TropicalCurve {
    /// The x and y of each vertex.
    vertices: Vec<[f64; 2]>,
    /// The bounded edges.
    edges: Vec<CurveEdge>,
    /// The unbounded edges that start at a vertex.
    rays: Vec<CurveRay>,
    /// The whole lines. A curve has them, and no vertex, if its exponents lie on one line.
    lines: Vec<CurveLine>,
    /// The cell of the dual subdivision for each vertex, as the terms at its corners, anticlockwise.
    subdivision: Vec<Vec<usize>>,
}

/// A bounded edge of a curve.
#[derive(Serialize, tsify::Tsify)]
pub struct CurveEdge {
    /// The index of the vertex at which the edge starts.
    from: usize,
    /// The index of the vertex at which the edge ends.
    to: usize,
    /// The direction from the start, as the shortest whole vector if the exponents are whole.
    direction: [f64; 2],
    /// The length of the dual edge, counted in steps as long as `direction`.
    weight: f64,
    /// The two terms at the ends of the dual edge.
    terms: [usize; 2],
}

/// A ray of a curve. Its fields mean what they mean in an edge.
#[derive(Serialize, tsify::Tsify)]
pub struct CurveRay {
    from: usize,
    direction: [f64; 2],
    weight: f64,
    terms: [usize; 2],
}

/// A whole line of a curve. Its other fields mean what they mean in an edge.
#[derive(Serialize, tsify::Tsify)]
pub struct CurveLine {
    /// The line's nearest point to the origin.
    through: [f64; 2],
    direction: [f64; 2],
    weight: f64,
    terms: [usize; 2],
}

/// Reads a polynomial from the numbers c, i and j of one term after another.
fn polynomial_of(numbers: &[f64]) -> Result<Polynomial> {
    Polynomial::from_rows(numbers.as_chunks().0)
}

/// Returns the roots of a polynomial whose terms all have j = 0, in ascending order.
#[wasm_bindgen(js_name = tropicalRoots)]
pub fn tropical_roots(terms: &[f64]) -> Result<Vec<Ts<Root>>> {
    Curve::of(&polynomial_of(terms)?).roots().iter().map(|(root, _)| to_js(root)).collect()
}

/// Returns the curve of a polynomial.
#[wasm_bindgen(js_name = tropicalCurve)]
pub fn tropical_curve(terms: &[f64]) -> Result<Ts<TropicalCurve>> {
    let curve = Curve::of(&polynomial_of(terms)?);
    let (vertices, subdivision) = curve.vertices.into_iter().map(|it| (it.at, it.cell)).unzip();
    let mut listed =
        TropicalCurve { vertices, subdivision, edges: vec![], rays: vec![], lines: vec![] };
    for Edge { from, to, through, direction, weight, terms } in curve.edges {
        match (from, to) {
            (Some(from), Some(to)) => {
                listed.edges.push(CurveEdge { from, to, direction, weight, terms })
            }
            (Some(from), None) => listed.rays.push(CurveRay { from, direction, weight, terms }),
            (None, _) => listed.lines.push(CurveLine { through, direction, weight, terms }),
        }
    }
    to_js(&listed)
}

/// Returns the stable intersection of the curves of two polynomials.
#[wasm_bindgen(js_name = stableIntersection)]
pub fn stable_intersection(p: &[f64], q: &[f64]) -> Result<Vec<Ts<StablePoint>>> {
    let points = intersection::stable_intersection(&polynomial_of(p)?, &polynomial_of(q)?)?;
    points.iter().map(to_js).collect()
}

/// Returns the value of a lesson's fact about the Geometry view, if it has one.
#[wasm_bindgen(js_name = geometryFact)]
pub fn geometry_fact(
    fields: Ts<GeometryFields>,
    name: &str,
    first: f64,
    second: f64,
) -> Result<Option<f64>> {
    from_js(&fields)?.fact(name, [first, second])
}
