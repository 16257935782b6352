//! Lets JavaScript read machines and HMMs from the bytes of files.

use std::ops::ControlFlow;

use js_sys::Function;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::arguments::{checked_integer, progress_reporter};
use super::convert::{from_js, to_js};
use super::js_byte_source::JsByteSource;
use super::model::{WasmModel, WasmSymbols, symbol_tables};
use crate::Result;
use crate::format::ctc_columns::CtcColumns;
use crate::format::vocabulary::Vocabulary;
use crate::format::{
    FstOrHmm, ModelOptions, TransitionModel, matrix, read_ngrams, read_tables, word_list,
};
use crate::fst::{BLANK, Fst, Hmm};
use crate::transform::Progress;

/// The options for reading a machine's file.
#[derive(Clone, Debug, Default, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct ReadSettings {
    /// Whether each arc of a text file has one label, as with `fstcompile --acceptor`. If it is
    /// missing, the reader decides.
    acceptor: Option<bool>,
    /// Which machine to read, counted from 0, if the file holds several that are separated by `--`.
    index: Option<f64>,
}

#[wasm_bindgen]
impl WasmModel {
    /// Reads a machine or an HMM. The call frees the symbol tables.
    pub fn read(
        bytes: &[u8],
        inputs: Option<WasmSymbols>,
        outputs: Option<WasmSymbols>,
        settings: Ts<ReadSettings>,
    ) -> Result<Self> {
        let ReadSettings { acceptor, index } = from_js(&settings)?;
        let index = index.map(|index| checked_integer("index", index, 0)).transpose()?;
        ModelOptions { acceptor, index, ..ModelOptions::default() }
            .build_model(bytes, symbol_tables(inputs, outputs))
            .map(Self::from)
    }

    /// Makes a model of any kind from a file, as `options` say. The call frees the symbol tables.
    #[wasm_bindgen(js_name = fromOptions)]
    pub fn from_options(
        bytes: &[u8],
        inputs: Option<WasmSymbols>,
        outputs: Option<WasmSymbols>,
        options: Ts<ModelOptions>,
    ) -> Result<Self> {
        from_js(&options)?.build_model(bytes, symbol_tables(inputs, outputs)).map(Self::from)
    }

    /// Reads a language model that is applied during the search. `read` returns the file's bytes
    /// between two offsets, and `progress` receives the fraction that has been read.
    #[wasm_bindgen(js_name = readNGrams)]
    pub fn read_ngrams(size: f64, read: Function, progress: Option<Function>) -> Result<Self> {
        let mut report = progress_reporter(progress);
        let mut listener = |fraction| {
            report(fraction);
            ControlFlow::Continue(())
        };
        let source = JsByteSource { size: size as u64, read };
        read_ngrams(&source, &mut Progress::with_listener(&mut listener)).map(Self::from)
    }

    /// Returns the same graph with a Kaldi transition model applied, so that it can read scores
    /// that are indexed by pdf. The call frees the table of phones.
    #[wasm_bindgen(js_name = withTransitionModel)]
    pub fn with_transition_model(&self, bytes: &[u8], phones: Option<WasmSymbols>) -> Result<Self> {
        let phones = phones.as_ref().map(|table| &table.0);
        Ok(FstOrHmm::Fst(TransitionModel::read(bytes)?.apply_to(self.fst.clone(), phones)?).into())
    }

    /// Reads an HMM from one file.
    #[wasm_bindgen(js_name = readHmm)]
    pub fn read_hmm(bytes: &[u8]) -> Result<Self> {
        Ok(FstOrHmm::Hmm(Hmm::read(bytes)?).into())
    }

    /// Reads an HMM from a separate file for each of its tables.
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
        let present =
            titled.iter().filter_map(|&(title, bytes)| Some((title, "", bytes.as_deref()?)));
        Ok(FstOrHmm::Hmm(read_tables(&Vec::from_iter(present))?.1).into())
    }

    /// Reads a square matrix of weights as a machine.
    #[wasm_bindgen(js_name = readMatrix)]
    pub fn read_matrix(text: &str) -> Result<Self> {
        Ok(FstOrHmm::Fst(matrix::read(text)?).into())
    }

    /// Reads a word list as a machine.
    #[wasm_bindgen(js_name = readWords)]
    pub fn read_words(bytes: &[u8]) -> Result<Self> {
        Ok(FstOrHmm::Fst(word_list::read(bytes)?).into())
    }

    /// Reads an ARPA language model as a grammar (G).
    pub fn arpa(bytes: &[u8]) -> Result<Self> {
        Ok(FstOrHmm::Fst(Fst::arpa(bytes)?).into())
    }

    /// Reads a pronunciation dictionary as a lexicon (L).
    pub fn pronunciations(bytes: &[u8]) -> Result<Self> {
        Ok(FstOrHmm::Fst(Fst::pronunciations(bytes)?).into())
    }

    /// Returns the CTC topology for these tokens, which do not include the blank. `blank` is the
    /// blank's column in the scores.
    pub fn ctc(alphabet: Vec<String>, blank: f64) -> Result<Self> {
        Ok(FstOrHmm::Fst(Fst::ctc(&alphabet, checked_integer("blank", blank, 0)?)?).into())
    }
}

/// The columns of CTC scores, as a vocabulary names them.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct CtcTokens {
    /// The token (CTC output unit) of each column.
    tokens: Vec<String>,
    /// The blank's column.
    blank: usize,
    /// Whether the vocabulary leaves the blank out, so that its column could be the first or the
    /// last.
    is_blank_unlisted: bool,
}

/// Returns the languages of a file that has a vocabulary for each. Any other file has none.
#[wasm_bindgen(js_name = ctcLanguages)]
pub fn ctc_languages(bytes: &[u8]) -> Result<Vec<String>> {
    Ok(Vocabulary::read(bytes)?.languages.into_iter().map(|(name, _)| name).collect())
}

/// Reads a vocabulary, and returns the columns that it names.
#[wasm_bindgen(js_name = ctcTokens)]
pub fn ctc_tokens(bytes: &[u8], options: Ts<ModelOptions>) -> Result<Ts<CtcTokens>> {
    let vocabulary = Vocabulary::read(bytes)?;
    let CtcColumns { tokens, blank, .. } =
        vocabulary.assign_columns(&from_js(&options)?.ctc_options())?;
    let is_blank_unlisted = tokens[blank] == BLANK && !vocabulary.tokens.contains(&tokens[blank]);
    to_js(&CtcTokens { tokens, blank, is_blank_unlisted })
}
