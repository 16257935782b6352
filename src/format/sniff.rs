//! What a file is for, judged from its content.

use serde::{Deserialize, Serialize};

use super::scores::kaldi;
use super::{att, hmm, numeral, text};
use crate::Result;
use crate::decode::{ScoreKind, Scores};
use crate::fst::Symbols;
use crate::tropical::INF;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Model,
    SymbolTable,
    Scores,
    /// A string of symbols to decode.
    Symbols,
}

#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub role: Role,
    /// The decoded text, if it is small enough to edit.
    pub text: Option<String>,
    /// For scores, the kind that their values suggest.
    pub score_kind: Option<ScoreKind>,
    pub warnings: Vec<String>,
}

const EDITABLE_BYTES: usize = 1 << 20;

pub fn inspect(bytes: &[u8]) -> Result<Inspection> {
    let mut warnings = Vec::new();
    let text = text::decode(bytes, &mut warnings)?;
    let role = role_of(&text);
    let scores = (role == Role::Scores).then(|| Scores::read(bytes, &Default::default()).ok());
    let score_kind =
        scores.map(|as_costs| as_costs.map_or(ScoreKind::Loglike, |s| likely_kind(&s)));
    let text = (text.len() <= EDITABLE_BYTES).then(|| text.into_owned());
    Ok(Inspection { role, text, score_kind, warnings })
}

/// Which sides of a machine have all their labels in a symbol table.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Fit {
    pub input: bool,
    pub output: bool,
    /// Whether fitting both is evidence that it is for both. Numbers fit any table that is large.
    pub is_shared: bool,
}

pub fn fitting_sides(machine: &[u8], table: &Symbols) -> Result<Fit> {
    att::sides_covered(&text::decode(machine, &mut Vec::new())?, table)
}

fn role_of(text: &str) -> Role {
    if hmm::recognises(text) {
        return Role::Model;
    }
    if kaldi::recognises(text) {
        return Role::Scores;
    }
    // Final states are often listed last, so both ends are sampled.
    let ends = text.split('\n').take(200).chain(text.rsplit('\n').take(20));
    let rows: Vec<Vec<&str>> = ends.map(|line| text::fields(line).take(64).collect()).collect();
    let rows: Vec<&[&str]> = rows.iter().map(Vec::as_slice).filter(|row| !row.is_empty()).collect();
    let whole = |field: &str| field.parse::<u64>().is_ok();
    let number = |field: &&str| numeral::parse(field).is_some();
    let most = |test: &dyn Fn(&[&str]) -> bool| {
        4 * rows.iter().filter(|r| test(r)).count() >= 3 * rows.len()
    };

    let is_entry = |row: &[&str]| matches!(row, [_, id] if whole(id));
    if most(&is_entry) && rows.iter().any(|row| !number(&row[0])) {
        return Role::SymbolTable;
    }
    let is_arc = |row: &[&str]| matches!(row, [from, to, _, rest @ ..] if whole(from) && whole(to) && rest.len() < 3);
    let is_final = |row: &[&str]| row.len() < 3 && (whole(row[0]) || row[0] == "--");
    let is_matrix = rows.iter().all(|row| row.len() == rows[0].len() && row.iter().all(number));
    let is_line = |row: &[&str]| is_arc(row) || is_final(row) || row[0].starts_with('#');
    if most(&is_line) && rows.iter().any(|row| is_arc(row)) && !is_matrix {
        return Role::Model;
    }
    let has_decimal = |row: &[&str]| {
        row.iter().flat_map(|f| f.split([',', ';', '"'])).any(|c| number(&c) && !whole(c))
    };
    let has_digits =
        |row: &[&str]| row.iter().any(|field| field.contains(|c: char| c.is_ascii_digit()));
    let several_lines = text::lines(text).nth(1).is_some();
    let is_wide = |row: &[&str]| row.len() > 1 || row[0].contains([',', ';']);
    if rows.iter().any(|row| has_decimal(row))
        || (several_lines && most(&|row| has_digits(row) && is_wide(row)))
    {
        return Role::Scores;
    }
    Role::Symbols
}

fn likely_kind(as_costs: &Scores) -> ScoreKind {
    let values = || as_costs.costs().iter().copied().filter(|&value| value < INF);
    let sums_to_one = |row: &[f64]| (row.iter().sum::<f64>() - 1.0).abs() < 0.02;
    if values().all(|value| value >= 0.0) {
        let mut rows = as_costs.costs().chunks(as_costs.num_columns());
        if rows.all(sums_to_one) { ScoreKind::Prob } else { ScoreKind::Cost }
    } else if values().all(|value| value <= 0.0) {
        ScoreKind::Loglike
    } else {
        ScoreKind::Logit
    }
}
