//! The JavaScript classes for a machine, a symbol table and a decoder's input. Other files of this
//! folder add more methods to the machine.

use std::cell::OnceCell;

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::to_state_ids;
use super::convert::{from_js, to_js};
use super::scores::WasmScores;
use crate::decode::{Decoder, Input};
use crate::format::FstOrHmm;
use crate::format::symbol_string::read_input;
use crate::fst::{Fst, Hmm, Symbols};
use crate::operation::Derived;
use crate::transform;
use crate::tune::Sampling;
use crate::view::comparison::TransformComparison;
use crate::view::emissions::Emissions;
use crate::view::graph::GraphView;
use crate::{Error, Result};

/// A machine, and the HMM that it was made from, if any.
#[wasm_bindgen]
pub struct WasmModel {
    pub(super) fst: Fst,
    hmm: Option<Hmm>,
    /// If an operation made the machine, this tells which of the operands' states each state stands
    /// for.
    pub(super) derived: Option<Derived>,
    /// The machine's decoder, which is built when it is first needed.
    decoder: OnceCell<Result<Decoder>>,
}

/// A symbol table.
#[wasm_bindgen]
pub struct WasmSymbols(pub(super) Symbols);

/// The input of one decode: a cost for each frame and input label.
#[wasm_bindgen]
pub struct WasmInput {
    pub(super) inner: Input,
    /// The transcript of a simulated input.
    transcript: Option<Vec<String>>,
}

#[wasm_bindgen]
impl WasmInput {
    /// The number of frames.
    #[wasm_bindgen(getter, js_name = numFrames)]
    pub fn num_frames(&self) -> usize {
        self.inner.num_frames()
    }

    /// The output symbols of the path from which a simulated input was sampled. Other inputs have
    /// none.
    #[wasm_bindgen(getter)]
    pub fn transcript(&self) -> Option<Vec<String>> {
        self.transcript.clone()
    }
}

impl From<Input> for WasmInput {
    fn from(input: Input) -> Self {
        Self { inner: input, transcript: None }
    }
}

#[wasm_bindgen]
impl WasmSymbols {
    /// Reads a symbol table from a file's bytes.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Symbols::read(bytes).map(Self)
    }
}

/// Unwraps an input and an output symbol table.
pub(super) fn symbol_tables(
    inputs: Option<WasmSymbols>,
    outputs: Option<WasmSymbols>,
) -> [Option<Symbols>; 2] {
    [inputs, outputs].map(|table| table.map(|table| table.0))
}

impl From<FstOrHmm> for WasmModel {
    fn from(model: FstOrHmm) -> Self {
        let fst = model.fst().clone();
        let hmm = if let FstOrHmm::Hmm(hmm) = model { Some(hmm) } else { None };
        Self { fst, hmm, derived: None, decoder: OnceCell::new() }
    }
}

impl WasmModel {
    /// Returns the model for the result of an operation on this one.
    pub(super) fn with_derived(&self, derived: Derived) -> Self {
        let model = self.with_fst(derived.fst());
        Self { derived: Some(derived), ..model }
    }

    /// Returns a model for `fst`. It keeps this model's HMM if `fst` shares the HMM's input symbol
    /// table, since the HMM's observations then still apply.
    pub(super) fn with_fst(&self, fst: &Fst) -> Self {
        let hmm = self.hmm.clone().filter(|hmm| std::ptr::eq(hmm.fst().inputs(), fst.inputs()));
        Self { fst: fst.clone(), hmm, derived: None, decoder: OnceCell::new() }
    }

    /// Returns the machine's decoder, and builds it on the first call.
    pub(super) fn decoder(&self) -> Result<&Decoder> {
        self.decoder.get_or_init(|| Decoder::new(&self.fst)).as_ref().map_err(Error::clone)
    }
}

#[wasm_bindgen]
impl WasmModel {
    /// Whether the machine reads the observations of an HMM.
    #[wasm_bindgen(getter, js_name = isHmm)]
    pub fn is_hmm(&self) -> bool {
        self.hmm.is_some()
    }

    /// Whether the model is an HMM whose observations have numbers but no names.
    #[wasm_bindgen(getter, js_name = hasNumberedObservations)]
    pub fn has_numbered_observations(&self) -> bool {
        self.hmm.as_ref().is_some_and(|hmm| hmm.has_numbered_observations)
    }

    /// The number of n-grams in the language model that is applied to the machine during the search,
    /// if there is one.
    #[wasm_bindgen(getter, js_name = numNGrams)]
    pub fn num_ngrams(&self) -> Option<usize> {
        self.fst.outputs().language_model.as_ref().map(|model| model.num_ngrams())
    }

    /// The number of states.
    #[wasm_bindgen(getter, js_name = numStates)]
    pub fn num_states(&self) -> usize {
        self.fst.num_states()
    }

    /// The number of arcs.
    #[wasm_bindgen(getter, js_name = numArcs)]
    pub fn num_arcs(&self) -> usize {
        self.fst.num_arcs()
    }

    /// The weight λ with which every path starts.
    #[wasm_bindgen(getter, js_name = initialWeight)]
    pub fn initial_weight(&self) -> f64 {
        self.fst.initial_weight()
    }

