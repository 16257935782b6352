//! Readers and writers for machines, symbol tables, score matrices and related files. A file's
//! format is recognised from its content, never from its name.
//!
//! Any file may be gzipped. Each reader takes one file, and [`detect`](crate::detect) works out
//! which of several files is which.

pub(crate) mod arpa;
pub(crate) mod att;
mod byte_source;
pub(crate) mod chain_machine;
pub(crate) mod container;
mod ctc_blank;
mod ctc_languages;
mod ctc_names;
pub(crate) mod encoding;
pub(crate) mod hmm;
mod json;
pub(crate) mod kaldi;
pub(crate) mod lexicon;
mod line_blocks;
mod machine;
pub(crate) mod npy;
pub(crate) mod numeral;
pub(crate) mod openfst;
mod read_options;
pub(crate) mod scores;
mod symbol_table;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod tokenizer_settings;
pub(crate) mod transcripts;
pub(crate) mod unsupported;

// These serve the project's web page and change with it: they are not part of the crate's API.
#[doc(hidden)]
pub mod ctc_columns;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod matrix;
#[doc(hidden)]
pub mod polynomial;
#[doc(hidden)]
pub mod symbol_string;
#[doc(hidden)]
pub mod vocabulary;
#[doc(hidden)]
pub mod word_list;
#[doc(hidden)]
pub use hmm::join::{join_tables, read_tables};
#[doc(hidden)]
pub use machine::{FstOrHmm, ModelKind, ModelOptions};
#[doc(hidden)]
pub use {
    byte_source::ByteSource, kaldi::TransitionModel, scores::set::ScoreSet,
    transcripts::Transcripts,
};

pub(crate) use machine::read_ngrams;
pub use read_options::ReadOptions;
pub use scores::ScoreOptions;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use byte_source::DiskFile;

// These names were released at this path. Nothing in `format` uses them.
pub use crate::detect::{File, open};
pub use crate::job::{Opened, Role, Settings as OpenOptions};
