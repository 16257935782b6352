//! Matches the labels of two machines whose symbol tables may differ.
//!
//! Labels are matched by name if both tables have names, and otherwise by the number that the label
//! had in its file. Names are compared after Unicode normalisation. A `Label` itself is only an
//! index into its own machine's table. Composition uses [`LabelMap`], and union and concatenation
//! use [`merge_symbol_tables`].

use crate::error::format_first_few;
use crate::fst::{EPSILON, Fst, Label, Naming, Shared, Side, Symbols};

/// A map from the first machine's output labels to the second machine's input labels.
pub(super) struct LabelMap<'a> {
    /// The first machine's output symbols.
    output_symbols: &'a Symbols,
    /// The second machine's input symbols.
    input_symbols: &'a Symbols,
    /// For each output label, the matching input label, or `None` if there is no match.
    pub output_to_input: Vec<Option<Label>>,
    /// The output labels that occur on the first machine's arcs, in ascending order.
    used_outputs: Vec<Label>,
    /// The input labels that occur on the second machine's arcs, in ascending order.
    used_inputs: Vec<Label>,
    /// Whether labels are matched by number instead of by name.
    is_by_number: bool,
}

impl<'a> LabelMap<'a> {
    pub fn new(first: &'a Fst, second: &'a Fst) -> Self {
        let (output_symbols, input_symbols) = (first.outputs(), second.inputs());
        let namings = [output_symbols.naming, input_symbols.naming];
        let by_name = |label| {
            input_symbols
                .find_normalised(output_symbols.name(label))
                .filter(|&input| input != EPSILON)
        };
        let labels = 1..output_symbols.count() as Label;
        // Match by number if a machine has only numbers. But a machine with names and no table was
        // numbered in order of appearance, and such numbers mean little. In that case one shared
        // name is enough to match by name.
        let is_by_number = namings.contains(&Naming::Numbers)
            && !(namings.contains(&Naming::Appearance)
                && labels.clone().any(|label| by_name(label).is_some()));
        let matching_input = |label| {
            if std::ptr::eq(output_symbols, input_symbols) {
                Some(label)
            } else if is_by_number {
                input_symbols.find_number(output_symbols.number(label))
            } else {
                by_name(label)
            }
        };
        Self {
            output_symbols,
            input_symbols,
            output_to_input: [Some(EPSILON)]
                .into_iter()
                .chain(labels.map(matching_input))
                .collect(),
            used_outputs: first.labels_used(Side::Output),
            used_inputs: second.labels_used(Side::Input),
            is_by_number,
        }
    }

    /// Returns the names of the labels that the first machine writes and the second never reads.
    fn never_read(&self) -> Vec<&str> {
        let is_read = |label: Label| {
            self.output_to_input[label as usize]
                .is_some_and(|input| self.used_inputs.binary_search(&input).is_ok())
        };
        self.used_outputs
            .iter()
            .filter(|&&label| !is_read(label))
            .map(|&label| self.output_symbols.name(label))
            .collect()
    }

    /// Returns the names of the labels that the second machine reads and the first never writes.
    fn never_written(&self) -> Vec<&str> {
        let mut is_written = vec![false; self.input_symbols.count()];
        for input in
            self.used_outputs.iter().filter_map(|&label| self.output_to_input[label as usize])
        {
            is_written[input as usize] = true;
        }
        self.used_inputs
            .iter()
            .filter(|&&label| !is_written[label as usize])
            .map(|&label| self.input_symbols.name(label))
            .collect()
    }

    /// Returns whether both sides' labels are words, as when a lexicon is composed with a grammar.
    pub fn are_words(&self) -> bool {
        self.output_symbols.are_words && self.input_symbols.are_words
    }

