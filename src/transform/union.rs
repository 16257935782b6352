//! The union of two machines, which accepts the string pairs of either.

use super::derived::Derived;
use super::disjoint_union::{DisjointUnion, num_states_copied};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;

/// Returns a machine that gives each string pair the smaller of its weights in the two operands. A
/// new start state has an ε:ε arc to each old start state.
///
/// Labels are matched by name if both machines have names for them, and otherwise by number. Fails
/// if the result exceeds the size limits. It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::{best_paths, union}};
/// let costly = Fst::read(b"0 1 a A 3\n1", &Default::default())?;
/// let cheap = Fst::read(b"0 1 a A 2\n1", &Default::default())?;
/// assert_eq!(best_paths(&union(&costly, &cheap)?, 1)?[0].cost, 2.0);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn union(first: &Fst, second: &Fst) -> Result<Fst> {
    Ok(union_with_origins(first, second)?.fst)
}

/// Builds the union as [`union()`] does, and also returns the old state that each new state copies.
pub(crate) fn union_with_origins(first: &Fst, second: &Fst) -> Result<Derived> {
    let mut combined = DisjointUnion::new(first, second)?;
    let arc_to_start = |fst: &Fst, target| {
        fst.start().map(|_| Arc { weight: fst.initial_weight(), target, ..Arc::default() })
    };
    // The new start is state 0, and each operand's copy begins with that operand's start.
    let start_arcs = [arc_to_start(first, 1), arc_to_start(second, 1 + num_states_copied(first))];
    combined.builder.initial_weight = 0.0;
    combined.builder.add_state([], start_arcs.into_iter().flatten(), INF)?;
    combined.copy(0, |final_weight| (final_weight, None))?;
    combined.copy(1, |final_weight| (final_weight, None))?;
    Ok(combined.builder.finish())
}
