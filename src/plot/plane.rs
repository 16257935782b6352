//! A window on the plane, and regions drawn in it.

use serde::{Deserialize, Serialize};

use super::axis::Scale;
use super::clip::{Area, Point, between};
use super::sheet::{Sheet, Target};
use super::style::{Colour, Pen};
use crate::geometry::{Cell, Region};

const MARGINS: [f64; 4] = [22.0, 10.0, 34.0, 46.0];

/// The square that has to be in view.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct VisibleArea {
    pub centre: (f64, f64),
    pub reach: f64,
}

impl VisibleArea {
    pub fn around(points: impl IntoIterator<Item = Point> + Clone) -> Self {
        let range = |pick: fn(Point) -> f64| {
            Scale::covering(points.clone().into_iter().map(pick), 0.0, (0.0, 1.0)).values
        };
        let (x, y) = (range(|point| point.0), range(|point| point.1));
        Self {
            centre: ((x.0 + x.1) / 2.0, (y.0 + y.1) / 2.0),
            reach: 0.6 * (x.1 - x.0).max(y.1 - y.0),
        }
    }
}

pub(super) struct Plane {
    pub area: Area,
    x: Scale,
    y: Scale,
}

impl Plane {
    /// Draws the axes, with one scale for both.
    pub fn new(
        sheet: &mut Sheet,
        VisibleArea { centre, reach }: VisibleArea,
        titles: [&str; 2],
    ) -> Self {
        let area = sheet.inside(MARGINS);
        let per_pixel = reach / area.width().min(area.height());
        let scale = |middle: f64, pixels: Point| {
            let half = per_pixel * (pixels.1 - pixels.0).abs();
            Scale::covering([middle - half, middle + half], 0.0, pixels)
        };
        let (x, y) =
            (scale(centre.0, (area.left, area.right)), scale(centre.1, (area.bottom, area.top)));
        Self::with_axes(sheet, [x, y], titles)
    }

    /// Each axis gets a scale of its own, so that these points fill the sheet.
    pub fn filled_by(sheet: &mut Sheet, points: &[Point], titles: [&str; 2]) -> Self {
        let area = sheet.inside(MARGINS);
        let x = Scale::covering(points.iter().map(|at| at.0), 0.07, (area.left, area.right));
        let y = Scale::covering(points.iter().map(|at| at.1), 0.07, (area.bottom, area.top));
        Self::with_axes(sheet, [x, y], titles)
    }

    fn with_axes(sheet: &mut Sheet, [x, y]: [Scale; 2], [x_title, y_title]: [&str; 2]) -> Self {
        let area = sheet.inside(MARGINS);
        sheet.x_axis(area, x, x_title);
        sheet.y_axis(area, y, y_title);
        (sheet.controls.x, sheet.controls.y) = (Some(x), Some(y));
        Self { area, x, y }
    }

    pub fn at(&self, (x, y): Point) -> Point {
        (self.x.at(x), self.y.at(y))
    }

    pub fn x_range(&self) -> Point {
        self.x.values
    }

    /// The corners of each cell's part in view, in the plane's own units.
    fn polygons(&self, region: &Region) -> Vec<[Point; 6]> {
        let window = Cell::rectangle(self.x.values, self.y.values);
        region.cells.iter().filter_map(|cell| Some(cell.meet(&window)?.corners())).collect()
    }

    pub fn fill(&self, sheet: &mut Sheet, region: &Region, colour: Colour) {
        for corners in self.polygons(region) {
            sheet.polygon(corners.map(|corner| self.at(corner)).into(), colour);
        }
    }

    /// As `fill`, for cells that overlap: `colour` is made opaque, so that overlaps do not show.
    pub fn paint(&self, sheet: &mut Sheet, region: &Region, colour: Colour) {
        let colour = colour.over(sheet.theme.paper);
        self.fill(sheet, region, colour);
        for corners in self.polygons(region) {
            sheet.outline(&corners.map(|corner| self.at(corner)), colour.pen(1.0));
        }
    }

    /// The region's rim, which includes any part of it that is only a line or a point.
    pub fn rim(&self, sheet: &mut Sheet, region: &Region, pen: Pen) {
        const PIECES: i32 = 48;
        let nudge = (self.x.values.1 - self.x.values.0) * 1e-5;
        for corners in self.polygons(region) {
            // Each of the six sides faces one fixed way.
            let outward =
                [(0.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 1.0), (-1.0, 0.0)];
            for (side, (right, up)) in outward.into_iter().enumerate() {
                let (from, to) = (corners[side], corners[(side + 1) % 6]);
                let along = |piece: f64| between(from, to, piece / f64::from(PIECES));
                let is_rim = |&piece: &i32| {
                    let (x, y) = along(f64::from(piece) + 0.5);
                    !region.contains([x + nudge * right, y + nudge * up])
                };
                let pieces = Vec::from_iter((0..PIECES).filter(|_| from != to).filter(is_rim));
                for run in pieces.chunk_by(|a, b| a + 1 == *b) {
                    let ends =
                        [run[0], run[run.len() - 1] + 1].map(|piece| self.at(along(piece.into())));
                    sheet.line(&ends, pen);
                }
            }
            if corners.iter().all(|&corner| corner == corners[0]) {
                sheet.disc(self.at(corners[0]), pen.width + 1.0, pen.colour);
            }
        }
    }

    /// Something to drag. One that is out of view waits at the edge.
    pub fn handle(
        &self,
        sheet: &mut Sheet,
        at: Point,
        index: usize,
        label: &str,
        is_selected: bool,
    ) {
        let ((x, y), theme) = (self.at(at), sheet.theme);
        let at =
            (x.clamp(self.area.left, self.area.right), y.clamp(self.area.top, self.area.bottom));
        let (face, letter) =
            if is_selected { (theme.ink, theme.paper) } else { (theme.paper, theme.ink) };
        sheet.disc(at, 10.0, face);
        sheet.ring(at, 10.0, theme.ink.pen(2.0));
        sheet.text(at, label, letter.text(12.0).bold());
        sheet.hotspot(
            Area::around(at, 16.0, 16.0),
            Target { handle: Some(index), ..Target::default() },
        );
    }
}
