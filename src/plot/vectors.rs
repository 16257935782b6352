//! Draws the states that determinization makes, as points in a plane.
//!
//! Each new state is a subset: a vector x of residual weights, here over three states of the
//! original machine. It is drawn at (x₂ − x₁, x₃ − x₁). If there is a beam θ, a hexagon shows the
//! vectors from which θ prunes no entry.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::painter::{Painter, Target};
use super::plane::{Plane, VisibleArea};
use super::style::subscripted;
use crate::decode::Fate;
use crate::geometry::{Region, project};
use crate::number::format_short;
use crate::tropical::INF;
use crate::walkthrough::construction::VectorsView;

/// The radius of a state's circle, in pixels.
const RADIUS: f64 = 9.0;

/// The new states and arcs of a determinization, up to one scene of its walkthrough.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct VectorsFigure {
    pub view: VectorsView,
}

/// Returns the point of a vector whose infinite entries are replaced by `substitute`, or `None` if
/// all entries are infinite.
fn project_substituting(vector: [f64; 3], substitute: f64) -> Option<Point> {
    project(vector.map(|cost| if cost == INF { substitute } else { cost }))
        .filter(|_| vector != [INF; 3])
}

impl VectorsFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let theme = painter.theme;
        let title = |state: usize| {
            format!(
                "{} − {}",
                subscripted('x', &view.names[state]),
                subscripted('x', &view.names[0])
            )
        };
        let extent = if view.theta < INF { 1.5 * view.theta + 1.0 } else { 1.0 };
        let points = view.vectors.iter().filter_map(|&vector| project_substituting(vector, 0.0));
        let in_view = points.chain([(extent, extent), (-extent, -extent)]);
        let plane = Plane::new(painter, VisibleArea::around(in_view), [&title(1), &title(2)]);
        if view.theta < INF {
            let unpruned = Region::beam_hexagon(view.theta);
            plane.fill(painter, &unpruned, theme.survivor.faded(0.1));
            plane.draw_boundary(painter, &unpruned, theme.survivor.pen(2.0));
        }

        let inner = Area::around(
            plane.area.centre(),
            plane.area.width() / 2.0 - RADIUS,
            plane.area.height() / 2.0 - RADIUS,
        );
        // A point at infinity is drawn at the edge of the plot, in its direction.
        let position_of = |vector: [f64; 3]| {
            let [near, far] = [0.0, 1e9].map(|substitute| {
                project_substituting(vector, substitute).map(|point| plane.at(point))
            });
            Some(inner.clip_segment(near?, far?).map_or(far?, |[_, end]| end))
        };
        let positions = Vec::from_iter(view.vectors.iter().map(|&vector| position_of(vector)));
        painter.clipped(plane.area, |painter| {
            for (age, &(source, target)) in view.arcs.iter().rev().enumerate() {
                // The newest arc, whose age is 0, passes through the vector that it led to before θ
                // pruned an entry.
                let before_pruning = view.before_theta.filter(|_| age == 0).and_then(position_of);
                let route = Vec::from_iter(
                    [positions[source], before_pruning, positions[target]].into_iter().flatten(),
                );
                painter.line(
                    &route,
                    if age == 0 {
                        theme.foreground.pen(2.5)
                    } else {
                        theme.muted.faded(0.4).pen(1.0)
                    },
                );
                before_pruning
                    .into_iter()
                    .for_each(|at| painter.fate_marker(at, 8.0, Fate::Theta, 1.0));
            }
            for (state, at) in positions.iter().enumerate().take(view.built) {
                at.iter().for_each(|&at| self.draw_state(painter, state, at));
            }
        });
    }

    /// Draws a new state as a numbered circle, which is hollow if its vector has an infinite entry.
    fn draw_state(&self, painter: &mut Painter, state: usize, at: Point) {
        let vector = self.view.vectors[state];
        let theme = painter.theme;
        let (fill_colour, text_colour) = if vector.contains(&INF) {
            (theme.background, theme.survivor)
        } else {
            (theme.survivor, theme.background)
        };
        painter.disc(at, RADIUS, fill_colour);
        painter.ring(at, RADIUS - 1.0, theme.survivor.pen(1.5));
        painter.text(at, state.to_string(), text_colour.text(11.0).bold());
        let tip = Some(format!("State {state}: ({})", vector.map(format_short).join(", ")));
        painter.hotspot(Area::around(at, RADIUS, RADIUS), Target { tip, ..Target::default() });
    }
}
