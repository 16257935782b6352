//! A discrete hidden Markov model (HMM), stored as a machine for its transitions and a table of
//! emission costs.

use super::{Arc, Fst, FstData, Shared, State, Symbols, Tag};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::weight::from_probability;
use crate::{Error, Result, limits};

/// A discrete HMM. Hidden state `s` is the machine's state with id `s`, and every arc into that
/// state has the state's name as both labels. An extra start state has arcs that carry the initial
/// probabilities.
#[derive(Clone, Debug)]
pub struct Hmm {
    fst: Fst,
    observations: Shared<Symbols>,
    /// The negative logarithms of the emission probabilities, with a row for each observation and a
    /// column for each state.
    pub(crate) emission_costs: Shared<Vec<f64>>,
    /// Whether the model's file gave the observations no names, so that they are called 0, 1, ….
    pub(crate) has_numbered_observations: bool,
    /// A sequence of observations to decode, if the model's file included one.
    pub(crate) bundled_observations: Option<Vec<String>>,
}

impl Hmm {
    /// Creates an HMM from probabilities, which are used as given and need not sum to 1. Row `s` of
    /// `transitions` and of `emissions` belongs to state `s`. Fails on a table of the wrong shape,
    /// on a negative or non-finite probability, and on a repeated name.
    pub fn new(
        states: &[String],
        observations: &[String],
        start: &[f64],
        transitions: &[Vec<f64>],
        emissions: &[Vec<f64>],
    ) -> Result<Self> {
        let n = states.len();
        check_table("start vector", &[start], 1, n)?;
        check_table("transition table", transitions, n, n)?;
        check_table("emission table", emissions, n, observations.len())?;
        check_distinct("state", states)?;
        check_distinct("observation", observations)?;

        let mut arcs = Groups::new();
        // The start state is state n, and the initial probabilities are its row. Hidden state s has
        // the label s + 1, because label 0 is ε.
        for row in transitions.iter().map(Vec::as_slice).chain([start]) {
            let possible = (0..).zip(row).filter(|(_, probability)| **probability > 0.0);
            arcs.push_group(possible.map(|(target, &probability)| {
                let (weight, label) = (from_probability(probability), target + 1);
                Arc { weight, target, input: label, output: label, ..Arc::default() }
            }));
            limits::ARCS.check(arcs.items().len())?;
        }
        let finals = std::iter::repeat_n(0.0, n).chain([INF]).collect();
        let labels = Symbols::from_names(states);
        let mut fst_data = FstData::numbered(n as State, finals, arcs, [labels.clone(), labels]);
        fst_data.state_names = states.iter().cloned().chain(["start".into()]).collect();

        // `emission_costs` is the transpose of `emissions`, so that a frame reads one row.
        let costs_of = |symbol| emissions.iter().map(move |row| from_probability(row[symbol]));
        Ok(Self {
            fst: fst_data.into(),
            observations: Symbols::from_names(observations).into(),
            emission_costs: Shared::new((0..observations.len()).flat_map(costs_of).collect()),
            has_numbered_observations: false,
            bundled_observations: None,
        })
    }

    /// Records the warnings from reading the model's file, and the line that defined each arc.
    /// `line` maps an arc's source and target states to its line.
    pub(crate) fn with_source(
        mut self,
        warnings: Vec<String>,
        line: impl Fn(usize, usize) -> u32,
    ) -> Self {
        let fst_data = Shared::make_mut(&mut self.fst.0);
        fst_data.warnings = warnings;
        for source in 0..fst_data.ids.len() {
            for arc in fst_data.arcs.of_mut(source as State) {
                arc.tag = Tag::of_line(line(source, arc.target as usize));
            }
        }
        self
    }

    /// Returns the warnings from reading the model's file, so that they can be reworded.
    pub(crate) fn warnings_mut(&mut self) -> &mut [String] {
        &mut Shared::make_mut(&mut self.fst.0).warnings
    }

    /// Sets each state's final weight from its probability of ending the sequence. By default, a
    /// sequence may end in any hidden state at no cost.
    pub(crate) fn with_end_probabilities(mut self, end: &[f64]) -> Self {
        let finals = Shared::make_mut(&mut self.fst.0).final_weights.iter_mut();
        finals.zip(end).for_each(|(weight, &probability)| *weight = from_probability(probability));
        self
    }

    /// Returns the machine that holds the initial and transition probabilities.
    pub fn fst(&self) -> &Fst {
        &self.fst
    }

    /// Returns the symbols that the model can emit, numbered from 1.
    pub fn observations(&self) -> &Symbols {
        &self.observations
    }

    /// Returns the number of hidden states, which excludes the start state.
    pub fn num_states(&self) -> usize {
        self.fst.num_states() - 1
    }
}

/// Fails unless the table has the given shape, is not empty, and holds only finite, non-negative
/// numbers.
fn check_table(name: &str, table: &[impl AsRef<[f64]>], rows: usize, columns: usize) -> Result<()> {
    let mismatch = |text| Err(Error::Mismatch(format!("The {name} {text}.")));
    if rows == 0 || columns == 0 {
        return mismatch("is empty".into());
    }
    if table.len() != rows {
        return mismatch(format!("has {} rows, but there are {rows} states", table.len()));
    }
    for row in table.iter().map(AsRef::as_ref) {
        if row.len() != columns {
            return mismatch(format!("has a row of {} numbers, not {columns}", row.len()));
        }
        if let Some(bad) = row.iter().find(|value| !(0.0..INF).contains(*value)) {
            return mismatch(format!("holds {bad}, which is not a probability"));
        }
    }
    Ok(())
}

/// Fails if a name is repeated. `noun` says what the names are, for the error message.
pub(super) fn check_distinct(noun: &str, names: &[String]) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    match names.iter().find(|name| !seen.insert(name.as_str())) {
        Some(name) => Err(Error::Mismatch(format!("The {noun} “{name}” is listed twice."))),
        None => Ok(()),
    }
}
