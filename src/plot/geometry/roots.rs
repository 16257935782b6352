//! The two pictures of a polynomial in x: its graph with its roots, and the lower hull of the
//! points (k, cₖ). A side of the hull with slope s gives a root at −s.

use super::subdivision::draw_term;
use super::{HIGHLIGHT_WIDTH, Scene, area_around};
use crate::geometry::vector::Vector;
use crate::plot::clip::interpolate;
use crate::plot::painter::Painter;
use crate::plot::plane::{Plane, VisibleArea};
use crate::plot::style::Pen;
use crate::view::geometry::analysis::Analysis;
use crate::view::geometry::format_value;
use crate::view::geometry::parts::Part;
use crate::view::geometry::pointer::Picture;

/// The most terms for which terms and roots are labelled.
const MAX_LABELLED_TERMS: usize = 16;

pub(super) fn fit_graph(analysis: &Analysis) -> VisibleArea {
    let mut corners = Vec::from_iter(analysis.curve.edges.iter().map(|edge| analysis.corner(edge)));
    if corners.is_empty() {
        corners.push([0.0, analysis.polynomial().at([0.0; 2])]);
    }
    area_around(corners, 2.5)
}

fn lifted_points(analysis: &Analysis) -> Vec<Vector> {
    let terms = 0..analysis.polynomial().terms().len();
    terms.map(|term| analysis.dual_point(term, Picture::LowerHull)).collect()
}

pub(super) fn fit_lower_hull(analysis: &Analysis) -> VisibleArea {
    area_around(lifted_points(analysis), 1.0)
}

pub(super) fn draw_graph(Scene { analysis, highlighted, area }: &Scene, painter: &mut Painter) {
    let theme = painter.theme;
    let polynomial = analysis.polynomial();
    let plane = Plane::new(painter, *area, ["x", "p(x)"]);
    let (left, right) = plane.x_range();
    let is_labelled = polynomial.terms().len() <= MAX_LABELLED_TERMS;
    let across = |term: usize| [left, right].map(|x| [x, analysis.term(term).at([x, 0.0])]);
    let roots = analysis.curve.roots();
    let corner = |edge: usize| analysis.corner(&analysis.curve.edges[edge]);
    painter.clipped(plane.area, |painter| {
        match *highlighted {
            Some(Part::Term(term)) => {
                plane.draw_line(painter, &across(term), theme.focus.pen(HIGHLIGHT_WIDTH))
            }
            Some(Part::Edge(edge)) => painter.disc(plane.locate(corner(edge)), 14.0, theme.focus),
            _ => {}
        }
        let term_pen =
            if is_labelled { theme.muted.pen(1.0) } else { theme.muted.faded(0.3).pen(1.0) };
        for term in 0..polynomial.terms().len() {
            plane.draw_line(painter, &across(term), term_pen);
            if is_labelled {
                label_term(
                    painter,
                    &plane,
                    across(term),
                    &analysis.label(term),
                    polynomial.convention().sign(),
                );
            }
        }
        let inner =
            roots.iter().map(|&(_, edge)| corner(edge)).filter(|at| (left..right).contains(&at[0]));
        let [first, last] = [left, right].map(|x| [x, polynomial.at([x, 0.0])]);
        let graph = Vec::from_iter([first].into_iter().chain(inner).chain([last]));
        plane.draw_line(painter, &graph, theme.survivor.pen(3.5));
        for &(root, edge) in &roots {
            let (x, y) = plane.locate(corner(edge));
            painter.disc((x, y), if is_labelled { 5.5 } else { 3.0 }, theme.foreground);
            if is_labelled && (left..right).contains(&root.at) {
                painter
                    .line(&[(x, y), (x, plane.area.bottom)], theme.foreground.pen(1.0).dashed(3.0));
                let mut text = format!("x = {}", format_value(root.at));
                if root.multiplicity != 1.0 {
                    text += &format!("\nmultiplicity {}", format_value(root.multiplicity));
                }
                painter.label(
                    (x, plane.area.bottom - 22.0),
                    &text,
                    theme.foreground.text(13.0).bold(),
                );
            }
        }
    });
}

/// Labels a term's line near the end at which it is farther from the graph of the polynomial.
fn label_term(
    painter: &mut Painter,
    plane: &Plane,
    [from, to]: [Vector; 2],
    label: &str,
    sign: f64,
) {
    let Some([from, to]) = plane.viewport().clip_segment(from.into(), to.into()) else { return };
    let fraction = if sign * (to.1 - from.1) > 0.0 { 0.95 } else { 0.05 };
    let style = painter.theme.foreground.text(13.0);
    painter.label(plane.at(interpolate(from, to, fraction)), label, style);
}

pub(super) fn draw_lower_hull(
    Scene { analysis, highlighted, area }: &Scene,
    painter: &mut Painter,
) {
    let theme = painter.theme;
    let new_plane =
        if analysis.polynomial().has_whole_exponents() { Plane::of_lattice } else { Plane::new };
    let plane = new_plane(painter, *area, ["k, the exponent", "c, the coefficient"]);
    let points = lifted_points(analysis);
    let is_labelled = points.len() <= MAX_LABELLED_TERMS;
    // The labels of sides go outside the hull, and those of points go inside it.
    let outward = analysis.polynomial().convention().sign();
    painter.clipped(plane.area, |painter| {
        let draw_side = |painter: &mut Painter, edge: usize, pen: Pen| {
            plane.draw_line(
                painter,
                &analysis.curve.edges[edge].terms.map(|term| points[term]),
                pen,
            );
        };
        match *highlighted {
            Some(Part::Term(term)) => painter.disc(plane.locate(points[term]), 14.0, theme.focus),
            Some(Part::Edge(edge)) => draw_side(painter, edge, theme.focus.pen(HIGHLIGHT_WIDTH)),
            _ => {}
        }
        for (root, edge) in analysis.curve.roots() {
            draw_side(painter, edge, theme.survivor.pen(3.0));
            if is_labelled {
                let [from, to] =
                    analysis.curve.edges[edge].terms.map(|term| plane.locate(points[term]));
                let (x, y) = interpolate(from, to, 0.5);
                let style = theme.survivor.text(12.0).bold();
                let (x, style) = if outward * root.at > 0.0 {
                    (x - 6.0, style.right())
                } else {
                    (x + 6.0, style.left())
                };
                painter.optional_label(
                    (x, y + outward * 11.0),
                    &format!("slope {}", format_value(-root.at)),
                    style,
                );
            }
        }
        for (term, &point) in points.iter().enumerate() {
            let (x, y) = plane.locate(point);
            draw_term(
                painter,
                (x, y),
                if is_labelled { 6.0 } else { 2.5 },
                analysis.has_region(term),
            );
            if is_labelled {
                let style = theme.foreground.text(13.0).left();
                painter.optional_label((x + 8.0, y - outward * 16.0), &analysis.label(term), style);
            }
        }
    });
}
