use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::whole;
use super::convert::to_js;
use super::model::WasmModel;
use crate::Result;
use crate::tropical::{Eigenvalue, Matrix};

/// Cells cross as one typed array, row by row.
#[wasm_bindgen]
pub struct WasmMatrix(pub(super) Matrix);

#[wasm_bindgen]
impl WasmMatrix {
    /// −∞ is "no arc" in max-plus, so with `is_dual` it is the negatives that must be weights.
    #[wasm_bindgen(constructor)]
    pub fn new(cells: &[f64], rows: usize, is_dual: bool) -> Result<Self> {
        let columns = cells.len() / rows.max(1);
        let of = |cells: &[f64]| {
            Matrix::from_rows(&Vec::from_iter(
                (0..rows).map(|row| &cells[row * columns..][..columns]),
            ))
        };
        match is_dual {
            true => Ok(Self(
                of(&Vec::from_iter(cells.iter().map(|cell| -cell)))?.map(|cell| 0.0 - cell),
            )),
            false => of(cells).map(Self),
        }
    }

    #[wasm_bindgen(getter)]
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    pub fn cells(&self) -> Vec<f64> {
        self.0.cells().into()
    }

    #[wasm_bindgen(js_name = minPlus)]
    pub fn min_plus(&self, other: &Self) -> Result<Self> {
        self.0.min_plus(&other.0).map(Self)
    }

    #[wasm_bindgen(js_name = maxPlus)]
    pub fn max_plus(&self, other: &Self) -> Result<Self> {
        self.0.max_plus(&other.0).map(Self)
    }

    pub fn power(&self, k: f64) -> Result<Self> {
        self.0.power(whole("k", k, 0)? as u32).map(Self)
    }

    pub fn gamma(&self) -> Result<Self> {
        self.0.gamma().map(Self)
    }

    pub fn delta(&self) -> Result<Self> {
        self.0.delta().map(Self)
    }

    pub fn eigenvalues(&self) -> Result<Vec<Ts<Eigenvalue>>> {
        self.0.eigenvalues()?.iter().map(to_js).collect()
    }

    #[wasm_bindgen(js_name = hullContains)]
    pub fn hull_contains(&self, point: &[f64]) -> Result<bool> {
        crate::geometry::in_hull(&self.0, point)
    }
}

#[wasm_bindgen]
impl WasmModel {
    pub fn matrix(&self) -> Result<WasmMatrix> {
        self.fst.matrix().map(WasmMatrix)
    }
}
