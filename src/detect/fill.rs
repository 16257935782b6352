//! Fills in a job from an assignment.

use super::assignment::{Assignment, read_lengths};
use super::context::Context;
use super::inputs::chain_string;
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::{Hint, split_path};
use super::tables::shifted_table;
use crate::format::encoding::WINDOWS_1252_WARNING;
use crate::format::tokenizer_settings::TokenizerSettings;
use crate::fst::{Side, is_separator};
use crate::job::{Job, Machine, Model, Recogniser, Role, Source, Utterances};

/// Returns the job for an assignment, without its transcripts.
pub(super) fn to_job(context: &Context, chosen: &Assignment, warnings: &mut Vec<String>) -> Job {
    let mut job = Job { settings: context.settings.clone(), ..Job::default() };
    let source = |role| chosen.file(context, role).map(|file| file.source());
    let first = chosen.model.first().map(|&(index, role)| (&context.files[index], role));
    job.model = first.and_then(|(file, role)| match role {
        Role::Model => Some(Model::Machine(Machine {
            input_symbols: table_source(context, chosen, Side::Input, warnings),
            output_symbols: table_source(context, chosen, Side::Output, warnings),
            transition_model: source(Role::TransitionModel),
            phones: source(Role::Phones),
            ..Machine::new(file.source())
        })),
        Role::Words => Some(Model::WordList(file.source())),
        Role::Alphabet | Role::Lexicon | Role::LanguageModel => {
            Some(Model::Recogniser(Recogniser {
                tokens: source(Role::Alphabet),
                lexicon: source(Role::Lexicon),
                words: source(Role::Words),
                language_model: source(Role::LanguageModel),
            }))
        }
        _ => chosen.hmm_tables(context).map(Model::HmmTables),
    });
    job.saved_options =
        first.filter(|(file, _)| file.is_open).map(|(file, _)| context.model_options(file));

    if let Some(inputs) = &chosen.inputs {
        let input_table = chosen.tables.input.and_then(|index| context.files[index].table().ok());
        let to_source = |&index: &usize| {
            let file = &context.files[index];
            let string =
                chain_string(context, file, input_table).filter(|_| inputs.role == Role::Symbols);
            string.map_or_else(|| file.source(), |string| Source::new(file.name, string))
        };
        let files = inputs.files.iter().map(to_source).collect();
        job.utterances = if inputs.role == Role::Scores {
            Utterances::Scores(files)
        } else {
            Utterances::Symbols(files)
        };
        job.lengths = chosen.lengths.and_then(|index| read_lengths(&context.files[index]));
        job.settings.transposed = Some(inputs.is_transposed);
    }
    apply_tokenizer_settings(context, chosen, &mut job, warnings);
    job
}

/// Returns the symbol table that an assignment has for one side of its machine.
fn table_source(
    context: &Context,
    chosen: &Assignment,
    side: Side,
    warnings: &mut Vec<String>,
) -> Option<Source> {
    let index = if side == Side::Input { chosen.tables.input } else { chosen.tables.output };
    let file = &context.files[index?];
    let machine = context.read_model(chosen.file(context, Role::Model)?, Role::Model).ok();
    let Some(shifted) =
        machine.and_then(|machine| shifted_table(context, file, machine.fst(), side))
    else {
        return Some(file.source());
    };
    if side == Side::Output {
        warnings.push(format!(
            "The machine's labels were read as the ids in {} plus 1, as in icefall.",
            file.name
        ));
    }
    Some(Source::new(file.name, shifted.to_text()))
}

/// Returns the settings of a Hugging Face tokenizer, if they lie beside the chosen vocabulary.
pub(super) fn find_tokenizer_settings<'c>(
    context: &'c Context,
    chosen: &Assignment,
) -> Option<&'c Inspected<'c>> {
    let file = chosen.file(context, Role::Alphabet).filter(|file| file.is(Kind::JsonVocabulary))?;
    let beside = |name| {
        context.files.iter().find(|other| split_path(other.name) == (split_path(file.name).0, name))
    };
    beside("tokenizer_config.json").or(beside("special_tokens_map.json"))
}

