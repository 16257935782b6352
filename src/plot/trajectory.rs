//! Three states in the plane: the hull of A's rows, the hexagon of θ, and the decode's path.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::plane::Plane;
use super::sheet::{Sheet, Target};
use super::style::indexed;
use crate::decode::Fate;
use crate::geometry::{Region, project};
use crate::number::short;
use crate::view::plane::PlaneView;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrajectoryFigure {
    pub view: PlaneView,
}

impl TrajectoryFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (view, theme) = (&self.view, sheet.theme);
        let title = |state: usize| {
            format!("{} − {}", indexed('x', &view.names[state]), indexed('x', &view.names[0]))
        };
        let hexagon = [view.theta, -view.theta].map(|reach| (reach, reach));
        let in_view = view.extent.iter().copied().chain(hexagon).chain([(0.0, 0.0)]);
        let plane = Plane::filled_by(sheet, &Vec::from_iter(in_view), [&title(1), &title(2)]);

        let (hull, unpruned) = (Region::hull(&view.rows), Region::unpruned(view.theta));
        plane.paint(sheet, &hull, theme.muted.faded(0.3));
        plane.fill(sheet, &unpruned, theme.survivor.faded(0.1));
        plane.rim(sheet, &unpruned, theme.survivor.pen(2.0));
        plane.rim(sheet, &hull, theme.muted.pen(2.0));
        sheet.clipped(plane.area, |sheet| {
            for (row, name) in view.rows.iter().zip(&view.names) {
                let Some(at) = project(*row).map(|point| plane.at(point)) else { continue };
                sheet.fill(Area::around(at, 4.0, 4.0), theme.muted);
                let above = if at.1 < plane.area.centre().1 { -14.0 } else { 14.0 };
                sheet.label((at.0, at.1 + above), &format!("row {name}"), theme.muted.text(12.0));
            }
            self.draw_trail(sheet, &plane);
        });
    }

    fn draw_trail(&self, sheet: &mut Sheet, plane: &Plane) {
        let (trail, theme) = (&self.view.trail, sheet.theme);
        let mut previous: Option<Point> = None;
        for (age, visit) in (0..trail.len()).rev().zip(trail) {
            let (moved, scored) =
                (visit.moved.map(|p| plane.at(p)), visit.scored.map(|p| plane.at(p)));
            let opacity = if age == 0 { 1.0 } else { 0.55 - 0.035 * age as f64 };
            if let (Some(moved), 0) = (moved, age) {
                sheet.line(
                    &Vec::from_iter(previous.into_iter().chain([moved])),
                    theme.ink.pen(1.5).dashed(4.0),
                );
                sheet.line(&Vec::from_iter(scored.into_iter().chain([moved])), theme.ink.pen(2.5));
                sheet.disc(moved, 5.0, theme.paper);
                sheet.ring(moved, 5.0, theme.ink.pen(2.0));
                sheet.label(
                    (moved.0 - 9.0, moved.1 - 11.0),
                    "Aᵀ ⊞ x",
                    theme.ink.text(12.0).right(),
                );
            } else if let (Some(from), Some(to)) = (previous, scored) {
                sheet.line(&[from, to], theme.muted.faded(opacity).pen(1.0));
            }
            previous = scored;
            let (Some(at), Some((x, y))) = (scored, visit.scored) else { continue };
            let fate = if visit.pruned.is_empty() { Fate::Survives } else { Fate::Theta };
            sheet.fate(at, if age == 0 { 7.0 } else { 4.5 }, fate, opacity.max(0.4));
            if age == 0 {
                sheet.label(
                    (at.0 + 10.0, at.1 + 11.0),
                    &format!("b({})", visit.frame),
                    theme.ink.text(13.0).bold().left(),
                );
            }
            let tip = Some(format!("Frame {}: ({}, {})", visit.frame, short(x), short(y)));
            sheet.hotspot(
                Area::around(at, 8.0, 8.0),
                Target { frame: Some(visit.frame), tip, ..Target::default() },
            );
        }
    }
}
