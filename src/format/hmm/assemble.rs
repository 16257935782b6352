//! Builds an HMM from its tables as a file gives them. Rows and cells may be named or positional,
//! in any order, and the emission table may be transposed. This file works out the lists of states
//! and observation symbols (each an [`Axis`]), and arranges every table along them. An *entry* here
//! is either a row or a cell.

use rustc_hash::FxHashMap;

use super::tables::{Cell, Located, RawMatrix, Row, SUM_TOLERANCE, SymbolList, Tables};
use crate::error::{excerpt, format_first_few};
use crate::fst::Hmm;
use crate::number::format_short;
use crate::tropical::INF;
use crate::{Error, Result, limits};

/// A row with one probability for each index of an [`Axis`], and the row's line for messages.
type DenseRow = Located<Vec<f64>>;

impl SymbolList {
    /// Returns whether the list's key suggests a sequence to decode, rather than the alphabet.
    fn may_be_sequence(&self) -> bool {
        let key = self.key.to_lowercase();
        key.contains("seq")
            || (key.starts_with("obs")
                && !["name", "space", "symbol"].iter().any(|word| key.contains(word)))
    }

    /// Returns whether the list could be an alphabet of `count` symbols. A short sequence can also
    /// have each symbol once. So a list is ruled out if its key contains "seq", or if its key
    /// suggests a sequence and its items are unsorted numbers.
    fn could_be_alphabet(&self, count: usize) -> bool {
        let numbers =
            self.items.iter().map(|item| item.parse::<u64>().ok()).collect::<Option<Vec<_>>>();
        let is_shuffled =
            self.may_be_sequence() && numbers.is_some_and(|numbers| !numbers.is_sorted());
        let is_distinct =
            Axis::distinct("observation", self.items.iter().cloned()).names.len() == count;
        self.items.len() == count
            && is_distinct
            && !is_shuffled
            && !self.key.to_lowercase().contains("seq")
    }
}

impl Tables {
    /// Builds the HMM, with `warnings` followed by a warning for each guess and for rows that do
    /// not sum to 1.
    pub fn assemble(mut self, mut warnings: Vec<String>) -> Result<Hmm> {
        self.convert_log_probabilities(&mut warnings);
        self.split_off_start_and_end(&mut warnings);
        let states = self.take_state_axis();
        let observations;
        let emissions = if self.emissions.is_transposed(&states) {
            warnings
                .push("The emission table has a column for each state, so it was turned.".into());
            observations = observation_axis(
                &self.symbol_lists,
                self.emissions.rows.iter().map(|r| &r.name),
                self.emissions.rows.len(),
            );
            let transposed = self.emissions.to_dense(&observations, &states)?;
            let row_of_state = |state: usize| Located {
                name: None,
                line: self.emissions.line,
                content: transposed.iter().map(|row| row.content[state]).collect(),
            };
            (0..states.names.len()).map(row_of_state).collect()
        } else {
            let cells = self.emissions.rows.iter().flat_map(|row| &row.content);
            let width = self.emissions.rows.first().map_or(0, |row| row.content.len());
            observations = observation_axis(&self.symbol_lists, cells.map(|c| &c.name), width);
            self.emissions.to_dense(&states, &observations)?
        };
        let transitions = self.transitions.to_dense(&states, &states)?;
        let start = match &self.start {
            Some(row) => {
                let start = dense_row(row, &states)?;
                warn_of_sum(&start, "the start vector", &mut warnings);
                start.content
            }
            None => {
                warnings
                    .push("There is no start vector, so every state starts equally likely.".into());
                vec![1.0 / states.names.len() as f64; states.names.len()]
            }
        };
        let end = self
            .end
            .as_ref()
            .map(|row| dense_row(row, &states))
            .transpose()?
            .map(|row| row.content);
        warn_of_row_sums(&transitions, "transition", &states, end.as_deref(), &mut warnings);
        warn_of_row_sums(&emissions, "emission", &states, None, &mut warnings);
        let [transitions, emissions] = [transitions, emissions]
            .map(|rows| Vec::from_iter(rows.into_iter().map(|row| row.content)));
        let mut hmm =
            Hmm::new(&states.names, &observations.names, &start, &transitions, &emissions)?;
        if let Some(end) = &end {
            hmm = hmm.with_end_probabilities(end);
        }
        hmm.has_numbered_observations = observations.is_numbered;
        // A list that differs from the alphabet is preferred as the sequence to decode.
        let sequence = self
            .symbol_lists
            .iter()
            .filter(|list| list.may_be_sequence())
            .min_by_key(|list| list.items == observations.names);
        hmm.bundled_observations = sequence.map(|list| list.items.clone());
        for list in self
            .symbol_lists
            .iter()
            .filter(|list| Some(&list.key) != sequence.map(|list| &list.key))
        {
            if !list.items.iter().all(|item| observations.indices.contains_key(item)) {
                warnings.push(format!(
                    "“{}” does not name the emission table's columns, so it was ignored.",
                    excerpt(&list.key)
                ));
            }
        }
        let cells_by_arc = self.transition_cells(&states)?;
        // Each arc records the line that gives its probability, or 0 if there is none.
        Ok(hmm.with_source(warnings, |source, target| {
            cells_by_arc[source].get(target).copied().flatten().map_or(0, |cell| cell.line)
        }))
    }

