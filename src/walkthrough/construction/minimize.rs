//! The walkthrough of minimization. It pushes the weights, and then refines a partition of the
//! states in rounds until no class splits. The potentials v, by which it pushes, are each state's
//! shortest distance to a final state.
//!
//! The rounds are Moore's algorithm. It is easier to follow than the methods in
//! `transform::minimize`, and tests check that both give the same machine.

use std::collections::BTreeMap;

use super::format::{describe_size, format_arc, format_labels};
use super::scene::{
    Construction, ConstructionScene, SceneHighlight, ScenePicture, SceneTable, check_drawable,
};
use crate::Result;
use crate::fst::{Fst, State};
use crate::number::{format_addend, format_short};
use crate::transform::minimize::{encode_arcs, encode_final_weights, merge_classes, trim_and_push};
use crate::transform::{potentials, trim};
use crate::tropical::INF;

// The indices in `Construction::machines` of the trimmed operand, the pushed machine and the
// result.
const TRIMMED: usize = 0;
const PUSHED: usize = 1;
const RESULT: usize = 2;

/// Returns a class's name in the sequence A, B, …, Z, A1, B1, ….
fn class_name(class: u32) -> String {
    let letter = char::from(b'A' + (class % 26) as u8);
    if class < 26 { letter.into() } else { format!("{letter}{}", class / 26) }
}

/// Returns the number of classes, given the class of each state.
fn num_classes(classes: &[u32]) -> u32 {
    classes.iter().max().map_or(0, |&last| last + 1)
}

/// Returns the class of each state after each round of refinement. The first partition groups the
/// states by final weight, and the last is the first one in which no class has split.
fn refine_in_rounds(pushed: &Fst) -> Vec<Vec<u32>> {
    let arc_codes = encode_arcs(pushed);
    let mut rounds = vec![encode_final_weights(pushed)];
    loop {
        let old = &rounds[rounds.len() - 1];
        let mut class_ids = BTreeMap::new();
        let new = Vec::from_iter(pushed.states().map(|state| {
            // Two states stay together if they have arcs with the same codes into the same classes.
            // A code stands for an arc's labels and weight.
            let arcs = pushed.finite_arcs_from(state);
            let transitions = BTreeMap::from_iter(
                arcs.map(|(index, arc)| (arc_codes[index as usize], old[arc.target as usize])),
            );
            let next_id = class_ids.len() as u32;
            *class_ids.entry((old[state as usize], transitions)).or_insert(next_id)
        }));
        let is_stable = num_classes(&new) == num_classes(old);
        rounds.push(new);
        if is_stable {
            return rounds;
        }
    }
}

/// Returns the scenes of a minimization. Fails if the minimization fails, or if the machine is too
/// large to draw.
pub fn construction(fst: &Fst) -> Result<Construction> {
    check_drawable("The machine", fst)?;
    let pushed = trim_and_push(fst)?;
    let trimmed = trim(fst);
    let v = potentials(&trimmed)?;
    let rounds = refine_in_rounds(&pushed);
    let classes = &rounds[rounds.len() - 1];
    let result = merge_classes(&pushed, classes)?;
    // `members` returns the states of `pushed` that one state of the result merges.
    let members = |state| {
        Vec::from_iter(result.origins(state).iter().filter_map(|origin| pushed.state(origin.state)))
    };
    let class_name_of = |state| class_name(classes[members(state)[0] as usize]);

    let mut construction = Construction::default();
    construction.add_machine(&trimmed, Vec::new());
    construction.add_machine(&pushed, Vec::new());
    construction.add_machine(result.fst(), result.fst().states().map(class_name_of).collect());
    // The page expects a picture of the result in every scene, even before any of it is built.
    let with_unbuilt_result =
        |picture| vec![picture, ScenePicture::growing(RESULT, result.fst(), 0, 0)];
    let picture_with_notes = |machine, note: &dyn Fn(usize) -> String| ScenePicture {
        notes: pushed.states().map(|state| (pushed.id(state), note(state as usize))).collect(),
        ..ScenePicture::of(machine)
    };

    let trim_remark = if trimmed.num_states() < fst.num_states() {
        " Useless states have been trimmed."
    } else {
        ""
    };
    construction.scenes.push(ConstructionScene {
        equation: r"\mathbf v = \Delta(\mathbf A) \boxplus \boldsymbol\rho".into(),
        sentence: format!("Two states may have the same future but for a constant. That constant is in v, the least cost of finishing from each.{trim_remark}"),
        table: SceneTable::new(&["State", "v"], pushed.states().map(|state| vec![pushed.state_name(state), format_short(v[state as usize])])),
        pictures: with_unbuilt_result(picture_with_notes(TRIMMED, &|state| format!("v={}", format_short(v[state])))),
        ..Default::default()
    });
    let reweighting_rows =
        (0..).zip(trimmed.arcs().zip(pushed.arcs())).map(|(index, ((source, old), (_, new)))| {
            let sum = format!(
                "{}−{}+{} = {}",
                format_short(old.weight),
                format_addend(v[source as usize]),
                format_addend(v[old.target as usize]),
                format_short(new.weight)
            );
            vec![format_arc(&trimmed, index), sum]
        });
    construction.scenes.push(ConstructionScene {
        equation: r"w' = w - v(p) + v(q)".into(),
        sentence: format!("Pushing takes the constants out, and λ holds the total, {}. Futures that were alike are now equal.", format_short(pushed.initial_weight())),
        table: SceneTable::new(&["Arc", "Pushed"], reweighting_rows),
        pictures: with_unbuilt_result(ScenePicture::of(PUSHED)),
        ..Default::default()
    });
    for (round, new) in rounds.iter().enumerate() {
        let picture = picture_with_notes(PUSHED, &|state| class_name(new[state]));
        let mut scene = match round {
            0 => initial_partition_scene(&pushed, new, picture),
            _ => refinement_scene(&pushed, round, [&rounds[round - 1], new], picture),
        };
        scene.pictures = with_unbuilt_result(scene.pictures.remove(0));
        construction.scenes.push(scene);
    }
    let format_members =
        |state| Vec::from_iter(members(state).iter().map(|&old| pushed.state_name(old))).join(", ");
    construction.scenes.push(ConstructionScene {
        equation: r"\operatorname{min}(A)".into(),
        sentence: format!(
            "Each class becomes one state: {} are left of {}.",
            describe_size(result.fst()),
            describe_size(fst)
        ),
        table: SceneTable::new(
            &["New state", "Class", "Old states"],
            result
                .fst()
                .states()
                .map(|state| vec![state.to_string(), class_name_of(state), format_members(state)]),
        ),
        pictures: vec![
            picture_with_notes(PUSHED, &|state| class_name(classes[state])),
            ScenePicture::of(RESULT),
        ],
        ..Default::default()
    });
    Ok(construction)
}

