//! Finds the part of a curve that is under the pointer, and works out what a drag changes.

use serde::Deserialize;

use super::analysis::Analysis;
use super::parts::Part;
use crate::Result;
use crate::geometry::curve::Edge;
use crate::geometry::polynomial::Polynomial;
use crate::geometry::vector::{Vector, dot, length, minus, sides, step, turn};
use crate::tropical::INF;

/// The distance in pixels within which the pointer is on a point or a line.
const REACH_PIXELS: f64 = 10.0;

/// One of the pictures of a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Picture {
    /// The curve of a polynomial in x and y.
    Curve,
    /// Its Newton polygon with the dual subdivision.
    Subdivision,
    /// The graph of a polynomial in x.
    Graph,
    /// Its points (k, cₖ) with their lower hull.
    LowerHull,
}

/// The pointer's position in a picture.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Pointer {
    pub x: f64,
    pub y: f64,
    /// The length of a pixel in the picture's units.
    pub pixel: f64,
}

impl Pointer {
    fn at(self) -> Vector {
        [self.x, self.y]
    }

    /// Rounds a value to a power of ten that is from 2 to 20 pixels long. A drag then passes
    /// through round numbers, where terms can tie.
    pub fn snap(self, value: f64) -> f64 {
        let steps_per_unit = libm::exp10(-libm::log10(20.0 * self.pixel).floor());
        // Adding 0 turns −0 into 0.
        (value * steps_per_unit).round() / steps_per_unit + 0.0
    }

    /// Returns the nearest of the candidates, each given with its distance, if it is within reach.
    fn pick(self, candidates: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
        let (index, distance) = nearest(candidates)?;
        (distance <= REACH_PIXELS * self.pixel).then_some(index)
    }
}

fn nearest(candidates: impl Iterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    candidates.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Returns the distance from a point to the points `from` + t·`direction`, for t in a range.
fn distance_along(point: Vector, from: Vector, direction: Vector, (low, high): (f64, f64)) -> f64 {
    let along = dot(minus(point, from), direction) / dot(direction, direction);
    length(minus(point, step(from, direction, along.max(low).min(high))))
}

impl Analysis {
    /// Returns a term's point in the picture of the subdivision or of the lower hull.
    pub fn dual_point(&self, term: usize, picture: Picture) -> Vector {
        let term = self.term(term);
        match picture {
            Picture::LowerHull | Picture::Graph => [term.exponent[0], term.coefficient],
            Picture::Subdivision | Picture::Curve => term.exponent,
        }
    }

    /// Returns the corner of the graph of a polynomial in x, at the root that an edge stands for.
    pub fn corner(&self, edge: &Edge) -> Vector {
        [edge.through[0], self.term(edge.terms[0]).at(edge.through)]
    }

    fn distance_to_edge(&self, edge: &Edge, point: Vector) -> f64 {
        let (direction, range) = match (edge.from, edge.to) {
            (_, Some(end)) => (minus(self.curve.vertices[end].at, edge.through), (0.0, 1.0)),
            (Some(_), None) => (edge.direction, (0.0, INF)),
            (None, None) => (edge.direction, (-INF, INF)),
        };
        distance_along(point, edge.through, direction, range)
    }

    /// Returns the distance from a point to the curve, which is ∞ if the curve is empty.
    pub fn distance_to_curve(&self, point: Vector) -> f64 {
        self.curve.edges.iter().map(|edge| self.distance_to_edge(edge, point)).fold(INF, f64::min)
    }

    /// Returns the part that the pointer is on, or whose dual it is on.
    pub fn part_at(&self, picture: Picture, pointer: Pointer) -> Option<Part> {
        let point = pointer.at();
        let distance_to = |other: Vector| length(minus(point, other));
        let pick_term = |distance: &dyn Fn(usize) -> f64| {
            let terms = 0..self.polynomial().terms().len();
            pointer.pick(terms.map(|term| (term, distance(term)))).map(Part::Term)
        };
        let pick_edge = |distance: &dyn Fn(&Edge) -> f64| {
            pointer.pick(self.curve.edges.iter().map(distance).enumerate()).map(Part::Edge)
        };
        let dual = |term: usize| self.dual_point(term, picture);
        match picture {
            Picture::Curve => pointer
                .pick(self.curve.vertices.iter().map(|vertex| distance_to(vertex.at)).enumerate())
                .map(Part::Vertex)
                .or_else(|| pick_edge(&|edge| self.distance_to_edge(edge, point)))
                .or_else(|| Some(Part::Term(self.polynomial().winner(point)))),
            Picture::Graph => pick_edge(&|edge| distance_to(self.corner(edge))).or_else(|| {
                pick_term(&|term| {
                    let [slope, intercept] = dual(term);
                    distance_along(point, [0.0, intercept], [1.0, slope], (-INF, INF))
                })
            }),
            Picture::Subdivision | Picture::LowerHull => {
                let distance_to_dual = |edge: &Edge| {
                    let [from, to] = edge.terms.map(dual);
                    distance_along(point, from, minus(to, from), (0.0, 1.0))
                };
                let cell_around = self.curve.vertices.iter().position(|vertex| {
                    sides(&vertex.cell).all(|[from, to]| turn(dual(from), dual(to), point) >= 0.0)
                });
                pick_term(&|term| distance_to(dual(term)))
                    .or_else(|| pick_edge(&distance_to_dual))
                    .or(cell_around.map(Part::Vertex))
            }
        }
    }

    /// Returns the polynomial after a drag, so that the part under `start` follows the pointer.
    ///
    /// In the curve's picture, a region moves its nearest edge by its own coefficient. An edge moves
    /// by the coefficient of its term of higher degree. A vertex moves the whole curve. In one
    /// variable, a term moves up and down, and a root moves sideways.
    pub fn dragged(&self, picture: Picture, start: Pointer, end: Pointer) -> Result<Polynomial> {
        let polynomial = self.polynomial();
        let offset = minus(end.at(), start.at());
        let raised = |term: usize, by: f64| {
            polynomial.with_coefficient(term, start.snap(self.term(term).coefficient + by))
        };
        let moved_edge = |edge: &Edge, term: usize| {
            let other = if edge.terms[0] == term { edge.terms[1] } else { edge.terms[0] };
            raised(term, -dot(self.term(term).over(self.term(other)).exponent, offset))
        };
        match (picture, self.part_at(picture, start)) {
            (Picture::Curve, Some(Part::Vertex(_))) => {
                polynomial.translated(offset.map(|by| start.snap(by)))
            }
            (Picture::Curve | Picture::Graph, Some(part @ Part::Edge(edge))) => {
                moved_edge(&self.curve.edges[edge], self.leading_term(part))
            }
            (Picture::Curve, Some(Part::Term(term))) => {
                let own =
                    self.curve.edges.iter().enumerate().filter(|it| it.1.terms.contains(&term));
                match nearest(own.map(|(at, edge)| (at, self.distance_to_edge(edge, start.at())))) {
                    Some((edge, _)) => moved_edge(&self.curve.edges[edge], term),
                    None => Ok(polynomial.clone()),
                }
            }
            (Picture::Graph, Some(Part::Term(term))) => {
                raised(term, offset[1] - self.term(term).exponent[0] * offset[0])
            }
            (Picture::LowerHull, Some(Part::Term(term))) => raised(term, offset[1]),
            _ => Ok(polynomial.clone()),
        }
    }
}
