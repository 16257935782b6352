//! Weighted determinization, by Mohri's subset construction.
//!
//! An old state belongs to the operand, and a new state to the result. Each new state is a subset:
//! a list of old states, each with a residual weight and a residual output. The residual weights
//! are the costs that the Viterbi algorithm would hold after the same input, minus their minimum.
//! The page and its messages therefore call a subset a "vector".
//!
//! The machine must be functional, which means that each input has at most one output. The
//! construction ends if the machine also has the twins property, and this module checks for
//! violations of that property as it runs.

mod determinizer;
mod non_functional;
mod residual_output;
mod subset_table;
mod twins;

pub(crate) use determinizer::Determinizer;
pub(crate) use subset_table::Element;

use super::derived::Derived;
use super::progress::Progress;
use crate::fst::Fst;
use crate::tropical::INF;
use crate::{Error, Result};

/// The number of arcs that are followed before the first check of the twins property. By then a
/// small machine has revealed any input with two outputs, which is the easier error to understand.
const WORK_BEFORE_FIRST_CHECK: usize = 2000;

/// Returns an equivalent machine in which each state has at most one arc for each input label.
///
/// ε counts as an ordinary label, as in `fstdeterminize`. Subsets whose residual weights agree to
/// 1e-6 become one state, and no weight is rounded. An arc writes at most one label, as soon as all
/// paths agree on that label. Any output that remains at the end of the input is written on input-ε
/// arcs.
///
/// A finite `theta` is a pruning beam: it prunes each old state whose cost is more than θ above the
/// best cost in its subset. On an acceptor without ε, each string then has the cost of the best
/// complete path that a Viterbi decode with the beam θ finds for it.
///
/// Fails with [`Error::TwoOutputs`] if the machine is not functional, and with
/// [`Error::NotDeterminizable`] once two cycles prove that the construction would never end. It can
/// also fail at the size limits, because the result can be exponentially larger than the operand.
///
/// ```
/// use tropiscope::{fst::Fst, transform::determinize, tropical::INF};
/// let fst = Fst::read(b"0 1 a a 2\n0 2 a a 3\n1 3 c c 4\n2 3 d d 1\n3", &Default::default())?;
/// assert_eq!(determinize(&fst, INF)?.to_text(), "0\t1\ta\ta\t2\n1\t2\tc\tc\t4\n1\t2\td\td\t2\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn determinize(fst: &Fst, theta: f64) -> Result<Fst> {
    Ok(determinize_with_origins(fst, theta, &mut Progress::default())?.fst)
}

/// Determinizes as [`determinize`] does, and also returns the old states in each new state's
/// subset.
pub(crate) fn determinize_with_origins(
    fst: &Fst,
    theta: f64,
    progress: &mut Progress,
) -> Result<Derived> {
    let mut determinizer = Determinizer::new(fst, theta)?;
    expand_all(&mut determinizer, progress).map_err(|error| match error {
        Error::Limit(limit) => {
            let advice = if theta < INF { "Try a lower θ" } else { "A θ may keep it small" };
            Error::Limit(format!("Determinization was stopped. {limit} {advice}."))
        }
        other => other,
    })?;
    let result = determinizer.finish();
    // Pruning may have removed every path from some state to a final state.
    Ok(if theta < INF { result.trimmed() } else { result })
}

/// Expands subsets until none is left, and checks the twins property each time the work has
/// doubled.
fn expand_all(determinizer: &mut Determinizer, progress: &mut Progress) -> Result<()> {
    let mut next_check = WORK_BEFORE_FIRST_CHECK;
    while !determinizer.is_done() {
        let work = determinizer.expand_next()?;
        progress.advance(work, determinizer.num_expanded(), determinizer.num_found())?;
        if progress.work() >= next_check && !determinizer.is_done() {
            // The check's budget is a fraction of the work so far, so that checking never takes
            // most of the time.
            determinizer.check_twins_property(WORK_BEFORE_FIRST_CHECK + progress.work() / 4)?;
            next_check = 2 * progress.work();
        }
    }
    Ok(())
}
