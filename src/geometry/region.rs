//! Regions of the plane as unions of cells that bound only x₁, x₂ and x₁ − x₂.
//!
//! Tropical halfspaces and hulls are all such unions. A cell is itself a min-plus matrix, and its
//! closure Δ tells exactly whether it is empty and how far it reaches.

use super::Halfspace;
use crate::tropical::{INF, TIE};

/// Entry (i, j) is an upper bound on xᵢ − xⱼ, where the third coordinate is the constant 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell([[f64; 3]; 3]);

impl Cell {
    pub const PLANE: Self = Self([[0.0, INF, INF], [INF, 0.0, INF], [INF, INF, 0.0]]);

    /// The part in which xᵢ − xⱼ ≤ `bound`. One pivot through the new bound keeps the cell closed.
    pub fn with(self, i: usize, j: usize, bound: f64) -> Option<Self> {
        let old = self.0;
        let tightened = |p: usize, q: usize| {
            if p == q { 0.0 } else { old[p][q].min(old[p][i] + bound + old[j][q]) }
        };
        (bound > -INF && bound + old[j][i] >= -TIE)
            .then(|| Self(std::array::from_fn(|p| std::array::from_fn(|q| tightened(p, q)))))
    }

    /// The part in which `u + xᵢ ≤ v + xⱼ`, for a finite `u`.
    pub fn with_term_below(self, (i, u): (usize, f64), (j, v): (usize, f64)) -> Option<Self> {
        self.with(i, j, v - u)
    }

    fn bounds(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..9).map(|at| (at / 3, at % 3, self.0[at / 3][at % 3]))
    }

    pub fn meet(self, other: &Self) -> Option<Self> {
        other.bounds().try_fold(self, |cell, (i, j, bound)| cell.with(i, j, bound))
    }

    fn covers(&self, other: &Self) -> bool {
        self.bounds().all(|(i, j, bound)| other.0[i][j] <= bound + TIE)
    }

    /// The six corners of a bounded cell, anticlockwise. Some may coincide.
    pub fn corners(&self) -> [(f64, f64); 6] {
        let [[_, above, right], [below, _, top], [left, bottom, _]] = self.0;
        let (left, bottom) = (-left, -bottom);
        [
            (left, bottom),
            (bottom + above, bottom),
            (right, right - above),
            (right, top),
            (top - below, top),
            (left, left + below),
        ]
    }

    pub fn rectangle((left, right): (f64, f64), (bottom, top): (f64, f64)) -> Self {
        Self([[0.0, right - bottom, right], [top - left, 0.0, top], [-left, -bottom, 0.0]])
    }
}

/// A closed part of the plane.
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) cells: Vec<Cell>,
}

impl Region {
    pub(crate) fn of(cells: impl IntoIterator<Item = Cell>) -> Self {
        let mut kept: Vec<Cell> = Vec::new();
        for cell in cells {
            if !kept.iter().any(|other| other.covers(&cell)) {
                kept.retain(|other| !cell.covers(other));
                kept.push(cell);
            }
        }
        Self { cells: kept }
    }

    pub(super) fn plane() -> Self {
        Self::of([Cell::PLANE])
    }

    /// The points in all of the halfspaces.
    pub fn intersection(halfspaces: &[Halfspace]) -> Self {
        halfspaces.iter().fold(Self::plane(), |common, next| common.intersect(&next.region()))
    }

    /// Whether it holds a point.
    pub fn contains(&self, [x1, x2]: [f64; 2]) -> bool {
        let x = [x1, x2, 0.0];
        self.cells.iter().any(|cell| cell.bounds().all(|(i, j, bound)| x[i] - x[j] <= bound + TIE))
    }

    pub(super) fn intersect(&self, other: &Self) -> Self {
        Self::of(
            self.cells.iter().flat_map(|own| other.cells.iter().filter_map(|cell| own.meet(cell))),
        )
    }

    /// Whether it has no point.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Whether it fits in some square. An empty region does.
    pub fn is_bounded(&self) -> bool {
        self.cells.iter().all(|cell| cell.bounds().all(|(_, _, bound)| bound < INF))
    }

    /// Where max x − min x ≤ θ for three states, in the plane of (x₂ − x₁, x₃ − x₁).
    pub(crate) fn unpruned(theta: f64) -> Self {
        Self::of(
            Cell::PLANE.bounds().try_fold(Cell::PLANE, |cell, (i, j, _)| cell.with(i, j, theta)),
        )
    }
}
