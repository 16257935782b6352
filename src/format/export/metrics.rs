//! Exports a decode's per-frame statistics as CSV.

use super::csv::text_cell;
use crate::Result;
use crate::decode::{Metric, Run};
use crate::format::numeral::format_exact;

impl Run {
    /// Returns a CSV table with a row for each frame. The columns are the frame number, the input
    /// symbol, the beam θ, the best cost, the pruning threshold η (best cost + θ), the number of
    /// surviving states, and the four metrics ν, ε, entropy and log volume that docs/mathematics.md
    /// defines. An undefined metric is an empty cell.
    pub fn metrics_csv(&self) -> Result<String> {
        let mut csv =
            String::from("frame,symbol,theta,best,eta,survivors,nu,epsilon,entropy,log_volume\n");
        for frame in 1..=self.num_frames() {
            let (theta, best) = self.theta_and_best(frame);
            let metrics = self.metrics(frame)?;
            let symbol = self.input().symbol(frame).map(text_cell).unwrap_or_default();
            let numbers = [theta, best, theta + best, self.survivors(frame).len() as f64].map(Ok);
            let cells =
                [numbers, [metrics.nu, metrics.epsilon, metrics.entropy, metrics.log_volume]]
                    .concat();
            let cells = Vec::from_iter(
                cells.into_iter().map(|cell: Metric| cell.map(format_exact).unwrap_or_default()),
            );
            csv += &format!("{frame},{symbol},{}\n", cells.join(","));
        }
        Ok(csv)
    }
}
