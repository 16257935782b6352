//! The polytope's sides, then ν and ε term by term.

use super::show;
use crate::Result;
use crate::decode::{Metrics, slack};
use crate::fst::State;
use crate::number::{addend, short};
use crate::tropical::INF;
use crate::tropical::weight::least;
use crate::walkthrough::Item::{Matrix as M, Sign};
use crate::walkthrough::{EntryId, Scene, Walkthrough};

pub(super) fn append(walk: &mut Walkthrough, x: EntryId, eta: f64, theta: f64) -> Result<()> {
    let alive = (0..).zip(walk.sheet[x].value.cells().iter().copied()).filter(|&(_, z)| z < INF);
    let (states, costs): (Vec<State>, Vec<f64>) = alive.unzip();
    let (best, m) = (least(costs.iter().copied()), costs.len());
    let sides: Vec<f64> = costs.iter().map(|&z| slack(theta, best, z)).collect();
    let z = walk.sheet.part(r"\mathbf z", x, &states)?;
    let workings = costs
        .iter()
        .zip(&sides)
        .map(|(&z, &r)| (r, format!("{} − {} = {}", short(eta), addend(z), short(r))));
    let r = walk.sheet.worked(r"\mathbf r", Some(states.clone()), workings)?;
    let sentence = format!(
        "The survivors' room below η gives the polytope's sides, {m} in all; the longest is θ = {}.",
        short(theta)
    );
    show(
        walk,
        ("x", x),
        Scene::new(r"r_i = \eta - z_i", sentence, [M(z), Sign(r"\Rightarrow"), M(r)]),
    );

    let defined = Metrics::of(costs.iter().copied(), best, theta);
    let nu_terms = sides.iter().map(|&r| {
        (libm::log(r) / libm::log(theta), format!("log {} / log {}", short(r), short(theta)))
    });
    let epsilon_terms =
        costs.iter().map(|&z| (z * libm::exp(-z), format!("{} · exp(−{})", short(z), addend(z))));
    let nu = Sum {
        letter: ("ν", r"\nu"),
        equation: r"\nu = -\frac1m \sum_i \frac{\log r_i}{\log \max \mathbf r}",
        term: r"\frac{\log r_i}{\log \theta}",
        sign: -1.0,
        meaning: "it is −1 when every side is as long as θ allows",
        from: r,
        terms: defined.nu.map(|_| nu_terms.collect()),
    };
    let epsilon = Sum {
        letter: ("The metric ε", r"\varepsilon"),
        equation: r"\varepsilon = \frac1m \sum_i z_i\, e^{-z_i}",
        term: r"z_i\, e^{-z_i}",
        sign: 1.0,
        meaning: "it shrinks towards 0 as the costs add up",
        from: z,
        terms: defined.epsilon.map(|_| epsilon_terms.collect()),
    };
    for sum in [nu, epsilon] {
        let scene = sum.scene(walk, &states)?;
        show(walk, ("x", x), scene);
    }
    Ok(())
}

/// A metric as the mean of its terms.
struct Sum {
    /// In words and in TeX.
    letter: (&'static str, &'static str),
    equation: &'static str,
    term: &'static str,
    sign: f64,
    meaning: &'static str,
    from: EntryId,
    terms: std::result::Result<Vec<(f64, String)>, crate::decode::Undefined>,
}

impl Sum {
    fn scene(self, walk: &mut Walkthrough, states: &[State]) -> Result<Scene> {
        let (name, tex) = self.letter;
        let terms = match self.terms {
            Ok(terms) => terms,
            Err(why) => {
                return Ok(Scene::new(
                    self.equation,
                    format!("{name} is undefined here: {why}."),
                    [M(self.from)],
                ));
            }
        };
        let value =
            self.sign * terms.iter().map(|(term, _)| term).sum::<f64>() / terms.len() as f64;
        let mut addends = Vec::from_iter(terms.iter().take(8).map(|&(term, _)| addend(term)));
        addends.extend((terms.len() > 8).then(|| "…".to_owned()));
        let minus = if self.sign < 0.0 { "−" } else { "" };
        let working =
            format!("{minus}({}) / {} = {}", addends.join(" + "), terms.len(), short(value));
        let worked =
            terms.into_iter().map(|(term, formula)| (term, format!("{formula} = {}", short(term))));
        let terms = walk.sheet.worked(self.term, Some(states.into()), worked)?;
        let mean = walk.sheet.worked(tex, None, [(value, working.clone())])?;
        let sentence = format!("{name} = {working}; {}.", self.meaning);
        Ok(Scene::new(
            self.equation,
            sentence,
            [M(self.from), Sign(r"\Rightarrow"), M(terms), Sign(r"\Rightarrow"), M(mean)],
        ))
    }
}
