//! Weight pushing: shortest distance to the end, then reweighting.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::digraph::Groups;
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
pub fn push(fst: &Fst, total: Total) -> Result<Fst> {
    let v = potentials(fst)?;
    let whole = fst.start().map_or(INF, |start| fst.initial_weight() + v[start as usize]);
    let carrier = fst.start().filter(|&start| total == Total::Arcs && !fst.is_entered(start));

    let (mut arcs, mut finals) =
        (Groups::with_capacity(v.len() + 1, fst.num_arcs() + 1), Vec::with_capacity(v.len() + 1));
    for state in fst.states() {
        // `ahead` is the cost of finishing by way of one arc, or of stopping here.
        let reweigh = |ahead: f64| match ahead {
            INF => INF,
            _ if Some(state) == carrier => fst.initial_weight() + ahead,
            // Only a rounding cycle goes below zero, and it counts as zero.
            _ => (ahead - v[state as usize]).max(0.0),
        };
        let pushed =
            |arc: &Arc| Arc { weight: reweigh(arc.weight + v[arc.target as usize]), ..*arc };
        arcs.push_group(fst.arcs_from(state).iter().map(pushed));
        finals.push(reweigh(fst.final_weights()[state as usize]));
    }

    let mut parts = fst.reshaped(fst.0.ids.clone(), finals, arcs);
    let nothing_to_carry = total == Total::Arcs && (carrier.is_some() || whole == INF);
    parts.initial = if nothing_to_carry { 0.0 } else { whole };
    if total == Total::Arcs && parts.initial != 0.0 {
        parts.add_start_for_initial_weight();
    }
    Ok(parts.into())
}
