//! Residual outputs, for the determinization of transducers. A residual output is the string of
//! labels that a path of the operand has written and the result has not yet written. The strings
//! are interned, so that each can be copied, compared and hashed as one `u32`.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::fst::{EPSILON, Label};
use crate::transform::approx_hash::HashIndex;
use crate::tropical::digraph::Groups;

/// The id of a string of output labels. Two ids are equal exactly when their strings are equal.
///
/// Most residual outputs have at most one label, so those need no storage. The empty string's id is
/// ε, and the id of a single label is the label itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ResidualOutput(u32);

/// The id of the first string with two or more labels. All labels are below this value.
const FIRST_LONG_ID: u32 = 1 << 31;

impl ResidualOutput {
    pub const EMPTY: Self = Self(EPSILON);
}

/// Stores each residual output of two or more labels once, like Kaldi's `StringRepository`.
pub(super) struct StringRepository {
    /// The labels of each stored string, indexed by its id minus [`FIRST_LONG_ID`].
    long_strings: Groups<Label>,
    /// Finds a stored string by the hash of its labels.
    index: HashIndex,
    /// The number of labels copied since the caller last reset this count. It counts towards the
    /// limit on an operation's work.
    pub work: usize,
}

impl StringRepository {
    pub fn new() -> Self {
        Self { long_strings: Groups::new(), index: HashIndex::default(), work: 0 }
    }

    /// Returns the total number of labels in the stored strings.
    pub fn num_labels(&self) -> usize {
        self.long_strings.items().len()
    }

    #[inline(always)]
    pub fn labels<'a>(&'a self, residual: &'a ResidualOutput) -> &'a [Label] {
        match residual.0 {
            EPSILON => &[],
            1..FIRST_LONG_ID => std::slice::from_ref(&residual.0),
            id => self.long_strings.of(id - FIRST_LONG_ID),
        }
    }

    /// Returns the string's first label, or ε if the string is empty.
    #[inline(always)]
    pub fn first(&self, residual: ResidualOutput) -> Label {
        self.labels(&residual).first().copied().unwrap_or(EPSILON)
    }

    /// Returns the string with `label` appended. Appending ε changes nothing.
    #[inline(always)]
    pub fn append(&mut self, residual: ResidualOutput, label: Label) -> ResidualOutput {
        match (residual, label) {
            (_, EPSILON) => residual,
            (ResidualOutput::EMPTY, _) => ResidualOutput(label),
            _ => self.intern([self.labels(&residual), &[label]].concat()),
        }
    }

    /// Returns the string without its first label. The empty string stays empty.
    #[inline(always)]
    pub fn without_first(&mut self, residual: ResidualOutput) -> ResidualOutput {
        match *self.labels(&residual) {
            [] | [_] => ResidualOutput::EMPTY,
            [_, last] => ResidualOutput(last),
            [_, ref rest @ ..] => self.intern(rest.to_vec()),
        }
    }

    /// Returns the id of a string of two or more labels, and stores the string if it is new.
    fn intern(&mut self, labels: Vec<Label>) -> ResidualOutput {
        self.work += labels.len();
        let hash = FxBuildHasher.hash_one(&labels) as u32;
        let position = self
            .index
            .find(&[hash], |candidate| self.long_strings.of(candidate) == labels)
            .unwrap_or_else(|| {
                self.index.insert(hash, self.long_strings.len() as u32);
                self.long_strings.push_group(labels);
                self.long_strings.len() as u32 - 1
            });
        ResidualOutput(FIRST_LONG_ID + position)
    }
}
