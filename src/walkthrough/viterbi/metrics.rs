//! The last scenes of a Viterbi frame's walkthrough, which compute two pruning metrics term by
//! term. They are from Theodosis and Maragos, "Tropical Modeling of Weighted Transducer Algorithms
//! on Graphs".
//!
//! With the beam θ, the threshold η is the best cost plus θ. The m states that survive pruning have
//! costs zᵢ ≤ η. The cost vectors between z and η form a box, called the polytope, whose sides are
//! rᵢ = η − zᵢ. The metrics are the box's normalised volume ν = −(1/m) Σ log rᵢ / log θ, and the
//! normalised entropy ε = (1/m) Σ zᵢ exp(−zᵢ), which has nothing to do with the empty label.

use crate::Result;
use crate::decode::{Metrics, slack};
use crate::fst::State;
use crate::number::{format_addend, format_short};
use crate::tropical::INF;
use crate::tropical::weight::least;
use crate::walkthrough::scenes::SceneItem::{Matrix as M, Operator};
use crate::walkthrough::scenes::{Scene, Walkthrough};
use crate::walkthrough::worksheet::MatrixId;

/// The number of terms that the arithmetic of a mean lists.
const MAX_TERMS_SHOWN: usize = 8;

/// Adds the scenes for the sides, for ν and for ε. `x` holds each state's cost after pruning, which
/// is ∞ for a state that did not survive.
pub(super) fn add_scenes(
    walkthrough: &mut Walkthrough,
    x: MatrixId,
    eta: f64,
    theta: f64,
) -> Result<()> {
    let survivors =
        (0..).zip(walkthrough.worksheet[x].value.cells().iter().copied()).filter(|&(_, z)| z < INF);
    let (states, costs): (Vec<State>, Vec<f64>) = survivors.unzip();
    let best = least(costs.iter().copied());
    let m = costs.len();
    let sides: Vec<f64> = costs.iter().map(|&z| slack(theta, best, z)).collect();
    let z = walkthrough.worksheet.reindex(r"\mathbf z", x, &states)?;
    let explanations = costs.iter().zip(&sides).map(|(&z, &r)| {
        (r, format!("{} − {} = {}", format_short(eta), format_addend(z), format_short(r)))
    });
    let r =
        walkthrough.worksheet.explained_vector(r"\mathbf r", Some(states.clone()), explanations)?;
    let sentence = format!(
        "The survivors' room below η gives the polytope's sides, {m} in all; the longest is θ = {}.",
        format_short(theta)
    );
    walkthrough.add_scene_with_vector(
        "x",
        x,
        Scene::new(r"r_i = \eta - z_i", sentence, [M(z), Operator(r"\Rightarrow"), M(r)]),
    );

    // The decoder's own metrics say whether each metric is defined for these costs.
    let metrics = Metrics::of(costs.iter().copied(), best, theta);
    let nu_terms = sides.iter().map(|&r| {
        (
            libm::log(r) / libm::log(theta),
            format!("log {} / log {}", format_short(r), format_short(theta)),
        )
    });
    let epsilon_terms = costs
        .iter()
        .map(|&z| (z * libm::exp(-z), format!("{} · exp(−{})", format_short(z), format_addend(z))));
    let nu = MeanMetric {
        name: "ν",
        symbol: r"\nu",
        equation: r"\nu = -\frac1m \sum_i \frac{\log r_i}{\log \max \mathbf r}",
        term: r"\frac{\log r_i}{\log \theta}",
        factor: -1.0,
        meaning: "it is −1 when every side is as long as θ allows",
        operand: r,
        terms: metrics.nu.map(|_| nu_terms.collect()),
    };
    let epsilon = MeanMetric {
        name: "The metric ε",
        symbol: r"\varepsilon",
        equation: r"\varepsilon = \frac1m \sum_i z_i\, e^{-z_i}",
        term: r"z_i\, e^{-z_i}",
        factor: 1.0,
        meaning: "it shrinks towards 0 as the costs add up",
        operand: z,
        terms: metrics.epsilon.map(|_| epsilon_terms.collect()),
    };
    for metric in [nu, epsilon] {
        let scene = metric.scene(walkthrough, &states)?;
        walkthrough.add_scene_with_vector("x", x, scene);
    }
    Ok(())
}

/// A metric that is the mean of one term for each survivor.
struct MeanMetric {
    /// The metric's name at the start of a sentence.
    name: &'static str,
    /// The metric's symbol, in TeX.
    symbol: &'static str,
    /// The metric's definition, in TeX.
    equation: &'static str,
    /// The definition of one term, in TeX.
    term: &'static str,
    /// The factor, 1 or −1, by which the mean is multiplied.
    factor: f64,
    /// A clause that tells the reader how to interpret the value.
    meaning: &'static str,
    /// The vector from which the terms are computed.
    operand: MatrixId,
    /// Each term's value and arithmetic, or the reason why the metric is undefined.
    terms: std::result::Result<Vec<(f64, String)>, crate::decode::Undefined>,
}

impl MeanMetric {
    /// Returns the scene that computes the metric, or that says why it is undefined.
    fn scene(self, walkthrough: &mut Walkthrough, states: &[State]) -> Result<Scene> {
        let name = self.name;
        let terms = match self.terms {
            Ok(terms) => terms,
            Err(reason) => {
                return Ok(Scene::new(
                    self.equation,
                    format!("{name} is undefined here: {reason}."),
                    [M(self.operand)],
                ));
            }
        };
        let value =
            self.factor * terms.iter().map(|(term, _)| term).sum::<f64>() / terms.len() as f64;
        let mut addends = Vec::from_iter(
            terms.iter().take(MAX_TERMS_SHOWN).map(|&(term, _)| format_addend(term)),
        );
        addends.extend((terms.len() > MAX_TERMS_SHOWN).then(|| "…".to_owned()));
        let minus = if self.factor < 0.0 { "−" } else { "" };
        let arithmetic =
            format!("{minus}({}) / {} = {}", addends.join(" + "), terms.len(), format_short(value));
        let explained_terms = terms
            .into_iter()
            .map(|(term, expression)| (term, format!("{expression} = {}", format_short(term))));
        let terms = walkthrough.worksheet.explained_vector(
            self.term,
            Some(states.into()),
            explained_terms,
        )?;
        let mean = walkthrough.worksheet.explained_vector(
            self.symbol,
            None,
            [(value, arithmetic.clone())],
        )?;
        let sentence = format!("{name} = {arithmetic}; {}.", self.meaning);
        Ok(Scene::new(
            self.equation,
            sentence,
            [
                M(self.operand),
                Operator(r"\Rightarrow"),
                M(terms),
                Operator(r"\Rightarrow"),
                M(mean),
            ],
        ))
    }
}
