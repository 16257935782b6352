//! The polytrope of a three-state machine: the potentials v that reweight no arc to below 0.
//!
//! Reweighting by v changes the weight of the arc from p to q into A(p, q) + v(q) − v(p). Adding a
//! constant to v changes nothing, so v is drawn at the point (v₁ − v₀, v₂ − v₀).

use super::vector::Vector;
use super::{Cell, Region, project};
use crate::Result;
use crate::tropical::{Matrix, TIE};

/// The least weight of an arc from each of three states to each, or ∞ where there is no arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polytrope(pub [[f64; 3]; 3]);

impl Polytrope {
    /// Returns the weights after reweighting by the potentials at a point. A weight within [`TIE`]
    /// of 0 is given as 0.
    pub fn reweighted(&self, [v1, v2]: Vector) -> [[f64; 3]; 3] {
        let potentials = [0.0, v1, v2];
        let weight = |from: usize, to: usize| {
            let weight = self.0[from][to] + potentials[to] - potentials[from];
            if weight.abs() <= TIE { 0.0 } else { weight }
        };
        std::array::from_fn(|from| std::array::from_fn(|to| weight(from, to)))
    }

    /// Returns the polytrope as a region. It is empty if the machine has a negative cycle.
    pub fn region(&self) -> Region {
        // A cell holds its last coordinate at 0, so state 0 takes that place.
        let coordinate = [2, 0, 1];
        Region::of((0..9).try_fold(Cell::PLANE, |cell, entry| {
            let (from, to) = (entry / 3, entry % 3);
            cell.with_bound(coordinate[from], coordinate[to], self.0[from][to])
        }))
    }

    /// Returns the generators, which are the columns of Δ(A). Column j holds the potentials that
    /// pushing uses if j is the only final state. It is `None`, a point at infinity, if some state
    /// cannot reach j. Fails if the machine has a negative cycle.
    pub fn generators(&self) -> Result<[Option<Vector>; 3]> {
        let distances = Matrix::from_rows(&self.0)?.delta()?;
        let column = |to: usize| project([0, 1, 2].map(|from| distances[(from, to)]));
        Ok([0, 1, 2].map(|to| column(to).map(Vector::from)))
    }
}
