//! From tables as written, named or not, to an HMM.

use rustc_hash::FxHashMap;

use crate::error::{excerpt, some_of};
use crate::fst::Hmm;
use crate::number::short;
use crate::tropical::INF;
use crate::{Error, Result, limits};

/// Something in a list or under a name.
#[derive(Clone, Debug)]
pub(super) struct Entry<T> {
    pub name: Option<String>,
    pub line: u32,
    pub value: T,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub value: f64,
    /// Where it is written, in its reader's own terms.
    pub place: usize,
}

pub(super) type Cell = Entry<Number>;

#[derive(Debug)]
pub(super) struct Grid {
    pub line: u32,
    pub rows: Vec<Entry<Vec<Cell>>>,
}

pub(super) struct Tables {
    pub start: Option<Entry<Vec<Cell>>>,
    pub transitions: Grid,
    pub emissions: Grid,
    pub states: Option<Vec<String>>,
    pub end: Option<Entry<Vec<Cell>>>,
    pub lists: Vec<List>,
}

/// The names of the observations, or a sequence of them.
pub(super) struct List {
    pub key: String,
    pub items: Vec<String>,
}

impl List {
    fn may_be_sequence(&self) -> bool {
        let key = self.key.to_lowercase();
        key.contains("seq")
            || (key.starts_with("obs")
                && !["name", "space", "symbol"].iter().any(|word| key.contains(word)))
    }

    /// A short sequence can have each symbol once; if they are numbers, their order gives it away.
    fn could_name(&self, count: usize) -> bool {
        let numbers =
            self.items.iter().map(|item| item.parse::<u64>().ok()).collect::<Option<Vec<_>>>();
        let is_shuffled =
            self.may_be_sequence() && numbers.is_some_and(|numbers| !numbers.is_sorted());
        let is_distinct = Axis::distinct("", self.items.iter().cloned()).names.len() == count;
        self.items.len() == count
            && is_distinct
            && !is_shuffled
            && !self.key.to_lowercase().contains("seq")
    }
}

/// How far a row's sum may be from 1 before it is clearly not a distribution.
pub(super) const SUM_TOLERANCE: f64 = 0.02;

impl Tables {
    pub fn new(transitions: Grid, emissions: Grid) -> Self {
        Self { transitions, emissions, start: None, end: None, states: None, lists: Vec::new() }
    }

    pub fn assemble(mut self, mut warnings: Vec<String>) -> Result<Hmm> {
        self.undo_logarithms(&mut warnings);
        self.split_off_start_and_end(&mut warnings);
        let states = self.state_axis();
        let observations;
        let mut emissions = if self.emissions.is_transposed(&states) {
            warnings
                .push("The emission table has a column for each state, so it was turned.".into());
            observations = observation_axis(
                &self.lists,
                self.emissions.rows.iter().map(|r| &r.name),
                self.emissions.rows.len(),
            );
            let turned = self.emissions.dense(&observations, &states)?;
            let column = |s: usize| Entry {
                name: None,
                line: self.emissions.line,
                value: turned.iter().map(|row| row.value[s]).collect(),
            };
            (0..states.names.len()).map(column).collect()
        } else {
            let cells = self.emissions.rows.iter().flat_map(|row| &row.value);
            let width = self.emissions.rows.first().map_or(0, |row| row.value.len());
            observations = observation_axis(&self.lists, cells.map(|c| &c.name), width);
            self.emissions.dense(&states, &observations)?
        };
        let mut transitions = self.transitions.dense(&states, &states)?;
        let start = match &self.start {
            Some(row) => {
                let start = dense_row(row, &states)?;
                warn_of_sum(&start, "the start vector", &mut warnings);
                start.value
            }
            None => {
                warnings
                    .push("There is no start vector, so every state starts equally likely.".into());
                vec![1.0 / states.names.len() as f64; states.names.len()]
            }
        };
        let end =
            self.end.as_ref().map(|row| dense_row(row, &states)).transpose()?.map(|row| row.value);
        let [transitions, emissions] =
            [(&mut transitions, "transition"), (&mut emissions, "emission")].map(
                |(rows, table)| {
                    // One warning a table is enough to send the user there.
                    rows.iter().zip(&states.names).enumerate().any(|(at, (row, state))| {
                        // End probabilities may be a share of each row, or stand apart from it.
                        let ending =
                            end.as_ref().filter(|_| table == "transition").map(|end| end[at]);
                        let is_whole = |ending: f64| {
                            (row.value.iter().sum::<f64>() + ending - 1.0).abs() <= SUM_TOLERANCE
                        };
                        !ending.is_some_and(is_whole)
                            && warn_of_sum(
                                row,
                                &format!("the {table} row of “{}”", excerpt(state)),
                                &mut warnings,
                            )
                    });
                    rows.drain(..).map(|row| row.value).collect::<Vec<_>>()
                },
            );
        let mut hmm =
            Hmm::new(&states.names, &observations.names, &start, &transitions, &emissions)?;
        if let Some(end) = &end {
            hmm = hmm.with_end(end);
        }
        hmm.has_numbered_observations = observations.is_numbered;
        let sequence = self
            .lists
            .iter()
            .filter(|list| list.may_be_sequence())
            .min_by_key(|list| list.items == observations.names);
        hmm.own_input = sequence.map(|list| list.items.clone());
        for list in self.lists.iter().filter(|list| Some(&list.key) != sequence.map(|own| &own.key))
        {
            if !list.items.iter().all(|item| observations.places.contains_key(item)) {
                warnings.push(format!(
                    "“{}” does not name the emission table's columns, so it was ignored.",
                    excerpt(&list.key)
                ));
            }
        }
        let written = self.transition_cells(&states)?;
        Ok(hmm.with_source(warnings, |source, target| {
            written[source].get(target).copied().flatten().map_or(0, |cell| cell.line)
        }))
    }

