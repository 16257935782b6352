//! The layout of Rosalind's exercises: a string, its alphabet, the states and two tables, between
//! rules of dashes.

use super::assemble::{List, Tables};
use super::from_csv::grid;
use crate::format::table::Table;
use crate::format::text;
use crate::{Error, Result};

fn is_rule(line: &str) -> bool {
    let line = line.trim_matches(text::is_gap);
    line.len() > 3 && line.bytes().all(|byte| byte == b'-')
}

pub(super) fn recognises(text: &str) -> bool {
    text::lines(text).take(12).filter(|(_, line)| is_rule(line)).count() >= 3
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Tables> {
    // Each section is padded to its place, so that messages give the file's own line numbers.
    let mut sections = vec![String::new()];
    for (index, line) in text.split('\n').enumerate() {
        let is_too_many = sections.len() > 5;
        match sections.last_mut() {
            Some(section) if !is_rule(line) => section.extend([line, "\n"]),
            _ if is_too_many => break,
            _ => sections.push("\n".repeat(index + 1)),
        }
    }
    let (string, alphabet, states, transitions, emissions) = match &sections[..] {
        [string, alphabet, states, transitions, emissions] => {
            (Some(string), alphabet, states, transitions, emissions)
        }
        [alphabet, states, transitions, emissions] => {
            (None, alphabet, states, transitions, emissions)
        }
        _ => {
            return Err(Error::syntax(
                "Expected a string, an alphabet, states, transitions and emissions, with dashes between them.",
            ));
        }
    };
    let words = |section: &str| Vec::from_iter(section.split_whitespace().map(String::from));
    let mut table = |section: &str| {
        Table::read(&section.replace('\t', " "), warnings).map(|table| grid(&table))
    };
    let mut tables = Tables::new(table(transitions)?, table(emissions)?);
    tables.states = Some(words(states));
    tables.lists.push(List { key: "alphabet".into(), items: words(alphabet) });
    tables.lists.extend(string.map(|string| List { key: "sequence".into(), items: words(string) }));
    Ok(tables)
}
