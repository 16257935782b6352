//! JavaScript bindings that compare the decoded words of one utterance with its transcript.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::to_js;
use super::model::WasmModel;
use super::run::WasmRun;
use crate::Result;
use crate::tune::alignment::{WordPair, align_words, diff_outputs};
use crate::tune::transcript::{TranscriptPath, join_into_words, match_output_case, output_words};
use crate::tune::{OutputPart, ReferenceRun};

#[wasm_bindgen]
impl WasmModel {
    /// Returns the transcript in the upper or lower case that this machine writes.
    #[wasm_bindgen(js_name = matchOutputCase)]
    pub fn match_output_case(&self, transcript: Vec<String>) -> Vec<String> {
        match_output_case(self.fst.outputs(), &transcript)
    }
}

#[wasm_bindgen]
impl WasmRun {
    /// Aligns this run's words with `transcript`, with the fewest word errors.
    #[wasm_bindgen(js_name = alignWords)]
    pub fn align_words(&self, transcript: Vec<String>) -> Result<Vec<Ts<WordPair>>> {
        align_words(&transcript, &output_words(&self.inner)).iter().map(to_js).collect()
    }

    /// Returns a diff from the words that `expected_symbols` form to this run's words.
    #[wasm_bindgen(js_name = diffWords)]
    pub fn diff_words(&self, expected_symbols: Vec<String>) -> Result<Vec<Ts<OutputPart>>> {
        let expected_words = join_into_words(self.inner.fst().outputs(), expected_symbols);
        diff_outputs(&expected_words, &output_words(&self.inner)).iter().map(to_js).collect()
    }
}

/// The result of checking the unpruned or very wide reference decode against a transcript.
#[wasm_bindgen]
pub struct WasmTranscriptCheck {
    /// The transcript, or `None` if there is none or the reference decode has the same words.
    pub(super) differing_transcript: Option<Vec<String>>,
    /// The best path that writes `differing_transcript`, or `None` if no path does.
    pub(super) path: Option<TranscriptPath>,
}

impl WasmTranscriptCheck {
    pub(super) fn new(reference: &ReferenceRun, transcript: Option<Vec<String>>) -> Result<Self> {
        let differing_transcript =
            transcript.filter(|transcript| *transcript != output_words(reference.run()));
        let path = match &differing_transcript {
            Some(transcript) => TranscriptPath::find(reference, transcript)?,
            None => None,
        };
        Ok(Self { differing_transcript, path })
    }
}
