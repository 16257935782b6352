//! Builds the lexicon transducer L, which reads units (phones, letters or word pieces) and writes
//! words. Each word is a path that leaves a root state and returns to it.
//!
//! Where pronunciations are ambiguous, a path ends with an auxiliary (disambiguation) symbol, so
//! that the lexicon can be determinized.
//!
//! A boundary, such as a space, is required only between two words of spaced scripts. Next to a
//! word of an unspaced script, such as Chinese, it is optional.

use super::{Arc, EPSILON, ExtendedLabel, Fst, FstData, Label, Shared, State, Symbols};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Result, limits};

/// The start state, at which every word begins.
const ROOT: State = 0;

/// One entry of a lexicon: a word and a sequence of units for it.
#[derive(Clone, Debug)]
pub(crate) struct Pronunciation {
    /// The word's label, or ε for a silence.
    pub word: Label,
    /// The units' labels, of which there is at least one.
    pub units: Vec<Label>,
    pub cost: f64,
}

/// A unit that covers the positions `from..to` of a word, such as a word piece that covers some of
/// its letters. A word that can be split into units in several ways has overlapping spans.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnitSpan {
    pub from: usize,
    pub to: usize,
    pub unit: Label,
    /// Whether the unit, as a word's first, may come straight after a word of a spaced script. It
    /// may if it marks a boundary itself, or if its own script is unspaced.
    pub may_adjoin: bool,
}

/// Returns, for each sequence of units, the number of the auxiliary symbol that must follow it, or
/// 0 if it needs none. As in Kaldi's `add_lex_disambig.pl`, a sequence needs a symbol if it equals
/// another sequence or is a prefix of one.
pub(crate) fn auxiliary_numbers<T: Ord>(sequences: &[&[T]]) -> Vec<u32> {
    let mut order = Vec::from_iter(0..sequences.len());
    order.sort_by_key(|&index| sequences[index]);
    let mut numbers = vec![0; sequences.len()];
    let mut groups = order.chunk_by(|&a, &b| sequences[a] == sequences[b]).peekable();
    while let Some(group) = groups.next() {
        // In sorted order, a sequence that is a prefix of any other is a prefix of the next one.
        let is_prefix =
            groups.peek().is_some_and(|next| sequences[next[0]].starts_with(sequences[group[0]]));
        if group.len() > 1 || is_prefix {
            (1..).zip(group).for_each(|(number, &index)| numbers[index] = number);
        }
    }
    numbers
}

/// A lexicon transducer under construction. A word is output on its first arc, so that composition
/// with a grammar creates no dead ends. The word's cost is on its last arc.
pub(crate) struct WordLoop {
    /// Each arc with its source state.
    arcs: Vec<(State, Arc)>,
    num_states: State,
    /// The state in which the words of spaced scripts end. It is either the root, or a second final
    /// state in which a boundary is due.
    word_end: State,
    /// The state at each position of the word that is being added, or `None` if it has yet to be
    /// created.
    states: Vec<Option<State>>,
}

impl WordLoop {
    /// Creates a lexicon with no words. If there is a `separator`, such as a space, it is required
    /// between words. It may also repeat, and may begin or end the input. `has_unmarked_starts` says
    /// that some words will have first units that lack the boundary mark which others have.
    pub fn new(separator: Option<Label>, has_unmarked_starts: bool) -> Self {
        let word_end = if separator.is_some() || has_unmarked_starts { ROOT + 1 } else { ROOT };
        // An arc's default target is state 0, the root.
        let to_root =
            |input| [ROOT, word_end].map(|source| (source, Arc { input, ..Arc::default() }));
        let arcs = separator.into_iter().flat_map(to_root).collect();
        Self { arcs, num_states: word_end + 1, word_end, states: Vec::new() }
    }

    /// Creates a lexicon from its entries. Merges duplicates, and adds auxiliary symbols where they
    /// are needed.
    pub fn from_pronunciations(
        entries: Vec<Pronunciation>,
        separator: Option<Label>,
    ) -> Result<Self> {
        Self::with_unspaced_words(entries, separator, &|_| [false; 2])
    }

