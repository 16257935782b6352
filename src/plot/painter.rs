//! The painter, which records the shapes, text and hotspots of one figure, in CSS pixels.
//!
//! A hotspot is a rectangle that responds to the pointer. Shapes are clipped as they are added.
//! Text is collected as captions and placed last, so that no two captions overlap.

use serde::{Deserialize, Serialize};

use super::captions::{Caption, Role, place_without_overlap};
use super::clip::{Area, Point, interpolate};
use super::scale::Scale;
use super::style::{Colour, Pen, TextStyle, Theme};
use crate::decode::Fate;
use crate::fst::StateId;

/// The size and colours with which a figure is drawn.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Surface {
    /// The width in CSS pixels.
    pub width: f64,
    /// The height in CSS pixels.
    pub height: f64,
    pub theme: Theme,
    /// The states that the user is pointing at, in any panel. Figures highlight them.
    pub focus: Vec<StateId>,
}

/// A drawing primitive.
#[derive(Debug)]
pub(super) enum Shape {
    Line(Vec<Point>, Pen),
    Polygon(Vec<Point>, Colour),
    /// A filled circle, with its centre and radius.
    Disc(Point, f64, Colour),
    /// The outline of a circle, with its centre and radius.
    Ring(Point, f64, Pen),
    Text(Point, String, TextStyle),
}

/// The data that a hotspot stands for.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Target {
    pub state: Option<StateId>,
    pub frame: Option<usize>,
    /// The index of an arc in the machine.
    pub arc: Option<u32>,
    /// The index, within the figure, of a point that can be dragged or selected.
    pub handle: Option<usize>,
    /// The text of the tooltip.
    pub tip: Option<String>,
}

/// A rectangle of a figure that responds to the pointer.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Hotspot {
    pub area: Area,
    pub target: Target,
}

/// The hotspots and scales with which the page turns a pointer's position into data.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HitMap {
    /// The hotspots in drawing order, so later ones lie on top.
    pub hotspots: Vec<Hotspot>,
    /// The horizontal scale, if the pointer's x stands for a value.
    pub x: Option<Scale>,
    /// The vertical scale, if the pointer's y stands for a value.
    pub y: Option<Scale>,
}

/// Records the shapes, text and hotspots of one figure.
#[derive(Debug)]
pub struct Painter {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) theme: Theme,
    /// The states to highlight.
    pub(super) focus: Vec<StateId>,
    /// The shapes so far, from back to front.
    pub(super) shapes: Vec<Shape>,
    pub hit_map: HitMap,
    /// Whether the caller will read the hotspots. If not, a figure may skip them to save time.
    pub(super) wants_hotspots: bool,
    /// The rectangle to which new shapes are clipped.
    clip: Area,
    /// The text that has yet to be placed.
    captions: Vec<Caption>,
}

impl Painter {
    pub(super) fn new(Surface { width, height, theme, focus }: Surface) -> Self {
        let clip = Area::new(0.0, 0.0, width, height);
        Self {
            width,
            height,
            theme,
            focus,
            shapes: Vec::new(),
            hit_map: HitMap::default(),
            wants_hotspots: false,
            clip,
            captions: Vec::new(),
        }
    }

    /// Returns the figure's rectangle without the margins, which are listed clockwise from the top.
    /// The result is at least one pixel wide and high.
    pub(super) fn inside_margins(&self, [top, right, bottom, left]: [f64; 4]) -> Area {
        let (right, bottom) = (self.width - right, self.height - bottom);
        Area::new(left, top, right.max(left + 1.0), bottom.max(top + 1.0))
    }

    /// Calls `draw` with everything clipped to `area`, and then restores the clip rectangle.
    pub(super) fn clipped(&mut self, area: Area, draw: impl FnOnce(&mut Self)) {
        let outer_clip = std::mem::replace(&mut self.clip, area);
        draw(self);
        self.clip = outer_clip;
    }

