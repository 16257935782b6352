//! θ(t), over the gap that the best path needs.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::Area;
use super::sheet::Sheet;
use super::time_axis::TimeAxis;
use crate::view::schedule::ScheduleView;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ScheduleFigure {
    pub view: ScheduleView,
    pub cursor: f64,
}

impl ScheduleFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (view, theme) = (&self.view, sheet.theme);
        let time = TimeAxis::new(sheet, view.window, self.cursor, [8.0, 18.0]);
        let y = Scale { values: (0.0, view.ceiling), pixels: (time.area.bottom, time.area.top) };
        sheet.controls.y = Some(y);
        time.draw_cursor(sheet);
        time.draw_numbers(sheet, sheet.height - 8.0);
        sheet.y_axis(time.area, y, "");
        sheet.text((4.0, time.area.centre().1), "θ(t)", theme.ink.text(13.0).bold().left());

        let frames = || (view.first_frame..).zip(&view.settings);
        let height = |theta: f64| y.at(theta.min(view.ceiling));
        sheet.clipped(time.strip(sheet), |sheet| {
            let mut steps = Vec::new();
            for (frame, setting) in frames() {
                let kept = Area { top: height(setting.theta), ..time.column(frame, time.area) };
                sheet.fill(kept, theme.survivor.faded(0.12));
                steps.extend([(kept.left, kept.top), (kept.right, kept.top)]);
                if setting.theta > view.ceiling {
                    sheet.text((time.at(frame), kept.top + 10.0), "↑", theme.survivor.text(12.0));
                }
            }
            sheet.line(&steps, theme.survivor.pen(2.0));
            let needed = Vec::from_iter(
                frames().map(|(frame, setting)| (time.at(frame), height(setting.needed))),
            );
            sheet.line(&needed, theme.lost.pen(2.0).dashed(5.0));
            needed.iter().for_each(|&at| sheet.disc(at, 2.5, theme.lost));
            for (frame, setting) in frames().filter(|(_, setting)| setting.is_scheduled) {
                sheet.fill(
                    Area::around((time.at(frame), height(setting.theta)), 4.5, 4.5),
                    theme.survivor,
                );
            }
        });
    }
}
