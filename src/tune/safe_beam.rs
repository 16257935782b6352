//! The safe θ and the work done at it, found without storing a trellis.

use serde::Serialize;

use super::Exact;
use super::reference::Reference;
use crate::Result;
use crate::decode::{Beam, Decoder, Input, Policy, Status, Wanted, conclude};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SafeBeam {
    /// How the unpruned run ends.
    pub status: Status,
    pub theta: f64,
    pub survivors_per_frame: f64,
}

impl SafeBeam {
    /// It costs an unpruned pass, of which `progress` is told, and a pruned one.
    pub fn of(decoder: &Decoder, input: &Input, progress: &mut dyn FnMut(f64)) -> Result<Self> {
        let (status, theta) = safe_theta(decoder, input, progress)?;
        let mut survivors = 0.0;
        decoder.run_viterbi(
            input,
            &Beam::new(theta, None)?.into(),
            Wanted::Survivors,
            &mut |pruned| {
                if pruned.frame > 0 {
                    survivors += pruned.survivors.len() as f64;
                }
                Ok(())
            },
        )?;
        Ok(Self {
            status,
            theta,
            survivors_per_frame: survivors / input.num_frames().max(1) as f64,
        })
    }
}

/// Each survivor carries the widest gap that its own path has had.
fn safe_theta(
    decoder: &Decoder,
    input: &Input,
    progress: &mut dyn FnMut(f64),
) -> Result<(Status, f64)> {
    if !decoder.tracks_parents() {
        let exact = Exact::lean(decoder, input, Reference::Unpruned, progress)?;
        return Ok((exact.run().status(), exact.safe_theta()));
    }
    let (mut gaps, mut outcome) = (Vec::<f64>::new(), (Status::NoPath, 0.0));
    decoder.run_viterbi(input, &Policy::default(), Wanted::Survivors, &mut |pruned| {
        progress(pruned.frame as f64 / input.num_frames().max(1) as f64);
        gaps = Vec::from_iter(pruned.survivors.iter().map(|token| match pruned.frame {
            0 => 0.0,
            _ => gaps[token.parent as usize].max(token.cost - pruned.best),
        }));
        if pruned.frame == input.num_frames() {
            let (status, _, winner) = conclude(decoder.fst(), pruned.survivors);
            outcome = (status, gaps[winner]);
        }
        Ok(())
    })?;
    Ok(outcome)
}