    /// Draws a polyline. Clipping may split it into several.
    pub(super) fn line(&mut self, points: &[Point], pen: Pen) {
        let mut polylines: Vec<Vec<Point>> = Vec::new();
        // This says whether the previous segment ended inside the clip rectangle.
        let mut is_joined = false;
        for pair in points.windows(2) {
            match (self.clip.clip_segment(pair[0], pair[1]), polylines.last_mut()) {
                (Some([_, to]), Some(polyline)) if is_joined => polyline.push(to),
                (Some(segment), _) => polylines.push(segment.into()),
                (None, _) => {}
            }
            is_joined = self.clip.contains(pair[1]);
        }
        self.shapes.extend(polylines.into_iter().map(|polyline| Shape::Line(polyline, pen)));
    }

    /// Draws a horizontal line across `area`.
    pub(super) fn horizontal_line(&mut self, y: f64, area: Area, pen: Pen) {
        self.line(&[(area.left, y), (area.right, y)], pen);
    }

    /// Draws a vertical line across `area`.
    pub(super) fn vertical_line(&mut self, x: f64, area: Area, pen: Pen) {
        self.line(&[(x, area.top), (x, area.bottom)], pen);
    }

    /// Draws the edges of a closed polygon.
    pub(super) fn outline(&mut self, corners: &[Point], pen: Pen) {
        self.line(&[corners, &corners[..corners.len().min(1)]].concat(), pen);
    }

    /// Fills a polygon.
    pub(super) fn polygon(&mut self, corners: Vec<Point>, colour: Colour) {
        let corners = self.clip.clip_polygon(corners);
        if corners.len() > 2 {
            self.shapes.push(Shape::Polygon(corners, colour));
        }
    }

    /// Fills a rectangle.
    pub(super) fn fill(&mut self, area: Area, colour: Colour) {
        self.polygon(area.corners(), colour);
    }

    /// Adds the shape if the point `at` lies in the clip rectangle.
    fn push_if_visible(&mut self, at: Point, shape: Shape) {
        if self.clip.contains(at) {
            self.shapes.push(shape);
        }
    }

    /// Fills a circle.
    pub(super) fn disc(&mut self, at: Point, radius: f64, colour: Colour) {
        self.push_if_visible(at, Shape::Disc(at, radius, colour));
    }

    /// Draws the outline of a circle. Captions keep clear of it, unless they are centred in it.
    pub(super) fn ring(&mut self, at: Point, radius: f64, pen: Pen) {
        self.push_if_visible(at, Shape::Ring(at, radius, pen));
    }

    /// Draws text at a fixed position. The text is left out if it would overlap earlier text or a
    /// ring.
    pub(super) fn text(&mut self, at: Point, text: impl Into<String>, style: TextStyle) {
        if self.clip.contains(at) {
            let bounds = self.inside_margins([0.0; 4]);
            self.captions.push(Caption::new(at, text.into(), style, Role::Fixed, bounds));
        }
    }

    /// Draws text on a patch of the background colour. The text moves aside if it would overlap
    /// other text or a ring.
    pub(super) fn label(&mut self, at: Point, text: &str, style: TextStyle) {
        // A label is often offset from the point that it names, so it may lie a little above or
        // below the clip rectangle. It is then moved inside.
        if (self.clip.top - 20.0..self.clip.bottom + 20.0).contains(&at.1) {
            self.captions.push(Caption::new(at, text.into(), style, Role::Label, self.clip));
        }
    }

    /// Draws text on a patch of the background colour. The text is left out if it would overlap any
    /// other text or a ring.
    pub(super) fn optional_label(&mut self, at: Point, text: &str, style: TextStyle) {
        if self.clip.contains(at) {
            self.captions.push(Caption::new(
                at,
                text.into(),
                style,
                Role::OptionalLabel,
                self.clip,
            ));
        }
    }

    /// Chooses a position for each caption, and draws the captions on top of all other shapes.
    pub(super) fn place_captions(&mut self) {
        let ring = |shape: &Shape| match *shape {
            Shape::Ring(at, radius, pen) => {
                let extent = radius + pen.width / 2.0;
                Some(Area::around(at, extent, extent))
            }
            _ => None,
        };
        let rings = Vec::from_iter(self.shapes.iter().filter_map(ring));
        let mut placed = place_without_overlap(std::mem::take(&mut self.captions), &rings);
        for Caption { area, style, .. } in
            placed.iter().filter(|caption| caption.role != Role::Fixed)
        {
            self.fill(*area, self.theme.background.faded(0.8 * style.colour.3));
        }
        // No two captions overlap, so their order is free. Sorting by font saves calls to the
        // canvas.
        placed.sort_by_key(|caption| (caption.style.size.to_bits(), caption.style.bold));
        for caption in &placed {
            self.shapes.extend(
                caption.lines().map(|(at, line)| Shape::Text(at, line.into(), caption.style)),
            );
        }
    }

