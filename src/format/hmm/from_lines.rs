//! Reads an HMM in long form, where each line has one probability.
//!
//! ```text
//! Rain 0.6         the probability of starting in a state
//! Rain Sun 0.3     a transition, because Sun is a state
//! Rain walk 0.1    an emission, because walk is not
//! ```
//!
//! A line's table may also be named by a tag in its first field, as in `trans Rain Sun 0.3`, or by
//! a title above it, such as `\transition`.

use rustc_hash::FxHashSet;

use super::conventions::{END_NAMES, START_NAMES};
use super::long_form::{Entry, is_long_form, is_name, to_matrix, to_vector};
use super::part::HmmPart;
use super::tables::{Located, Number, RawMatrix, Tables};
use super::titles;
use crate::error::excerpt;
use crate::format::{numeral, text};
use crate::{Error, Result, limits};

/// A text with more lines than this that are not entries is not in long form.
const MAX_OTHER_LINES: usize = 20;

/// The lines of a text, sorted by the table to which they belong.
#[derive(Default)]
pub(super) struct Lines {
    start: Vec<Entry>,
    transitions: Vec<Entry>,
    emissions: Vec<Entry>,
    end: Vec<Entry>,
    /// The transitions and emissions that have neither a tag nor a title.
    unsorted: Vec<Entry>,
    has_titles: bool,
    /// The error for each line that should be an entry, but is not.
    faults: Vec<Error>,
    warnings: Vec<String>,
}

/// Returns the table that a line's first field names, such as `trans` or `E`.
fn parse_tag(field: &str) -> Option<HmmPart> {
    let is_word = field.chars().all(|c| c.is_alphabetic() || c == '_');
    is_word.then(|| HmmPart::from_description(field))?.filter(|part| part.is_table())
}

/// Returns the entry in a line's fields, and its table if that is known. `title` is the table that
/// the last title named.
fn parse_entry(
    fields: &[&str],
    title: Option<HmmPart>,
    line: u32,
) -> Option<(Option<HmmPart>, Entry)> {
    use HmmPart::{Emissions, End, Start, Transitions};
    let (part, from, to, numbers) = match (title, fields) {
        (Some(Start | End), [to, numbers @ ..]) => (title, "", *to, numbers),
        (Some(_), [from, to, numbers @ ..]) => (title, *from, *to, numbers),
        (None, [tag, from, to, _]) => {
            let part = parse_tag(tag).filter(|part| matches!(part, Transitions | Emissions))?;
            (Some(part), *from, *to, &fields[3..])
        }
        // Without a tag or a title, a number in the first field belongs to a machine or a matrix.
        (None, [first, ..]) if numeral::parse(first).is_some() => return None,
        (None, [from, to, _]) => (None, *from, *to, &fields[2..]),
        (None, [to, _]) => (Some(Start), "", *to, &fields[1..]),
        _ => return None,
    };
    // The probability may be followed by its logarithm.
    let value = match numbers {
        [value] => value,
        [value, log] if numeral::parse(log)? <= 0.0 => value,
        _ => return None,
    };
    let value = numeral::parse(value).filter(|&value| value <= 1.0)?;
    let number = Number { value, location: numbers.len() - 1 };
    (is_name(from) && is_name(to))
        .then(|| (part, Entry { from: from.into(), to: to.into(), line, number }))
}

/// Returns a line's fields as one separator splits them. The space stands for any run of spaces.
fn split_fields(line: &str, separator: char) -> Vec<&str> {
    let mut fields = match separator {
        ' ' => Vec::from_iter(text::fields(line).take(8).map(text::unquote)),
        _ => text::cells(line, separator),
    };
    fields.retain(|field| !matches!(*field, "" | "->" | "→"));
    // In `Rain, Sun, 0.3` the spaces are not the separator.
    if separator == ' '
        && fields.first().is_some_and(|first| first.len() > 1 && first.ends_with([',', ';']))
    {
        fields.clear();
    }
    fields
}

