//! Ordinary vectors of the plane, polygons, and the ordinary convex hull.

use robust::{Coord, orient2d};

/// A point or a direction, as its x and y.
pub type Vector = [f64; 2];

/// An x and a y, in the form that figures and polygons use.
pub type Point = (f64, f64);

/// Returns `a` − `b`.
pub fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

/// Returns the point that is `times` steps of `direction` away from `from`.
pub fn step(from: Vector, direction: Vector, times: f64) -> Vector {
    [from[0] + times * direction[0], from[1] + times * direction[1]]
}

/// Returns the dot product.
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Returns the Euclidean length.
pub fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

/// Returns twice the signed area of a triangle. It is positive if `c` lies to the left of the line
/// from `a` to `b`. Its sign is exact, whatever the rounding.
pub fn turn(a: Vector, b: Vector, c: Vector) -> f64 {
    let coordinates = |[x, y]: Vector| Coord { x, y };
    orient2d(coordinates(a), coordinates(b), coordinates(c))
}

/// Returns the determinant of two vectors, with an exact sign.
pub fn determinant(a: Vector, b: Vector) -> f64 {
    turn(a, b, [0.0; 2])
}

/// Returns each side of a polygon as its two ends.
pub fn sides<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..corners.len()).map(|at| [corners[at], corners[(at + 1) % corners.len()]])
}

/// Returns the point that lies `fraction` of the way from `from` to `to`.
pub fn interpolate(from: Point, to: Point, fraction: f64) -> Point {
    (from.0 + (to.0 - from.0) * fraction, from.1 + (to.1 - from.1) * fraction)
}

/// Returns a polygon's signed area and its centre of mass.
pub fn area_and_centre(corners: &[Point]) -> (f64, Point) {
    let (mut twice_area, mut moment) = (0.0, [0.0; 2]);
    // Measuring from a corner keeps the area of a small, distant polygon from being lost in rounding.
    let origin = corners.first().map_or([0.0; 2], |&corner| corner.into());
    for side in sides(corners) {
        let [[x1, y1], [x2, y2]] = side.map(|corner| minus(corner.into(), origin));
        let cross = x1 * y2 - x2 * y1;
        twice_area += cross;
        moment = step(moment, [x1 + x2, y1 + y2], cross);
    }
    (twice_area / 2.0, step(origin, moment, 1.0 / (3.0 * twice_area)).into())
}

/// Returns the part of a polygon in which the affine function `depth` is not negative.
pub fn clip_to_half_plane(corners: &[Point], depth: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut clipped = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (from_depth, to_depth) = (depth(from), depth(to));
        if from_depth >= 0.0 {
            clipped.push(from);
        }
        if (from_depth >= 0.0) != (to_depth >= 0.0) {
            clipped.push(interpolate(from, to, from_depth / (from_depth - to_depth)));
        }
    }
    clipped
}

/// Sorts the indices of points by x, and then by y.
pub(super) fn sort_by_position(indices: &mut [usize], position: &dyn Fn(usize) -> Vector) {
    // Adding 0 turns −0 into 0, which `total_cmp` would tell apart.
    let key = |index: usize| position(index).map(|coordinate| coordinate + 0.0);
    indices.sort_by(|&a, &b| key(a)[0].total_cmp(&key(b)[0]).then(key(a)[1].total_cmp(&key(b)[1])));
}

/// Returns the points at which the chain through `ordered` turns left, with its two ends. For
/// points in order of x, that is their lower hull.
pub(super) fn left_turning_chain(
    ordered: &[usize],
    position: &dyn Fn(usize) -> Vector,
) -> Vec<usize> {
    let mut chain: Vec<usize> = Vec::new();
    for &next in ordered {
        while let [.., before, last] = chain[..]
            && turn(position(before), position(last), position(next)) <= 0.0
        {
            chain.pop();
        }
        chain.push(next);
    }
    chain
}

/// Returns the corners of the convex hull, anticlockwise from the one with the least x and then the
/// least y. A segment has two corners. This is Andrew's monotone chain algorithm.
pub fn convex_hull(mut indices: Vec<usize>, position: &dyn Fn(usize) -> Vector) -> Vec<usize> {
    sort_by_position(&mut indices, position);
    indices.dedup_by(|a, b| position(*a) == position(*b));
    if indices.len() < 3 {
        return indices;
    }
    let lower = left_turning_chain(&indices, position);
    indices.reverse();
    let upper = left_turning_chain(&indices, position);
    [&lower[..], &upper[1..upper.len() - 1]].concat()
}
