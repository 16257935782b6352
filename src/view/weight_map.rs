//! The weight map of one utterance, as the page shows it. A *sentence* is an output, and several cells may
//! have one sentence because their paths align it differently.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::decode::weights::{CostParts, Weights};
use crate::format::polynomial::{Notation, Written};
use crate::fst::Symbols;
use crate::geometry::polynomial::Polynomial;
use crate::geometry::vector::{Point, area_and_centre, interpolate, sides};
use crate::lattice::{WeightMap, WeightRanges, winner_at};
use crate::tropical::TIE;
use crate::tune::transcript::{Transcript, join_into_words};

/// Score costs from this size up have their least taken off before they become exponents for Geometry.
const LARGE_EXPONENT: f64 = 20.0;

/// An output that wins somewhere on the map.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Sentence {
    pub text: String,
    /// The text, with “…” for the words that all sentences begin or end with.
    pub short_text: String,
    /// The number of errors, if there is a transcript.
    pub errors: Option<usize>,
    /// The share of the map in which the sentence wins.
    pub share: f64,
    /// A point well inside that part.
    pub middle: Weights,
}

/// The part of the map in which one path wins.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CellView {
    pub parts: CostParts,
    pub polygon: Vec<Point>,
    /// The index of the path's sentence.
    pub sentence: usize,
}

/// A map with its sentences and its polynomial.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WeightMapView {
    pub ranges: WeightRanges,
    pub cells: Vec<CellView>,
    /// The sentences, from the largest share down.
    pub sentences: Vec<Sentence>,
    /// The edges of the tropical curve, each with whether it parts two sentences.
    pub edges: Vec<([Point; 2], bool)>,
    /// The polynomial's text, with a term for each cell in order. x is the scale, and y the word penalty.
    pub polynomial: String,
    /// A polynomial with the same curve, except that x is the scale times `geometry_factor`. The Geometry view
    /// has one unit on both axes, and would otherwise show a thin strip.
    pub geometry_polynomial: String,
    pub geometry_factor: f64,
    pub is_exact: bool,
    pub warnings: Vec<String>,
}

fn weights_at((scale, word_penalty): Point) -> Weights {
    Weights { scale, word_penalty }
}

/// Returns the text of the polynomial whose exponents of x are the score costs, less `offset`, over `factor`.
fn polynomial_text(cells: &[CellView], offset: f64, factor: f64) -> Result<String> {
    if cells.is_empty() {
        return Ok(String::new());
    }
    let row = |cell: &CellView| {
        [cell.parts.graph_cost, (cell.parts.score_cost - offset) / factor, cell.parts.num_words]
    };
    let polynomial = Polynomial::from_rows(&Vec::from_iter(cells.iter().map(row)))?;
    Ok(Written { polynomial, name: String::new(), notation: Notation::Ordinary, has_y: true }
        .to_text())
}

/// Returns each list of words as text, without the words that all of them begin and end with.
fn shortened(sentences: &[Vec<String>]) -> Vec<String> {
    let shortest = sentences.iter().map(Vec::len).min().unwrap_or(0);
    let do_agree = |word_of: &dyn Fn(&[String]) -> &String| {
        sentences.iter().all(|words| word_of(words) == word_of(&sentences[0]))
    };
    let before = (0..shortest).take_while(|&at| do_agree(&|words| &words[at])).count();
    let after = (1..=shortest - before)
        .take_while(|&back| do_agree(&|words| &words[words.len() - back]))
        .count();
    let ellipsis = |count: usize| (count > 0).then(|| "…".to_owned());
    let shorten = |words: &Vec<String>| {
        let middle = words[before..words.len() - after].iter().cloned();
        Vec::from_iter(ellipsis(before).into_iter().chain(middle).chain(ellipsis(after))).join(" ")
    };
    sentences.iter().map(shorten).collect()
}

