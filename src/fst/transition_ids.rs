//! The meaning of a Kaldi graph's input labels, which are transition ids. The data comes from
//! Kaldi's `TransitionModel`.

/// One transition of one state of a phone's HMM.
#[derive(Clone, Debug)]
pub(crate) struct Transition {
    /// The pdf id, which is the column to read in scores that have a column for each pdf.
    pub pdf: usize,
    /// The phone's number.
    pub phone: u32,
    /// The HMM state that the transition leaves, counted from 0 within the phone.
    pub state: u32,
    pub is_self_loop: bool,
    /// Whether the transition enters the final state of the phone's HMM.
    pub ends_phone: bool,
    /// The phone's name (`AH`) and the name with the state (`AH.1`), if there is a phone table.
    pub names: Option<(Box<str>, Box<str>)>,
}

/// The transitions of a Kaldi model, matched to the labels of one symbol table.
#[derive(Clone, Debug)]
pub(crate) struct TransitionIds {
    pub num_pdfs: usize,
    /// The number of transition ids in the model.
    pub num_ids: usize,
    /// Each label's transition. It is `None` for ε and for a label that the model lacks.
    pub by_label: Vec<Option<Transition>>,
}
