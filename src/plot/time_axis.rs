//! The time axis of the trellis, and of the plots that follow its frames.

use super::axis::Scale;
use super::clip::Area;
use super::sheet::{Sheet, Target};
use crate::view::window::Window;

/// The room for the rows' names.
const NAMES_WIDTH: f64 = 84.0;

pub(super) struct TimeAxis {
    pub area: Area,
    scale: Scale,
    window: Window,
    cursor: f64,
}

impl TimeAxis {
    pub fn new(sheet: &mut Sheet, window: Window, cursor: f64, [top, bottom]: [f64; 2]) -> Self {
        let area = sheet.inside([top, 8.0, bottom, NAMES_WIDTH]);
        Self::within(sheet, area, window, cursor)
    }

    pub fn within(sheet: &mut Sheet, area: Area, window: Window, cursor: f64) -> Self {
        let left = window.left(cursor) - 0.5;
        let scale =
            Scale { values: (left, left + window.width() as f64), pixels: (area.left, area.right) };
        sheet.controls.x = Some(scale);
        Self { area, scale, window, cursor }
    }

    pub fn at(&self, frame: usize) -> f64 {
        self.scale.at(frame as f64)
    }

    /// The width of one frame.
    pub fn pitch(&self) -> f64 {
        self.area.width() / self.window.width() as f64
    }

    /// The plot from the top of the sheet to the bottom, for clipping what scrolls.
    pub fn strip(&self, sheet: &Sheet) -> Area {
        Area { top: 0.0, bottom: sheet.height, ..self.area }
    }

    pub fn column(&self, frame: usize, area: Area) -> Area {
        let half = self.pitch() / 2.0;
        Area { left: self.at(frame) - half, right: self.at(frame) + half, ..area }
    }

    /// Shades the current frame, and makes every frame something to click.
    pub fn draw_cursor(&self, sheet: &mut Sheet) {
        let (strip, x) = (self.strip(sheet), self.scale.at(self.cursor));
        let half = (self.pitch() / 2.0).clamp(1.5, 22.0);
        sheet.clipped(strip, |sheet| {
            sheet.fill(
                Area { left: x - half, right: x + half, ..strip },
                sheet.theme.ink.faded(0.08),
            );
            for frame in self.window.frames() {
                sheet.hotspot(
                    self.column(frame, strip),
                    Target { frame: Some(frame), ..Target::default() },
                );
            }
        });
    }

    pub fn draw_numbers(&self, sheet: &mut Sheet, y: f64) {
        let style = sheet.theme.muted.text(11.0);
        sheet.text((self.area.left - 8.0, y), "frame", style.right());
        let room = style.width_of(&self.window.frames().end().to_string()) + 12.0;
        let mut strides = (0..7).flat_map(|power| [1, 2, 5].map(|step| step * 10usize.pow(power)));
        let stride = strides.find(|&stride| stride as f64 * self.pitch() >= room).unwrap_or(1);
        sheet.clipped(self.strip(sheet), |sheet| {
            for frame in self.window.frames() {
                let from_current = (self.at(frame) - self.at(self.window.current)).abs();
                if frame == self.window.current {
                    sheet.text(
                        (self.at(frame), y),
                        frame.to_string(),
                        sheet.theme.ink.text(11.0).bold(),
                    );
                } else if frame % stride == 0 && from_current >= room - 6.0 {
                    sheet.text((self.at(frame), y), frame.to_string(), style);
                }
            }
        });
    }
}
