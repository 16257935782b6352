//! The number of survivors over a whole decode, reduced to a few hundred values for a strip chart.

use serde::{Deserialize, Serialize};

use crate::decode::Run;

/// The most bins into which the frames are divided.
const MAX_BINS: usize = 400;

/// The survivor counts of a whole decode.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OverviewView {
    /// The greatest number of survivors in each bin. The bins divide the frames evenly.
    pub survivors: Vec<usize>,
}

impl OverviewView {
    pub fn of(run: &Run) -> Self {
        // Frame 0, which comes before any input, counts too.
        let total_frames = run.num_frames() + 1;
        let num_bins = MAX_BINS.min(total_frames);
        let max_survivors = |bin: usize| {
            (bin * total_frames / num_bins..(bin + 1) * total_frames / num_bins)
                .map(|frame| run.survivors(frame).len())
                .max()
        };
        Self { survivors: (0..num_bins).filter_map(max_survivors).collect() }
    }
}
