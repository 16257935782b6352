//! The fast frame for machines like a dense HMM: b = P(σₜ) ⊞ Aᵀ ⊞ x with SIMD, and no arg-min.
//!
//! A token's parent is left unknown, and found only for the tokens on a path that is traced back.

use super::frontier::Token;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::INF;
use crate::tropical::simd::relax_by_rows;
use crate::tropical::weight::{least, lesser};

/// Below this, the sparse frame is as quick.
const FEWEST_STATES: usize = 8;
/// The matrix is worth its memory if at least one entry in this many is an arc.
const SPARSEST: usize = 4;

#[derive(Debug)]
pub(super) struct Dense {
    size: usize,
    /// A, row by row.
    weights: Vec<f64>,
    /// The least weight in each row.
    lightest: Vec<f64>,
    /// What the arcs into each state read.
    labels: Vec<Label>,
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
            lightest: vec![INF; size],
            labels: fst.state_labels()?,
        };
        for (source, arc) in fst.arcs() {
            if arc.input == EPSILON {
                return None;
            }
            let cell = &mut dense.weights[source as usize * size + arc.target as usize];
            *cell = lesser(*cell, arc.weight);
            dense.lightest[source as usize] = lesser(dense.lightest[source as usize], arc.weight);
        }
        Some(dense)
    }

    /// Replaces `into` by b, and returns its least cost. `moved` is scratch space.
    #[inline(never)]
    pub fn advance(
        &self,
        label_costs: &[f64],
        from: &[Token],
        moved: &mut Vec<f64>,
        into: &mut Vec<Token>,
    ) -> f64 {
        moved.clear();
        moved.resize(self.size, INF);
        self.relax(label_costs, from, moved);
        into.clear();
        for (state, (&so_far, &label)) in moved.iter().zip(&self.labels).enumerate() {
            let cost = so_far + label_costs[label as usize];
            if cost < INF {
                into.push(Token { cost, state: state as State, parent: Token::UNKNOWN_PARENT });
            }
        }
        least(into.iter().map(|token| token.cost))
    }

    /// A row whose lightest way on is no better than the worst entry so far cannot win anywhere, and
    /// is skipped. Taking the most promising rows first makes that most of them.
    #[inline(never)]
    fn relax(&self, label_costs: &[f64], from: &[Token], moved: &mut [f64]) {
        let promise = |token: &Token| token.cost + self.lightest[token.state as usize];
        let (mut low, mut sum) = (INF, 0.0);
        for promise in from.iter().map(promise).filter(|&promise| promise < INF) {
            (low, sum) = (lesser(low, promise), sum + promise);
        }
        let spread = (sum / from.len() as f64 - low).max(0.0);
        let (mut done, mut worst) = (-INF, INF);
        for share in [0.03, 0.1, 0.25, 0.6, INF] {
            let bar = if share < INF { lesser(low + share * spread, worst) } else { worst };
            let rows = from.iter().filter(|token| done < promise(token) && promise(token) <= bar);
            relax_by_rows(
                moved,
                rows.map(|token| {
                    (token.cost, &self.weights[token.state as usize * self.size..][..self.size])
                }),
            );
            (done, worst) = (done.max(bar), -INF);
            for (&cost, &label) in moved.iter().zip(&self.labels) {
                if cost > worst && label_costs[label as usize] < INF {
                    worst = cost;
                }
            }
            if worst <= done {
                break;
            }
        }
    }

    /// The first of `from` that gives the token its cost, as the plain frame would have chosen.
    pub fn parent(&self, label_costs: &[f64], from: &[Token], token: &Token) -> usize {
        let read = label_costs[self.labels[token.state as usize] as usize];
        let leads_here = |parent: &Token| {
            parent.cost
                + self.weights[parent.state as usize * self.size + token.state as usize]
                + read
                == token.cost
        };
        from.iter().position(leads_here).unwrap_or(0)
    }
}
