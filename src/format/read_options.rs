//! The options for reading a machine, which the AT&T text reader and the OpenFst binary reader
//! share.

use crate::fst::Symbols;

/// Settings that a machine's file does not itself determine. Start from `ReadOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The symbol table for the input labels.
    pub input_symbols: Option<Symbols>,
    /// The symbol table for the output labels.
    pub output_symbols: Option<Symbols>,
    /// Whether an arc line has one label instead of two. If `None`, this is inferred from the
    /// columns.
    pub acceptor: Option<bool>,
    /// Which machine to read, counted from 0, if the text has several separated by `--` lines.
    pub index: Option<usize>,
    /// Whether the machine will decode a score matrix. Input label 0 of a graph from the k2 toolkit
    /// is then the CTC blank and not ε, even if it is on no self-loop.
    pub reads_scores: bool,
}
