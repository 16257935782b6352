//! The walkthrough of one frame of pruned Viterbi decoding, in the matrix form of Theodosis and
//! Maragos, "Tropical Modeling of Weighted Transducer Algorithms on Graphs". The algebra is
//! (min, +), and ⊞ is its matrix product.
//!
//! The vector x(t−1) holds the costs of the states that survived the previous frame. Following the
//! emitting arcs, whose input is not ε, and then the input-ε arcs gives the costs b. Pruning with
//! the beam θ and the max-active limit κ gives x(t). The last scenes, in `metrics.rs`, measure how
//! far the survivors are from being pruned. In the equations, σₜ is the observation of frame t.

use super::scenes::SceneItem::{Matrix as M, Operator};
use super::scenes::{EQUALS, GAP, Scene, Walkthrough, product};
use super::worksheet::{ClosureKind, MatrixId, UNNAMED};
use crate::Result;
use crate::decode::{Fate, LabelCosts, Run};
use crate::fst::{EPSILON, Label, State};
use crate::number::{format_addend, format_short};
use crate::tropical::{INF, TIE};

mod metrics;

/// Returns the scenes of one frame of `run`, the result of a decode. Frames are counted from 1.
/// Fails if there is no such frame, if the run did not store its survivors, or if the machine is
/// too large for dense matrices.
pub fn walkthrough(run: &Run, frame: usize) -> Result<Walkthrough> {
    run.check_frame(frame, 1)?;
    let mut walkthrough = Walkthrough::new(run.fst())?;
    let mut x = vec![INF; run.fst().num_states()];
    run.survivors(frame - 1).iter().for_each(|token| x[token.state as usize] = token.cost);
    let previous = walkthrough.worksheet.vector_from_values(
        &format!(r"\mathbf x({})", frame - 1),
        &x,
        "from the frame before",
    )?;
    let sentence = format!(
        "Frame {frame} starts from the survivors of frame {}; every other state costs ∞.",
        frame - 1
    );
    walkthrough.add_scene_with_vector(
        "x",
        previous,
        Scene::new(r"\mathbf x(t-1)", sentence, [M(previous)]),
    );

    let emitted = add_emitting_scenes(&mut walkthrough, run, frame, previous)?;
    let b = add_epsilon_scene(&mut walkthrough, emitted)?;
    if walkthrough.worksheet[b].value.cells().iter().all(|&cost| cost == INF) {
        let sentence = "Every entry is ∞: no survivor can read this frame, so there is no path and no polytope.";
        walkthrough.add_scene_with_vector(
            "b",
            b,
            Scene::new(r"\mathbf x(t) = \boldsymbol\infty", sentence, [M(b)]),
        );
        return Ok(walkthrough);
    }
    let (theta, _) = run.theta_and_best(frame);
    let (survivor_costs, eta) =
        add_pruning_scenes(&mut walkthrough, b, frame, theta, run.beam().kappa())?;
    metrics::add_scenes(&mut walkthrough, survivor_costs, eta, theta)?;
    Ok(walkthrough)
}

