//! Weight pushing: shortest distance to the end, then reweighting.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::reweight::reweighted;
use crate::Result;
use crate::fst::{Fst, Parts, State};
use crate::tropical::{INF, distance};

/// Where pushing leaves the weight of the best path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Total {
    /// On the arcs that leave the start, as `fstpush` does. A start that arcs enter is replaced
    /// by a new one, whose ε:ε arc carries the total.
    #[default]
    Arcs,
    /// In the initial weight λ.
    Initial,
}

/// v = Δ(A) ⊞ ρ, by state: the least cost of finishing from there, ∞ at a dead state.
///
/// Fails on a negative cycle that can reach a final state. O(E log V) without negative weights.
pub fn potentials(fst: &Fst) -> Result<Vec<f64>> {
    if let Some(settled) = super::passes::potentials(fst) {
        return Ok(settled);
    }
    distance::shortest(&fst.reversed_digraph(), fst.final_weights().to_vec()).map_err(
        |mut cycle| {
            cycle.0.reverse();
            fst.negative_cycle(cycle)
        },
    )
}

/// Moves weight towards the start, so that from every other live state the best way on is free.
///
/// Every complete path keeps its weight. Arcs into dead states come to weigh ∞.
/// Fails, and costs, as [`potentials`] does.
///
/// ```
/// use tropiscope::{fst::Fst, transform::{Total, push}};
/// let fst = Fst::read(b"0 1 a A 1\n1 2 b B 4\n2", &Default::default())?;
/// assert_eq!(push(&fst, Total::Arcs)?.arcs_from(0)[0].weight, 5.0);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn push(fst: &Fst, total: Total) -> Result<Fst> {
    let mut v = potentials(fst)?;
    let carrier = fst.start().filter(|&start| total == Total::Arcs && !fst.is_entered(start));
    if let Some(start) = carrier {
        // With this potential the start's own arcs take λ and the total.
        v[start as usize] = -fst.initial_weight();
    }
    let mut parts = reweighted(fst, &v);
    // Only a rounding cycle leaves a pushed weight below zero, and it counts as zero.
    for block in fst.blocks() {
        round_up_to_zero(&mut parts, block, carrier);
    }
    if total == Total::Arcs {
        if carrier.is_some() || parts.initial == INF {
            parts.initial = 0.0;
        } else if parts.initial != 0.0 {
            parts.add_start_for_initial_weight();
        }
    }
    Ok(parts.into())
}

#[inline(never)]
fn round_up_to_zero(parts: &mut Parts, block: Range<State>, spared: Option<State>) {
    let round_up = |weight: &mut f64| {
        if *weight < 0.0 {
            *weight = 0.0;
        }
    };
    for state in block {
        if Some(state) != spared {
            round_up(&mut parts.finals[state as usize]);
            for arc in parts.arcs.of_mut(state) {
                round_up(&mut arc.weight);
            }
        }
    }
}
