//! Which symbol tables could go with a machine.

use super::Role;
use super::acoustic::Acoustic;
use super::evidence::*;
use super::hint::Hint;
use super::look::Look;
use super::profile::Profile;
use crate::error::excerpt;
use crate::fst::{self, Fst, Label, Naming, Symbols};

/// The labels on one side of a machine's arcs, as its file gives them.
pub(super) struct Side<'a> {
    pub symbols: &'a Symbols,
    pub used: Vec<Label>,
}

impl<'a> Side<'a> {
    pub fn both(fst: &'a Fst) -> [Self; 2] {
        [fst::Side::Input, fst::Side::Output]
            .map(|side| Self { symbols: fst.symbols(side), used: fst.labels_used(side) })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.used.iter().map(|&label| self.symbols.name(label))
    }

    /// Whether the file wrote names, which a table must then have, and not numbers.
    pub fn has_names(&self) -> bool {
        self.symbols.naming == Naming::Appearance
    }

    /// The table's label for one of this side's.
    pub fn in_table(&self, table: &Symbols, label: Label) -> Option<Label> {
        let name = self.symbols.name(label);
        match self.has_names() {
            true => table.find_normalised(name),
            // A k2 graph's numbers have been moved up, and only their names are as written.
            false => table.find_number(name.parse().unwrap_or(self.symbols.number(label))),
        }
    }

    /// The first label that the table lacks.
    pub fn lacking_in(&self, table: &Symbols) -> Option<String> {
        let by_name = self.names().all(|name| table.find_normalised(name).is_some());
        let missing =
            self.used.iter().find(|&&label| !by_name && self.in_table(table, label).is_none());
        missing.map(|&label| excerpt(self.symbols.name(label)))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tables {
    /// For the input and the output, by place among the profiles.
    pub files: [Option<usize>; 2],
    pub acoustic: Acoustic,
    pub points: Points,
}

pub(super) fn may_be_table(file: &Profile) -> bool {
    let is_named = file.is_hinted(&[
        Hint::InputTable,
        Hint::OutputTable,
        Hint::Table,
        Hint::Words,
        Hint::Units,
    ]);
    file.looks(Look::SymbolTable) || (is_named && file.look.is_ok() && file.table().is_ok())
}

/// Nothing if the table does not belong on that side.
fn points_on_side(
    file: &Profile,
    sides: &[Side; 2],
    index: usize,
    machine: &Profile,
) -> Option<Points> {
    let (side, own_role) = (&sides[index], [Role::InputSymbols, Role::OutputSymbols][index]);
    if let Some(given) = file.role {
        let points = if file.is_open { 1 } else { TABLE_COVERS_NAMES };
        return [own_role, Role::BothSymbols].contains(&given).then_some(points);
    }
    let named_side = match file.hint {
        Some(Hint::InputTable | Hint::Units | Hint::Input) => Some(0),
        Some(Hint::OutputTable | Hint::Words) => Some(1),
        _ => None,
    };
    let Some(table) = may_be_table(file).then(|| file.table().as_ref().ok())? else {
        // One that is damaged is reported, unless it is plainly for the other side.
        return (named_side.unwrap_or(1) == index).then_some(1);
    };
    if side.lacking_in(table).is_some() {
        return None;
    }
    let is_acceptor = sides[0].names().eq(sides[1].names());
    // Kaldi's HCLG reads transition ids, which a table of phones may happen to cover.
    let reads_ids = machine.name.to_lowercase().contains("hclg")
        && index == 0
        && file.name.to_lowercase().contains("phone");
    let by_name =
        if named_side == Some(index) || file.is_hinted(&[Hint::Table]) { TABLE_BY_NAME } else { 0 };
    // Of a Kaldi experiment's several `words.txt`, the graph's own is in its folder.
    let folder_of = |name: &str| name.rsplit_once('/').map(|(folder, _)| folder.to_owned());
    let by_name = by_name
        + Points::from(
            folder_of(file.name).is_some_and(|own| Some(own) == folder_of(machine.name)),
        );
    match () {
        () if side.has_names() && !side.used.is_empty() => Some(TABLE_COVERS_NAMES + by_name),
        () if reads_ids
            || (named_side.is_some_and(|named| named != index)
                && (!is_acceptor || machine.is_hinted(&[Hint::Graph]))) =>
        {
            None
        }
        () => Some(TABLE_COVERS_NUMBERS + by_name + if index == 1 { TABLE_ON_OUTPUT } else { 0 }),
    }
}

/// A table for one side, or none, and what that is worth.
type Offer = (Option<usize>, Points);

/// Every way to give the machine tables, none at all among them.
pub(super) fn choices(files: &[Profile], machine: usize, sides: &[Side; 2]) -> Vec<Tables> {
    let offered = |index: usize| {
        let suitable = (0..files.len())
            .filter(|&at| at != machine && (!files[at].is_open || files[machine].is_open));
        let with_points = suitable.filter_map(|at| {
            Some((Some(at), points_on_side(&files[at], sides, index, &files[machine])?))
        });
        Vec::from_iter(with_points.chain([(None, 0)]))
    };
    let is_acceptor = sides[0].names().eq(sides[1].names());
    let (inputs, outputs) = (offered(0), offered(1));
    let pairs = inputs.iter().flat_map(|&input| outputs.iter().map(move |&output| (input, output)));
    let both = |((input, for_input), (output, for_output)): (Offer, Offer)| {
        // That one table covers the numbers of both sides says little, unless it is named for that.
        let is_unfounded = |at: usize| {
            files[at].role.is_none()
                && !files[at].is_hinted(&[Hint::Table])
                && !is_acceptor
                && !sides[0].has_names()
        };
        let is_shared = input == output && input.is_some_and(is_unfounded);
        Tables {
            files: [input, output],
            acoustic: Acoustic::default(),
            points: if is_shared { for_output - 1 } else { for_input + for_output },
        }
    };
    pairs.map(both).collect()
}
