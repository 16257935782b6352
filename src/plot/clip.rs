//! Rectangles, and cutting shapes to them. plotters moves stray points instead, which bends lines.

use serde::Serialize;

pub type Point = (f64, f64);

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

pub fn between(from: Point, to: Point, share: f64) -> Point {
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}

impl Area {
    pub fn new(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self { left, top, right, bottom }
    }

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
        between((self.left, self.top), (self.right, self.bottom), 0.5)
    }

    pub fn corners(&self) -> Vec<Point> {
        let Self { left, top, right, bottom } = *self;
        vec![(left, top), (right, top), (right, bottom), (left, bottom)]
    }

    /// How far inside each of the four sides a point is.
    fn depths(&self, (x, y): Point) -> [f64; 4] {
        [x - self.left, self.right - x, y - self.top, self.bottom - y]
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn holds(&self, point: Point) -> bool {
        self.depths(point).iter().all(|&depth| depth >= 0.0)
    }

    pub fn cut_segment(&self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (a, b) in self.depths(from).into_iter().zip(self.depths(to)) {
            match (a >= 0.0, b >= 0.0) {
                (false, false) => return None,
                (false, true) => enter = enter.max(a / (a - b)),
                (true, false) => leave = leave.min(a / (a - b)),
                (true, true) => {}
            }
        }
        (enter <= leave).then(|| [between(from, to, enter), between(from, to, leave)])
    }

    pub fn cut_polygon(&self, polygon: Vec<Point>) -> Vec<Point> {
        (0..4).fold(polygon, |corners, side| {
            let mut kept = Vec::new();
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (a, b) = (self.depths(from)[side], self.depths(to)[side]);
                kept.extend((a >= 0.0).then_some(from));
                kept.extend(((a >= 0.0) != (b >= 0.0)).then(|| between(from, to, a / (a - b))));
            }
            kept
        })
    }
}
