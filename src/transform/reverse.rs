//! Reversal: every path from its end to its start.

use super::derived::{Derived, Draft, Origin};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;

/// Gives each pair of reversed strings the weight that the pair had. Arcs turn round, a new start
/// has an ε:ε arc to each old final state, and the old start is final.
///
/// Fails past the limits on a machine's size. O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::reverse};
/// let reversed = reverse(&Fst::read(b"0 1 a A 3\n1 2", &Default::default())?)?;
/// assert_eq!(reversed.to_text(), "0\t2\t<eps>\t<eps>\t2\n1\n2\t1\ta\tA\t3\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn reverse(fst: &Fst) -> Result<Fst> {
    Ok(derive(fst)?.fst)
}

pub(crate) fn derive(fst: &Fst) -> Result<Derived> {
    let turned = Groups::collect(fst.num_states(), || {
        fst.arcs().map(|(source, arc)| (arc.target, Arc { target: source + 1, ..*arc }))
    });
    let finals = (1..).zip(fst.final_weights()).filter(|(_, weight)| **weight < INF);
    let mut draft = Draft::from(&[fst]);
    draft.initial = 0.0;
    draft.add_state(
        [],
        finals.map(|(target, &weight)| Arc { weight, target, ..Arc::default() }),
        INF,
    )?;
    for state in fst.states() {
        let final_weight = if fst.start() == Some(state) { fst.initial_weight() } else { INF };
        draft.add_state(
            [Origin::new(0, fst, state)],
            turned.of(state).iter().copied(),
            final_weight,
        )?;
    }
    Ok(draft.finish())
}