    /// The cell behind each arc, by source and target. The last source is the start.
    fn transition_cells(&self, states: &Axis) -> Result<Vec<Vec<Option<&Cell>>>> {
        let rows = states.arrange(&self.transitions.rows, self.transitions.line)?;
        let rows = rows.into_iter().chain([self.start.as_ref()]);
        rows.map(|row| row.map_or(Ok(Vec::new()), |row| states.arrange(&row.value, row.line)))
            .collect()
    }

    pub fn transition_cell(mut self, source: usize, target: usize) -> Result<Option<Cell>> {
        let states = self.state_axis();
        Ok(self.transition_cells(&states)?.get(source).and_then(|row| *row.get(target)?).cloned())
    }

    /// The listed states; else the transition rows, in the start vector's order where it has one.
    fn state_axis(&mut self) -> Axis {
        if let Some(names) = self.states.take() {
            return Axis::new("state", names);
        }
        let rows = &self.transitions.rows;
        let row_names: Vec<_> = rows.iter().filter_map(|row| row.name.clone()).collect();
        let start_names =
            self.start.iter().flat_map(|row| &row.value).filter_map(|c| c.name.clone());
        if !row_names.is_empty() {
            // A state that is never left may have no transition row, but it has an emission row.
            let targets = Axis::distinct(
                "state",
                rows.iter().flat_map(|r| &r.value).filter_map(|c| c.name.clone()),
            );
            let emitting = self.emissions.rows.iter().filter_map(|row| row.name.clone());
            let absorbing = emitting.filter(|name| targets.places.contains_key(name));
            let known = Axis::distinct("state", row_names.into_iter().chain(absorbing));
            let all_named = rows.iter().chain(&self.emissions.rows).all(|row| row.name.is_some())
                && rows.iter().flat_map(|row| &row.value).all(|cell| cell.name.is_some());
            let first = start_names.filter(|name| all_named && known.places.contains_key(name));
            return Axis::distinct("state", first.chain(known.names.iter().cloned()));
        }
        let column_names =
            rows.iter().take(1).flat_map(|row| &row.value).filter_map(|c| c.name.clone());
        let named = [Axis::distinct("state", column_names), Axis::distinct("state", start_names)];
        let complete = named.into_iter().find(|axis| axis.names.len() == rows.len());
        complete.unwrap_or_else(|| Axis::numbered("state", rows.len()))
    }
}

/// A list may be a sample sequence instead of the alphabet, so it serves only if it fits.
fn observation_axis<'a>(
    lists: &[List],
    written: impl Iterator<Item = &'a Option<String>>,
    count: usize,
) -> Axis {
    let named = Axis::distinct("observation", written.flatten().cloned());
    let listed = lists
        .iter()
        .filter(|list| list.could_name(count))
        .min_by_key(|list| list.may_be_sequence());
    match listed {
        _ if !named.names.is_empty() => named,
        Some(listed) => Axis::new("observation", listed.items.clone()),
        None => Axis::numbered("observation", count),
    }
}

