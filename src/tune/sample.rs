//! Simulates an input by following a random path through a model and observing it through noise.
//!
//! A saved workspace holds only the settings and the seed, so the same settings must give the same
//! input in every release.

use serde::{Deserialize, Serialize};

use super::random::Random;
use crate::decode::Input;
use crate::fst::{Arc, EPSILON, Fst, Hmm, Label, State};
use crate::number::format_short;
use crate::transform::potentials;
use crate::tropical::digraph::{Digraph, Edge};
use crate::tropical::{INF, distance};
use crate::{Error, Result, limits};

/// After this many input-ε arcs in a row, the path heads for a final state. It could otherwise stay
/// on a cycle of such arcs for ever.
const MAX_EPSILON_RUN: u32 = 1000;

/// The settings of a simulated input.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct Sampling {
    /// The seed that determines the path and the noise.
    pub seed: u32,
    /// The number of frames for which the path is a random walk. It then heads for the nearest
    /// final state.
    pub length: u32,
    /// For a machine, the standard deviation of the noise on a signal of amplitude 1. For an HMM,
    /// the probability that an observation is replaced by a uniformly random one.
    pub noise: f64,
    /// Whether the noise is doubled in the middle tenth of the input.
    pub burst: bool,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { seed: 1, length: 60, noise: 0.4, burst: false }
    }
}

/// A simulated input, with the output of the path that generated it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// The input, which suits the machine that it was sampled from and that machine's transforms.
    pub input: Input,
    /// The output symbols of the sampled path, which a decode should recover.
    pub truth: Vec<String>,
}

impl Sampling {
    /// Returns the noise level of `frame`, counted from 0, in an input of `num_frames`.
    fn noise_at(&self, frame: usize, num_frames: usize) -> f64 {
        // The middle tenth runs from 9/20 to 11/20 of the input.
        let is_in_middle = (9 * num_frames..11 * num_frames).contains(&(20 * frame));
        if self.burst && is_in_middle { 2.0 * self.noise } else { self.noise }
    }

    /// Returns the arcs of a random complete path. Each arc is chosen with probability proportional
    /// to e^(−w), where w is its weight after pushing.
    fn random_path(&self, fst: &Fst, random: &mut Random) -> Result<Vec<Arc>> {
        if !(0.0..INF).contains(&self.noise) {
            return Err(Error::invalid_option(
                "The noise",
                "a finite number from 0 up",
                format_short(self.noise),
            ));
        }
        limits::FRAMES.check(self.length as usize)?;
        let hops = hops_to_final(fst);
        // A machine with a negative cycle has no potentials, so its own weights are used.
        let potentials = potentials(fst).unwrap_or_else(|_| vec![0.0; fst.num_states()]);
        let can_finish = |&state: &State| hops[state as usize] < INF;
        let no_path_error = || {
            Error::Mismatch("No path leads to a final state, so there is nothing to sample.".into())
        };
        let mut state = fst.start().filter(can_finish).ok_or_else(no_path_error)?;
        let mut path = Vec::new();
        let mut frames = 0;
        let mut epsilon_run = 0;
        loop {
            // The random walk may take any arc from which a final state can be reached. After the
            // walk, each arc must lead closer to a final state, so the path ends at the first one.
            let is_walking = frames < self.length && epsilon_run < MAX_EPSILON_RUN;
            let hop_limit = if is_walking { INF } else { hops[state as usize] };
            let is_allowed = |arc: &&Arc| arc.weight < INF && hops[arc.target as usize] < hop_limit;
            let candidates: Vec<&Arc> = fst.arcs_from(state).iter().filter(is_allowed).collect();
            // Pushing would also subtract this state's potential, which is the same for every arc.
            let costs = candidates.iter().map(|arc| arc.weight + potentials[arc.target as usize]);
            let Some(choice) = random.choose_by_cost(costs) else {
                return Ok(path);
            };
            let arc = *candidates[choice];
            if arc.input == EPSILON {
                epsilon_run += 1;
            } else {
                frames += 1;
                epsilon_run = 0;
            }
            state = arc.target;
            path.push(arc);
        }
    }

