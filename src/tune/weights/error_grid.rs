//! The word errors of a test set around one setting, on a grid. The scale grows by the same factor from
//! each column to the next, and the word penalty by the same amount from each row to the next.

use serde::{Deserialize, Serialize};

use crate::decode::weights::{CostParts, Weights};
use crate::lattice::{WeightRanges, winner_at};

/// The errors at each point of the grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ErrorGrid {
    /// The setting in the middle, at which the lattices were decoded.
    pub centre: Weights,
    /// The errors, row by row from the lowest penalty, and in each row from the lowest scale.
    pub errors: Vec<u32>,
}

impl ErrorGrid {
    /// The number of scales. It is odd, so that one of them is the centre's.
    pub const COLUMNS: usize = 81;
    /// The number of word penalties, which is odd too.
    pub const ROWS: usize = 61;

    /// Returns a grid without errors.
    pub fn around(centre: Weights) -> Self {
        Self { centre, errors: vec![0; Self::COLUMNS * Self::ROWS] }
    }

    /// Returns the setting that lies these fractions of the way from the centre to the right and the upper
    /// edge.
    pub fn setting_at(&self, (right, up): (f64, f64)) -> Weights {
        Weights {
            scale: self.centre.scale * libm::pow(WeightRanges::SCALE_REACH, right),
            word_penalty: self.centre.word_penalty + WeightRanges::PENALTY_REACH * up,
        }
    }

    /// Returns the fractions for which [`Self::setting_at`] gives a setting.
    pub fn offset_of(&self, setting: Weights) -> (f64, f64) {
        let right =
            libm::log(setting.scale / self.centre.scale) / libm::log(WeightRanges::SCALE_REACH);
        (right, (setting.word_penalty - self.centre.word_penalty) / WeightRanges::PENALTY_REACH)
    }

    /// Returns the fractions of the point with this index.
    pub fn offset_at(index: usize) -> (f64, f64) {
        let fraction =
            |position: usize, count: usize| 2.0 * position as f64 / (count - 1) as f64 - 1.0;
        (
            fraction(index % Self::COLUMNS, Self::COLUMNS),
            fraction(index / Self::COLUMNS, Self::ROWS),
        )
    }

    /// Returns the errors at the point that is nearest to a setting, if the grid reaches that far.
    pub fn errors_near(&self, setting: Weights) -> Option<u32> {
        let position = |fraction: f64, count: usize| {
            (fraction.abs() <= 1.0 + 1e-9)
                .then(|| ((fraction + 1.0) / 2.0 * (count - 1) as f64).round() as usize)
        };
        let (right, up) = self.offset_of(setting);
        self.errors
            .get(position(up, Self::ROWS)? * Self::COLUMNS + position(right, Self::COLUMNS)?)
            .copied()
    }

    /// Adds one utterance, given the parts of each cell's cost and that cell's errors.
    pub fn add(&mut self, cells: &[(CostParts, u32)]) {
        let setting = |index| self.setting_at(Self::offset_at(index));
        let scales = Vec::from_iter((0..Self::COLUMNS).map(|column| setting(column).scale));
        let penalties =
            Vec::from_iter((0..Self::ROWS).map(|row| setting(row * Self::COLUMNS).word_penalty));
        // Most utterances of a good recogniser have the same errors in many cells, or in all.
        let is_constant = cells.iter().all(|cell| cell.1 == cells[0].1);
        let cells = if is_constant { &cells[..1] } else { cells };
        for (row, word_penalty) in self.errors.chunks_mut(Self::COLUMNS).zip(penalties) {
            for (errors, &scale) in row.iter_mut().zip(&scales) {
                let winner = winner_at(
                    cells.iter().map(|&(parts, _)| parts),
                    Weights { scale, word_penalty },
                );
                *errors += winner.map_or(0, |winner| cells[winner].1);
            }
        }
    }

    /// Returns the sum of some grids that have this centre.
    pub fn sum<'a>(centre: Weights, grids: impl Iterator<Item = &'a Self>) -> Self {
        let mut sum = Self::around(centre);
        for grid in grids {
            sum.errors.iter_mut().zip(&grid.errors).for_each(|(sum, errors)| *sum += errors);
        }
        sum
    }
}
