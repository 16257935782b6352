//! The tropical line, and intersections of tropical halfspaces.

use serde::Deserialize;

use super::plane::{Plane, VisibleArea};
use super::sheet::Sheet;
use crate::geometry::{self, Halfspace, Region};
use crate::number::{addend, short};
use crate::tropical::soft_min;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LineFigure {
    pub alpha: f64,
    pub beta: f64,
    /// Above 0, the curve (α + x) ⊕ β is drawn too.
    #[serde(default)]
    pub tau: f64,
}

impl LineFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (theme, &Self { alpha, beta, tau }) = (sheet.theme, self);
        let corner = (beta - alpha, beta);
        // It widens in jumps, so that the axes hold still under a drag.
        let reach = 6.0 * (corner.0.abs().max(beta.abs()) / 6.0).ceil().max(1.0);
        let plane = Plane::new(sheet, VisibleArea { centre: (0.0, 0.0), reach }, ["x", "y"]);
        let (left, right) = plane.x_range();
        sheet.clipped(plane.area, |sheet| {
            let (term, style) = (theme.muted.pen(1.0).dashed(4.0), theme.ink.text(13.0));
            sheet.line(&[corner, (right, alpha + right)].map(|point| plane.at(point)), term);
            sheet.line(&[(left, beta), corner].map(|point| plane.at(point)), term);
            let graph =
                [left, corner.0, right].map(|x| plane.at((x, geometry::line(alpha, beta, x))));
            sheet.line(&graph, theme.ink.pen(3.0));
            if tau > 0.0 {
                let along = (0..=200).map(|step| left + (right - left) * f64::from(step) / 200.0);
                let curve = along.map(|x| plane.at((x, soft_min(tau, alpha + x, beta))));
                sheet.line(&Vec::from_iter(curve), theme.survivor.pen(3.0));
            }
            let (x, y) = plane.at(corner);
            sheet.label((x - 62.0, y + 46.0), &format!("y = x + {}", addend(alpha)), style.right());
            sheet.label((x + 60.0, y - 14.0), &format!("y = {}", short(beta)), style.left());
        });
        plane.handle(sheet, corner, 0, "", false);
    }
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HalfspacesFigure {
    pub halfspaces: Vec<([f64; 3], [f64; 3])>,
    pub selected: usize,
    pub visible_area: VisibleArea,
}

impl HalfspacesFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        let (theme, plane) = (sheet.theme, Plane::new(sheet, self.visible_area, ["x₁", "x₂"]));
        let all =
            Vec::from_iter(self.halfspaces.iter().filter_map(|&(a, b)| Halfspace::new(a, b).ok()));
        let common = Region::intersection(&all);
        if let Some(selected) = all.get(self.selected) {
            plane.fill(sheet, &selected.region(), theme.ink.faded(0.08));
        }
        plane.paint(sheet, &common, theme.survivor.faded(0.35));
        for (index, halfspace) in all.iter().enumerate() {
            let pen =
                if index == self.selected { theme.ink.pen(2.0) } else { theme.muted.pen(1.0) };
            plane.rim(sheet, &halfspace.region(), pen);
        }
        plane.rim(sheet, &common, theme.survivor.pen(3.5));
        for (index, halfspace) in all.iter().enumerate() {
            plane.handle(
                sheet,
                halfspace.apex(self.visible_area.centre),
                index,
                &(index + 1).to_string(),
                index == self.selected,
            );
        }
    }
}
