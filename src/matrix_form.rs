//! The closed matrix form of each algorithm, for small machines.

use crate::Result;
use crate::decode::{Input, LabelCosts};
use crate::fst::{EPSILON, Fst, Label};
use crate::tropical::{INF, Matrix, TIE};

/// v, λ′, ρ′ and A′ with the total in λ′.
pub fn push(fst: &Fst) -> Result<[Matrix; 4]> {
    crate::transform::potentials(fst)?;
    let (a, rho) = (fst.matrix()?, fst.final_vector());
    let mut v = rho.clone();
    for _ in 1..fst.num_states() {
        v = v.min(&a.min_plus(&v)?)?;
    }
    let minus_v = v.map(|potential| if potential == INF { INF } else { -potential });
    let diagonal = |vector: &Matrix| Matrix::diagonal(vector.cells(), INF);
    let initial = diagonal(&fst.initial_vector()).min_plus(&v)?;
    let finals = diagonal(&rho).min_plus(&minus_v)?;
    let arcs = diagonal(&minus_v).min_plus(&a)?.min_plus(&diagonal(&v))?;
    Ok([v, initial, finals, arcs])
}

/// Δ(E) ⊞ A_ε for one label pair, and Δ(E) ⊞ ρ.
pub fn remove_epsilons(fst: &Fst, pair: (Label, Label)) -> Result<[Matrix; 2]> {
    let closure =
        fst.matrix_of(|_, arc| if arc.is_epsilon() { arc.weight } else { INF })?.delta()?;
    let labelled = fst.matrix_of(|_, arc| match (arc.input, arc.output) {
        labels if labels == pair && !arc.is_epsilon() => arc.weight,
        _ => INF,
    })?;
    Ok([closure.min_plus(&labelled)?, closure.min_plus(&fst.final_vector())?])
}

/// x(0) to x(T), pruned by θ.
pub fn viterbi(fst: &Fst, input: &Input, theta: f64) -> Result<Vec<Matrix>> {
    let reached = fst.digraph(|_, _| true).reachable(fst.start());
    let silent = fst.matrix_of(|source, arc| match arc.input {
        EPSILON if reached[source as usize] => arc.weight,
        _ => INF,
    })?;
    let close = silent.delta()?.transpose();
    let mut vectors = vec![close.min_plus(&fst.initial_vector())?];
    let mut label_costs = LabelCosts::new(input);
    for frame in 1..=input.num_frames() {
        let costs = label_costs.at(input, frame);
        let reading = fst.matrix_of(|_, arc| arc.weight + costs[arc.input as usize])?;
        let b = close.min_plus(&reading.transpose().min_plus(&vectors[frame - 1])?)?;
        let eta = theta + b.transpose().min_plus(&b)?.cells().first().map_or(INF, |sum| sum / 2.0);
        let etas = Matrix::vector(&vec![eta; b.rows()]);
        let slack = Matrix::diagonal(b.cells(), INF).conjugate().max_plus(&etas)?;
        let survives = |i| slack[(i, 0)] >= -TIE;
        vectors.push(Matrix::from_fn(
            b.rows(),
            1,
            |i, _| if survives(i) { b[(i, 0)] } else { INF },
        ));
    }
    Ok(vectors)
}
