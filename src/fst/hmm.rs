//! A hidden Markov model as a machine and a table of emission costs.

use super::{Arc, Fst, Parts, Shared, State, Symbols, Tag};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::weight::from_probability;
use crate::{Error, Result, limits};

/// A discrete HMM. State `s` has id `s`; every arc into it reads and writes its name.
/// One more state, the start, carries the initial probabilities.
#[derive(Clone, Debug)]
pub struct Hmm {
    fst: Fst,
    observations: Shared<Symbols>,
    /// −log b: a row for each observation, a column for each state.
    pub(crate) emission_costs: Shared<Vec<f64>>,
    /// Whether its file gave the observations no names, so that they are 0, 1, ….
    pub(crate) has_numbered_observations: bool,
    /// A sequence to decode, if its file came with one.
    pub(crate) own_input: Option<Vec<String>>,
}

impl Hmm {
    /// From probabilities, used as given. Row `s` of both tables belongs to state `s`.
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
        let mut parts = Parts::numbered(n as State, finals, arcs, [labels.clone(), labels]);
        parts.state_names = states.iter().cloned().chain(["start".into()]).collect();

        let column = |symbol| emissions.iter().map(move |row| from_probability(row[symbol]));
        Ok(Self {
            fst: parts.into(),
            observations: Symbols::from_names(observations).into(),
            emission_costs: Shared::new((0..observations.len()).flat_map(column).collect()),
            has_numbered_observations: false,
            own_input: None,
        })
    }

    /// With its reader's warnings, and the line of each arc by source and target.
    pub(crate) fn with_source(
        mut self,
        warnings: Vec<String>,
        line: impl Fn(usize, usize) -> u32,
    ) -> Self {
        let parts = Shared::make_mut(&mut self.fst.0);
        parts.warnings = warnings;
        for source in 0..parts.ids.len() {
            for arc in parts.arcs.of_mut(source as State) {
                arc.tag = Tag::of_line(line(source, arc.target as usize));
            }
        }
        self
    }

    /// With the probability of stopping in each state, in place of stopping anywhere for free.
    pub(crate) fn with_end(mut self, end: &[f64]) -> Self {
        let finals = Shared::make_mut(&mut self.fst.0).finals.iter_mut();
        finals.zip(end).for_each(|(weight, &probability)| *weight = from_probability(probability));
        self
    }

    /// The transitions as a machine.
    pub fn fst(&self) -> &Fst {
        &self.fst
    }

    /// What the model can emit, numbered from 1.
    pub fn observations(&self) -> &Symbols {
        &self.observations
    }

    /// How many hidden states there are, without the start.
    pub fn num_states(&self) -> usize {
        self.fst.num_states() - 1
    }
}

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

pub(super) fn check_distinct(what: &str, names: &[String]) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    match names.iter().find(|name| !seen.insert(name.as_str())) {
        Some(name) => Err(Error::Mismatch(format!("The {what} “{name}” is listed twice."))),
        None => Ok(()),
    }
}
