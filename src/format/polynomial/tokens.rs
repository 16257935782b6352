//! Splits a polynomial's text into numbers, variables, operators and brackets.

use super::Mistake;
use super::write::SUPERSCRIPTS;
use crate::error::excerpt;
use crate::geometry::polynomial::Convention;
use crate::tropical::INF;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// A number in raised digits, as in x².
    Superscript(f64),
    /// The variable x (0) or y (1).
    Variable(usize),
    /// The word `min` or `max`.
    Function(Convention),
    Plus,
    Minus,
    Times,
    CircledPlus,
    CircledTimes,
    Slash,
    Caret,
    Open,
    Close,
    Comma,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// The token's place in the text, as in a [`Mistake`].
    pub range: (usize, usize),
}

/// The spellings of the tokens that are not numerals, in lower case. Those that begin with a
/// backslash are LaTeX's. A spelling comes before any shorter one that it begins with.
const SPELLINGS: [(&[&str], Kind); 15] = [
    (&["x"], Kind::Variable(0)),
    (&["y"], Kind::Variable(1)),
    (&["min", r"\min"], Kind::Function(Convention::Min)),
    (&["max", r"\max"], Kind::Function(Convention::Max)),
    (&["∞", "infinity", "inf", r"\infty"], Kind::Number(INF)),
    (&["^", "**"], Kind::Caret),
    (&["+"], Kind::Plus),
    (&["-", "−", "–"], Kind::Minus),
    (&["*", "·", "⋅", "×", r"\cdot"], Kind::Times),
    (&["⊕", r"\oplus"], Kind::CircledPlus),
    (&["⊙", "⊗", r"\odot", r"\otimes"], Kind::CircledTimes),
    (&["/"], Kind::Slash),
    (&["(", "{", "[", r"\{"], Kind::Open),
    (&[")", "}", "]", r"\}"], Kind::Close),
    (&[","], Kind::Comma),
];

/// Returns the tokens of a text, with [`Kind::End`] as the last. A name in front, such as
/// `p(x, y) =`, is skipped.
pub(super) fn tokenize(text: &str) -> Result<Vec<Token>, Mistake> {
    let width = |part: &str| part.encode_utf16().count();
    let mut rest = &text[name_in_front(text).len()..];
    let mut position = width(&text[..text.len() - rest.len()]);
    let mut tokens = Vec::new();
    loop {
        let end_of_last = position;
        let trimmed = rest.trim_start();
        position += width(&rest[..rest.len() - trimmed.len()]);
        let Some(first) = trimmed.chars().next() else {
            // A mistake at the end is marked on the last character.
            let range = (end_of_last.saturating_sub(1), end_of_last);
            tokens.push(Token { kind: Kind::End, range });
            return Ok(tokens);
        };
        let Some((length, kind)) = first_token(trimmed) else {
            let word = prefix(trimmed, |c| c.is_alphabetic() || c == '\\');
            let unknown = if word.is_empty() { &trimmed[..first.len_utf8()] } else { word };
            let advice = if word.is_empty() { "" } else { " The variables are x and y." };
            let message = format!("“{}” cannot be part of a polynomial.{advice}", excerpt(unknown));
            return Err(Mistake::new((position, position + width(unknown)), message));
        };
        let range = (position, position + width(&trimmed[..length]));
        tokens.push(Token { kind, range });
        position = range.1;
        rest = &trimmed[length..];
    }
}

/// Returns the start of a text such as `p(x, y) = x ⊕ y` up to its `=`, or nothing if the text does
/// not begin with a name.
pub(super) fn name_in_front(text: &str) -> &str {
    let Some(equals) = text.find('=') else { return "" };
    let compact = String::from_iter(text[..equals].chars().filter(|c| !c.is_whitespace()));
    let name =
        ["(x)", "(x,y)"].iter().find_map(|tail| compact.strip_suffix(tail)).unwrap_or(&compact);
    let is_word = !name.is_empty() && name.chars().all(char::is_alphabetic);
    if is_word && first_token(name).is_none() { &text[..=equals] } else { "" }
}

/// Returns the longest start of the text whose characters all pass the test.
fn prefix(text: &str, test: fn(char) -> bool) -> &str {
    &text[..text.find(|c| !test(c)).unwrap_or(text.len())]
}

/// Returns the length in bytes and the kind of the token with which the text begins.
fn first_token(text: &str) -> Option<(usize, Kind)> {
    let numeral = prefix(text, |c| c.is_ascii_digit() || c == '.');
    if !numeral.is_empty() {
        let length = numeral.len() + power_of_ten_length(&text[numeral.len()..]);
        // A numeral that overflows must not be taken for ∞.
        return Some((length, Kind::Number(text[..length].parse::<f64>().ok()?.min(f64::MAX))));
    }
    let raised = prefix(text, |c| SUPERSCRIPTS.iter().any(|&(_, raised)| raised == c));
    if !raised.is_empty() {
        let lower = |c: char| Some(SUPERSCRIPTS.iter().find(|&&(_, raised)| raised == c)?.0);
        let number = String::from_iter(raised.chars().filter_map(lower)).parse().ok()?;
        return Some((raised.len(), Kind::Superscript(number)));
    }
    SPELLINGS.iter().find_map(|&(spellings, kind)| {
        let found = spellings.iter().find(|spelling| {
            text.get(..spelling.len()).is_some_and(|start| start.eq_ignore_ascii_case(spelling))
        })?;
        Some((found.len(), kind))
    })
}

/// Returns the length of a numeral's ending such as `e-3`, or 0 if the text does not begin with one.
fn power_of_ten_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match prefix(unsigned, |c| c.is_ascii_digit()).len() {
        0 => 0,
        digits => text.len() - unsigned.len() + digits,
    }
}

/// Returns the text with every `min` and `max` changed to the given one. The text may have
/// mistakes.
pub fn with_convention(text: &str, convention: Convention) -> String {
    let mut changed = text.to_owned();
    let lower_case = text.to_ascii_lowercase();
    for (at, word) in lower_case.match_indices("min").chain(lower_case.match_indices("max")) {
        changed.replace_range(at..at + word.len(), convention.name());
    }
    changed
}
