//! Stage 3: the ordered rules that choose the model.
//!
//! Each rule proposes assignments. The first rule whose model can read a new input wins. If there
//! is no such rule, the first rule that proposes anything wins, and building its job then reports
//! what is wrong. The search ends early at a finished graph or at a damaged machine, because nothing
//! may stand in for those.

use super::assignment::Assignment;
use super::context::{Context, NewScores};
use super::fit::Fit;
use super::hmm_tables;
use super::inputs::chain_string;
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{self, Hint};
use super::parts::{is_damaged_lexicon, is_language_model, is_lexicon, is_plain_list};
use crate::job::Role;

type Proposals = Vec<Assignment>;

const RULES: [fn(&Context) -> Proposals; 17] = [
    decoding_graphs,
    // An HMM's tables that are named, and that fit each other.
    |context| only(named_hmms(context), |hmm| !hmm.is_damaged),
    whole_machines,
    // A named vocabulary that fits the scores.
    |context| only(vocabularies(context, is_named_vocabulary), Assignment::has_fitting_scores),
    // A text that looks like a machine but has a mistake, or named tables that do not fit.
    |context| machines(context, |file| file.hint.is_none() && !is_readable(context, file)),
    named_hmms,
    unnamed_hmms,
    unnamed_vocabularies,
    // A machine that is usually a part or an input, such as `L.fst`.
    |context| machines(context, |file| is_minor_machine(context, file)),
    |context| only(open_model(context), |assignment| is_meant_for_open_model(context, assignment)),
    vocabularies_without_new_scores,
    |context| each_as(context, Role::Lexicon, |file| is_lexicon(file) || is_damaged_lexicon(file)),
    |context| each_as(context, Role::Words, |file| file.is(Kind::WordCounts)),
    |context| each_as(context, Role::LanguageModel, is_language_model),
    // Beside scores that it cannot read, a list is more likely a vocabulary of the wrong size.
    |context| only(each_as(context, Role::Words, is_plain_list), |list| !list.has_wrong_width()),
    |context| only(vocabularies(context, |_| true), Assignment::has_wrong_width),
    last_resorts,
];

/// Returns the best assignment, or several that are equally good. It returns none if the roles that
/// the user has given do not fit together.
pub(super) fn best_assignments(context: &Context) -> Proposals {
    let best_of = |proposals: Proposals| {
        let allowed = only(proposals, |assignment| assignment.keeps_given_roles(context));
        let best = allowed.iter().map(|assignment| assignment.rank(context)).max();
        only(allowed, |assignment| Some(assignment.rank(context)) == best)
    };
    let mut fallback = None;
    for rule in RULES {
        let proposals = best_of(rule(context));
        let Some(first) = proposals.first() else { continue };
        if first.new_inputs(context).is_some_and(|inputs| inputs.fit >= Fit::ChainMachine) {
            return proposals;
        }
        let machine = first.file(context, Role::Model).filter(|file| !file.is_open);
        let is_graph = machine.is_some_and(|file| file.hint == Some(Hint::Graph));
        let ends_search = is_graph || first.is_damaged;
        fallback.get_or_insert(proposals);
        if ends_search {
            break;
        }
    }
    fallback.unwrap_or_else(|| best_of(Assignment::without_model(context)))
}

fn only(mut proposals: Proposals, is_wanted: impl Fn(&Assignment) -> bool) -> Proposals {
    proposals.retain(is_wanted);
    proposals
}

/// Returns the assignments for the new files that have this role, or have none and `suit` it. Any
/// number of texts could pass for a list, so only a few are tried.
fn each_as(context: &Context, role: Role, suits: impl Fn(&Inspected) -> bool) -> Proposals {
    const MAX_TRIED: usize = 16;
    let mut files =
        Vec::from_iter(context.new_files().filter(|file| file.may_be(role, || suits(file))));
    files.sort_by_key(|file| (file.role.is_none(), file.hint.is_none()));
    let tried = files.into_iter().take(MAX_TRIED);
    tried.flat_map(|file| Assignment::with_model(context, file, role)).collect()
}

fn is_readable(context: &Context, file: &Inspected) -> bool {
    context.read_model(file, Role::Model).is_ok()
}

