use serde::{Deserialize, Serialize};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js, whole};
use super::model::WasmModel;
use crate::Result;
use crate::tropical::{Eigenvalue, Matrix};

#[derive(Clone, Debug, Serialize, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Rows(Vec<Vec<f64>>);

pub(super) fn matrix(rows: &Ts<Rows>) -> Result<Matrix> {
    Matrix::from_rows(&from_js(rows)?.0)
}

pub(super) fn rows(matrix: &Matrix) -> Result<Ts<Rows>> {
    to_js(&Rows(matrix.to_rows()))
}

#[wasm_bindgen(js_name = minPlus)]
pub fn min_plus(a: Ts<Rows>, b: Ts<Rows>) -> Result<Ts<Rows>> {
    rows(&matrix(&a)?.min_plus(&matrix(&b)?)?)
}

#[wasm_bindgen(js_name = maxPlus)]
pub fn max_plus(a: Ts<Rows>, b: Ts<Rows>) -> Result<Ts<Rows>> {
    // −∞ is max-plus's "no arc", so each operand is checked as the negative of a min-plus one.
    let dual = |rows: &Ts<Rows>| {
        let negated =
            from_js(rows)?.0.into_iter().map(|row| Vec::from_iter(row.into_iter().map(|x| -x)));
        Matrix::from_rows(&Vec::from_iter(negated)).map(|negated| negated.map(|x| 0.0 - x))
    };
    let operand = |rows| matrix(rows).or_else(|_| dual(rows));
    rows(&operand(&a)?.max_plus(&operand(&b)?)?)
}

#[wasm_bindgen]
pub fn power(a: Ts<Rows>, k: f64) -> Result<Ts<Rows>> {
    rows(&matrix(&a)?.power(whole("k", k, 0)? as u32)?)
}

#[wasm_bindgen]
pub fn eigenvalues(a: Ts<Rows>) -> Result<Vec<Ts<Eigenvalue>>> {
    matrix(&a)?.eigenvalues()?.iter().map(to_js).collect()
}

#[wasm_bindgen]
pub fn gamma(a: Ts<Rows>) -> Result<Ts<Rows>> {
    rows(&matrix(&a)?.gamma()?)
}

#[wasm_bindgen]
pub fn delta(a: Ts<Rows>) -> Result<Ts<Rows>> {
    rows(&matrix(&a)?.delta()?)
}

#[wasm_bindgen]
impl WasmModel {
    pub fn matrix(&self) -> Result<Ts<Rows>> {
        rows(&self.fst.matrix()?)
    }
}
