//! One pruned Viterbi frame in matrix form, from x(t−1) to the metrics.

use super::Item::{Matrix as M, Sign};
use super::scenes::{BESIDE, EQUALS, product};
use super::{EntryId, Scene, Walkthrough};
use crate::Result;
use crate::decode::{Fate, LabelCosts, Run};
use crate::fst::{EPSILON, Label, State};
use crate::number::{addend, short};
use crate::tropical::{INF, TIE};

mod metrics;

pub fn walkthrough(run: &Run, frame: usize) -> Result<Walkthrough> {
    run.check_frame(frame, 1)?;
    let mut walk = Walkthrough::new(run.fst())?;
    let mut x = vec![INF; run.fst().num_states()];
    run.survivors(frame - 1).iter().for_each(|token| x[token.state as usize] = token.cost);
    let before =
        walk.sheet.given(&format!(r"\mathbf x({})", frame - 1), &x, "from the frame before")?;
    let sentence = format!(
        "Frame {frame} starts from the survivors of frame {}; every other state costs ∞.",
        frame - 1
    );
    show(&mut walk, ("x", before), Scene::new(r"\mathbf x(t-1)", sentence, [M(before)]));

    let emitted = emit(&mut walk, run, frame, before)?;
    let b = close(&mut walk, emitted)?;
    if walk.sheet[b].value.cells().iter().all(|&cost| cost == INF) {
        let sentence = "Every entry is ∞: no survivor can read this frame, so there is no path and no polytope.";
        show(
            &mut walk,
            ("b", b),
            Scene::new(r"\mathbf x(t) = \boldsymbol\infty", sentence, [M(b)]),
        );
        return Ok(walk);
    }
    let theta = run.theta_and_best(frame).0;
    let (after, eta) = prune(&mut walk, b, frame, theta, run.beam().kappa())?;
    metrics::append(&mut walk, after, eta, theta)?;
    Ok(walk)
}

