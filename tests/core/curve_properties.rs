//! Curves and stable intersections of degenerate polynomials, against brute force, balancing and
//! Bézout's theorem. The coefficients are a few small whole numbers, so ties are everywhere.

use proptest::collection::vec;
use proptest::prelude::*;
use tropiscope::geometry::curve::Curve;
use tropiscope::geometry::intersection::{mixed_area, stable_intersection};
use tropiscope::geometry::polynomial::Polynomial;
use tropiscope::geometry::vector::{Vector, convex_hull, determinant, length, minus, sides, step};

use crate::curve_values::honeycomb;
use crate::support::assert_close;
use crate::support::random::seeded;

/// Exponents may be negative, fractional and repeated. A unit of 0.1 brings rounding errors.
fn polynomials() -> impl Strategy<Value = Polynomial> {
    let units =
        || prop::sample::select(vec![1.0, 1.0, 1.0, 0.1, 1.0 / 3.0, 1.0 / 13.0, 2.0 / 17.0]);
    (vec((-2..3, -1..3, -1..3), 1..14), units(), units(), any::<bool>()).prop_map(
        |(terms, unit, exponent_unit, is_max)| {
            let row = |&(c, i, j): &(i32, i32, i32)| {
                [f64::from(c) * unit, f64::from(i) * exponent_unit, f64::from(j) * exponent_unit]
            };
            let polynomial = Polynomial::from_rows(&Vec::from_iter(terms.iter().map(row))).unwrap();
            if is_max { polynomial.mirrored() } else { polynomial }
        },
    )
}

/// Every term up to the degree is there. Some coefficients are off a tie by about the tolerance.
fn full_triangles() -> impl Strategy<Value = (f64, Polynomial)> {
    let nudges = prop::sample::select(vec![0.0, 0.0, 0.0, 1e-16, 5e-10, -1e-9, 1.1e-9, -2e-9]);
    (1..5, vec((0..3, nudges), 15)).prop_map(|(degree, coefficients)| {
        let terms = honeycomb(degree).into_iter().zip(coefficients);
        let rows = terms.map(|([_, i, j], (c, nudge))| [0.1 * f64::from(c) + nudge, i, j]);
        (f64::from(degree), Polynomial::from_rows(&Vec::from_iter(rows)).unwrap())
    })
}

fn is_near(a: Vector, b: Vector) -> bool {
    length(minus(a, b)) < 1e-7
}

fn hull_of(points: &[Vector]) -> Vec<Vector> {
    // Rounding puts the fractions that should be on one line exactly on it.
    let rounded = |index: usize| points[index].map(|at| (at * 30.0 * 13.0 * 17.0).round());
    convex_hull((0..points.len()).collect(), &rounded).into_iter().map(|at| points[at]).collect()
}

fn area_of(points: &[Vector]) -> f64 {
    sides(&hull_of(points)).map(|[a, b]| determinant(a, b) / 2.0).sum()
}

/// Returns the exponents of the terms that tie at a point.
fn tied(polynomial: &Polynomial, at: Vector) -> Vec<Vector> {
    polynomial.ties(at).iter().map(|&term| polynomial.terms()[term].exponent).collect()
}

/// Returns each point at which a pair of `p`'s terms and a pair of `q`'s terms are both equal.
fn candidate_points(p: &Polynomial, q: &Polynomial) -> Vec<Vector> {
    let differences = |polynomial: &Polynomial| {
        let terms = polynomial.terms();
        Vec::from_iter((0..terms.len()).flat_map(|a| (0..a).map(move |b| terms[a].over(terms[b]))))
    };
    let mut points = Vec::new();
    for first in differences(p) {
        for second in differences(q) {
            let ([a, b], [c, d]) = (first.exponent, second.exponent);
            let (u, v) = (first.coefficient, second.coefficient);
            let at = [b * v - d * u, c * u - a * v].map(|top| top / (a * d - b * c));
            let is_on_both = || p.ties(at).len() > 1 && q.ties(at).len() > 1;
            if (a * d - b * c).abs() > 1e-6
                && is_on_both()
                && !points.iter().any(|&it| is_near(it, at))
            {
                points.push(at);
            }
        }
    }
    points
}

