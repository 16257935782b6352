//! The dense product, bounded: the cheapest survivors' rows whole, and of the rest only the few
//! entries in each column that are light enough still to win.

use super::frontier::Token;
use crate::tropical::INF;
use crate::tropical::simd::relax_by_rows;
use crate::tropical::weight::lesser_evenly;

const FEWEST_STATES: usize = 64;
/// How many of each column's lightest entries are kept in order.
const DEPTH: usize = 48;
/// Frames for which the bound is left alone after it has failed.
const REST: u32 = 16;

#[derive(Debug)]
pub(super) struct Columns {
    size: usize,
    /// By column.
    lightest: Vec<f64>,
    /// `DEPTH` for each column: a weight and its row, lightest first.
    entries: Vec<(f64, u32)>,
}

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// x, by state.
    costs: Vec<f64>,
    chosen: Vec<u32>,
    /// A survivor within `reach` of `best` has its whole row taken. The result does not depend on
    /// these two, only the work.
    pub best: f64,
    reach: f64,
    resting: u32,
}

impl Columns {
    /// `weights` is A, row by row. A small matrix gains nothing.
    pub fn of(weights: &[f64], size: usize) -> Option<Self> {
        if size < FEWEST_STATES {
            return None;
        }
        let mut entries = vec![(INF, 0); size * DEPTH];
        for (column, kept) in entries.chunks_mut(DEPTH).enumerate() {
            for row in 0..size {
                insert(kept, (weights[row * size + column], row as u32));
            }
        }
        let lightest = entries.iter().step_by(DEPTH).map(|entry| entry.0).collect();
        Some(Self { size, lightest, entries })
    }

    /// Lowers `moved` towards Aᵀ ⊞ x, and says whether it is sure to have got there.
    #[inline(never)]
    pub fn relax(
        &self,
        weights: &[f64],
        from: &[Token],
        scratch: &mut Scratch,
        moved: &mut [f64],
    ) -> bool {
        // With so many rows, a random column is seldom left with an entry that can win.
        let wanted = 3 * self.size.isqrt() / 2;
        if from.len() < 2 * wanted || scratch.resting > 0 {
            scratch.resting = scratch.resting.saturating_sub(1);
            return false;
        }
        scratch.make_room(from, self.size);
        let mut count = scratch.choose(from);
        // A few tries bring the count near enough, and the next frame starts from there.
        for _ in 0..6 {
            if (wanted * 3 / 4..2 * wanted).contains(&count) {
                break;
            }
            scratch.adjust(wanted, count);
            count = scratch.choose(from);
        }
        let bar = scratch.best + scratch.reach;
        scratch.adjust(wanted, count);
        let Scratch { costs, chosen, .. } = &*scratch;
        let row = |&state: &u32| {
            (costs[state as usize], &weights[state as usize * self.size..][..self.size])
        };
        relax_by_rows(moved, chosen[..count].iter().map(row));
        let is_exact = self.finish_columns(weights, bar, scratch, moved);
        scratch.resting = if is_exact { 0 } else { REST };
        is_exact
    }

    /// Every row that has not been taken costs more than `bar`.
    #[inline(never)]
    fn finish_columns(
        &self,
        weights: &[f64],
        bar: f64,
        scratch: &mut Scratch,
        moved: &mut [f64],
    ) -> bool {
        let (costs, open, mut count) = (&scratch.costs[..], &mut scratch.chosen[..], 0);
        for (column, (&lightest, &so_far)) in (0..).zip(self.lightest.iter().zip(&*moved)) {
            open[count] = column;
            count += usize::from(bar + lightest < so_far);
        }
        let mut read_whole = 0;
        'columns: for &column in &open[..count] {
            let mut least = moved[column as usize];
            for &(weight, row) in &self.entries[column as usize * DEPTH..][..DEPTH] {
                if bar + weight >= least {
                    moved[column as usize] = least;
                    continue 'columns;
                }
                least = lesser_evenly(least, costs[row as usize] + weight);
            }
            // Reading down a column misses the cache, so past a few the rows are quicker.
            read_whole += 1;
            if read_whole > self.size / 32 {
                return false;
            }
            for (row, &cost) in costs.iter().enumerate() {
                least = lesser_evenly(least, cost + weights[row * self.size + column as usize]);
            }
            moved[column as usize] = least;
        }
        true
    }
}

/// Into a sorted list, whose last entry falls off.
fn insert(kept: &mut [(f64, u32)], entry: (f64, u32)) {
    let mut at = kept.len();
    while at > 0 && entry.0 < kept[at - 1].0 {
        at -= 1;
    }
    if at < kept.len() {
        kept.copy_within(at..kept.len() - 1, at + 1);
        kept[at] = entry;
    }
}

impl Scratch {
    fn make_room(&mut self, from: &[Token], size: usize) {
        if from.len() < size || self.costs.is_empty() {
            self.costs.clear();
            self.costs.resize(size, INF);
            self.chosen.resize(size + 1, 0);
        }
    }

    /// Fills in x, and returns how many rows it chose.
    #[inline(never)]
    fn choose(&mut self, from: &[Token]) -> usize {
        let (costs, chosen) = (&mut self.costs[..], &mut self.chosen[..]);
        let (bar, mut count) = (self.best + self.reach, 0);
        for token in from {
            costs[token.state as usize] = token.cost;
            chosen[count] = token.state;
            count += usize::from(token.cost <= bar);
        }
        count
    }

    fn adjust(&mut self, wanted: usize, count: usize) {
        let factor = (wanted as f64 / count.max(1) as f64).sqrt();
        self.reach = (self.reach * factor).clamp(1e-3, 1e3);
    }
}
