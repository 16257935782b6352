//! What the page shows of all the paths of a run: their total, and each state's share of it.

use serde::{Deserialize, Serialize};

use super::window::Window;
use crate::Result;
use crate::decode::timed_path::TimedPath;
use crate::decode::{Beam, Decoder, Input, Run, Status};
use crate::fst::StateId;
use crate::lattice::{Lattice, Sums};
use crate::tropical::INF;
use crate::tropical::weight::equal_up_to_rounding;

/// The most states of one frame whose posteriors are sent to the page.
const MAX_POSTERIORS: usize = 80;
/// The most states times frames for which the total is compared with that of an unpruned search.
const MAX_UNPRUNED_NODES: usize = 2_000_000;
/// The θ and κ of the search that stands in for an unpruned one.
const WIDE_BEAM: (f64, usize) = (25.0, 3000);

/// The total of a search that prunes nothing, or very little.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WideTotal {
    pub total: f64,
    pub status: Status,
    /// Whether the total is that of every path through the machine.
    pub is_unpruned: bool,
}

impl WideTotal {
    /// Decodes an input widely, and adds up the paths.
    pub fn of(decoder: &Decoder, input: &Input) -> Result<Self> {
        let num_nodes = decoder.fst().num_states().saturating_mul(input.num_frames());
        let is_small = num_nodes <= MAX_UNPRUNED_NODES && !decoder.needs_pruning();
        let beam =
            if is_small { Beam::default() } else { Beam::new(WIDE_BEAM.0, Some(WIDE_BEAM.1))? };
        let search = decoder.search(input, beam)?;
        let sums = Sums::new(Lattice::new(&search, INF, &mut Vec::new())?)?;
        Ok(Self {
            total: sums.total,
            status: search.status,
            is_unpruned: is_small && sums.lattice.delta == INF,
        })
    }
}

/// The total of a run's paths, beside its best path and the paths that were pruned.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TotalView {
    pub total: f64,
    /// The share of the total that the best path holds.
    pub best_share: f64,
    /// The share of the wide search's probability that the run lacks, if that is known.
    pub pruned_share: Option<f64>,
    /// Whether the wide search pruned too, so that the true share may be greater.
    pub is_pruned_share_least: bool,
    /// Whether the machine has input-ε arcs, which may stand for back-off.
    pub has_epsilon_arcs: bool,
}

impl TotalView {
    /// `wide` is missing if its total could not be found.
    pub fn new(run: &Run, sums: &Sums, wide: Option<WideTotal>) -> Self {
        let pruned_share = |wide: WideTotal| match wide.status.cmp(&run.status()) {
            std::cmp::Ordering::Less => Some(1.0),
            _ if equal_up_to_rounding(wide.total, sums.total) => wide.is_unpruned.then_some(0.0),
            std::cmp::Ordering::Equal if wide.total < sums.total => {
                Some(-libm::expm1(wide.total - sums.total))
            }
            _ => None,
        };
        Self {
            total: sums.total,
            best_share: sums.share_of(run.cost()),
            pruned_share: wide.and_then(pruned_share),
            is_pruned_share_least: wide.is_some_and(|wide| !wide.is_unpruned),
            has_epsilon_arcs: run.decoder().has_epsilon_arcs(),
        }
    }
}

/// The posteriors and the chosen alternative, in the frames that the trellis shows.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PosteriorMarks {
    /// Each frame with its likeliest states and their posteriors.
    pub posteriors: Vec<(usize, Vec<(StateId, f64)>)>,
    /// The frame and the state at each point of the alternative's path.
    pub alternative: Vec<(usize, StateId)>,
}

impl PosteriorMarks {
    /// Returns the marks for the frames of a window.
    pub fn new(sums: &Sums, alternative: Option<&TimedPath>, window: Window) -> Self {
        let likeliest = |frame| {
            let mut states = sums.posteriors(frame);
            states.sort_by(|a, b| b.1.total_cmp(&a.1));
            states.truncate(MAX_POSTERIORS);
            (frame, states)
        };
        let mut alternative = alternative.map_or_else(Vec::new, TimedPath::states);
        alternative.retain(|(frame, _)| window.frames().contains(frame));
        Self { posteriors: window.frames().map(likeliest).collect(), alternative }
    }

    /// Returns a state's posterior in a frame, which is 0 if it is not listed.
    pub fn posterior(&self, frame: usize, state: StateId) -> f64 {
        let states = self.posteriors.iter().find(|&&(listed, _)| listed == frame);
        states
            .and_then(|(_, states)| states.iter().find(|&&(id, _)| id == state))
            .map_or(0.0, |&(_, share)| share)
    }
}
