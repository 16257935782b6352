//! Reads a CTC vocabulary: the tokens (a network's output units) that the columns of a score matrix
//! stand for. Toolkits list them in many ways, among them these:
//!
//! ```text
//! {"<pad>": 0, "a": 1}    JSON, as from Hugging Face
//! a 1                     a token and its id or count on each line
//! abcdefgh                one line of characters
//! ```
//!
//! `ctc_columns.rs` then matches the tokens to the columns and finds the blank.

use super::att::unescape;
use super::json::{Document, Value};
use super::{encoding, hmm, numeral, text};
use crate::{Error, Result};

/// The largest plausible token id. A larger number is a count or a mistake.
const MAX_ID: usize = 2_000_000;

/// The start of the name that is made up for an id which has no token.
pub(super) const UNUSED_PREFIX: &str = "<unused ";

/// A vocabulary's tokens, with what its file shows about the blank and the columns.
#[derive(Debug, Default, PartialEq)]
pub struct Vocabulary {
    /// The tokens in the order of their columns.
    pub tokens: Vec<String>,
    /// For a file of `token integer` lines, the tokens in the order of the lines. The fairseq
    /// toolkit uses that order, whatever the numbers are.
    pub(super) in_file_order: Option<Vec<String>>,
    /// Whether the numbers in such a file are occurrence counts, and not ids.
    pub(super) has_counts: bool,
    /// Whether the ids begin at 1, which leaves column 0 for the blank.
    pub(super) starts_at_one: bool,
    /// The blank's index in `tokens`, if the file says which token is the blank.
    pub(super) declared_blank: Option<usize>,
    /// Whether the file is a single line of separated tokens, and so could also be a string of
    /// symbols to decode.
    pub(crate) is_one_line: bool,
    /// Each language's name and vocabulary, if the file has several. `tokens` is then the first's.
    pub(crate) languages: Vec<(String, Vocabulary)>,
    pub(super) warnings: Vec<String>,
}

impl Vocabulary {
    /// Reads a vocabulary in the first layout that fits the file.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = encoding::decode(bytes, &mut warnings)?;
        let lines = without_comments(&text);
        let json = from_json(&text);
        // A JSON object that is no valid vocabulary must not be read as plain lines of tokens.
        if json.is_none()
            && hmm::is_json(&text)
            && text.contains("\":")
            && text.trim_end().ends_with('}')
        {
            return Err(Error::syntax(
                "A JSON vocabulary has to give each token a whole number of its own, counting from 0.",
            ));
        }
        let vocabulary = json
            .or_else(|| from_label_encoder(&lines))
            .or_else(|| from_numbered_lines(&lines))
            .or_else(|| from_table(&lines))
            .unwrap_or_else(|| from_plain_lines(&lines));
        if vocabulary.tokens.is_empty() {
            return Err(Error::syntax("The alphabet is empty."));
        }
        Ok(Self { warnings, ..vocabulary })
    }

    /// Returns whether the text is a vocabulary in JSON.
    pub(crate) fn is_json(text: &str) -> bool {
        from_json(text).is_some()
    }

    fn from_tokens(tokens: Vec<String>) -> Self {
        Self { tokens, ..Self::default() }
    }

    /// Orders (token, id) pairs by id, with a placeholder for each unused id. Returns `None` if the
    /// numbers cannot be column indices: they repeat, do not start at 0 or 1, or leave more than
    /// about a fifth of their range unused.
    fn from_ids(numbered: &[(String, usize)]) -> Option<Self> {
        let ids = || numbered.iter().map(|&(_, id)| id);
        let (first, last) = (ids().min()?, ids().max()?);
        if first > 1 || last > MAX_ID.min(numbered.len() + numbered.len() / 4 + 4) {
            return None;
        }
        let mut slots = vec![None; last + 1];
        for (token, id) in numbered {
            if slots[*id].replace(token.clone()).is_some() {
                return None;
            }
        }
        let name_or_placeholder =
            |(id, token): (usize, Option<String>)| token.unwrap_or(format!("{UNUSED_PREFIX}{id}>"));
        let tokens = slots.into_iter().enumerate().skip(first).map(name_or_placeholder).collect();
        Some(Self { starts_at_one: first == 1, ..Self::from_tokens(tokens) })
    }
}

