//! The lift of a polynomial: each term as the point (i, j, c) of space, with exact tests on those
//! points. With max the heights are negated, so that the lower hull always gives the curve.
//!
//! The tests use Shewchuk's exact arithmetic, so they never contradict one another. Exponents that
//! are not whole are first put on a [grid](super::exponent_grid).

use robust::{Coord3D, orient3d};

use super::exponent_grid::Grid;
use super::polynomial::Polynomial;
use super::vector::{Vector, determinant, sort_by_position};

/// A point of space, or the difference of two.
pub(super) type Lifted = [f64; 3];

/// The most grid steps in a rounded height. Differences of such heights are exact.
const MAX_HEIGHT_STEPS: f64 = (1u64 << 51) as f64;

pub(super) struct Lift<'a> {
    pub polynomial: &'a Polynomial,
    /// The point of each term. Its exponent is counted in steps of the grid.
    points: Vec<Lifted>,
    pub grid: Grid,
}

impl<'a> Lift<'a> {
    pub fn of(polynomial: &'a Polynomial) -> Self {
        Self::on_grid(polynomial, Grid::of(&[polynomial]))
    }

    /// Lifts two polynomials on one grid, and rounds their heights to a common grid too. A
    /// difference of two points of one lift can then be compared exactly with the other's.
    pub fn pair(polynomials: [&'a Polynomial; 2]) -> [Self; 2] {
        let terms = polynomials.iter().flat_map(|polynomial| polynomial.terms());
        let heights = terms.map(|term| term.coefficient.abs()).filter(|height| height.is_finite());
        let tallest = heights.fold(1.0, f64::max);
        // A power of two keeps whole numbers exact.
        let mut steps_per_height = MAX_HEIGHT_STEPS;
        while tallest * steps_per_height > MAX_HEIGHT_STEPS {
            steps_per_height /= 2.0;
        }
        let grid = Grid::of(&polynomials);
        polynomials.map(|polynomial| {
            let mut lift = Self::on_grid(polynomial, grid);
            for [_, _, height] in &mut lift.points {
                *height = (*height * steps_per_height).round();
            }
            lift
        })
    }

    fn on_grid(polynomial: &'a Polynomial, grid: Grid) -> Self {
        let points = polynomial.terms().iter().map(|term| {
            let [i, j] = grid.nearest(term.exponent);
            [i, j, polynomial.convention().sign() * term.coefficient]
        });
        Self { polynomial, points: points.collect(), grid }
    }

    /// Returns a term's exponent, in steps of the grid.
    pub fn base(&self, term: usize) -> Vector {
        [self.points[term][0], self.points[term][1]]
    }

    pub fn height(&self, term: usize) -> f64 {
        self.points[term][2]
    }

    /// Returns the vector from one term's point to another's.
    pub fn difference(&self, [from, to]: [usize; 2]) -> Lifted {
        [0, 1, 2].map(|axis| self.points[to][axis] - self.points[from][axis])
    }

    /// Returns the lowest finite term of each exponent, sorted by i and then by j.
    pub fn distinct_terms(&self) -> Vec<usize> {
        let is_finite = |&term: &usize| self.height(term).is_finite();
        let mut terms = Vec::from_iter((0..self.points.len()).filter(is_finite));
        sort_by_position(&mut terms, &|term| self.base(term));
        terms.dedup_by(|later, kept| {
            let is_same = self.base(*later) == self.base(*kept);
            if is_same && self.height(*later) < self.height(*kept) {
                *kept = *later;
            }
            is_same
        });
        terms
    }

    /// Returns a number that is positive if `term` lies above the plane through an anticlockwise
    /// triangle, negative if it lies below, and 0 if it lies on the plane.
    pub fn side_of_plane(&self, [a, b, c]: [usize; 3], term: usize) -> f64 {
        let [a, b, c, term] = [a, b, c, term].map(|index| coordinates(self.points[index]));
        orient3d(b, c, term, a)
    }

    /// Returns the equation of the line on which two terms tie, as (i, j, c) for c + i·x + j·y = 0.
    /// Its exponents are in steps of the grid, and its constant is not rounded.
    pub fn tie_line(&self, pair: [usize; 2]) -> Lifted {
        let [i, j, _] = self.difference(pair);
        let [from, to] = pair.map(|term| self.polynomial.terms()[term].coefficient);
        [i, j, to - from]
    }

    /// Returns the point at which two results of [`Self::tie_line`] cross. They must not be
    /// parallel.
    pub fn crossing(&self, [i, j, c]: Lifted, [k, l, d]: Lifted) -> Vector {
        let denominator = determinant([i, j], [k, l]);
        // Adding 0 turns −0 into 0.
        let numerators = [j * d - l * c, k * c - i * d];
        [0, 1].map(|axis| numerators[axis] / denominator * self.grid.steps_per_unit[axis] + 0.0)
    }
}

/// Returns the determinant of three vectors, with an exact sign.
pub(super) fn triple_product(a: Lifted, b: Lifted, c: Lifted) -> f64 {
    orient3d(coordinates(a), coordinates(b), coordinates(c), coordinates([0.0; 3]))
}

fn coordinates([x, y, z]: Lifted) -> Coord3D<f64> {
    Coord3D { x, y, z }
}
