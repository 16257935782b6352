//! The Viterbi loop: emit, close, prune.

use super::beam::keep_cheapest;
use super::frontier::{Frontier, Token};
use super::network::Method;
use super::sparse::Sparse;
use super::{Decoder, Input, Policy, Why, slack};
use crate::Result;
use crate::tropical::INF;
use crate::tropical::weight::least;

/// One frame, just after pruning. Tokens are in ascending order of state.
pub(crate) struct Pruned<'a> {
    pub frame: usize,
    pub best: f64,
    pub theta: f64,
    pub why: Why,
    /// Whole only if [`Wanted::AllReached`].
    pub reached: &'a [Token],
    /// How many were left before κ.
    pub within_theta: usize,
    pub survivors: &'a [Token],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Work on states that θ will prune may be skipped.
    Survivors,
    AllReached,
}

impl Decoder {
    /// Hands `visit` each frame, from 0 to the last that has any state.
    pub(crate) fn sweep(
        &self,
        input: &Input,
        policy: &Policy,
        wanted: Wanted,
        visit: &mut dyn FnMut(&Pruned) -> Result<()>,
    ) -> Result<()> {
        let network = &*self.network;
        input.check_suits(&network.fst)?;
        let (mut plain, mut sparse, mut steering) =
            (Frontier::new(network, input), None, policy.steering());
        let (mut reached, mut survivors, mut scratch) = (Vec::new(), Vec::new(), Vec::new());
        let mut dense_scratch = Default::default();
        let may_cut = wanted == Wanted::Survivors && steering.is_none();
        for frame in 0..=input.num_frames() {
            let (mut theta, mut why) =
                if frame == 0 { (INF, Why::Fixed) } else { policy.planned(frame) };
            let method = if frame == 0 { &Method::Plain } else { &network.method };
            let best = match method {
                Method::Sparse => {
                    let (sparse, costs) = (
                        sparse.get_or_insert_with(|| Sparse::new(network)),
                        plain.label_costs(input, frame),
                    );
                    sparse.advance(
                        network,
                        costs,
                        &survivors,
                        if may_cut { theta } else { INF },
                        &mut reached,
                    )
                }
                Method::Dense(dense) => dense.advance(
                    plain.label_costs(input, frame),
                    &survivors,
                    &mut dense_scratch,
                    &mut reached,
                ),
                Method::Plain => {
                    plain.advance(network, input, frame, &survivors);
                    plain.read_into(&mut reached);
                    least(reached.iter().map(|token| token.cost))
                }
            };
            if reached.is_empty() {
                break;
            }
            if let Some(steering) = steering.as_mut().filter(|_| frame > 0) {
                let steered = steering.decide(reached.iter().map(|token| token.cost - best));
                if why != Why::Scheduled {
                    (theta, why) = steered;
                }
                steering.previous = theta;
            }
            if may_cut && (theta == INF || matches!(method, Method::Sparse)) {
                std::mem::swap(&mut survivors, &mut reached);
            } else {
                keep_within(&reached, best, theta, &mut survivors);
            }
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
        Ok(())
    }
}

#[inline(never)]
fn keep_within(reached: &[Token], best: f64, theta: f64, survivors: &mut Vec<Token>) {
    survivors.clear();
    survivors.extend(reached.iter().filter(|token| slack(theta, best, token.cost) >= 0.0));
}
