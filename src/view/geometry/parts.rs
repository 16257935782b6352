//! The parts of a curve that the user can point at: a region, an edge or a vertex. Each has a dual
//! in the subdivision. In one variable, the parts are a term and a root.
//!
//! The page names a part by the terms that tie there: one, two, or three and more. That name stays
//! right while a drag changes the rest of the curve.

use super::analysis::Analysis;
use super::{format_list, format_point, format_value};
use crate::format::polynomial::format_term;
use crate::geometry::polynomial::Convention;
use crate::geometry::vector::{Vector, step};

/// A part of a curve, by its index among the terms, the edges or the vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// A term, with its region if it has one.
    Term(usize),
    Edge(usize),
    Vertex(usize),
}

impl Analysis {
    /// Returns the part with this name, if the curve has one.
    pub fn part_named(&self, name: &[usize]) -> Option<Part> {
        let is_named = |terms: &[usize]| {
            terms.len() == name.len() && terms.iter().all(|term| name.contains(term))
        };
        match *name {
            [term] => (term < self.polynomial().terms().len()).then_some(Part::Term(term)),
            [_, _] => {
                self.curve.edges.iter().position(|edge| is_named(&edge.terms)).map(Part::Edge)
            }
            _ => self.curve.vertices.iter().position(|it| is_named(&it.cell)).map(Part::Vertex),
        }
    }

    /// Returns the name of a part.
    pub fn name_of(&self, part: Part) -> Vec<usize> {
        match part {
            Part::Term(term) => vec![term],
            Part::Edge(edge) => self.curve.edges[edge].terms.into(),
            Part::Vertex(vertex) => self.curve.vertices[vertex].cell.clone(),
        }
    }

    /// Returns the part that is `offset` places after another, in a circle through the terms, the
    /// vertices and the edges.
    pub fn part_after(&self, part: Option<Part>, offset: isize) -> Part {
        let terms = (0..self.polynomial().terms().len()).map(Part::Term);
        let vertices = (0..self.curve.vertices.len()).map(Part::Vertex);
        let parts = Vec::from_iter(
            terms.chain(vertices).chain((0..self.curve.edges.len()).map(Part::Edge)),
        );
        let place = match parts.iter().position(|&other| Some(other) == part) {
            Some(place) => place as isize + offset,
            None => offset.min(0),
        };
        parts[place.rem_euclid(parts.len() as isize) as usize]
    }

    /// Returns the term whose coefficient changes when a part is moved: the one of highest degree.
    pub fn leading_term(&self, part: Part) -> usize {
        let rank = |term: usize| {
            let [i, j] = self.term(term).exponent;
            (i + j, i)
        };
        let higher = |a: usize, b: usize| if rank(b) > rank(a) { b } else { a };
        self.name_of(part).into_iter().reduce(higher).unwrap_or(0)
    }

    /// Formats a term in ordinary arithmetic, with short numbers.
    pub fn label(&self, term: usize) -> String {
        format_term(self.term(term))
    }

    /// Returns sentences that say which terms tie in a part, and what its dual is.
    pub fn describe(&self, part: Part) -> String {
        let is_min = self.polynomial().convention() == Convention::Min;
        let (winning, hull) =
            if is_min { ("least", "lower hull") } else { ("greatest", "upper hull") };
        match part {
            Part::Term(term) => {
                let (label, [i, j]) = (self.label(term), self.term(term).exponent);
                let point = format_point([
                    i,
                    if self.written.has_y { j } else { self.term(term).coefficient },
                ]);
                match (self.written.has_y, self.has_region(term)) {
                    (true, true) => format!(
                        "The term {label} is the {winning} in this region. The region is dual to the point {point}."
                    ),
                    (true, false) => format!(
                        "The term {label} never wins alone, so it has no region. Its point {point} is not a corner of the subdivision."
                    ),
                    (false, true) => format!(
                        "The term {label} gives a piece of the graph. Its point {point} is a corner of the {hull}."
                    ),
                    (false, false) => format!(
                        "The term {label} never wins alone. Its point {point} is not a corner of the {hull}."
                    ),
                }
            }
            Part::Edge(index) => {
                let edge = &self.curve.edges[index];
                let [first, second] = edge.terms.map(|term| self.label(term));
                let weight = format_value(edge.weight);
                if !self.written.has_y {
                    let (root, slope) =
                        (format_value(edge.through[0]), format_value(-edge.through[0]));
                    return format!(
                        "The terms {first} and {second} tie at the root {root}, whose multiplicity is {weight}. Its side of the {hull} has slope {slope} and width {weight}."
                    );
                }
                let kind = match (edge.from, edge.to) {
                    (None, _) => "line",
                    (_, None) => "ray",
                    _ => "edge",
                };
                let [from, to] = edge.terms.map(|term| format_point(self.term(term).exponent));
                format!(
                    "The terms {first} and {second} tie along this {kind}. It is at right angles to its dual edge, from {from} to {to}, and has weight {weight}."
                )
            }
            Part::Vertex(index) => {
                let at = self.curve.vertices[index].at;
                let mut tied = self.polynomial().ties(at);
                // Far from the origin, rounding can hide a tie that the exact tests found.
                if tied.len() < self.curve.vertices[index].cell.len() {
                    tied = self.name_of(part);
                }
                format!(
                    "The terms {} tie at the vertex {}, with the value {}. Its edges balance: {}.",
                    format_list(tied.into_iter().map(|term| self.label(term)).collect()),
                    format_point(at),
                    format_value(self.polynomial().at(at)),
                    format_balancing(&self.curve.directions_at(index)),
                )
            }
        }
    }
}

/// Formats the sum of weighted directions, such as `(1, 0) + 2·(0, 1) + (−1, −2) = (0, 0)`.
fn format_balancing(directions: &[(Vector, f64)]) -> String {
    let addends = directions.iter().map(|&(direction, weight)| match weight {
        1.0 => format_point(direction),
        _ => format!("{}·{}", format_value(weight), format_point(direction)),
    });
    let sum =
        directions.iter().fold([0.0; 2], |sum, &(direction, weight)| step(sum, direction, weight));
    format!("{} = {}", Vec::from_iter(addends).join(" + "), format_point(sum))
}
