use std::cell::OnceCell;

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::ids;
use super::convert::{from_js, to_js};
use super::scores::WasmScores;
use crate::decode::{Decoder, Input};
use crate::format::Model;
use crate::format::symbol_string::read_input;
use crate::fst::{Fst, Hmm, Symbols};
use crate::operation::Derived;
use crate::transform;
use crate::tune::Sampling;
use crate::view::comparison::Comparison;
use crate::view::emissions::Emissions;
use crate::view::graph::GraphView;
use crate::{Error, Result};

/// A machine, and the HMM that it came from, if any.
#[wasm_bindgen]
pub struct WasmModel {
    pub(super) fst: Fst,
    hmm: Option<Hmm>,
    /// If an operation made it.
    pub(super) derived: Option<Derived>,
    decoder: OnceCell<Result<Decoder>>,
}

#[wasm_bindgen]
pub struct WasmSymbols(pub(super) Symbols);

#[wasm_bindgen]
pub struct WasmInput(pub(super) Input, Option<Vec<String>>);

#[wasm_bindgen]
impl WasmInput {
    #[wasm_bindgen(getter, js_name = numFrames)]
    pub fn num_frames(&self) -> usize {
        self.0.num_frames()
    }

    /// For a simulated input, what the path behind it wrote.
    #[wasm_bindgen(getter)]
    pub fn truth(&self) -> Option<Vec<String>> {
        self.1.clone()
    }
}

impl From<Input> for WasmInput {
    fn from(input: Input) -> Self {
        Self(input, None)
    }
}

#[wasm_bindgen]
impl WasmSymbols {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Symbols::read(bytes).map(Self)
    }
}

pub(super) fn tables(
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
) -> [Option<Symbols>; 2] {
    [inputs, outputs].map(|table| table.map(|table| table.0))
}

impl From<Model> for WasmModel {
    fn from(model: Model) -> Self {
        let fst = model.fst().clone();
        let hmm = if let Model::Hmm(hmm) = model { Some(hmm) } else { None };
        Self { fst, hmm, derived: None, decoder: OnceCell::new() }
    }
}

impl WasmModel {
    pub(super) fn with_derived(&self, derived: Derived) -> Self {
        let made = self.with_fst(derived.fst());
        Self { derived: Some(derived), ..made }
    }

    /// An HMM's observations still suit a machine that reads its labels.
    pub(super) fn with_fst(&self, fst: &Fst) -> Self {
        let hmm = self.hmm.clone().filter(|hmm| std::ptr::eq(hmm.fst().inputs(), fst.inputs()));
        Self { fst: fst.clone(), hmm, derived: None, decoder: OnceCell::new() }
    }

    pub(super) fn decoder(&self) -> Result<&Decoder> {
        self.decoder.get_or_init(|| Decoder::new(&self.fst)).as_ref().map_err(Error::clone)
    }
}

#[wasm_bindgen]
impl WasmModel {
    #[wasm_bindgen(getter, js_name = isHmm)]
    pub fn is_hmm(&self) -> bool {
        self.hmm.is_some()
    }

    /// Whether it is an HMM whose observations have no names.
    #[wasm_bindgen(getter, js_name = hasNumberedObservations)]
    pub fn has_numbered_observations(&self) -> bool {
        self.hmm.as_ref().is_some_and(|hmm| hmm.has_numbered_observations)
    }

    #[wasm_bindgen(getter, js_name = numStates)]
    pub fn num_states(&self) -> usize {
        self.fst.num_states()
    }

    #[wasm_bindgen(getter, js_name = numArcs)]
    pub fn num_arcs(&self) -> usize {
        self.fst.num_arcs()
    }

