//! Reading and writing files. A format is recognised from the content, never from a name.

mod att;
mod hmm;
mod json;
mod machine;
mod numeral;
mod openfst;
mod scores;
mod symbol_table;
mod table;
pub(crate) mod text;

// These serve the page and change with it: they are not part of the crate's API.
#[doc(hidden)]
pub mod alphabet;
#[doc(hidden)]
pub mod edit;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod matrix;
#[doc(hidden)]
pub mod sniff;
#[doc(hidden)]
pub mod symbol_string;
#[doc(hidden)]
pub mod word_list;
#[doc(hidden)]
pub use machine::Model;

pub use machine::ReadOptions;
pub use scores::ScoreOptions;
