//! The landscape of an utterance: the result's cost and the decoder's work, as step functions of
//! the beam θ or of max-active κ.
//!
//! Cost is plotted at the top and work at the bottom. Between them, a coloured ribbon for each
//! machine says where the result is exact, which means that it costs no more than the unpruned
//! result. From the “safe” value upwards, pruning keeps the best path. The words are “right” if
//! they are the transcript's or, without a transcript, the unpruned decode's.

use serde::Deserialize;

use super::clip::{Area, Point};
use super::painter::{Painter, Target};
use super::scale::Scale;
use super::style::Pen;
use crate::number::format_short;
use crate::tropical::INF;
use crate::view::landscape::{LandscapeSegment, LandscapeView};

/// The landscape of one machine, with the machine's name.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LandscapeCurve {
    pub name: String,
    pub view: LandscapeView,
}

/// The landscapes of one or two machines, on the same axes.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LandscapeFigure {
    /// The original machine's landscape, and then the weight-pushed machine's if there is one.
    pub curves: Vec<LandscapeCurve>,
    /// The swept parameter: "θ" or "κ".
    pub parameter: String,
    /// The parameter's current value.
    pub current: f64,
    /// Whether work is measured in arcs followed. Otherwise it is measured in survivors.
    pub count_arcs: bool,
}

/// The height of each ribbon's row, in pixels.
const RIBBON_HEIGHT: f64 = 20.0;

