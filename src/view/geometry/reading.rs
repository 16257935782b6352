//! What the page says about a whole polynomial, and about the intersection of two.

use serde::Serialize;

use super::analysis::{Analysis, PolynomialText, intersection_of};
use super::{format_count, format_list, format_point, format_value};
use crate::Result;
use crate::format::polynomial::{Mistake, Notation, format_monomial, format_power};
use crate::geometry::curve::Curve;
use crate::geometry::intersection::mixed_area;
use crate::geometry::polynomial::Convention;
use crate::tropical::weight::equal_up_to_rounding;

/// One term, as the list of sliders shows it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TermView {
    /// The term's monomial, such as `x²y`. It is empty for the constant term.
    pub monomial: String,
    pub coefficient: f64,
    /// Whether the term wins alone somewhere.
    pub wins: bool,
}

/// How a polynomial's text was read, and what its curve or its roots are.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PolynomialView {
    pub convention: Convention,
    /// Whether the polynomial has the two variables x and y.
    pub has_y: bool,
    /// The polynomial in ordinary arithmetic.
    pub ordinary: String,
    /// The polynomial in tropical arithmetic.
    pub tropical: String,
    pub terms: Vec<TermView>,
    /// A sentence that lists the roots, or counts the parts of the curve.
    pub summary: String,
    /// The product of linear factors that is the same function. Only one variable has one.
    pub factored: Option<String>,
}

/// The outcome of reading a polynomial's text.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum PolynomialReading {
    View(PolynomialView),
    Mistake(Mistake),
}

impl PolynomialReading {
    pub fn of(text: &PolynomialText) -> Self {
        text.analyse()
            .map_or_else(Self::Mistake, |analysis| Self::View(PolynomialView::of(&analysis)))
    }
}

impl PolynomialView {
    pub fn of(analysis: &Analysis) -> Self {
        let Analysis { written, curve } = analysis;
        let terms = written.polynomial.terms().iter().zip(0..).map(|(term, index)| TermView {
            monomial: format_monomial(term.exponent),
            coefficient: term.coefficient,
            wins: analysis.has_region(index),
        });
        Self {
            convention: written.polynomial.convention(),
            has_y: written.has_y,
            ordinary: written.display(Notation::Ordinary),
            tropical: written.display(Notation::Circled),
            terms: terms.collect(),
            summary: if written.has_y { describe_curve(curve) } else { describe_roots(curve) },
            factored: (!written.has_y).then(|| factored_form(analysis)),
        }
    }
}

fn describe_roots(curve: &Curve) -> String {
    let roots = Vec::from_iter(curve.roots().iter().map(|(root, _)| match root.multiplicity {
        1.0 => format_value(root.at),
        times => format!("{} (multiplicity {})", format_value(root.at), format_value(times)),
    }));
    match roots.len() {
        0 => "The graph has no corner, so there is no root.".into(),
        1 => format!("The only root is {}.", roots[0]),
        _ => format!("The roots are {}.", format_list(roots)),
    }
}

fn describe_curve(curve: &Curve) -> String {
    if curve.edges.is_empty() {
        return "One term wins everywhere, so the curve is empty.".into();
    }
    if curve.vertices.is_empty() {
        let lines = format_count(curve.edges.len(), "straight line", "parallel lines");
        return format!("The exponents lie on one line, so the curve is {lines} with no vertex.");
    }
    let mut counts = vec![
        format_count(curve.vertices.len(), "vertex", "vertices"),
        format_count(curve.num_segments(), "bounded edge", "bounded edges"),
        format_count(curve.edges.len() - curve.num_segments(), "ray", "rays"),
    ];
    if curve.num_cycles() > 0 {
        counts.push(format_count(curve.num_cycles(), "cycle", "cycles"));
    }
    format!("The curve has {}.", format_list(counts))
}

/// Returns c ⊙ xᵏ ⊙ (x ⊕ r₁) ⊙ … for a polynomial in x. Here c is the coefficient of the highest
/// power, k is the lowest power, and each root is repeated by its multiplicity.
fn factored_form(analysis: &Analysis) -> String {
    let bracketed = |value: f64| match format_value(value) {
        negative if negative.starts_with('−') => format!("({negative})"),
        digits => digits,
    };
    let terms = analysis.polynomial().terms().iter().copied();
    let by_power = |keeps_first: fn(&f64, &f64) -> bool| {
        terms.clone().reduce(|a, b| if keeps_first(&a.exponent[0], &b.exponent[0]) { a } else { b })
    };
    let leading = by_power(f64::gt).filter(|highest| highest.coefficient != 0.0);
    let common_power = by_power(f64::lt).filter(|lowest| lowest.exponent[0] != 0.0);
    let mut factors = Vec::from_iter(leading.map(|highest| bracketed(highest.coefficient)));
    factors.extend(common_power.map(|lowest| format_monomial(lowest.exponent)));
    for (root, _) in analysis.curve.roots() {
        factors.push(format_power(&format!("(x ⊕ {})", bracketed(root.at)), root.multiplicity));
    }
    if factors.is_empty() { "0".into() } else { factors.join(" ⊙ ") }
}

/// The stable intersection of two curves, in words.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct IntersectionView {
    /// Each point and its multiplicity.
    pub rows: Vec<(String, String)>,
    /// Sentences that compare the sum of the multiplicities with Bézout's number.
    pub summary: String,
}

impl IntersectionView {
    pub fn of(texts: &[PolynomialText; 2]) -> Result<Self> {
        let points = intersection_of(texts)?;
        let (first, second) = (texts[0].analyse()?, texts[1].analyse()?);
        let (p, q) = (first.polynomial(), second.polynomial());
        let rows =
            points.iter().map(|point| (format_point(point.at), format_value(point.multiplicity)));
        let rows = Vec::from_iter(rows);
        let total: f64 = points.iter().map(|point| point.multiplicity).sum();
        let count = format_count(rows.len(), "point", "points");
        let meeting = match rows.len() {
            0 => "The curves have no stable intersection.".into(),
            1 => format!("The curves meet in 1 point, of multiplicity {}.", rows[0].1),
            2..=9 => {
                let addends = Vec::from_iter(rows.iter().map(|row| row.1.as_str())).join(" + ");
                format!(
                    "The curves meet in {count}, which count {addends} = {}.",
                    format_value(total)
                )
            }
            _ => format!("The curves meet in {count}, which count {} in all.", format_value(total)),
        };
        let mixed = mixed_area(p, q);
        let bernstein = format!("the mixed area of their Newton polygons, {}", format_value(mixed));
        let theorem = match p.degree().zip(q.degree()) {
            Some((d, e)) => {
                let is_shifted = [p, q].iter().any(|it| it.common_monomial() != [0.0; 2]);
                let opening = if is_shifted { "With a common monomial divided out, " } else { "" };
                let bezout = format!("{opening}Bézout's number is {d} × {e} = {}.", d * e);
                if equal_up_to_rounding(d * e, mixed) {
                    bezout
                } else {
                    format!(
                        "{bezout} A Newton polygon here is not the full triangle of its degree, so the curves meet fewer times. The count is {bernstein}."
                    )
                }
            }
            None => {
                format!("An exponent is not whole, so Bézout's number gives way to {bernstein}.")
            }
        };
        Ok(Self { rows, summary: format!("{meeting} {theorem}") })
    }
}
