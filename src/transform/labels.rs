//! Which labels of two machines are the same: by name where both have names, and else by number.

use crate::error::some_of;
use crate::fst::{EPSILON, Fst, Label, Naming, Shared, Side, Symbols};

/// The labels that one machine writes, held against those that another reads.
pub(super) struct Meeting<'a> {
    writer: &'a Symbols,
    reader: &'a Symbols,
    /// For each of the writer's labels, the reader's.
    pub partners: Vec<Option<Label>>,
    written: Vec<Label>,
    read: Vec<Label>,
    is_by_number: bool,
}

impl<'a> Meeting<'a> {
    pub fn new(first: &'a Fst, second: &'a Fst) -> Self {
        let (writer, reader) = (first.outputs(), second.inputs());
        let namings = [writer.naming, reader.naming];
        let by_name = |label| reader.find_alike(writer.name(label)).filter(|&own| own != EPSILON);
        let labels = 1..writer.count() as Label;
        // Numbers that come from the order of appearance mean little, so a name in common wins.
        let is_by_number = namings.contains(&Naming::Numbers)
            && !(namings.contains(&Naming::Appearance)
                && labels.clone().any(|label| by_name(label).is_some()));
        let partner = |label| match () {
            () if std::ptr::eq(writer, reader) => Some(label),
            () if is_by_number => reader.find_number(writer.number(label)),
            () => by_name(label),
        };
        Self {
            writer,
            reader,
            partners: [Some(EPSILON)].into_iter().chain(labels.map(partner)).collect(),
            written: first.labels_used(Side::Output),
            read: second.labels_used(Side::Input),
            is_by_number,
        }
    }

    fn never_read(&self) -> Vec<&str> {
        let is_read = |label: Label| {
            self.partners[label as usize].is_some_and(|own| self.read.binary_search(&own).is_ok())
        };
        self.written
            .iter()
            .filter(|&&label| !is_read(label))
            .map(|&label| self.writer.name(label))
            .collect()
    }

    fn never_written(&self) -> Vec<&str> {
        let mut is_written = vec![false; self.reader.count()];
        for partner in self.written.iter().filter_map(|&label| self.partners[label as usize]) {
            is_written[partner as usize] = true;
        }
        self.read
            .iter()
            .filter(|&&label| !is_written[label as usize])
            .map(|&label| self.reader.name(label))
            .collect()
    }

    pub fn are_words(&self) -> bool {
        self.writer.are_words && self.reader.are_words
    }

    /// If both machines use labels and none is in common, the sentence that says so.
    pub fn total_miss(&self) -> Option<String> {
        let unread = self.never_read();
        let is_total =
            unread.len() == self.written.len() && !unread.is_empty() && !self.read.is_empty();
        is_total.then(|| {
            let is_read_as = |name: String| self.reader.find(&name).is_some();
            let differs_in_case = unread
                .iter()
                .any(|name| is_read_as(name.to_lowercase()) || is_read_as(name.to_uppercase()));
            format!(
                "No label meets: the first machine writes {}, and the second reads {}. They were compared by {}{}.",
                some_of(unread),
                some_of(self.never_written()),
                if self.is_by_number { "number" } else { "name" },
                if differs_in_case { ", and some differ only in upper and lower case" } else { "" },
            )
        })
    }

    /// What to say of a composition in which some labels do meet.
    pub fn doubts(&self, is_empty: bool) -> Vec<String> {
        let mut doubts = Vec::new();
        if self.is_by_number
            && [self.writer.naming, self.reader.naming].contains(&Naming::Appearance)
        {
            doubts.push("One machine has label numbers and the other has names, so the names were numbered as they first appear. A symbol table settles it.".into());
        }
        if is_empty {
            let unread = self.never_read();
            let clue = match unread.is_empty() {
                true => String::new(),
                false => format!(" The second never reads {}.", some_of(unread)),
            };
            doubts.push(format!("The composition is empty: the second machine reads no whole string that the first writes.{clue}"));
        } else if self.are_words() && !std::ptr::eq(self.writer, self.reader) {
            doubts.extend(left_out(self.never_read(), "of the lexicon that the grammar lacks"));
            doubts.extend(left_out(self.never_written(), "of the grammar that the lexicon lacks"));
        }
        doubts
    }
}

/// The warning that counts some words. `<unk>` and its kin are no loss.
pub(super) fn left_out(mut words: Vec<&str>, why: &str) -> Option<String> {
    words.retain(|word| !crate::fst::is_special(word));
    let (noun, verb) = if words.len() == 1 { ("word", "was") } else { ("words", "were") };
    (!words.is_empty())
        .then(|| format!("{} {noun} {why} {verb} left out: {}.", words.len(), some_of(words)))
}

/// One table for the labels of two, and the place in it of each label of each.
pub(super) fn merged(
    first: &Shared<Symbols>,
    second: &Shared<Symbols>,
) -> (Shared<Symbols>, [Vec<Label>; 2]) {
    if first.naming == Naming::Numbers && second.naming != Naming::Numbers {
        let (table, [of_second, of_first]) = merged(second, first);
        return (table, [of_first, of_second]);
    }
    let is_by_number = second.naming == Naming::Numbers && first.naming != Naming::Appearance;
    let mut table = first.clone();
    let mut free_number = 1;
    let place = |label| {
        let (name, own_number) = (second.name(label), second.number(label));
        let known = match is_by_number {
            true => table.find_number(own_number),
            false => first.find_alike(name).filter(|&own| own != EPSILON),
        };
        known.unwrap_or_else(|| {
            let table = Shared::make_mut(&mut table);
            if is_by_number {
                return table.with_number(own_number, "", &mut Vec::new());
            }
            while table.find_number(free_number).is_some() {
                free_number += 1;
            }
            table.add(
                name,
                if table.find_number(own_number).is_none() { own_number } else { free_number },
            )
        })
    };
    let of_second = [EPSILON].into_iter().chain((1..second.count() as Label).map(place)).collect();
    (table, [(0..first.count() as Label).collect(), of_second])
}
