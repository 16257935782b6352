//! Lists every path of a run, one by one, as a reference for its lattice.

use tropiscope::decode::Run;
use tropiscope::fst::{EPSILON, Fst, State};
use tropiscope::tropical::INF;

#[derive(Clone, Debug, Default)]
pub struct ListedPath {
    pub graph_cost: f64,
    pub score_cost: f64,
    pub output: Vec<String>,
    /// Each state on the path, with the number of frames that were read before it.
    pub visits: Vec<(usize, State)>,
}

impl ListedPath {
    pub fn cost_at(&self, scale: f64, word_penalty: f64) -> f64 {
        self.graph_cost + scale * self.score_cost + word_penalty * self.output.len() as f64
    }

    pub fn cost(&self) -> f64 {
        self.cost_at(1.0, 0.0)
    }
}

/// Returns false if a cycle of input-ε arcs makes the paths endless.
fn extend(run: &Run, rows: &[Vec<f64>], path: ListedPath, found: &mut Vec<ListedPath>) -> bool {
    let (fst, (frame, state)): (&Fst, _) = (run.fst(), path.visits[path.visits.len() - 1]);
    let survives = run.frame(frame).unwrap().survivors().any(|node| node.state == state);
    let final_weight = fst.final_weights()[state as usize];
    if frame == rows.len() && survives && final_weight < INF {
        found.push(ListedPath { graph_cost: path.graph_cost + final_weight, ..path.clone() });
    }
    fst.arcs_from(state).iter().all(|arc| {
        let (score_cost, next) = match arc.input {
            EPSILON => (0.0, (frame, arc.target)),
            _ if frame == rows.len() || !survives => return true,
            label => {
                let column = fst.inputs().name(label).parse::<usize>().unwrap() - 1;
                (rows[frame][column], (frame + 1, arc.target))
            }
        };
        if path.visits.contains(&next) {
            return false;
        }
        let mut longer = path.clone();
        longer.graph_cost += arc.weight;
        longer.score_cost += score_cost;
        longer.visits.push(next);
        longer
            .output
            .extend((arc.output != EPSILON).then(|| fst.outputs().name(arc.output).into()));
        score_cost == INF || extend(run, rows, longer, found)
    })
}

/// Returns the complete paths that read each frame from a survivor and end in one, cheapest first. There is
/// no list if the paths are endless.
pub fn list_paths(run: &Run, rows: &[Vec<f64>]) -> Option<Vec<ListedPath>> {
    let (fst, mut found) = (run.fst(), Vec::new());
    let empty = ListedPath {
        graph_cost: fst.initial_weight(),
        visits: vec![(0, fst.start()?)],
        ..ListedPath::default()
    };
    extend(run, rows, empty, &mut found).then(|| {
        found.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        found
    })
}

/// Returns −log Σ e^(−cost).
pub fn total_of<'a>(paths: impl IntoIterator<Item = &'a ListedPath>) -> f64 {
    -paths.into_iter().map(|path| (-path.cost()).exp()).sum::<f64>().ln()
}

/// Returns the cheapest path of each output, given the paths in ascending order of cost.
pub fn best_of_each_output(paths: &[ListedPath]) -> Vec<&ListedPath> {
    let mut seen = std::collections::HashSet::new();
    paths.iter().filter(|path| seen.insert(&path.output)).collect()
}
