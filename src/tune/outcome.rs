//! Decodes for the status, the cost and the amount of work alone. No trace is stored, so the path
//! and its output are not available.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::decode::{Decoder, Input, Policy, PrunedFrame, RequiredTokens, Status};
use crate::tropical::INF;
use crate::tropical::weight::equal_up_to_rounding;

/// The status and cost of a decode, and the work that it did.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Outcome {
    /// How the decode ended.
    pub status: Status,
    /// The path's cost, as [`Run::cost`](crate::decode::Run::cost) gives it.
    pub cost: f64,
    /// The number of survivors, summed over all frames from 1.
    pub survivors: f64,
    /// The number of arcs that leave survivors, summed over the frames.
    pub arcs: f64,
}

impl Outcome {
    /// Decodes in memory that does not grow with the input.
    pub fn of(decoder: &Decoder, input: &Input, policy: impl Into<Policy>) -> Result<Self> {
        Self::observing(decoder, input, &policy.into(), None)
    }

    /// Decodes as [`Self::of`] does, and shows each frame from 1 to `observer`. An observer sees
    /// the pruned states too, so the decoder cannot skip the work on them.
    pub(super) fn observing(
        decoder: &Decoder,
        input: &Input,
        policy: &Policy,
        mut observer: Option<&mut dyn FnMut(&PrunedFrame)>,
    ) -> Result<Self> {
        let mut outcome = Self { status: Status::NoPath, cost: INF, survivors: 0.0, arcs: 0.0 };
        let required_tokens =
            if observer.is_some() { RequiredTokens::AllReached } else { RequiredTokens::Survivors };
        decoder.run_viterbi(input, policy, required_tokens, &mut |pruned| {
            let is_last = pruned.frame == input.num_frames();
            if pruned.frame > 0 {
                outcome.survivors += pruned.survivors.len() as f64;
                if let Some(observe) = &mut observer {
                    observe(pruned);
                }
            }
            // No emitting arc is followed from the last frame.
            let include_emitting = !is_last;
            outcome.arcs += decoder.count_arcs_leaving(pruned, include_emitting) as f64;
            if is_last {
                let (status, cost, _) = decoder.best_final_token(pruned);
                outcome.status = status;
                outcome.cost = cost;
            }
            Ok(())
        })?;
        Ok(outcome)
    }

    /// Returns this outcome's cost above that of the unpruned outcome `reference`, or 0 if it is as
    /// good. Returns ∞ if its status is worse, because the cost of a partial path cannot be
    /// compared with that of a complete path.
    pub fn loss(&self, reference: &Self) -> f64 {
        cost_lost((self.status, self.cost), (reference.status, reference.cost))
    }
}

/// Computes [`Outcome::loss`] from the status and cost of a decode and of the *reference decode*,
/// the unpruned or very wide decode that it is compared with.
pub(super) fn cost_lost(
    (status, cost): (Status, f64),
    (reference_status, reference_cost): (Status, f64),
) -> f64 {
    // Statuses are ordered from best to worst.
    match status.cmp(&reference_status) {
        Ordering::Greater => INF,
        Ordering::Equal if cost > reference_cost && !equal_up_to_rounding(cost, reference_cost) => {
            cost - reference_cost
        }
        // The decode is as good, or better. It can be better if the reference decode was pruned.
        _ => 0.0,
    }
}