/// Reads a JSON list of tokens, or an object from token to id or from id to token. Either may be
/// nested up to two levels deep, under a usual key or under an object's only key. An object may also
/// hold a vocabulary for each language.
fn from_json(text: &str) -> Option<Vocabulary> {
    fn from_value(value: Value, depth: usize) -> Option<Vocabulary> {
        if let Some(items) = value.items() {
            return items
                .iter()
                .map(Value::text)
                .collect::<Option<_>>()
                .map(Vocabulary::from_tokens);
        }
        let entries = value.entries()?;
        let names = entries.iter().map(|(id, token)| Some((token.text()?, parse_id(id)?)));
        if let Some(numbered) = tokens_with_ids(&entries).or_else(|| names.collect()) {
            return Vocabulary::from_ids(&numbered);
        }
        let wrapper_keys =
            ["vocab", "vocabulary", "labels", "tokens", "token_list", "model", "decoder"];
        let inner = entries
            .iter()
            .filter(|(key, _)| entries.len() == 1 || wrapper_keys.contains(&key.as_str()));
        let nested =
            inner.filter(|_| depth < 2).find_map(|&(_, value)| from_value(value, depth + 1));
        nested.or_else(|| from_languages(&entries))
    }
    let is_json =
        (text.trim_start().starts_with('[') || hmm::is_json(text)) && text.contains([',', ':']);
    if !is_json {
        return None;
    }
    let document = Document::new(text).ok()?;
    from_value(document.root().ok()?, 0)
}

fn parse_id(text: &str) -> Option<usize> {
    text.strip_suffix(".0").unwrap_or(text).parse().ok()
}

/// Returns the keys and values of a JSON object, if every value is an id.
fn tokens_with_ids(entries: &[(String, Value)]) -> Option<Vec<(String, usize)>> {
    entries.iter().map(|(token, id)| Some((token.clone(), parse_id(&id.text()?)?))).collect()
}

/// Reads an object from each language's name to its object from token to id. Most entries must be
/// such vocabularies, and the others are left out.
fn from_languages(entries: &[(String, Value)]) -> Option<Vocabulary> {
    let language = |(name, value): &(String, Value)| {
        let numbered = tokens_with_ids(&value.entries()?)?;
        // A table that pandas has saved has the same shape, but its keys are row numbers.
        let has_words = numbered.iter().any(|(token, _)| parse_id(token).is_none());
        let vocabulary =
            Vocabulary::from_ids(&numbered).filter(|_| has_words && numbered.len() > 1)?;
        Some((name.clone(), vocabulary))
    };
    let languages = Vec::from_iter(entries.iter().filter_map(language));
    if languages.len() < 2 || 2 * languages.len() <= entries.len() {
        return None;
    }
    let tokens = languages[0].1.tokens.clone();
    Some(Vocabulary { tokens, languages, ..Vocabulary::default() })
}

/// Returns the non-empty lines that are not `# …` comments. `#`, `#0`, `##ing` and `#` followed by
/// its id are tokens, not comments. A file's only line is never a comment.
fn without_comments(text: &str) -> Vec<&str> {
    let is_comment = |line: &str| {
        let words = Vec::from_iter(text::fields(line).take(3));
        let is_entry = matches!(words[..], [_, id] if numeral::parse(id).is_some());
        line.starts_with('#') && words.len() > 1 && !is_entry
    };
    let lines = Vec::from_iter(text.split('\n').filter(|line| !line.is_empty()));
    if lines.len() == 1 {
        return lines;
    }
    // A lone `#` within a block of comments at the top of the file is part of that block.
    let heading = lines.iter().take_while(|line| is_comment(line) || **line == "#").count();
    let heading = if lines[..heading].iter().any(|line| is_comment(line)) { heading } else { 0 };
    lines[heading..].iter().copied().filter(|line| !is_comment(line)).collect()
}

/// Reads the SpeechBrain toolkit's label encoder: lines such as `'a' => 3`, then a line of `=`
/// signs, and then settings that may name the blank.
fn from_label_encoder(lines: &[&str]) -> Option<Vocabulary> {
    let entry = |line: &&str| {
        let (token, id) = line.rsplit_once(" => ")?;
        let token = token.trim().strip_prefix(['\'', '"'])?.strip_suffix(['\'', '"'])?;
        Some((token.to_owned(), id.trim().parse().ok()?))
    };
    let divider = lines.iter().position(|line| line.starts_with("====")).unwrap_or(lines.len());
    let vocabulary =
        Vocabulary::from_ids(&lines[..divider].iter().map(entry).collect::<Option<Vec<_>>>()?)?;
    let setting = |line: &&str| {
        line.strip_prefix("'blank_label' => ")
            .map(|token| token.trim().trim_matches('\'').to_owned())
    };
    let blank = lines[divider..].iter().find_map(setting);
    let declared_blank = vocabulary.tokens.iter().position(|token| Some(token) == blank.as_ref());
    Some(Vocabulary { declared_blank, ..vocabulary })
}

