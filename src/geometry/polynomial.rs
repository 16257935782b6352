//! Tropical polynomials in x and y. A polynomial is the least (or the greatest) of its terms, and
//! a term is c + i·x + j·y. The number c is the term's coefficient, and (i, j) is its exponent.

use serde::{Deserialize, Serialize};

use super::vector::{Vector, convex_hull, dot, minus};
use crate::limits::Limit;
use crate::number::format_short;
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// The most terms in a polynomial. The time to find a curve grows with the square of their number.
pub const TERMS: Limit = Limit::new(2500, "The polynomial is over the limit of 2,500 terms.");
/// The greatest magnitude of a coefficient.
pub const MAX_COEFFICIENT: f64 = 1e12;
/// The greatest magnitude of an exponent.
const MAX_EXPONENT: f64 = 1e9;

/// Whether tropical addition takes the minimum or the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Convention {
    Min,
    Max,
}

impl Convention {
    /// Returns 1 for min and −1 for max. Multiplying values by it makes the winner the least.
    pub fn sign(self) -> f64 {
        if self == Self::Min { 1.0 } else { -1.0 }
    }

    /// Returns “min” or “max”.
    pub fn name(self) -> &'static str {
        if self == Self::Min { "min" } else { "max" }
    }
}

/// The function `coefficient` + i·x + j·y, where `exponent` is (i, j).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub coefficient: f64,
    pub exponent: Vector,
}

impl Term {
    /// Returns the term's value at a point.
    pub fn at(self, point: Vector) -> f64 {
        self.coefficient + dot(self.exponent, point)
    }

    /// Returns the tropical product, which is the ordinary sum.
    pub fn times(self, other: Self) -> Self {
        let exponent = [0, 1].map(|axis| self.exponent[axis] + other.exponent[axis]);
        Self { coefficient: self.coefficient + other.coefficient, exponent }
    }

    /// Returns the tropical quotient, which is the ordinary difference.
    pub fn over(self, other: Self) -> Self {
        self.times(other.power(-1.0))
    }

    /// Returns the tropical power, which is the ordinary multiple.
    pub fn power(self, k: f64) -> Self {
        Self { coefficient: k * self.coefficient, exponent: self.exponent.map(|e| k * e) }
    }
}

/// A polynomial with at least one finite term. Results refer to a term by its index.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    terms: Vec<Term>,
    convention: Convention,
}

impl Polynomial {
    /// Creates a polynomial. A term whose coefficient is ∞ (−∞ with max) never wins. Fails if a
    /// number is out of range, if there are too many terms, or if no term is finite.
    pub fn new(terms: Vec<Term>, convention: Convention) -> Result<Self> {
        TERMS.check(terms.len())?;
        for &Term { coefficient, exponent } in &terms {
            if !(coefficient.abs() <= MAX_COEFFICIENT || coefficient * convention.sign() == INF) {
                let found = format_short(coefficient);
                return Err(Error::invalid_option("A coefficient", "from −1e12 to 1e12", found));
            }
            if let Some(&bad) = exponent.iter().find(|e| e.is_nan() || e.abs() > MAX_EXPONENT) {
                let found = format_short(bad);
                return Err(Error::invalid_option("An exponent", "from −1e9 to 1e9", found));
            }
        }
        if !terms.iter().any(|term| term.coefficient.is_finite()) {
            return Err(Error::invalid_option("The number of finite terms", "at least 1", 0));
        }
        Ok(Self { terms, convention })
    }

