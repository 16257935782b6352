//! Fills in a job from the best assignment. Between assignments that are equally good, a trial
//! decode decides, or else the user.

use serde::Serialize;

use super::assignment::{Assignment, read_lengths};
use super::context::Context;
use super::inputs::chain_string;
use super::kind::Kind;
use super::names::Hint;
use super::tables::shifted_table;
use super::{hmm_tables, layouts, rules, unused};
use crate::decode::{Beam, Status};
use crate::format::encoding::WINDOWS_1252_WARNING;
use crate::format::{hmm, text};
use crate::fst::Side;
use crate::job::{Job, Machine, Model, Recogniser, Role, Source, Utterances};
use crate::{Error, Result};

/// At most this many assignments get a trial decode.
const MAX_TRIALS: usize = 8;
/// This κ is wide enough to tell assignments apart, and quick on any graph.
const TRIAL_KAPPA: usize = 1000;

/// One of several assignments among which the user has to choose.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Choice {
    /// What sets this assignment apart from the others.
    pub description: String,
    /// The role of each file.
    pub roles: Vec<Role>,
}

/// The result of the three stages.
pub(super) struct Detection {
    pub job: Job,
    /// The role of each file.
    pub roles: Vec<Role>,
    pub warnings: Vec<String>,
    /// Why the job must not be built.
    pub error: Option<Error>,
    /// If there are any, `job` is the first of them.
    pub choices: Vec<Choice>,
}

impl Detection {
    pub fn new(context: &Context) -> Self {
        let mut rivals = rules::best_assignments(context);
        rivals.truncate(MAX_TRIALS);
        if rivals.len() > 1 {
            rivals = keep_distinct_winners(context, rivals);
        }
        let Some(chosen) = rivals.first() else {
            let message = "The files do not fit together in the roles that they were given.";
            let roles =
                context.files.iter().map(|file| file.role.unwrap_or(Role::Nothing)).collect();
            let error = Some(Error::Mismatch(message.into()));
            return Self {
                job: Job::default(),
                roles,
                warnings: Vec::new(),
                error,
                choices: Vec::new(),
            };
        };
        let mut warnings = describe_guesses(context, chosen);
        let mut job = to_job(context, chosen, &mut warnings);
        let mut roles = chosen.roles(context);
        // Transcripts that come alone are for the open work's scores.
        let open_scores =
            context.all().filter(|file| file.is_open && file.role == Some(Role::Scores));
        let inputs = chosen.inputs.as_ref().map_or_else(
            || open_scores.map(|file| file.index).collect(),
            |inputs| inputs.files.clone(),
        );
        let (transcripts, transcript_files) = context.transcripts.choose(&context.files, &inputs);
        job.transcripts = transcripts;
        transcript_files.iter().for_each(|&index| roles[index] = Role::Transcripts);

        warnings.extend(unused::warnings(context, chosen, &roles));
        let error = unused::find_needed_file(context, chosen, &roles);
        let choices = if rivals.len() > 1 {
            describe_choices(context, &rivals, &transcript_files)
        } else {
            Vec::new()
        };
        Self { job, roles, warnings, error, choices }
    }
}

