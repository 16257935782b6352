//! Dense matrices and their two tropical products.

use std::ops::{Index, IndexMut};

use super::INF;
use super::simd::relax_by_rows;
use super::weight::{self, lesser};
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
    cells: Vec<f64>,
}

impl Matrix {
    /// Fails on ragged rows, NaN, −∞, and past [`limits::DENSE_STATES`].
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let mut matrix = Self::filled(rows.len(), columns, INF)?;
        for (i, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != columns {
                let (number, found) = (i + 1, row.len());
                return Err(Error::Mismatch(format!(
                    "Row {number} has {found} entries, but the first has {columns}."
                )));
            }
            for (j, &value) in row.iter().enumerate() {
                matrix[(i, j)] = weight::checked(value).map_err(|why| {
                    Error::syntax(format!("The entry in row {}, column {} {why}.", i + 1, j + 1))
                })?;
            }
        }
        Ok(matrix)
    }

    pub(crate) fn filled(rows: usize, columns: usize, value: f64) -> Result<Self> {
        limits::DENSE_STATES.check(rows.max(columns))?;
        Ok(Self { rows, columns, cells: vec![value; rows * columns] })
    }

    pub(crate) fn from_fn(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        let mut cells = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| cells.extend((0..columns).map(|j| cell(i, j))));
        Self { rows, columns, cells }
    }

    pub(crate) fn vector(entries: &[f64]) -> Self {
        Self { rows: entries.len(), columns: 1, cells: entries.to_vec() }
    }

    /// `entries` on the diagonal and `elsewhere` off it.
    pub(crate) fn diagonal(entries: &[f64], elsewhere: f64) -> Self {
        let size = entries.len();
        Self::from_fn(size, size, |i, j| if i == j { entries[i] } else { elsewhere })
    }

    /// I: 0 on the diagonal and ∞ off it.
    pub(crate) fn identity(size: usize) -> Self {
        Self::diagonal(&vec![0.0; size], INF)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row. Panics if there is no such row.
    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.cells[row * self.columns..][..self.columns]
    }

    /// Every entry, row by row.
    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    /// The rows, as [`Self::from_rows`] takes them.
    pub fn to_rows(&self) -> Vec<Vec<f64>> {
        (0..self.rows).map(|row| self.row(row).into()).collect()
    }

    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self { cells: self.cells.iter().map(|&cell| change(cell)).collect(), ..*self }
    }

    /// Aᵀ.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    /// A ∧ B, the minimum entry by entry.
    pub fn min(&self, other: &Self) -> Result<Self> {
        self.require(other, (self.rows, self.columns) == (other.rows, other.columns), "∧")?;
        let cells = self.cells.iter().zip(&other.cells).map(|(&a, &b)| lesser(a, b)).collect();
        Ok(Self { cells, ..*self })
    }

    /// A ⊞ B: entry (i, j) is the least Aᵢₖ + Bₖⱼ.
    pub fn min_plus(&self, other: &Self) -> Result<Self> {
        self.require(other, self.columns == other.rows, "⊞")?;
        let mut product = Self::filled(self.rows, other.columns, INF)?;
        for i in 0..self.rows {
            relax_by_rows(
                product.row_mut(i),
                self.row(i).iter().enumerate().map(|(k, &left)| (left, other.row(k))),
            );
        }
        Ok(product)
    }

    /// Aᵏ: the best paths of exactly `k` arcs. By squaring, O(n³ log k).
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

    /// A ⊞′ B: entry (i, j) is the greatest Aᵢₖ + Bₖⱼ. In this dual product −∞ absorbs +∞.
    pub fn max_plus(&self, other: &Self) -> Result<Self> {
        self.require(other, self.columns == other.rows, "⊞′")?;
        // `f64::max` skips the NaN of −∞ + ∞, which is exactly that rule.
        Ok(Self::from_fn(self.rows, other.columns, |i, j| {
            (0..self.columns).map(|k| self[(i, k)] + other[(k, j)]).fold(-INF, f64::max)
        }))
    }

    /// Cuninghame-Green's conjugate A^# = −Aᵀ. It lives in max-plus, where −∞ means "no arc".
    pub fn conjugate(&self) -> Self {
        self.transpose().map(|cell| 0.0 - cell)
    }

    pub(crate) fn require_square(&self) -> Result<usize> {
        if self.rows == self.columns {
            return Ok(self.rows);
        }
        Err(Error::Mismatch(format!("The matrix must be square, not {}.", self.shape())))
    }

    fn require(&self, other: &Self, fits: bool, operator: &str) -> Result<()> {
        if fits {
            return Ok(());
        }
        let (left, right) = (self.shape(), other.shape());
        Err(Error::Mismatch(format!("The shapes in {left} {operator} {right} do not fit.")))
    }

    fn shape(&self) -> String {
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
