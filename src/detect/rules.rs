//! Stage 3: the ordered rules that choose the model.
//!
//! Each rule proposes assignments. The first rule whose model can read a new input wins. If there
//! is no such rule, the first rule that proposes anything wins, and building its job then reports
//! what is wrong. No rule after a *decisive* one is tried, if that one proposes anything.

use super::assignment::Assignment;
use super::context::{Context, NewScores};
use super::hmm_tables;
use super::inputs::{Fit, chain_string};
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{self, Hint};
use super::parts::{is_damaged_lexicon, is_language_model, is_lexicon, is_plain_list};
use crate::format::openfst;
use crate::job::Role;

/// A rule tries at most this many files that could be any text, such as lists and vocabularies.
const MAX_TEXTS: usize = 16;

enum Rule {
    Ordinary(fn(&Context) -> Vec<Assignment>),
    Decisive(fn(&Context) -> Vec<Assignment>),
}

use Rule::{Decisive, Ordinary};

const RULES: [Rule; 16] = [
    // A folder with a finished graph also has that graph's parts, which must never stand in for it.
    Decisive(decoding_graphs),
    Ordinary(named_hmm_tables),
    Ordinary(whole_machines),
    Decisive(named_damaged_machines),
    Ordinary(named_vocabularies_that_fit),
    Decisive(other_damaged_models),
    Ordinary(unnamed_hmm_tables),
    Ordinary(vocabularies_that_fit_new_scores),
    Ordinary(other_machines),
    Ordinary(open_model),
    Ordinary(vocabularies_without_new_scores),
    Ordinary(lexicons),
    Ordinary(word_counts),
    Ordinary(language_models),
    Ordinary(plain_word_lists),
    Ordinary(last_resorts),
];

/// Returns the best assignment, or several that are equally good. It returns none if the roles that
/// the user has given do not fit together.
pub(super) fn best_assignments(context: &Context) -> Vec<Assignment> {
    let best_of = |mut assignments: Vec<Assignment>| {
        assignments.retain(|assignment| assignment.keeps_given_roles(context));
        let best = assignments.iter().map(|assignment| assignment.rank(context)).max();
        assignments.retain(|assignment| Some(assignment.rank(context)) == best);
        assignments
    };
    let mut fallback = Vec::new();
    for rule in RULES {
        let (Ordinary(propose) | Decisive(propose)) = rule;
        let proposed = best_of(propose(context));
        let Some(first) = proposed.first() else { continue };
        if first.new_inputs(context).is_some_and(|inputs| inputs.fit >= Fit::ChainMachine) {
            return proposed;
        }
        if fallback.is_empty() {
            fallback = proposed;
        }
        if matches!(rule, Decisive(_)) {
            break;
        }
    }
    if fallback.is_empty() { best_of(Assignment::without_model(context)) } else { fallback }
}

/// Returns the assignments for each new file that has this role, or has none and `suits` it.
fn each_as(context: &Context, role: Role, suits: impl Fn(&Inspected) -> bool) -> Vec<Assignment> {
    let mut files =
        Vec::from_iter(context.new_files().filter(|file| file.may_be(role, || suits(file))));
    files.sort_by_key(|file| (file.role.is_none(), file.hint.is_none()));
    files.truncate(if role == Role::Model { usize::MAX } else { MAX_TEXTS });
    files.into_iter().flat_map(|file| Assignment::with_model(context, file, role)).collect()
}

/// Returns the assignments for the new machines that `is_wanted` accepts. It is also told whether
/// the machine can be read.
fn machines(context: &Context, is_wanted: impl Fn(&Inspected, bool) -> bool) -> Vec<Assignment> {
    let is_readable = |file: &Inspected| context.read_model(file, Role::Model).is_ok();
    let is_machine = |file: &Inspected| match file.kind() {
        Ok(Kind::Machine) => true,
        // A name makes a machine of what cannot be read at all, or can be read as a machine.
        _ if !file.is_named(&[Hint::Graph, Hint::Machine]) => false,
        Ok(Kind::Text | Kind::Numbers | Kind::SymbolTable) => {
            file.columns_in_header().is_none() && is_readable(file)
        }
        kind => matches!(kind, Err(_) | Ok(Kind::Json)),
    };
    let files = context.new_files().filter(|file| file.may_be(Role::Model, || is_machine(file)));
    let wanted = files.filter(|file| is_wanted(file, false) || is_wanted(file, true));
    let wanted = wanted.filter(|file| is_wanted(file, is_readable(file)));
    wanted.flat_map(|file| Assignment::with_model(context, file, Role::Model)).collect()
}

