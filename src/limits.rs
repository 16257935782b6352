//! Limits on sizes. Work that exceeds a limit fails with an error, instead of exhausting memory.
//!
//! The constants here are the defaults, which suit the 4 GB that WebAssembly can address. A native
//! program can choose others with [`Limits`].

use std::cell::Cell;

use crate::{Error, Result};

/// The limits that a program can change. Start from `Limits::default()`.
///
/// A [`Job`](crate::job::Job) has its limits in its settings. [`Limits::apply`] sets them for any
/// other work.
///
/// ```
/// use tropiscope::{fst::Fst, limits::Limits};
/// let read = || Fst::read(b"0 1 a a\n1 2 b b\n2", &Default::default());
/// let mut limits = Limits::default();
/// limits.states = 2;
/// assert_eq!(limits.apply(read).unwrap_err().code(), "limit");
/// assert!(read().is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes in one file, packed or unpacked.
    pub file_bytes: usize,
    /// The states in a machine. A value above 2³⁰ counts as 2³⁰.
    pub states: usize,
    /// The arcs in a machine. A value above 2³⁰ counts as 2³⁰.
    pub arcs: usize,
    /// The elements in all the weighted subsets of one determinization. A value above 2³⁰ counts as
    /// 2³⁰.
    pub subset_elements: usize,
    /// The arc visits of one operation.
    pub operation_work: usize,
    /// The frames in one input. A value above 2³⁰ counts as 2³⁰.
    pub frames: usize,
    /// The numbers in a score matrix.
    pub cells: usize,
    /// The bytes that one decode stores for its traceback. A value above 16 GB counts as 16 GB.
    pub trace_bytes: usize,
}

/// States, arcs, frames and the decoder's tokens are numbered in 32 bits, some of which hold flags.
const MAX_COUNT: usize = 1 << 30;

const DEFAULTS: Limits = Limits {
    file_bytes: 256 << 20,
    states: 5_000_000,
    arcs: 10_000_000,
    subset_elements: 25_000_000,
    operation_work: 500_000_000,
    frames: 1_000_000,
    cells: 50_000_000,
    trace_bytes: 1 << 30,
};

thread_local! {
    /// The limits that are in force. They belong to the thread, and are not passed as an argument,
    /// because nearly every reader and algorithm checks one of them.
    static CURRENT: Cell<Limits> = const { Cell::new(DEFAULTS) };
}

impl Default for Limits {
    fn default() -> Self {
        DEFAULTS
    }
}

impl Limits {
    /// Returns the result of `work`, which runs on this thread with these limits in force.
    pub fn apply<T>(self, work: impl FnOnce() -> T) -> T {
        /// Puts the earlier limits back, even if the work panics.
        struct Restore(Limits);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(Self {
            states: self.states.min(MAX_COUNT),
            arcs: self.arcs.min(MAX_COUNT),
            subset_elements: self.subset_elements.min(MAX_COUNT),
            frames: self.frames.min(MAX_COUNT),
            trace_bytes: self.trace_bytes.min(MAX_COUNT.saturating_mul(16)),
            ..self
        }));
        work()
    }
}

/// An upper bound, with the error message for exceeding it.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// The largest amount allowed, unless a program has changed it with [`Limits`].
    pub most: usize,
    /// Picks this limit's field, if it is one that a program can change.
    setting: Option<fn(&Limits) -> usize>,
    /// The message. It may have `{count}` or `{bytes}` in the place of the limit.
    message: &'static str,
}

impl Limit {
    /// Returns a limit that no setting changes.
    pub(crate) const fn new(most: usize, message: &'static str) -> Self {
        Self { most, setting: None, message }
    }

    const fn set_by(self, setting: fn(&Limits) -> usize) -> Self {
        Self { setting: Some(setting), ..self }
    }

    /// Returns the largest amount that is allowed on this thread now.
    #[inline(always)]
    pub(crate) fn current(self) -> usize {
        self.setting.map_or(self.most, |setting| setting(&CURRENT.get()))
    }

