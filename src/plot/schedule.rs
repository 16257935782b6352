//! Plots the beam θ(t) of each frame, against the gap that the best path needs.
//!
//! The gap is the best path's cost minus the frame's least cost, in the unpruned decode. The best
//! path can be pruned only in a frame where θ is below the gap. A frame is “scheduled” if the user
//! has set its θ by hand, and is marked with a square.

use serde::Deserialize;

use super::clip::Area;
use super::painter::Painter;
use super::scale::Scale;
use super::time_axis::TimeAxis;
use crate::view::schedule::ScheduleView;

/// The plot of θ over the frames in view.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ScheduleFigure {
    pub view: ScheduleView,
    /// The current frame, or a position between two frames during an animation.
    pub cursor: f64,
}

impl ScheduleFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let theme = painter.theme;
        let time = TimeAxis::new(painter, view.window, self.cursor, [8.0, 18.0]);
        let y = Scale { values: (0.0, view.axis_max), pixels: (time.area.bottom, time.area.top) };
        painter.hit_map.y = Some(y);
        time.draw_cursor(painter);
        time.draw_numbers(painter, painter.height - 8.0);
        // There is no space for a title above the axis, so the title is written beside it.
        painter.y_axis(time.area, y, "");
        painter.text(
            (4.0, time.area.centre().1),
            "θ(t)",
            theme.foreground.text(13.0).bold().left(),
        );

        let frames = || (view.first_frame..).zip(&view.thetas);
        let y_of = |theta: f64| y.at(theta.min(view.axis_max));
        painter.clipped(time.clip_area(painter), |painter| {
            let mut steps = Vec::new();
            for (frame, frame_theta) in frames() {
                let bar = Area { top: y_of(frame_theta.theta), ..time.column(frame, time.area) };
                painter.fill(bar, theme.survivor.faded(0.12));
                steps.extend([(bar.left, bar.top), (bar.right, bar.top)]);
                if frame_theta.theta > view.axis_max {
                    painter.text((time.at(frame), bar.top + 10.0), "↑", theme.survivor.text(12.0));
                }
            }
            painter.line(&steps, theme.survivor.pen(2.0));
            let gap_points = Vec::from_iter(
                frames()
                    .map(|(frame, frame_theta)| (time.at(frame), y_of(frame_theta.best_path_gap))),
            );
            painter.line(&gap_points, theme.lost.pen(2.0).dashed(5.0));
            gap_points.iter().for_each(|&at| painter.disc(at, 2.5, theme.lost));
            for (frame, frame_theta) in frames().filter(|(_, frame_theta)| frame_theta.is_scheduled)
            {
                painter.fill(
                    Area::around((time.at(frame), y_of(frame_theta.theta)), 4.5, 4.5),
                    theme.survivor,
                );
            }
        });
    }
}
