//! Chooses the beam of the *reference decode*, with which pruned decodes are compared. That decode
//! is unpruned, unless the machine and the input are so large that it would take too long.

use serde::{Deserialize, Serialize};

use crate::decode::Beam;
use crate::fst::Fst;
use crate::tropical::INF;

/// The number of states that a wide reference decode keeps in each frame.
pub const WIDE_KAPPA: usize = 30_000;

/// The most work, in arcs times frames, for which one utterance's reference decode is unpruned.
pub const MAX_UTTERANCE_WORK: f64 = 2e9;
/// The same limit for a whole test set. It is higher because a user waits for one utterance, but
/// leaves a test set to run.
pub const MAX_TEST_SET_WORK: f64 = 1e10;

/// How a reference decode is pruned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ReferenceKind {
    /// Every state is kept.
    Unpruned,
    /// The 30,000 cheapest states of each frame are kept.
    Wide,
}

impl ReferenceKind {
    /// Chooses a wide beam if the machine's arcs times `frames` exceed `max_work` and the machine
    /// has more states than that beam keeps. Otherwise chooses no pruning.
    #[doc(hidden)]
    pub fn choose(fst: &Fst, frames: f64, max_work: f64) -> Self {
        let is_too_slow = fst.num_arcs() as f64 * frames > max_work;
        if is_too_slow && fst.num_states() > WIDE_KAPPA { Self::Wide } else { Self::Unpruned }
    }

    /// Returns θ = ∞, with a limit κ on active states if the decode is wide.
    #[doc(hidden)]
    pub fn beam(self) -> Beam {
        Beam::new(INF, (self == Self::Wide).then_some(WIDE_KAPPA)).expect("both are in range")
    }

    /// Returns the phrase that messages use for this kind of reference decode.
    #[doc(hidden)]
    pub fn describe(self) -> &'static str {
        match self {
            Self::Unpruned => "the unpruned run",
            Self::Wide => "the wide reference",
        }
    }
}
