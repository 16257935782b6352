//! Prepares the plot of the beam θ in each visible frame, with a sentence that explains the current
//! frame's θ. θ can change from frame to frame because a controller (a rule that adapts the beam)
//! picks it, or because the user has *scheduled* a value for that frame.

use serde::{Deserialize, Serialize};

use super::window::Window;
use crate::decode::{Run, ThetaReason};
use crate::number::format_short;
use crate::tune::ReferenceRun;

/// The ratio of the axis's top to the largest θ that it is fitted to. See `axis_max`.
const AXIS_HEADROOM: f64 = 1.3;

/// The θ of one frame.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FrameTheta {
    pub theta: f64,
    /// Whether the user set θ for this frame.
    pub is_scheduled: bool,
    /// The best path's cost above the frame's best state in the reference (unpruned) decode. A θ at
    /// least this wide keeps the best path in this frame.
    pub best_path_gap: f64,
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
    pub thetas: Vec<FrameTheta>,
    /// The top of the θ axis. The axis covers 1 and, where they are finite, the unscheduled θs in
    /// view, the θ of the beam's settings and the safe θ, which is the best path's widest gap. It
    /// ignores scheduled values, so that the axis stays still while the user drags one.
    pub axis_max: f64,
    /// A sentence that explains the current frame's θ. It is empty if θ is fixed.
    pub explanation: String,
}

impl ScheduleView {
    /// Returns the view of the pruned `run`, given the reference decode of the same input.
    pub fn new(run: &Run, reference: &ReferenceRun, window: Window) -> Self {
        let first_frame = (*window.frames().start()).max(1);
        let last_frame = *window.frames().end();
        let thetas = Vec::from_iter((first_frame..=last_frame).map(|frame| FrameTheta {
            theta: theta_at(run, frame),
            is_scheduled: run.theta_reason(frame) == ThetaReason::Scheduled,
            best_path_gap: reference.gap(frame),
        }));
        let unscheduled_thetas =
            thetas.iter().filter(|frame| !frame.is_scheduled).map(|frame| frame.theta);
        let max_theta = unscheduled_thetas
            .chain([run.beam().theta(), reference.safe_theta()])
            .filter(|theta| theta.is_finite())
            .fold(1.0, f64::max);
        Self {
            window,
            first_frame,
            thetas,
            axis_max: AXIS_HEADROOM * max_theta,
            explanation: explain_theta(run, window.current),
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
            format!("θ widens from {} to {}", format_short(previous), format_short(theta))
        }
        Some(previous) if theta < previous => {
            format!("θ narrows from {} to {}", format_short(previous), format_short(theta))
        }
        Some(_) => format!("θ stays at {}", format_short(theta)),
        None => format!("θ starts at {}", format_short(theta)),
    };
    // Each controller steers by one measure of the survivors. ν is the normalised log-volume of the
    // box whose sides are the survivors' distances below the pruning threshold.
    let format_nu = |nu: Option<f64>| nu.map_or("undefined".into(), format_short);
    let reason = match run.theta_reason(frame) {
        ThetaReason::Fixed => return String::new(),
        ThetaReason::Scheduled => "you set it for this frame".into(),
        // The controller left θ alone, since no change brought ν enough nearer to the target.
        ThetaReason::Nu { before, after, target } if before == after => format!(
            "ν is {}, and no move is worth its gain towards {}",
            format_nu(after),
            format_short(target)
        ),
        ThetaReason::Nu { before, after, target } => format!(
            "ν would have been {} and is now {}, for a target of {}",
            format_nu(before),
            format_nu(after),
            format_short(target)
        ),
        ThetaReason::Entropy { entropy, mean } => {
            let side = if entropy > mean { "above" } else { "not above" };
            format!(
                "the entropy, {}, is {side} its running mean, {}",
                format_short(entropy),
                format_short(mean)
            )
        }
        // The mass is the total probability of the states that the frame reached.
        ThetaReason::Mass { kept_share, share } => format!(
            "the survivors then hold {}% of the mass, where {}% is asked for",
            format_short(100.0 * kept_share),
            format_short(100.0 * share)
        ),
        ThetaReason::Count { within_beam, target_count } if within_beam == target_count => {
            format!("the beam's own θ keeps {within_beam}, which needs no change")
        }
        ThetaReason::Count { within_beam, target_count } => {
            format!(
                "the beam's own θ would keep {within_beam}, and the limits ask for {target_count}"
            )
        }
    };
    format!("{change}: {reason}.")
}
