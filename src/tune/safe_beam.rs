//! Finds the safe θ of one input, and the number of survivors at that θ. It does not store the
//! survivors of every frame, so it also works on inputs that are too long for that.
//!
//! The *safe θ* is the best path's widest *gap*, which is the path's cost above the best state of a
//! frame. Every θ from there up gives the unpruned result.

use serde::Serialize;

use super::diagnosis::ReferenceRun;
use super::evaluation::per_frame;
use super::reference::ReferenceKind;
use crate::Result;
use crate::decode::{Beam, Decoder, Input, Policy, RequiredTokens, Status};

/// The safe θ of one input, and the number of survivors at that θ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SafeBeam {
    /// The status of the unpruned decode.
    pub status: Status,
    /// The safe θ.
    pub theta: f64,
    /// The mean number of survivors in a frame, at the safe θ.
    pub survivors_per_frame: f64,
}

impl SafeBeam {
    /// Runs an unpruned decode to find the safe θ, and then a decode at that θ to count survivors.
    /// `progress` receives the fraction of the unpruned decode that is done.
    pub fn measure(
        decoder: &Decoder,
        input: &Input,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let (status, theta) = find_safe_theta(decoder, input, progress)?;
        let policy = Beam::new(theta, decoder.widest_beam().kappa())?.into();
        let mut survivors = 0.0;
        decoder.run_viterbi(input, &policy, RequiredTokens::Survivors, &mut |current| {
            // Frame 0 comes before the input and is never pruned, so it is not counted.
            if current.frame > 0 {
                survivors += current.survivors.len() as f64;
            }
            Ok(())
        })?;
        Ok(Self { status, theta, survivors_per_frame: per_frame(survivors, input.num_frames()) })
    }
}

/// Returns the status of the unpruned decode, and the safe θ. Each survivor inherits the widest gap
/// on its path from its parent, the previous frame's survivor on that path, so one forward pass is
/// enough.
fn find_safe_theta(
    decoder: &Decoder,
    input: &Input,
    progress: &mut dyn FnMut(f64),
) -> Result<(Status, f64)> {
    if decoder.needs_pruning() {
        let reference = ReferenceRun::within_work_limit(decoder, input, progress)?;
        return Ok((reference.run().status(), reference.safe_theta()));
    }
    if !decoder.tracks_parents() {
        // This decoder finds a survivor's parent only during a traceback.
        let unpruned =
            ReferenceRun::without_trace(decoder, input, ReferenceKind::Unpruned, progress)?;
        return Ok((unpruned.run().status(), unpruned.safe_theta()));
    }
    // For each survivor of the latest frame, the widest gap on its path.
    let mut widest_gaps = Vec::<f64>::new();
    let mut result = (Status::NoPath, 0.0);
    decoder.run_viterbi(input, &Policy::default(), RequiredTokens::Survivors, &mut |current| {
        progress(current.frame as f64 / input.num_frames().max(1) as f64);
        widest_gaps = Vec::from_iter(current.survivors.iter().map(|token| match current.frame {
            // Frame 0 is never pruned, so no θ is needed to keep its states.
            0 => 0.0,
            _ => widest_gaps[token.parent as usize].max(token.cost - current.best),
        }));
        if current.frame == input.num_frames() {
            let (status, _, best_index) = decoder.best_final_token(current);
            result = (status, widest_gaps[best_index]);
        }
        Ok(())
    })?;
    Ok(result)
}