    /// Simulates scores by sending a random path's input labels through Gaussian noise.
    ///
    /// If all input symbols are bit strings of one length, each is sent bit by bit as ±1, like a
    /// channel code. Otherwise each label is sent as a one-hot vector. A label's cost is its
    /// negative log-likelihood under that noise, relative to the likeliest label of the frame.
    pub fn of_machine(&self, fst: &Fst) -> Result<Sample> {
        let mut random = Random(self.seed.into());
        let path = self.random_path(fst, &mut random)?;
        let labels: Vec<Label> =
            path.iter().map(|arc| arc.input).filter(|&label| label != EPSILON).collect();
        let symbols: Vec<&[u8]> = fst.inputs().names().map(str::as_bytes).collect();
        limits::CELLS.check(labels.len().saturating_mul(symbols.len()))?;
        let are_bit_strings = symbols.iter().all(|symbol| {
            symbol.len() == symbols[0].len() && symbol.iter().all(|bit| b"01".contains(bit))
        });
        let signal_of = |bit: &u8| if *bit == b'1' { 1.0 } else { -1.0 };

        let mut costs = Vec::new();
        for (frame, &label) in labels.iter().enumerate() {
            // `symbols` leaves out ε, which is label 0.
            let sent_index = label as usize - 1;
            let noise = self.noise_at(frame, labels.len());
            let mut add_noise = |signal: f64| signal + noise * random.normal();
            // For each symbol, the dot product of its clean signal with the received signal.
            let correlations: Vec<f64> = if are_bit_strings {
                let received: Vec<f64> =
                    symbols[sent_index].iter().map(|bit| add_noise(signal_of(bit))).collect();
                let correlate = |symbol: &&[u8]| {
                    symbol.iter().zip(&received).map(|(bit, value)| signal_of(bit) * value).sum()
                };
                symbols.iter().map(correlate).collect()
            } else {
                let one_hot = |index| if index == sent_index { 1.0 } else { 0.0 };
                (0..symbols.len()).map(|index| add_noise(one_hot(index))).collect()
            };
            let best = correlations.iter().copied().fold(-INF, f64::max);
            // The likeliest label is a case of its own, to avoid 0 / 0 when there is no noise.
            costs.extend(correlations.iter().map(|&correlation| {
                if correlation == best { 0.0 } else { (best - correlation) / (noise * noise) }
            }));
        }
        let truth = fst.outputs().names_of(path.iter().map(|arc| arc.output));
        Ok(Sample { input: Input::from_label_costs(fst, costs), truth })
    }

    /// Simulates observations by drawing one from each state on a random path through the HMM.
    pub fn of_hmm(&self, hmm: &Hmm) -> Result<Sample> {
        let mut random = Random(self.seed.into());
        let path = self.random_path(hmm.fst(), &mut random)?;
        let symbols: Vec<&str> = hmm.observations().names().collect();
        let observe = |(frame, arc): (usize, &Arc)| {
            let is_replaced = random.uniform() < self.noise_at(frame, path.len());
            // The table has a row for each observation and a column for each state.
            let emission_costs =
                hmm.emission_costs.iter().skip(arc.target as usize).step_by(hmm.num_states());
            // Equal costs make the draw uniform.
            let costs = emission_costs.map(|&cost| if is_replaced { 0.0 } else { cost });
            symbols[random.choose_by_cost(costs).unwrap_or(0)]
        };
        let observations: Vec<&str> = path.iter().enumerate().map(observe).collect();
        let truth = hmm.fst().outputs().names_of(path.iter().map(|arc| arc.output));
        Ok(Sample { input: Input::observations(hmm, &observations)?, truth })
    }
}

/// Returns the least number of arcs from each state to a final state, or ∞ where there is no path.
fn hops_to_final(fst: &Fst) -> Vec<f64> {
    let mut reversed: Digraph = fst.reversed_digraph();
    reversed.items_mut().iter_mut().for_each(|edge| *edge = Edge { weight: 1.0, ..*edge });
    let finals = fst.final_weights().iter().map(|&weight| if weight < INF { 0.0 } else { INF });
    // This cannot fail, because no weight is negative.
    distance::shortest_distances(&reversed, finals.collect()).unwrap_or_default()
}
