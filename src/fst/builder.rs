//! Builds a machine (an FST) in code, from state ids and symbol names.
//!
//! A [`StateId`] is the caller's number for a state, and may have gaps. Building sorts the ids, and
//! gives each state a dense index, its [`State`].

use super::{Arc, EPSILON, Fst, FstData, Label, MAX_STATE_ID, Naming, State, StateId, Symbols};
use crate::error::excerpt;
use crate::number::format_short;
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// Collects arcs and final states, in any order. A state is created when it is first mentioned.
///
/// ```
/// use tropiscope::fst::Builder;
/// let mut builder = Builder::new();
/// builder.start(0)?.arc(0, 7, "a", "A", 1.5)?.arc(7, 0, "", "", 2.0)?.final_state(7, 0.0)?;
/// assert_eq!(builder.build()?.to_text(), "0\t7\ta\tA\t1.5\n7\t0\t<eps>\t<eps>\t2\n7\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    start: Option<StateId>,
    /// Each arc with the ids of its source and target. The arc's own `target` is set by `build`.
    arcs: Vec<([StateId; 2], Arc)>,
    finals: Vec<(StateId, f64)>,
    inputs: Symbols,
    outputs: Symbols,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// Creates a builder with empty symbol tables. Symbols are numbered from 1 as they first
    /// appear.
    pub fn new() -> Self {
        let empty = Symbols::new("<eps>", Naming::Appearance);
        Self::with_symbols(empty.clone(), empty)
    }

    /// Creates a builder with the given symbol tables. A name that a table lacks is then an error,
    /// unless the table itself numbered its symbols as they first appeared.
    pub fn with_symbols(inputs: Symbols, outputs: Symbols) -> Self {
        Self { start: None, arcs: Vec::new(), finals: Vec::new(), inputs, outputs }
    }

    /// Sets the start state. Fails unless the id is below 2⁵³.
    pub fn start(&mut self, state: StateId) -> Result<&mut Self> {
        self.start = Some(checked_id(state)?);
        Ok(self)
    }

    /// Adds an arc. An empty name stands for ε. Fails on a weight that is NaN or below −10¹⁰⁰, on
    /// an id from 2⁵³ up, and on too many arcs.
    pub fn arc(
        &mut self,
        source: StateId,
        target: StateId,
        input: &str,
        output: &str,
        weight: f64,
    ) -> Result<&mut Self> {
        limits::ARCS.check(self.arcs.len() + 1)?;
        let ends = [checked_id(source)?, checked_id(target)?];
        let weight = checked_weight(weight)?;
        let input = resolve_label(&mut self.inputs, input, "input")?;
        let output = resolve_label(&mut self.outputs, output, "output")?;
        self.arcs.push((ends, Arc { weight, input, output, ..Arc::default() }));
        Ok(self)
    }

    /// Sets a state's final weight, replacing any earlier one. A weight of ∞ makes the state not
    /// final.
    pub fn final_state(&mut self, state: StateId, weight: f64) -> Result<&mut Self> {
        self.finals.push((checked_id(state)?, checked_weight(weight)?));
        Ok(self)
    }

    /// Returns the machine built so far. Fails if it has states but no start state, or too many
    /// states.
    pub fn build(&self) -> Result<Fst> {
        let ends = self.arcs.iter().flat_map(|(ends, _)| *ends);
        let mut ids = Vec::from_iter(ends.chain(self.finals.iter().map(|&(id, _)| id)));
        if self.start.is_none() && !ids.is_empty() {
            return Err(Error::Mismatch("The machine has no start state.".into()));
        }
        ids.extend(self.start);
        ids.sort_unstable();
        ids.dedup();
        limits::STATES.check(ids.len())?;

        let state_of = |id: StateId| ids.partition_point(|&other| other < id) as State;
        let mut finals = vec![INF; ids.len()];
        for &(id, weight) in &self.finals {
            finals[state_of(id) as usize] = weight;
        }
        let with_states = |&([source, target], arc): &([StateId; 2], Arc)| {
            (state_of(source), Arc { target: state_of(target), ..arc })
        };
        let arcs = Groups::collect(ids.len(), || self.arcs.iter().map(with_states));
        // The start state 0 and the ids 0, 1, … that `numbered` assigns are replaced below.
        let numbered =
            FstData::numbered(0, finals, arcs, [self.inputs.clone(), self.outputs.clone()]);
        let start = self.start.map(state_of);
        let next_unused_id = ids.last().map_or(0, |last| last + 1);
        Ok(FstData { ids, next_unused_id, start, ..numbered }.into())
    }
}

fn checked_id(id: StateId) -> Result<StateId> {
    if id > MAX_STATE_ID {
        return Err(Error::invalid_option("A state id", "below 2⁵³", id));
    }
    Ok(id)
}

fn checked_weight(value: f64) -> Result<f64> {
    weight::validate(value).map_err(|_| {
        Error::invalid_option("A weight", "∞ or a number from −1e100 up", format_short(value))
    })
}

/// Returns the label for a name, and adds a new name if the table numbers its symbols as they first
/// appear. `side` is "input" or "output", for the error message.
fn resolve_label(symbols: &mut Symbols, name: &str, side: &str) -> Result<Label> {
    if name.is_empty() {
        return Ok(EPSILON);
    }
    if let Some(label) = symbols.find(name) {
        return Ok(label);
    }
    if symbols.naming != Naming::Appearance {
        let name = excerpt(name);
        return Err(Error::Mismatch(format!("“{name}” is not in the {side} symbol table.")));
    }
    Ok(symbols.add(name, symbols.count() as u32))
}
