//! The extra field of an arc, which holds either the line of text that defined the arc or an
//! auxiliary (disambiguation) symbol. The line lets an error or the editor point at the arc's text.
//! `extended_label.rs` explains how auxiliary symbols are used.

/// The bit that marks an auxiliary symbol. No line number and no label is this large.
pub(super) const AUXILIARY_BIT: u32 = 1 << 31;

/// A line number, or `AUXILIARY_BIT` plus the number of an auxiliary symbol, or 0 for neither.
/// Sharing one field keeps an arc at 24 bytes, so an arc with an auxiliary symbol has no line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tag(pub(super) u32);

impl Tag {
    pub fn of_line(line: u32) -> Self {
        Self(line)
    }

    /// Returns the line, counted from 1, or 0 if there is none.
    pub fn line(self) -> u32 {
        if self.0 < AUXILIARY_BIT { self.0 } else { 0 }
    }

    /// Clears a line number, and keeps an auxiliary symbol.
    pub fn without_line(self) -> Self {
        Self(self.0 - self.line())
    }

    /// Clears an auxiliary symbol, and keeps a line number.
    pub fn without_auxiliary(self) -> Self {
        Self(self.line())
    }
}