/// Reads lines of `token id`, fairseq's `token count`, or SentencePiece's `token score`.
fn from_numbered_lines(lines: &[&str]) -> Option<Vocabulary> {
    fn entry<'a>(line: &&'a str) -> Option<(String, &'a str)> {
        // fairseq marks a token that is listed again with this flag.
        let line = line.trim_end_matches("#fairseq:overwrite");
        match text::pair_fields(line)[..] {
            [token, number] => Some((unescape(token).into(), number)),
            // A number that follows two spaces, or a space and a tab, belongs to the space token.
            [number] if line.starts_with("  ") || line.starts_with(" \t") => {
                Some((" ".into(), number))
            }
            _ => None,
        }
    }
    let non_blank = lines.iter().filter(|line| !line.chars().all(text::is_inline_space));
    let entries =
        non_blank.map(entry).collect::<Option<Vec<_>>>().filter(|entries| entries.len() > 1)?;
    entries.iter().try_for_each(|(_, number)| numeral::parse(number).map(drop))?;
    let listed = Vec::from_iter(entries.iter().map(|(token, _)| token.clone()));
    let with_integers =
        entries.into_iter().map(|(token, number)| Some((token, number.parse().ok()?)));
    let Some(numbered) = with_integers.collect::<Option<Vec<_>>>() else {
        // The numbers are SentencePiece's scores, so the order of the lines gives the columns.
        return Some(Vocabulary::from_tokens(listed));
    };
    let vocabulary = Vocabulary::from_ids(&numbered)
        .unwrap_or(Vocabulary { has_counts: true, ..Vocabulary::from_tokens(listed.clone()) });
    Some(Vocabulary { in_file_order: Some(listed), ..vocabulary })
}

/// Reads a delimited table, with or without a header, whose first two columns are the ids and the
/// tokens in either order.
fn from_table(lines: &[&str]) -> Option<Vocabulary> {
    let separator = *[b'\t', b',', b';', b' ']
        .iter()
        .find(|&&mark| lines.iter().all(|line| line.contains(mark as char)))?;
    let text = lines.join("\n");
    let mut reader = csv::ReaderBuilder::new();
    // Only files separated by commas or semicolons use quoting. In the others `"` is a token.
    reader.has_headers(false).delimiter(separator).quoting(b",;".contains(&separator));
    let rows = reader
        .from_reader(text.as_bytes())
        .into_records()
        .collect::<std::result::Result<Vec<_>, _>>()
        .ok()?;
    let has_header = !rows.first()?.iter().any(|cell| cell.trim().parse::<usize>().is_ok());
    let rows = Some(&rows[usize::from(has_header)..]).filter(|rows| rows.len() > 1)?;
    (0..2).find_map(|id_column| {
        let entry = |row: &csv::StringRecord| {
            Some((row.get(1 - id_column)?.into(), row.get(id_column)?.trim().parse().ok()?))
        };
        let numbered = rows.iter().map(entry).collect::<Option<Vec<(String, _)>>>()?;
        let has_words = numbered.iter().any(|(token, _)| numeral::parse(token).is_none());
        Vocabulary::from_ids(&numbered).filter(|_| has_words)
    })
}

/// Reads one token from each line, or a single line of separated tokens or of characters. Spaces
/// are significant, because an alphabet often begins with the space.
fn from_plain_lines(lines: &[&str]) -> Vocabulary {
    let token = |field: &str| match field.trim_matches(text::is_inline_space) {
        "" | "<space>" => " ".to_owned(),
        "\\#" => "#".into(),
        trimmed => unescape(trimmed).into(),
    };
    let unquoted = |cell: &str| token(cell.trim().trim_matches('"'));
    let one_line = |tokens| Vocabulary { is_one_line: true, ..Vocabulary::from_tokens(tokens) };
    let occurrences = |line: &str, mark| line.matches(mark).count();
    match *lines {
        [line] if occurrences(line, ',') > 1 => one_line(line.split(',').map(unquoted).collect()),
        [line] if occurrences(line, ' ') + occurrences(line, '\t') > 1 => {
            one_line(text::fields(line).map(token).collect())
        }
        [line] => Vocabulary::from_tokens(line.chars().map(String::from).collect()),
        _ => Vocabulary::from_tokens(lines.iter().map(|line| token(line)).collect()),
    }
}
