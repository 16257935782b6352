//! Builds machines from a list of words with counts: a unigram grammar, and a lexicon in the form
//! of a prefix tree (trie) of letters.

use rustc_hash::FxHashMap;

use super::{Arc, Fst, FstData, Naming, State, Symbols};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::weight::from_probability;
use crate::{Result, limits};

/// The start state.
const ROOT: State = 0;
/// The prefix tree's only final state. An arc that reads a space leads from it back to the root.
const WORD_END: State = 1;

impl Fst {
    /// Creates a unigram grammar. It has one state, with a self-loop for each word that weighs −log
    /// of the word's relative frequency.
    pub(crate) fn unigrams(words: &[(&str, f64)]) -> Result<Self> {
        limits::ARCS.check(words.len())?;
        let total: f64 = words.iter().map(|(_, count)| count).sum();
        let mut symbols = Symbols::for_words();
        let mut arcs = Groups::new();
        arcs.push_group(words.iter().map(|&(word, count)| {
            let (weight, label) = (from_probability(count / total), symbols.find_or_add(word));
            Arc { weight, input: label, output: label, ..Arc::default() }
        }));
        Ok(FstData::acceptor(ROOT, vec![0.0], arcs, symbols).into())
    }

    /// Creates a prefix tree that reads letters and writes words. The counts must be positive.
    ///
    /// A word's cost, −log of its relative frequency, is on the last arc of its path, which reads ε
    /// and outputs the word. Pruning therefore cannot use that cost early unless the weights are
    /// pushed.
    pub(crate) fn lexicon(words: &[(&str, f64)]) -> Result<Self> {
        let total: f64 = words.iter().map(|(_, count)| count).sum();
        let mut inputs = Symbols::new("<eps>", Naming::Table);
        let mut outputs = Symbols::new("<eps>", Naming::Table);
        let space = inputs.find_or_add(" ");
        let mut arcs = vec![(WORD_END, Arc { target: ROOT, input: space, ..Arc::default() })];
        // Every later state is named after the prefix that leads to it.
        let mut names = vec!["start".to_owned(), "end".into()];
        // Maps a state and a letter to the state that the letter leads to.
        let mut children = FxHashMap::default();
        for &(word, count) in words {
            let mut state = ROOT;
            for (offset, letter) in word.char_indices() {
                let source = state;
                let end = offset + letter.len_utf8();
                state = *children.entry((source, letter)).or_insert_with(|| {
                    let target = names.len() as State;
                    let input = inputs.find_or_add(&word[offset..end]);
                    arcs.push((source, Arc { target, input, ..Arc::default() }));
                    names.push(word[..end].into());
                    target
                });
            }
            let weight = from_probability(count / total);
            let output = outputs.find_or_add(word);
            arcs.push((state, Arc { weight, target: WORD_END, output, ..Arc::default() }));
            limits::STATES.check(names.len())?;
            limits::ARCS.check(arcs.len())?;
        }
        let mut finals = vec![INF; names.len()];
        finals[WORD_END as usize] = 0.0;
        let arcs = Groups::collect(names.len(), || arcs.iter().copied());
        let fst_data = FstData::numbered(ROOT, finals, arcs, [inputs, outputs]);
        Ok(FstData { state_names: names.into(), ..fst_data }.into())
    }
}
