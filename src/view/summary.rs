//! The headline facts of a decode.

use serde::Serialize;

use crate::decode::{Run, Status};

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct RunSummary {
    pub status: Status,
    pub cost: f64,
    pub output: Vec<String>,
    pub text: String,
    /// Whether the output is letters or word pieces, so that only `text` is fit to read.
    pub is_running_text: bool,
    /// The symbol at which the decode stopped, if that is on no arc.
    pub unread_symbol: Option<String>,
    pub num_frames: usize,
    pub failed_frame: Option<usize>,
    pub total_survivors: usize,
    pub warnings: Vec<String>,
}

impl RunSummary {
    pub fn of(run: &Run) -> Self {
        Self {
            status: run.status(),
            cost: run.cost(),
            output: run.output(),
            text: run.text(),
            is_running_text: run.fst().outputs().are_running_text(),
            unread_symbol: run
                .failed_frame()
                .filter(|&frame| run.input().unread_frame == Some(frame))
                .and_then(|frame| run.input().symbol(frame).map(Into::into)),
            num_frames: run.num_frames(),
            failed_frame: run.failed_frame(),
            total_survivors: run.total_survivors(),
            warnings: run.input().warnings().to_vec(),
        }
    }
}
