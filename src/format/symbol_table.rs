//! OpenFst's text symbol tables: `name number` on each line.

use super::att::escape;
use super::att::unescape;
use super::{openfst, text};
use crate::error::excerpt;
use crate::fst::{Naming, Symbols};
use crate::{Error, Result};

/// Its line, if it is from text, its name and its number.
type Entry<'a> = (Option<u32>, &'a str, u32);

impl Symbols {
    /// Reads a symbol table. Whatever has number 0 is ε.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        if openfst::is_symbol_table(bytes) {
            return openfst::read_symbols(bytes);
        }
        let mut warnings = Vec::new();
        let text = text::decode(bytes, &mut warnings)?;
        let entries = text::lines(&text)
            .filter(|(_, line)| !line.starts_with("# ") || text::fields(line).count() == 2)
            .map(entry)
            .collect::<Result<Vec<_>>>()?;
        if entries.is_empty() {
            return Err(Error::syntax("The symbol table is empty."));
        }
        let mut symbols = Self::from_entries(entries)?;
        symbols.warnings = warnings;
        Ok(symbols)
    }

    /// The table as text, which `fstcompile` takes with [`Fst::to_text`](crate::fst::Fst::to_text).
    pub fn to_text(&self) -> String {
        (0..self.count() as u32)
            .map(|label| format!("{}\t{}\n", escape(self.name(label)), self.number(label)))
            .collect()
    }

    /// The entries may come in any order.
    pub(super) fn from_entries(mut entries: Vec<Entry>) -> Result<Self> {
        entries.iter_mut().for_each(|entry| entry.1 = unescape(entry.1));
        entries.sort_by_key(|&(_, _, number)| number);
        let epsilon = entries.first().filter(|entry| entry.2 == 0).map(|entry| entry.1);
        let mut symbols = epsilon.map_or_else(
            || Self::new(unused_epsilon_name(&entries), Naming::Table),
            |name| Self::new(name, Naming::Table),
        );
        for (line, name, number) in entries {
            let earlier = symbols.find(name).map(|label| symbols.number(label));
            if let Some(other) = earlier.filter(|&other| other != number) {
                let name = excerpt(name);
                return Err(Error::Syntax {
                    message: format!("“{name}” is both {other} and {number}."),
                    line,
                });
            }
            symbols.add(name, number);
        }
        Ok(symbols)
    }
}

fn unused_epsilon_name(entries: &[Entry]) -> &'static str {
    if entries.iter().any(|entry| entry.1 == "<eps>") { "@_EPSILON_SYMBOL_@" } else { "<eps>" }
}

fn entry((line, text): (u32, &str)) -> Result<Entry<'_>> {
    let mut fields = text::fields(text);
    let (Some(name), Some(number), None) = (fields.next(), fields.next(), fields.next()) else {
        let found = excerpt(text.trim());
        return Err(Error::at(line, format!("A symbol table has `name number`, not “{found}”.")));
    };
    match number.parse::<i32>().map(u32::try_from) {
        Ok(Ok(number)) => Ok((Some(line), name, number)),
        _ => {
            let number = excerpt(number);
            Err(Error::at(line, format!("“{number}” is not a whole number from 0 to 2147483647.")))
        }
    }
}
