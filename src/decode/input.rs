//! The decoder's input, like Kaldi's `DecodableInterface`: a cost for every frame and input label.
//!
//! Three kinds of input take this form: a string of symbols, a matrix of acoustic scores, and a
//! sequence of HMM observations. Frames count from 1.

use std::ops::Range;

use super::{Scores, columns};
use crate::error::{excerpt, format_first_few};
use crate::fst::{EPSILON, Fst, Hmm, Label, Naming, Shared, Side, Symbols};
use crate::tropical::INF;
use crate::{Error, Result, limits};

/// The input to a decoder. It can be decoded with the machine that it was made for, and with
/// machines derived from that one that share its input symbol table.
#[derive(Clone, Debug)]
pub struct Input {
    costs: Shared<Costs>,
    /// The input symbol table of the machine that the input was made for.
    labels: Shared<Symbols>,
    warnings: Vec<String>,
    /// The acoustic scale by which the costs have been multiplied.
    pub(crate) scale: f64,
    /// Whether the frames are read from the last to the first.
    is_reversed: bool,
    /// For a string of symbols, the first frame whose symbol is on no arc, if there is one. No path
    /// gets past that frame, whatever the beam.
    pub(crate) first_unreadable_frame: Option<usize>,
}

/// The storage of an input's costs.
#[derive(Clone, Debug)]
enum Costs {
    /// One symbol for each frame. That symbol's label costs 0, and every other label costs ∞. A
    /// symbol that the machine lacks is stored as `Err` with its name.
    Symbols(Vec<std::result::Result<Label, String>>),
    /// A matrix of costs.
    Table {
        /// The matrix, row by row.
        costs: Shared<Vec<f64>>,
        /// The number of columns.
        width: usize,
        /// The column of each label that is on some arc, in ascending order of label.
        columns: Vec<(Label, usize)>,
        /// For an HMM, each frame's observation and the table of observation names. The matrix then
        /// has a row for each possible observation. If this is `None`, it has a row for each frame.
        observed: Option<(Vec<Label>, Box<Symbols>)>,
    },
}

impl Input {
    /// Creates an input from a string of input symbols. If the machine has a symbol table, a symbol
    /// outside the table is an error. Any other symbol that is on no arc gives a warning, and no
    /// path gets past it.
    pub fn symbols(fst: &Fst, symbols: &[impl AsRef<str>]) -> Result<Self> {
        limits::FRAMES.check(symbols.len())?;
        let labels = fst.inputs();
        let is_on_arc = fst.label_usage(Side::Input);
        let mut frame_labels = Vec::with_capacity(symbols.len());
        // The indices of the symbols that no arc reads.
        let mut unreadable = Vec::new();
        for (index, symbol) in symbols.iter().map(AsRef::as_ref).enumerate() {
            let label = match look_up(labels, symbol, index) {
                Err(error) if labels.naming == Naming::Table => return Err(error),
                label => label.map_err(|_| symbol.to_owned()),
            };
            if !label.as_ref().is_ok_and(|&label| is_on_arc[label as usize]) {
                unreadable.push(index);
            }
            frame_labels.push(label);
        }
        let warning = unreadable.first().map(|&index| {
            let symbol = symbols[index].as_ref();
            let first = match look_up(labels, symbol, index) {
                Err(unknown_symbol) => unknown_symbol.to_string(),
                Ok(_) => format!(
                    "Input symbol {}, “{}”, is on no arc of the machine.",
                    index + 1,
                    excerpt(symbol)
                ),
            };
            match unreadable.len() - 1 {
                0 => first,
                more => {
                    format!("{first} It cannot read {more} more of the input's symbols either.")
                }
            }
        });
        let input = Self::new(fst, Costs::Symbols(frame_labels), Vec::from_iter(warning));
        Ok(Self { first_unreadable_frame: unreadable.first().map(|index| index + 1), ..input })
    }

