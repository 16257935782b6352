//! Checks, point by point, that the painted regions agree with the inequalities that define them.
//! The regions are intersections of tropical halfspaces, tropical hulls, and the hexagon of
//! three-state cost vectors that a beam does not prune.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::clip::Point;
use super::painter::{Painter, Shape};
use super::plane::{Plane, VisibleArea};
use super::style::Colour;
use super::{Surface, Theme};
use crate::geometry::{Halfspace, Region, in_hull};
use crate::tropical::{INF, Matrix};

/// Returns whether a point is inside a polygon, by the even–odd rule.
fn is_inside(corners: &[Point], (x, y): Point) -> bool {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossed = sides
        .filter(|(a, b)| (a.1 > y) != (b.1 > y) && x < a.0 + (y - a.1) / (b.1 - a.1) * (b.0 - a.0));
    crossed.count() % 2 == 1
}

/// Asserts that `region`, and the polygons painted for it, contain exactly the points that satisfy
/// `is_member`.
fn assert_drawn_as(region: &Region, is_member: impl Fn([f64; 2]) -> bool) {
    let black = Colour(0, 0, 0, 1.0);
    let theme = Theme {
        background: black,
        foreground: black,
        muted: black,
        grid: black,
        survivor: black,
        pruned: black,
        path: black,
        lost: black,
        changed: black,
        focus: black,
    };
    let mut painter =
        Painter::new(Surface { width: 400.0, height: 400.0, theme, focus: Vec::new() });
    let plane = Plane::new(&mut painter, VisibleArea { centre: (0.0, 0.0), reach: 10.0 }, ["", ""]);
    // This discards the axes.
    painter.shapes.clear();
    plane.fill_opaque(&mut painter, region, black);
    for (i, j) in (-8..8).flat_map(|i| (-8..8).map(move |j| (f64::from(i), f64::from(j)))) {
        // The coefficients are integers, so integer points test the boundary. The two other points
        // test the two triangles of each unit square.
        assert_eq!(region.contains([i, j]), is_member([i, j]), "at {i}, {j}");
        for point in [(i + 0.7, j + 0.3), (i + 0.3, j + 0.7)] {
            let covers = |shape: &Shape| matches!(shape, Shape::Polygon(corners, _) if is_inside(corners, plane.at(point)));
            assert_eq!(painter.shapes.iter().any(covers), is_member(point.into()), "at {point:?}");
        }
    }
}

/// Generates three weights, each a small integer or ∞.
fn triple() -> impl Strategy<Value = [f64; 3]> {
    proptest::array::uniform3(prop_oneof![1 => Just(INF), 2 => (-3..4).prop_map(f64::from)])
}

#[test]
fn the_hexagon_is_where_nothing_is_pruned() {
    assert_drawn_as(&Region::beam_hexagon(3.0), |[u, v]| {
        u.max(v).max(0.0) - u.min(v).min(0.0) <= 3.0
    });
}

#[test]
fn pruning_constraints_make_the_rectangle() {
    // Two survivors cost 1 and 2, and the pruning threshold is 4.
    let region = Region::intersection(&Halfspace::of_pruning([1.0, 2.0], 4.0));
    assert_drawn_as(&region, |[x, y]| (1.0..=4.0).contains(&x) && (2.0..=4.0).contains(&y));
    assert!(region.is_bounded());
    assert!(!Region::intersection(&Halfspace::of_pruning([1.0, 2.0], INF)).is_bounded());
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn halfspaces(coefficients in vec((triple(), triple()), 1..5)) {
        let all: Vec<_> = coefficients.iter().map(|&(a, b)| Halfspace::new(a, b).unwrap()).collect();
        let (region, is_member) = (Region::intersection(&all), |point| all.iter().all(|halfspace| halfspace.contains(point)));
        assert_drawn_as(&region, is_member);
        // Every corner is an integer point within 12 of the origin, and every unbounded edge passes
        // through integer points.
        let members = (-30..=30).flat_map(|i| (-30..=30).map(move |j| [i, j])).filter(|point| is_member(point.map(f64::from)));
        let farthest = members.map(|[i, j]: [i32; 2]| i.abs().max(j.abs())).max();
        prop_assert_eq!((region.is_empty(), region.is_bounded()), (farthest.is_none(), farthest != Some(30)));
    }

    #[test]
    fn hulls(rows in vec(triple(), 3), x in triple()) {
        let (a, hull) = (Matrix::from_rows(&rows).unwrap(), Region::hull(&rows));
        assert_drawn_as(&hull, |[u, v]| in_hull(&a, &[0.0, u, v]).unwrap());
        let image = a.transpose().min_plus(&Matrix::vector(&x)).unwrap();
        prop_assert!(in_hull(&a, image.cells()).unwrap());
    }
}
