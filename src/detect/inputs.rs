//! Chooses the files that a model is to decode: scores, or strings of symbols.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::fit::{Consumer, Fit};
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{self, Hint, extension};
use crate::format::{ModelOptions, chain_machine};
use crate::fst::{Naming, Symbols};
use crate::job::Role;

/// The files that are decoded together.
#[derive(Clone)]
pub(super) struct Inputs {
    pub files: Vec<usize>,
    /// Either [`Role::Scores`] or [`Role::Symbols`].
    pub role: Role,
    pub fit: Fit,
    pub is_transposed: bool,
}

/// What the files of one set of inputs have in common.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    /// Scores with this many columns, after any transposition.
    Scores {
        width: usize,
        is_transposed: bool,
    },
    DamagedScores,
    /// Strings whose symbols are mostly known, and whose names suggest this.
    Strings(Option<Hint>),
    ChainMachines,
    /// The string in the file with this index, which goes with no other.
    Alone(usize),
}

/// Returns the best set of inputs among the files, or several if they are equally good.
pub(super) fn best_inputs(
    context: &Context,
    consumer: &Consumer,
    files: &[&Inspected],
) -> Vec<Inputs> {
    let mut fit_by_columns = FxHashMap::default();
    let mut sets = Vec::<(Group, Inputs)>::new();
    for file in files {
        let as_scores = fit_as_scores(context, consumer, file, &mut fit_by_columns);
        let uses =
            [(Role::Scores, as_scores), (Role::Symbols, fit_as_string(context, consumer, file))];
        for (role, (group, fit)) in uses.into_iter().filter_map(|(role, fit)| Some((role, fit?))) {
            if !sets.iter().any(|(other, _)| *other == group) {
                let is_transposed = matches!(group, Group::Scores { is_transposed: true, .. });
                sets.push((group, Inputs { files: Vec::new(), role, fit, is_transposed }));
            }
            for (_, set) in sets.iter_mut().filter(|(other, _)| *other == group) {
                set.fit = set.fit.max(fit);
                set.files.push(file.index);
            }
        }
    }
    // A machine that the model cannot read is another machine, and not a bad input.
    sets.retain(|(group, set)| *group != Group::ChainMachines || set.fit > Fit::UnknownSymbols);
    let sets =
        sets.into_iter().filter_map(|(_, set)| without_kaldi_statistics(context, consumer, set));
    let sets = Vec::from_iter(sets);

    let rank = |set: &Inputs| {
        let files = || set.files.iter().map(|&index| &context.files[index]);
        let is_given = files().any(|file| file.role.is_some());
        let are_scores = set.role == Role::Scores;
        // Among scores that fit closely, a whole set comes before one stray file.
        let size = if are_scores && set.fit >= Fit::Transposed { set.files.len() } else { 1 };
        let is_named = are_scores && files().any(|file| file.hint == Some(Hint::Scores));
        (is_given, set.fit == Fit::Pdfs, size, set.fit, is_named, set.files.len())
    };
    let best = sets.iter().map(rank).max();
    sets.into_iter().filter(|set| Some(rank(set)) == best).collect()
}

/// Returns how well a file fits as scores, or `None` if it holds none. `fit_by_columns` has the fits
/// found so far, so that of the binary files with the same width only one has to be read.
fn fit_as_scores(
    context: &Context,
    consumer: &Consumer,
    file: &Inspected,
    fit_by_columns: &mut FxHashMap<usize, Fit>,
) -> Option<(Group, Fit)> {
    let is_hmm = matches!(consumer, Consumer::Machine { hmm: Some(_), .. });
    let is_sheet = extension(file.name) == "csv" && file.hint.is_none() && !is_hmm;
    let is_named = file.hint == Some(Hint::Scores) || (is_sheet && !file.is(Kind::WordCounts));
    // SentencePiece lists each token with a score.
    let is_vocabulary = || {
        file.is_named(&[Hint::Vocabulary, Hint::Units])
            && file.shape().is_ok_and(|shape| shape.columns == 1)
    };
    let suits =
        || (file.is(Kind::Numbers) || (is_named && file.shape().is_ok())) && !is_vocabulary();
    if !file.may_be(Role::Scores, suits) {
        return None;
    }
    if let Some((&width, &fit)) =
        file.columns_in_header().and_then(|width| fit_by_columns.get_key_value(&width))
    {
        return Some((Group::Scores { width, is_transposed: false }, fit));
    }
    // A damaged file is the input only if there is no other, and then gives its error.
    let Ok(shape) = file.shape() else {
        return Some((Group::DamagedScores, Fit::SomeKnownSymbols));
    };
    let (fit, is_transposed) = consumer.fit_of_scores(shape, context.settings.transposed);
    fit_by_columns
        .extend(file.columns_in_header().filter(|_| !is_transposed).map(|width| (width, fit)));
    let width = if is_transposed { shape.rows } else { shape.columns };
    Some((Group::Scores { width, is_transposed }, fit))
}

