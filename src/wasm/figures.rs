//! The exports of the small WebAssembly module on the page's main thread. They draw figures, and
//! format numbers as the figures do. A *figure* is the data of one plot, and a *surface* is the
//! size and colours with which it is drawn.

use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::canvas::draw_on_canvas;
use super::convert::{from_js, to_js};
use crate::Result;
use crate::plot::{Drawable, Figure, HitMap, Surface};

/// Draws a figure over the whole canvas. The caller must have set the canvas's size in device
/// pixels.
#[wasm_bindgen(js_name = drawFigure)]
pub fn draw_figure(
    canvas: HtmlCanvasElement,
    figure: Ts<Figure>,
    surface: Ts<Surface>,
) -> Result<()> {
    draw_on_canvas(canvas, &from_js(&figure)?, from_js(&surface)?)
}

/// Returns the figure's hotspots and scales, with which the page interprets the pointer. They are
/// computed apart from the drawing, since they are needed only when the pointer moves.
#[wasm_bindgen(js_name = figureHitMap)]
pub fn figure_hit_map(figure: Ts<Figure>, surface: Ts<Surface>) -> Result<Ts<HitMap>> {
    to_js(&from_js(&figure)?.hit_map(from_js(&surface)?))
}

/// Returns the figure as an SVG document.
#[wasm_bindgen(js_name = figureSvg)]
pub fn figure_svg(figure: Ts<Figure>, surface: Ts<Surface>) -> Result<String> {
    Ok(from_js(&figure)?.lay_out(from_js(&surface)?).to_svg())
}

/// Formats a number briefly enough for a label: `0.3`, `4402.08`, `−1.2e−18`, `∞`.
#[wasm_bindgen(js_name = formatShort)]
pub fn format_short(value: f64) -> String {
    crate::number::format_short(value)
}

/// Formats the probability e^(−cost), even if it is too small for a JavaScript number.
#[wasm_bindgen(js_name = formatProbability)]
pub fn format_probability(cost: f64) -> String {
    crate::number::format_probability(cost)
}

/// Returns the probability e^(−cost).
#[wasm_bindgen(js_name = probabilityOf)]
pub fn probability_of(cost: f64) -> f64 {
    libm::exp(-cost)
}

/// Returns the cost −log(probability).
#[wasm_bindgen(js_name = costOf)]
pub fn cost_of(probability: f64) -> f64 {
    crate::tropical::weight::from_probability(probability)
}

/// Formats a fraction as a percentage, such as `0.79%` or `29.4%`.
#[wasm_bindgen(js_name = formatPercent)]
pub fn format_percent(fraction: f64) -> String {
    crate::number::format_percent(fraction)
}
