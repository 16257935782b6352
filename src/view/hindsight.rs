//! Compares the survivors of a pruned decode with the states that were worth keeping in hindsight.
//! A state of a frame was worth keeping if it lies on a path whose cost is within a margin δ of the
//! best path's cost. [`Hindsight`] lists those states.

use serde::Serialize;

use crate::decode::Run;
use crate::tune::Hindsight;

/// Counts of states, each summed over all frames but frame 0, which is never pruned.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HindsightCounts {
    /// The number of survivors that lie on a path within δ of the best.
    pub useful: usize,
    /// The number of survivors that lie on no such path.
    pub wasted: usize,
    /// The number of states that lie on such a path but did not survive.
    pub missed: usize,
}

impl HindsightCounts {
    /// Counts the states of the pruned `run`, for the margin δ = `delta`.
    pub fn new(run: &Run, hindsight: &Hindsight, delta: f64) -> Self {
        let mut useful = 0;
        let mut missed = 0;
        for frame in 1..=run.num_frames() {
            for state in hindsight.within_run(run, frame, delta) {
                let survivors = run.survivors(frame);
                if state.is_some_and(|state| {
                    survivors.binary_search_by_key(&state, |it| it.state).is_ok()
                }) {
                    useful += 1;
                } else {
                    missed += 1;
                }
            }
        }
        Self { useful, wasted: run.total_survivors() - useful, missed }
    }
}
