use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::to_js;
use super::model::WasmSymbols;
use crate::Result;
use crate::format::sniff::{self, Fit, Inspection};

#[wasm_bindgen]
pub fn inspect(bytes: &[u8]) -> Result<Ts<Inspection>> {
    to_js(&sniff::inspect(bytes)?)
}

#[wasm_bindgen(js_name = fittingSides)]
pub fn fitting_sides(machine: &[u8], table: &WasmSymbols) -> Result<Ts<Fit>> {
    to_js(&sniff::fitting_sides(machine, &table.0)?)
}
