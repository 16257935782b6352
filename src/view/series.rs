//! The metrics of a decode as time series, over the frames in view.
//!
//! The metrics describe each frame's survivors (see docs/mathematics.md). The survivors' distances
//! below the pruning threshold are the sides of a box. The log-volume is that box's, and the
//! normalised volume ν is minus the log-volume per survivor, divided by log θ. The normalised
//! entropy ε, which is not the empty label, is the mean of z e^(−z) over the survivors' costs z.
//! The entropy is Shannon's, per survivor.

use serde::{Deserialize, Serialize};

use super::frame_cache::FrameCache;
use super::window::Window;
use crate::Result;
use crate::decode::{Metric, Run};

/// The value below which ε cannot be seen on a plot that also holds its early values.
const NEGLIGIBLE_EPSILON: f64 = 1e-4;

/// One metric over consecutive frames.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Series {
    /// The value in each frame from the view's first frame on. It is missing where the metric is
    /// undefined.
    pub values: Vec<Option<f64>>,
    /// The distinct reasons why values are missing.
    pub reasons: Vec<String>,
}

impl Series {
    fn push(&mut self, metric: Metric) {
        self.values.push(metric.ok());
        if let Err(reason) = metric {
            let reason = reason.to_string();
            if !self.reasons.contains(&reason) {
                self.reasons.push(reason);
            }
        }
    }
}

/// All metrics over the frames in view.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SeriesView {
    pub window: Window,
    /// The frame of each series' first value. It is at least 1, since frame 0 has no metrics.
    pub first_frame: usize,
    pub nu: Series,
    pub epsilon: Series,
    pub entropy: Series,
    pub log_volume: Series,
    /// The number of survivors.
    pub survivors: Series,
    /// Whether accumulated cost has driven ε to nearly 0 by the end of the window.
    pub epsilon_has_vanished: bool,
}

impl SeriesView {
    pub fn of(run: &Run, cache: &FrameCache, window: Window) -> Result<Self> {
        let frames = (*window.frames().start()).max(1)..=*window.frames().end();
        let first_frame = *frames.start();
        let mut view = Self {
            window,
            first_frame,
            nu: Series::default(),
            epsilon: Series::default(),
            entropy: Series::default(),
            log_volume: Series::default(),
            survivors: Series::default(),
            epsilon_has_vanished: false,
        };
        for frame in frames {
            let metrics = cache.metrics(run, frame)?;
            view.nu.push(metrics.nu);
            view.epsilon.push(metrics.epsilon);
            view.entropy.push(metrics.entropy);
            view.log_volume.push(metrics.log_volume);
            view.survivors.push(Ok(run.survivors(frame).len() as f64));
            if let Ok(epsilon) = metrics.epsilon {
                // z e^(−z) peaks at z = 1 and is also small near z = 0. So a small ε is due to
                // accumulated cost only if the best cost is above 1.
                let (_, best_cost) = run.theta_and_best(frame);
                view.epsilon_has_vanished = epsilon.abs() < NEGLIGIBLE_EPSILON && best_cost > 1.0;
            }
        }
        Ok(view)
    }
}
