//! A decode's result and work, without its trace.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::decode::{Decoder, Input, Policy, Pruned, Status, Wanted, conclude};
use crate::tropical::INF;
use crate::tropical::weight::same;

/// What a decode gives and what it takes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// As [`Run::cost`](crate::decode::Run::cost).
    pub cost: f64,
    /// Summed over frames 1 to T.
    pub survivors: f64,
    /// The arcs that leave survivors, summed over the frames.
    pub arcs: f64,
}

impl Outcome {
    /// Decodes in memory that does not grow with the input.
    pub fn of(decoder: &Decoder, input: &Input, policy: impl Into<Policy>) -> Result<Self> {
        Self::watching(decoder, input, &policy.into(), None)
    }

    pub(super) fn watching(
        decoder: &Decoder,
        input: &Input,
        policy: &Policy,
        mut watch: Option<&mut dyn FnMut(&Pruned)>,
    ) -> Result<Self> {
        let mut outcome = Self { status: Status::NoPath, cost: INF, survivors: 0.0, arcs: 0.0 };
        let wanted = if watch.is_some() { Wanted::AllReached } else { Wanted::Survivors };
        decoder.run_viterbi(input, policy, wanted, &mut |pruned| {
            let is_last = pruned.frame == input.num_frames();
            if pruned.frame > 0 {
                outcome.survivors += pruned.survivors.len() as f64;
                watch.iter_mut().for_each(|watch| watch(pruned));
            }
            outcome.arcs += decoder.arcs_leaving(pruned.survivors, !is_last) as f64;
            if is_last {
                (outcome.status, outcome.cost, _) = conclude(decoder.fst(), pruned.survivors);
            }
            Ok(())
        })?;
        Ok(outcome)
    }

    /// How much worse it is than the unpruned outcome: 0 if it is as good, and ∞ if its status is
    /// worse, since a partial path's cost cannot be compared with a complete one's.
    pub fn loss(&self, exact: &Self) -> f64 {
        loss((self.status, self.cost), (exact.status, exact.cost))
    }
}

pub(super) fn loss((status, cost): (Status, f64), (best_status, best_cost): (Status, f64)) -> f64 {
    // A reference that is itself a wide beam can be beaten.
    match status.cmp(&best_status) {
        Ordering::Greater => INF,
        Ordering::Equal if cost > best_cost && !same(cost, best_cost) => cost - best_cost,
        _ => 0.0,
    }
}
