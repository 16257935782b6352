//! The dense kernel: computes one frame's tokens as a (min, +) matrix product, with SIMD. It suits
//! a machine shaped like a dense HMM, and takes O(n²) time per frame at worst, for n states.
//!
//! Let A be the matrix of transition weights, and x the costs of the previous frame's survivors
//! (the tokens that pruning kept). The product Aᵀ ⊞ x has the entries minᵢ (xᵢ + Aᵢⱼ). Adding each
//! state's acoustic cost to its entry gives the frame's token costs.
//!
//! The product computes no arg-min, so tokens have no back-pointers. The traceback computes the
//! back-pointers of the tokens on its path only.
//!
//! Functions are marked `#[inline(never)]` because browsers switch to a function's optimised code
//! only at its next call.

use super::bounded::{BoundedScratch, SortedColumns};
use super::token::Token;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::INF;
use crate::tropical::simd::relax_by_rows;
use crate::tropical::weight::{branchless_min, fast_min};

/// Below this number of states, following arcs one by one (`sparse.rs`) is just as fast.
const MIN_STATES: usize = 8;
/// The matrix is worth its memory only if it has at most this many entries for each arc.
const MAX_ENTRIES_PER_ARC: usize = 4;

/// A machine's transitions as a dense matrix.
#[derive(Debug)]
pub(super) struct DenseKernel {
    /// The number of states.
    size: usize,
    /// The matrix A, row by row. Entry (i, j) is the least weight of an arc from state i to state
    /// j.
    weights: Vec<f64>,
    /// For each entry of A, the index of the first arc that has that weight.
    arcs: Vec<u32>,
    /// The least weight in each row of A.
    row_minima: Vec<f64>,
    /// For each state, the input label that all arcs into the state share.
    labels: Vec<Label>,
    /// The sorted columns for the bounded product (`bounded.rs`), a faster method that is tried
    /// first. It is `None` if the matrix is too small to benefit.
    columns: Option<SortedColumns>,
    /// A vector of ∞, which is copied to reset the product in each frame.
    infinities: Vec<f64>,
}

/// The dense kernel's working memory.
#[derive(Debug, Default)]
pub(super) struct DenseScratch {
    /// The product Aᵀ ⊞ x: the cost of each state before its acoustic cost is added.
    product: Vec<f64>,
    /// For each survivor, its cost plus the least weight in its row. The survivor cannot give any
    /// state a lower cost than this.
    lower_bounds: Vec<f64>,
    /// The indices of the survivors whose rows the current round of `relax` applies. It has one
    /// spare entry, because an index is written before it is counted.
    selected: Vec<usize>,
    /// The bounded product's working memory.
    bounded: BoundedScratch,
}

impl DenseKernel {
    /// Builds the matrix, or returns `None` if the machine does not suit this kernel. The machine
    /// must have enough states and arcs, and no input-ε arc. All arcs into a state must have the
    /// same input label.
    pub fn new(fst: &Fst) -> Option<Self> {
        let size = fst.num_states();
        if size < MIN_STATES || size.checked_mul(size)? > MAX_ENTRIES_PER_ARC * fst.num_arcs() {
            return None;
        }
        let mut dense = Self {
            size,
            weights: vec![INF; size * size],
            arcs: vec![0; size * size],
            row_minima: vec![INF; size],
            labels: fst.state_labels()?,
            columns: None,
            infinities: vec![INF; size],
        };
        for (index, (source, arc)) in (0..).zip(fst.arcs()) {
            if arc.input == EPSILON {
                return None;
            }
            let cell = source as usize * size + arc.target as usize;
            if arc.weight < dense.weights[cell] {
                dense.weights[cell] = arc.weight;
                dense.arcs[cell] = index;
            }
            dense.row_minima[source as usize] =
                fast_min(dense.row_minima[source as usize], arc.weight);
        }
        dense.columns = SortedColumns::new(&dense.weights, size);
        Some(dense)
    }

