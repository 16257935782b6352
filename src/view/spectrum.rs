//! The cost per arc of ever longer paths, which settles on an eigenvalue.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::fst::{Fst, StateId};
use crate::tropical::{INF, Matrix};

const POWERS: usize = 40;
const STATES_PLOTTED: usize = 6;

/// (Aᵏ)ᵢⱼ / k for k from 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Growth {
    pub from: (StateId, String),
    pub to: (StateId, String),
    pub per_arc: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SpectrumView {
    /// The μ of each scene of the eigenvector walkthrough.
    pub means: Vec<f64>,
    pub entries: Vec<Growth>,
    pub states_left_out: usize,
}

impl SpectrumView {
    pub fn of(fst: &Fst, means: Vec<f64>) -> Result<Self> {
        let (a, n) = (fst.matrix()?, fst.num_states());
        let shown = n.min(STATES_PLOTTED);
        let mut powers = vec![Matrix::from_fn(shown, n, |i, j| a[(i, j)])];
        for k in 1..POWERS {
            powers.push(powers[k - 1].min_plus(&a)?);
        }
        let named = |state: usize| (fst.id(state as u32), fst.state_name(state as u32));
        let growth = |at: usize| {
            let (i, j) = (at / shown, at % shown);
            let per_arc =
                (1..).zip(&powers).map(|(k, power)| power[(i, j)] / f64::from(k)).collect();
            Growth { from: named(i), to: named(j), per_arc }
        };
        let entries = (0..shown * shown)
            .map(growth)
            .filter(|entry| entry.per_arc.iter().any(|&cost| cost < INF));
        Ok(Self { means, entries: entries.collect(), states_left_out: n - shown })
    }
}
