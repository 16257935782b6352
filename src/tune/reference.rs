//! Chooses the beam of the *reference decode*, with which pruned decodes are compared. That decode
//! is unpruned, unless the machine and the input are so large that it would take too long.

use serde::{Deserialize, Serialize};

use super::Outcome;
use crate::Result;
use crate::decode::{Beam, Decoder, Input};
use crate::fst::Fst;
use crate::tropical::INF;

/// The number of states that a wide reference decode keeps in each frame.
pub const WIDE_KAPPA: usize = 30_000;

/// The most work, in arcs times frames, for which one utterance's reference decode is unpruned.
pub const MAX_UTTERANCE_WORK: f64 = 2e9;
/// The same limit for a whole test set. It is higher because a user waits for one utterance, but
/// leaves a test set to run.
pub const MAX_TEST_SET_WORK: f64 = 1e10;

/// The θs through which a search with a large language model is widened.
pub(super) const WIDENING_THETAS: [f64; 10] = [6., 8., 10., 12., 14., 16., 20., 25., 32., 40.];
/// A decode with fewer survivors in a frame than this is so cheap that it is always widened.
const MIN_SETTLED_SURVIVORS: f64 = 100.0;

/// Returns the first of the ascending `thetas` at which the results have settled, or else the last.
/// They have settled if two widenings in a row each change the cost of at most one input in ten.
pub(super) fn settled_theta(
    decoder: &Decoder,
    inputs: &[Input],
    thetas: &[f64],
    kappa: Option<usize>,
) -> Result<f64> {
    let num_frames: usize = inputs.iter().map(Input::num_frames).sum();
    let mut previous: Vec<Outcome> = Vec::new();
    let mut num_unchanged = 0;
    for &theta in thetas {
        let beam = Beam::new(theta, kappa)?;
        let outcomes = inputs.iter().map(|input| Outcome::of(decoder, input, beam));
        let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
        let is_same =
            |(old, new): &(&Outcome, &Outcome)| old.loss(new) == 0.0 && new.loss(old) == 0.0;
        let num_same = previous.iter().zip(&outcomes).filter(is_same).count();
        num_unchanged = if 10 * num_same >= 9 * inputs.len() { num_unchanged + 1 } else { 0 };
        let survivors: f64 = outcomes.iter().map(|outcome| outcome.survivors).sum();
        if num_unchanged >= 2 && survivors >= MIN_SETTLED_SURVIVORS * num_frames as f64 {
            return Ok(theta);
        }
        previous = outcomes;
    }
    Ok(thetas.last().copied().unwrap_or(INF))
}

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

    /// Returns the beam for one input. A search with a large language model cannot be unpruned, so
    /// its θ is widened until the result has settled.
    pub(super) fn beam_for(self, decoder: &Decoder, input: &Input) -> Result<Beam> {
        if !decoder.needs_pruning() {
            return Ok(self.beam());
        }
        let kappa = decoder.widest_beam().kappa();
        Beam::new(
            settled_theta(decoder, std::slice::from_ref(input), &WIDENING_THETAS, kappa)?,
            kappa,
        )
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
