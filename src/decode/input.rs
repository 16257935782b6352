//! Symbols, scores and observations as one thing: a cost for every frame and input label.

use super::{Scores, columns};
use crate::error::{excerpt, some_of};
use crate::fst::{EPSILON, Fst, Hmm, Label, Naming, Shared, Side, Symbols};
use crate::tropical::INF;
use crate::{Error, Result, limits};

/// What a decoder reads. It suits the machine that it was made for and that machine's transforms.
#[derive(Clone, Debug)]
pub struct Input {
    costs: Shared<Costs>,
    labels: Shared<Symbols>,
    warnings: Vec<String>,
    is_reversed: bool,
    /// The first frame whose symbol is on no arc: a mistake of the input, whatever the beam.
    pub(crate) unread_frame: Option<usize>,
}

#[derive(Debug)]
enum Costs {
    /// One label is free at each frame. A symbol that the machine lacks is kept by name.
    Symbols(Vec<std::result::Result<Label, String>>),
    Table {
        costs: Shared<Vec<f64>>,
        width: usize,
        /// The column of each label that arcs read, ascending by label.
        columns: Vec<(Label, usize)>,
        /// For an HMM, each frame's observation and the names of all; else frame t reads row t.
        observed: Option<(Vec<Label>, Box<Symbols>)>,
    },
}

impl Input {
    /// A string of input symbols. One outside the machine's symbol table is an error. Without a
    /// table the alphabet is open: a symbol on no arc gives a warning, and no path past it.
    pub fn symbols(fst: &Fst, symbols: &[impl AsRef<str>]) -> Result<Self> {
        limits::FRAMES.check(symbols.len())?;
        let labels = fst.inputs();
        let is_read = fst.uses(Side::Input);
        let (mut found, mut unread) = (Vec::with_capacity(symbols.len()), Vec::new());
        for (index, symbol) in symbols.iter().map(AsRef::as_ref).enumerate() {
            let label = match look_up(labels, symbol, index) {
                Err(unknown) if labels.naming == Naming::Table => return Err(unknown),
                label => label.map_err(|_| symbol.to_owned()),
            };
            if !label.as_ref().is_ok_and(|&label| is_read[label as usize]) {
                unread.push(index);
            }
            found.push(label);
        }
        let warning = unread.first().map(|&index| {
            let symbol = symbols[index].as_ref();
            let first = look_up(labels, symbol, index).map_or_else(
                |unknown| unknown.to_string(),
                |_| {
                    format!(
                        "Input symbol {}, “{}”, is on no arc of the machine.",
                        index + 1,
                        excerpt(symbol)
                    )
                },
            );
            match unread.len() - 1 {
                0 => first,
                more => {
                    format!("{first} It cannot read {more} more of the input's symbols either.")
                }
            }
        });
        let input = Self::new(fst, Costs::Symbols(found), Vec::from_iter(warning));
        Ok(Self { unread_frame: unread.first().map(|index| index + 1), ..input })
    }

    /// A score matrix. Label number i reads column i − 1, unless a header names every label in use.
    /// In a k2 graph it reads column i.
    pub fn scores(fst: &Fst, scores: &Scores) -> Result<Self> {
        let mut warnings = Vec::new();
        let columns =
            columns::choose(fst.inputs(), &fst.labels_used(Side::Input), scores, &mut warnings)?;
        let (costs, width) = (scores.costs.clone(), scores.num_columns());
        Ok(Self::new(fst, Costs::Table { costs, width, columns, observed: None }, warnings))
    }

    pub(crate) fn with_warnings(mut self, earlier: Vec<String>) -> Self {
        self.warnings.splice(0..0, earlier);
        self
    }

    /// Observations of an HMM, for [`Hmm::fst`]. An unknown one is an error.
    pub fn observations(hmm: &Hmm, observations: &[impl AsRef<str>]) -> Result<Self> {
        limits::FRAMES.check(observations.len())?;
        let names = hmm.observations();
        let seen = observations.iter().enumerate().map(|(at, o)| look_up(names, o.as_ref(), at));
        let width = hmm.num_states();
        let table = Costs::Table {
            costs: hmm.emission_costs.clone(),
            width,
            columns: (1..).zip(0..width).collect(),
            observed: Some((seen.collect::<Result<_>>()?, Box::new(names.clone()))),
        };
        Ok(Self::new(hmm.fst(), table, Vec::new()))
    }

    fn new(fst: &Fst, costs: Costs, warnings: Vec<String>) -> Self {
        Self {
            costs: Shared::new(costs),
            labels: fst.0.inputs.clone(),
            warnings,
            is_reversed: false,
            unread_frame: None,
        }
    }