    /// Creates an input from a score matrix. Label number i reads column i − 1, or column i in a k2
    /// graph. If the matrix has a header that names every label in use, columns are matched by name
    /// instead. Kaldi transition ids read the columns of their pdfs, if the transition model is
    /// known and the matrix has a column for each pdf.
    pub fn scores(fst: &Fst, scores: &Scores) -> Result<Self> {
        let mut warnings = Vec::new();
        let columns = columns::match_columns(
            fst.inputs(),
            &fst.labels_used(Side::Input),
            scores,
            &mut warnings,
        )?;
        let (costs, width) = (scores.costs.clone(), scores.num_columns());
        let input =
            Self::new(fst, Costs::Table { costs, width, columns, observed: None }, warnings);
        Ok(Self { scale: scores.scale, ..input })
    }

    /// Puts the `earlier` warnings before the input's own.
    pub(crate) fn with_warnings(mut self, earlier: Vec<String>) -> Self {
        self.warnings.splice(0..0, earlier);
        self
    }

    /// Creates an input from an HMM's observations, to be decoded with [`Hmm::fst`]. An unknown
    /// observation is an error.
    pub fn observations(hmm: &Hmm, observations: &[impl AsRef<str>]) -> Result<Self> {
        limits::FRAMES.check(observations.len())?;
        let names = hmm.observations();
        let labels = observations
            .iter()
            .enumerate()
            .map(|(index, name)| look_up(names, name.as_ref(), index));
        let width = hmm.num_states();
        let table = Costs::Table {
            costs: hmm.emission_costs.clone(),
            width,
            columns: (1..).zip(0..width).collect(),
            observed: Some((labels.collect::<Result<_>>()?, Box::new(names.clone()))),
        };
        Ok(Self::new(hmm.fst(), table, Vec::new()))
    }

    fn new(fst: &Fst, costs: Costs, warnings: Vec<String>) -> Self {
        Self {
            costs: Shared::new(costs),
            labels: fst.0.inputs.clone(),
            warnings,
            scale: 1.0,
            is_reversed: false,
            first_unreadable_frame: None,
        }
    }

    /// Creates an input from a matrix, given row by row, that has a column for each of the
    /// machine's input labels except ε.
    pub(crate) fn from_label_costs(fst: &Fst, costs: Vec<f64>) -> Self {
        let width = fst.inputs().count() - 1;
        let table = Costs::Table {
            costs: Shared::new(costs),
            // `num_frames` divides by the width, which must therefore not be 0.
            width: width.max(1),
            columns: (1..).zip(0..width).collect(),
            observed: None,
        };
        Self::new(fst, table, Vec::new())
    }

    /// Returns the same input at another acoustic scale, which must be above 0.
    pub(crate) fn with_scale(&self, scale: f64) -> Self {
        let mut scaled = Costs::clone(&self.costs);
        if let Costs::Table { costs, .. } = &mut scaled {
            *costs = Shared::new(costs.iter().map(|cost| cost / self.scale * scale).collect());
        }
        Self { costs: Shared::new(scaled), scale, ..self.clone() }
    }

