//! The bounded product: a faster way for the decoder of dense HMMs (`dense.rs`) to compute the
//! (min, +) product Aᵀ ⊞ x. Entry j of that product is minᵢ (xᵢ + Aᵢⱼ). A is the matrix of
//! transition weights, and x holds the costs of the previous frame's survivors (the tokens that
//! pruning kept).
//!
//! First, the rows of the survivors that cost at most some threshold are applied in full. Every
//! other survivor costs more than the threshold. Each column is then read in ascending order of
//! weight, until the threshold plus the weight cannot beat the column's result.
//!
//! The result is exact. On a random n × n matrix it takes about O(n √n) time. If the bound prunes
//! too little, the method gives up, and the caller finishes with the ordinary product.
//!
//! Functions are marked `#[inline(never)]` because browsers switch to a function's optimised code
//! only at its next call.

use super::token::Token;
use crate::tropical::INF;
use crate::tropical::simd::relax_by_rows;
use crate::tropical::weight::branchless_min;

/// Below this number of states, the bounded product gains nothing.
const MIN_STATES: usize = 64;
/// The number of lowest-weight entries that are stored for each column.
const ENTRIES_PER_COLUMN: usize = 48;
/// The number of times that the threshold may be adjusted before a frame's rows are applied.
const MAX_ADJUSTMENTS: usize = 6;
/// The number of frames for which the bounded product is not tried again after it gives up.
const BACKOFF_FRAMES: u32 = 16;

/// The lowest-weight entries of each column of A, in ascending order of weight.
#[derive(Debug)]
pub(super) struct SortedColumns {
    /// The number of states.
    size: usize,
    /// The least weight in each column.
    column_minima: Vec<f64>,
    /// `ENTRIES_PER_COLUMN` pairs of a weight and its row, for each column in turn.
    entries: Vec<(f64, u32)>,
}

/// The bounded product's working memory, which persists from frame to frame.
#[derive(Debug, Default)]
pub(super) struct BoundedScratch {
    /// The vector x, indexed by state. A state without a survivor costs ∞.
    costs: Vec<f64>,
    /// A list of indices. `select_rows` fills it with the rows to apply in full, and
    /// `finish_columns` then reuses it for the unfinished columns. It has one spare entry, because
    /// both write an index before they decide whether to count it.
    indices: Vec<u32>,
    /// The previous frame's best cost, which the caller sets.
    pub best: f64,
    /// The threshold is `best + margin`. Those two values affect only the speed, not the result.
    margin: f64,
    /// The number of frames left before the bounded product is tried again.
    backoff_frames: u32,
}

impl SortedColumns {
    /// Sorts the columns of `weights`, which is A row by row. Returns `None` for a small matrix.
    pub fn new(weights: &[f64], size: usize) -> Option<Self> {
        if size < MIN_STATES {
            return None;
        }
        let mut entries = vec![(INF, 0); size * ENTRIES_PER_COLUMN];
        for (column, column_entries) in entries.chunks_mut(ENTRIES_PER_COLUMN).enumerate() {
            for row in 0..size {
                insert_sorted(column_entries, (weights[row * size + column], row as u32));
            }
        }
        let column_minima =
            entries.iter().step_by(ENTRIES_PER_COLUMN).map(|entry| entry.0).collect();
        Some(Self { size, column_minima, entries })
    }

    /// Tries to compute Aᵀ ⊞ x in `product`, which starts at ∞. `weights` is A row by row, and
    /// `previous` holds the survivors. Returns true if the result is exact. Returns false if there
    /// are too few survivors to gain anything, or if the method gives up or has recently done so.
    /// `product` then holds upper bounds, and the caller must finish it.
    #[inline(never)]
    pub fn relax(
        &self,
        weights: &[f64],
        previous: &[Token],
        scratch: &mut BoundedScratch,
        product: &mut [f64],
    ) -> bool {
        // After about 1.5 √n full rows, a random column seldom has an entry left that can win.
        let target_rows = 3 * self.size.isqrt() / 2;
        if previous.len() < 2 * target_rows || scratch.backoff_frames > 0 {
            scratch.backoff_frames = scratch.backoff_frames.saturating_sub(1);
            return false;
        }
        scratch.reset(previous, self.size);
        let mut count = scratch.select_rows(previous);
        // A few adjustments bring the number of rows near the target.
        for _ in 0..MAX_ADJUSTMENTS {
            if (target_rows * 3 / 4..2 * target_rows).contains(&count) {
                break;
            }
            scratch.adjust_margin(target_rows, count);
            count = scratch.select_rows(previous);
        }
        let threshold = scratch.best + scratch.margin;
        // This last adjustment only gives the next frame a better margin to start from.
        scratch.adjust_margin(target_rows, count);
        let (costs, selected) = (&scratch.costs, &scratch.indices);
        let row = |&state: &u32| {
            (costs[state as usize], &weights[state as usize * self.size..][..self.size])
        };
        relax_by_rows(product, selected[..count].iter().map(row));
        let is_exact = self.finish_columns(weights, threshold, scratch, product);
        scratch.backoff_frames = if is_exact { 0 } else { BACKOFF_FRAMES };
        is_exact
    }