    /// Rows with a cost for each of the machine's input labels but ε.
    pub(crate) fn by_label(fst: &Fst, costs: Vec<f64>) -> Self {
        let width = fst.inputs().count() - 1;
        let table = Costs::Table {
            costs: Shared::new(costs),
            width: width.max(1),
            columns: (1..).zip(0..width).collect(),
            observed: None,
        };
        Self::new(fst, table, Vec::new())
    }

    /// The same frames, from the last to the first.
    pub(crate) fn reversed(&self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self.clone() }
    }

    /// T, the number of frames.
    pub fn num_frames(&self) -> usize {
        match &*self.costs {
            Costs::Symbols(symbols) => symbols.len(),
            Costs::Table { observed: Some((seen, _)), .. } => seen.len(),
            Costs::Table { costs, width, .. } => costs.len() / width,
        }
    }

    /// What was doubtful in matching the input to the machine.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// σₜ, if the input is a string. Frames count from 1.
    pub(crate) fn symbol(&self, frame: usize) -> Option<&str> {
        let index = frame.checked_sub(1)?;
        match &*self.costs {
            Costs::Symbols(symbols) => match symbols.get(index)? {
                Ok(label) => Some(self.labels.shown(*label)),
                Err(name) => Some(name),
            },
            Costs::Table { observed, .. } => {
                observed.as_ref().and_then(|(seen, names)| Some(names.shown(*seen.get(index)?)))
            }
        }
    }

    /// One label's cost in one frame.
    pub(super) fn cost(&self, frame: usize, label: Label) -> f64 {
        match &*self.costs {
            Costs::Symbols(symbols) if symbols[self.index(frame)] == Ok(label) => 0.0,
            Costs::Symbols(_) => INF,
            Costs::Table { columns, .. } => columns
                .binary_search_by_key(&label, |&(label, _)| label)
                .map_or(INF, |at| self.row(frame)[columns[at].1]),
        }
    }

    fn index(&self, frame: usize) -> usize {
        if self.is_reversed { self.num_frames() - frame } else { frame - 1 }
    }

    /// A frame's row of the table; empty for symbols.
    fn row(&self, frame: usize) -> &[f64] {
        let Costs::Table { costs, width, observed, .. } = &*self.costs else { return &[] };
        let row = observed
            .as_ref()
            .map_or(self.index(frame), |(seen, _)| seen[self.index(frame)] as usize - 1);
        &costs[row * width..][..*width]
    }

    pub(super) fn check_suits(&self, fst: &Fst) -> Result<()> {
        if Shared::ptr_eq(&self.labels, &fst.0.inputs) {
            return Ok(());
        }
        Err(Error::Mismatch("The input was prepared for another machine.".into()))
    }
}

/// One frame's cost for each label, refilled in place.
#[derive(Clone, Debug)]
pub(crate) struct LabelCosts {
    costs: Vec<f64>,
    free: Label,
    /// Whether label i reads column i − 1, so that a row can be copied.
    is_in_order: bool,
}

impl LabelCosts {
    pub fn new(input: &Input) -> Self {
        let is_in_order = matches!(&*input.costs, Costs::Table { columns, .. }
            if (1..).zip(0..).zip(columns).all(|(usual, &own)| own == usual));
        Self { costs: vec![INF; input.labels.count()], free: EPSILON, is_in_order }
    }

    /// Frames count from 1.
    pub fn at(&mut self, input: &Input, frame: usize) -> &[f64] {
        match &*input.costs {
            Costs::Symbols(symbols) => {
                self.costs[self.free as usize] = INF;
                if let Ok(label) = symbols[input.index(frame)] {
                    self.costs[label as usize] = 0.0;
                    self.free = label;
                }
            }
            Costs::Table { columns, .. } if self.is_in_order => {
                self.costs[1..=columns.len()].copy_from_slice(&input.row(frame)[..columns.len()]);
            }
            Costs::Table { columns, .. } => {
                let (row, costs) = (input.row(frame), &mut self.costs[..]);
                for &(label, column) in columns {
                    costs[label as usize] = row[column];
                }
            }
        }
        &self.costs
    }
}

fn look_up(symbols: &Symbols, name: &str, index: usize) -> Result<Label> {
    symbols.find_alike(name).filter(|&label| label != EPSILON).ok_or_else(|| Error::UnknownSymbol {
        symbol: excerpt(name),
        position: index + 1,
        known: some_of(symbols.names()),
    })
}
