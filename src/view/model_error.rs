//! Describes a *model error*: an utterance for which even the unpruned or very wide *reference
//! decode* outputs words other than the transcript. No wider beam can remove such an error.

use serde::Serialize;

use crate::decode::word_spans::{WordSpan, spans_of_path};
use crate::fst::Fst;
use crate::tune::ReferenceRun;
use crate::tune::alignment::WordPair;
use crate::tune::transcript::{Transcript, TranscriptPath};

/// How the best path differs from the transcript, and from the best path that outputs the
/// transcript.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ModelError {
    /// The transcript, aligned with the words of the best path.
    pub pairs: Vec<WordPair>,
    /// The cost of the transcript's path, and the amount by which that exceeds the best path's
    /// cost. It is `None` if no complete path outputs the transcript.
    pub costs: Option<(f64, f64)>,
    /// The frames of each word on the transcript's path.
    pub spans: Vec<WordSpan>,
    /// The first frame in which the two paths are in different states.
    pub divergence_frame: Option<usize>,
    /// The transcript's words that the machine can never output.
    pub unwritable_words: Vec<String>,
}

impl ModelError {
    /// Describes the error. `path` is the best path that outputs `transcript`, if there is one.
    /// `topology_and_lexicon` holds the machines that the graph was composed from, if they are
    /// known. [`spans_of_path`] uses them to find where each word begins and ends.
    pub fn new(
        reference: &ReferenceRun,
        transcript: &Transcript,
        path: Option<&TranscriptPath>,
        topology_and_lexicon: Option<(&Fst, &Fst)>,
    ) -> Self {
        Self {
            pairs: transcript.align(reference.run()).pairs,
            costs: path.map(|path| (path.cost, path.excess_cost)),
            spans: path
                .map_or_else(Vec::new, |path| spans_of_path(&path.path, topology_and_lexicon)),
            divergence_frame: path.and_then(|path| first_divergent_frame(reference, path)),
            unwritable_words: transcript.unwritable_units(reference.run().fst().outputs()),
        }
    }
}

/// Returns the first frame, after frame 0, at whose end the best path and the transcript's path are
/// in different states.
fn first_divergent_frame(reference: &ReferenceRun, path: &TranscriptPath) -> Option<usize> {
    // Input-ε arcs can take a path through several states in one frame.
    let states = path.path.states();
    let frames = states.chunk_by(|(frame, _), (next_frame, _)| frame == next_frame);
    let last_states = frames.filter_map(|states| states.last());
    let &(frame, _) = last_states
        .skip(1)
        .find(|&&(frame, id)| reference.state_id_at(frame).is_some_and(|best| best != id))?;
    Some(frame)
}
