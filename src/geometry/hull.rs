//! The tropical convex hull of a matrix's rows: every vector Aᵀ ⊞ x.

use super::{Cell, Region};
use crate::Result;
use crate::tropical::weight::same;
use crate::tropical::{INF, Matrix};

/// Whether `point` is Aᵀ ⊞ x for some x. Cuninghame-Green's inverse gives the only candidate that
/// needs trying.
pub fn in_hull(a: &Matrix, point: &[f64]) -> Result<bool> {
    let point = Matrix::from_rows(&[point])?.transpose();
    let x = a.transpose().conjugate().max_plus(&point)?.map(|x| if x == -INF { INF } else { x });
    let nearest = a.transpose().min_plus(&x)?;
    Ok(nearest.cells().iter().zip(point.cells()).all(|(&a, &b)| same(a, b)))
}

/// (x₂ − x₁, x₃ − x₁), if all three are finite. Adding a constant to x does not move it.
pub(crate) fn project(x: [f64; 3]) -> Option<(f64, f64)> {
    x.iter().all(|&cost| cost < INF).then(|| (x[1] - x[0], x[2] - x[0]))
}

impl Region {
    /// The hull of rows of three entries, in the plane of (x₂ − x₁, x₃ − x₁).
    pub fn hull(rows: &[[f64; 3]]) -> Self {
        // A cell's coordinates end with the one held at 0.
        let rows: Vec<_> =
            rows.iter().map(|&[first, second, third]| [second, third, first]).collect();
        // Each coordinate j must be attained by some row r, lifted until it just touches the point
        // there: xₖ − rₖ ≤ xⱼ − rⱼ for all k.
        let attained = |j: usize| {
            let touching = |row: &[f64; 3]| {
                (0..3)
                    .filter(|&k| row[k] < INF)
                    .try_fold(Cell::PLANE, |cell, k| cell.with(k, j, row[k] - row[j]))
            };
            Self::of(rows.iter().filter(|row| row[j] < INF).filter_map(touching))
        };
        attained(0).intersect(&attained(1)).intersect(&attained(2))
    }
}
