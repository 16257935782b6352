//! Tries each model with each input and each choice of tables, and keeps those that fit best.

use super::acoustic::Acoustic;
use super::evidence::*;
use super::hint::{Hint, is_named_as_part};
use super::inputs::{Fit, Reader};
use super::look::Look;
use super::models::{Candidate, may_be_vocabulary};
use super::parts::{self, Parts};
use super::profile::Profile;
use super::tables::{self, Side, Tables};
use super::{NewScores, Request, Role};
use crate::format::{Model, ModelKind};

#[derive(Clone)]
pub(super) struct Assignment<'a> {
    pub model: Option<&'a Candidate>,
    pub tables: [Option<usize>; 2],
    pub acoustic: Acoustic,
    /// By place among the profiles. Each is an utterance, or a file of them.
    pub inputs: Vec<usize>,
    pub fit: Option<Fit>,
    pub lengths: Option<usize>,
    pub parts: Parts,
    pub roles: Vec<Role>,
    points: Points,
}

struct Search<'a> {
    files: &'a [Profile<'a>],
    request: &'a Request<'a>,
    has_whole_machine: bool,
    best: Vec<Assignment<'a>>,
}

/// The assignments that share the most points. None if the roles that were given do not fit together.
pub(super) fn best_assignments<'a>(
    files: &'a [Profile<'a>],
    models: &'a [Candidate],
    request: &'a Request<'a>,
) -> Vec<Assignment<'a>> {
    let has_whole_machine = models.iter().any(|candidate| {
        let file = &files[candidate.files[0].0];
        let is_read = matches!(candidate.model, Some(Ok(Model::Fst(_))));
        is_read && !file.is_open && file.looks(Look::Model) && !is_named_as_part(file.name)
    });
    let mut search = Search { files, request, has_whole_machine, best: Vec::new() };
    search.try_inputs(None, Tables::default(), &Reader::Unknown);
    for candidate in models {
        search.try_model(candidate);
    }
    search.best
}

impl<'a> Search<'a> {
    fn try_model(&mut self, candidate: &'a Candidate) {
        let (files, first) = (self.files, candidate.files[0].0);
        let mut without_tables =
            |reader: &Reader| self.try_inputs(Some(candidate), Tables::default(), reader);
        match &candidate.model {
            None => without_tables(
                &files[first].vocabulary().as_ref().map_or(Reader::Unknown, Reader::Vocabulary),
            ),
            Some(Ok(Model::Hmm(hmm))) => without_tables(&Reader::Machine {
                side: &Side::both(hmm.fst())[0],
                table: None,
                hmm: Some(hmm),
                pdfs: None,
            }),
            Some(Ok(model)) if candidate.recipe.kind != ModelKind::Machine => {
                without_tables(&Reader::Words(&Side::both(model.fst())[0]))
            }
            Some(Ok(Model::Fst(fst))) => {
                let sides = Side::both(fst);
                // A graph that comes without scores may be a new one for the set that is open.
                let is_rebuilt = files[first].is_hinted(&[Hint::Graph])
                    && files.iter().all(|file| file.is_open || !file.looks(Look::Scores));
                let acoustic = Acoustic::for_graph(files, fst, candidate.is_open || is_rebuilt);
                let pdfs = acoustic.num_pdfs(files);
                let is_free = |tables: &Tables| {
                    acoustic.phones.is_none() || !tables.files.contains(&acoustic.phones)
                };
                for tables in tables::choices(files, first, &sides).into_iter().filter(is_free) {
                    let table = tables.files[0].and_then(|at| files[at].table().as_ref().ok());
                    self.try_inputs(
                        Some(candidate),
                        Tables { acoustic, ..tables },
                        &Reader::Machine { side: &sides[0], table, hmm: None, pdfs },
                    );
                }
            }
            Some(Err(_)) => {
                let given = |roles: [Role; 2]| {
                    files.iter().position(|file| {
                        file.role.is_some_and(|role| roles.contains(&role))
                            && file.is_open == candidate.is_open
                    })
                };
                let files = [Role::InputSymbols, Role::OutputSymbols]
                    .map(|side| given([side, Role::BothSymbols]));
                self.try_inputs(
                    Some(candidate),
                    Tables { files, ..Tables::default() },
                    &Reader::Unknown,
                );
            }
        }
    }

