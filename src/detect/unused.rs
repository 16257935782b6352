//! Accounts for the files that an assignment does not use.

use super::assignment::Assignment;
use super::context::Context;
use super::fill::find_tokenizer_settings;
use super::fit::Fit;
use super::inspected::Inspected;
use super::kind::Kind;
use super::labels::Labels;
use super::names::{Hint, extension};
use super::parts::{is_lexicon, is_plain_list};
use super::tables::{is_table, named_side};
use super::transcripts::{is_named_as_hypotheses, is_named_as_transcripts};
use crate::Error;
use crate::error::format_first_few;
use crate::fst::Side;
use crate::job::Role;

/// The line about unused files gives the reason for at most this many of them.
const MAX_REASONS: usize = 3;

/// Returns the error of an unreadable file, if the job lacks something that the file could be.
pub(super) fn find_needed_file(
    context: &Context,
    chosen: &Assignment,
    roles: &[Role],
) -> Option<Error> {
    let needed = [Hint::Vocabulary, Hint::Units, Hint::Graph, Hint::Machine, Hint::KaldiModel];
    let is_needed = |file: &Inspected| match chosen.fit() {
        Some(Fit::WrongWidth) if !chosen.model.is_empty() => file.is_named(&needed),
        Some(_) if !chosen.model.is_empty() => false,
        // A model that is alone can be viewed, so only a file that is named as an input stops it.
        None if chosen.model.iter().any(|&(index, _)| !context.files[index].is_open) => {
            file.is_named(&[Hint::Scores, Hint::Input])
                || ["npy", "npz"].contains(&extension(file.name))
                || context.new_files().count() == 2
        }
        _ => file.hint != Some(Hint::Other) || context.new_files().count() == 1,
    };
    // An empty file would be read as a machine without states.
    if let Some(model) = chosen.file(context, Role::Model)
        && model.file.content().size() == 0
        && let Err(error) = model.kind()
    {
        return Some(error.in_file(model.name));
    }
    let graph_error = |file| context.read_model(file, Role::Model).err();
    let unused = context.new_files().filter(|file| roles[file.index] == Role::Nothing);
    let errors = unused
        .filter_map(|file| {
            let is_graph = chosen.has_wrong_width() && file.hint == Some(Hint::Graph);
            Some((file, file.kind().err().or_else(|| is_graph.then(|| graph_error(file))?)?))
        })
        .filter(|(file, _)| is_needed(file));
    errors
        .min_by_key(|(file, _)| !file.is_named(&needed))
        .map(|(file, error)| error.in_file(file.name))
}

/// Returns a warning for each damaged utterance, and then one for all other unused files.
pub(super) fn warnings(context: &Context, chosen: &Assignment, roles: &[Role]) -> Vec<String> {
    let mut is_available = vec![false; roles.len()];
    context.available.iter().for_each(|&index| is_available[index] = true);
    let mut unused =
        Vec::from_iter(context.files.iter().filter(|file| {
            !file.is_open && file.role.is_none() && roles[file.index] == Role::Nothing
        }));
    // A tokenizer's settings have no role, but they were read.
    let settings = find_tokenizer_settings(context, chosen).map(|file| file.index);
    unused.retain(|file| Some(file.index) != settings);
    unused.sort_by_key(|file| file.name);

    let (mut warnings, mut reasons, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for file in unused {
        if !is_available[file.index] {
            others.push(file.name);
        } else if let Some(error) = damage_of_utterance(context, chosen, file) {
            warnings.push(format!("An utterance was left out. {}", error.in_file(file.name)));
        } else if let Some(reason) =
            (reasons.len() < MAX_REASONS).then(|| explain(context, chosen, file)).flatten()
        {
            reasons.push(format!("{} was not used{reason}", file.name));
        } else {
            others.push(file.name);
        }
    }
    match others[..] {
        [] => {}
        [only] => reasons.push(format!("{only} was not used.")),
        _ => reasons.push(format!(
            "Other files that were not used: {} ({}).",
            others.len(),
            format_first_few(others)
        )),
    }
    warnings.extend((!reasons.is_empty()).then(|| reasons.join(" ")));
    warnings
}

/// Returns why a file cannot be read, if it is an array or of the same type as the files of scores.
fn damage_of_utterance<'f>(
    context: &Context,
    chosen: &Assignment,
    file: &'f Inspected,
) -> Option<&'f Error> {
    let inputs = chosen.scores()?;
    let type_of_inputs = extension(context.files[inputs.files[0]].name);
    let may_be_scores = file.is(Kind::Numbers) || (file.kind().is_err() && type_of_inputs != "txt");
    ([type_of_inputs, "npy"].contains(&extension(file.name)) && may_be_scores)
        .then(|| file.kind().and_then(|_| file.shape()).err())?
}

