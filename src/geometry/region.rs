//! Regions of the plane, as unions of convex cells. A cell is defined by bounds on x₁, x₂ and
//! x₁ − x₂ only. Every tropical halfspace and hull is such a union.
//!
//! A cell is stored as a difference-bound matrix, which is kept closed under shortest paths. Every
//! bound is then tight, so the tests for emptiness and boundedness are exact.

use crate::tropical::{INF, TIE};

/// A non-empty convex cell. Entry (i, j) is the least upper bound on xᵢ − xⱼ. Indices 0 and 1 are
/// the plane's coordinates, and index 2 is the constant 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell([[f64; 3]; 3]);

impl Cell {
    /// The whole plane.
    pub const PLANE: Self = Self([[0.0, INF, INF], [INF, 0.0, INF], [INF, INF, 0.0]]);

    /// Returns the part of the cell in which xᵢ − xⱼ ≤ `bound`, or `None` if that part is empty.
    /// One Floyd-Warshall step through the new bound keeps all the bounds tight.
    pub fn with_bound(self, i: usize, j: usize, bound: f64) -> Option<Self> {
        let old = self.0;
        let tightened = |p: usize, q: usize| {
            if p == q { 0.0 } else { old[p][q].min(old[p][i] + bound + old[j][q]) }
        };
        // The part is empty if the new bound contradicts the old bound on xⱼ − xᵢ.
        (bound > -INF && bound + old[j][i] >= -TIE)
            .then(|| Self(std::array::from_fn(|p| std::array::from_fn(|q| tightened(p, q)))))
    }

    /// Returns the part of the cell in which u + xᵢ ≤ v + xⱼ, or `None` if that part is empty. `u`
    /// must be finite.
    pub fn with_term_below(self, (i, u): (usize, f64), (j, v): (usize, f64)) -> Option<Self> {
        self.with_bound(i, j, v - u)
    }

    /// Returns every entry as (i, j, the bound on xᵢ − xⱼ).
    fn bounds(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..9).map(|at| (at / 3, at % 3, self.0[at / 3][at % 3]))
    }

    /// Returns the intersection of two cells, or `None` if it is empty.
    pub fn intersect(self, other: &Self) -> Option<Self> {
        other.bounds().try_fold(self, |cell, (i, j, bound)| cell.with_bound(i, j, bound))
    }

    /// Returns whether `other` lies inside this cell.
    fn covers(&self, other: &Self) -> bool {
        self.bounds().all(|(i, j, bound)| other.0[i][j] <= bound + TIE)
    }

    /// Returns the six corners of a bounded cell, anticlockwise. Some corners may coincide.
    pub fn corners(&self) -> [(f64, f64); 6] {
        // Here x and y are the plane's two coordinates.
        let [[_, max_x_minus_y, right], [max_y_minus_x, _, top], [minus_left, minus_bottom, _]] =
            self.0;
        let (left, bottom) = (-minus_left, -minus_bottom);
        [
            (left, bottom),
            (bottom + max_x_minus_y, bottom),
            (right, right - max_x_minus_y),
            (right, top),
            (top - max_y_minus_x, top),
            (left, left + max_y_minus_x),
        ]
    }

    /// Creates an axis-aligned rectangle from its ranges of x₁ and x₂.
    pub fn rectangle((left, right): (f64, f64), (bottom, top): (f64, f64)) -> Self {
        Self([[0.0, right - bottom, right], [top - left, 0.0, top], [-left, -bottom, 0.0]])
    }
}

/// A closed subset of the plane, such as a tropical halfspace or hull.
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) cells: Vec<Cell>,
}

impl Region {
    /// Returns the union of the cells. A cell that lies inside another is dropped.
    pub(crate) fn of(cells: impl IntoIterator<Item = Cell>) -> Self {
        let mut maximal: Vec<Cell> = Vec::new();
        for cell in cells {
            if !maximal.iter().any(|other| other.covers(&cell)) {
                maximal.retain(|other| !cell.covers(other));
                maximal.push(cell);
            }
        }
        Self { cells: maximal }
    }

    pub(super) fn plane() -> Self {
        Self::of([Cell::PLANE])
    }

    /// Returns whether the region contains a point.
    pub fn contains(&self, [x1, x2]: [f64; 2]) -> bool {
        let x = [x1, x2, 0.0];
        self.cells.iter().any(|cell| cell.bounds().all(|(i, j, bound)| x[i] - x[j] <= bound + TIE))
    }

    /// Returns the intersection of two regions.
    pub(super) fn intersect(&self, other: &Self) -> Self {
        Self::of(self.cells.iter().flat_map(|a| other.cells.iter().filter_map(|b| a.intersect(b))))
    }

    /// Returns whether the region has no points.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Returns whether the region fits inside some square. An empty region is bounded.
    pub fn is_bounded(&self) -> bool {
        self.cells.iter().all(|cell| cell.bounds().all(|(_, _, bound)| bound < INF))
    }

    /// Returns the hexagon of the costs (x₁, x₂, x₃) of three states for which the beam `theta`
    /// prunes none: max x − min x ≤ θ. The hexagon lies in the plane of (x₂ − x₁, x₃ − x₁).
    pub(crate) fn beam_hexagon(theta: f64) -> Self {
        // Bound the difference of every pair of coordinates by θ.
        Self::of(
            Cell::PLANE
                .bounds()
                .try_fold(Cell::PLANE, |cell, (i, j, _)| cell.with_bound(i, j, theta)),
        )
    }
}
