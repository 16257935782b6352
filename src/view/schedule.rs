//! Prepares the plot of the beam θ in each visible frame, with a sentence that explains the current
//! frame's θ. θ can change from frame to frame because a controller picks it, or because the user
//! has *scheduled* a value for that frame.

use serde::{Deserialize, Serialize};

use super::window::Window;
use crate::decode::{Run, Why};
use crate::number::short;
use crate::tune::ReferenceRun;

/// The axis is this many times as high as the largest value that it has to show.
const AXIS_HEADROOM: f64 = 1.3;

/// The θ of one frame.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FrameTheta {
    pub theta: f64,
    /// Whether the user set θ for this frame.
    pub is_scheduled: bool,
    /// The best path's cost above the frame's best state in the unpruned decode. A θ at least this
    /// wide keeps the best path in this frame.
    pub needed: f64,
}

/// What the plot of θ over the frames shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ScheduleView {
    /// The visible frames, and the current frame.
    pub window: Window,
    /// The first visible frame that has a θ. Frame 0 has none, because it is never pruned.
    pub first_frame: usize,
    /// The θ of each visible frame, from `first_frame` on.
    pub settings: Vec<FrameTheta>,
    /// The top of the θ axis. It ignores scheduled values, so that the axis stays still while the
    /// user drags one.
    pub ceiling: f64,
    /// A sentence that explains the current frame's θ. It is empty if θ is fixed.
    pub sentence: String,
}

impl ScheduleView {
    /// Returns the view of the pruned `run`, whose unpruned counterpart is `reference`.
    pub fn new(run: &Run, reference: &ReferenceRun, window: Window) -> Self {
        let first_frame = (*window.frames().start()).max(1);
        let last_frame = *window.frames().end();
        let frames = Vec::from_iter((first_frame..=last_frame).map(|frame| FrameTheta {
            theta: theta_at(run, frame),
            is_scheduled: run.why(frame) == Why::Scheduled,
            needed: reference.gap(frame),
        }));
        let unscheduled_thetas =
            frames.iter().filter(|frame| !frame.is_scheduled).map(|frame| frame.theta);
        let max_theta = unscheduled_thetas
            .chain([run.beam().theta(), reference.safe_theta()])
            .filter(|theta| theta.is_finite())
            .fold(1.0, f64::max);
        Self {
            window,
            first_frame,
            settings: frames,
            ceiling: AXIS_HEADROOM * max_theta,
            sentence: explain_theta(run, window.current),
        }
    }
}

fn theta_at(run: &Run, frame: usize) -> f64 {
    let (theta, _) = run.theta_and_best(frame);
    theta
}

/// Returns a sentence that says how θ changed at `frame` and why, or nothing if θ is fixed.
fn explain_theta(run: &Run, frame: usize) -> String {
    let theta = theta_at(run, frame);
    let previous_theta = (frame > 1).then(|| theta_at(run, frame - 1));
    let change = match previous_theta {
        Some(previous) if theta > previous => {
            format!("θ widens from {} to {}", short(previous), short(theta))
        }
        Some(previous) if theta < previous => {
            format!("θ narrows from {} to {}", short(previous), short(theta))
        }
        Some(_) => format!("θ stays at {}", short(theta)),
        None => format!("θ starts at {}", short(theta)),
    };
    // ν is the normalised volume of the survivors' polytope, which one controller holds steady.
    let format_nu = |nu: Option<f64>| nu.map_or("undefined".into(), short);
    let reason = match run.why(frame) {
        Why::Fixed => return String::new(),
        Why::Scheduled => "you set it for this frame".into(),
        Why::Nu { before, after, target } if before == after => format!(
            "ν is {}, and no move is worth its gain towards {}",
            format_nu(after),
            short(target)
        ),
        Why::Nu { before, after, target } => format!(
            "ν would have been {} and is now {}, for a target of {}",
            format_nu(before),
            format_nu(after),
            short(target)
        ),
        Why::Entropy { now, mean } => {
            let side = if now > mean { "above" } else { "not above" };
            format!("the entropy, {}, is {side} its running mean, {}", short(now), short(mean))
        }
        Why::Mass { held, share } => format!(
            "the survivors then hold {}% of the mass, where {}% is asked for",
            short(100.0 * held),
            short(100.0 * share)
        ),
        Why::Count { within, wanted } if within == wanted => {
            format!("the beam's own θ keeps {within}, which needs no change")
        }
        Why::Count { within, wanted } => {
            format!("the beam's own θ would keep {within}, and the limits ask for {wanted}")
        }
    };
    format!("{change}: {reason}.")
}
