//! The walkthrough of ε-removal in matrix form, over (min, +).
//!
//! The weight matrix is split into E, for the ε:ε arcs, and A_ε, for all the other arcs. Γ(E) holds
//! the shortest distances over one or more ε:ε arcs, and Δ(E) also allows the empty path. ρ holds
//! the final weights. The new arcs are then A′ = Δ(E) ⊞ A_ε and the new final weights are
//! ρ′ = Δ(E) ⊞ ρ, where ⊞ is the matrix product. The last scene shows A′ and ρ′, and draws the
//! machine that they define.

use std::collections::BTreeSet;

use super::scenes::SceneItem::{Labels, Matrix as M};
use super::scenes::{EQUALS, GAP, MIN, Scene, Walkthrough, product};
use super::worksheet::MatrixId;
use crate::Result;
use crate::fst::{Arc, Fst, Label, State};
use crate::transform::Trim;
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, Matrix};

/// Returns the scenes of ε-removal. `trim` says whether the states on no complete path are removed
/// at the end. Fails on a negative cycle of ε:ε arcs, and if the machine is too large for dense
/// matrices.
pub fn walkthrough(fst: &Fst, trim: Trim) -> Result<Walkthrough> {
    let mut walkthrough = Walkthrough::new(fst)?;
    let sentence = "Beside its weight, each arc has an input and an output label; only those with ε on both sides are to go.";
    let epsilons = walkthrough.arcs_where(|_, arc| arc.is_epsilon());
    let labels = Scene::new(
        r"\boldsymbol\Sigma_I,\ \boldsymbol\Sigma_O",
        sentence,
        [Labels { is_output: false }, GAP, Labels { is_output: true }],
    );
    walkthrough.scenes.push(Scene { highlighted_arcs: epsilons.clone(), ..labels });

    let non_epsilons =
        walkthrough.worksheet.arcs(r"\mathbf A_\varepsilon", |_, arc| !arc.is_epsilon())?;
    let e = walkthrough.worksheet.arcs(r"\mathbf E", |_, arc| arc.is_epsilon())?;
    walkthrough.worksheet.check_no_negative_cycle(e)?;
    let a = walkthrough.worksheet.min(r"\mathbf A", non_epsilons, e)?;
    let sentence = format!(
        "E takes the ε:ε arcs, here {}, and Aε all the others, here {}.",
        epsilons.len(),
        fst.num_arcs() - epsilons.len()
    );
    let split = Scene::new(
        r"\mathbf A = \mathbf A_\varepsilon \wedge \mathbf E",
        sentence,
        [M(a), EQUALS, M(non_epsilons), MIN, M(e)],
    );
    walkthrough.scenes.push(Scene { highlighted_arcs: epsilons, ..split });

    let delta = add_closure_scenes(&mut walkthrough, e)?;
    let [arcs, finals] = add_removal_scenes(&mut walkthrough, delta, non_epsilons)?;
    add_trim_scene(&mut walkthrough, arcs, finals, trim)?;
    Ok(walkthrough)
}