/// The names along one side of a table.
struct Axis {
    noun: &'static str,
    names: Vec<String>,
    places: FxHashMap<String, usize>,
    is_numbered: bool,
}

impl Axis {
    fn new(noun: &'static str, names: Vec<String>) -> Self {
        Self { noun, places: names.iter().cloned().zip(0..).collect(), names, is_numbered: false }
    }

    fn distinct(noun: &'static str, names: impl Iterator<Item = String>) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        Self::new(noun, names.filter(|name| seen.insert(name.clone())).collect())
    }

    fn numbered(noun: &'static str, count: usize) -> Self {
        Self {
            is_numbered: true,
            ..Self::new(noun, (0..count).map(|number| number.to_string()).collect())
        }
    }

    /// Each entry with its place on this axis. `line` is that of the list as a whole.
    fn arrange<'a, T>(
        &self,
        entries: &'a [Entry<T>],
        line: u32,
    ) -> Result<Vec<Option<&'a Entry<T>>>> {
        let (noun, count) = (self.noun, self.names.len());
        if entries.iter().any(|entry| entry.name.is_none()) && entries.len() != count {
            let found = entries.len();
            return Err(Error::at(
                line,
                format!("There are {found} entries here, but {count} {noun}s."),
            ));
        }
        let mut arranged = vec![None; count];
        for (position, entry) in entries.iter().enumerate() {
            let name = excerpt(entry.name.as_deref().unwrap_or_default());
            let place = entry.name.as_ref().map_or(Some(&position), |name| self.places.get(name));
            let Some(&place) = place else {
                let known = some_of(self.names.iter().map(String::as_str));
                return Err(Error::at(
                    entry.line,
                    format!("“{name}” is not one of the {noun}s: {known}."),
                ));
            };
            if arranged[place].replace(entry).is_some() {
                return Err(Error::at(entry.line, format!("“{name}” is given twice.")));
            }
        }
        Ok(arranged)
    }
}

impl Grid {
    fn is_transposed(&self, states: &Axis) -> bool {
        fn fits<T>(entries: &[Entry<T>], states: &Axis) -> bool {
            match entries.iter().map(|entry| entry.name.as_ref()).collect::<Option<Vec<_>>>() {
                Some(names) => names.iter().all(|name| states.places.contains_key(*name)),
                None => entries.len() == states.names.len(),
            }
        }
        !fits(&self.rows, states) && self.rows.iter().all(|row| fits(&row.value, states))
    }

    /// A missing row or cell has probability 0.
    fn dense(&self, rows: &Axis, columns: &Axis) -> Result<Vec<Entry<Vec<f64>>>> {
        limits::CELLS.check(rows.names.len().saturating_mul(columns.names.len()))?;
        let missing = Entry { name: None, line: self.line, value: Vec::new() };
        let arranged = rows.arrange(&self.rows, self.line)?;
        arranged.into_iter().map(|row| dense_row(row.unwrap_or(&missing), columns)).collect()
    }
}

fn dense_row(row: &Entry<Vec<Cell>>, columns: &Axis) -> Result<Entry<Vec<f64>>> {
    let probability = |cell: Option<&Cell>| match cell {
        Some(&Cell { value: Number { value, .. }, line, .. }) if !(0.0..INF).contains(&value) => {
            Err(Error::at(
                line,
                format!(
                    "{} is not a probability, and the table does not sum to 1 as logarithms either.",
                    short(value)
                ),
            ))
        }
        _ => Ok(cell.map_or(0.0, |cell| cell.value.value)),
    };
    let value = columns.arrange(&row.value, row.line)?.into_iter().map(probability);
    Ok(Entry { name: None, line: row.line, value: value.collect::<Result<_>>()? })
}

fn warn_of_sum(row: &Entry<Vec<f64>>, what: &str, warnings: &mut Vec<String>) -> bool {
    let sum: f64 = row.value.iter().sum();
    let is_off = (sum - 1.0).abs() > SUM_TOLERANCE;
    if is_off {
        let (line, sum) = (row.line, short(sum));
        warnings.push(format!("Line {line}: {what} sums to {sum}, not 1. It is used as given."));
    }
    is_off
}