    /// Creates a lexicon as [`Self::from_pronunciations`] does. `unspaced_ends` says whether a word
    /// begins in an unspaced script, and whether it ends in one.
    pub fn with_unspaced_words(
        mut entries: Vec<Pronunciation>,
        separator: Option<Label>,
        unspaced_ends: &dyn Fn(Label) -> [bool; 2],
    ) -> Result<Self> {
        merge_duplicates(&mut entries);
        let numbers =
            auxiliary_numbers(&Vec::from_iter(entries.iter().map(|entry| &entry.units[..])));
        let mut lexicon = Self::new(separator, false);
        let mut spans = Vec::new();
        for (entry, auxiliary) in entries.iter().zip(numbers) {
            let units = entry.units.iter().enumerate();
            let [may_adjoin, ends_unspaced] = unspaced_ends(entry.word);
            spans.clear();
            spans.extend(units.map(|(from, &unit)| UnitSpan {
                from,
                to: from + 1,
                unit,
                may_adjoin,
            }));
            lexicon.add(entry.word, &spans, entry.cost, auxiliary, ends_unspaced)?;
        }
        Ok(lexicon)
    }

    /// Adds a word. Every chain of adjacent `spans` from position 0 to the last position becomes a
    /// path for the word. `auxiliary` is the number of the auxiliary symbol that ends those paths,
    /// or 0 for none.
    pub fn add(
        &mut self,
        word: Label,
        spans: &[UnitSpan],
        cost: f64,
        auxiliary: u32,
        ends_unspaced: bool,
    ) -> Result<()> {
        let length = spans.iter().map(|span| span.to).max().unwrap_or(0);
        // A silence (the word ε) needs no separator after it.
        let end = if word == EPSILON || ends_unspaced { ROOT } else { self.word_end };
        self.states.clear();
        self.states.resize(length + 1, None);
        self.states[0] = Some(ROOT);
        // With an auxiliary symbol, the last unit leads to a new state. The symbol's arc then leads
        // from there to `end`.
        self.states[length] = (auxiliary == 0).then_some(end);
        for &UnitSpan { from, to, unit, may_adjoin } in spans {
            let (source, target) = (self.state_at(from), self.state_at(to));
            let output = if from == 0 { word } else { EPSILON };
            let weight = if to == length && auxiliary == 0 { cost } else { 0.0 };
            let arc = Arc { weight, target, input: unit, output, ..Arc::default() };
            self.arcs.push((source, arc));
            if from == 0 && may_adjoin && self.word_end != ROOT {
                self.arcs.push((self.word_end, arc));
            }
        }
        if auxiliary > 0 {
            let arc =
                Arc { weight: cost, target: end, ..ExtendedLabel::auxiliary(auxiliary).arc() };
            let source = self.state_at(length);
            self.arcs.push((source, arc));
        }
        limits::STATES.check(self.num_states as usize)?;
        limits::ARCS.check(self.arcs.len())
    }

    /// Returns the state at a position of the current word, and creates the state on first use.
    fn state_at(&mut self, position: usize) -> State {
        *self.states[position].get_or_insert_with(|| {
            self.num_states += 1;
            self.num_states - 1
        })
    }

    /// Returns the transducer, with `units` and `words` as its input and output symbol tables.
    pub fn finish(self, units: Shared<Symbols>, words: Shared<Symbols>) -> Fst {
        let mut finals = vec![INF; self.num_states as usize];
        finals[..=self.word_end as usize].fill(0.0);
        let arcs = Groups::collect(finals.len(), || self.arcs.iter().copied());
        FstData::numbered(ROOT, finals, arcs, [units, words]).into()
    }
}

/// Merges entries that have the same word and units. The first entry remains, with the least of
/// their costs.
fn merge_duplicates(entries: &mut Vec<Pronunciation>) {
    let mut order = Vec::from_iter(0..entries.len());
    order.sort_by_key(|&index| (entries[index].word, &entries[index].units));
    for pair in order.windows(2).rev() {
        let (earlier, later) = (&entries[pair[0]], &entries[pair[1]]);
        if (earlier.word, &earlier.units) == (later.word, &later.units) {
            entries[pair[0]].cost = earlier.cost.min(later.cost);
            // An empty pronunciation marks the duplicate for removal.
            entries[pair[1]].units.clear();
        }
    }
    entries.retain(|entry| !entry.units.is_empty());
}