    fn try_inputs(&mut self, model: Option<&'a Candidate>, tables: Tables, reader: &Reader) {
        let files = self.files;
        let mut roles = vec![Role::Nothing; files.len()];
        model.iter().flat_map(|model| &model.files).for_each(|&(at, role)| roles[at] = role);
        for (at, role) in tables.files.into_iter().zip([Role::InputSymbols, Role::OutputSymbols]) {
            if let Some(at) = at {
                roles[at] =
                    if tables.files[0] == tables.files[1] { Role::BothSymbols } else { role };
            }
        }
        let mut points = model.map_or(0, |model| model.points) + tables.points;
        for (at, role) in tables.acoustic.files() {
            roles[at] = role;
            points += if files[at].is_open { 0 } else { AS_IT_LOOKS };
        }
        let bare = Assignment {
            model,
            tables: tables.files,
            acoustic: tables.acoustic,
            inputs: Vec::new(),
            fit: None,
            lengths: None,
            parts: Parts::default(),
            roles,
            points,
        };
        let free = (0..files.len()).filter(|&at| bare.roles[at] == Role::Nothing);
        let fits = Vec::from_iter(free.flat_map(|at| {
            reader.fits(&files[at], &self.request.options).into_iter().map(move |fit| (at, fit))
        }));
        for &(at, fit) in &fits {
            if let Some(assignment) = self.with_input(bare.clone(), at, fit, &fits) {
                self.offer(assignment);
            }
        }
        // Without scores, only its name or its form says that a file is a vocabulary.
        let is_lone_vocabulary = model.is_some_and(|model| model.model.is_none() && !model.is_open);
        if is_lone_vocabulary {
            self.offer(Assignment { points: if bare.points > 0 { AS_IT_CAN } else { -1 }, ..bare });
        } else {
            self.offer(bare);
        }
    }

    /// Whether new scores go to the model that is open even if they misfit, so that the misfit is told.
    fn is_meant_for_open_model(&self, at: usize) -> bool {
        let open = self.files.iter().find(|file| file.place == self.request.files.len());
        let is_kaldi = || self.files[at].numbers().as_ref().is_ok_and(|numbers| numbers.is_kaldi);
        open.filter(|file| file.role.is_some_and(Role::is_model)).is_some_and(|model| {
            match self.request.new_scores {
                NewScores::Never => false,
                NewScores::IfTheyFit => model.is_hinted(&[Hint::Graph]) && is_kaldi(),
                NewScores::Always => true,
            }
        })
    }

    /// Whether the model that is open may read these new scores.
    fn open_model_takes(&self, at: usize, fit: Fit) -> bool {
        let width =
            |file: &Profile| file.numbers().as_ref().ok().map(|numbers| numbers.table.columns);
        let mut earlier =
            self.files.iter().filter(|file| file.is_open && file.role == Some(Role::Scores));
        match self.request.new_scores {
            NewScores::Never => false,
            // A near fit will do, unless the model's own scores have another width.
            NewScores::IfTheyFit => {
                fit.points == COLUMNS_MATCH
                    || self.is_meant_for_open_model(at)
                    || (fit.points >= MATCH_WHEN_TURNED
                        && earlier.all(|file| width(file) == width(&self.files[at])))
            }
            NewScores::Always => true,
        }
    }

