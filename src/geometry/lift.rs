//! The lift of a polynomial: each term as the point (i, j, c) of space, with exact tests on those
//! points. With max the heights are negated, so that the lower hull always gives the curve.
//!
//! The tests use Shewchuk's exact arithmetic, so they never contradict one another. Exponents that
//! are not whole are first rounded to about 13 digits, on a grid that contains short decimals and
//! fractions. The exponents 0.1, 0.2 and 0.3 are then evenly spaced, which as `f64`s they are not.

use robust::{Coord3D, orient3d};

use super::polynomial::Polynomial;
use super::vector::{Vector, determinant, sort_by_position};

/// A point of space, or the difference of two.
pub(super) type Lifted = [f64; 3];

/// The least common multiple of 1 to 10. The exponents' grid divides 1 into a multiple of it.
const DENOMINATORS: f64 = 2520.0;
/// The most grid steps in an exponent. It is far enough below 2⁵³ to round away earlier errors.
const MAX_EXPONENT_STEPS: f64 = (1u64 << 48) as f64;
/// The most grid steps in a rounded height. Differences of such heights are exact.
const MAX_HEIGHT_STEPS: f64 = (1u64 << 51) as f64;

pub(super) struct Lift<'a> {
    pub polynomial: &'a Polynomial,
    /// The point of each term. Its exponent is counted in steps of the grid.
    points: Vec<Lifted>,
    /// The number of grid steps in an exponent of 1.
    steps_per_unit: f64,
}

impl<'a> Lift<'a> {
    pub fn of(polynomial: &'a Polynomial) -> Self {
        Self::on_grid(polynomial, exponent_grid(&[polynomial]))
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
        polynomials.map(|polynomial| {
            let mut lift = Self::on_grid(polynomial, exponent_grid(&polynomials));
            for [_, _, height] in &mut lift.points {
                *height = (*height * steps_per_height).round();
            }
            lift
        })
    }

    fn on_grid(polynomial: &'a Polynomial, steps_per_unit: f64) -> Self {
        let points = polynomial.terms().iter().map(|term| {
            let [i, j] = term.exponent.map(|exponent| (exponent * steps_per_unit).round());
            [i, j, polynomial.convention().sign() * term.coefficient]
        });
        Self { polynomial, points: points.collect(), steps_per_unit }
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
        [j * d - l * c, k * c - i * d].map(|top| top / denominator * self.steps_per_unit + 0.0)
    }
}

/// Returns the determinant of three vectors, with an exact sign.
pub(super) fn triple_product(a: Lifted, b: Lifted, c: Lifted) -> f64 {
    orient3d(coordinates(a), coordinates(b), coordinates(c), coordinates([0.0; 3]))
}

fn coordinates([x, y, z]: Lifted) -> Coord3D<f64> {
    Coord3D { x, y, z }
}

/// Returns the number of steps into which the polynomials' common grid divides an exponent of 1.
fn exponent_grid(polynomials: &[&Polynomial]) -> f64 {
    if polynomials.iter().all(|polynomial| polynomial.has_whole_exponents()) {
        return 1.0;
    }
    let terms = polynomials.iter().flat_map(|polynomial| polynomial.terms());
    let largest = terms.flat_map(|term| term.exponent).map(f64::abs).fold(1.0, f64::max);
    let mut steps = DENOMINATORS;
    while largest * steps * 10.0 <= MAX_EXPONENT_STEPS {
        steps *= 10.0;
    }
    steps
}
