//! Three states in the plane of (x₂ − x₁, x₃ − x₁).

use serde::{Deserialize, Serialize};

use crate::decode::{Fate, Run};
use crate::fst::{EPSILON, Fst, State};
use crate::geometry::project;
use crate::tropical::{INF, Matrix};
use crate::{Error, Result};

/// How many frames of the trajectory are drawn, up to the current one.
const TRAIL: usize = 12;

type Point = (f64, f64);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Visit {
    pub frame: usize,
    /// Aᵀ ⊞ x(t−1), which lies in the hull. Missing at infinity, and when it comes from a start
    /// state that is not one of the three.
    pub moved: Option<Point>,
    /// b; missing at infinity.
    pub scored: Option<Point>,
    pub pruned: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlaneView {
    pub names: [String; 3],
    pub rows: [[f64; 3]; 3],
    pub theta: f64,
    pub trail: Vec<Visit>,
    /// What has to be in view in any frame, so that the axes hold still during playback.
    pub extent: Vec<Point>,
}

fn three_states(fst: &Fst) -> Result<[State; 3]> {
    fst.three_states().ok_or_else(|| {
        let count = fst.num_states();
        Error::Mismatch(format!("This plane needs three states, or three and a start that no arc enters; there are {count}."))
    })
}

impl PlaneView {
    pub fn of(fst: &Fst, theta: f64, decode: Option<(&Run, usize)>) -> Result<Self> {
        let states = three_states(fst)?;
        let a =
            fst.matrix_of(
                |_, arc| if decode.is_none() || arc.input != EPSILON { arc.weight } else { INF },
            )?;
        let rows = states.map(|i| states.map(|j| a[(i as usize, j as usize)]));
        let mut view = Self {
            names: states.map(|state| fst.state_name(state)),
            rows,
            theta,
            trail: Vec::new(),
            extent: Vec::new(),
        };
        view.extent.extend(rows.into_iter().filter_map(project));
        if let Some((run, current)) = decode {
            let visit = |frame| visit(run, frame, states, &a);
            view.trail =
                (current.saturating_sub(TRAIL) + 1..=current).map(visit).collect::<Result<_>>()?;
            let sampled = (1..=run.num_frames()).step_by(run.num_frames() / 200 + 1);
            view.extent.extend(sampled.filter_map(|frame| visit(frame).ok()?.scored));
            view.theta = if current > 0 { run.theta_and_best(current).0 } else { theta };
        }
        Ok(view)
    }
}

fn visit(run: &Run, frame: usize, states: [State; 3], a: &Matrix) -> Result<Visit> {
    let mut x = vec![INF; a.rows()];
    let before = run.survivors(frame - 1);
    before.iter().for_each(|token| x[token.state as usize] = token.cost);
    let moved = a.transpose().min_plus(&Matrix::vector(&x))?;
    let nodes = run.frame(frame)?.nodes;
    let cost = |state| nodes.iter().find(|node| node.state == state).map_or(INF, |node| node.cost);
    let from_the_three = before.iter().all(|token| states.contains(&token.state));
    let pruned = nodes.iter().filter(|node| node.fate != Fate::Survives);
    Ok(Visit {
        frame,
        moved: project(states.map(|state| moved[(state as usize, 0)])).filter(|_| from_the_three),
        scored: project(states.map(cost)),
        pruned: pruned.map(|node| run.fst().state_name(node.state)).collect(),
    })
}
