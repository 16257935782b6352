//! Reweighting, which moves weight along paths according to a potential v on each state.

use std::ops::Range;

use crate::fst::{Fst, FstData, State};
use crate::number::format_short;
use crate::tropical::INF;
use crate::{Error, Result};

/// The largest magnitude of a finite potential. With larger ones, a sum of reweighted arcs could
/// overflow.
const MAX_POTENTIAL: f64 = 1e100;

/// Returns the machine in which each arc p → q of weight w has the weight w − v(p) + v(q). The
/// start's potential is added to the initial weight, and each state's potential is subtracted from
/// its final weight. This is OpenFst's `Reweight`.
///
/// `potentials` holds v for each state. The terms cancel along a path, so every complete path keeps
/// its weight. A potential of ∞ marks a state as dead, and the arcs that enter or leave that state
/// get the weight ∞. Fails unless each potential is ∞ or within ±1e100. It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::reweight};
/// let fst = Fst::read(b"0 1 a A 1\n1 2 b B 4\n2", &Default::default())?;
/// assert_eq!(reweight(&fst, &[0.0, 3.0, 0.0])?.to_text(), "0\t1\ta\tA\t4\n1\t2\tb\tB\t1\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn reweight(fst: &Fst, potentials: &[f64]) -> Result<Fst> {
    if potentials.len() != fst.num_states() {
        let (count, states) = (potentials.len(), fst.num_states());
        return Err(Error::Mismatch(format!("There are {count} potentials for {states} states.")));
    }
    let is_valid = |potential: f64| potential == INF || potential.abs() <= MAX_POTENTIAL;
    if let Some(&invalid) = potentials.iter().find(|&&potential| !is_valid(potential)) {
        return Err(Error::invalid_option(
            "A potential",
            "∞ or a number within ±1e100",
            format_short(invalid),
        ));
    }
    Ok(reweight_unchecked(fst, potentials).into())
}

/// Reweights as [`reweight`] does, without checking the potentials `v`.
pub(super) fn reweight_unchecked(fst: &Fst, v: &[f64]) -> FstData {
    // Pushing may go on to add a start state and an arc, which then need no reallocation.
    let mut data = fst.copy_with_spare_capacity();
    for block in fst.state_blocks() {
        reweight_block(&mut data, block, v);
    }
    data.initial_weight = fst.start().map_or(INF, |start| fst.initial_weight() + v[start as usize]);
    data
}

/// Reweights the arcs and the final weights of the states in `block`. It is called once for each
/// block of states and is never inlined, because browsers switch to a WebAssembly function's
/// optimised code only at its next call.
#[inline(never)]
fn reweight_block(data: &mut FstData, block: Range<State>, v: &[f64]) {
    for state in block {
        let potential = v[state as usize];
        let subtract_potential =
            |weight_ahead: f64| if potential == INF { INF } else { weight_ahead - potential };
        for arc in data.arcs.of_mut(state) {
            arc.weight = subtract_potential(arc.weight + v[arc.target as usize]);
        }
        data.final_weights[state as usize] = subtract_potential(data.final_weights[state as usize]);
    }
}
