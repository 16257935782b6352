//! The decoding parameters that can be swept, that is, tried at a range of values.

use serde::{Deserialize, Serialize};

/// One of the two parameters of a [`Beam`](crate::decode::Beam).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum BeamParameter {
    /// The beam width θ, which is at least 0.
    Theta,
    /// The limit κ on a frame's survivors (Kaldi's max-active), which is at least 1.
    Kappa,
}

/// The parameter that a test-set sweep varies. It is serialised as "theta", "kappa" or "scale".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
// tsify does not know untagged variants, so the TypeScript type is written out.
#[cfg_attr(target_arch = "wasm32", tsify(type = r#"BeamParameter | "scale""#))]
#[serde(rename_all = "camelCase")]
pub enum SweepParameter {
    /// The factor by which the scores are multiplied (Kaldi's acoustic scale).
    Scale,
    /// θ or κ. The variant is untagged, so that it is serialised as plain "theta" or "kappa".
    #[serde(untagged)]
    Beam(BeamParameter),
}

impl SweepParameter {
    /// Shorthand for the beam width θ.
    pub const THETA: Self = Self::Beam(BeamParameter::Theta);
    /// Shorthand for the limit κ on active states.
    pub const KAPPA: Self = Self::Beam(BeamParameter::Kappa);

    /// Returns the name that messages use for the parameter.
    pub fn display_name(self) -> &'static str {
        match self {
            Self::THETA => "θ",
            Self::KAPPA => "κ",
            Self::Scale => "scale",
        }
    }
}
