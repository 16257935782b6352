//! Plots the decoder's work against the cost that pruning loses, relative to the best path.
//!
//! A curve shows what each fixed beam θ achieves. The user can also “pin” a machine with its
//! pruning settings, which keeps its result for comparison. These pinned runs are drawn over the
//! curve as badges, which are labelled discs.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::painter::{Painter, Target};
use super::scale::Scale;
use crate::number::format_short;

/// The most points that are marked with dots on the curve. More would run together.
const MAX_DOTS: usize = 79;

/// The plot of work against lost cost.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TradeoffFigure {
    /// The mean survivors per frame and the lost cost for each fixed θ, in ascending order of θ. A
    /// loss of ∞ means that the decode fails.
    pub fixed: Vec<Point>,
    /// The short name of each pinned run, with the same two numbers.
    pub runs: Vec<(String, Point)>,
}

impl TradeoffFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let all_points = || self.fixed.iter().chain(self.runs.iter().map(|(_, point)| point));
        let has_failures = all_points().any(|(_, loss)| !loss.is_finite());
        let area =
            painter.inside_margins([if has_failures { 52.0 } else { 24.0 }, 18.0, 34.0, 52.0]);
        let x = Scale::covering(
            all_points().map(|&(work, _)| work).chain([0.0]),
            0.04,
            (area.left, area.right),
        );
        let y = Scale::covering(
            all_points().map(|&(_, loss)| loss).chain([0.0]),
            0.08,
            (area.bottom, area.top),
        );
        painter.x_axis(area, x, "work: survivors in a frame");
        painter.y_axis(area, y, "cost lost");
        // Failed decodes are drawn in a band above the plot.
        let failure_y = area.top - 36.0;
        if has_failures {
            painter.fill(
                Area { top: failure_y - 11.0, bottom: failure_y + 11.0, ..area },
                theme.pruned.faded(0.1),
            );
            painter.text((area.left - 5.0, failure_y), "fails", theme.pruned.text(11.0).right());
        }
        let position_of = |&(work, loss): &Point| {
            (x.at(work), if loss.is_finite() { y.at(loss) } else { failure_y })
        };
        for segment in self
            .fixed
            .chunk_by(|(_, loss), (_, next_loss)| loss.is_finite() == next_loss.is_finite())
        {
            painter
                .line(&Vec::from_iter(segment.iter().map(position_of)), theme.foreground.pen(1.5));
        }
        if self.fixed.len() <= MAX_DOTS {
            for point in &self.fixed {
                painter.disc(position_of(point), 2.5, theme.foreground);
            }
        }

        let mut badges: Vec<Point> = Vec::new();
        for (_, point) in &self.runs {
            // Badges that would overlap are stacked, and a line joins each to its true position.
            let position = position_of(point);
            let mut badge = position;
            while badges.iter().any(|other| (other.0 - badge.0).hypot(other.1 - badge.1) < 20.0) {
                badge.1 += if position.1 > area.centre().1 { -21.0 } else { 21.0 };
            }
            badges.push(badge);
            painter.line(&[position, badge], theme.survivor.pen(1.0));
            painter.disc(position, 3.0, theme.survivor);
        }
        for ((name, (work, loss)), badge) in self.runs.iter().zip(badges) {
            painter.disc(badge, 10.0, theme.survivor);
            painter.text(badge, name, theme.background.text(12.0).bold());
            let tip = Some(format!(
                "{name}: {} survivors, {} lost",
                format_short(*work),
                format_short(*loss)
            ));
            painter.hotspot(Area::around(badge, 10.0, 10.0), Target { tip, ..Target::default() });
        }
    }
}
