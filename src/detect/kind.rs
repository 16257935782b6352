//! Tells what kind of file a text is, from its content.

use crate::format::kaldi::text_archive;
use crate::format::scores::json_arrays;
use crate::format::vocabulary::Vocabulary;
use crate::format::word_list::WordList;
use crate::format::{arpa, hmm, numeral, text, unsupported};

/// What a file's content looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A machine, or a whole HMM.
    Machine,
    /// A Kaldi acoustic model.
    KaldiModel,
    /// An ARPA model, or a binary language model that cannot be read.
    LanguageModel,
    /// One or more tables of numbers.
    Numbers,
    SymbolTable,
    /// Words with their counts.
    WordCounts,
    /// JSON that lists tokens.
    JsonVocabulary,
    /// Any other JSON object.
    Json,
    /// Any other text, or a NumPy vector: a lexicon, a list, transcripts or a string of symbols.
    Text,
    /// Audio, a picture or a script.
    Irrelevant,
}

/// The number of lines at the start of a text from which its kind is judged.
const JUDGED_LINES: usize = 200;

/// Returns whether a text begins as an ARPA model does.
pub(super) fn is_arpa(text: &str) -> bool {
    text::lines(text).take(JUDGED_LINES).any(|(_, line)| arpa::is_data_header(line))
}

/// Returns the kind of a text. The first rule that matches wins. Arcs without a final state look
/// like a matrix, so `is_named_graph` decides between those two.
pub(super) fn kind_of_text(text: &str, is_named_graph: bool) -> Kind {
    match () {
        () if is_arpa(text) => Kind::LanguageModel,
        () if text_archive::recognises(text) && !Vocabulary::is_json(text) => Kind::Numbers,
        () if json_arrays::recognises(text) => Kind::Numbers,
        () if hmm::is_json(text) => kind_of_json(text),
        () if hmm::recognises(text) || unsupported::is_text_lattice(text) => Kind::Machine,
        () => kind_of_lines(text, is_named_graph),
    }
}

fn kind_of_json(text: &str) -> Kind {
    let lower_case = text.to_lowercase();
    let has_key = |key: &str| {
        [format!("\"{key}\""), format!("'{key}'"), format!("{key}:")]
            .iter()
            .any(|spelling| text.contains(spelling))
    };
    // An HMM with a mistake still counts as one, so that the mistake is reported.
    let names_hmm_tables =
        ["transi", "emis", "hiddenmarkov"].iter().any(|word| lower_case.contains(word))
            || (has_key("A") && has_key("B"));
    match () {
        () if hmm::read(text, Vec::new()).is_ok() => Kind::Machine,
        () if Vocabulary::is_json(text) => Kind::JsonVocabulary,
        () if names_hmm_tables => Kind::Machine,
        () => Kind::Json,
    }
}