fn assert_balanced(curve: &Curve) {
    for vertex in 0..curve.vertices.len() {
        let directions = curve.directions_at(vertex);
        let sum = directions.iter().fold([0.0; 2], |sum, &(way, weight)| step(sum, way, weight));
        assert!(directions.len() >= 3 && is_near(sum, [0.0; 2]), "{directions:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn vertices_are_where_terms_off_one_line_tie(p in polynomials()) {
        let curve = Curve::of(&p);
        let mut expected = candidate_points(&p, &p);
        expected.retain(|&at| area_of(&tied(&p, at)) > 1e-6);
        prop_assert_eq!(curve.vertices.len(), expected.len());
        for vertex in &curve.vertices {
            prop_assert!(expected.iter().any(|&at| is_near(at, vertex.at)));
            prop_assert_eq!(vertex.cell.len(), hull_of(&tied(&p, vertex.at)).len());
        }
        assert_balanced(&curve);
    }

    #[test]
    fn edges_are_where_their_two_terms_tie(p in polynomials()) {
        let curve = Curve::of(&p);
        for edge in &curve.edges {
            let inner = match edge.to {
                Some(end) => {
                    let along = minus(curve.vertices[end].at, edge.through);
                    prop_assert!(is_near(step([0.0; 2], edge.direction, length(along) / length(edge.direction)), along));
                    step(edge.through, along, 0.5)
                }
                None => step(edge.through, edge.direction, 100.0),
            };
            let [from, to] = hull_of(&tied(&p, inner))[..] else { panic!("{edge:?}") };
            prop_assert!(edge.terms.iter().all(|&term| [from, to].contains(&p.terms()[term].exponent)));
            assert_close(edge.weight * length(edge.direction), length(minus(to, from)), 1e-9);
        }
        // No region is missed, and so no edge is.
        for sample in 0..400 {
            let at = [sample / 20, sample % 20].map(|k| (f64::from(k) - 9.37).powi(3) / 29.3);
            let winners = p.ties([at[0], at[1] + 0.013]);
            prop_assert!(winners.iter().any(|term| curve.regions.contains(term)));
        }
    }

    #[test]
    fn a_multiplicity_is_the_mixed_area_of_the_two_cells(p in polynomials(), q in polynomials()) {
        let q = if q.convention() == p.convention() { q } else { q.mirrored() };
        let multiplicity = |at: Vector| {
            let (first, second) = (tied(&p, at), tied(&q, at));
            let sums = first.iter().flat_map(|&a| second.iter().map(move |&b| step(a, b, 1.0)));
            area_of(&Vec::from_iter(sums)) - area_of(&first) - area_of(&second)
        };
        let mut expected = candidate_points(&p, &q);
        expected.retain(|&at| multiplicity(at) > 1e-6);
        let points = stable_intersection(&p, &q).unwrap();
        prop_assert_eq!(points.len(), expected.len());
        for point in &points {
            assert_close(point.multiplicity, multiplicity(point.at), 1e-9);
        }
        assert_close(points.iter().map(|point| point.multiplicity).sum(), mixed_area(&p, &q), 1e-9);
    }

    #[test]
    fn bezout_and_balancing_hold_near_the_tolerance((d, p) in full_triangles(), (e, q) in full_triangles()) {
        let count = |q: &Polynomial| -> f64 {
            stable_intersection(&p, q).unwrap().iter().map(|point| point.multiplicity).sum()
        };
        prop_assert_eq!(count(&q), d * e);
        prop_assert_eq!(count(&p), d * d);
        prop_assert_eq!(count(&p.translated([1e-9, 0.3]).unwrap()), d * d);
        let curve = Curve::of(&p);
        assert_balanced(&curve);
        let rays = curve.edges.iter().filter(|edge| edge.to.is_none());
        prop_assert_eq!(rays.map(|ray| ray.weight).sum::<f64>(), 3.0 * d);
    }
}
