//! Reads and writes AT&T text, the format of `fstcompile` and `fstprint`, with the dialects of the
//! HFST, foma and k2 toolkits.
//!
//! ```text
//! 0 1 a x 0.5    an arc: source, target, input, output, optional weight
//! 1 2.5          a final state, with an optional weight
//! ```

mod escapes;
mod labels;
mod read;
mod rows;
mod write;

pub(crate) use escapes::{escape, unescape};
pub(crate) use labels::is_epsilon;
pub(super) use read::read;
pub(crate) use rows::{Row, Section};
