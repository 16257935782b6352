//! Draws the weight map of one utterance, and its dual subdivision.

use serde::Deserialize;

use super::subdivision;
use crate::decode::weights::Weights;
use crate::geometry::polynomial::Convention;
use crate::plot::clip::{Area, Point};
use crate::plot::painter::Painter;
use crate::plot::plane::Plane;
use crate::plot::style::TextStyle;
use crate::view::geometry::analysis::PolynomialText;
use crate::view::geometry::parts::Part;
use crate::view::weight_map::WeightMapView;

/// The height of a line of a label, in pixels.
const LINE_HEIGHT: f64 = 15.0;
const MAX_LABEL_LINES: usize = 4;
/// The least area, in square pixels, of a region that may have room for a label.
const MIN_LABELLED_AREA: f64 = 250.0;
/// The opacities that tell neighbouring regions apart.
const SHADES: [f64; 4] = [0.05, 0.17, 0.1, 0.24];
/// The most terms of a subdivision that are labelled with the numbers of their sentences.
const MAX_NUMBERED_TERMS: usize = 40;

/// A map, and the setting that the user has chosen.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WeightMapFigure {
    pub view: WeightMapView,
    pub point: Weights,
}

/// Draws the marker of the user's setting. A setting that is out of view is drawn at the nearest edge.
pub(super) fn draw_setting(painter: &mut Painter, (x, y): Point, area: Area) {
    let at = (x.clamp(area.left, area.right), y.clamp(area.top, area.bottom));
    painter.disc(at, 8.0, painter.theme.background);
    painter.ring(at, 8.0, painter.theme.foreground.pen(2.0));
    painter.disc(at, 3.5, painter.theme.foreground);
}

/// Divides a text into at most this many lines of about equal length.
fn wrapped(text: &str, num_lines: usize) -> Vec<String> {
    let words = Vec::from_iter(text.split(' '));
    words.chunks(words.len().div_ceil(num_lines)).map(|line| line.join(" ")).collect()
}

impl WeightMapFigure {
    pub(super) fn draw(&self, painter: &mut Painter) {
        let (view, theme) = (&self.view, painter.theme);
        if view.cells.is_empty() {
            return painter.placeholder("No path reads the input, so there is no map.");
        }
        let plane = Plane::stretched(
            painter,
            view.ranges.scale,
            view.ranges.word_penalty,
            ["scale", "word penalty"],
        );
        if painter.wants_hotspots {
            return;
        }
        let chosen = view.cell_at(self.point).map(|cell| view.cells[cell].sentence);
        for cell in &view.cells {
            let colour = match view.sentences[cell.sentence].errors {
                Some(0) => theme.path.faded(0.35),
                _ if Some(cell.sentence) == chosen => theme.focus.faded(0.55),
                _ => theme.survivor.faded(SHADES[cell.sentence % SHADES.len()]),
            };
            painter.polygon(cell.polygon.iter().map(|&corner| plane.at(corner)).collect(), colour);
        }
        let bold_width = if view.sentences.len() > 40 { 1.0 } else { 2.0 };
        for (parts_sentences, pen) in
            [(false, theme.survivor.faded(0.35).pen(1.0)), (true, theme.survivor.pen(bold_width))]
        {
            for (ends, _) in view.edges.iter().filter(|edge| edge.1 == parts_sentences) {
                painter.line(&ends.map(|end| plane.at(end)), pen);
            }
        }
        let area = plane.area.width() * plane.area.height();
        for index in (0..view.sentences.len())
            .take_while(|&index| view.sentences[index].share * area >= MIN_LABELLED_AREA)
        {
            self.draw_label(painter, &plane, index);
        }
        draw_setting(painter, plane.at((self.point.scale, self.point.word_penalty)), plane.area);
    }

    /// Writes the longest label that fits in a sentence's region: its text, a part of it, or its number.
    fn draw_label(&self, painter: &mut Painter, plane: &Plane, index: usize) {
        let (view, sentence) = (&self.view, &self.view.sentences[index]);
        let is_right = sentence.errors == Some(0);
        let style = TextStyle { bold: is_right, ..painter.theme.foreground.text(12.0) };
        let marker = plane.at((self.point.scale, self.point.word_penalty));
        let fits = |centre: Point, lines: &[String]| {
            let width = lines.iter().map(|line| style.width_of(line)).fold(0.0, f64::max);
            let label =
                Area::around(centre, width / 2.0, LINE_HEIGHT * lines.len() as f64 / 2.0 - 2.0);
            let is_inside = |corner: Point| {
                let (scale, word_penalty) = plane.point_at(corner);
                plane.area.contains(corner)
                    && view
                        .cell_at(Weights { scale, word_penalty })
                        .is_some_and(|cell| view.cells[cell].sentence == index)
            };
            !label.overlaps(&Area::around(marker, 10.0, 10.0))
                && label.corners().into_iter().all(is_inside)
        };
        let tick = if is_right { "✓ " } else { "" };
        let text = if sentence.text.is_empty() { "(no output)" } else { &sentence.text };
        let texts =
            [text, &sentence.short_text].into_iter().filter(|text| !matches!(*text, "" | "…"));
        let wrappings = texts.flat_map(|text| {
            (1..=MAX_LABEL_LINES).map(move |count| wrapped(&format!("{tick}{text}"), count))
        });
        let (x, y) = plane.at((sentence.middle.scale, sentence.middle.word_penalty));
        for lines in wrappings.chain([vec![format!("{tick}{}", index + 1)]]) {
            let half_height = LINE_HEIGHT * lines.len() as f64 / 2.0;
            // A label steps above or below the user's setting, if that is in its way.
            let heights = [y, marker.1 - half_height - 10.0, marker.1 + half_height + 10.0];
            if let Some(y) = heights.into_iter().find(|&y| fits((x, y), &lines)) {
                for (line, row) in lines.into_iter().zip(0..) {
                    painter.text(
                        (x, y - half_height + LINE_HEIGHT * (f64::from(row) + 0.5)),
                        line,
                        style,
                    );
                }
                return;
            }
        }
    }

    /// Draws each cell's path as the point of its score cost and its number of words.
    pub(super) fn draw_subdivision(&self, painter: &mut Painter) {
        let view = &self.view;
        let Ok(analysis) =
            (PolynomialText { text: view.polynomial.clone(), convention: Convention::Min })
                .analyse()
        else {
            return painter.placeholder("There is no polynomial.");
        };
        let exponents =
            Vec::from_iter(analysis.polynomial().terms().iter().map(|term| term.exponent));
        let plane = Plane::around_counts(
            painter,
            &exponents,
            ["score cost a, the exponent of the scale", "words n, the exponent of the penalty"],
        );
        if painter.wants_hotspots || exponents.len() != view.cells.len() {
            return;
        }
        plane.fill_polygon(
            painter,
            &analysis.polynomial().newton_polygon(),
            painter.theme.muted.faded(0.1),
        );
        subdivision::draw_cells(
            painter,
            &plane,
            &analysis,
            view.cell_at(self.point).map(Part::Term),
        );
        for (cell, &exponent) in
            view.cells.iter().zip(&exponents).filter(|_| exponents.len() <= MAX_NUMBERED_TERMS)
        {
            let (x, y) = plane.locate(exponent);
            let colour = if view.sentences[cell.sentence].errors == Some(0) {
                painter.theme.path
            } else {
                painter.theme.foreground
            };
            painter.text((x, y - 14.0), (cell.sentence + 1).to_string(), colour.text(12.0).bold());
        }
    }
}
