//! Reweighting: moving weight along paths by a potential on each state.

use std::ops::Range;

use crate::fst::{Fst, Parts, State};
use crate::number::short;
use crate::tropical::INF;
use crate::{Error, Result};

/// Past this, a difference of potentials could overflow a sum of weights.
const LARGEST_POTENTIAL: f64 = 1e100;

/// An arc p → q comes to weigh w − v(p) + v(q), with λ′ = λ + v and ρ′ = ρ − v.
///
/// `potentials` has v for each state. The terms cancel along a path, so every complete path keeps
/// its weight. A potential of ∞ marks a state as dead: what enters or leaves it comes to weigh ∞.
/// Fails unless each potential is ∞ or within ±1e100. O(V + E). OpenFst's `Reweight` is the same.
///
/// ```
/// use tropiscope::{fst::Fst, transform::reweight};
/// let fst = Fst::read(b"0 1 a A 1\n1 2 b B 4\n2", &Default::default())?;
/// assert_eq!(reweight(&fst, &[0.0, 3.0, 0.0])?.to_text(), "0\t1\ta\tA\t4\n1\t2\tb\tB\t1\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn reweight(fst: &Fst, potentials: &[f64]) -> Result<Fst> {
    if potentials.len() != fst.num_states() {
        let (given, states) = (potentials.len(), fst.num_states());
        return Err(Error::Mismatch(format!("There are {given} potentials for {states} states.")));
    }
    let is_valid = |potential: f64| potential == INF || potential.abs() <= LARGEST_POTENTIAL;
    if let Some(&invalid) = potentials.iter().find(|&&potential| !is_valid(potential)) {
        return Err(Error::option("A potential", "∞ or a number within ±1e100", short(invalid)));
    }
    Ok(reweighted(fst, potentials).into())
}

pub(super) fn reweighted(fst: &Fst, v: &[f64]) -> Parts {
    let mut parts = fst.copied_with_room();
    for block in fst.blocks() {
        move_weights(&mut parts, block, v);
    }
    parts.initial = fst.start().map_or(INF, |start| fst.initial_weight() + v[start as usize]);
    parts
}

#[inline(never)]
fn move_weights(parts: &mut Parts, block: Range<State>, v: &[f64]) {
    for state in block {
        let own = v[state as usize];
        let less_own = |ahead: f64| if own == INF { INF } else { ahead - own };
        for arc in parts.arcs.of_mut(state) {
            arc.weight = less_own(arc.weight + v[arc.target as usize]);
        }
        parts.finals[state as usize] = less_own(parts.finals[state as usize]);
    }
}
