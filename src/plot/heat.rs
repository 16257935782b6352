//! A matrix too large to read, as shades: the lower the cost, the stronger.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::Area;
use super::sheet::Sheet;
use crate::number::short;
use crate::view::scene::Heat;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HeatFigure {
    pub heat: Heat,
    /// Rows and columns of cells to ring.
    pub marked: Vec<(usize, usize)>,
}

impl HeatFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (heat, theme) = (&self.heat, sheet.theme);
        let is_column = heat.columns == 1;
        let area = sheet.inside([1.0, if is_column { sheet.width - 21.0 } else { 1.0 }, 18.0, 1.0]);
        let x = Scale { values: (0.0, heat.columns as f64), pixels: (area.left, area.right) };
        let y = Scale { values: (0.0, heat.rows as f64), pixels: (area.top, area.bottom) };
        (sheet.controls.x, sheet.controls.y) = (Some(x), Some(y));
        let cover = |row: usize, column: usize, size: usize| {
            let [left, right] =
                [column, (column + size).min(heat.columns)].map(|at| x.at(at as f64));
            let [top, bottom] = [row, (row + size).min(heat.rows)].map(|at| y.at(at as f64));
            Area::new(left, top, right, bottom)
        };

        let finite = || heat.cells.iter().flatten().copied().filter(|cost| cost.is_finite());
        let depth = Scale::covering(finite(), 0.0, (1.0, 0.15));
        for (i, row) in heat.cells.iter().enumerate() {
            for (j, &cost) in row.iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                sheet.fill(
                    cover(i * heat.block, j * heat.block, heat.block),
                    theme.ink.faded(depth.at(cost)),
                );
            }
        }
        sheet.outline(&area.corners(), theme.muted.pen(1.0));
        for &(row, column) in &self.marked {
            let centre = cover(row, column, 1).centre();
            sheet.ring(centre, 6.0, theme.paper.pen(4.0));
            sheet.ring(centre, 6.0, theme.survivor.pen(2.0));
        }

        let style = theme.muted.text(11.0);
        let (Some(low), Some(high)) = (finite().reduce(f64::min), finite().reduce(f64::max)) else {
            return sheet.label((area.centre().0, sheet.height - 8.0), "all ∞", style);
        };
        if is_column {
            for (cost, at) in
                [(low, 10.0), (high, 26.0)].into_iter().take(1 + usize::from(high > low))
            {
                sheet.fill(
                    Area::around((area.right + 9.0, at), 4.0, 4.0),
                    theme.ink.faded(depth.at(cost)),
                );
                sheet.text((area.right + 16.0, at), short(cost), style.left());
            }
        } else {
            let key = format!("strong {}, faint {}, blank ∞", short(low), short(high));
            sheet.label((area.centre().0, sheet.height - 8.0), &key, style);
        }
    }
}