    /// Returns the cell that gives each arc's probability, indexed by source and then target. The
    /// last row holds the start probabilities, because the HMM's FST has an extra, last state as
    /// its start.
    fn transition_cells(&self, states: &Axis) -> Result<Vec<Vec<Option<&Cell>>>> {
        let rows = states.arrange(&self.transitions.rows, self.transitions.line)?;
        let rows = rows.into_iter().chain([self.start.as_ref()]);
        rows.map(|row| row.map_or(Ok(Vec::new()), |row| states.arrange(&row.content, row.line)))
            .collect()
    }

    /// Returns the cell for the arc between two state indices, or `None` if it is not written.
    pub fn transition_cell(mut self, source: usize, target: usize) -> Result<Option<Cell>> {
        let states = self.take_state_axis();
        Ok(self.transition_cells(&states)?.get(source).and_then(|row| *row.get(target)?).cloned())
    }

    /// Returns the states in order. They are the listed states if there is a list, which is moved
    /// out of `self`. Otherwise they are the names of the transition rows, in the start vector's
    /// order if everything is named. If the rows have no names, the states take the columns' names,
    /// the start vector's names, or numbers.
    fn take_state_axis(&mut self) -> Axis {
        if let Some(names) = self.states.take() {
            return Axis::new("state", names);
        }
        let rows = &self.transitions.rows;
        let row_names: Vec<_> = rows.iter().filter_map(|row| row.name.clone()).collect();
        let start_names =
            self.start.iter().flat_map(|row| &row.content).filter_map(|c| c.name.clone());
        if !row_names.is_empty() {
            // A state with no outgoing transitions may lack a transition row, but it has an
            // emission row.
            let targets = Axis::distinct(
                "state",
                rows.iter().flat_map(|r| &r.content).filter_map(|c| c.name.clone()),
            );
            let emitting = self.emissions.rows.iter().filter_map(|row| row.name.clone());
            let absorbing = emitting.filter(|name| targets.indices.contains_key(name));
            let known = Axis::distinct("state", row_names.into_iter().chain(absorbing));
            let all_named = rows.iter().chain(&self.emissions.rows).all(|row| row.name.is_some())
                && rows.iter().flat_map(|row| &row.content).all(|cell| cell.name.is_some());
            let in_start_order =
                start_names.filter(|name| all_named && known.indices.contains_key(name));
            return Axis::distinct("state", in_start_order.chain(known.names.iter().cloned()));
        }
        let column_names =
            rows.iter().take(1).flat_map(|row| &row.content).filter_map(|c| c.name.clone());
        let named = [Axis::distinct("state", column_names), Axis::distinct("state", start_names)];
        let complete = named.into_iter().find(|axis| axis.names.len() == rows.len());
        complete.unwrap_or_else(|| Axis::numbered("state", rows.len()))
    }
}

/// Returns the observation symbols: the names in the emission table, or else a list from the file,
/// or else `count` numbers. A list may be a sample sequence, so it is used only if it fits.
fn observation_axis<'a>(
    lists: &[SymbolList],
    names_in_table: impl Iterator<Item = &'a Option<String>>,
    count: usize,
) -> Axis {
    let named = Axis::distinct("observation", names_in_table.flatten().cloned());
    let listed = lists
        .iter()
        .filter(|list| list.could_be_alphabet(count))
        .min_by_key(|list| list.may_be_sequence());
    match listed {
        _ if !named.names.is_empty() => named,
        Some(listed) => Axis::new("observation", listed.items.clone()),
        None => Axis::numbered("observation", count),
    }
}

/// The names along one dimension of a table: the states or the observation symbols.
struct Axis {
    /// "state" or "observation", for messages.
    noun: &'static str,
    names: Vec<String>,
    /// Each name's index in `names`.
    indices: FxHashMap<String, usize>,
    /// Whether the file gave no names, so that they are 0, 1, 2, ….
    is_numbered: bool,
}

impl Axis {
    fn new(noun: &'static str, names: Vec<String>) -> Self {
        Self { noun, indices: names.iter().cloned().zip(0..).collect(), names, is_numbered: false }
    }

    /// Returns an axis of `names` without repeats, in order of first appearance.
    fn distinct(noun: &'static str, names: impl Iterator<Item = String>) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        Self::new(noun, names.filter(|name| seen.insert(name.clone())).collect())
    }

