//! The amoeba of the classical line z + w + 1 = 0: the points (−τ log|z|, −τ log|w|) of its complex
//! solutions. As the temperature τ falls to 0, it thins to the tropical line of min(x, y, 0).
//!
//! Three complex numbers sum to 0 exactly if their lengths can be the sides of a triangle. So a
//! point (x, y) is in the amoeba if e^(−x/τ), e^(−y/τ) and 1 can be such sides.

use super::vector::Vector;
use crate::tropical::{TIE, soft_min};

/// The number of points on each half of each of the three boundary curves.
const SAMPLES: i32 = 60;

/// Returns whether a point lies in the amoeba. At τ = 0, the amoeba is the tropical line.
pub fn contains(tau: f64, [x, y]: Vector) -> bool {
    let fits = |[own, second, third]: [f64; 3]| own >= soft_min(tau, second, third) - TIE;
    [[x, y, 0.0], [y, 0.0, x], [0.0, x, y]].into_iter().all(fits)
}

/// Returns the lengths |z|, |w| and 1 at a point, divided by the longest of them.
pub fn relative_lengths(tau: f64, [x, y]: Vector) -> [f64; 3] {
    let least = x.min(y).min(0.0);
    [x, y, 0.0].map(|cost| if cost - least <= TIE { 1.0 } else { libm::exp((least - cost) / tau) })
}

/// Returns the greatest distance, along either axis, from the amoeba to the tropical line.
pub fn thickness(tau: f64) -> f64 {
    tau * std::f64::consts::LN_2
}

/// Returns the amoeba's boundary as one polygon, whose three tentacles are cut off at about
/// `reach` from the origin. On the boundary the triangle is flat, as one side is the sum of the
/// other two.
pub fn boundary(tau: f64, reach: f64) -> Vec<Vector> {
    let point = |longest: usize, sample: i32| {
        // The samples are densest near the middle, where the boundary bends.
        let difference = reach * (f64::from(sample) / f64::from(SAMPLES)).powi(3);
        let mut costs = [0.0; 3];
        costs[(longest + 1) % 3] = -difference;
        costs[longest] = soft_min(tau, 0.0, -difference);
        [costs[0] - costs[2], costs[1] - costs[2]]
    };
    let curve = |longest: usize| (-SAMPLES..=SAMPLES).map(move |sample| point(longest, sample));
    (0..3).flat_map(curve).collect()
}
