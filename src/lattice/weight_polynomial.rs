//! Finds the cells of a weight map.
//!
//! At the scale s and the word penalty p, the best cost is the least g + a·s + n·p of any path. That is a
//! tropical polynomial, and each of its terms wins in a convex *cell*. The search begins with one path,
//! and finds the best path at each corner of the cells so far. A cheaper path gets a cell, which cuts into
//! the others. The best cost is concave, so the cells are right once no corner has a cheaper path.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::graph::Lattice;
use super::shortest::Backward;
use crate::decode::weights::{CostParts, Weights};
use crate::geometry::vector::{area_and_centre, clip_to_half_plane};
use crate::number::format_short;
use crate::tropical::TIE;
use crate::{Error, Result};

/// The most cells in a map.
const MAX_CELLS: usize = 1500;
/// The most arcs that the passes for one map follow.
const MAX_WORK: usize = 1_000_000_000;
/// Corners that agree to this share of the ranges are one corner.
const CORNER_STEP: f64 = 1e-10;
/// A cell with less than this share of the map's area is a rounding error.
const LEAST_AREA: f64 = 1e-14;

/// A rectangle in the plane of the scale and the word penalty.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WeightRanges {
    /// The least and the greatest scale.
    pub scale: (f64, f64),
    /// The least and the greatest word penalty.
    pub word_penalty: (f64, f64),
}

impl WeightRanges {
    /// The factor by which the default ranges reach below and above a scale.
    pub const SCALE_REACH: f64 = 3.0;
    /// The amount by which they reach below and above a word penalty.
    pub const PENALTY_REACH: f64 = 6.0;

    /// Returns the default ranges around a setting.
    pub fn around(Weights { scale, word_penalty }: Weights) -> Self {
        Self {
            scale: (scale / Self::SCALE_REACH, scale * Self::SCALE_REACH),
            word_penalty: (word_penalty - Self::PENALTY_REACH, word_penalty + Self::PENALTY_REACH),
        }
    }

    /// Fails unless both ranges ascend and are of a reasonable size, and no scale is negative.
    pub(super) fn check(self) -> Result<()> {
        let ranges = [
            ("The range of scales", self.scale, 0.0),
            ("The range of word penalties", self.word_penalty, -1e6),
        ];
        for (name, (low, high), least) in ranges {
            if !(least <= low && low < high && high <= 1e6) {
                let expected =
                    format!("two ascending numbers from {} to 1000000", format_short(least));
                return Err(Error::invalid_option(
                    name,
                    expected,
                    format!("{} and {}", format_short(low), format_short(high)),
                ));
            }
        }
        Ok(())
    }

    /// Returns the point that lies these fractions of the way along the two ranges.
    pub fn at(self, right: f64, up: f64) -> Weights {
        let along = |(low, high): (f64, f64), fraction: f64| low + fraction * (high - low);
        Weights { scale: along(self.scale, right), word_penalty: along(self.word_penalty, up) }
    }

    fn corners(self) -> Vec<(f64, f64)> {
        let Self { scale: (left, right), word_penalty: (bottom, top) } = self;
        vec![(left, bottom), (right, bottom), (right, top), (left, top)]
    }
}

/// The part of a weight map in which one path is the best.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MapCell {
    /// The path's output symbols, without ε.
    pub output: Vec<String>,
    /// The weights of the path's arcs, with the initial and the final weight.
    pub graph_cost: f64,
    /// The costs of the scores that the path reads, before they are scaled.
    pub score_cost: f64,
    /// The cell's corners, anticlockwise. Each is a scale and a word penalty.
    pub polygon: Vec<(f64, f64)>,
    /// The number of the polygon's first corners at which no path is cheaper.
    #[serde(skip)]
    num_checked: usize,
}

impl MapCell {
    /// Returns the parts of the path's cost.
    pub fn parts(&self) -> CostParts {
        CostParts {
            graph_cost: self.graph_cost,
            score_cost: self.score_cost,
            num_words: self.output.len() as f64,
        }
    }

    /// Cuts away the part of the cell in which a rival is cheaper.
    fn yield_to(&mut self, rival: CostParts) {
        let own = self.parts();
        let lead = CostParts {
            graph_cost: rival.graph_cost - own.graph_cost,
            score_cost: rival.score_cost - own.score_cost,
            num_words: rival.num_words - own.num_words,
        };
        let lead_at = |(scale, word_penalty)| lead.at(Weights { scale, word_penalty });
        if self.polygon.iter().any(|&corner| lead_at(corner) < 0.0) {
            self.polygon = clip_to_half_plane(&self.polygon, lead_at);
            self.polygon.dedup();
            self.num_checked = 0;
        }
    }
}

/// Returns the index of the path that is the cheapest at a point.
pub fn winner_at(paths: impl Iterator<Item = CostParts>, point: Weights) -> Option<usize> {
    let costs = paths.map(|parts| parts.at(point)).enumerate();
    costs.reduce(|best, next| if next.1 < best.1 { next } else { best }).map(|(index, _)| index)
}

/// Returns the cells of the paths of some lattices, and whether they are complete. They are not if the
/// search has passed a limit, and some cheaper paths are then missing.
pub fn cells_of(lattices: &[Lattice], ranges: WeightRanges) -> Result<(Vec<MapCell>, bool)> {
    ranges.check()?;
    let passes = lattices.iter().filter(|lattice| !lattice.is_empty()).map(Backward::of);
    let mut passes = passes.collect::<Result<Vec<_>>>()?;
    let work_per_corner: usize = lattices.iter().map(Lattice::num_arcs).sum();
    let (width, height) =
        (ranges.scale.1 - ranges.scale.0, ranges.word_penalty.1 - ranges.word_penalty.0);
    let (mut cells, mut checked) = (Vec::<MapCell>::new(), FxHashSet::default());
    let mut next_corner = Some(ranges.corners()[0]);
    while let Some((scale, word_penalty)) = next_corner {
        if cells.len() >= MAX_CELLS || checked.len().saturating_mul(work_per_corner) > MAX_WORK {
            break;
        }
        let point = Weights { scale, word_penalty };
        for pass in &mut passes {
            pass.update(point)?;
            let tolerance = TIE + 1e-12 * pass.best_cost().abs();
            if cells.iter().all(|cell| pass.best_cost() < cell.parts().at(point) - tolerance) {
                let path = pass.best_path();
                add_cell(&mut cells, path.output(), path.parts(), ranges, width * height);
            }
        }
        next_corner = cells.iter_mut().rev().find_map(|cell| {
            while let Some(&(scale, penalty)) = cell.polygon.get(cell.num_checked) {
                cell.num_checked += 1;
                let key = [scale / width, penalty / height]
                    .map(|share| (share / CORNER_STEP).round() as i64);
                if checked.insert(key) {
                    return Some((scale, penalty));
                }
            }
            None
        });
    }
    Ok((cells, next_corner.is_none()))
}

fn add_cell(
    cells: &mut Vec<MapCell>,
    output: Vec<String>,
    parts: CostParts,
    ranges: WeightRanges,
    map_area: f64,
) {
    let CostParts { graph_cost, score_cost, .. } = parts;
    let mut new =
        MapCell { output, graph_cost, score_cost, polygon: ranges.corners(), num_checked: 0 };
    for cell in cells.iter_mut() {
        new.yield_to(cell.parts());
        cell.yield_to(parts);
    }
    cells.push(new);
    cells.retain(|cell| {
        cell.num_checked > 0 || area_and_centre(&cell.polygon).0 > LEAST_AREA * map_area
    });
}
