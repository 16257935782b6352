//! Rectangles, and the clipping of lines and polygons to them.
//!
//! The plotters crate, which renders the figures, does not clip. It moves points that lie outside
//! the plot onto its edge, which bends lines.

use serde::Serialize;

pub use crate::geometry::vector::{Point, clip_to_half_plane, interpolate};

/// An axis-aligned rectangle in pixels. Since y grows downwards, `top` is less than `bottom`.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn new(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self { left, top, right, bottom }
    }

    /// Returns the rectangle with this centre.
    pub fn around((x, y): Point, half_width: f64, half_height: f64) -> Self {
        Self::new(x - half_width, y - half_height, x + half_width, y + half_height)
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Point {
        interpolate((self.left, self.top), (self.right, self.bottom), 0.5)
    }

    /// Returns the corners, clockwise from the top left.
    pub fn corners(&self) -> Vec<Point> {
        let Self { left, top, right, bottom } = *self;
        vec![(left, top), (right, top), (right, bottom), (left, bottom)]
    }

    /// Returns the point's distance inside each of the four sides. A negative distance is outside.
    fn depths(&self, (x, y): Point) -> [f64; 4] {
        [x - self.left, self.right - x, y - self.top, self.bottom - y]
    }

    /// Returns whether the interiors of the two rectangles overlap.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    /// Returns whether the point is inside the rectangle or on its edge.
    pub fn contains(&self, point: Point) -> bool {
        self.depths(point).iter().all(|&depth| depth >= 0.0)
    }

    /// Returns the part of a segment that is inside the rectangle, if any (Liang–Barsky clipping).
    pub fn clip_segment(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        // These are the fractions of the way along the segment at which it enters and leaves.
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (from_depth, to_depth) in self.depths(from).into_iter().zip(self.depths(to)) {
            match (from_depth >= 0.0, to_depth >= 0.0) {
                (false, false) => return None,
                (false, true) => enter = enter.max(from_depth / (from_depth - to_depth)),
                (true, false) => leave = leave.min(from_depth / (from_depth - to_depth)),
                (true, true) => {}
            }
        }
        (enter <= leave).then(|| [interpolate(from, to, enter), interpolate(from, to, leave)])
    }

    /// Returns the part of a polygon that is inside the rectangle (Sutherland–Hodgman clipping).
    pub fn clip_polygon(&self, polygon: Vec<Point>) -> Vec<Point> {
        (0..4)
            .fold(polygon, |corners, side| clip_to_half_plane(&corners, |at| self.depths(at)[side]))
    }
}
