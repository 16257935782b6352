//! The facts about the Geometry view that a lesson can quote or check. docs/lessons.md defines them.

use serde::Deserialize;

use super::analysis::{PolynomialText, intersection_of};
use super::polytopes::{arcs_where, num_extreme_points};
use crate::Result;
use crate::geometry::polynomial::Convention;
use crate::geometry::polytope::combination;
use crate::geometry::polytrope::Polytrope;
use crate::geometry::vector::{length, minus};
use crate::tropical::TIE;

/// The fields of the page's workspace on which the facts depend.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GeometryFields {
    pub polynomial: String,
    pub curve_pair: [String; 2],
    pub convention: Convention,
    pub pair_convention: Convention,
    pub hull_points: Vec<[f64; 2]>,
    pub test_point: [f64; 2],
    pub polytrope_weights: [[f64; 3]; 3],
    pub potentials: [f64; 2],
}

impl GeometryFields {
    /// Returns the value of the fact with this name and these arguments, or `None` if it has none.
    /// A yes or a no is 1 or 0. Fails if a polynomial that the fact needs has a mistake.
    pub fn fact(&self, name: &str, [first, second]: [f64; 2]) -> Result<Option<f64>> {
        let text = |text: &String, convention| PolynomialText { text: text.clone(), convention };
        let analysis = || text(&self.polynomial, self.convention).analyse();
        // If only p says min or max, q is read in the same way.
        let p = text(&self.curve_pair[0], self.pair_convention);
        let convention =
            p.analyse().map_or(self.pair_convention, |it| it.polynomial().convention());
        let pair = [p, text(&self.curve_pair[1], convention)];
        let crossings = || intersection_of(&pair);
        // Lessons count the roots from 1.
        let root = || -> Result<_> {
            let analysis = analysis()?;
            let mut roots = analysis.curve.roots().into_iter().zip(1..);
            let found = roots.find(|&(_, place)| f64::from(place) == first);
            Ok(found.filter(|_| !analysis.written.has_y).map(|((root, _), _)| root))
        };
        let reweighted = Polytrope(self.polytrope_weights).reweighted(self.potentials);
        let count = |count: usize| Some(count as f64);
        Ok(match name {
            "valueAt" => Some(analysis()?.polynomial().at([first, second])),
            "ties" => count(analysis()?.polynomial().ties([first, second]).len()),
            "terms" => count(analysis()?.polynomial().terms().len()),
            "degree" => analysis()?.polynomial().degree(),
            "regions" => count(analysis()?.curve.regions.len()),
            "root" => root()?.map(|root| root.at),
            "multiplicity" => root()?.map(|root| root.multiplicity),
            "vertices" => count(analysis()?.curve.vertices.len()),
            "cycles" => count(analysis()?.curve.num_cycles()),
            "greatestWeight" => {
                analysis()?.curve.edges.iter().map(|edge| edge.weight).reduce(f64::max)
            }
            "crossings" => count(crossings()?.len()),
            "crossingSum" => Some(crossings()?.iter().map(|point| point.multiplicity).sum()),
            "crossingAt" => {
                let is_here = |at| length(minus(at, [first, second])) <= TIE;
                let points = crossings()?;
                Some(
                    points
                        .iter()
                        .find(|point| is_here(point.at))
                        .map_or(0.0, |point| point.multiplicity),
                )
            }
            "pairDegree" => pair
                .get(first as usize)
                .map(PolynomialText::analyse)
                .transpose()?
                .and_then(|it| it.polynomial().degree()),
            "hullPoints" => count(self.hull_points.len()),
            "statePotential" => {
                [0.0, self.potentials[0], self.potentials[1]].get(first as usize).copied()
            }
            "extremePoints" => count(num_extreme_points(&self.hull_points)),
            "inHull" => {
                combination(&self.hull_points, self.test_point).map(|found| found.is_inside.into())
            }
            "negativeArcs" => count(arcs_where(reweighted, |weight| weight < 0.0).len()),
            "reweighted" => {
                reweighted.get(first as usize).and_then(|row| row.get(second as usize)).copied()
            }
            _ => None,
        })
    }
}