/// Adds the scenes that follow the emitting arcs from the costs `previous`, and that add the
/// frame's acoustic costs. Returns the id of the resulting costs.
///
/// If all the emitting arcs into each state read the same label, as in an HMM, the acoustic costs
/// form a diagonal matrix P(σₜ). Otherwise each is added to the weight of its arc.
fn add_emitting_scenes(
    walkthrough: &mut Walkthrough,
    run: &Run,
    frame: usize,
    previous: MatrixId,
) -> Result<MatrixId> {
    let fst = run.fst();
    let label_costs = LabelCosts::new(run.input()).at(run.input(), frame).to_vec();
    let has_input_epsilons = fst.arcs().any(|(_, arc)| arc.input == EPSILON);
    // The result is called b̃ if the input-ε arcs have yet to turn it into b.
    let name = if has_input_epsilons { r"\tilde{\mathbf b}" } else { r"\mathbf b" };
    let previous_costs = walkthrough.worksheet[previous].value.cells();
    let highlighted_arcs =
        walkthrough.arcs_where(|source, arc| arc.input != EPSILON && previous_costs[source] < INF);
    let observation =
        run.input().symbol(frame).map_or("this frame".into(), |symbol| format!("“{symbol}”"));

    let Some(labels) = fst.state_labels() else {
        let weights_with_costs =
            walkthrough.worksheet.arcs_with_costs(r"\mathbf A(\sigma_t)", |_, arc| {
                (arc.input != EPSILON).then(|| Some(label_costs[arc.input as usize]))
            })?;
        let sentence = format!(
            "Arcs into one state read different labels here, so P(σₜ) goes inside A: each arc pays its label's cost for {observation}."
        );
        let scene = Scene::new(
            r"A(\sigma_t)_{ij} = \textstyle\bigwedge_{i \to j} w + p_{\text{label}}(\sigma_t)",
            sentence,
            [M(weights_with_costs)],
        );
        walkthrough.add_scene_with_vector(
            "x",
            previous,
            Scene { highlighted_arcs: highlighted_arcs.clone(), ..scene },
        );
        let transposed = walkthrough
            .worksheet
            .transpose(r"\mathbf A(\sigma_t)^{\mathsf T}", weights_with_costs)?;
        let b = walkthrough.worksheet.min_plus(name, transposed, previous)?;
        let equation =
            format!(r"{name} = \mathbf A(\sigma_t)^{{\mathsf T}} \boxplus \mathbf x(t-1)");
        let scene = Scene::new(
            equation,
            "Each state keeps the cheapest of the arcs that reach it from a survivor.",
            product(transposed, previous, b),
        );
        walkthrough.add_scene_with_vector("b", b, Scene { highlighted_arcs, ..scene });
        return Ok(b);
    };

    let a = walkthrough.worksheet.arcs(UNNAMED, |_, arc| arc.input != EPSILON)?;
    let transposed = walkthrough.worksheet.transpose(r"\mathbf A^{\mathsf T}", a)?;
    let after_transitions = walkthrough.worksheet.min_plus(
        r"\mathbf A^{\mathsf T} \boxplus \mathbf x",
        transposed,
        previous,
    )?;
    let equation = format!(
        r"{name} = \mathbf P(\sigma_t) \boxplus \underline{{\mathbf A^{{\mathsf T}} \boxplus \mathbf x(t-1)}}"
    );
    let scene = Scene::new(
        equation,
        "Each state keeps the cheapest of the emitting arcs that reach it from a survivor.",
        product(transposed, previous, after_transitions),
    );
    walkthrough.add_scene_with_vector("x", after_transitions, Scene { highlighted_arcs, ..scene });

    let emission = |&label: &Label| match label {
        EPSILON => (INF, "∞: no emitting arc enters this state".to_owned()),
        _ => (
            label_costs[label as usize],
            format!(
                "{}, what {} costs for {observation}",
                format_short(label_costs[label as usize]),
                fst.inputs().display_name(label)
            ),
        ),
    };
    let p = walkthrough.worksheet.explained_vector(
        UNNAMED,
        walkthrough.worksheet.all_states(),
        labels.iter().map(emission),
    )?;
    let p = walkthrough.worksheet.diagonal(r"\mathbf P(\sigma_t)", p, INF)?;
    let b = walkthrough.worksheet.min_plus(name, p, after_transitions)?;
    let equation = format!(
        r"{name} = \mathbf P(\sigma_t) \boxplus \mathbf A^{{\mathsf T}} \boxplus \mathbf x(t-1)"
    );
    walkthrough.add_scene_with_vector(
        "b",
        b,
        Scene::new(
            equation,
            format!(
                "Each state then pays for explaining {observation}, from the diagonal of P(σₜ)."
            ),
            product(p, after_transitions, b),
        ),
    );
    Ok(b)
}

