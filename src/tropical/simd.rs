//! The inner loop of every dense (min, +) algorithm: lowering one row to its entrywise minimum with
//! other rows, each shifted by a constant. With wasm's SIMD128, an instruction handles two entries.

use super::INF;
use super::weight::fast_min;

/// Relaxes `row` by each pair `(offset, other)` in `others`: every `row[j]` becomes the minimum of
/// itself and `offset + other[j]`. Each `other` must be as long as `row`.
#[inline(always)]
pub(crate) fn relax_by_rows<'a>(row: &mut [f64], others: impl Iterator<Item = (f64, &'a [f64])>) {
    // Rows are applied four at a time, so that `row` is loaded and stored once for all four.
    let mut offsets = [INF; 4];
    let mut rows: [&[f64]; 4] = [&[]; 4];
    let mut count = 0;
    for (offset, other) in others {
        if offset < INF {
            (offsets[count], rows[count]) = (offset, other);
            count = (count + 1) % 4;
            if count == 0 {
                relax_by_four(row, offsets, rows);
            }
        }
    }
    if count > 0 {
        // Fill the last batch by repeating its rows, which does not change a minimum.
        relax_by_four(
            row,
            std::array::from_fn(|at| offsets[at % count]),
            std::array::from_fn(|at| rows[at % count]),
        );
    }
}

/// Relaxes `row` by the four rows `a` to `d`, whose offsets are `p` to `s`. It is never inlined,
/// because browsers switch to a function's optimised code only at its next call.
#[inline(never)]
fn relax_by_four(row: &mut [f64], [p, q, r, s]: [f64; 4], [a, b, c, d]: [&[f64]; 4]) {
    let size = row.len();
    let (a, b, c, d) = (&a[..size], &b[..size], &c[..size], &d[..size]);
    let num_done = relax_with_simd(row, [p, q, r, s], [a, b, c, d]);
    for j in num_done..size {
        row[j] =
            fast_min(fast_min(fast_min(p + a[j], q + b[j]), fast_min(r + c[j], s + d[j])), row[j]);
    }
}

/// Relaxes the entries of `row` in blocks of eight with SIMD. Returns the number of entries done,
/// and leaves the remainder to the caller.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn relax_with_simd(row: &mut [f64], [p, q, r, s]: [f64; 4], [a, b, c, d]: [&[f64]; 4]) -> usize {
    use std::arch::wasm32::{
        f64x2_add as add, f64x2_pmin as min, f64x2_splat as splat, v128_load, v128_store,
    };

    // Round the length down to a multiple of eight.
    let size = row.len().min(a.len()).min(b.len()).min(c.len()).min(d.len()) & !7;
    let (p, q, r, s) = (splat(p), splat(q), splat(r), splat(s));
    // Relaxes the two entries at `$at` and `$at + 1`.
    macro_rules! pair {
        ($at:expr) => {
            // SAFETY: `$at + 1` is below `size`, and every slice has at least `size` entries.
            // `v128_load` and `v128_store` need no alignment.
            unsafe {
                let load = |from: &[f64]| v128_load(from.as_ptr().add($at).cast());
                let least = min(
                    min(add(p, load(a)), add(q, load(b))),
                    min(add(r, load(c)), add(s, load(d))),
                );
                let least = min(least, load(row));
                v128_store(row.as_mut_ptr().add($at).cast(), least);
            }
        };
    }
    let mut j = 0;
    while j < size {
        pair!(j);
        pair!(j + 2);
        pair!(j + 4);
        pair!(j + 6);
        j += 8;
    }
    size
}

/// Does nothing without SIMD128, so the caller's scalar loop handles the whole row.
#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
fn relax_with_simd(_: &mut [f64], _: [f64; 4], _: [&[f64]; 4]) -> usize {
    0
}
