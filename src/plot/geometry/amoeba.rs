//! Draws the amoeba of a line around the tropical line, with a test point. A second figure tries to
//! close a triangle with the three lengths at that point, which is possible only inside the amoeba.

use serde::Deserialize;

use crate::geometry::amoeba;
use crate::geometry::vector::{Vector, length, step};
use crate::number::format_probability;
use crate::plot::painter::Painter;
use crate::plot::plane::{Plane, VisibleArea};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct AmoebaFigure {
    /// The temperature τ.
    pub tau: f64,
    /// The test point.
    pub point: [f64; 2],
    pub area: Option<VisibleArea>,
}

impl AmoebaFigure {
    pub(super) fn shown_area(&self) -> VisibleArea {
        let reach = self.point.into_iter().fold(4.0, |reach: f64, at| reach.max(1.2 * at.abs()));
        self.area.unwrap_or(VisibleArea { centre: (0.0, 0.0), reach })
    }

    pub(super) fn draw_amoeba(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let plane = Plane::new(painter, self.shown_area(), ["x = −τ log |z|", "y = −τ log |w|"]);
        let viewport = plane.viewport();
        let far = length(viewport.centre().into())
            + viewport.width()
            + viewport.height()
            + 10.0 * self.tau;
        if self.tau > 0.0 {
            let boundary = amoeba::boundary(self.tau, far);
            plane.fill_polygon(painter, &boundary, theme.survivor.faded(0.3));
            plane.draw_line(painter, &boundary, theme.survivor.pen(1.5));
        }
        for direction in [[1.0, 0.0], [0.0, 1.0], [-1.0, -1.0]] {
            plane.draw_line(
                painter,
                &[[0.0; 2], step([0.0; 2], direction, far)],
                theme.foreground.pen(2.0),
            );
        }
        let is_selected = amoeba::contains(self.tau, self.point);
        plane.draw_handle(painter, self.point.into(), 0, "?", is_selected);
    }

    /// Lays the longest length flat, and hinges the other two at its ends.
    pub(super) fn draw_triangle(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let lengths = amoeba::relative_lengths(self.tau, self.point);
        let longest = lengths.iter().position(|&length| length == 1.0).unwrap_or(0);
        let (left, right) = ((longest + 1) % 3, (longest + 2) % 3);
        let (a, b) = (lengths[left], lengths[right]);
        let tips: [Vector; 2] = if amoeba::contains(self.tau, self.point) {
            let along = (1.0 + a * a - b * b) / 2.0;
            [[along, (a * a - along * along).max(0.0).sqrt()]; 2]
        } else {
            // The sides lean in at a small angle, which leaves the gap between them in view.
            [step([0.0; 2], [0.96, 0.28], a), step([1.0, 0.0], [-0.96, 0.28], b)]
        };
        let area = painter.inside_margins([20.0, 40.0, 70.0, 40.0]);
        let scale = area.width().min(area.height() / 0.87);
        let base = area.centre().1 + 0.435 * scale;
        let at = |[x, y]: Vector| (area.centre().0 + (x - 0.5) * scale, base - y * scale);
        if tips[0] == tips[1] {
            painter.polygon(
                vec![at([0.0; 2]), at([1.0, 0.0]), at(tips[0])],
                theme.survivor.faded(0.3),
            );
        }
        let style = theme.foreground.text(14.0);
        let sides = [
            (longest, [[0.0; 2], [1.0, 0.0]], (0.0, 20.0), style),
            (left, [[0.0; 2], tips[0]], (-8.0, -18.0), style.right()),
            (right, [[1.0, 0.0], tips[1]], (8.0, -18.0), style.left()),
        ];
        for (side, [from, to], (dx, dy), style) in sides {
            painter.line(&[at(from), at(to)], theme.foreground.pen(3.0));
            painter.disc(at(from), 4.0, theme.foreground);
            painter.disc(at(to), 4.0, theme.foreground);
            let (x, y) = at([(from[0] + to[0]) / 2.0, (from[1] + to[1]) / 2.0]);
            let label = match (["|z|", "|w|"].get(side), self.point.get(side)) {
                (Some(name), Some(cost)) if self.tau > 0.0 => {
                    format!("{name} = {}", format_probability(cost / self.tau))
                }
                (Some(name), _) => (*name).into(),
                _ => "1".into(),
            };
            painter.label((x + dx, y + dy), &label, style);
        }
    }
}
