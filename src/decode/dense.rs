//! The fast frame for machines like a dense HMM: b = P(σₜ) ⊞ Aᵀ ⊞ x with SIMD, and no arg-min.
//!
//! A token's parent is left unknown, and found only for the tokens on a path that is traced back.

use super::bounded::{self, Columns};
use super::frontier::Token;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::INF;
use crate::tropical::simd::relax_by_rows;
use crate::tropical::weight::{lesser, lesser_evenly};

/// Below this, the sparse frame is as quick.
const FEWEST_STATES: usize = 8;
/// The matrix is worth its memory if at least one entry in this many is an arc.
const SPARSEST: usize = 4;

#[derive(Debug)]
pub(super) struct Dense {
    size: usize,
    /// A, row by row.
    weights: Vec<f64>,
    /// For each entry of A, the first of its cheapest arcs.
    arcs: Vec<u32>,
    /// The least weight in each row.
    lightest: Vec<f64>,
    /// What the arcs into each state read.
    labels: Vec<Label>,
    columns: Option<Columns>,
    /// ∞ for each state, to copy from.
    unreached: Vec<f64>,
}

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// Aᵀ ⊞ x.
    moved: Vec<f64>,
    /// For each survivor, the least that it could give any state.
    promises: Vec<f64>,
    chosen: Vec<usize>,
    bounded: bounded::Scratch,
}

impl Dense {
    /// If there are arcs enough, none reads ε, and all those into a state read one label.
    pub fn of(fst: &Fst) -> Option<Self> {
        let size = fst.num_states();
        if size < FEWEST_STATES || size.checked_mul(size)? > SPARSEST * fst.num_arcs() {
            return None;
        }
        let mut dense = Self {
            size,
            weights: vec![INF; size * size],
            arcs: vec![0; size * size],
            lightest: vec![INF; size],
            labels: fst.state_labels()?,
            columns: None,
            unreached: vec![INF; size],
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
            dense.lightest[source as usize] = lesser(dense.lightest[source as usize], arc.weight);
        }
        dense.columns = Columns::of(&dense.weights, size);
        Some(dense)
    }

    /// Replaces `into` by b, and returns its least cost.
    #[inline(never)]
    pub fn emit(
        &self,
        label_costs: &[f64],
        from: &[Token],
        scratch: &mut Scratch,
        into: &mut Vec<Token>,
    ) -> f64 {
        let Scratch { moved, bounded, .. } = scratch;
        moved.clone_from(&self.unreached);
        let is_done = (self.columns.as_ref())
            .is_some_and(|columns| columns.relax(&self.weights, from, bounded, moved));
        if !is_done {
            self.leave_out_unread(label_costs, moved);
            self.relax(from, scratch);
        }
        into.resize(self.size, Token { cost: INF, state: 0, parent: 0 });
        let (tokens, mut best, mut count) = (&mut into[..], INF, 0);
        for (state, (&moved, &label)) in (0..).zip(scratch.moved.iter().zip(&self.labels)) {
            let cost = moved + label_costs[label as usize];
            tokens[count] = Token { cost, state, parent: Token::UNKNOWN_PARENT };
            best = lesser_evenly(best, cost);
            count += usize::from(cost < INF);
        }
        into.truncate(count);
        scratch.bounded.best = best;
        best
    }

    /// A state that cannot read this frame must not count as the worst.
    #[inline(never)]
    fn leave_out_unread(&self, label_costs: &[f64], moved: &mut [f64]) {
        for (moved, &label) in moved.iter_mut().zip(&self.labels) {
            if label_costs[label as usize] == INF {
                *moved = -f64::MAX;
            }
        }
    }

    /// A row whose lightest way on is no better than the worst entry so far cannot win anywhere, and
    /// is skipped. Taking the most promising rows first makes that most of them.
    #[inline(never)]
    fn relax(&self, from: &[Token], Scratch { moved, promises, chosen, .. }: &mut Scratch) {
        promises.resize(from.len(), INF);
        chosen.resize(from.len() + 1, 0);
        let (mut low, mut sum) = (INF, 0.0);
        for at in 0..from.len() {
            promises[at] = from[at].cost + self.lightest[from[at].state as usize];
            (low, sum) = (
                lesser(low, promises[at]),
                sum + if promises[at] < INF { promises[at] } else { 0.0 },
            );
        }
        let spread = (sum / from.len() as f64 - low).max(0.0);
        let (mut done, mut worst) = (-INF, INF);
        for bar in [low + 0.06 * spread, low + 0.14 * spread, low + 0.25 * spread, INF] {
            let (bar, mut count) = (lesser(bar, worst), 0);
            for (at, &promise) in promises.iter().enumerate() {
                chosen[count] = at;
                count += usize::from((done < promise) & (promise <= bar));
            }
            let row = |&at: &usize| {
                (from[at].cost, &self.weights[from[at].state as usize * self.size..][..self.size])
            };
            relax_by_rows(moved, chosen[..count].iter().map(row));
            if bar >= worst {
                break;
            }
            (done, worst) = (bar, -INF);
            for &cost in moved.iter() {
                worst = if cost > worst { cost } else { worst };
            }
        }
    }

    /// The index of the arc that a path takes between two states.
    pub fn arc(&self, source: State, target: State) -> u32 {
        self.arcs[source as usize * self.size + target as usize]
    }

    pub fn label(&self, state: State) -> Label {
        self.labels[state as usize]
    }

    /// The first of `from` that gives the token its cost, as the plain frame would have chosen.
    /// `read` is what the token's label cost.
    pub fn parent(&self, read: f64, from: &[Token], token: &Token) -> usize {
        for (position, parent) in from.iter().enumerate() {
            // The first test spares most of the reads down a column, which all miss the cache.
            let state = parent.state as usize;
            if parent.cost + self.lightest[state] + read <= token.cost
                && parent.cost + self.weights[state * self.size + token.state as usize] + read
                    == token.cost
            {
                return position;
            }
        }
        0
    }
}
