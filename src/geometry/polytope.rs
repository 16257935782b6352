//! Tropical polytopes of the plane, given by their generators.
//!
//! The point (x, y) stands for the vector (0, x, y), up to adding a constant to all three
//! coordinates. A tropical combination of points g₁ … gₙ is the entrywise minimum of λⱼ + gⱼ, and
//! their hull is the set of all such combinations.

use super::vector::{Vector, sort_by_position};
use crate::tropical::weight::equal_up_to_rounding;
use crate::tropical::{INF, TIE};

/// The nearest tropical combination of some points to a given point.
#[derive(Clone, Debug, PartialEq)]
pub struct Combination {
    /// At most three of the points, by index, each with its λ. They attain the three coordinates.
    pub parts: Vec<(usize, f64)>,
    /// The combination's value. It is the given point if that lies in the hull.
    pub nearest: Vector,
    /// Whether the given point lies in the hull.
    pub is_inside: bool,
}

fn homogeneous([x, y]: Vector) -> [f64; 3] {
    [0.0, x, y]
}

/// Returns the tropical segment between two points, as its start, its bend and its end.
pub fn segment(from: Vector, to: Vector) -> [Vector; 3] {
    // The combination of `from` and λ + `to` bends where λ is the middle one of their differences.
    let [x, y] = [0, 1].map(|axis| from[axis] - to[axis]);
    let lambda = 0.0_f64.clamp(x.min(y), x.max(y));
    let bend = [0, 1].map(|axis| from[axis].min(lambda + to[axis]) - lambda.min(0.0));
    [from, bend, to]
}

/// Returns the indices of the hull's corners, in clockwise order. A corner is a point that is not
/// a combination of the others. The segments between successive corners form the hull's boundary,
/// so a corner at the foot of a thin spike is listed each time that the boundary passes it.
pub fn boundary_corners(points: &[Vector]) -> Vec<usize> {
    let mut corners = Vec::new();
    // Seen with each coordinate in turn as the one that is 0, the corners are the points that no
    // other point exceeds in both of the other coordinates.
    for zero in [0, 2, 1] {
        let position = |index: usize| {
            let point = homogeneous(points[index]);
            // Rounding makes differences equal where only rounding errors part them.
            [1, 2].map(|next| ((point[(zero + next) % 3] - point[zero]) / TIE).round())
        };
        let mut order = Vec::from_iter((0..points.len()).rev());
        sort_by_position(&mut order, &position);
        let mut staircase: Vec<usize> = Vec::new();
        for index in order {
            while staircase.last().is_some_and(|&last| position(last)[1] <= position(index)[1]) {
                staircase.pop();
            }
            staircase.push(index);
        }
        corners.extend(staircase);
    }
    corners.dedup();
    if corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
    corners
}

/// Returns the nearest combination of the points to `target`, or `None` if there are no points.
/// Each λ is the least that keeps λ + g at or above the target, as in [`super::in_hull`].
pub fn combination(points: &[Vector], target: Vector) -> Option<Combination> {
    let goal = homogeneous(target);
    let lambda = |index: usize| {
        let point = homogeneous(points[index]);
        (0..3).map(|axis| goal[axis] - point[axis]).fold(-INF, f64::max)
    };
    let entry = |index: usize, axis: usize| lambda(index) + homogeneous(points[index])[axis];
    let mut parts: Vec<(usize, f64)> = Vec::new();
    let mut value = [0.0; 3];
    for (axis, least) in value.iter_mut().enumerate() {
        let best = (0..points.len()).min_by(|&a, &b| entry(a, axis).total_cmp(&entry(b, axis)))?;
        *least = entry(best, axis);
        if !parts.iter().any(|&(index, _)| equal_up_to_rounding(entry(index, axis), *least)) {
            parts.insert(parts.partition_point(|&(index, _)| index < best), (best, lambda(best)));
        }
    }
    Some(Combination {
        parts,
        nearest: [value[1] - value[0], value[2] - value[0]],
        is_inside: (0..3).all(|axis| equal_up_to_rounding(value[axis], goal[axis])),
    })
}

/// Returns the tropical generators of the box of points z with `costs` ≤ z ≤ η. The first is
/// (η, …, η). Each of the others is that point with one coordinate lowered to its cost.
pub fn box_generators(costs: &[f64], eta: f64) -> Vec<Vec<f64>> {
    let top = vec![eta; costs.len()];
    let lowered = |(axis, &cost): (usize, &f64)| {
        let mut generator = top.clone();
        generator[axis] = cost;
        generator
    };
    std::iter::once(top.clone()).chain(costs.iter().enumerate().map(lowered)).collect()
}