impl WeightMapView {
    /// Groups a map's cells by their sentences. `outputs` names the map's output symbols.
    pub fn new(map: WeightMap, outputs: &Symbols, transcript: Option<&Transcript>) -> Result<Self> {
        let shapes = Vec::from_iter(map.cells.iter().map(|cell| area_and_centre(&cell.polygon)));
        let mut groups: Vec<(Vec<String>, Vec<usize>)> = Vec::new();
        for (index, cell) in map.cells.iter().enumerate() {
            let words = join_into_words(outputs, cell.output.clone());
            match groups.iter_mut().find(|(known, _)| *known == words) {
                Some((_, members)) => members.push(index),
                None => groups.push((words, vec![index])),
            }
        }
        let area_of = |members: &[usize]| members.iter().map(|&cell| shapes[cell].0).sum::<f64>();
        groups.sort_by(|a, b| area_of(&b.1).total_cmp(&area_of(&a.1)));
        let (words, members): (Vec<_>, Vec<_>) = groups.into_iter().unzip();
        let cells = Vec::from_iter(map.cells.iter().enumerate().map(|(index, cell)| CellView {
            parts: cell.parts(),
            polygon: cell.polygon.clone(),
            sentence: members.iter().position(|members| members.contains(&index)).unwrap_or(0),
        }));

        let (width, height) = (map.scale.1 - map.scale.0, map.word_penalty.1 - map.word_penalty.0);
        let sentence = |((words, members), short_text): ((&Vec<String>, &Vec<usize>), String)| {
            let weighted = |axis: fn(Point) -> f64| {
                members.iter().map(|&cell| shapes[cell].0 * axis(shapes[cell].1)).sum::<f64>()
                    / area_of(members)
            };
            let centre = weights_at((weighted(|point| point.0), weighted(|point| point.1)));
            // A sentence's cells need not form a convex region, so their centre may lie outside them.
            let is_inside = winner_at(cells.iter().map(|cell| cell.parts), centre)
                .is_some_and(|cell| members.contains(&cell));
            let largest = members
                .iter()
                .copied()
                .max_by(|&a, &b| shapes[a].0.total_cmp(&shapes[b].0))
                .unwrap_or(0);
            Sentence {
                text: words.join(" "),
                short_text,
                errors: transcript
                    .map(|transcript| transcript.errors_in(outputs, &map.cells[largest].output)),
                share: area_of(members) / (width * height),
                middle: if is_inside { centre } else { weights_at(shapes[largest].1) },
            }
        };
        let least_score =
            cells.iter().map(|cell| cell.parts.score_cost).reduce(f64::min).unwrap_or(0.0);
        let offset = if least_score.abs() < LARGE_EXPONENT { 0.0 } else { least_score };
        let geometry_factor = libm::exp10(libm::log10(height / width).trunc());
        Ok(Self {
            ranges: WeightRanges { scale: map.scale, word_penalty: map.word_penalty },
            sentences: words.iter().zip(&members).zip(shortened(&words)).map(sentence).collect(),
            edges: edges_of(&cells),
            polynomial: polynomial_text(&cells, 0.0, 1.0)?,
            geometry_polynomial: polynomial_text(&cells, offset, geometry_factor)?,
            geometry_factor,
            cells,
            is_exact: map.is_exact,
            warnings: map.warnings,
        })
    }

    /// Returns the index of the cell whose path is the best at a point.
    pub fn cell_at(&self, point: Weights) -> Option<usize> {
        winner_at(self.cells.iter().map(|cell| cell.parts), point)
    }
}

/// Returns each side that two cells share. Their paths tie in the middle of it.
fn edges_of(cells: &[CellView]) -> Vec<([Point; 2], bool)> {
    let mut edges = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        for ends in sides(&cell.polygon) {
            let middle = weights_at(interpolate(ends[0], ends[1], 0.5));
            let cost = cell.parts.at(middle);
            let is_tied =
                |other: &&CellView| other.parts.at(middle) - cost <= TIE + 1e-12 * cost.abs();
            edges.extend(
                cells[..index]
                    .iter()
                    .find(is_tied)
                    .map(|other| (ends, other.sentence != cell.sentence)),
            );
        }
    }
    edges
}
