//! Weight pushing in matrix form. The last scene ends with A′ and ρ′, and λ′ if it keeps the total.

use super::Item::Matrix as M;
use super::scenes::{BESIDE, EQUALS, MIN, TIMES, product};
use super::{EntryId, Flow, Scene, Walkthrough};
use crate::Result;
use crate::decode::Fate;
use crate::fst::{Fst, Parts, State};
use crate::number::{addend, short};
use crate::transform::{self, Total};
use crate::tropical::INF;

pub fn walkthrough(fst: &Fst, total: Total) -> Result<Walkthrough> {
    let mut walk = Walkthrough::new(fst)?;
    // The rounds below would only sink on a negative cycle; this finds the cycle itself.
    transform::potentials(fst)?;
    let (a, rho) =
        (walk.sheet.arcs(r"\mathbf A", |_, _| true)?, walk.sheet.finals(r"\boldsymbol\rho")?);
    let settled = rounds(&mut walk, a)?;
    let v = closed_form(&mut walk, rho, settled)?;
    let pushed = reweigh(&mut walk, a, rho, v)?;
    place_total(&mut walk, pushed, total)?;
    Ok(walk)
}

fn rounds(walk: &mut Walkthrough, a: EntryId) -> Result<EntryId> {
    let mut v = walk.sheet.finals(r"\mathbf v_0")?;
    let sentence = "A state's potential is the least cost of finishing from it; at first only stopping on the spot is known.";
    let first = Scene::new(r"\mathbf v_0 = \boldsymbol\rho", sentence, [M(v), BESIDE, M(a)]);
    walk.scenes.push(Scene { on_states: Some(("v", v)), ..first });
    for round in 1..=walk.sheet.fst.num_states() {
        let via_arc = walk.sheet.min_plus("", a, v)?;
        let next = walk.sheet.min(&format!(r"\mathbf v_{{{round}}}"), v, via_arc)?;
        let (old, new) = (walk.sheet[v].value.cells(), walk.sheet[next].value.cells());
        let gained: Vec<State> =
            walk.sheet.fst.states().filter(|&s| new[s as usize] < old[s as usize]).collect();
        let lit_arcs = walk.arcs_where(|p, arc| {
            new[p] < old[p] && arc.weight + old[arc.target as usize] == new[p]
        });
        let sentence = match gained.is_empty() {
            true => format!("Round {round} improves nothing, so the potentials are settled."),
            false => format!(
                "Round {round} allows one more arc before stopping, which lowers the potential of {}.",
                walk.list(&gained)
            ),
        };
        let before = round - 1;
        let equation = format!(
            r"\mathbf v_{{{round}}} = \mathbf v_{{{before}}} \wedge \mathbf A \boxplus \mathbf v_{{{before}}}"
        );
        let flow = |&arc: &u32| Flow {
            arc,
            amount: old[walk.sheet.fst.arc(arc).1.target as usize],
            joins: true,
        };
        walk.scenes.push(Scene {
            on_states: Some(("v", next)),
            lit_states: gained.iter().map(|&state| (state, Fate::Survives)).collect(),
            flows: lit_arcs.iter().map(flow).collect(),
            lit_arcs,
            ..Scene::new(equation, sentence, [M(v), MIN, M(a), TIMES, M(v), EQUALS, M(next)])
        });
        v = next;
        if gained.is_empty() {
            break;
        }
    }
    Ok(v)
}

