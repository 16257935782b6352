//! What a beam kept in vain, and what it should have kept.

use serde::Serialize;

use crate::decode::Run;
use crate::tune::Hindsight;

/// Summed over frames 1 to T.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HindsightTally {
    /// Survivors on a path within δ of the best.
    pub useful: usize,
    pub in_vain: usize,
    /// States on such a path that did not survive.
    pub missed: usize,
}

impl HindsightTally {
    pub fn of(run: &Run, hindsight: &Hindsight, delta: f64) -> Self {
        let mut tally = Self::default();
        for frame in 1..=run.num_frames() {
            for state in hindsight.within(frame, delta) {
                let survived =
                    run.survivors(frame).binary_search_by_key(&state, |token| token.state).is_ok();
                *if survived { &mut tally.useful } else { &mut tally.missed } += 1;
            }
        }
        Self { in_vain: run.total_survivors() - tally.useful, ..tally }
    }
}
