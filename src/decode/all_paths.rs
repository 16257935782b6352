//! Every path through an input, with no pruning: their sum, and the cheapest few.

use super::{Input, Run};
use crate::fst::{Arc, EPSILON, Fst, Label, Parts, State};
use crate::transform::best_paths;
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, soft_min};
use crate::{Error, Result};

/// States and arcs, over all frames.
const LARGEST_TRELLIS: usize = 300_000;
/// Arcs followed, before a sum round ε cycles is taken to have no end.
const MOST_WORK: usize = 5_000_000;
/// This many τ above a sum, a term is lost in its rounding.
const NEGLIGIBLE: f64 = 36.0;

pub struct AllPaths<'a> {
    fst: &'a Fst,
    input: &'a Input,
}

impl<'a> AllPaths<'a> {
    pub fn of(run: &'a Run) -> Result<Self> {
        let (fst, input) = (run.fst(), run.input());
        let size = (fst.num_states() + fst.num_arcs()).saturating_mul(input.num_frames() + 1);
        if size > LARGEST_TRELLIS {
            return Err(Error::Unsupported(
                "This machine and input have too many paths to add up here. Try a small example."
                    .into(),
            ));
        }
        Ok(Self { fst, input })
    }

    /// The ⊕ at τ of all complete paths. Nothing if ε cycles keep that sum from settling.
    pub fn total(&self, tau: f64) -> Option<f64> {
        let mut work = 0;
        let mut x = vec![INF; self.fst.num_states()];
        if let Some(start) = self.fst.start() {
            x[start as usize] = self.fst.initial_weight();
        }
        self.close(&mut x, tau, &mut work)?;
        for frame in 1..=self.input.num_frames() {
            x = self.follow(&x, tau, |label| self.reading(frame, label));
            self.close(&mut x, tau, &mut work)?;
        }
        let ends = x.iter().zip(self.fst.final_weights());
        Some(ends.fold(INF, |sum, (cost, last)| soft_min(tau, sum, cost + last)))
    }

    fn reading(&self, frame: usize, label: Label) -> f64 {
        if label == EPSILON { INF } else { self.input.cost(frame, label) }
    }

    fn follow(&self, x: &[f64], tau: f64, cost_of: impl Fn(Label) -> f64) -> Vec<f64> {
        let mut next = vec![INF; x.len()];
        for (source, arc) in self.fst.arcs().filter(|&(source, _)| x[source as usize] < INF) {
            let cost = x[source as usize] + arc.weight + cost_of(arc.input);
            next[arc.target as usize] = soft_min(tau, next[arc.target as usize], cost);
        }
        next
    }

    /// Adds the paths of one input-ε arc, of two, and so on, until they add nothing.
    fn close(&self, x: &mut [f64], tau: f64, work: &mut usize) -> Option<()> {
        let mut newest = x.to_vec();
        while *work < MOST_WORK {
            *work += x.len() + self.fst.num_arcs() + 1;
            newest = self.follow(&newest, tau, |label| if label == EPSILON { 0.0 } else { INF });
            let mut has_added = false;
            for (sum, term) in x.iter_mut().zip(&mut newest) {
                if *term < *sum + NEGLIGIBLE * tau - crate::tropical::TIE {
                    *sum = soft_min(tau, *sum, *term);
                    has_added = true;
                } else {
                    *term = INF;
                }
            }
            if !has_added {
                return Some(());
            }
        }
        None
    }

    /// Each as its cost and the indices of its arcs, cheapest first.
    pub fn cheapest(&self, count: usize) -> Result<Vec<(f64, Vec<u32>)>> {
        let Some(start) = self.fst.start() else { return Ok(Vec::new()) };
        let found = best_paths(&self.unrolled(start), count)?;
        let path = |pair: &crate::transform::StringPair| {
            (pair.cost, pair.input.iter().map(|label| label - 1).collect())
        };
        Ok(found.iter().map(path).collect())
    }

    /// The trellis as a machine. Each arc reads its own index plus 1, so no two paths read alike.
    fn unrolled(&self, start: State) -> Fst {
        let (fst, last) = (self.fst, self.input.num_frames());
        let (mut arcs, mut finals) = (Groups::new(), Vec::new());
        for frame in 0..=last {
            for state in fst.states() {
                let own = fst.0.arcs.range(state).zip(fst.arcs_from(state));
                arcs.push_group(own.filter_map(|(index, arc)| {
                    let (to, cost) = match arc.input {
                        EPSILON => (frame, 0.0),
                        _ if frame == last => return None,
                        label => (frame + 1, self.input.cost(frame + 1, label)),
                    };
                    Some(Arc {
                        weight: arc.weight + cost,
                        target: (to * fst.num_states()) as State + arc.target,
                        input: index as Label + 1,
                        ..Arc::default()
                    })
                }));
                finals.push(if frame == last { fst.final_weights()[state as usize] } else { INF });
            }
        }
        let sides = [fst.0.inputs.clone(), fst.0.outputs.clone()];
        let mut parts = Parts::numbered(start, finals, arcs, sides);
        parts.initial = fst.initial_weight();
        parts.into()
    }
}
