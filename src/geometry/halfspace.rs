//! Affine tropical halfspaces of the plane.

use super::{Cell, Region};
use crate::tropical::weight::{self, least};
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// T(a, b): the points where min(a₁ + x₁, a₂ + x₂, a₃) ≥ min(b₁ + x₁, b₂ + x₂, b₃).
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
    /// Coefficients are weights: ∞ drops a term, and NaN and −∞ are refused.
    pub fn new(a: [f64; 3], b: [f64; 3]) -> Result<Self> {
        match a.into_iter().chain(b).find(|&value| weight::checked(value).is_err()) {
            Some(bad) => {
                Err(Error::option("A coefficient", "a number or ∞", crate::number::short(bad)))
            }
            None => Ok(Self { a, b }),
        }
    }

    /// Whether the inequality holds at a point. A tie does.
    pub fn contains(&self, [x1, x2]: [f64; 2]) -> bool {
        let side = |[c1, c2, c3]: [f64; 3]| least([c1 + x1, c2 + x2, c3]);
        side(self.a) >= side(self.b) - TIE
    }

    /// All its points: a cell for each term of the right side, where that term is least of all six.
    pub fn region(&self) -> Region {
        if self.a == [INF; 3] {
            return Region::plane();
        }
        let terms = || self.a.into_iter().enumerate().chain(self.b.into_iter().enumerate());
        let winners = self.b.into_iter().enumerate().filter(|&(_, coefficient)| coefficient < INF);
        Region::of(winners.filter_map(|winner| {
            terms().try_fold(Cell::PLANE, |cell, term| cell.with_term_below(winner, term))
        }))
    }

    /// The constraints b ≤ z ≤ η of a frame with two survivors. Both lower bounds make one
    /// halfspace, min(z₁ − b₁, z₂ − b₂) ≥ 0, but each upper bound needs its own.
    pub fn of_pruning([b1, b2]: [f64; 2], eta: f64) -> Vec<Self> {
        let lower = Self { a: [0.0 - b1, 0.0 - b2, INF], b: [INF, INF, 0.0] };
        let uppers = [[0.0, INF, INF], [INF, 0.0, INF]].map(|b| Self { a: [INF, INF, eta], b });
        std::iter::once(lower).chain(uppers.into_iter().filter(|_| eta < INF)).collect()
    }

    /// The point at which its boundary turns; if it is straight, the one on it nearest to `near`.
    pub(crate) fn apex(&self, near: (f64, f64)) -> (f64, f64) {
        let [c1, c2, c3] = [0, 1, 2].map(|i| self.a[i].min(self.b[i]));
        let along = |c: f64, otherwise: f64| if c < INF && c3 < INF { c3 - c } else { otherwise };
        if c3 == INF && c1 < INF && c2 < INF {
            let level = (near.0 + c1 + near.1 + c2) / 2.0;
            return (level - c1, level - c2);
        }
        (along(c1, near.0), along(c2, near.1))
    }

    /// The same shape, moved.
    pub fn translated(&self, (right, up): (f64, f64)) -> Self {
        let shift = |[c1, c2, c3]: [f64; 3]| [c1 - right, c2 - up, c3];
        Self { a: shift(self.a), b: shift(self.b) }
    }
}
