//! The same settings as Kaldi's decoders take them, and where those would act differently.

use serde::Serialize;

use super::SweepPlan;
use crate::number::short;
use crate::tropical::{INF, TIE};

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct KaldiAdvice {
    pub flags: String,
    pub differences: Vec<String>,
}

impl KaldiAdvice {
    pub(super) fn at(plan: &SweepPlan, value: f64) -> Self {
        const USUAL_MIN_ACTIVE: f64 = 200.0;
        let [theta, kappa, scale] = plan.settings_at(value);
        let mut flags =
            vec![format!("--beam={}", theta.min(1e9)), format!("--acoustic-scale={scale}")];
        if kappa < INF {
            // Kaldi asserts that max-active is above 1 and above min-active.
            flags.push(format!("--max-active={}", kappa.max(2.0)));
            flags.extend((kappa <= USUAL_MIN_ACTIVE).then(|| "--min-active=0".into()));
        }
        let mut differences = vec![
            "Kaldi keeps at least 20 states, or 200 in its lattice decoders, and does not prune the last frame. So it may do more work than is shown here, and make fewer search errors, unless min-active is 0.".to_owned(),
        ];
        if plan.epsilon_gain > TIE && theta < INF {
            differences.push(format!(
                "Kaldi prunes before it follows ε arcs too, and here those lower a cost by up to {}. It may need a beam of up to {}.",
                short(plan.epsilon_gain),
                short(theta + plan.epsilon_gain)
            ));
        }
        Self { flags: flags.join(" "), differences }
    }
}
