//! ε-removal in matrix form. The last scene shows A′ and ρ′, and draws the machine that they make.

use std::collections::BTreeSet;

use super::Item::{Labels, Matrix as M};
use super::scenes::{BESIDE, EQUALS, MIN, product};
use super::{EntryId, Scene, Walkthrough};
use crate::Result;
use crate::fst::{Arc, Fst, Label, State};
use crate::transform::Trim;
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, Matrix};

pub fn walkthrough(fst: &Fst, trim: Trim) -> Result<Walkthrough> {
    let mut walk = Walkthrough::new(fst)?;
    let sentence = "Beside its weight, each arc has an input and an output label; only those with ε on both sides are to go.";
    let epsilons = walk.arcs_where(|_, arc| arc.is_epsilon());
    let labels = Scene::new(
        r"\boldsymbol\Sigma_I,\ \boldsymbol\Sigma_O",
        sentence,
        [Labels { output: false }, BESIDE, Labels { output: true }],
    );
    walk.scenes.push(Scene { lit_arcs: epsilons.clone(), ..labels });

    let others = walk.sheet.arcs(r"\mathbf A_\varepsilon", |_, arc| !arc.is_epsilon())?;
    let e = walk.sheet.arcs(r"\mathbf E", |_, arc| arc.is_epsilon())?;
    walk.sheet.refuse_negative_cycle(e)?;
    let a = walk.sheet.min(r"\mathbf A", others, e)?;
    let sentence = format!(
        "E takes the ε:ε arcs, here {}, and Aε all the others, here {}.",
        epsilons.len(),
        fst.num_arcs() - epsilons.len()
    );
    let split = Scene::new(
        r"\mathbf A = \mathbf A_\varepsilon \wedge \mathbf E",
        sentence,
        [M(a), EQUALS, M(others), MIN, M(e)],
    );
    walk.scenes.push(Scene { lit_arcs: epsilons, ..split });

    let delta = closure(&mut walk, e)?;
    let [arcs, finals] = take_over(&mut walk, delta, others)?;
    finish(&mut walk, arcs, finals, trim)?;
    Ok(walk)
}

/// Returns Δ(E).
fn closure(walk: &mut Walkthrough, e: EntryId) -> Result<EntryId> {
    let (mut power, mut sum) = (e, e);
    for k in 2..=walk.sheet.fst.num_states().max(2) {
        power = walk.sheet.min_plus(&format!(r"\mathbf E^{{{k}}}"), e, power)?;
        let longer = walk.sheet.min(&format!(r"\Gamma_{{{k}}}"), sum, power)?;
        let (old, new) = (walk.sheet[sum].value.cells(), walk.sheet[longer].value.cells());
        let gains = old.iter().zip(new).filter(|(old, new)| new < old).count();
        let sentence = match gains {
            0 => format!(
                "Paths of exactly {k} ε:ε arcs improve nothing, so no longer ones will: this is Γ(E)."
            ),
            1 => format!("Paths of exactly {k} ε:ε arcs improve one entry."),
            _ => format!("Paths of exactly {k} ε:ε arcs improve {gains} entries."),
        };
        let between = ["", r"\wedge \mathbf E^2", r"\wedge \dots"][(k - 2).min(2)];
        let equation = format!(r"\Gamma_{{{k}}} = \mathbf E {between} \wedge \mathbf E^{{{k}}}");
        let lit_arcs = walk.arcs_where(|_, arc| arc.is_epsilon());
        walk.scenes.push(Scene {
            lit_arcs,
            ..Scene::new(equation, sentence, [M(sum), MIN, M(power), EQUALS, M(longer)])
        });
        sum = longer;
        if gains == 0 {
            break;
        }
    }
    let identity = walk.sheet.identity()?;
    let everything = Vec::from_iter(walk.sheet.fst.states());
    let gamma = walk.sheet.part(r"\Gamma(\mathbf E)", sum, &everything)?;
    let delta = walk.sheet.min(r"\Delta(\mathbf E)", identity, gamma)?;
    let sentence = "A state also reaches itself for nothing; row p of Δ(E) is now p's ε-closure, with the cost of each member.";
    walk.scenes.push(Scene::new(
        r"\Delta(\mathbf E) = \mathbf I \wedge \Gamma(\mathbf E)",
        sentence,
        [M(identity), MIN, M(gamma), EQUALS, M(delta)],
    ));
    walk.closure = Some(delta);
    Ok(delta)
}

