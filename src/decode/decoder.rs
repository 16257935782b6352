//! The Viterbi loop: emit, close, prune.

use super::beam::keep_cheapest;
use super::frontier::{Frontier, Token};
use super::network::Network;
use super::run::{Kept, Run};
use super::{Input, Policy, Why, slack};
use crate::fst::{Fst, Shared};
use crate::tropical::INF;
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

    /// The best path that a [`Beam`](super::Beam) or a [`Policy`] lets through.
    ///
    /// Time follows the arcs that leave survivors, and
    /// memory the survivors, at 16 bytes each; past [`limits::TRACE_BYTES`] it fails.
    pub fn decode(&self, input: &Input, policy: impl Into<Policy>) -> Result<Run> {
        self.decode_reporting(input, policy.into(), &mut |_| {})
    }

    /// As [`Self::decode`], telling `progress` the share of the frames done.
    pub(crate) fn decode_reporting(
        &self,
        input: &Input,
        policy: Policy,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Run> {
        let (mut trace, mut bytes) = (Vec::new(), 0);
        let frontier = self.sweep(
            input,
            &policy,
            |&Pruned { frame, best, theta, why, survivors, .. }| {
                bytes += size_of::<Kept>() + size_of_val(survivors);
                limits::TRACE_BYTES.check(bytes)?;
                progress(frame as f64 / input.num_frames().max(1) as f64);
                trace.push(Kept { best, theta, why, survivors: survivors.into() });
                Ok(())
            },
        )?;
        Ok(Run::new(self.clone(), input.clone(), policy, trace, frontier))
    }

    /// The machine.
    pub fn fst(&self) -> &Fst {
        &self.network.fst
    }

    /// How many input-ε arcs, and emitting ones if they will `read_on`, leave the tokens.
    pub(crate) fn arcs_leaving(&self, tokens: &[Token], read_on: bool) -> usize {
        let Network { emitting, epsilons, .. } = &*self.network;
        let leaving = |token: &Token| {
            epsilons.range(token.state).len()
                + usize::from(read_on) * emitting.range(token.state).len()
        };
        tokens.iter().map(leaving).sum()
    }

    /// Hands `visit` each frame, from 0 to the last that has any state.
    pub(crate) fn sweep(
        &self,
        input: &Input,
        policy: &Policy,
        mut visit: impl FnMut(&Pruned) -> Result<()>,
    ) -> Result<Frontier> {
        input.check_suits(&self.network.fst)?;
        let (mut frontier, mut steering) = (Frontier::new(&self.network, input), policy.steering());
        let (mut reached, mut survivors, mut scratch) = (Vec::new(), Vec::new(), Vec::new());
        for frame in 0..=input.num_frames() {
            frontier.advance(&self.network, input, frame, &survivors);
            frontier.read_into(&mut reached);
            if reached.is_empty() {
                break;
            }
            let best = least(reached.iter().map(|token| token.cost));
            let (mut theta, mut why) =
                if frame == 0 { (INF, Why::Fixed) } else { policy.planned(frame) };
            if let Some(steering) = steering.as_mut().filter(|_| frame > 0) {
                let steered = steering.decide(reached.iter().map(|token| token.cost - best));
                if why != Why::Scheduled {
                    (theta, why) = steered;
                }
                steering.previous = theta;
            }
            survivors.clear();
            survivors.extend(reached.iter().filter(|token| slack(theta, best, token.cost) >= 0.0));
            let within_theta = survivors.len();
            if let Some(kappa) =
                policy.beam.kappa().filter(|&kappa| frame > 0 && kappa < within_theta)
            {
                keep_cheapest(&mut survivors, kappa, &mut scratch);
            }
            visit(&Pruned {
                frame,
                best,
                theta,
                why,
                reached: &reached,
                within_theta,
                survivors: &survivors,
            })?;
        }
        Ok(frontier)
    }
}

/// One frame, just after pruning. Tokens are in ascending order of state.
pub(crate) struct Pruned<'a> {
    pub frame: usize,
    pub best: f64,
    pub theta: f64,
    pub why: Why,
    pub reached: &'a [Token],
    /// How many were left before κ.
    pub within_theta: usize,
    pub survivors: &'a [Token],
}
