//! Limits on sizes. Work that exceeds a limit fails with an error, instead of exhausting memory.

use crate::{Error, Result};

/// An upper bound, with the error message for exceeding it.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// The largest amount allowed.
    pub most: usize,
    message: &'static str,
}

impl Limit {
    pub(crate) const fn new(most: usize, message: &'static str) -> Self {
        Self { most, message }
    }

    /// Fails if `amount` exceeds the limit.
    #[inline(always)]
    pub(crate) fn check(self, amount: usize) -> Result<()> {
        if amount > self.most { Err(limit_error(self.message)) } else { Ok(()) }
    }
}

/// Builds the error. It is a separate, cold function so that `check` stays small in hot loops.
#[cold]
#[inline(never)]
fn limit_error(message: &str) -> Error {
    Error::Limit(message.into())
}

/// The limit on the bytes in one file.
pub const FILE_BYTES: Limit = Limit::new(256 << 20, "The file is over the limit of 256 MB.");
/// The limit on the bytes that a gzipped or zipped file unpacks to.
pub(crate) const UNPACKED_BYTES: Limit =
    Limit::new(FILE_BYTES.most, "Unpacked, the file is over the limit of 256 MB.");
/// The limit on the states in a machine.
pub const STATES: Limit =
    Limit::new(5_000_000, "The machine is over the limit of 5 million states.");
/// The limit on the arcs in a machine, including the result of ε-removal.
pub const ARCS: Limit = Limit::new(10_000_000, "The machine is over the limit of 10 million arcs.");
/// The limit on the elements in all the weighted subsets of one determinization. The message calls
/// a subset a vector, as the page does.
pub(crate) const SUBSET_ELEMENTS: Limit =
    Limit::new(25_000_000, "The new states' vectors are over the limit of 25 million entries.");
/// The limit on the arc visits of one operation. An arc counts each time that it is visited.
pub(crate) const OPERATION_WORK: Limit =
    Limit::new(500_000_000, "The operation is over the limit of 500 million arcs followed.");
/// The limit on the frames in one input.
pub const FRAMES: Limit = Limit::new(1_000_000, "The input is over the limit of 1 million frames.");
/// The limit on the utterances in a test set.
pub(crate) const UTTERANCES: Limit =
    Limit::new(1_000_000, "The set is over the limit of 1 million utterances.");
/// The limit on the numbers in a score matrix.
pub const CELLS: Limit =
    Limit::new(50_000_000, "The scores are over the limit of 50 million cells.");
/// The limit on the bytes of tokens that one decode stores for its traceback.
pub const TRACE_BYTES: Limit = Limit::new(
    1 << 30,
    "The decode's stored trace is over the limit of 1 GB. Use a narrower beam: lower θ or κ.",
);
/// The limit on the nesting depth of arrays and objects in JSON.
pub const JSON_DEPTH: Limit = Limit::new(64, "The JSON is nested over the limit of 64 levels.");
/// The limit on the rows, and on the columns, of a dense matrix.
pub const DENSE_STATES: Limit = Limit::new(1024, "Matrix forms are limited to 1,024 states.");
