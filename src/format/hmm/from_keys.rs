//! Reads a table of an HMM that is written in long form in JSON. Each entry is a key that names
//! two things, a list, or a record:
//!
//! ```text
//! {"Rain->Sun": 0.3, …}
//! [["Rain", "Sun", 0.3], …]
//! [{"from": "Rain", "to": "Sun", "p": 0.3}, …]
//! ```

use super::long_form::{Entry, is_long_form, is_name, to_matrix};
use super::tables::{Number, RawMatrix, SUM_TOLERANCE};
use crate::format::json::Value;

/// What may stand between the two names of a key, in order of preference.
const KEY_SEPARATORS: [&str; 9] = ["->", "→", ",", "|", " ", ":", "_", "-", "/"];
/// The beginnings of the keys under which a record has its source state.
const SOURCE_KEYS: [&str; 5] = ["from", "source", "src", "state", "prev"];
/// The beginnings of the keys under which a record has its probability, apart from `p`.
const PROBABILITY_KEYS: [&str; 3] = ["prob", "value", "weight"];

/// Returns the entry with these names, or `None` if the value is not a number.
fn to_entry(from: &str, to: &str, value: Value) -> Option<Entry> {
    let number = Number { value: value.number().ok()?, location: value.offset() };
    Some(Entry { from: from.into(), to: to.into(), line: value.line(), number })
}

/// Returns the two names in a key such as `Rain->Sun` or `('Rain', 'Sun')`. Without a separator,
/// the key must be two letters.
fn split_key<'a>(key: &'a str, separator: Option<&str>) -> Option<(&'a str, &'a str)> {
    let key = key.strip_prefix('(').and_then(|key| key.strip_suffix(')')).unwrap_or(key);
    let (from, to) = match separator {
        Some(separator) => key.split_once(separator).filter(|(_, to)| !to.contains(separator))?,
        None => key.split_at(key.char_indices().nth(1).filter(|_| key.chars().count() == 2)?.0),
    };
    let [from, to] = [from, to].map(|name| name.trim_matches([' ', '\'', '"']));
    (!from.is_empty() && !to.is_empty()).then_some((from, to))
}

/// Returns the entries of an object whose keys each name two things.
fn read_keys(table: Value, warnings: &mut Vec<String>) -> Option<Vec<Entry>> {
    let keyed = table.entries()?;
    KEY_SEPARATORS.into_iter().map(Some).chain([None]).find_map(|separator| {
        let entry = |(key, value): &(String, Value)| {
            let (from, to) = split_key(key, separator)?;
            to_entry(from, to, *value)
        };
        let mut entries = keyed.iter().map(entry).collect::<Option<Vec<_>>>()?;
        // A bar may be that of a conditional probability, P(to | from), or a mere separator.
        if separator == Some("|") {
            let sums_to_one = to_matrix(&entries).rows.iter().all(|row| {
                let sum: f64 = row.content.iter().map(|cell| cell.content.value).sum();
                (sum - 1.0).abs() <= SUM_TOLERANCE
            });
            if !sums_to_one {
                entries.iter_mut().for_each(Entry::turn);
            }
            let reading = if sums_to_one { "b given a" } else { "a given b" };
            let line = table.line();
            warnings.push(format!(
                "Line {line}: a key “a|b” was read as the probability of {reading}."
            ));
        }
        Some(entries)
    })
}

/// Returns the entry in a list or a record that has `num_names` names and a probability.
pub(super) fn read_item(item: Value, num_names: usize) -> Option<Entry> {
    let values = item.items().or_else(|| {
        let mut fields = item.entries()?;
        let rank = |key: &str| {
            let key = key.to_lowercase();
            let is_among = |starts: &[&str]| starts.iter().any(|start| key.starts_with(start));
            if key == "p" || is_among(&PROBABILITY_KEYS) {
                2
            } else {
                usize::from(!is_among(&SOURCE_KEYS))
            }
        };
        let source = fields.remove(fields.iter().position(|(key, _)| rank(key) == 0)?);
        let probability = fields.remove(fields.iter().position(|(key, _)| rank(key) == 2)?);
        let fields = [source].into_iter().chain(fields).chain([probability]);
        Some(fields.map(|(_, value)| value).collect())
    })?;
    let (&probability, names) =
        values.split_last().filter(|(_, names)| names.len() == num_names)?;
    let name = |value: &Value| value.text().filter(|text| is_name(text));
    let from = if num_names == 2 { name(&names[0])? } else { String::new() };
    to_entry(&from, &name(names.last()?)?, probability)
}

/// Returns the transition or emission table, or `None` if it is not in long form.
pub(super) fn read_matrix(table: Value, warnings: &mut Vec<String>) -> Option<RawMatrix> {
    let entries = match table.items() {
        Some(items) => {
            let entries = items.iter().map(|&item| read_item(item, 2)).collect::<Option<Vec<_>>>();
            entries.filter(|entries| is_long_form(entries))?
        }
        None => read_keys(table, warnings)?,
    };
    (!entries.is_empty()).then(|| to_matrix(&entries))
}
