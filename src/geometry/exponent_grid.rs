//! The grid on which exponents are put before the exact tests.
//!
//! As `f64`s, the numbers 0.1, 0.2 and 0.3 are not evenly spaced, and three exponents that should
//! lie on one line would make a thin triangle. So each axis looks for a step of which all its
//! exponents are whole multiples, up to rounding. If there is none, they are rounded to 13 digits.

use super::polynomial::Polynomial;
use super::vector::Vector;

/// The relative error that rounding may have left in an exponent.
const ROUNDING: f64 = 4e-15;
/// The most steps into which a common step may divide the largest exponent.
const MAX_COMMON_STEPS: f64 = 1e11;
/// The least number of steps in the largest exponent if there is no common step.
const MIN_FINE_STEPS: f64 = 1e14;

#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    /// The number of steps in an exponent of 1, along each axis.
    pub steps_per_unit: Vector,
    /// Whether every exponent was whole, so that the grid changes nothing.
    pub is_whole: bool,
}

impl Grid {
    /// Returns one grid for the exponents of all the polynomials.
    pub fn of(polynomials: &[&Polynomial]) -> Self {
        let terms = || polynomials.iter().flat_map(|polynomial| polynomial.terms());
        let along = |axis: usize| Vec::from_iter(terms().map(|term| term.exponent[axis].abs()));
        Self {
            steps_per_unit: [0, 1].map(|axis| steps_per_unit(&along(axis))),
            is_whole: polynomials.iter().all(|polynomial| polynomial.has_whole_exponents()),
        }
    }

    /// Returns the nearest point of the grid to an exponent, counted in steps.
    pub fn nearest(&self, exponent: Vector) -> Vector {
        [0, 1].map(|axis| (exponent[axis] * self.steps_per_unit[axis]).round())
    }
}

fn steps_per_unit(exponents: &[f64]) -> f64 {
    if exponents.iter().all(|exponent| exponent.fract() == 0.0) {
        return 1.0;
    }
    // The lower bound keeps the result finite. Exponents far below it all count as 0.
    let largest = exponents.iter().copied().fold(1e-100, f64::max);
    let mut steps = 1.0;
    for exponent in exponents {
        let finer = steps * least_denominator(exponent / largest * steps, ROUNDING * steps);
        if finer > MAX_COMMON_STEPS {
            // A multiple of the step so far keeps the earlier exponents on the grid.
            return steps * (MIN_FINE_STEPS / steps).ceil() / largest;
        }
        steps = finer;
    }
    steps / largest
}

/// Returns the denominator of the first convergent of a number's continued fraction that is within
/// `tolerance` of it. It gives up beyond [`MAX_COMMON_STEPS`].
fn least_denominator(value: f64, tolerance: f64) -> f64 {
    let (mut previous, mut denominator) = (0.0, 1.0);
    let mut remainder = value.fract();
    let misses = |scaled: f64, allowed: f64| (scaled - scaled.round()).abs() > allowed;
    while denominator <= MAX_COMMON_STEPS && misses(value * denominator, tolerance * denominator) {
        let inverse = 1.0 / remainder;
        let next = inverse.floor() * denominator + previous;
        previous = denominator;
        denominator = next;
        remainder = inverse.fract();
    }
    denominator
}
