//! Minimization: push, and then split classes in rounds until none splits.

use std::collections::BTreeMap;

use super::{
    Construction, ConstructionScene, Light, Picture, Workings, arc_in_words, check_drawable,
    labels_of, size_in_words,
};
use crate::Result;
use crate::fst::{Fst, State};
use crate::number::{addend, short};
use crate::transform::minimize::{arc_kinds, final_kinds, merged, prepared};
use crate::transform::{potentials, trim};
use crate::tropical::INF;

const TRIMMED: usize = 0;
const PUSHED: usize = 1;
const RESULT: usize = 2;

/// A, B, …, Z, A1, B1, …
fn class_name(class: u32) -> String {
    let letter = char::from(b'A' + (class % 26) as u8);
    if class < 26 { letter.into() } else { format!("{letter}{}", class / 26) }
}

fn count_of(classes: &[u32]) -> u32 {
    classes.iter().max().map_or(0, |&last| last + 1)
}

/// The classes by final weight, and then after each round. The last round changes nothing.
fn rounds(pushed: &Fst) -> Vec<Vec<u32>> {
    let kinds = arc_kinds(pushed);
    let mut rounds = vec![final_kinds(pushed)];
    loop {
        let old = &rounds[rounds.len() - 1];
        let mut numbers = BTreeMap::new();
        let new = Vec::from_iter(pushed.states().map(|state| {
            let arcs = pushed.finite_arcs_from(state);
            let future = BTreeMap::from_iter(
                arcs.map(|(index, arc)| (kinds[index as usize], old[arc.target as usize])),
            );
            let next = numbers.len() as u32;
            *numbers.entry((old[state as usize], future)).or_insert(next)
        }));
        let is_stable = count_of(&new) == count_of(old);
        rounds.push(new);
        if is_stable {
            return rounds;
        }
    }
}

pub fn construction(fst: &Fst) -> Result<Construction> {
    check_drawable("The machine", fst)?;
    let (pushed, trimmed) = (prepared(fst)?, trim(fst));
    let (v, rounds) = (potentials(&trimmed)?, rounds(&pushed));
    let classes = &rounds[rounds.len() - 1];
    let result = merged(&pushed, classes)?;
    let members = |state| {
        Vec::from_iter(result.origins(state).iter().filter_map(|origin| pushed.state(origin.state)))
    };
    let class_of = |state| class_name(classes[members(state)[0] as usize]);

    let mut made = Construction::default();
    made.add_machine(&trimmed, Vec::new());
    made.add_machine(&pushed, Vec::new());
    made.add_machine(result.fst(), result.fst().states().map(class_of).collect());
    let beside_nothing = |picture| vec![picture, Picture::growing(RESULT, result.fst(), 0, 0)];
    let noted = |machine, note: &dyn Fn(usize) -> String| Picture {
        notes: pushed.states().map(|state| (pushed.id(state), note(state as usize))).collect(),
        ..Picture::of(machine)
    };

    let trimming = if trimmed.num_states() < fst.num_states() {
        " Useless states have been trimmed."
    } else {
        ""
    };
    made.scenes.push(ConstructionScene {
        equation: r"\mathbf v = \Delta(\mathbf A) \boxplus \boldsymbol\rho".into(),
        sentence: format!("Two states may have the same future but for a constant. That constant is in v, the least cost of finishing from each.{trimming}"),
        table: Workings::new(&["State", "v"], pushed.states().map(|state| vec![pushed.state_name(state), short(v[state as usize])])),
        pictures: beside_nothing(noted(TRIMMED, &|state| format!("v={}", short(v[state])))),
        ..Default::default()
    });
    let moved =
        (0..).zip(trimmed.arcs().zip(pushed.arcs())).map(|(index, ((source, old), (_, new)))| {
            let sum = format!(
                "{}−{}+{} = {}",
                short(old.weight),
                addend(v[source as usize]),
                addend(v[old.target as usize]),
                short(new.weight)
            );
            vec![arc_in_words(&trimmed, index), sum]
        });
    made.scenes.push(ConstructionScene {
        equation: r"w' = w - v(p) + v(q)".into(),
        sentence: format!("Pushing takes the constants out, and λ holds the total, {}. Futures that were alike are now equal.", short(pushed.initial_weight())),
        table: Workings::new(&["Arc", "Pushed"], moved),
        pictures: beside_nothing(Picture::of(PUSHED)),
        ..Default::default()
    });
    for (round, new) in rounds.iter().enumerate() {
        let picture = noted(PUSHED, &|state| class_name(new[state]));
        let mut scene = match round {
            0 => first_classes(&pushed, new, picture),
            _ => splitting(&pushed, round, [&rounds[round - 1], new], picture),
        };
        scene.pictures = beside_nothing(scene.pictures.remove(0));
        made.scenes.push(scene);
    }
    let listed =
        |state| Vec::from_iter(members(state).iter().map(|&old| pushed.state_name(old))).join(", ");
    made.scenes.push(ConstructionScene {
        equation: r"\operatorname{min}(A)".into(),
        sentence: format!(
            "Each class becomes one state: {} are left of {}.",
            size_in_words(result.fst()),
            size_in_words(fst)
        ),
        table: Workings::new(
            &["New state", "Class", "Old states"],
            result
                .fst()
                .states()
                .map(|state| vec![state.to_string(), class_of(state), listed(state)]),
        ),
        pictures: vec![noted(PUSHED, &|state| class_name(classes[state])), Picture::of(RESULT)],
        ..Default::default()
    });
    Ok(made)
}

fn first_classes(pushed: &Fst, classes: &[u32], picture: Picture) -> ConstructionScene {
    let row = |state: State| {
        let weight = pushed.final_weights()[state as usize];
        let ending = if weight == INF { "∞, not final".into() } else { short(weight) };
        vec![pushed.state_name(state), ending, class_name(classes[state as usize])]
    };
    ConstructionScene {
        equation: r"p \sim_0 q \iff \rho'(p) = \rho'(q)".into(),
        sentence: "At first, states are told apart only by what it costs to stop in them.".into(),
        table: Workings::new(&["State", "Final weight", "Class"], pushed.states().map(row)),
        pictures: vec![picture],
        ..Default::default()
    }
}

fn splitting(
    pushed: &Fst,
    round: usize,
    [old, new]: [&[u32]; 2],
    picture: Picture,
) -> ConstructionScene {
    let has_split = |&state: &State| {
        let own = state as usize;
        old.iter().zip(new).any(|(&was, &is)| was == old[own] && is != new[own])
    };
    let split = Vec::from_iter(pushed.states().filter(has_split));
    let mut classes = Vec::from_iter(split.iter().map(|&state| old[state as usize]));
    classes.sort_unstable();
    classes.dedup();
    let names = Vec::from_iter(classes.into_iter().map(class_name));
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
        let future = Vec::from_iter(arcs.map(|arc| {
            format!(
                "{}/{} → {}",
                labels_of(pushed, arc),
                short(arc.weight),
                class_name(old[arc.target as usize])
            )
        }));
        let future = if future.is_empty() { "none".into() } else { future.join(",  ") };
        vec![
            pushed.state_name(state),
            class_name(old[state as usize]),
            future,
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
        table: Workings::new(
            &["State", "Class", "Its arcs, and the classes that they enter", "New class"],
            order.into_iter().map(row),
        ),
        pictures: vec![picture.with_states(pushed, split, Light::Live)],
        ..Default::default()
    }
}
