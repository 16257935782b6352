//! A sheet's marks as plotters elements.

use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::clip::Point;
use super::sheet::{Mark, Sheet};
use super::style::{Colour, Pen};

const FAMILY: &str = "Greek, Inter Variable, Inter, system-ui, sans-serif";

/// Coordinates in an SVG are this many to a pixel, since plotters writes only whole ones.
const SVG_SCALE: f64 = 8.0;
/// plotters' SVG back end divides every font size by this, and its canvas back end does not.
const SVG_FONT_SHRINK: f64 = 1.24;

impl Sheet {
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        let size = [self.width, self.height].map(|side| (side * SVG_SCALE) as u32);
        // Writing to a string cannot fail.
        let _ = self.render_with_fonts(
            SVGBackend::with_string(&mut svg, size.into()),
            SVG_SCALE,
            SVG_FONT_SHRINK,
        );
        let (scaled, actual) = (
            format!(r#"width="{}" height="{}""#, size[0], size[1]),
            format!(r#"width="{:.0}" height="{:.0}""#, self.width, self.height),
        );
        // XML has no way to write most control characters.
        svg.replacen(&scaled, &format!(r#"{actual} stroke-linejoin="round""#), 1)
            .replace(|c: char| c.is_control() && c != '\n', " ")
    }

    /// plotters works in whole pixels, so `scale` is the number of them to a CSS pixel.
    pub fn render<B: DrawingBackend>(
        &self,
        backend: B,
        scale: f64,
    ) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
        self.render_with_fonts(backend, scale, 1.0)
    }

    fn render_with_fonts<B: DrawingBackend>(
        &self,
        backend: B,
        scale: f64,
        font_scale: f64,
    ) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
        let area = backend.into_drawing_area();
        let at = |&(x, y): &Point| ((x * scale).round() as i32, (y * scale).round() as i32);
        let length = |size: f64| (size * scale).round().max(1.0) as u32;
        let paint = |Colour(red, green, blue, opacity)| RGBAColor(red, green, blue, opacity);
        let stroke = |pen: &Pen| paint(pen.colour).stroke_width(length(pen.width));
        area.fill(&paint(self.theme.paper))?;
        for mark in &self.marks {
            match mark {
                Mark::Line(points, pen) if pen.dash > 0.0 => {
                    let (dash, points) = (length(pen.dash), points.iter().map(at));
                    area.draw(&DashedPathElement::new(points, dash, dash, stroke(pen)))
                }
                Mark::Line(points, pen) => {
                    area.draw(&PathElement::new(Vec::from_iter(points.iter().map(at)), stroke(pen)))
                }
                Mark::Polygon(corners, colour) => {
                    area.draw(&Polygon::new(Vec::from_iter(corners.iter().map(at)), paint(*colour)))
                }
                Mark::Disc(centre, radius, colour) => {
                    area.draw(&Circle::new(at(centre), length(*radius), paint(*colour).filled()))
                }
                Mark::Ring(centre, radius, pen) => {
                    area.draw(&Circle::new(at(centre), length(*radius), stroke(pen)))
                }
                Mark::Text(point, text, style) => {
                    let weight = if style.bold { FontStyle::Bold } else { FontStyle::Normal };
                    let font = FontDesc::new(
                        FontFamily::Name(FAMILY),
                        style.size * scale * font_scale,
                        weight,
                    );
                    let side = [HPos::Left, HPos::Center, HPos::Right][style.align as usize];
                    let font = font.color(&paint(style.colour)).pos(Pos::new(side, VPos::Center));
                    area.draw_text(text, &font, at(point))
                }
            }?;
        }
        area.present()
    }
}
