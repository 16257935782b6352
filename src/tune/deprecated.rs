//! Deprecated names for this module's types and methods. They keep existing programs compiling.

use super::comparison::{Comparison, ConfigurationSummary};
use super::diagnosis::{PruningPoint, ReferenceRun};
// This is a re-export because `use Knob::Theta` does not work through a type alias. The compiler
// gives no deprecation warning for a re-export.
/// A deprecated name for [`BeamParameter`](super::BeamParameter).
#[deprecated(note = "use `BeamParameter`")]
pub use super::parameter::BeamParameter as Knob;
use crate::Result;
use crate::decode::{Decoder, Input, Policy};

/// A deprecated name for [`Comparison`].
#[deprecated(note = "use `Comparison`")]
pub type Contest = Comparison;

/// A deprecated name for [`ConfigurationSummary`].
#[deprecated(note = "use `ConfigurationSummary`")]
pub type Standing = ConfigurationSummary;

/// A deprecated name for [`PruningPoint`].
#[deprecated(note = "use `PruningPoint`")]
pub type Death = PruningPoint;

/// A deprecated name for [`ReferenceRun`].
#[deprecated(note = "use `ReferenceRun`")]
pub type Exact = ReferenceRun;

impl Comparison {
    /// Calls [`Self::add_configuration`].
    #[deprecated(note = "use `add_configuration`")]
    pub fn enter(&mut self, decoder: &Decoder, policy: impl Into<Policy>) {
        self.add_configuration(decoder, policy);
    }

    /// Calls [`Self::add_input`].
    #[deprecated(note = "use `add_input`")]
    pub fn run(&mut self, input: &Input) -> Result<()> {
        self.add_input(input)
    }

    /// Returns [`Self::summaries`].
    #[deprecated(note = "use `summaries`")]
    pub fn standings(&self) -> Vec<ConfigurationSummary> {
        self.summaries()
    }
}
