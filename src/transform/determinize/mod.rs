//! Determinization: each new state is a Viterbi vector over the old ones, less its minimum.

mod owed;
mod runaway;
mod subsets;
mod two_outputs;
mod vectors;

pub(crate) use subsets::Subsets;
pub(crate) use vectors::Entry;

use super::{Derived, Progress};
use crate::fst::Fst;
use crate::tropical::INF;
use crate::{Error, Result};

/// Arcs followed before the first search for a runaway. By then a small machine has shown any input
/// with two outputs, which is the plainer fault.
const FIRST_SEARCH: usize = 2000;

/// A machine with one arc at most for each state and input label, and the same weights.
///
/// ε counts as a label, as in `fstdeterminize`. Vectors that agree to 1e-6 are one state, and no
/// weight is rounded. An arc writes one label at most, as soon as all paths agree on it; what is
/// still owed at the end is written on input-ε arcs.
///
/// A finite `theta` drops each entry that is more than that above its vector's least. On an acceptor
/// without ε, each string then weighs what a complete decode at that θ gives it.
///
/// Fails with [`Error::TwoOutputs`], with [`Error::NotDeterminizable`] once two cycles prove that it
/// would never end, or else at the limits: the result can be exponentially larger.
///
/// ```
/// use tropiscope::{fst::Fst, transform::determinize, tropical::INF};
/// let fst = Fst::read(b"0 1 a a 2\n0 2 a a 3\n1 3 c c 4\n2 3 d d 1\n3", &Default::default())?;
/// assert_eq!(determinize(&fst, INF)?.to_text(), "0\t1\ta\ta\t2\n1\t2\tc\tc\t4\n1\t2\td\td\t2\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn determinize(fst: &Fst, theta: f64) -> Result<Fst> {
    Ok(derive(fst, theta, &mut Progress::default())?.fst)
}

pub(crate) fn derive(fst: &Fst, theta: f64, progress: &mut Progress) -> Result<Derived> {
    let mut subsets = Subsets::new(fst, theta)?;
    run(&mut subsets, progress).map_err(|error| match error {
        Error::Limit(limit) => {
            let advice = if theta < INF { "Try a lower θ" } else { "A θ may keep it small" };
            Error::Limit(format!("Determinization was stopped. {limit} {advice}."))
        }
        other => other,
    })?;
    let result = subsets.finish();
    // Pruning may have cut every way on from a state.
    Ok(if theta < INF { result.trimmed() } else { result })
}

fn run(subsets: &mut Subsets, progress: &mut Progress) -> Result<()> {
    let mut next_search = FIRST_SEARCH;
    while !subsets.is_done() {
        let work = subsets.expand_next()?;
        progress.advance(work, subsets.num_expanded(), subsets.num_found())?;
        if progress.work() >= next_search && !subsets.is_done() {
            // A share of the work so far, so that searching never takes most of the time.
            subsets.refuse_runaway(FIRST_SEARCH + progress.work() / 4)?;
            next_search = 2 * progress.work();
        }
    }
    Ok(())
}
