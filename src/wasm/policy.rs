use serde::Deserialize;

use super::arguments::whole;
use crate::Result;
use crate::decode::{Beam, Controller, Policy, Rule};
use crate::tropical::INF;

#[derive(Clone, Copy, Debug, Deserialize, tsify::Tsify)]
#[serde(rename_all = "kebab-case")]
pub enum ControllerKind {
    HoldNu,
    Surprise,
    KeepMass,
    Active,
}

/// A rule that picks θ in each frame. It starts from the decode's `theta`.
#[derive(Clone, Debug, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ControllerOptions {
    kind: ControllerKind,
    /// For `hold-nu`: the ν to hold; −0.8.
    #[tsify(optional)]
    target: Option<f64>,
    /// For `hold-nu`: how much a change of θ is disliked; 0.1.
    #[tsify(optional)]
    stiffness: Option<f64>,
    /// For `surprise`: θ grows by up to this many times itself; 0.5.
    #[tsify(optional)]
    gain: Option<f64>,
    /// For `surprise`: the share of the widening given back in each frame; 0.3.
    #[tsify(optional)]
    relax: Option<f64>,
    /// For `keep-mass`: the share of the mass to keep; 0.998.
    #[tsify(optional)]
    share: Option<f64>,
    /// For `active`: the fewest survivors; 0.
    #[tsify(optional)]
    min_active: Option<f64>,
    /// For `active`: the most survivors; Infinity.
    #[tsify(optional)]
    max_active: Option<f64>,
    /// The least θ; 1.25 for `hold-nu`, else 0.
    #[tsify(optional)]
    min_theta: Option<f64>,
    /// The greatest θ; 32 for `hold-nu`, else Infinity.
    #[tsify(optional)]
    max_theta: Option<f64>,
}

impl ControllerOptions {
    fn controller(&self) -> Result<Controller> {
        let rule = match self.kind {
            ControllerKind::HoldNu => Rule::HoldNu {
                target: self.target.unwrap_or(-0.8),
                stiffness: self.stiffness.unwrap_or(0.1),
            },
            ControllerKind::Surprise => {
                Rule::Surprise { gain: self.gain.unwrap_or(0.5), relax: self.relax.unwrap_or(0.3) }
            }
            ControllerKind::KeepMass => Rule::KeepMass { share: self.share.unwrap_or(0.998) },
            ControllerKind::Active => Rule::Active {
                min_active: self.min_active.unwrap_or(0.0),
                max_active: self.max_active.unwrap_or(INF),
            },
        };
        let (min, max) =
            if matches!(rule, Rule::HoldNu { .. }) { (1.25, 32.0) } else { (0.0, INF) };
        Controller::new(rule, self.min_theta.unwrap_or(min), self.max_theta.unwrap_or(max))
    }
}

#[derive(Clone, Debug, Default, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct BeamSettings {
    theta: Option<f64>,
    kappa: Option<f64>,
    /// Frames, from 1, with their θ.
    overrides: Vec<(f64, f64)>,
    controller: Option<ControllerOptions>,
}

impl BeamSettings {
    pub fn beam(&self) -> Result<Beam> {
        let kappa = self.kappa.filter(|&kappa| kappa != INF).map(|kappa| whole("κ", kappa, 1));
        Beam::new(self.theta.unwrap_or(INF), kappa.transpose()?)
    }

    pub fn policy(&self) -> Result<Policy> {
        let overrides = self
            .overrides
            .iter()
            .map(|&(frame, theta)| Ok((whole("A scheduled frame", frame, 1)?, theta)));
        let policy =
            Policy::from(self.beam()?).scheduled(overrides.collect::<Result<Vec<_>>>()?)?;
        Ok(match &self.controller {
            Some(options) => policy.controlled(options.controller()?),
            None => policy,
        })
    }
}
