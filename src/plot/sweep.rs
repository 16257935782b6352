//! Plots the results of a sweep, which decodes a test set at each of a range of values of one
//! parameter. The page chooses what the axes show, such as word errors against the beam θ.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::painter::{Painter, Target};
use super::scale::Scale;
use super::style::Colour;
use crate::number::format_short;

/// The title and the kind of one axis.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepAxis {
    pub title: String,
    /// The value up to which the axis is about linear, and beyond which it is logarithmic. If it is
    /// missing, the whole axis is linear.
    pub knee: Option<f64>,
}

/// The result at one value of the swept parameter.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepPoint {
    /// The horizontal value. A point whose x is infinite, as for θ = ∞, is not drawn.
    pub x: f64,
    pub y: f64,
    /// The confidence interval of y.
    pub range: Option<(f64, f64)>,
    /// The text of the tooltip.
    pub tip: String,
}

/// A labelled, dashed line across the plot.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GuideLine {
    pub name: String,
    /// The line's x if it is vertical, and otherwise its y.
    pub at: f64,
    pub is_vertical: bool,
}

/// The curves of one sweep.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepFigure {
    pub x: SweepAxis,
    pub y: SweepAxis,
    /// One curve for each configuration (a machine with its pruning settings), with a point for
    /// each swept value. Several curves are lettered from A. Only the first has a confidence band
    /// and marked points.
    pub curves: Vec<Vec<SweepPoint>>,
    pub guide_lines: Vec<GuideLine>,
    /// The index of the recommended point in the first curve.
    pub recommended: Option<usize>,
    /// The index of the point in the first curve that has the parameter's current value.
    pub current: Option<usize>,
}

/// A map from values to pixels, which is linear, or follows asinh(value / knee) if there is a knee.
struct AxisScale {
    knee: Option<f64>,
    /// The linear map that is applied after `transform`.
    scale: Scale,
}

impl AxisScale {
    fn new(axis: &SweepAxis, values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let knee = axis.knee.filter(|&knee| knee > 0.0);
        let mut scale =
            Scale::covering(values.map(|value| Self::transform(knee, value)), 0.06, pixels);
        // No plotted value is negative, so the axis extends only slightly below 0.
        let (low, high) = scale.values;
        scale.values = (low.max(-0.04 * high), high);
        Self { knee, scale }
    }

    /// Returns the value's position on the axis, before it is scaled to pixels.
    fn transform(knee: Option<f64>, value: f64) -> f64 {
        knee.map_or(value, |knee| libm::asinh(value / knee))
    }

    /// Returns the pixel coordinate of `value`.
    fn at(&self, value: f64) -> f64 {
        self.scale.at(Self::transform(self.knee, value))
    }

    /// Returns round values that lie at least `spacing` pixels apart.
    fn ticks(&self, spacing: f64) -> Vec<f64> {
        let Some(knee) = self.knee else { return self.scale.ticks(spacing) };
        let (low, high) = self.scale.values;
        let mut ticks: Vec<f64> = Vec::new();
        let powers = || (-3..13).map(|power| libm::pow(10.0, power.into()));
        // Powers of ten are tried first, and less round values then fill the gaps.
        let round = [1.0, 5.0, 2.0, 3.0]
            .into_iter()
            .flat_map(|digit| powers().map(move |power| digit * power));
        for tick in [0.0].into_iter().chain(round.filter(|&tick| tick >= knee)) {
            let has_space =
                ticks.iter().all(|&other| (self.at(other) - self.at(tick)).abs() >= spacing);
            if has_space && (low..=high).contains(&Self::transform(self.knee, tick)) {
                ticks.push(tick);
            }
        }
        ticks
    }
}

/// Returns the colour of the curve with this index.
fn curve_colour(painter: &Painter, curve: usize) -> Colour {
    let theme = painter.theme;
    [theme.survivor, theme.changed, theme.lost, theme.pruned, theme.foreground, theme.muted]
        [curve % 6]
}

