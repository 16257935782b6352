//! Draws the decode of a three-state machine as a trajectory in the plane.
//!
//! Adding a constant to all costs changes nothing, so a cost vector x is drawn at (x₂ − x₁, x₃ −
//! x₁). Each frame first moves x to the min-plus product Aᵀ ⊞ x, where A is the weight matrix. That
//! point lies in the tropical hull of A's rows, the set of their min-plus linear combinations.
//! Adding the input's costs then gives the vector b. The beam θ prunes no state while b is inside
//! the hexagon max b − min b ≤ θ.

use serde::Deserialize;

use crate::decode::Fate;
use crate::geometry::{Region, project};
use crate::number::format_short;
use crate::plot::clip::{Area, Point};
use crate::plot::painter::{Painter, Target};
use crate::plot::plane::{Plane, VisibleArea, difference_titles};
use crate::view::plane::PlaneView;

/// The hull, the hexagon and the trajectory, in one plane.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrajectoryFigure {
    pub view: PlaneView,
}

impl TrajectoryFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let theme = painter.theme;
        let [x_title, y_title] = difference_titles(&view.names);
        let hexagon_corners = [view.theta, -view.theta].map(|bound| (bound, bound));
        let in_view = view.extent.iter().copied().chain(hexagon_corners).chain([(0.0, 0.0)]);
        let visible_area = VisibleArea::around(Vec::from_iter(in_view));
        let plane = Plane::new(painter, visible_area, [&x_title, &y_title]);

        let hull = Region::hull(&view.rows);
        let hexagon = Region::beam_hexagon(view.theta);
        plane.fill_opaque(painter, &hull, theme.muted.faded(0.3));
        plane.fill(painter, &hexagon, theme.survivor.faded(0.1));
        plane.draw_boundary(painter, &hexagon, theme.survivor.pen(2.0));
        plane.draw_boundary(painter, &hull, theme.muted.pen(2.0));
        painter.clipped(plane.area, |painter| {
            for (row, name) in view.rows.iter().zip(&view.names) {
                let Some(at) = project(*row).map(|point| plane.at(point)) else { continue };
                painter.fill(Area::around(at, 4.0, 4.0), theme.muted);
                let label_offset = if at.1 < plane.area.centre().1 { -14.0 } else { 14.0 };
                painter.label(
                    (at.0, at.1 + label_offset),
                    &format!("row {name}"),
                    theme.muted.text(12.0),
                );
            }
            self.draw_trajectory(painter, &plane);
        });
    }

    /// Draws the cost vectors of the recent frames, fading with age. The current frame, whose age
    /// is 0, also shows the intermediate point Aᵀ ⊞ x.
    fn draw_trajectory(&self, painter: &mut Painter, plane: &Plane) {
        let trajectory = &self.view.trajectory;
        let theme = painter.theme;
        let mut previous: Option<Point> = None;
        for (age, point) in (0..trajectory.len()).rev().zip(trajectory) {
            let (after_transition, after_emission) = (
                point.after_transition.map(|p| plane.at(p)),
                point.after_emission.map(|p| plane.at(p)),
            );
            let opacity = if age == 0 { 1.0 } else { 0.55 - 0.035 * age as f64 };
            if let (Some(after_transition), 0) = (after_transition, age) {
                painter.line(
                    &Vec::from_iter(previous.into_iter().chain([after_transition])),
                    theme.foreground.pen(1.5).dashed(4.0),
                );
                painter.line(
                    &Vec::from_iter(after_emission.into_iter().chain([after_transition])),
                    theme.foreground.pen(2.5),
                );
                painter.disc(after_transition, 5.0, theme.background);
                painter.ring(after_transition, 5.0, theme.foreground.pen(2.0));
                painter.label(
                    (after_transition.0 - 9.0, after_transition.1 - 11.0),
                    "Aᵀ ⊞ x",
                    theme.foreground.text(12.0).right(),
                );
            } else if let (Some(from), Some(to)) = (previous, after_emission) {
                painter.line(&[from, to], theme.muted.faded(opacity).pen(1.0));
            }
            previous = after_emission;
            let (Some(at), Some((x, y))) = (after_emission, point.after_emission) else { continue };
            // A frame gets a survivor's disc if it pruned nothing, and otherwise a cross.
            let fate = if point.pruned.is_empty() { Fate::Survives } else { Fate::Theta };
            painter.fate_marker(at, if age == 0 { 7.0 } else { 4.5 }, fate, opacity.max(0.4));
            if age == 0 {
                painter.label(
                    (at.0 + 10.0, at.1 + 11.0),
                    &format!("b({})", point.frame),
                    theme.foreground.text(13.0).bold().left(),
                );
            }
            let tip =
                Some(format!("Frame {}: ({}, {})", point.frame, format_short(x), format_short(y)));
            painter.hotspot(
                Area::around(at, 8.0, 8.0),
                Target { frame: Some(point.frame), tip, ..Target::default() },
            );
        }
    }
}
