//! What the page says about a hull, a machine's polytrope, a frame's box and the amoeba.

use serde::Serialize;

use super::{format_count, format_list, format_point, format_value, format_vector};
use crate::geometry::amoeba;
use crate::geometry::polytope::{boundary_corners, box_generators, combination};
use crate::geometry::polytrope::Polytrope;
use crate::geometry::vector::Vector;
use crate::number::{format_addend, format_short, subscript};
use crate::tropical::INF;

/// Returns the name of the point with this index, from g₁ on.
pub fn point_name(index: usize) -> String {
    format!("g{}", subscript(&(index + 1).to_string()).unwrap_or_default())
}

/// Returns the number of extreme points, which are those that are not combinations of the others.
pub fn num_extreme_points(points: &[Vector]) -> usize {
    let corners = boundary_corners(points);
    (0..points.len()).filter(|index| corners.contains(index)).count()
}

/// A test point's place in a hull, in words.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HullView {
    /// A sentence that counts the extreme points.
    pub summary: String,
    /// Sentences that say whether the test point is inside, and give the combination.
    pub verdict: String,
    /// The combination with its numbers, in ordinary arithmetic.
    pub working: String,
}

impl HullView {
    /// Describes the hull of `points`. A point without a name in `names` is called g₁, g₂ and so on.
    pub fn of(points: &[Vector], names: &[String], test: Vector) -> Self {
        let Some(found) = combination(points, test) else {
            let summary = "There are no points, so the hull is empty.".into();
            return Self { summary, verdict: String::new(), working: String::new() };
        };
        let name = |index: usize| names.get(index).cloned().unwrap_or_else(|| point_name(index));
        let joined = |separator: &str, format: &dyn Fn(usize, f64) -> String| {
            Vec::from_iter(found.parts.iter().map(|&(at, lambda)| format(at, lambda)))
                .join(separator)
        };
        let vector = |[x, y]: Vector| format_vector(&[0.0, x, y]);
        let tropical =
            joined(" ⊕ ", &|at, lambda| format!("{}⊙{}", format_addend(lambda), name(at)));
        let ordinary = joined(", ", &|at, lambda| {
            format!("{} + {}", format_value(lambda), vector(points[at]))
        });
        let place = format_point(test);
        let verdict = if found.is_inside {
            format!("The test point {place} is inside. It is {tropical}.")
        } else {
            let nearest = format_point(found.nearest);
            format!(
                "The test point {place} is outside. The nearest combination is {tropical}, at {nearest}."
            )
        };
        let corners = format_count(num_extreme_points(points), "extreme point", "extreme points");
        let value = joined_minimum(points, &found.parts);
        let mut working = format!("min({ordinary}) = {}", format_vector(&value));
        if format_value(value[0]) != "0" {
            working += &format!(", which is {} plus a constant", vector(found.nearest));
        }
        Self {
            summary: format!(
                "The hull of {} has {corners}.",
                format_count(points.len(), "point", "points")
            ),
            verdict,
            working,
        }
    }
}

/// Returns the entrywise minimum of λ + (0, x, y) over the parts of a combination.
fn joined_minimum(points: &[Vector], parts: &[(usize, f64)]) -> [f64; 3] {
    [0, 1, 2].map(|axis| {
        let entry =
            |&(at, lambda): &(usize, f64)| lambda + [0.0, points[at][0], points[at][1]][axis];
        parts.iter().map(entry).fold(INF, f64::min)
    })
}

/// Returns the arcs of a three-state machine whose weights pass a test, as “0 → 1”.
pub fn arcs_where(weights: [[f64; 3]; 3], test: fn(f64) -> bool) -> Vec<String> {
    let arcs = (0..9).map(|entry| (entry / 3, entry % 3));
    let passing = arcs.filter(|&(from, to)| test(weights[from][to]));
    passing.map(|(from, to)| format!("{from} → {to}")).collect()
}

/// A machine's polytrope, and the place of a point in it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PolytropeView {
    /// Each state that pushing can have as its final state, with the point that pushing picks.
    pub pushes: Vec<(usize, [f64; 2])>,
    /// The weights after reweighting.
    pub reweighted: [[f64; 3]; 3],
    pub summary: String,
}

impl PolytropeView {
    pub fn of(polytrope: Polytrope, point: Vector) -> Self {
        let reweighted = polytrope.reweighted(point);
        let generators = match polytrope.generators() {
            Ok(generators) => generators,
            Err(cycle) => {
                let summary =
                    format!("{cycle} No reweighting can mend that, so the polytrope is empty.");
                return Self { pushes: Vec::new(), reweighted, summary };
            }
        };
        let pushes = Vec::from_iter((0..3).filter_map(|state| Some((state, generators[state]?))));
        let potentials =
            format!("The potentials are v = {}.", format_vector(&[0.0, point[0], point[1]]));
        let negative = arcs_where(reweighted, |weight| weight < 0.0);
        let is_here = |at: Vector| format_point(at) == format_point(point);
        let place = match (negative.len(), pushes.iter().find(|&&(_, at)| is_here(at))) {
            (0, Some((state, _))) => format!(
                "This corner is weight pushing towards state {state}. Every state now has a path of cost 0 to it."
            ),
            (0, None) => "The point is in the polytrope, so no arc is negative.".into(),
            (1, _) => format!(
                "The point is outside the polytrope, and the arc {} is negative.",
                negative[0]
            ),
            _ => format!(
                "The point is outside the polytrope, and the arcs {} are negative.",
                format_list(negative)
            ),
        };
        Self { pushes, reweighted, summary: format!("{potentials} {place}") }
    }
}

/// The generators of a frame's box.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct BoxView {
    /// The generators: first (η, …, η), and then one for each survivor.
    pub generators: Vec<Vec<f64>>,
    /// The same generators as text.
    pub texts: Vec<String>,
}

impl BoxView {
    pub fn of(costs: &[f64], eta: f64) -> Self {
        let generators = box_generators(costs, eta);
        Self { texts: generators.iter().map(|point| format_vector(point)).collect(), generators }
    }
}

/// Returns sentences on how thick the amoeba is, and whether a point lies in it.
pub fn describe_amoeba(tau: f64, point: Vector) -> String {
    let place = format_point(point);
    let is_inside = amoeba::contains(tau, point);
    if tau == 0.0 {
        let verdict =
            if is_inside { "on it, since the least of x, y and 0 is a tie" } else { "not on it" };
        return format!(
            "At τ = 0 the amoeba is the tropical line. The point {place} is {verdict}."
        );
    }
    let verdict = if is_inside {
        "inside, because the three lengths make a triangle"
    } else {
        "outside, because one length is more than the sum of the others"
    };
    let thickness = format_short(amoeba::thickness(tau));
    format!(
        "The amoeba lies within τ log 2 = {thickness} of the tropical line. The point {place} is {verdict}."
    )
}
