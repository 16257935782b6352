//! Γ and Δ: the least weight of a path between each pair of states.

use super::digraph::{Digraph, Edge};
use super::distance::{NegativeEdges, heights};
use super::simd::relax_by_rows;
use super::{INF, Matrix};
use crate::{Cycle, Error, Result};

impl Matrix {
    /// Γ(A) = A ∧ A² ∧ … ∧ Aⁿ: the best paths of one arc or more. Fails on a negative cycle.
    ///
    /// Floyd-Warshall, O(n³).
    pub fn gamma(&self) -> Result<Self> {
        let size = self.require_square()?;
        if self.cells().iter().all(|&weight| weight >= 0.0) {
            return Ok(self.clone().floyd_warshall());
        }
        // Floyd-Warshall can double a rounding cycle at every pivot, so it gets no negative entry.
        let h = heights(&self.digraph()).map_err(|edges| self.negative_cycle(&edges))?;
        let paths = Self::from_fn(size, size, |i, j| (self[(i, j)] + h[i] - h[j]).max(0.0))
            .floyd_warshall();
        Ok(Self::from_fn(size, size, |i, j| paths[(i, j)] + (h[j] - h[i])))
    }

    /// A block of pivots at a time, so that a row stays in the cache for all of them. The pivots'
    /// own rows are closed over the block first; then any other row needs only its present entries.
    fn floyd_warshall(mut self) -> Self {
        const BLOCK: usize = 8;
        let (size, mut pivot_rows, mut offsets) = (self.rows(), Vec::new(), Vec::new());
        for block in (0..size).step_by(BLOCK).map(|first| first..size.min(first + BLOCK)) {
            for pivot in block.clone() {
                pivot_rows.clear();
                pivot_rows.extend_from_slice(self.row(pivot));
                for i in block.clone() {
                    let to_pivot = self[(i, pivot)];
                    relax_by_rows(self.row_mut(i), [(to_pivot, &pivot_rows[..])].into_iter());
                }
            }
            pivot_rows.clear();
            pivot_rows.extend_from_slice(&self.cells()[block.start * size..block.end * size]);
            for i in (0..block.start).chain(block.end..size) {
                offsets.clear();
                offsets.extend_from_slice(&self.row(i)[block.clone()]);
                relax_by_rows(
                    self.row_mut(i),
                    offsets.iter().copied().zip(pivot_rows.chunks_exact(size)),
                );
            }
        }
        self
    }

    /// Δ(A) = I ∧ Γ(A): as Γ, but staying put is free. Fails on a negative cycle.
    pub fn delta(&self) -> Result<Self> {
        let mut delta = self.gamma()?;
        (0..self.rows()).for_each(|i| delta[(i, i)] = delta[(i, i)].min(0.0));
        Ok(delta)
    }

    /// The finite entries as edges, each named by its place in [`Self::cells`].
    pub(crate) fn digraph(&self) -> Digraph {
        let mut graph = Digraph::new();
        for i in 0..self.rows() {
            let first = (i * self.columns()) as u32;
            let finite = (0..).zip(self.row(i)).filter(|(_, weight)| **weight < INF);
            graph.push_group(finite.map(|(to, &weight)| Edge { weight, to, id: first + to }));
        }
        graph
    }

    fn negative_cycle(&self, NegativeEdges(cells): &NegativeEdges) -> Error {
        let row_of = |&cell: &u32| u64::from(cell) / self.columns() as u64;
        let mut states: Vec<u64> = cells.iter().map(row_of).collect();
        let lowest = (0..states.len()).min_by_key(|&at| states[at]).unwrap_or(0);
        states.rotate_left(lowest);
        let weight = cells.iter().map(|&cell| self.cells()[cell as usize]).sum();
        Error::NegativeCycle(Cycle { states, arcs: Vec::new(), weight, line: None })
    }
}
