//! Union: either machine.

use super::derived::Derived;
use super::side_by_side::{SideBySide, states_copied};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;

/// Gives each string pair the lesser of its two weights. A new start has an ε:ε arc to each old one.
///
/// Labels are the same by name where both machines have names, and else by number. Fails past the
/// limits on a machine's size. O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::{best_paths, union}};
/// let dear = Fst::read(b"0 1 a A 3\n1", &Default::default())?;
/// let cheap = Fst::read(b"0 1 a A 2\n1", &Default::default())?;
/// assert_eq!(best_paths(&union(&dear, &cheap)?, 1)?[0].cost, 2.0);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn union(first: &Fst, second: &Fst) -> Result<Fst> {
    Ok(derive(first, second)?.fst)
}

pub(crate) fn derive(first: &Fst, second: &Fst) -> Result<Derived> {
    let mut both = SideBySide::new(first, second)?;
    let entry = |fst: &Fst, target| {
        fst.start().map(|_| Arc { weight: fst.initial_weight(), target, ..Arc::default() })
    };
    let entries = [entry(first, 1), entry(second, 1 + states_copied(first))];
    both.draft.initial = 0.0;
    both.draft.add_state([], entries.into_iter().flatten(), INF)?;
    both.copy(0, |weight| (weight, None))?;
    both.copy(1, |weight| (weight, None))?;
    Ok(both.draft.finish())
}
