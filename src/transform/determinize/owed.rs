//! The output that a path has written and the new machine has not yet.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::fst::{EPSILON, Label};
use crate::transform::nearness::Index;
use crate::tropical::digraph::Groups;

/// A string of labels as a number, equal exactly when the strings are. The empty string and each
/// single label are their own numbers, since most strings are no longer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Owed(u32);

const FIRST_LONG: u32 = 1 << 31;

impl Owed {
    pub const NOTHING: Self = Self(EPSILON);
}

pub(super) struct Strings {
    long: Groups<Label>,
    index: Index,
    /// Labels copied since this was last cleared.
    pub work: usize,
}

impl Strings {
    pub fn new() -> Self {
        Self { long: Groups::new(), index: Index::default(), work: 0 }
    }

    /// How many labels it holds.
    pub fn size(&self) -> usize {
        self.long.items().len()
    }

    #[inline(always)]
    pub fn labels<'a>(&'a self, owed: &'a Owed) -> &'a [Label] {
        match owed.0 {
            EPSILON => &[],
            1..FIRST_LONG => std::slice::from_ref(&owed.0),
            long => self.long.of(long - FIRST_LONG),
        }
    }

    /// ε if there is none.
    #[inline(always)]
    pub fn first(&self, owed: Owed) -> Label {
        self.labels(&owed).first().copied().unwrap_or(EPSILON)
    }

    #[inline(always)]
    pub fn extended(&mut self, owed: Owed, label: Label) -> Owed {
        match (owed, label) {
            (_, EPSILON) => owed,
            (Owed::NOTHING, _) => Owed(label),
            _ => self.number_of([self.labels(&owed), &[label]].concat()),
        }
    }

    #[inline(always)]
    pub fn without_first(&mut self, owed: Owed) -> Owed {
        match *self.labels(&owed) {
            [] | [_] => Owed::NOTHING,
            [_, last] => Owed(last),
            [_, ref rest @ ..] => self.number_of(rest.to_vec()),
        }
    }

    fn number_of(&mut self, labels: Vec<Label>) -> Owed {
        self.work += labels.len();
        let hash = FxBuildHasher.hash_one(&labels) as u32;
        let number =
            self.index.find(&[hash], |known| self.long.of(known) == labels).unwrap_or_else(|| {
                self.index.insert(hash, self.long.len() as u32);
                self.long.push_group(labels);
                self.long.len() as u32 - 1
            });
        Owed(FIRST_LONG + number)
    }
}
