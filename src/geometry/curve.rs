//! The curve of a tropical polynomial: the points at which at least two terms tie for the win.
//!
//! The curve is dual to a subdivision of the Newton polygon. A cell of the subdivision gives a
//! vertex of the curve, an edge gives an edge at right angles to it, and a corner gives a region.
//!
//! The subdivision is first found exactly. Neighbouring cells are then joined if their terms tie
//! to within [`TIE`], so that 0.1 + 0.2 ties with 0.3. Joining cells keeps the curve balanced.

use serde::Serialize;

use super::lift::Lift;
use super::polynomial::Polynomial;
use super::subdivision::{DualEdge, Subdivision};
use super::vector::{Vector, convex_hull, dot, minus, step, turn};
use crate::tropical::TIE;

/// A vertex of a curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub at: Vector,
    /// The terms at the corners of the vertex's cell in the dual subdivision, anticlockwise.
    pub cell: Vec<usize>,
}

/// An edge of a curve. It is a segment, a ray or a whole line, as it has two ends, one or none.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// The index of the vertex at which the edge starts. Only a whole line has none.
    pub from: Option<usize>,
    /// The index of the vertex at which the edge ends. Only a segment has one.
    pub to: Option<usize>,
    /// The edge's start, or a whole line's nearest point to the origin.
    pub through: Vector,
    /// The direction away from the start. For whole exponents it is the shortest whole vector, and
    /// otherwise its larger coordinate is ±1.
    pub direction: Vector,
    /// The length of the dual edge, counted in steps as long as `direction`.
    pub weight: f64,
    /// The two terms that win on either side of the edge. They are the ends of the dual edge.
    pub terms: [usize; 2],
}

/// A tropical curve with its dual subdivision.
///
/// ```
/// use tropiscope::geometry::{curve::Curve, polynomial::Polynomial};
/// let line = Polynomial::from_rows(&[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [2.0, 0.0, 0.0]])?;
/// let curve = Curve::of(&line);
/// assert_eq!((curve.vertices[0].at, curve.edges.len()), ([2.0, 2.0], 3));
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The terms that win alone in some region, in order of index.
    pub regions: Vec<usize>,
}

/// A corner of the graph of a polynomial in one variable.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Root {
    /// The value of x at the corner.
    pub at: f64,
    /// The change in the graph's slope at the corner.
    pub multiplicity: f64,
}

impl Curve {
    /// Returns the polynomial's curve.
    pub fn of(polynomial: &Polynomial) -> Self {
        let lift = Lift::of(polynomial);
        let exact = Subdivision::of(&lift);
        let (vertices, dual_edges) = if exact.cells.is_empty() {
            (Vec::new(), join_tied_lines(&lift, &exact.edges))
        } else {
            join_tied_cells(&lift, &exact)
        };
        let edges = Vec::from_iter(dual_edges.iter().map(|&dual| edge_of(&lift, &vertices, dual)));
        let mut wins = vec![false; polynomial.terms().len()];
        for term in edges.iter().flat_map(|edge| edge.terms) {
            wins[term] = true;
        }
        if edges.is_empty() {
            wins[polynomial.winner([0.0; 2])] = true;
        }
        Self { vertices, edges, regions: (0..wins.len()).filter(|&term| wins[term]).collect() }
    }

    /// Returns the roots in ascending order, each with the index of its edge. The curve must be
    /// that of a polynomial without y, which is a vertical line at each root.
    pub fn roots(&self) -> Vec<(Root, usize)> {
        let root = |edge: &Edge| Root { at: edge.through[0], multiplicity: edge.weight };
        let mut roots = Vec::from_iter(self.edges.iter().map(root).zip(0..));
        // The lines are in order of exponent, which with min is the descending order of x.
        if roots.first().zip(roots.last()).is_some_and(|(first, last)| first.0.at > last.0.at) {
            roots.reverse();
        }
        roots
    }

    /// Returns the direction in which each edge leaves a vertex, with the edge's weight. The
    /// weighted directions sum to zero, which is called balancing.
    pub fn directions_at(&self, vertex: usize) -> Vec<(Vector, f64)> {
        let leaving = |edge: &Edge| match Some(vertex) {
            end if end == edge.from => Some((edge.direction, edge.weight)),
            end if end == edge.to => Some((minus([0.0; 2], edge.direction), edge.weight)),
            _ => None,
        };
        self.edges.iter().filter_map(leaving).collect()
    }

    /// Returns the number of edges that are segments.
    pub fn num_segments(&self) -> usize {
        self.edges.iter().filter(|edge| edge.to.is_some()).count()
    }

    /// Returns the number of independent cycles, which is the number of bounded regions.
    pub fn num_cycles(&self) -> usize {
        // A curve that has vertices is connected, so Euler's formula applies.
        if self.vertices.is_empty() { 0 } else { self.num_segments() + 1 - self.vertices.len() }
    }
}

/// Returns the edges of a subdivided segment, without the terms that never win by more than
/// [`TIE`].
fn join_tied_lines(lift: &Lift, edges: &[DualEdge]) -> Vec<DualEdge> {
    let terms = lift.polynomial.terms();
    let mut joined: Vec<DualEdge> = Vec::new();
    for &(mut next) in edges {
        while let Some(&DualEdge { terms: [first, middle], .. }) = joined.last() {
            let outer_tie = nearest_tie(lift, [first, next.terms[1]]);
            if terms[middle].over(terms[first]).at(outer_tie).abs() > TIE {
                break;
            }
            next.terms[0] = first;
            joined.pop();
        }
        joined.push(next);
    }
    joined
}

