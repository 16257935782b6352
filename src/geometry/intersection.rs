//! The stable intersection of two tropical curves: the limit of their crossings as one curve is
//! moved by an ever smaller generic vector.
//!
//! The second curve is moved symbolically by (δ, δ²), where δ is positive and smaller than any
//! number. The coefficients are rounded to 15 digits of the largest. Every test is then exact, so the multiplicities always sum to the mixed area of the Newton
//! polygons. Every pair of edges is tested.

use serde::Serialize;

use super::lift::{Lift, Lifted, triple_product};
use super::polynomial::Polynomial;
use super::subdivision::{DualEdge, Subdivision};
use super::vector::{Vector, determinant, dot, minus, sides, sort_by_position};
use crate::limits::Limit;
use crate::tropical::weight::equal_up_to_rounding;
use crate::{Error, Result};

/// The most crossings of two curves. Two curves of degree 69, with every term, have 4,761.
const CROSSINGS: Limit = Limit::new(20_000, "The curves cross over the limit of 20,000 times.");

/// A point of the stable intersection of two curves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct StablePoint {
    /// The point's x and y.
    pub at: [f64; 2],
    /// The sum of |det| of the two weighted directions, over the crossings that tend to the point.
    pub multiplicity: f64,
}

/// An edge of a curve, in the form that the exact tests need.
struct ExactEdge {
    /// The ends of the dual edge.
    terms: [usize; 2],
    /// The difference of those two terms, which is zero along the edge.
    line: Lifted,
    /// The edge's start and end, each as two differences of terms that are zero there. An end at
    /// infinity is `None`.
    ends: [Option<[Lifted; 2]>; 2],
}

impl ExactEdge {
    fn all_of(lift: &Lift) -> Vec<Self> {
        let Subdivision { cells, edges } = Subdivision::of(lift);
        let vertex =
            |cell: usize| [1, 2].map(|at| lift.difference([cells[cell][0], cells[cell][at]]));
        let edge = |&DualEdge { terms, cells }: &DualEdge| Self {
            terms,
            line: lift.difference(terms),
            ends: cells.map(|cell| cell.map(vertex)),
        };
        edges.iter().map(edge).collect()
    }

    /// Returns whether the edge has its two ends on opposite sides of another edge's line, which
    /// must not be parallel to it. `shift` is 1 if this edge is the one that moves, and otherwise −1.
    fn straddles(&self, line: Lifted, shift: f64) -> bool {
        let [i, j, _] = line;
        let rises_along_edge = determinant([self.line[0], self.line[1]], [i, j]) > 0.0;
        let is_positive_at = |[first, second]: [Lifted; 2]| {
            let value = triple_product(first, second, line);
            // If the vertex lies on the line, the symbolic move decides its side.
            [value, shift * i, shift * j].into_iter().find(|&part| part != 0.0) > Some(0.0)
        };
        let [start, end] = self.ends;
        start.is_none_or(|vertex| is_positive_at(vertex) != rises_along_edge)
            && end.is_none_or(|vertex| is_positive_at(vertex) == rises_along_edge)
    }
}

/// Returns the stable intersection, sorted by x and then by y. Points that are equal up to rounding
/// count as one. Fails if one polynomial uses min and the other max, or if the curves cross too
/// often.
///
/// ```
/// use tropiscope::geometry::{intersection::stable_intersection, polynomial::Polynomial};
/// let line = Polynomial::from_rows(&[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0]])?;
/// let points = stable_intersection(&line, &line.translated([2.0, 1.0])?)?;
/// assert_eq!((points.len(), points[0].at, points[0].multiplicity), (1, [1.0, 0.0], 1.0));
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn stable_intersection(p: &Polynomial, q: &Polynomial) -> Result<Vec<StablePoint>> {
    if p.convention() != q.convention() {
        return Err(Error::Mismatch("Both polynomials must use min, or both max.".into()));
    }
    let (p, q) = (&winning_terms(p)?, &winning_terms(q)?);
    let [p_lift, q_lift] = Lift::pair([p, q]);
    let q_edges = ExactEdge::all_of(&q_lift);
    let dual = |polynomial: &Polynomial, edge: &ExactEdge| {
        let [from, to] = edge.terms.map(|term| polynomial.terms()[term].exponent);
        minus(to, from)
    };
    let mut crossings: Vec<StablePoint> = Vec::new();
    for fixed in ExactEdge::all_of(&p_lift) {
        for moved in &q_edges {
            let normals = [fixed.line, moved.line].map(|[i, j, _]| [i, j]);
            if determinant(normals[0], normals[1]) != 0.0
                && fixed.straddles(moved.line, -1.0)
                && moved.straddles(fixed.line, 1.0)
            {
                let (first, second) = (dual(p, &fixed), dual(q, moved));
                let multiplicity = determinant(first, second).abs();
                // Rounding can make parallel edges cross, very far away.
                let rounding =
                    1e-12 * ((first[0] * second[1]).abs() + (first[1] * second[0]).abs());
                if p_lift.grid.is_whole || multiplicity > rounding {
                    let lines = [p_lift.tie_line(fixed.terms), q_lift.tie_line(moved.terms)];
                    crossings.push(StablePoint {
                        at: p_lift.crossing(lines[0], lines[1]),
                        multiplicity,
                    });
                    CROSSINGS.check(crossings.len())?;
                }
            }
        }
    }
    Ok(merge_equal_points(&crossings))
}

/// Returns the polynomial without the terms that never win. A large coefficient among them would
/// coarsen the rounding of the others.
fn winning_terms(polynomial: &Polynomial) -> Result<Polynomial> {
    let mut wins = vec![false; polynomial.terms().len()];
    wins[polynomial.winner([0.0; 2])] = true;
    for term in Subdivision::of(&Lift::of(polynomial)).edges.iter().flat_map(|edge| edge.terms) {
        wins[term] = true;
    }
    let kept = polynomial.terms().iter().zip(wins).filter(|&(_, wins)| wins);
    Polynomial::new(kept.map(|(&term, _)| term).collect(), polynomial.convention())
}

/// Sorts the crossings, and adds up those that are at one point.
fn merge_equal_points(crossings: &[StablePoint]) -> Vec<StablePoint> {
    let mut order = Vec::from_iter(0..crossings.len());
    sort_by_position(&mut order, &|index| crossings[index].at);
    let mut points: Vec<StablePoint> = Vec::new();
    for crossing in order.into_iter().map(|index| crossings[index]) {
        let agrees = |point: &StablePoint, axis: usize| {
            equal_up_to_rounding(point.at[axis], crossing.at[axis])
        };
        let mut same_x = points.iter_mut().rev().take_while(|point| agrees(point, 0));
        match same_x.find(|point| agrees(point, 1)) {
            Some(point) => point.multiplicity += crossing.multiplicity,
            None => points.push(crossing),
        }
    }
    points
}

/// Returns area(P + Q) − area(P) − area(Q) for the two Newton polygons P and Q. By Bernstein's
/// theorem the curves meet that many times. For full triangles it is the product of the degrees.
pub fn mixed_area(p: &Polynomial, q: &Polynomial) -> f64 {
    let q_corners = q.newton_polygon();
    let farthest_beyond = |[from, to]: [Vector; 2]| {
        let [x, y] = minus(to, from);
        q_corners
            .iter()
            .map(|&corner| dot(minus(corner, q_corners[0]), [y, -x]))
            .fold(0.0, f64::max)
    };
    sides(&p.newton_polygon()).map(farthest_beyond).sum()
}
