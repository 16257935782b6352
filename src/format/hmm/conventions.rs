//! Normalises two other ways of writing an HMM's tables: as log-probabilities, and with the start
//! and the end as non-emitting states in the transition table.

use super::tables::{Cell, Entry, Grid, SUM_TOLERANCE, Tables};

/// The names that mark a non-emitting start state, in lower case.
const START_NAMES: [&str; 5] = ["start", "begin", "<s>", "<start>", "bos"];
/// The names that mark a non-emitting end state, in lower case.
const END_NAMES: [&str; 7] = ["end", "stop", "</s>", "<end>", "<stop>", "<e>", "eos"];

/// Returns whether `name` is one of `names`, ignoring its case.
fn is_among(name: &Option<String>, names: &[&str]) -> bool {
    name.as_ref().is_some_and(|name| names.contains(&name.to_lowercase().as_str()))
}

/// The rows of one table. A start or an end vector is a table of one row.
type Rows<'a> = Vec<&'a mut Vec<Cell>>;

/// Returns all the numbers in a table.
fn values<'a>(rows: &'a Rows) -> impl Iterator<Item = f64> + 'a {
    rows.iter().flat_map(|row| row.iter()).map(|cell| cell.value.value)
}

/// Returns whether the rows, or else the columns, are log-probability distributions in this base.
fn are_logarithms(rows: &Rows, base: f64) -> bool {
    let is_one = |sum: f64| (sum - 1.0).abs() <= SUM_TOLERANCE;
    let power = |cell: &Cell| libm::pow(base, cell.value.value);
    let column_sum = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(power).sum();
    let width = rows.first().map_or(0, |row| row.len());
    values(rows).any(|value| value < 0.0)
        && values(rows).all(|value| value <= 0.0)
        && (rows.iter().all(|row| is_one(row.iter().map(power).sum()))
            || (rows.len() > 1 && (0..width).map(column_sum).all(is_one)))
}

impl Tables {
    /// Converts log-probabilities to probabilities, and returns whether there were any. If one
    /// table is a set of distributions in base e, 10 or 2, every table with no positive number is
    /// converted.
    pub(super) fn convert_log_probabilities(&mut self, warnings: &mut Vec<String>) -> bool {
        fn rows(grid: &mut Grid) -> Rows<'_> {
            grid.rows.iter_mut().map(|row| &mut row.value).collect()
        }
        let mut tables = vec![rows(&mut self.transitions), rows(&mut self.emissions)];
        tables.extend(
            [&mut self.start, &mut self.end].into_iter().flatten().map(|row| vec![&mut row.value]),
        );
        let bases = [(std::f64::consts::E, "natural"), (10.0, "base-10"), (2.0, "base-2")];
        let Some((base, name)) = bases
            .into_iter()
            .find(|&(base, _)| tables.iter().any(|rows| are_logarithms(rows, base)))
        else {
            return false;
        };
        for rows in tables.into_iter().filter(|rows| values(rows).all(|value| value <= 0.0)) {
            for cell in rows.into_iter().flatten() {
                cell.value.value = libm::pow(base, cell.value.value);
            }
        }
        warnings.push(format!("The tables with no number above 0 were read as {name} logarithms."));
        true
    }

    /// Moves a non-emitting start state's row and end state's column out of the transition table,
    /// into `start` and `end`. An unnamed extra column is also taken as the end probabilities.
    pub(super) fn split_off_start_and_end(&mut self, warnings: &mut Vec<String>) {
        let emissions = &self.emissions.rows;
        let emitting = emissions
            .iter()
            .map(|row| &row.name)
            .chain(emissions.iter().take(1).flat_map(|row| &row.value).map(|cell| &cell.name));
        let are_named = emitting.clone().any(Option::is_some);
        let is_non_emitting =
            |names: &[&str]| are_named && !emitting.clone().any(|name| is_among(name, names));
        let has_start = is_non_emitting(&START_NAMES) && self.start.is_none();
        let has_end = is_non_emitting(&END_NAMES) && self.end.is_none();
        let is_start = |name: &Option<String>| has_start && is_among(name, &START_NAMES);
        let is_end = |name: &Option<String>| has_end && is_among(name, &END_NAMES);

        let Grid { line, rows } = &mut self.transitions;
        let has_extra_column = self.end.is_none()
            && rows.iter().all(|row| {
                row.value.len() == rows.len() + 1
                    && row.value.iter().all(|cell| cell.name.is_none())
            });
        if let Some(index) = rows.iter().position(|row| is_start(&row.name)) {
            self.start = Some(rows.remove(index));
        }
        rows.retain(|row| !is_end(&row.name));
        let mut ends = Vec::new();
        for row in rows.iter_mut() {
            row.value.retain(|cell| !(is_start(&cell.name) && cell.value.value == 0.0));
            let index = row
                .value
                .iter()
                .position(|cell| is_end(&cell.name))
                .or(has_extra_column.then(|| row.value.len() - 1));
            ends.extend(
                index.map(|index| Entry { name: row.name.clone(), ..row.value.remove(index) }),
            );
        }
        if let Some(start) = &mut self.start {
            start.value.retain(|cell| {
                !((is_start(&cell.name) || is_end(&cell.name)) && cell.value.value == 0.0)
            });
        }
        if let Some(states) = &mut self.states {
            states.retain(|name| !is_start(&Some(name.clone())) && !is_end(&Some(name.clone())));
        }
        if !ends.is_empty() {
            self.end = Some(Entry { name: None, line: *line, value: ends });
            if has_extra_column {
                warnings.push("The transition table has one column too many, so the last was read as end probabilities.".into());
            }
        }
    }
}
