//! Walkthroughs for the page's Algebra view. A walkthrough is a sequence of scenes, each with an
//! equation, a sentence and some matrices. These show the powers, the shortest-distance matrices
//! and the eigenvectors of a machine's weight matrix A. The algebra is (min, +), in which ⊞ is the
//! matrix product and ∧ is the entrywise minimum.

use super::scenes::SceneItem::Matrix as M;
use super::scenes::{EQUALS, GAP, PLAIN_HIGHLIGHT, Scene, Walkthrough, product};
use super::worksheet::{ClosureKind, MatrixId};
use crate::Result;
use crate::fst::Fst;
use crate::number::{format_addend, format_short};

/// The number of eigenvector scenes beyond which the page's menu of them would be too long to use.
const MAX_EIGENVECTOR_SCENES: usize = 24;
/// The number of a cycle's states that a sentence names.
const MAX_CYCLE_STATES_LISTED: usize = 10;

/// Returns a walkthrough with no scenes, and the id of the machine's weight matrix in it.
fn with_matrix(fst: &Fst) -> Result<(Walkthrough, MatrixId)> {
    let mut walkthrough = Walkthrough::new(fst)?;
    let a = walkthrough.worksheet.arcs(r"\mathbf A", |_, _| true)?;
    Ok((walkthrough, a))
}

/// Returns a walkthrough of one scene, whose last matrix is A to the power `exponent`.
pub fn power(fst: &Fst, exponent: usize) -> Result<Walkthrough> {
    let (mut walkthrough, a) = with_matrix(fst)?;
    let identity = walkthrough.worksheet.identity()?;
    let mut scene = Scene::new(
        r"\mathbf A^0 = \mathbf I",
        "With no arcs at all, a state reaches only itself, for nothing.",
        [M(identity)],
    );
    let mut previous_power = identity;
    for k in 1..=exponent {
        let next =
            walkthrough.worksheet.min_plus(&format!(r"\mathbf A^{{{k}}}"), a, previous_power)?;
        let equation = format!(r"\mathbf A^{{{k}}} = \mathbf A \boxplus \mathbf A^{{{}}}", k - 1);
        let arcs = if k == 1 { "one arc".into() } else { format!("{k} arcs") };
        scene = Scene::new(
            equation,
            format!("Entry (i, j) is the cheapest way from i to j by exactly {arcs}."),
            product(a, previous_power, next),
        );
        previous_power = next;
    }
    walkthrough.scenes.push(scene);
    Ok(walkthrough)
}

/// Returns a walkthrough of one scene, with the shortest distances Γ(A) = A ∧ A² ∧ … and
/// Δ(A) = I ∧ Γ(A). Fails on a negative cycle.
pub fn closures(fst: &Fst) -> Result<Walkthrough> {
    let (mut walkthrough, a) = with_matrix(fst)?;
    let gamma = walkthrough.worksheet.closure(r"\Gamma(\mathbf A)", a, ClosureKind::Gamma)?;
    let delta = walkthrough.worksheet.closure(r"\Delta(\mathbf A)", a, ClosureKind::Delta)?;
    walkthrough.scenes.push(Scene::new(
        r"\Gamma(\mathbf A) = \mathbf A \wedge \mathbf A^2 \wedge \dots \wedge \mathbf A^n, \quad \Delta(\mathbf A) = \mathbf I \wedge \Gamma(\mathbf A)",
        "Γ(A) holds the cheapest paths of any length, with the cheapest cycles on its diagonal; Δ(A) also allows staying put.",
        [M(a), GAP, M(gamma), GAP, M(delta)],
    ));
    Ok(walkthrough)
}

