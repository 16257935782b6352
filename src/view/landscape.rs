//! A landscape thinned to what a plot can show.

use serde::{Deserialize, Serialize};

use crate::tune::Plateau;
use crate::tune::survey::Survey;

/// More than a plot has pixels.
const RESOLUTION: f64 = 1200.0;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    /// ∞ where the decode fails.
    pub cost_lost: f64,
    pub has_right_words: bool,
    /// In a frame, on average.
    pub survivors: f64,
    pub arcs: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct LandscapeView {
    /// What is known, ascending.
    pub stretches: Vec<Stretch>,
    /// Between these, only samples are known. Missing if every step has been found.
    pub sampled: Option<(f64, f64)>,
    pub end: f64,
    pub safe: f64,
    /// From here up, every result found has the right words.
    pub words_right_from: Option<f64>,
    pub best_cost: f64,
    pub steps_found: usize,
    pub spent: f64,
}

impl LandscapeView {
    pub fn of(survey: &Survey, end: f64) -> Self {
        let (landscape, frames) = (&survey.landscape, survey.num_frames.max(1) as f64);
        let in_view = || landscape.plateaus().iter().take_while(|plateau| plateau.from <= end);
        let mut stretches: Vec<Stretch> = Vec::new();
        for plateau in in_view() {
            let (&Plateau { from, to, outcome }, cost_lost) = (plateau, survey.loss(plateau));
            match stretches.last_mut() {
                // Only the work is thinned: every change of cost stays, however narrow.
                Some(last) if last.cost_lost == cost_lost && to - last.from < end / RESOLUTION => {
                    last.to = to
                }
                _ => stretches.push(Stretch {
                    from,
                    to,
                    cost_lost,
                    has_right_words: landscape.has_right_words(plateau),
                    survivors: outcome.survivors / frames,
                    arcs: outcome.arcs / frames,
                }),
            }
        }
        let sampled = landscape
            .unknown(end)
            .reduce(|first, last| (first.0, last.1))
            .map(|(from, to)| (from, to.min(end)));
        Self {
            stretches,
            sampled,
            end,
            safe: survey.safe,
            words_right_from: landscape.words_right_from(),
            best_cost: survey.best_cost,
            steps_found: in_view().count(),
            spent: landscape.spent(),
        }
    }
}
