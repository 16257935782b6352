//! OpenFst's binary format. It is little-endian, and a string is its length and its bytes.

mod bytes;
mod read;
mod write;

pub(super) use read::{read, read_symbols};

const FST_MAGIC: i32 = 2_125_659_606;
const SYMBOLS_MAGIC: i32 = 2_125_658_996;

const HAS_INPUT_SYMBOLS: i32 = 1;
const HAS_OUTPUT_SYMBOLS: i32 = 2;
const IS_ALIGNED: i32 = 4;

pub(super) fn is_machine(bytes: &[u8]) -> bool {
    bytes.starts_with(&FST_MAGIC.to_le_bytes())
}

pub(super) fn is_symbol_table(bytes: &[u8]) -> bool {
    bytes.starts_with(&SYMBOLS_MAGIC.to_le_bytes())
}
