//! Chooses the files that give a machine's labels their meaning: its symbol tables, and a Kaldi
//! model with its phones.

use std::cmp::Reverse;

use super::context::Context;
use super::inspected::Inspected;
use super::kind::Kind;
use super::labels::{Labels, copies_its_input};
use super::names::{Hint, base_name, distance, has_word, natural_order};
use crate::fst::{Fst, Naming, Side, Symbols};
use crate::job::Role;

/// At most this many tables are tried on each side.
const MAX_TABLES: usize = 8;

/// The symbol tables of a machine.
#[derive(Clone, Copy, Default)]
pub(super) struct Tables {
    pub input: Option<usize>,
    pub output: Option<usize>,
    pub support: Support,
}

/// What speaks for a choice of tables. A greater value is better, and the earlier fields count
/// first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Support {
    /// The number of sides that have a new table.
    num_sides: usize,
    /// The number of sides whose table has a name that suits that side.
    num_named: usize,
    /// With nothing else to go by, a table names the output, which is what people want to read.
    has_output: bool,
    /// One table may cover the numbers of both sides by chance.
    is_not_shared_by_chance: bool,
}

/// Returns whether the file could be a symbol table.
pub(super) fn is_table(file: &Inspected) -> bool {
    let hints = [Hint::InputTable, Hint::OutputTable, Hint::Table, Hint::Words, Hint::Units];
    file.is(Kind::SymbolTable)
        || (file.is_named(&hints) && file.kind().is_ok() && file.table().is_ok())
}

/// Returns the side that a table's name suggests.
pub(super) fn named_side(file: &Inspected) -> Option<Side> {
    match file.hint? {
        Hint::InputTable | Hint::Units | Hint::Input => Some(Side::Input),
        Hint::OutputTable | Hint::Words => Some(Side::Output),
        _ => None,
    }
}

/// Returns the new files that could be tables. Of several with the same name, such as a recipe's
/// copies of `words.txt`, it keeps those closest to the machine.
fn nearest_tables<'c>(context: &'c Context, machine: &Inspected) -> Vec<&'c Inspected<'c>> {
    let is_candidate = |file: &&Inspected| {
        let is_given =
            |role| matches!(role, Role::InputSymbols | Role::OutputSymbols | Role::BothSymbols);
        file.index != machine.index && file.role.map_or_else(|| is_table(file), is_given)
    };
    let mut tables = Vec::from_iter(context.new_files().filter(is_candidate));
    tables.sort_by_key(|file| (file.role.is_none(), distance(file.name, machine.name)));
    let mut kept: Vec<&Inspected> = Vec::new();
    for file in tables {
        let hides = |nearer: &&Inspected| {
            base_name(nearer.name) == base_name(file.name)
                && (distance(nearer.name, machine.name) < distance(file.name, machine.name)
                    || nearer.file.content().size() == file.file.content().size())
        };
        if file.role.is_some() || !kept.iter().any(hides) {
            kept.push(file);
        }
    }
    kept
}

/// Returns a table of CTC tokens with its ids raised by 1, if that is how it names this side.
///
/// The blank has id 0, which in OpenFst is ε. So a graph that reads scores, such as icefall's H, has
/// the token ids plus 1 as its labels. A k2 graph has the ids themselves.
pub(super) fn shifted_table<'f>(
    context: &Context,
    file: &'f Inspected,
    fst: &Fst,
    side: Side,
) -> Option<&'f Symbols> {
    let are_shifted = context.has_scores
        && fst.inputs().naming == Naming::Numbers
        && !fst.inputs().number_is_column;
    let table = file.table().ok().filter(|_| are_shifted)?;
    let has_blank = ["<blk>", "<blank>", "<ctc>", "<pad>"].contains(&table.name(0));
    // The blank may be written `<eps>`. The shift then shows in the last token's label, which
    // would otherwise be `#0`.
    let ends_at_auxiliary = || {
        let labels = Labels::of(fst, Side::Input);
        let last = labels.used.iter().filter_map(|&label| labels.in_table(table, label)).max();
        file.hint == Some(Hint::Units)
            && last
                .is_some_and(|last| table.name(last) == "#0" && last as usize == labels.used.len())
    };
    let is_shifted = match has_blank {
        true => side == Side::Input || copies_its_input(fst),
        false => ends_at_auxiliary() && copies_its_input(fst),
    };
    is_shifted.then(|| file.shifted_table())?
}

