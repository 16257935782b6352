//! Decodes for the result alone, without any frames to look at.

use serde::Serialize;

use super::{Decoder, Input, Policy, Run, Status};
use crate::Result;

/// The result of a decode.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Transcription {
    /// How the decode ended.
    pub status: Status,
    /// The path's cost, which is ∞ if there is no path.
    pub cost: f64,
    /// The path's output symbols.
    pub output: Vec<String>,
    /// The output, joined into words.
    pub text: String,
}

impl From<Run> for Transcription {
    fn from(run: Run) -> Self {
        Self { status: run.status(), cost: run.cost(), output: run.output(), text: run.text() }
    }
}

impl Decoder {
    /// Returns the result that [`Self::decode`] would give. It keeps no trace, so it needs little
    /// memory for an input of any length.
    pub fn transcribe(&self, input: &Input, policy: impl Into<Policy>) -> Result<Transcription> {
        let policy = policy.into();
        if self.graph.pairs().is_some()
            && let Some(transcription) = self.transcribe_pairs(input, &policy)?
        {
            return Ok(transcription);
        }
        self.decode_checkpointed(input, policy, &mut |_| {}).map(Into::into)
    }
}
