//! Weight pushing towards the start, by Mohri's method. It computes each state's potential, which
//! is the shortest distance to a final state, and then reweights the machine by those potentials.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::relaxation;
use super::reweight::reweight_unchecked;
use crate::Result;
use crate::fst::{Fst, FstData, State};
use crate::tropical::{INF, distance};

/// Where pushing puts the total weight, which is the weight of the best complete path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Total {
    /// On the arcs that leave the start, as `fstpush` does. If any arc enters the start, a new
    /// start state is added, and its ε:ε arc carries the total.
    #[default]
    Arcs,
    /// In the initial weight λ.
    Initial,
}

/// Returns each state's potential: the least cost of a path from that state to a final state,
/// including the final weight. It is ∞ if there is no such path. In matrix form, v = Δ(A) ⊞ ρ: the
/// (min, +) product of the all-pairs shortest distances and the final weights.
///
/// Fails on a negative cycle that can reach a final state. Without negative weights it costs
/// O(E log V).
pub fn potentials(fst: &Fst) -> Result<Vec<f64>> {
    // The fast path gives up on negative arcs, and if it converges slowly.
    if let Some(distances) = relaxation::potentials(fst) {
        return Ok(distances);
    }
    distance::shortest_distances(&fst.reversed_digraph(), fst.final_weights().to_vec()).map_err(
        |mut cycle| {
            // The search ran on the reversed graph.
            cycle.0.reverse();
            fst.negative_cycle(cycle)
        },
    )
}

/// Returns the machine with its weights moved towards the start. Afterwards the best path from any
/// other state to a final state costs 0, if there is such a path.
///
/// Every complete path keeps its weight. Arcs into states that cannot reach a final state get the
/// weight ∞. The errors and the running time are those of [`potentials`].
///
/// ```
/// use tropiscope::{fst::Fst, transform::{Total, push}};
/// let fst = Fst::read(b"0 1 a A 1\n1 2 b B 4\n2", &Default::default())?;
/// assert_eq!(push(&fst, Total::Arcs)?.arcs_from(0)[0].weight, 5.0);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn push(fst: &Fst, total_placement: Total) -> Result<Fst> {
    let mut v = potentials(fst)?;
    let start_with_total =
        fst.start().filter(|&start| total_placement == Total::Arcs && !fst.has_incoming_arc(start));
    if let Some(start) = start_with_total {
        // With this potential, the start's own arcs absorb the initial weight and the total.
        v[start as usize] = -fst.initial_weight();
    }
    let mut data = reweight_unchecked(fst, &v);
    // A pushed weight can be negative only on a cycle that is negative by a rounding error. Such a
    // cycle counts as weighing 0. A start that holds the total is exempt, as the total may be
    // negative.
    for block in fst.state_blocks() {
        clamp_negative_weights(&mut data, block, start_with_total);
    }
    if total_placement == Total::Arcs {
        // An initial weight of ∞ means that no path is complete, so there is no total to move.
        if start_with_total.is_some() || data.initial_weight == INF {
            data.initial_weight = 0.0;
        } else if data.initial_weight != 0.0 {
            data.add_start_for_initial_weight();
        }
    }
    Ok(data.into())
}

/// Replaces the negative arc weights and final weights of the states in `block` by 0, except at
/// `exempt_state`. It is called once for each block of states and is never inlined, because
/// browsers switch to a WebAssembly function's optimised code only at its next call.
#[inline(never)]
fn clamp_negative_weights(data: &mut FstData, block: Range<State>, exempt_state: Option<State>) {
    let clamp = |weight: &mut f64| {
        if *weight < 0.0 {
            *weight = 0.0;
        }
    };
    for state in block {
        if Some(state) != exempt_state {
            clamp(&mut data.final_weights[state as usize]);
            for arc in data.arcs.of_mut(state) {
                clamp(&mut arc.weight);
            }
        }
    }
}
