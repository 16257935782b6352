//! Which Kaldi model, and which table of phones, go with a graph.

use super::Role;
use super::look::Look;
use super::profile::Profile;
use crate::format::TransitionModel;
use crate::fst::Fst;

/// By place among the profiles.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Acoustic {
    pub model: Option<usize>,
    pub phones: Option<usize>,
}

impl Acoustic {
    /// A model that is damaged, or that the user insists on, is taken so that its fault is reported.
    pub fn for_graph(files: &[Profile], graph: &Fst, takes_open: bool) -> Self {
        let offered = || (0..files.len()).filter(|&at| takes_open || !files[at].is_open);
        let models = offered().filter(|&at| {
            let file = &files[at];
            file.may_be(Role::TransitionModel, || {
                let covers = |model: &TransitionModel| model.check_covers(graph).is_ok();
                file.looks(Look::TransitionModel)
                    && file.transition_model().as_ref().map_or(true, covers)
            })
        });
        let rank = |&at: &usize| (files[at].is_open, !files[at].name.ends_with("final.mdl"));
        let model = models.min_by_key(rank);
        let read = model.and_then(|at| files[at].transition_model().as_ref().ok());
        let names_phones = |file: &Profile| {
            let table = || file.table().as_ref().ok();
            file.name.to_lowercase().contains("phone")
                && read.zip(table()).is_some_and(|(model, table)| model.has_all_phones_in(table))
        };
        let tables =
            offered().filter(|&at| files[at].may_be(Role::Phones, || names_phones(&files[at])));
        Self { model, phones: tables.min_by_key(rank).filter(|_| model.is_some()) }
    }

    pub fn files(&self) -> impl Iterator<Item = (usize, Role)> {
        let places = [(self.model, Role::TransitionModel), (self.phones, Role::Phones)];
        places.into_iter().filter_map(|(at, role)| Some((at?, role)))
    }

    pub fn num_pdfs(&self, files: &[Profile]) -> Option<usize> {
        Some(files[self.model?].transition_model().as_ref().ok()?.num_pdfs)
    }
}
