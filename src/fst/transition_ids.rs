//! What the input labels of a Kaldi graph stand for.

use super::{Label, Symbols};

/// One transition of one state of a phone's HMM.
#[derive(Clone, Debug)]
pub(crate) struct Transition {
    /// The column that it reads of scores by pdf.
    pub pdf: usize,
    pub phone: u32,
    pub state: u32,
    pub is_self_loop: bool,
    pub ends_phone: bool,
    /// The phone's name, and that with the state, if there is a table of phones.
    pub names: Option<(Box<str>, Box<str>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct TransitionIds {
    pub num_pdfs: usize,
    pub num_ids: usize,
    pub by_label: Vec<Option<Transition>>,
}

impl Symbols {
    pub(crate) fn transition(&self, label: Label) -> Option<&Transition> {
        self.transition_ids.as_ref()?.by_label.get(label as usize)?.as_ref()
    }

    /// Such as `AH.1`, for state 1 of the phone AH.
    pub(crate) fn phone_state(&self, label: Label) -> Option<&str> {
        self.transition(label)?.names.as_ref().map(|(_, with_state)| &**with_state)
    }
}
