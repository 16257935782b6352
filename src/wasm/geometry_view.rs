//! The exports of the Geometry view's module: its figures, its sentences, and its edits to the text
//! of a polynomial. A part of a curve is named by the indices of the terms that tie there.

use serde::Deserialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::canvas::draw_on_canvas;
use super::convert::{from_js, to_js};
use crate::Result;
use crate::decode::weights::Weights;
use crate::format::polynomial;
use crate::geometry::polynomial::Convention;
use crate::geometry::polytrope::Polytrope;
use crate::plot::{Drawable, GeometryFigure, HitMap, Surface, VisibleArea};
use crate::tune::weights::ErrorGrid;
use crate::view::geometry::analysis::PolynomialText;
use crate::view::geometry::pointer::{Picture, Pointer};
use crate::view::geometry::polytopes::{self, BoxView, HullView, PolytropeView};
use crate::view::geometry::reading::{IntersectionView, PolynomialReading};
use crate::view::weight_map::WeightMapView;

/// Draws a figure over the whole canvas, whose size in device pixels must have been set.
#[wasm_bindgen(js_name = drawGeometry)]
pub fn draw_geometry(
    canvas: HtmlCanvasElement,
    figure: Ts<GeometryFigure>,
    surface: Ts<Surface>,
) -> Result<()> {
    draw_on_canvas(canvas, &from_js(&figure)?, from_js(&surface)?)
}

/// Returns the figure's hotspots and scales.
#[wasm_bindgen(js_name = geometryHitMap)]
pub fn geometry_hit_map(figure: Ts<GeometryFigure>, surface: Ts<Surface>) -> Result<Ts<HitMap>> {
    to_js(&from_js(&figure)?.hit_map(from_js(&surface)?))
}

/// Returns the figure as an SVG document.
#[wasm_bindgen(js_name = geometrySvg)]
pub fn geometry_svg(figure: Ts<GeometryFigure>, surface: Ts<Surface>) -> Result<String> {
    Ok(from_js(&figure)?.lay_out(from_js(&surface)?).to_svg())
}

/// Returns the figure as a LaTeX document with a TikZ picture.
#[wasm_bindgen(js_name = geometryTikz)]
pub fn geometry_tikz(figure: Ts<GeometryFigure>, surface: Ts<Surface>) -> Result<String> {
    Ok(from_js(&figure)?.lay_out(from_js(&surface)?).to_tikz())
}

/// Returns the part of the plane that the figure shows, if the user can choose that part.
#[wasm_bindgen(js_name = shownArea)]
pub fn shown_area(figure: Ts<GeometryFigure>) -> Result<Option<Ts<VisibleArea>>> {
    from_js(&figure)?.shown_area().as_ref().map(to_js).transpose()
}

/// Returns the index of the sentence that wins at a point of a weight map, if the map has any.
#[wasm_bindgen(js_name = sentenceAt)]
pub fn sentence_at(view: Ts<WeightMapView>, point: Ts<Weights>) -> Result<Option<usize>> {
    let view = from_js(&view)?;
    Ok(view.cell_at(from_js(&point)?).map(|cell| view.cells[cell].sentence))
}

/// Returns a test set's errors near a point, if its map reaches that far.
#[wasm_bindgen(js_name = errorsNear)]
pub fn errors_near(grid: Ts<ErrorGrid>, point: Ts<Weights>) -> Result<Option<u32>> {
    Ok(from_js(&grid)?.errors_near(from_js(&point)?))
}

/// Returns how a polynomial's text is read, or its first mistake.
#[wasm_bindgen(js_name = readPolynomial)]
pub fn read_polynomial(text: Ts<PolynomialText>) -> Result<Ts<PolynomialReading>> {
    to_js(&PolynomialReading::of(&from_js(&text)?))
}

/// Returns the text with every `min` and `max` changed to the given one.
#[wasm_bindgen(js_name = withConvention)]
pub fn with_convention(text: &str, convention: Ts<Convention>) -> Result<String> {
    Ok(polynomial::with_convention(text, from_js(&convention)?))
}

/// Returns the text of the polynomial with opposite coefficients, in the other convention.
#[wasm_bindgen]
pub fn mirrored(text: Ts<PolynomialText>) -> Result<String> {
    from_js(&text)?.edited(|polynomial| Ok(polynomial.mirrored()))
}

/// Returns the text with one term's coefficient replaced.
#[wasm_bindgen(js_name = withCoefficient)]
pub fn with_coefficient(text: Ts<PolynomialText>, term: usize, coefficient: f64) -> Result<String> {
    from_js(&text)?.edited(|polynomial| polynomial.with_coefficient(term, coefficient))
}

/// Returns the text of the polynomial whose curve is moved by this offset.
#[wasm_bindgen(js_name = translatedCurve)]
pub fn translated_curve(text: Ts<PolynomialText>, right: f64, up: f64) -> Result<String> {
    from_js(&text)?.edited(|polynomial| polynomial.translated([right, up]))
}

