//! Converts the pruning settings that JavaScript passes into the decoder's beam and policy. A
//! *beam* is θ and κ. A *policy* is a beam with the rules that change θ from frame to frame.

use serde::Deserialize;

use super::arguments::saturating_integer;
use crate::Result;
use crate::decode::{Beam, ControllerOptions, Policy};
use crate::tropical::INF;

/// The pruning settings of a decode.
#[derive(Clone, Debug, Default, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct BeamSettings {
    /// The beam θ. If it is missing, θ is ∞.
    theta: Option<f64>,
    /// Max-active κ: the most survivors in a frame. If it is missing or ∞, there is no limit.
    kappa: Option<f64>,
    /// Pairs of a frame, counted from 1, and the θ to use in that frame.
    overrides: Vec<(f64, f64)>,
    /// A controller that adapts θ from frame to frame.
    controller: Option<ControllerOptions>,
}

impl BeamSettings {
    /// Returns θ and κ, or an error if either is invalid.
    pub fn beam(&self) -> Result<Beam> {
        let kappa =
            self.kappa.filter(|&kappa| kappa != INF).map(|kappa| saturating_integer("κ", kappa, 1));
        Beam::new(self.theta.unwrap_or(INF), kappa.transpose()?)
    }

    /// Returns the beam together with its overrides and its controller.
    pub fn policy(&self) -> Result<Policy> {
        let overrides = self
            .overrides
            .iter()
            .map(|&(frame, theta)| Ok((saturating_integer("A scheduled frame", frame, 1)?, theta)));
        let policy =
            Policy::from(self.beam()?).scheduled(overrides.collect::<Result<Vec<_>>>()?)?;
        Ok(match &self.controller {
            Some(options) => policy.controlled(options.controller()?),
            None => policy,
        })
    }
}
