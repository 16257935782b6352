//! A determinization's new states as points in the plane of three old ones.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::plane::{Plane, VisibleArea};
use super::sheet::{Sheet, Target};
use super::style::indexed;
use crate::decode::Fate;
use crate::geometry::{Region, project};
use crate::number::short;
use crate::tropical::INF;
use crate::walkthrough::construction::VectorsView;

const RADIUS: f64 = 9.0;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct VectorsFigure {
    pub view: VectorsView,
}

/// The point of a vector whose infinite entries are put at `stand_in`. Nothing if all are infinite.
fn with_stand_in(vector: [f64; 3], stand_in: f64) -> Option<Point> {
    project(vector.map(|cost| if cost == INF { stand_in } else { cost }))
        .filter(|_| vector != [INF; 3])
}

impl VectorsFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (view, theme) = (&self.view, sheet.theme);
        let title = |state: usize| {
            format!("{} − {}", indexed('x', &view.names[state]), indexed('x', &view.names[0]))
        };
        let reach = if view.theta < INF { 1.5 * view.theta + 1.0 } else { 1.0 };
        let points = view.vectors.iter().filter_map(|&vector| with_stand_in(vector, 0.0));
        let in_view = points.chain([(reach, reach), (-reach, -reach)]);
        let plane = Plane::new(sheet, VisibleArea::around(in_view), [&title(1), &title(2)]);
        if view.theta < INF {
            let kept = Region::unpruned(view.theta);
            plane.fill(sheet, &kept, theme.survivor.faded(0.1));
            plane.rim(sheet, &kept, theme.survivor.pen(2.0));
        }

        let inner = Area::around(
            plane.area.centre(),
            plane.area.width() / 2.0 - RADIUS,
            plane.area.height() / 2.0 - RADIUS,
        );
        // A point at infinity waits at the edge, in its direction.
        let place = |vector: [f64; 3]| {
            let [near, far] = [0.0, 1e9]
                .map(|stand_in| with_stand_in(vector, stand_in).map(|point| plane.at(point)));
            Some(inner.cut_segment(near?, far?).map_or(far?, |[_, end]| end))
        };
        let places = Vec::from_iter(view.vectors.iter().map(|&vector| place(vector)));
        sheet.clipped(plane.area, |sheet| {
            for (age, &(source, target)) in view.arcs.iter().rev().enumerate() {
                let by_way_of = view.before_theta.filter(|_| age == 0).and_then(place);
                let route = Vec::from_iter(
                    [places[source], by_way_of, places[target]].into_iter().flatten(),
                );
                sheet.line(
                    &route,
                    if age == 0 { theme.ink.pen(2.5) } else { theme.muted.faded(0.4).pen(1.0) },
                );
                by_way_of.into_iter().for_each(|at| sheet.fate(at, 8.0, Fate::Theta, 1.0));
            }
            for (state, at) in places.iter().enumerate().take(view.built) {
                at.iter().for_each(|&at| self.draw_state(sheet, state, at));
            }
        });
    }

    fn draw_state(&self, sheet: &mut Sheet, state: usize, at: Point) {
        let (vector, theme) = (self.view.vectors[state], sheet.theme);
        let (face, ink) = if vector.contains(&INF) {
            (theme.paper, theme.survivor)
        } else {
            (theme.survivor, theme.paper)
        };
        sheet.disc(at, RADIUS, face);
        sheet.ring(at, RADIUS - 1.0, theme.survivor.pen(1.5));
        sheet.text(at, state.to_string(), ink.text(11.0).bold());
        let tip = Some(format!("State {state}: ({})", vector.map(short).join(", ")));
        sheet.hotspot(Area::around(at, RADIUS, RADIUS), Target { tip, ..Target::default() });
    }
}
