//! The walkthrough of weight pushing in matrix form, over (min, +).
//!
//! A is the weight matrix, λ the initial weights, ρ the final weights and ⊞ the matrix product. The
//! potentials v are each state's shortest distance to a final state. A dead state cannot reach one,
//! and has the potential ∞. The scenes compute v, first by iteration and then in closed form,
//! reweight the machine by v, and place the total, which is the weight of the best path. The last
//! scene ends with the new A and ρ, and also shows the new λ if the total stays there.

use super::scenes::SceneItem::Matrix as M;
use super::scenes::{
    EQUALS, GAP, MIN, MIN_PLUS, PLAIN_HIGHLIGHT, Scene, Walkthrough, WeightFlow, product,
};
use super::worksheet::{ClosureKind, MatrixId, UNNAMED};
use crate::Result;
use crate::fst::{Fst, FstData, State};
use crate::number::{format_addend, format_short};
use crate::transform::{self, Total};
use crate::tropical::INF;

/// The ids of λ′, ρ′ and A′, which describe the machine after reweighting.
struct Reweighted {
    initial: MatrixId,
    finals: MatrixId,
    arcs: MatrixId,
}

/// Returns the scenes of weight pushing. `total_placement` says whether the total ends up on arcs
/// or in the initial weight. Fails on a negative cycle that can reach a final state, and if the
/// machine is too large for dense matrices.
pub fn walkthrough(fst: &Fst, total_placement: Total) -> Result<Walkthrough> {
    let mut walkthrough = Walkthrough::new(fst)?;
    // On a negative cycle the iteration below would only keep lowering the potentials. This call
    // fails with the cycle itself.
    transform::potentials(fst)?;
    let a = walkthrough.worksheet.arcs(r"\mathbf A", |_, _| true)?;
    let rho = walkthrough.worksheet.finals(r"\boldsymbol\rho")?;
    let converged = add_iteration_scenes(&mut walkthrough, a)?;
    let v = add_closed_form_scene(&mut walkthrough, rho, converged)?;
    let reweighted = add_reweighting_scenes(&mut walkthrough, a, rho, v)?;
    add_total_scene(&mut walkthrough, reweighted, total_placement)?;
    Ok(walkthrough)
}

/// Adds a scene for each round of the Bellman–Ford iteration v ← min(v, A ⊞ v), which starts from
/// the final weights. Returns the id of the converged potentials.
fn add_iteration_scenes(walkthrough: &mut Walkthrough, a: MatrixId) -> Result<MatrixId> {
    let mut v = walkthrough.worksheet.finals(r"\mathbf v_0")?;
    let sentence = "A state's potential is the least cost of finishing from it; at first only stopping on the spot is known.";
    let first = Scene::new(r"\mathbf v_0 = \boldsymbol\rho", sentence, [M(v), GAP, M(a)]);
    walkthrough.scenes.push(Scene { state_values: Some(("v", v)), ..first });
    for round in 1..=walkthrough.worksheet.fst.num_states() {
        let via_arc = walkthrough.worksheet.min_plus(UNNAMED, a, v)?;
        let next = walkthrough.worksheet.min(&format!(r"\mathbf v_{{{round}}}"), v, via_arc)?;
        let (old, new) =
            (walkthrough.worksheet[v].value.cells(), walkthrough.worksheet[next].value.cells());
        let improved_states: Vec<State> = walkthrough
            .worksheet
            .fst
            .states()
            .filter(|&s| new[s as usize] < old[s as usize])
            .collect();
        let highlighted_arcs = walkthrough.arcs_where(|p, arc| {
            new[p] < old[p] && arc.weight + old[arc.target as usize] == new[p]
        });
        let sentence = match improved_states.is_empty() {
            true => format!("Round {round} improves nothing, so the potentials are settled."),
            false => format!(
                "Round {round} allows one more arc before stopping, which lowers the potential of {}.",
                walkthrough.describe_states(&improved_states)
            ),
        };
        let previous_round = round - 1;
        let equation = format!(
            r"\mathbf v_{{{round}}} = \mathbf v_{{{previous_round}}} \wedge \mathbf A \boxplus \mathbf v_{{{previous_round}}}"
        );
        let flow = |&arc: &u32| WeightFlow {
            arc,
            amount: old[walkthrough.worksheet.fst.arc(arc).1.target as usize],
            is_from_target: true,
        };
        walkthrough.scenes.push(Scene {
            state_values: Some(("v", next)),
            highlighted_states: improved_states
                .iter()
                .map(|&state| (state, PLAIN_HIGHLIGHT))
                .collect(),
            flows: highlighted_arcs.iter().map(flow).collect(),
            highlighted_arcs,
            ..Scene::new(equation, sentence, [M(v), MIN, M(a), MIN_PLUS, M(v), EQUALS, M(next)])
        });
        v = next;
        if improved_states.is_empty() {
            break;
        }
    }
    Ok(v)
}

