//! The machines that a word list makes: a prefix tree of its letters, and a grammar.

use rustc_hash::FxHashMap;

use super::{Arc, Fst, Naming, Parts, State, Symbols};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::weight::from_probability;
use crate::{Result, limits};

const ROOT: State = 0;
/// The only final state. A space leads from it back to the root.
const WORD_END: State = 1;

impl Fst {
    /// One state, with a loop for each word that weighs −log of its share of the counts.
    pub(crate) fn unigrams(words: &[(&str, f64)]) -> Result<Self> {
        limits::ARCS.check(words.len())?;
        let total: f64 = words.iter().map(|(_, count)| count).sum();
        let mut symbols = Symbols::for_words();
        let mut arcs = Groups::new();
        arcs.push_group(words.iter().map(|&(word, count)| {
            let (weight, label) = (from_probability(count / total), symbols.find_or_add(word));
            Arc { weight, input: label, output: label, ..Arc::default() }
        }));
        Ok(Parts::acceptor(ROOT, vec![0.0], arcs, symbols).into())
    }

    /// From words with positive counts. A word pays −log of its share only when it ends, on the arc
    /// that writes it, so the beam learns nothing early until the weights are pushed.
    pub(crate) fn lexicon(words: &[(&str, f64)]) -> Result<Self> {
        let total: f64 = words.iter().map(|(_, count)| count).sum();
        let mut sides = [(); 2].map(|()| Symbols::new("<eps>", Naming::Table));
        let mut label = |side: usize, name: &str| sides[side].find_or_add(name);
        let mut arcs =
            vec![(WORD_END, Arc { target: ROOT, input: label(0, " "), ..Arc::default() })];
        let (mut names, mut children) =
            (vec!["start".to_owned(), "end".into()], FxHashMap::default());
        for &(word, count) in words {
            let mut state = ROOT;
            for (at, letter) in word.char_indices() {
                let (source, end) = (state, at + letter.len_utf8());
                state = *children.entry((source, letter)).or_insert_with(|| {
                    arcs.push((
                        source,
                        Arc {
                            target: names.len() as State,
                            input: label(0, &word[at..end]),
                            ..Arc::default()
                        },
                    ));
                    names.push(word[..end].into());
                    names.len() as State - 1
                });
            }
            arcs.push((
                state,
                Arc {
                    weight: from_probability(count / total),
                    target: WORD_END,
                    output: label(1, word),
                    ..Arc::default()
                },
            ));
            limits::STATES.check(names.len())?;
            limits::ARCS.check(arcs.len())?;
        }
        let mut finals = vec![INF; names.len()];
        finals[WORD_END as usize] = 0.0;
        let parts = Parts::numbered(
            ROOT,
            finals,
            Groups::collect(names.len(), || arcs.iter().copied()),
            sides,
        );
        Ok(Parts { state_names: names.into(), ..parts }.into())
    }
}
