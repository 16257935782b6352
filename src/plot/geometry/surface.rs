//! Draws the graph of a polynomial in x and y, in a view that can be rotated. The graph has one flat
//! face for each region. Its creases lie over the curve, which is drawn on a floor beneath it.

use serde::Deserialize;

use super::curve::{fit, visible_ends, visible_regions};
use super::{HIGHLIGHT_WIDTH, PolynomialFigure};
use crate::geometry::vector::Vector;
use crate::number::format_short;
use crate::plot::clip::{Area, Point};
use crate::plot::painter::Painter;
use crate::tropical::INF;
use crate::view::geometry::parts::Part;

/// The gap between the floor and the graph's lowest point, in half widths of the floor.
const FLOOR_GAP: f64 = 0.7;
/// The most height that the graph takes, in half widths of the floor.
const MAX_HEIGHT: f64 = 1.5;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SurfaceFigure {
    pub curve: PolynomialFigure,
    /// The rotation about the vertical axis, in radians.
    pub yaw: f64,
    /// The angle from which the floor is seen, in radians. At π/2 it is seen from straight above.
    pub pitch: f64,
}

impl SurfaceFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let Some(scene) = self.curve.scene(fit).filter(|_| !painter.wants_hotspots) else { return };
        let (analysis, theme) = (&scene.analysis, painter.theme);
        let (centre, reach) = (scene.area.centre, scene.area.reach);
        let floor = Area::around(centre, reach, reach);
        let regions = visible_regions(analysis, floor);
        let height = |term: usize, at: Point| analysis.term(term).at(at.into());
        let heights = regions
            .iter()
            .zip(0..)
            .flat_map(|(corners, term)| corners.iter().map(move |&at| height(term, at)));
        let (low, high) = heights.fold((INF, -INF), |(low, high), z| (low.min(z), high.max(z)));
        // The heights are divided by a whole number, so that a steep graph fits.
        let shrink = ((high - low) / reach / MAX_HEIGHT).ceil().max(1.0);
        let top = FLOOR_GAP + (high - low) / reach / shrink;

        let (sin_yaw, cos_yaw) = self.yaw.sin_cos();
        let (sin_pitch, cos_pitch) = self.pitch.sin_cos();
        let canvas = painter.inside_margins([8.0, 18.0, 20.0, 18.0]);
        let diagonal = std::f64::consts::SQRT_2;
        let half_height = diagonal * sin_pitch.abs() + top / 2.0 * cos_pitch;
        let scale = (canvas.width() / 2.0 / diagonal).min(canvas.height() / 2.0 / half_height);
        let project = |(x, y): Point, level: f64| {
            let (x, y) = ((x - centre.0) / reach, (y - centre.1) / reach);
            let (right, away) = (x * cos_yaw - y * sin_yaw, x * sin_yaw + y * cos_yaw);
            let up = away * sin_pitch + (level - top / 2.0) * cos_pitch;
            (canvas.centre().0 + scale * right, canvas.centre().1 - scale * up)
        };
        let on_graph = |term: usize, at: Point| {
            project(at, FLOOR_GAP + (height(term, at) - low) / reach / shrink)
        };

        let edges = analysis.curve.edges.iter().zip(0..);
        let creases: Vec<(usize, [usize; 2], [Vector; 2])> = edges
            .filter_map(|(edge, index)| {
                Some((index, edge.terms, visible_ends(&analysis.curve, edge, floor)?))
            })
            .collect();
        let width = if creases.len() > 100 { 1.0 } else { 2.0 };
        let floor_corners = Vec::from_iter(floor.corners().into_iter().map(|at| project(at, 0.0)));
        painter.polygon(floor_corners.clone(), theme.muted.faded(0.08));
        painter.outline(&floor_corners, theme.muted.pen(1.0));
        for (_, _, ends) in &creases {
            painter.line(
                &ends.map(|end| project(end.into(), 0.0)),
                theme.survivor.faded(0.7).pen(0.75 * width),
            );
        }
        for (name, at) in
            [("x", (centre.0 + 1.2 * reach, centre.1)), ("y", (centre.0, centre.1 + 1.2 * reach))]
        {
            painter.text(project(at, 0.0), name, theme.muted.text(13.0));
        }

        // The graph is convex or concave, so it hides itself only where the faces that are seen from
        // one side lie behind those that are seen from the other.
        let is_behind = |term: usize| {
            let [i, j] = analysis.term(term).exponent.map(|slope| slope / shrink);
            let facing = sin_pitch + (i * sin_yaw + j * cos_yaw) * cos_pitch;
            facing * analysis.polynomial().convention().sign() < 0.0
        };
        for is_back_layer in [true, false] {
            for (corners, term) in
                regions.iter().zip(0..).filter(|it| is_behind(it.1) == is_back_layer)
            {
                let face = Vec::from_iter(corners.iter().map(|&at| on_graph(term, at)));
                // The shade follows the face's slope, as if the light came from one side.
                let [i, j] = analysis.term(term).exponent.map(|slope| slope / shrink);
                let shade = 0.22 + 0.3 * (1.6 * i - j) / (1.0 + i.abs() + j.abs()) / 1.6;
                let colour = match scene.highlighted == Some(Part::Term(term)) {
                    true => theme.focus,
                    false => theme.survivor.faded(shade.max(0.05)).over(theme.background),
                };
                painter.polygon(face.clone(), colour.faded(0.88));
                if width > 1.0 {
                    painter.outline(&face, theme.muted.pen(0.75));
                }
            }
            for &(index, terms, ends) in
                creases.iter().filter(|it| it.1.into_iter().all(is_behind) == is_back_layer)
            {
                let crease = ends.map(|end| on_graph(terms[0], end.into()));
                if scene.highlighted == Some(Part::Edge(index)) {
                    painter.line(&crease, theme.focus.pen(0.7 * HIGHLIGHT_WIDTH));
                }
                painter.line(&crease, theme.survivor.pen(width));
            }
        }
        if let Some(Part::Vertex(index)) = scene.highlighted
            && let vertex = &analysis.curve.vertices[index]
            && floor.contains(vertex.at.into())
        {
            let peak = on_graph(vertex.cell[0], vertex.at.into());
            painter.line(
                &[project(vertex.at.into(), 0.0), peak],
                theme.foreground.pen(1.0).dashed(3.0),
            );
            painter.disc(peak, 7.0, theme.focus);
            painter.disc(peak, 3.0, theme.foreground);
        }
        if shrink > 1.0 {
            let note = format!("Heights are divided by {}.", format_short(shrink));
            painter.text((4.0, painter.height - 9.0), note, theme.muted.text(12.0).left());
        }
    }
}
