//! Tropical (min-plus) matrices, for JavaScript.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::checked_integer;
use super::convert::to_js;
use super::model::WasmModel;
use crate::Result;
use crate::tropical::{Eigenvalue, Matrix};

/// A matrix of weights. Its cells cross to and from JavaScript as one typed array, row by row.
#[wasm_bindgen]
pub struct WasmMatrix(pub(super) Matrix);

#[wasm_bindgen]
impl WasmMatrix {
    /// Creates a matrix from its cells, and throws if one is not a valid weight. With
    /// `is_max_plus`, −∞ means “no arc”, so the cells are checked with their signs reversed.
    #[wasm_bindgen(constructor)]
    pub fn new(cells: &[f64], rows: usize, is_max_plus: bool) -> Result<Self> {
        let columns = cells.len() / rows.max(1);
        let from_cells = |cells: &[f64]| {
            Matrix::from_rows(&Vec::from_iter(
                (0..rows).map(|row| &cells[row * columns..][..columns]),
            ))
        };
        if !is_max_plus {
            return from_cells(cells).map(Self);
        }
        let negated = from_cells(&Vec::from_iter(cells.iter().map(|cell| -cell)))?;
        // Subtracting from 0, unlike negating, never gives −0.
        Ok(Self(negated.map(|cell| 0.0 - cell)))
    }

    /// The number of rows.
    #[wasm_bindgen(getter)]
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    /// Returns the cells, row by row.
    pub fn cells(&self) -> Vec<f64> {
        self.0.cells().into()
    }

    /// Returns the min-plus product of this matrix and `other`.
    #[wasm_bindgen(js_name = minPlus)]
    pub fn min_plus(&self, other: &Self) -> Result<Self> {
        self.0.min_plus(&other.0).map(Self)
    }

    /// Returns the max-plus product of this matrix and `other`.
    #[wasm_bindgen(js_name = maxPlus)]
    pub fn max_plus(&self, other: &Self) -> Result<Self> {
        self.0.max_plus(&other.0).map(Self)
    }

    /// Returns the min-plus power Aᵏ.
    pub fn power(&self, k: f64) -> Result<Self> {
        self.0.power(checked_integer("k", k, 0)? as u32).map(Self)
    }

    /// Returns Γ(A) = min(A, A², …, Aⁿ), the shortest distances over paths of at least one arc.
    pub fn gamma(&self) -> Result<Self> {
        self.0.gamma().map(Self)
    }

    /// Returns Δ(A) = min(I, Γ(A)), the shortest distances over paths that may be empty.
    pub fn delta(&self) -> Result<Self> {
        self.0.delta().map(Self)
    }

    /// Returns the min-plus eigenvalues (minimum cycle means), with their eigenvectors.
    pub fn eigenvalues(&self) -> Result<Vec<Ts<Eigenvalue>>> {
        self.0.eigenvalues()?.iter().map(to_js).collect()
    }

    /// Returns whether `point` lies in the tropical convex hull of the rows.
    #[wasm_bindgen(js_name = hullContains)]
    pub fn hull_contains(&self, point: &[f64]) -> Result<bool> {
        crate::geometry::in_hull(&self.0, point)
    }
}

#[wasm_bindgen]
impl WasmModel {
    /// Returns the matrix of the least arc weight between each pair of states.
    pub fn matrix(&self) -> Result<WasmMatrix> {
        self.fst.matrix().map(WasmMatrix)
    }
}
