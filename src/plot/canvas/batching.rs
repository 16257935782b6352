//! A back end for the plotters crate that draws on a canvas with few calls.
//!
//! plotters-canvas sets a style and strokes once for each element, but a trellis has thousands of
//! elements in a few styles. This back end collects consecutive lines and circles of one style into
//! one canvas path, called a batch. It leaves only pixels and rectangles to plotters-canvas.

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use plotters_canvas::CanvasBackend;
use web_sys::CanvasRenderingContext2d;

use super::style_cache::StyleCache;

type DrawResult = Result<(), DrawingErrorKind<<CanvasBackend as DrawingBackend>::ErrorType>>;

/// A colour, its opacity, and the stroke's width. The width is `None` for a fill.
type Style = ((u8, u8, u8), f64, Option<u32>);

/// Whether an element is filled or outlined.
#[derive(PartialEq)]
enum Mode {
    Fill,
    Stroke,
}

/// The most elements in one batch. The browser's rasteriser slows down on a path with many
/// crossings.
const MAX_BATCH_SIZE: usize = 32;

/// A wrapper of plotters-canvas that batches elements.
pub struct Batching {
    canvas: CanvasBackend,
    context: CanvasRenderingContext2d,
    styles: StyleCache,
    /// The style of the current batch, or `None` if there is no batch.
    style: Option<Style>,
    /// The number of elements in the current batch.
    batch_size: usize,
}

impl Batching {
    pub fn new(canvas: CanvasBackend, context: CanvasRenderingContext2d) -> Self {
        Self { canvas, styles: StyleCache::new(&context), context, style: None, batch_size: 0 }
    }

    /// Draws the current batch, if there is one, and ends it.
    fn flush(&mut self) {
        match self.style.take() {
            Some((.., Some(_))) => self.context.stroke(),
            Some((.., None)) => self.context.fill(),
            None => {}
        }
        self.batch_size = 0;
    }

    /// Prepares for one more element. Starts a new batch if the style differs or the batch is full.
    fn begin_element(&mut self, paint: &impl BackendStyle, mode: Mode) {
        let colour = paint.color();
        let width = (mode == Mode::Stroke).then(|| paint.stroke_width());
        let style = Some((colour.rgb, colour.alpha, width));
        if self.style != style || self.batch_size == MAX_BATCH_SIZE {
            self.flush();
            self.context.begin_path();
            self.style = style;
            match width {
                Some(width) => self.styles.set_stroke(colour, width),
                None => self.styles.set_fill(colour),
            }
        }
        self.batch_size += 1;
    }

    /// Adds a polyline to the canvas path, with `offset` added to both coordinates.
    fn add_polyline(&self, points: impl IntoIterator<Item = BackendCoord>, offset: f64) {
        for (index, (x, y)) in points.into_iter().enumerate() {
            let (x, y) = (f64::from(x) + offset, f64::from(y) + offset);
            if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
        }
    }

    /// Returns the wrapped back end, after drawing the batch. The wrapped back end changes the
    /// context's styles, so the cached ones are forgotten.
    fn unbatched(&mut self) -> &mut CanvasBackend {
        self.flush();
        self.styles = StyleCache::new(&self.context);
        &mut self.canvas
    }
}

impl DrawingBackend for Batching {
    type ErrorType = <CanvasBackend as DrawingBackend>::ErrorType;

    fn get_size(&self) -> (u32, u32) {
        self.canvas.get_size()
    }

    fn ensure_prepared(&mut self) -> DrawResult {
        Ok(())
    }

    fn present(&mut self) -> DrawResult {
        self.flush();
        self.canvas.present()
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> DrawResult {
        self.unbatched().draw_pixel(point, colour)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> DrawResult {
        self.unbatched().draw_rect(from, to, style, fill)
    }

    /// Fills a polygon in a batch of its own. In one path, two overlapping polygons could cancel
    /// each other out.
    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> DrawResult {
        self.flush();
        self.begin_element(style, Mode::Fill);
        self.add_polyline(corners, 0.0);
        self.flush();
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        at: BackendCoord,
    ) -> DrawResult {
        self.flush();
        self.styles.set_text_style(style);
        // This call fails only if the canvas is gone.
        let _ = self.context.fill_text(text, at.0.into(), at.1.into());
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> DrawResult {
        self.begin_element(style, Mode::Stroke);
        // A line of odd width is sharp only if it runs through the centres of pixels.
        self.add_polyline(path, f64::from(style.stroke_width() % 2) / 2.0);
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> DrawResult {
        self.begin_element(style, if fill { Mode::Fill } else { Mode::Stroke });
        let (x, y, radius) = (f64::from(x), f64::from(y), f64::from(radius));
        // Without this move, a line would join the circle to the batch's previous element.
        self.context.move_to(x + radius, y);
        // This call fails only for a negative radius.
        let _ = self.context.arc(x, y, radius, 0.0, std::f64::consts::TAU);
        Ok(())
    }
}