/// Returns the rest of the sentence “… was not used”, if the user may have expected the file to be.
fn explain(context: &Context, chosen: &Assignment, file: &Inspected) -> Option<String> {
    let name_of = |role| chosen.file(context, role).map(|file| file.name);
    let machine = chosen
        .file(context, Role::Model)
        .and_then(|file| context.read_model(file, Role::Model).ok());
    // The rest of a Kaldi recipe is what the graph was built from.
    let is_recipe = name_of(Role::TransitionModel).is_some();
    let is_built =
        chosen.file(context, Role::Model).is_some_and(|file| file.hint == Some(Hint::Graph));
    let reason: String = match file.kind() {
        _ if is_recipe && file.hint != Some(Hint::Graph) && !file.is_named(&[Hint::Scores]) => {
            return None;
        }
        _ if file.hint == Some(Hint::Other) && !is_named_as_transcripts(file.name) => return None,
        Err(error) => return Some(format!(". {error}")),
        Ok(Kind::KaldiModel) => match machine
            .zip(file.kaldi_model().ok())
            .map(|(graph, model)| model.check_covers(graph.fst()))
        {
            Some(Err(misfit)) => return Some(format!(". {misfit}")),
            _ => "a Kaldi model goes with its HCLG.fst".into(),
        },
        Ok(Kind::Machine) => {
            format!("the model is {}", context.files[chosen.model.first()?.0].name)
        }
        _ if is_built && (is_lexicon(file) || file.is(Kind::LanguageModel)) => {
            "the graph is built already".into()
        }
        Ok(Kind::LanguageModel) => match name_of(Role::LanguageModel) {
            Some(other) => format!("the language model is {other}"),
            None => "a language model goes with a CTC vocabulary or a lexicon".into(),
        },
        _ if machine.is_some() && is_table(file) => {
            let (side, side_name, used) = match named_side(file) {
                Some(Side::Input) => (Side::Input, "input", chosen.tables.input),
                _ => (Side::Output, "output", chosen.tables.output),
            };
            match (Labels::of(machine?.fst(), side).missing_from(file.table().ok()?), used) {
                (Some(label), _) => {
                    format!("it has no entry for the machine's {side_name} label {label}")
                }
                (None, Some(other)) => {
                    format!("the {side_name} labels are named by {}", context.files[other].name)
                }
                (None, None) => {
                    format!("it does not seem to name the machine's {side_name} labels")
                }
            }
        }
        Ok(Kind::Text) if is_named_as_hypotheses(file.name) => {
            "it is named as a recogniser's output, and not as reference transcripts".into()
        }
        _ if is_named_as_transcripts(file.name) => "transcripts go with scores".into(),
        _ if is_lexicon(file) => match (name_of(Role::Lexicon), name_of(Role::Alphabet)) {
            (Some(other), _) => format!("the lexicon is {other}"),
            (None, Some(_)) => {
                "it looks like a lexicon, but its units are not the vocabulary's tokens".into()
            }
            (None, None) => "a lexicon goes with a CTC vocabulary".into(),
        },
        _ if name_of(Role::Alphabet).is_some()
            && (file.is(Kind::WordCounts) || is_plain_list(file)) =>
        {
            match name_of(Role::Lexicon) {
                Some(lexicon) => format!("the words are those of {lexicon}"),
                None => "it is no list of words that the vocabulary's tokens can spell".into(),
            }
        }
        Ok(Kind::Numbers) if chosen.scores().is_some() => {
            let input = &context.files[chosen.scores()?.files[0]];
            let (own, used) = (file.shape().ok()?.columns, input.shape().ok()?.columns);
            let is_worth_telling = own != used && !super::names::is_features(file.name);
            is_worth_telling
                .then(|| format!("it has {own} columns, and {} has {used}", input.name))?
        }
        _ if matches!(file.hint, Some(Hint::Hmm(_))) => {
            "an HMM's tables have to be opened together, and to fit each other".into()
        }
        _ if file.hint == Some(Hint::Lengths) => {
            "lengths have to be opened together with a padded batch".into()
        }
        _ => return None,
    };
    Some(format!(": {reason}."))
}
