//! The metrics over the frames in view.

use serde::{Deserialize, Serialize};

use super::frame_cache::FrameCache;
use super::window::Window;
use crate::Result;
use crate::decode::{Metric, Run};

/// Below this, ε no longer shows on a plot that also holds its early values.
const DIED_OUT: f64 = 1e-4;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Series {
    /// One for each frame from `first_frame`; missing where undefined.
    pub values: Vec<Option<f64>>,
    /// Why some are missing.
    pub reasons: Vec<String>,
}

impl Series {
    fn push(&mut self, metric: Metric) {
        self.values.push(metric.ok());
        if let Some(reason) = metric
            .err()
            .map(|reason| reason.to_string())
            .filter(|reason| !self.reasons.contains(reason))
        {
            self.reasons.push(reason);
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SeriesView {
    pub window: Window,
    pub first_frame: usize,
    pub nu: Series,
    pub epsilon: Series,
    pub entropy: Series,
    pub log_volume: Series,
    pub survivors: Series,
    /// Whether accumulated cost has driven ε to nothing by the end of the window.
    pub epsilon_died_out: bool,
}

impl SeriesView {
    pub fn of(run: &Run, cache: &FrameCache, window: Window) -> Result<Self> {
        let frames = (*window.frames().start()).max(1)..=*window.frames().end();
        let (nu, epsilon, entropy, log_volume, survivors) = Default::default();
        let first_frame = *frames.start();
        let mut view = Self {
            window,
            first_frame,
            nu,
            epsilon,
            entropy,
            log_volume,
            survivors,
            epsilon_died_out: false,
        };
        for frame in frames {
            let metrics = cache.metrics(run, frame)?;
            view.nu.push(metrics.nu);
            view.epsilon.push(metrics.epsilon);
            view.entropy.push(metrics.entropy);
            view.log_volume.push(metrics.log_volume);
            view.survivors.push(Ok(run.survivors(frame).len() as f64));
            if let Ok(epsilon) = metrics.epsilon {
                // z e^(−z) is also small near z = 0, which is not dying out.
                view.epsilon_died_out =
                    epsilon.abs() < DIED_OUT && run.theta_and_best(frame).1 > 1.0;
            }
        }
        Ok(view)
    }
}