/// Adds a scene for each power of E until the distances stop improving, and then a scene for Δ(E).
/// Returns the id of Δ(E).
fn add_closure_scenes(walkthrough: &mut Walkthrough, e: MatrixId) -> Result<MatrixId> {
    let (mut power, mut distances) = (e, e);
    for k in 2..=walkthrough.worksheet.fst.num_states().max(2) {
        power = walkthrough.worksheet.min_plus(&format!(r"\mathbf E^{{{k}}}"), e, power)?;
        let next_distances =
            walkthrough.worksheet.min(&format!(r"\Gamma_{{{k}}}"), distances, power)?;
        let (old, new) = (
            walkthrough.worksheet[distances].value.cells(),
            walkthrough.worksheet[next_distances].value.cells(),
        );
        let num_improved = old.iter().zip(new).filter(|(old, new)| new < old).count();
        let sentence = match num_improved {
            0 => format!(
                "Paths of exactly {k} ε:ε arcs improve nothing, so no longer ones will: this is Γ(E)."
            ),
            1 => format!("Paths of exactly {k} ε:ε arcs improve one entry."),
            _ => format!("Paths of exactly {k} ε:ε arcs improve {num_improved} entries."),
        };
        let middle_terms = match k {
            2 => "",
            3 => r"\wedge \mathbf E^2",
            _ => r"\wedge \dots",
        };
        let equation =
            format!(r"\Gamma_{{{k}}} = \mathbf E {middle_terms} \wedge \mathbf E^{{{k}}}");
        let highlighted_arcs = walkthrough.arcs_where(|_, arc| arc.is_epsilon());
        walkthrough.scenes.push(Scene {
            highlighted_arcs,
            ..Scene::new(
                equation,
                sentence,
                [M(distances), MIN, M(power), EQUALS, M(next_distances)],
            )
        });
        distances = next_distances;
        if num_improved == 0 {
            break;
        }
    }
    let identity = walkthrough.worksheet.identity()?;
    let all_states = Vec::from_iter(walkthrough.worksheet.fst.states());
    // The last distances are copied only to give them the name Γ(E).
    let gamma = walkthrough.worksheet.reindex(r"\Gamma(\mathbf E)", distances, &all_states)?;
    let delta = walkthrough.worksheet.min(r"\Delta(\mathbf E)", identity, gamma)?;
    let sentence = "A state also reaches itself for nothing; row p of Δ(E) is now p's ε-closure, with the cost of each member.";
    walkthrough.scenes.push(Scene::new(
        r"\Delta(\mathbf E) = \mathbf I \wedge \Gamma(\mathbf E)",
        sentence,
        [M(identity), MIN, M(gamma), EQUALS, M(delta)],
    ));
    walkthrough.epsilon_closure = Some(delta);
    Ok(delta)
}

/// Adds a scene for the new arcs of each label pair, and a scene for the new final weights. Returns
/// the ids of A′, for all the label pairs together, and of ρ′.
fn add_removal_scenes(
    walkthrough: &mut Walkthrough,
    delta: MatrixId,
    non_epsilons: MatrixId,
) -> Result<[MatrixId; 2]> {
    let fst = walkthrough.worksheet.fst.clone();
    let pairs: BTreeSet<(Label, Label)> = fst
        .arcs()
        .filter(|(_, arc)| !arc.is_epsilon())
        .map(|(_, arc)| (arc.input, arc.output))
        .collect();
    let mut new_arcs = Vec::new();
    let first_scene = walkthrough.scenes.len();
    for &(input, output) in &pairs {
        let labelled = walkthrough
            .worksheet
            .arcs(r"\mathbf A_\varepsilon", |_, arc| (arc.input, arc.output) == (input, output))?;
        let new_weights = walkthrough.worksheet.min_plus(r"\mathbf A'", delta, labelled)?;
        let cells = (0..)
            .zip(walkthrough.worksheet[new_weights].value.cells())
            .filter(|(_, weight)| **weight < INF);
        // The cells are stored row by row. A cell's row is its source and its column is its target.
        let n = fst.num_states() as State;
        new_arcs.extend(cells.map(|(cell, &weight)| {
            (cell / n, Arc { weight, target: cell % n, input, output, ..Arc::default() })
        }));
        let pair =
            format!("{}:{}", fst.inputs().display_name(input), fst.outputs().display_name(output));
        let sentence = format!(
            "For the labels {pair}, each state takes over the arcs that leave its closure, plus the cost of getting there."
        );
        walkthrough.scenes.push(Scene::new(
            r"\mathbf A' = \Delta(\mathbf E) \boxplus \mathbf A_\varepsilon",
            sentence,
            product(delta, labelled, new_weights),
        ));
    }
    let rho = walkthrough.worksheet.finals(r"\boldsymbol\rho")?;
    let finals = walkthrough.worksheet.min_plus(r"\boldsymbol\rho'", delta, rho)?;
    let arcs = Groups::collect(fst.num_states(), || new_arcs.iter().copied());
    // The scenes of the label pairs draw the new arcs with the old final weights.
    let with_new_arcs = Fst::from(fst.with_states_and_arcs(
        fst.0.ids.clone(),
        fst.final_weights().into(),
        arcs.clone(),
    ));
    let machine = walkthrough.add_machine(with_new_arcs.clone());
    for (scene, &pair) in walkthrough.scenes[first_scene..].iter_mut().zip(&pairs) {
        let labelled =
            (0..).zip(with_new_arcs.arcs()).filter(|(_, (_, arc))| (arc.input, arc.output) == pair);
        scene.machine = machine;
        scene.highlighted_arcs = labelled.map(|(index, _)| index).collect();
    }

    let untrimmed = fst.with_states_and_arcs(
        fst.0.ids.clone(),
        walkthrough.worksheet[finals].value.cells().into(),
        arcs,
    );
    let sentence = "A state becomes final if its closure holds a final state, at the least cost of getting there and stopping.";
    let scene = Scene::new(
        r"\boldsymbol\rho' = \Delta(\mathbf E) \boxplus \boldsymbol\rho",
        sentence,
        product(delta, rho, finals),
    );
    let machine = walkthrough.add_machine(untrimmed.into());
    walkthrough.scenes.push(Scene { machine, ..scene });
    Ok([walkthrough.worksheet.min_plus(r"\mathbf A'", delta, non_epsilons)?, finals])
}

