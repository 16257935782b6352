//! A heat map of a matrix that is too large to show as numbers. A lower cost has a stronger shade,
//! and ∞ is blank. A very large matrix arrives pooled, with only the minimum of each square block
//! of cells.

use serde::Deserialize;

use super::clip::Area;
use super::painter::Painter;
use super::scale::Scale;
use crate::number::format_short;
use crate::view::scene::PooledMatrix;

/// The heat map of one matrix.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HeatFigure {
    pub heat: PooledMatrix,
    /// The row and column, before pooling, of each cell to highlight with a ring.
    pub marked: Vec<(usize, usize)>,
}

impl HeatFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let heat = &self.heat;
        let theme = painter.theme;
        let is_column = heat.columns == 1;
        // A column vector is drawn 20 pixels wide, which leaves space for its legend.
        let area = painter.inside_margins([
            1.0,
            if is_column { painter.width - 21.0 } else { 1.0 },
            18.0,
            1.0,
        ]);
        let x = Scale { values: (0.0, heat.columns as f64), pixels: (area.left, area.right) };
        let y = Scale { values: (0.0, heat.rows as f64), pixels: (area.top, area.bottom) };
        painter.hit_map.x = Some(x);
        painter.hit_map.y = Some(y);
        // Returns the rectangle of the square block of `size` cells that starts at this cell.
        let block_area = |row: usize, column: usize, size: usize| {
            let [left, right] =
                [column, (column + size).min(heat.columns)].map(|at| x.at(at as f64));
            let [top, bottom] = [row, (row + size).min(heat.rows)].map(|at| y.at(at as f64));
            Area::new(left, top, right, bottom)
        };

        let finite_costs = || heat.cells.iter().flatten().copied().filter(|cost| cost.is_finite());
        // This scale maps a cost to an opacity, not to a pixel.
        let opacity = Scale::covering(finite_costs(), 0.0, (1.0, 0.15));
        for (i, row) in heat.cells.iter().enumerate() {
            for (j, &cost) in row.iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                painter.fill(
                    block_area(i * heat.block, j * heat.block, heat.block),
                    theme.foreground.faded(opacity.at(cost)),
                );
            }
        }
        painter.outline(&area.corners(), theme.muted.pen(1.0));
        for &(row, column) in &self.marked {
            let centre = block_area(row, column, 1).centre();
            painter.ring(centre, 6.0, theme.background.pen(4.0));
            painter.ring(centre, 6.0, theme.survivor.pen(2.0));
        }

        let style = theme.muted.text(11.0);
        let (Some(low), Some(high)) =
            (finite_costs().reduce(f64::min), finite_costs().reduce(f64::max))
        else {
            return painter.label((area.centre().0, painter.height - 8.0), "all ∞", style);
        };
        if is_column {
            // A column vector has its legend to the right: a swatch for each extreme cost.
            let num_swatches = if high > low { 2 } else { 1 };
            for (cost, at) in [(low, 10.0), (high, 26.0)].into_iter().take(num_swatches) {
                painter.fill(
                    Area::around((area.right + 9.0, at), 4.0, 4.0),
                    theme.foreground.faded(opacity.at(cost)),
                );
                painter.text((area.right + 16.0, at), format_short(cost), style.left());
            }
        } else {
            let legend =
                format!("strong {}, faint {}, blank ∞", format_short(low), format_short(high));
            painter.label((area.centre().0, painter.height - 8.0), &legend, style);
        }
    }
}