/// Returns the job for an assignment, without its transcripts.
fn to_job(context: &Context, chosen: &Assignment, warnings: &mut Vec<String>) -> Job {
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
        _ => hmm_tables::tables(context, &chosen.model).map(Model::HmmTables),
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
    let file = &context.files
        [if side == Side::Input { chosen.tables.input? } else { chosen.tables.output? }];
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

/// Takes the blank and the word separator from a Hugging Face tokenizer's settings, if they have
/// unusual names.
fn apply_tokenizer_settings(
    context: &Context,
    chosen: &Assignment,
    job: &mut Job,
    warnings: &mut Vec<String>,
) -> Option<()> {
    let file = chosen.file(context, Role::Alphabet).filter(|file| file.is(Kind::JsonVocabulary))?;
    let vocabulary = file.vocabulary().ok()?;
    let setting = |key| {
        layouts::tokenizer_setting(&context.files, file, key)
            .filter(|(token, _)| vocabulary.tokens.contains(token))
    };
    let lacks_blank = vocabulary
        .assign_columns(&Default::default())
        .is_ok_and(|columns| columns.is_blank_guessed);
    if let Some((blank, settings_name)) =
        setting("pad_token").filter(|_| lacks_blank && job.settings.blank.is_none())
    {
        warnings.push(format!("The CTC blank is “{blank}”, the padding token in {settings_name}."));
        job.settings.blank = Some(blank);
    }
    let (separator, settings_name) =
        setting("word_delimiter_token").filter(|(token, _)| !crate::fst::is_separator(token))?;
    let Some(Model::Recogniser(recogniser)) = &mut job.model else { return None };
    let tokens =
        vocabulary.tokens.iter().map(|token| if *token == separator { " " } else { token });
    recogniser.tokens =
        Some(Source::new(file.name, serde_json::to_string(&Vec::from_iter(tokens)).ok()?));
    warnings.push(format!("“{separator}” is read as a space, as {settings_name} says."));
    Some(())
}

/// Returns a warning for each guess that the assignment rests on.
fn describe_guesses(context: &Context, chosen: &Assignment) -> Vec<String> {
    let mut warnings = Vec::new();
    let roles = chosen.roles(context);
    let model = chosen.model.first().map(|&(index, _)| &context.files[index]);
    for file in context.new_files() {
        let name = file.name;
        let warning = match roles[file.index] {
            Role::Nothing => continue,
            Role::Words
                if chosen.model[0].0 != file.index
                    && file.role.is_none()
                    && !file.is(Kind::WordCounts)
                    && file.hint != Some(Hint::Words) =>
            {
                Some(format!("{name} was taken for a word list, so only its words can come out."))
            }
            Role::Symbols
                if !file.is(Kind::Machine) && file.string().is_some_and(has_several_sequences) =>
            {
                Some(format!(
                    "The lines of {name} were read as one sequence. To decode them apart, give each a file."
                ))
            }
            Role::Model
                if file.is_small()
                    && file.parse(|bytes| Ok(hmm::join::has_unnamed_tables(bytes))) == Ok(true) =>
            {
                Some(format!(
                    "The arrays of {name} have no names, so they were told apart by their shapes and their order."
                ))
            }
            _ => None,
        };
        warnings.extend(warning);
        // The page converts a text for editing, and its reader then cannot warn of the encoding.
        warnings.extend(file.is_legacy_text().then(|| format!("{name}: {WINDOWS_1252_WARNING}")));
    }
    if let (Some(graph), Some(kaldi_model)) = (model, chosen.file(context, Role::TransitionModel))
        && kaldi_model.is_open
        && !graph.is_open
    {
        warnings.push(format!(
            "No Kaldi model came with {}, so it has the one that was open, {}.",
            graph.name, kaldi_model.name
        ));
    }
    let Some(scores) = chosen.inputs.as_ref().filter(|inputs| inputs.role == Role::Scores) else {
        return warnings;
    };
    let first = &context.files[scores.files[0]];
    if scores.is_transposed && context.settings.transposed.is_none() {
        warnings.push(format!(
            "{} seems to have a column for each frame, so it was transposed.",
            first.name
        ));
    }
    match model {
        None if matches!(first.hint, Some(Hint::Hmm(_))) => warnings.push("No model came with these scores. If this is one of an HMM's tables, open them all together.".into()),
        None => warnings.push("No model came with these scores. Open their machine or their CTC vocabulary.".into()),
        Some(model) if model.is_open => {
            let comma = if model.name.is_empty() { "" } else { ", " };
            warnings.push(format!("No model came with {}, so it is decoded with the one that was open{comma}{}.", first.name, model.name));
        }
        Some(_) => {}
    }
    warnings
}

/// Returns whether a text has lines that may each be an input. Those of a FASTA file are one input.
fn has_several_sequences(string: &str) -> bool {
    let lines = || text::lines(string).map(|(_, line)| line.trim());
    let is_sequence = |line: &str| line.chars().count() > 2 && line.parse::<f64>().is_err();
    lines().nth(1).is_some()
        && lines().any(is_sequence)
        && !lines().any(|line| line.starts_with('>'))
        && (lines().all(|line| line.contains([' ', '\t', ','])) || lines().nth(8).is_none())
}

/// What the user would see of a job: its first decode, or its machine if it has no input.
struct Outcome {
    status: Status,
    output: Vec<String>,
    cost: f64,
}

impl Outcome {
    fn of(job: &Job) -> Result<Self> {
        let opened = job.build()?;
        if opened.utterances().len() == 0 {
            return Ok(Self {
                status: Status::Complete,
                output: vec![opened.fst().to_text()],
                cost: 0.0,
            });
        }
        let run = opened.decode(0, Beam::new(f64::INFINITY, Some(TRIAL_KAPPA))?)?;
        Ok(Self { status: run.status(), output: run.output(), cost: run.cost() })
    }

    /// Returns whether two outcomes agree. A binary machine and its printed text differ by rounding.
    fn agrees_with(&self, other: &Self) -> bool {
        let costs_agree =
            self.cost == other.cost || (self.cost - other.cost).abs() <= 1e-5 * self.cost.abs();
        self.status == other.status && self.output == other.output && costs_agree
    }
}

/// Tries each assignment, and returns those that do best, without any that repeats an earlier
/// one's outcome. A complete decode is better than an incomplete one, which is better than an error.
fn keep_distinct_winners(context: &Context, rivals: Vec<Assignment>) -> Vec<Assignment> {
    let outcomes =
        rivals.iter().map(|rival| Outcome::of(&to_job(context, rival, &mut Vec::new())).ok());
    let outcomes = Vec::from_iter(outcomes);
    let merit = |outcome: &Option<Outcome>| {
        outcome.as_ref().map(|outcome| outcome.status == Status::Complete)
    };
    let best = outcomes.iter().map(merit).max();
    let is_winner = |position: usize| {
        let repeats = |earlier: &Option<Outcome>| match (earlier, &outcomes[position]) {
            (Some(earlier), Some(outcome)) => earlier.agrees_with(outcome),
            (earlier, outcome) => earlier.is_none() && outcome.is_none(),
        };
        Some(merit(&outcomes[position])) == best && !outcomes[..position].iter().any(repeats)
    };
    rivals
        .into_iter()
        .enumerate()
        .filter(|&(position, _)| is_winner(position))
        .map(|(_, rival)| rival)
        .collect()
}

/// Describes each assignment by the files whose roles differ among them.
fn describe_choices(
    context: &Context,
    rivals: &[Assignment],
    transcript_files: &[usize],
) -> Vec<Choice> {
    const MAX_NAMED_FILES: usize = 4;
    let all_roles = Vec::from_iter(rivals.iter().map(|rival| rival.roles(context)));
    let describe = |roles: &Vec<Role>| {
        let is_distinctive = |index: usize| {
            roles[index] != Role::Nothing
                && all_roles.iter().any(|other| other[index] != roles[index])
        };
        let files =
            context.new_files().filter(|file| is_distinctive(file.index)).take(MAX_NAMED_FILES);
        let uses = Vec::from_iter(
            files.map(|file| format!("{} as {}", file.name, roles[file.index].describe())),
        );
        let mut roles = roles.clone();
        transcript_files.iter().for_each(|&index| roles[index] = Role::Transcripts);
        Choice {
            description: if uses.is_empty() { "none of those".into() } else { uses.join(" and ") },
            roles,
        }
    };
    all_roles.iter().map(describe).collect()
}
