//! The run that pruned ones are held against.

use serde::{Deserialize, Serialize};

use crate::decode::Beam;
use crate::fst::Fst;
use crate::tropical::INF;

/// The κ of a wide reference.
pub const WIDE_KAPPA: usize = 30_000;

/// In arcs times frames. One utterance is waited for, whereas a set is left to run.
pub const WORK_FOR_ONE: f64 = 2e9;
pub const WORK_FOR_SET: f64 = 1e10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Reference {
    Unpruned,
    /// The cheapest 30,000 states of each frame.
    Wide,
}

impl Reference {
    pub fn affordable(fst: &Fst, frames: f64, most_work: f64) -> Self {
        let is_too_slow = fst.num_arcs() as f64 * frames > most_work;
        if is_too_slow && fst.num_states() > WIDE_KAPPA { Self::Wide } else { Self::Unpruned }
    }

    pub fn beam(self) -> Beam {
        Beam::new(INF, (self == Self::Wide).then_some(WIDE_KAPPA)).expect("both are in range")
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Unpruned => "the unpruned run",
            Self::Wide => "the wide reference",
        }
    }
}
