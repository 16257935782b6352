//! Lets JavaScript export a machine or a decode in other file formats.

use wasm_bindgen::prelude::*;

use super::model::WasmModel;
use super::run::WasmRun;
use crate::Result;
use crate::format::export::matrix_form_to_latex;
use crate::fst::StateId;

#[wasm_bindgen]
impl WasmModel {
    /// Returns the output symbol table if `is_output`, or else the input one, in OpenFst's text
    /// format.
    #[wasm_bindgen(js_name = symbolTable)]
    pub fn symbol_table(&self, is_output: bool) -> String {
        if is_output { self.fst.outputs() } else { self.fst.inputs() }.to_text()
    }

    /// Returns the machine in OpenFst's binary format.
    #[wasm_bindgen(js_name = toBinary)]
    pub fn to_binary(&self) -> Vec<u8> {
        self.fst.to_binary()
    }

    /// Returns the machine in Graphviz's DOT language.
    #[wasm_bindgen(js_name = toDot)]
    pub fn to_dot(&self) -> String {
        self.fst.to_dot()
    }

    /// Returns the machine as a TikZ picture. `placements` holds an id, an x and a y for each state
    /// that has a position.
    #[wasm_bindgen(js_name = toTikz)]
    pub fn to_tikz(&self, placements: &[f64]) -> Result<String> {
        self.fst.to_tikz(&Vec::from_iter(
            placements.as_chunks().0.iter().map(|&[id, x, y]| (id as StateId, x, y)),
        ))
    }

    /// Returns the weight matrix A, the initial weights λ and the final weights ρ as LaTeX.
    #[wasm_bindgen(js_name = toLatex)]
    pub fn to_latex(&self) -> Result<String> {
        matrix_form_to_latex(&self.fst)
    }
}

#[wasm_bindgen]
impl WasmRun {
    /// Returns the metrics of every frame as CSV.
    #[wasm_bindgen(js_name = metricsCsv)]
    pub fn metrics_csv(&self) -> Result<String> {
        self.inner.metrics_csv()
    }
}
