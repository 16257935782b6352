//! Finds the middle of a wide region in which a test set has nearly its fewest errors. The cell with the
//! very fewest is often a sliver, which owes its place to luck.

use super::error_grid::ErrorGrid;

/// A region is wide if a circle of this radius fits in it, in steps of the grid. That is about a tenth of
/// the scale, and 0.8 of the word penalty, on either side.
const MIN_RADIUS: f64 = 4.0;

/// Returns the number of errors by which two settings may differ through chance alone. It is half of the
/// standard deviation that independent errors would have.
pub fn tolerance_for(errors: u32) -> u32 {
    errors.isqrt() / 2
}

/// The points of a grid that have at most some number of errors.
#[derive(Clone, Copy, Debug)]
pub struct GoodRegion {
    /// The fewest errors of any point.
    pub fewest_errors: u32,
    /// The most errors of a point in the region.
    pub most_errors: u32,
    /// The index of the point that is the centre of the largest circle in the region.
    pub middle: usize,
    /// That circle's radius, in steps of the grid.
    radius: f64,
    /// The distance from the grid's centre to the region's border, which is 0 if the centre is outside.
    margin: f64,
}

/// Returns a point's distance from the grid's centre, in steps.
fn distance_from_centre(index: usize) -> f64 {
    let (column, row) = (index % ErrorGrid::COLUMNS, index / ErrorGrid::COLUMNS);
    libm::hypot(
        column.abs_diff(ErrorGrid::COLUMNS / 2) as f64,
        row.abs_diff(ErrorGrid::ROWS / 2) as f64,
    )
}

/// Returns each point's distance from the nearest point that has more errors or lies outside the grid. The
/// distance is measured along rows, columns and diagonals, in two passes over the grid.
fn distances_to_border(errors: &[u32], most_errors: u32) -> Vec<f64> {
    use std::f64::consts::SQRT_2;
    const WIDTH: usize = ErrorGrid::COLUMNS;
    let mut distances = Vec::from_iter(
        errors.iter().map(|&errors| if errors <= most_errors { f64::MAX } else { 0.0 }),
    );
    for _ in 0..2 {
        for index in 0..distances.len() {
            let nearest = match index < WIDTH || index % WIDTH == 0 || index % WIDTH == WIDTH - 1 {
                true => 1.0,
                false => [(1, 1.0), (WIDTH - 1, SQRT_2), (WIDTH, 1.0), (WIDTH + 1, SQRT_2)]
                    .into_iter()
                    .fold(f64::MAX, |nearest, (back, step)| {
                        nearest.min(distances[index - back] + step)
                    }),
            };
            distances[index] = distances[index].min(nearest);
        }
        // The second pass comes from the opposite corner.
        distances.reverse();
    }
    distances
}

impl GoodRegion {
    /// Returns the region within the tolerance of the fewest errors. If that is not wide, more errors are
    /// allowed until it is.
    pub fn of(grid: &ErrorGrid) -> Self {
        let fewest_errors = grid.errors.iter().copied().min().unwrap_or(0);
        let mut allowance = tolerance_for(fewest_errors);
        loop {
            let most_errors = fewest_errors + allowance;
            let distances = distances_to_border(&grid.errors, most_errors);
            let radius = distances.iter().copied().fold(0.0, f64::max);
            if radius >= MIN_RADIUS {
                // A long region has many middles. The lattices know the one near their own setting best.
                let middles =
                    (0..distances.len()).filter(|&index| distances[index] >= radius - 0.5);
                let middle = middles
                    .min_by(|&a, &b| distance_from_centre(a).total_cmp(&distance_from_centre(b)));
                let (middle, margin) = (middle.unwrap_or(0), distances[distances.len() / 2]);
                return Self { fewest_errors, most_errors, middle, radius, margin };
            }
            allowance += 1 + allowance / 4;
        }
    }

    /// Returns whether decoding at the middle would change little. That is so if the middle is near to the
    /// grid's centre, or if the centre is itself well inside the region.
    pub fn is_settled(&self) -> bool {
        let enough = (self.radius / 2.0).max(MIN_RADIUS);
        distance_from_centre(self.middle) <= enough || self.margin >= enough
    }

    /// Returns the index of the point to recommend. It is the middle, except in a long valley whose middle is
    /// far from a centre that is good enough. The lattices are sure only about their own setting.
    pub fn choice(&self) -> usize {
        match self.is_settled() && distance_from_centre(self.middle) > self.radius.max(MIN_RADIUS) {
            true => ErrorGrid::COLUMNS * ErrorGrid::ROWS / 2,
            false => self.middle,
        }
    }
}

#[test]
fn the_middle_of_a_wide_region_is_chosen_over_a_better_sliver() {
    let mut grid =
        ErrorGrid::around(crate::decode::weights::Weights { scale: 1.0, word_penalty: 0.0 });
    for (index, errors) in grid.errors.iter_mut().enumerate() {
        *errors = match (index % ErrorGrid::COLUMNS, index / ErrorGrid::COLUMNS) {
            (10..12, _) => 1,
            (55..=75, 5..=25) => 2,
            _ => 9,
        };
    }
    let region = GoodRegion::of(&grid);
    assert_eq!((region.fewest_errors, region.most_errors), (1, 2));
    assert_eq!(region.middle, 15 * ErrorGrid::COLUMNS + 65);
    assert!(!region.is_settled());
    assert_eq!(region.choice(), region.middle);
}

#[test]
fn a_centre_that_is_well_inside_a_long_valley_is_kept() {
    let mut grid =
        ErrorGrid::around(crate::decode::weights::Weights { scale: 1.0, word_penalty: 0.0 });
    for (index, errors) in grid.errors.iter_mut().enumerate() {
        *errors = match (index % ErrorGrid::COLUMNS, index / ErrorGrid::COLUMNS) {
            (30..60, 23..=37) | (60.., 20..=40) => 2,
            _ => 9,
        };
    }
    let region = GoodRegion::of(&grid);
    assert!(region.is_settled() && region.middle % ErrorGrid::COLUMNS > 60);
    assert_eq!(ErrorGrid::offset_at(region.choice()), (0.0, 0.0));
}
