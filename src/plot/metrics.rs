//! Plots the metrics of a decode over time, each in a horizontal lane of its own.
//!
//! The metrics describe a frame's survivors (see docs/mathematics.md). Their distances below the
//! pruning threshold are the sides of a box, and ν is a normalised form of that box's log-volume.
//! ε, which is not the empty label, is their “normalised entropy”: the mean of cost × probability.
//! Each lane's heading gives the value in the current frame, with a short explanation.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::painter::{Painter, Target};
use super::scale::Scale;
use super::style::Colour;
use super::time_axis::TimeAxis;
use crate::number::format_short;
use crate::view::metric_explanations::{MetricExplanation, MetricExplanations};
use crate::view::series::{Series, SeriesView};

/// The plot of the metrics over the frames in view.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MetricsFigure {
    pub view: SeriesView,
    /// The explanations of the current frame's metrics. Frame 0 has none.
    pub explanations: Option<MetricExplanations>,
    /// The current frame, or a position between two frames during an animation.
    pub cursor: f64,
    /// Whether to plot the log-volume and Shannon's entropy in place of ν and ε. They are called
    /// the companions of ν and ε, because they measure the same things but are defined at θ = 1 and
    /// do not fade.
    pub companions: bool,
}

/// The height of a lane's heading, in pixels.
const HEADING_HEIGHT: f64 = 19.0;
/// The width of the left margin, in pixels.
const AXIS_WIDTH: f64 = 52.0;
/// The least height per lane, in pixels, at which the lane of survivors is added.
const MIN_LANE_HEIGHT: f64 = 48.0;

/// The plot of one metric.
struct Lane<'a> {
    name: &'a str,
    series: &'a Series,
    explanation: Option<&'a MetricExplanation>,
    colour: Colour,
    /// Whether the y axis must include 0.
    from_zero: bool,
    /// Whether the metric has decayed to nearly 0, as ε does when costs accumulate.
    has_vanished: bool,
    /// The lane's height relative to the other lanes.
    relative_height: f64,
}