    /// The warnings from reading or making the machine.
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.fst.warnings().to_vec()
    }

    /// Returns the first `max_count` input symbols, or an HMM's observation symbols.
    pub fn alphabet(&self, max_count: usize) -> Vec<String> {
        let symbols = self.hmm.as_ref().map_or(self.fst.inputs(), Hmm::observations);
        symbols.names().take(max_count).map(Into::into).collect()
    }

    /// Returns the id of every state.
    #[wasm_bindgen(js_name = stateIds)]
    pub fn state_ids(&self) -> Vec<f64> {
        self.fst.states().map(|state| self.fst.id(state) as f64).collect()
    }

    /// Returns the machine in OpenFst's text format.
    #[wasm_bindgen(js_name = toText)]
    pub fn to_text(&self) -> String {
        self.fst.to_text()
    }

    /// Returns each state's shortest distance to a final state, in the order of `stateIds`.
    pub fn potentials(&self) -> Result<Vec<f64>> {
        transform::potentials(&self.fst)
    }

    /// Returns another handle on the same machine, to pass to a call that takes its argument by
    /// value, which frees it. The arcs are not copied.
    pub fn share(&self) -> Self {
        self.with_fst(&self.fst)
    }

    /// Returns whether both machines share one input symbol table, so that an input made for one
    /// suits the other.
    #[wasm_bindgen(js_name = sharesInputsWith)]
    pub fn shares_inputs_with(&self, other: &Self) -> bool {
        std::ptr::eq(self.fst.inputs(), other.fst.inputs())
    }

    /// Returns the input that reads these symbols, or these observations of an HMM, one in each
    /// frame.
    #[wasm_bindgen(js_name = symbolInput)]
    pub fn symbol_input(&self, symbols: Vec<String>) -> Result<WasmInput> {
        let input = match &self.hmm {
            Some(hmm) => Input::observations(hmm, &symbols),
            None => Input::symbols(&self.fst, &symbols),
        };
        input.map(WasmInput::from)
    }

    /// Parses a text of symbols into an input. `counts_from_one` says whether numbered observations
    /// start at 1. If it is missing, the numbers decide.
    #[wasm_bindgen(js_name = parseSymbolInput)]
    pub fn parse_symbol_input(
        &self,
        bytes: &[u8],
        counts_from_one: Option<bool>,
    ) -> Result<WasmInput> {
        read_input(bytes, &self.fst, self.hmm.as_ref(), counts_from_one).map(WasmInput::from)
    }

    /// Returns the input whose costs are these acoustic scores.
    #[wasm_bindgen(js_name = scoreInput)]
    pub fn score_input(&self, scores: &WasmScores) -> Result<WasmInput> {
        Input::scores(&self.fst, &scores.0).map(WasmInput::from)
    }

    /// Returns a simulated input, which is sampled along a random path of the machine.
    pub fn sample(&self, sampling: Ts<Sampling>) -> Result<WasmInput> {
        let sampling = from_js(&sampling)?;
        let sample = match &self.hmm {
            Some(hmm) => sampling.of_hmm(hmm)?,
            None => sampling.of_machine(&self.fst)?,
        };
        // An HMM's transcript is its state sequence, which a machine made from the HMM may not
        // output.
        let can_write_transcript = self
            .hmm
            .as_ref()
            .is_none_or(|hmm| std::ptr::eq(hmm.fst().outputs(), self.fst.outputs()));
        let transcript = can_write_transcript.then_some(sample.truth);
        Ok(WasmInput { inner: sample.input, transcript })
    }

    /// Returns the graph to draw. Of a large machine, it holds only the arcs with the indices
    /// `arcs`, and the surroundings of the states with the ids `centres`.
    pub fn graph(&self, arcs: &[u32], centres: &[f64]) -> Result<Ts<GraphView>> {
        let part = GraphView::part_of(&[&self.fst], arcs, &to_state_ids(centres));
        to_js(&GraphView::of(&self.fst, part.as_ref()))
    }

    /// Returns the emission costs of `states`, if the model is an HMM. If the HMM has many states
    /// or symbols, only the costs of `current_symbol` are returned.
    pub fn emissions(
        &self,
        states: &[f64],
        current_symbol: Option<String>,
    ) -> Result<Option<Ts<Emissions>>> {
        let view =
            |hmm| to_js(&Emissions::of(hmm, &to_state_ids(states), current_symbol.as_deref()));
        self.hmm.as_ref().map(view).transpose()
    }

    /// Whether the machine is small enough to be drawn whole.
    #[wasm_bindgen(getter, js_name = isDrawnWhole)]
    pub fn is_drawn_whole(&self) -> bool {
        GraphView::fits(&self.fst)
    }

    /// Returns the id of the state whose id or name is `query`, or else of the source of the first
    /// arc with that label.
    #[wasm_bindgen(js_name = findState)]
    pub fn find_state(&self, query: &str) -> Option<f64> {
        crate::view::neighbourhood::find(&self.fst, query).map(|id| id as f64)
    }

    /// Returns this machine and `transformed`, with their differences marked. Of large machines,
    /// only the surroundings of the states `centres` are included.
    pub fn compare(&self, transformed: &Self, centres: &[f64]) -> Result<Ts<TransformComparison>> {
        to_js(&TransformComparison::of(&self.fst, &transformed.fst, &to_state_ids(centres)))
    }
}
