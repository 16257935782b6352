//! Prepares a *landscape*, the outcome of a decode at every beam θ or every max-active κ, for
//! plotting. A landscape consists of *plateaus*, which are ranges in which the decode does not
//! change. Plateaus that are too narrow to see are merged here.

use serde::{Deserialize, Serialize};

use crate::tune::Plateau;
use crate::tune::landscape_analysis::LandscapeAnalysis;

/// Plateaus are merged while together they cover less than one part in this many of the axis. The
/// number is larger than a plot's width in pixels.
const RESOLUTION: f64 = 1200.0;

/// A range `from ≤ x < to` of θ or κ that is drawn as one step.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LandscapeSegment {
    pub from: f64,
    pub to: f64,
    /// The cost above the unpruned result, or ∞ if pruning makes the decode fail, for example by
    /// leaving no final state.
    pub cost_lost: f64,
    /// Whether the decode outputs the transcript or, if there is none, the unpruned decode's words.
    pub has_right_words: bool,
    /// The mean number of survivors in a frame.
    pub survivors: f64,
    /// The mean number of arcs followed in a frame.
    pub arcs: f64,
}

/// What a plot shows of a landscape.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LandscapeView {
    /// The ranges whose outcome is known, in ascending order.
    pub segments: Vec<LandscapeSegment>,
    /// The range in which only some values have been decoded, or `None` if every step is known.
    pub sampled: Option<(f64, f64)>,
    /// The θ or κ at which the axis ends.
    pub end: f64,
    /// The θ or κ from which every decode gives the unpruned result.
    pub safe_value: f64,
    /// The value from which every known result has the right words, if there is such a value.
    pub words_right_from: Option<f64>,
    /// The cost of the unpruned decode.
    pub best_cost: f64,
    /// The number of plateaus on the axis, before any were merged.
    pub num_plateaus: usize,
    /// The work spent so far on computing the landscape, in arcs followed plus frames begun.
    pub work_done: f64,
}

impl LandscapeView {
    /// Returns the view for an axis that ends at `end`.
    pub fn new(analysis: &LandscapeAnalysis, end: f64) -> Self {
        let landscape = &analysis.landscape;
        let num_frames = analysis.num_frames.max(1) as f64;
        let visible_plateaus =
            || landscape.plateaus().iter().take_while(|plateau| plateau.from <= end);
        let mut segments: Vec<LandscapeSegment> = Vec::new();
        for plateau in visible_plateaus() {
            let &Plateau { from, to, outcome } = plateau;
            let cost_lost = analysis.cost_lost(plateau);
            match segments.last_mut() {
                // Only plateaus of equal cost merge, so every change of cost stays visible.
                Some(last) if last.cost_lost == cost_lost && to - last.from < end / RESOLUTION => {
                    last.to = to
                }
                _ => segments.push(LandscapeSegment {
                    from,
                    to,
                    cost_lost,
                    has_right_words: landscape.has_right_words(plateau),
                    survivors: outcome.survivors / num_frames,
                    arcs: outcome.arcs / num_frames,
                }),
            }
        }
        // One range runs from the start of the first unknown range to the end of the last.
        let sampled = landscape
            .unknown(end)
            .reduce(|(from, _), (_, to)| (from, to))
            .map(|(from, to)| (from, to.min(end)));
        Self {
            segments,
            sampled,
            end,
            safe_value: analysis.safe_value,
            words_right_from: landscape.words_right_from(),
            best_cost: analysis.best_cost,
            num_plateaus: visible_plateaus().count(),
            work_done: landscape.spent(),
        }
    }
}
