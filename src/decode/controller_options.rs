//! Controllers as the page and the package ask for them: a kind, and settings that have defaults.

use serde::{Deserialize, Serialize};

use super::{Controller, Rule};
use crate::Result;
use crate::tropical::INF;

/// Which [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum ControllerKind {
    HoldNu,
    Surprise,
    KeepMass,
    Active,
}

/// A rule that picks θ in each frame. It starts from the decode's `theta`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ControllerOptions {
    kind: ControllerKind,
    /// For `hold-nu`: the ν to hold; −0.8.
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<f64>,
    /// For `hold-nu`: how much a change of θ is disliked; 0.1.
    #[serde(skip_serializing_if = "Option::is_none")]
    stiffness: Option<f64>,
    /// For `surprise`: θ grows by up to this many times itself; 0.5.
    #[serde(skip_serializing_if = "Option::is_none")]
    gain: Option<f64>,
    /// For `surprise`: the share of the widening given back in each frame; 0.3.
    #[serde(skip_serializing_if = "Option::is_none")]
    relax: Option<f64>,
    /// For `keep-mass`: the share of the mass to keep; 0.998.
    #[serde(skip_serializing_if = "Option::is_none")]
    share: Option<f64>,
    /// For `active`: the fewest survivors; 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    min_active: Option<f64>,
    /// For `active`: the most survivors; Infinity.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_active: Option<f64>,
    /// The least θ; 1.25 for `hold-nu`, else 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    min_theta: Option<f64>,
    /// The greatest θ; 32 for `hold-nu`, else Infinity.
    #[serde(skip_serializing_if = "Option::is_none")]
    max_theta: Option<f64>,
}

impl ControllerKind {
    pub const ALL: [Self; 4] = [Self::HoldNu, Self::Surprise, Self::KeepMass, Self::Active];

    /// What a setting that is left out comes to. Only the settings that this kind has are given.
    pub fn defaults(self) -> ControllerOptions {
        let open = ControllerOptions {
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
                min_theta: Some(1.25),
                max_theta: Some(32.0),
                ..open
            },
            Self::Surprise => ControllerOptions { gain: Some(0.5), relax: Some(0.3), ..open },
            Self::KeepMass => ControllerOptions { share: Some(0.998), ..open },
            Self::Active => {
                ControllerOptions { min_active: Some(0.0), max_active: Some(INF), ..open }
            }
        }
    }

    /// Where someone who picks this kind starts: at the defaults, unless those would do nothing.
    pub fn suggestion(self) -> ControllerOptions {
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
    /// The controller for one point of a curve over θ, or none if it would do nothing there. Two kinds
    /// start from the beam's θ. The others take no notice of it, so for them it is the greatest θ.
    pub(crate) fn at_theta(&self, theta: f64) -> Result<Option<Controller>> {
        let own = self.controller()?;
        let limit = |setting: fn(&Self) -> Option<f64>| {
            setting(self).or(setting(&self.kind.defaults())).map(|limit| limit.min(theta))
        };
        let (min_theta, max_theta) = (limit(|o| o.min_theta), limit(|o| o.max_theta));
        Ok(match self.kind {
            ControllerKind::Surprise if theta == INF => None,
            ControllerKind::Surprise | ControllerKind::Active => Some(own),
            _ if theta == 0.0 => None,
            _ => Some(Self { min_theta, max_theta, ..self.clone() }.controller()?),
        })
    }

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
