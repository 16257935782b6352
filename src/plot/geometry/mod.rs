//! The figures of the Geometry view, whose planes have the same scale on both axes, and the weight maps.
//!
//! A figure of a polynomial holds its text, and may name a part of its curve to highlight. A figure
//! whose `area` is missing chooses a part of the plane that shows all its contents.

mod amoeba;
mod curve;
mod halfspaces;
mod hull;
mod intersection;
mod polytrope;
mod roots;
mod set_map;
mod subdivision;
mod surface;
mod trajectory;
mod weight_map;

use std::rc::Rc;

use serde::Deserialize;

use super::{Drawable, Painter, VisibleArea};
use crate::geometry::vector::Vector;
use crate::view::geometry::analysis::{Analysis, PolynomialText};
use crate::view::geometry::parts::Part;

/// The width in pixels of the highlight behind a line.
const HIGHLIGHT_WIDTH: f64 = 11.0;

/// One figure of the Geometry view, with the data that it shows.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum GeometryFigure {
    Graph(PolynomialFigure),
    LowerHull(PolynomialFigure),
    Curve(PolynomialFigure),
    Subdivision(PolynomialFigure),
    Surface(surface::SurfaceFigure),
    Intersection(intersection::IntersectionFigure),
    MixedCells(intersection::IntersectionFigure),
    Amoeba(amoeba::AmoebaFigure),
    Triangle(amoeba::AmoebaFigure),
    Hull(hull::HullFigure),
    Polytrope(polytrope::PolytropeFigure),
    Machine(polytrope::PolytropeFigure),
    Line(halfspaces::LineFigure),
    Halfspaces(halfspaces::HalfspacesFigure),
    Trajectory(trajectory::TrajectoryFigure),
    WeightMap(weight_map::WeightMapFigure),
    WeightSubdivision(weight_map::WeightMapFigure),
    SetMap(set_map::SetMapFigure),
}

/// The data of each picture of one polynomial.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PolynomialFigure {
    pub polynomial: PolynomialText,
    /// The terms that tie in the part to highlight.
    pub part: Vec<usize>,
    pub area: Option<VisibleArea>,
}

/// A polynomial figure whose text has been read.
struct Scene {
    analysis: Rc<Analysis>,
    highlighted: Option<Part>,
    area: VisibleArea,
}

impl PolynomialFigure {
    /// Reads the text. `fit` gives the area if the figure has none.
    fn scene(&self, fit: fn(&Analysis) -> VisibleArea) -> Option<Scene> {
        let analysis = self.polynomial.analyse().ok()?;
        let area = self.area.unwrap_or_else(|| fit(&analysis));
        Some(Scene { highlighted: analysis.part_named(&self.part), area, analysis })
    }

    fn draw(
        &self,
        painter: &mut Painter,
        fit: fn(&Analysis) -> VisibleArea,
        draw: fn(&Scene, &mut Painter),
    ) {
        match self.scene(fit) {
            Some(scene) => draw(&scene, painter),
            None => painter.placeholder("The polynomial has a mistake."),
        }
    }
}

/// Returns a square around the points, with `margin` more on every side than their extent needs.
fn area_around(points: impl IntoIterator<Item = Vector>, margin: f64) -> VisibleArea {
    let points = Vec::from_iter(points.into_iter().map(<(f64, f64)>::from));
    let tight = VisibleArea::around(if points.is_empty() { vec![(0.0, 0.0)] } else { points });
    VisibleArea { reach: tight.reach + margin, ..tight }
}

impl GeometryFigure {
    /// Returns the part of the plane that the figure shows, if the user can choose that part.
    pub fn shown_area(&self) -> Option<VisibleArea> {
        match self {
            Self::Graph(figure) => Some(figure.scene(roots::fit_graph)?.area),
            Self::LowerHull(figure) => Some(figure.scene(roots::fit_lower_hull)?.area),
            Self::Curve(figure) => Some(figure.scene(curve::fit)?.area),
            Self::Intersection(figure) => figure.shown_area().ok(),
            Self::Amoeba(figure) => Some(figure.shown_area()),
            Self::Hull(figure) => Some(figure.shown_area()),
            Self::Polytrope(figure) => Some(figure.shown_area()),
            _ => None,
        }
    }
}

impl Drawable for GeometryFigure {
    fn draw(&self, painter: &mut Painter) {
        match self {
            Self::Graph(figure) => figure.draw(painter, roots::fit_graph, roots::draw_graph),
            Self::LowerHull(figure) => {
                figure.draw(painter, roots::fit_lower_hull, roots::draw_lower_hull)
            }
            Self::Curve(figure) => figure.draw(painter, curve::fit, curve::draw),
            Self::Subdivision(figure) => figure.draw(painter, subdivision::fit, subdivision::draw),
            Self::Surface(figure) => figure.draw(painter),
            Self::Intersection(figure) => figure.draw_curves(painter),
            Self::MixedCells(figure) => figure.draw_mixed_cells(painter),
            Self::Amoeba(figure) => figure.draw_amoeba(painter),
            Self::Triangle(figure) => figure.draw_triangle(painter),
            Self::Hull(figure) => figure.draw(painter),
            Self::Polytrope(figure) => figure.draw_polytrope(painter),
            Self::Machine(figure) => figure.draw_machine(painter),
            Self::Line(figure) => figure.draw(painter),
            Self::Halfspaces(figure) => figure.draw(painter),
            Self::Trajectory(figure) => figure.draw(painter),
            Self::WeightMap(figure) => figure.draw(painter),
            Self::WeightSubdivision(figure) => figure.draw_subdivision(painter),
            Self::SetMap(figure) => figure.draw(painter),
        }
    }
}
