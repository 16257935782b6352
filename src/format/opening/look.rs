//! What a file looks like by itself. This is evidence; how the files fit together decides.

use crate::format::kaldi::text_archive;
use crate::format::scores::json_arrays;
use crate::format::vocabulary::Vocabulary;
use crate::format::word_list::WordList;
use crate::format::{arpa, hmm, numeral, text, unsupported};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look {
    /// A machine, or a whole HMM.
    Model,
    SymbolTable,
    /// A table of numbers.
    Scores,
    /// Words with counts.
    Words,
    /// JSON that lists tokens.
    Vocabulary,
    /// Any other JSON object.
    Json,
    /// Any other text, or a vector.
    Symbols,
    /// An ARPA model.
    LanguageModel,
    /// A Kaldi acoustic model.
    TransitionModel,
}

const LINES_JUDGED: usize = 200;

pub(super) fn look_of(text: &str) -> Look {
    if text::lines(text).take(LINES_JUDGED).any(|(_, line)| arpa::is_data_header(line)) {
        return Look::LanguageModel;
    }
    if text_archive::recognises(text) && !Vocabulary::is_json(text) || json_arrays::recognises(text)
    {
        return Look::Scores;
    }
    if hmm::is_json(text) {
        let mentions = |word: &str| text.to_lowercase().contains(word);
        let keys = |key: &str| {
            ['"', '\''].iter().any(|quote| text.contains(&format!("{quote}{key}{quote}")))
                || text.contains(&format!("{key}:"))
        };
        let names_tables = mentions("transi")
            || mentions("emis")
            || mentions("hiddenmarkov")
            || (keys("A") && keys("B"));
        return match () {
            () if Vocabulary::is_json(text) && hmm::read(text, Vec::new()).is_err() => {
                Look::Vocabulary
            }
            () if names_tables || hmm::read(text, Vec::new()).is_ok() => Look::Model,
            () => Look::Json,
        };
    }
    if hmm::recognises(text) || unsupported::is_text_lattice(text) {
        return Look::Model;
    }
    look_of_lines(text)
}

fn is_whole(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

fn is_number(field: &str) -> bool {
    numeral::parse(field).is_some()
}

/// A table numbers its symbols from 0 or 1, and upwards, whereas counts fall or are all larger.
fn is_word_list(text: &str, looks_numbered: bool) -> bool {
    let end = text.match_indices('\n').nth(LINES_JUDGED).map_or(text.len(), |(at, _)| at);
    let Ok(list) = WordList::read(&text[..end], Vec::new()) else { return false };
    let counts = || list.words.iter().map(|&(_, count)| count);
    let are_words =
        2 * list.words.iter().filter(|(word, _)| word.contains(char::is_alphabetic)).count()
            > list.words.len();
    let is_counts = counts().is_sorted_by(|a, b| a >= b)
        || counts().all(|count| count > 1.0)
        || !looks_numbered;
    // A table of scores may name its rows, but then it has several numbers in each.
    let has_one_number = |(_, line): (u32, &str)| {
        line.split(|c| text::is_inline_space(c) || matches!(c, ',' | ';'))
            .filter(|cell| is_number(cell))
            .count()
            < 2
    };
    let are_plain =
        counts().all(|count| count.fract() == 0.0) || text::lines(&text[..end]).all(has_one_number);
    list.has_counts && list.words.len() > 1 && are_words && is_counts && are_plain
}

/// A word list with a few faults, which its reader should get to report.
fn is_mostly_counts(text: &str) -> bool {
    let is_counted_word = |line: &str| {
        let cells = Vec::from_iter(
            line.split([',', ';', '\t']).map(str::trim).filter(|cell| !cell.is_empty()).take(3),
        );
        matches!(cells[..], [word, count] if word.contains(char::is_alphabetic) && !is_number(word) && is_whole(count))
    };
    let lines = Vec::from_iter(text::lines(text).take(LINES_JUDGED));
    let counted = lines.iter().filter(|(_, line)| is_counted_word(line)).count();
    counted > 1 && 2 * counted > lines.len()
}

fn look_of_lines(text: &str) -> Look {
    // Final states are often listed last, so both ends are sampled.
    let ends = text.split('\n').take(LINES_JUDGED).chain(text.rsplit('\n').take(20));
    let rows: Vec<Vec<&str>> = ends.map(|line| text::fields(line).take(64).collect()).collect();
    let rows: Vec<&[&str]> = rows.iter().map(Vec::as_slice).filter(|row| !row.is_empty()).collect();
    let most = |test: &dyn Fn(&[&str]) -> bool| {
        4 * rows.iter().filter(|row| test(row)).count() >= 3 * rows.len()
    };

    let is_arc = |row: &[&str]| matches!(row, [from, to, _, rest @ ..] if is_whole(from) && is_whole(to) && rest.len() < 3);
    let is_final = |row: &[&str]| row.len() < 3 && (is_whole(row[0]) || row[0] == "--");
    let is_line = |row: &[&str]| is_arc(row) || is_final(row) || row[0].starts_with('#');
    let is_matrix = rows
        .iter()
        .all(|row| row.len() == rows[0].len() && row.iter().all(|field| is_number(field)));
    if most(&is_line) && rows.iter().any(|row| is_arc(row)) && !is_matrix {
        return Look::Model;
    }
    let is_entry = |row: &[&str]| matches!(row, [_, id] if is_whole(id)) || row[0] == "#";
    let looks_numbered = most(&is_entry) && rows.iter().any(|row| !is_number(row[0]));
    // As in Kaldi's lexiconp.txt. A word list may have one more column, such as a part of speech.
    let is_pronunciation = |row: &[&str]| {
        matches!(row, [word, share, .., unit] if !is_number(word) && !is_number(unit)
            && share.parse::<f64>().is_ok_and(|share| share <= 1.0))
    };
    if most(&is_pronunciation) && rows.iter().any(|row| row.len() > 3) {
        return Look::Symbols;
    }
    if is_word_list(text, looks_numbered) || (!looks_numbered && is_mostly_counts(text)) {
        return Look::Words;
    }
    if looks_numbered {
        return Look::SymbolTable;
    }
    let has_decimal = |row: &[&str]| {
        let cells = row.iter().flat_map(|field| {
            field
                .split([',', ';', '"'])
                .chain(field.split([';', '"']).filter(|cell| cell.len() < field.len()))
        });
        cells
            .filter(|cell| cell.contains(|c: char| c.is_ascii_digit()))
            .any(|cell| is_number(cell) && !is_whole(cell))
    };
    let is_wide = |row: &[&str]| row.len() > 1 || row[0].contains([',', ';']);
    let is_numeric = |row: &[&str]| {
        is_wide(row) && row.iter().any(|field| field.contains(|c: char| c.is_ascii_digit()))
    };
    let has_several_lines = text::lines(text).nth(1).is_some();
    let decimals = rows.iter().filter(|row| has_decimal(row)).count();
    if (decimals > 0 && 4 * decimals >= rows.len()) || (has_several_lines && most(&is_numeric)) {
        return Look::Scores;
    }
    Look::Symbols
}
