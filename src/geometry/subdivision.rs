//! The dual subdivision of a Newton polygon, which is the lower hull of the lifted terms as seen
//! from below. It is found by gift wrapping, with exact tests. That takes a time proportional to
//! the number of terms times the number of cells.

use super::lift::Lift;
use super::vector::{convex_hull, left_turning_chain, minus, sides, turn};

/// An edge of the subdivision.
#[derive(Clone, Copy, Debug)]
pub(super) struct DualEdge {
    /// The terms at the edge's two ends.
    pub terms: [usize; 2],
    /// The cells to the left and to the right of the edge. There is none outside the polygon.
    pub cells: [Option<usize>; 2],
}

#[derive(Debug, Default)]
pub(super) struct Subdivision {
    /// The terms at the corners of each cell, anticlockwise.
    pub cells: Vec<Vec<usize>>,
    /// The edges. If the Newton polygon is a segment, they follow one another along it.
    pub edges: Vec<DualEdge>,
}

impl Subdivision {
    pub fn of(lift: &Lift) -> Self {
        let terms = lift.distinct_terms();
        let polygon = convex_hull(terms.clone(), &|term| lift.base(term));
        let [first, second, ..] = polygon[..] else { return Self::default() };
        let edge = |ends: &[usize]| DualEdge { terms: [ends[0], ends[1]], cells: [None; 2] };
        if is_segment(lift, &polygon) {
            let edges = lower_hull_along(lift, &terms).windows(2).map(edge).collect();
            return Self { cells: Vec::new(), edges };
        }
        let is_on_side =
            |&term: &usize| turn(lift.base(first), lift.base(second), lift.base(term)) == 0.0;
        let first_side =
            lower_hull_along(lift, &Vec::from_iter(terms.iter().copied().filter(is_on_side)));
        Self::wrap(lift, &terms, [first_side[0], first_side[1]])
    }

    /// Finds every cell by crossing the edges of known cells. There is a cell to the left of
    /// `first_edge`.
    fn wrap(lift: &Lift, terms: &[usize], first_edge: [usize; 2]) -> Self {
        let mut found = Self::default();
        // For each term, this lists the known edges that start there.
        let mut edges_from: Vec<Vec<usize>> = vec![Vec::new(); lift.polynomial.terms().len()];
        let mut add_cell = |found: &mut Self, corners: Vec<usize>| {
            let cell = Some(found.cells.len());
            for [from, to] in sides(&corners) {
                // The neighbouring cell passes along a shared edge in the opposite direction.
                match edges_from[to].iter().find(|&&edge| found.edges[edge].terms[1] == from) {
                    Some(&shared) => found.edges[shared].cells[1] = cell,
                    None => {
                        edges_from[from].push(found.edges.len());
                        found.edges.push(DualEdge { terms: [from, to], cells: [cell, None] });
                    }
                }
            }
            found.cells.push(corners);
        };
        if let Some(corners) = cell_left_of(lift, terms, first_edge) {
            add_cell(&mut found, corners);
        }
        let mut next_edge = 0;
        while let Some(&DualEdge { terms: [from, to], cells }) = found.edges.get(next_edge) {
            if cells[1].is_none()
                && let Some(corners) = cell_left_of(lift, terms, [to, from])
            {
                add_cell(&mut found, corners);
            }
            next_edge += 1;
        }
        found
    }
}

/// Returns whether a polygon is a segment, or is as thin as the rounding of its exponents.
fn is_segment(lift: &Lift, polygon: &[usize]) -> bool {
    let first = lift.base(polygon[0]);
    let extent = |axis: usize| {
        polygon.iter().map(|&term| minus(lift.base(term), first)[axis].abs()).fold(0.0, f64::max)
    };
    let twice_area: f64 =
        sides(polygon).map(|[a, b]| turn(first, lift.base(a), lift.base(b))).sum();
    polygon.len() == 2 || !lift.grid.is_whole && twice_area <= 1e-12 * extent(0) * extent(1)
}

/// Returns the lower hull of terms whose exponents lie on one line, and are sorted along it.
fn lower_hull_along(lift: &Lift, terms: &[usize]) -> Vec<usize> {
    let axis = if lift.base(terms[0])[0] == lift.base(terms[terms.len() - 1])[0] { 1 } else { 0 };
    left_turning_chain(terms, &|term| [lift.base(term)[axis], lift.height(term)])
}

/// Returns the corners of the cell to the left of an edge of the lower hull, or `None` if the edge
/// has no term to its left.
fn cell_left_of(lift: &Lift, terms: &[usize], [from, to]: [usize; 2]) -> Option<Vec<usize>> {
    // These are the terms on the lowest plane through the edge that has been seen so far.
    let mut lowest: Vec<usize> = Vec::new();
    for &term in terms {
        if turn(lift.base(from), lift.base(to), lift.base(term)) <= 0.0 {
            continue;
        }
        let side = lowest.first().map_or(0.0, |&third| lift.side_of_plane([from, to, third], term));
        if side < 0.0 {
            lowest.clear();
        }
        if side <= 0.0 {
            lowest.push(term);
        }
    }
    if lowest.is_empty() {
        return None;
    }
    lowest.extend([from, to]);
    Some(convex_hull(lowest, &|term| lift.base(term)))
}