    /// Returns an axis whose names are the numbers below `count`.
    fn numbered(noun: &'static str, count: usize) -> Self {
        Self {
            is_numbered: true,
            ..Self::new(noun, (0..count).map(|number| number.to_string()).collect())
        }
    }

    /// Returns the entry for each index of this axis, matched by name or else by position. An index
    /// with no entry gets `None`. `line` is where the list of entries begins, for messages.
    fn arrange<'a, T>(
        &self,
        entries: &'a [Located<T>],
        line: u32,
    ) -> Result<Vec<Option<&'a Located<T>>>> {
        let (noun, count) = (self.noun, self.names.len());
        if entries.iter().any(|entry| entry.name.is_none()) && entries.len() != count {
            let num_entries = entries.len();
            return Err(Error::syntax_at(
                line,
                format!("There are {num_entries} entries here, but {count} {noun}s."),
            ));
        }
        let mut arranged = vec![None; count];
        for (position, entry) in entries.iter().enumerate() {
            let name = excerpt(entry.name.as_deref().unwrap_or_default());
            let index = entry.name.as_ref().map_or(Some(&position), |name| self.indices.get(name));
            let Some(&index) = index else {
                let known = format_first_few(self.names.iter().map(String::as_str));
                return Err(Error::syntax_at(
                    entry.line,
                    format!("“{name}” is not one of the {noun}s: {known}."),
                ));
            };
            if arranged[index].replace(entry).is_some() {
                return Err(Error::syntax_at(entry.line, format!("“{name}” is given twice.")));
            }
        }
        Ok(arranged)
    }
}

impl RawMatrix {
    /// Returns whether the columns match the states and the rows do not.
    fn is_transposed(&self, states: &Axis) -> bool {
        fn fits<T>(entries: &[Located<T>], states: &Axis) -> bool {
            match entries.iter().map(|entry| entry.name.as_ref()).collect::<Option<Vec<_>>>() {
                Some(names) => names.iter().all(|name| states.indices.contains_key(*name)),
                None => entries.len() == states.names.len(),
            }
        }
        !fits(&self.rows, states) && self.rows.iter().all(|row| fits(&row.content, states))
    }

    /// Returns the table as a full matrix in the order of the two axes. A missing row or cell has
    /// probability 0.
    fn to_dense(&self, rows: &Axis, columns: &Axis) -> Result<Vec<DenseRow>> {
        limits::CELLS.check(rows.names.len().saturating_mul(columns.names.len()))?;
        let missing = Located { name: None, line: self.line, content: Vec::new() };
        let arranged = rows.arrange(&self.rows, self.line)?;
        arranged.into_iter().map(|row| dense_row(row.unwrap_or(&missing), columns)).collect()
    }
}

/// Returns a row's probabilities in the order of `columns`. Fails if one is negative or not finite.
fn dense_row(row: &Row, columns: &Axis) -> Result<DenseRow> {
    let probability = |cell: Option<&Cell>| match cell {
        Some(cell) if !(0.0..INF).contains(&cell.content.value) => Err(Error::syntax_at(
            cell.line,
            format!(
                "{} is not a probability, and the table does not sum to 1 as logarithms either.",
                format_short(cell.content.value)
            ),
        )),
        _ => Ok(cell.map_or(0.0, |cell| cell.content.value)),
    };
    let probabilities = columns.arrange(&row.content, row.line)?.into_iter().map(probability);
    Ok(Located { name: None, line: row.line, content: probabilities.collect::<Result<_>>()? })
}

/// Warns of the first row that does not sum to 1, which is enough to send the user to the table.
/// A state's `end` probability may count towards its row's sum, or be separate from the row.
fn warn_of_row_sums(
    rows: &[DenseRow],
    table: &str,
    states: &Axis,
    end: Option<&[f64]>,
    warnings: &mut Vec<String>,
) {
    for (index, (row, state)) in rows.iter().zip(&states.names).enumerate() {
        let sum: f64 = row.content.iter().sum();
        if end.is_some_and(|end| (sum + end[index] - 1.0).abs() <= SUM_TOLERANCE) {
            continue;
        }
        let has_warned =
            warn_of_sum(row, &format!("the {table} row of “{}”", excerpt(state)), warnings);
        if has_warned {
            return;
        }
    }
}

/// Adds a warning if a row does not sum to 1, and returns whether it added one.
fn warn_of_sum(row: &DenseRow, description: &str, warnings: &mut Vec<String>) -> bool {
    let sum: f64 = row.content.iter().sum();
    let is_off = (sum - 1.0).abs() > SUM_TOLERANCE;
    if is_off {
        let (line, sum) = (row.line, format_short(sum));
        warnings
            .push(format!("Line {line}: {description} sums to {sum}, not 1. It is used as given."));
    }
    is_off
}
