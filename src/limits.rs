//! The sizes past which work is refused instead of exhausting memory.

use crate::{Error, Result};

/// A named upper bound.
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

    #[inline(always)]
    pub(crate) fn check(self, amount: usize) -> Result<()> {
        if amount > self.most { Err(passed(self.message)) } else { Ok(()) }
    }
}

#[cold]
#[inline(never)]
fn passed(message: &str) -> Error {
    Error::Limit(message.into())
}

/// Bytes in one file.
pub const FILE_BYTES: Limit = Limit::new(256 << 20, "The file is over the limit of 256 MB.");
/// Bytes that a gzipped or zipped file unpacks to.
pub(crate) const UNPACKED_BYTES: Limit =
    Limit::new(FILE_BYTES.most, "Unpacked, the file is over the limit of 256 MB.");
/// States in a machine.
pub const STATES: Limit =
    Limit::new(5_000_000, "The machine is over the limit of 5 million states.");
/// Arcs in a machine, also after ε-removal.
pub const ARCS: Limit = Limit::new(10_000_000, "The machine is over the limit of 10 million arcs.");
/// Entries in all the vectors of one determinization.
pub(crate) const VECTOR_ENTRIES: Limit =
    Limit::new(25_000_000, "The new states' vectors are over the limit of 25 million entries.");
/// Arcs that one operation looks at, counting each time that it does.
pub(crate) const OPERATION_WORK: Limit =
    Limit::new(500_000_000, "The operation is over the limit of 500 million arcs followed.");
/// Frames of input.
pub const FRAMES: Limit = Limit::new(1_000_000, "The input is over the limit of 1 million frames.");
/// Utterances in a test set.
pub(crate) const UTTERANCES: Limit =
    Limit::new(1_000_000, "The set is over the limit of 1 million utterances.");
/// Numbers in a score matrix.
pub const CELLS: Limit =
    Limit::new(50_000_000, "The scores are over the limit of 50 million cells.");
/// Bytes of survivors that one decode stores.
pub const TRACE_BYTES: Limit = Limit::new(
    1 << 30,
    "The decode's stored trace is over the limit of 1 GB. Use a narrower beam: lower θ or κ.",
);
/// Depth of arrays and objects in JSON.
pub const JSON_DEPTH: Limit = Limit::new(64, "The JSON is nested over the limit of 64 levels.");
/// Rows or columns of a dense matrix.
pub const DENSE_STATES: Limit = Limit::new(1024, "Matrix forms are limited to 1,024 states.");
