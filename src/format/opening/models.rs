//! The models that a set of files could hold.

use super::evidence::*;
use super::hint::{Hint, is_named_as_lexicon};
use super::look::Look;
use super::parts::{is_plain_list, seems_lexicon};
use super::profile::Profile;
use super::{Request, Role};
use crate::Result;
use crate::format::hmm::{self, HmmPart};
use crate::format::{Model, ModelKind, ModelOptions, join_tables, npy};

/// With more unnamed tables of probabilities than this, they are scores.
const MOST_UNNAMED_TABLES: usize = 5;

pub(super) struct Candidate {
    /// By place among the profiles.
    pub files: Vec<(usize, Role)>,
    /// The one text that several files, or an archive, have been made into.
    pub text: Option<String>,
    pub recipe: ModelOptions,
    /// Without its symbol tables. A vocabulary has none until its columns are known.
    pub model: Option<Result<Model>>,
    pub points: Points,
    pub is_open: bool,
}

fn of_one_file(
    at: usize,
    file: &Profile,
    role: Role,
    recipe: ModelOptions,
    points: Points,
) -> Candidate {
    let model = (role != Role::Alphabet).then(|| recipe.build_model(&file.bytes, [None, None]));
    let is_faulty = matches!(model, Some(Err(_)));
    let text = hmm::join::is_hmm_archive(&file.bytes)
        .then(|| hmm::join::archive_as_json(&file.bytes).ok())
        .flatten();
    let points = match () {
        () if file.is_open => 0,
        () if is_faulty => points.min(FAULTY),
        () => points,
    };
    Candidate { files: vec![(at, role)], text, recipe, model, points, is_open: file.is_open }
}

fn machine(at: usize, file: &Profile, recipe: &ModelOptions) -> Option<Candidate> {
    let by_name = match file.hint {
        Some(Hint::Graph) => BY_GRAPHS_NAME,
        Some(Hint::Machine) => BY_NAME,
        _ => 0,
    };
    let is_named = by_name > 0;
    let may_be_hmm = file.looks(Look::Json) && !file.is_hinted(&[Hint::Vocabulary, Hint::Units]);
    let is_plausible =
        || file.looks(Look::Model) || (is_named && file.text.is_some()) || may_be_hmm;
    let points = match file.look {
        Ok(Look::Model) => AS_IT_LOOKS,
        Ok(Look::Json) if !is_named => 1,
        _ => AS_IT_CAN,
    };
    let made = file
        .may_be(Role::Model, is_plausible)
        .then(|| of_one_file(at, file, Role::Model, recipe.clone(), points + by_name))?;
    // A name alone does not make a model of what cannot be read as one.
    let is_credible = file.role.is_some()
        || matches!(file.look, Ok(Look::Model | Look::Json))
        || matches!(made.model, Some(Ok(_)));
    is_credible.then_some(made)
}

fn word_list(at: usize, file: &Profile) -> Option<Candidate> {
    let points = if file.looks(Look::Words) { AS_IT_LOOKS } else { AS_IT_CAN };
    let recipe = ModelOptions { kind: ModelKind::Words, ..ModelOptions::default() };
    let is_offered = file.may_be(Role::Words, || file.looks(Look::Words) || is_plain_list(file));
    is_offered.then(|| of_one_file(at, file, Role::Words, recipe, points))
}

fn lexicon_or_language_model(at: usize, file: &Profile) -> Option<Candidate> {
    let (role, kind, is_sure) = match () {
        () if file.may_be(Role::LanguageModel, || file.looks(Look::LanguageModel)) => {
            (Role::LanguageModel, ModelKind::Arpa, true)
        }
        () if file.may_be(Role::Lexicon, || seems_lexicon(file)) => {
            (Role::Lexicon, ModelKind::Lexicon, is_named_as_lexicon(file.name))
        }
        () => return None,
    };
    let points =
        if is_sure && file.part(role).is_ok() { PART_ALONE + BY_NAME / 2 } else { PART_ALONE };
    Some(Candidate {
        files: vec![(at, role)],
        text: None,
        recipe: ModelOptions { kind, ..ModelOptions::default() },
        model: Some(file.part(role).clone().map(Model::Fst)),
        points: if file.is_open { 0 } else { points },
        is_open: file.is_open,
    })
}

pub(super) fn may_be_vocabulary(file: &Profile) -> bool {
    file.may_be(Role::Alphabet, || {
        let is_named = file.is_hinted(&[Hint::Vocabulary, Hint::Units]);
        let suits = matches!(
            file.look,
            Ok(Look::Symbols | Look::SymbolTable | Look::Words | Look::Vocabulary)
        );
        file.is_small()
            && (suits || is_named)
            && !file.is_hinted(&[Hint::Companion, Hint::Lengths])
            && (file.vocabulary().is_ok() || (is_named && file.looks(Look::Json)))
    })
}

fn vocabulary(at: usize, file: &Profile, recipe: &ModelOptions) -> Option<Candidate> {
    let by_name = match file.hint {
        Some(Hint::Vocabulary | Hint::Units) => BY_NAME,
        Some(Hint::Input | Hint::Words) => AGAINST_NAME,
        _ if file.looks(Look::Vocabulary) => BY_NAME,
        _ => 0,
    };
    let recipe = ModelOptions { kind: ModelKind::Alphabet, ..recipe.clone() };
    may_be_vocabulary(file).then(|| of_one_file(at, file, Role::Alphabet, recipe, by_name))
}

const HMM_PARTS: [(HmmPart, Role, &str); 4] = [
    (HmmPart::Start, Role::HmmStart, "start"),
    (HmmPart::Transitions, Role::HmmTransitions, "transitions"),
    (HmmPart::Emissions, Role::HmmEmissions, "emissions"),
    (HmmPart::End, Role::HmmEnd, "end"),
];

