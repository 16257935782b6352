//! Linear scales and their ticks.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use serde::Serialize;

use super::clip::Area;
use super::sheet::Sheet;
use crate::number::short;

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Scale {
    pub values: (f64, f64),
    pub pixels: (f64, f64),
}

impl Scale {
    /// Covers the finite `values`, with `padding` of their spread at each end.
    pub fn covering(
        values: impl IntoIterator<Item = f64>,
        padding: f64,
        pixels: (f64, f64),
    ) -> Self {
        let finite = values.into_iter().filter(|value| value.abs() < 1e300);
        let (low, high) = finite
            .map(|v| (v, v))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        // plotters' search for ticks does not end on a range lost in rounding.
        let is_flat = high - low <= (size * 1e-9).max(1e-12);
        let margin = if is_flat { (size * 1e-3).max(0.5) } else { (high - low) * padding };
        Self { values: (low - margin, high + margin), pixels }
    }

    pub fn at(&self, value: f64) -> f64 {
        let share = (value - self.values.0) / (self.values.1 - self.values.0);
        self.pixels.0 + share.clamp(-1e3, 1e3) * (self.pixels.1 - self.pixels.0)
    }

    fn labelled_ticks(&self, spacing: f64) -> Vec<(f64, String)> {
        self.ticks(spacing).into_iter().map(|tick| (self.at(tick), short(tick))).collect()
    }

    /// Round values at least `spacing` pixels apart.
    pub fn ticks(&self, spacing: f64) -> Vec<f64> {
        let room = ((self.pixels.1 - self.pixels.0).abs() / spacing) as usize + 1;
        let ticks = RangedCoordf64::from(self.values.0..self.values.1).key_points(room.max(2));
        let rounding = (self.values.1 - self.values.0) * 1e-9;
        ticks.into_iter().map(|tick| if tick.abs() < rounding { 0.0 } else { tick }).collect()
    }
}

impl Sheet {
    /// Ticks and grid lines under `area`, with a title below them.
    pub(super) fn x_axis(&mut self, area: Area, scale: Scale, title: &str) {
        let style = self.theme.muted.text(11.0);
        let widest =
            scale.ticks(30.0).iter().map(|&t| style.width_of(&short(t))).fold(0.0, f64::max);
        self.x_ticks(area, &scale.labelled_ticks(widest + 16.0), title);
    }

    /// As [`Self::x_axis`], from each tick's pixel and label.
    pub(super) fn x_ticks(&mut self, area: Area, ticks: &[(f64, String)], title: &str) {
        for (at, label) in ticks {
            self.upright(*at, area, self.theme.grid.pen(1.0));
            self.text((*at, area.bottom + 10.0), label, self.theme.muted.text(11.0));
        }
        self.level(area.bottom, area, self.theme.muted.pen(1.0));
        self.text((area.centre().0, area.bottom + 25.0), title, self.theme.muted.text(12.0));
    }

    /// Ticks and grid lines left of `area`, with a title above them.
    pub(super) fn y_axis(&mut self, area: Area, scale: Scale, title: &str) {
        self.y_ticks(area, &scale.labelled_ticks(24.0), title);
    }

    pub(super) fn y_ticks(&mut self, area: Area, ticks: &[(f64, String)], title: &str) {
        for (at, label) in ticks {
            self.level(*at, area, self.theme.grid.pen(1.0));
            self.text((area.left - 5.0, *at), label, self.theme.muted.text(11.0).right());
        }
        self.upright(area.left, area, self.theme.muted.pen(1.0));
        self.text((4.0, area.top - 12.0), title, self.theme.muted.text(12.0).left());
    }
}
