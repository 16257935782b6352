//! Classes of states that can be split in time proportional to the part that is split off.

use crate::fst::State;
use crate::tropical::digraph::Groups;

#[derive(Clone, Copy)]
struct Class {
    first: u32,
    end: u32,
    /// The marked members stand first.
    marked: u32,
}

pub(super) struct Partition {
    /// Class by class.
    members: Vec<State>,
    /// By state, its place in `members`.
    places: Vec<u32>,
    pub class_of: Vec<u32>,
    classes: Vec<Class>,
    touched: Vec<u32>,
}

impl Partition {
    /// From each state's class. They are numbered from 0, with no gaps.
    pub fn new(class_of: Vec<u32>) -> Self {
        let count = class_of.iter().max().map_or(0, |&last| last + 1);
        let grouped = Groups::collect(count as usize, || class_of.iter().copied().zip(0..));
        let mut places = vec![0; class_of.len()];
        (0..).zip(grouped.items()).for_each(|(place, &state)| places[state as usize] = place);
        let class = |class| {
            let range = grouped.range(class);
            Class { first: range.start as u32, end: range.end as u32, marked: 0 }
        };
        let classes = (0..count).map(class).collect();
        Self { members: grouped.items().to_vec(), places, class_of, classes, touched: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn members(&self, class: usize) -> &[State] {
        &self.members[self.classes[class].first as usize..self.classes[class].end as usize]
    }

    /// A state may be marked once between two splits.
    #[inline(always)]
    pub fn mark(&mut self, state: State) {
        let number = self.class_of[state as usize];
        let class = &mut self.classes[number as usize];
        if class.marked == 0 {
            self.touched.push(number);
        }
        let (from, to) = (self.places[state as usize], class.first + class.marked);
        class.marked += 1;
        self.places[self.members[to as usize] as usize] = from;
        self.places[state as usize] = to;
        self.members.swap(from as usize, to as usize);
    }

    /// Parts each class's marked states from its others. The smaller part becomes a new, last class.
    pub fn split(&mut self) {
        while let Some(number) = self.touched.pop() {
            let class = &mut self.classes[number as usize];
            let middle = class.first + std::mem::take(&mut class.marked);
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
