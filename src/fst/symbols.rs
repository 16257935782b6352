//! The labels of one side of a machine.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::TransitionIds;
use crate::unicode::{Form, normalised};

/// A label's place in its [`Symbols`]. It is dense, unlike the number that a file gives the label.
pub type Label = u32;

/// The empty label.
pub const EPSILON: Label = 0;

/// Where the names and numbers of the labels came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// A table gave both, so the alphabet is closed.
    Table,
    /// The file had numbers, which serve as names.
    Numbers,
    /// The file had names, numbered here in order of appearance.
    Appearance,
}

/// A zero-width space, or a byte-order mark out of place.
pub(crate) fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200b}' | '\u{feff}')
}

/// The same for two names that Unicode holds equivalent, such as the two spellings of `é`.
pub(crate) fn look_of(name: &str) -> String {
    normalised(name, Form::Decomposed).replace(is_invisible, "")
}

/// Whether it is `#0`, `#1`, …, which Kaldi and k2 add to a table and no frame ever reads.
pub(crate) fn is_auxiliary(name: &str) -> bool {
    name.strip_prefix('#').is_some_and(|number| number.parse::<u32>().is_ok())
}

/// Labels with their names and numbers. Label 0 is always ε.
#[derive(Clone, Debug)]
pub struct Symbols {
    entries: Vec<(Box<str>, u32)>,
    by_name: FxHashMap<Box<str>, Label>,
    by_number: FxHashMap<u32, Label>,
    /// By [`look_of`], for the names that are not ASCII. It is made when a name is first missed.
    by_look: OnceLock<FxHashMap<String, Label>>,
    pub(crate) naming: Naming,
    /// Whether label number i reads score column i, as in k2, and not column i − 1.
    pub(crate) reads_own_column: bool,
    /// Whether these are a CTC vocabulary's, and so may be parts of words.
    pub(crate) are_tokens: bool,
    /// Whether these are the words of a lexicon or a grammar.
    pub(crate) are_words: bool,
    /// If they are a Kaldi graph's, and its model is known.
    pub(crate) transition_ids: Option<Box<TransitionIds>>,
    /// What the table's reader had to guess.
    pub(crate) warnings: Vec<String>,
}

impl Symbols {
    pub(crate) fn new(epsilon: &str, naming: Naming) -> Self {
        let mut symbols = Self {
            entries: Vec::new(),
            by_name: FxHashMap::default(),
            by_number: FxHashMap::default(),
            by_look: OnceLock::new(),
            naming,
            reads_own_column: false,
            are_tokens: false,
            are_words: false,
            transition_ids: None,
            warnings: Vec::new(),
        };
        symbols.add(epsilon, 0);
        symbols
    }

    /// A closed alphabet, numbered from 1.
    pub(crate) fn from_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut symbols = Self::new("<eps>", Naming::Table);
        for (number, name) in (1..).zip(names) {
            symbols.add(name.as_ref(), number);
        }
        symbols
    }

    /// The label with this number, made if it is new. A second name for a number is an alias.
    pub(crate) fn add(&mut self, name: &str, number: u32) -> Label {
        let label = *self.by_number.entry(number).or_insert_with(|| {
            self.entries.push((name.into(), number));
            self.entries.len() as Label - 1
        });
        self.by_name.insert(name.into(), label);
        self.by_look.take();
        label
    }

    /// An open alphabet of words.
    pub(crate) fn for_words() -> Self {
        Self { are_words: true, ..Self::new("<eps>", Naming::Appearance) }
    }

    /// The label with this name, which takes the next number if it is new.
    pub(crate) fn find_or_add(&mut self, name: &str) -> Label {
        self.find(name).unwrap_or_else(|| self.add(name, self.count() as u32))
    }

    /// The label with this number. One that a table lacks is named by its number, with a warning.
    pub(crate) fn with_number(
        &mut self,
        number: u32,
        side: &str,
        warnings: &mut Vec<String>,
    ) -> Label {
        if let Some(label) = self.find_number(number) {
            return label;
        }
        let complaint = format!("The {side} symbol table has no name for label");
        if self.naming == Naming::Table
            && !warnings.iter().any(|warning| warning.starts_with(&complaint))
        {
            warnings.push(format!("{complaint} {number}. Is it the right table?"));
        }
        let name = number.to_string();
        self.add(&if self.find(&name).is_some() { format!("<{name}>") } else { name }, number)
    }

    /// How many labels there are, ε included.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The label's name as the user spelled it. Panics if there is no such label.
    pub fn name(&self, label: Label) -> &str {
        &self.entries[label as usize].0
    }

    /// The label's number in files. Panics if there is no such label.
    pub fn number(&self, label: Label) -> u32 {
        self.entries[label as usize].1
    }

    /// The label with this name.
    pub fn find(&self, name: &str) -> Option<Label> {
        self.by_name.get(name).copied()
    }

    /// As [`Self::find`], or else a label that differs only where nobody can see it.
    pub(crate) fn find_alike(&self, name: &str) -> Option<Label> {
        self.find(name).or_else(|| {
            let by_look = self.by_look.get_or_init(|| {
                let labels = (0..self.count() as Label).rev();
                let unusual = labels.filter(|&label| !self.name(label).is_ascii());
                unusual.map(|label| (look_of(self.name(label)), label)).collect()
            });
            let look = look_of(name);
            self.find(&look).or_else(|| by_look.get(&look).copied())
        })
    }

    /// The score column that a label other than ε reads.
    pub(crate) fn column(&self, label: Label) -> usize {
        self.number(label) as usize - usize::from(!self.reads_own_column)
    }

    pub(crate) fn find_number(&self, number: u32) -> Option<Label> {
        self.by_number.get(&number).copied()
    }

    /// The name to draw: ε for the empty label however it is spelled, a visible space, and a phone
    /// for a transition id.
    pub(crate) fn shown(&self, label: Label) -> &str {
        match self.phone_state(label).unwrap_or(self.name(label)) {
            _ if label == EPSILON => "ε",
            " " => "␣",
            name => name,
        }
    }

    /// The names of all labels but ε.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries[1..].iter().map(|(name, _)| &**name)
    }

    /// The string that a sequence of labels spells.
    pub(crate) fn spell(&self, labels: impl IntoIterator<Item = Label>) -> Vec<String> {
        let spoken = labels.into_iter().filter(|&label| label != EPSILON);
        spoken.map(|label| self.name(label).to_owned()).collect()
    }
}
