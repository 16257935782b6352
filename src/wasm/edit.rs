//! Lets JavaScript change a model's text to match an edit that the user made on its graph or
//! matrix.
//!
//! A options holds the options with which the text is read. Symbol tables are passed by value, so a
//! call frees them.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::model::{WasmSymbols, symbol_tables};
use crate::Result;
use crate::edit::drawing::{self, DrawingEdit, EditOutcome};
use crate::edit::weight::{WeightLocation, set_in_matrix, set_in_model};
use crate::format::ModelOptions;

/// Returns a model's text with the weight at `location` replaced.
#[wasm_bindgen(js_name = setModelWeight)]
pub fn set_model_weight(
    text: &str,
    location: Ts<WeightLocation>,
    weight: f64,
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
    options: Ts<ModelOptions>,
) -> Result<String> {
    let options = from_js(&options)?.read_options(symbol_tables(inputs, outputs));
    set_in_model(text, &options, from_js(&location)?, weight)
}

/// Applies an edit that was made on the drawing to the model's text.
#[wasm_bindgen(js_name = applyDrawingEdit)]
pub fn apply_drawing_edit(
    text: &str,
    edit: Ts<DrawingEdit>,
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
    options: Ts<ModelOptions>,
) -> Result<Ts<EditOutcome>> {
    let options = from_js(&options)?.read_options(symbol_tables(inputs, outputs));
    to_js(&drawing::apply_edit(text, &options, &from_js(&edit)?)?)
}

/// Returns a matrix's text with the weight at `location` replaced.
#[wasm_bindgen(js_name = setMatrixWeight)]
pub fn set_matrix_weight(text: &str, location: Ts<WeightLocation>, weight: f64) -> Result<String> {
    set_in_matrix(text, from_js(&location)?, weight)
}
