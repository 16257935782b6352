//! θ over the frames in view, and why it moved.

use serde::{Deserialize, Serialize};

use super::window::Window;
use crate::decode::{Run, Why};
use crate::number::short;
use crate::tune::Exact;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Setting {
    pub theta: f64,
    pub is_scheduled: bool,
    /// How far the best path lies above the best state when nothing is pruned.
    pub needed: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ScheduleView {
    pub window: Window,
    pub first_frame: usize,
    pub settings: Vec<Setting>,
    /// The top of the axis. It does not follow scheduled values, which are dragged along it.
    pub ceiling: f64,
    /// On the current frame's θ.
    pub sentence: String,
}

impl ScheduleView {
    pub fn of(run: &Run, exact: &Exact, window: Window) -> Self {
        let frames = (*window.frames().start()).max(1)..=*window.frames().end();
        let setting = |frame| Setting {
            theta: run.theta_and_best(frame).0,
            is_scheduled: run.why(frame) == Why::Scheduled,
            needed: exact.gap(frame),
        };
        let settings: Vec<_> = frames.clone().map(setting).collect();
        let own =
            settings.iter().filter(|setting| !setting.is_scheduled).map(|setting| setting.theta);
        let highest = own
            .chain([run.beam().theta(), exact.safe_theta()])
            .filter(|theta| theta.is_finite())
            .fold(1.0, f64::max);
        Self {
            window,
            first_frame: *frames.start(),
            settings,
            ceiling: 1.3 * highest,
            sentence: explain(run, window.current),
        }
    }
}

fn explain(run: &Run, frame: usize) -> String {
    let theta = run.theta_and_best(frame).0;
    let movement = match frame
        .checked_sub(1)
        .filter(|&before| before > 0)
        .map(|before| run.theta_and_best(before).0)
    {
        Some(before) if theta > before => {
            format!("θ widens from {} to {}", short(before), short(theta))
        }
        Some(before) if theta < before => {
            format!("θ narrows from {} to {}", short(before), short(theta))
        }
        Some(_) => format!("θ stays at {}", short(theta)),
        None => format!("θ starts at {}", short(theta)),
    };
    let shown = |nu: Option<f64>| nu.map_or("undefined".into(), short);
    let reason = match run.why(frame) {
        Why::Fixed => return String::new(),
        Why::Scheduled => "you set it for this frame".into(),
        Why::Nu { before, after, target } if before == after => format!(
            "ν is {}, and no move is worth its gain towards {}",
            shown(after),
            short(target)
        ),
        Why::Nu { before, after, target } => format!(
            "ν would have been {} and is now {}, for a target of {}",
            shown(before),
            shown(after),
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
    format!("{movement}: {reason}.")
}
