//! Reads an ARPA back-off n-gram language model as an acceptor over words, as Kaldi's `arpa2fst`
//! does.
//!
//! ```text
//! \2-grams:
//! -0.30  the cat  -0.25    log10 probability, the words, optional log10 back-off weight
//! ```
//!
//! Each history that has a continuation or a non-zero back-off weight becomes a state, and backing
//! off is an ε arc. That arc can be taken even where the longer n-gram exists, so many sentences cost
//! less than in the exact model. Time and memory are linear in the size of the file. `store.rs` reads
//! a model that is too large for this, and keeps its back-off exact.

mod fields;
mod header;
mod sections;
pub(crate) mod store;

use rustc_hash::FxHashMap;

pub(crate) use header::{Use, check_head, is_data_header, is_large};
use sections::{Sections, parse_logarithm};

use super::{encoding, text};
use crate::fst::{Arc, EPSILON, Fst, FstData, Label, State, Symbols};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Result, limits};

/// Toolkits write this value, or a lower one, for the logarithm of 0.
const LOG_OF_ZERO: f64 = -99.0;
const NO_SENTENCE_END: &str = "The language model has no “</s>”, so a sentence may end anywhere.";
/// States are named by their histories only up to this number of states. A larger model is never
/// drawn whole, so it needs no names.
const MAX_NAMED_STATES: usize = 10_000;
/// The stand-in label for `<s>`, which never appears on an arc.
const SENTENCE_START: Label = Label::MAX;
/// The stand-in label for `</s>`, which never appears on an arc.
const SENTENCE_END: Label = Label::MAX - 1;
/// The index of the empty n-gram, which is the history of every unigram.
const ROOT: u32 = 0;

impl Fst {
    /// Reads an ARPA language model as an acceptor over words.
    ///
    /// The acceptor has a state for each history, and an ε arc for backing off. The history `<s>`
    /// is the start state, and `</s>` gives the final weights. A cost is −ln(10) times the file's
    /// number. An n-gram whose number is −99 or less gets no arc.
    ///
    /// ```
    /// let model = b"\\data\\\nngram 1=2\n\\1-grams:\n-1 yes\n-2 </s>\n\\end\\";
    /// let grammar = tropiscope::fst::Fst::arpa(model)?;
    /// assert_eq!(grammar.arcs_from(0)[0].weight, std::f64::consts::LN_10);
    /// # Ok::<(), tropiscope::Error>(())
    /// ```
    pub fn arpa(bytes: &[u8]) -> Result<Self> {
        check_head(bytes, Use::AsMachine)?;
        let mut warnings = Vec::new();
        let text = encoding::decode(bytes, &mut warnings)?;
        let model = ArpaModel::read(&text, &mut warnings)?;
        model.into_fst(warnings)
    }
}

/// An n-gram: a history followed by one word. N-grams refer to each other by their indices.
#[derive(Clone, Copy, Default)]
struct NGram {
    /// The cost −ln P(word | history).
    cost: f64,
    /// The cost of backing off from this n-gram when it is the history.
    back_off_cost: f64,
    /// The index of the n-gram that consists of all the words but the last.
    history: u32,
    word: Label,
    /// The index of this n-gram's longest proper suffix in the model, which is where it backs off
    /// to.
    longest_suffix: u32,
    /// Whether the next word's probability depends on this n-gram, so that it needs a state.
    is_history: bool,
}

/// The contents of an ARPA file.
struct ArpaModel {
    words: Symbols,
    /// All the n-grams in the order of the file, after the empty n-gram.
    ngrams: Vec<NGram>,
    /// Each n-gram's index, by (history, word). Those of the highest order are never looked up, so
    /// they are left out.
    index: FxHashMap<(u32, Label), u32>,
    sections: Sections,
}

/// Parses a base-10 logarithm into a cost.
fn parse_cost(field: &str, line: u32) -> Result<f64> {
    match parse_logarithm(field, line)? {
        ..=LOG_OF_ZERO => Ok(INF),
        log => Ok(weight::from_log10(log)),
    }
}

impl ArpaModel {
    /// Parses the text of a whole file.
    fn read(text: &str, warnings: &mut Vec<String>) -> Result<Self> {
        let root = NGram { is_history: true, ..NGram::default() };
        let mut model = Self {
            words: Symbols::for_words(),
            ngrams: vec![root],
            index: FxHashMap::default(),
            sections: Sections::default(),
        };
        for (number, line) in text::lines(text) {
            if let Some(fields) = model.sections.read_line(line, number)? {
                model.add_ngram(&fields, model.sections.order(), number)?;
            }
        }
        // The count of labels includes ε.
        model.sections.finish(model.words.count() - 1, warnings)?;
        Ok(model)
    }