/// Returns a walkthrough with a scene for each eigenvector x, up to `MAX_EIGENVECTOR_SCENES`. An
/// eigenvector satisfies A ⊞ x = μ + x. The eigenvalue μ is the mean weight of a critical cycle,
/// which is a cycle of least mean weight in its strongly connected component. A mean that has no
/// eigenvector also gets a scene. The second result holds the μ of each scene. It is empty for a
/// machine without cycles, whose only scene says that there is no eigenvalue.
pub fn eigenvectors(fst: &Fst) -> Result<(Walkthrough, Vec<f64>)> {
    let (mut walkthrough, a) = with_matrix(fst)?;
    let mut means = Vec::new();
    for eigenvalue in walkthrough.worksheet[a].value.eigenvalues()? {
        let (mu, cycle) = (eigenvalue.value, &eigenvalue.cycle);
        // These are the cells of A along the cycle.
        let cycle_cells: Vec<_> = cycle
            .iter()
            .zip(cycle.iter().cycle().skip(1))
            .map(|(&p, &q)| (a, p as usize, q as usize))
            .collect();
        let weight: f64 =
            cycle_cells.iter().map(|&(_, p, q)| walkthrough.worksheet[a].value[(p, q)]).sum();
        let state_names = Vec::from_iter(
            cycle.iter().take(MAX_CYCLE_STATES_LISTED).map(|&state| fst.state_name(state)),
        )
        .join(" → ");
        let ellipsis = if cycle.len() > MAX_CYCLE_STATES_LISTED { " → …" } else { "" };
        let cycle_description = format!(
            "The critical cycle {state_names}{ellipsis} → {} has the mean weight μ = {} / {} = {}",
            fst.state_name(cycle[0]),
            format_short(weight),
            cycle.len(),
            format_short(mu)
        );
        let base_scene = Scene {
            highlighted_arcs: cycle_cells
                .iter()
                .filter_map(|&cell| walkthrough.worksheet.arithmetic(cell))
                .flat_map(|arithmetic| arithmetic.arcs)
                .collect(),
            highlighted_states: cycle.iter().map(|&state| (state, PLAIN_HIGHLIGHT)).collect(),
            equation: r"\mathbf A \boxplus \mathbf x = \mu + \mathbf x".into(),
            ..Scene::default()
        };
        if eigenvalue.vectors.is_empty() {
            let sentence = format!(
                "{cycle_description}, but it has no eigenvector: a cycle with a lower mean leads into it."
            );
            walkthrough.scenes.push(Scene { sentence, items: vec![M(a)], ..base_scene.clone() });
        }
        for vector in eigenvalue.vectors.iter().take(MAX_EIGENVECTOR_SCENES) {
            let x = walkthrough.worksheet.vector_from_values(
                r"\mathbf x",
                vector,
                "from a column of Γ(A − μ)",
            )?;
            let left = walkthrough.worksheet.min_plus(r"\mathbf A \boxplus \mathbf x", a, x)?;
            let shifted = vector.iter().map(|&x| {
                (
                    mu + x,
                    format!("{}+{} = {}", format_short(mu), format_addend(x), format_short(mu + x)),
                )
            });
            let right = walkthrough.worksheet.explained_vector(
                r"\mu + \mathbf x",
                walkthrough.worksheet.all_states(),
                shifted,
            )?;
            let left_and_right = walkthrough.worksheet[left]
                .value
                .cells()
                .iter()
                .zip(walkthrough.worksheet[right].value.cells());
            let sides_agree = left_and_right
                .into_iter()
                .all(|(&left, &right)| crate::tropical::weight::equal_up_to_rounding(left, right));
            let verdict = if sides_agree {
                "the two sides agree in every row"
            } else {
                "rounding keeps the two sides apart"
            };
            let items = [&product(a, x, left)[..], &[EQUALS, M(right)]].concat();
            walkthrough.scenes.push(Scene {
                sentence: format!("{cycle_description}; {verdict}."),
                items,
                state_values: Some(("x", x)),
                ..base_scene.clone()
            });
        }
        walkthrough.scenes.truncate(MAX_EIGENVECTOR_SCENES);
        // Every scene that this round added has the same μ.
        means.resize(walkthrough.scenes.len(), mu);
        if means.len() == MAX_EIGENVECTOR_SCENES {
            break;
        }
    }
    if walkthrough.scenes.is_empty() {
        walkthrough.scenes.push(Scene::new(r"\mathbf A^n = \boldsymbol\infty", "There is no cycle, so there is no eigenvalue: every long enough path runs out of arcs.", [M(a)]));
    }
    Ok((walkthrough, means))
}