/// Returns the assignments for the new machines that `is_wanted` accepts.
fn machines(context: &Context, is_wanted: impl Fn(&Inspected) -> bool) -> Proposals {
    let is_machine = |file: &Inspected| match file.kind() {
        Ok(Kind::Machine) => true,
        // A name makes a machine of what cannot be read at all, or can be read as a machine.
        _ if !file.is_named(&[Hint::Graph, Hint::Machine]) => false,
        Err(_) => true,
        Ok(Kind::Json) => file.hint == Some(Hint::Machine),
        Ok(_) => file.columns_in_header().is_none() && is_readable(context, file),
    };
    let files = context.new_files().filter(|file| file.may_be(Role::Model, || is_machine(file)));
    let wanted = files.filter(|file| is_wanted(file));
    wanted.flat_map(|file| Assignment::with_model(context, file, Role::Model)).collect()
}

/// Proposes graphs such as `HCLG.fst`. One in PyTorch's format, such as icefall's `HLG.pt`, is left
/// out if it can be built from its parts.
fn decoding_graphs(context: &Context) -> Proposals {
    let has_parts = || context.new_files().any(|file| is_lexicon(file) || is_language_model(file));
    machines(context, |file| {
        file.hint == Some(Hint::Graph) && !(names::extension(file.name) == "pt" && has_parts())
    })
}

/// Returns whether a machine is usually a part of another, or is a chain beside a machine that
/// could read it.
fn is_minor_machine(context: &Context, file: &Inspected) -> bool {
    let is_chain = |file: &Inspected| chain_string(context, file, None).is_some();
    let has_other = || {
        context.new_files().any(|other| {
            (other.is(Kind::Machine) || other.hint == Some(Hint::Machine)) && !is_chain(other)
        })
    };
    file.role.is_none() && (file.hint == Some(Hint::GraphPart) || (is_chain(file) && has_other()))
}

/// Proposes machines that can be read, or whose name or binary format leaves no doubt.
fn whole_machines(context: &Context) -> Proposals {
    machines(context, |file| {
        let is_binary = file.is(Kind::Machine) && file.sample().is_empty();
        let is_sure = file.role.is_some() || file.hint == Some(Hint::Machine) || is_binary;
        !is_minor_machine(context, file) && (is_sure || is_readable(context, file))
    })
}

/// Proposes tables of which at least the transitions and the emissions are named, unless a
/// vocabulary reads them all as scores.
fn named_hmms(context: &Context) -> Proposals {
    let are_scores = |hmm: &Assignment| {
        let vocabularies = vocabularies(context, is_named_vocabulary);
        let mut inputs = vocabularies.iter().flat_map(|vocabulary| &vocabulary.inputs);
        inputs.any(|inputs| {
            inputs.fit == Fit::ExactWidth
                && hmm.model.iter().all(|(index, _)| inputs.files.contains(index))
        })
    };
    only(hmm_tables::assignments(context, /* are_named */ true), |hmm| !are_scores(hmm))
}

/// Proposes tables by their shapes alone, unless that leaves scores like them over.
fn unnamed_hmms(context: &Context) -> Proposals {
    only(hmm_tables::assignments(context, /* are_named */ false), |hmm| {
        !hmm.is_damaged && hmm.new_inputs(context).is_none_or(|inputs| inputs.role != Role::Scores)
    })
}

/// Returns whether a file's name or form says that it is a vocabulary.
fn is_named_vocabulary(file: &Inspected) -> bool {
    let is_named = file.is_named(&[Hint::Vocabulary, Hint::Units]) || file.is(Kind::JsonVocabulary);
    let is_other = || names::may_be_lexicon(file.name) && is_lexicon(file);
    let has_form = || file.vocabulary().is_ok() || file.is(Kind::Json);
    file.may_be(Role::Alphabet, || {
        is_named && file.is_small() && file.hint != Some(Hint::Other) && has_form() && !is_other()
    })
}

