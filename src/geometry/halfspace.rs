//! Affine tropical halfspaces of the plane. A tropical halfspace is the solution set of one linear
//! inequality, with min in place of addition and + in place of multiplication.

use super::{Cell, Region};
use crate::tropical::weight::{self, least};
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// The halfspace T(a, b): the points (x₁, x₂) where
/// min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃).
///
/// ```
/// use tropiscope::geometry::Halfspace;
/// use tropiscope::tropical::INF;
/// let quadrant = Halfspace::new([0.0, 0.0, INF], [INF, INF, 1.0])?;
/// assert!(quadrant.contains([1.0, 5.0]) && !quadrant.contains([0.0, 5.0]));
/// assert!(!quadrant.region().is_bounded());
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Halfspace {
    pub(crate) a: [f64; 3],
    pub(crate) b: [f64; 3],
}

impl Halfspace {
    /// Creates T(a, b). A coefficient of ∞ drops its term. Fails on NaN, on −∞ and on a coefficient
    /// below −10¹⁰⁰.
    pub fn new(a: [f64; 3], b: [f64; 3]) -> Result<Self> {
        match a.into_iter().chain(b).find(|&value| weight::validate(value).is_err()) {
            Some(bad) => Err(Error::invalid_option(
                "A coefficient",
                "a number or ∞",
                crate::number::format_short(bad),
            )),
            None => Ok(Self { a, b }),
        }
    }

    /// Returns whether the inequality holds at a point. A point on the boundary is inside.
    pub fn contains(&self, [x1, x2]: [f64; 2]) -> bool {
        let side = |[c1, c2, c3]: [f64; 3]| least([c1 + x1, c2 + x2, c3]);
        side(self.a) >= side(self.b) - TIE
    }

    /// Returns the halfspace as a region. The region has one convex cell for each finite term of
    /// the right side, made of the points where that term is the least of all six.
    pub fn region(&self) -> Region {
        // A left side of ∞ satisfies the inequality everywhere.
        if self.a == [INF; 3] {
            return Region::plane();
        }
        // A term is a coordinate's index and a coefficient. Index 2 is the constant term.
        let terms = || self.a.into_iter().enumerate().chain(self.b.into_iter().enumerate());
        let right_terms =
            self.b.into_iter().enumerate().filter(|&(_, coefficient)| coefficient < INF);
        Region::of(right_terms.filter_map(|least_term| {
            terms().try_fold(Cell::PLANE, |cell, term| cell.with_term_below(least_term, term))
        }))
    }

    /// Returns the halfspaces whose intersection is the box of points z with bᵢ ≤ zᵢ ≤ η. Here b₁
    /// and b₂ are the costs of the two states that survive pruning in a decoder's frame, and η is
    /// the cutoff (the best cost plus the beam). The box is called the frame's pruning polytope.
    ///
    /// The two lower bounds make one halfspace, min(z₁ − b₁, z₂ − b₂) ≥ 0. Each upper bound needs a
    /// halfspace of its own, unless η is ∞.
    pub fn of_pruning([cost1, cost2]: [f64; 2], eta: f64) -> Vec<Self> {
        // Subtracting from 0 avoids the −0 that negating a cost of 0 would give.
        let lower = Self { a: [0.0 - cost1, 0.0 - cost2, INF], b: [INF, INF, 0.0] };
        let uppers = [[0.0, INF, INF], [INF, 0.0, INF]].map(|b| Self { a: [INF, INF, eta], b });
        std::iter::once(lower).chain(uppers.into_iter().filter(|_| eta < INF)).collect()
    }

    /// Returns the point at which the boundary turns. If the boundary is a straight line, returns
    /// its point that is nearest to `near`.
    pub(crate) fn apex(&self, near: (f64, f64)) -> (f64, f64) {
        // The boundary turns where the three terms c₁ + x₁, c₂ + x₂ and c₃ are equal.
        let [c1, c2, c3] = [0, 1, 2].map(|i| self.a[i].min(self.b[i]));
        let coordinate =
            |c: f64, fallback: f64| if c < INF && c3 < INF { c3 - c } else { fallback };
        // Without a constant term, the boundary is the diagonal line c₁ + x₁ = c₂ + x₂.
        if c3 == INF && c1 < INF && c2 < INF {
            let level = (near.0 + c1 + near.1 + c2) / 2.0;
            return (level - c1, level - c2);
        }
        (coordinate(c1, near.0), coordinate(c2, near.1))
    }

    /// Returns the halfspace moved by `right` along x₁ and by `up` along x₂.
    pub fn translated(&self, (right, up): (f64, f64)) -> Self {
        let shift = |[c1, c2, c3]: [f64; 3]| [c1 - right, c2 - up, c3];
        Self { a: shift(self.a), b: shift(self.b) }
    }
}

impl Region {
    /// Returns the region of the points that lie in all of the halfspaces.
    pub fn intersection(halfspaces: &[Halfspace]) -> Self {
        halfspaces.iter().fold(Self::plane(), |common, next| common.intersect(&next.region()))
    }
}
