//! The polytope b ≤ z ≤ η in up to three dimensions: an interval, a rectangle or a box.

use serde::Deserialize;

use super::axis::Scale;
use super::clip::{Area, Point, between};
use super::sheet::{Sheet, Target};
use super::style::{Pen, indexed};
use crate::number::short;
use crate::view::frame::Side;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PolytopeFigure {
    /// Up to three survivors.
    pub sides: Vec<Side>,
    pub eta: f64,
    /// How the box is turned, in radians.
    pub yaw: f64,
    pub pitch: f64,
}

/// A shape grows with θ, but ever more slowly, so that it always fits.
fn growth(longest: f64) -> f64 {
    0.7 + 0.3 * longest / (longest + 1.0)
}

impl PolytopeFigure {
    pub(super) fn draw(&self, sheet: &mut Sheet) {
        match &self.sides[..] {
            [] => sheet.notice("No survivors, so no polytope."),
            [only] => self.draw_interval(sheet, only),
            [first, second] => self.draw_rectangle(sheet, [first, second]),
            [first, second, third, ..] => self.draw_box(sheet, [first, second, third]),
        }
    }

    /// η, or where an unbounded polytope is cut off.
    fn far(&self) -> f64 {
        let costs =
            Scale::covering(self.sides.iter().map(|side| side.cost), 0.0, (0.0, 1.0)).values;
        if self.eta.is_finite() { self.eta } else { costs.1 + 2.0 * (costs.1 - costs.0) }
    }

    /// Dashes say that an edge goes on for ever.
    fn edge_pen(&self, sheet: &Sheet, width: f64) -> Pen {
        sheet.theme.survivor.pen(width).dashed(if self.eta.is_finite() { 0.0 } else { 6.0 })
    }

    /// One edge that stands for rᵢ, labelled on the side that `outward` points to.
    fn draw_side(&self, sheet: &mut Sheet, side: &Side, edge: [Point; 2], outward: Point) {
        if sheet.is_focused(side.state) {
            sheet.line(&edge, sheet.theme.focus.pen(11.0));
        }
        sheet.line(&edge, self.edge_pen(sheet, 3.5));
        let text = format!("{} = {}", indexed('r', &side.name), short(side.slack));
        let style = sheet.theme.survivor.text(13.0).bold();
        let (name, length) = text.rsplit_once(" = ").unwrap_or_default();
        let is_stacked = style.width_of(&text) > sheet.width / 3.0 && outward.0.abs() > 0.05;
        let (written, half, half_height) = match is_stacked {
            true => {
                let widest = style.width_of(name).max(style.width_of(length) + 12.0);
                (format!("{name}\n= {length}"), widest / 2.0, 15.0)
            }
            false => (text.clone(), style.width_of(&text) / 2.0, 8.0),
        };
        let (x, y) = between(edge[0], edge[1], 0.5);
        let clearance = 6.0 + half * outward.0.abs() + half_height * outward.1.abs();
        let at = (x + outward.0 * clearance, y + outward.1 * clearance);
        sheet.label(at, &written, style);
        let tip = format!(
            "{text}: η − {} = {} − {}",
            indexed('z', &side.name),
            short(self.eta),
            short(side.cost)
        );
        for area in [Area::around(at, half, 10.0), Area::around((x, y), 14.0, 14.0)] {
            sheet.hotspot(
                area,
                Target {
                    state: Some(side.state),
                    arc: side.arc,
                    tip: Some(tip.clone()),
                    ..Target::default()
                },
            );
        }
    }

    /// The corners b and η, each with the point where its label goes.
    fn draw_corners(
        &self,
        sheet: &mut Sheet,
        b_text: &str,
        [b, b_label]: [Point; 2],
        [eta, eta_label]: [Point; 2],
    ) {
        let (ink, style) = (sheet.theme.ink, sheet.theme.ink.text(13.0).bold());
        sheet.disc(b, 4.5, ink);
        sheet.label(b_label, b_text, style);
        if self.eta.is_finite() {
            sheet.disc(eta, 4.5, sheet.theme.paper);
            sheet.ring(eta, 4.5, ink.pen(2.0));
            sheet.label(eta_label, &format!("η = {}", short(self.eta)), style);
        } else {
            sheet.label(eta_label, "η = ∞: unbounded", style);
        }
    }

    fn draw_interval(&self, sheet: &mut Sheet, side: &Side) {
        let y = sheet.height / 2.0 - 10.0;
        let area = Area { top: y - 4.0, bottom: y + 36.0, ..sheet.inside([0.0, 14.0, 0.0, 14.0]) };
        let scale = Scale::covering([side.cost, self.far()], 0.25, (area.left, area.right));
        sheet.x_axis(area, scale, &indexed('z', &side.name));
        let (b, eta) = ((scale.at(side.cost), y), (scale.at(self.far()), y));
        self.draw_side(sheet, side, [b, eta], (0.0, -1.0));
        let eta_y = if eta.0 - b.0 < 110.0 { y - 36.0 } else { y + 18.0 };
        self.draw_corners(sheet, &self.b_in_full(), [b, (b.0, y + 18.0)], [eta, (eta.0, eta_y)]);
    }