/// Its rows and columns, if it could be probabilities or their logarithms.
fn shape_as_distributions(file: &Profile) -> Option<(usize, usize)> {
    if npy::recognises(&file.bytes) && file.looks(Look::Symbols) {
        return Some((1, npy::Array::read(&file.bytes).ok().filter(npy::Array::is_float)?.len()));
    }
    let numbers = file
        .numbers()
        .as_ref()
        .ok()
        .filter(|numbers| numbers.utterances == 1 && !numbers.is_kaldi)?;
    let table = &numbers.table;
    let is_column = table.columns == 1 && (table.values.iter().sum::<f64>() - 1.0).abs() < 0.1;
    let rows_are_close = table
        .values
        .chunks(table.columns.max(1))
        .all(|row| (row.iter().sum::<f64>() - 1.0).abs() < 0.1);
    let is_likely =
        numbers.normalised.is_some() || numbers.seems_transposed || is_column || rows_are_close;
    (is_likely && (file.looks(Look::Scores) || is_column)).then_some((table.rows(), table.columns))
}

fn hmms(files: &[Profile]) -> Vec<Candidate> {
    let is_unnamed = |file: &Profile| {
        file.role.is_none() && file.hint.is_none() && file.is_small() && !file.is_open
    };
    let few_unnamed =
        files.iter().filter(|file| is_unnamed(file) && file.looks(Look::Scores)).count()
            <= MOST_UNNAMED_TABLES;
    let shapes = Vec::from_iter(files.iter().map(|file| {
        (is_unnamed(file) && few_unnamed).then(|| shape_as_distributions(file)).flatten()
    }));
    let [starts, transitions, emissions, ends] = HMM_PARTS.map(|(part, role, _)| {
        let suits = |at: usize| match (part, shapes[at]) {
            _ if files[at].is_hinted(&[Hint::Hmm(part)]) => {
                files[at].is_small() && !files[at].is_open
            }
            (HmmPart::Start, Some((rows, columns))) => rows == 1 || columns == 1,
            (HmmPart::Transitions, Some((rows, columns))) => rows == columns && rows > 1,
            (HmmPart::Emissions, Some((rows, columns))) => rows > 1 && columns > 1,
            _ => false,
        };
        let fitting = (0..files.len()).filter(|&at| files[at].may_be(role, || suits(at)));
        Vec::from_iter(fitting.take(MOST_UNNAMED_TABLES).map(Some))
    });
    let or_none = |choices: Vec<Option<usize>>| [choices, vec![None]].concat();
    let choices = [or_none(starts), transitions, emissions, or_none(ends)];
    let combinations = choices.iter().fold(vec![Vec::new()], |chosen, choices| {
        let extended = |so_far: &Vec<Option<usize>>| {
            let free = choices.iter().filter(|at| at.is_none() || !so_far.contains(at));
            Vec::from_iter(free.map(|&at| [&so_far[..], &[at]].concat()))
        };
        chosen.iter().flat_map(extended).collect()
    });
    combinations.iter().filter_map(|chosen| hmm_of(files, chosen)).collect()
}

/// `chosen` has the file for each of [`HMM_PARTS`].
fn hmm_of(files: &[Profile], chosen: &[Option<usize>]) -> Option<Candidate> {
    let parts = Vec::from_iter(
        chosen
            .iter()
            .zip(HMM_PARTS)
            .filter_map(|(at, (_, role, title))| Some(((*at)?, role, title))),
    );
    let text = join_tables(&Vec::from_iter(
        parts.iter().map(|&(at, _, title)| (title, &*files[at].bytes)),
    ));
    let model = text.clone().and_then(|text| hmm::read(&text, Vec::new())).map(Model::Hmm);
    let named = parts
        .iter()
        .filter(|&&(at, ..)| files[at].hint.is_some() || files[at].role.is_some())
        .count();
    let points = match &model {
        Ok(model) => {
            HMM_TABLE * parts.len() as Points + HMM_DOUBT * model.fst().warnings().len() as Points
        }
        // More than the same tables less the one at fault, which must not be dropped for it.
        Err(_) if named == parts.len() => HMM_TABLE * parts.len() as Points + SYMBOLS_KNOWN,
        Err(_) => return None,
    };
    Some(Candidate {
        files: parts.iter().map(|&(at, role, _)| (at, role)).collect(),
        text: text.ok(),
        recipe: ModelOptions::default(),
        model: Some(model),
        points: points + BY_NAME * named as Points,
        is_open: false,
    })
}

pub(super) fn candidates(files: &[Profile], request: &Request) -> Vec<Candidate> {
    let is_new = |file: &&Profile| !file.is_open && file.role != Some(Role::Nothing);
    let brings_model = files
        .iter()
        .filter(is_new)
        .any(|file| file.role.map_or(file.looks(Look::Model), Role::is_model));
    let reads_scores =
        files.iter().any(|file| file.may_be(Role::Scores, || file.looks(Look::Scores)));
    let mut found = hmms(files);
    for (at, file) in files.iter().enumerate() {
        // The model that is open may be large, so it is read only if it could be the one.
        if file.is_open && (brings_model || file.place != request.files.len()) {
            continue;
        }
        let own = if file.is_open { &request.open_recipe } else { &request.options.recipe() };
        let recipe = ModelOptions { reads_scores: own.reads_scores || reads_scores, ..own.clone() };
        found.extend(
            [
                machine(at, file, &recipe),
                word_list(at, file),
                vocabulary(at, file, own),
                lexicon_or_language_model(at, file),
            ]
            .into_iter()
            .flatten(),
        );
    }
    found
}
