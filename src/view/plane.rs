//! The data for drawing the decode of a three-state machine in a plane.
//!
//! Adding a constant to all costs changes nothing, so a cost vector x is drawn at
//! (x₂ − x₁, x₃ − x₁). A is the matrix of least arc weights between states, and ⊞ is the min-plus
//! product. The tropical hull of A's rows is the set of their min-plus linear combinations.

use serde::{Deserialize, Serialize};

use crate::decode::{Fate, Run};
use crate::fst::{EPSILON, Fst, State};
use crate::geometry::project;
use crate::tropical::{INF, Matrix};
use crate::{Error, Result};

/// The number of frames of the trajectory that are drawn, up to the current one.
const TRAJECTORY_LENGTH: usize = 12;

type Point = (f64, f64);

/// The cost vector of one frame, as points in the plane.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrajectoryPoint {
    pub frame: usize,
    /// Aᵀ ⊞ x, where x holds the previous frame's survivors. It lies in the tropical hull of A's
    /// rows. It is missing if an entry is ∞, or if it comes from a start state that is not one of
    /// the three.
    pub after_transition: Option<Point>,
    /// The frame's costs b before pruning, which include the input's costs. It is missing if a cost
    /// is ∞.
    pub after_emission: Option<Point>,
    /// The names of the states that the frame pruned.
    pub pruned: Vec<String>,
}

/// A three-state machine, and the recent frames of its decode.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlaneView {
    /// The names of the three states.
    pub names: [String; 3],
    /// The rows of A.
    pub rows: [[f64; 3]; 3],
    /// The beam θ of the current frame.
    pub theta: f64,
    /// The recent frames, oldest first. It is empty if there is no decode.
    pub trajectory: Vec<TrajectoryPoint>,
    /// The points that must be in view: A's rows, and a sample from the whole decode, so that the
    /// axes stay still during playback.
    pub extent: Vec<Point>,
}

/// Returns the machine's three states. A fourth state is ignored if it is a start state that no arc
/// enters. Fails for any other machine.
fn three_states(fst: &Fst) -> Result<[State; 3]> {
    fst.three_plottable_states().ok_or_else(|| {
        let count = fst.num_states();
        Error::Mismatch(format!("This plane needs three states, or three and a start that no arc enters; there are {count}."))
    })
}

impl PlaneView {
    /// Returns the view of `fst`. `decode` is a run and its current frame, if a trajectory is
    /// wanted. `theta` is the beam to show if there is no decode, or in frame 0.
    pub fn of(fst: &Fst, theta: f64, decode: Option<(&Run, usize)>) -> Result<Self> {
        let states = three_states(fst)?;
        // In a decode, A stands for one frame, so it holds only the arcs that read input.
        let a =
            fst.matrix_of(
                |_, arc| if decode.is_none() || arc.input != EPSILON { arc.weight } else { INF },
            )?;
        let rows = states.map(|i| states.map(|j| a[(i as usize, j as usize)]));
        let mut view = Self {
            names: states.map(|state| fst.state_name(state)),
            rows,
            theta,
            trajectory: Vec::new(),
            extent: Vec::new(),
        };
        view.extent.extend(rows.into_iter().filter_map(project));
        if let Some((run, current)) = decode {
            let point_at = |frame| trajectory_point(run, frame, states, &a);
            view.trajectory = (current.saturating_sub(TRAJECTORY_LENGTH) + 1..=current)
                .map(point_at)
                .collect::<Result<_>>()?;
            // About 200 evenly spaced frames are enough to fix the axes.
            let sampled = (1..=run.num_frames()).step_by(run.num_frames() / 200 + 1);
            view.extent.extend(sampled.filter_map(|frame| point_at(frame).ok()?.after_emission));
            if current > 0 {
                (view.theta, _) = run.theta_and_best(current);
            }
        }
        Ok(view)
    }
}

/// Returns the points of `frame`, which must be at least 1.
fn trajectory_point(
    run: &Run,
    frame: usize,
    states: [State; 3],
    a: &Matrix,
) -> Result<TrajectoryPoint> {
    let mut x = vec![INF; a.rows()];
    let previous_survivors = run.survivors(frame - 1);
    previous_survivors.iter().for_each(|token| x[token.state as usize] = token.cost);
    let after_transition = a.transpose().min_plus(&Matrix::vector(&x))?;
    let nodes = run.frame(frame)?.nodes;
    let cost = |state| nodes.iter().find(|node| node.state == state).map_or(INF, |node| node.cost);
    let is_from_drawn_states = previous_survivors.iter().all(|token| states.contains(&token.state));
    let pruned = nodes.iter().filter(|node| node.fate != Fate::Survives);
    Ok(TrajectoryPoint {
        frame,
        after_transition: project(states.map(|state| after_transition[(state as usize, 0)]))
            .filter(|_| is_from_drawn_states),
        after_emission: project(states.map(cost)),
        pruned: pruned.map(|node| run.fst().state_name(node.state)).collect(),
    })
}