/// Adds the scene that computes the same potentials as v = Δ(A) ⊞ ρ, where Δ(A) holds the shortest
/// distances between all pairs of states. Returns the id of v.
fn add_closed_form_scene(
    walkthrough: &mut Walkthrough,
    rho: MatrixId,
    converged: MatrixId,
) -> Result<MatrixId> {
    let is_coaccessible: Vec<bool> =
        walkthrough.worksheet[converged].value.cells().iter().map(|&v| v < INF).collect();
    let mut sentence = "In one go: Δ(A) holds the cheapest path between every two states, and gives the same potentials".to_owned();
    // A negative cycle can only lie among the dead states, or `transform::potentials` would have
    // failed. Δ(A) exists once the arcs into those states are left out.
    let mut a = walkthrough.worksheet.arcs(r"\mathbf A", |_, _| true)?;
    if walkthrough.worksheet.check_no_negative_cycle(a).is_err() {
        a = walkthrough
            .worksheet
            .arcs(r"\mathbf A", |_, arc| is_coaccessible[arc.target as usize])?;
        sentence += " (arcs into dead states are left out, since a negative cycle lies among them)";
    }
    let delta = walkthrough.worksheet.closure(r"\Delta(\mathbf A)", a, ClosureKind::Delta)?;
    let v = walkthrough.worksheet.min_plus(r"\mathbf v", delta, rho)?;
    let scene = Scene::new(
        r"\mathbf v = \Delta(\mathbf A) \boxplus \boldsymbol\rho",
        sentence + ".",
        product(delta, rho, v),
    );
    walkthrough.scenes.push(Scene { state_values: Some(("v", v)), ..scene });
    Ok(v)
}

/// Adds the scenes that reweight the initial weight, the final weights and the arcs by the
/// potentials `v`.
fn add_reweighting_scenes(
    walkthrough: &mut Walkthrough,
    a: MatrixId,
    rho: MatrixId,
    v: MatrixId,
) -> Result<Reweighted> {
    let fst = walkthrough.worksheet.fst.clone();
    let worksheet = &mut walkthrough.worksheet;
    let potentials = worksheet[v].value.cells().to_vec();
    // `0.0 - v` avoids the −0 that `-v` would give for 0.
    let negated = |&v: &f64| match v {
        INF => (INF, "∞: a dead state has nothing to take off".to_owned()),
        _ => (0.0 - v, format!("−{} = {}", format_addend(v), format_short(0.0 - v))),
    };
    let minus_v = worksheet.explained_vector(
        r"\mathbf v_-",
        worksheet.all_states(),
        potentials.iter().map(negated),
    )?;
    let lambda = worksheet.vector_from_values(
        UNNAMED,
        fst.initial_vector().cells(),
        "the state's initial weight",
    )?;
    // Multiplying by a diagonal matrix adds its diagonal to a vector, or to the rows or columns of
    // a matrix.
    let lambda_diagonal = worksheet.diagonal(r"\boldsymbol\Lambda", lambda, INF)?;
    let rho_diagonal = worksheet.diagonal(r"\mathbf P", rho, INF)?;
    let v_diagonal = worksheet.diagonal(r"\mathbf V", v, INF)?;
    let minus_v_diagonal = worksheet.diagonal(r"\mathbf V_-", minus_v, INF)?;
    let initial = worksheet.min_plus(r"\boldsymbol\lambda'", lambda_diagonal, v)?;
    let finals = worksheet.min_plus(r"\boldsymbol\rho'", rho_diagonal, minus_v)?;
    let with_target_potentials =
        worksheet.min_plus(r"\mathbf A \boxplus \mathbf V", a, v_diagonal)?;
    let arcs = worksheet.min_plus(r"\mathbf A'", minus_v_diagonal, with_target_potentials)?;

    // Each of the following scenes changes this machine further, and draws a copy of it.
    let mut data = FstData::clone(&fst.0);
    let add_scene = |walkthrough: &mut Walkthrough, data: &FstData, scene: Scene| {
        let machine = walkthrough.add_machine(data.clone().into());
        walkthrough.scenes.push(Scene { machine, state_values: Some(("v", v)), ..scene });
    };
    data.initial_weight =
        fst.start().map_or(INF, |start| walkthrough.worksheet[initial].value[(start as usize, 0)]);
    let sentence = format!(
        "The start's potential is paid in advance, so the initial weight becomes {}.",
        format_short(data.initial_weight)
    );
    add_scene(
        walkthrough,
        &data,
        Scene::new(
            r"\boldsymbol\lambda' = \boldsymbol\Lambda \boxplus \mathbf v",
            sentence,
            product(lambda_diagonal, v, initial),
        ),
    );

    data.final_weights = walkthrough.worksheet[finals].value.cells().into();
    let sentence = "Whoever reaches a state has already paid its potential, so that comes off its final weight.";
    add_scene(
        walkthrough,
        &data,
        Scene::new(
            r"\boldsymbol\rho' = \mathbf P \boxplus \mathbf v_-",
            sentence,
            product(rho_diagonal, minus_v, finals),
        ),
    );

    let negated_potentials = walkthrough.worksheet[minus_v].value.cells().to_vec();
    // The arcs take two scenes. The first adds each target's potential, and the second subtracts
    // each source's potential.
    for (is_from_target, equation, sentence, items) in [
        (
            true,
            r"\mathbf A' = \mathbf V_- \boxplus \underline{\mathbf A \boxplus \mathbf V}",
            "Each arc takes on the potential of the state that it enters.",
            product(a, v_diagonal, with_target_potentials),
        ),
        (
            false,
            r"\mathbf A' = \mathbf V_- \boxplus \mathbf A \boxplus \mathbf V",
            "Each arc hands back the potential of the state that it leaves; along a path, all these cancel.",
            product(minus_v_diagonal, with_target_potentials, arcs),
        ),
    ] {
        let mut flows = Vec::new();
        for (index, (source, arc)) in (0..).zip(fst.arcs()) {
            let amount = if is_from_target {
                potentials[arc.target as usize]
            } else {
                negated_potentials[source as usize]
            };
            data.arcs.items_mut()[index as usize].weight += amount;
            flows.extend((amount != 0.0 && amount < INF).then_some(WeightFlow {
                arc: index,
                amount,
                is_from_target,
            }));
        }
        add_scene(walkthrough, &data, Scene { flows, ..Scene::new(equation, sentence, items) });
    }
    Ok(Reweighted { initial, finals, arcs })
}

