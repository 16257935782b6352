//! ν, ε and the survivor count over time, a lane each.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::{Area, Point};
use super::sheet::Sheet;
use super::style::Colour;
use super::time_axis::TimeAxis;
use crate::number::short;
use crate::view::series::{Series, SeriesView};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MetricsFigure {
    pub view: SeriesView,
    pub cursor: f64,
    /// Log-volume and entropy in place of ν and ε.
    pub companions: bool,
}

/// The height of a lane that has room for its reading under its name.
const TWO_LINES: f64 = 25.0;

struct Lane<'a> {
    name: &'a str,
    series: &'a Series,
    colour: Colour,
    from_zero: bool,
    note: Option<&'a str>,
}

impl MetricsFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (view, theme) = (&self.view, sheet.theme);
        if view.window.last_frame == 0 {
            return sheet.notice("There is no input, so there are no frames to measure.");
        }
        let lane =
            |name, series| Lane { name, series, colour: theme.ink, from_zero: false, note: None };
        let entropy = Lane { from_zero: true, ..lane("entropy", &view.entropy) };
        let epsilon = Lane { from_zero: true, ..lane("ε metric", &view.epsilon) };
        let mut lanes = if self.companions {
            vec![lane("log-volume", &view.log_volume), entropy]
        } else if view.epsilon_died_out {
            let note = Some("ε has died out as costs add up; entropy has not");
            vec![lane("ν", &view.nu), Lane { note, ..epsilon }, entropy]
        } else {
            vec![lane("ν", &view.nu), epsilon]
        };
        lanes.push(Lane {
            colour: theme.survivor,
            from_zero: true,
            ..lane("survivors", &view.survivors)
        });

        let time = TimeAxis::new(sheet, view.window, self.cursor, [0.0, 16.0]);
        time.draw_cursor(sheet);
        time.draw_numbers(sheet, sheet.height - 7.0);
        let height = time.area.height() / lanes.len() as f64;
        for (index, lane) in lanes.iter().enumerate() {
            let top = time.area.top + index as f64 * height;
            self.draw_lane(sheet, &time, lane, Area { top, bottom: top + height, ..time.area });
        }
    }

    fn draw_lane(&self, sheet: &mut Sheet, time: &TimeAxis, lane: &Lane, area: Area) {
        let (theme, values) = (sheet.theme, &lane.series.values);
        let defined = || values.iter().flatten().copied().chain(lane.from_zero.then_some(0.0));
        let mut scale = Scale::covering(defined(), 0.0, (area.bottom - 6.0, area.top + 6.0));
        if lane.from_zero && defined().all(|value| value >= 0.0) {
            // What has died out lies on the floor, and is not magnified to fill the lane.
            scale.values = (0.0, scale.values.1.max(if lane.note.is_some() { 0.01 } else { 0.0 }));
        }
        let current = self
            .view
            .window
            .current
            .checked_sub(self.view.first_frame)
            .and_then(|at| values.get(at));

        sheet.level(area.bottom, Area { left: 0.0, ..area }, theme.grid.pen(1.0));
        let middle = area.centre().1;
        let reading = current.map_or("–".into(), |value| value.map_or("undefined".into(), short));
        let style = lane.colour.text(12.0).left();
        let is_short = area.bottom - area.top < TWO_LINES;
        if is_short {
            sheet.text((4.0, middle), format!("{} {reading}", lane.name), style);
        } else {
            sheet.text((4.0, middle - 7.0), lane.name, style.bold());
            sheet.text((4.0, middle + 7.0), reading, style);
            if area.left > 100.0 {
                draw_bounds(sheet, scale, area.left - 4.0, defined());
            }
        }

        sheet.clipped(area, |sheet| {
            let mut first = self.view.first_frame;
            for stretch in values.chunk_by(|a, b| a.is_some() == b.is_some()) {
                let frames = first..first + stretch.len();
                first = frames.end;
                if stretch[0].is_none() {
                    let (left, right) = (
                        time.column(frames.start, area).left,
                        time.column(frames.end - 1, area).right,
                    );
                    draw_gap(
                        sheet,
                        Area { left: left.max(area.left), right: right.min(area.right), ..area },
                        lane,
                    );
                    continue;
                }
                let at = |(frame, value): (usize, &f64)| (time.at(frame), scale.at(*value));
                let points: Vec<Point> =
                    frames.clone().zip(stretch.iter().flatten()).map(at).collect();
                sheet.line(&points, lane.colour.pen(1.5));
                // Dots on a long line add nothing but work.
                let is_marked = |&(frame, _): &(usize, Point)| {
                    time.pitch() > 30.0 || stretch.len() < 3 || frame == self.view.window.current
                };
                for (frame, point) in frames.zip(points).filter(is_marked) {
                    sheet.disc(
                        point,
                        if frame == self.view.window.current { 4.0 } else { 2.0 },
                        lane.colour,
                    );
                }
            }
            if let Some(note) = lane.note.filter(|_| !is_short) {
                let style = theme.muted.text(11.0).right();
                sheet.text(
                    (area.right - 2.0, area.top + 9.0),
                    if area.width() < 520.0 { "died out" } else { note },
                    style,
                );
            }
        });
    }
}

/// The least and greatest values, which is all the axis that a thin lane has room for.
fn draw_bounds(sheet: &mut Sheet, scale: Scale, x: f64, values: impl Iterator<Item = f64> + Clone) {
    let (Some(low), Some(high)) = (values.clone().reduce(f64::min), values.reduce(f64::max)) else {
        return;
    };
    let apart = scale.at(low) - scale.at(high) > 9.0;
    for bound in std::iter::once(low).chain(apart.then_some(high)) {
        let rounded = if bound.abs() < (high - low) * 1e-9 { 0.0 } else { bound };
        sheet.text((x, scale.at(bound)), short(rounded), sheet.theme.muted.text(10.0).right());
    }
}

/// Hatched, so that an undefined value is never read as a missing frame or as 0.
fn draw_gap(sheet: &mut Sheet, gap: Area, lane: &Lane) {
    sheet.hatch(gap);
    let reason = format!("undefined: {}", lane.series.reasons.join("; or "));
    let style = sheet.theme.ink.text(11.0);
    if let Some(text) =
        [&reason, "undefined"].into_iter().find(|text| style.width_of(text) + 4.0 < gap.width())
    {
        sheet.label(gap.centre(), text, style);
    }
}
