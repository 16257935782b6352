//! Roots, curves and stable intersections whose values are known.

use tropiscope::format::polynomial::Written;
use tropiscope::geometry::curve::Curve;
use tropiscope::geometry::intersection::{mixed_area, stable_intersection};
use tropiscope::geometry::polynomial::{Convention, Polynomial};

use crate::support::{assert_close, assert_fails};

pub fn polynomial(text: &str) -> Polynomial {
    Written::read(text, Convention::Min).unwrap().polynomial
}

fn roots(polynomial: &Polynomial) -> Vec<(f64, f64)> {
    Curve::of(polynomial).roots().iter().map(|(root, _)| (root.at, root.multiplicity)).collect()
}

fn sorted(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

fn vertices(curve: &Curve) -> Vec<[f64; 2]> {
    sorted(curve.vertices.iter().map(|vertex| vertex.at).collect())
}

fn crossings(p: &str, q: &str) -> Vec<([f64; 2], f64)> {
    let points = stable_intersection(&polynomial(p), &polynomial(q)).unwrap();
    points.iter().map(|point| (point.at, point.multiplicity)).collect()
}

/// Returns a curve of this degree in which every term has a region.
pub fn honeycomb(degree: i32) -> Vec<[f64; 3]> {
    let exponents = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    exponents.map(|(i, j)| [i * i + i * j + j * j, i, j].map(f64::from)).collect()
}

const CONIC: &str = "min(1 + 2x, x + y, 1 + 2y, x, y, 1)";

#[test]
fn roots_are_the_corners_of_the_graph() {
    assert_eq!(roots(&polynomial("min(7, 3+x, 1+2x, 3x)")), [(1.0, 1.0), (2.0, 1.0), (4.0, 1.0)]);
    assert_eq!(roots(&polynomial("min(6, 5+x, 2x)")), [(3.0, 2.0)]);
    assert_eq!(
        roots(&polynomial("max(-7, -3+x, -1+2x, 3x)")),
        [(-4.0, 1.0), (-2.0, 1.0), (-1.0, 1.0)]
    );
    assert_eq!(roots(&polynomial("min(-x, 1 + 0.5x)")), [(-1.0 / 1.5, 1.5)]);
    assert_eq!(roots(&polynomial("min(3 + 2x)")), []);
}

#[test]
fn rounding_errors_do_not_split_a_tie() {
    for unit in [0.1, 1.0 / 3.0, std::f64::consts::PI, 1234.567] {
        let rows = Vec::from_iter((0..8).map(|k| [f64::from(7 - k) * unit, f64::from(k), 0.0]));
        let [(at, 7.0)] = roots(&Polynomial::from_rows(&rows).unwrap())[..] else {
            panic!("{unit}")
        };
        assert_close(at, unit, 1e-12);

        let flat =
            honeycomb(5).into_iter().map(|[_, i, j]| [0.7 + unit * i - 3.0 * unit * j, i, j]);
        let curve = Curve::of(&Polynomial::from_rows(&Vec::from_iter(flat)).unwrap());
        assert_eq!(curve.vertices.len(), 1);
        assert_eq!(Vec::from_iter(curve.edges.iter().map(|edge| edge.weight)), [5.0; 3]);
    }
    // A gap of ten times the tolerance is not a tie.
    assert_eq!(roots(&polynomial("min(0, x - 1e-8, 2x)")).len(), 2);
    assert_eq!(
        roots(&polynomial("min(1e12, 999999999999 + x, 1e12 + 2x)")),
        [(-1.0, 1.0), (1.0, 1.0)]
    );
}

#[test]
fn a_line_and_a_conic() {
    let line = Curve::of(&polynomial("min(x, y, 0)"));
    assert_eq!(vertices(&line), [[0.0, 0.0]]);
    let directions = sorted(line.edges.iter().map(|edge| edge.direction).collect());
    assert_eq!(directions, [[-1.0, -1.0], [0.0, 1.0], [1.0, 0.0]]);

    let conic = Curve::of(&polynomial(CONIC));
    assert_eq!(vertices(&conic), [[-1.0, 0.0], [0.0, -1.0], [0.0, 0.0], [1.0, 1.0]]);
    assert_eq!((conic.num_segments(), conic.edges.len(), conic.num_cycles()), (3, 9, 0));
}

#[test]
fn exponents_on_one_line_give_parallel_lines() {
    for text in [
        "min(1, x + y, 1 + 2x + 2y)",
        "min(1 + 0.1x + 0.2y, 0.2x + 0.4y, 1 + 0.3x + 0.6y)",
        "min(1, x/3 + 2y/3, 1 + 2x/3 + 4y/3)",
    ] {
        let curve = Curve::of(&polynomial(text));
        assert_eq!((curve.vertices.len(), curve.edges.len()), (0, 2), "{text}");
    }
}

#[test]
fn real_exponents_on_one_line_stay_on_it() {
    for trial in 1..200 {
        let [a, b, t] =
            [2.0, 3.0, 5.0].map(|base: f64| (f64::from(trial) * base.sqrt()).fract() + 0.1);
        let along = |times: [f64; 3]| {
            let rows = [0, 1, 2].map(|at| [[0.0, -1.0, 0.0][at], times[at] * a, times[at] * b]);
            Polynomial::from_rows(&rows).unwrap()
        };
        let (even, uneven) = (along([0.0, 1.0, 3.0]), along([0.0, t, 2.7]));
        for curve in [&even, &uneven].map(Curve::of) {
            assert_eq!((curve.vertices.len(), curve.edges.len()), (0, 2), "{trial}");
        }
        assert_eq!(stable_intersection(&even, &uneven).unwrap(), []);
        // Here the line is one side of a triangle.
        let rows = [[0.0, 0.0, 0.0], [-1.0, a, b], [0.0, 3.0 * a, 3.0 * b], [0.0, 0.0, b]];
        assert_eq!(Curve::of(&Polynomial::from_rows(&rows).unwrap()).vertices.len(), 2, "{trial}");
    }
}

#[test]
fn too_many_crossings_are_refused() {
    let lines = |axis: [f64; 2]| {
        let rows = (0..200).map(f64::from).map(|k| [k * k, k * axis[0], k * axis[1]]);
        Polynomial::from_rows(&Vec::from_iter(rows)).unwrap()
    };
    assert_fails(stable_intersection(&lines([1.0, 0.0]), &lines([0.0, 1.0])), None, "20,000 times");
}

#[test]
fn stable_intersections() {
    let line = "min(x, y, 0)";
    assert_eq!(crossings(line, "min(x - 2, y - 1, 0)"), [([1.0, 0.0], 1.0)]);
    // The large term never wins, so it must not change the result.
    assert_eq!(
        crossings("min(2x, 2y, 0, 1e12 + x)", "min(x - 2, y + 1e-4, 0)"),
        [([2.0, 0.0], 2.0)]
    );
    // These lines share a ray.
    assert_eq!(crossings(line, "min(x - 2, y, 0)"), [([2.0, 0.0], 1.0)]);
    assert_eq!(crossings(line, line), [([0.0, 0.0], 1.0)]);
    let at_vertices = vertices(&Curve::of(&polynomial(CONIC))).into_iter().map(|at| (at, 1.0));
    assert_eq!(crossings(CONIC, CONIC), Vec::from_iter(at_vertices));
    assert_eq!(crossings("min(x + y, 0)", "min(x, y)"), [([0.0, 0.0], 2.0)]);
    assert_eq!(crossings("min(x, 0)", "min(x, 1)"), []);
    assert_eq!(mixed_area(&polynomial("min(0, x, y, x+y)"), &polynomial("min(0, x, y, x+y)")), 2.0);
    assert_fails(
        stable_intersection(&polynomial(line), &polynomial("max(x, y)")),
        None,
        "both max",
    );
}

#[test]
fn bad_terms_are_refused() {
    assert_fails(Polynomial::from_rows(&[]), None, "at least 1");
    assert_fails(Polynomial::from_rows(&[[f64::NAN, 0.0, 0.0]]), None, "A coefficient must be");
    assert_fails(Polynomial::from_rows(&[[f64::NEG_INFINITY, 0.0, 0.0]]), None, "not −∞");
    assert_fails(Polynomial::from_rows(&[[0.0, f64::INFINITY, 0.0]]), None, "An exponent must be");
    assert_fails(Polynomial::from_rows(&[[0.0; 3]; 2501]), None, "2,500 terms");
}

#[test]
#[ignore = "needs the full suite"]
fn a_curve_of_two_thousand_terms() {
    let polynomial = Polynomial::from_rows(&honeycomb(62)).unwrap();
    let curve = Curve::of(&polynomial);
    assert_eq!((curve.regions.len(), curve.vertices.len()), (2016, 62 * 62));
    assert_eq!(curve.num_cycles(), 61 * 60 / 2);
}
