//! What an arc carries beside its labels: its line of text, or an auxiliary symbol.
//!
//! An auxiliary symbol #1, #2, … sits on an input-ε arc. Determinization and minimization take it
//! for a label of its own, which keeps words that sound alike apart. To all else it is ε, so it
//! never has to be removed.

use super::{Arc, EPSILON, Label, Symbols};

/// No line and no label is this large.
const AUXILIARY: u32 = 1 << 31;

/// One field serves both, which keeps an arc at 24 bytes. An auxiliary arc has no line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tag(u32);

impl Tag {
    pub fn of_line(line: u32) -> Self {
        Self(line)
    }

    /// Counted from 1; 0 if there is none.
    pub fn line(self) -> u32 {
        if self.0 < AUXILIARY { self.0 } else { 0 }
    }

    pub fn without_line(self) -> Self {
        Self(self.0 - self.line())
    }

    pub fn without_auxiliary(self) -> Self {
        Self(self.line())
    }
}

/// What an arc reads, to determinization and minimization: a label, ε, or an auxiliary symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Letter(u32);

impl Letter {
    /// `number` counts from 1.
    pub fn auxiliary(number: u32) -> Self {
        Self(AUXILIARY + number)
    }

    /// An auxiliary symbol that sorts after this letter.
    pub fn next_auxiliary(self) -> Self {
        Self(self.0.max(AUXILIARY) + 1)
    }

    pub fn label(self) -> Label {
        if self.0 < AUXILIARY { self.0 } else { EPSILON }
    }

    /// An arc that reads it, with all else at its default.
    pub fn arc(self) -> Arc {
        Arc { input: self.label(), tag: Tag(self.0).without_line(), ..Arc::default() }
    }

    pub fn shown(self, inputs: &Symbols) -> String {
        match self.0.checked_sub(AUXILIARY) {
            Some(number) => format!("#{number}"),
            None => inputs.shown(self.0).into(),
        }
    }
}

impl Arc {
    #[inline(always)]
    pub(crate) fn letter(&self) -> Letter {
        Letter(if self.input == EPSILON { self.tag.without_line().0 } else { self.input })
    }
}
