//! The tropical convex hull of the rows of a matrix A. It is the set of all vectors Aᵀ ⊞ x, where ⊞
//! is the (min, +) product. Each such vector is the entrywise minimum of the rows, after a constant
//! xᵢ is added to row i.

use super::{Cell, Region};
use crate::Result;
use crate::tropical::weight::equal_up_to_rounding;
use crate::tropical::{INF, Matrix};

/// Returns whether `point` equals Aᵀ ⊞ x for some x. Only one x needs to be tried:
/// Cuninghame-Green's principal solution, which is the max-plus product of −A and `point`. Fails if
/// the sizes do not match.
pub fn in_hull(a: &Matrix, point: &[f64]) -> Result<bool> {
    let point = Matrix::from_rows(&[point])?.transpose();
    // A row of A that is all ∞ gets xᵢ = −∞, which is not a valid weight. Such a row contributes
    // nothing, so ∞ serves instead.
    let x = a.transpose().conjugate().max_plus(&point)?.map(|x| if x == -INF { INF } else { x });
    let nearest = a.transpose().min_plus(&x)?;
    let mut pairs = nearest.cells().iter().zip(point.cells());
    Ok(pairs.all(|(&left, &right)| equal_up_to_rounding(left, right)))
}

/// Maps three costs to the point (x₂ − x₁, x₃ − x₁), which does not change when a constant is added
/// to all three. Returns `None` if a cost is ∞.
pub(crate) fn project(x: [f64; 3]) -> Option<(f64, f64)> {
    x.iter().all(|&cost| cost < INF).then(|| (x[1] - x[0], x[2] - x[0]))
}

impl Region {
    /// Returns the hull of rows that have three entries, in the plane of (x₂ − x₁, x₃ − x₁).
    pub fn hull(rows: &[[f64; 3]]) -> Self {
        // A region is a union of convex cells, each of which bounds the differences of three
        // coordinates. A cell holds its last coordinate at 0, so the first entry of each row moves
        // to the end.
        let rows: Vec<_> =
            rows.iter().map(|&[first, second, third]| [second, third, first]).collect();
        // A point x is in the hull if each of its coordinates j is attained by some row r. That
        // means that r plus a constant equals x at j, and is nowhere below x: xₖ − rₖ ≤ xⱼ − rⱼ for
        // all k.
        let attained = |j: usize| {
            let cell_of_row = |row: &[f64; 3]| {
                (0..3)
                    .filter(|&k| row[k] < INF)
                    .try_fold(Cell::PLANE, |cell, k| cell.with_bound(k, j, row[k] - row[j]))
            };
            Self::of(rows.iter().filter(|row| row[j] < INF).filter_map(cell_of_row))
        };
        attained(0).intersect(&attained(1)).intersect(&attained(2))
    }
}
