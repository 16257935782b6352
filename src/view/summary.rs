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
            num_frames: run.num_frames(),
            failed_frame: run.failed_frame(),
            total_survivors: run.total_survivors(),
            warnings: run.input().warnings().to_vec(),
        }
    }
}