/// Returns the curve's vertices, and the dual edges that remain between their cells.
fn join_tied_cells(lift: &Lift, exact: &Subdivision) -> (Vec<Vertex>, Vec<DualEdge>) {
    let terms = lift.polynomial.terms();
    let positions = Vec::from_iter(exact.cells.iter().map(|corners| vertex_of(lift, corners)));
    let ties_at = |cell: usize, other: usize| {
        let winner = terms[exact.cells[other][0]];
        exact.cells[cell].iter().all(|&at| terms[at].over(winner).at(positions[other]).abs() <= TIE)
    };
    // Each cell points to an earlier cell that it is joined with, or to itself.
    let mut parents = Vec::from_iter(0..exact.cells.len());
    for edge in &exact.edges {
        if let [Some(left), Some(right)] = edge.cells
            && ties_at(left, right)
            && ties_at(right, left)
        {
            let [left, right] = [left, right].map(|cell| first_joined(&parents, cell));
            parents[left.max(right)] = left.min(right);
        }
    }

    let mut vertices: Vec<Vertex> = Vec::new();
    let mut vertex_of_cell: Vec<usize> = Vec::new();
    for (cell, corners) in exact.cells.iter().enumerate() {
        if parents[cell] == cell {
            vertex_of_cell.push(vertices.len());
            vertices.push(Vertex { at: positions[cell], cell: Vec::new() });
        } else {
            vertex_of_cell.push(vertex_of_cell[parents[cell]]);
        }
        vertices[vertex_of_cell[cell]].cell.extend(corners);
    }
    for Vertex { cell, .. } in &mut vertices {
        *cell = convex_hull(std::mem::take(cell), &|term| lift.base(term));
    }
    let renumbered = exact.edges.iter().map(|edge| DualEdge {
        cells: edge.cells.map(|cell| Some(vertex_of_cell[cell?])),
        ..*edge
    });
    let between_cells = renumbered.filter(|edge| edge.cells[0] != edge.cells[1]);
    (vertices, join_straight_edges(lift, between_cells.collect()))
}

fn first_joined(parents: &[usize], mut cell: usize) -> usize {
    while parents[cell] != cell {
        cell = parents[cell];
    }
    cell
}

/// Joins two dual edges into one wherever they continue each other and no third edge meets them.
fn join_straight_edges(lift: &Lift, edges: Vec<DualEdge>) -> Vec<DualEdge> {
    let mut edges_at: Vec<Vec<usize>> = vec![Vec::new(); lift.polynomial.terms().len()];
    for (index, edge) in edges.iter().enumerate() {
        edge.terms.iter().for_each(|&term| edges_at[term].push(index));
    }
    let mut edges = Vec::from_iter(edges.into_iter().map(Some));
    for middle in 0..edges_at.len() {
        let [kept_index, dropped_index] = edges_at[middle][..] else { continue };
        let (Some(kept), Some(dropped)) = (edges[kept_index], edges[dropped_index]) else {
            continue;
        };
        let other_end = |DualEdge { terms: [a, b], .. }| if a == middle { b } else { a };
        let far_end = other_end(dropped);
        if turn(lift.base(other_end(kept)), lift.base(middle), lift.base(far_end)) == 0.0 {
            let terms = kept.terms.map(|term| if term == middle { far_end } else { term });
            edges[kept_index] = Some(DualEdge { terms, ..kept });
            edges[dropped_index] = None;
            edges_at[far_end].retain(|&index| index != dropped_index);
            edges_at[far_end].push(kept_index);
        }
    }
    edges.into_iter().flatten().collect()
}

/// Returns the point at which the terms of a cell tie.
fn vertex_of(lift: &Lift, corners: &[usize]) -> Vector {
    let [first, second] = [1, 2].map(|corner| lift.tie_line([corners[0], corners[corner]]));
    lift.crossing(first, second)
}

/// Returns the nearest point to the origin at which two terms tie.
fn nearest_tie(lift: &Lift, pair: [usize; 2]) -> Vector {
    let [from, to] = pair.map(|term| lift.polynomial.terms()[term]);
    let difference = to.over(from);
    let (normal, weight) = primitive(difference.exponent);
    step([0.0; 2], normal, -difference.coefficient / weight / dot(normal, normal))
}

/// Returns the edge of the curve that is dual to an edge of the subdivision.
fn edge_of(lift: &Lift, vertices: &[Vertex], DualEdge { terms, cells }: DualEdge) -> Edge {
    let [from, to] = terms.map(|term| lift.polynomial.terms()[term].exponent);
    let ([along_x, along_y], weight) = primitive(minus(to, from));
    // With min, an edge leaves a vertex along the inward normal of the side of the vertex's cell.
    let direction = step([0.0; 2], [-along_y, along_x], lift.polynomial.convention().sign());
    let through = cells[0].map_or_else(|| nearest_tie(lift, terms), |start| vertices[start].at);
    Edge { from: cells[0], to: cells[1], through, direction, weight, terms }
}

/// Splits a non-zero vector into a direction and a weight, as [`Edge`] describes them.
fn primitive(vector: Vector) -> (Vector, f64) {
    let [mut weight, mut remainder] = vector.map(f64::abs);
    if weight.fract() == 0.0 && remainder.fract() == 0.0 {
        // This is Euclid's algorithm for the greatest common divisor.
        while remainder > 0.0 {
            weight %= remainder;
            std::mem::swap(&mut weight, &mut remainder);
        }
    } else {
        weight = weight.max(remainder);
    }
    (vector.map(|coordinate| coordinate / weight), weight)
}
