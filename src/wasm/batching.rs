//! plotters-canvas sets a style and strokes once for each element. A trellis has thousands in a few
//! styles, so this back end gathers neighbours of one style into one path, and passes on the rest.

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use plotters_canvas::CanvasBackend;
use web_sys::CanvasRenderingContext2d;

type Drawn = Result<(), DrawingErrorKind<<CanvasBackend as DrawingBackend>::ErrorType>>;

/// Colour, opacity, and the stroke's width or none for a fill.
type Style = ((u8, u8, u8), f64, Option<u32>);

/// The rasteriser slows down on a path with many crossings.
const LARGEST_BATCH: usize = 32;

pub struct Batching {
    canvas: CanvasBackend,
    context: CanvasRenderingContext2d,
    /// What the context is set to, if that is known.
    style: Option<Style>,
    waiting: usize,
    /// The size, weight and alignment of the last text.
    font: Option<(f64, u8, u8)>,
}

impl Batching {
    pub fn new(canvas: CanvasBackend, context: CanvasRenderingContext2d) -> Self {
        Self { canvas, context, style: None, waiting: 0, font: None }
    }

    fn flush(&mut self) {
        match self.style.filter(|_| std::mem::take(&mut self.waiting) > 0) {
            Some((.., Some(_))) => self.context.stroke(),
            Some((.., None)) => self.context.fill(),
            None => {}
        }
    }

    fn begin(&mut self, paint: &impl BackendStyle, is_filled: bool) {
        let style =
            (paint.color().rgb, paint.color().alpha, (!is_filled).then(|| paint.stroke_width()));
        if self.style != Some(style) || self.waiting == LARGEST_BATCH {
            self.flush();
            self.context.begin_path();
        }
        if self.style.replace(style) != Some(style) {
            let ((red, green, blue), opacity, width) = style;
            let colour = format!("rgba({red},{green},{blue},{opacity})");
            match width {
                Some(width) => {
                    self.context.set_stroke_style_str(&colour);
                    self.context.set_line_width(width.into());
                }
                None => self.context.set_fill_style_str(&colour),
            }
        }
        self.waiting += 1;
    }

    fn direct(&mut self) -> &mut CanvasBackend {
        self.flush();
        self.style = None;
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
        self.direct().present()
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

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.direct().fill_polygon(corners, style)
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        // Setting the font makes the browser work out the page's styles, so it is set only to change it.
        let side = style.anchor().h_pos as u8;
        if self.font.replace((style.size(), style.style() as u8, side)) != self.font {
            return self.direct().draw_text(text, style, at);
        }
        self.flush();
        self.begin(&style.color(), true);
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
        let centre = f64::from(style.stroke_width() % 2) / 2.0;
        for (index, (x, y)) in path.into_iter().enumerate() {
            let (x, y) = (f64::from(x) + centre, f64::from(y) + centre);
            if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
        }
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
