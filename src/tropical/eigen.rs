//! Eigenvalues as least cycle means, and their eigenvectors.

use serde::Serialize;

use super::digraph::{Digraph, Edge};
use super::simd::relax_by_rows;
use super::weight::same;
use super::{INF, Matrix, distance};
use crate::Result;

/// The least cycle mean of one strongly connected component.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Eigenvalue {
    /// μ.
    pub value: f64,
    /// The component's rows, ascending.
    pub component: Vec<u32>,
    /// The rows of a cycle whose mean weight is μ, from its lowest.
    pub cycle: Vec<u32>,
    /// Solutions of A ⊞ x = μ + x that differ by more than a constant: the columns of Γ(A − μ) whose
    /// diagonal entry is 0. There is none if a cycle with a lower mean leads into the component.
    pub vectors: Vec<Vec<f64>>,
}

impl Matrix {
    /// One entry for each strongly connected component that has a cycle, least first.
    ///
    /// Karp's algorithm, O(n³).
    pub fn eigenvalues(&self) -> Result<Vec<Eigenvalue>> {
        self.require_square()?;
        let (forwards, backwards) = (self.digraph(), self.transpose().digraph());
        let least_mean = |component: Vec<u32>| {
            let cycle = self.critical_cycle(&component);
            let hops = cycle.iter().zip(cycle.iter().cycle().skip(1));
            let weight: f64 = hops.map(|(&from, &to)| self[(from as usize, to as usize)]).sum();
            Eigenvalue { value: weight / cycle.len() as f64, component, cycle, vectors: Vec::new() }
        };
        let mut found: Vec<_> = forwards.cyclic_components().into_iter().map(least_mean).collect();
        found.sort_by(|a, b| a.value.total_cmp(&b.value));
        for index in 0..found.len() {
            let upstream = backwards.reachable([found[index].cycle[0]]);
            let undercuts = |other: &Eigenvalue| {
                upstream[other.cycle[0] as usize] && !same(other.value, found[index].value)
            };
            if !found[..index].iter().any(undercuts) {
                found[index].vectors = self.eigenvectors(&found[index]);
            }
        }
        Ok(found)
    }

    fn critical_cycle(&self, component: &[u32]) -> Vec<u32> {
        let n = component.len();
        let inner =
            Self::from_fn(n, n, |i, j| self[(component[i] as usize, component[j] as usize)]);
        // walks[k][v]: the lightest walk of exactly k arcs that ends at v.
        let mut walks = vec![vec![0.0; n]];
        for k in 0..n {
            let mut next = vec![INF; n];
            relax_by_rows(&mut next, (0..n).map(|i| (walks[k][i], inner.row(i))));
            walks.push(next);
        }
        let mean = |v: usize| {
            (0..n).map(|k| (walks[n][v] - walks[k][v]) / (n - k) as f64).fold(-INF, f64::max)
        };
        let lightest = |weigh: &dyn Fn(usize) -> f64| {
            (0..n).min_by(|&a, &b| weigh(a).total_cmp(&weigh(b))).unwrap_or(0)
        };
        // The n-arc walk to Karp's best node repeats a node, and every cycle on it is critical.
        let mut trail = vec![lightest(&mean)];
        for k in (0..n).rev() {
            let here = trail[trail.len() - 1];
            let before = lightest(&|i| walks[k][i] + inner[(i, here)]);
            if let Some(seen) = trail.iter().position(|&node| node == before) {
                trail.drain(..seen);
                break;
            }
            trail.push(before);
        }
        let mut cycle: Vec<u32> = trail.iter().rev().map(|&node| component[node]).collect();
        let lowest = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or(0);
        cycle.rotate_left(lowest);
        cycle
    }

    fn eigenvectors(&self, eigenvalue: &Eigenvalue) -> Vec<Vec<f64>> {
        let shifted = self.map(|weight| weight - eigenvalue.value);
        let backwards = shifted.transpose().digraph();
        let column = |target: u32| {
            let seeds = (0..self.rows() as u32).map(|row| if row == target { 0.0 } else { INF });
            distance::shortest(&backwards, seeds.collect()).ok()
        };
        let Some(x) = column(eigenvalue.cycle[0]) else { return Vec::new() };
        // The critical cycles are the cycles of arcs on which x is tight. Those that touch share a
        // column up to a constant.
        let mut tight = Digraph::new();
        for from in 0..self.rows() {
            let inside = eigenvalue.component.binary_search(&(from as u32)).is_ok();
            let is_tight = |&&to: &&u32| {
                inside && same(shifted[(from, to as usize)] + x[to as usize], x[from])
            };
            tight.push_group(
                eigenvalue
                    .component
                    .iter()
                    .filter(is_tight)
                    .map(|&to| Edge { to, ..Edge::default() }),
            );
        }
        tight.cyclic_components().iter().filter_map(|class| column(class[0])).collect()
    }
}
