//! The Viterbi loop: emit, close, prune.

use super::frontier::{Frontier, Token};
use super::network::Network;
use super::run::{Kept, Run};
use super::{Beam, Input};
use crate::fst::{Fst, Shared};
use crate::tropical::weight::least;
use crate::{Result, limits};

/// A machine made ready for decoding. Make it once and decode many inputs or beams.
///
/// ```
/// use tropiscope::decode::{Beam, Decoder, Input};
/// use tropiscope::fst::Fst;
/// let fst = Fst::read(b"0 1 a A 1\n0 1 a B 2\n1\n", &Default::default())?;
/// let run = Decoder::new(&fst)?.decode(&Input::symbols(&fst, &["a"])?, Beam::default())?;
/// assert_eq!((run.cost(), run.output()), (1.0, vec!["A".to_owned()]));
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(super) network: Shared<Network>,
}

impl Decoder {
    /// Fails on a negative cycle of input-ε arcs that the start reaches. O(V + E) without one.
    pub fn new(fst: &Fst) -> Result<Self> {
        Ok(Self { network: Shared::new(Network::new(fst)?) })
    }

    /// The best path that `beam` lets through. Time follows the arcs that leave survivors, and
    /// memory the survivors, at 16 bytes each; past [`limits::TRACE_BYTES`] it fails.
    pub fn decode(&self, input: &Input, beam: Beam) -> Result<Run> {
        self.decode_reporting(input, beam, &mut |_| {})
    }

    /// As [`Self::decode`], telling `progress` the share of the frames done.
    pub(crate) fn decode_reporting(
        &self,
        input: &Input,
        beam: Beam,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Run> {
        let (mut trace, mut bytes) = (Vec::new(), 0);
        let frontier = self.sweep(input, beam, |best, theta, survivors| {
            bytes += size_of::<Kept>() + size_of_val(survivors);
            limits::TRACE_BYTES.check(bytes)?;
            progress(trace.len() as f64 / input.num_frames().max(1) as f64);
            trace.push(Kept { best, theta, survivors: survivors.into() });
            Ok(())
        })?;
        Ok(Run::new(self.clone(), input.clone(), beam, trace, frontier))
    }

    /// Hands `visit` each frame's best cost, θ and survivors, from frame 0 to the last that has any.
    pub(super) fn sweep(
        &self,
        input: &Input,
        beam: Beam,
        mut visit: impl FnMut(f64, f64, &[Token]) -> Result<()>,
    ) -> Result<Frontier> {
        input.check_suits(&self.network.fst)?;
        let mut frontier = Frontier::new(&self.network, input);
        let (mut tokens, mut scratch) = (Vec::new(), Vec::new());
        for frame in 0..=input.num_frames() {
            frontier.advance(&self.network, input, frame, &tokens);
            frontier.read_into(&mut tokens);
            if tokens.is_empty() {
                break;
            }
            let best = least(tokens.iter().map(|token| token.cost));
            let beam = if frame == 0 { Beam::default() } else { beam };
            beam.prune(&mut tokens, best, &mut scratch);
            visit(best, beam.theta(), &tokens)?;
        }
        Ok(frontier)
    }
}
