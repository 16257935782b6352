//! Input labels extended with auxiliary symbols, which are Kaldi's disambiguation symbols such as
//! `#1` and `#2`.
//!
//! An auxiliary symbol is stored in the tag of an input-ε arc. The tag is an extra field that
//! otherwise holds the arc's line in the source text. Determinization and minimization treat the
//! symbol as a distinct label, which keeps homophones apart. Every other algorithm sees only the ε,
//! so the symbols never have to be removed.

use super::tag::AUXILIARY_BIT;
use super::{Arc, EPSILON, Label, Symbols, Tag};

/// An input label, ε or an auxiliary symbol. The default is ε, and auxiliary symbols sort last. The
/// value is the label itself, or `AUXILIARY_BIT` (the top bit) plus the symbol's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExtendedLabel(u32);

impl ExtendedLabel {
    /// Returns the auxiliary symbol `#number`, where `number` counts from 1.
    pub fn auxiliary(number: u32) -> Self {
        Self(AUXILIARY_BIT + number)
    }

    /// Returns the first auxiliary symbol that sorts after this value.
    pub fn next_auxiliary(self) -> Self {
        Self(self.0.max(AUXILIARY_BIT) + 1)
    }

    /// Returns the ordinary input label, which is ε for an auxiliary symbol.
    pub fn label(self) -> Label {
        if self.0 < AUXILIARY_BIT { self.0 } else { EPSILON }
    }

    /// Returns an arc that has this input, and default values in its other fields.
    pub fn arc(self) -> Arc {
        // As a tag, an ordinary label would look like a line number, so `without_line` clears it.
        Arc { input: self.label(), tag: Tag(self.0).without_line(), ..Arc::default() }
    }

    /// Returns the name to display, such as `a`, `ε` or `#1`.
    pub fn display_name(self, inputs: &Symbols) -> String {
        match self.0.checked_sub(AUXILIARY_BIT) {
            Some(number) => format!("#{number}"),
            None => inputs.display_name(self.0).into(),
        }
    }
}

impl Arc {
    /// Returns the arc's auxiliary symbol if it has one, and otherwise its input label.
    #[inline(always)]
    pub(crate) fn input_or_auxiliary(&self) -> ExtendedLabel {
        ExtendedLabel(if self.input == EPSILON { self.tag.without_line().0 } else { self.input })
    }
}
