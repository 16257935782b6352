//! Finds the cheap entries of a short vector of costs, without branching on any cost. With wasm's
//! SIMD128, an instruction handles two entries.

use super::INF;
use super::weight::branchless_min;

/// The number of entries that one round of a loop handles.
const BLOCK: usize = 8;

/// Returns the least of the costs, or ∞ if there are none.
#[inline(always)]
pub(crate) fn least_entry(costs: &[f64]) -> f64 {
    let (blocks, rest) = costs.as_chunks::<BLOCK>();
    let mut least = least_of_blocks(blocks);
    for &cost in rest {
        least = branchless_min(least, cost);
    }
    least
}

/// Returns a mask that has bit n mod 64 set for each entry n that costs at most `limit`.
#[inline(always)]
pub(crate) fn entries_at_most(costs: &[f64], limit: f64) -> u64 {
    let (blocks, rest) = costs.as_chunks::<BLOCK>();
    let (mut mask, mut position) = (0, 0);
    for block in blocks {
        mask |= mask_of_block(block, limit) << (position % 64);
        position += BLOCK;
    }
    for (position, &cost) in (position..).zip(rest) {
        mask |= u64::from(cost <= limit) << (position % 64);
    }
    mask
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn least_of_blocks(blocks: &[[f64; BLOCK]]) -> f64 {
    use std::arch::wasm32::{f64x2, f64x2_extract_lane as lane, f64x2_pmin as min};
    let mut least = f64x2(INF, INF);
    for &[a, b, c, d, e, f, g, h] in blocks {
        least = min(least, min(min(f64x2(a, b), f64x2(c, d)), min(f64x2(e, f), f64x2(g, h))));
    }
    branchless_min(lane::<0>(least), lane::<1>(least))
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn mask_of_block(&[a, b, c, d, e, f, g, h]: &[f64; BLOCK], limit: f64) -> u64 {
    use std::arch::wasm32::{f64x2, f64x2_le, f64x2_splat, i64x2_bitmask};
    let pair = |first, second| {
        u64::from(i64x2_bitmask(f64x2_le(f64x2(first, second), f64x2_splat(limit))))
    };
    pair(a, b) | pair(c, d) << 2 | pair(e, f) << 4 | pair(g, h) << 6
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
#[inline(always)]
fn least_of_blocks(blocks: &[[f64; BLOCK]]) -> f64 {
    use branchless_min as min;
    blocks.iter().fold(INF, |least, &[a, b, c, d, e, f, g, h]| {
        min(least, min(min(min(a, b), min(c, d)), min(min(e, f), min(g, h))))
    })
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
#[inline(always)]
fn mask_of_block(block: &[f64; BLOCK], limit: f64) -> u64 {
    block.iter().rev().fold(0, |mask, &cost| mask << 1 | u64::from(cost <= limit))
}