/// Returns the assignments for the vocabularies, named or not, that `is_wanted` accepts.
fn vocabularies(context: &Context, is_wanted: impl Fn(&Inspected) -> bool) -> Proposals {
    let could_be_one = |file: &Inspected| {
        matches!(file.kind(), Ok(Kind::Text | Kind::SymbolTable | Kind::WordCounts))
            && !file.is_named(&[Hint::Other, Hint::Lengths, Hint::Input, Hint::LanguageModel])
            && file.is_small()
            && file.vocabulary().is_ok()
            && !is_lexicon(file)
    };
    each_as(context, Role::Alphabet, |file| {
        is_wanted(file) && (is_named_vocabulary(file) || could_be_one(file))
    })
}

/// Proposes any list that fits the new scores. Beside a named vocabulary it has to fit exactly.
fn unnamed_vocabularies(context: &Context) -> Proposals {
    let min_fit = match context.new_files().any(is_named_vocabulary) {
        true => Fit::ExactWidth,
        false => Fit::LooseWidth,
    };
    only(vocabularies(context, |_| true), |vocabulary| {
        vocabulary.new_inputs(context).is_some_and(|inputs| inputs.fit >= min_fit)
    })
}

/// Proposes a vocabulary that fits the open work's scores, or a named one whatever its scores.
fn vocabularies_without_new_scores(context: &Context) -> Proposals {
    only(vocabularies(context, |file| file.hint != Some(Hint::Words)), |vocabulary| {
        let file = &context.files[vocabulary.model[0].0];
        // Words with counts are a word list, unless scores or parts go with them.
        let is_alone = vocabulary.model.len() == 1 && !vocabulary.has_wrong_width();
        let is_list = file.is(Kind::WordCounts) && file.role.is_none() && is_alone;
        (vocabulary.has_fitting_scores() && vocabulary.new_inputs(context).is_none())
            || (is_named_vocabulary(file) && !is_list)
    })
}

/// Proposes the model that the page has open, unless the new files have a machine of their own, or
/// scores that it may not read.
fn open_model(context: &Context) -> Proposals {
    let is_machine = |file: &Inspected| file.is(Kind::Machine) && file.hint != Some(Hint::Input);
    let brings_machine =
        context.new_files().any(|file| file.may_be(Role::Model, || is_machine(file)));
    let Some((model, role)) = context.open_model().filter(|_| !brings_machine) else {
        return Vec::new();
    };
    only(Assignment::with_model(context, model, role), |assignment| {
        let Some(scores) = assignment.scores() else { return true };
        let columns_of = |file: &Inspected| Some(file.shape().ok()?.columns);
        let first = &context.files[scores.files[0]];
        let has_same_width =
            context.open_scores().take(1).all(|file| columns_of(file) == columns_of(first));
        // Kaldi's scores are surely meant for its graph, so a misfit is worth reporting.
        let are_for_graph =
            model.hint == Some(Hint::Graph) && first.shape().is_ok_and(|shape| shape.is_kaldi);
        let min_fit = if has_same_width { Fit::Transposed } else { Fit::ExactWidth };
        match context.open_work.new_scores {
            NewScores::Never => false,
            NewScores::IfTheyFit => scores.fit >= min_fit || are_for_graph,
            NewScores::Always => true,
        }
    })
}

/// Returns whether the new files add to the open model or are its input. Files that bring a model
/// of their own, even one that does not fit, are not meant for it.
fn is_meant_for_open_model(context: &Context, assignment: &Assignment) -> bool {
    let roles = assignment.roles(context);
    let mut unused = context.new_files().filter(|file| roles[file.index] == Role::Nothing);
    let reads_strings =
        |file: &Inspected| file.is(Kind::WordCounts) || is_lexicon(file) || is_language_model(file);
    match assignment.new_inputs(context) {
        Some(inputs) if inputs.role == Role::Scores => !unused.any(is_named_vocabulary),
        Some(inputs) => inputs.fit >= Fit::NamedAsInput && !unused.any(reads_strings),
        None => unused.count() < context.new_files().count(),
    }
}

/// Proposes any JSON object as an HMM, or else the open model with any text as its input.
fn last_resorts(context: &Context) -> Proposals {
    let is_json = |file: &Inspected| file.is(Kind::Json) && file.hint != Some(Hint::Other);
    Some(each_as(context, Role::Model, is_json))
        .filter(|hmms| !hmms.is_empty())
        .unwrap_or_else(|| open_model(context))
}