    /// Creates a min-plus polynomial from rows `[c, i, j]`. Fails as [`Self::new`] does.
    pub fn from_rows(rows: &[[f64; 3]]) -> Result<Self> {
        let term = |&[coefficient, i, j]: &[f64; 3]| Term { coefficient, exponent: [i, j] };
        Self::new(rows.iter().map(term).collect(), Convention::Min)
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn convention(&self) -> Convention {
        self.convention
    }

    /// Returns the index of a term that wins at a point.
    pub fn winner(&self, point: Vector) -> usize {
        let value = |index: &usize| self.convention.sign() * self.terms[*index].at(point);
        (0..self.terms.len()).min_by(|a, b| value(a).total_cmp(&value(b))).unwrap_or(0)
    }

    /// Returns the polynomial's value at a point.
    pub fn at(&self, point: Vector) -> f64 {
        self.terms[self.winner(point)].at(point)
    }

    /// Returns the indices of the terms that are within [`TIE`] of winning at a point.
    pub fn ties(&self, point: Vector) -> Vec<usize> {
        let winner = self.terms[self.winner(point)];
        let is_tied = |&index: &usize| self.terms[index].over(winner).at(point).abs() <= TIE;
        (0..self.terms.len()).filter(is_tied).collect()
    }

    /// Returns the corners of the Newton polygon, which is the convex hull of the exponents.
    pub fn newton_polygon(&self) -> Vec<Vector> {
        let finite = (0..self.terms.len()).filter(|&at| self.terms[at].coefficient.is_finite());
        let exponent = |index: usize| self.terms[index].exponent;
        convex_hull(finite.collect(), &exponent).into_iter().map(exponent).collect()
    }

    /// Returns the least exponent of x and of y. Dividing by that monomial leaves the curve as it is.
    pub fn common_monomial(&self) -> Vector {
        let corners = self.newton_polygon();
        [0, 1].map(|axis| corners.iter().map(|at| at[axis]).fold(INF, f64::min))
    }

    /// Returns the degree after dividing by the common monomial, or `None` if an exponent is not whole.
    pub fn degree(&self) -> Option<f64> {
        let (corners, least) = (self.newton_polygon(), self.common_monomial());
        let degree = corners.iter().map(|&at| dot(minus(at, least), [1.0; 2])).fold(0.0, f64::max);
        self.has_whole_exponents().then_some(degree)
    }

    /// Returns whether every exponent is a pair of whole numbers.
    pub fn has_whole_exponents(&self) -> bool {
        self.terms.iter().all(|term| term.exponent.iter().all(|e| e.fract() == 0.0))
    }

    /// Returns the polynomial whose curve is this one's, moved by `offset`.
    pub fn translated(&self, offset: Vector) -> Result<Self> {
        let moved = |term: &Term| Term { coefficient: term.at(offset.map(|by| -by)), ..*term };
        Self::new(self.terms.iter().map(moved).collect(), self.convention)
    }

    /// Returns the polynomial with one coefficient replaced. An unknown index changes nothing.
    pub fn with_coefficient(&self, index: usize, coefficient: f64) -> Result<Self> {
        let mut terms = self.terms.clone();
        if let Some(term) = terms.get_mut(index) {
            term.coefficient = coefficient;
        }
        Self::new(terms, self.convention)
    }

    /// Returns the polynomial of the other convention that has the opposite coefficients. Its curve
    /// is this one's, turned by a half turn about the origin.
    pub fn mirrored(&self) -> Self {
        let opposite = |term: &Term| Term { coefficient: -term.coefficient, ..*term };
        let is_min = self.convention == Convention::Min;
        Self {
            terms: self.terms.iter().map(opposite).collect(),
            convention: if is_min { Convention::Max } else { Convention::Min },
        }
    }
}

/// A list of terms that keeps only the winning coefficient of each exponent.
pub struct TermList {
    convention: Convention,
    terms: Vec<Term>,
    /// The bits of each exponent with the index of its term, sorted.
    index: Vec<([u64; 2], usize)>,
}

impl TermList {
    pub fn new(convention: Convention) -> Self {
        Self { convention, terms: Vec::new(), index: Vec::new() }
    }

    /// Adds a term tropically. Fails if the list would pass the limit on terms.
    pub fn add(&mut self, term: Term) -> Result<()> {
        // Adding 0 turns −0 into 0.
        let key = term.exponent.map(|e| (e + 0.0).to_bits());
        match self.index.binary_search_by_key(&key, |&(key, _)| key) {
            Ok(found) => {
                let kept = &mut self.terms[self.index[found].1];
                if self.convention.sign() * (term.coefficient - kept.coefficient) < 0.0 {
                    *kept = term;
                }
            }
            Err(place) => {
                TERMS.check(self.terms.len() + 1)?;
                self.index.insert(place, (key, self.terms.len()));
                self.terms.push(term);
            }
        }
        Ok(())
    }

    /// Returns the terms, in the order in which their exponents first appeared.
    pub fn into_terms(self) -> Vec<Term> {
        self.terms
    }
}

/// Returns the terms of the tropical product of two lists of terms. Fails if there are too many.
pub fn product(left: &[Term], right: &[Term], convention: Convention) -> Result<Vec<Term>> {
    let mut list = TermList::new(convention);
    for &first in left {
        for &second in right {
            list.add(first.times(second))?;
        }
    }
    Ok(list.into_terms())
}