    #[wasm_bindgen(getter, js_name = initialWeight)]
    pub fn initial_weight(&self) -> f64 {
        self.fst.initial_weight()
    }

    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.fst.warnings().to_vec()
    }

    /// The first few things that the model can read.
    pub fn alphabet(&self, most: usize) -> Vec<String> {
        let symbols = self.hmm.as_ref().map_or(self.fst.inputs(), Hmm::observations);
        symbols.names().take(most).map(Into::into).collect()
    }

    #[wasm_bindgen(js_name = stateIds)]
    pub fn state_ids(&self) -> Vec<f64> {
        self.fst.states().map(|state| self.fst.id(state) as f64).collect()
    }

    #[wasm_bindgen(js_name = toText)]
    pub fn to_text(&self) -> String {
        self.fst.to_text()
    }

    pub fn potentials(&self) -> Result<Vec<f64>> {
        transform::potentials(&self.fst)
    }

    /// Another handle on the same storage, for a call that uses its argument up.
    pub fn share(&self) -> Self {
        self.with_fst(&self.fst)
    }

    /// Whether an input that is made for one suits the other.
    #[wasm_bindgen(js_name = sharesInputsWith)]
    pub fn shares_inputs_with(&self, other: &Self) -> bool {
        std::ptr::eq(self.fst.inputs(), other.fst.inputs())
    }

    #[wasm_bindgen(js_name = symbolInput)]
    pub fn symbol_input(&self, symbols: Vec<String>) -> Result<WasmInput> {
        let input = match &self.hmm {
            Some(hmm) => Input::observations(hmm, &symbols),
            None => Input::symbols(&self.fst, &symbols),
        };
        input.map(WasmInput::from)
    }

    #[wasm_bindgen(js_name = typedInput)]
    pub fn typed_input(&self, bytes: &[u8], counts_from_one: Option<bool>) -> Result<WasmInput> {
        read_input(bytes, &self.fst, self.hmm.as_ref(), counts_from_one).map(WasmInput::from)
    }

    #[wasm_bindgen(js_name = scoreInput)]
    pub fn score_input(&self, scores: &WasmScores) -> Result<WasmInput> {
        Input::scores(&self.fst, &scores.0).map(WasmInput::from)
    }

    pub fn sample(&self, sampling: Ts<Sampling>) -> Result<WasmInput> {
        let sampling = from_js(&sampling)?;
        let sample = self
            .hmm
            .as_ref()
            .map_or_else(|| sampling.of_machine(&self.fst), |hmm| sampling.of_hmm(hmm))?;
        // An HMM's truth is its states, which a machine made from it may no longer write.
        let writes_truth = self
            .hmm
            .as_ref()
            .is_none_or(|hmm| std::ptr::eq(hmm.fst().outputs(), self.fst.outputs()));
        Ok(WasmInput(sample.input, writes_truth.then_some(sample.truth)))
    }

    pub fn graph(&self, arcs: &[u32], centres: &[f64]) -> Result<Ts<GraphView>> {
        to_js(&GraphView::of(
            &self.fst,
            GraphView::part_of(&[&self.fst], arcs, &ids(centres)).as_ref(),
        ))
    }

    /// For an HMM.
    pub fn emissions(
        &self,
        states: &[f64],
        being_read: Option<String>,
    ) -> Result<Option<Ts<Emissions>>> {
        let of = |hmm| to_js(&Emissions::of(hmm, &ids(states), being_read.as_deref()));
        self.hmm.as_ref().map(of).transpose()
    }

    #[wasm_bindgen(getter, js_name = isDrawnWhole)]
    pub fn is_drawn_whole(&self) -> bool {
        GraphView::fits(&self.fst)
    }

    #[wasm_bindgen(js_name = findState)]
    pub fn find_state(&self, query: &str) -> Option<f64> {
        crate::view::neighbourhood::find(&self.fst, query).map(|id| id as f64)
    }

    pub fn compare(&self, transformed: &Self, centres: &[f64]) -> Result<Ts<Comparison>> {
        to_js(&Comparison::of(&self.fst, &transformed.fst, &ids(centres)))
    }
}
