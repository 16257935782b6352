//! One utterance's result against its transcript.

use serde::Serialize;

use crate::decode::word_spans::{WordSpan, word_spans};
use crate::fst::Fst;
use crate::tune::Exact;
use crate::tune::transcript::{TranscriptPath, unwritable, words_of};
use crate::tune::word_errors::{WordPair, word_pairs};

/// The reference's words are not the transcript, so no beam can mend them.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ModelError {
    /// The transcript against the reference's words.
    pub pairs: Vec<WordPair>,
    /// Of the transcript's own path, and how far above the reference's. Missing if there is none.
    pub costs: Option<(f64, f64)>,
    pub spans: Vec<WordSpan>,
    /// The first frame in which the two paths are in different states.
    pub parts_at: Option<usize>,
    /// The transcript's words that the machine cannot write.
    pub unknown: Vec<String>,
}

impl ModelError {
    /// `parts` are as for [`word_spans`].
    pub fn of(
        reference: &Exact,
        said: &[String],
        path: Option<&TranscriptPath>,
        parts: Option<(&Fst, &Fst)>,
    ) -> Self {
        let outputs = reference.run().fst().outputs();
        let parts_at = path.and_then(|path| {
            let last_in_frame = path.states.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last);
            let mut stops = last_in_frame.zip(&reference.stops).skip(1);
            stops.find(|((_, state), stop)| *state != stop.state).map(|(&(frame, _), _)| frame)
        });
        Self {
            pairs: word_pairs(said, &words_of(reference.run())),
            costs: path.map(|path| (path.run.cost(), path.lost_by)),
            spans: path.map_or_else(Vec::new, |path| word_spans(&path.run, parts)),
            parts_at,
            unknown: unwritable(outputs, said).into_iter().cloned().collect(),
        }
    }
}
