//! One entry of a time alignment, like a line of a CTM file.

use serde::{Deserialize, Serialize};

/// A word or a phone of the best path, with the frames that it covers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WordSpan {
    /// The word, or the phone's name.
    pub word: String,
    /// The first frame, counted from 1.
    pub first: usize,
    /// The last frame, inclusive.
    pub last: usize,
}