/// Adds a scene with a vector written on the states, and the finite ones lit unless it says more.
fn show(walk: &mut Walkthrough, (letter, vector): (&'static str, EntryId), mut scene: Scene) {
    if scene.lit_states.is_empty() {
        let finite = (0..).zip(walk.sheet[vector].value.cells()).filter(|(_, cost)| **cost < INF);
        scene.lit_states = finite.map(|(state, _)| (state, Fate::Survives)).collect();
    }
    walk.scenes.push(Scene { on_states: Some((letter, vector)), ..scene });
}

fn emit(walk: &mut Walkthrough, run: &Run, frame: usize, before: EntryId) -> Result<EntryId> {
    let fst = run.fst();
    let costs = LabelCosts::new(run.input()).at(run.input(), frame).to_vec();
    let has_silent_arcs = fst.arcs().any(|(_, arc)| arc.input == EPSILON);
    let name = if has_silent_arcs { r"\tilde{\mathbf b}" } else { r"\mathbf b" };
    let live = walk.sheet[before].value.cells();
    let lit_arcs = walk.arcs_where(|source, arc| arc.input != EPSILON && live[source] < INF);
    let seen =
        run.input().symbol(frame).map_or("this frame".into(), |symbol| format!("“{symbol}”"));

    let Some(labels) = fst.state_labels() else {
        let read = walk.sheet.arcs_with_costs(r"\mathbf A(\sigma_t)", |_, arc| {
            (arc.input != EPSILON).then(|| Some(costs[arc.input as usize]))
        })?;
        let sentence = format!(
            "Arcs into one state read different labels here, so P(σₜ) goes inside A: each arc pays its label's cost for {seen}."
        );
        let scene = Scene::new(
            r"A(\sigma_t)_{ij} = \textstyle\bigwedge_{i \to j} w + p_{\text{label}}(\sigma_t)",
            sentence,
            [M(read)],
        );
        show(walk, ("x", before), Scene { lit_arcs: lit_arcs.clone(), ..scene });
        let turned = walk.sheet.transpose(r"\mathbf A(\sigma_t)^{\mathsf T}", read)?;
        let b = walk.sheet.min_plus(name, turned, before)?;
        let equation =
            format!(r"{name} = \mathbf A(\sigma_t)^{{\mathsf T}} \boxplus \mathbf x(t-1)");
        let scene = Scene::new(
            equation,
            "Each state keeps the cheapest of the arcs that reach it from a survivor.",
            product(turned, before, b),
        );
        show(walk, ("b", b), Scene { lit_arcs, ..scene });
        return Ok(b);
    };

    let a = walk.sheet.arcs("", |_, arc| arc.input != EPSILON)?;
    let turned = walk.sheet.transpose(r"\mathbf A^{\mathsf T}", a)?;
    let moved = walk.sheet.min_plus(r"\mathbf A^{\mathsf T} \boxplus \mathbf x", turned, before)?;
    let equation = format!(
        r"{name} = \mathbf P(\sigma_t) \boxplus \underline{{\mathbf A^{{\mathsf T}} \boxplus \mathbf x(t-1)}}"
    );
    let scene = Scene::new(
        equation,
        "Each state keeps the cheapest of the emitting arcs that reach it from a survivor.",
        product(turned, before, moved),
    );
    show(walk, ("x", moved), Scene { lit_arcs, ..scene });

    let emission = |&label: &Label| match label {
        EPSILON => (INF, "∞: no emitting arc enters this state".to_owned()),
        _ => (
            costs[label as usize],
            format!(
                "{}, what {} costs for {seen}",
                short(costs[label as usize]),
                fst.inputs().shown(label)
            ),
        ),
    };
    let p = walk.sheet.worked("", walk.sheet.all_states(), labels.iter().map(emission))?;
    let p = walk.sheet.diagonal(r"\mathbf P(\sigma_t)", p, INF)?;
    let b = walk.sheet.min_plus(name, p, moved)?;
    let equation = format!(
        r"{name} = \mathbf P(\sigma_t) \boxplus \mathbf A^{{\mathsf T}} \boxplus \mathbf x(t-1)"
    );
    show(
        walk,
        ("b", b),
        Scene::new(
            equation,
            format!("Each state then pays for explaining {seen}, from the diagonal of P(σₜ)."),
            product(p, moved, b),
        ),
    );
    Ok(b)
}

fn close(walk: &mut Walkthrough, emitted: EntryId) -> Result<EntryId> {
    let fst = walk.sheet.fst.clone();
    let lit_arcs = walk.arcs_where(|_, arc| arc.input == EPSILON);
    if lit_arcs.is_empty() {
        return Ok(emitted);
    }
    // A negative cycle that the start cannot reach does no harm.
    let reached = fst.reached_states();
    let silent =
        walk.sheet.arcs("", |source, arc| arc.input == EPSILON && reached[source as usize])?;
    let delta = walk.sheet.closure("", silent, true)?;
    let turned = walk.sheet.transpose(r"\Delta(\mathbf E)^{\mathsf T}", delta)?;
    let b = walk.sheet.min_plus(r"\mathbf b", turned, emitted)?;
    let sentence = "Arcs whose input is ε, gathered in E, read nothing, so they are followed within the same frame.";
    let scene = Scene::new(
        r"\mathbf b = \Delta(\mathbf E)^{\mathsf T} \boxplus \tilde{\mathbf b}",
        sentence,
        product(turned, emitted, b),
    );
    show(walk, ("b", b), Scene { lit_arcs, ..scene });
    Ok(b)
}

/// Returns x(t) and η.
fn prune(
    walk: &mut Walkthrough,
    b: EntryId,
    frame: usize,
    theta: f64,
    kappa: Option<usize>,
) -> Result<(EntryId, f64)> {
    let sheet = &mut walk.sheet;
    let row = sheet.transpose(r"\mathbf b^{\mathsf T}", b)?;
    let square = sheet.min_plus(r"\mathbf b^{\mathsf T} \boxplus \mathbf b", row, b)?;
    let twice_best = sheet[square].value[(0, 0)];
    let eta = theta + twice_best / 2.0;
    let working = format!("{} + ½·{} = {}", short(theta), addend(twice_best), short(eta));
    let threshold = sheet.worked(r"\eta", None, [(eta, working.clone())])?;
    let items = [&product(row, b, square)[..], &[Sign(r"\Rightarrow"), M(threshold)]].concat();
    let sentence = format!(
        "bᵀ ⊞ b is twice the least cost, so the threshold lies θ above the best state: η = {working}."
    );
    show(
        walk,
        ("b", b),
        Scene::new(
            r"\eta = \theta + \tfrac12\left(\mathbf b^{\mathsf T} \boxplus \mathbf b\right)",
            sentence,
            items,
        ),
    );

    let sheet = &mut walk.sheet;
    let costs = sheet[b].value.cells().to_vec();
    let negated = costs
        .iter()
        .map(|&cost| (0.0 - cost, format!("−{} = {}", addend(cost), short(0.0 - cost))));
    let negated = sheet.worked("", sheet.all_states(), negated)?;
    let conjugate = sheet.diagonal(r"\mathbf X^{\#}", negated, -INF)?;
    let etas = sheet.given(r"\boldsymbol\eta", &vec![eta; costs.len()], "the threshold")?;
    let slack = sheet.max_plus(r"\bar{\mathbf y}", conjugate, etas)?;
    let fates = fates(&costs, sheet[slack].value.cells(), kappa);
    let reached: Vec<(State, Fate)> =
        (0..).zip(fates.iter().copied()).filter(|&(s, _)| costs[s as usize] < INF).collect();
    let sentence = "The Cuninghame-Green inverse gives each state's room below η; a negative entry means that it has none.";
    let items = [M(conjugate), Sign(r"\boxplus'"), M(etas), EQUALS, M(slack)];
    let scene =
        Scene::new(r"\bar{\mathbf y} = \mathbf X^{\#} \boxplus' \boldsymbol\eta", sentence, items);
    show(walk, ("ȳ", slack), Scene { lit_states: reached.clone(), ..scene });

    let outcome = costs.iter().zip(&fates).zip(walk.sheet[slack].value.cells()).map(
        |((&cost, fate), &room)| match fate {
            _ if cost == INF => (INF, "∞: the state was not reached".to_owned()),
            Fate::Survives => (
                cost,
                format!(
                    "{}: kept, as ȳ = {} is not negative",
                    short(cost),
                    short(if room.abs() <= TIE { 0.0 } else { room })
                ),
            ),
            Fate::Theta => (INF, format!("∞: pruned, as ȳ = {} < 0", short(room))),
            Fate::Kappa => (INF, "∞: pruned, as it is not among the κ cheapest".to_owned()),
        },
    );
    let outcome: Vec<_> = outcome.collect();
    let after =
        walk.sheet.worked(&format!(r"\mathbf x({frame})"), walk.sheet.all_states(), outcome)?;
    let cut_by = |fate, name| {
        let cut =
            Vec::from_iter(reached.iter().filter(|(_, own)| *own == fate).map(|&(state, _)| state));
        (!cut.is_empty()).then(|| format!("{name} prunes {}", walk.list(&cut)))
    };
    let cuts =
        Vec::from_iter([cut_by(Fate::Theta, "θ"), cut_by(Fate::Kappa, "κ")].into_iter().flatten());
    let sentence = match cuts.is_empty() {
        true => "No state that was reached has a negative entry, so all of them survive.".into(),
        false => format!("{}; what is left is x({frame}).", cuts.join(", and ")),
    };
    let equation = r"x_i(t) = b_i \text{ if } \bar y_i \ge 0, \text{ else } \infty";
    let scene =
        Scene::new(equation, sentence, [M(b), BESIDE, M(slack), Sign(r"\Rightarrow"), M(after)]);
    show(walk, ("x", after), Scene { lit_states: reached, ..scene });
    Ok((after, eta))
}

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
