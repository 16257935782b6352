//! A run's frames as CSV.

use super::csv::text_cell;
use crate::Result;
use crate::decode::{Metric, Run};
use crate::format::numeral::exact;

impl Run {
    /// A row for each frame. An undefined metric is an empty cell.
    pub fn metrics_csv(&self) -> Result<String> {
        let mut csv =
            String::from("frame,symbol,theta,best,eta,survivors,nu,epsilon,entropy,log_volume\n");
        for frame in 1..=self.num_frames() {
            let ((theta, best), metrics) = (self.theta_and_best(frame), self.metrics(frame)?);
            let symbol = self.input().symbol(frame).map(text_cell).unwrap_or_default();
            let numbers = [theta, best, theta + best, self.survivors(frame).len() as f64].map(Ok);
            let cells =
                [numbers, [metrics.nu, metrics.epsilon, metrics.entropy, metrics.log_volume]]
                    .concat();
            let cells = Vec::from_iter(
                cells.into_iter().map(|cell: Metric| cell.map(exact).unwrap_or_default()),
            );
            csv += &format!("{frame},{symbol},{}\n", cells.join(","));
        }
        Ok(csv)
    }
}
