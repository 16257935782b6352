//! The soft minimum, which is the log semiring's addition with a temperature τ. As τ tends to 0, it
//! becomes the tropical semiring's minimum.

use super::INF;

/// Returns −τ log(e^(−x/τ) + e^(−y/τ)). At τ = 1 this is the cost of the sum of two probabilities,
/// and at τ = 0 it is min(x, y).
pub fn soft_min(tau: f64, x: f64, y: f64) -> f64 {
    let (low, high) = if y < x { (y, x) } else { (x, y) };
    if tau == 0.0 || high == INF {
        return low;
    }
    low - tau * libm::log1p(libm::exp((low - high) / tau))
}
