//! Completes a candidate model to an *assignment*, which gives a role to each file that is used:
//! the model, its tables or its parts, and its inputs.

use std::cmp::Reverse;

use super::context::Context;
use super::fit::{Consumer, Fit};
use super::inputs::{Inputs, best_inputs};
use super::inspected::Inspected;
use super::kind::Kind;
use super::labels::Labels;
use super::names::{Hint, has_word};
use super::parts;
use super::tables::{self, Tables};
use crate::format::FstOrHmm;
use crate::fst::Side;
use crate::job::{HmmTables, Role, Source};

/// One way to use the files.
#[derive(Clone, Default)]
pub(super) struct Assignment {
    /// The index and the role of each file of the model. The first is the model's main file.
    pub model: Vec<(usize, Role)>,
    pub tables: Tables,
    pub inputs: Option<Inputs>,
    /// The file with the lengths of a padded batch.
    pub lengths: Option<usize>,
    /// Whether the model is a machine or an HMM that cannot be read.
    pub is_damaged: bool,
    /// The number of warnings from assembling an HMM's tables.
    num_doubts: usize,
}

impl Assignment {
    /// Returns the assignments that have no model, and at most some inputs.
    pub fn without_model(context: &Context) -> Vec<Self> {
        Self::default().with_inputs(context, &Consumer::Unknown)
    }

    /// Returns the assignments in which `file` is the model, or its first part, in this role.
    pub fn with_model(context: &Context, file: &Inspected, role: Role) -> Vec<Self> {
        let is_damaged = role == Role::Model && context.read_model(file, role).is_err();
        let bare = Self { model: vec![(file.index, role)], is_damaged, ..Self::default() };
        let consumer = match role {
            Role::Alphabet => file.vocabulary().map_or(Consumer::Unknown, |vocabulary| {
                Consumer::Vocabulary(vocabulary, context.model_options(file).ctc_options())
            }),
            _ => match context.read_model(file, role) {
                Ok(FstOrHmm::Hmm(hmm)) => Consumer::of_hmm(hmm),
                Ok(model) if role == Role::Model => return bare.with_tables(context, file, model),
                Ok(model) => Consumer::Words(Labels::of(model.fst(), Side::Input)),
                Err(_) => Consumer::Unknown,
            },
        };
        let choices = match role {
            Role::Alphabet | Role::Lexicon => parts::choices(context, file, &consumer),
            _ => vec![Vec::new()],
        };
        let with_parts = |parts: &Vec<(usize, Role)>| {
            Self { model: [&bare.model[..], parts].concat(), ..bare.clone() }
                .with_inputs(context, &consumer)
        };
        choices.iter().flat_map(with_parts).collect()
    }

    /// Returns the assignments in which these files are an HMM's tables.
    pub fn with_hmm_tables(context: &Context, model: Vec<(usize, Role)>) -> Vec<Self> {
        let bare = Self { model, ..Self::default() };
        let hmm = bare.hmm_tables(context).and_then(|tables| tables.read().ok());
        let num_doubts = hmm.as_ref().map_or(0, |hmm| hmm.fst().warnings().len());
        let consumer = hmm.as_ref().map_or(Consumer::Unknown, Consumer::of_hmm);
        Self { is_damaged: hmm.is_none(), num_doubts, ..bare }.with_inputs(context, &consumer)
    }