fn closed_form(walk: &mut Walkthrough, rho: EntryId, settled: EntryId) -> Result<EntryId> {
    let alive: Vec<bool> = walk.sheet[settled].value.cells().iter().map(|&v| v < INF).collect();
    let mut sentence = "In one go: Δ(A) holds the cheapest path between every two states, and gives the same potentials".to_owned();
    let mut a = walk.sheet.arcs(r"\mathbf A", |_, _| true)?;
    if walk.sheet.refuse_negative_cycle(a).is_err() {
        a = walk.sheet.arcs(r"\mathbf A", |_, arc| alive[arc.target as usize])?;
        sentence += " (arcs into dead states are left out, since a negative cycle lies among them)";
    }
    let delta = walk.sheet.closure(r"\Delta(\mathbf A)", a, true)?;
    let v = walk.sheet.min_plus(r"\mathbf v", delta, rho)?;
    let scene = Scene::new(
        r"\mathbf v = \Delta(\mathbf A) \boxplus \boldsymbol\rho",
        sentence + ".",
        product(delta, rho, v),
    );
    walk.scenes.push(Scene { on_states: Some(("v", v)), ..scene });
    Ok(v)
}

/// Returns λ′, ρ′ and A′.
fn reweigh(walk: &mut Walkthrough, a: EntryId, rho: EntryId, v: EntryId) -> Result<[EntryId; 3]> {
    let (fst, sheet) = (walk.sheet.fst.clone(), &mut walk.sheet);
    let potentials = sheet[v].value.cells().to_vec();
    let negated = |&v: &f64| match v {
        INF => (INF, "∞: a dead state has nothing to take off".to_owned()),
        _ => (0.0 - v, format!("−{} = {}", addend(v), short(0.0 - v))),
    };
    let minus_v =
        sheet.worked(r"\mathbf v_-", sheet.all_states(), potentials.iter().map(negated))?;
    let lambda = sheet.given("", fst.initial_vector().cells(), "the state's initial weight")?;
    let [big_lambda, big_p, big_v, big_minus_v] = [
        (r"\boldsymbol\Lambda", lambda),
        (r"\mathbf P", rho),
        (r"\mathbf V", v),
        (r"\mathbf V_-", minus_v),
    ]
    .map(|(name, vector)| sheet.diagonal(name, vector, INF));
    let (big_lambda, big_p, big_v, big_minus_v) = (big_lambda?, big_p?, big_v?, big_minus_v?);
    let initial = sheet.min_plus(r"\boldsymbol\lambda'", big_lambda, v)?;
    let finals = sheet.min_plus(r"\boldsymbol\rho'", big_p, minus_v)?;
    let loaded = sheet.min_plus(r"\mathbf A \boxplus \mathbf V", a, big_v)?;
    let arcs = sheet.min_plus(r"\mathbf A'", big_minus_v, loaded)?;

    let mut parts = Parts::clone(&fst.0);
    let show = |walk: &mut Walkthrough, parts: &Parts, scene: Scene| {
        let machine = walk.add_machine(parts.clone().into());
        walk.scenes.push(Scene { machine, on_states: Some(("v", v)), ..scene });
    };
    parts.initial = fst.start().map_or(INF, |start| walk.sheet[initial].value[(start as usize, 0)]);
    let sentence = format!(
        "The start's potential is paid in advance, so the initial weight becomes {}.",
        short(parts.initial)
    );
    show(
        walk,
        &parts,
        Scene::new(
            r"\boldsymbol\lambda' = \boldsymbol\Lambda \boxplus \mathbf v",
            sentence,
            product(big_lambda, v, initial),
        ),
    );

    parts.finals = walk.sheet[finals].value.cells().into();
    let sentence = "Whoever reaches a state has already paid its potential, so that comes off its final weight.";
    show(
        walk,
        &parts,
        Scene::new(
            r"\boldsymbol\rho' = \mathbf P \boxplus \mathbf v_-",
            sentence,
            product(big_p, minus_v, finals),
        ),
    );

    let taken_off = walk.sheet[minus_v].value.cells().to_vec();
    for (joins, equation, sentence, items) in [
        (
            true,
            r"\mathbf A' = \mathbf V_- \boxplus \underline{\mathbf A \boxplus \mathbf V}",
            "Each arc takes on the potential of the state that it enters.",
            product(a, big_v, loaded),
        ),
        (
            false,
            r"\mathbf A' = \mathbf V_- \boxplus \mathbf A \boxplus \mathbf V",
            "Each arc hands back the potential of the state that it leaves; along a path, all these cancel.",
            product(big_minus_v, loaded, arcs),
        ),
    ] {
        let mut flows = Vec::new();
        for (index, (source, arc)) in (0..).zip(fst.arcs()) {
            let amount =
                if joins { potentials[arc.target as usize] } else { taken_off[source as usize] };
            parts.arcs.items_mut()[index as usize].weight += amount;
            flows.extend((amount != 0.0 && amount < INF).then_some(Flow {
                arc: index,
                amount,
                joins,
            }));
        }
        show(walk, &parts, Scene { flows, ..Scene::new(equation, sentence, items) });
    }
    Ok([initial, finals, arcs])
}

