//! The lexicon L: a loop that reads a word's units and writes the word.

use super::{Arc, EPSILON, Fst, Label, Letter, Parts, Shared, State, Symbols};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Result, limits};

const ROOT: State = 0;

/// One way to say a word.
#[derive(Clone, Debug)]
pub(crate) struct Pronunciation {
    /// ε for a pause.
    pub word: Label,
    /// At least one.
    pub units: Vec<Label>,
    pub cost: f64,
}

/// A unit that covers a stretch of a word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub from: usize,
    pub to: usize,
    pub unit: Label,
}

/// For each spelling, the number of the auxiliary symbol that has to end it, or 0. One is needed
/// where a spelling is another's too, or begins another.
pub(crate) fn auxiliaries<T: Ord>(spellings: &[&[T]]) -> Vec<u32> {
    let mut order = Vec::from_iter(0..spellings.len());
    order.sort_by_key(|&at| spellings[at]);
    let mut numbers = vec![0; spellings.len()];
    let mut runs = order.chunk_by(|&a, &b| spellings[a] == spellings[b]).peekable();
    while let Some(run) = runs.next() {
        let begins_next =
            runs.peek().is_some_and(|next| spellings[next[0]].starts_with(spellings[run[0]]));
        if run.len() > 1 || begins_next {
            (1..).zip(run).for_each(|(number, &at)| numbers[at] = number);
        }
    }
    numbers
}

/// A word is written on its first arc, so that composing with a grammar meets no dead ends. Its cost
/// is on its last.
pub(crate) struct WordLoop {
    arcs: Vec<(State, Arc)>,
    num_states: State,
    /// Where words end: the root, or a final state from which the separator leads to it.
    word_end: State,
    /// Scratch: the state at each position of a word.
    states: Vec<Option<State>>,
}

impl WordLoop {
    /// A separator is needed between words, and allowed anywhere else outside them.
    pub fn new(separator: Option<Label>) -> Self {
        let word_end = State::from(separator.is_some());
        let to_root =
            |input| [ROOT, word_end].map(|source| (source, Arc { input, ..Arc::default() }));
        let arcs = separator.into_iter().flat_map(to_root).collect();
        Self { arcs, num_states: word_end + 1, word_end, states: Vec::new() }
    }

    pub fn of(mut entries: Vec<Pronunciation>, separator: Option<Label>) -> Result<Self> {
        merge_repeats(&mut entries);
        let numbers = auxiliaries(&Vec::from_iter(entries.iter().map(|entry| &entry.units[..])));
        let (mut made, mut pieces) = (Self::new(separator), Vec::new());
        for (entry, auxiliary) in entries.iter().zip(numbers) {
            let units = entry.units.iter().enumerate();
            pieces.clear();
            pieces.extend(units.map(|(from, &unit)| Piece { from, to: from + 1, unit }));
            made.add(entry.word, &pieces, entry.cost, auxiliary)?;
        }
        Ok(made)
    }

    /// Each run of pieces from position 0 to the furthest is a way to read the word.
    pub fn add(&mut self, word: Label, pieces: &[Piece], cost: f64, auxiliary: u32) -> Result<()> {
        let length = pieces.iter().map(|piece| piece.to).max().unwrap_or(0);
        let end = if word == EPSILON { ROOT } else { self.word_end };
        self.states.clear();
        self.states.resize(length + 1, None);
        self.states[0] = Some(ROOT);
        self.states[length] = (auxiliary == 0).then_some(end);
        for &Piece { from, to, unit } in pieces {
            let (source, target) = (self.state_at(from), self.state_at(to));
            let output = if from == 0 { word } else { EPSILON };
            let weight = if to == length && auxiliary == 0 { cost } else { 0.0 };
            self.arcs.push((source, Arc { weight, target, input: unit, output, ..Arc::default() }));
        }
        if auxiliary > 0 {
            let arc = Arc { weight: cost, target: end, ..Letter::auxiliary(auxiliary).arc() };
            let source = self.state_at(length);
            self.arcs.push((source, arc));
        }
        limits::STATES.check(self.num_states as usize)?;
        limits::ARCS.check(self.arcs.len())
    }

    fn state_at(&mut self, position: usize) -> State {
        *self.states[position].get_or_insert_with(|| {
            self.num_states += 1;
            self.num_states - 1
        })
    }

    pub fn finish(self, units: Shared<Symbols>, words: Shared<Symbols>) -> Fst {
        let mut finals = vec![INF; self.num_states as usize];
        finals[..=self.word_end as usize].fill(0.0);
        let arcs = Groups::collect(finals.len(), || self.arcs.iter().copied());
        Parts::numbered(ROOT, finals, arcs, [units, words]).into()
    }
}

/// Of the same word with the same units, the first stays, with the least cost.
fn merge_repeats(entries: &mut Vec<Pronunciation>) {
    let mut order = Vec::from_iter(0..entries.len());
    order.sort_by_key(|&at| (entries[at].word, &entries[at].units));
    for pair in order.windows(2).rev() {
        let (earlier, later) = (&entries[pair[0]], &entries[pair[1]]);
        if (earlier.word, &earlier.units) == (later.word, &later.units) {
            entries[pair[0]].cost = earlier.cost.min(later.cost);
            entries[pair[1]].units.clear();
        }
    }
    entries.retain(|entry| !entry.units.is_empty());
}
