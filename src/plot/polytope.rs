//! Draws the pruning polytope of a frame for up to three survivors: an interval, a rectangle or a
//! box.
//!
//! The polytope is the set of cost vectors z with b ≤ z ≤ η, where b holds the survivors' costs and
//! η is the pruning threshold. Survivor i gives it a side of length rᵢ = η − bᵢ, its `slack`. The
//! longest side, the best state's, is the beam θ. Corner b is the lowest, and corner η is opposite
//! it.
//!
//! The polytope is the tropical hull of the corner η and its neighbouring corners, one for each
//! survivor. Diamonds mark those generators.

use serde::Deserialize;

use super::clip::{Area, Point, interpolate};
use super::painter::{Painter, Target};
use super::scale::Scale;
use super::style::{Pen, subscripted};
use crate::number::format_short;
use crate::view::frame::ReachedState;

/// The drawing of one frame's polytope.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PolytopeFigure {
    /// The survivors, each of which gives the polytope one side. Only the first three are used.
    pub sides: Vec<ReachedState>,
    /// The pruning threshold η. It is ∞ if there is no beam.
    pub eta: f64,
    /// The box's rotation about the vertical axis, in radians.
    pub yaw: f64,
    /// The box's rotation about the horizontal axis, in radians.
    pub pitch: f64,
}

/// Returns the fraction of the available size that the shape takes, given its longest side. The
/// fraction grows with the beam θ but stays below 1, so the shape always fits.
fn size_fraction(longest: f64) -> f64 {
    0.7 + 0.3 * longest / (longest + 1.0)
}

