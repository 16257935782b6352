//! Work against cost lost: pinned runs over the curve of fixed θ.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::{Area, Point};
use super::sheet::{Sheet, Target};
use crate::number::short;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TradeoffFigure {
    /// Survivors in a frame and cost lost, by ascending θ. A loss of ∞ is a failure.
    pub fixed: Vec<Point>,
    /// A short name, and the same two numbers.
    pub runs: Vec<(String, Point)>,
}

impl TradeoffFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let theme = sheet.theme;
        let all = || self.fixed.iter().chain(self.runs.iter().map(|(_, point)| point));
        let has_failures = all().any(|point| !point.1.is_finite());
        let area = sheet.inside([if has_failures { 52.0 } else { 24.0 }, 18.0, 34.0, 52.0]);
        let x =
            Scale::covering(all().map(|point| point.0).chain([0.0]), 0.04, (area.left, area.right));
        let y =
            Scale::covering(all().map(|point| point.1).chain([0.0]), 0.08, (area.bottom, area.top));
        sheet.x_axis(area, x, "work: survivors in a frame");
        sheet.y_axis(area, y, "cost lost");
        let failed = area.top - 36.0;
        if has_failures {
            sheet.fill(
                Area { top: failed - 11.0, bottom: failed + 11.0, ..area },
                theme.pruned.faded(0.1),
            );
            sheet.text((area.left - 5.0, failed), "fails", theme.pruned.text(11.0).right());
        }
        let at = |&(work, loss): &Point| {
            (x.at(work), if loss.is_finite() { y.at(loss) } else { failed })
        };
        for stretch in self.fixed.chunk_by(|a, b| a.1.is_finite() == b.1.is_finite()) {
            sheet.line(&Vec::from_iter(stretch.iter().map(at)), theme.ink.pen(1.5));
        }
        self.fixed
            .iter()
            .filter(|_| self.fixed.len() < 80)
            .for_each(|point| sheet.disc(at(point), 2.5, theme.ink));

        let mut taken: Vec<Point> = Vec::new();
        for (_, point) in &self.runs {
            // Runs that do equally well stack up, each on a thread to its place.
            let (place, mut badge) = (at(point), at(point));
            while taken.iter().any(|other| (other.0 - badge.0).hypot(other.1 - badge.1) < 20.0) {
                badge.1 += if place.1 > area.centre().1 { -21.0 } else { 21.0 };
            }
            taken.push(badge);
            sheet.line(&[place, badge], theme.survivor.pen(1.0));
            sheet.disc(place, 3.0, theme.survivor);
        }
        for ((name, point), badge) in self.runs.iter().zip(taken) {
            sheet.disc(badge, 10.0, theme.survivor);
            sheet.text(badge, name, theme.paper.text(12.0).bold());
            let tip =
                Some(format!("{name}: {} survivors, {} lost", short(point.0), short(point.1)));
            sheet.hotspot(Area::around(badge, 10.0, 10.0), Target { tip, ..Target::default() });
        }
    }
}
