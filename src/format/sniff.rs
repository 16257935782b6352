//! What a file is for, judged from its content.

use serde::{Deserialize, Serialize};

use super::alphabet::Alphabet;
use super::scores::{arrays, kaldi, npy};
use super::{ScoreOptions, att, hmm, numeral, openfst, text, word_list};
use crate::Result;
use crate::decode::{ScoreKind, Scores};
use crate::fst::{Arc, EPSILON, Label, Symbols};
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
    Words,
}

#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub role: Role,
    /// The decoded text, if it is small enough to edit.
    pub text: Option<String>,
    pub scores: Option<ScoreHints>,
    /// How many columns of CTC scores it would serve as the alphabet for.
    pub alphabet_columns: Option<usize>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum HmmTable {
    HmmStart,
    HmmTransitions,
    HmmEmissions,
}

/// What the values in a table of numbers suggest.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ScoreHints {
    pub kind: ScoreKind,
    pub columns: usize,
    /// A CTC blank wins most frames.
    pub blank_is_last: bool,
    /// If they could be probabilities: the HMM's table that its name, or else its shape, suggests.
    pub hmm_table: Option<HmmTable>,
}

const ROWS_JUDGED: usize = 2000;
const EDITABLE_BYTES: usize = 1 << 20;

pub fn inspect(name: &str, bytes: &[u8]) -> Result<Inspection> {
    let mut found = Inspection {
        role: Role::Model,
        text: None,
        scores: None,
        alphabet_columns: None,
        warnings: Vec::new(),
    };
    if npy::recognises(bytes) {
        found.role = Role::Scores;
    } else if openfst::is_symbol_table(bytes) {
        found.role = Role::SymbolTable;
    } else if !openfst::is_machine(bytes) {
        let text = text::decode(bytes, &mut found.warnings)?;
        found.role = role_of(&text);
        if text.len() <= EDITABLE_BYTES {
            found.alphabet_columns =
                Alphabet::read(bytes).ok().map(|alphabet| alphabet.symbols.len() + 1);
            found.text = Some(text.into_owned());
        }
    }
    if found.role == Role::Scores {
        // −∞ is refused as a cost and +∞ as a log-likelihood, so both are tried.
        let read =
            |kind| Scores::read(bytes, &ScoreOptions { kind, ..ScoreOptions::default() }).ok();
        let values = read(ScoreKind::Cost)
            .map(|scores| (scores, 1.0))
            .or_else(|| Some((read(ScoreKind::Loglike)?, -1.0)));
        found.scores = values.map(|(scores, sign)| {
            let first_rows =
                scores.costs().chunks(scores.num_columns()).take(ROWS_JUDGED).flatten();
            ScoreHints::of(
                name,
                &Vec::from_iter(first_rows.map(|cost| sign * cost)),
                scores.num_columns(),
            )
        });
    }
    Ok(found)
}

impl ScoreHints {
    fn of(name: &str, values: &[f64], columns: usize) -> Self {
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let sums_to_one = |row: &[f64]| (row.iter().sum::<f64>() - 1.0).abs() < 0.02;
        let kind = match (finite().all(|value| value >= 0.0), finite().all(|value| value <= 0.0)) {
            (true, _) if values.chunks(columns).all(sums_to_one) => ScoreKind::Prob,
            (true, false) => ScoreKind::Cost,
            (true, true) if !values.contains(&-INF) => ScoreKind::Cost,
            (_, true) => ScoreKind::Loglike,
            (false, false) => ScoreKind::Logit,
        };
        let sign = if kind == ScoreKind::Cost { -1.0 } else { 1.0 };
        let wins = |column: usize| {
            values
                .chunks(columns)
                .filter(|row| row.iter().all(|other| sign * row[column] >= sign * other))
                .count()
        };
        let mut words = name
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| word.len() > 1 || name.starts_with(&format!("{word}.")));
        let table = match words
            .find_map(hmm::Part::named)
            .unwrap_or_else(|| hmm::likely_part(values, columns))
        {
            hmm::Part::Start => HmmTable::HmmStart,
            hmm::Part::Transitions => HmmTable::HmmTransitions,
            _ => HmmTable::HmmEmissions,
        };
        let hmm_table = values.iter().all(|value| (0.0..=1.0).contains(value)).then_some(table);
        Self { kind, columns, blank_is_last: wins(columns - 1) > wins(0), hmm_table }
    }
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
    if openfst::is_machine(machine) {
        let fst = openfst::read(machine, &Default::default())?;
        let fits = |side: &Symbols, label: fn(&Arc) -> Label| {
            fst.arcs().all(|(_, arc)| {
                label(arc) == EPSILON || table.find_number(side.number(label(arc))).is_some()
            })
        };
        return Ok(Fit {
            input: fits(fst.inputs(), |arc| arc.input),
            output: fits(fst.outputs(), |arc| arc.output),
            is_shared: false,
        });
    }
    att::sides_covered(&text::decode(machine, &mut Vec::new())?, table)
}

fn role_of(text: &str) -> Role {
    if hmm::recognises(text) {
        return Role::Model;
    }
    if kaldi::recognises(text) || arrays::recognises(text) {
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

    // A table numbers its symbols from 0 or 1, and upwards, whereas counts fall or are all larger.
    let counts =
        Vec::from_iter(text.split('\n').take(200).filter_map(|line| {
            match word_list::fields(line)[..] {
                [word, count] if !number(&word) => count.parse::<u64>().ok(),
                _ => None,
            }
        }));
    let falls = counts.is_sorted_by(|a, b| a >= b) || counts.iter().all(|&count| count > 1);
    if counts.len() > 1
        && !counts.contains(&0)
        && falls
        && most(&|row| word_list::fields(&row.join(" ")).len() == 2)
    {
        return Role::Words;
    }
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
        row.iter()
            .flat_map(|f| {
                f.split([',', ';', '"'])
                    .chain(f.split([';', '"']).filter(|cell| cell.len() < f.len()))
            })
            .any(|c| number(&c) && !whole(c))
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