/// Returns A′ for all labels together, and ρ′.
fn take_over(walk: &mut Walkthrough, delta: EntryId, others: EntryId) -> Result<[EntryId; 2]> {
    let fst = walk.sheet.fst.clone();
    let pairs: BTreeSet<(Label, Label)> = fst
        .arcs()
        .filter(|(_, arc)| !arc.is_epsilon())
        .map(|(_, arc)| (arc.input, arc.output))
        .collect();
    let (mut new_arcs, first_scene) = (Vec::new(), walk.scenes.len());
    for &(input, output) in &pairs {
        let labelled = walk
            .sheet
            .arcs(r"\mathbf A_\varepsilon", |_, arc| (arc.input, arc.output) == (input, output))?;
        let taken = walk.sheet.min_plus(r"\mathbf A'", delta, labelled)?;
        let cells = (0..).zip(walk.sheet[taken].value.cells()).filter(|(_, weight)| **weight < INF);
        let n = fst.num_states() as State;
        new_arcs.extend(cells.map(|(at, &weight)| {
            (at / n, Arc { weight, target: at % n, input, output, ..Arc::default() })
        }));
        let pair = format!("{}:{}", fst.inputs().shown(input), fst.outputs().shown(output));
        let sentence = format!(
            "For the labels {pair}, each state takes over the arcs that leave its closure, plus the cost of getting there."
        );
        walk.scenes.push(Scene::new(
            r"\mathbf A' = \Delta(\mathbf E) \boxplus \mathbf A_\varepsilon",
            sentence,
            product(delta, labelled, taken),
        ));
    }
    let rho = walk.sheet.finals(r"\boldsymbol\rho")?;
    let finals = walk.sheet.min_plus(r"\boldsymbol\rho'", delta, rho)?;
    let arcs = Groups::collect(fst.num_states(), || new_arcs.iter().copied());
    let halfway =
        Fst::from(fst.reshaped(fst.0.ids.clone(), fst.final_weights().into(), arcs.clone()));
    let machine = walk.add_machine(halfway.clone());
    for (scene, &pair) in walk.scenes[first_scene..].iter_mut().zip(&pairs) {
        let labelled =
            (0..).zip(halfway.arcs()).filter(|(_, (_, arc))| (arc.input, arc.output) == pair);
        (scene.machine, scene.lit_arcs) = (machine, labelled.map(|(index, _)| index).collect());
    }

    let whole = fst.reshaped(fst.0.ids.clone(), walk.sheet[finals].value.cells().into(), arcs);
    let sentence = "A state becomes final if its closure holds a final state, at the least cost of getting there and stopping.";
    let scene = Scene::new(
        r"\boldsymbol\rho' = \Delta(\mathbf E) \boxplus \boldsymbol\rho",
        sentence,
        product(delta, rho, finals),
    );
    let machine = walk.add_machine(whole.into());
    walk.scenes.push(Scene { machine, ..scene });
    Ok([walk.sheet.min_plus(r"\mathbf A'", delta, others)?, finals])
}

fn finish(walk: &mut Walkthrough, arcs: EntryId, finals: EntryId, trim: Trim) -> Result<()> {
    let whole = walk.machines[walk.machines.len() - 1].clone();
    // Only whether there is a path matters, and without weights there is no negative cycle.
    let reach =
        walk.sheet[arcs].value.map(|weight| if weight < INF { 0.0 } else { INF }).delta()?;
    let from_start = reach.transpose().min_plus(&whole.initial_vector())?;
    let to_end: Matrix = reach.min_plus(&walk.sheet[finals].value)?;
    let is_kept = |&state: &State| {
        trim == Trim::Nothing || from_start[(state as usize, 0)] + to_end[(state as usize, 0)] < INF
    };
    let (kept, dropped): (Vec<State>, Vec<State>) = whole.states().partition(is_kept);

    let mut kept_arcs = Groups::new();
    for &state in &kept {
        let renumbered = |arc: &Arc| {
            Some(Arc { target: kept.binary_search(&arc.target).ok()? as State, ..*arc })
        };
        kept_arcs.push_group(whole.arcs_from(state).iter().filter_map(renumbered));
    }
    let (arcs, finals) = (
        walk.sheet.part(r"\mathbf A'", arcs, &kept)?,
        walk.sheet.part(r"\boldsymbol\rho'", finals, &kept)?,
    );
    let ids = kept.iter().map(|&state| whole.id(state)).collect();
    let machine = walk.add_machine(
        whole.reshaped(ids, walk.sheet[finals].value.cells().into(), kept_arcs).into(),
    );
    let sentence = match (trim, dropped.is_empty()) {
        (Trim::Nothing, _) => "Trimming is off, so every state stays.".into(),
        (_, true) => "Every state still lies on a path from the start to a final state, so the trim takes nothing.".into(),
        (_, false) => format!("The trim takes {}, through which no complete path runs.", walk.list(&dropped)),
    };
    walk.scenes.push(Scene {
        machine,
        ..Scene::new(
            r"\operatorname{trim}(\mathbf A',\ \boldsymbol\rho')",
            sentence,
            [M(arcs), BESIDE, M(finals)],
        )
    });
    Ok(())
}
