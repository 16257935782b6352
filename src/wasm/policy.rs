use serde::Deserialize;

use super::arguments::bound;
use crate::Result;
use crate::decode::{Beam, ControllerOptions, Policy};
use crate::tropical::INF;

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
        let kappa = self.kappa.filter(|&kappa| kappa != INF).map(|kappa| bound("κ", kappa, 1));
        Beam::new(self.theta.unwrap_or(INF), kappa.transpose()?)
    }

    pub fn policy(&self) -> Result<Policy> {
        let overrides = self
            .overrides
            .iter()
            .map(|&(frame, theta)| Ok((bound("A scheduled frame", frame, 1)?, theta)));
        let policy =
            Policy::from(self.beam()?).scheduled(overrides.collect::<Result<Vec<_>>>()?)?;
        Ok(match &self.controller {
            Some(options) => policy.controlled(options.controller()?),
            None => policy,
        })
    }
}
