//! One utterance against its transcript.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::to_js;
use super::model::WasmModel;
use super::run::{WasmRun, parts_of};
use super::tune::WasmExact;
use crate::Result;
use crate::tune::OutputPart;
use crate::tune::alignment::align;
use crate::tune::transcript::{TranscriptPath, as_words, in_case_of, words_of};
use crate::tune::word_errors::{WordPair, word_pairs};
use crate::view::truth::ModelError;

#[wasm_bindgen]
impl WasmModel {
    #[wasm_bindgen(js_name = inOwnCase)]
    pub fn in_own_case(&self, said: Vec<String>) -> Vec<String> {
        in_case_of(self.fst.outputs(), &said)
    }
}

#[wasm_bindgen]
impl WasmRun {
    #[wasm_bindgen(js_name = alignedWith)]
    pub fn aligned_with(&self, said: Vec<String>) -> Result<Vec<Ts<WordPair>>> {
        word_pairs(&said, &words_of(&self.0)).iter().map(to_js).collect()
    }

    /// Its words beside those that these output symbols make.
    pub fn beside(&self, written: Vec<String>) -> Result<Vec<Ts<OutputPart>>> {
        let expected = as_words(self.0.fst().outputs(), written);
        align(&expected, &words_of(&self.0)).iter().map(to_js).collect()
    }
}

/// What was said, if the reference has other words, and the path that writes it, if there is one.
#[wasm_bindgen]
pub struct WasmTruth(Option<Vec<String>>, pub(super) Option<TranscriptPath>);

#[wasm_bindgen]
impl WasmExact {
    pub fn truth(&self, said: Option<Vec<String>>) -> Result<WasmTruth> {
        let said = said.filter(|said| *said != words_of(self.0.run()));
        let path = said.as_ref().map(|said| TranscriptPath::find(&self.0, said)).transpose()?;
        Ok(WasmTruth(said, path.flatten()))
    }
}

#[wasm_bindgen]
impl WasmTruth {
    /// The topology and the lexicon are used up, so pass shares.
    #[wasm_bindgen(js_name = modelError)]
    pub fn model_error(
        &self,
        exact: &WasmExact,
        topology: Option<WasmModel>,
        lexicon: Option<WasmModel>,
    ) -> Result<Option<Ts<ModelError>>> {
        let parts = parts_of(&topology, &lexicon);
        self.0
            .as_ref()
            .map(|said| to_js(&ModelError::of(&exact.0, said, self.1.as_ref(), parts)))
            .transpose()
    }
}
