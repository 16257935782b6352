use plotters_canvas::CanvasBackend;
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::convert::{from_js, to_js};
use crate::plot::canvas::Batching;
use crate::plot::{Controls, Figure, Surface};
use crate::{Error, Result};

/// Draws over the whole canvas, whose size in device pixels the caller has set.
#[wasm_bindgen(js_name = drawFigure)]
pub fn draw_figure(
    canvas: HtmlCanvasElement,
    figure: Ts<Figure>,
    surface: Ts<Surface>,
) -> Result<()> {
    let surface = from_js(&surface)?;
    let scale = f64::from(canvas.width()) / surface.width;
    let sheet = from_js(&figure)?.lay_out(surface);
    let unusable = || Error::Unsupported("This browser cannot draw on a canvas.".into());
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").ok().flatten().ok_or_else(unusable)?.unchecked_into();
    // plotters has no setting for joins, and mitres spike at a path's sharp turns.
    context.set_line_join("round");
    let backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(unusable)?;
    sheet.render(Batching::new(backend, context), scale).map_err(|_| unusable())
}

/// What can be pointed at. It is asked for only when the pointer moves, not for every drawing.
#[wasm_bindgen(js_name = figureControls)]
pub fn figure_controls(figure: Ts<Figure>, surface: Ts<Surface>) -> Result<Ts<Controls>> {
    to_js(&from_js(&figure)?.controls(from_js(&surface)?))
}

#[wasm_bindgen(js_name = figureSvg)]
pub fn figure_svg(figure: Ts<Figure>, surface: Ts<Surface>) -> Result<String> {
    Ok(from_js(&figure)?.lay_out(from_js(&surface)?).to_svg())
}

#[wasm_bindgen]
pub fn short(value: f64) -> String {
    crate::number::short(value)
}

/// As it is written.
#[wasm_bindgen]
pub fn probability(cost: f64) -> String {
    crate::number::probability(cost)
}

#[wasm_bindgen(js_name = probabilityOf)]
pub fn probability_of(cost: f64) -> f64 {
    libm::exp(-cost)
}

#[wasm_bindgen(js_name = costOf)]
pub fn cost_of(probability: f64) -> f64 {
    crate::tropical::weight::from_probability(probability)
}

#[wasm_bindgen]
pub fn percent(share: f64) -> String {
    crate::number::percent(share)
}
