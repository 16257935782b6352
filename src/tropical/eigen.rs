//! Eigenvalues and eigenvectors of a (min, +) matrix A: the solutions μ and x of A ⊞ x = μ + x,
//! where ⊞ is the (min, +) product.
//!
//! Seen as a graph, each strongly connected component of A that has a cycle has a minimum cycle
//! mean μ (weight per arc), which Karp's algorithm finds. A cycle with that mean is called
//! critical. The eigenvectors are the shortest distances to the nodes of critical cycles, after μ
//! is subtracted from every weight. Γ(A − μ) is the matrix of those distances between all pairs of
//! nodes, over paths of at least one arc.

use serde::Serialize;

use super::digraph::{Digraph, Edge};
use super::simd::relax_by_rows;
use super::weight::equal_up_to_rounding;
use super::{INF, Matrix, distance};
use crate::Result;

/// The minimum cycle mean of one strongly connected component, with its eigenvectors.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Eigenvalue {
    /// The minimum cycle mean μ.
    pub value: f64,
    /// The indices of the component's rows, in ascending order.
    pub component: Vec<u32>,
    /// The rows of a cycle whose mean weight is μ, starting from the lowest row.
    pub cycle: Vec<u32>,
    /// Solutions of A ⊞ x = μ + x, no two of which differ only by a constant. They are the columns
    /// of the closure Γ(A − μ) whose diagonal entry is 0. There are none if a cycle with a lower
    /// mean leads into the component.
    pub vectors: Vec<Vec<f64>>,
}

impl Matrix {
    /// Returns one entry for each strongly connected component that has a cycle, in ascending order
    /// of value. Uses Karp's algorithm, in O(n³) time. Fails unless the matrix is square.
    pub fn eigenvalues(&self) -> Result<Vec<Eigenvalue>> {
        self.require_square()?;
        let (forwards, backwards) = (self.digraph(), self.transpose().digraph());
        let least_mean = |component: Vec<u32>| {
            let cycle = self.critical_cycle(&component);
            let arcs = cycle.iter().zip(cycle.iter().cycle().skip(1));
            let weight: f64 = arcs.map(|(&from, &to)| self[(from as usize, to as usize)]).sum();
            Eigenvalue { value: weight / cycle.len() as f64, component, cycle, vectors: Vec::new() }
        };
        let mut eigenvalues: Vec<_> =
            forwards.cyclic_components().into_iter().map(least_mean).collect();
        eigenvalues.sort_by(|a, b| a.value.total_cmp(&b.value));
        for index in 0..eigenvalues.len() {
            // A cycle of lower mean that leads into this component is negative in A − μ. The
            // distances would then be −∞, so the component has no eigenvector.
            let upstream = backwards.reachable([eigenvalues[index].cycle[0]]);
            let is_lower_upstream = |other: &Eigenvalue| {
                upstream[other.cycle[0] as usize]
                    && !equal_up_to_rounding(other.value, eigenvalues[index].value)
            };
            if !eigenvalues[..index].iter().any(is_lower_upstream) {
                eigenvalues[index].vectors = self.eigenvectors(&eigenvalues[index]);
            }
        }
        Ok(eigenvalues)
    }

    /// Returns a cycle of minimum mean weight in a strongly connected component, starting from its
    /// lowest node.
    fn critical_cycle(&self, component: &[u32]) -> Vec<u32> {
        let n = component.len();
        let submatrix =
            Self::from_fn(n, n, |i, j| self[(component[i] as usize, component[j] as usize)]);
        // `walks[k][v]` is the least weight of a walk of exactly k arcs that ends at v.
        let mut walks = vec![vec![0.0; n]];
        for k in 0..n {
            let mut next = vec![INF; n];
            relax_by_rows(&mut next, (0..n).map(|i| (walks[k][i], submatrix.row(i))));
            walks.push(next);
        }
        // By Karp's theorem, the minimum cycle mean is the least value of this function over all v.
        let mean = |v: usize| {
            (0..n).map(|k| (walks[n][v] - walks[k][v]) / (n - k) as f64).fold(-INF, f64::max)
        };
        let argmin = |value_of: &dyn Fn(usize) -> f64| {
            (0..n).min_by(|&a, &b| value_of(a).total_cmp(&value_of(b))).unwrap_or(0)
        };
        // The best walk of n arcs to the minimising node must repeat a node, and every cycle on
        // that walk is critical. Trace the walk backwards until a node repeats.
        let mut trail = vec![argmin(&mean)];
        for k in (0..n).rev() {
            let current = trail[trail.len() - 1];
            let predecessor = argmin(&|i| walks[k][i] + submatrix[(i, current)]);
            if let Some(seen) = trail.iter().position(|&node| node == predecessor) {
                trail.drain(..seen);
                break;
            }
            trail.push(predecessor);
        }
        let mut cycle: Vec<u32> = trail.iter().rev().map(|&node| component[node]).collect();
        let lowest = (0..cycle.len()).min_by_key(|&position| cycle[position]).unwrap_or(0);
        cycle.rotate_left(lowest);
        cycle
    }

    /// Returns one eigenvector for each group of connected critical cycles in the eigenvalue's
    /// component.
    fn eigenvectors(&self, eigenvalue: &Eigenvalue) -> Vec<Vec<f64>> {
        let shifted = self.map(|weight| weight - eigenvalue.value);
        let backwards = shifted.transpose().digraph();
        // A column of Γ(A − μ) holds the shortest distances to one target node. It is `None` if a
        // negative cycle leads to that node.
        let column = |target: u32| {
            let initial = (0..self.rows() as u32).map(|row| if row == target { 0.0 } else { INF });
            distance::shortest_distances(&backwards, initial.collect()).ok()
        };
        let Some(x) = column(eigenvalue.cycle[0]) else { return Vec::new() };
        // An arc is tight if it lies on a shortest path to that target. The critical cycles are
        // exactly the cycles of tight arcs. Critical cycles that share a node give the same column,
        // up to a constant.
        let mut tight = Digraph::new();
        for from in 0..self.rows() {
            let is_in_component = eigenvalue.component.binary_search(&(from as u32)).is_ok();
            let is_tight = |&&to: &&u32| {
                is_in_component
                    && equal_up_to_rounding(shifted[(from, to as usize)] + x[to as usize], x[from])
            };
            tight.push_group(
                eigenvalue
                    .component
                    .iter()
                    .filter(is_tight)
                    .map(|&to| Edge { to, ..Edge::default() }),
            );
        }
        tight
            .cyclic_components()
            .iter()
            .filter_map(|critical_nodes| column(critical_nodes[0]))
            .collect()
    }
}
