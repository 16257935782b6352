//! The cost per arc of ever longer paths, which converges to a min-plus eigenvalue (a minimum cycle
//! mean).
//!
//! If A is the machine's weight matrix, (Aᵏ)ᵢⱼ is the cost of the cheapest path of k arcs from
//! state i to state j.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::fst::{Fst, StateId};
use crate::tropical::{INF, Matrix};

/// The greatest power k that is plotted.
const MAX_POWER: usize = 40;
/// The most states whose entries are plotted.
const MAX_STATES: usize = 6;

/// One entry of the powers of A.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PowerEntry {
    /// The id and name of state i.
    pub from: (StateId, String),
    /// The id and name of state j.
    pub to: (StateId, String),
    /// (Aᵏ)ᵢⱼ / k, for each k from 1.
    pub per_arc: Vec<f64>,
}

/// The entries of A's powers, and the eigenvalues that they approach.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SpectrumView {
    /// The eigenvalue μ, a cycle mean, of each scene of the walkthrough that checks A's
    /// eigenvectors. An eigenvalue is repeated if it has several scenes.
    pub means: Vec<f64>,
    /// The entries between the first few states, except those that are ∞ for every k.
    pub entries: Vec<PowerEntry>,
    /// The number of states whose entries are not plotted.
    pub states_left_out: usize,
}

impl SpectrumView {
    pub fn of(fst: &Fst, means: Vec<f64>) -> Result<Self> {
        let a = fst.matrix()?;
        let n = fst.num_states();
        let num_plotted = n.min(MAX_STATES);
        // `powers[k]` holds the plotted rows of Aᵏ⁺¹. The other rows are not needed to compute
        // them.
        let mut powers = vec![Matrix::from_fn(num_plotted, n, |i, j| a[(i, j)])];
        for k in 1..MAX_POWER {
            powers.push(powers[k - 1].min_plus(&a)?);
        }
        let id_and_name = |state: usize| (fst.id(state as u32), fst.state_name(state as u32));
        let entry_at = |index: usize| {
            let (i, j) = (index / num_plotted, index % num_plotted);
            let per_arc =
                (1..).zip(&powers).map(|(k, power)| power[(i, j)] / f64::from(k)).collect();
            PowerEntry { from: id_and_name(i), to: id_and_name(j), per_arc }
        };
        let entries = (0..num_plotted * num_plotted)
            .map(entry_at)
            .filter(|entry| entry.per_arc.iter().any(|&cost| cost < INF));
        Ok(Self { means, entries: entries.collect(), states_left_out: n - num_plotted })
    }
}
