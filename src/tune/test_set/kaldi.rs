//! Turns a recommended beam θ, max-active κ and acoustic scale into flags for Kaldi's decoders, and
//! lists the ways in which those decoders would prune differently.

use serde::Serialize;

use super::plan::{DecodeSettings, SweepPlan};
use crate::number::format_short;
use crate::tropical::{INF, TIE};

/// The default `--min-active` of Kaldi's lattice decoders.
const KALDI_MIN_ACTIVE: f64 = 200.0;
/// The `--beam` that stands for θ = ∞.
const MAX_BEAM: f64 = 1e9;

/// How to apply a recommendation in Kaldi.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct KaldiAdvice {
    /// The command-line flags, separated by spaces.
    pub flags: String,
    /// A paragraph for each way in which Kaldi would act differently with these flags.
    pub differences: Vec<String>,
}

impl KaldiAdvice {
    /// Returns the advice for the settings of a sweep, with the swept parameter at `value`.
    pub(super) fn new(plan: &SweepPlan, value: f64) -> Self {
        let DecodeSettings { theta, kappa, scale } = plan.settings_at(value);
        let mut flags =
            vec![format!("--beam={}", theta.min(MAX_BEAM)), format!("--acoustic-scale={scale}")];
        if kappa < INF {
            // Kaldi asserts that max-active is above 1 and above min-active.
            flags.push(format!("--max-active={}", kappa.max(2.0)));
            if kappa <= KALDI_MIN_ACTIVE {
                flags.push("--min-active=0".into());
            }
        }
        let mut differences = vec![
            "Kaldi keeps at least 20 states, or 200 in its lattice decoders, and does not prune the last frame. So it may do more work than is shown here, and make fewer search errors, unless min-active is 0.".to_owned(),
        ];
        // The gain is the most by which a path of input-ε arcs lowers a cost.
        if plan.max_epsilon_gain > TIE && theta < INF {
            differences.push(format!(
                "Kaldi prunes before it follows ε arcs too, and here those lower a cost by up to {}. It may need a beam of up to {}.",
                format_short(plan.max_epsilon_gain),
                format_short(theta + plan.max_epsilon_gain)
            ));
        }
        Self { flags: flags.join(" "), differences }
    }
}
