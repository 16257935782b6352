//! Renders a painter's shapes with the plotters crate, as SVG or on any other back end.

use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::clip::Point;
use super::painter::{Painter, Shape};
use super::style::{Align, Colour, Pen};

/// The CSS font families of all text. The page defines “Greek” for Greek letters only, because in a
/// sans-serif font ν looks like v.
const FONT_FAMILY: &str = "Greek, Inter Variable, Inter, system-ui, sans-serif";

/// The number of SVG units in a pixel. plotters writes only integer coordinates.
const SVG_SCALE: f64 = 8.0;
/// The factor by which plotters' SVG back end divides every font size. Its canvas back end does
/// not.
const SVG_FONT_SHRINK: f64 = 1.24;

impl Painter {
    /// Returns the figure as an SVG document.
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        let size = [self.width, self.height].map(|length| (length * SVG_SCALE) as u32);
        // Writing to a string cannot fail.
        let _ = self.render_with_fonts(
            SVGBackend::with_string(&mut svg, size.into()),
            SVG_SCALE,
            SVG_FONT_SHRINK,
        );
        // The SVG's viewBox keeps the scaled units, but the SVG is displayed at the actual size.
        let (scaled_size, actual_size) = (
            format!(r#"width="{}" height="{}""#, size[0], size[1]),
            format!(r#"width="{:.0}" height="{:.0}""#, self.width, self.height),
        );
        // XML has no way to write most control characters.
        svg.replacen(&scaled_size, &format!(r#"{actual_size} stroke-linejoin="round""#), 1)
            .replace(|c: char| c.is_control() && c != '\n', " ")
    }

    /// Renders the figure on `backend`. plotters works in whole device pixels, and `scale` is the
    /// number of those in a CSS pixel.
    pub fn render<B: DrawingBackend>(
        &self,
        backend: B,
        scale: f64,
    ) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
        self.render_with_fonts(backend, scale, 1.0)
    }

    /// Renders as [`Self::render`] does, with every font size also multiplied by `font_scale`.
    fn render_with_fonts<B: DrawingBackend>(
        &self,
        backend: B,
        scale: f64,
        font_scale: f64,
    ) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
        let area = backend.into_drawing_area();
        let to_device = |&(x, y): &Point| ((x * scale).round() as i32, (y * scale).round() as i32);
        let device_length = |length: f64| (length * scale).round().max(1.0) as u32;
        let to_rgba = |Colour(red, green, blue, opacity)| RGBAColor(red, green, blue, opacity);
        let stroke = |pen: &Pen| to_rgba(pen.colour).stroke_width(device_length(pen.width));
        area.fill(&to_rgba(self.theme.background))?;
        for shape in &self.shapes {
            match shape {
                Shape::Line(points, pen) if pen.dash > 0.0 => {
                    let (dash, points) = (device_length(pen.dash), points.iter().map(to_device));
                    area.draw(&DashedPathElement::new(points, dash, dash, stroke(pen)))
                }
                Shape::Line(points, pen) => area.draw(&PathElement::new(
                    Vec::from_iter(points.iter().map(to_device)),
                    stroke(pen),
                )),
                Shape::Polygon(corners, colour) => area.draw(&Polygon::new(
                    Vec::from_iter(corners.iter().map(to_device)),
                    to_rgba(*colour),
                )),
                Shape::Disc(centre, radius, colour) => area.draw(&Circle::new(
                    to_device(centre),
                    device_length(*radius),
                    to_rgba(*colour).filled(),
                )),
                Shape::Ring(centre, radius, pen) => {
                    area.draw(&Circle::new(to_device(centre), device_length(*radius), stroke(pen)))
                }
                Shape::Text(point, text, style) => {
                    let weight = if style.bold { FontStyle::Bold } else { FontStyle::Normal };
                    let font = FontDesc::new(
                        FontFamily::Name(FONT_FAMILY),
                        style.size * scale * font_scale,
                        weight,
                    );
                    let anchor = match style.align {
                        Align::Left => HPos::Left,
                        Align::Centre => HPos::Center,
                        Align::Right => HPos::Right,
                    };
                    let font =
                        font.color(&to_rgba(style.colour)).pos(Pos::new(anchor, VPos::Center));
                    area.draw_text(text, &font, to_device(point))
                }
            }?;
        }
        area.present()
    }
}
