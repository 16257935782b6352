//! The sum over all paths at one τ, and the share of it that the cheapest paths hold.

use serde::Serialize;

use crate::Result;
use crate::decode::{AllPaths, Run};
use crate::tropical::INF;
use crate::tropical::weight::same;

const PATHS_LISTED: usize = 8;
/// Of the states that a path visits, and of the symbols that it writes.
const NAMES_LISTED: usize = 30;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WeighedPath {
    pub states: String,
    pub output: String,
    pub cost: f64,
    /// e^(−cost/τ), over the sum of that for all paths.
    pub share: f64,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PathSum {
    pub tau: f64,
    /// Missing if ε cycles keep it from settling.
    pub total: Option<f64>,
    /// Cheapest first.
    pub paths: Vec<WeighedPath>,
    /// The share of the paths that are not listed, if there are any.
    pub rest: Option<f64>,
}

fn listed(mut names: Vec<String>) -> String {
    if names.len() > NAMES_LISTED {
        names.splice(NAMES_LISTED.., ["…".into()]);
    }
    names.join(" ")
}

impl PathSum {
    pub fn of(run: &Run, tau: f64) -> Result<Self> {
        let (all, fst) = (AllPaths::of(run)?, run.fst());
        let (total, cheapest) = (all.total(tau), all.cheapest(PATHS_LISTED + 1)?);
        let best = cheapest.first().map_or(INF, |path| path.0);
        let ties = cheapest.iter().filter(|path| same(path.0, best)).count() as f64;
        let share = |cost: f64| match total {
            None => 0.0,
            Some(total) if tau > 0.0 => libm::exp((total - cost) / tau).min(1.0),
            Some(_) if same(cost, best) => 1.0 / ties,
            Some(_) => 0.0,
        };
        let weighed = |(cost, arcs): &(f64, Vec<u32>)| {
            let arcs = || arcs.iter().map(|&index| fst.arc(index).1);
            let states = fst.start().into_iter().chain(arcs().map(|arc| arc.target));
            WeighedPath {
                states: listed(states.map(|state| fst.state_name(state)).collect()),
                output: listed(fst.outputs().spell(arcs().map(|arc| arc.output))),
                cost: *cost,
                share: share(*cost),
            }
        };
        let paths = Vec::from_iter(cheapest.iter().take(PATHS_LISTED).map(weighed));
        let rest = (1.0 - paths.iter().map(|path| path.share).sum::<f64>()).max(0.0);
        Ok(Self { tau, total, paths, rest: (cheapest.len() > PATHS_LISTED).then_some(rest) })
    }
}
