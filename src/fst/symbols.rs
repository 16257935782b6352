//! The symbol table of one side of a machine.
//!
//! A symbol has a name, a number and a [`Label`]. The number is the one that files use, as in
//! OpenFst. The label is a dense index, and is what arcs store.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::ngram_model::NGramModel;
use super::{Transition, TransitionIds};
use crate::unicode::{Form, normalised};

/// A symbol's index in its [`Symbols`]. Labels are dense, unlike the numbers that files use.
pub type Label = u32;

/// The label of ε, the empty string.
pub const EPSILON: Label = 0;

/// Where the names and numbers of the labels came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// A symbol table gave both names and numbers, so the alphabet is closed: other names are
    /// errors.
    Table,
    /// The file had only numbers, which also serve as names.
    Numbers,
    /// The file had only names, which are numbered in order of first appearance.
    Appearance,
}

/// Returns whether a character is a zero-width space or a byte-order mark.
pub(crate) fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200b}' | '\u{feff}')
}

/// Returns a key that is equal for names that look the same, such as the two Unicode encodings of
/// `é`. The key is the name in NFD, without invisible characters.
pub(crate) fn normalised_name(name: &str) -> String {
    normalised(name, Form::Decomposed).replace(is_invisible, "")
}

/// Returns whether a name is an auxiliary (disambiguation) symbol: `#0`, `#1`, and so on. Kaldi and
/// k2 add these to their tables, but no frame of input has them.
pub(crate) fn is_auxiliary(name: &str) -> bool {
    name.strip_prefix('#').is_some_and(|number| number.parse::<u32>().is_ok())
}

/// A symbol table, which gives each label a name and a number. Label 0 is always ε.
#[derive(Clone, Debug)]
pub struct Symbols {
    /// Each label's name and number.
    entries: Vec<(Box<str>, u32)>,
    by_name: FxHashMap<Box<str>, Label>,
    by_number: FxHashMap<u32, Label>,
    /// The labels whose names are not ASCII, by normalised name. It is built when an exact lookup
    /// first fails.
    by_normalised_name: OnceLock<FxHashMap<String, Label>>,
    pub(crate) naming: Naming,
    /// Whether label number i reads score column i, as in k2, instead of column i − 1.
    pub(crate) number_is_column: bool,
    /// Whether the symbols are the tokens (output units) of a CTC vocabulary, which may be parts of
    /// words.
    pub(crate) are_tokens: bool,
    /// Whether the symbols are the words of a lexicon or a grammar.
    pub(crate) are_words: bool,
    /// The meaning of each label, if the labels are Kaldi transition ids and the model is known.
    pub(crate) transition_ids: Option<Box<TransitionIds>>,
    /// The language model that a decoder applies to a machine that writes these symbols. The model
    /// stays with the table, so that every operation which keeps the words keeps it too.
    pub(crate) language_model: Option<std::sync::Arc<NGramModel>>,
    /// The first of the labels for the letters of words that are spelled out, if there are any.
    pub(crate) first_letter: Option<Label>,
    /// Warnings about guesses that were made in reading the table.
    pub(crate) warnings: Vec<String>,
}

impl Symbols {
    /// Creates a table that holds only ε, under the name `epsilon`.
    pub(crate) fn new(epsilon: &str, naming: Naming) -> Self {
        let mut symbols = Self {
            entries: Vec::new(),
            by_name: FxHashMap::default(),
            by_number: FxHashMap::default(),
            by_normalised_name: OnceLock::new(),
            naming,
            number_is_column: false,
            are_tokens: false,
            are_words: false,
            transition_ids: None,
            language_model: None,
            first_letter: None,
            warnings: Vec::new(),
        };
        symbols.add(epsilon, 0);
        symbols
    }

