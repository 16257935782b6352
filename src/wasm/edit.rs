//! The user's text, changed from its picture.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::model::{WasmSymbols, tables};
use crate::Result;
use crate::edit::drawing::{self, Redrawn, Stroke};
use crate::edit::weight::{Site, set_in_matrix, set_in_model};
use crate::format::Recipe;

#[wasm_bindgen(js_name = setModelWeight)]
pub fn set_model_weight(
    text: &str,
    site: Ts<Site>,
    weight: f64,
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
    recipe: Ts<Recipe>,
) -> Result<String> {
    let options = from_js(&recipe)?.read_options(tables(inputs, outputs));
    set_in_model(text, &options, from_js(&site)?, weight)
}

#[wasm_bindgen]
pub fn redraw(
    text: &str,
    stroke: Ts<Stroke>,
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
    recipe: Ts<Recipe>,
) -> Result<Ts<Redrawn>> {
    let options = from_js(&recipe)?.read_options(tables(inputs, outputs));
    to_js(&drawing::redraw(text, &options, &from_js(&stroke)?)?)
}

#[wasm_bindgen(js_name = setMatrixWeight)]
pub fn set_matrix_weight(text: &str, site: Ts<Site>, weight: f64) -> Result<String> {
    set_in_matrix(text, from_js(&site)?, weight)
}
