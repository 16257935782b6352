use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::model::{Dialect, WasmSymbols, read_options};
use crate::Result;
use crate::format::edit::{self, Site};
use crate::format::sniff::{self, Fit, Inspection};

#[wasm_bindgen]
pub fn inspect(name: &str, bytes: &[u8]) -> Result<Ts<Inspection>> {
    to_js(&sniff::inspect(name, bytes)?)
}

#[wasm_bindgen(js_name = fittingSides)]
pub fn fitting_sides(machine: &[u8], table: &WasmSymbols) -> Result<Ts<Fit>> {
    to_js(&sniff::fitting_sides(machine, &table.0)?)
}

#[wasm_bindgen(js_name = setModelWeight)]
pub fn set_model_weight(
    text: &str,
    site: Ts<Site>,
    weight: f64,
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
    dialect: Ts<Dialect>,
) -> Result<String> {
    edit::set_in_model(text, &read_options(inputs, outputs, &dialect)?, from_js(&site)?, weight)
}

#[wasm_bindgen(js_name = setMatrixWeight)]
pub fn set_matrix_weight(text: &str, site: Ts<Site>, weight: f64) -> Result<String> {
    edit::set_in_matrix(text, from_js(&site)?, weight)
}

#[wasm_bindgen(js_name = textOf)]
pub fn text_of(bytes: &[u8]) -> Result<String> {
    Ok(crate::format::text::decode(bytes, &mut Vec::new())?.into_owned())
}
