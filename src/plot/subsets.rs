//! Draws the states that determinization makes, as points in a plane.
//!
//! The original machine has three states, not counting a start state that no arc enters. Each new
//! state is a subset of them, with a residual weight xᵢ for each member and ∞ for the others. The
//! subset is drawn at (x₂ − x₁, x₃ − x₁). If there is a beam θ, a hexagon shows the subsets from
//! which θ prunes no member.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::painter::{Painter, Target};
use super::plane::{Plane, VisibleArea, difference_titles};
use crate::decode::Fate;
use crate::geometry::{Region, project};
use crate::number::format_short;
use crate::tropical::INF;
use crate::walkthrough::construction::SubsetPlot;

/// The radius of a state's circle, in pixels.
const RADIUS: f64 = 9.0;

/// The new states and arcs of a determinization, up to one scene of its walkthrough.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SubsetsFigure {
    pub view: SubsetPlot,
}

/// Returns the point of a subset whose infinite residuals are replaced by `substitute`, or `None`
/// if the subset is empty.
fn project_substituting(residuals: [f64; 3], substitute: f64) -> Option<Point> {
    project(residuals.map(|cost| if cost == INF { substitute } else { cost }))
        .filter(|_| residuals != [INF; 3])
}

impl SubsetsFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let theme = painter.theme;
        let [x_title, y_title] = difference_titles(&view.names);
        let extent = if view.theta < INF { 1.5 * view.theta + 1.0 } else { 1.0 };
        let points =
            view.vectors.iter().filter_map(|&residuals| project_substituting(residuals, 0.0));
        let in_view = points.chain([(extent, extent), (-extent, -extent)]);
        let plane = Plane::new(painter, VisibleArea::around(in_view), [&x_title, &y_title]);
        if view.theta < INF {
            let hexagon = Region::beam_hexagon(view.theta);
            plane.fill(painter, &hexagon, theme.survivor.faded(0.1));
            plane.draw_boundary(painter, &hexagon, theme.survivor.pen(2.0));
        }

        let inner = Area::around(
            plane.area.centre(),
            plane.area.width() / 2.0 - RADIUS,
            plane.area.height() / 2.0 - RADIUS,
        );
        // A subset that lacks a state lies at infinity, and is drawn at the edge of the plot.
        // Substituting 0 and then a huge weight for ∞ gives the ray that leads there.
        let position_of = |residuals: [f64; 3]| {
            let [near, far] = [0.0, 1e9].map(|substitute| {
                project_substituting(residuals, substitute).map(|point| plane.at(point))
            });
            Some(inner.clip_segment(near?, far?).map_or(far?, |[_, end]| end))
        };
        let positions =
            Vec::from_iter(view.vectors.iter().map(|&residuals| position_of(residuals)));
        painter.clipped(plane.area, |painter| {
            for (age, &(source, target)) in view.arcs.iter().rev().enumerate() {
                // The newest arc, whose age is 0, passes through the subset that it led to before
                // pruning, if θ pruned a member.
                let before_pruning = view.before_pruning.filter(|_| age == 0).and_then(position_of);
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
            // Later scenes' states are listed too, so that the axes stay still, but are not drawn.
            for (state, at) in positions.iter().enumerate().take(view.built) {
                at.iter().for_each(|&at| self.draw_state(painter, state, at));
            }
        });
    }

    /// Draws a new state as a numbered circle, which is hollow if its subset lacks one of the three
    /// states.
    fn draw_state(&self, painter: &mut Painter, state: usize, at: Point) {
        let residuals = self.view.vectors[state];
        let theme = painter.theme;
        let (fill_colour, text_colour) = if residuals.contains(&INF) {
            (theme.background, theme.survivor)
        } else {
            (theme.survivor, theme.background)
        };
        painter.disc(at, RADIUS, fill_colour);
        painter.ring(at, RADIUS - 1.0, theme.survivor.pen(1.5));
        painter.text(at, state.to_string(), text_colour.text(11.0).bold());
        let tip = Some(format!("State {state}: ({})", residuals.map(format_short).join(", ")));
        painter.hotspot(Area::around(at, RADIUS, RADIUS), Target { tip, ..Target::default() });
    }
}
