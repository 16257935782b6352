//! Normalises two other ways of writing an HMM's tables: as log-probabilities, and with the start
//! and the end as non-emitting states in the transition table.

use super::tables::{Cell, Located, RawMatrix, Row, SUM_TOLERANCE, Tables};

/// The names that mark a non-emitting start state, in lower case.
pub(super) const START_NAMES: [&str; 5] = ["start", "begin", "<s>", "<start>", "bos"];
/// The names that mark a non-emitting end state, in lower case.
pub(super) const END_NAMES: [&str; 7] = ["end", "stop", "</s>", "<end>", "<stop>", "<e>", "eos"];

/// Returns whether `name` is one of `names`, ignoring its case.
fn is_among(name: &Option<String>, names: &[&str]) -> bool {
    name.as_ref().is_some_and(|name| names.contains(&name.to_lowercase().as_str()))
}

/// Returns all the numbers in a table.
fn values(rows: &[Row]) -> impl Iterator<Item = f64> {
    rows.iter().flat_map(|row| &row.content).map(|cell| cell.content.value)
}

/// Returns whether the rows, or else the columns, are log-probability distributions in this base.
fn are_logarithms(rows: &[Row], base: f64) -> bool {
    let is_one = |sum: f64| (sum - 1.0).abs() <= SUM_TOLERANCE;
    let power = |cell: &Cell| libm::pow(base, cell.content.value);
    let column_sum =
        |column: usize| rows.iter().filter_map(|row| row.content.get(column)).map(power).sum();
    let width = rows.first().map_or(0, |row| row.content.len());
    values(rows).any(|value| value < 0.0)
        && values(rows).all(|value| value <= 0.0)
        && (rows.iter().all(|row| is_one(row.content.iter().map(power).sum()))
            || (rows.len() > 1 && (0..width).map(column_sum).all(is_one)))
}

impl Tables {
    /// Returns the base (e, 10 or 2) in which some table is a set of log-probability distributions,
    /// with the base's name for messages. A start or an end vector counts as a table of one row.
    pub(super) fn log_base(&self) -> Option<(f64, &'static str)> {
        let tables = [
            self.transitions.rows.as_slice(),
            self.emissions.rows.as_slice(),
            self.start.as_slice(),
            self.end.as_slice(),
        ];
        let bases = [(std::f64::consts::E, "natural"), (10.0, "base-10"), (2.0, "base-2")];
        bases.into_iter().find(|&(base, _)| tables.iter().any(|rows| are_logarithms(rows, base)))
    }

    /// If some table holds log-probabilities, converts every table with no positive number to
    /// probabilities.
    pub(super) fn convert_log_probabilities(&mut self, warnings: &mut Vec<String>) {
        let Some((base, name)) = self.log_base() else { return };
        let tables = [
            self.transitions.rows.as_mut_slice(),
            self.emissions.rows.as_mut_slice(),
            self.start.as_mut_slice(),
            self.end.as_mut_slice(),
        ];
        for rows in tables.into_iter().filter(|rows| values(rows).all(|value| value <= 0.0)) {
            for cell in rows.iter_mut().flat_map(|row| &mut row.content) {
                cell.content.value = libm::pow(base, cell.content.value);
            }
        }
        warnings.push(format!("The tables with no number above 0 were read as {name} logarithms."));
    }

    /// Moves a non-emitting start state's row and end state's column out of the transition table,
    /// into `start` and `end`. An unnamed extra column is also taken as the end probabilities.
    pub(super) fn split_off_start_and_end(&mut self, warnings: &mut Vec<String>) {
        let emissions = &self.emissions.rows;
        // The emission table may be transposed, so its rows' and its columns' names both count.
        let emitting = emissions
            .iter()
            .map(|row| &row.name)
            .chain(emissions.iter().take(1).flat_map(|row| &row.content).map(|cell| &cell.name));
        let are_named = emitting.clone().any(Option::is_some);
        let is_non_emitting =
            |names: &[&str]| are_named && !emitting.clone().any(|name| is_among(name, names));
        let has_start = is_non_emitting(&START_NAMES) && self.start.is_none();
        let has_end = is_non_emitting(&END_NAMES) && self.end.is_none();
        let is_start = |name: &Option<String>| has_start && is_among(name, &START_NAMES);
        let is_end = |name: &Option<String>| has_end && is_among(name, &END_NAMES);

        let RawMatrix { line, rows } = &mut self.transitions;
        let has_extra_column = self.end.is_none()
            && rows.iter().all(|row| {
                row.content.len() == rows.len() + 1
                    && row.content.iter().all(|cell| cell.name.is_none())
            });
        if let Some(index) = rows.iter().position(|row| is_start(&row.name)) {
            self.start = Some(rows.remove(index));
        }
        rows.retain(|row| !is_end(&row.name));
        let mut ends = Vec::new();
        for row in rows.iter_mut() {
            // No arc enters the start state. A non-zero cell stays, and is later reported as an
            // error.
            row.content.retain(|cell| !(is_start(&cell.name) && cell.content.value == 0.0));
            let index = row
                .content
                .iter()
                .position(|cell| is_end(&cell.name))
                .or(has_extra_column.then(|| row.content.len() - 1));
            ends.extend(
                index.map(|index| Located { name: row.name.clone(), ..row.content.remove(index) }),
            );
        }
        if let Some(start) = &mut self.start {
            start.content.retain(|cell| {
                !((is_start(&cell.name) || is_end(&cell.name)) && cell.content.value == 0.0)
            });
        }
        if let Some(states) = &mut self.states {
            states.retain(|name| !is_start(&Some(name.clone())) && !is_end(&Some(name.clone())));
        }
        if !ends.is_empty() {
            self.end = Some(Located { name: None, line: *line, content: ends });
            if has_extra_column {
                warnings.push("The transition table has one column too many, so the last was read as end probabilities.".into());
            }
        }
    }
}
