//! The states that a decoder searches when it applies a language model during the search.
//!
//! The machine holds each word's unigram cost, and its output symbols carry the whole model. A
//! search state is a [`Pair`] of a machine's state and a history. An arc that writes a word has its
//! unigram cost replaced by the word's cost after that history. The *expanded graph* has a state
//! for every pair, and is far too large to build.

use std::sync::OnceLock;

use super::ngram_model::{NGramModel, NO_HISTORY, word_number};
use super::{Arc, BLANK, EPSILON, Fst, Label, Shared, State, StateId, Symbols};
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
    /// For each state, the source and the input of the last arc on a path to it with the fewest
    /// arcs. They are found when a state is first named.
    shortest_paths: OnceLock<Vec<Option<(State, Label)>>>,
}

impl SearchSpace {
    /// Returns the machine's search space, if its output symbols carry a language model.
    pub fn of(fst: &Fst) -> Option<Self> {
        let model = fst.outputs().language_model.clone()?;
        let mut plain_outputs = model.words.clone();
        if fst.outputs().count() > plain_outputs.count() {
            plain_outputs = Shared::new(fst.outputs().clone());
            Shared::make_mut(&mut plain_outputs).language_model = None;
        }
        Some(Self { fst: fst.clone(), model, plain_outputs, shortest_paths: OnceLock::new() })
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
    fn word_of(&self, output: Label) -> Option<u32> {
        let is_word = output != EPSILON && (output as usize) < self.model.words.count();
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
        let (cost, next_history) = self.model.follow(history, word);
        (Pair::new(next_history, arc.target), arc.weight + (cost - self.unigram_cost(word)))
    }

    /// Loads what [`Self::follow`] will read into the processor's cache. The caller must use the result.
    #[inline(always)]
    pub fn prefetch(&self, history: u32, arc: &Arc) -> u32 {
        self.word_of(arc.output).map_or(0, |word| self.model.prefetch(history, word))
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

    /// Returns the name of the pair with this id: its history, and then the tokens that lead to its
    /// state. An example is `[of the] PEO`. A dot at the end stands for a CTC blank.
    pub fn name(&self, id: StateId) -> String {
        let pair = self.pair_with_id(id);
        let (history, mut state) = (pair.history(), pair.state());
        let (inputs, paths) =
            (self.fst.inputs(), self.shortest_paths.get_or_init(|| self.search()));
        let blank = inputs.find(BLANK);
        let mut tokens = Vec::new();
        while let Some((source, input)) = paths[state as usize] {
            if Some(input) == blank && tokens.is_empty() {
                tokens.push("·");
            } else if Some(input) != blank && input != EPSILON {
                tokens.push(inputs.display_name(input));
            }
            state = source;
        }
        tokens.reverse();
        let separator =
            if tokens.iter().all(|token| token.chars().count() == 1) { "" } else { " " };
        let name =
            format!("[{}] {}", self.model.words_of(history).join(" "), tokens.join(separator));
        name.trim_end().into()
    }

    /// Searches the machine breadth first, and returns the contents of `shortest_paths`.
    fn search(&self) -> Vec<Option<(State, Label)>> {
        let mut paths = vec![None; self.fst.num_states()];
        let mut queue = Vec::from_iter(self.fst.start());
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            for arc in self.fst.arcs_from(state) {
                if paths[arc.target as usize].is_none() && Some(arc.target) != self.fst.start() {
                    paths[arc.target as usize] = Some((state, arc.input));
                    queue.push(arc.target);
                }
            }
            next += 1;
        }
        paths
    }
}
