//! The concatenation of two machines, in which a path goes through the first and then the second.

use super::derived::Derived;
use super::disjoint_union::{DisjointUnion, num_states_copied};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;

/// Returns a machine that joins each string pair of `first` to each string pair of `second`, and
/// adds their weights. The final weights of `first` become ε:ε arcs to the start of `second`.
///
/// Labels are matched as in [`union`](super::union()). Fails if the result exceeds the size limits.
/// It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::{best_paths, concat}};
/// let word = Fst::read(b"0 1 a A 3\n1 0.5", &Default::default())?;
/// let twice = &best_paths(&concat(&word, &word)?, 1)?[0];
/// assert_eq!((twice.input.len(), twice.cost), (2, 7.0));
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn concat(first: &Fst, second: &Fst) -> Result<Fst> {
    Ok(concat_with_origins(first, second)?.fst)
}

/// Concatenates as [`concat()`] does, and also returns the old state that each new state copies.
pub(crate) fn concat_with_origins(first: &Fst, second: &Fst) -> Result<Derived> {
    let mut combined = DisjointUnion::new(first, second)?;
    if first.start().is_some() && second.start().is_some() {
        let target = num_states_copied(first);
        combined.copy(0, |weight| {
            let arc_to_second =
                Arc { weight: weight + second.initial_weight(), target, ..Arc::default() };
            (INF, (weight < INF).then_some(arc_to_second))
        })?;
        combined.copy(1, |weight| (weight, None))?;
    }
    Ok(combined.builder.finish())
}
