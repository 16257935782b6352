//! The whole run at a glance.

use serde::{Deserialize, Serialize};

use crate::decode::Run;

const STRETCHES: usize = 400;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OverviewView {
    /// The most survivors in each of some equal stretches of the frames.
    pub survivors: Vec<usize>,
}

impl OverviewView {
    pub fn of(run: &Run) -> Self {
        let (frames, stretches) = (run.num_frames() + 1, STRETCHES.min(run.num_frames() + 1));
        let most = |at: usize| {
            (at * frames / stretches..(at + 1) * frames / stretches)
                .map(|frame| run.survivors(frame).len())
                .max()
        };
        Self { survivors: (0..stretches).filter_map(most).collect() }
    }
}
