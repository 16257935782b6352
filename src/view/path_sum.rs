//! The soft minimum of the costs of all complete paths, and the share of it that the cheapest
//! paths hold.
//!
//! At temperature τ the total is −τ log Σ e^(−cost/τ). That is the log semiring's sum at τ = 1, and
//! the tropical minimum at τ = 0.

use serde::Serialize;

use crate::Result;
use crate::decode::{AllPaths, Run};
use crate::tropical::INF;
use crate::tropical::weight::equal_up_to_rounding;

/// The most paths that are listed.
const MAX_PATHS: usize = 8;
/// The most states, and the most output symbols, that are listed for one path.
const MAX_NAMES: usize = 30;

/// A path, with its share of the total.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PathShare {
    /// The names of the states that the path visits, separated by spaces.
    pub states: String,
    /// The path's output symbols, separated by spaces.
    pub output: String,
    pub cost: f64,
    /// e^(−cost/τ), divided by the sum of that over all paths. At τ = 0, the best paths share 1
    /// equally, but at most `MAX_PATHS` + 1 ties are counted. The share is 0 if the sum does not
    /// converge.
    pub share: f64,
}

/// The total of all paths at one τ.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PathSum {
    pub tau: f64,
    /// The soft minimum of all paths' costs. It is missing if ε cycles keep the sum from
    /// converging.
    pub total: Option<f64>,
    /// The cheapest paths, cheapest first.
    pub paths: Vec<PathShare>,
    /// The share of the paths that are not listed, if there are any.
    pub rest: Option<f64>,
}

/// Joins names with spaces, and cuts a long list short with an ellipsis.
fn join_names(mut names: Vec<String>) -> String {
    if names.len() > MAX_NAMES {
        names.splice(MAX_NAMES.., ["…".into()]);
    }
    names.join(" ")
}

impl PathSum {
    /// Sums all paths through the machine that read the input of `run`, at temperature `tau`.
    pub fn of(run: &Run, tau: f64) -> Result<Self> {
        let all_paths = AllPaths::of(run)?;
        let fst = run.fst();
        let total = all_paths.total(tau);
        // The extra path shows whether any path is left unlisted.
        let cheapest = all_paths.cheapest(MAX_PATHS + 1)?;
        let best = cheapest.first().map_or(INF, |&(cost, _)| cost);
        let num_ties =
            cheapest.iter().filter(|&&(cost, _)| equal_up_to_rounding(cost, best)).count() as f64;
        let share = |cost: f64| match total {
            None => 0.0,
            Some(total) if tau > 0.0 => libm::exp((total - cost) / tau).min(1.0),
            Some(_) if equal_up_to_rounding(cost, best) => 1.0 / num_ties,
            Some(_) => 0.0,
        };
        let with_share = |(cost, arc_indices): &(f64, Vec<u32>)| {
            let arcs = || arc_indices.iter().map(|&index| fst.arc(index)).map(|(_, arc)| arc);
            let states = fst.start().into_iter().chain(arcs().map(|arc| arc.target));
            PathShare {
                states: join_names(states.map(|state| fst.state_name(state)).collect()),
                output: join_names(fst.outputs().names_of(arcs().map(|arc| arc.output))),
                cost: *cost,
                share: share(*cost),
            }
        };
        let paths = Vec::from_iter(cheapest.iter().take(MAX_PATHS).map(with_share));
        let rest = (1.0 - paths.iter().map(|path| path.share).sum::<f64>()).max(0.0);
        Ok(Self { tau, total, paths, rest: (cheapest.len() > MAX_PATHS).then_some(rest) })
    }
}
