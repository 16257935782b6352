//! Draws a tropical plane curve, with each region's term and each edge's weight.

use super::{HIGHLIGHT_WIDTH, Scene, area_around};
use crate::geometry::curve::{Curve, Edge};
use crate::geometry::vector::{Vector, area_and_centre, dot, length, minus, sides, step, turn};
use crate::plot::clip::{Area, Point, clip_to_half_plane, interpolate};
use crate::plot::painter::Painter;
use crate::plot::plane::{Plane, VisibleArea};
use crate::plot::style::Pen;
use crate::view::geometry::analysis::Analysis;
use crate::view::geometry::format_value;
use crate::view::geometry::parts::Part;

/// The most edges for which a curve is drawn with thick lines and with dots at its vertices.
const MAX_BOLD_EDGES: usize = 200;
/// The length in pixels of the longest arrow that shows balancing.
const ARROW_LENGTH: f64 = 60.0;

/// Returns the points that show the shape of a curve: its vertices, or a point on each of its lines.
pub(super) fn landmarks(curve: &Curve) -> impl Iterator<Item = Vector> {
    let starts = curve.edges.iter().map(|edge| edge.through);
    curve.vertices.iter().map(|vertex| vertex.at).chain(starts)
}

pub(super) fn fit(analysis: &Analysis) -> VisibleArea {
    area_around(landmarks(&analysis.curve), 2.0)
}

/// Returns the ends of the part of an edge that lies in a rectangle of the plane.
pub(super) fn visible_ends(curve: &Curve, edge: &Edge, viewport: Area) -> Option<[Vector; 2]> {
    // An end at infinity is replaced by a point that is sure to be out of view.
    let distance = length(minus(viewport.centre().into(), edge.through));
    let far = (distance + viewport.width() + viewport.height()) / length(edge.direction);
    let [from, to] = [(edge.from, -far), (edge.to, far)].map(|(vertex, steps)| match vertex {
        Some(vertex) => curve.vertices[vertex].at,
        None => step(edge.through, edge.direction, steps),
    });
    Some(viewport.clip_segment(from.into(), to.into())?.map(Vector::from))
}

/// Returns, for each term, the part of a rectangle of the plane in which it wins.
pub(super) fn visible_regions(analysis: &Analysis, viewport: Area) -> Vec<Vec<Point>> {
    let mut regions = vec![Vec::new(); analysis.polynomial().terms().len()];
    for &term in &analysis.curve.regions {
        regions[term] = viewport.corners();
    }
    let sign = analysis.polynomial().convention().sign();
    for &Edge { terms: [first, second], .. } in &analysis.curve.edges {
        for (term, rival) in [(first, second), (second, first)] {
            let lead = analysis.term(rival).over(analysis.term(term));
            regions[term] = clip_to_half_plane(&regions[term], |at| sign * lead.at(at.into()));
        }
    }
    regions
}

/// Returns whether a rectangle lies inside a region, whose corners are in pixels.
fn encloses(region: &[Point], area: Area) -> bool {
    // In pixels y grows downwards, so the inside of a region is on the negative side of its edges.
    let is_inside =
        |at: Point| sides(region).all(|[a, b]| turn(a.into(), b.into(), at.into()) <= 1e-6);
    area.corners().into_iter().all(is_inside)
}

/// Draws a curve's edges. An edge whose weight is not 1 is thicker, and shows its weight.
pub(super) fn draw_edges(painter: &mut Painter, plane: &Plane, curve: &Curve, pen: Pen) {
    let is_bold = curve.edges.len() <= MAX_BOLD_EDGES;
    let pen = if is_bold { pen } else { Pen { width: pen.width / 2.0, ..pen } };
    for edge in &curve.edges {
        let Some(ends) = visible_ends(curve, edge, plane.viewport()) else { continue };
        let [from, to] = ends.map(|end| plane.locate(end));
        if edge.weight == 1.0 || !is_bold {
            painter.line(&[from, to], pen);
            continue;
        }
        painter.line(&[from, to], Pen { width: pen.width + 2.0, ..pen });
        let (x, y) = interpolate(from, to, 0.5);
        let text = format!("weight {}", format_value(edge.weight));
        let style = pen.colour.text(12.0).bold();
        // The label stands beside the edge, clear of it.
        let normal =
            step([0.0; 2], [edge.direction[1], edge.direction[0]], 1.0 / length(edge.direction));
        let clearance = 6.0 + dot(normal.map(f64::abs), [style.width_of(&text) / 2.0, 8.0]);
        painter.optional_label(step([x, y], normal, clearance).into(), &text, style);
    }
}

pub(super) fn draw(Scene { analysis, highlighted, area }: &Scene, painter: &mut Painter) {
    let theme = painter.theme;
    let curve = &analysis.curve;
    let plane = Plane::new(painter, *area, ["x", "y"]);
    // The pointer is interpreted from the scales alone.
    if painter.wants_hotspots {
        return;
    }
    painter.clipped(plane.area, |painter| {
        for (term, region) in visible_regions(analysis, plane.viewport()).iter().enumerate() {
            let corners = Vec::from_iter(region.iter().map(|&corner| plane.at(corner)));
            let (size, centre) = area_and_centre(&corners);
            let is_highlighted = *highlighted == Some(Part::Term(term));
            if is_highlighted {
                painter.polygon(corners.clone(), theme.focus.faded(0.5));
            }
            let style = theme.foreground.text(13.0);
            // A region that is smaller than this has no room for any label.
            if size.abs() > 600.0 {
                let label = analysis.label(term);
                if encloses(&corners, Area::around(centre, style.width_of(&label) / 2.0, 6.0)) {
                    painter.text(centre, label, style);
                }
            }
        }
        match *highlighted {
            Some(Part::Edge(edge)) => {
                let ends = visible_ends(curve, &curve.edges[edge], plane.viewport());
                plane.draw_line(
                    painter,
                    ends.as_ref().map_or(&[], |ends| ends),
                    theme.focus.pen(HIGHLIGHT_WIDTH),
                );
            }
            Some(Part::Vertex(vertex)) => {
                painter.disc(plane.locate(curve.vertices[vertex].at), 13.0, theme.focus);
            }
            _ => {}
        }
        draw_edges(painter, &plane, curve, theme.survivor.pen(2.5));
        if curve.edges.len() <= MAX_BOLD_EDGES {
            for vertex in &curve.vertices {
                painter.disc(plane.locate(vertex.at), 4.0, theme.survivor);
            }
        }
        if let Some(Part::Vertex(vertex)) = *highlighted {
            draw_balancing(
                painter,
                plane.locate(curve.vertices[vertex].at),
                &curve.directions_at(vertex),
            );
        }
    });
}

/// Draws each weighted direction at a vertex as an arrow. The arrows sum to zero.
fn draw_balancing(painter: &mut Painter, vertex: Point, directions: &[(Vector, f64)]) {
    let colour = painter.theme.foreground;
    let longest = directions.iter().map(|&(way, weight)| weight * length(way)).fold(0.0, f64::max);
    for &([right, up], weight) in directions {
        let pixels = weight * ARROW_LENGTH / longest;
        let tip = step(vertex.into(), [right, -up], pixels);
        painter.arrow(&[vertex, tip.into()], colour.pen(2.5));
    }
}