/// Adds the last scene, which leaves the total in λ′, moves it onto an ε:ε arc from a new start
/// state, or moves it onto the start's own arcs.
fn add_total_scene(
    walkthrough: &mut Walkthrough,
    Reweighted { initial, finals, arcs }: Reweighted,
    total_placement: Total,
) -> Result<()> {
    let pushed = walkthrough.machines[walkthrough.machines.len() - 1].clone();
    let total_weight = pushed.initial_weight();
    let worksheet = &mut walkthrough.worksheet;
    let moves_total = total_placement == Total::Arcs && total_weight != 0.0 && total_weight < INF;
    let mut scene = match pushed.start() {
        Some(start) if moves_total && pushed.has_incoming_arc(start) => {
            let extended_arcs = worksheet.with_new_start(r"\mathbf A''", arcs, initial)?;
            let extended_finals = worksheet.reindex(
                r"\boldsymbol\rho''",
                finals,
                &Vec::from_iter(0..=pushed.num_states() as State),
            )?;
            let equation = r"\mathbf A'' = \left[\begin{smallmatrix} \mathbf A' & \infty \\ \boldsymbol\lambda'^{\mathsf T} & \infty \end{smallmatrix}\right]";
            let sentence = format!(
                "Arcs enter the start, so the total, {}, goes on an ε:ε arc from a new start, where it is paid only once.",
                format_short(total_weight)
            );
            Scene::new(equation, sentence, [M(extended_arcs), GAP, M(extended_finals)])
        }
        Some(start) if moves_total => {
            let share = Vec::from_iter(
                pushed.states().map(|state| if state == start { total_weight } else { 0.0 }),
            );
            let share =
                worksheet.vector_from_values(UNNAMED, &share, "this state's share of the total")?;
            let d = worksheet.diagonal(r"\mathbf D", share, INF)?;
            let moved_arcs = worksheet.min_plus(r"\mathbf A''", d, arcs)?;
            let moved_finals = worksheet.min_plus(r"\boldsymbol\rho''", d, finals)?;
            let equation = r"\mathbf A'' = \mathbf D \boxplus \mathbf A', \quad \boldsymbol\rho'' = \mathbf D \boxplus \boldsymbol\rho'";
            let sentence = format!(
                "The total, {}, moves from λ′ onto the arcs that leave the start.",
                format_short(total_weight)
            );
            let items = [&product(d, arcs, moved_arcs)[..], &[GAP, M(moved_finals)]].concat();
            Scene {
                highlighted_arcs: walkthrough.arcs_where(|source, _| source == start as usize),
                ..Scene::new(equation, sentence, items)
            }
        }
        // The total is meant to stay in λ′, or it is 0, or it is ∞ because no path is complete.
        _ => {
            let sentence = match total_weight {
                INF => "No path from the start can finish, so there is no total to place.".into(),
                _ => format!(
                    "The total, {}, stays in λ′, and the best way on from every live state is now free.",
                    format_short(total_weight)
                ),
            };
            Scene::new(
                r"\boldsymbol\lambda',\ \mathbf A',\ \boldsymbol\rho'",
                sentence,
                [M(initial), GAP, M(arcs), GAP, M(finals)],
            )
        }
    };
    scene.machine = walkthrough.add_machine(match (total_placement, total_weight) {
        (Total::Initial, _) => pushed,
        // As in `transform::push`, this placement always leaves the initial weight 0. The machine
        // still accepts nothing, because its start is dead.
        (Total::Arcs, INF) => FstData { initial_weight: 0.0, ..FstData::clone(&pushed.0) }.into(),
        (Total::Arcs, _) => pushed.without_initial_weight(),
    });
    walkthrough.scenes.push(scene);
    Ok(())
}