    /// Returns a word's label, and adds a new word to the symbol table.
    fn label(&mut self, word: &str) -> Label {
        match word {
            "<s>" | "<S>" => SENTENCE_START,
            "</s>" | "</S>" => SENTENCE_END,
            _ => self.words.find_or_add(word),
        }
    }

    /// Adds the n-gram on one line, given the line's fields. An n-gram whose history is not in the
    /// model is only counted.
    fn add_ngram(&mut self, fields: &[&str], order: usize, line: u32) -> Result<()> {
        let cost = parse_cost(fields[0], line)?;
        let back_off_cost =
            fields.get(order + 1).map_or(Ok(0.0), |field| parse_cost(field, line))?;
        let history = fields[1..order].iter().try_fold(ROOT, |history, word| {
            let word = self.label(word);
            self.index.get(&(history, word)).copied()
        });
        let Some(history) = history else {
            self.sections.add_orphan(line);
            return Ok(());
        };
        let word = self.label(fields[order]);
        let can_continue = order < self.sections.declared_counts.len() && word != SENTENCE_END;
        if order < self.sections.declared_counts.len() {
            self.index.insert((history, word), self.ngrams.len() as u32);
        }
        self.ngrams[history as usize].is_history = true;
        let longest_suffix = self.find_longest_suffix(history, word);
        self.ngrams.push(NGram {
            cost,
            back_off_cost,
            history,
            word,
            longest_suffix,
            is_history: can_continue && back_off_cost != 0.0,
        });
        limits::ARCS.check(self.ngrams.len())
    }

    /// Returns the index of the longest proper suffix of (history, word) that is in the model.
    fn find_longest_suffix(&self, mut history: u32, word: Label) -> u32 {
        while history != ROOT {
            history = self.ngrams[history as usize].longest_suffix;
            if let Some(&suffix) = self.index.get(&(history, word)) {
                return suffix;
            }
        }
        ROOT
    }

    /// Returns an n-gram's words as a state name. The empty history is named "any".
    fn name_of(&self, ngram: u32) -> String {
        let history_of = |&ngram: &u32| Some(self.ngrams[ngram as usize].history);
        let chain =
            std::iter::successors(Some(ngram), history_of).take_while(|&ngram| ngram != ROOT);
        let mut words = Vec::from_iter(chain.map(|ngram| match self.ngrams[ngram as usize].word {
            SENTENCE_START => "<s>",
            SENTENCE_END => "</s>",
            word => self.words.name(word),
        }));
        words.reverse();
        if words.is_empty() { "any".into() } else { words.join(" ") }
    }

    /// Builds the acceptor.
    fn into_fst(self, mut warnings: Vec<String>) -> Result<Fst> {
        // `states` has the state that each n-gram leads to, and `histories` the n-gram of each
        // state. An n-gram that is not a history shares the state of its longest suffix, which
        // comes earlier.
        let (mut states, mut histories): (Vec<State>, Vec<u32>) = (Vec::new(), Vec::new());
        for (index, ngram) in (0..).zip(&self.ngrams) {
            if ngram.is_history {
                states.push(histories.len() as State);
                histories.push(index);
            } else {
                states.push(states[ngram.longest_suffix as usize]);
            }
        }
        limits::STATES.check(histories.len())?;

        let (mut arcs, mut finals) = (Vec::new(), vec![INF; histories.len()]);
        // The empty n-gram comes first, and has no arc.
        for (ngram, &target) in self.ngrams.iter().zip(&states).skip(1) {
            let source = states[ngram.history as usize];
            let arc = |label, weight, target| Arc {
                weight,
                target,
                input: label,
                output: label,
                ..Arc::default()
            };
            match ngram.word {
                SENTENCE_END => finals[source as usize] = ngram.cost,
                SENTENCE_START | EPSILON => {}
                word => arcs.push((source, arc(word, ngram.cost, target))),
            }
            if ngram.is_history {
                arcs.push((
                    target,
                    arc(EPSILON, ngram.back_off_cost, states[ngram.longest_suffix as usize]),
                ));
            }
        }
        arcs.retain(|(_, arc)| arc.weight < INF);
        limits::ARCS.check(arcs.len())?;
        if finals.iter().all(|&weight| weight == INF) {
            warnings.push(NO_SENTENCE_END.into());
            finals.fill(0.0);
        }
        let start =
            self.index.get(&(ROOT, SENTENCE_START)).map_or(0, |&ngram| states[ngram as usize]);
        let named_histories =
            if histories.len() <= MAX_NAMED_STATES { &histories[..] } else { &[] };
        let state_names = named_histories.iter().map(|&ngram| self.name_of(ngram)).collect();
        let arcs = Groups::collect(finals.len(), || arcs.iter().copied());
        Ok(FstData { state_names, warnings, ..FstData::acceptor(start, finals, arcs, self.words) }
            .into())
    }
}
