//! A coordinate plane with axes, on which regions of tropical geometry are drawn.
//!
//! A region, such as a tropical halfspace or hull, is a union of convex cells. A cell is given by
//! bounds on x, y and their difference, so its visible part is a hexagon whose sides may have
//! length 0.

use serde::{Deserialize, Serialize};

use super::clip::{Area, Point, interpolate};
use super::painter::{Painter, Target};
use super::scale::{Scale, round_step};
use super::style::{Colour, Pen, subscripted};
use crate::geometry::vector::Vector;
use crate::geometry::{Cell, Halfspace, Region};

/// The margins around the plane in pixels, clockwise from the top.
const MARGINS: [f64; 4] = [22.0, 10.0, 34.0, 46.0];

/// A square of the plane that must be in view, in the plane's own units.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct VisibleArea {
    pub centre: (f64, f64),
    /// Half the length of the square's side.
    pub reach: f64,
}

impl VisibleArea {
    /// Returns a square that contains the finite points, with a margin.
    pub fn around(points: impl IntoIterator<Item = Point> + Clone) -> Self {
        let range = |coordinate: fn(Point) -> f64| {
            // The scale serves only to find the range of the finite values.
            Scale::covering(points.clone().into_iter().map(coordinate), 0.0, (0.0, 1.0)).values
        };
        let (min_x, max_x) = range(|(x, _)| x);
        let (min_y, max_y) = range(|(_, y)| y);
        Self {
            centre: ((min_x + max_x) / 2.0, (min_y + max_y) / 2.0),
            // Half of the extent is 0.5, so this leaves a tenth of the extent on each side.
            reach: 0.6 * (max_x - min_x).max(max_y - min_y),
        }
    }

    /// Returns a square that shows the apex of every halfspace (the point where its boundary
    /// turns), and their intersection if it is bounded.
    pub fn for_halfspaces(halfspaces: &[Halfspace]) -> Self {
        let region = Region::intersection(halfspaces);
        let corners =
            region.cells.iter().filter(|_| region.is_bounded()).flat_map(|cell| cell.corners());
        // A coordinate that a halfspace leaves free becomes NaN, which `around` ignores.
        let apexes = halfspaces.iter().map(|halfspace| halfspace.apex((f64::NAN, f64::NAN)));
        let tight = Self::around(Vec::from_iter(apexes.chain(corners)));
        // The extra room shows the directions in which the boundaries leave.
        Self { reach: 1.5 * tight.reach, ..tight }
    }
}

/// A map from the plane's coordinates to pixels.
pub(super) struct Plane {
    /// The rectangle between the axes, in pixels.
    pub area: Area,
    x: Scale,
    y: Scale,
}

impl Plane {
    /// Draws axes that show the visible area, with the same number of pixels per unit on both.
    pub fn new(painter: &mut Painter, visible_area: VisibleArea, titles: [&str; 2]) -> Self {
        Self::with_grid(painter, visible_area, titles, 0.0)
    }

    /// Draws axes as [`Self::new`] does, but with ticks only at whole numbers.
    pub fn of_lattice(painter: &mut Painter, visible_area: VisibleArea, titles: [&str; 2]) -> Self {
        Self::with_grid(painter, visible_area, titles, 1.0)
    }

    /// Draws axes that show exactly these ranges, whatever their lengths.
    pub fn stretched(
        painter: &mut Painter,
        x_range: (f64, f64),
        y_range: (f64, f64),
        [x_title, y_title]: [&str; 2],
    ) -> Self {
        let plane = Self::without_axes(painter, x_range, y_range);
        painter.x_axis(plane.area, plane.x, x_title);
        painter.y_axis(plane.area, plane.y, y_title);
        plane
    }

    /// Draws axes as [`Self::stretched`] does, with these values and labels as the ticks of x.
    pub fn with_x_ticks(
        painter: &mut Painter,
        x_range: (f64, f64),
        y_range: (f64, f64),
        ticks: &[(f64, String)],
        [x_title, y_title]: [&str; 2],
    ) -> Self {
        let plane = Self::without_axes(painter, x_range, y_range);
        let ticks = Vec::from_iter(ticks.iter().map(|(x, label)| (plane.x.at(*x), label.clone())));
        painter.x_ticks(plane.area, &ticks, x_title);
        painter.y_axis(plane.area, plane.y, y_title);
        plane
    }

