//! Lets JavaScript read the scores of many utterances, one utterance at a time, with their
//! transcripts.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::files::WasmFiles;
use super::scores::{ScoreSettings, WasmScores, score_options};
use crate::Result;
use crate::format::{ScoreSet, Transcripts};
use crate::fst::Shared;

/// The utterances in a set of score files. Each is read only when it is asked for.
#[wasm_bindgen]
pub struct WasmScoreSet(pub(super) Shared<ScoreSet>);

/// The transcripts of the utterances in a set of scores.
#[wasm_bindgen]
pub struct WasmTranscripts(pub(super) Transcripts);

#[wasm_bindgen]
impl WasmFiles {
    /// Treats all the files as scores. `lengths` holds the length of each utterance in a padded
    /// batch: its number of frames, or its fraction of the longest.
    #[wasm_bindgen(js_name = asScores)]
    pub fn as_scores(&self, lengths: Option<Vec<f64>>) -> Result<WasmScoreSet> {
        let files = self.new_files.iter().map(|file| (file.name.clone(), file.to_source().bytes));
        Ok(WasmScoreSet(Shared::new(ScoreSet::new(files.collect(), lengths)?)))
    }
}

#[wasm_bindgen]
impl WasmScoreSet {
    /// The names of the utterances.
    #[wasm_bindgen(getter)]
    pub fn names(&self) -> Vec<String> {
        self.0.names().to_vec()
    }

    /// A warning for each file, or end of an archive, that was too damaged to list.
    #[wasm_bindgen(getter, js_name = leftOut)]
    pub fn left_out(&self) -> Vec<String> {
        self.0.left_out().to_vec()
    }

    /// Returns the index of the named utterance. Returns 0 if the name is missing or empty, or if
    /// there is only one utterance.
    pub fn find(&self, name: Option<String>) -> Result<usize> {
        self.0.find(name.as_deref())
    }

    /// Reads the scores of the utterance with this index.
    pub fn scores(&self, utterance: usize, settings: Ts<ScoreSettings>) -> Result<WasmScores> {
        self.0.scores(utterance, &score_options(&settings)?).map(WasmScores)
    }

    /// Reads a file of transcripts, and matches them to the utterances.
    pub fn transcripts(&self, bytes: &[u8]) -> Result<WasmTranscripts> {
        Transcripts::read(bytes, self.0.names()).map(WasmTranscripts)
    }
}

#[wasm_bindgen]
impl WasmTranscripts {
    /// Returns the words of the utterance with this index, if it has a transcript.
    pub fn of(&self, utterance: usize) -> Option<Vec<String>> {
        self.0.words_of(utterance).map(Into::into)
    }

    /// The warnings from reading the transcripts.
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }
}