/// Returns the scene that groups the states by final weight.
fn initial_partition_scene(
    pushed: &Fst,
    classes: &[u32],
    picture: ScenePicture,
) -> ConstructionScene {
    let row = |state: State| {
        let weight = pushed.final_weights()[state as usize];
        let final_weight =
            if weight == INF { "∞, not final".into() } else { format_short(weight) };
        vec![pushed.state_name(state), final_weight, class_name(classes[state as usize])]
    };
    ConstructionScene {
        equation: r"p \sim_0 q \iff \rho'(p) = \rho'(q)".into(),
        sentence: "At first, states are told apart only by what it costs to stop in them.".into(),
        table: SceneTable::new(&["State", "Final weight", "Class"], pushed.states().map(row)),
        pictures: vec![picture],
        ..Default::default()
    }
}

/// Returns the scene of one round, given each state's class before and after that round.
fn refinement_scene(
    pushed: &Fst,
    round: usize,
    [old, new]: [&[u32]; 2],
    picture: ScenePicture,
) -> ConstructionScene {
    let has_split = |&state: &State| {
        let index = state as usize;
        old.iter()
            .zip(new)
            .any(|(&old_class, &new_class)| old_class == old[index] && new_class != new[index])
    };
    let split_states = Vec::from_iter(pushed.states().filter(has_split));
    let mut split_classes = Vec::from_iter(split_states.iter().map(|&state| old[state as usize]));
    split_classes.sort_unstable();
    split_classes.dedup();
    let names = Vec::from_iter(split_classes.into_iter().map(class_name));
    let sentence = match &names[..] {
        [] => format!(
            "Round {round}: in each class, all states have the same arcs into the same classes. Nothing splits, so nothing ever will."
        ),
        [one] => format!(
            "Round {round}: class {one} splits, because its states differ in their arcs or in the classes that those enter. The classes are then lettered anew."
        ),
        _ => format!(
            "Round {round}: classes {} split, because their states differ in their arcs or in the classes that those enter. The classes are then lettered anew.",
            names.join(", ")
        ),
    };
    let row = |state: State| {
        let arcs = pushed.arcs_from(state).iter();
        let transitions = Vec::from_iter(arcs.map(|arc| {
            format!(
                "{}/{} → {}",
                format_labels(pushed, arc),
                format_short(arc.weight),
                class_name(old[arc.target as usize])
            )
        }));
        let transitions =
            if transitions.is_empty() { "none".into() } else { transitions.join(",  ") };
        vec![
            pushed.state_name(state),
            class_name(old[state as usize]),
            transitions,
            class_name(new[state as usize]),
        ]
    };
    let mut order = Vec::from_iter(pushed.states());
    order.sort_by_key(|&state| (old[state as usize], new[state as usize]));
    ConstructionScene {
        equation: format!(
            r"p \sim_{{{round}}} q \iff p \sim_{{{0}}} q \text{{, and so are the ends of their equal arcs}}",
            round - 1
        ),
        sentence,
        table: SceneTable::new(
            &["State", "Class", "Its arcs, and the classes that they enter", "New class"],
            order.into_iter().map(row),
        ),
        pictures: vec![picture.with_states(pushed, split_states, SceneHighlight::Current)],
        ..Default::default()
    }
}
