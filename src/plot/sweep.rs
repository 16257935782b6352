//! Curves from a sweep over a test set.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::{Area, Point};
use super::sheet::{Sheet, Target};
use super::style::Colour;
use crate::number::short;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepAxis {
    pub title: String,
    /// If given, the axis is linear up to about this value, and logarithmic beyond.
    pub knee: Option<f64>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepPoint {
    pub x: f64,
    pub y: f64,
    /// The least and the greatest that y may be.
    pub range: Option<(f64, f64)>,
    pub tip: String,
}

/// A line across the plot.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepMark {
    pub name: String,
    pub at: f64,
    pub is_upright: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SweepFigure {
    pub x: SweepAxis,
    pub y: SweepAxis,
    /// Each has a point for each value. They are lettered from A.
    pub curves: Vec<Vec<SweepPoint>>,
    pub marks: Vec<SweepMark>,
    /// Places among the first curve's points.
    pub recommended: Option<usize>,
    pub current: Option<usize>,
}

/// An axis laid out in pixels.
struct Ruler {
    knee: Option<f64>,
    scale: Scale,
}

impl Ruler {
    fn new(axis: &SweepAxis, values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let knee = axis.knee.filter(|&knee| knee > 0.0);
        let mut scale = Scale::covering(values.map(|value| Self::bent(knee, value)), 0.06, pixels);
        scale.values.0 = scale.values.0.max(-0.04 * scale.values.1);
        Self { knee, scale }
    }

    fn bent(knee: Option<f64>, value: f64) -> f64 {
        knee.map_or(value, |knee| libm::asinh(value / knee))
    }

    fn at(&self, value: f64) -> f64 {
        self.scale.at(Self::bent(self.knee, value))
    }

    fn ticks(&self, spacing: f64) -> Vec<f64> {
        let Some(knee) = self.knee else { return self.scale.ticks(spacing) };
        let (low, high) = self.scale.values;
        let mut ticks: Vec<f64> = Vec::new();
        let powers = || (-3..13).map(|power| libm::pow(10.0, power.into()));
        // The roundest first, and the others where there is room.
        let round = [1.0, 5.0, 2.0, 3.0]
            .into_iter()
            .flat_map(|digit| powers().map(move |power| digit * power));
        for tick in [0.0].into_iter().chain(round.filter(|&tick| tick >= knee)) {
            let has_room =
                ticks.iter().all(|&other| (self.at(other) - self.at(tick)).abs() >= spacing);
            if has_room && (low..=high).contains(&Self::bent(self.knee, tick)) {
                ticks.push(tick);
            }
        }
        ticks
    }
}

fn colour_of(sheet: &Sheet, curve: usize) -> Colour {
    let theme = sheet.theme;
    [theme.survivor, theme.changed, theme.lost, theme.pruned, theme.ink, theme.muted][curve % 6]
}

impl SweepFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let points = || self.curves.iter().flatten().filter(|point| point.x.is_finite());
        if points().next().is_none() {
            return sheet.notice("Nothing to draw yet.");
        }
        let area = sheet.inside([22.0, 14.0, 34.0, 46.0]);
        let marked = |is_upright| {
            self.marks.iter().filter(move |mark| mark.is_upright == is_upright).map(|mark| mark.at)
        };
        let x = Ruler::new(
            &self.x,
            points().map(|point| point.x).chain(marked(true)),
            (area.left, area.right),
        );
        let heights =
            points().flat_map(|point| [point.y, point.range.map_or(point.y, |range| range.1)]);
        let y =
            Ruler::new(&self.y, heights.chain(marked(false)).chain([0.0]), (area.bottom, area.top));
        let placed = |ruler: &Ruler, spacing| {
            Vec::from_iter(
                ruler.ticks(spacing).into_iter().map(|tick| (ruler.at(tick), short(tick))),
            )
        };
        sheet.x_ticks(area, &placed(&x, 40.0), &self.x.title);
        sheet.y_ticks(area, &placed(&y, 20.0), &self.y.title);

        let at = |point: &SweepPoint| (x.at(point.x), y.at(point.y));
        self.draw_range(sheet, &x, &y);
        let is_rising = self.curves[0].first().map(|point| point.y)
            < self.curves[0].last().map(|point| point.y);
        self.marks.iter().for_each(|mark| {
            draw_mark(sheet, area, mark, if mark.is_upright { &x } else { &y }, is_rising)
        });
        for (index, curve) in self.curves.iter().enumerate().rev() {
            let (colour, finite) =
                (colour_of(sheet, index), curve.iter().filter(|point| point.x.is_finite()));
            let line = Vec::from_iter(finite.map(at));
            sheet.line(&line, colour.pen(2.0));
            line.iter().for_each(|&point| sheet.disc(point, 3.0, colour));
            for (value, point) in curve.iter().enumerate().filter(|(_, point)| point.x.is_finite())
            {
                let target = Target {
                    handle: Some(value),
                    tip: Some(point.tip.clone()),
                    ..Target::default()
                };
                sheet.hotspot(Area::around(at(point), 9.0, 9.0), target);
            }
        }
        for (index, curve) in self.curves.iter().enumerate().filter(|_| self.curves.len() > 1) {
            // Each letter stands at a value of its own, since the curves often coincide.
            let mut from_last = curve.iter().rev().filter(|point| point.x.is_finite());
            let Some(point) = from_last.clone().nth(index).or(from_last.next()).map(at) else {
                continue;
            };
            sheet.disc(point, 7.5, colour_of(sheet, index));
            sheet.text(point, char::from(b'A' + index as u8), sheet.theme.paper.text(11.0).bold());
        }
        let place = |value: Option<usize>| {
            Some(at(self.curves[0].get(value?).filter(|point| point.x.is_finite())?))
        };
        if let Some(point) = place(self.current) {
            sheet.outline(&Area::around(point, 7.0, 7.0).corners(), sheet.theme.ink.pen(1.5));
        }
        if let Some(point) = place(self.recommended) {
            sheet.ring(point, 9.0, sheet.theme.path.pen(3.0));
        }
    }

    fn draw_range(&self, sheet: &mut Sheet, x: &Ruler, y: &Ruler) {
        let ranges = self.curves[0].iter().filter(|point| point.x.is_finite());
        let ranges = Vec::from_iter(ranges.filter_map(|point| Some((x.at(point.x), point.range?))));
        let lower = ranges.iter().map(|&(at, range)| (at, y.at(range.0)));
        let upper = ranges.iter().rev().map(|&(at, range)| (at, y.at(range.1)));
        sheet
            .polygon(Vec::<Point>::from_iter(lower.chain(upper)), sheet.theme.survivor.faded(0.13));
    }
}

fn draw_mark(sheet: &mut Sheet, area: Area, mark: &SweepMark, ruler: &Ruler, is_rising: bool) {
    let (at, pen, style) =
        (ruler.at(mark.at), sheet.theme.muted.pen(1.5).dashed(4.0), sheet.theme.muted.text(11.0));
    if mark.is_upright {
        sheet.upright(at, area, pen);
        sheet.label((at + 2.0, area.centre().1), &mark.name, style.left());
    } else {
        sheet.level(at, area, pen);
        // Errors start high and work starts low, so that end of its line is free.
        let (x, style) =
            if is_rising { (area.right, style.right()) } else { (area.left + 3.0, style.left()) };
        sheet.label((x, at - 11.0), &mark.name, style);
    }
}
