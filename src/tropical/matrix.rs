//! Dense matrices of weights, with the (min, +) product A ⊞ B and its dual, the (max, +) product
//! A ⊞′ B.

use std::ops::{Index, IndexMut};

use super::INF;
use super::simd::relax_by_rows;
use super::weight::{self, fast_min};
use crate::{Error, Result, limits};

/// A dense matrix of weights. A vector is a matrix with one column.
///
/// ```
/// use tropiscope::tropical::{INF, Matrix};
/// let a = Matrix::from_rows(&[[INF, 1.0], [2.0, INF]])?;
/// assert_eq!(a.min_plus(&a)?.row(0), [3.0, INF]);
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    /// The entries, row by row.
    cells: Vec<f64>,
}

impl Matrix {
    /// Creates a matrix from its rows. Fails if the rows differ in length, if an entry is NaN or
    /// below −10¹⁰⁰, or if the size exceeds [`limits::DENSE_STATES`].
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let mut matrix = Self::filled(rows.len(), columns, INF)?;
        for (i, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != columns {
                let (number, length) = (i + 1, row.len());
                return Err(Error::Mismatch(format!(
                    "Row {number} has {length} entries, but the first has {columns}."
                )));
            }
            for (j, &value) in row.iter().enumerate() {
                matrix[(i, j)] = weight::validate(value).map_err(|reason| {
                    Error::syntax(format!("The entry in row {}, column {} {reason}.", i + 1, j + 1))
                })?;
            }
        }
        Ok(matrix)
    }

    /// Creates a matrix whose entries all equal `value`. Fails if the size exceeds the limit.
    pub(crate) fn filled(rows: usize, columns: usize, value: f64) -> Result<Self> {
        limits::DENSE_STATES.check(rows.max(columns))?;
        Ok(Self { rows, columns, cells: vec![value; rows * columns] })
    }

    /// Creates the matrix whose entry (i, j) is `cell(i, j)`. The size is not checked against the
    /// limit.
    pub(crate) fn from_fn(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        let mut cells = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| cells.extend((0..columns).map(|j| cell(i, j))));
        Self { rows, columns, cells }
    }

    /// Creates a column vector.
    pub(crate) fn vector(entries: &[f64]) -> Self {
        Self { rows: entries.len(), columns: 1, cells: entries.to_vec() }
    }

    /// Creates a square matrix with `entries` on the diagonal, and `elsewhere` in every other
    /// entry.
    pub(crate) fn diagonal(entries: &[f64], elsewhere: f64) -> Self {
        let size = entries.len();
        Self::from_fn(size, size, |i, j| if i == j { entries[i] } else { elsewhere })
    }

    /// Creates the tropical identity matrix I, which has 0 on the diagonal and ∞ elsewhere.
    pub(crate) fn identity(size: usize) -> Self {
        Self::diagonal(&vec![0.0; size], INF)
    }

    /// Returns the number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Returns the number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Returns one row. Panics if there is no such row.
    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.cells[row * self.columns..][..self.columns]
    }

    /// Returns every entry, row by row.
    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    /// Returns the rows, in the form that [`Self::from_rows`] takes.
    pub fn to_rows(&self) -> Vec<Vec<f64>> {
        (0..self.rows).map(|row| self.row(row).into()).collect()
    }

    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self { cells: self.cells.iter().map(|&cell| change(cell)).collect(), ..*self }
    }

    /// Returns the transpose Aᵀ.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// Returns the entrywise minimum A ∧ B. Fails if the shapes differ.
    pub fn min(&self, other: &Self) -> Result<Self> {
        self.check_shapes(other, (self.rows, self.columns) == (other.rows, other.columns), "∧")?;
        let cells = self.cells.iter().zip(&other.cells).map(|(&a, &b)| fast_min(a, b)).collect();
        Ok(Self { cells, ..*self })
    }

    /// Returns the (min, +) product A ⊞ B, whose entry (i, j) is the least Aᵢₖ + Bₖⱼ over k. Fails
    /// if the shapes do not fit.
    pub fn min_plus(&self, other: &Self) -> Result<Self> {
        self.check_shapes(other, self.columns == other.rows, "⊞")?;
        let mut product = Self::filled(self.rows, other.columns, INF)?;
        for i in 0..self.rows {
            relax_by_rows(
                product.row_mut(i),
                self.row(i).iter().enumerate().map(|(k, &left)| (left, other.row(k))),
            );
        }
        Ok(product)
    }

    /// Returns the (min, +) power Aᵏ, which holds the least weights of paths of exactly `k` arcs.
    /// Uses repeated squaring, in O(n³ log k) time. Fails unless the matrix is square.
    pub fn power(&self, k: u32) -> Result<Self> {
        let mut power = Self::identity(self.require_square()?);
        for bit in (0..u32::BITS - k.leading_zeros()).rev() {
            power = power.min_plus(&power)?;
            if k >> bit & 1 == 1 {
                power = self.min_plus(&power)?;
            }
        }
        Ok(power)
    }

    /// Returns the (max, +) product A ⊞′ B, whose entry (i, j) is the greatest Aᵢₖ + Bₖⱼ over k. In
    /// this product, −∞ + ∞ is −∞. Fails if the shapes do not fit.
    pub fn max_plus(&self, other: &Self) -> Result<Self> {
        self.check_shapes(other, self.columns == other.rows, "⊞′")?;
        // −∞ + ∞ gives NaN, which `f64::max` ignores just as it would ignore −∞.
        Ok(Self::from_fn(self.rows, other.columns, |i, j| {
            (0..self.columns).map(|k| self[(i, k)] + other[(k, j)]).fold(-INF, f64::max)
        }))
    }

    /// Returns Cuninghame-Green's conjugate −Aᵀ. The result is a (max, +) matrix, in which −∞ means
    /// "no arc".
    pub fn conjugate(&self) -> Self {
        // Subtracting from 0 avoids the −0 that negating 0 would give.
        self.transpose().map(|cell| 0.0 - cell)
    }

    /// Returns the number of rows, or fails if the matrix is not square.
    pub(crate) fn require_square(&self) -> Result<usize> {
        if self.rows == self.columns {
            return Ok(self.rows);
        }
        Err(Error::Mismatch(format!("The matrix must be square, not {}.", self.format_shape())))
    }

    /// Fails unless `fits` is true, with a message that gives both operands' shapes.
    fn check_shapes(&self, other: &Self, fits: bool, operator: &str) -> Result<()> {
        if fits {
            return Ok(());
        }
        let (left, right) = (self.format_shape(), other.format_shape());
        Err(Error::Mismatch(format!("The shapes in {left} {operator} {right} do not fit.")))
    }

    fn format_shape(&self) -> String {
        format!("{}×{}", self.rows, self.columns)
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.row(row)[column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.row_mut(row)[column]
    }
}