    /// Returns a message if both machines use labels but have none in common.
    pub fn describe_total_mismatch(&self) -> Option<String> {
        let unread = self.never_read();
        let is_total = unread.len() == self.used_outputs.len()
            && !unread.is_empty()
            && !self.used_inputs.is_empty();
        is_total.then(|| {
            let is_read_as = |name: String| self.input_symbols.find(&name).is_some();
            let differs_in_case = unread
                .iter()
                .any(|name| is_read_as(name.to_lowercase()) || is_read_as(name.to_uppercase()));
            format!(
                "No label meets: the first machine writes {}, and the second reads {}. They were compared by {}{}.",
                format_first_few(unread),
                format_first_few(self.never_written()),
                if self.is_by_number { "number" } else { "name" },
                if differs_in_case { ", and some differ only in upper and lower case" } else { "" },
            )
        })
    }

    /// Returns the warnings for a composition in which some labels do match. `is_empty` says
    /// whether the trimmed composition has no states.
    pub fn warnings(&self, is_empty: bool) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.is_by_number
            && [self.output_symbols.naming, self.input_symbols.naming].contains(&Naming::Appearance)
        {
            warnings.push("One machine has label numbers and the other has names, so the names were numbered as they first appear. A symbol table settles it.".into());
        }
        if is_empty {
            let unread = self.never_read();
            let hint = match unread.is_empty() {
                true => String::new(),
                false => format!(" The second never reads {}.", format_first_few(unread)),
            };
            warnings.push(format!("The composition is empty: the second machine reads no whole string that the first writes.{hint}"));
        } else if self.are_words() && !std::ptr::eq(self.output_symbols, self.input_symbols) {
            warnings.extend(omitted_words_warning(
                self.never_read(),
                "of the lexicon that the grammar lacks",
            ));
            warnings.extend(omitted_words_warning(
                self.never_written(),
                "of the grammar that the lexicon lacks",
            ));
        }
        warnings
    }
}

/// Returns a warning that counts and lists the words that were left out for `reason`, or `None` if
/// there are none. Special symbols such as `<unk>` are not counted.
pub(super) fn omitted_words_warning(mut words: Vec<&str>, reason: &str) -> Option<String> {
    words.retain(|word| !crate::fst::is_special(word));
    let (noun, verb) = if words.len() == 1 { ("word", "was") } else { ("words", "were") };
    (!words.is_empty()).then(|| {
        format!("{} {noun} {reason} {verb} left out: {}.", words.len(), format_first_few(words))
    })
}

/// Returns one symbol table that holds the labels of both tables. Also returns, for each of the
/// two, a map from its labels to those of the merged table.
pub(super) fn merge_symbol_tables(
    first: &Shared<Symbols>,
    second: &Shared<Symbols>,
) -> (Shared<Symbols>, [Vec<Label>; 2]) {
    // Extend the table that has names, so that the result keeps them.
    if first.naming == Naming::Numbers && second.naming != Naming::Numbers {
        let (table, [second_map, first_map]) = merge_symbol_tables(second, first);
        return (table, [first_map, second_map]);
    }
    let is_by_number = second.naming == Naming::Numbers && first.naming != Naming::Appearance;
    let mut table = first.clone();
    let mut free_number = 1;
    let find_or_add = |label| {
        let (name, number) = (second.name(label), second.number(label));
        let existing = match is_by_number {
            true => table.find_number(number),
            false => first.find_normalised(name).filter(|&label| label != EPSILON),
        };
        existing.unwrap_or_else(|| {
            let table = Shared::make_mut(&mut table);
            if is_by_number {
                // The last two arguments only serve a warning about the number, which is discarded.
                return table.find_or_add_number(number, "", &mut Vec::new());
            }
            while table.find_number(free_number).is_some() {
                free_number += 1;
            }
            // The label keeps its number unless the first table already uses that number.
            table.add(name, if table.find_number(number).is_none() { number } else { free_number })
        })
    };
    let second_map =
        [EPSILON].into_iter().chain((1..second.count() as Label).map(find_or_add)).collect();
    (table, [(0..first.count() as Label).collect(), second_map])
}
