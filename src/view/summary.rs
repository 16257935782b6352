//! The main results of a decode: its status, cost and output. A [`Run`] is the full result.

use serde::Serialize;

use crate::decode::{Run, Status};

/// The main results of one decode.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct RunSummary {
    /// Whether the decode reached a final state, reached only other states, or ran out of states.
    pub status: Status,
    /// The cost of the resulting path.
    pub cost: f64,
    /// The output symbols of that path.
    pub output: Vec<String>,
    /// The output as one string.
    pub text: String,
    /// Whether the output symbols are letters or word pieces, so that only `text` is readable.
    pub is_running_text: bool,
    /// The input symbol of `failed_frame`, if the decode failed because no arc has that symbol.
    pub unread_symbol: Option<String>,
    pub num_frames: usize,
    /// The frame that reached no state, if there is one.
    pub failed_frame: Option<usize>,
    /// The number of survivors, summed over the frames.
    pub total_survivors: usize,
    /// The warnings about the input.
    pub warnings: Vec<String>,
}

impl RunSummary {
    pub fn of(run: &Run) -> Self {
        Self {
            status: run.status(),
            cost: run.cost(),
            output: run.output(),
            text: run.text(),
            is_running_text: run.fst().outputs().are_subword_units(),
            unread_symbol: run
                .failed_frame()
                .filter(|&frame| run.input().first_unreadable_frame == Some(frame))
                .and_then(|frame| run.input().symbol(frame).map(Into::into)),
            num_frames: run.num_frames(),
            failed_frame: run.failed_frame(),
            total_survivors: run.total_survivors(),
            warnings: run.input().warnings().to_vec(),
        }
    }
}
