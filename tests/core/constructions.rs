//! The step-throughs that make new states show the sparse algorithms' numbers, and end at their results.

use proptest::prelude::*;
use tropiscope::fst::{Fst, Side};
use tropiscope::transform::{self, Trim, project, remove_epsilons};
use tropiscope::tropical::INF;
use tropiscope::walkthrough::construction::{
    Construction, ConstructionItem, ConstructionScene, LabelledMatrix, SceneHighlight, compose,
    determinize, minimize,
};

use crate::support::random::{machines, read, seeded};
use crate::support::{assert_fails, fst};

fn ending(made: &Construction) -> String {
    let last = made.scenes.last().unwrap().pictures.last().unwrap();
    assert!(last.states.iter().all(|&(_, light)| light != SceneHighlight::Unbuilt));
    made.machines[last.machine].fst.to_text()
}

fn grids(scene: &ConstructionScene) -> Vec<&LabelledMatrix> {
    scene
        .items
        .iter()
        .filter_map(
            |item| if let ConstructionItem::Matrix(grid) = item { Some(grid) } else { None },
        )
        .collect()
}

fn determinization(machine: &Fst, theta: f64) -> tropiscope::Result<Construction> {
    determinize::construction(machine, theta, &mut |_| {})
}

#[test]
fn the_kronecker_product_shows_its_arithmetic() {
    let made = compose::construction(
        &fst("0 1 a b 1; 0 1 a c 2; 1 0.5"),
        &fst("0 1 b X 3; 0 1 c X 1; 1 0.25"),
    )
    .unwrap();
    let product =
        *made.scenes.iter().map(grids).find(|grids| !grids.is_empty()).unwrap().last().unwrap();
    assert_eq!(
        (product.labels.as_str(), product.rows[0].as_str(), product.columns[3].as_str()),
        ("a:X", "0,0", "1,1")
    );
    assert_eq!(product.cells[0][3], (3.0, "min(1+3, 2+1) = 3".into()));
    assert_eq!(made.scenes[2].table.as_ref().unwrap().rows[0][2], "0.5+0.25 = 0.75");
}

#[test]
fn the_filter_says_which_move_it_forbids() {
    let made =
        compose::construction(&fst("0 1 a ε 1; 0 1 c b 1; 1"), &fst("0 1 ε X 2; 1 1 b Y 0; 1"))
            .unwrap();
    let held =
        made.scenes.iter().find(|scene| scene.sentence.starts_with("In hand: (0, 1)*")).unwrap();
    assert!(held.table.as_ref().unwrap().rows[0][3].contains("filtered"));
    assert_eq!(
        held.pictures[0].arcs,
        [(0, SceneHighlight::Dropped), (1, SceneHighlight::Followed)]
    );
}

#[test]
fn a_runaway_is_followed_for_a_while_and_theta_ends_it() {
    let runaway = fst("0 1 a a 2; 0 2 a a 3; 1 1 b b 1; 2 2 b b 2; 1 3 c c 4; 2 3 d d 1; 3");
    let last = determinization(&runaway, INF).unwrap().scenes.pop().unwrap();
    assert!(last.sentence.contains("would never end"));
    assert_eq!(last.pictures[0].arcs, [(2, SceneHighlight::Cycle), (4, SceneHighlight::Cycle)]);
    let gaps = last
        .plane
        .unwrap()
        .vectors
        .into_iter()
        .filter(|vector| vector[0] == 0.0)
        .map(|vector| vector[1]);
    assert_eq!(Vec::from_iter(gaps), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);

    let tamed = determinization(&runaway, 2.5).unwrap().scenes;
    assert_eq!(
        tamed.iter().find_map(|scene| scene.plane.as_ref()?.before_pruning),
        Some([0.0, 3.0, INF])
    );
    assert_fails(determinization(&runaway, 500.0), None, "follows up to 80 states");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn composition_ends_at_the_sparse_result(first in machines(3), second in machines(3)) {
        let (first, second) = (read(&first), read(&second));
        let Ok(sparse) = transform::compose(&first, &second) else { return Ok(()) };
        let made = compose::construction(&first, &second).unwrap();
        prop_assert_eq!(ending(&made), sparse.to_text());

        // Without ε, each entry of a Kronecker product is the least such arc of the composition.
        let has_epsilon = first.arcs().any(|(_, arc)| arc.output == 0) || second.arcs().any(|(_, arc)| arc.input == 0);
        let (product, notes) = (&made.machines[2].fst, &made.machines[2].notes);
        let name = |state: u32| notes[state as usize].replace(['(', ')', ' '], "");
        for grid in made.scenes.iter().filter_map(|scene| grids(scene).pop()).filter(|_| !has_epsilon) {
            for source in product.states() {
                let Some(row) = grid.rows.iter().position(|row| *row == name(source)) else { continue };
                for (column, cell) in grid.columns.iter().zip(&grid.cells[row]) {
                    let labels = |input, output| format!("{}:{}", product.inputs().name(input), product.outputs().name(output)).replace('0', "ε");
                    let arcs = product.arcs_from(source).iter().filter(|arc| name(arc.target) == *column && labels(arc.input, arc.output) == grid.labels);
                    prop_assert_eq!(cell.0, arcs.map(|arc| arc.weight).fold(INF, f64::min));
                }
            }
        }
    }

    #[test]
    fn determinization_and_minimization_end_at_the_sparse_results(text in machines(5), theta in prop_oneof![Just(INF), Just(1.0)]) {
        let acceptor = project(&read(&text), Side::Input);
        for machine in [read(&text), remove_epsilons(&acceptor, Trim::Nothing).unwrap(), acceptor] {
            let Ok(sparse) = transform::determinize(&machine, theta) else { continue };
            let Ok(made) = determinization(&machine, theta) else {
                prop_assert!(sparse.num_states() > 40);
                continue;
            };
            prop_assert_eq!(ending(&made), sparse.to_text());
            for scene in made.scenes.iter().filter(|scene| grids(scene).len() == 4) {
                let &(arc, _) = scene.pictures[1].arcs.last().unwrap();
                let arc = made.machines[1].fst.arc(arc).1;
                let (y, next) = (grids(scene)[2], grids(scene)[3]);
                prop_assert_eq!(y.cells.iter().map(|row| row[0].0).fold(INF, f64::min), arc.weight);
                let (name, cell) = next.rows.iter().zip(&next.cells).find(|(_, row)| row[0].0 < INF).unwrap();
                let note = &made.scenes.last().unwrap().table.as_ref().unwrap().rows[arc.target as usize][1];
                let index = String::from_iter(name.bytes().filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))));
                prop_assert!(note.starts_with(&format!("x{index}={}", cell[0].0)), "{}", note);
            }
            let minimal = transform::minimize(&sparse).unwrap();
            prop_assert_eq!(ending(&minimize::construction(&sparse).unwrap()), minimal.to_text());
        }
    }
}
