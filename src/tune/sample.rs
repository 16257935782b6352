//! Simulated input: a random path through the model, observed through noise.
//!
//! Saved work holds only the seed, so the same settings must give the same input in every release.

use serde::{Deserialize, Serialize};

use crate::decode::Input;
use crate::fst::{Arc, EPSILON, Fst, Hmm, Label, State};
use crate::number::short;
use crate::transform::potentials;
use crate::tropical::digraph::{Digraph, Edge};
use crate::tropical::weight::least;
use crate::tropical::{INF, distance};
use crate::{Error, Result, limits};

/// How to simulate an input.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct Sampling {
    /// Picks the path and the noise.
    pub seed: u32,
    /// The path wanders for this many frames, and then heads for the nearest final state.
    pub length: u32,
    /// For a machine, the standard deviation of the noise on a signal of size 1. For an HMM, the
    /// chance that an observation is replaced by any one.
    pub noise: f64,
    /// Doubles the noise in the middle tenth of the input.
    pub burst: bool,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { seed: 1, length: 60, noise: 0.4, burst: false }
    }
}

/// A simulated input, and what the path behind it wrote.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sample {
    /// For the machine that it was sampled from, and that machine's transforms.
    pub input: Input,
    /// The right answer.
    pub truth: Vec<String>,
}

impl Sampling {
    fn noise_at(&self, frame: usize, frames: usize) -> f64 {
        if self.burst && (9 * frames..11 * frames).contains(&(20 * frame)) {
            2.0 * self.noise
        } else {
            self.noise
        }
    }

    /// The arcs of a random complete path, each taken in proportion to e^(−its pushed weight).
    fn path(&self, fst: &Fst, random: &mut Random) -> Result<Vec<Arc>> {
        if !(0.0..INF).contains(&self.noise) {
            return Err(Error::option("The noise", "a finite number from 0 up", short(self.noise)));
        }
        limits::FRAMES.check(self.length as usize)?;
        let hops = hops_to_finish(fst);
        let ahead = potentials(fst).unwrap_or_else(|_| vec![0.0; fst.num_states()]);
        let can_finish = |&state: &State| hops[state as usize] < INF;
        let hopeless = || {
            Error::Mismatch("No path leads to a final state, so there is nothing to sample.".into())
        };
        let mut state = fst.start().filter(can_finish).ok_or_else(hopeless)?;
        let (mut path, mut frames, mut idle) = (Vec::new(), 0, 0);
        loop {
            // A cycle of input-ε arcs could be wandered in for ever.
            let wanders = frames < self.length && idle < 1000;
            let is_open = |arc: &&Arc| {
                arc.weight < INF
                    && hops[arc.target as usize] < if wanders { INF } else { hops[state as usize] }
            };
            let open: Vec<&Arc> = fst.arcs_from(state).iter().filter(is_open).collect();
            let Some(choice) =
                random.pick(open.iter().map(|arc| arc.weight + ahead[arc.target as usize]))
            else {
                return Ok(path);
            };
            let arc = *open[choice];
            (frames, idle) =
                if arc.input == EPSILON { (frames, idle + 1) } else { (frames + 1, 0) };
            state = arc.target;
            path.push(arc);
        }
    }

    /// Simulated scores. Labels that are bit strings of one length are sent bit by bit as ±1, like a
    /// channel code; any others as a 1 among 0s. The costs are the true ones for Gaussian noise.
    pub fn of_machine(&self, fst: &Fst) -> Result<Sample> {
        let mut random = Random(self.seed.into());
        let path = self.path(fst, &mut random)?;
        let sent: Vec<Label> =
            path.iter().map(|arc| arc.input).filter(|&label| label != EPSILON).collect();
        let names: Vec<&[u8]> = fst.inputs().names().map(str::as_bytes).collect();
        limits::CELLS.check(sent.len().saturating_mul(names.len()))?;
        let are_bits = names
            .iter()
            .all(|name| name.len() == names[0].len() && name.iter().all(|bit| b"01".contains(bit)));
        let level = |bit: &u8| if *bit == b'1' { 1.0 } else { -1.0 };

        let mut costs = Vec::new();
        for (frame, &label) in sent.iter().enumerate() {
            let (own, noise) = (label as usize - 1, self.noise_at(frame, sent.len()));
            let mut heard = |signal: f64| signal + noise * random.normal();
            let matches: Vec<f64> = if are_bits {
                let bits: Vec<f64> = names[own].iter().map(|bit| heard(level(bit))).collect();
                names
                    .iter()
                    .map(|name| name.iter().zip(&bits).map(|(bit, heard)| level(bit) * heard).sum())
                    .collect()
            } else {
                (0..names.len()).map(|other| heard(f64::from(u8::from(other == own)))).collect()
            };
            let top = matches.iter().copied().fold(-INF, f64::max);
            costs.extend(
                matches.iter().map(|&m| if m == top { 0.0 } else { (top - m) / (noise * noise) }),
            );
        }
        let truth = fst.outputs().spell(path.iter().map(|arc| arc.output));
        Ok(Sample { input: Input::by_label(fst, costs), truth })
    }

    /// Observations drawn from the HMM.
    pub fn of_hmm(&self, hmm: &Hmm) -> Result<Sample> {
        let mut random = Random(self.seed.into());
        let path = self.path(hmm.fst(), &mut random)?;
        let names: Vec<&str> = hmm.observations().names().collect();
        let observe = |(frame, arc): (usize, &Arc)| {
            let is_garbled = random.uniform() < self.noise_at(frame, path.len());
            let costs =
                hmm.emission_costs.iter().skip(arc.target as usize).step_by(hmm.num_states());
            names[random.pick(costs.map(|&cost| if is_garbled { 0.0 } else { cost })).unwrap_or(0)]
        };
        let seen: Vec<&str> = path.iter().enumerate().map(observe).collect();
        let truth = hmm.fst().outputs().spell(path.iter().map(|arc| arc.output));
        Ok(Sample { input: Input::observations(hmm, &seen)?, truth })
    }
}

fn hops_to_finish(fst: &Fst) -> Vec<f64> {
    let mut backwards: Digraph = fst.reversed_digraph();
    backwards.items_mut().iter_mut().for_each(|edge| *edge = Edge { weight: 1.0, ..*edge });
    let finals = fst.final_weights().iter().map(|&weight| if weight < INF { 0.0 } else { INF });
    distance::shortest(&backwards, finals.collect()).unwrap_or_default()
}

/// SplitMix64. A library's generator is free to change its numbers between versions.
pub(super) struct Random(pub u64);

impl Random {
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn normal(&mut self) -> f64 {
        libm::sqrt(-2.0 * libm::log(1.0 - self.uniform()))
            * libm::cos(std::f64::consts::TAU * self.uniform())
    }

    /// An index, in proportion to e^(−cost).
    fn pick(&mut self, costs: impl Iterator<Item = f64> + Clone) -> Option<usize> {
        let cheapest = least(costs.clone());
        let mut shares = costs.map(|cost| libm::exp(cheapest - cost));
        let (mut left, mut last) = (self.uniform() * shares.clone().sum::<f64>(), None);
        for (index, share) in shares.by_ref().enumerate().filter(|&(_, share)| share > 0.0) {
            (left, last) = (left - share, Some(index));
            if left < 0.0 {
                break;
            }
        }
        last
    }
}
