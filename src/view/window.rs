//! The range of frames that the trellis and the other plots over time show. It scrolls with the
//! current frame.

use serde::{Deserialize, Serialize};

/// The size of the range of frames in view, and the frame that it follows.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Window {
    /// The number of the last frame. Frame 0 comes before any input, so this is also the input's
    /// length.
    pub last_frame: usize,
    /// The number of frames that fit side by side.
    pub span: usize,
    /// The current frame.
    pub current: usize,
}

impl Window {
    /// Returns the number of frames that are shown.
    pub fn width(&self) -> usize {
        self.span.clamp(1, self.last_frame + 1)
    }

    /// Returns the leftmost frame in view. `cursor` is the current frame, or a position between two
    /// frames during an animation, and the result can then be fractional too. Away from the ends,
    /// the cursor stays three fifths of the way across.
    pub fn left(&self, cursor: f64) -> f64 {
        let before_cursor = (self.width() * 3 / 5) as f64;
        (cursor - before_cursor).clamp(0.0, (self.last_frame + 1 - self.width()) as f64)
    }

    /// Returns the frames in view, with a margin for the animation and for lines that leave the
    /// view.
    pub fn frames(&self) -> std::ops::RangeInclusive<usize> {
        let left = self.left(self.current as f64) as usize;
        left.saturating_sub(2)..=(left + self.width() + 1).min(self.last_frame)
    }
}