    fn with_input(
        &self,
        mut made: Assignment<'a>,
        at: usize,
        fit: Fit,
        all: &[(usize, Fit)],
    ) -> Option<Assignment<'a>> {
        let (files, model_is_open) = (self.files, made.model.is_some_and(|model| model.is_open));
        let is_vocabulary = made.model.is_some_and(|model| model.model.is_none());
        if files[at].is_open {
            let brings_input = all
                .iter()
                .any(|&(other, fit)| !files[other].is_open && fit.plausibility >= AS_IT_LOOKS);
            if made.model.is_none()
                || model_is_open
                || brings_input
                || fit.points < MATCH_WHEN_TURNED
            {
                return None;
            }
            made.points += INPUT_AT_HAND + if is_vocabulary { fit.points } else { 0 };
        } else {
            if model_is_open && fit.role == Role::Scores && !self.open_model_takes(at, fit) {
                return None;
            }
            if made.model.is_none() && fit.role == Role::Scores && self.is_meant_for_open_model(at)
            {
                return None;
            }
            // Beside a string, and with nothing to say otherwise, a list is of words.
            let is_mere_list = is_vocabulary
                && !model_is_open
                && made.model.is_some_and(|model| {
                    model.points <= 0 && files[model.files[0].0].role.is_none()
                });
            if is_mere_list && fit.role == Role::Symbols {
                return None;
            }
            // A vocabulary that does not fit its scores is reported, and not passed over.
            let is_tokens = is_vocabulary && !model_is_open && fit.role == Role::Scores;
            made.points += fit.plausibility + fit.points + if is_tokens { AS_IT_LOOKS } else { 0 };
        }
        let width = |at: usize| {
            files[at].numbers().as_ref().ok().map(|numbers| {
                if fit.is_transposed { numbers.table.rows() } else { numbers.table.columns }
            })
        };
        // Without a model, like tables may as well be those of an HMM.
        let may_be_set = |other: usize| {
            let is_utterance = |file: &Profile| {
                file.name.ends_with(".npy") && !matches!(file.hint, Some(Hint::Hmm(_)))
                    || file.numbers().as_ref().is_ok_and(|numbers| numbers.is_kaldi)
            };
            made.model.is_some() || (is_utterance(&files[at]) && is_utterance(&files[other]))
        };
        let is_alike = |&&(other, own): &&(usize, Fit)| {
            let is_same_kind = own.role == fit.role
                && own.is_transposed == fit.is_transposed
                && !files[other].is_open
                && own.plausibility >= AS_IT_LOOKS;
            let suits = if fit.role == Role::Scores {
                width(other) == width(at)
            } else {
                own.points >= 0 && files[other].hint == files[at].hint
            };
            (other == at && own.role == fit.role)
                || (is_same_kind && suits && !files[at].is_open && may_be_set(other))
        };
        made.inputs = all.iter().filter(is_alike).map(|&(other, _)| other).collect();
        // A Kaldi folder has more archives of features than of scores.
        if made.model.is_some() && (fit.role != Role::Scores || fit.points > MISFIT) {
            made.points += FURTHER_UTTERANCE * (made.inputs.len() as Points - 1);
        }
        made.inputs.iter().for_each(|&input| made.roles[input] = fit.role);
        made.fit = Some(fit);
        if fit.role == Role::Scores && made.inputs.len() == 1 {
            made.lengths = self.lengths_for(at, &made.roles);
        }
        if let Some(lengths) = made.lengths {
            made.roles[lengths] = Role::Lengths;
            made.points += AS_IT_LOOKS;
        }
        Some(made)
    }

    fn lengths_for(&self, scores: usize, roles: &[Role]) -> Option<usize> {
        let numbers = self.files[scores].numbers().as_ref().ok()?;
        let suits = |file: &Profile| {
            let count =
                file.is_small().then(|| file.as_lengths()).flatten().map(|lengths| lengths.len());
            let is_named = file.is_hinted(&[Hint::Lengths]) && !numbers.lengths_wanted.is_empty();
            count.is_some_and(|count| {
                is_named || (count > 1 && numbers.lengths_wanted.contains(&count))
            })
        };
        let free = (0..roles.len()).filter(|&at| {
            roles[at] == Role::Nothing
                && self.files[at].may_be(Role::Lengths, || suits(&self.files[at]))
        });
        // Those of the transcripts come in the same shape.
        free.min_by_key(|&at| {
            (
                self.files[at].name.contains("target") || self.files[at].name.contains("label"),
                !self.files[at].is_hinted(&[Hint::Lengths]),
            )
        })
    }

    fn is_allowed(&self, assignment: &Assignment) -> bool {
        let files = || self.files.iter().zip(&assignment.roles).filter(|(file, _)| !file.is_open);
        let keeps_choices =
            files().all(|(file, &role)| file.role.is_none_or(|given| given == role));
        // New files that hold a model of their own, even one that does not fit, are not for the old one.
        let has_new_scores = files().any(|(_, &role)| role == Role::Scores);
        let passes_over_model = files().any(|(file, &role)| {
            role == Role::Nothing
                && file.role.is_none()
                && (file.looks(Look::Words) || (has_new_scores && may_be_vocabulary(file)))
        });
        keeps_choices && !(assignment.model.is_some_and(|model| model.is_open) && passes_over_model)
    }

    /// The files that may be parts of a recogniser with this assignment's model.
    fn free_for_parts(&self, assignment: &Assignment, model: &Candidate) -> Vec<usize> {
        let (first, role) = model.files[0];
        let reads_scores = assignment.fit.is_some_and(|fit| fit.role == Role::Scores);
        let is_credible =
            model.is_open || model.points > 0 || self.files[first].role.is_some() || reads_scores;
        if role != Role::Lexicon && !(role == Role::Alphabet && is_credible) {
            return Vec::new();
        }
        // Parts that are open go to a new model only if they have been waiting for their tokens.
        let open_model = self.request.open_files.first().and_then(|file| file.role);
        let may_take_open =
            model.is_open || matches!(open_model, Some(Role::Lexicon | Role::LanguageModel));
        let is_free = |&at: &usize| {
            assignment.roles[at] == Role::Nothing && (may_take_open || !self.files[at].is_open)
        };
        (0..self.files.len()).filter(is_free).collect()
    }

    fn points_for_part(&self, model: &Candidate, (at, role): (usize, Role)) -> Points {
        // A folder with a finished graph often has that graph's parts too.
        let has_graph = match model.files[0].1 {
            Role::Alphabet => self.has_whole_machine,
            _ => self.files.iter().any(|file| !file.is_open && file.looks(Look::Model)),
        };
        let rank = match role {
            Role::Lexicon => 3,
            Role::LanguageModel => 2,
            _ => 1,
        };
        if has_graph || self.files[at].is_open { rank } else { AS_PART + rank }
    }

    /// With each choice of a recogniser's parts, none among them.
    fn offer(&mut self, assignment: Assignment<'a>) {
        let free =
            assignment.model.map_or_else(Vec::new, |model| self.free_for_parts(&assignment, model));
        let Some(model) = assignment.model.filter(|_| !free.is_empty()) else {
            return self.weigh(assignment);
        };
        let (first, role) = model.files[0];
        for parts in parts::choices(self.files, &free, &self.files[first], role) {
            let is_all_open = model.is_open && parts.files().all(|(at, _)| self.files[at].is_open);
            if is_all_open && parts != Parts::default() {
                continue;
            }
            let mut made = Assignment { parts, ..assignment.clone() };
            for (at, role) in parts.files() {
                made.roles[at] = role;
                made.points += self.points_for_part(model, (at, role));
            }
            self.weigh(made);
        }
    }

    fn weigh(&mut self, mut assignment: Assignment<'a>) {
        if !self.is_allowed(&assignment) {
            return;
        }
        match assignment.model {
            // With no model to hold them against, symbols would seem to suit any.
            None if assignment.fit.is_some_and(|fit| fit.role == Role::Symbols) => {
                assignment.points = 1
            }
            Some(model) if model.is_open => assignment.points += 1,
            Some(model) if model.model.is_none() && self.has_whole_machine => {
                assignment.points += PASSING_OVER_MACHINE
            }
            _ => {}
        }
        let most = self.best.first().map_or(Points::MIN, |best| best.points);
        if assignment.points > most {
            self.best.clear();
        }
        if assignment.points >= most
            && !self.best.iter().any(|other| other.roles == assignment.roles)
        {
            self.best.push(assignment);
        }
    }
}