/// Returns the text after a drag in one of the polynomial's pictures. A drag that changes nothing
/// returns the text as it was typed.
#[wasm_bindgen]
pub fn dragged(
    text: Ts<PolynomialText>,
    picture: Ts<Picture>,
    start: Ts<Pointer>,
    end: Ts<Pointer>,
) -> Result<String> {
    let text = from_js(&text)?;
    let analysis = text.analyse()?;
    let changed = analysis.dragged(from_js(&picture)?, from_js(&start)?, from_js(&end)?)?;
    if changed == *analysis.polynomial() { Ok(text.text) } else { text.edited(|_| Ok(changed)) }
}

/// Rounds a value as a drag does, to a step that suits the picture's scale.
#[wasm_bindgen]
pub fn snapped(value: f64, pointer: Ts<Pointer>) -> Result<f64> {
    Ok(from_js(&pointer)?.snap(value))
}

/// Returns the name of the part under the pointer, which is empty if there is none.
#[wasm_bindgen(js_name = partAt)]
pub fn part_at(
    text: Ts<PolynomialText>,
    picture: Ts<Picture>,
    pointer: Ts<Pointer>,
) -> Result<Vec<usize>> {
    let analysis = from_js(&text)?.analyse()?;
    let part = analysis.part_at(from_js(&picture)?, from_js(&pointer)?);
    Ok(part.map(|part| analysis.name_of(part)).unwrap_or_default())
}

/// Returns the name of the part that is `offset` places after the named one.
#[wasm_bindgen(js_name = partAfter)]
pub fn part_after(text: Ts<PolynomialText>, name: &[usize], offset: isize) -> Result<Vec<usize>> {
    let analysis = from_js(&text)?.analyse()?;
    Ok(analysis.name_of(analysis.part_after(analysis.part_named(name), offset)))
}

/// Returns the term whose coefficient moves the named part, if the curve has that part.
#[wasm_bindgen(js_name = leadingTerm)]
pub fn leading_term(text: Ts<PolynomialText>, name: &[usize]) -> Result<Option<usize>> {
    let analysis = from_js(&text)?.analyse()?;
    Ok(analysis.part_named(name).map(|part| analysis.leading_term(part)))
}

/// Returns sentences about the named part, if the curve has that part.
#[wasm_bindgen(js_name = describePart)]
pub fn describe_part(text: Ts<PolynomialText>, name: &[usize]) -> Result<Option<String>> {
    let analysis = from_js(&text)?.analyse()?;
    Ok(analysis.part_named(name).map(|part| analysis.describe(part)))
}

/// Returns the distance from a point to the polynomial's curve.
#[wasm_bindgen(js_name = distanceToCurve)]
pub fn distance_to_curve(text: Ts<PolynomialText>, x: f64, y: f64) -> Result<f64> {
    Ok(from_js(&text)?.analyse()?.distance_to_curve([x, y]))
}

/// Returns the stable intersection of two curves, in words.
#[wasm_bindgen(js_name = describeIntersection)]
pub fn describe_intersection(
    first: Ts<PolynomialText>,
    second: Ts<PolynomialText>,
) -> Result<Ts<IntersectionView>> {
    to_js(&IntersectionView::of(&[from_js(&first)?, from_js(&second)?])?)
}

/// Returns sentences on the amoeba at a temperature, and on a point's place in it.
#[wasm_bindgen(js_name = describeAmoeba)]
pub fn describe_amoeba(tau: f64, x: f64, y: f64) -> String {
    polytopes::describe_amoeba(tau, [x, y])
}

/// Some points, any names that they have, and a test point.
#[derive(Deserialize, tsify::Tsify)]
pub struct HullQuestion {
    points: Vec<[f64; 2]>,
    names: Vec<String>,
    test: [f64; 2],
}

/// Returns the test point's place in the hull, in words.
#[wasm_bindgen(js_name = describeHull)]
pub fn describe_hull(question: Ts<HullQuestion>) -> Result<Ts<HullView>> {
    let HullQuestion { points, names, test } = from_js(&question)?;
    to_js(&HullView::of(&points, &names, test))
}

/// The weights of a three-state machine, and the potentials of states 1 and 2.
#[derive(Deserialize, tsify::Tsify)]
pub struct Reweighting {
    weights: [[f64; 3]; 3],
    point: [f64; 2],
}

/// Returns the machine's polytrope, and the place of the potentials in it.
#[wasm_bindgen(js_name = describePolytrope)]
pub fn describe_polytrope(reweighting: Ts<Reweighting>) -> Result<Ts<PolytropeView>> {
    let Reweighting { weights, point } = from_js(&reweighting)?;
    to_js(&PolytropeView::of(Polytrope(weights), point))
}

/// Returns the tropical generators of the box between the survivors' costs and η.
#[wasm_bindgen(js_name = describeBox)]
pub fn describe_box(costs: &[f64], eta: f64) -> Result<Ts<BoxView>> {
    to_js(&BoxView::of(costs, eta))
}
