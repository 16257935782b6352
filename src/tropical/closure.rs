//! Γ and Δ: the least weight of a path between each pair of states.

use super::digraph::{Digraph, Edge};
use super::distance::{NegativeEdges, heights};
use super::matrix::relax_row;
use super::{INF, Matrix};
use crate::{Cycle, Error, Result};

impl Matrix {
    /// Γ(A) = A ∧ A² ∧ … ∧ Aⁿ: the best paths of one arc or more. Fails on a negative cycle.
    ///
    /// Floyd-Warshall, O(n³).
    pub fn gamma(&self) -> Result<Self> {
        let size = self.require_square()?;
        let h = heights(&self.digraph()).map_err(|edges| self.negative_cycle(&edges))?;
        // Floyd-Warshall can double a rounding cycle at every pivot, so it gets no negative entry.
        let mut paths = Self::from_fn(size, size, |i, j| (self[(i, j)] + h[i] - h[j]).max(0.0));
        let mut pivot_row = vec![0.0; size];
        for pivot in 0..size {
            pivot_row.copy_from_slice(paths.row(pivot));
            for i in 0..size {
                let to_pivot = paths[(i, pivot)];
                if to_pivot < INF {
                    relax_row(paths.row_mut(i), to_pivot, &pivot_row);
                }
            }
        }
        Ok(Self::from_fn(size, size, |i, j| paths[(i, j)] + (h[j] - h[i])))
    }

    /// Δ(A) = I ∧ Γ(A): as Γ, but staying put is free. Fails on a negative cycle.
    pub fn delta(&self) -> Result<Self> {
        self.gamma()?.min(&Self::identity(self.rows()))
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
