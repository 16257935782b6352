//! Reads and writes a tropical polynomial in x and y, in any of three [notations](Notation).
//!
//! A text that contains `min` or `max` uses ordinary arithmetic, so `2x` is twice x. Any other text
//! uses tropical arithmetic, so `2x` is 2 ⊙ x. Products and powers of sums are multiplied out.

mod read;
mod tokens;
mod write;

use serde::Serialize;

use crate::geometry::polynomial::Polynomial;

pub use tokens::with_convention;
pub use write::{format_monomial, format_power, format_term};

/// A way to write a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `min(1 + 2x, x + y, 0)`
    Ordinary,
    /// `1⊙x^2 ⊕ x⊙y ⊕ 0`
    Circled,
    /// `1*x^2 + x*y + 0`
    Plain,
}

/// A polynomial, with the way in which it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Written {
    /// The polynomial. Its terms are finite and have different exponents.
    pub polynomial: Polynomial,
    /// Any name in front of the polynomial, such as `p(x) =`.
    pub name: String,
    pub notation: Notation,
    /// Whether the text mentions y, even if only to the power 0.
    pub has_y: bool,
}

/// A mistake in a polynomial's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Mistake {
    pub message: String,
    /// The start and the end of the mistake in the text, in UTF-16 units as JavaScript counts them.
    pub range: (usize, usize),
}

impl Mistake {
    fn new(range: (usize, usize), message: impl ToString) -> Self {
        Self { message: message.to_string(), range }
    }
}

impl From<Mistake> for crate::Error {
    fn from(mistake: Mistake) -> Self {
        Self::syntax(mistake.message)
    }
}