/// Proposes graphs such as `HCLG.fst`, or else those that cannot be read. A graph in a foreign
/// format, such as icefall's `HLG.pt`, is left out if it can be built from its parts.
fn decoding_graphs(context: &Context) -> Vec<Assignment> {
    let is_graph = |file: &Inspected| file.hint == Some(Hint::Graph);
    let readable = machines(context, |file, is_readable| is_graph(file) && is_readable);
    if !readable.is_empty() {
        return readable;
    }
    let has_parts =
        context.new_files().any(|file| is_lexicon(file) || file.is(Kind::LanguageModel));
    machines(context, |file, _| {
        is_graph(file) && !(has_parts && is_foreign(file)) && !file.is(Kind::Json)
    })
}

/// Returns whether the file is in a format that is recognised but not read.
fn is_foreign(file: &Inspected) -> bool {
    ["pt", "pkl", "far"].contains(&names::extension(file.name))
}

/// Returns whether a machine is usually a part of another, or is a chain beside a machine that
/// could read it.
fn is_minor_machine(context: &Context, file: &Inspected) -> bool {
    let is_chain = |file: &Inspected| chain_string(context, file, None).is_some();
    let has_other_machine =
        || context.new_files().any(|other| other.is(Kind::Machine) && !is_chain(other));
    file.role.is_none()
        && (file.hint == Some(Hint::GraphPart) || (is_chain(file) && has_other_machine()))
}

fn whole_machines(context: &Context) -> Vec<Assignment> {
    machines(context, |file, is_readable| is_readable && !is_minor_machine(context, file))
}

/// Proposes machines that cannot be read, but whose name or signature leaves no doubt.
fn named_damaged_machines(context: &Context) -> Vec<Assignment> {
    machines(context, |file, is_readable| {
        let is_binary =
            || file.file.content().read_up_to(0, 4).is_ok_and(|head| openfst::is_fst(&head));
        let is_sure = file.role.is_some() || file.hint == Some(Hint::Machine) || is_binary();
        !is_readable && is_sure && file.hint != Some(Hint::GraphPart) && !is_foreign(file)
    })
}

/// Proposes texts that look like machines but have a mistake, and an HMM's tables that are all
/// named but do not fit each other.
fn other_damaged_models(context: &Context) -> Vec<Assignment> {
    if !named_hmm_tables(context).is_empty() {
        return Vec::new();
    }
    let is_stray = |file: &Inspected| {
        file.is_named(&[Hint::GraphPart, Hint::Input, Hint::Other, Hint::Lexicon])
    };
    let mut proposed = machines(context, |file, is_readable| {
        !is_readable && file.is(Kind::Machine) && !is_stray(file)
    });
    proposed.extend(hmms(context, |model, is_readable| {
        !is_readable && model.iter().all(|part| is_named_table(context, part))
    }));
    proposed
}

fn other_machines(context: &Context) -> Vec<Assignment> {
    let readable =
        machines(context, |file, is_readable| is_readable && is_minor_machine(context, file));
    if readable.is_empty() {
        machines(context, |file, is_readable| !is_readable && file.hint == Some(Hint::GraphPart))
    } else {
        readable
    }
}

fn is_named_table(context: &Context, &(index, _): &(usize, Role)) -> bool {
    context.files[index].hint.is_some() || context.files[index].role.is_some()
}

/// Returns the assignments for the sets of HMM tables that `is_wanted` accepts. It is also told
/// whether the tables can be read as an HMM.
fn hmms(context: &Context, is_wanted: impl Fn(&[(usize, Role)], bool) -> bool) -> Vec<Assignment> {
    let mut proposed = Vec::new();
    for model in hmm_tables::combinations(context) {
        if is_wanted(&model, true) || is_wanted(&model, false) {
            let (assignments, is_readable) = Assignment::with_hmm_tables(context, model.clone());
            proposed.extend(assignments.into_iter().filter(|_| is_wanted(&model, is_readable)));
        }
    }
    proposed
}

