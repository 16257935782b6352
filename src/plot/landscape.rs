//! Cost and work against θ or κ, as step functions.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::{Area, Point};
use super::sheet::{Sheet, Target};
use super::style::Pen;
use crate::number::short;
use crate::tropical::INF;
use crate::view::landscape::{LandscapeView, Stretch};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Curve {
    pub name: String,
    pub view: LandscapeView,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LandscapeFigure {
    /// The original machine, then the pushed one.
    pub curves: Vec<Curve>,
    /// "θ" or "κ".
    pub letter: String,
    pub current: f64,
    /// Arcs followed in place of survivors.
    pub count_arcs: bool,
}

const RIBBON: f64 = 20.0;

impl LandscapeFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (theme, Some(first)) = (sheet.theme, self.curves.first()) else { return };
        let whole = sheet.inside([22.0, 14.0, 34.0, 66.0]);
        let start = first.view.stretches.first().map_or(0.0, |stretch| stretch.from);
        let x = Scale { values: (start, first.view.end), pixels: (whole.left, whole.right) };
        sheet.controls.x = Some(x);
        let ribbons = RIBBON * self.curves.len() as f64;
        let plot_height = (whole.height() - ribbons - 42.0) / 2.0;
        let cost = Area { bottom: whole.top + plot_height, ..whole };
        let work = Area { top: whole.bottom - plot_height, ..whole };
        sheet.x_axis(whole, x, &self.letter);

        let best = first.view.best_cost;
        self.draw_steps(sheet, x, cost, "cost of the result", [best], &|stretch| {
            best + stretch.cost_lost
        });
        let (title, pick): (_, fn(&Stretch) -> f64) = match self.count_arcs {
            true => ("work: arcs followed in a frame", |stretch| stretch.arcs),
            false => ("work: survivors in a frame", |stretch| stretch.survivors),
        };
        self.draw_steps(sheet, x, work, title, [0.0], &pick);
        for (index, curve) in self.curves.iter().enumerate() {
            let top = cost.bottom + 10.0 + RIBBON * index as f64;
            self.draw_ribbon(sheet, x, curve, Area { top, bottom: top + RIBBON - 3.0, ..whole });
            if curve.view.safe <= curve.view.end {
                let (at, pen) = (x.at(curve.view.safe), pen(sheet, index));
                sheet.upright(
                    at,
                    Area { bottom: top + RIBBON - 3.0, ..cost },
                    Pen { width: 1.0, ..pen }.dashed(2.0),
                );
                let text =
                    format!("safe {} = {}, {}", self.letter, short(curve.view.safe), curve.name);
                sheet.label(
                    (at + 3.0, cost.top + 10.0 + 17.0 * index as f64),
                    &text,
                    pen.colour.text(12.0).left(),
                );
            }
        }
        for (index, Curve { name, view }) in self.curves.iter().enumerate() {
            let Some(from) = view.words_right_from.filter(|&from| from <= view.end) else {
                continue;
            };
            let (top, colour) = (cost.top + 50.0 + 17.0 * index as f64, pen(sheet, index).colour);
            let bottom = cost.bottom + 7.0 + RIBBON * (index + 1) as f64;
            sheet.upright(x.at(from), Area { top, bottom, ..cost }, colour.pen(1.5).dashed(6.0));
            let text = format!("words right from {}, {name}", short(from));
            sheet.label((x.at(from) + 3.0, top), &text, colour.text(12.0).left());
        }
        if self.current <= first.view.end {
            sheet.upright(x.at(self.current), whole, theme.survivor.pen(2.0));
            let text = format!("{} = {}", self.letter, short(self.current));
            sheet.label(
                (x.at(self.current), whole.bottom + 10.0),
                &text,
                theme.survivor.text(12.0).bold(),
            );
        }
    }

    fn draw_steps(
        &self,
        sheet: &mut Sheet,
        x: Scale,
        area: Area,
        title: &str,
        include: [f64; 1],
        value: &dyn Fn(&Stretch) -> f64,
    ) {
        let values = self.curves.iter().flat_map(|curve| &curve.view.stretches).map(value);
        let y = Scale::covering(values.chain(include), 0.08, (area.bottom, area.top));
        sheet.y_axis(area, y, title);
        sheet.clipped(area, |sheet| {
            for (index, curve) in self.curves.iter().enumerate() {
                let (mut line, pen): (Vec<Point>, _) = (Vec::new(), pen(sheet, index));
                for stretch in &curve.view.stretches {
                    if !value(stretch).is_finite() {
                        sheet.line(&std::mem::take(&mut line), pen);
                        continue;
                    }
                    let level = y.at(value(stretch));
                    line.extend([
                        (x.at(stretch.from), level),
                        (x.at(stretch.to.min(2.0 * curve.view.end)), level),
                    ]);
                }
                sheet.line(&line, pen);
            }
        });
    }

    /// Where the result is exact, worse or missing, and where that is known only at samples.
    fn draw_ribbon(&self, sheet: &mut Sheet, x: Scale, Curve { name, view }: &Curve, area: Area) {
        let theme = sheet.theme;
        sheet.text((area.left - 6.0, area.centre().1), name, theme.ink.text(12.0).right());
        let span = |from: f64, to: f64| Area {
            left: x.at(from),
            right: x.at(to.min(view.end)).max(x.at(from) + 1.0),
            ..area
        };
        let kind = |stretch: &Stretch| match stretch.cost_lost {
            0.0 => ("exact", theme.path.faded(0.35)),
            INF => ("fails", theme.pruned.faded(0.35)),
            _ if stretch.has_right_words => ("right words", theme.survivor.faded(0.25)),
            _ => ("worse", theme.lost.faded(0.35)),
        };
        for run in view.stretches.chunk_by(|a, b| kind(a) == kind(b)) {
            let (from, to) = (run[0].from, run[run.len() - 1].to);
            let (word, colour) = kind(&run[0]);
            sheet.fill(span(from, to), colour);
            if span(from, to).width() > theme.ink.text(11.0).width_of(word) + 6.0 {
                sheet.text(span(from, to).centre(), word, theme.ink.text(11.0));
            }
            let tip = Some(format!("{name}: {word} from {} to {}", short(from), short(to)));
            sheet.hotspot(span(from, to), Target { tip, ..Target::default() });
        }
        if let Some((from, to)) = view.sampled {
            sheet.hatch(span(from, to));
        }
    }
}

fn pen(sheet: &Sheet, curve: usize) -> Pen {
    if curve == 0 { sheet.theme.ink.pen(2.0) } else { sheet.theme.changed.faded(0.75).pen(4.0) }
}