/// Adds the last scene, which shows A′ and ρ′ restricted to the states that trimming keeps.
fn add_trim_scene(
    walkthrough: &mut Walkthrough,
    arcs: MatrixId,
    finals: MatrixId,
    trim: Trim,
) -> Result<()> {
    let untrimmed = walkthrough.machines[walkthrough.machines.len() - 1].clone();
    // Trimming only asks whether a path exists. Setting the weights to 0 answers that, and rules
    // out negative cycles.
    let reachability = walkthrough.worksheet[arcs]
        .value
        .map(|weight| if weight < INF { 0.0 } else { INF })
        .delta()?;
    let from_start = reachability.transpose().min_plus(&untrimmed.initial_vector())?;
    let to_end: Matrix = reachability.min_plus(&walkthrough.worksheet[finals].value)?;
    let is_kept = |&state: &State| {
        trim == Trim::Nothing || from_start[(state as usize, 0)] + to_end[(state as usize, 0)] < INF
    };
    let (kept_states, trimmed_states): (Vec<State>, Vec<State>) =
        untrimmed.states().partition(is_kept);

    let mut kept_arcs = Groups::new();
    for &state in &kept_states {
        let renumbered = |arc: &Arc| {
            Some(Arc { target: kept_states.binary_search(&arc.target).ok()? as State, ..*arc })
        };
        kept_arcs.push_group(untrimmed.arcs_from(state).iter().filter_map(renumbered));
    }
    let arcs = walkthrough.worksheet.reindex(r"\mathbf A'", arcs, &kept_states)?;
    let finals = walkthrough.worksheet.reindex(r"\boldsymbol\rho'", finals, &kept_states)?;
    let ids = kept_states.iter().map(|&state| untrimmed.id(state)).collect();
    let machine = walkthrough.add_machine(
        untrimmed
            .with_states_and_arcs(
                ids,
                walkthrough.worksheet[finals].value.cells().into(),
                kept_arcs,
            )
            .into(),
    );
    let sentence = match (trim, trimmed_states.is_empty()) {
        (Trim::Nothing, _) => "Trimming is off, so every state stays.".into(),
        (_, true) => "Every state still lies on a path from the start to a final state, so the trim takes nothing.".into(),
        (_, false) => format!("The trim takes {}, through which no complete path runs.", walkthrough.describe_states(&trimmed_states)),
    };
    walkthrough.scenes.push(Scene {
        machine,
        ..Scene::new(
            r"\operatorname{trim}(\mathbf A',\ \boldsymbol\rho')",
            sentence,
            [M(arcs), GAP, M(finals)],
        )
    });
    Ok(())
}