    /// Draws axes that are stretched around some points, whose y is a whole number.
    pub fn around_counts(
        painter: &mut Painter,
        points: &[Vector],
        [x_title, y_title]: [&str; 2],
    ) -> Self {
        let range = |axis: usize| {
            Scale::covering(points.iter().map(|point| point[axis]), 0.12, (0.0, 1.0)).values
        };
        let plane = Self::without_axes(painter, range(0), range(1));
        let step =
            round_step(28.0 * (plane.y.values.1 - plane.y.values.0) / plane.area.height()).max(1.0);
        painter.x_axis(plane.area, plane.x, x_title);
        painter.y_ticks(plane.area, &plane.y.multiples_of(step), y_title);
        plane
    }

    fn without_axes(painter: &mut Painter, x_range: (f64, f64), y_range: (f64, f64)) -> Self {
        let area = painter.inside_margins(MARGINS);
        let x = Scale::covering(<[f64; 2]>::from(x_range), 0.0, (area.left, area.right));
        let y = Scale::covering(<[f64; 2]>::from(y_range), 0.0, (area.bottom, area.top));
        painter.hit_map.x = Some(x);
        painter.hit_map.y = Some(y);
        Self { area, x, y }
    }

    /// Draws axes with a square grid, whose lines are at least `least_step` units apart.
    fn with_grid(
        painter: &mut Painter,
        visible_area: VisibleArea,
        [x_title, y_title]: [&str; 2],
        least_step: f64,
    ) -> Self {
        let area = painter.inside_margins(MARGINS);
        let [x, y] = Self::equal_scales(painter, visible_area);
        // A trial set of ticks shows how wide the labels are, and so how far apart they must be.
        let style = painter.theme.muted.text(11.0);
        let widest_label =
            x.labelled_ticks(30.0).iter().map(|tick| style.width_of(&tick.1)).fold(18.0, f64::max);
        let unit_pixels = area.width() / (x.values.1 - x.values.0);
        let step = round_step((widest_label + 14.0) / unit_pixels).max(least_step);
        painter.x_ticks(area, &x.multiples_of(step), x_title);
        painter.y_ticks(area, &y.multiples_of(step), y_title);
        painter.hit_map.x = Some(x);
        painter.hit_map.y = Some(y);
        Self { area, x, y }
    }

    fn equal_scales(painter: &Painter, VisibleArea { centre, reach }: VisibleArea) -> [Scale; 2] {
        let area = painter.inside_margins(MARGINS);
        let shorter_side = area.width().min(area.height());
        let scale = |middle: f64, pixels: (f64, f64)| {
            let half_range = reach / shorter_side * (pixels.1 - pixels.0).abs();
            Scale::covering([middle - half_range, middle + half_range], 0.0, pixels)
        };
        [scale(centre.0, (area.left, area.right)), scale(centre.1, (area.bottom, area.top))]
    }

    /// Returns the position of a point in pixels.
    pub fn at(&self, (x, y): Point) -> Point {
        (self.x.at(x), self.y.at(y))
    }

    /// Returns the position of a point in pixels, as [`Self::at`] does.
    pub fn locate(&self, point: Vector) -> Point {
        self.at(point.into())
    }

    /// Returns the point that is at a position in pixels.
    pub fn point_at(&self, (x, y): Point) -> Point {
        let inverse = |Scale { values, pixels }| Scale { values: pixels, pixels: values };
        (inverse(self.x).at(x), inverse(self.y).at(y))
    }

    /// Returns the rectangle that is in view, in the plane's units. Its `top` is the least y.
    pub fn viewport(&self) -> Area {
        Area::new(self.x.values.0, self.y.values.0, self.x.values.1, self.y.values.1)
    }

    /// Draws the visible part of a polyline that is given in the plane's units. It is clipped before
    /// it is scaled, so that a very distant point does not bend it.
    pub fn draw_line(&self, painter: &mut Painter, points: &[Vector], pen: Pen) {
        let viewport = self.viewport();
        if points.iter().all(|&point| viewport.contains(point.into())) {
            return painter.line(&Vec::from_iter(points.iter().map(|&at| self.locate(at))), pen);
        }
        for pair in points.windows(2) {
            if let Some(ends) = viewport.clip_segment(pair[0].into(), pair[1].into()) {
                painter.line(&ends.map(|end| self.at(end)), pen);
            }
        }
    }

