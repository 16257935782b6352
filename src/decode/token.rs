//! The decoder's token, in Kaldi's sense. A frame's survivors are the tokens that pruning keeps.

use crate::fst::State;

/// A state that is active in some frame, with its cost and its back-pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token {
    /// The cost of the best path from the start to `state` that consumes the frames so far.
    pub cost: f64,
    pub state: State,
    /// The back-pointer: the index, among the previous frame's survivors, of the token that this
    /// token's path passes through.
    pub parent: u32,
}

impl Token {
    /// Marks a back-pointer that has not been computed. The search for dense HMMs (`dense.rs`)
    /// leaves its back-pointers unknown to save time, and the traceback computes the few that it
    /// needs.
    pub const UNKNOWN_PARENT: u32 = u32::MAX;
}
