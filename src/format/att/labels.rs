//! From the label tokens of one side to labels. What a token means depends on all the others.

use rustc_hash::FxHashMap;

use super::unescape;
use crate::error::excerpt;
use crate::format::numeral::parse_label_number;
use crate::fst::{EPSILON, Label, Naming, Symbols};
use crate::{Error, Result};

/// The empty one is a label left out between tabs.
const EPSILON_SPELLINGS: [&str; 7] =
    ["<eps>", "<epsilon>", "eps", "ε", "@0@", "@_EPSILON_SYMBOL_@", ""];

/// The distinct tokens of a side, in order of appearance.
#[derive(Default)]
pub(super) struct Tokens<'a> {
    places: FxHashMap<&'a str, u32>,
    first_seen: Vec<(&'a str, u32)>,
    /// HFST and foma write ε as `@0@`, and so mean a `0` as the digit.
    pub zero_is_a_name: bool,
}

pub(crate) fn is_epsilon(token: &str) -> bool {
    EPSILON_SPELLINGS.contains(&token)
}

/// `@P.CASE.GEN@` and its kin, or one of the symbols that stand for any other.
fn is_special(token: &str) -> bool {
    let is_flag = matches!(
        token.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', _, .., b'@']
    );
    is_flag || ["@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@", "@_DEFAULT_SYMBOL_@"].contains(&token)
}

impl<'a> Tokens<'a> {
    pub fn place(&mut self, token: &'a str, line: u32) -> u32 {
        *self.places.entry(token).or_insert_with(|| {
            self.first_seen.push((token, line));
            self.first_seen.len() as u32 - 1
        })
    }

    fn all(&self) -> impl Iterator<Item = &'a str> {
        self.first_seen.iter().map(|&(token, _)| token)
    }

    fn has(&self, token: &str) -> bool {
        self.places.contains_key(token)
    }

    pub fn has_hfst_epsilon(&self) -> bool {
        self.has("@0@") || self.has("@_EPSILON_SYMBOL_@")
    }

    /// Flag diacritics and identity symbols.
    pub fn specials(&self) -> impl Iterator<Item = &'a str> {
        self.all().filter(|token| is_special(token))
    }

    fn are_numbers(&self) -> bool {
        self.all().all(|token| token.is_empty() || parse_label_number(token).is_some())
            && !(self.zero_is_a_name && self.has("0"))
    }

    /// Whether the token `0` was taken for ε only because this side has nothing but numbers.
    pub fn zero_is_epsilon(&self) -> bool {
        self.are_numbers() && self.has("0")
    }

    /// The side's symbols, and the label for each token by its place.
    pub fn resolve(
        &self,
        table: Option<&Symbols>,
        side: &str,
        warnings: &mut Vec<String>,
    ) -> Result<(Symbols, Vec<Label>)> {
        let Some(table) = table else { return Ok(self.without_table()) };
        let by_name = |token: &str| {
            table.find_alike(&unescape(token)).or(is_epsilon(token).then_some(EPSILON))
        };
        let Some(&(unknown, line)) =
            self.first_seen.iter().find(|(token, _)| by_name(token).is_none())
        else {
            return Ok((table.clone(), self.all().filter_map(by_name).collect()));
        };
        if !self.are_numbers() {
            let is_stray = |token| by_name(token).is_none() && parse_label_number(token).is_none();
            let stray = self.first_seen.iter().find(|(token, _)| is_stray(token));
            let (token, line) = stray.copied().unwrap_or((unknown, line));
            let message = format!("“{}” is not in the {side} symbol table.", excerpt(token));
            return Err(Error::at(line, message));
        }
        let mut symbols = table.clone();
        let numbers = self.all().map(|token| parse_label_number(token).unwrap_or(0));
        let labels = numbers.map(|number| symbols.with_number(number, side, warnings)).collect();
        Ok((symbols, labels))
    }

    /// For the input side of a k2 graph that reads scores, where 0 is the blank and only −1 is ε.
    /// Each number goes up by one, which leaves 0 to ε and keeps the label on its column.
    pub fn resolve_with_blank(&self, table: Option<&Symbols>) -> Result<(Symbols, Vec<Label>)> {
        let mut symbols = Symbols::new("<no frame>", Naming::Table);
        let mut labels = Vec::new();
        for &(token, line) in &self.first_seen {
            if token == "-1" {
                labels.push(EPSILON);
                continue;
            }
            let stray = || {
                Error::at(line, format!("“{}” is not a label: k2's are numbers.", excerpt(token)))
            };
            let number = parse_label_number(token).ok_or_else(stray)?;
            let named = table.and_then(|table| Some(table.name(table.find_number(number)?)));
            labels.push(symbols.add(named.unwrap_or(token), number + 1));
        }
        Ok((symbols, labels))
    }

    fn without_table(&self) -> (Symbols, Vec<Label>) {
        let spelled_epsilon = self.all().find(|token| !token.is_empty() && is_epsilon(token));
        let numbered = self.are_numbers()
            || self.all().all(|t| is_epsilon(t) || parse_label_number(t).is_some_and(|n| n > 0));
        let mut symbols = Symbols::new(
            spelled_epsilon.unwrap_or(if numbered { "0" } else { "<eps>" }),
            if numbered { Naming::Numbers } else { Naming::Appearance },
        );
        let label = |token: &str| match parse_label_number(token) {
            _ if is_epsilon(token) => EPSILON,
            Some(number) if numbered => symbols.add(token, number),
            _ => {
                let name = unescape(token);
                symbols.find(&name).unwrap_or_else(|| symbols.add(&name, symbols.count() as u32))
            }
        };
        let labels = self.all().map(label).collect();
        (symbols, labels)
    }
}