    /// Fills the visible part of a polygon that is given in the plane's units.
    pub fn fill_polygon(&self, painter: &mut Painter, corners: &[Vector], colour: Colour) {
        let visible = self.viewport().clip_polygon(corners.iter().map(|&at| at.into()).collect());
        painter.polygon(visible.into_iter().map(|corner| self.at(corner)).collect(), colour);
    }

    /// Returns the least and the greatest x in view.
    pub fn x_range(&self) -> (f64, f64) {
        self.x.values
    }

    /// Returns the corners of the visible part of each cell, in the plane's coordinates.
    fn polygons(&self, region: &Region) -> Vec<[Point; 6]> {
        let viewport = Cell::rectangle(self.x.values, self.y.values);
        region.cells.iter().filter_map(|cell| Some(cell.intersect(&viewport)?.corners())).collect()
    }

    /// Fills a region. Where cells overlap, a translucent colour shows darker.
    pub fn fill(&self, painter: &mut Painter, region: &Region, colour: Colour) {
        for corners in self.polygons(region) {
            painter.polygon(corners.map(|corner| self.at(corner)).into(), colour);
        }
    }

    /// Fills a region whose cells may overlap. `colour` is first blended with the background, so
    /// that overlaps do not show.
    pub fn fill_opaque(&self, painter: &mut Painter, region: &Region, colour: Colour) {
        let colour = colour.over(painter.theme.background);
        self.fill(painter, region, colour);
        for corners in self.polygons(region) {
            // The outline covers the seams that antialiasing leaves between cells.
            painter.outline(&corners.map(|corner| self.at(corner)), colour.pen(1.0));
        }
    }

    /// Draws the region's boundary, including any part of the region that is only a line or a
    /// point.
    ///
    /// Each side of each cell is split into short segments. A segment is on the boundary if a point
    /// just outside its middle is not in the region.
    pub fn draw_boundary(&self, painter: &mut Painter, region: &Region, pen: Pen) {
        const SEGMENTS_PER_SIDE: i32 = 48;
        let nudge = (self.x.values.1 - self.x.values.0) * 1e-5;
        for corners in self.polygons(region) {
            // These are the outward directions of the six sides, which are the same for every cell.
            let outward =
                [(0.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 1.0), (-1.0, 0.0)];
            for (side, (right, up)) in outward.into_iter().enumerate() {
                let (from, to) = (corners[side], corners[(side + 1) % 6]);
                let along =
                    |segment: f64| interpolate(from, to, segment / f64::from(SEGMENTS_PER_SIDE));
                let is_boundary = |&segment: &i32| {
                    let (x, y) = along(f64::from(segment) + 0.5);
                    !region.contains([x + nudge * right, y + nudge * up])
                };
                let segments = Vec::from_iter(
                    (0..SEGMENTS_PER_SIDE).filter(|_| from != to).filter(is_boundary),
                );
                for stretch in segments.chunk_by(|a, b| a + 1 == *b) {
                    let ends = [stretch[0], stretch[stretch.len() - 1] + 1]
                        .map(|segment| self.at(along(segment.into())));
                    painter.line(&ends, pen);
                }
            }
            if corners.iter().all(|&corner| corner == corners[0]) {
                painter.disc(self.at(corners[0]), pen.width + 1.0, pen.colour);
            }
        }
    }

    /// Draws a handle, which is a labelled circle that the user can drag. `index` identifies it to
    /// the page. A handle that is out of view is drawn at the nearest edge.
    pub fn draw_handle(
        &self,
        painter: &mut Painter,
        at: Point,
        index: usize,
        label: &str,
        is_selected: bool,
    ) {
        let (x, y) = self.at(at);
        let theme = painter.theme;
        let at =
            (x.clamp(self.area.left, self.area.right), y.clamp(self.area.top, self.area.bottom));
        let (fill_colour, text_colour) = if is_selected {
            (theme.foreground, theme.background)
        } else {
            (theme.background, theme.foreground)
        };
        painter.disc(at, 10.0, fill_colour);
        painter.ring(at, 10.0, theme.foreground.pen(2.0));
        painter.text(at, label, text_colour.text(12.0).bold());
        painter.hotspot(
            Area::around(at, 16.0, 16.0),
            Target { handle: Some(index), ..Target::default() },
        );
    }
}

/// Returns the axis titles x₂ − x₁ and x₃ − x₁ for three states, with their names as subscripts.
pub(super) fn difference_titles(names: &[String]) -> [String; 2] {
    let cost = |state: usize| subscripted('x', &names[state]);
    [1, 2].map(|state| format!("{} − {}", cost(state), cost(0)))
}
