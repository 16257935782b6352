//! Several ways of pruning, compared over the same inputs.

use serde::{Deserialize, Serialize};

use super::Outcome;
use crate::Result;
use crate::decode::{Beam, Decoder, Input, Policy};
use crate::tropical::INF;

/// How one way of pruning has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Standing {
    /// How many inputs it has decoded.
    pub inputs: usize,
    /// On how many it matched the unpruned result.
    pub exact: usize,
    /// On how many it ended with a worse status than that.
    pub failed: usize,
    /// The mean over the inputs on which it did not fail; ∞ if it failed on all.
    pub cost_lost: f64,
    /// Survivors in a frame, on average.
    pub survivors: f64,
    /// Arcs followed in a frame, on average.
    pub arcs: f64,
}

/// Entries may use different transforms of one machine.
#[derive(Debug)]
pub struct Contest {
    reference: Decoder,
    /// Each standing holds sums until it is read.
    entries: Vec<(Decoder, Policy, Standing)>,
    frames: usize,
}

impl Contest {
    /// `reference`, unpruned, says what is exact.
    pub fn new(reference: &Decoder) -> Self {
        Self { reference: reference.clone(), entries: Vec::new(), frames: 0 }
    }

    /// Adds an entry. All must come before the first input.
    pub fn enter(&mut self, decoder: &Decoder, policy: impl Into<Policy>) {
        self.entries.push((decoder.clone(), policy.into(), Standing::default()));
    }

    /// Decodes one more input with every entry.
    pub fn run(&mut self, input: &Input) -> Result<()> {
        let exact = Outcome::of(&self.reference, input, Beam::default())?;
        for (decoder, policy, sums) in &mut self.entries {
            let outcome = Outcome::watching(decoder, input, policy, None)?;
            let loss = outcome.loss(&exact);
            sums.inputs += 1;
            sums.exact += usize::from(loss == 0.0);
            sums.failed += usize::from(loss == INF);
            sums.cost_lost += if loss < INF { loss } else { 0.0 };
            sums.survivors += outcome.survivors;
            sums.arcs += outcome.arcs;
        }
        self.frames += input.num_frames();
        Ok(())
    }

    /// In the order of entry.
    pub fn standings(&self) -> Vec<Standing> {
        let frames = self.frames.max(1) as f64;
        let averaged = |&(_, _, sums): &(_, _, Standing)| Standing {
            cost_lost: if sums.failed == sums.inputs {
                INF
            } else {
                sums.cost_lost / (sums.inputs - sums.failed) as f64
            },
            survivors: sums.survivors / frames,
            arcs: sums.arcs / frames,
            ..sums
        };
        self.entries.iter().map(averaged).collect()
    }
}
