//! Every side of a frame's polytope as a bar from zᵢ to η, with the pruned states beyond the line.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::Area;
use super::sheet::{Sheet, Target};
use super::style::indexed;
use crate::decode::Fate;
use crate::fst::StateId;
use crate::number::short;
use crate::view::frame::{FrameView, Side};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct BarsFigure {
    pub view: FrameView,
    /// The states whose box is drawn beside the bars.
    pub chosen: Vec<StateId>,
    /// Given if η can be dragged: how far above the best cost the axis runs, whatever θ is.
    pub reach: Option<f64>,
}

const THINNEST_ROW: f64 = 11.5;

impl BarsFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (view, theme) = (&self.view, sheet.theme);
        let Some(&(last_rank, worst)) = view.profile.last() else {
            return sheet.notice("No state is left.");
        };
        let rows = |height: f64| ((sheet.height - 54.0) / height) as usize;
        let as_bars = view.survivors <= rows(THINNEST_ROW).min(view.sides.len());
        // If not all fit, the survivors and the nearest misses get rows tall enough to read.
        let listed = if last_rank < rows(THINNEST_ROW) {
            last_rank + 1
        } else {
            rows(16.0).max(view.survivors)
        };
        let sides = &view.sides[..listed.min(view.sides.len())];
        let names = sides.iter().map(|side| theme.ink.text(12.0).width_of(&side.name));
        let margin = if as_bars { names.fold(20.0, f64::max).min(70.0) + 14.0 } else { 48.0 };
        let area = sheet.inside([20.0, 12.0, 34.0, margin]);

        // A hopeless state must not squeeze the survivors into a sliver.
        let reach = view.best + if view.theta > 0.0 { 2.5 * view.theta } else { f64::INFINITY };
        let far = if view.eta.is_finite() {
            view.eta.max(worst.min(reach))
        } else {
            worst + (0.3 * (worst - view.best)).max(1.0)
        };
        let far = self.reach.map_or(far, |reach| view.best + reach);
        let scale = Scale::covering([view.best, far], 0.07, (area.left, area.right));
        sheet.controls.x = Some(scale);
        let line = scale.at(view.eta).min(area.right);
        sheet.fill(Area { left: line, ..area }, theme.pruned.faded(0.07));
        let reached = view.survivors + view.cut_by_theta + view.cut_by_kappa;
        let title = match reached - sides.len() {
            _ if !as_bars => format!("cost, best {} of {reached}", last_rank + 1),
            0 => "cost, with room r left".into(),
            more => format!("cost ({more} more pruned)"),
        };
        sheet.x_axis(area, scale, &title);
        if as_bars {
            sheet.text((4.0, 9.0), "state", theme.muted.text(11.0).left());
            let height = (area.height() / sides.len() as f64).min(40.0);
            for (index, side) in sides.iter().enumerate() {
                let top = area.top + index as f64 * height;
                self.draw_bar(sheet, side, scale, Area { top, bottom: top + height, ..area });
            }
        } else {
            self.draw_profile(sheet, scale, area, last_rank);
        }
        if view.eta.is_finite() {
            sheet.upright(line, Area { top: area.top - 3.0, ..area }, theme.ink.pen(2.0));
        }
        if self.reach.is_some() {
            sheet.disc((line, area.bottom - 14.0), 11.0, theme.ink);
            sheet.text((line, area.bottom - 14.0), "↔", theme.paper.text(14.0).bold());
        }
        sheet.label(
            (line.max(100.0), 9.0),
            &format!("cut-off η = {}", short(view.eta)),
            theme.ink.text(12.0).bold(),
        );
    }

    fn draw_bar(&self, sheet: &mut Sheet, side: &Side, scale: Scale, row: Area) {
        let (theme, y) = (sheet.theme, row.centre().1);
        let whole_row = Area { left: 0.0, ..row };
        if sheet.is_focused(side.state) {
            sheet.fill(whole_row, theme.focus.faded(0.35));
        }
        let is_chosen = self.chosen.contains(&side.state);
        let style = theme.ink.text(row.height().clamp(11.0, 12.0)).right();
        sheet.text(
            (row.left - 6.0, y),
            style.fit(&side.name, row.left - 8.0),
            if is_chosen { style.bold() } else { style },
        );

        let (x, line) = (scale.at(side.cost), scale.at(self.view.eta).min(row.right));
        let half = (0.36 * row.height()).min(9.0);
        let roomy = row.height() >= 16.0;
        if side.fate == Fate::Survives {
            let bar = Area::new(x, y - half, line, y + half);
            sheet.fill(bar, theme.survivor.faded(if is_chosen { 0.5 } else { 0.22 }));
            let (text, style) = (format!("r = {}", short(side.slack)), theme.ink.text(11.0));
            if roomy && bar.width() > style.width_of(&text) + 14.0 {
                sheet.text(bar.centre(), text, style);
            }
        } else {
            sheet.line(
                &[(x.min(row.right), y), (line, y)],
                theme.pruned.faded(0.6).pen(1.0).dashed(3.0),
            );
        }
        if x <= row.right {
            sheet.fate((x, y), half.clamp(2.5, 5.0), side.fate, 1.0);
        } else {
            let style = theme.pruned.text(style.size.min(11.0)).right();
            sheet.text((sheet.width, y), format!("{} ›", short(side.cost)), style);
        }
        let (z, r) = (indexed('z', &side.name), indexed('r', &side.name));
        let tip = match side.fate {
            Fate::Survives => format!("{z} = {}, {r} = {}", short(side.cost), short(side.slack)),
            Fate::Theta => format!("{z} = {} is {} beyond η", short(side.cost), short(-side.slack)),
            Fate::Kappa => {
                format!("{z} = {} is within η, but not among the κ cheapest", short(side.cost))
            }
        };
        sheet.hotspot(
            whole_row,
            Target { state: Some(side.state), arc: side.arc, tip: Some(tip), ..Target::default() },
        );
    }

    /// The same picture when the bars are too many to tell apart: their outline, by rank.
    fn draw_profile(&self, sheet: &mut Sheet, scale: Scale, area: Area, last_rank: usize) {
        let (view, theme) = (&self.view, sheet.theme);
        let ranks =
            Scale { values: (1.0, last_rank.max(1) as f64 + 1.0), pixels: (area.top, area.bottom) };
        sheet.y_axis(area, ranks, "rank");
        let curve = Vec::from_iter(
            view.profile.iter().map(|&(rank, cost)| (scale.at(cost), ranks.at(rank as f64 + 1.0))),
        );
        let kept = view.profile.partition_point(|&(rank, _)| rank < view.survivors).max(1);
        sheet.clipped(area, |sheet| {
            let line = scale.at(view.eta);
            let region = [&curve[..kept], &[(line, curve[kept - 1].1), (line, area.top)]].concat();
            sheet.polygon(region, theme.survivor.faded(0.3));
            sheet.line(&curve[..kept], theme.survivor.pen(2.0));
            sheet.line(&curve[kept - 1..], theme.pruned.pen(2.0).dashed(4.0));
        });
    }
}
