//! The fast path of minimization, which guesses the equivalence classes by hashing and then
//! verifies them.
//!
//! After k rounds, a state's signature is a hash of its paths of up to k arcs and of their final
//! weights. Equivalent states always have the same signature, so the guess never separates them. If
//! every state also agrees with its class's representative arc for arc, then the guess merges no
//! states wrongly either. Each round costs O(V + E), and the number of rounds is bounded.
//!
//! The inner loops are called once for each block of states and are never inlined, because browsers
//! switch to a WebAssembly function's optimised code only at its next call.

use std::ops::Range;

use super::approx_hash::HashIndex;
use super::progress::Progress;
use crate::Result;
use crate::fst::{Fst, State};

/// The number of rounds of hashing before each verification. Each round looks one arc further
/// ahead.
const ROUNDS_PER_VERIFICATION: usize = 14;
/// The number of failed verifications after which the fast path gives up.
const MAX_VERIFICATIONS: usize = 3;

/// A pushed machine whose labels and weights have been encoded as numbers.
pub(super) struct EncodedFst<'a> {
    pub fst: &'a Fst,
    /// The code of each arc. Arcs with the same labels and weight have the same code.
    pub arc_codes: &'a [u32],
    /// The code of each state's final weight.
    pub final_codes: &'a [u32],
}

/// Combines a code with a hash. The multipliers are odd constants that spread the bits well.
#[inline(always)]
fn mix(code: u32, hash: u64) -> u64 {
    let spread = (hash ^ u64::from(code)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29).wrapping_add(1)
}

impl EncodedFst<'_> {
    /// Returns the class of each state, as the lowest state that is equivalent to it. Returns
    /// `None` if the guess could not be verified, as happens when some states differ only many arcs
    /// ahead.
    pub fn classes_by_signature(&self, progress: &mut Progress) -> Result<Option<Vec<u32>>> {
        let mut signatures = Vec::from_iter(self.final_codes.iter().map(|&code| mix(code, 0)));
        let mut next_signatures = signatures.clone();
        for round in 1..=MAX_VERIFICATIONS * ROUNDS_PER_VERIFICATION {
            self.fst
                .state_blocks()
                .for_each(|block| self.update_signatures(block, &signatures, &mut next_signatures));
            std::mem::swap(&mut signatures, &mut next_signatures);
            // These rounds are not counted as work, so that Hopcroft's algorithm still has the
            // whole work limit if the guess fails. They fill the first half of the progress bar.
            progress
                .report(round as f64 / (2 * MAX_VERIFICATIONS * ROUNDS_PER_VERIFICATION) as f64)?;
            if round % ROUNDS_PER_VERIFICATION == 0 {
                let representatives = self.find_representatives(&signatures);
                if self.fst.state_blocks().all(|block| self.verify(block, &representatives)) {
                    return Ok(Some(representatives));
                }
            }
        }
        Ok(None)
    }

    /// Computes the next round's signatures for the states in `block`, from the codes of their arcs
    /// and the signatures of the arcs' targets.
    #[inline(never)]
    fn update_signatures(
        &self,
        block: Range<State>,
        signatures: &[u64],
        next_signatures: &mut [u64],
    ) {
        let arcs = &self.fst.0.arcs;
        for state in block {
            let mut sum = signatures[state as usize];
            // The arcs' hashes are added, so that the order of the arcs does not matter.
            for arc_index in arcs.range(state) {
                let target_signature = signatures[arcs.items()[arc_index].target as usize];
                sum = sum.wrapping_add(mix(self.arc_codes[arc_index], target_signature));
            }
            next_signatures[state as usize] = sum;
        }
    }

    /// Returns each state's representative, which is the lowest state with the same signature.
    fn find_representatives(&self, signatures: &[u64]) -> Vec<State> {
        let mut index = HashIndex::with_capacity(signatures.len());
        Vec::from_iter(
            self.fst.states().map(|state| find_representative(&mut index, signatures, state)),
        )
    }

    /// Returns whether each state in `block` has the same final weight as its representative, and
    /// arcs with the same codes into the same classes.
    #[inline(never)]
    fn verify(&self, block: Range<State>, representatives: &[State]) -> bool {
        let arcs = &self.fst.0.arcs;
        let transition = |arc_index: usize| {
            (self.arc_codes[arc_index], representatives[arcs.items()[arc_index].target as usize])
        };
        let sorted_transitions = |state| {
            let mut transitions = Vec::from_iter(arcs.range(state).map(transition));
            transitions.sort_unstable();
            transitions
        };
        block.filter(|&state| representatives[state as usize] != state).all(|state| {
            let representative = representatives[state as usize];
            self.final_codes[state as usize] == self.final_codes[representative as usize]
                && (arcs
                    .range(state)
                    .map(transition)
                    .eq(arcs.range(representative).map(transition))
                    || sorted_transitions(state) == sorted_transitions(representative))
        })
    }
}

/// Returns the first state in `index` with the same signature as `state`. If there is none, adds
/// `state` to the index and returns it.
#[inline(never)]
fn find_representative(index: &mut HashIndex, signatures: &[u64], state: State) -> State {
    let hash = signatures[state as usize];
    let short_hash = (hash >> 32) as u32;
    index.find(&[short_hash], |other| signatures[other as usize] == hash).unwrap_or_else(|| {
        index.insert(short_hash, state);
        state
    })
}
