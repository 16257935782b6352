//! JavaScript bindings that compare the decoded words of one utterance with its transcript.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::run::WasmRun;
use crate::Result;
use crate::decode::Run;
use crate::tune::alignment::diff_outputs;
use crate::tune::scoring::Scoring;
use crate::tune::transcript::{
    Transcript, TranscriptAlignment, TranscriptPath, join_into_words, output_words,
};
use crate::tune::{OutputPart, ReferenceRun};

/// Prepares the `words` of a transcript, if there is one, for comparison with the output of `run`.
pub(super) fn transcript_for(
    run: &Run,
    words: Option<Vec<String>>,
    scoring: &Ts<Scoring>,
) -> Result<Option<Transcript>> {
    let scoring = from_js(scoring)?;
    Ok(words.map(|words| Transcript::new(run.fst().outputs(), &words, &scoring)))
}

#[wasm_bindgen]
impl WasmRun {
    /// Aligns this run's output with the `words` of a transcript, with the fewest errors.
    #[wasm_bindgen(js_name = alignWords)]
    pub fn align_words(
        &self,
        words: Vec<String>,
        scoring: Ts<Scoring>,
    ) -> Result<Ts<TranscriptAlignment>> {
        let transcript = Transcript::new(self.inner.fst().outputs(), &words, &from_js(&scoring)?);
        to_js(&transcript.align(&self.inner))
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
    pub(super) differing_transcript: Option<Transcript>,
    /// The best path that writes `differing_transcript`, or `None` if no path does.
    pub(super) path: Option<TranscriptPath>,
}

impl WasmTranscriptCheck {
    pub(super) fn new(reference: &ReferenceRun, transcript: Option<Transcript>) -> Result<Self> {
        let differing_transcript =
            transcript.filter(|transcript| !transcript.is_written_by(reference.run()));
        let path = match &differing_transcript {
            Some(transcript) => TranscriptPath::find(reference, transcript)?,
            None => None,
        };
        Ok(Self { differing_transcript, path })
    }
}
