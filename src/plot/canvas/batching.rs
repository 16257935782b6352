//! plotters-canvas sets a style and strokes once for each element. A trellis has thousands in a few
//! styles, so this back end gathers neighbours of one style into one path, and passes on the rest.

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use plotters_canvas::CanvasBackend;
use web_sys::CanvasRenderingContext2d;

use super::brush::Brush;

type Drawn = Result<(), DrawingErrorKind<<CanvasBackend as DrawingBackend>::ErrorType>>;

/// Colour, opacity, and the stroke's width or none for a fill.
type Style = ((u8, u8, u8), f64, Option<u32>);

/// The rasteriser slows down on a path with many crossings.
const LARGEST_BATCH: usize = 32;

pub struct Batching {
    canvas: CanvasBackend,
    context: CanvasRenderingContext2d,
    brush: Brush,
    /// That of the path in hand.
    style: Option<Style>,
    waiting: usize,
}

impl Batching {
    pub fn new(canvas: CanvasBackend, context: CanvasRenderingContext2d) -> Self {
        Self { canvas, brush: Brush::new(&context), context, style: None, waiting: 0 }
    }

    fn flush(&mut self) {
        match self.style.take() {
            Some((.., Some(_))) => self.context.stroke(),
            Some((.., None)) => self.context.fill(),
            None => {}
        }
        self.waiting = 0;
    }

    fn begin(&mut self, paint: &impl BackendStyle, is_filled: bool) {
        let (colour, width) = (paint.color(), (!is_filled).then(|| paint.stroke_width()));
        let style = Some((colour.rgb, colour.alpha, width));
        if self.style != style || self.waiting == LARGEST_BATCH {
            self.flush();
            self.context.begin_path();
            self.style = style;
            match width {
                Some(width) => self.brush.set_stroke(colour, width),
                None => self.brush.set_fill(colour),
            }
        }
        self.waiting += 1;
    }

    fn trace(&self, points: impl IntoIterator<Item = BackendCoord>, offset: f64) {
        for (index, (x, y)) in points.into_iter().enumerate() {
            let (x, y) = (f64::from(x) + offset, f64::from(y) + offset);
            if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
        }
    }

    fn direct(&mut self) -> &mut CanvasBackend {
        self.flush();
        self.brush = Brush::new(&self.context);
        &mut self.canvas
    }
}

impl DrawingBackend for Batching {
    type ErrorType = <CanvasBackend as DrawingBackend>::ErrorType;

    fn get_size(&self) -> (u32, u32) {
        self.canvas.get_size()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        self.flush();
        self.canvas.present()
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Drawn {
        self.direct().draw_pixel(point, colour)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.direct().draw_rect(from, to, style, fill)
    }

    /// Each by itself: in one path, two that overlap could cancel.
    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.flush();
        self.begin(style, true);
        self.trace(corners, 0.0);
        self.flush();
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        self.flush();
        self.brush.set_type(style);
        // It fails only if the canvas is gone.
        let _ = self.context.fill_text(text, at.0.into(), at.1.into());
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.begin(style, false);
        // A line of odd width is sharp only through the centres of pixels.
        self.trace(path, f64::from(style.stroke_width() % 2) / 2.0);
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.begin(style, fill);
        let (x, y, radius) = (f64::from(x), f64::from(y), f64::from(radius));
        self.context.move_to(x + radius, y);
        // It fails only for a negative radius.
        let _ = self.context.arc(x, y, radius, 0.0, std::f64::consts::TAU);
        Ok(())
    }
}
