//! Writes the few lines that tell the user which files a job uses, and for what.

use rustc_hash::FxHashSet;

use super::definition::{Job, Utterances};
use super::prepare::Prepared;
use super::role::Role;
use super::source::Source;
use crate::format::{ModelKind, Transcripts};
use crate::fst::Fst;

/// Returns a line for the model, and one each for any utterances and transcripts.
pub(super) fn summarise(
    job: &Job,
    prepared: &Prepared,
    graph: &Fst,
    transcripts: &Transcripts,
) -> Vec<String> {
    let mut lines = vec![describe_model(prepared, graph)];
    let count = prepared.utterance_names().len();
    let mut sources = prepared.utterances.sources().to_vec();
    if let Some(set) = &prepared.score_set {
        let used = FxHashSet::from_iter((0..count).map(|utterance| set.file_of(utterance)));
        let mut indices = 0..;
        sources.retain(|_| indices.next().is_some_and(|index| used.contains(&index)));
    }
    let files = describe_files(&sources);
    match &prepared.utterances {
        Utterances::Scores(_) => lines.push(format!(
            "Utterances: {count}, from {files}. The scores are read as {}, at scale {}.",
            prepared.score_options.kind.describe(),
            job.settings.scale
        )),
        Utterances::Symbols(_) => {
            lines.push(format!("Utterances: {count}, from {files}. Each is a string of symbols."));
        }
        Utterances::None => {}
    }
    if !job.transcripts.is_empty() {
        let count = transcripts.words.iter().flatten().count();
        lines.push(format!("Transcripts: {count}, from {}.", describe_files(&job.transcripts)));
    }
    lines
}

fn describe_model(prepared: &Prepared, graph: &Fst) -> String {
    let mut files = Vec::new();
    for machine in &prepared.chain.machines {
        let role = match machine.options.kind {
            ModelKind::Machine => None,
            ModelKind::Alphabet => Some(Role::Alphabet),
            ModelKind::Words | ModelKind::Grammar => Some(Role::Words),
            ModelKind::Lexicon => Some(Role::Lexicon),
            ModelKind::Arpa | ModelKind::NGrams => Some(Role::LanguageModel),
        };
        let as_role = |file: &Source, role: Role| format!("{} as {}", file.name, role.describe());
        let source = &machine.source;
        files.push(role.map_or(source.name.clone(), |role| as_role(source, role)));
        let companions = [
            (&machine.input_symbols, Role::InputSymbols),
            (&machine.output_symbols, Role::OutputSymbols),
            (&machine.transition_model, Role::TransitionModel),
            (&machine.phones, Role::Phones),
        ];
        files.extend(
            companions.iter().filter_map(|(file, role)| Some(as_role(file.as_ref()?, *role))),
        );
    }
    let files = if files.is_empty() { "a machine".into() } else { files.join(", ") };
    let has_arpa =
        prepared.chain.machines.iter().any(|machine| machine.options.kind == ModelKind::Arpa);
    let way = match &graph.outputs().language_model {
        Some(model) => format!(
            " The language model's {} n-grams are applied during the search, with exact back-off.",
            model.num_ngrams()
        ),
        None if has_arpa => {
            " The language model is built into the graph, with ε arcs for back-off.".into()
        }
        None => String::new(),
    };
    format!("Model: {files}. States: {}. Arcs: {}.{way}", graph.num_states(), graph.num_arcs())
}

/// Returns the names of up to three files, or else the first name and a count of the others.
fn describe_files(files: &[Source]) -> String {
    match files {
        [first, _, _, _, ..] => format!("{} and {} more files", first.name, files.len() - 1),
        _ => Vec::from_iter(files.iter().map(Source::name)).join(", "),
    }
}
