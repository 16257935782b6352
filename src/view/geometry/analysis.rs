//! Turns the text of a polynomial into its curve, and two texts into their intersection. The latest
//! results are kept, because several figures and sentences need each of them.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Deserialize;

use crate::Result;
use crate::format::polynomial::{Mistake, Written};
use crate::geometry::curve::Curve;
use crate::geometry::intersection::{StablePoint, stable_intersection};
use crate::geometry::polynomial::{Convention, Polynomial, Term};

/// The number of results of each kind that are kept.
const CACHE_SIZE: usize = 4;

/// A polynomial as the user typed it.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PolynomialText {
    pub text: String,
    /// The convention that applies unless the text says `min` or `max`.
    pub convention: Convention,
}

/// A polynomial with its curve.
#[derive(Debug)]
pub struct Analysis {
    pub written: Written,
    pub curve: Curve,
}

/// Results with their keys, from the least to the most recently used.
type Cache<Key, Value> = RefCell<Vec<(Key, Rc<Value>)>>;

thread_local! {
    static ANALYSES: Cache<PolynomialText, Analysis> = const { RefCell::new(Vec::new()) };
    static INTERSECTIONS: Cache<[PolynomialText; 2], Vec<StablePoint>> =
        const { RefCell::new(Vec::new()) };
}

fn cached<Key: Clone + PartialEq, Value, Failure>(
    cache: &Cache<Key, Value>,
    key: &Key,
    compute: impl FnOnce() -> std::result::Result<Value, Failure>,
) -> std::result::Result<Rc<Value>, Failure> {
    let mut entries = cache.borrow_mut();
    let value = match entries.iter().position(|(known, _)| known == key) {
        Some(found) => entries.remove(found).1,
        None => Rc::new(compute()?),
    };
    if entries.len() == CACHE_SIZE {
        entries.remove(0);
    }
    entries.push((key.clone(), Rc::clone(&value)));
    Ok(value)
}

impl PolynomialText {
    /// Reads the text, and finds its curve.
    pub fn analyse(&self) -> std::result::Result<Rc<Analysis>, Mistake> {
        let compute = || {
            let written = Written::read(&self.text, self.convention)?;
            Ok(Analysis { curve: Curve::of(&written.polynomial), written })
        };
        ANALYSES.with(|cache| cached(cache, self, compute))
    }

    /// Returns the text of the polynomial after a change, in the same notation.
    pub fn edited(&self, change: impl FnOnce(&Polynomial) -> Result<Polynomial>) -> Result<String> {
        let written = Written::read(&self.text, self.convention)?;
        Ok(Written { polynomial: change(&written.polynomial)?, ..written }.to_text())
    }
}

impl Analysis {
    pub fn polynomial(&self) -> &Polynomial {
        &self.written.polynomial
    }

    pub fn term(&self, index: usize) -> Term {
        self.polynomial().terms()[index]
    }

    /// Returns whether a term wins alone somewhere.
    pub fn has_region(&self, term: usize) -> bool {
        self.curve.regions.binary_search(&term).is_ok()
    }
}

/// Returns the stable intersection of two curves.
pub fn intersection_of(texts: &[PolynomialText; 2]) -> Result<Rc<Vec<StablePoint>>> {
    let compute =
        || stable_intersection(texts[0].analyse()?.polynomial(), texts[1].analyse()?.polynomial());
    INTERSECTIONS.with(|cache| cached(cache, texts, compute))
}
