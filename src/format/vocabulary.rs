//! The tokens that come with CTC scores, as each toolkit lists them.

use super::att::unescape;
use super::json::{Document, Value};
use super::{hmm, numeral, text};
use crate::{Error, Result};

/// An id above this is a count, or a mistake.
const LARGEST_ID: usize = 2_000_000;

#[derive(Debug, Default, PartialEq)]
pub struct Vocabulary {
    /// In the order of their columns.
    pub tokens: Vec<String>,
    /// For lines of `symbol number`: the symbols as they stand, which is how fairseq takes them.
    pub(super) in_file_order: Option<Vec<String>>,
    /// Whether those numbers are counts, and not ids.
    pub(super) is_counted: bool,
    /// Whether ids begin at 1, which leaves column 0 to the blank.
    pub(super) starts_at_one: bool,
    /// The blank, if the file says which token it is.
    pub(super) stated_blank: Option<usize>,
    /// Whether it is only a line of words, as an input string is too.
    pub(super) is_one_line: bool,
    pub(super) warnings: Vec<String>,
}

impl Vocabulary {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut warnings = Vec::new();
        let text = text::decode(bytes, &mut warnings)?;
        let lines = without_comments(&text);
        let json = from_json(&text);
        if json.is_none()
            && hmm::is_json(&text)
            && text.contains("\":")
            && text.trim_end().ends_with('}')
        {
            return Err(Error::syntax(
                "A JSON vocabulary has to give each token a whole number of its own, counting from 0.",
            ));
        }
        let found = json
            .or_else(|| from_label_encoder(&lines))
            .or_else(|| from_numbered_lines(&lines))
            .or_else(|| from_table(&lines))
            .unwrap_or_else(|| from_plain_lines(&lines));
        if found.tokens.is_empty() {
            return Err(Error::syntax("The alphabet is empty."));
        }
        Ok(Self { warnings, ..found })
    }

    pub(super) fn is_json(text: &str) -> bool {
        from_json(text).is_some()
    }

    fn of(tokens: Vec<String>) -> Self {
        Self { tokens, ..Self::default() }
    }

    /// Nothing if two have one id, or the ids are too far apart to be columns.
    fn by_id(numbered: &[(String, usize)]) -> Option<Self> {
        let ids = || numbered.iter().map(|&(_, id)| id);
        let (first, last) = (ids().min()?, ids().max()?);
        if first > 1 || last > LARGEST_ID.min(numbered.len() + numbered.len() / 4 + 4) {
            return None;
        }
        let mut slots = vec![None; last + 1];
        for (token, id) in numbered {
            if slots[*id].replace(token.clone()).is_some() {
                return None;
            }
        }
        let named =
            |(id, token): (usize, Option<String>)| token.unwrap_or(format!("<unused {id}>"));
        let tokens = slots.into_iter().enumerate().skip(first).map(named).collect();
        Some(Self { starts_at_one: first == 1, ..Self::of(tokens) })
    }
}

/// A list, an object from token to id or from id to token, or one of those under a key.
fn from_json(text: &str) -> Option<Vocabulary> {
    fn within(value: Value, depth: usize) -> Option<Vocabulary> {
        if let Some(items) = value.items() {
            return items.iter().map(Value::text).collect::<Option<_>>().map(Vocabulary::of);
        }
        let entries = value.entries()?;
        let number = |text: &str| text.strip_suffix(".0").unwrap_or(text).parse::<usize>().ok();
        let ids = entries.iter().map(|(token, id)| Some((token.clone(), number(&id.text()?)?)));
        let names = entries.iter().map(|(id, token)| Some((token.text()?, number(id)?)));
        if let Some(numbered) = ids.collect::<Option<Vec<_>>>().or_else(|| names.collect()) {
            return Vocabulary::by_id(&numbered);
        }
        let holders = ["vocab", "vocabulary", "labels", "tokens", "token_list", "model", "decoder"];
        let inner =
            entries.iter().filter(|(key, _)| entries.len() == 1 || holders.contains(&key.as_str()));
        inner.filter(|_| depth < 2).find_map(|&(_, value)| within(value, depth + 1))
    }
    let is_json =
        (text.trim_start().starts_with('[') || hmm::is_json(text)) && text.contains([',', ':']);
    within(is_json.then(|| Document::new(text).ok())??.root().ok()?, 0)
}

/// A lone `#`, `#0` and `##ing` are tokens, and so is `#` with its id.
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
    let heading = lines.iter().take_while(|line| is_comment(line) || **line == "#").count();
    let heading = if lines[..heading].iter().any(|line| is_comment(line)) { heading } else { 0 };
    lines[heading..].iter().copied().filter(|line| !is_comment(line)).collect()
}