    /// Completes each column with the rows that were not applied, whose survivors all cost more
    /// than `threshold`. Returns false if it gives up because too many columns need a full scan.
    #[inline(never)]
    fn finish_columns(
        &self,
        weights: &[f64],
        threshold: f64,
        scratch: &mut BoundedScratch,
        product: &mut [f64],
    ) -> bool {
        let (costs, unfinished, mut count) = (&scratch.costs[..], &mut scratch.indices[..], 0);
        // List, without branching, the columns that the remaining rows might still improve.
        for (column, (&column_min, &so_far)) in (0..).zip(self.column_minima.iter().zip(&*product))
        {
            unfinished[count] = column;
            count += usize::from(threshold + column_min < so_far);
        }
        let mut full_scans = 0;
        'columns: for &column in &unfinished[..count] {
            let mut min_cost = product[column as usize];
            for &(weight, row) in
                &self.entries[column as usize * ENTRIES_PER_COLUMN..][..ENTRIES_PER_COLUMN]
            {
                if threshold + weight >= min_cost {
                    product[column as usize] = min_cost;
                    continue 'columns;
                }
                min_cost = branchless_min(min_cost, costs[row as usize] + weight);
            }
            // The sorted entries ran out, so the whole column must be scanned. A scan misses the
            // cache at every entry, so beyond one column in 32 the ordinary product is faster.
            full_scans += 1;
            if full_scans > self.size / 32 {
                return false;
            }
            for (row, &cost) in costs.iter().enumerate() {
                min_cost =
                    branchless_min(min_cost, cost + weights[row * self.size + column as usize]);
            }
            product[column as usize] = min_cost;
        }
        true
    }
}

/// Inserts an entry into a list that is sorted by weight, and drops the list's heaviest entry.
fn insert_sorted(sorted: &mut [(f64, u32)], entry: (f64, u32)) {
    let mut index = sorted.len();
    while index > 0 && entry.0 < sorted[index - 1].0 {
        index -= 1;
    }
    if index < sorted.len() {
        sorted.copy_within(index..sorted.len() - 1, index + 1);
        sorted[index] = entry;
    }
}

impl BoundedScratch {
    /// Allocates the buffers and resets x to ∞. The reset is skipped if every state has a survivor,
    /// because `select_rows` then overwrites all of x.
    fn reset(&mut self, previous: &[Token], size: usize) {
        if previous.len() < size || self.costs.is_empty() {
            self.costs.clear();
            self.costs.resize(size, INF);
            self.indices.resize(size + 1, 0);
        }
    }

    /// Fills in x, and lists the rows whose survivors cost at most the threshold. Returns the
    /// number of those rows.
    #[inline(never)]
    fn select_rows(&mut self, previous: &[Token]) -> usize {
        let (costs, selected) = (&mut self.costs[..], &mut self.indices[..]);
        let (threshold, mut count) = (self.best + self.margin, 0);
        for token in previous {
            costs[token.state as usize] = token.cost;
            selected[count] = token.state;
            count += usize::from(token.cost <= threshold);
        }
        count
    }

    /// Scales the margin so that the number of selected rows moves from `count` towards
    /// `target_rows`. The square root damps the change, and the clamp keeps the margin away from 0
    /// and ∞, where scaling would have no effect.
    fn adjust_margin(&mut self, target_rows: usize, count: usize) {
        let factor = (target_rows as f64 / count.max(1) as f64).sqrt();
        self.margin = (self.margin * factor).clamp(1e-3, 1e3);
    }
}