    /// Draws an × that extends `extent` pixels from its centre along each axis.
    pub(super) fn cross(&mut self, (x, y): Point, extent: f64, pen: Pen) {
        self.line(&[(x - extent, y - extent), (x + extent, y + extent)], pen);
        self.line(&[(x - extent, y + extent), (x + extent, y - extent)], pen);
    }

    /// Draws the marker of a tropical generator, which is a diamond with a rim of the background.
    pub(super) fn generator_marker(&mut self, (x, y): Point, radius: f64) {
        for (extent, colour) in
            [(radius + 2.0, self.theme.background), (radius, self.theme.changed)]
        {
            let corners = vec![(x - extent, y), (x, y - extent), (x + extent, y), (x, y + extent)];
            self.polygon(corners, colour);
        }
    }

    /// Draws a polyline with an arrowhead at its last point.
    pub(super) fn arrow(&mut self, points: &[Point], pen: Pen) {
        let [.., before, tip] = *points else { return };
        let (dx, dy) = (tip.0 - before.0, tip.1 - before.1);
        let scale = (6.0 + 2.0 * pen.width) / dx.hypot(dy);
        let back = (tip.0 - scale * dx, tip.1 - scale * dy);
        let wing = |side: f64| (back.0 - side * scale * dy, back.1 + side * scale * dx);
        // The line stops inside the head, so that its blunt end does not show at the tip.
        self.line(&[&points[..points.len() - 1], &[interpolate(back, tip, 0.2)]].concat(), pen);
        self.polygon(vec![tip, wing(0.45), wing(-0.45)], pen.colour);
    }

    /// Draws the marker of a state's fate in pruning: a disc for a survivor, a cross if the beam θ
    /// pruned it, and a square if max-active κ did. The shapes keep colour from being the only cue.
    pub(super) fn fate_marker(&mut self, at: Point, radius: f64, fate: Fate, opacity: f64) {
        let colour = self.theme.fate_colour(fate).faded(opacity);
        let extent = 0.8 * radius;
        let pen = colour.pen(if radius < 4.0 { 1.5 } else { 2.0 });
        match fate {
            Fate::Survives => self.disc(at, radius, colour),
            Fate::Theta => self.cross(at, extent, pen),
            Fate::Kappa => self.outline(&Area::around(at, extent, extent).corners(), pen),
        }
    }

    /// Fills `area` with diagonal stripes, which stand for unknown or undefined values.
    pub(super) fn hatch(&mut self, area: Area) {
        const SPACING: f64 = 7.0;
        let pen = self.theme.muted.faded(0.4).pen(1.0);
        let first = ((area.left - area.height()) / SPACING).floor() as i32;
        for x in (first..=(area.right / SPACING) as i32).map(|stripe| f64::from(stripe) * SPACING) {
            if let Some(stripe) = area.clip_segment((x, area.bottom), (x + area.height(), area.top))
            {
                self.line(&stripe, pen);
            }
        }
    }

    /// Writes a message in the middle of a figure that has nothing to show.
    pub(super) fn placeholder(&mut self, text: &str) {
        self.text((self.width / 2.0, self.height / 2.0), text, self.theme.muted.text(13.0));
    }

    /// Adds a hotspot, if its centre lies in the clip rectangle.
    pub(super) fn hotspot(&mut self, area: Area, target: Target) {
        if self.clip.contains(area.centre()) {
            self.hit_map.hotspots.push(Hotspot { area, target });
        }
    }

    /// Returns whether the user is pointing at `state`, in any panel.
    pub(super) fn is_focused(&self, state: StateId) -> bool {
        self.focus.contains(&state)
    }
}
