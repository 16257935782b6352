//! Draws a figure on a browser's canvas.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::plot::canvas::Batching;
use crate::plot::{Drawable, Surface};
use crate::{Error, Result};

/// Draws a figure over the whole canvas, whose size in device pixels must have been set.
pub fn draw_on_canvas(
    canvas: HtmlCanvasElement,
    figure: &impl Drawable,
    surface: Surface,
) -> Result<()> {
    let pixel_ratio = f64::from(canvas.width()) / surface.width;
    let painter = figure.lay_out(surface);
    let canvas_error = || Error::Unsupported("This browser cannot draw on a canvas.".into());
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").ok().flatten().ok_or_else(canvas_error)?.unchecked_into();
    // plotters has no setting for line joins, and the default mitre joins make spikes at sharp
    // turns.
    context.set_line_join("round");
    let backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(canvas_error)?;
    // `Batching` draws consecutive lines and circles of one style as one canvas path, for speed.
    painter.render(Batching::new(backend, context), pixel_ratio).map_err(|_| canvas_error())
}