    /// Returns the same input with its frames in reverse order.
    pub(crate) fn reversed(&self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self.clone() }
    }

    /// Returns the number of frames.
    pub fn num_frames(&self) -> usize {
        match &*self.costs {
            Costs::Symbols(symbols) => symbols.len(),
            Costs::Table { observed: Some((observations, _)), .. } => observations.len(),
            Costs::Table { costs, width, .. } => costs.len() / width,
        }
    }

    /// Returns the warnings from matching the input to the machine.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Returns the name of a frame's symbol or observation, ignoring any reversal. Returns `None`
    /// for a score matrix, and for a frame that does not exist.
    pub(crate) fn symbol(&self, frame: usize) -> Option<&str> {
        let index = frame.checked_sub(1)?;
        match &*self.costs {
            Costs::Symbols(symbols) => match symbols.get(index)? {
                Ok(label) => Some(self.labels.display_name(*label)),
                Err(name) => Some(name),
            },
            Costs::Table { observed, .. } => observed.as_ref().and_then(|(observations, names)| {
                Some(names.display_name(*observations.get(index)?))
            }),
        }
    }

    /// Returns one label's cost in one frame.
    pub(super) fn cost(&self, frame: usize, label: Label) -> f64 {
        match &*self.costs {
            Costs::Symbols(symbols) if symbols[self.index(frame)] == Ok(label) => 0.0,
            Costs::Symbols(_) => INF,
            Costs::Table { columns, .. } => {
                columns.binary_search_by_key(&label, |&(label, _)| label).map_or(INF, |position| {
                    let (_, column) = columns[position];
                    self.row(frame)[column]
                })
            }
        }
    }

    /// Converts a frame number to an index into the stored frames, allowing for reversal.
    #[inline(always)]
    fn index(&self, frame: usize) -> usize {
        if self.is_reversed { self.num_frames() - frame } else { frame - 1 }
    }

    /// Returns a frame's row of the cost matrix. The row is empty if the input is a string of
    /// symbols.
    #[inline(always)]
    fn row(&self, frame: usize) -> &[f64] {
        let Costs::Table { costs, width, observed, .. } = &*self.costs else { return &[] };
        let row = observed.as_ref().map_or(self.index(frame), |(observations, _)| {
            // Observations are labelled from 1.
            observations[self.index(frame)] as usize - 1
        });
        &costs[row * width..][..*width]
    }

    /// Fails unless `fst` shares the input symbol table that this input was made for.
    pub(super) fn check_matches(&self, fst: &Fst) -> Result<()> {
        if Shared::ptr_eq(&self.labels, &fst.0.inputs) {
            return Ok(());
        }
        Err(Error::Mismatch("The input was prepared for another machine.".into()))
    }
}

/// A reusable buffer that holds one frame's cost for each input label.
#[derive(Clone, Debug)]
pub(crate) struct LabelCosts {
    costs: Vec<f64>,
    /// For a string of symbols, the label that was last given the cost 0.
    current_label: Label,
    /// The ranges of consecutive labels that read consecutive columns, each as its first label and its
    /// columns. They are copied as blocks. The list is empty if there are too many to gain by that.
    blocks: Vec<(usize, Range<usize>)>,
}

impl LabelCosts {
    pub fn new(input: &Input) -> Self {
        /// Copying a block costs about as much as copying this many entries one by one.
        const MIN_MEAN_BLOCK: usize = 4;
        let mut blocks: Vec<(usize, Range<usize>)> = Vec::new();
        if let Costs::Table { columns, .. } = &*input.costs {
            for &(label, column) in columns {
                match blocks.last_mut() {
                    Some((first, block))
                        if block.end == column && *first + block.len() == label as usize =>
                    {
                        block.end += 1
                    }
                    _ => blocks.push((label as usize, column..column + 1)),
                }
            }
            if blocks.len() * MIN_MEAN_BLOCK > columns.len() {
                blocks.clear();
            }
        }
        Self { costs: vec![INF; input.labels.count()], current_label: EPSILON, blocks }
    }

    /// Fills the buffer for `frame`, and returns the costs indexed by label.
    pub fn at(&mut self, input: &Input, frame: usize) -> &[f64] {
        match &*input.costs {
            Costs::Symbols(symbols) => {
                self.costs[self.current_label as usize] = INF;
                if let Ok(label) = symbols[input.index(frame)] {
                    self.costs[label as usize] = 0.0;
                    self.current_label = label;
                }
            }
            Costs::Table { .. } if !self.blocks.is_empty() => {
                let row = input.row(frame);
                for (first_label, block) in &self.blocks {
                    self.costs[*first_label..][..block.len()].copy_from_slice(&row[block.clone()]);
                }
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

/// Returns the label of the input symbol at `index`. Fails if the name is unknown or stands for ε.
fn look_up(symbols: &Symbols, name: &str, index: usize) -> Result<Label> {
    symbols.find_normalised(name).filter(|&label| label != EPSILON).ok_or_else(|| {
        Error::UnknownSymbol {
            symbol: excerpt(name),
            position: index + 1,
            known: format_first_few(symbols.names()),
        }
    })
}
