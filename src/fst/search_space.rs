//! The states that a decoder searches when it applies a language model during the search.
//!
//! The machine holds each word's unigram cost, and its output symbols carry the whole model. A
//! search state is a [`Pair`] of a machine's state and a history. An arc that writes a word has its
//! unigram cost replaced by the word's cost after that history. The *expanded graph* has a state
//! for every pair, and is far too large to build.

use super::ngram_model::{NGramModel, NO_HISTORY, word_number};
use super::{Arc, EPSILON, Fst, Label, Shared, State, StateId, Symbols};
use crate::tropical::INF;

/// A search state. Pairs sort in the order of their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pair(pub u64);

impl Pair {
    #[inline(always)]
    pub fn new(history: u32, state: State) -> Self {
        Self(u64::from(history) << 32 | u64::from(state))
    }

    #[inline(always)]
    pub fn history(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn state(self) -> State {
        self.0 as State
    }
}

#[derive(Debug)]
pub(crate) struct SearchSpace {
    pub fst: Fst,
    pub model: Shared<NGramModel>,
    /// The machine's output symbols without the model.
    pub plain_outputs: Shared<Symbols>,
}

impl SearchSpace {
    /// Returns the machine's search space, if its output symbols carry a language model.
    pub fn of(fst: &Fst) -> Option<Self> {
        let model = fst.outputs().language_model.clone()?;
        let mut plain_outputs = fst.outputs().clone();
        plain_outputs.language_model = None;
        Some(Self { fst: fst.clone(), model, plain_outputs: Shared::new(plain_outputs) })
    }

    /// Returns the pair with this state id.
    pub fn pair_with_id(&self, id: StateId) -> Pair {
        let num_states = self.fst.num_states() as u64;
        Pair::new((id / num_states) as u32, (id % num_states) as State)
    }

    pub fn start(&self) -> Option<Pair> {
        Some(Pair::new(self.model.first_history(), self.fst.start()?))
    }

    /// Returns the model's number for the word that an output label stands for. The model does not
    /// know the letters of spelled words, or the labels that a union has added.
    #[inline(always)]
    pub fn word_of(&self, output: Label) -> Option<u32> {
        let is_word = output != EPSILON && output as usize <= self.model.num_words();
        is_word.then(|| word_number(output))
    }

    /// Returns the pair to which an arc leads after a history, and the arc's weight there.
    #[inline(always)]
    pub fn follow(&self, history: u32, arc: &Arc) -> (Pair, f64) {
        let Some(word) = self.word_of(arc.output) else {
            // The model knows nothing of what follows a word that it lacks.
            let history = if arc.output == EPSILON { history } else { NO_HISTORY };
            return (Pair::new(history, arc.target), arc.weight);
        };
        let (change, next_history) = self.follow_word(history, word);
        (Pair::new(next_history, arc.target), arc.weight + change)
    }

    /// Returns a word's cost after a history less its unigram cost, and the history after the word.
    #[inline(always)]
    pub fn follow_word(&self, history: u32, word: u32) -> (f64, u32) {
        let (cost, next_history) = self.model.follow(history, word);
        (cost - self.unigram_cost(word), next_history)
    }

    fn unigram_cost(&self, word: u32) -> f64 {
        f64::from(self.model.unigrams[word as usize].cost)
    }

    /// Returns a lower bound on an arc's weight after any history.
    pub fn least_weight(&self, arc: &Arc) -> f64 {
        let change =
            |word| f64::from(self.model.least_costs[word as usize]) - self.unigram_cost(word);
        arc.weight + self.word_of(arc.output).map_or(0.0, change)
    }

    pub fn final_weight(&self, pair: Pair) -> f64 {
        match self.fst.final_weights()[pair.state() as usize] {
            INF => INF,
            weight => weight + self.model.final_cost(pair.history()),
        }
    }

    /// Returns a pair's state id, which is the same in every decode of the machine.
    pub fn id(&self, pair: Pair) -> StateId {
        u64::from(pair.history()) * self.fst.num_states() as u64 + u64::from(pair.state())
    }
}
