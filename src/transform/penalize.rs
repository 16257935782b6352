//! The word insertion penalty, which is a fixed cost for each output label.

use crate::fst::{Fst, FstData, Shared};
use crate::number::format_short;
use crate::{Error, Result};

/// Returns the machine with `cost` added to each arc whose output is not ε. A positive cost favours
/// fewer words, and a negative cost favours more.
///
/// States keep their ids. Fails unless `cost` is within ±1e100, which keeps the sums along paths
/// from overflowing. It costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::penalize};
/// let fst = Fst::read(b"0 1 a A 3\n1 2 b <eps> 1\n2", &Default::default())?;
/// assert_eq!(penalize(&fst, 2.0)?.to_text(), "0\t1\ta\tA\t5\n1\t2\tb\t<eps>\t1\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn penalize(fst: &Fst, cost: f64) -> Result<Fst> {
    if !(-1e100..=1e100).contains(&cost) {
        return Err(Error::invalid_option(
            "The word penalty",
            "a number within ±1e100",
            format_short(cost),
        ));
    }
    if cost == 0.0 {
        return Ok(fst.clone());
    }
    let mut data = FstData::clone(&fst.0);
    for arc in data.arcs.items_mut().iter_mut().filter(|arc| fst.outputs().begins_word(arc.output))
    {
        arc.weight += cost;
    }
    Ok(data.into())
}

/// Returns the machine with a decode's word penalty, in place of any that it has. Unlike [`penalize`], this
/// records the penalty, so that a lattice can keep it apart from the graph costs.
pub(crate) fn with_word_penalty(fst: &Fst, penalty: f64) -> Result<Fst> {
    if penalty == fst.word_penalty() {
        return Ok(fst.clone());
    }
    let mut penalized = penalize(fst, penalty - fst.word_penalty())?;
    Shared::make_mut(&mut penalized.0).word_penalty.0 = penalty;
    Ok(penalized)
}