/// Returns every reasonable pair of tables for the machine. `phones` is the table that its Kaldi
/// model has taken.
pub(super) fn choices(
    context: &Context,
    machine: &Inspected,
    fst: &Fst,
    phones: Option<usize>,
) -> Vec<Tables> {
    let candidates = nearest_tables(context, machine);
    let is_graph = machine.hint == Some(Hint::Graph);
    let has_one_alphabet = copies_its_input(fst) && !is_graph;
    // Kaldi's HCLG reads transition ids and its G reads words, but phones may cover either.
    let reads_no_phones =
        has_word(machine.name, &["hclg"]) || base_name(machine.name).starts_with("G.");

    // A CTC topology writes the tokens that it reads, whichever other table has as many entries.
    let is_token_table = |file: &Inspected| {
        shifted_table(context, file, fst, Side::Output)
            .is_some_and(|table| Labels::of(fst, Side::Input).missing_from(table).is_none())
    };
    let writes_tokens = has_one_alphabet && candidates.iter().any(|file| is_token_table(file));

    let options_for = |side: Side, own_role: Role| {
        let labels = Labels::of(fst, side);
        let has_role =
            |file: &Inspected| [Some(own_role), Some(Role::BothSymbols)].contains(&file.role);
        let suits = |file: &&&Inspected| match (
            file.role,
            shifted_table(context, file, fst, side).map_or(file.table(), Ok),
        ) {
            (Some(_), _) => has_role(file),
            _ if writes_tokens => is_token_table(file),
            // A damaged table is taken, so that the damage is reported.
            (None, Err(_)) => named_side(file).unwrap_or(Side::Output) == side,
            (None, Ok(table)) if labels.missing_from(table).is_some() => false,
            _ if labels.are_named() && !labels.used.is_empty() => true,
            _ if Some(file.index) == phones
                || (reads_no_phones && has_word(file.name, &["phone*"])) =>
            {
                false
            }
            _ => named_side(file).is_none_or(|named| named == side || has_one_alphabet),
        };
        let open = context.all().find(|file| machine.is_open && file.is_open && has_role(file));
        let new = candidates.iter().filter(suits).take(MAX_TABLES).map(|&file| Some(file));
        Vec::from_iter(new.chain([open]))
    };
    let inputs = options_for(Side::Input, Role::InputSymbols);
    let outputs = options_for(Side::Output, Role::OutputSymbols);

    let has_named_labels = Labels::of(fst, Side::Input).are_named();
    let pair = |input: Option<&Inspected>, output: Option<&Inspected>| {
        let sides = [(input, Side::Input), (output, Side::Output)];
        let new = || {
            sides
                .iter()
                .filter_map(|&(file, side)| Some((file.filter(|file| !file.is_open)?, side)))
        };
        let is_shared_by_chance = input.zip(output).is_some_and(|(input, output)| {
            input.index == output.index
                && input.role.is_none()
                && input.hint != Some(Hint::Table)
                && !(has_one_alphabet || has_named_labels)
        });
        let is_named = |&(file, side): &(&Inspected, Side)| {
            named_side(file) == Some(side) || file.hint == Some(Hint::Table)
        };
        let support = Support {
            num_sides: new().count() - usize::from(is_shared_by_chance),
            num_named: new().filter(is_named).count(),
            has_output: new().any(|(_, side)| side == Side::Output),
            is_not_shared_by_chance: !is_shared_by_chance,
        };
        Tables {
            input: input.map(|file| file.index),
            output: output.map(|file| file.index),
            support,
        }
    };
    inputs
        .iter()
        .flat_map(|&input| outputs.iter().map(move |&output| pair(input, output)))
        .collect()
}

/// Returns the Kaldi model for a graph: the nearest one, and of those `final.mdl` or else the one
/// with the highest number. `takes_open` allows the model of the open work.
pub(super) fn kaldi_model<'c>(
    context: &'c Context,
    graph: &Inspected,
    takes_open: bool,
) -> Option<&'c Inspected<'c>> {
    let suits = |file: &&Inspected| {
        let is_plausible = || file.is(Kind::KaldiModel) && graph.hint != Some(Hint::GraphPart);
        (takes_open || !file.is_open) && file.may_be(Role::TransitionModel, is_plausible)
    };
    context.all().filter(suits).min_by_key(|file| {
        let is_final = base_name(file.name).ends_with("final.mdl");
        let is_numbered = base_name(file.name).starts_with(char::is_numeric);
        let by_name = (!is_final, !is_numbered, Reverse(natural_order(file.name)));
        (file.is_open, file.role.is_none(), distance(file.name, graph.name), by_name)
    })
}

/// Returns the table that names the phones of a Kaldi model.
pub(super) fn phones(context: &Context, graph: &Inspected, model: &Inspected) -> Option<usize> {
    let names_phones = |file: &Inspected| {
        has_word(file.name, &["phone*"])
            && model
                .kaldi_model()
                .is_ok_and(|model| file.table().is_ok_and(|table| model.has_all_phones_in(table)))
    };
    let suits = |file: &&Inspected| {
        (model.is_open || graph.is_open || !file.is_open)
            && file.may_be(Role::Phones, || names_phones(file))
    };
    let rank =
        |file: &&Inspected| (file.is_open, file.role.is_none(), distance(file.name, graph.name));
    context.all().filter(suits).min_by_key(rank).map(|file| file.index)
}
