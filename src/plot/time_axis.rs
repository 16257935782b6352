//! The horizontal axis of frames that the trellis shares with the other plots over time.
//!
//! The axis shows a window of the frames and scrolls with the cursor. The cursor is the current
//! frame, or a fractional position between two frames while the page animates a move.

use super::clip::Area;
use super::painter::{Painter, Target};
use super::scale::Scale;
use crate::view::window::Window;

/// The width in pixels of the left margin, which holds the rows' names.
const NAMES_WIDTH: f64 = 84.0;

/// A map from frames to x coordinates.
pub(super) struct TimeAxis {
    /// The plot's rectangle, without its margins.
    pub area: Area,
    scale: Scale,
    window: Window,
    cursor: f64,
}

impl TimeAxis {
    /// Returns an axis that spans the figure, apart from the standard side margins and the given
    /// top and bottom margins.
    pub fn new(
        painter: &mut Painter,
        window: Window,
        cursor: f64,
        [top, bottom]: [f64; 2],
    ) -> Self {
        let area = painter.inside_margins([top, 8.0, bottom, NAMES_WIDTH]);
        Self::within(painter, area, window, cursor)
    }

    /// Returns an axis that spans `area`, and makes it the figure's horizontal scale.
    pub fn within(painter: &mut Painter, area: Area, window: Window, cursor: f64) -> Self {
        // A frame's column extends half a frame to each side of its number.
        let left = window.left(cursor) - 0.5;
        let scale =
            Scale { values: (left, left + window.width() as f64), pixels: (area.left, area.right) };
        painter.hit_map.x = Some(scale);
        Self { area, scale, window, cursor }
    }

    /// Returns the x coordinate of the centre of a frame.
    pub fn at(&self, frame: usize) -> f64 {
        self.scale.at(frame as f64)
    }

    /// Returns the width of one frame in pixels.
    pub fn frame_width(&self) -> f64 {
        self.area.width() / self.window.width() as f64
    }

    /// Returns the plot's rectangle extended to the figure's full height, for clipping shapes that
    /// scroll.
    pub fn clip_area(&self, painter: &Painter) -> Area {
        Area { top: 0.0, bottom: painter.height, ..self.area }
    }

    /// Returns the part of `area` that belongs to a frame.
    pub fn column(&self, frame: usize, area: Area) -> Area {
        let half_width = self.frame_width() / 2.0;
        Area { left: self.at(frame) - half_width, right: self.at(frame) + half_width, ..area }
    }

    /// Shades the current frame, and adds a hotspot for every frame so that it can be clicked.
    pub fn draw_cursor(&self, painter: &mut Painter) {
        let (strip, x) = (self.clip_area(painter), self.scale.at(self.cursor));
        let half_width = (self.frame_width() / 2.0).clamp(1.5, 22.0);
        painter.clipped(strip, |painter| {
            painter.fill(
                Area { left: x - half_width, right: x + half_width, ..strip },
                painter.theme.foreground.faded(0.08),
            );
            for frame in self.window.frames() {
                painter.hotspot(
                    self.column(frame, strip),
                    Target { frame: Some(frame), ..Target::default() },
                );
            }
        });
    }

    /// Writes frame numbers at height `y`: the current frame's in bold, and as many round numbers
    /// as fit.
    pub fn draw_numbers(&self, painter: &mut Painter, y: f64) {
        let style = painter.theme.muted.text(11.0);
        painter.text((self.area.left - 8.0, y), "frame", style.right());
        let label_width = style.width_of(&self.window.frames().end().to_string()) + 12.0;
        let mut strides = (0..7).flat_map(|power| [1, 2, 5].map(|step| step * 10usize.pow(power)));
        let stride =
            strides.find(|&stride| stride as f64 * self.frame_width() >= label_width).unwrap_or(1);
        painter.clipped(self.clip_area(painter), |painter| {
            for frame in self.window.frames() {
                let distance_from_current = (self.at(frame) - self.at(self.window.current)).abs();
                if frame == self.window.current {
                    painter.text(
                        (self.at(frame), y),
                        frame.to_string(),
                        painter.theme.foreground.text(11.0).bold(),
                    );
                } else if frame % stride == 0 && distance_from_current >= label_width - 6.0 {
                    painter.text((self.at(frame), y), frame.to_string(), style);
                }
            }
        });
    }
}