/// Returns how well a file fits as a string of symbols, or `None` if it is no such string.
fn fit_as_string(context: &Context, consumer: &Consumer, file: &Inspected) -> Option<(Group, Fit)> {
    let (table, is_hmm, is_kaldi_graph) = match consumer {
        Consumer::Machine { table, hmm, num_pdfs, .. } => {
            (*table, hmm.is_some(), num_pdfs.is_some() || context.has_kaldi_test_set)
        }
        _ => (None, false, false),
    };
    let is_named = file.role.is_some() || file.hint == Some(Hint::Input);
    let suits = || {
        let has_form = match file.kind() {
            Ok(Kind::Numbers) => {
                file.columns_in_header().is_none()
                    && file.shape().ok().is_none_or(|shape| shape.has_only_whole_numbers)
            }
            kind => matches!(
                kind,
                Ok(Kind::Text | Kind::Machine | Kind::SymbolTable | Kind::WordCounts)
            ),
        };
        let hints = [Hint::Other, Hint::Lengths, Hint::Lexicon, Hint::LanguageModel];
        has_form && !file.is_named(&hints) && (is_named || !is_kaldi_graph)
    };
    if !file.may_be(Role::Symbols, suits) {
        return None;
    }
    let chain = chain_string(context, file, table);
    let known = consumer.fit_of_symbols(chain.as_deref().or_else(|| file.string())?);
    let is_text = file.is(Kind::Text) || file.role.is_some() || chain.is_some();
    let is_plain_text = is_text && matches!(file.hint, None | Some(Hint::Scores));
    // A table of whole numbers that are all symbols could also be scores.
    let is_either = file.is(Kind::Numbers) && context.settings.kind.is_none();
    let has_name_of_scores = file.hint == Some(Hint::Scores) || extension(file.name) == "csv";
    let fit = match known {
        Fit::KnownSymbols if is_named && (is_text || context.settings.kind.is_none()) => {
            Fit::NamedKnownSymbols
        }
        Fit::KnownSymbols if chain.is_some() => Fit::ChainMachine,
        // Few people score an HMM in whole numbers.
        Fit::KnownSymbols if is_either && is_hmm => Fit::NamedKnownSymbols,
        Fit::KnownSymbols if is_either && !has_name_of_scores => Fit::ExactWidth,
        Fit::KnownSymbols if !is_plain_text => Fit::UnlikelyString,
        _ if is_named && is_text => Fit::NamedAsInput,
        _ if chain.is_some() => Fit::UnknownSymbols,
        _ => is_plain_text.then_some(known)?,
    };
    Some(match () {
        () if file.role.is_some() => (Group::Strings(Some(Hint::Input)), fit),
        () if chain.is_some() => (Group::ChainMachines, fit),
        () if is_text && fit > Fit::UnknownSymbols => (Group::Strings(file.hint), fit),
        () => (Group::Alone(file.index), fit),
    })
}

/// Returns the string in a file that is a chain machine, or `None` for any other file. `table`
/// names its labels if they are numbers.
pub(super) fn chain_string(
    context: &Context,
    file: &Inspected,
    table: Option<&Symbols>,
) -> Option<String> {
    let is_small_machine = file.is(Kind::Machine) && file.is_small();
    let fst = is_small_machine.then(|| context.read_model(file, Role::Model).ok())??.fst();
    let string = chain_machine::read_string(fst)?;
    let Some(table) = table.filter(|_| fst.inputs().naming == Naming::Numbers) else {
        return Some(string);
    };
    let tables = [Some(table.clone()), Some(table.clone())];
    let named = file.parse(|bytes| ModelOptions::default().build_model(bytes, tables));
    named.ok().and_then(|model| chain_machine::read_string(model.fst())).or(Some(string))
}

/// Takes a Kaldi recipe's features, vectors and other numbers out of a set that also has real
/// scores. In a recipe's folders they are also dropped if they do not fit the model.
fn without_kaldi_statistics(
    context: &Context,
    consumer: &Consumer,
    mut set: Inputs,
) -> Option<Inputs> {
    let is_kaldi_graph = matches!(consumer, Consumer::Machine { num_pdfs: Some(_), .. });
    let is_statistics = |&index: &usize| {
        let file = &context.files[index];
        let is_vector = file.columns_in_header().is_none()
            && file.shape().is_ok_and(|shape| shape.is_kaldi_vector());
        let is_stray = is_kaldi_graph
            && set.fit < Fit::LooseWidth
            && file.hint != Some(Hint::Scores)
            && file.columns_in_header().is_none();
        let is_features = names::is_features(file.name) && extension(file.name) == "ark";
        file.role.is_none() && set.role == Role::Scores && (is_features || is_vector || is_stray)
    };
    let is_in_folder = |&index: &usize| names::folders(context.files[index].name).next().is_some();
    let others = Vec::from_iter(set.files.iter().copied().filter(|index| !is_statistics(index)));
    if !others.is_empty() || (set.fit < Fit::ExactWidth && set.files.iter().all(is_in_folder)) {
        set.files = others;
    }
    Some(set).filter(|set| !set.files.is_empty())
}
