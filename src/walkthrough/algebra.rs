//! Powers, closures and eigenvectors of a machine's matrix.

use super::Item::Matrix as M;
use super::scenes::{BESIDE, EQUALS, product};
use super::{EntryId, Scene, Walkthrough};
use crate::Result;
use crate::decode::Fate;
use crate::fst::Fst;
use crate::number::{addend, short};

/// More eigenvectors than this are not worth a menu.
const EIGEN_SCENES: usize = 24;

fn with_matrix(fst: &Fst) -> Result<(Walkthrough, EntryId)> {
    let mut walk = Walkthrough::new(fst)?;
    let a = walk.sheet.arcs(r"\mathbf A", |_, _| true)?;
    Ok((walk, a))
}

/// One scene, which ends with Aᵏ.
pub fn power(fst: &Fst, k: usize) -> Result<Walkthrough> {
    let (mut walk, a) = with_matrix(fst)?;
    let identity = walk.sheet.identity()?;
    let mut scene = Scene::new(
        r"\mathbf A^0 = \mathbf I",
        "With no arcs at all, a state reaches only itself, for nothing.",
        [M(identity)],
    );
    let mut lower = identity;
    for k in 1..=k {
        let next = walk.sheet.min_plus(&format!(r"\mathbf A^{{{k}}}"), a, lower)?;
        let equation = format!(r"\mathbf A^{{{k}}} = \mathbf A \boxplus \mathbf A^{{{}}}", k - 1);
        let arcs = if k == 1 { "one arc".into() } else { format!("{k} arcs") };
        scene = Scene::new(
            equation,
            format!("Entry (i, j) is the cheapest way from i to j by exactly {arcs}."),
            product(a, lower, next),
        );
        lower = next;
    }
    walk.scenes.push(scene);
    Ok(walk)
}

/// One scene, with Γ(A) and Δ(A).
pub fn closures(fst: &Fst) -> Result<Walkthrough> {
    let (mut walk, a) = with_matrix(fst)?;
    let gamma = walk.sheet.closure(r"\Gamma(\mathbf A)", a, false)?;
    let delta = walk.sheet.closure(r"\Delta(\mathbf A)", a, true)?;
    walk.scenes.push(Scene::new(
        r"\Gamma(\mathbf A) = \mathbf A \wedge \mathbf A^2 \wedge \dots \wedge \mathbf A^n, \quad \Delta(\mathbf A) = \mathbf I \wedge \Gamma(\mathbf A)",
        "Γ(A) holds the cheapest paths of any length, with the cheapest cycles on its diagonal; Δ(A) also allows staying put.",
        [M(a), BESIDE, M(gamma), BESIDE, M(delta)],
    ));
    Ok(walk)
}

/// A scene for each eigenvector, and for each cycle mean without one; with the μ of each scene.
pub fn eigenvectors(fst: &Fst) -> Result<(Walkthrough, Vec<f64>)> {
    let (mut walk, a) = with_matrix(fst)?;
    let mut means = Vec::new();
    for eigenvalue in walk.sheet[a].value.eigenvalues()? {
        let (mu, cycle) = (eigenvalue.value, &eigenvalue.cycle);
        let hops: Vec<_> = cycle
            .iter()
            .zip(cycle.iter().cycle().skip(1))
            .map(|(&p, &q)| (a, p as usize, q as usize))
            .collect();
        let weight: f64 = hops.iter().map(|&(_, p, q)| walk.sheet[a].value[(p, q)]).sum();
        let route =
            Vec::from_iter(cycle.iter().take(10).map(|&state| fst.state_name(state))).join(" → ");
        let gap = if cycle.len() > 10 { " → …" } else { "" };
        let found = format!(
            "The critical cycle {route}{gap} → {} has the mean weight μ = {} / {} = {}",
            fst.state_name(cycle[0]),
            short(weight),
            cycle.len(),
            short(mu)
        );
        let picture = Scene {
            lit_arcs: hops
                .iter()
                .filter_map(|&hop| walk.sheet.arithmetic(hop))
                .flat_map(|sum| sum.arcs)
                .collect(),
            lit_states: cycle.iter().map(|&state| (state, Fate::Survives)).collect(),
            equation: r"\mathbf A \boxplus \mathbf x = \mu + \mathbf x".into(),
            ..Scene::default()
        };
        if eigenvalue.vectors.is_empty() {
            let sentence = format!(
                "{found}, but it has no eigenvector: a cycle with a lower mean leads into it."
            );
            walk.scenes.push(Scene { sentence, items: vec![M(a)], ..picture.clone() });
        }
        for vector in eigenvalue.vectors.iter().take(EIGEN_SCENES) {
            let x = walk.sheet.given(r"\mathbf x", vector, "from a column of Γ(A − μ)")?;
            let left = walk.sheet.min_plus(r"\mathbf A \boxplus \mathbf x", a, x)?;
            let shifted = vector
                .iter()
                .map(|&x| (mu + x, format!("{}+{} = {}", short(mu), addend(x), short(mu + x))));
            let right = walk.sheet.worked(r"\mu + \mathbf x", walk.sheet.all_states(), shifted)?;
            let sides = walk.sheet[left].value.cells().iter().zip(walk.sheet[right].value.cells());
            let holds =
                sides.into_iter().all(|(&left, &right)| crate::tropical::weight::same(left, right));
            let verdict = if holds {
                "the two sides agree in every row"
            } else {
                "rounding keeps the two sides apart"
            };
            let items = [&product(a, x, left)[..], &[EQUALS, M(right)]].concat();
            walk.scenes.push(Scene {
                sentence: format!("{found}; {verdict}."),
                items,
                on_states: Some(("x", x)),
                ..picture.clone()
            });
        }
        walk.scenes.truncate(EIGEN_SCENES);
        means.resize(walk.scenes.len(), mu);
        if means.len() == EIGEN_SCENES {
            break;
        }
    }
    if walk.scenes.is_empty() {
        walk.scenes.push(Scene::new(r"\mathbf A^n = \boldsymbol\infty", "There is no cycle, so there is no eigenvalue: every long enough path runs out of arcs.", [M(a)]));
    }
    Ok((walk, means))
}
