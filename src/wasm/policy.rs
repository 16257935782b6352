//! Converts the pruning settings that JavaScript passes into the decoder's beam and policy. A
//! *beam* is θ and κ. A *policy* is a beam with the rules that change θ from frame to frame.

use serde::Deserialize;

use super::arguments::saturating_integer;
use crate::Result;
use crate::decode::{Beam, ControllerOptions, Decoder, Policy};
use crate::tropical::INF;

/// The pruning settings of a decode.
#[derive(Clone, Debug, Default, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct BeamSettings {
    /// The beam θ. If it is missing, θ is ∞, except for a large language model.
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

    /// Returns the settings with the decoder's default θ and κ, if θ is missing.
    pub fn or_default_of(mut self, decoder: &Decoder) -> Self {
        if self.theta.is_none() && decoder.needs_pruning() {
            let beam = decoder.default_beam();
            self.theta = Some(beam.theta());
            self.kappa = self.kappa.or(beam.kappa().map(|kappa| kappa as f64));
        }
        self
    }

    /// Returns whether θ is missing.
    pub fn lacks_theta(&self) -> bool {
        self.theta.is_none()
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
