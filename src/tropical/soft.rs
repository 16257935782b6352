//! Adding probabilities, written in costs, and its limit: the minimum.

use super::INF;

/// x ⊕ y = −τ log(e^(−x/τ) + e^(−y/τ)). At τ = 1 it adds two probabilities, and at τ = 0 it is min.
pub fn soft_min(tau: f64, x: f64, y: f64) -> f64 {
    let (low, high) = if y < x { (y, x) } else { (x, y) };
    if tau == 0.0 || high == INF {
        return low;
    }
    low - tau * libm::log1p(libm::exp((low - high) / tau))
}
