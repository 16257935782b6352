//! The closures of a (min, +) matrix A, which hold the all-pairs shortest distances. Γ(A), often
//! written A⁺, covers paths of at least one arc. Δ(A), the Kleene star A*, also covers the empty
//! path. Both use the Floyd-Warshall algorithm, take O(n³) time, and require that no cycle is
//! negative.

use super::digraph::{Digraph, Edge};
use super::distance::{NegativeCycleEdges, johnson_potentials};
use super::simd::relax_by_rows;
use super::{INF, Matrix};
use crate::{Cycle, Error, Result};

impl Matrix {
    /// Returns Γ(A), the entrywise minimum of A, A², …, Aⁿ. Entry (i, j) is the least weight of a
    /// path of at least one arc from i to j. Takes O(n³) time. Fails on a negative cycle, or if the
    /// matrix is not square.
    pub fn gamma(&self) -> Result<Self> {
        let size = self.require_square()?;
        if self.cells().iter().all(|&weight| weight >= 0.0) {
            return Ok(self.clone().floyd_warshall());
        }
        // A cycle that is slightly negative through rounding is tolerated, but Floyd-Warshall could
        // double its weight at every pivot. So the entries are first made non-negative with
        // Johnson's potentials, and the reweighting is undone afterwards.
        let potentials =
            johnson_potentials(&self.digraph()).map_err(|edges| self.negative_cycle(&edges))?;
        let paths = Self::from_fn(size, size, |i, j| {
            (self[(i, j)] + potentials[i] - potentials[j]).max(0.0)
        })
        .floyd_warshall();
        Ok(Self::from_fn(size, size, |i, j| paths[(i, j)] + (potentials[j] - potentials[i])))
    }

    /// Runs Floyd-Warshall on a matrix with no negative entry.
    ///
    /// Pivots are taken in blocks, so that a row stays in the cache for a whole block. The pivots'
    /// own rows are closed over the block first. Every other row can then be relaxed by all those
    /// rows at once, with its current entries as the offsets.
    fn floyd_warshall(mut self) -> Self {
        const BLOCK_SIZE: usize = 8;
        let size = self.rows();
        let mut pivot_rows = Vec::new();
        let mut offsets = Vec::new();
        for block in (0..size).step_by(BLOCK_SIZE).map(|first| first..size.min(first + BLOCK_SIZE))
        {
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

    /// Returns Δ(A), the entrywise minimum of the identity and Γ(A). It differs from Γ(A) in that
    /// the empty path from a state to itself costs 0. Fails as [`Self::gamma`] does.
    pub fn delta(&self) -> Result<Self> {
        let mut delta = self.gamma()?;
        (0..self.rows()).for_each(|i| delta[(i, i)] = delta[(i, i)].min(0.0));
        Ok(delta)
    }

    /// Returns the graph that has an edge for each finite entry. An edge's id is the entry's index
    /// in [`Self::cells`].
    pub(crate) fn digraph(&self) -> Digraph {
        let mut graph = Digraph::new();
        for i in 0..self.rows() {
            let first = (i * self.columns()) as u32;
            let finite = (0..).zip(self.row(i)).filter(|(_, weight)| **weight < INF);
            graph.push_group(finite.map(|(to, &weight)| Edge { weight, to, id: first + to }));
        }
        graph
    }

    /// Returns the error for a negative cycle that was found in [`Self::digraph`].
    fn negative_cycle(&self, NegativeCycleEdges(cells): &NegativeCycleEdges) -> Error {
        let row_of = |&cell: &u32| u64::from(cell) / self.columns() as u64;
        let mut states: Vec<u64> = cells.iter().map(row_of).collect();
        let lowest = (0..states.len()).min_by_key(|&position| states[position]).unwrap_or(0);
        states.rotate_left(lowest);
        let weight = cells.iter().map(|&cell| self.cells()[cell as usize]).sum();
        Error::NegativeCycle(Cycle { states, arcs: Vec::new(), weight, line: None })
    }
}
