//! The labels of one side of a machine.

use rustc_hash::FxHashMap;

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

/// Labels with their names and numbers. Label 0 is always ε.
#[derive(Clone, Debug)]
pub struct Symbols {
    entries: Vec<(Box<str>, u32)>,
    by_name: FxHashMap<Box<str>, Label>,
    by_number: FxHashMap<u32, Label>,
    pub(crate) naming: Naming,
    /// What the table's reader had to guess.
    pub(crate) warnings: Vec<String>,
}

impl Symbols {
    pub(crate) fn new(epsilon: &str, naming: Naming) -> Self {
        let (entries, by_name, by_number, warnings) = Default::default();
        let mut symbols = Self { entries, by_name, by_number, naming, warnings };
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
        label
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

    pub(crate) fn find_number(&self, number: u32) -> Option<Label> {
        self.by_number.get(&number).copied()
    }

    /// The name to draw: ε for the empty label however it is spelled, and a visible space.
    pub(crate) fn shown(&self, label: Label) -> &str {
        match self.name(label) {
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