    /// Gives a machine its Kaldi model and each reasonable pair of symbol tables, and then inputs.
    fn with_tables(mut self, context: &Context, file: &Inspected, machine: &FstOrHmm) -> Vec<Self> {
        let fst = machine.fst();
        // A graph that comes without scores may be a new one for the test set that is open.
        let is_rebuilt = file.hint == Some(Hint::Graph)
            && !context.new_files().any(|other| other.is(Kind::Numbers));
        let kaldi_model = tables::kaldi_model(context, file, file.is_open || is_rebuilt);
        // A model that is damaged, or that the user insists on, is taken so that it is reported.
        let suits = |model: &&Inspected| {
            (model.role.is_some() && !model.is_open)
                || model.kaldi_model().map_or(true, |model| model.check_covers(fst).is_ok())
        };
        let attached = kaldi_model.filter(suits);
        let phones = attached.and_then(|model| tables::phones(context, file, model));
        self.model.extend(attached.map(|model| (model.index, Role::TransitionModel)));
        self.model.extend(phones.map(|index| (index, Role::Phones)));
        let num_pdfs = attached.and_then(|model| Some(model.kaldi_model().ok()?.num_pdfs));

        let mut assignments = Vec::new();
        for tables in tables::choices(context, file, fst, phones) {
            let table = tables.input.and_then(|index| context.files[index].table().ok());
            let consumer = Consumer::Machine {
                labels: Labels::of(fst, Side::Input),
                table,
                hmm: None,
                num_pdfs,
            };
            assignments.extend(Self { tables, ..self.clone() }.with_inputs(context, &consumer));
        }
        // Scores by pdf cannot fit without their model, so a model that does not fit is the fault.
        if let (Some(model), None) = (kaldi_model, attached) {
            for assignment in assignments.iter_mut().filter(|other| other.has_wrong_width()) {
                assignment.model.push((model.index, Role::TransitionModel));
            }
        }
        assignments
    }

    /// Adds the best inputs among the files that are still free. If no new file is an input, a new
    /// model takes the open work's input, as long as that fits well.
    fn with_inputs(self, context: &Context, consumer: &Consumer) -> Vec<Self> {
        let used = self.roles(context);
        let free = context.all().filter(|file| used[file.index] == Role::Nothing);
        let (open, new): (Vec<_>, Vec<_>) = free.partition(|file| file.is_open);
        let mut groups = best_inputs(context, consumer, &new);
        let has_new_model =
            self.model.first().is_some_and(|&(index, _)| !context.files[index].is_open);
        if has_new_model && groups.iter().all(|group| group.fit == Fit::UnknownSymbols) {
            let mut open_groups = best_inputs(context, consumer, &open);
            open_groups.retain(|group| group.fit >= Fit::Transposed);
            groups = if open_groups.is_empty() { groups } else { open_groups };
        }
        // A stray text is no input for a vocabulary, which nearly always reads scores.
        groups.retain(|group| {
            group.fit > Fit::UnknownSymbols || !matches!(consumer, Consumer::Vocabulary(..))
        });
        if groups.is_empty() {
            return vec![self];
        }
        let with_group = |inputs: Inputs| Self {
            lengths: find_lengths(context, &inputs, &new),
            inputs: Some(inputs),
            ..self.clone()
        };
        groups.into_iter().map(with_group).collect()
    }

    /// Returns the role of each file.
    pub fn roles(&self, context: &Context) -> Vec<Role> {
        let mut roles = vec![Role::Nothing; context.files.len()];
        let Tables { input, output, .. } = self.tables;
        let tables = [
            (input, Role::InputSymbols),
            (output, Role::OutputSymbols),
            (input.filter(|_| input == output), Role::BothSymbols),
            (self.lengths, Role::Lengths),
        ];
        let tables = tables.into_iter().filter_map(|(index, role)| Some((index?, role)));
        let inputs = self
            .inputs
            .iter()
            .flat_map(|inputs| inputs.files.iter().map(|&index| (index, inputs.role)));
        for (index, role) in self.model.iter().copied().chain(tables).chain(inputs) {
            roles[index] = role;
        }
        roles
    }