fn is_whole(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

fn is_number(field: &str) -> bool {
    numeral::parse(field).is_some()
}

/// Returns the kind of a text that is neither JSON nor has a header of its own.
fn kind_of_lines(text: &str, is_named_graph: bool) -> Kind {
    // Final states are often listed last, so both ends are sampled.
    let ends = text.split('\n').take(JUDGED_LINES).chain(text.rsplit('\n').take(20));
    let rows: Vec<Vec<&str>> = ends.map(|line| text::fields(line).take(64).collect()).collect();
    let rows: Vec<&[&str]> = rows.iter().map(Vec::as_slice).filter(|row| !row.is_empty()).collect();
    let count = |test: fn(&[&str]) -> bool| rows.iter().filter(|row| test(row)).count();
    let most = |test| 4 * count(test) >= 3 * rows.len();

    let is_matrix = rows
        .iter()
        .all(|row| row.len() == rows[0].len() && row.iter().all(|field| is_number(field)));
    let is_numbered = most(is_table_entry) && count(|row| !is_number(row[0])) > 0;
    let num_decimal_rows = count(has_decimal);
    let has_several_lines = text::lines(text).nth(1).is_some();
    match () {
        () if most(is_machine_line) && count(is_arc) > 0 && (!is_matrix || is_named_graph) => {
            Kind::Machine
        }
        () if most(is_weighted_pronunciation) && count(|row| row.len() > 3) > 0 => Kind::Text,
        () if is_word_counts(text, is_numbered) => Kind::WordCounts,
        () if is_numbered => Kind::SymbolTable,
        () if is_mostly_word_counts(text) => Kind::WordCounts,
        () if most(is_weighted_pronunciation) => Kind::Text,
        () if num_decimal_rows > 0 && 4 * num_decimal_rows >= rows.len() => Kind::Numbers,
        () if has_several_lines && most(is_row_of_numbers) => Kind::Numbers,
        () => Kind::Text,
    }
}

fn is_arc(row: &[&str]) -> bool {
    matches!(row, [from, to, _, rest @ ..] if is_whole(from) && is_whole(to) && rest.len() < 3)
}

/// Returns whether the row is an arc, a final state, a divider between machines or a comment.
fn is_machine_line(row: &[&str]) -> bool {
    let is_final = row.len() < 3 && is_whole(row[0]);
    is_arc(row) || is_final || row[0] == "--" || row[0].starts_with('#')
}

fn is_table_entry(row: &[&str]) -> bool {
    matches!(row, [_, id] if is_whole(id)) || row[0] == "#"
}

/// Returns whether the row is a word, a probability and units, as in Kaldi's `lexiconp.txt`.
fn is_weighted_pronunciation(row: &[&str]) -> bool {
    matches!(row, [word, probability, .., unit] if !is_number(word) && !is_number(unit)
        && probability.parse::<f64>().is_ok_and(|probability| probability <= 1.0))
}

/// Returns whether the row has a number with a fraction, after a decimal point or a decimal comma.
fn has_decimal(row: &[&str]) -> bool {
    let cells = row.iter().flat_map(|field| {
        let with_commas = field.split([';', '"']).filter(|cell| cell.len() < field.len());
        field.split([',', ';', '"']).chain(with_commas)
    });
    let mut with_digits = cells.filter(|cell| cell.contains(|c: char| c.is_ascii_digit()));
    with_digits.any(|cell| is_number(cell) && !is_whole(cell))
}

/// Returns whether the row has several cells, of which all but perhaps the first are numbers.
fn is_row_of_numbers(row: &[&str]) -> bool {
    let cells = row.iter().flat_map(|field| field.split([',', ';', '|']));
    let cells = Vec::from_iter(cells.map(|cell| cell.trim_matches(['"', '[', ']'])));
    let mut values = cells.iter().skip(1).filter(|cell| !cell.is_empty()).peekable();
    values.peek().is_some() && values.all(|cell| is_number(cell))
}

/// Returns whether the text is words with counts. `is_numbered` says that it could also be a symbol
/// table. A table's numbers rise from 0 or 1, whereas counts fall or are all larger.
fn is_word_counts(text: &str, is_numbered: bool) -> bool {
    let end = text.match_indices('\n').nth(JUDGED_LINES).map_or(text.len(), |(offset, _)| offset);
    let Ok(list) = WordList::read(&text[..end], Vec::new()) else { return false };
    let counts = || list.words.iter().map(|&(_, count)| count);
    let words = list.words.iter().filter(|(word, _)| word.contains(char::is_alphabetic));
    let are_words = 2 * words.count() > list.words.len();
    let are_counts =
        !is_numbered || counts().is_sorted_by(|a, b| a >= b) || counts().all(|count| count > 1.0);
    // A table of scores may name its rows, but then it has several numbers in each.
    let has_one_number = |(_, line): (u32, &str)| {
        let cells = line.split(|c| text::is_inline_space(c) || matches!(c, ',' | ';'));
        cells.filter(|cell| is_number(cell)).count() < 2
    };
    let are_plain =
        counts().all(|count| count.fract() == 0.0) || text::lines(&text[..end]).all(has_one_number);
    list.has_counts && list.words.len() > 1 && are_words && are_counts && are_plain
}

/// Returns whether the text is a word list with a few mistakes, which its reader should report.
fn is_mostly_word_counts(text: &str) -> bool {
    let is_counted_word = |line: &str| {
        let cells = line.split([',', ';', '\t']).map(str::trim).filter(|cell| !cell.is_empty());
        matches!(Vec::from_iter(cells.take(3))[..], [word, count]
            if word.contains(char::is_alphabetic) && !is_number(word) && is_whole(count))
    };
    let lines = Vec::from_iter(text::lines(text).take(JUDGED_LINES));
    let counted = lines.iter().filter(|(_, line)| is_counted_word(line)).count();
    counted > 1 && 2 * counted > lines.len()
}
