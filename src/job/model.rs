//! The forms in which a job can be given its model.

use super::source::Source;
use crate::Result;
use crate::format::hmm;
use crate::fst::{Fst, Hmm};

/// A model, or the parts from which it is built.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "A job has one model, so its size does not matter.")]
pub enum Model {
    /// A file that holds a machine or a whole HMM.
    Machine(Machine),
    /// An HMM with a file for each table.
    HmmTables(HmmTables),
    /// A word list, which becomes a machine that reads letters and writes words.
    WordList(Source),
    /// A CTC vocabulary, a lexicon, a language model, or several of them.
    Recogniser(Recogniser),
    /// A machine that the program has already made.
    Fst(Fst),
}

/// A machine's file, with the files that give its labels their meaning.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Machine {
    /// The machine, in AT&T text or OpenFst's binary format, or an HMM.
    pub source: Source,
    /// The symbol table of the input labels.
    pub input_symbols: Option<Source>,
    /// The symbol table of the output labels.
    pub output_symbols: Option<Source>,
    /// Kaldi's `final.mdl`, which maps the input labels (transition ids) to pdfs.
    pub transition_model: Option<Source>,
    /// The symbol table of the transition model's phones.
    pub phones: Option<Source>,
}

impl Machine {
    /// Returns a machine with no symbol tables and no transition model.
    pub fn new(source: Source) -> Self {
        Self {
            source,
            input_symbols: None,
            output_symbols: None,
            transition_model: None,
            phones: None,
        }
    }
}

/// The tables of an HMM.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HmmTables {
    /// The probability of starting in each state. Without it, all states are equally likely.
    pub start: Option<Source>,
    /// The probability of each move from a state to a state.
    pub transitions: Source,
    /// The probability of each observation in each state.
    pub emissions: Source,
    /// The probability of ending in each state. Without it, every state may end.
    pub end: Option<Source>,
}

impl HmmTables {
    /// Returns the tables of an HMM with no start or end probabilities.
    pub fn new(transitions: Source, emissions: Source) -> Self {
        Self { start: None, transitions, emissions, end: None }
    }

    /// Reads the HMM. An error names the file at fault, and counts lines within that file.
    pub(crate) fn read(&self) -> Result<Hmm> {
        let titled = self.titled();
        let contents =
            titled.iter().map(|(_, source)| source.read()).collect::<Result<Vec<_>>>()?;
        let files = titled.iter().zip(&contents);
        let files = files.map(|((title, source), bytes)| (*title, source.name(), &**bytes));
        Ok(hmm::join::read_tables(&Vec::from_iter(files))?.1)
    }

    /// Returns each table that is present, with its title.
    pub(crate) fn titled(&self) -> Vec<(&'static str, &Source)> {
        let tables = [
            ("start", self.start.as_ref()),
            ("transitions", Some(&self.transitions)),
            ("emissions", Some(&self.emissions)),
            ("end", self.end.as_ref()),
        ];
        tables.into_iter().filter_map(|(title, source)| Some((title, source?))).collect()
    }
}

/// The parts of the decoding graph T ∘ min(det(L ∘ G)). Any of them may be missing, and a part that
/// is alone is the whole model. Start from `Recogniser::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Recogniser {
    /// The CTC vocabulary, from which the topology T is built.
    pub tokens: Option<Source>,
    /// The pronunciation lexicon L. Without it, the words are spelled in the tokens.
    pub lexicon: Option<Source>,
    /// A word list. It is the grammar G, unless there is a language model. Beside a language model
    /// and no lexicon, it says which words to spell.
    pub words: Option<Source>,
    /// The ARPA language model G.
    pub language_model: Option<Source>,
}
