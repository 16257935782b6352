//! A refinable partition of states into classes, for Hopcroft's minimization algorithm. The caller
//! marks some states, and then splits every class into its marked and unmarked parts. A split takes
//! time proportional to the number of marked states.

use crate::fst::State;
use crate::tropical::digraph::Groups;

/// The range `first..end` of the partition's `members` that holds one class.
#[derive(Clone, Copy)]
struct Class {
    first: u32,
    end: u32,
    /// The number of marked members. They are at the front of the range.
    num_marked: u32,
}

pub(super) struct Partition {
    /// All the states, with the members of each class next to each other.
    members: Vec<State>,
    /// The position of each state in `members`.
    positions: Vec<u32>,
    /// The class of each state.
    pub class_of: Vec<u32>,
    classes: Vec<Class>,
    /// The classes that have a marked member.
    marked_classes: Vec<u32>,
}

impl Partition {
    /// Returns the partition in which each state has the given class. The classes must be numbered
    /// from 0, with no gaps.
    pub fn new(class_of: Vec<u32>) -> Self {
        let count = class_of.iter().max().map_or(0, |&last| last + 1);
        let grouped = Groups::collect(count as usize, || class_of.iter().copied().zip(0..));
        let mut positions = vec![0; class_of.len()];
        (0..)
            .zip(grouped.items())
            .for_each(|(position, &state)| positions[state as usize] = position);
        let class = |class| {
            let range = grouped.range(class);
            Class { first: range.start as u32, end: range.end as u32, num_marked: 0 }
        };
        let classes = (0..count).map(class).collect();
        Self {
            members: grouped.items().to_vec(),
            positions,
            class_of,
            classes,
            marked_classes: Vec::new(),
        }
    }

    /// Returns the number of classes.
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn members(&self, class: usize) -> &[State] {
        &self.members[self.classes[class].first as usize..self.classes[class].end as usize]
    }

    /// Marks a state for the next split. A state must not be marked twice between two splits.
    #[inline(always)]
    pub fn mark(&mut self, state: State) {
        let class_id = self.class_of[state as usize];
        let class = &mut self.classes[class_id as usize];
        if class.num_marked == 0 {
            self.marked_classes.push(class_id);
        }
        // Swap the state with the first unmarked member of its class.
        let from = self.positions[state as usize];
        let to = class.first + class.num_marked;
        class.num_marked += 1;
        self.positions[self.members[to as usize] as usize] = from;
        self.positions[state as usize] = to;
        self.members.swap(from as usize, to as usize);
    }

    /// Separates each class's marked states from its unmarked states, and clears the marks. The
    /// smaller part becomes a new class with the highest number, which gives Hopcroft's algorithm
    /// its O(E log V) bound.
    pub fn split(&mut self) {
        while let Some(class_id) = self.marked_classes.pop() {
            let class = &mut self.classes[class_id as usize];
            let middle = class.first + std::mem::take(&mut class.num_marked);
            if middle == class.end {
                continue;
            }
            let mut smaller = *class;
            if middle - class.first <= class.end - middle {
                smaller.end = middle;
                class.first = middle;
            } else {
                smaller.first = middle;
                class.end = middle;
            }
            for &state in &self.members[smaller.first as usize..smaller.end as usize] {
                self.class_of[state as usize] = self.classes.len() as u32;
            }
            self.classes.push(smaller);
        }
    }
}
