//! Turns the label fields of AT&T text into labels, for one side (input or output) of a machine.
//!
//! A token here is a label field as it is written. A token's meaning depends on all the others on
//! its side: `0` is ε if they are all numbers, and an ordinary symbol otherwise. So the tokens are
//! collected first and resolved together.

use rustc_hash::FxHashMap;

use super::escapes::unescape;
use crate::error::excerpt;
use crate::format::numeral::parse_label_number;
use crate::fst::{EPSILON, Label, Naming, Symbols};
use crate::{Error, Result};

/// The tokens that mean ε. The empty token is a label that is left out between two tabs.
const EPSILON_SPELLINGS: [&str; 7] =
    ["<eps>", "<epsilon>", "eps", "ε", "@0@", "@_EPSILON_SYMBOL_@", ""];

/// The distinct tokens of one side, in order of first appearance.
#[derive(Default)]
pub(super) struct Tokens<'a> {
    /// Each token's index in `first_seen`.
    indices: FxHashMap<&'a str, u32>,
    /// Each token with the number of the line on which it first appears.
    first_seen: Vec<(&'a str, u32)>,
    /// Whether `0` is an ordinary symbol even among numbers. That is so in text from the HFST and
    /// foma toolkits, which write ε as `@0@`.
    pub zero_is_a_symbol: bool,
}

/// Returns whether a token is one of the names for ε. The number `0` is not among them.
pub(crate) fn is_epsilon(token: &str) -> bool {
    EPSILON_SPELLINGS.contains(&token)
}

/// Returns whether a token has a special meaning in HFST and foma: a flag diacritic such as
/// `@P.CASE.GEN@`, or a wildcard that matches other symbols.
fn is_special(token: &str) -> bool {
    let is_flag = matches!(
        token.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', _, .., b'@']
    );
    is_flag || ["@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@", "@_DEFAULT_SYMBOL_@"].contains(&token)
}

impl<'a> Tokens<'a> {
    /// Returns the token's index, and assigns the next free index to a new token.
    pub fn intern(&mut self, token: &'a str, line: u32) -> u32 {
        *self.indices.entry(token).or_insert_with(|| {
            self.first_seen.push((token, line));
            self.first_seen.len() as u32 - 1
        })
    }

    fn all(&self) -> impl Iterator<Item = &'a str> {
        self.first_seen.iter().map(|&(token, _)| token)
    }

    fn contains(&self, token: &str) -> bool {
        self.indices.contains_key(token)
    }

    /// Returns whether ε is written as HFST and foma write it.
    pub fn has_hfst_epsilon(&self) -> bool {
        self.contains("@0@") || self.contains("@_EPSILON_SYMBOL_@")
    }

    /// Returns the tokens that are flag diacritics or wildcards.
    pub fn specials(&self) -> impl Iterator<Item = &'a str> {
        self.all().filter(|token| is_special(token))
    }

    /// Returns whether the tokens can all be read as label numbers.
    fn are_numbers(&self) -> bool {
        self.all().all(|token| token.is_empty() || parse_label_number(token).is_some())
            && !(self.zero_is_a_symbol && self.contains("0"))
    }

    /// Returns whether the token `0` occurs and is taken for ε because all the tokens are numbers.
    pub fn zero_is_epsilon(&self) -> bool {
        self.are_numbers() && self.contains("0")
    }

    /// Returns the side's symbol table, and the label of each token in order of index.
    ///
    /// With a `table`, the tokens are looked up as names, or failing that, taken as label numbers.
    /// `side` is "input" or "output", for messages.
    pub fn resolve(
        &self,
        table: Option<&Symbols>,
        side: &str,
        warnings: &mut Vec<String>,
    ) -> Result<(Symbols, Vec<Label>)> {
        let Some(table) = table else { return Ok(self.resolve_without_table()) };
        let by_name = |token: &str| {
            table.find_normalised(&unescape(token)).or(is_epsilon(token).then_some(EPSILON))
        };
        let Some(&(unknown, line)) =
            self.first_seen.iter().find(|(token, _)| by_name(token).is_none())
        else {
            // Every token is a name in the table.
            return Ok((table.clone(), self.all().filter_map(by_name).collect()));
        };
        if !self.are_numbers() {
            let is_invalid =
                |token| by_name(token).is_none() && parse_label_number(token).is_none();
            let first_invalid = self.first_seen.iter().find(|(token, _)| is_invalid(token));
            let (token, line) = first_invalid.copied().unwrap_or((unknown, line));
            let message = format!("“{}” is not in the {side} symbol table.", excerpt(token));
            return Err(Error::syntax_at(line, message));
        }
        let mut symbols = table.clone();
        // The only token here that is not a number is the empty one, which is ε.
        let numbers = self.all().map(|token| parse_label_number(token).unwrap_or(0));
        let labels =
            numbers.map(|number| symbols.find_or_add_number(number, side, warnings)).collect();
        Ok((symbols, labels))
    }

    /// Does the work of [`Self::resolve`] for the input side of a CTC graph from the k2 toolkit.
    /// There label 0 is the blank, label i reads score column i, and only −1 is ε. Each label
    /// number is raised by one, which frees 0 for ε and gives the usual rule that label i reads
    /// column i − 1.
    pub fn resolve_with_blank(&self, table: Option<&Symbols>) -> Result<(Symbols, Vec<Label>)> {
        // ε is named for what it does here: its arcs read no frame.
        let mut symbols = Symbols::new("<no frame>", Naming::Table);
        let mut labels = Vec::new();
        for &(token, line) in &self.first_seen {
            if token == "-1" {
                labels.push(EPSILON);
                continue;
            }
            let not_a_number = || {
                Error::syntax_at(
                    line,
                    format!("“{}” is not a label: k2's are numbers.", excerpt(token)),
                )
            };
            let number = parse_label_number(token).ok_or_else(not_a_number)?;
            let name = table.and_then(|table| Some(table.name(table.find_number(number)?)));
            labels.push(symbols.add(name.unwrap_or(token), number + 1));
        }
        Ok((symbols, labels))
    }

    /// Builds a symbol table from the tokens, and returns it with each token's label. If every
    /// token is a number or ε, the tokens keep their numbers. Otherwise all are names, and are
    /// numbered in order of appearance.
    fn resolve_without_table(&self) -> (Symbols, Vec<Label>) {
        let epsilon_name = self.all().find(|token| !token.is_empty() && is_epsilon(token));
        let is_numeric = self.are_numbers()
            || self.all().all(|t| is_epsilon(t) || parse_label_number(t).is_some_and(|n| n > 0));
        let mut symbols = Symbols::new(
            epsilon_name.unwrap_or(if is_numeric { "0" } else { "<eps>" }),
            if is_numeric { Naming::Numbers } else { Naming::Appearance },
        );
        let label = |token: &str| match parse_label_number(token) {
            _ if is_epsilon(token) => EPSILON,
            Some(number) if is_numeric => symbols.add(token, number),
            _ => {
                let name = unescape(token);
                symbols.find(&name).unwrap_or_else(|| symbols.add(&name, symbols.count() as u32))
            }
        };
        let labels = self.all().map(label).collect();
        (symbols, labels)
    }
}
