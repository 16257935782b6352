//! Turns a recommended beam θ, max-active κ and acoustic scale into flags for Kaldi's decoders, and
//! lists the ways in which those decoders would prune differently.

use serde::{Deserialize, Serialize};

use super::plan::{DecodeSettings, SweepPlan};
use crate::decode::ControllerOptions;
use crate::fst::{BLANK, Fst, Naming};
use crate::number::format_short;
use crate::tropical::{INF, TIE};
use crate::tune::SweepParameter;

/// The default `--min-active` of Kaldi's lattice decoders.
const KALDI_MIN_ACTIVE: f64 = 200.0;
/// The `--beam` that stands for θ = 0, which Kaldi's lattice decoders refuse.
const MIN_BEAM: f64 = 0.01;
/// The `--beam` that stands for θ = ∞, and the largest count that a flag is given.
const MAX_FLAG: f64 = 1e9;

/// The limits on active states with which Kaldi can decode as a curve does.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct KaldiLimits {
    /// The controller's least number of survivors, or `None` if there is no controller.
    min_active: Option<f64>,
    /// The controller's greatest number of survivors, or ∞.
    max_active: f64,
    /// Whether the scores come from a Kaldi acoustic model, for which recipes have a usual scale.
    has_kaldi_model: bool,
}

impl KaldiLimits {
    /// Returns `None` if the machine is not a Kaldi graph, or if Kaldi has nothing like the
    /// controller. A Kaldi graph reads transition ids, or plain numbers with 0 as ε.
    pub(super) fn of(fst: &Fst, controller: Option<&ControllerOptions>) -> Option<Self> {
        let inputs = fst.inputs();
        let is_numbered = inputs.naming == Naming::Numbers
            && !inputs.number_is_column
            && inputs.find(BLANK).is_none();
        if inputs.transition_ids.is_none() && !is_numbered {
            return None;
        }
        let has_kaldi_model = inputs.transition_ids.is_some();
        let Some(options) = controller else {
            return Some(Self { min_active: None, max_active: INF, has_kaldi_model });
        };
        let (min_active, max_active) = options.controller().ok()?.active_limits()?;
        Some(Self { min_active: Some(min_active), max_active, has_kaldi_model })
    }
}

/// How to apply a recommendation in Kaldi.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct KaldiAdvice {
    /// The command-line flags, separated by spaces.
    pub flags: String,
    /// A paragraph for each way in which Kaldi would act differently with these flags.
    pub differences: Vec<String>,
}

impl KaldiAdvice {
    /// Returns the advice for the settings of a sweep, with the swept parameter at `value`.
    pub(super) fn new(plan: &SweepPlan, value: f64, limits: KaldiLimits) -> Self {
        let DecodeSettings { theta, kappa, scale } = plan.settings_at(value);
        let beam = if theta == 0.0 { MIN_BEAM } else { theta.min(MAX_FLAG) };
        let mut flags = format!("--beam={beam} --acoustic-scale={scale}");
        // Kaldi asserts that max-active is above 1 and above min-active.
        let wanted_max = kappa.min(limits.max_active);
        let max_active = wanted_max.clamp(2.0, MAX_FLAG);
        let wanted_min = limits.min_active.or((max_active <= KALDI_MIN_ACTIVE).then_some(0.0));
        let min_active = wanted_min.map(|count| count.min(max_active - 1.0));

        let mut differences = Vec::new();
        if limits.has_kaldi_model && scale == 1.0 && plan.parameter != SweepParameter::Scale {
            differences.push("A scale of 1 suits only a chain model. For a GMM or another network, set the scale first, because the right beam depends on it.".into());
        }
        if wanted_max < INF {
            flags += &format!(" --max-active={max_active}");
            differences.push("Kaldi's max-active is looser than the limit here, and its FasterDecoder does not apply it on the last frame. So Kaldi may do more work, and make fewer search errors.".into());
        }
        match min_active {
            Some(count) => flags += &format!(" --min-active={count}"),
            None => differences.push("Kaldi keeps at least 20 states, or 200 in its lattice decoders. So it may do more work than is shown here, and make fewer search errors, unless min-active is 0.".into()),
        }
        if theta == 0.0 || wanted_max < max_active || wanted_min != min_active {
            differences.push("Kaldi needs a beam above 0, and a max-active above both 1 and min-active, so the flags are the nearest that it accepts.".into());
        }
        // The gain is the most by which a path of input-ε arcs lowers a cost.
        if plan.max_epsilon_gain > TIE && theta < INF {
            differences.push(format!(
                "Kaldi prunes before it follows ε arcs too, and here those lower a cost by up to {}. It may need a beam of up to {}.",
                format_short(plan.max_epsilon_gain),
                format_short(theta + plan.max_epsilon_gain)
            ));
        }
        Self { flags, differences }
    }
}
