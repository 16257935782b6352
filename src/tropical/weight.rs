//! What counts as a weight, and when two count as equal.

/// The semiring's zero: no arc, not final, not reached.
pub const INF: f64 = f64::INFINITY;

/// Costs this close are a tie, and a tie with the pruning threshold survives.
pub const TIE: f64 = 1e-9;

/// A cycle that weighs less than zero but more than this is rounding, and counts as zero.
pub const ROUNDING_CYCLE: f64 = -1e-6;

/// No sum of weights above this can overflow to −∞.
const LOWEST: f64 = -1e100;

/// The value as a weight, or the end of a sentence that says why it is not one.
pub(crate) fn checked(value: f64) -> Result<f64, &'static str> {
    if value.is_nan() {
        Err("is not a number")
    } else if value == -INF {
        Err("gives a cost of −∞, which no path can have")
    } else if value < LOWEST {
        Err("gives a cost below −1e100, where sums would overflow")
    } else {
        // Adding zero turns −0 into 0.
        Ok(value + 0.0)
    }
}

/// −log p, the same to the last bit on every platform.
pub(crate) fn from_probability(probability: f64) -> f64 {
    0.0 - libm::log(probability)
}

/// The cost of a probability that is given as its logarithm to base 10.
pub(crate) fn from_log10(log: f64) -> f64 {
    0.0 - log * std::f64::consts::LN_10
}

/// An integer that orders as the weight does.
#[inline(always)]
pub(crate) fn order_key(weight: f64) -> u64 {
    let bits = (weight + 0.0).to_bits();
    if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
}

/// The least of the weights; ∞ if there are none.
pub(crate) fn least(weights: impl IntoIterator<Item = f64>) -> f64 {
    weights.into_iter().fold(INF, lesser)
}

/// `f64::min` without its NaN rule, which costs a call in wasm.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// As [`lesser`], for loops in which either may win. Browsers make a branch of that, and mispredict it.
#[inline(always)]
pub(crate) fn lesser_evenly(a: f64, b: f64) -> f64 {
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    {
        use std::arch::wasm32::{f64x2_extract_lane, f64x2_pmin, f64x2_splat};
        f64x2_extract_lane::<0>(f64x2_pmin(f64x2_splat(a), f64x2_splat(b)))
    }
    #[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
    lesser(a, b)
}

/// Equal but for rounding.
pub(crate) fn same(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= TIE * a.abs().min(b.abs()).max(1.0)
}
