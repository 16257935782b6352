//! Plots (Aᵏ)ᵢⱼ / k against k, where A is the machine's min-plus weight matrix.
//!
//! That ratio is the cost per arc of the cheapest path of k arcs from i to j. It converges to an
//! eigenvalue μ of A, which is a minimum cycle mean.

use serde::Deserialize;

use super::clip::Area;
use super::painter::{Painter, Target};
use super::scale::Scale;
use crate::number::format_short;
use crate::view::spectrum::SpectrumView;

/// The plot of cost per arc, with a horizontal line at each eigenvalue.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SpectrumFigure {
    pub view: SpectrumView,
    /// The eigenvalue μ to emphasise, if any.
    pub mean: Option<f64>,
}

impl SpectrumFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let view = &self.view;
        let theme = painter.theme;
        let Some(num_powers) = view.entries.first().map(|entry| entry.per_arc.len()) else {
            return painter.placeholder("Every entry is ∞.");
        };
        let area = painter.inside_margins([22.0, 12.0, 34.0, 44.0]);
        let x = Scale::covering([0.0, num_powers as f64], 0.0, (area.left, area.right));
        let costs = view.entries.iter().flat_map(|entry| &entry.per_arc).chain(&self.mean).copied();
        let y = Scale::covering(costs, 0.1, (area.bottom, area.top));
        painter.x_axis(area, x, "k, the number of arcs");
        painter.y_axis(area, y, "(Aᵏ)ᵢⱼ / k, the cost per arc");
        for entry in &view.entries {
            let ((from_id, from_name), (_, to_name)) = (&entry.from, &entry.to);
            let finite = (1..).zip(&entry.per_arc).filter(|(_, cost)| cost.is_finite());
            let points =
                Vec::from_iter(finite.clone().map(|(k, &cost)| (x.at(f64::from(k)), y.at(cost))));
            if painter.is_focused(*from_id) {
                painter.line(&points, theme.focus.pen(6.0));
            }
            painter.line(&points, theme.muted.faded(0.55).pen(1.0));
            for ((k, &cost), &at) in finite.zip(&points) {
                painter.disc(at, 1.5, theme.muted);
                let tip = Some(format!(
                    "{from_name} to {to_name} by {k} arcs: {} per arc",
                    format_short(cost)
                ));
                painter.hotspot(
                    Area::around(at, 5.0, 5.0),
                    Target { state: Some(*from_id), tip, ..Target::default() },
                );
            }
        }
        painter.clipped(area, |painter| {
            for &mean in &view.means {
                painter.horizontal_line(
                    y.at(mean),
                    area,
                    theme.foreground.faded(0.5).pen(1.0).dashed(4.0),
                );
            }
        });
        if let Some(mean) = self.mean {
            painter.horizontal_line(y.at(mean), area, theme.foreground.pen(2.5));
            painter.label(
                (area.right, y.at(mean) - 16.0),
                &format!("μ = {}", format_short(mean)),
                theme.foreground.text(13.0).bold().right(),
            );
        }
    }
}
