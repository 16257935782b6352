//! Draws the x and y axes of a plot, with their ticks, grid lines and titles.

use super::clip::Area;
use super::painter::Painter;
use super::scale::Scale;
use crate::number::format_short;

impl Painter {
    /// Draws an x axis under `area`, with ticks, grid lines and a title below the ticks.
    pub(super) fn x_axis(&mut self, area: Area, scale: Scale, title: &str) {
        let style = self.theme.muted.text(11.0);
        // A trial set of ticks shows how wide the labels are, and so how far apart they must be.
        let widest_label =
            scale.ticks(30.0).iter().map(|&t| style.width_of(&format_short(t))).fold(0.0, f64::max);
        self.x_ticks(area, &scale.labelled_ticks(widest_label + 16.0), title);
    }

    /// Draws an x axis as [`Self::x_axis`] does, given each tick's pixel coordinate and label.
    pub(super) fn x_ticks(&mut self, area: Area, ticks: &[(f64, String)], title: &str) {
        for (pixel, label) in ticks {
            self.vertical_line(*pixel, area, self.theme.grid.pen(1.0));
            self.text((*pixel, area.bottom + 10.0), label, self.theme.muted.text(11.0));
        }
        self.horizontal_line(area.bottom, area, self.theme.muted.pen(1.0));
        self.text((area.centre().0, area.bottom + 25.0), title, self.theme.muted.text(12.0));
    }

    /// Draws a y axis to the left of `area`, with ticks, grid lines and a title above the ticks.
    pub(super) fn y_axis(&mut self, area: Area, scale: Scale, title: &str) {
        self.y_ticks(area, &scale.labelled_ticks(24.0), title);
    }

    /// Draws a y axis as [`Self::y_axis`] does, given each tick's pixel coordinate and label.
    pub(super) fn y_ticks(&mut self, area: Area, ticks: &[(f64, String)], title: &str) {
        for (pixel, label) in ticks {
            self.horizontal_line(*pixel, area, self.theme.grid.pen(1.0));
            self.text((area.left - 5.0, *pixel), label, self.theme.muted.text(11.0).right());
        }
        self.vertical_line(area.left, area, self.theme.muted.pen(1.0));
        self.text((4.0, area.top - 12.0), title, self.theme.muted.text(12.0).left());
    }
}
