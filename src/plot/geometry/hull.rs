//! Draws points with their tropical segments and their tropical hull, and a test point.
//!
//! Handle 0 is the test point, and handle n is the nth point. Points that have names are the
//! generators of a frame's box, and cannot be dragged.

use serde::Deserialize;

use super::area_around;
use crate::geometry::polytope::{boundary_corners, combination, segment};
use crate::geometry::vector::sides;
use crate::plot::clip::Area;
use crate::plot::painter::{Painter, Target};
use crate::plot::plane::{Plane, VisibleArea};

/// The most points for which every pair's segment is drawn. With more, only the selected point's
/// segments are.
const MAX_ALL_SEGMENTS: usize = 8;
/// The most points that are drawn as numbered handles.
const MAX_NUMBERED_POINTS: usize = 40;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HullFigure {
    pub points: Vec<[f64; 2]>,
    /// The name of each point, or none.
    pub names: Vec<String>,
    pub test: [f64; 2],
    /// The handle that the arrow keys move.
    pub selected: usize,
    /// The titles of the two axes.
    pub titles: [String; 2],
    pub area: Option<VisibleArea>,
}

impl HullFigure {
    pub(super) fn shown_area(&self) -> VisibleArea {
        let tight = area_around(self.points.iter().copied().chain([self.test]), 0.0);
        self.area.unwrap_or(VisibleArea { reach: 1.2 * tight.reach, ..tight })
    }

    pub(super) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let points = &self.points;
        let plane = Plane::new(painter, self.shown_area(), [&self.titles[0], &self.titles[1]]);
        let corners = boundary_corners(points);
        let boundary =
            Vec::from_iter(sides(&corners).flat_map(|[a, b]| segment(points[a], points[b])));
        plane.fill_polygon(painter, &boundary, theme.survivor.faded(0.22));
        for (first, second) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if points.len() <= MAX_ALL_SEGMENTS || [first + 1, second + 1].contains(&self.selected)
            {
                plane.draw_line(
                    painter,
                    &segment(points[first], points[second]),
                    theme.muted.pen(1.0),
                );
            }
        }
        plane.draw_line(painter, &boundary, theme.survivor.pen(3.0));

        painter.clipped(plane.area, |painter| {
            if let Some(found) = combination(points, self.test) {
                for &(index, _) in found.parts.iter().filter(|_| self.names.is_empty()) {
                    painter.disc(plane.locate(points[index]), 15.0, theme.focus);
                }
                if !found.is_inside {
                    plane.draw_line(
                        painter,
                        &[self.test, found.nearest],
                        theme.foreground.pen(1.5).dashed(4.0),
                    );
                    painter.disc(plane.locate(found.nearest), 4.0, theme.foreground);
                }
            }
            for (name, &point) in self.names.iter().zip(points) {
                let (x, y) = plane.locate(point);
                painter.generator_marker((x, y), 9.0);
                let below = if y > plane.area.centre().1 { 22.0 } else { -22.0 };
                painter.label((x, y + below), name, theme.changed.text(14.0).bold());
            }
        });
        for (handle, &point) in (1..).zip(points).skip(self.names.len()) {
            if points.len() <= MAX_NUMBERED_POINTS || handle == self.selected {
                plane.draw_handle(
                    painter,
                    point.into(),
                    handle,
                    &handle.to_string(),
                    handle == self.selected,
                );
            } else {
                let at = plane.locate(point);
                painter.clipped(plane.area, |painter| {
                    painter.disc(at, 3.5, theme.foreground);
                    painter.hotspot(
                        Area::around(at, 8.0, 8.0),
                        Target { handle: Some(handle), ..Target::default() },
                    );
                });
            }
        }
        plane.draw_handle(painter, self.test.into(), 0, "?", self.selected == 0);
    }
}
