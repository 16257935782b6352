//! A strip chart of the number of survivors over a whole decode. A box marks the frames that the
//! trellis shows.

use serde::Deserialize;

use super::clip::Area;
use super::painter::Painter;
use super::scale::Scale;
use super::time_axis::TimeAxis;
use crate::view::overview::OverviewView;
use crate::view::window::Window;

/// The chart of survivors over all frames.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OverviewFigure {
    pub view: OverviewView,
    /// The frames that the trellis shows.
    pub window: Window,
}

impl OverviewFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let counts = &self.view.survivors;
        let window = self.window;
        let theme = painter.theme;
        // Only the axis's rectangle is used, so that the chart lines up with the trellis.
        let area = TimeAxis::new(painter, window, 0.0, [2.0, 2.0]).area;
        // A frame extends half a frame to each side of its number.
        let x = Scale {
            values: (-0.5, window.last_frame as f64 + 0.5),
            pixels: (area.left, area.right),
        };
        painter.hit_map.x = Some(x);
        let max_count = counts.iter().copied().max().unwrap_or(1).max(1) as f64;
        let point_of = |(index, &count): (usize, &usize)| {
            (
                area.left + area.width() * (index as f64 + 0.5) / counts.len() as f64,
                area.bottom - area.height() * count as f64 / max_count,
            )
        };
        let outline = counts
            .iter()
            .enumerate()
            .map(point_of)
            .chain([(area.right, area.bottom), (area.left, area.bottom)]);
        painter.polygon(outline.collect(), theme.survivor.faded(0.45));
        let left = window.left(window.current as f64) - 0.5;
        let viewport = Area { left: x.at(left), right: x.at(left + window.width() as f64), ..area };
        painter.outline(&viewport.corners(), theme.foreground.pen(1.5));
        painter.text(
            (area.left - 8.0, area.centre().1),
            "whole run",
            theme.muted.text(11.0).right(),
        );
    }
}