impl MetricsFigure {
    /// Returns the lanes from top to bottom. Entropy is added once ε has vanished.
    fn lanes(&self, painter: &Painter) -> Vec<Lane<'_>> {
        let view = &self.view;
        let explanations = self.explanations.as_ref();
        let lane = |name, series, explanation| Lane {
            name,
            series,
            explanation,
            colour: painter.theme.foreground,
            from_zero: true,
            has_vanished: false,
            relative_height: 1.0,
        };
        let nu = Lane {
            from_zero: false,
            relative_height: 1.4,
            ..lane("ν", &view.nu, explanations.map(|all| &all.nu))
        };
        let epsilon = Lane {
            has_vanished: view.epsilon_has_vanished,
            ..lane("ε", &view.epsilon, explanations.map(|all| &all.epsilon))
        };
        let entropy =
            lane("entropy per survivor", &view.entropy, explanations.map(|all| &all.entropy));
        let volume = lane("log-volume", &view.log_volume, explanations.map(|all| &all.log_volume));
        let mut lanes = match (self.companions, view.epsilon_has_vanished) {
            (true, _) => vec![Lane { from_zero: false, ..volume }, entropy],
            (false, true) => vec![nu, epsilon, entropy],
            (false, false) => vec![nu, epsilon],
        };
        if painter.height >= MIN_LANE_HEIGHT * (lanes.len() + 1) as f64 {
            let survivors = lane("survivors", &view.survivors, None);
            lanes.push(Lane { colour: painter.theme.survivor, relative_height: 0.6, ..survivors });
        }
        lanes
    }

    pub(super) fn draw(&self, painter: &mut Painter) {
        if self.view.window.last_frame == 0 {
            return painter.placeholder("There is no input, so there are no frames to measure.");
        }
        let lanes = self.lanes(painter);
        let area = painter.inside_margins([0.0, 8.0, 16.0, AXIS_WIDTH]);
        let time = TimeAxis::within(painter, area, self.view.window, self.cursor);
        time.draw_cursor(painter);
        time.draw_numbers(painter, painter.height - 7.0);
        let total_relative_height: f64 = lanes.iter().map(|lane| lane.relative_height).sum();
        let pixels_per_relative_height =
            (area.height() - HEADING_HEIGHT * lanes.len() as f64).max(1.0) / total_relative_height;
        let mut top = area.top;
        for lane in &lanes {
            let lane_area = Area {
                top: top + HEADING_HEIGHT,
                bottom: top + HEADING_HEIGHT + pixels_per_relative_height * lane.relative_height,
                ..area
            };
            self.draw_heading(painter, lane, top);
            self.draw_lane(painter, &time, lane, lane_area);
            self.add_hotspots(painter, &time, lane, Area { top, ..lane_area });
            top = lane_area.bottom;
        }
    }

    /// Returns a text such as “ν = 0.3” for a frame, or `None` if the series does not cover the
    /// frame.
    fn describe_value(&self, lane: &Lane, frame: usize) -> Option<String> {
        let value = lane.series.values.get(frame.checked_sub(self.view.first_frame)?)?;
        Some(value.map_or(format!("{} is undefined", lane.name), |value| {
            format!("{} = {}", lane.name, format_short(value))
        }))
    }

    /// Writes the lane's value in the current frame, and a summary of what the value means.
    fn draw_heading(&self, painter: &mut Painter, lane: &Lane, top: f64) {
        let theme = painter.theme;
        let y = top + HEADING_HEIGHT / 2.0 + 1.0;
        painter
            .fill(Area::new(0.0, top + 1.0, painter.width, top + HEADING_HEIGHT), theme.background);
        let title = self.describe_value(lane, self.view.window.current).unwrap_or(lane.name.into());
        let style = lane.colour.text(14.0).bold().left();
        let left = style.width_of(&title) + 12.0;
        painter.text((2.0, y), title, style);
        if let Some(explanation) = lane.explanation {
            let style = theme.muted.text(12.0).left();
            painter.text(
                (left, y),
                style.truncate(&explanation.summary, painter.width - left),
                style,
            );
        }
    }

    /// Adds tooltips: the full explanation on the current frame, the heading and the axis, and only
    /// the value on other frames.
    fn add_hotspots(&self, painter: &mut Painter, time: &TimeAxis, lane: &Lane, area: Area) {
        let current = self.view.window.current;
        let full_tip = lane.explanation.map(|explanation| {
            format!("Frame {current}: {}\n{}", explanation.formula, explanation.meaning)
        });
        for frame in self.view.window.frames() {
            let hint = if lane.explanation.is_some() { ". Click to work it out." } else { "" };
            let short_tip = self
                .describe_value(lane, frame)
                .map(|value| format!("Frame {frame}: {value}{hint}"));
            let tip = full_tip.clone().filter(|_| frame == current).or(short_tip);
            let target = Target { frame: Some(frame), tip, ..Target::default() };
            painter.hotspot(time.column(frame, area), target);
        }
        let heading = Area::new(0.0, area.top, painter.width, area.top + HEADING_HEIGHT);
        for area in [heading, Area { left: 0.0, right: area.left, ..area }] {
            painter.hotspot(area, Target { tip: full_tip.clone(), ..Target::default() });
        }
    }

    /// Draws the metric's line, with hatched gaps where the metric is undefined.
    fn draw_lane(&self, painter: &mut Painter, time: &TimeAxis, lane: &Lane, area: Area) {
        let theme = painter.theme;
        let values = &lane.series.values;
        let defined_values =
            || values.iter().flatten().copied().chain(lane.from_zero.then_some(0.0));
        let mut scale = Scale::covering(defined_values(), 0.0, (area.bottom - 6.0, area.top + 6.0));
        if lane.from_zero && defined_values().all(|value| value >= 0.0) {
            // A metric that has vanished stays at the bottom, and is not magnified to fill the
            // lane.
            scale.values = (0.0, scale.values.1.max(if lane.has_vanished { 0.01 } else { 0.0 }));
        }
        painter.horizontal_line(area.bottom, Area { left: 0.0, ..area }, theme.grid.pen(1.0));
        draw_bounds(painter, scale, area, defined_values());

        painter.clipped(area, |painter| {
            let mut next_frame = self.view.first_frame;
            for segment in values.chunk_by(|a, b| a.is_some() == b.is_some()) {
                let frames = next_frame..next_frame + segment.len();
                next_frame = frames.end;
                if segment[0].is_none() {
                    let (left, right) = (
                        time.column(frames.start, area).left,
                        time.column(frames.end - 1, area).right,
                    );
                    draw_gap(
                        painter,
                        Area { left: left.max(area.left), right: right.min(area.right), ..area },
                        lane,
                    );
                    continue;
                }
                let point_of = |(frame, value): (usize, &f64)| (time.at(frame), scale.at(*value));
                let points: Vec<Point> =
                    frames.clone().zip(segment.iter().flatten()).map(point_of).collect();
                painter.line(&points, lane.colour.pen(1.5));
                // Dots on a long, dense line would take time to draw and show nothing more.
                let is_marked = |&(frame, _): &(usize, Point)| {
                    time.frame_width() > 30.0
                        || segment.len() < 3
                        || frame == self.view.window.current
                };
                for (frame, point) in frames.zip(points).filter(is_marked) {
                    painter.disc(
                        point,
                        if frame == self.view.window.current { 4.0 } else { 2.0 },
                        lane.colour,
                    );
                }
            }
            if lane.has_vanished {
                painter.optional_label(
                    (area.right, area.top + 8.0),
                    "ε fades as costs add up",
                    theme.muted.text(11.0).right(),
                );
            }
        });
    }
}

/// Labels the least and the greatest value, and draws a grid line at each.
fn draw_bounds(
    painter: &mut Painter,
    scale: Scale,
    area: Area,
    values: impl Iterator<Item = f64> + Clone,
) {
    let (Some(low), Some(high)) = (values.clone().reduce(f64::min), values.reduce(f64::max)) else {
        return;
    };
    for bound in [low, high] {
        let rounded = if bound.abs() < (high - low) * 1e-9 { 0.0 } else { bound };
        let style = painter.theme.muted.text(11.0).right();
        painter.horizontal_line(scale.at(bound), area, painter.theme.grid.pen(1.0));
        painter.text((area.left - 4.0, scale.at(bound)), format_short(rounded), style);
    }
}

/// Hatches the frames where the metric is undefined, so that they are not read as missing or as 0.
/// Writes the reason if it fits.
fn draw_gap(painter: &mut Painter, gap: Area, lane: &Lane) {
    painter.hatch(gap);
    let reason = format!("undefined: {}", lane.series.reasons.join("; or "));
    let style = painter.theme.foreground.text(11.0);
    if let Some(text) =
        [&reason, "undefined"].into_iter().find(|text| style.width_of(text) + 4.0 < gap.width())
    {
        painter.optional_label(gap.centre(), text, style);
    }
}