    /// Replaces the contents of `tokens` with the tokens of the next frame, before pruning, and
    /// returns their least cost. `label_costs` holds the frame's acoustic cost for each input
    /// label.
    #[inline(never)]
    pub fn emit(
        &self,
        label_costs: &[f64],
        previous: &[Token],
        scratch: &mut DenseScratch,
        tokens: &mut Vec<Token>,
    ) -> f64 {
        let DenseScratch { product, bounded, .. } = scratch;
        product.clone_from(&self.infinities);
        let is_product_exact = (self.columns.as_ref())
            .is_some_and(|columns| columns.relax(&self.weights, previous, bounded, product));
        if !is_product_exact {
            self.mask_impossible_states(label_costs, product);
            self.relax(previous, scratch);
        }
        tokens.resize(self.size, Token { cost: INF, state: 0, parent: 0 });
        let (buffer, mut best, mut count) = (&mut tokens[..], INF, 0);
        for (state, (&product, &label)) in (0..).zip(scratch.product.iter().zip(&self.labels)) {
            let cost = product + label_costs[label as usize];
            // Every token is written, but the count advances only past finite costs. That avoids an
            // unpredictable branch.
            buffer[count] = Token { cost, state, parent: Token::UNKNOWN_PARENT };
            best = branchless_min(best, cost);
            count += usize::from(cost < INF);
        }
        tokens.truncate(count);
        scratch.bounded.best = best;
        best
    }

    /// Sets the product's entry to the lowest finite number for each state whose acoustic cost is
    /// ∞. Such a state gets no token anyway, and a high entry would keep `relax` from skipping
    /// rows.
    #[inline(never)]
    fn mask_impossible_states(&self, label_costs: &[f64], product: &mut [f64]) {
        for (product, &label) in product.iter_mut().zip(&self.labels) {
            if label_costs[label as usize] == INF {
                *product = -f64::MAX;
            }
        }
    }

    /// Computes the product Aᵀ ⊞ x in `product`, one survivor's row at a time.
    ///
    /// A row whose lower bound exceeds the highest entry of the product so far cannot improve any
    /// entry, and is skipped. Rows are applied in rounds, lowest bounds first, so that most rows
    /// are skipped.
    #[inline(never)]
    fn relax(
        &self,
        previous: &[Token],
        DenseScratch { product, lower_bounds, selected, .. }: &mut DenseScratch,
    ) {
        lower_bounds.resize(previous.len(), INF);
        selected.resize(previous.len() + 1, 0);
        let (mut min_bound, mut sum) = (INF, 0.0);
        for index in 0..previous.len() {
            lower_bounds[index] =
                previous[index].cost + self.row_minima[previous[index].state as usize];
            min_bound = fast_min(min_bound, lower_bounds[index]);
            sum += if lower_bounds[index] < INF { lower_bounds[index] } else { 0.0 };
        }
        let spread = (sum / previous.len() as f64 - min_bound).max(0.0);
        let (mut previous_threshold, mut highest_entry) = (-INF, INF);
        // The rounds' thresholds lie at fractions of the way from the least bound to the mean. The
        // fractions affect only the speed.
        for threshold in
            [min_bound + 0.06 * spread, min_bound + 0.14 * spread, min_bound + 0.25 * spread, INF]
        {
            let (threshold, mut count) = (fast_min(threshold, highest_entry), 0);
            for (index, &bound) in lower_bounds.iter().enumerate() {
                selected[count] = index;
                count += usize::from((previous_threshold < bound) & (bound <= threshold));
            }
            let row = |&index: &usize| {
                (
                    previous[index].cost,
                    &self.weights[previous[index].state as usize * self.size..][..self.size],
                )
            };
            relax_by_rows(product, selected[..count].iter().map(row));
            if threshold >= highest_entry {
                break;
            }
            previous_threshold = threshold;
            highest_entry = -INF;
            for &cost in product.iter() {
                highest_entry = if cost > highest_entry { cost } else { highest_entry };
            }
        }
    }

    /// Returns the index of the cheapest arc from `source` to `target`.
    pub fn arc(&self, source: State, target: State) -> u32 {
        self.arcs[source as usize * self.size + target as usize]
    }

    /// Returns the input label of the arcs into `state`.
    pub fn label(&self, state: State) -> Label {
        self.labels[state as usize]
    }

    /// Computes a token's back-pointer: the index of the first survivor in `previous` that gives
    /// the token its cost. The other kernels break ties in the same way. `label_cost` is the
    /// acoustic cost of the token's state in the token's frame.
    pub fn parent(&self, label_cost: f64, previous: &[Token], token: &Token) -> usize {
        for (index, parent) in previous.iter().enumerate() {
            // The first test avoids most of the reads down a column, each of which misses the
            // cache.
            let state = parent.state as usize;
            if parent.cost + self.row_minima[state] + label_cost <= token.cost
                && parent.cost + self.weights[state * self.size + token.state as usize] + label_cost
                    == token.cost
            {
                return index;
            }
        }
        // This is not reached, because some survivor gave the token its cost.
        0
    }
}
