//! A machine as its drawing shows it, and what a stroke makes of that.

use std::collections::BTreeMap;

use super::{ArcPlace, Stroke};
use crate::edit::weight::checked;
use crate::format::att::is_epsilon;
use crate::fst::{EPSILON, Fst, Label, StateId, Symbols};
use crate::tropical::INF;
use crate::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DrawnArc {
    /// Read and written. Nothing is ε.
    pub labels: [Option<String>; 2],
    pub weight: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Picture {
    pub start: Option<StateId>,
    /// Every state, with its final weight.
    pub states: BTreeMap<StateId, f64>,
    /// By their ends, in the order of their lines.
    pub arcs: BTreeMap<(StateId, StateId), Vec<DrawnArc>>,
}

pub(super) struct Change<'a> {
    pub stroke: &'a Stroke,
    pub picture: Picture,
    pub new_state: Option<StateId>,
    pub new_arc: Option<ArcPlace>,
}

fn gone(what: &str) -> Error {
    Error::Mismatch(format!("That {what} is no longer in the text."))
}

impl Picture {
    pub fn of(fst: &Fst) -> Self {
        let name =
            |side: &Symbols, label: Label| (label != EPSILON).then(|| side.name(label).to_owned());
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

    pub fn arc(&self, place: ArcPlace) -> Result<&DrawnArc> {
        let parallel = self.arcs.get(&(place.source, place.target));
        parallel.and_then(|arcs| arcs.get(place.nth)).ok_or_else(|| gone("arc"))
    }

    fn parallel_to(&mut self, source: StateId, target: StateId) -> &mut Vec<DrawnArc> {
        self.arcs.entry((source, target)).or_default()
    }

    fn known(&self, state: StateId) -> Result<StateId> {
        self.states.contains_key(&state).then_some(state).ok_or_else(|| gone("state"))
    }

    fn add_state(&mut self) -> StateId {
        let id = self.states.keys().next_back().map_or(0, |last| last + 1);
        self.states.insert(id, INF);
        id
    }

    pub fn after<'a>(&self, stroke: &'a Stroke, is_acceptor: bool) -> Result<Change<'a>> {
        let (mut picture, mut new_state, mut new_arc) = (self.clone(), None, None);
        match *stroke {
            Stroke::AddState => new_state = Some(picture.add_state()),
            Stroke::AddArc { source, target } => {
                let source = self.known(source)?;
                let target = match target {
                    Some(target) => self.known(target)?,
                    None => *new_state.insert(picture.add_state()),
                };
                let parallel = picture.parallel_to(source, target);
                new_arc = Some(ArcPlace { source, target, nth: parallel.len() });
                parallel.push(DrawnArc::default());
            }
            Stroke::SetArc { arc, ref input, ref output, weight } => {
                let changed = self.arc(arc)?.with([input, output], weight, is_acceptor)?;
                picture.parallel_to(arc.source, arc.target)[arc.nth] = changed;
            }
            Stroke::RemoveArc(arc) => {
                self.arc(arc)?;
                picture.parallel_to(arc.source, arc.target).remove(arc.nth);
            }
            Stroke::RemoveState(state) => {
                picture.states.remove(&self.known(state)?);
                picture.arcs.retain(|&(source, target), _| source != state && target != state);
                picture.start = self.start.filter(|&start| start != state);
            }
            Stroke::SetStart(state) => picture.start = Some(self.known(state)?),
            Stroke::SetFinal(state, weight) => {
                picture.states.insert(self.known(state)?, checked(weight)?);
            }
        }
        picture.arcs.retain(|_, parallel| !parallel.is_empty());
        picture.start = picture.start.or(picture.states.keys().next().copied());
        Ok(Change { stroke, picture, new_state, new_arc })
    }
}

impl DrawnArc {
    fn with(
        &self,
        typed: [&Option<String>; 2],
        weight: Option<f64>,
        is_acceptor: bool,
    ) -> Result<Self> {
        let label = |name: &String| (!is_epsilon(name)).then(|| name.clone());
        let mut typed = typed.map(|name| name.as_ref().map(label));
        if is_acceptor {
            if typed.iter().all(Option::is_some) && typed[0] != typed[1] {
                return Err(Error::Unsupported(
                    "The text has one label on each arc, so an arc writes what it reads.".into(),
                ));
            }
            let both = typed[0].clone().or(typed[1].clone());
            typed = [both.clone(), both];
        }
        Ok(Self {
            labels: [0, 1].map(|side| typed[side].clone().unwrap_or(self.labels[side].clone())),
            weight: weight.map_or(Ok(self.weight), checked)?,
        })
    }
}
