//! The inner loop of every dense algorithm, two entries at a time where wasm has SIMD128.

use super::INF;
use super::weight::lesser;

/// row ← row ∧ (offset + other), for each of `others`. Those are as long as `row`.
#[inline(always)]
pub(crate) fn relax_by_rows<'a>(row: &mut [f64], others: impl Iterator<Item = (f64, &'a [f64])>) {
    // Four at a time, so that `row` is loaded and stored once for four of them.
    let (mut offsets, mut rows, mut count) = ([INF; 4], [&[][..]; 4], 0);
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
        relax_by_four(
            row,
            std::array::from_fn(|at| offsets[at % count]),
            std::array::from_fn(|at| rows[at % count]),
        );
    }
}

#[inline(never)]
fn relax_by_four(row: &mut [f64], [p, q, r, s]: [f64; 4], [a, b, c, d]: [&[f64]; 4]) {
    let size = row.len();
    let (a, b, c, d) = (&a[..size], &b[..size], &c[..size], &d[..size]);
    for j in vectorised(row, [p, q, r, s], [a, b, c, d])..size {
        row[j] = lesser(lesser(lesser(p + a[j], q + b[j]), lesser(r + c[j], s + d[j])), row[j]);
    }
}

/// Does as much of the row as it can, and returns how much that is.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn vectorised(row: &mut [f64], [p, q, r, s]: [f64; 4], [a, b, c, d]: [&[f64]; 4]) -> usize {
    use std::arch::wasm32::{
        f64x2_add as add, f64x2_pmin as min, f64x2_splat as splat, v128_load, v128_store,
    };

    let size = row.len().min(a.len()).min(b.len()).min(c.len()).min(d.len()) & !7;
    let (p, q, r, s) = (splat(p), splat(q), splat(r), splat(s));
    macro_rules! pair {
        ($at:expr) => {
            // SAFETY: `$at + 1` is below `size`, which no slice is shorter than, and these two
            // instructions need no alignment.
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

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
fn vectorised(_: &mut [f64], _: [f64; 4], _: [&[f64]; 4]) -> usize {
    0
}
