//! Models from files.

use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::arguments::whole;
use super::convert::{from_js, to_js};
use super::model::{WasmModel, WasmSymbols, tables};
use crate::Result;
use crate::format::ctc_columns::CtcColumns;
use crate::format::vocabulary::Vocabulary;
use crate::format::{Model, Recipe, TransitionModel, join_tables, matrix, word_list};
use crate::fst::{BLANK, Fst, Hmm};

#[derive(Clone, Debug, Default, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct Dialect {
    acceptor: Option<bool>,
    index: Option<f64>,
}

#[wasm_bindgen]
impl WasmModel {
    /// A machine or an HMM. The tables are used up.
    pub fn read(
        bytes: &[u8],
        inputs: Option<WasmSymbols>,
        outputs: Option<WasmSymbols>,
        dialect: Ts<Dialect>,
    ) -> Result<Self> {
        let Dialect { acceptor, index } = from_js(&dialect)?;
        let index = index.map(|index| whole("index", index, 0)).transpose()?;
        Recipe { acceptor, index, ..Recipe::default() }
            .make(bytes, tables(inputs, outputs))
            .map(Self::from)
    }

    /// Any kind of model. The tables are used up.
    pub fn make(
        bytes: &[u8],
        inputs: Option<WasmSymbols>,
        outputs: Option<WasmSymbols>,
        recipe: Ts<Recipe>,
    ) -> Result<Self> {
        from_js(&recipe)?.make(bytes, tables(inputs, outputs)).map(Self::from)
    }

    /// The same graph, able to read scores by pdf. The table of phones is used up.
    #[wasm_bindgen(js_name = withTransitionModel)]
    pub fn with_transition_model(&self, bytes: &[u8], phones: Option<WasmSymbols>) -> Result<Self> {
        let phones = phones.as_ref().map(|table| &table.0);
        Ok(Model::Fst(TransitionModel::read(bytes)?.apply_to(self.fst.clone(), phones)?).into())
    }

    #[wasm_bindgen(js_name = readHmm)]
    pub fn read_hmm(bytes: &[u8]) -> Result<Self> {
        Ok(Model::Hmm(Hmm::read(bytes)?).into())
    }

    #[wasm_bindgen(js_name = readHmmTables)]
    pub fn read_hmm_tables(
        start: Option<Vec<u8>>,
        transitions: Option<Vec<u8>>,
        emissions: Option<Vec<u8>>,
        end: Option<Vec<u8>>,
    ) -> Result<Self> {
        let titled = [
            ("start", &start),
            ("transitions", &transitions),
            ("emissions", &emissions),
            ("end", &end),
        ];
        let given = titled.iter().filter_map(|&(title, bytes)| Some((title, bytes.as_deref()?)));
        Self::read_hmm(join_tables(&Vec::from_iter(given))?.as_bytes())
    }

    #[wasm_bindgen(js_name = readMatrix)]
    pub fn read_matrix(text: &str) -> Result<Self> {
        Ok(Model::Fst(matrix::read(text)?).into())
    }

    #[wasm_bindgen(js_name = readWords)]
    pub fn read_words(bytes: &[u8]) -> Result<Self> {
        Ok(Model::Fst(word_list::read(bytes)?).into())
    }

    pub fn arpa(bytes: &[u8]) -> Result<Self> {
        Ok(Model::Fst(Fst::arpa(bytes)?).into())
    }

    pub fn pronunciations(bytes: &[u8]) -> Result<Self> {
        Ok(Model::Fst(Fst::pronunciations(bytes)?).into())
    }

    pub fn ctc(alphabet: Vec<String>, blank: f64) -> Result<Self> {
        Ok(Model::Fst(Fst::ctc(&alphabet, whole("blank", blank, 0)?)?).into())
    }
}

/// The columns of CTC scores, as a vocabulary names them.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct CtcTokens {
    tokens: Vec<String>,
    /// The blank's column.
    blank: usize,
    /// Whether the vocabulary leaves the blank out, so that it could be at either end.
    is_blank_unlisted: bool,
}

#[wasm_bindgen(js_name = ctcTokens)]
pub fn ctc_tokens(bytes: &[u8], recipe: Ts<Recipe>) -> Result<Ts<CtcTokens>> {
    let vocabulary = Vocabulary::read(bytes)?;
    let CtcColumns { tokens, blank, .. } = vocabulary.lay_out(&from_js(&recipe)?.ctc_options())?;
    let is_blank_unlisted = tokens[blank] == BLANK && !vocabulary.tokens.contains(&tokens[blank]);
    to_js(&CtcTokens { tokens, blank, is_blank_unlisted })
}
