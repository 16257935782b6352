//! The walkthrough of one frame of the forward algorithm, and of the posteriors that follow from it. Its
//! numbers are those of the run's lattice, so a state that lies on no complete path costs ∞.

use super::scenes::SceneItem::{Matrix as M, Operator};
use super::scenes::{GAP, Scene, Walkthrough};
use super::worksheet::MatrixId;
use crate::Result;
use crate::decode::Run;
use crate::lattice::{Lattice, Sums};
use crate::number::{format_addend, format_short};
use crate::tropical::INF;

/// The most terms that the arithmetic of a sum lists.
const MAX_TERMS_SHOWN: usize = 8;
const ARROW: super::SceneItem = Operator(r"\Rightarrow");

/// Returns a sum of costs as text, such as `−log(e^−1.5 + e^−2) = 1.026`.
fn format_sum(terms: &[String], sum: f64) -> String {
    let mut powers =
        Vec::from_iter(terms.iter().take(MAX_TERMS_SHOWN).map(|term| format!("e^−({term})")));
    powers.extend((terms.len() > MAX_TERMS_SHOWN).then(|| "…".into()));
    format!("−log({}) = {}", powers.join(" + "), format_short(sum))
}

/// Adds a vector with an entry for each state. `entry` gives the value and the explanation of each node of
/// the frame, and the other states get `missing`.
fn add_vector(
    walkthrough: &mut Walkthrough,
    name: &str,
    (lattice, frame): (&Lattice, usize),
    missing: f64,
    entry: &dyn Fn(u32) -> (f64, String),
) -> Result<MatrixId> {
    let worksheet = &mut walkthrough.worksheet;
    let explanation =
        format!("{}: no complete path is in this state in frame {frame}", format_short(missing));
    let mut entries = vec![(missing, explanation); worksheet.fst.num_states()];
    for node in lattice.nodes_in(frame) {
        if let Some(state) = worksheet.fst.state(lattice.nodes[node as usize].state) {
            entries[state as usize] = entry(node);
        }
    }
    worksheet.explained_vector(name, worksheet.all_states(), entries)
}

/// Returns the scenes of one frame of `run`, counted from 1. Fails if there is no such frame, if the machine
/// is too large for dense matrices, or if the sum over all paths is infinite.
pub fn walkthrough(run: &Run, frame: usize) -> Result<Walkthrough> {
    run.check_frame(frame, 1)?;
    let mut walkthrough = Walkthrough::new(run.fst())?;
    let mut warnings = Vec::new();
    let sums = Sums::new(Lattice::new(&run.search()?, INF, &mut warnings)?)?;
    let (lattice, before) = (&sums.lattice, frame - 1);
    let [forward, backward] =
        [&sums.forward, &sums.backward].map(|values| |node: u32| values[node as usize]);
    let addition =
        |first: f64, second: f64| format!("{} + {}", format_short(first), format_addend(second));

    let given =
        |node| (forward(node), format!("{}, from the frames before", format_short(forward(node))));
    let previous = add_vector(
        &mut walkthrough,
        &format!(r"\boldsymbol\alpha({before})"),
        (lattice, before),
        INF,
        &given,
    )?;
    let sentence = format!(
        "Viterbi keeps only the best path into each state. The forward algorithm keeps α, which is the cost of all those paths together. Frame {frame} starts from the α of frame {before}. {}",
        warnings.concat()
    );
    walkthrough.add_scene_with_vector(
        "α",
        previous,
        Scene::new(r"\boldsymbol\alpha(t-1)", sentence.trim_end(), [M(previous)]),
    );

    let sources = lattice.nodes_in(before).start..lattice.nodes_in(frame).end;
    let sum_into = |node: u32| {
        let arcs = sources
            .clone()
            .flat_map(|source| lattice.arcs.of(source).iter().map(move |arc| (source, arc)));
        let terms = arcs
            .filter(|(_, arc)| arc.target == node)
            .map(|(source, arc)| addition(forward(source), lattice.cost_of(arc)));
        (forward(node), format_sum(&Vec::from_iter(terms), forward(node)))
    };
    let alpha = add_vector(
        &mut walkthrough,
        &format!(r"\boldsymbol\alpha({frame})"),
        (lattice, frame),
        INF,
        &sum_into,
    )?;
    let scene = Scene::new(
        r"\alpha_j(t) = -\log \textstyle\sum_{i \to j} e^{-(\alpha_i + c_{ij})}",
        "Each arc into a state gives one term. Its cost c is its weight plus the cost of its label in this frame. Viterbi would take the least term, whereas here their probabilities are added.",
        [M(previous), ARROW, M(alpha)],
    );
    walkthrough.add_scene_with_vector("α", alpha, scene);

    let sum_from = |node: u32| {
        let onward = lattice
            .arcs
            .of(node)
            .iter()
            .map(|arc| addition(lattice.cost_of(arc), backward(arc.target)));
        let ending =
            Some(lattice.final_weight(node)).filter(|&weight| weight < INF).map(format_short);
        (backward(node), format_sum(&Vec::from_iter(onward.chain(ending)), backward(node)))
    };
    let beta = add_vector(
        &mut walkthrough,
        &format!(r"\boldsymbol\beta({frame})"),
        (lattice, frame),
        INF,
        &sum_from,
    )?;
    let scene = Scene::new(
        r"\beta_i(t) = -\log \textstyle\sum_{i \to j} e^{-(c_{ij} + \beta_j)}",
        "The same sum is also run backwards from the final weights. It gives β, which is the cost of all the ways to finish from a state.",
        [M(beta)],
    );
    walkthrough.add_scene_with_vector("β", beta, scene);

    let total = format_short(sums.total);
    let share = |node: u32| {
        let posterior = sums.posterior(node);
        let arithmetic = format!(
            "e^({total} − {} − {})",
            format_addend(forward(node)),
            format_addend(backward(node))
        );
        match sums.returns[node as usize] {
            0.0 => (posterior, format!("{arithmetic} = {}", format_short(posterior))),
            returns => (
                posterior,
                format!(
                    "{arithmetic} / {} visits round the ε cycle = {}",
                    format_short(libm::exp(-returns)),
                    format_short(posterior)
                ),
            ),
        }
    };
    let gamma = add_vector(
        &mut walkthrough,
        &format!(r"\boldsymbol\gamma({frame})"),
        (lattice, frame),
        0.0,
        &share,
    )?;
    let sentence = format!(
        "All the paths together cost {total}, which is the total. Those through a state cost α + β. Their share of the total is the state's posterior γ."
    );
    let scene = Scene::new(
        r"\gamma_i(t) = e^{\text{total} - \alpha_i(t) - \beta_i(t)}",
        sentence,
        [M(alpha), GAP, M(beta), ARROW, M(gamma)],
    );
    let highlighted_states =
        walkthrough.scenes.last().map(|scene| scene.highlighted_states.clone()).unwrap_or_default();
    walkthrough.add_scene_with_vector("γ", gamma, Scene { highlighted_states, ..scene });
    Ok(walkthrough)
}