    fn draw_rectangle(&self, sheet: &mut Sheet, [across, up]: [&Side; 2]) {
        let area = sheet.inside([32.0, 80.0, 50.0, 30.0]);
        // Both sides have one scale, so that they can be compared by eye.
        let lengths = [across, up].map(|side| (self.far() - side.cost).max(0.0));
        let longest = lengths[0].max(lengths[1]).max(1e-12);
        let unit =
            (area.width() / lengths[0]).min(area.height() / lengths[1]).min(1e15) * growth(longest);
        let shape = Area::around(area.centre(), unit * lengths[0] / 2.0, unit * lengths[1] / 2.0);
        let [top_left, eta, bottom_right, b] = shape.corners()[..] else { return };
        sheet.fill(shape, sheet.theme.survivor.faded(0.18));
        sheet.line(&[b, top_left, eta], self.edge_pen(sheet, 1.0));
        self.draw_side(sheet, across, [b, bottom_right], (0.0, 1.0));
        self.draw_side(sheet, up, [bottom_right, eta], (1.0, 0.0));
        self.draw_corners(
            sheet,
            "b",
            [b, (b.0 - 13.0, b.1 - 4.0)],
            [eta, (eta.0 + 24.0, eta.1 - 16.0)],
        );
        self.draw_costs(sheet);
    }

    fn draw_box(&self, sheet: &mut Sheet, sides: [&Side; 3]) {
        let corners = self.project(sheet, sides);
        let (centre, survivor) = (between(corners[0], corners[7], 0.5), sheet.theme.survivor);
        for (axis, next) in [(1, 2), (2, 4), (4, 1)] {
            for base in [0, 7 - axis - next] {
                let face = [base, base + axis, base + axis + next, base + next]
                    .map(|corner| corners[corner]);
                sheet.polygon(face.into(), survivor.faded(0.09));
            }
        }
        let edges = |axis: usize| {
            (0..8).filter(move |c| c & axis == 0).map(move |c| [corners[c], corners[c + axis]])
        };
        for edge in [1, 2, 4].into_iter().flat_map(edges) {
            sheet.line(&edge, self.edge_pen(sheet, 1.0));
        }
        for (side, axis) in sides.into_iter().zip([1, 2, 4]) {
            // Of the four parallel edges, the one on the outline has room for a label.
            let (dx, dy) = (corners[axis].0 - corners[0].0, corners[axis].1 - corners[0].1);
            let length = dx.hypot(dy);
            let normal = if length < 1e-6 {
                [(-1.0, 0.0), (0.0, 1.0), (1.0, 0.0)][axis / 2]
            } else {
                (-dy / length, dx / length)
            };
            let outward = if axis == 1 {
                (-normal.0 * normal.0.signum(), -normal.1 * normal.0.signum())
            } else {
                normal
            };
            let offset = |edge: &[Point; 2]| {
                (edge[0].0 - centre.0) * outward.0 + (edge[0].1 - centre.1) * outward.1
            };
            if let Some(edge) = edges(axis).max_by(|a, b| offset(a).total_cmp(&offset(b))) {
                self.draw_side(sheet, side, edge, outward);
            }
        }
        let (b, eta) = (corners[0], corners[7]);
        self.draw_corners(
            sheet,
            "b",
            [b, (b.0 - 13.0, b.1 - 2.0)],
            [eta, (eta.0 + 12.0, eta.1 - 17.0)],
        );
        self.draw_costs(sheet);
    }

    /// Says what the corner b is.
    fn draw_costs(&self, sheet: &mut Sheet) {
        let (style, costs) = (sheet.theme.ink.text(12.0), self.b_in_full());
        let longer = format!("their costs {costs}");
        let text = if style.width_of(&longer) < sheet.width { longer } else { costs };
        sheet.text((sheet.width / 2.0, sheet.height - 9.0), style.fit(&text, sheet.width), style);
    }

    fn b_in_full(&self) -> String {
        let costs = Vec::from_iter(self.sides.iter().map(|side| short(side.cost))).join(", ");
        if self.sides.len() == 1 { format!("b = {costs}") } else { format!("b = ({costs})") }
    }

    /// Corner `c` has side `i` at η if bit `i` of `c` is set. The sides run up, right and away.
    fn project(&self, sheet: &Sheet, sides: [&Side; 3]) -> [Point; 8] {
        let lengths = sides.map(|side| (self.far() - side.cost).max(0.0));
        let longest = lengths.into_iter().fold(1e-12, f64::max);
        let area = sheet.inside([22.0, 30.0, 44.0, 56.0]);
        let unit = area.width().min(area.height()) / 1.4 * growth(longest);
        let ((sin_yaw, cos_yaw), (sin_pitch, cos_pitch)) =
            (self.yaw.sin_cos(), self.pitch.sin_cos());
        let centre = area.centre();
        std::array::from_fn(|corner| {
            let [up, right, away] =
                [0, 1, 2].map(|i| (((corner >> i) & 1) as f64 - 0.5) * lengths[i] / longest);
            let (x, depth) = (right * cos_yaw + away * sin_yaw, away * cos_yaw - right * sin_yaw);
            (centre.0 + unit * x, centre.1 - unit * (up * cos_pitch + depth * sin_pitch))
        })
    }
}