/// Applies the settings of a Hugging Face tokenizer that lie beside the vocabulary. They matter only
/// if the blank or the space has an unusual name, or the file has several languages.
fn apply_tokenizer_settings(
    context: &Context,
    chosen: &Assignment,
    job: &mut Job,
    warnings: &mut Vec<String>,
) -> Option<()> {
    let file = chosen.file(context, Role::Alphabet)?;
    let settings_file = find_tokenizer_settings(context, chosen)?;
    let settings = TokenizerSettings::read(&settings_file.text()?)?;
    let vocabulary = file.vocabulary().ok()?;
    let language = settings.language.filter(|language| vocabulary.has_language(language));
    job.settings.language = job.settings.language.take().or(language);

    let is_listed = |token: &String| vocabulary.tokens.contains(token);
    let lacks_blank = vocabulary.assign_columns(&Default::default()).ok()?.is_blank_guessed;
    if lacks_blank && job.settings.blank.is_none() {
        job.settings.blank = settings.pad_token.filter(is_listed);
    }
    let delimiter =
        settings.word_delimiter.filter(|token| is_listed(token) && !is_separator(token))?;
    let Some(Model::Recogniser(recogniser)) = &mut job.model else { return None };
    let tokens =
        vocabulary.tokens.iter().map(|token| if *token == delimiter { " " } else { token });
    let json = serde_json::to_string(&Vec::from_iter(tokens)).ok()?;
    recogniser.tokens = Some(Source::new(file.name, json));
    warnings.push(format!("“{delimiter}” is read as a space, as {} says.", settings_file.name));
    Some(())
}

/// Returns a warning for each guess that the assignment rests on.
pub(super) fn describe_guesses(context: &Context, chosen: &Assignment) -> Vec<String> {
    let roles = chosen.roles(context);
    // The page converts a text for editing, and its reader then cannot warn of the encoding.
    let used = context.new_files().filter(|file| roles[file.index] != Role::Nothing);
    let legacy = used.filter(|file| file.is_legacy_text());
    let mut warnings =
        Vec::from_iter(legacy.map(|file| format!("{}: {WINDOWS_1252_WARNING}", file.name)));

    let model = chosen.model.first().map(|&(index, _)| &context.files[index]);
    let list = chosen.file(context, Role::Words).filter(|_| chosen.model.len() > 1);
    if let Some(list) = list
        .filter(|list| list.role.is_none() && list.is(Kind::Text) && list.hint != Some(Hint::Words))
    {
        warnings.push(format!(
            "{} was taken for a word list, so only its words can come out.",
            list.name
        ));
    }
    if let Some(graph) = model.filter(|graph| !graph.is_open)
        && let Some(open) = chosen.file(context, Role::TransitionModel).filter(|file| file.is_open)
    {
        let (graph, open) = (graph.name, open.name);
        warnings.push(format!(
            "No Kaldi model came with {graph}, so it has the one that was open, {open}."
        ));
    }
    let Some(scores) = chosen.scores() else { return warnings };
    let first = &context.files[scores.files[0]];
    if scores.is_transposed && context.settings.transposed.is_none() {
        warnings.push(format!(
            "{} seems to have a column for each frame, so it was transposed.",
            first.name
        ));
    }
    let advice = match first.hint {
        Some(Hint::Hmm(_)) => "If this is one of an HMM's tables, open them all together.",
        _ => "Open their machine or their CTC vocabulary.",
    };
    warnings.extend(model.is_none().then(|| format!("No model came with these scores. {advice}")));
    if let Some(model) = model.filter(|model| model.is_open) {
        let name = if model.name.is_empty() { String::new() } else { format!(", {}", model.name) };
        warnings.push(format!(
            "No model came with {}, so it is decoded with the one that was open{name}.",
            first.name
        ));
    }
    warnings
}