/// SpeechBrain's `'a' => 3`, with its settings under a rule.
fn from_label_encoder(lines: &[&str]) -> Option<Vocabulary> {
    let entry = |line: &&str| {
        let (token, id) = line.rsplit_once(" => ")?;
        let token = token.trim().strip_prefix(['\'', '"'])?.strip_suffix(['\'', '"'])?;
        Some((token.to_owned(), id.trim().parse().ok()?))
    };
    let rule = lines.iter().position(|line| line.starts_with("====")).unwrap_or(lines.len());
    let vocabulary =
        Vocabulary::by_id(&lines[..rule].iter().map(entry).collect::<Option<Vec<_>>>()?)?;
    let setting = |line: &&str| {
        line.strip_prefix("'blank_label' => ")
            .map(|token| token.trim().trim_matches('\'').to_owned())
    };
    let blank = lines[rule..].iter().find_map(setting);
    let stated_blank = vocabulary.tokens.iter().position(|token| Some(token) == blank.as_ref());
    Some(Vocabulary { stated_blank, ..vocabulary })
}

/// `token id`, fairseq's `token count`, or SentencePiece's `token score`.
fn from_numbered_lines(lines: &[&str]) -> Option<Vocabulary> {
    fn entry<'a>(line: &&'a str) -> Option<(String, &'a str)> {
        let line = line.trim_end_matches("#fairseq:overwrite");
        match text::pair_fields(line)[..] {
            [token, number] => Some((unescape(token).into(), number)),
            [number] if line.starts_with("  ") || line.starts_with(" \t") => {
                Some((" ".into(), number))
            }
            _ => None,
        }
    }
    let filled = lines.iter().filter(|line| !line.chars().all(text::is_gap));
    let entries =
        filled.map(entry).collect::<Option<Vec<_>>>().filter(|entries| entries.len() > 1)?;
    entries.iter().try_for_each(|(_, number)| numeral::parse(number).map(drop))?;
    let listed = Vec::from_iter(entries.iter().map(|(token, _)| token.clone()));
    let whole = entries.into_iter().map(|(token, number)| Some((token, number.parse().ok()?)));
    let Some(numbered) = whole.collect::<Option<Vec<_>>>() else {
        return Some(Vocabulary::of(listed));
    };
    let found = Vocabulary::by_id(&numbered)
        .unwrap_or(Vocabulary { is_counted: true, ..Vocabulary::of(listed.clone()) });
    Some(Vocabulary { in_file_order: Some(listed), ..found })
}

/// Columns in any order, perhaps under a header: the one that holds ids, and the first beside it.
fn from_table(lines: &[&str]) -> Option<Vocabulary> {
    let separator = *[b'\t', b',', b';', b' ']
        .iter()
        .find(|&&mark| lines.iter().all(|line| line.contains(mark as char)))?;
    let text = lines.join("\n");
    let mut reader = csv::ReaderBuilder::new();
    // Only a spreadsheet quotes; elsewhere `"` is a token.
    reader.has_headers(false).delimiter(separator).quoting(b",;".contains(&separator));
    let rows = reader
        .from_reader(text.as_bytes())
        .into_records()
        .collect::<std::result::Result<Vec<_>, _>>()
        .ok()?;
    let has_header = !rows.first()?.iter().any(|cell| cell.trim().parse::<usize>().is_ok());
    let rows = Some(&rows[usize::from(has_header)..]).filter(|rows| rows.len() > 1)?;
    (0..2).find_map(|ids| {
        let entry = |row: &csv::StringRecord| {
            Some((row.get(1 - ids)?.into(), row.get(ids)?.trim().parse().ok()?))
        };
        let numbered = rows.iter().map(entry).collect::<Option<Vec<(String, _)>>>()?;
        let has_words = numbered.iter().any(|(token, _)| numeral::parse(token).is_none());
        Vocabulary::by_id(&numbered).filter(|_| has_words)
    })
}

/// Spaces count here: an alphabet often begins with one.
fn from_plain_lines(lines: &[&str]) -> Vocabulary {
    let token = |written: &str| match written.trim_matches(text::is_gap) {
        "" | "<space>" => " ".to_owned(),
        "\\#" => "#".into(),
        trimmed => unescape(trimmed).into(),
    };
    let unquoted = |cell: &str| token(cell.trim().trim_matches('"'));
    let in_a_line = |tokens| Vocabulary { is_one_line: true, ..Vocabulary::of(tokens) };
    let times = |line: &str, mark| line.matches(mark).count();
    match *lines {
        [line] if times(line, ',') > 1 => in_a_line(line.split(',').map(unquoted).collect()),
        [line] if times(line, ' ') + times(line, '\t') > 1 => {
            in_a_line(text::fields(line).map(token).collect())
        }
        [line] => Vocabulary::of(line.chars().map(String::from).collect()),
        _ => Vocabulary::of(lines.iter().map(|line| token(line)).collect()),
    }
}
