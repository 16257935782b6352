//! The entries of Aᵏ, per arc, settling on μ.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::Area;
use super::sheet::{Sheet, Target};
use crate::number::short;
use crate::view::spectrum::SpectrumView;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SpectrumFigure {
    pub view: SpectrumView,
    /// The eigenvalue on show.
    pub mean: Option<f64>,
}

impl SpectrumFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (view, theme) = (&self.view, sheet.theme);
        let Some(powers) = view.entries.first().map(|entry| entry.per_arc.len()) else {
            return sheet.notice("Every entry is ∞.");
        };
        let area = sheet.inside([22.0, 12.0, 34.0, 44.0]);
        let x = Scale::covering([0.0, powers as f64], 0.0, (area.left, area.right));
        let costs = view.entries.iter().flat_map(|entry| &entry.per_arc).chain(&self.mean).copied();
        let y = Scale::covering(costs, 0.1, (area.bottom, area.top));
        sheet.x_axis(area, x, "k, the number of arcs");
        sheet.y_axis(area, y, "(Aᵏ)ᵢⱼ / k, the cost per arc");
        for entry in &view.entries {
            let finite = (1..).zip(&entry.per_arc).filter(|(_, cost)| cost.is_finite());
            let points =
                Vec::from_iter(finite.clone().map(|(k, &cost)| (x.at(f64::from(k)), y.at(cost))));
            if sheet.is_focused(entry.from.0) {
                sheet.line(&points, theme.focus.pen(6.0));
            }
            sheet.line(&points, theme.muted.faded(0.55).pen(1.0));
            for ((k, &cost), &at) in finite.zip(&points) {
                sheet.disc(at, 1.5, theme.muted);
                let tip = Some(format!(
                    "{} to {} by {k} arcs: {} per arc",
                    entry.from.1,
                    entry.to.1,
                    short(cost)
                ));
                sheet.hotspot(
                    Area::around(at, 5.0, 5.0),
                    Target { state: Some(entry.from.0), tip, ..Target::default() },
                );
            }
        }
        sheet.clipped(area, |sheet| {
            for &mean in &view.means {
                sheet.level(y.at(mean), area, theme.ink.faded(0.5).pen(1.0).dashed(4.0));
            }
        });
        if let Some(mean) = self.mean {
            sheet.level(y.at(mean), area, theme.ink.pen(2.5));
            sheet.label(
                (area.right, y.at(mean) - 16.0),
                &format!("μ = {}", short(mean)),
                theme.ink.text(13.0).bold().right(),
            );
        }
    }
}
