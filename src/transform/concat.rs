//! Concatenation: one machine, and then the other.

use super::derived::Derived;
use super::side_by_side::{SideBySide, states_copied};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;

/// Joins each string pair of `first` to each of `second`, and adds their weights. The first's final
/// weights become ε:ε arcs to the second's start.
///
/// Labels are the same as they are in [`union`](super::union()). Fails past the limits on a machine's
/// size. O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::{best_paths, concat}};
/// let word = Fst::read(b"0 1 a A 3\n1 0.5", &Default::default())?;
/// let twice = &best_paths(&concat(&word, &word)?, 1)?[0];
/// assert_eq!((twice.input.len(), twice.cost), (2, 7.0));
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn concat(first: &Fst, second: &Fst) -> Result<Fst> {
    Ok(derive(first, second)?.fst)
}

pub(crate) fn derive(first: &Fst, second: &Fst) -> Result<Derived> {
    let mut both = SideBySide::new(first, second)?;
    if first.start().is_some() && second.start().is_some() {
        let target = states_copied(first);
        both.copy(0, |weight| {
            let onward = Arc { weight: weight + second.initial_weight(), target, ..Arc::default() };
            (INF, (weight < INF).then_some(onward))
        })?;
        both.copy(1, |weight| (weight, None))?;
    }
    Ok(both.draft.finish())
}
