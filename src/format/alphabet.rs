//! The alphabet that comes with CTC scores.

use super::att::unescape;
use super::json::Document;
use super::text;
use crate::fst::{Label, Symbols};
use crate::{Error, Result};

const BLANK_SPELLINGS: [&str; 8] =
    ["<blank>", "<blk>", "<b>", "<pad>", "[pad]", "<ctc>", "<eps>", "ε"];

/// Symbols in column order without the blank, and the blank's column if the file names it.
#[derive(Debug, PartialEq)]
pub struct Alphabet {
    pub symbols: Vec<String>,
    pub blank: Option<usize>,
}

impl Alphabet {
    /// One line of characters, a symbol on each line, a symbol table, a JSON list, or a JSON object
    /// from symbol to column.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let text = text::decode(bytes, &mut Vec::new())?;
        let mut symbols =
            from_json(&text).or_else(|| from_table(&text)).unwrap_or_else(|| from_lines(&text));
        let blank = symbols.iter().position(|symbol| {
            symbol.is_empty() || BLANK_SPELLINGS.contains(&symbol.to_lowercase().as_str())
        });
        blank.map(|column| symbols.remove(column));
        if symbols.is_empty() {
            Err(Error::syntax("The alphabet is empty."))
        } else {
            Ok(Self { symbols, blank })
        }
    }
}

fn from_json(text: &str) -> Option<Vec<String>> {
    let document = Document::new(text).ok().filter(|_| text.contains(','))?;
    let root = document.root().ok()?;
    if let Some(items) = root.items() {
        return items.iter().map(|item| item.text()).collect();
    }
    let numbered = root
        .entries()?
        .into_iter()
        .map(|(symbol, column)| Some((column.text()?.parse::<usize>().ok()?, symbol)));
    let mut numbered: Vec<_> = numbered.collect::<Option<_>>()?;
    numbered.sort();
    Some(numbered.into_iter().map(|(_, symbol)| symbol).collect())
}

fn from_table(text: &str) -> Option<Vec<String>> {
    let table = Symbols::read(text.as_bytes()).ok().filter(|table| table.count() > 2)?;
    let has_zero = text::lines(text).any(|(_, line)| text::fields(line).last() == Some("0"));
    Some(
        (Label::from(!has_zero)..table.count() as Label)
            .map(|label| table.name(label).into())
            .collect(),
    )
}

/// Spaces count here: an alphabet often begins with one.
fn from_lines(text: &str) -> Vec<String> {
    match Vec::from_iter(text.split('\n').filter(|line| !line.is_empty()))[..] {
        [line] if line.matches(' ').count() > 1 => {
            text::fields(line).map(|field| unescape(field).into()).collect()
        }
        [line] => line.chars().map(String::from).collect(),
        ref lines => {
            let symbol = |line: &str| match line.trim_matches(text::is_gap) {
                "" | "<space>" => " ".into(),
                trimmed => unescape(trimmed).to_owned(),
            };
            lines.iter().map(|line| symbol(line)).collect()
        }
    }
}