/// Adds the scene that follows the input-ε arcs from the costs `emitted`, if the machine has such
/// arcs. Returns the id of the resulting costs b.
fn add_epsilon_scene(walkthrough: &mut Walkthrough, emitted: MatrixId) -> Result<MatrixId> {
    let fst = walkthrough.worksheet.fst.clone();
    let highlighted_arcs = walkthrough.arcs_where(|_, arc| arc.input == EPSILON);
    if highlighted_arcs.is_empty() {
        return Ok(emitted);
    }
    // Leave out the unreachable states, because a negative cycle among them must not be an error.
    let is_reachable = fst.accessible_states();
    let epsilons = walkthrough
        .worksheet
        .arcs(UNNAMED, |source, arc| arc.input == EPSILON && is_reachable[source as usize])?;
    let delta = walkthrough.worksheet.closure(UNNAMED, epsilons, ClosureKind::Delta)?;
    let transposed = walkthrough.worksheet.transpose(r"\Delta(\mathbf E)^{\mathsf T}", delta)?;
    let b = walkthrough.worksheet.min_plus(r"\mathbf b", transposed, emitted)?;
    let sentence = "Arcs whose input is ε, gathered in E, read nothing, so they are followed within the same frame.";
    let scene = Scene::new(
        r"\mathbf b = \Delta(\mathbf E)^{\mathsf T} \boxplus \tilde{\mathbf b}",
        sentence,
        product(transposed, emitted, b),
    );
    walkthrough.add_scene_with_vector("b", b, Scene { highlighted_arcs, ..scene });
    Ok(b)
}