    /// Creates a closed alphabet in which the names are numbered from 1.
    pub(crate) fn from_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut symbols = Self::new("<eps>", Naming::Table);
        for (number, name) in (1..).zip(names) {
            symbols.add(name.as_ref(), number);
        }
        symbols
    }

    /// Returns the label with this number, and creates the label if the number is new. A second
    /// name for the same number becomes an alias.
    pub(crate) fn add(&mut self, name: &str, number: u32) -> Label {
        let label = *self.by_number.entry(number).or_insert_with(|| {
            self.entries.push((name.into(), number));
            self.entries.len() as Label - 1
        });
        self.by_name.insert(name.into(), label);
        self.by_normalised_name.take();
        label
    }

    /// Creates an empty table to which words can be added.
    pub(crate) fn for_words() -> Self {
        Self { are_words: true, ..Self::new("<eps>", Naming::Appearance) }
    }

    /// Returns the label with this name. A new name is added with the next number.
    pub(crate) fn find_or_add(&mut self, name: &str) -> Label {
        self.find(name).unwrap_or_else(|| self.add(name, self.count() as u32))
    }

    /// Returns the label with this number. A missing number is added, with the number as its name,
    /// or as `<7>` if another label is already named `7`. If the symbols came from a table, the
    /// first missing number also adds a warning, in which `side` is "input" or "output".
    pub(crate) fn find_or_add_number(
        &mut self,
        number: u32,
        side: &str,
        warnings: &mut Vec<String>,
    ) -> Label {
        if let Some(label) = self.find_number(number) {
            return label;
        }
        let prefix = format!("The {side} symbol table has no name for label");
        if self.naming == Naming::Table
            && !warnings.iter().any(|warning| warning.starts_with(&prefix))
        {
            warnings.push(format!("{prefix} {number}. Is it the right table?"));
        }
        let name = number.to_string();
        self.add(&if self.find(&name).is_some() { format!("<{name}>") } else { name }, number)
    }

    /// Returns the number of labels, including ε.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Returns the label's name as the user wrote it. Panics if there is no such label.
    pub fn name(&self, label: Label) -> &str {
        &self.entries[label as usize].0
    }

    /// Returns the label's number in files. Panics if there is no such label.
    pub fn number(&self, label: Label) -> u32 {
        self.entries[label as usize].1
    }

    /// Returns the label with exactly this name.
    pub fn find(&self, name: &str) -> Option<Label> {
        self.by_name.get(name).copied()
    }

    /// Returns the label with exactly this name. Failing that, returns a label whose name differs
    /// only in Unicode normalisation or in invisible characters.
    pub(crate) fn find_normalised(&self, name: &str) -> Option<Label> {
        self.find(name).or_else(|| {
            let by_normalised_name = self.by_normalised_name.get_or_init(|| {
                // In reverse order, the lowest of several labels with one key is inserted last, and
                // wins.
                let labels = (0..self.count() as Label).rev();
                let non_ascii = labels.filter(|&label| !self.name(label).is_ascii());
                non_ascii.map(|label| (normalised_name(self.name(label)), label)).collect()
            });
            let key = normalised_name(name);
            self.find(&key).or_else(|| by_normalised_name.get(&key).copied())
        })
    }

    /// Returns the column of a score matrix that a label reads. The label must not be ε.
    pub(crate) fn column(&self, label: Label) -> usize {
        let number = self.number(label) as usize;
        if self.number_is_column { number } else { number - 1 }
    }

    /// Returns the label with this number.
    pub(crate) fn find_number(&self, number: u32) -> Option<Label> {
        self.by_number.get(&number).copied()
    }

    /// Returns the name to display for a label. That is `ε` for label 0 whatever its name, `␣` for
    /// a space, and the phone with its HMM state for a Kaldi transition id.
    pub(crate) fn display_name(&self, label: Label) -> &str {
        match self.phone_state(label).unwrap_or(self.name(label)) {
            _ if label == EPSILON => "ε",
            " " => "␣",
            name => name,
        }
    }

    /// Returns the names of all labels except ε.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries[1..].iter().map(|(name, _)| &**name)
    }

    /// Converts a sequence of labels to their names, leaving out ε. The letters of a word that is
    /// spelled out are joined.
    pub(crate) fn names_of(&self, labels: impl IntoIterator<Item = Label>) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for label in labels.into_iter().filter(|&label| label != EPSILON) {
            match names.last_mut() {
                Some(word) if self.continues_word(label) => word.push_str(self.text_of(label)),
                _ => names.push(self.text_of(label).into()),
            }
        }
        names
    }

    /// Returns the HMM transition that a label stands for, if the labels are Kaldi transition ids.
    pub(crate) fn transition(&self, label: Label) -> Option<&Transition> {
        self.transition_ids.as_ref()?.by_label.get(label as usize)?.as_ref()
    }

    /// Returns the phone and HMM state of a Kaldi transition id, such as `AH.1` for state 1 of the
    /// phone AH. Returns `None` if the phones' names are not known.
    pub(crate) fn phone_state(&self, label: Label) -> Option<&str> {
        self.transition(label)?.names.as_ref().map(|(_, with_state)| &**with_state)
    }
}
