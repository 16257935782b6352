//! The stretch of frames that is in view.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Window {
    /// T.
    pub last_frame: usize,
    /// How many frames fit side by side.
    pub span: usize,
    pub current: usize,
}

impl Window {
    /// How many frames are shown.
    pub fn width(&self) -> usize {
        self.span.clamp(1, self.last_frame + 1)
    }

    /// The leftmost frame while the cursor, which glides between frames, is at `cursor`.
    pub fn left(&self, cursor: f64) -> f64 {
        let before_cursor = (self.width() * 3 / 5) as f64;
        (cursor - before_cursor).clamp(0.0, (self.last_frame + 1 - self.width()) as f64)
    }

    /// What is shown, with a margin for lines that leave the view and for gliding.
    pub fn frames(&self) -> std::ops::RangeInclusive<usize> {
        let left = self.left(self.current as f64) as usize;
        left.saturating_sub(2)..=(left + self.width() + 1).min(self.last_frame)
    }
}