impl Lines {
    /// Sorts the lines of a text that begins under `title`. Returns `None` as soon as too many of
    /// them are not entries.
    fn read(text: &str, mut title: Option<HmmPart>) -> Option<Self> {
        let mut lines = Self::default();
        let (mut is_heading, mut is_turned, mut num_others) = (true, false, 0);
        for (number, line) in text::lines(text) {
            // A long line is a matrix's row, and splitting it in four ways would be slow.
            if line.len() > 1000 {
                return None;
            }
            let parse = |separator| parse_entry(&split_fields(line, separator), title, number);
            if let Some((part, mut entry)) = [' ', '\t', ';', ','].into_iter().find_map(parse) {
                if is_turned && !entry.from.is_empty() {
                    entry.turn();
                }
                let table = lines.table(part);
                table.push(entry);
                limits::ARCS.check(table.len()).ok()?;
                is_heading = false;
                continue;
            }
            let lower_case = line.to_lowercase();
            let words = lower_case.split(|c| text::is_inline_space(c) || ",;\"".contains(c));
            let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
            let [first, ..] = words[..] else { continue };
            num_others += 1;
            // A header names the probability's column last. The sizes of the tables may come first,
            // bare or as in `state_num=6`.
            let is_header = words.len() > 1
                && words.last().is_some_and(|&last| {
                    last == "p" || last == "value" || last.starts_with("prob")
                });
            let is_size = words.iter().all(|word| {
                word.rsplit('=').next().is_some_and(|size| size.parse::<u64>().is_ok())
            });
            if let Some(part) =
                titles::title(line).filter(|_| !line.contains(|c: char| c.is_ascii_digit()))
            {
                (title, lines.has_titles, is_heading, is_turned) = (Some(part), true, true, false);
            } else if is_header {
                is_turned = first == "to";
            } else if first.starts_with('#')
                || first.starts_with("sep=")
                || (is_heading && title.is_none() && is_size)
            {
                // Comments and sizes say nothing that the entries do not.
            } else if is_heading
                && (title.is_none() || !line.contains(|c: char| c.is_ascii_digit()))
            {
                let text = excerpt(line);
                lines.warnings.push(format!("Line {number}, “{text}”, was skipped as a title."));
            } else {
                lines.faults.push(fault(number, line));
            }
            if num_others > MAX_OTHER_LINES {
                return None;
            }
        }
        Some(lines)
    }

    /// Returns the entries of one table, or the unsorted entries for `None`.
    fn table(&mut self, part: Option<HmmPart>) -> &mut Vec<Entry> {
        match part {
            Some(HmmPart::Start) => &mut self.start,
            Some(HmmPart::End) => &mut self.end,
            Some(HmmPart::Transitions) => &mut self.transitions,
            Some(_) => &mut self.emissions,
            None => &mut self.unsorted,
        }
    }

    /// Moves each unsorted entry to its table. It is a transition if its second name is a state's.
    /// If other lines are tagged, then `start Rain 0.6` and `end Rain 0.1` are tagged too.
    fn sort_by_names(&mut self, is_tagged: bool) {
        let states = sources(&self.unsorted);
        for entry in std::mem::take(&mut self.unsorted) {
            let is_transition = states.contains(&entry.to) || is_among(&entry.to, &END_NAMES);
            let part = match is_tagged.then(|| parse_tag(&entry.from)) {
                Some(Some(part @ (HmmPart::Start | HmmPart::End))) => part,
                Some(_) => {
                    self.faults.push(fault(entry.line, &format!("{} {} …", entry.from, entry.to)));
                    continue;
                }
                None if is_transition => HmmPart::Transitions,
                None => HmmPart::Emissions,
            };
            self.table(Some(part)).push(entry);
        }
    }

    /// Returns the lines of a text, or `None` if it is not an HMM in long form.
    pub fn of_hmm(text: &str) -> Option<Self> {
        let mut lines = Self::read(text, None)?;
        let is_tagged = !lines.emissions.is_empty();
        lines.sort_by_names(is_tagged);
        let is_plausible = if lines.has_titles {
            // If only some of the titled tables are in long form, `from_csv.rs` reads them all.
            is_long_form(&lines.transitions)
                && is_long_form(&lines.emissions)
                && (lines.faults.is_empty() || !titles::has_titled_tables(text))
        } else {
            // In a list of word pairs, the pairs that look like emissions do not sum to 1.
            let states = sources(&lines.transitions);
            is_tagged && !states.is_empty()
                || to_matrix(&lines.emissions).rows.iter().any(|row| {
                    let sum: f64 = row.content.iter().map(|cell| cell.content.value).sum();
                    (sum - 1.0).abs() < 0.1
                        && row.name.as_ref().is_some_and(|name| states.contains(name))
                })
        };
        let num_entries = lines.transitions.len() + lines.emissions.len();
        (is_plausible && 2 * lines.faults.len() < num_entries).then_some(lines)
    }

