//! Draws a polynomial's Newton polygon with its dual subdivision. Each term is a point at its
//! exponent. The point is filled if the term has a region, and is hollow otherwise.

use super::{HIGHLIGHT_WIDTH, Scene, area_around};
use crate::format::polynomial::format_monomial;
use crate::geometry::polynomial::Polynomial;
use crate::plot::painter::Painter;
use crate::plot::plane::{Plane, VisibleArea};
use crate::view::geometry::analysis::Analysis;
use crate::view::geometry::parts::Part;

/// The most terms that are labelled.
const MAX_LABELLED_TERMS: usize = 21;
/// The least length in pixels of an exponent of 1 at which there is room for labels.
const MIN_LABELLED_UNIT: f64 = 42.0;
/// The most terms that are drawn as points.
const MAX_DOTTED_TERMS: usize = 500;

pub(super) fn fit(analysis: &Analysis) -> VisibleArea {
    area_around(analysis.polynomial().newton_polygon(), 0.2)
}

/// Draws the axes i and j, and the Newton polygon without its subdivision.
pub(super) fn draw_polygon(
    painter: &mut Painter,
    polynomial: &Polynomial,
    area: VisibleArea,
) -> Plane {
    let new_plane = if polynomial.has_whole_exponents() { Plane::of_lattice } else { Plane::new };
    let plane = new_plane(painter, area, ["i, the exponent of x", "j, the exponent of y"]);
    plane.fill_polygon(painter, &polynomial.newton_polygon(), painter.theme.muted.faded(0.1));
    plane
}

/// Draws a term's point, which is filled if the term wins somewhere.
pub(super) fn draw_term(painter: &mut Painter, at: (f64, f64), radius: f64, wins: bool) {
    let theme = painter.theme;
    painter.disc(at, radius, if wins { theme.foreground } else { theme.background });
    if !wins {
        painter.ring(at, radius, theme.muted.pen(1.5));
    }
}

/// Draws the subdivision's edges and terms, and highlights a part.
pub(super) fn draw_cells(
    painter: &mut Painter,
    plane: &Plane,
    analysis: &Analysis,
    highlighted: Option<Part>,
) {
    let theme = painter.theme;
    if let Some(part) = highlighted {
        let corners =
            Vec::from_iter(analysis.name_of(part).iter().map(|&at| analysis.term(at).exponent));
        match part {
            Part::Term(_) => painter.disc(plane.locate(corners[0]), 13.0, theme.focus),
            Part::Edge(_) => plane.draw_line(painter, &corners, theme.focus.pen(HIGHLIGHT_WIDTH)),
            Part::Vertex(_) => plane.fill_polygon(painter, &corners, theme.focus),
        }
    }
    let terms = analysis.polynomial().terms();
    let is_crowded = terms.len() > MAX_LABELLED_TERMS;
    let pen = theme.foreground.pen(if is_crowded { 1.0 } else { 1.75 });
    for edge in &analysis.curve.edges {
        plane.draw_line(painter, &edge.terms.map(|term| terms[term].exponent), pen);
    }
    for (index, term) in terms.iter().enumerate().filter(|_| terms.len() <= MAX_DOTTED_TERMS) {
        let radius = if is_crowded { 2.5 } else { 4.5 };
        draw_term(painter, plane.locate(term.exponent), radius, analysis.has_region(index));
    }
}

pub(super) fn draw(Scene { analysis, highlighted, area }: &Scene, painter: &mut Painter) {
    let polynomial = analysis.polynomial();
    let plane = draw_polygon(painter, polynomial, *area);
    if painter.wants_hotspots {
        return;
    }
    draw_cells(painter, &plane, analysis, *highlighted);
    let unit = plane.locate([1.0, 0.0]).0 - plane.locate([0.0; 2]).0;
    if polynomial.terms().len() > MAX_LABELLED_TERMS || unit < MIN_LABELLED_UNIT {
        return;
    }
    // The labels have no background, so that they hide no edge.
    let style = painter.theme.foreground.text(12.0);
    for term in polynomial.terms() {
        let (x, y) = plane.locate(term.exponent);
        match format_monomial(term.exponent) {
            monomial if monomial.is_empty() => painter.text((x, y + 15.0), "constant", style),
            monomial => painter.text((x + 5.0, y - 13.0), monomial, style.left()),
        }
    }
}
