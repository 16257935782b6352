//! Draws the polytrope of a three-state machine with a point for the potentials, and the machine
//! as those potentials reweight it.

use serde::Deserialize;

use super::area_around;
use crate::geometry::polytrope::Polytrope;
use crate::geometry::vector::{Vector, length, minus, step};
use crate::number::format_short;
use crate::plot::clip::{Point, interpolate};
use crate::plot::painter::Painter;
use crate::plot::plane::{Plane, VisibleArea};
use crate::tropical::INF;

/// The radius of a state, in pixels.
const STATE_RADIUS: f64 = 21.0;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PolytropeFigure {
    /// The weight of the arc from each state to each, or ∞ for no arc. Loops are not drawn.
    pub weights: [[f64; 3]; 3],
    /// The potentials of states 1 and 2. That of state 0 is 0.
    pub point: [f64; 2],
    pub area: Option<VisibleArea>,
}

/// Returns each pair of different states.
fn arcs() -> impl Iterator<Item = (usize, usize)> {
    (0..9).map(|entry| (entry / 3, entry % 3)).filter(|(from, to)| from != to)
}

impl PolytropeFigure {
    fn generators(&self) -> [Option<Vector>; 3] {
        Polytrope(self.weights).generators().unwrap_or_default()
    }

    pub(super) fn shown_area(&self) -> VisibleArea {
        let points = self.generators().into_iter().flatten().chain([self.point, [0.0; 2]]);
        self.area.unwrap_or_else(|| area_around(points, 1.5))
    }

    /// Returns the two ends of the line on which an arc is reweighted to 0.
    fn zero_line(&self, (from, to): (usize, usize), plane: &Plane) -> Option<[Point; 2]> {
        // The reweighted arc weighs A + v(to) − v(from), which has this gradient.
        let axes = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
        let gradient = minus(axes[to], axes[from]);
        let viewport = plane.viewport();
        let centre = Vector::from(viewport.centre());
        let weight = Polytrope(self.weights).reweighted(centre)[from][to];
        let nearest = step(centre, gradient, -weight / length(gradient).powi(2));
        let reach = viewport.width() + viewport.height();
        let [start, end] = [-reach, reach].map(|by| step(nearest, [gradient[1], -gradient[0]], by));
        viewport.clip_segment(start.into(), end.into()).filter(|_| weight < INF)
    }

    pub(super) fn draw_polytrope(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let polytrope = Polytrope(self.weights);
        let plane = Plane::new(painter, self.shown_area(), ["v₁ − v₀", "v₂ − v₀"]);
        let region = polytrope.region();
        plane.fill(painter, &region, theme.survivor.faded(0.22));
        let reweighted = polytrope.reweighted(self.point);
        painter.clipped(plane.area, |painter| {
            for (from, to) in arcs() {
                let Some([start, end]) = self.zero_line((from, to), &plane) else { continue };
                let is_negative = reweighted[from][to] < 0.0;
                let pen = if is_negative { theme.pruned.pen(2.5) } else { theme.muted.pen(1.0) };
                painter.line(&[plane.at(start), plane.at(end)], pen.dashed(5.0));
                let label_at = plane.at(interpolate(start, end, 0.07));
                painter.label(label_at, &format!("{from} → {to}"), pen.colour.text(12.0));
            }
            plane.draw_boundary(painter, &region, theme.survivor.pen(3.0));
            for (state, generator) in self.generators().into_iter().enumerate() {
                let Some((x, y)) = generator.map(|at| plane.locate(at)) else { continue };
                painter.generator_marker((x, y), 9.0);
                let (dx, dy) = [(30.0, -24.0), (-40.0, -24.0), (40.0, 24.0)][state];
                painter.label(
                    (x + dx, y + dy),
                    &format!("push to {state}"),
                    theme.changed.text(13.0).bold(),
                );
            }
        });
        let is_selected = true;
        plane.draw_handle(painter, self.point.into(), 0, "v", is_selected);
    }

    pub(super) fn draw_machine(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let area = painter.inside_margins([52.0, 62.0, 60.0, 62.0]);
        let side = area.width().min(area.height() / 0.87);
        let places = [[-0.5, 0.435], [0.0, -0.435], [0.5, 0.435]]
            .map(|at| step(area.centre().into(), at, side));
        let reweighted = Polytrope(self.weights).reweighted(self.point);
        for (from, to) in arcs().filter(|&(from, to)| self.weights[from][to] < INF) {
            let weight = reweighted[from][to];
            let pen = match weight {
                0.0 => theme.path.pen(3.5),
                ..0.0 => theme.pruned.pen(3.0).dashed(6.0),
                _ => theme.foreground.pen(1.5),
            };
            // The arc is a parabola that bends to its left, and so clears the opposite arc.
            let [dx, dy] = minus(places[to], places[from]);
            let on_arc =
                |t: f64| step(step(places[from], [dx, dy], t), [dy, -dx], 0.36 * t * (1.0 - t));
            let gap = (STATE_RADIUS + 2.0) / side;
            let times = (0..=12).map(|sample| gap + (1.0 - 2.0 * gap) * f64::from(sample) / 12.0);
            painter.arrow(&Vec::from_iter(times.map(|t| on_arc(t).into())), pen);
            let colour = if weight < 0.0 { theme.pruned } else { theme.foreground };
            painter.label(on_arc(0.5).into(), &format_short(weight), colour.text(17.0).bold());
        }
        for (state, potential) in [0.0, self.point[0], self.point[1]].into_iter().enumerate() {
            let (x, y) = places[state].into();
            painter.ring((x, y), STATE_RADIUS, theme.foreground.pen(2.0));
            painter.text((x, y), state.to_string(), theme.foreground.text(17.0).bold());
            let below = if state == 1 { -36.0 } else { 38.0 };
            painter.label(
                (x, y + below),
                &format!("v = {}", format_short(potential)),
                theme.muted.text(14.0),
            );
        }
    }
}