    /// Fails if `amount` exceeds the limit.
    #[inline(always)]
    pub(crate) fn check(self, amount: usize) -> Result<()> {
        let most = self.current();
        if amount > most { Err(limit_error(self.message, most)) } else { Ok(()) }
    }
}

/// Builds the error. It is a separate, cold function so that `check` stays small in hot loops.
#[cold]
#[inline(never)]
fn limit_error(message: &str, most: usize) -> Error {
    let in_units = |units: &[(usize, &str)]| {
        let unit = units.iter().find(|&&(size, _)| most >= size && most.is_multiple_of(size));
        unit.map_or(most.to_string(), |(size, name)| format!("{} {name}", most / size))
    };
    let count = in_units(&[(1_000_000, "million")]);
    let bytes = in_units(&[(1 << 30, "GB"), (1 << 20, "MB"), (1, "bytes")]);
    Error::Limit(message.replace("{count}", &count).replace("{bytes}", &bytes))
}

/// The limit on the bytes in one file.
pub const FILE_BYTES: Limit =
    Limit::new(DEFAULTS.file_bytes, "The file is over the limit of {bytes}.")
        .set_by(|limits| limits.file_bytes);
/// The limit on the bytes that a gzipped or zipped file unpacks to.
pub(crate) const UNPACKED_BYTES: Limit =
    Limit::new(DEFAULTS.file_bytes, "Unpacked, the file is over the limit of {bytes}.")
        .set_by(|limits| limits.file_bytes);
/// The limit on the states in a machine.
pub const STATES: Limit =
    Limit::new(DEFAULTS.states, "The machine is over the limit of {count} states.")
        .set_by(|limits| limits.states);
/// The limit on the arcs in a machine, including the result of ε-removal.
pub const ARCS: Limit = Limit::new(DEFAULTS.arcs, "The machine is over the limit of {count} arcs.")
    .set_by(|limits| limits.arcs);
/// The limit on the elements in all the weighted subsets of one determinization. The message calls
/// a subset a vector, as the page does.
pub(crate) const SUBSET_ELEMENTS: Limit = Limit::new(
    DEFAULTS.subset_elements,
    "The new states' vectors are over the limit of {count} entries.",
)
.set_by(|limits| limits.subset_elements);
/// The limit on the arc visits of one operation. An arc counts each time that it is visited.
pub(crate) const OPERATION_WORK: Limit = Limit::new(
    DEFAULTS.operation_work,
    "The operation is over the limit of {count} arcs followed.",
)
.set_by(|limits| limits.operation_work);
/// The limit on the frames in one input.
pub const FRAMES: Limit =
    Limit::new(DEFAULTS.frames, "The input is over the limit of {count} frames.")
        .set_by(|limits| limits.frames);
/// The limit on the n-grams in a language model that is applied during the search.
pub(crate) const NGRAMS: Limit = Limit::new(50_000_000, "That is over the limit of {count}.");
/// The limit on the survivors of one frame, if a language model is applied during the search.
pub(crate) const PAIRS: Limit =
    Limit::new(500_000, "A frame has over 500,000 survivors. Use a narrower beam: lower θ or κ.");
/// The limit on the utterances in a test set.
pub(crate) const UTTERANCES: Limit =
    Limit::new(1_000_000, "The set is over the limit of {count} utterances.");
/// The limit on the numbers in a score matrix.
pub const CELLS: Limit =
    Limit::new(DEFAULTS.cells, "The scores are over the limit of {count} cells.")
        .set_by(|limits| limits.cells);
/// The limit on the bytes of tokens that one decode stores for its traceback.
pub const TRACE_BYTES: Limit = Limit::new(
    DEFAULTS.trace_bytes,
    "The decode's stored trace is over the limit of {bytes}. Use a narrower beam: lower θ or κ.",
)
.set_by(|limits| limits.trace_bytes);
/// The limit on the nesting depth of arrays and objects in JSON.
pub const JSON_DEPTH: Limit = Limit::new(64, "The JSON is nested over the limit of 64 levels.");
/// The limit on the rows, and on the columns, of a dense matrix.
pub const DENSE_STATES: Limit = Limit::new(1024, "Matrix forms are limited to 1,024 states.");