/// Returns whether both the transitions and the emissions are named.
fn are_main_tables_named(context: &Context, model: &[(usize, Role)]) -> bool {
    let mut main =
        model.iter().filter(|(_, role)| matches!(role, Role::HmmTransitions | Role::HmmEmissions));
    main.all(|part| is_named_table(context, part))
}

/// Proposes named tables, unless a vocabulary reads them all as scores.
fn named_hmm_tables(context: &Context) -> Vec<Assignment> {
    let mut proposed =
        hmms(context, |model, is_readable| is_readable && are_main_tables_named(context, model));
    if !proposed.is_empty() {
        for vocabulary in named_vocabularies_that_fit(context)
            .iter()
            .filter(|other| other.fit() == Some(Fit::ExactWidth))
        {
            let roles = vocabulary.roles(context);
            proposed.retain(|hmm| hmm.model.iter().any(|&(index, _)| roles[index] != Role::Scores));
        }
    }
    proposed
}

/// Proposes tables by their shapes alone, unless that leaves scores like them over.
fn unnamed_hmm_tables(context: &Context) -> Vec<Assignment> {
    let mut proposed =
        hmms(context, |model, is_readable| is_readable && !are_main_tables_named(context, model));
    proposed.retain(|hmm| hmm.new_inputs(context).is_none_or(|inputs| inputs.role != Role::Scores));
    proposed
}

/// Returns whether a file's name or form says that it is a vocabulary.
fn is_named_vocabulary(file: &Inspected) -> bool {
    file.role == Some(Role::Alphabet)
        || file.is_named(&[Hint::Vocabulary, Hint::Units])
        || file.is(Kind::JsonVocabulary)
}

fn may_be_vocabulary(file: &Inspected) -> bool {
    let is_named = is_named_vocabulary(file);
    let has_form = matches!(file.kind(), Ok(Kind::Text | Kind::SymbolTable | Kind::WordCounts));
    let hints = [Hint::Other, Hint::Lengths, Hint::Input, Hint::Lexicon, Hint::LanguageModel];
    file.is_small()
        && (has_form || (is_named && file.kind().is_ok() && file.columns_in_header().is_none()))
        && !file.is_named(&hints)
        && (file.vocabulary().is_ok() || (is_named && file.is(Kind::Json)))
        && ((is_named && !names::may_be_lexicon(file.name)) || !is_lexicon(file))
}

/// Returns the assignments for the vocabularies that `is_wanted` accepts.
fn vocabularies(
    context: &Context,
    is_wanted: impl Fn(&Inspected, &Assignment) -> bool,
) -> Vec<Assignment> {
    let mut proposed = each_as(context, Role::Alphabet, may_be_vocabulary);
    proposed.retain(|assignment| is_wanted(&context.files[assignment.model[0].0], assignment));
    proposed
}

fn has_fitting_scores(assignment: &Assignment) -> bool {
    assignment
        .inputs
        .as_ref()
        .is_some_and(|inputs| inputs.role == Role::Scores && inputs.fit >= Fit::LooseWidth)
}

fn named_vocabularies_that_fit(context: &Context) -> Vec<Assignment> {
    vocabularies(context, |file, assignment| {
        is_named_vocabulary(file) && has_fitting_scores(assignment)
    })
}

fn vocabularies_that_fit_new_scores(context: &Context) -> Vec<Assignment> {
    // A list that has no name is no rival to a named vocabulary whose size is wrong.
    let has_named =
        context.new_files().any(|file| is_named_vocabulary(file) && may_be_vocabulary(file));
    vocabularies(context, |_, assignment| {
        let is_sure = !has_named || assignment.fit() == Some(Fit::ExactWidth);
        is_sure && has_fitting_scores(assignment) && assignment.new_inputs(context).is_some()
    })
}

/// Proposes a vocabulary that fits the open work's scores, or a named one whatever its scores.
fn vocabularies_without_new_scores(context: &Context) -> Vec<Assignment> {
    vocabularies(context, |file, assignment| {
        // Words with counts are a word list, unless scores or parts go with them.
        let is_list = file.is(Kind::WordCounts)
            && file.role.is_none()
            && assignment.model.len() == 1
            && assignment.fit() != Some(Fit::WrongWidth);
        let fits_open_scores =
            has_fitting_scores(assignment) && assignment.new_inputs(context).is_none();
        (fits_open_scores && file.hint != Some(Hint::Words))
            || (is_named_vocabulary(file) && !is_list)
    })
}