fn place_total(
    walk: &mut Walkthrough,
    [initial, finals, arcs]: [EntryId; 3],
    total: Total,
) -> Result<()> {
    let pushed = walk.machines[walk.machines.len() - 1].clone();
    let (whole, sheet) = (pushed.initial_weight(), &mut walk.sheet);
    let mut scene = match pushed
        .start()
        .filter(|_| total == Total::Arcs && whole != 0.0 && whole < INF)
    {
        None => {
            let sentence = match whole {
                INF => "No path from the start can finish, so there is no total to place.".into(),
                _ => format!(
                    "The total, {}, stays in λ′, and the best way on from every live state is now free.",
                    short(whole)
                ),
            };
            Scene::new(
                r"\boldsymbol\lambda',\ \mathbf A',\ \boldsymbol\rho'",
                sentence,
                [M(initial), BESIDE, M(arcs), BESIDE, M(finals)],
            )
        }
        Some(start) if pushed.is_entered(start) => {
            let more_arcs = sheet.bordered(r"\mathbf A''", arcs, initial)?;
            let more_finals = sheet.part(
                r"\boldsymbol\rho''",
                finals,
                &Vec::from_iter(0..=pushed.num_states() as State),
            )?;
            let equation = r"\mathbf A'' = \left[\begin{smallmatrix} \mathbf A' & \infty \\ \boldsymbol\lambda'^{\mathsf T} & \infty \end{smallmatrix}\right]";
            let sentence = format!(
                "Arcs enter the start, so the total, {}, goes on an ε:ε arc from a new start, where it is paid only once.",
                short(whole)
            );
            Scene::new(equation, sentence, [M(more_arcs), BESIDE, M(more_finals)])
        }
        Some(start) => {
            let share = Vec::from_iter(
                pushed.states().map(|state| if state == start { whole } else { 0.0 }),
            );
            let share = sheet.given("", &share, "this state's share of the total")?;
            let d = sheet.diagonal(r"\mathbf D", share, INF)?;
            let (moved_arcs, moved_finals) = (
                sheet.min_plus(r"\mathbf A''", d, arcs)?,
                sheet.min_plus(r"\boldsymbol\rho''", d, finals)?,
            );
            let equation = r"\mathbf A'' = \mathbf D \boxplus \mathbf A', \quad \boldsymbol\rho'' = \mathbf D \boxplus \boldsymbol\rho'";
            let sentence = format!(
                "The total, {}, moves from λ′ onto the arcs that leave the start.",
                short(whole)
            );
            let items = [&product(d, arcs, moved_arcs)[..], &[BESIDE, M(moved_finals)]].concat();
            Scene {
                lit_arcs: walk.arcs_where(|source, _| source == start as usize),
                ..Scene::new(equation, sentence, items)
            }
        }
    };
    scene.machine = walk.add_machine(match (total, whole) {
        (Total::Initial, _) => pushed,
        (Total::Arcs, INF) => Parts { initial: 0.0, ..Parts::clone(&pushed.0) }.into(),
        (Total::Arcs, _) => pushed.without_initial_weight(),
    });
    walk.scenes.push(scene);
    Ok(())
}