    /// Returns the model's file that has this role.
    pub fn file<'c>(&self, context: &'c Context, role: Role) -> Option<&'c Inspected<'c>> {
        self.model
            .iter()
            .find(|&&(_, other)| other == role)
            .map(|&(index, _)| &context.files[index])
    }

    /// Returns the role of each file, transcripts included, and those transcripts. If there are no
    /// inputs, they are for the open work's scores.
    pub fn roles_and_transcripts(&self, context: &Context) -> (Vec<Role>, Vec<Source>) {
        let open_scores = Vec::from_iter(context.open_scores().map(|file| file.index));
        let inputs = self.inputs.as_ref().map_or(&open_scores, |inputs| &inputs.files);
        let (transcripts, indices) = context.transcripts.choose(&context.files, inputs);
        let mut roles = self.roles(context);
        indices.iter().for_each(|&index| roles[index] = Role::Transcripts);
        (roles, transcripts)
    }

    /// Returns the HMM's tables, if the model is made of them.
    pub fn hmm_tables(&self, context: &Context) -> Option<HmmTables> {
        let source = |role| self.file(context, role).map(Inspected::source);
        let tables = HmmTables::new(source(Role::HmmTransitions)?, source(Role::HmmEmissions)?);
        Some(HmmTables { start: source(Role::HmmStart), end: source(Role::HmmEnd), ..tables })
    }

    /// Returns the inputs, if they are scores.
    pub fn scores(&self) -> Option<&Inputs> {
        self.inputs.as_ref().filter(|inputs| inputs.role == Role::Scores)
    }

    pub fn has_fitting_scores(&self) -> bool {
        self.scores().is_some_and(|scores| scores.fit >= Fit::LooseWidth)
    }

    pub fn has_wrong_width(&self) -> bool {
        self.fit() == Some(Fit::WrongWidth)
    }

    pub fn fit(&self) -> Option<Fit> {
        self.inputs.as_ref().map(|inputs| inputs.fit)
    }

    /// Returns the inputs, unless they belong to the open work.
    pub fn new_inputs(&self, context: &Context) -> Option<&Inputs> {
        self.inputs.as_ref().filter(|inputs| !context.files[inputs.files[0]].is_open)
    }

    /// Returns whether every new file has the role that the user gave it. A model that cannot be
    /// read is excused, because its own error is the one to report.
    pub fn keeps_given_roles(&self, context: &Context) -> bool {
        let roles = self.roles(context);
        let is_kept = |file: &Inspected| match file.role {
            Some(Role::InputSymbols | Role::OutputSymbols | Role::BothSymbols)
                if self.is_damaged =>
            {
                true
            }
            given => given.is_none_or(|given| given == roles[file.index]),
        };
        context.new_files().all(is_kept)
    }

    /// Returns a key by which the better of two assignments from the same rule is the greater.
    pub fn rank(&self, context: &Context) -> impl Ord + use<> {
        let fit = self.new_inputs(context).map(|inputs| inputs.fit);
        let hints = [Hint::Graph, Hint::GraphPart, Hint::Machine, Hint::Vocabulary, Hint::Units];
        let is_named =
            self.model.first().is_some_and(|&(index, _)| context.files[index].is_named(&hints));
        let num_inputs = self.inputs.as_ref().map_or(0, |inputs| inputs.files.len());
        (
            !self.is_damaged,
            // Inputs that fit come first, but how closely they fit matters only later.
            fit.map(|fit| fit.min(Fit::Transposed)),
            fit == Some(Fit::Pdfs),
            is_named,
            self.tables.support,
            self.model.len() + num_inputs,
            self.fit(),
            Reverse(self.num_doubts),
        )
    }
}

/// Returns the numbers in a file that is nothing but a list of lengths.
pub(super) fn read_lengths(file: &Inspected) -> Option<Vec<f64>> {
    let cells = file.string()?.split(|c: char| c.is_whitespace() || ",;[]".contains(c));
    cells
        .filter(|cell| !cell.is_empty())
        .map(|cell| cell.parse().ok().filter(|&length: &f64| length >= 0.0))
        .collect()
}

/// Returns the file with the lengths for inputs that are one padded batch.
fn find_lengths(context: &Context, inputs: &Inputs, files: &[&Inspected]) -> Option<usize> {
    let (&[batch], Role::Scores) = (&inputs.files[..], inputs.role) else { return None };
    let sizes = &context.files[batch].shape().ok()?.batch_sizes;
    let suits = |file: &Inspected| {
        let has_count = |count: usize| {
            file.hint == Some(Hint::Lengths) || (count > 1 && sizes.contains(&count))
        };
        !sizes.is_empty() && read_lengths(file).is_some_and(|lengths| has_count(lengths.len()))
    };
    let candidates = files
        .iter()
        .filter(|file| file.index != batch && file.may_be(Role::Lengths, || suits(file)));
    // The lengths of the transcripts come in the same shape.
    let rank = |file: &&&Inspected| {
        (
            file.role.is_none(),
            has_word(file.name, &["target*", "label*"]),
            file.hint != Some(Hint::Lengths),
        )
    };
    candidates.min_by_key(rank).map(|file| file.index)
}
