//! Tropical weights, which are `f64` costs: their valid range, conversion from probabilities, and
//! comparison.

/// The semiring's zero. It stands for a missing arc, a state that is not final, or an unreached
/// state.
pub const INF: f64 = f64::INFINITY;

/// The tolerance within which two costs count as equal. A cost that ties with the pruning cutoff is
/// not pruned.
pub const TIE: f64 = 1e-9;

/// The tolerance for negative cycles. A cycle that weighs between this value and 0 is put down to
/// rounding error, and counts as weighing 0.
pub const ROUNDING_CYCLE: f64 = -1e-6;

/// The least valid weight. No sum of such weights can overflow to −∞.
const MIN_WEIGHT: f64 = -1e100;

/// Returns `value` if it is a valid weight. An error is the end of a sentence, such as "is not a
/// number", whose subject the caller supplies.
pub(crate) fn validate(value: f64) -> Result<f64, &'static str> {
    if value.is_nan() {
        Err("is not a number")
    } else if value == -INF {
        Err("gives a cost of −∞, which no path can have")
    } else if value < MIN_WEIGHT {
        Err("gives a cost below −1e100, where sums would overflow")
    } else {
        // Adding zero turns −0 into 0.
        Ok(value + 0.0)
    }
}

/// Returns the cost −log p. The result is the same to the last bit on every platform.
pub(crate) fn from_probability(probability: f64) -> f64 {
    // Subtracting from 0 avoids the −0 that negation would give for p = 1.
    0.0 - libm::log(probability)
}

/// Returns the cost of a probability that is given as its logarithm to base 10, as in ARPA files.
pub(crate) fn from_log10(log: f64) -> f64 {
    0.0 - log * std::f64::consts::LN_10
}

/// Maps a weight to an integer, such that the integers sort in the same order as the weights.
#[inline(always)]
pub(crate) fn order_key(weight: f64) -> u64 {
    // Adding zero turns −0 into 0, so that the two have the same key.
    let bits = (weight + 0.0).to_bits();
    // Set the sign bit of a positive number, and flip every bit of a negative number.
    if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
}

/// Returns the least of the weights, or ∞ if there are none.
pub(crate) fn least(weights: impl IntoIterator<Item = f64>) -> f64 {
    weights.into_iter().fold(INF, fast_min)
}

/// Returns the minimum of two weights. `f64::min` also handles NaN, which costs a function call in
/// wasm.
#[inline(always)]
pub(crate) fn fast_min(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Returns the minimum of two weights without branching. Browsers compile a plain comparison to a
/// branch, which is often mispredicted in loops where either value may be the smaller.
#[inline(always)]
pub(crate) fn branchless_min(a: f64, b: f64) -> f64 {
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    {
        use std::arch::wasm32::{f64x2_extract_lane, f64x2_pmin, f64x2_splat};
        f64x2_extract_lane::<0>(f64x2_pmin(f64x2_splat(a), f64x2_splat(b)))
    }
    #[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
    fast_min(a, b)
}

/// Returns whether two weights are equal up to rounding. The tolerance is [`TIE`], and is relative
/// for weights whose magnitude exceeds 1.
pub(crate) fn equal_up_to_rounding(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= TIE * a.abs().min(b.abs()).max(1.0)
}
