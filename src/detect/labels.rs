//! The labels on one side of a machine's arcs, as its file gives them, and how a symbol table
//! matches them.

use crate::error::excerpt;
use crate::fst::{Fst, Label, Naming, Side, Symbols};

/// The labels other than ε that one side of a machine uses.
pub(super) struct Labels<'a> {
    pub symbols: &'a Symbols,
    pub used: Vec<Label>,
}

impl<'a> Labels<'a> {
    pub fn of(fst: &'a Fst, side: Side) -> Self {
        Self { symbols: fst.symbols(side), used: fst.labels_used(side) }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.used.iter().map(|&label| self.symbols.name(label))
    }

    /// Returns whether the file wrote the labels as names, and not as numbers.
    pub fn are_named(&self) -> bool {
        self.symbols.naming == Naming::Appearance
    }

    /// Returns the table's label for one of these labels.
    pub fn in_table(&self, table: &Symbols, label: Label) -> Option<Label> {
        let name = self.symbols.name(label);
        match self.are_named() {
            true => table.find_normalised(name),
            // The reader moves a k2 graph's numbers up by one, so only their names are as written.
            false => table.find_number(name.parse().unwrap_or(self.symbols.number(label))),
        }
    }

    /// Returns the first label that the table lacks.
    pub fn missing_from(&self, table: &Symbols) -> Option<String> {
        if self.names().all(|name| table.find_normalised(name).is_some()) {
            return None;
        }
        let missing = self.used.iter().find(|&&label| self.in_table(table, label).is_none());
        missing.map(|&label| excerpt(self.symbols.name(label)))
    }
}

/// Returns whether every arc writes the label that it reads, or writes nothing. An acceptor does,
/// and so do a CTC topology and Kaldi's G, whose back-off arcs read `#0`.
pub(super) fn copies_its_input(fst: &Fst) -> bool {
    fst.arcs().all(|(_, arc)| {
        arc.output == crate::fst::EPSILON
            || fst.inputs().name(arc.input) == fst.outputs().name(arc.output)
    })
}
