//! The survivor count over the whole run, with the part that the trellis shows.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::Area;
use super::sheet::Sheet;
use super::time_axis::TimeAxis;
use crate::view::overview::OverviewView;
use crate::view::window::Window;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OverviewFigure {
    pub view: OverviewView,
    pub window: Window,
}

impl OverviewFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (counts, window, theme) = (&self.view.survivors, self.window, sheet.theme);
        let area = TimeAxis::new(sheet, window, 0.0, [2.0, 2.0]).area;
        let x = Scale {
            values: (-0.5, window.last_frame as f64 + 0.5),
            pixels: (area.left, area.right),
        };
        sheet.controls.x = Some(x);
        let most = counts.iter().copied().max().unwrap_or(1).max(1) as f64;
        let top = |(at, &count): (usize, &usize)| {
            (
                area.left + area.width() * (at as f64 + 0.5) / counts.len() as f64,
                area.bottom - area.height() * count as f64 / most,
            )
        };
        let outline = counts
            .iter()
            .enumerate()
            .map(top)
            .chain([(area.right, area.bottom), (area.left, area.bottom)]);
        sheet.polygon(outline.collect(), theme.survivor.faded(0.45));
        let left = window.left(window.current as f64) - 0.5;
        let shown = Area { left: x.at(left), right: x.at(left + window.width() as f64), ..area };
        sheet.outline(&shown.corners(), theme.ink.pen(1.5));
        sheet.text((area.left - 8.0, area.centre().1), "whole run", theme.muted.text(11.0).right());
    }
}
