//! Reads and writes OpenFst's binary format for FSTs and symbol tables. Numbers are little-endian,
//! and a string is a 32-bit length followed by its bytes.

mod bytes;
mod read;
mod write;

pub(super) use read::{read, read_symbols};

/// The number with which an FST file begins.
const FST_MAGIC: i32 = 2_125_659_606;
/// The number with which a symbol table begins.
const SYMBOLS_MAGIC: i32 = 2_125_658_996;

// These are the bits of the header's `flags` field.
const HAS_INPUT_SYMBOLS: i32 = 1;
const HAS_OUTPUT_SYMBOLS: i32 = 2;
const IS_ALIGNED: i32 = 4;

/// Returns whether the bytes begin as a binary FST does.
pub(crate) fn is_fst(bytes: &[u8]) -> bool {
    bytes.starts_with(&FST_MAGIC.to_le_bytes())
}

/// Returns whether the bytes begin as a binary symbol table does.
pub(crate) fn is_symbol_table(bytes: &[u8]) -> bool {
    bytes.starts_with(&SYMBOLS_MAGIC.to_le_bytes())
}
