//! Computations over every path that reads an input, with no pruning: the forward algorithm's sum,
//! and the n best paths. They serve small teaching examples only.
//!
//! Costs are summed by x ⊕ y = −τ log(e^(−x/τ) + e^(−y/τ)). The temperature τ = 1 gives the log
//! semiring, and τ = 0 the tropical semiring. The trellis is the machine unrolled in time, with one
//! copy of its states for each frame.

use super::{Input, Run};
use crate::fst::{Arc, EPSILON, Fst, FstData, Label, State};
use crate::transform::best_paths;
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, soft_min};
use crate::{Error, Result};

/// The limit on the number of states and arcs in the trellis.
const MAX_TRELLIS_SIZE: usize = 300_000;
/// The number of state and arc visits after which a sum over ε cycles is taken to diverge.
const MAX_WORK: usize = 5_000_000;
/// A term that costs this many times τ more than a sum is lost in the sum's rounding, because
/// e^(−36) is about the precision of an `f64`.
const NEGLIGIBLE_GAP: f64 = 36.0;

/// A machine and an input whose trellis is small enough to explore in full.
pub struct AllPaths<'a> {
    fst: &'a Fst,
    input: &'a Input,
}

impl<'a> AllPaths<'a> {
    /// Takes the machine and the input of a run. Fails if their trellis is too large.
    pub fn of(run: &'a Run) -> Result<Self> {
        let (fst, input) = (run.fst(), run.input());
        let size = (fst.num_states() + fst.num_arcs()).saturating_mul(input.num_frames() + 1);
        // A run that applied a language model has only the paths near those that it searched.
        if size > MAX_TRELLIS_SIZE || run.decoder().search_space().is_some() {
            return Err(Error::Unsupported(
                "This machine and input have too many paths to add up here. Try a small example."
                    .into(),
            ));
        }
        Ok(Self { fst, input })
    }

    /// Returns the ⊕-sum of the costs of all complete paths, at the temperature `tau`. Returns
    /// `None` if the sum over ε cycles does not converge within `MAX_WORK` visits.
    pub fn total(&self, tau: f64) -> Option<f64> {
        let mut work = 0;
        // For each state, the ⊕-sum over all paths that reach the state in the current frame.
        let mut forward = vec![INF; self.fst.num_states()];
        if let Some(start) = self.fst.start() {
            forward[start as usize] = self.fst.initial_weight();
        }
        self.add_epsilon_paths(&mut forward, tau, &mut work)?;
        for frame in 1..=self.input.num_frames() {
            forward = self.follow_arcs(&forward, tau, |label| self.emission_cost(frame, label));
            self.add_epsilon_paths(&mut forward, tau, &mut work)?;
        }
        let costs_and_finals = forward.iter().zip(self.fst.final_weights());
        Some(
            costs_and_finals
                .fold(INF, |sum, (cost, final_weight)| soft_min(tau, sum, cost + final_weight)),
        )
    }

    /// Returns the cost of consuming `frame` with `label`. The cost is ∞ for ε, which consumes no
    /// frame.
    fn emission_cost(&self, frame: usize, label: Label) -> f64 {
        if label == EPSILON { INF } else { self.input.cost(frame, label) }
    }

    /// Extends every path by one arc, and returns the new sum for each state. `forward` holds the
    /// current sums, and `cost_of` gives the extra cost of an input label.
    fn follow_arcs(&self, forward: &[f64], tau: f64, cost_of: impl Fn(Label) -> f64) -> Vec<f64> {
        let mut next = vec![INF; forward.len()];
        for (source, arc) in self.fst.arcs().filter(|&(source, _)| forward[source as usize] < INF) {
            let cost = forward[source as usize] + arc.weight + cost_of(arc.input);
            next[arc.target as usize] = soft_min(tau, next[arc.target as usize], cost);
        }
        next
    }

    /// Adds to `forward` the paths that continue with one input-ε arc, then with two, and so on
    /// until the new terms are negligible. Returns `None` if `work` reaches its limit first.
    fn add_epsilon_paths(&self, forward: &mut [f64], tau: f64, work: &mut usize) -> Option<()> {
        let mut terms = forward.to_vec();
        while *work < MAX_WORK {
            *work += forward.len() + self.fst.num_arcs() + 1;
            terms = self.follow_arcs(&terms, tau, |label| if label == EPSILON { 0.0 } else { INF });
            let mut has_added = false;
            for (sum, term) in forward.iter_mut().zip(&mut terms) {
                if *term < *sum + NEGLIGIBLE_GAP * tau - crate::tropical::TIE {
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

    /// Returns the `count` best complete paths, cheapest first. Each is its cost and the indices of
    /// its arcs.
    pub fn cheapest(&self, count: usize) -> Result<Vec<(f64, Vec<u32>)>> {
        let Some(start) = self.fst.start() else { return Ok(Vec::new()) };
        let paths = best_paths(&self.build_trellis(start), count)?;
        // A trellis arc's input label is the original arc's index plus 1.
        let cost_and_arcs = |path: &crate::transform::StringPair| {
            (path.cost, path.input.iter().map(|label| label - 1).collect())
        };
        Ok(paths.iter().map(cost_and_arcs).collect())
    }

    /// Builds the trellis as a machine. State s in frame t becomes state t · n + s, where n is the
    /// number of states. Each arc's input label is the index of the original arc plus 1 (label 0 is
    /// ε), so a path's input string identifies its arcs.
    fn build_trellis(&self, start: State) -> Fst {
        let (fst, last_frame) = (self.fst, self.input.num_frames());
        let (mut arcs, mut finals) = (Groups::new(), Vec::new());
        for frame in 0..=last_frame {
            for state in fst.states() {
                let indexed_arcs = fst.0.arcs.range(state).zip(fst.arcs_from(state));
                arcs.push_group(indexed_arcs.filter_map(|(index, arc)| {
                    let (target_frame, cost) = match arc.input {
                        EPSILON => (frame, 0.0),
                        _ if frame == last_frame => return None,
                        label => (frame + 1, self.input.cost(frame + 1, label)),
                    };
                    Some(Arc {
                        weight: arc.weight + cost,
                        target: (target_frame * fst.num_states()) as State + arc.target,
                        input: index as Label + 1,
                        ..Arc::default()
                    })
                }));
                finals.push(if frame == last_frame {
                    fst.final_weights()[state as usize]
                } else {
                    INF
                });
            }
        }
        // A machine must have symbol tables, but these do not name the trellis's labels.
        let symbol_tables = [fst.0.inputs.clone(), fst.0.outputs.clone()];
        let mut trellis = FstData::numbered(start, finals, arcs, symbol_tables);
        trellis.initial_weight = fst.initial_weight();
        trellis.into()
    }
}
