//! Reversal, which makes every path of a machine run from its end to its start.

use super::derived::{Derived, DerivedBuilder, Origin};
use crate::Result;
use crate::fst::{Arc, Fst};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;

/// Returns a machine that gives each pair of reversed strings the weight of the original pair.
/// Every arc changes direction, a new start state has an ε:ε arc to each old final state, and the
/// old start becomes final.
///
/// Fails if the result exceeds the size limits. It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::reverse};
/// let reversed = reverse(&Fst::read(b"0 1 a A 3\n1 2", &Default::default())?)?;
/// assert_eq!(reversed.to_text(), "0\t2\t<eps>\t<eps>\t2\n1\n2\t1\ta\tA\t3\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn reverse(fst: &Fst) -> Result<Fst> {
    Ok(reverse_with_origins(fst)?.fst)
}

/// Reverses as [`reverse`] does, and also returns the old state that each new state copies.
pub(crate) fn reverse_with_origins(fst: &Fst) -> Result<Derived> {
    if fst.has_language_model() {
        return Err(crate::Error::Unsupported(
            "This machine cannot be reversed, because its language model is applied during the search."
                .into(),
        ));
    }
    // The new start is state 0, so each old state's index goes up by one.
    let reversed_arcs = Groups::collect(fst.num_states(), || {
        fst.arcs().map(|(source, arc)| (arc.target, Arc { target: source + 1, ..*arc }))
    });
    let finals = (1..).zip(fst.final_weights()).filter(|(_, weight)| **weight < INF);
    let mut builder = DerivedBuilder::new(&[fst]);
    builder.initial_weight = 0.0;
    builder.add_state(
        [],
        finals.map(|(target, &weight)| Arc { weight, target, ..Arc::default() }),
        INF,
    )?;
    for state in fst.states() {
        let final_weight = if fst.start() == Some(state) { fst.initial_weight() } else { INF };
        builder.add_state(
            [Origin::new(0, fst, state)],
            reversed_arcs.of(state).iter().copied(),
            final_weight,
        )?;
    }
    Ok(builder.finish())
}
