//! Tropical hulls of points, polytropes, the pruning box's generators, and the amoeba of a line.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::geometry::polytope::{boundary_corners, box_generators, combination, segment};
use tropiscope::geometry::polytrope::Polytrope;
use tropiscope::geometry::vector::{Vector, sides};
use tropiscope::geometry::{amoeba, in_hull};
use tropiscope::transform::{Total, push};
use tropiscope::tropical::{INF, Matrix};

use crate::support::random::{quarters, seeded};
use crate::support::{assert_fails, fst};

const HEXAGON: Polytrope = Polytrope([[0.0, 4.0, 3.0], [1.0, 0.0, 3.0], [2.0, 3.0, 0.0]]);

fn is_in_hull(points: &[Vector], [x, y]: Vector) -> bool {
    let rows = Vec::from_iter(points.iter().map(|&[x, y]| [0.0, x, y]));
    !rows.is_empty() && in_hull(&Matrix::from_rows(&rows).unwrap(), &[0.0, x, y]).unwrap()
}

/// Returns whether a point is inside a polygon, by the even–odd rule.
fn is_inside(corners: &[Vector], [x, y]: Vector) -> bool {
    let crosses = |&[a, b]: &[Vector; 2]| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    sides(corners).filter(crosses).count() % 2 == 1
}

fn grid(offset: Vector) -> impl Iterator<Item = Vector> {
    (0..144).map(move |at| {
        [f64::from(at / 12) / 2.0 - 3.0 + offset[0], f64::from(at % 12) / 2.0 - 3.0 + offset[1]]
    })
}

#[test]
fn pushing_picks_a_corner_of_the_polytrope() {
    let generators = HEXAGON.generators().unwrap().map(Option::unwrap);
    assert_eq!(generators, [[1.0, 2.0], [-4.0, -1.0], [0.0, -3.0]]);
    for (state, generator) in generators.into_iter().enumerate() {
        let arcs = "0 1 a a 4; 0 2 a a 3; 1 0 a a 1; 1 2 a a 3; 2 0 a a 2; 2 1 a a 3";
        let pushed =
            push(&fst(&format!("{arcs}; {state}")), Total::Initial).unwrap().matrix().unwrap();
        for (from, to) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
            assert_eq!(HEXAGON.reweighted(generator)[from][to], pushed[(from, to)]);
        }
    }
    let negative = Polytrope([[0.0, 1.0, INF], [-2.0, 0.0, INF], [INF, INF, 0.0]]);
    assert_fails(negative.generators(), None, "weighs −1");
    assert!(negative.region().is_empty());
}

#[test]
fn the_amoeba_is_where_the_lengths_make_a_triangle() {
    for tau in [0.2, 1.0, 3.0] {
        let boundary = amoeba::boundary(tau, 40.0);
        for point in grid([0.11, 0.07]) {
            let [z, w] = point.map(|cost| (-cost / tau).exp());
            let closes = z + w >= 1.0 && (z - w).abs() <= 1.0;
            assert_eq!(amoeba::contains(tau, point), closes, "{point:?}");
            let is_clear = [z + w, (z - w).abs()].iter().all(|length| (length - 1.0).abs() > 0.01);
            assert!(!is_clear || is_inside(&boundary, point) == closes, "{point:?}");
        }
    }
    assert!(amoeba::contains(0.0, [-2.0, -2.0]) && !amoeba::contains(0.0, [2.0, 2.0]));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_boundary_and_the_combination_agree_with_the_hull(
        points in vec([-2..3, -2..3].prop_map(|point| point.map(f64::from)), 1..9),
    ) {
        let corners = boundary_corners(&points);
        let boundary = Vec::from_iter(sides(&corners).flat_map(|[a, b]| segment(points[a], points[b])));
        for point in grid([0.11, 0.07]) {
            prop_assert_eq!(is_inside(&boundary, point), is_in_hull(&points, point));
        }
        prop_assert!(boundary.iter().all(|&point| is_in_hull(&points, point)));
        for point in grid([0.0; 2]) {
            let found = combination(&points, point).unwrap();
            prop_assert_eq!(found.is_inside, is_in_hull(&points, point));
            let used = Vec::from_iter(found.parts.iter().map(|&(index, _)| points[index]));
            prop_assert!(is_in_hull(&used, found.nearest));
            prop_assert_eq!(found.is_inside, found.nearest == point);
        }
        for &point in &points {
            let others = Vec::from_iter(points.iter().copied().filter(|&other| other != point));
            let is_corner = corners.iter().any(|&corner| points[corner] == point);
            prop_assert_eq!(is_corner, !is_in_hull(&others, point));
        }
    }

    #[test]
    fn a_polytrope_is_where_no_arc_is_negative(weights in vec(quarters(0..10), 9)) {
        let polytrope = Polytrope([0, 3, 6].map(|row| [0, 1, 2].map(|column| weights[row + column])));
        let generators = polytrope.generators().unwrap().map(Option::unwrap);
        for point in grid([0.0; 2]) {
            let is_feasible = polytrope.reweighted(point).as_flattened().iter().all(|&it| it >= 0.0);
            prop_assert_eq!(polytrope.region().contains(point), is_feasible);
            prop_assert_eq!(is_in_hull(&generators, point), is_feasible);
        }
    }

    #[test]
    fn the_box_is_the_hull_of_its_generators(costs in vec(quarters(0..4), 4), z in vec(quarters(0..6), 4)) {
        let with_zero = |point: &[f64]| [&[0.0], point].concat();
        let rows = Vec::from_iter(box_generators(&costs, 1.0).iter().map(|point| with_zero(point)));
        let is_in_box = costs.iter().zip(&z).all(|(&cost, &at)| cost <= at && at <= 1.0);
        prop_assert_eq!(in_hull(&Matrix::from_rows(&rows).unwrap(), &with_zero(&z)).unwrap(), is_in_box);
    }
}
