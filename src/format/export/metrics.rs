//! Exports the per-frame statistics of a run (the result of a decode) as CSV.
//!
//! In each frame the survivors, which are the states that pruning kept, span a box. The side for a
//! survivor of cost z has the length η − z, where η is the pruning threshold. Theodosis and Maragos
//! define ν as the box's normalised volume, and ε as a normalised entropy of the costs. This ε is
//! unrelated to the empty label. docs/mathematics.md has the formulas.

use super::csv::text_cell;
use crate::Result;
use crate::decode::{Metric, Run};
use crate::format::numeral::format_exact;

impl Run {
    /// Returns a CSV table with a row for each frame. The columns are the frame number, the input
    /// symbol, the beam θ, the best cost, the pruning threshold η (best cost + θ), the number of
    /// survivors, ν, ε, the Shannon entropy of the costs per survivor, and the logarithm of the
    /// box's volume. An undefined metric is an empty cell.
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