impl SweepFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let points = || self.curves.iter().flatten().filter(|point| point.x.is_finite());
        if points().next().is_none() {
            return painter.placeholder("Nothing to draw yet.");
        }
        let area = painter.inside_margins([22.0, 14.0, 34.0, 46.0]);
        let guide_values = |is_vertical| {
            self.guide_lines
                .iter()
                .filter(move |guide| guide.is_vertical == is_vertical)
                .map(|guide| guide.at)
        };
        let vertical_guides = guide_values(true);
        let horizontal_guides = guide_values(false);
        let x = AxisScale::new(
            &self.x,
            points().map(|point| point.x).chain(vertical_guides),
            (area.left, area.right),
        );
        let heights =
            points().flat_map(|point| [point.y, point.range.map_or(point.y, |(_, upper)| upper)]);
        let y = AxisScale::new(
            &self.y,
            heights.chain(horizontal_guides).chain([0.0]),
            (area.bottom, area.top),
        );
        let labelled_ticks = |axis_scale: &AxisScale, spacing| {
            Vec::from_iter(
                axis_scale
                    .ticks(spacing)
                    .into_iter()
                    .map(|tick| (axis_scale.at(tick), format_short(tick))),
            )
        };
        painter.x_ticks(area, &labelled_ticks(&x, 40.0), &self.x.title);
        painter.y_ticks(area, &labelled_ticks(&y, 20.0), &self.y.title);

        let at = |point: &SweepPoint| (x.at(point.x), y.at(point.y));
        self.draw_confidence_band(painter, &x, &y);
        let is_rising = self.curves[0].first().map(|point| point.y)
            < self.curves[0].last().map(|point| point.y);
        self.guide_lines.iter().for_each(|guide| {
            draw_guide_line(
                painter,
                area,
                guide,
                if guide.is_vertical { &x } else { &y },
                is_rising,
            )
        });
        for (index, curve) in self.curves.iter().enumerate().rev() {
            let colour = curve_colour(painter, index);
            let finite = curve.iter().filter(|point| point.x.is_finite());
            let line = Vec::from_iter(finite.map(at));
            painter.line(&line, colour.pen(2.0));
            line.iter().for_each(|&point| painter.disc(point, 3.0, colour));
            for (point_index, point) in
                curve.iter().enumerate().filter(|(_, point)| point.x.is_finite())
            {
                let target = Target {
                    handle: Some(point_index),
                    tip: Some(point.tip.clone()),
                    ..Target::default()
                };
                painter.hotspot(Area::around(at(point), 9.0, 9.0), target);
            }
        }
        for (index, curve) in self.curves.iter().enumerate().filter(|_| self.curves.len() > 1) {
            // The curves often coincide, so each curve's letter is put at a different swept value.
            let mut from_last = curve.iter().rev().filter(|point| point.x.is_finite());
            let Some(point) = from_last.clone().nth(index).or(from_last.next()).map(at) else {
                continue;
            };
            painter.disc(point, 7.5, curve_colour(painter, index));
            painter.text(
                point,
                char::from(b'A' + index as u8),
                painter.theme.background.text(11.0).bold(),
            );
        }
        let position_of = |point_index: Option<usize>| {
            Some(at(self.curves[0].get(point_index?).filter(|point| point.x.is_finite())?))
        };
        if let Some(point) = position_of(self.current) {
            painter.outline(
                &Area::around(point, 7.0, 7.0).corners(),
                painter.theme.foreground.pen(1.5),
            );
        }
        if let Some(point) = position_of(self.recommended) {
            painter.ring(point, 9.0, painter.theme.path.pen(3.0));
        }
    }

    /// Shades the confidence band of the first curve.
    fn draw_confidence_band(&self, painter: &mut Painter, x: &AxisScale, y: &AxisScale) {
        let ranges = self.curves[0].iter().filter(|point| point.x.is_finite());
        let ranges = Vec::from_iter(ranges.filter_map(|point| Some((x.at(point.x), point.range?))));
        let lower = ranges.iter().map(|&(at, (lower, _))| (at, y.at(lower)));
        let upper = ranges.iter().rev().map(|&(at, (_, upper))| (at, y.at(upper)));
        painter.polygon(
            Vec::<Point>::from_iter(lower.chain(upper)),
            painter.theme.survivor.faded(0.13),
        );
    }
}

/// Draws a guide line and its label. `is_rising` says whether the first curve ends higher than it
/// starts.
fn draw_guide_line(
    painter: &mut Painter,
    area: Area,
    guide: &GuideLine,
    axis_scale: &AxisScale,
    is_rising: bool,
) {
    let at = axis_scale.at(guide.at);
    let pen = painter.theme.muted.pen(1.5).dashed(4.0);
    let style = painter.theme.muted.text(11.0);
    if guide.is_vertical {
        painter.vertical_line(at, area, pen);
        painter.label((at + 2.0, area.centre().1), &guide.name, style.left());
    } else {
        painter.horizontal_line(at, area, pen);
        // The label goes at the end where the curve is high, and so likely to be far from the line.
        // That is the left for word errors, which fall, and the right for work, which rises.
        let (x, style) =
            if is_rising { (area.right, style.right()) } else { (area.left + 3.0, style.left()) };
        painter.label((x, at - 11.0), &guide.name, style);
    }
}
