//! The Kleene closure of a machine, which repeats the machine any number of times.

use super::derived::{Derived, DerivedBuilder, Origin};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;

/// Returns the Kleene star, which accepts zero or more of the machine's string pairs in a row and
/// adds their weights. A new start state is final, and it and each old final state have an ε:ε arc
/// to the old start.
///
/// Fails if the result exceeds the size limits. It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::{best_paths, closure}};
/// let starred = closure(&Fst::read(b"0 1 a A 3\n1", &Default::default())?)?;
/// let costs = Vec::from_iter(best_paths(&starred, 3)?.iter().map(|pair| pair.cost));
/// assert_eq!(costs, [0.0, 3.0, 6.0]);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn closure(fst: &Fst) -> Result<Fst> {
    Ok(closure_with_origins(fst)?.fst)
}

/// Builds the closure as [`closure`] does, and also returns the old state that each new state
/// copies.
pub(crate) fn closure_with_origins(fst: &Fst) -> Result<Derived> {
    let mut builder = DerivedBuilder::new(&[fst]);
    // The new start is state 0, so each old state's index goes up by one.
    let arc_to_old_start = |cost: f64| {
        let weight = cost + fst.initial_weight();
        fst.start().filter(|_| weight < INF).map(|start| Arc {
            weight,
            target: start + 1,
            ..Arc::default()
        })
    };
    builder.initial_weight = 0.0;
    builder.add_state([], arc_to_old_start(0.0), 0.0)?;
    for (state, &final_weight) in fst.states().zip(fst.final_weights()) {
        let old_arcs =
            fst.arcs_from(state).iter().map(|arc| Arc { target: arc.target + 1, ..*arc });
        builder.add_state(
            [Origin::new(0, fst, state)],
            old_arcs.chain(arc_to_old_start(final_weight)),
            final_weight,
        )?;
    }
    Ok(builder.finish())
}
