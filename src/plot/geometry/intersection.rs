//! Draws two curves with their stable intersection, and the subdivision that is dual to their union.
//!
//! The union is the curve of the tropical product. A crossing is a vertex of the union, and its
//! dual is a mixed cell. Where two edges cross, that cell is a parallelogram whose area is the
//! crossing's multiplicity.

use serde::Deserialize;

use super::area_around;
use super::curve::{draw_edges, landmarks};
use super::subdivision::draw_polygon;
use crate::Result;
use crate::geometry::curve::Curve;
use crate::geometry::polynomial::{Polynomial, product};
use crate::geometry::vector::{convex_hull, minus, step};
use crate::plot::clip::Area;
use crate::plot::painter::{Painter, Target};
use crate::plot::plane::{Plane, VisibleArea};
use crate::view::geometry::analysis::{PolynomialText, intersection_of};
use crate::view::geometry::{format_point, format_value};

/// The most intersection points that are drawn large, with their multiplicities.
const MAX_LABELLED_POINTS: usize = 30;
/// The most pairs of terms for which the product's subdivision is drawn.
const MAX_PRODUCT_PAIRS: usize = 20_000;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct IntersectionFigure {
    pub polynomials: [PolynomialText; 2],
    pub area: Option<VisibleArea>,
}

impl IntersectionFigure {
    pub(super) fn shown_area(&self) -> Result<VisibleArea> {
        let mut points =
            Vec::from_iter(intersection_of(&self.polynomials)?.iter().map(|point| point.at));
        for text in &self.polynomials {
            points.extend(landmarks(&text.analyse()?.curve));
        }
        Ok(self.area.unwrap_or_else(|| area_around(points, 2.0)))
    }

    pub(super) fn draw_curves(&self, painter: &mut Painter) {
        if let Err(error) = self.try_to_draw_curves(painter) {
            painter.placeholder(&error.to_string());
        }
    }

    fn try_to_draw_curves(&self, painter: &mut Painter) -> Result<()> {
        let theme = painter.theme;
        let plane = Plane::new(painter, self.shown_area()?, ["x", "y"]);
        let (first, second) = (self.polynomials[0].analyse()?, self.polynomials[1].analyse()?);
        let points = intersection_of(&self.polynomials)?;
        painter.clipped(plane.area, |painter| {
            // The first curve is wide, so that it still shows where the second lies on it.
            draw_edges(painter, &plane, &first.curve, theme.survivor.pen(5.0));
            draw_edges(painter, &plane, &second.curve, theme.changed.pen(2.25));
            for point in points.iter() {
                let (at, multiplicity) = (plane.locate(point.at), format_value(point.multiplicity));
                let tip = format!("{}, multiplicity {multiplicity}", format_point(point.at));
                painter.hotspot(
                    Area::around(at, 10.0, 10.0),
                    Target { tip: Some(tip), ..Target::default() },
                );
                if points.len() > MAX_LABELLED_POINTS {
                    painter.disc(at, 3.5, theme.foreground);
                    continue;
                }
                let style = theme.background.text(12.0).bold();
                painter.disc(
                    at,
                    9.0_f64.max(style.width_of(&multiplicity) / 2.0 + 3.0),
                    theme.foreground,
                );
                painter.text(at, multiplicity, style);
            }
        });
        Ok(())
    }

    pub(super) fn draw_mixed_cells(&self, painter: &mut Painter) {
        if self.try_to_draw_mixed_cells(painter).is_none() {
            painter.placeholder("The product is too large to draw.");
        }
    }

    fn try_to_draw_mixed_cells(&self, painter: &mut Painter) -> Option<()> {
        let theme = painter.theme;
        let (first, second) =
            (self.polynomials[0].analyse().ok()?, self.polynomials[1].analyse().ok()?);
        let (p, q) = (first.polynomial(), second.polynomial());
        if p.terms().len() * q.terms().len() > MAX_PRODUCT_PAIRS {
            return None;
        }
        let union =
            Polynomial::new(product(p.terms(), q.terms(), p.convention()).ok()?, p.convention())
                .ok()?;
        let plane = draw_polygon(painter, &union, area_around(union.newton_polygon(), 0.1));
        let points = intersection_of(&self.polynomials).ok()?;
        for point in points.iter() {
            let exponent = |term: usize| union.terms()[term].exponent;
            let cell = Vec::from_iter(
                convex_hull(union.ties(point.at), &exponent).into_iter().map(exponent),
            );
            plane.fill_polygon(painter, &cell, theme.foreground.faded(0.2));
            if points.len() <= MAX_LABELLED_POINTS {
                let middle =
                    cell.iter().fold([0.0; 2], |sum, &at| step(sum, at, 1.0 / cell.len() as f64));
                painter.text(
                    plane.locate(middle),
                    format_value(point.multiplicity),
                    theme.foreground.text(14.0).bold(),
                );
            }
        }
        // An edge has the colour of the curve that it is dual to, or of neither where they overlap.
        let curve = Curve::of(&union);
        for edge in &curve.edges {
            let end =
                edge.to.map_or(step(edge.through, edge.direction, 2.0), |to| curve.vertices[to].at);
            let inner = step(edge.through, minus(end, edge.through), 0.5);
            let colour = match [p, q].map(|polynomial| polynomial.ties(inner).len() > 1) {
                [true, false] => theme.survivor,
                [false, true] => theme.changed,
                _ => theme.foreground,
            };
            let pen = colour.pen(if points.len() > MAX_LABELLED_POINTS { 1.0 } else { 2.5 });
            plane.draw_line(painter, &edge.terms.map(|term| union.terms()[term].exponent), pen);
        }
        Some(())
    }
}
