//! Two figures from the paper: the graph of y = min(α + x, β), which it calls a tropical line, and
//! an intersection of tropical halfspaces.
//!
//! A halfspace T(a, b) is the set of points where
//! min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃). A handle is a circle that the user can
//! drag.

use serde::Deserialize;

use crate::geometry::{self, Halfspace, Region};
use crate::number::{format_addend, format_short};
use crate::plot::painter::Painter;
use crate::plot::plane::{Plane, VisibleArea};
use crate::tropical::soft_min;

/// The graph of y = min(α + x, β), with a handle at its corner.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LineFigure {
    pub alpha: f64,
    pub beta: f64,
    /// The temperature τ. If it is above 0, the soft minimum −τ log(e^(−(α + x)/τ) + e^(−β/τ)) is
    /// drawn too.
    #[serde(default)]
    pub tau: f64,
}

impl LineFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let Self { alpha, beta, tau } = *self;
        let corner = (beta - alpha, beta);
        // The view widens in steps of 6, so that the axes stay still while the corner is dragged.
        let half_side = 6.0 * (corner.0.abs().max(beta.abs()) / 6.0).ceil().max(1.0);
        let plane =
            Plane::new(painter, VisibleArea { centre: (0.0, 0.0), reach: half_side }, ["x", "y"]);
        let (left, right) = plane.x_range();
        painter.clipped(plane.area, |painter| {
            let term_pen = theme.muted.pen(1.0).dashed(4.0);
            let style = theme.foreground.text(13.0);
            // The dashed lines continue each of the two terms where it is not the minimum.
            painter.line(&[corner, (right, alpha + right)].map(|point| plane.at(point)), term_pen);
            painter.line(&[(left, beta), corner].map(|point| plane.at(point)), term_pen);
            let graph =
                [left, corner.0, right].map(|x| plane.at((x, geometry::line(alpha, beta, x))));
            painter.line(&graph, theme.foreground.pen(3.0));
            if tau > 0.0 {
                let xs = (0..=200).map(|step| left + (right - left) * f64::from(step) / 200.0);
                let curve = xs.map(|x| plane.at((x, soft_min(tau, alpha + x, beta))));
                painter.line(&Vec::from_iter(curve), theme.survivor.pen(3.0));
            }
            let (x, y) = plane.at(corner);
            painter.label(
                (x - 62.0, y + 46.0),
                &format!("y = x + {}", format_addend(alpha)),
                style.right(),
            );
            painter.label(
                (x + 60.0, y - 14.0),
                &format!("y = {}", format_short(beta)),
                style.left(),
            );
        });
        // This is the only handle, so it needs no label and is never shown as selected.
        let is_selected = false;
        plane.draw_handle(painter, corner, 0, "", is_selected);
    }
}

/// Several halfspaces and their intersection. Each has a handle at its apex, where its boundary
/// turns.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HalfspacesFigure {
    /// The coefficients a and b of each halfspace.
    pub halfspaces: Vec<([f64; 3], [f64; 3])>,
    /// The index of the halfspace that is being edited.
    pub selected: usize,
    pub visible_area: VisibleArea,
}

impl HalfspacesFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let theme = painter.theme;
        let plane = Plane::new(painter, self.visible_area, ["x₁", "x₂"]);
        let halfspaces =
            Vec::from_iter(self.halfspaces.iter().filter_map(|&(a, b)| Halfspace::new(a, b).ok()));
        let intersection = Region::intersection(&halfspaces);
        if let Some(selected) = halfspaces.get(self.selected) {
            plane.fill(painter, &selected.region(), theme.foreground.faded(0.08));
        }
        plane.fill_opaque(painter, &intersection, theme.survivor.faded(0.35));
        for (index, halfspace) in halfspaces.iter().enumerate() {
            let pen = if index == self.selected {
                theme.foreground.pen(2.0)
            } else {
                theme.muted.pen(1.0)
            };
            plane.draw_boundary(painter, &halfspace.region(), pen);
        }
        plane.draw_boundary(painter, &intersection, theme.survivor.pen(3.5));
        for (index, halfspace) in halfspaces.iter().enumerate() {
            plane.draw_handle(
                painter,
                halfspace.apex(self.visible_area.centre),
                index,
                &(index + 1).to_string(),
                index == self.selected,
            );
        }
    }
}
