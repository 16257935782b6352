//! The settings of a controller, in the form that the page and the JavaScript package send: a kind,
//! and optional values that have defaults. A controller adapts the beam θ in each frame, by one of
//! the rules in `controller.rs`:
//!
//! - `active` keeps the number of survivors (the states that pruning keeps) in a range.
//! - `keep-mass` keeps a given share of the frame's probability mass.
//! - `surprise` widens the beam when the survivors' entropy rises above its running mean.
//! - `hold-nu` holds ν near a target. ν measures how far the survivors lie below the cutoff.

use serde::{Deserialize, Serialize};

use super::{Controller, Rule};
use crate::Result;
use crate::tropical::INF;

/// The name of a controller's rule, without its settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum ControllerKind {
    HoldNu,
    Surprise,
    KeepMass,
    Active,
}

/// A rule that picks the beam θ in each frame. The rule starts from the decode's `theta`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ControllerOptions {
    kind: ControllerKind,
    /// For `hold-nu`: the value at which to hold the normalised volume ν. The default is −0.8.
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<f64>,
    /// For `hold-nu`: the weight of the penalty for changing θ. The default is 0.1.
    #[serde(skip_serializing_if = "Option::is_none")]
    stiffness: Option<f64>,
    /// For `surprise`: the largest widening, as a multiple of θ. The default is 0.5.
    #[serde(skip_serializing_if = "Option::is_none")]
    gain: Option<f64>,
    /// For `surprise`: the fraction of the widening that is undone in each frame. The default is
    /// 0.3.
    #[serde(skip_serializing_if = "Option::is_none")]
    relax: Option<f64>,
    /// For `keep-mass`: the share of the probability mass to keep. The default is 0.998.
    #[serde(skip_serializing_if = "Option::is_none")]
    share: Option<f64>,
    /// For `active`: the least number of survivors. The default is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    min_active: Option<f64>,
    /// For `active`: the greatest number of survivors. The default is Infinity.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_active: Option<f64>,
    /// The least θ. The default is 1.25 for `hold-nu`, and otherwise 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    min_theta: Option<f64>,
    /// The greatest θ. The default is 32 for `hold-nu`, and otherwise Infinity.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_theta: Option<f64>,
}

impl ControllerKind {
    pub const ALL: [Self; 4] = [Self::HoldNu, Self::Surprise, Self::KeepMass, Self::Active];

    /// Returns the default of each setting that this kind has. The other settings are `None`.
    pub fn defaults(self) -> ControllerOptions {
        let common = ControllerOptions {
            kind: self,
            target: None,
            stiffness: None,
            gain: None,
            relax: None,
            share: None,
            min_active: None,
            max_active: None,
            min_theta: Some(0.0),
            max_theta: Some(INF),
        };
        match self {
            Self::HoldNu => ControllerOptions {
                target: Some(-0.8),
                stiffness: Some(0.1),
                // The range stays clear of θ = 1, where ν is undefined.
                min_theta: Some(1.25),
                max_theta: Some(32.0),
                ..common
            },
            Self::Surprise => ControllerOptions { gain: Some(0.5), relax: Some(0.3), ..common },
            Self::KeepMass => ControllerOptions { share: Some(0.998), ..common },
            Self::Active => {
                ControllerOptions { min_active: Some(0.0), max_active: Some(INF), ..common }
            }
        }
    }

    /// Returns the settings that the page fills in when the user picks this kind. They are the
    /// defaults, except for `active`, whose defaults would have no effect.
    pub fn suggested_options(self) -> ControllerOptions {
        match self {
            Self::Active => ControllerOptions {
                min_active: Some(2.0),
                max_active: Some(16.0),
                ..self.defaults()
            },
            _ => self.defaults(),
        }
    }
}

impl ControllerOptions {
    /// Returns the controller for one point of a sweep over θ, or `None` if that point should be
    /// decoded with the fixed beam `theta`. A sweep decodes the same input at a range of θ.
    ///
    /// `surprise` and `active` start from the beam's θ, so they follow the sweep as they are. The
    /// other two kinds ignore the beam's θ, so `theta` caps their range instead.
    pub(crate) fn controller_at_theta(&self, theta: f64) -> Result<Option<Controller>> {
        let unchanged = self.controller()?;
        let capped = |setting: fn(&Self) -> Option<f64>| {
            setting(self).or(setting(&self.kind.defaults())).map(|limit| limit.min(theta))
        };
        let (min_theta, max_theta) = (capped(|o| o.min_theta), capped(|o| o.max_theta));
        Ok(match self.kind {
            // An infinite beam cannot be widened.
            ControllerKind::Surprise if theta == INF => None,
            ControllerKind::Surprise | ControllerKind::Active => Some(unchanged),
            // A range that is capped at 0 leaves the controller no choice.
            ControllerKind::HoldNu | ControllerKind::KeepMass if theta == 0.0 => None,
            ControllerKind::HoldNu | ControllerKind::KeepMass => {
                Some(Self { min_theta, max_theta, ..self.clone() }.controller()?)
            }
        })
    }

    /// Builds the controller, with defaults for the missing settings. Fails if a setting is out of
    /// range.
    pub fn controller(&self) -> Result<Controller> {
        let defaults = self.kind.defaults();
        let value = |setting: fn(&Self) -> Option<f64>| {
            setting(self).or(setting(&defaults)).expect("a kind has defaults for its own settings")
        };
        let rule = match self.kind {
            ControllerKind::HoldNu => {
                Rule::HoldNu { target: value(|o| o.target), stiffness: value(|o| o.stiffness) }
            }
            ControllerKind::Surprise => {
                Rule::Surprise { gain: value(|o| o.gain), relax: value(|o| o.relax) }
            }
            ControllerKind::KeepMass => Rule::KeepMass { share: value(|o| o.share) },
            ControllerKind::Active => Rule::Active {
                min_active: value(|o| o.min_active),
                max_active: value(|o| o.max_active),
            },
        };
        Controller::new(rule, value(|o| o.min_theta), value(|o| o.max_theta))
    }
}
