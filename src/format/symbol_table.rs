//! Reads and writes OpenFst's symbol tables. The text form has a name and a number on each line.
//!
//! ```text
//! <eps> 0
//! cat 1
//! ```

use super::att::{escape, unescape};
use super::{container, encoding, openfst, text};
use crate::error::{excerpt, format_first_few};
use crate::fst::{Naming, Symbols};
use crate::{Error, Result};

/// A symbol's name, still with its escapes, and its number.
type NameAndNumber<'a> = (&'a str, u32);

impl Symbols {
    /// Reads a symbol table in OpenFst's text or binary form. The symbol with number 0 is ε.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let bytes = &*container::gunzip_if_needed(bytes)?;
        if openfst::is_symbol_table(bytes) {
            return openfst::read_symbols(bytes);
        }
        let mut warnings = Vec::new();
        let text = encoding::decode(bytes, &mut warnings)?;
        let entries = text::lines(&text)
            // A line that begins with `# ` is a comment, unless it numbers the symbol `#`.
            .filter(|(_, line)| !line.starts_with("# ") || text::fields(line).count() == 2)
            .map(parse_entry)
            .collect::<Result<Vec<_>>>()?;
        if entries.is_empty() {
            return Err(Error::syntax("The symbol table is empty."));
        }
        let mut symbols = Self::from_entries(&entries);
        symbols.warnings.splice(0..0, warnings);
        Ok(symbols)
    }

    /// Returns the table as text, which `fstcompile` accepts together with the output of
    /// [`Fst::to_text`](crate::fst::Fst::to_text).
    pub fn to_text(&self) -> String {
        (0..self.count() as u32)
            .map(|label| format!("{}\t{}\n", escape(self.name(label)), self.number(label)))
            .collect()
    }

    /// Returns the table with every number raised by 1. Its entry 0 is taken for the CTC blank,
    /// because OpenFst keeps that number for ε.
    pub(crate) fn with_blank_as_label_1(&self) -> Self {
        let mut shifted = Self::new("<eps>", Naming::Table);
        shifted.add(if self.name(0) == "<eps>" { "<blk>" } else { self.name(0) }, 1);
        for label in 1..self.count() as u32 {
            shifted.add(self.name(label), self.number(label).saturating_add(1));
        }
        shifted
    }

    /// Builds a table from entries in any order. As in OpenFst, a name that is listed twice means
    /// the number with which it is listed first.
    pub(super) fn from_entries(entries: &[NameAndNumber]) -> Self {
        let epsilon = entries.iter().find(|&&(_, number)| number == 0).map(|&(name, _)| name);
        let mut symbols =
            Self::new(&unescape(epsilon.unwrap_or(unused_epsilon_name(entries))), Naming::Table);
        let mut ascending = entries.to_vec();
        ascending.sort_by_key(|&(_, number)| number);
        let mut has_repeats = false;
        for (name, number) in ascending {
            let name = unescape(name);
            has_repeats |= symbols.find(&name).is_some_and(|label| symbols.number(label) != number);
            symbols.add(&name, number);
        }
        if has_repeats {
            // Adding the entries again in reverse order leaves each name on its first number. The
            // warning lists eight names, and a ninth makes it end in an ellipsis.
            let mut repeated = Vec::new();
            for &(name, number) in entries.iter().rev() {
                let previous_label = symbols.find(&unescape(name));
                if Some(symbols.add(&unescape(name), number)) != previous_label
                    && !repeated.contains(&name)
                    && repeated.len() < 9
                {
                    repeated.push(name);
                }
            }
            symbols.warnings.push(format!(
                "A symbol table lists {} with more than one number. The name means the first.",
                format_first_few(repeated)
            ));
        }
        symbols
    }
}

/// Returns a name for ε in a table that has no number 0: `<eps>`, unless another symbol has that
/// name.
fn unused_epsilon_name(entries: &[NameAndNumber]) -> &'static str {
    if entries.iter().any(|&(name, _)| name == "<eps>") { "@_EPSILON_SYMBOL_@" } else { "<eps>" }
}

/// Parses one line, given with its line number.
fn parse_entry((line, text): (u32, &str)) -> Result<NameAndNumber<'_>> {
    let fields = text::pair_fields(text);
    let [name, number] = fields[..] else {
        let line_text = excerpt(text.trim());
        return Err(Error::syntax_at(
            line,
            format!("A symbol table has `name number`, not “{line_text}”."),
        ));
    };
    match number.parse::<i32>().map(u32::try_from) {
        Ok(Ok(number)) => Ok((name, number)),
        _ => {
            let number = excerpt(number);
            Err(Error::syntax_at(
                line,
                format!("“{number}” is not a whole number from 0 to 2147483647."),
            ))
        }
    }
}
