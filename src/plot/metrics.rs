//! ν, ε and the survivor count over time, a lane each, under its reading for the current frame.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::{Area, Point};
use super::sheet::{Sheet, Target};
use super::style::Colour;
use super::time_axis::TimeAxis;
use crate::number::short;
use crate::view::readings::{Reading, Readings};
use crate::view::series::{Series, SeriesView};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MetricsFigure {
    pub view: SeriesView,
    /// Of the current frame.
    pub readings: Option<Readings>,
    pub cursor: f64,
    /// Log-volume and entropy in place of ν and ε.
    pub companions: bool,
}

const HEADING: f64 = 19.0;
const AXIS_WIDTH: f64 = 52.0;
/// The survivors' lane is left out if the plot is lower than this for each lane.
const LOWEST_LANE: f64 = 48.0;

struct Lane<'a> {
    name: &'a str,
    series: &'a Series,
    reading: Option<&'a Reading>,
    colour: Colour,
    from_zero: bool,
    has_died_out: bool,
    /// Its part of the height.
    share: f64,
}

impl MetricsFigure {
    fn lanes(&self, sheet: &Sheet) -> Vec<Lane<'_>> {
        let (view, readings) = (&self.view, self.readings.as_ref());
        let lane = |name, series, reading| Lane {
            name,
            series,
            reading,
            colour: sheet.theme.ink,
            from_zero: true,
            has_died_out: false,
            share: 1.0,
        };
        let nu = Lane {
            from_zero: false,
            share: 1.4,
            ..lane("ν", &view.nu, readings.map(|all| &all.nu))
        };
        let epsilon = Lane {
            has_died_out: view.epsilon_died_out,
            ..lane("ε", &view.epsilon, readings.map(|all| &all.epsilon))
        };
        let entropy = lane("entropy per survivor", &view.entropy, readings.map(|all| &all.entropy));
        let volume = lane("log-volume", &view.log_volume, readings.map(|all| &all.log_volume));
        let mut lanes = match (self.companions, view.epsilon_died_out) {
            (true, _) => vec![Lane { from_zero: false, ..volume }, entropy],
            (false, true) => vec![nu, epsilon, entropy],
            (false, false) => vec![nu, epsilon],
        };
        if sheet.height >= LOWEST_LANE * (lanes.len() + 1) as f64 {
            let survivors = lane("survivors", &view.survivors, None);
            lanes.push(Lane { colour: sheet.theme.survivor, share: 0.6, ..survivors });
        }
        lanes
    }

    pub(super) fn draw(&self, sheet: &mut Sheet) {
        if self.view.window.last_frame == 0 {
            return sheet.notice("There is no input, so there are no frames to measure.");
        }
        let lanes = self.lanes(sheet);
        let area = sheet.inside([0.0, 8.0, 16.0, AXIS_WIDTH]);
        let time = TimeAxis::within(sheet, area, self.view.window, self.cursor);
        time.draw_cursor(sheet);
        time.draw_numbers(sheet, sheet.height - 7.0);
        let shares: f64 = lanes.iter().map(|lane| lane.share).sum();
        let unit = (area.height() - HEADING * lanes.len() as f64).max(1.0) / shares;
        let mut top = area.top;
        for lane in &lanes {
            let plot =
                Area { top: top + HEADING, bottom: top + HEADING + unit * lane.share, ..area };
            self.draw_heading(sheet, lane, top);
            self.draw_lane(sheet, &time, lane, plot);
            self.add_hotspots(sheet, &time, lane, Area { top, ..plot });
            top = plot.bottom;
        }
    }

    fn value_at(&self, lane: &Lane, frame: usize) -> Option<String> {
        let value = lane.series.values.get(frame.checked_sub(self.view.first_frame)?)?;
        Some(value.map_or(format!("{} is undefined", lane.name), |value| {
            format!("{} = {}", lane.name, short(value))
        }))
    }

    fn draw_heading(&self, sheet: &mut Sheet, lane: &Lane, top: f64) {
        let (theme, y) = (sheet.theme, top + HEADING / 2.0 + 1.0);
        sheet.fill(Area::new(0.0, top + 1.0, sheet.width, top + HEADING), theme.paper);
        let title = self.value_at(lane, self.view.window.current).unwrap_or(lane.name.into());
        let style = lane.colour.text(14.0).bold().left();
        let left = style.width_of(&title) + 12.0;
        sheet.text((2.0, y), title, style);
        if let Some(reading) = lane.reading {
            let style = theme.muted.text(12.0).left();
            sheet.text((left, y), style.fit(&reading.gist, sheet.width - left), style);
        }
    }

    fn add_hotspots(&self, sheet: &mut Sheet, time: &TimeAxis, lane: &Lane, area: Area) {
        let current = self.view.window.current;
        let worked = lane
            .reading
            .map(|reading| format!("Frame {current}: {}\n{}", reading.working, reading.meaning));
        for frame in self.view.window.frames() {
            let more = if lane.reading.is_some() { ". Click to work it out." } else { "" };
            let brief =
                self.value_at(lane, frame).map(|value| format!("Frame {frame}: {value}{more}"));
            let tip = worked.clone().filter(|_| frame == current).or(brief);
            let target = Target { frame: Some(frame), tip, ..Target::default() };
            sheet.hotspot(time.column(frame, area), target);
        }
        let heading = Area::new(0.0, area.top, sheet.width, area.top + HEADING);
        for area in [heading, Area { left: 0.0, right: area.left, ..area }] {
            sheet.hotspot(area, Target { tip: worked.clone(), ..Target::default() });
        }
    }

    fn draw_lane(&self, sheet: &mut Sheet, time: &TimeAxis, lane: &Lane, area: Area) {
        let (theme, values) = (sheet.theme, &lane.series.values);
        let defined = || values.iter().flatten().copied().chain(lane.from_zero.then_some(0.0));
        let mut scale = Scale::covering(defined(), 0.0, (area.bottom - 6.0, area.top + 6.0));
        if lane.from_zero && defined().all(|value| value >= 0.0) {
            // What has died out lies on the floor, and is not magnified to fill the lane.
            scale.values = (0.0, scale.values.1.max(if lane.has_died_out { 0.01 } else { 0.0 }));
        }
        sheet.level(area.bottom, Area { left: 0.0, ..area }, theme.grid.pen(1.0));
        draw_bounds(sheet, scale, area, defined());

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
            if lane.has_died_out {
                sheet.note(
                    (area.right, area.top + 8.0),
                    "ε fades as costs add up",
                    theme.muted.text(11.0).right(),
                );
            }
        });
    }
}

/// The least and greatest values, each with its level.
fn draw_bounds(
    sheet: &mut Sheet,
    scale: Scale,
    area: Area,
    values: impl Iterator<Item = f64> + Clone,
) {
    let (Some(low), Some(high)) = (values.clone().reduce(f64::min), values.reduce(f64::max)) else {
        return;
    };
    for bound in [low, high] {
        let rounded = if bound.abs() < (high - low) * 1e-9 { 0.0 } else { bound };
        let style = sheet.theme.muted.text(11.0).right();
        sheet.level(scale.at(bound), area, sheet.theme.grid.pen(1.0));
        sheet.text((area.left - 4.0, scale.at(bound)), short(rounded), style);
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
        sheet.note(gap.centre(), text, style);
    }
}