    /// Fails at the first faulty line, and otherwise passes on the warnings.
    fn check(&mut self, warnings: &mut Vec<String>) -> Result<()> {
        warnings.append(&mut self.warnings);
        self.faults.first().cloned().map_or(Ok(()), Err)
    }

    /// Returns the HMM's tables. The transitions from a start state that emits nothing become the
    /// start vector, and those to such an end state become the end vector.
    pub fn into_tables(mut self, warnings: &mut Vec<String>) -> Result<Tables> {
        self.check(warnings)?;
        let mut emitting = sources(&self.emissions);
        // The emissions may be written with the symbol first.
        if !self.transitions.iter().any(|entry| emitting.contains(&entry.from)) {
            emitting = self.emissions.iter().map(|entry| entry.to.clone()).collect();
        }
        let named_start = match &self.start[..] {
            [only] if !emitting.contains(&only.to) => self.start.pop().map(|entry| entry.to),
            _ => None,
        };
        let lacks_start = self.start.is_empty();
        for mut entry in std::mem::take(&mut self.transitions) {
            let is_start = Some(&entry.from) == named_start.as_ref()
                || is_among(&entry.from, &START_NAMES)
                || is_among(&entry.from, &["#", "init", "initial", "pi"]);
            let is_end = is_among(&entry.to, &END_NAMES) || entry.to == "final";
            match (
                is_start && lacks_start && !emitting.contains(&entry.from),
                is_end && !emitting.contains(&entry.to),
            ) {
                (false, false) => self.transitions.push(entry),
                (true, false) => self.start.push(entry),
                (false, true) => {
                    entry.turn();
                    self.end.push(entry);
                }
                // An HMM here emits at least one symbol, so the empty sequence has no probability.
                (true, true) => {}
            }
        }
        if let Some(name) = named_start.filter(|_| self.start.is_empty()) {
            let name = excerpt(&name);
            return Err(Error::syntax(format!("The start state “{name}” has no transitions.")));
        }
        // A state may have no transitions, and be reached only from the start.
        let (mut transitions, sources) = (to_matrix(&self.transitions), sources(&self.transitions));
        for Entry { to, line, .. } in &self.start {
            if emitting.contains(to) && !sources.contains(to) {
                transitions.rows.push(Located {
                    name: Some(to.clone()),
                    line: *line,
                    content: Vec::new(),
                });
            }
        }
        Ok(Tables {
            start: to_vector(&self.start),
            end: to_vector(&self.end),
            ..Tables::new(transitions, to_matrix(&self.emissions))
        })
    }
}

/// Returns the error for a line that is not an entry.
fn fault(line: u32, text: &str) -> Error {
    let found = excerpt(text);
    Error::syntax_at(
        line,
        format!("Expected a from, a to and a probability of at most 1, not “{found}”."),
    )
}

/// Returns whether `name` is one of `names`, ignoring its case.
fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|other| name.eq_ignore_ascii_case(other))
}

/// Returns the names of the entries' rows.
fn sources(entries: &[Entry]) -> FxHashSet<String> {
    entries.iter().map(|entry| entry.from.clone()).collect()
}

/// Returns the transition or emission table in a text that holds only that table, or `None` if it
/// is not in long form.
pub(super) fn read_matrix(
    text: &str,
    part: HmmPart,
    warnings: &mut Vec<String>,
) -> Option<Result<RawMatrix>> {
    let mut lines = Lines::read(text, Some(part))?;
    let entries = std::mem::take(lines.table(Some(part)));
    let is_matrix = matches!(part, HmmPart::Transitions | HmmPart::Emissions);
    (is_matrix && is_long_form(&entries) && lines.faults.len() < entries.len())
        .then(|| lines.check(warnings).map(|()| to_matrix(&entries)))
}
