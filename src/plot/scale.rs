//! Linear scales, which map data values to pixels, and the ticks along them.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use serde::Serialize;

use crate::number::format_short;

/// A linear map from an interval of data values to an interval of pixels.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Scale {
    /// The data values at the two ends of the axis.
    pub values: (f64, f64),
    /// The pixel coordinates of those two values.
    pub pixels: (f64, f64),
}

impl Scale {
    /// Returns a scale that covers the finite `values`, with a margin at each end of `padding`
    /// times their spread. Values that are all equal get a small interval around them, and without
    /// any finite value the scale covers 0 to 1.
    pub fn covering(
        values: impl IntoIterator<Item = f64>,
        padding: f64,
        pixels: (f64, f64),
    ) -> Self {
        // Values near the limit of `f64` count as infinite, since their spread could overflow.
        let finite = values.into_iter().filter(|value| value.abs() < 1e300);
        let (low, high) = finite
            .map(|value| (value, value))
            .reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
            .unwrap_or((0.0, 1.0));
        let magnitude = low.abs().max(high.abs());
        // The plotters crate's search for ticks never ends if the range is as small as a rounding
        // error.
        let is_flat = high - low <= (magnitude * 1e-9).max(1e-12);
        let margin = if is_flat { (magnitude * 1e-3).max(0.5) } else { (high - low) * padding };
        Self { values: (low - margin, high + margin), pixels }
    }

    /// Returns the pixel coordinate of `value`. The result is clamped to a thousand lengths of the
    /// axis, so it is finite even for ∞.
    pub fn at(&self, value: f64) -> f64 {
        let fraction = (value - self.values.0) / (self.values.1 - self.values.0);
        self.pixels.0 + fraction.clamp(-1e3, 1e3) * (self.pixels.1 - self.pixels.0)
    }

    /// Returns the pixel coordinate and the label of each tick.
    pub(super) fn labelled_ticks(&self, spacing: f64) -> Vec<(f64, String)> {
        self.ticks(spacing).into_iter().map(|tick| (self.at(tick), format_short(tick))).collect()
    }

    /// Returns the pixel coordinate and the label of each multiple of `step` on the scale.
    pub(super) fn multiples_of(&self, step: f64) -> Vec<(f64, String)> {
        const MAX_TICKS: u32 = 400;
        let first = (self.values.0 / step).ceil();
        let multiples = (0..MAX_TICKS).map(|count| (first + f64::from(count)) * step);
        let ticks = multiples.take_while(|&tick| tick <= self.values.1);
        ticks.map(|tick| (self.at(tick), format_short(tick))).collect()
    }

    /// Returns round values that lie about `spacing` pixels apart, or more.
    pub fn ticks(&self, spacing: f64) -> Vec<f64> {
        let max_ticks = ((self.pixels.1 - self.pixels.0).abs() / spacing) as usize + 1;
        let ticks = RangedCoordf64::from(self.values.0..self.values.1).key_points(max_ticks.max(2));
        // A tick that misses 0 by a rounding error would be labelled with that error.
        let rounding = (self.values.1 - self.values.0) * 1e-9;
        ticks.into_iter().map(|tick| if tick.abs() < rounding { 0.0 } else { tick }).collect()
    }
}

/// Returns the smallest of 1, 2 and 5 times a power of ten that is at least `least`.
pub(super) fn round_step(least: f64) -> f64 {
    let power = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}