/// Proposes the model that the page has open, if the new files add to it or are its input.
fn open_model(context: &Context) -> Vec<Assignment> {
    let mut proposed = with_open_model(context);
    proposed.retain(|assignment| {
        let roles = assignment.roles(context);
        let mut unused = context.new_files().filter(|file| roles[file.index] == Role::Nothing);
        match assignment.new_inputs(context) {
            // Files that bring a model of their own, even one that does not fit, are not meant for
            // the open one.
            Some(inputs) if inputs.role == Role::Scores => {
                !unused.any(|file| is_named_vocabulary(file) && may_be_vocabulary(file))
            }
            Some(inputs) => {
                inputs.fit >= Fit::NamedAsInput
                    && !unused.any(|file| {
                        file.is(Kind::WordCounts) || is_lexicon(file) || is_language_model(file)
                    })
            }
            None => context.new_files().any(|file| roles[file.index] != Role::Nothing),
        }
    });
    proposed
}

/// Returns the assignments with the open model, without those whose new scores it may not read.
fn with_open_model(context: &Context) -> Vec<Assignment> {
    let brings_machine = context.new_files().any(|file| {
        file.may_be(Role::Model, || file.is(Kind::Machine) && file.hint != Some(Hint::Input))
    });
    let Some((model, role)) = context.open_model().filter(|_| !brings_machine) else {
        return Vec::new();
    };
    let mut proposed = Assignment::with_model(context, model, role);
    proposed.retain(|assignment| {
        let Some(inputs) =
            assignment.new_inputs(context).filter(|inputs| inputs.role == Role::Scores)
        else {
            return true;
        };
        let shape = context.files[inputs.files[0]].shape().ok();
        let columns_of = |file: &Inspected| Some(file.shape().ok()?.columns);
        let earlier = context.all().find(|file| file.is_open && file.role == Some(Role::Scores));
        let has_same_width =
            earlier.is_none_or(|file| columns_of(file) == shape.map(|shape| shape.columns));
        // Kaldi's scores are surely meant for its graph, so a misfit is worth reporting.
        let are_for_graph =
            model.hint == Some(Hint::Graph) && shape.is_some_and(|shape| shape.is_kaldi);
        match context.open_work.new_scores {
            NewScores::Never => false,
            NewScores::IfTheyFit => {
                inputs.fit >= Fit::ExactWidth
                    || (inputs.fit >= Fit::Transposed && has_same_width)
                    || are_for_graph
            }
            NewScores::Always => true,
        }
    });
    proposed
}

fn lexicons(context: &Context) -> Vec<Assignment> {
    let readable = each_as(context, Role::Lexicon, is_lexicon);
    if readable.is_empty() { each_as(context, Role::Lexicon, is_damaged_lexicon) } else { readable }
}

fn word_counts(context: &Context) -> Vec<Assignment> {
    each_as(context, Role::Words, |file| file.is(Kind::WordCounts))
}

fn language_models(context: &Context) -> Vec<Assignment> {
    each_as(context, Role::LanguageModel, is_language_model)
}

/// Proposes lists of words. Beside scores that it cannot read, a list is more likely a vocabulary.
fn plain_word_lists(context: &Context) -> Vec<Assignment> {
    let mut proposed = each_as(context, Role::Words, is_plain_list);
    proposed.retain(|assignment| assignment.fit() != Some(Fit::WrongWidth));
    proposed
}

/// Proposes a vocabulary whose size is wrong for the scores, or else the open model with any text
/// as its input, or else any JSON object as an HMM. Building the job then says what is wrong.
fn last_resorts(context: &Context) -> Vec<Assignment> {
    let misfits =
        || vocabularies(context, |_, assignment| assignment.fit() == Some(Fit::WrongWidth));
    let any_json = || {
        each_as(context, Role::Model, |file| file.is(Kind::Json) && file.hint != Some(Hint::Other))
    };
    let resorts: [&dyn Fn() -> Vec<Assignment>; 3] =
        [&misfits, &any_json, &|| with_open_model(context)];
    resorts.iter().map(|resort| resort()).find(|proposed| !proposed.is_empty()).unwrap_or_default()
}
