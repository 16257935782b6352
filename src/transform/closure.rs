//! Closure: a machine any number of times.

use super::derived::{Derived, Draft, Origin};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;

/// The Kleene star: none, one or more of the machine's string pairs in a row, with their weights
/// added. A new start is final, and each final state has an ε:ε arc back to the old start.
///
/// Fails past the limits on a machine's size. O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::{best_paths, closure}};
/// let starred = closure(&Fst::read(b"0 1 a A 3\n1", &Default::default())?)?;
/// let costs = Vec::from_iter(best_paths(&starred, 3)?.iter().map(|pair| pair.cost));
/// assert_eq!(costs, [0.0, 3.0, 6.0]);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn closure(fst: &Fst) -> Result<Fst> {
    Ok(derive(fst)?.fst)
}

pub(crate) fn derive(fst: &Fst) -> Result<Derived> {
    let mut draft = Draft::from(&[fst]);
    let to_start = |cost: f64| {
        let weight = cost + fst.initial_weight();
        fst.start().filter(|_| weight < INF).map(|start| Arc {
            weight,
            target: start + 1,
            ..Arc::default()
        })
    };
    draft.initial = 0.0;
    draft.add_state([], to_start(0.0), 0.0)?;
    for (state, &final_weight) in fst.states().zip(fst.final_weights()) {
        let own = fst.arcs_from(state).iter().map(|arc| Arc { target: arc.target + 1, ..*arc });
        draft.add_state(
            [Origin::new(0, fst, state)],
            own.chain(to_start(final_weight)),
            final_weight,
        )?;
    }
    Ok(draft.finish())
}