impl PolytopeFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        match &self.sides[..] {
            [] => painter.placeholder("No survivors, so no polytope."),
            [only] => self.draw_interval(painter, only),
            [first, second] => self.draw_rectangle(painter, [first, second]),
            [first, second, third, ..] => self.draw_box(painter, [first, second, third]),
        }
    }

    /// Returns η, or the cost at which the drawing of an unbounded polytope stops.
    fn upper_bound(&self) -> f64 {
        // The scale serves only to find the range of the costs, which it widens if they are equal.
        let (min_cost, max_cost) =
            Scale::covering(self.sides.iter().map(|survivor| survivor.cost), 0.0, (0.0, 1.0))
                .values;
        if self.eta.is_finite() { self.eta } else { max_cost + 2.0 * (max_cost - min_cost) }
    }

    /// Returns the pen for edges. It is dashed if the edges are infinitely long.
    fn edge_pen(&self, painter: &Painter, width: f64) -> Pen {
        painter.theme.survivor.pen(width).dashed(if self.eta.is_finite() { 0.0 } else { 6.0 })
    }

    /// Draws the edge that stands for rᵢ, with a label in the direction of the unit vector
    /// `outward`.
    fn draw_side(
        &self,
        painter: &mut Painter,
        survivor: &ReachedState,
        edge: [Point; 2],
        outward: Point,
    ) {
        if painter.is_focused(survivor.state) {
            painter.line(&edge, painter.theme.focus.pen(11.0));
        }
        painter.line(&edge, self.edge_pen(painter, 3.5));
        let text =
            format!("{} = {}", subscripted('r', &survivor.name), format_short(survivor.slack));
        let style = painter.theme.survivor.text(13.0).bold();
        let (name, length) = text.rsplit_once(" = ").unwrap_or_default();
        // A wide label beside an edge is broken into two lines.
        let is_stacked = style.width_of(&text) > painter.width / 3.0 && outward.0.abs() > 0.05;
        let (label_text, half_width, half_height) = match is_stacked {
            true => {
                let widest = style.width_of(name).max(style.width_of(length) + 12.0);
                (format!("{name}\n= {length}"), widest / 2.0, 15.0)
            }
            false => (text.clone(), style.width_of(&text) / 2.0, 8.0),
        };
        let (x, y) = interpolate(edge[0], edge[1], 0.5);
        let clearance = 6.0 + half_width * outward.0.abs() + half_height * outward.1.abs();
        let at = (x + outward.0 * clearance, y + outward.1 * clearance);
        painter.label(at, &label_text, style);
        let tip = format!(
            "{text}: η − {} = {} − {}",
            subscripted('z', &survivor.name),
            format_short(self.eta),
            format_short(survivor.cost)
        );
        for area in [Area::around(at, half_width, 10.0), Area::around((x, y), 14.0, 14.0)] {
            painter.hotspot(
                area,
                Target {
                    state: Some(survivor.state),
                    arc: survivor.arc,
                    tip: Some(tip.clone()),
                    ..Target::default()
                },
            );
        }
    }

    /// Draws the corner b, given as its position and its label's position, and labels the corner η.
    fn draw_corners(
        &self,
        painter: &mut Painter,
        b_text: &str,
        [b, b_label]: [Point; 2],
        eta_label: Point,
    ) {
        let colour = painter.theme.foreground;
        let style = colour.text(13.0).bold();
        painter.disc(b, 4.5, colour);
        painter.label(b_label, b_text, style);
        if self.eta.is_finite() {
            painter.label(eta_label, &format!("η = {}", format_short(self.eta)), style);
        } else {
            painter.label(eta_label, "η = ∞: unbounded", style);
        }
    }

    /// Marks the tropical generators of a bounded polytope. `lowered` holds the position of each
    /// survivor's generator, which is the corner η with the survivor's coordinate lowered to its cost.
    fn draw_generators(&self, painter: &mut Painter, eta: Point, lowered: &[Point]) {
        if !self.eta.is_finite() {
            return;
        }
        let owners = std::iter::once(None).chain(self.sides.iter().map(Some));
        for (&at, owner) in std::iter::once(&eta).chain(lowered).zip(owners) {
            painter.generator_marker(at, 6.0);
            let tip = match owner {
                Some(survivor) => format!("The tropical generator of state {}", survivor.name),
                None => "The tropical generator at η".into(),
            };
            let state = owner.map(|survivor| survivor.state);
            painter.hotspot(
                Area::around(at, 8.0, 8.0),
                Target { state, tip: Some(tip), ..Target::default() },
            );
        }
    }

    /// Draws the polytope of one survivor.
    fn draw_interval(&self, painter: &mut Painter, survivor: &ReachedState) {
        let y = painter.height / 2.0 - 10.0;
        let area = Area {
            top: y - 4.0,
            bottom: y + 36.0,
            ..painter.inside_margins([0.0, 14.0, 0.0, 14.0])
        };
        let scale =
            Scale::covering([survivor.cost, self.upper_bound()], 0.25, (area.left, area.right));
        painter.x_axis(area, scale, &subscripted('z', &survivor.name));
        let (b, eta) = ((scale.at(survivor.cost), y), (scale.at(self.upper_bound()), y));
        self.draw_side(painter, survivor, [b, eta], (0.0, -1.0));
        let eta_y = if eta.0 - b.0 < 110.0 { y - 36.0 } else { y + 18.0 };
        self.draw_corners(painter, &self.format_costs(), [b, (b.0, y + 18.0)], (eta.0, eta_y));
        self.draw_generators(painter, eta, &[b]);
    }

    /// Draws the polytope of two survivors.
    fn draw_rectangle(&self, painter: &mut Painter, [across, up]: [&ReachedState; 2]) {
        let area = painter.inside_margins([32.0, 80.0, 50.0, 30.0]);
        // Both sides have the same scale, so that they can be compared by eye.
        let lengths = [across, up].map(|survivor| (self.upper_bound() - survivor.cost).max(0.0));
        // The limits 1e-12 and 1e15 keep the scale finite if the sides have length 0.
        let longest = lengths[0].max(lengths[1]).max(1e-12);
        let pixels_per_unit = (area.width() / lengths[0]).min(area.height() / lengths[1]).min(1e15)
            * size_fraction(longest);
        let rectangle = Area::around(
            area.centre(),
            pixels_per_unit * lengths[0] / 2.0,
            pixels_per_unit * lengths[1] / 2.0,
        );
        let [top_left, eta, bottom_right, b] = rectangle.corners()[..] else { return };
        painter.fill(rectangle, painter.theme.survivor.faded(0.18));
        painter.line(&[b, top_left, eta], self.edge_pen(painter, 1.0));
        self.draw_side(painter, across, [b, bottom_right], (0.0, 1.0));
        self.draw_side(painter, up, [bottom_right, eta], (1.0, 0.0));
        self.draw_corners(painter, "b", [b, (b.0 - 13.0, b.1 - 4.0)], (eta.0 + 24.0, eta.1 - 16.0));
        self.draw_generators(painter, eta, &[top_left, bottom_right]);
        self.draw_costs(painter);
    }

    /// Draws the polytope of three survivors.
    fn draw_box(&self, painter: &mut Painter, survivors: [&ReachedState; 3]) {
        let corners = self.project(painter, survivors);
        let (b, eta) = (corners[0], corners[7]);
        let centre = interpolate(b, eta, 0.5);
        let face_colour = painter.theme.survivor.faded(0.09);
        // An axis is named by its bit in a corner's index: 1, 2 or 4. Each pair of axes spans two
        // faces.
        for (axis, next) in [(1, 2), (2, 4), (4, 1)] {
            for base in [0, 7 - axis - next] {
                let face = [base, base + axis, base + axis + next, base + next]
                    .map(|corner| corners[corner]);
                painter.polygon(face.into(), face_colour);
            }
        }
        let edges = |axis: usize| {
            (0..8).filter(move |c| c & axis == 0).map(move |c| [corners[c], corners[c + axis]])
        };
        for edge in [1, 2, 4].into_iter().flat_map(edges) {
            painter.line(&edge, self.edge_pen(painter, 1.0));
        }
        for (survivor, axis) in survivors.into_iter().zip([1, 2, 4]) {
            // Of the four parallel edges, the outermost gets the label, since there is space beside
            // it.
            let (dx, dy) = (corners[axis].0 - b.0, corners[axis].1 - b.1);
            let length = dx.hypot(dy);
            // An edge that is seen end-on has no normal, so it gets a fixed direction.
            let normal = if length < 1e-6 {
                [(-1.0, 0.0), (0.0, 1.0), (1.0, 0.0)][axis / 2]
            } else {
                (-dy / length, dx / length)
            };
            // The vertical edge always has its label on the left.
            let outward = if axis == 1 {
                (-normal.0 * normal.0.signum(), -normal.1 * normal.0.signum())
            } else {
                normal
            };
            let offset = |edge: &[Point; 2]| {
                (edge[0].0 - centre.0) * outward.0 + (edge[0].1 - centre.1) * outward.1
            };
            if let Some(edge) = edges(axis).max_by(|a, b| offset(a).total_cmp(&offset(b))) {
                self.draw_side(painter, survivor, edge, outward);
            }
        }
        self.draw_corners(painter, "b", [b, (b.0 - 13.0, b.1 - 2.0)], (eta.0 + 12.0, eta.1 - 17.0));
        self.draw_generators(painter, eta, &[1, 2, 4].map(|axis| corners[7 - axis]));
        self.draw_costs(painter);
    }

    /// Writes the coordinates of the corner b under the shape.
    fn draw_costs(&self, painter: &mut Painter) {
        let style = painter.theme.foreground.text(12.0);
        let costs = self.format_costs();
        let longer = format!("their costs {costs}");
        let text = if style.width_of(&longer) < painter.width { longer } else { costs };
        painter.text(
            (painter.width / 2.0, painter.height - 9.0),
            style.truncate(&text, painter.width),
            style,
        );
    }

    /// Returns the text “b = …” with the survivors' costs.
    fn format_costs(&self) -> String {
        let costs = Vec::from_iter(self.sides.iter().map(|survivor| format_short(survivor.cost)))
            .join(", ");
        if self.sides.len() == 1 { format!("b = {costs}") } else { format!("b = ({costs})") }
    }

    /// Returns the box's corners in pixels, by orthographic projection. Corner `c` has coordinate
    /// `i` at η if bit `i` of `c` is set. Before rotation, the three sides run up, right and away
    /// from the viewer.
    fn project(&self, painter: &Painter, survivors: [&ReachedState; 3]) -> [Point; 8] {
        let lengths = survivors.map(|survivor| (self.upper_bound() - survivor.cost).max(0.0));
        let longest = lengths.into_iter().fold(1e-12, f64::max);
        let area = painter.inside_margins([22.0, 30.0, 44.0, 56.0]);
        let pixels_per_unit = area.width().min(area.height()) / 1.4 * size_fraction(longest);
        let (sin_yaw, cos_yaw) = self.yaw.sin_cos();
        let (sin_pitch, cos_pitch) = self.pitch.sin_cos();
        let centre = area.centre();
        std::array::from_fn(|corner| {
            let [up, right, away] =
                [0, 1, 2].map(|i| (((corner >> i) & 1) as f64 - 0.5) * lengths[i] / longest);
            let (x, depth) = (right * cos_yaw + away * sin_yaw, away * cos_yaw - right * sin_yaw);
            (
                centre.0 + pixels_per_unit * x,
                centre.1 - pixels_per_unit * (up * cos_pitch + depth * sin_pitch),
            )
        })
    }
}
