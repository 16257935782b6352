//! A snapshot of a machine as its drawing shows it: state ids, symbols and weights, without label
//! numbers. Two texts hold the same machine if their snapshots are equal. An edit is first applied
//! to a snapshot, which gives the machine that the edited text must hold.

use std::collections::BTreeMap;

use super::edits::{ArcLocator, DrawingEdit};
use crate::edit::weight::check_weight;
use crate::format::att::is_epsilon;
use crate::fst::{EPSILON, Fst, Label, StateId, Symbols};
use crate::tropical::INF;
use crate::{Error, Result};

/// An arc's symbols and weight.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DrawnArc {
    /// The input and the output symbol. `None` is ε.
    pub labels: [Option<String>; 2],
    pub weight: f64,
}

/// The states and arcs of a machine, in a form that can be compared and edited.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Snapshot {
    /// The start state, or `None` if the machine has no states.
    pub start: Option<StateId>,
    /// The final weight of every state, which is ∞ if the state is not final.
    pub states: BTreeMap<StateId, f64>,
    /// The arcs by (source, target). Parallel arcs are in the order of their lines in the text.
    pub arcs: BTreeMap<(StateId, StateId), Vec<DrawnArc>>,
}

/// An edit with its intended result.
pub(super) struct Change<'a> {
    pub edit: &'a DrawingEdit,
    /// The machine after the edit.
    pub after: Snapshot,
    /// The state that the edit added, if any.
    pub new_state: Option<StateId>,
    /// The arc that the edit added, if any.
    pub new_arc: Option<ArcLocator>,
}

/// Returns the error for an edit that names a state or an arc that does not exist.
fn missing_error(noun: &str) -> Error {
    Error::Mismatch(format!("That {noun} is no longer in the text."))
}

impl Snapshot {
    pub fn new(fst: &Fst) -> Self {
        let name = |symbols: &Symbols, label: Label| {
            (label != EPSILON).then(|| symbols.name(label).to_owned())
        };
        let mut arcs = BTreeMap::<_, Vec<_>>::new();
        for (source, arc) in fst.arcs() {
            let labels = [name(fst.inputs(), arc.input), name(fst.outputs(), arc.output)];
            let parallel = arcs.entry((fst.id(source), fst.id(arc.target))).or_default();
            parallel.push(DrawnArc { labels, weight: arc.weight });
        }
        let ids = fst.states().map(|state| fst.id(state));
        Self {
            start: fst.start().map(|state| fst.id(state)),
            states: ids.zip(fst.final_weights().iter().copied()).collect(),
            arcs,
        }
    }

    /// Returns the arc that `locator` identifies, or an error if there is none.
    pub fn arc(&self, locator: ArcLocator) -> Result<&DrawnArc> {
        let parallel = self.arcs.get(&(locator.source, locator.target));
        parallel.and_then(|arcs| arcs.get(locator.nth)).ok_or_else(|| missing_error("arc"))
    }

    /// Returns the list of arcs from `source` to `target`, and creates the list if it is missing.
    fn parallel_arcs_mut(&mut self, source: StateId, target: StateId) -> &mut Vec<DrawnArc> {
        self.arcs.entry((source, target)).or_default()
    }

    /// Returns `state` if the machine has that state, and an error otherwise.
    fn check_state(&self, state: StateId) -> Result<StateId> {
        self.states.contains_key(&state).then_some(state).ok_or_else(|| missing_error("state"))
    }

    /// Adds a non-final state, and returns its id, which is one more than the largest id.
    fn add_state(&mut self) -> StateId {
        let id = self.states.keys().next_back().map_or(0, |last| last + 1);
        self.states.insert(id, INF);
        id
    }

    /// Returns the result of `edit`, and leaves this snapshot unchanged. `is_acceptor` says that
    /// the text has one label on each arc.
    pub fn apply<'a>(&self, edit: &'a DrawingEdit, is_acceptor: bool) -> Result<Change<'a>> {
        let mut after = self.clone();
        let mut new_state = None;
        let mut new_arc = None;
        match *edit {
            DrawingEdit::AddState => new_state = Some(after.add_state()),
            DrawingEdit::AddArc { source, target } => {
                let source = self.check_state(source)?;
                let target = match target {
                    Some(target) => self.check_state(target)?,
                    None => {
                        let added = after.add_state();
                        new_state = Some(added);
                        added
                    }
                };
                let parallel = after.parallel_arcs_mut(source, target);
                new_arc = Some(ArcLocator { source, target, nth: parallel.len() });
                parallel.push(DrawnArc::default());
            }
            DrawingEdit::SetArc { arc, ref input, ref output, weight } => {
                let changed = self.arc(arc)?.with_changes([input, output], weight, is_acceptor)?;
                after.parallel_arcs_mut(arc.source, arc.target)[arc.nth] = changed;
            }
            DrawingEdit::RemoveArc(arc) => {
                self.arc(arc)?; // Fails if the arc does not exist.
                after.parallel_arcs_mut(arc.source, arc.target).remove(arc.nth);
            }
            DrawingEdit::RemoveState(state) => {
                after.states.remove(&self.check_state(state)?);
                after.arcs.retain(|&(source, target), _| source != state && target != state);
                after.start = self.start.filter(|&start| start != state);
            }
            DrawingEdit::SetStart(state) => after.start = Some(self.check_state(state)?),
            DrawingEdit::SetFinal(state, weight) => {
                after.states.insert(self.check_state(state)?, check_weight(weight)?);
            }
        }
        after.arcs.retain(|_, parallel| !parallel.is_empty());
        // In AT&T text a machine with states always has a start, so the smallest id takes over.
        after.start = after.start.or(after.states.keys().next().copied());
        Ok(Change { edit, after, new_state, new_arc })
    }
}

impl DrawnArc {
    /// Returns a copy of the arc with the symbols and the weight that the user typed. `None` keeps
    /// the old value. In an acceptor, a symbol typed on either side sets both sides.
    fn with_changes(
        &self,
        new_labels: [&Option<String>; 2],
        weight: Option<f64>,
        is_acceptor: bool,
    ) -> Result<Self> {
        let to_label = |name: &String| (!is_epsilon(name)).then(|| name.clone());
        // Each side becomes `None` if it is unchanged, and `Some(None)` if it is set to ε.
        let mut new_labels = new_labels.map(|name| name.as_ref().map(to_label));
        if is_acceptor {
            if new_labels.iter().all(Option::is_some) && new_labels[0] != new_labels[1] {
                return Err(Error::Unsupported(
                    "The text has one label on each arc, so an arc writes what it reads.".into(),
                ));
            }
            let both = new_labels[0].clone().or(new_labels[1].clone());
            new_labels = [both.clone(), both];
        }
        Ok(Self {
            labels: [0, 1]
                .map(|side| new_labels[side].clone().unwrap_or(self.labels[side].clone())),
            weight: weight.map_or(Ok(self.weight), check_weight)?,
        })
    }
}
