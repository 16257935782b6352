//! From the label tokens of one side to labels. What a token means depends on all the others.

use rustc_hash::FxHashMap;

use super::unescape;
use crate::error::excerpt;
use crate::format::numeral::parse_label_number;
use crate::fst::{EPSILON, Label, Naming, Symbols};
use crate::{Error, Result};

const EPSILON_SPELLINGS: [&str; 6] =
    ["<eps>", "<epsilon>", "eps", "ε", "@0@", "@_EPSILON_SYMBOL_@"];

/// The distinct tokens of a side, in order of appearance.
#[derive(Default)]
pub(super) struct Tokens<'a> {
    places: FxHashMap<&'a str, u32>,
    first_seen: Vec<(&'a str, u32)>,
}

impl<'a> Tokens<'a> {
    pub fn place(&mut self, token: &'a str, line: u32) -> u32 {
        *self.places.entry(token).or_insert_with(|| {
            self.first_seen.push((unescape(token), line));
            self.first_seen.len() as u32 - 1
        })
    }

    fn all(&self) -> impl Iterator<Item = &'a str> {
        self.first_seen.iter().map(|&(token, _)| token)
    }

    pub fn are_numbers(&self) -> bool {
        self.all().all(|token| parse_label_number(token).is_some())
    }

    pub fn are_covered_by(&self, table: &Symbols) -> bool {
        let numbered = |token| parse_label_number(token).and_then(|n| table.find_number(n));
        self.all().all(|token| table.find(token).is_some())
            || self.all().all(|token| numbered(token).is_some())
    }

    /// Whether the token `0` was taken for ε only because this side has nothing but numbers.
    pub fn zero_is_epsilon(&self) -> bool {
        self.are_numbers() && self.places.contains_key("0")
    }

    /// The side's symbols, and the label for each token by its place.
    pub fn resolve(
        &self,
        table: Option<&Symbols>,
        side: &str,
        warnings: &mut Vec<String>,
    ) -> Result<(Symbols, Vec<Label>)> {
        let Some(table) = table else { return Ok(self.without_table()) };
        let Some(&(unknown, line)) = self.first_seen.iter().find(|(t, _)| table.find(t).is_none())
        else {
            return Ok((table.clone(), self.all().filter_map(|token| table.find(token)).collect()));
        };
        if !self.are_numbers() {
            let is_stray =
                |token| table.find(token).is_none() && parse_label_number(token).is_none();
            let stray = self.first_seen.iter().find(|(token, _)| is_stray(token));
            let (token, line) = stray.copied().unwrap_or((unknown, line));
            let message = format!("“{}” is not in the {side} symbol table.", excerpt(token));
            return Err(Error::at(line, message));
        }
        let mut symbols = table.clone();
        let labels = self
            .all()
            .filter_map(parse_label_number)
            .map(|number| symbols.with_number(number, side, warnings))
            .collect();
        Ok((symbols, labels))
    }

    fn without_table(&self) -> (Symbols, Vec<Label>) {
        let is_epsilon = |token: &&str| EPSILON_SPELLINGS.contains(token);
        let spelled_epsilon = self.all().find(is_epsilon);
        let numbered = self.are_numbers()
            || self.all().all(|t| is_epsilon(&t) || parse_label_number(t).is_some_and(|n| n > 0));
        let mut symbols = Symbols::new(
            spelled_epsilon.unwrap_or(if numbered { "0" } else { "<eps>" }),
            if numbered { Naming::Numbers } else { Naming::Appearance },
        );
        let label = |token: &str| match parse_label_number(token) {
            _ if is_epsilon(&token) => EPSILON,
            Some(number) if numbered => symbols.add(token, number),
            _ => symbols.find(token).unwrap_or_else(|| symbols.add(token, symbols.count() as u32)),
        };
        let labels = self.all().map(label).collect();
        (symbols, labels)
    }
}
