//! Files that JavaScript reads a piece at a time, and the scores in them.

use std::borrow::Cow;
use std::ops::Range;

use js_sys::{Function, Reflect, Uint8Array};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::files::WasmFiles;
use super::scores::{ScoreSettings, WasmScores, options};
use crate::format::{ScoreSet, Store, Transcripts};
use crate::fst::Shared;
use crate::{Error, Result};

/// `read` takes a start and an end, and gives a Uint8Array.
#[derive(Debug)]
pub(super) struct JsStore {
    pub size: u64,
    pub read: Function,
}

impl Store for JsStore {
    fn size(&self) -> u64 {
        self.size
    }

    fn fetch(&self, range: Range<u64>) -> Result<Cow<'_, [u8]>> {
        let [start, end] = [range.start, range.end].map(|offset| JsValue::from(offset as f64));
        match self.read.call2(&JsValue::NULL, &start, &end) {
            Ok(bytes) => Ok(bytes.unchecked_into::<Uint8Array>().to_vec().into()),
            Err(thrown) => {
                let message =
                    Reflect::get(&thrown, &"message".into()).ok().and_then(|it| it.as_string());
                Err(Error::Mismatch(format!(
                    "The file could not be read: {}",
                    message.unwrap_or_default()
                )))
            }
        }
    }
}

#[wasm_bindgen]
pub struct WasmScoreSet(pub(super) Shared<ScoreSet>);

#[wasm_bindgen]
pub struct WasmTranscripts(pub(super) Transcripts);

#[wasm_bindgen]
impl WasmFiles {
    /// Takes them all for scores.
    #[wasm_bindgen(js_name = asScores)]
    pub fn as_scores(&self, lengths: Option<Vec<f64>>) -> Result<WasmScoreSet> {
        let files = self.new.iter().map(|file| (file.name.clone(), file.shared_store()));
        Ok(WasmScoreSet(Shared::new(ScoreSet::new(files.collect(), lengths)?)))
    }
}

#[wasm_bindgen]
impl WasmScoreSet {
    #[wasm_bindgen(getter)]
    pub fn names(&self) -> Vec<String> {
        self.0.names().to_vec()
    }

    pub fn find(&self, name: Option<String>) -> Result<usize> {
        self.0.find(name.as_deref())
    }

    pub fn scores(&self, utterance: usize, settings: Ts<ScoreSettings>) -> Result<WasmScores> {
        self.0.scores(utterance, &options(&settings)?).map(WasmScores)
    }

    pub fn transcripts(&self, bytes: &[u8]) -> Result<WasmTranscripts> {
        Transcripts::read(bytes, self.0.names()).map(WasmTranscripts)
    }
}

#[wasm_bindgen]
impl WasmTranscripts {
    pub fn of(&self, utterance: usize) -> Option<Vec<String>> {
        self.0.of(utterance).map(Into::into)
    }

    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings.clone()
    }
}