impl LandscapeFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let Some(first) = self.curves.first() else { return };
        let theme = painter.theme;
        let plot_area = painter.inside_margins([22.0, 14.0, 34.0, 66.0]);
        let start = first.view.segments.first().map_or(0.0, |segment| segment.from);
        let x =
            Scale { values: (start, first.view.end), pixels: (plot_area.left, plot_area.right) };
        painter.hit_map.x = Some(x);
        let ribbons_height = RIBBON_HEIGHT * self.curves.len() as f64;
        let plot_height = (plot_area.height() - ribbons_height - 42.0) / 2.0;
        let cost_area = Area { bottom: plot_area.top + plot_height, ..plot_area };
        let work_area = Area { top: plot_area.bottom - plot_height, ..plot_area };
        painter.x_axis(plot_area, x, &self.parameter);

        let best_cost = first.view.best_cost;
        self.draw_steps(painter, x, cost_area, "cost of the result", best_cost, &|segment| {
            best_cost + segment.cost_lost
        });
        let (title, work_of): (_, fn(&LandscapeSegment) -> f64) = match self.count_arcs {
            true => ("work: arcs followed in a frame", |segment| segment.arcs),
            false => ("work: survivors in a frame", |segment| segment.survivors),
        };
        self.draw_steps(painter, x, work_area, title, 0.0, &work_of);
        for (index, curve) in self.curves.iter().enumerate() {
            let top = cost_area.bottom + 10.0 + RIBBON_HEIGHT * index as f64;
            self.draw_ribbon(
                painter,
                x,
                curve,
                Area { top, bottom: top + RIBBON_HEIGHT - 3.0, ..plot_area },
            );
            if curve.view.safe_value <= curve.view.end {
                let safe_x = x.at(curve.view.safe_value);
                let pen = curve_pen(painter, index);
                painter.vertical_line(
                    safe_x,
                    Area { bottom: top + RIBBON_HEIGHT - 3.0, ..cost_area },
                    Pen { width: 1.0, ..pen }.dashed(2.0),
                );
                let text = format!(
                    "safe {} = {}, {}",
                    self.parameter,
                    format_short(curve.view.safe_value),
                    curve.name
                );
                painter.label(
                    (safe_x + 3.0, cost_area.top + 10.0 + 17.0 * index as f64),
                    &text,
                    pen.colour.text(12.0).left(),
                );
            }
        }
        for (index, LandscapeCurve { name, view }) in self.curves.iter().enumerate() {
            let Some(from) = view.words_right_from.filter(|&from| from <= view.end) else {
                continue;
            };
            let top = cost_area.top + 50.0 + 17.0 * index as f64;
            let colour = curve_pen(painter, index).colour;
            let bottom = cost_area.bottom + 7.0 + RIBBON_HEIGHT * (index + 1) as f64;
            painter.vertical_line(
                x.at(from),
                Area { top, bottom, ..cost_area },
                colour.pen(1.5).dashed(6.0),
            );
            let text = format!("words right from {}, {name}", format_short(from));
            painter.label((x.at(from) + 3.0, top), &text, colour.text(12.0).left());
        }
        if self.current <= first.view.end {
            painter.vertical_line(x.at(self.current), plot_area, theme.survivor.pen(2.0));
            let text = format!("{} = {}", self.parameter, format_short(self.current));
            painter.label(
                (x.at(self.current), plot_area.bottom + 10.0),
                &text,
                theme.survivor.text(12.0).bold(),
            );
        }
    }

    /// Draws a y axis, and each curve's `value` as a step function with gaps where it is infinite.
    /// The axis also covers `baseline`.
    fn draw_steps(
        &self,
        painter: &mut Painter,
        x: Scale,
        area: Area,
        title: &str,
        baseline: f64,
        value: &dyn Fn(&LandscapeSegment) -> f64,
    ) {
        let values = self.curves.iter().flat_map(|curve| &curve.view.segments).map(value);
        let y = Scale::covering(values.chain([baseline]), 0.08, (area.bottom, area.top));
        painter.y_axis(area, y, title);
        painter.clipped(area, |painter| {
            for (index, curve) in self.curves.iter().enumerate() {
                let mut line: Vec<Point> = Vec::new();
                let pen = curve_pen(painter, index);
                for segment in &curve.view.segments {
                    if !value(segment).is_finite() {
                        painter.line(&std::mem::take(&mut line), pen);
                        continue;
                    }
                    let step_y = y.at(value(segment));
                    // The last segment can end at ∞, so it is stopped at a finite point out of
                    // view.
                    line.extend([
                        (x.at(segment.from), step_y),
                        (x.at(segment.to.min(2.0 * curve.view.end)), step_y),
                    ]);
                }
                painter.line(&line, pen);
            }
        });
    }

    /// Draws a band that shows where the result is exact, has the right words, is worse, or where
    /// the decode fails. The band is hatched where only some values have been decoded.
    fn draw_ribbon(
        &self,
        painter: &mut Painter,
        x: Scale,
        LandscapeCurve { name, view }: &LandscapeCurve,
        area: Area,
    ) {
        let theme = painter.theme;
        painter.text((area.left - 6.0, area.centre().1), name, theme.foreground.text(12.0).right());
        let span = |from: f64, to: f64| Area {
            left: x.at(from),
            right: x.at(to.min(view.end)).max(x.at(from) + 1.0),
            ..area
        };
        let classify = |segment: &LandscapeSegment| match segment.cost_lost {
            0.0 => ("exact", theme.path.faded(0.35)),
            INF => ("fails", theme.pruned.faded(0.35)),
            _ if segment.has_right_words => ("right words", theme.survivor.faded(0.25)),
            _ => ("worse", theme.lost.faded(0.35)),
        };
        for group in view.segments.chunk_by(|a, b| classify(a) == classify(b)) {
            let (from, to) = (group[0].from, group[group.len() - 1].to);
            let (verdict, colour) = classify(&group[0]);
            painter.fill(span(from, to), colour);
            if span(from, to).width() > theme.foreground.text(11.0).width_of(verdict) + 6.0 {
                painter.text(span(from, to).centre(), verdict, theme.foreground.text(11.0));
            }
            let tip = Some(format!(
                "{name}: {verdict} from {} to {}",
                format_short(from),
                format_short(to)
            ));
            painter.hotspot(span(from, to), Target { tip, ..Target::default() });
        }
        if let Some((from, to)) = view.sampled {
            painter.hatch(span(from, to));
        }
    }
}

/// Returns the pen of the curve with this index.
fn curve_pen(painter: &Painter, curve: usize) -> Pen {
    if curve == 0 {
        painter.theme.foreground.pen(2.0)
    } else {
        painter.theme.changed.faded(0.75).pen(4.0)
    }
}