/// Adds the scenes that compute the threshold η = θ + min b, each state's slack η − b, and the
/// costs x(t) of the survivors. Returns the id of x(t), and η.
fn add_pruning_scenes(
    walkthrough: &mut Walkthrough,
    b: MatrixId,
    frame: usize,
    theta: f64,
    kappa: Option<usize>,
) -> Result<(MatrixId, f64)> {
    let worksheet = &mut walkthrough.worksheet;
    // The matrix form gets min b as half of bᵀ ⊞ b, which is the minimum of bᵢ + bᵢ.
    let row = worksheet.transpose(r"\mathbf b^{\mathsf T}", b)?;
    let square = worksheet.min_plus(r"\mathbf b^{\mathsf T} \boxplus \mathbf b", row, b)?;
    let twice_best = worksheet[square].value[(0, 0)];
    let eta = theta + twice_best / 2.0;
    let arithmetic = format!(
        "{} + ½·{} = {}",
        format_short(theta),
        format_addend(twice_best),
        format_short(eta)
    );
    let threshold = worksheet.explained_vector(r"\eta", None, [(eta, arithmetic.clone())])?;
    let items = [&product(row, b, square)[..], &[Operator(r"\Rightarrow"), M(threshold)]].concat();
    let sentence = format!(
        "bᵀ ⊞ b is twice the least cost, so the threshold lies θ above the best state: η = {arithmetic}."
    );
    walkthrough.add_scene_with_vector(
        "b",
        b,
        Scene::new(
            r"\eta = \theta + \tfrac12\left(\mathbf b^{\mathsf T} \boxplus \mathbf b\right)",
            sentence,
            items,
        ),
    );

    let worksheet = &mut walkthrough.worksheet;
    let costs = worksheet[b].value.cells().to_vec();
    let negated = costs.iter().map(|&cost| {
        (0.0 - cost, format!("−{} = {}", format_addend(cost), format_short(0.0 - cost)))
    });
    let negated = worksheet.explained_vector(UNNAMED, worksheet.all_states(), negated)?;
    // The slack is the (max, +) product of the diagonal matrix of −b with a vector of η. That
    // matrix is the Cuninghame-Green inverse, or negated transpose, of the diagonal matrix of b.
    let inverse = worksheet.diagonal(r"\mathbf X^{\#}", negated, -INF)?;
    let etas = worksheet.vector_from_values(
        r"\boldsymbol\eta",
        &vec![eta; costs.len()],
        "the threshold",
    )?;
    let slack = worksheet.max_plus(r"\bar{\mathbf y}", inverse, etas)?;
    let fates = fates(&costs, worksheet[slack].value.cells(), kappa);
    let reached_states: Vec<(State, Fate)> = (0..)
        .zip(fates.iter().copied())
        .filter(|&(state, _)| costs[state as usize] < INF)
        .collect();
    let sentence = "The Cuninghame-Green inverse gives each state's room below η; a negative entry means that it has none.";
    let items = [M(inverse), Operator(r"\boxplus'"), M(etas), EQUALS, M(slack)];
    let scene =
        Scene::new(r"\bar{\mathbf y} = \mathbf X^{\#} \boxplus' \boldsymbol\eta", sentence, items);
    walkthrough.add_scene_with_vector(
        "ȳ",
        slack,
        Scene { highlighted_states: reached_states.clone(), ..scene },
    );

    let explained_costs = costs
        .iter()
        .zip(&fates)
        .zip(walkthrough.worksheet[slack].value.cells())
        .map(|((&cost, fate), &state_slack)| match fate {
            _ if cost == INF => (INF, "∞: the state was not reached".to_owned()),
            Fate::Survives => (
                cost,
                format!(
                    "{}: kept, as ȳ = {} is not negative",
                    format_short(cost),
                    format_short(if state_slack.abs() <= TIE { 0.0 } else { state_slack })
                ),
            ),
            Fate::Theta => (INF, format!("∞: pruned, as ȳ = {} < 0", format_short(state_slack))),
            Fate::Kappa => (INF, "∞: pruned, as it is not among the κ cheapest".to_owned()),
        });
    let explained_costs: Vec<_> = explained_costs.collect();
    let survivor_costs = walkthrough.worksheet.explained_vector(
        &format!(r"\mathbf x({frame})"),
        walkthrough.worksheet.all_states(),
        explained_costs,
    )?;
    let describe_pruned = |fate, name| {
        let pruned_states = Vec::from_iter(
            reached_states
                .iter()
                .filter(|(_, state_fate)| *state_fate == fate)
                .map(|&(state, _)| state),
        );
        (!pruned_states.is_empty())
            .then(|| format!("{name} prunes {}", walkthrough.describe_states(&pruned_states)))
    };
    let clauses = Vec::from_iter(
        [describe_pruned(Fate::Theta, "θ"), describe_pruned(Fate::Kappa, "κ")]
            .into_iter()
            .flatten(),
    );
    let sentence = match clauses.is_empty() {
        true => "No state that was reached has a negative entry, so all of them survive.".into(),
        false => format!("{}; what is left is x({frame}).", clauses.join(", and ")),
    };
    let equation = r"x_i(t) = b_i \text{ if } \bar y_i \ge 0, \text{ else } \infty";
    let scene = Scene::new(
        equation,
        sentence,
        [M(b), GAP, M(slack), Operator(r"\Rightarrow"), M(survivor_costs)],
    );
    walkthrough.add_scene_with_vector(
        "x",
        survivor_costs,
        Scene { highlighted_states: reached_states, ..scene },
    );
    Ok((survivor_costs, eta))
}

/// Returns for each state whether it survives, is pruned by the beam θ, or is pruned because κ
/// other states come before it. As in the decoder, the lower state comes first among equal costs.
/// Costs within `TIE` of each other count as equal.
fn fates(costs: &[f64], slack: &[f64], kappa: Option<usize>) -> Vec<Fate> {
    let is_ahead =
        |j: usize, i: usize| costs[j] < costs[i] - TIE || (costs[j] <= costs[i] + TIE && j < i);
    let fate = |i: usize| match kappa {
        _ if slack[i] < -TIE => Fate::Theta,
        Some(kappa) if (0..costs.len()).filter(|&j| is_ahead(j, i)).count() >= kappa => Fate::Kappa,
        _ => Fate::Survives,
    };
    (0..costs.len()).map(fate).collect()
}
