//! Readers and writers for machines, symbol tables, score matrices and related files. A file's
//! format is recognised from its content, never from its name.
//!
//! Any file may be gzipped. [`open`] takes a set of files and works out the role of each.

mod arpa;
pub(crate) mod att;
mod byte_source;
mod container;
mod ctc_blank;
mod ctc_languages;
pub(crate) mod encoding;
pub(crate) mod hmm;
mod json;
mod kaldi;
mod lexicon;
mod machine;
mod npy;
pub(crate) mod numeral;
mod openfst;
mod read_options;
mod scores;
mod symbol_table;
mod table;
mod test_set;
pub(crate) mod text;
mod transcripts;
mod unsupported;

// These serve the project's web page and change with it: they are not part of the crate's API.
#[doc(hidden)]
pub mod ctc_columns;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod matrix;
#[doc(hidden)]
pub mod opening;
#[doc(hidden)]
pub mod symbol_string;
#[doc(hidden)]
pub mod vocabulary;
#[doc(hidden)]
pub mod word_list;
#[doc(hidden)]
pub use hmm::join::{join_tables, read_tables};
#[doc(hidden)]
pub use machine::{Model, ModelKind, ModelOptions};
#[doc(hidden)]
pub use {
    byte_source::ByteSource, kaldi::TransitionModel, scores::set::ScoreSet, test_set::TestSet,
    transcripts::Transcripts,
};

pub use opening::{File, OpenOptions, Opened, Role, open};
pub use read_options::ReadOptions;
pub use scores::ScoreOptions;
