//! Parses the sequence of input symbols that a user types or opens for decoding.
//!
//! Symbols may be separated by spaces or commas (`a b c`), pasted as a list (`['a', 'b']`), or run
//! together (`GATTACA`). The last form is segmented into the alphabet's symbols by dynamic
//! programming.

use rustc_hash::FxHashMap;

use super::att::unescape;
use super::{container, encoding, npy, text};
use crate::decode::Input;
use crate::error::excerpt;
use crate::fst::{EPSILON, Fst, Hmm, Label, Symbols, normalised_name};
use crate::{Error, Result, limits};

/// Returns the decoder input that a file or a typed text gives for `fst`. `hmm` is the HMM that
/// `fst` was built from, if any. `counts_from_one` says whether an HMM's numbered observations
/// count from 1. If it is `None`, that is inferred from the numbers.
pub fn read_input(
    bytes: &[u8],
    fst: &Fst,
    hmm: Option<&Hmm>,
    counts_from_one: Option<bool>,
) -> Result<Input> {
    let mut warnings = Vec::new();
    let text = read_text(bytes, &mut warnings)?;
    let input = match hmm {
        Some(hmm) => Input::observations(
            hmm,
            &parse_observations(&text, hmm, counts_from_one, &mut warnings)?,
        ),
        None => Input::symbols(fst, &split_symbols(&text, fst.inputs(), &mut warnings)?),
    };
    Ok(input?.with_warnings(warnings))
}

/// Returns the symbols in a file as text: the file's own text, a spreadsheet's column of
/// observations, or the elements of a NumPy array.
pub(crate) fn read_text(bytes: &[u8], warnings: &mut Vec<String>) -> Result<String> {
    let bytes = container::gunzip_if_needed(bytes)?;
    if !npy::recognises(&bytes) {
        let text = encoding::decode(&bytes, warnings)?;
        return Ok(observation_column(&text, warnings).unwrap_or_else(|| text.into()));
    }
    let array = npy::Array::read(&bytes)?;
    // A matrix of floats holds scores, so only a matrix of integers or text is accepted.
    let rows = array
        .as_list()
        .map(|items| vec![items])
        .or_else(|| (!array.is_float()).then(|| array.as_rows())?);
    let rows = rows.ok_or(Error::Mismatch("The array is not a list of symbols.".into()))?;
    Ok(Vec::from_iter(rows.iter().map(|row| row.join(" "))).join("\n"))
}

/// Returns the cells of a spreadsheet's column whose heading is `obs` or the like, joined by
/// spaces.
fn observation_column(text: &str, warnings: &mut Vec<String>) -> Option<String> {
    fn cells(line: &str) -> impl Iterator<Item = &str> {
        line.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'))
    }
    let mut lines = text::lines(text).map(|(_, line)| line);
    let is_heading = |cell: &str| {
        ["obs", "observation", "observations", "observed"].contains(&cell.to_lowercase().as_str())
    };
    let (index, heading) = cells(lines.next()?).enumerate().find(|&(_, cell)| is_heading(cell))?;
    let column = lines
        .map(|line| cells(line).nth(index))
        .collect::<Option<Vec<_>>>()
        .filter(|column| column.len() > 1)?;
    warnings.push(format!("The input was read from the column “{heading}”."));
    Some(column.join(" "))
}

/// Splits a text into an HMM's observation symbols. If the HMM's observations are only numbered, a
/// text that counts them from 1 is converted to count from 0.
pub(crate) fn parse_observations(
    text: &str,
    hmm: &Hmm,
    counts_from_one: Option<bool>,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>> {
    let names = hmm.observations();
    let mut split_warnings = Vec::new();
    let from_zero = split_symbols(text, names, &mut split_warnings)?;
    if hmm.has_numbered_observations && counts_from_one != Some(false) && !from_zero.is_empty() {
        // The table's count includes ε.
        let count = names.count() - 1;
        let shifted_names = Symbols::from_names((1..=count).map(|number| number.to_string()));
        let shifted = split_symbols(text, &shifted_names, &mut Vec::new())?;
        let fits = |symbols: &[String], names: &Symbols| {
            symbols.iter().all(|symbol| is_known(names, symbol))
        };
        // With ten symbols counted from 0, `10` would seem to fit by being split into 1 and 0. The
        // comparison of lengths rules that out.
        let fits_from_zero = fits(&from_zero, names) && from_zero.len() <= shifted.len();
        let fits_from_one = fits(&shifted, &shifted_names);
        if counts_from_one.unwrap_or(fits_from_one && !fits_from_zero) {
            if counts_from_one.is_none() {
                warnings.push(format!("The observations reach {count} and have no 0, so they were counted from 1. States are counted from 0."));
            }
            let unshift = |(index, symbol): (usize, &String)| match shifted_names.find(symbol) {
                Some(label) if label != EPSILON => Ok(names.name(label).to_owned()),
                _ => Err(Error::UnknownSymbol {
                    symbol: excerpt(symbol),
                    position: index + 1,
                    known: format!("1 to {count}"),
                }),
            };
            return shifted.iter().enumerate().map(unshift).collect();
        }
        if fits_from_one {
            warnings.push("The observations were counted from 0, although none is 0. The setting “count from” changes that.".into());
        }
    }
    warnings.extend(split_warnings);
    Ok(from_zero)
}

/// Returns whether the alphabet has this symbol, or one that looks the same, other than as ε.
pub(crate) fn is_known(alphabet: &Symbols, name: &str) -> bool {
    alphabet.find_normalised(name).is_some_and(|label| label != EPSILON)
}

/// Splits a text into symbols at whitespace and commas. A word that is not in the alphabet is
/// segmented into symbols where possible, as `GATTACA` is. A FASTA title line (`>…`) is skipped.
/// Unknown symbols are returned too, for the caller to report.
pub(crate) fn split_symbols(
    text: &str,
    alphabet: &Symbols,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>> {
    let known = |name: &str| is_known(alphabet, name);
    // In an alphabet of characters that includes the space, the spaces between words are symbols.
    // Such an alphabet may also have special symbols like `<unk>`, `+Noun` and `@0@`.
    let space_is_a_letter = known(" ")
        && alphabet
            .names()
            .filter(|name| name.chars().count() > 1)
            .all(|name| name.starts_with(['<', '+', '@']));
    let lines = text::lines(text).filter(|(_, line)| !line.starts_with('>') || known(">"));
    let mut words = Vec::new();
    for field in lines.flat_map(|(_, line)| text::fields(line)).map(unescape) {
        // A list that is pasted from a program has brackets and quotes, which are not symbols.
        let separates =
            |c: char| !space_is_a_letter && ",;[]()'\"".contains(c) && !known(&c.to_string());
        match known(&field) || !field.contains(separates) {
            true => words.push(field.into_owned()),
            false => words.extend(split_list_items(&field, separates, known)),
        }
        limits::FRAMES.check(words.len())?;
    }
    // If at least half of the words are symbols, an unknown number is a mistake, and not several
    // one-digit symbols run together.
    let are_mostly_symbols = 2 * words.iter().filter(|word| known(word)).count() >= words.len();
    let mut segmenter = None;
    let mut symbols: Vec<String> = Vec::new();
    for word in words {
        // Put a space between words, unless an escaped space (`@_SPACE_@`) is already there.
        if space_is_a_letter && word != " " && symbols.last().is_some_and(|last| last != " ") {
            symbols.push(" ".into());
        }
        // A number such as `2.0` may stand for the symbol `2`.
        let canonical_number = word
            .contains('.')
            .then(|| word.parse::<f64>().ok())
            .flatten()
            .map(|number| number.to_string());
        if known(&word) || (are_mostly_symbols && !space_is_a_letter && word.parse::<u64>().is_ok())
        {
            symbols.push(word);
        } else if let Some(canonical_number) =
            canonical_number.filter(|canonical_number| known(canonical_number))
        {
            symbols.push(canonical_number);
        } else {
            symbols.extend(
                segmenter.get_or_insert_with(|| Segmenter::new(alphabet)).split(&word, warnings)?,
            );
        }
        limits::FRAMES.check(symbols.len())?;
    }
    Ok(symbols)
}

/// Splits a field at commas and semicolons, and then trims brackets and quotes from each item that
/// is not a symbol. In that order, `[noise],a` keeps its brackets if `[noise]` is a symbol.
fn split_list_items(
    field: &str,
    separates: impl Fn(char) -> bool,
    known: impl Fn(&str) -> bool,
) -> Vec<String> {
    let items = field.split(|c| matches!(c, ',' | ';') && separates(c));
    let bare = items.map(|item| if known(item) { item } else { item.trim_matches(&separates) });
    bare.filter(|item| !item.is_empty())
        .take(limits::FRAMES.current() + 1)
        .map(Into::into)
        .collect()
}

/// Which symbol to take when several can come next in a word.
enum Prefer {
    Shortest,
    Longest,
}

/// Segments words into an alphabet's symbols.
struct Segmenter<'a> {
    alphabet: &'a Symbols,
    /// Each symbol's label by its normalised name, so that Unicode-equivalent spellings match.
    by_normalised_name: FxHashMap<String, Label>,
    /// The length in bytes of the longest symbol, capped at 200 to bound the search.
    max_symbol_bytes: usize,
    /// Whether an ambiguous word has been warned of. One warning is enough.
    has_warned: bool,
}

impl<'a> Segmenter<'a> {
    fn new(alphabet: &'a Symbols) -> Self {
        // Label 0 is ε. The order is reversed so that the lowest label wins among equal names.
        let labels = (1..alphabet.count() as Label).rev();
        let by_normalised_name = FxHashMap::from_iter(
            labels.map(|label| (normalised_name(alphabet.name(label)), label)),
        );
        let max_symbol_bytes =
            by_normalised_name.keys().map(String::len).max().unwrap_or(0).min(200);
        Self { alphabet, by_normalised_name, max_symbol_bytes, has_warned: false }
    }

    /// Returns the length in bytes and the label of each symbol that is a prefix of `text`,
    /// shortest first.
    fn prefixes(&self, text: &str) -> impl Iterator<Item = (usize, Label)> {
        (1..=self.max_symbol_bytes.min(text.len())).filter_map(move |length| {
            Some((length, *self.by_normalised_name.get(text.get(..length)?)?))
        })
    }

    /// Segments a word into symbols, with a warning if there are several ways. The cost is O(n · m)
    /// lookups for a word of n bytes and a longest symbol of m bytes.
    fn split(&mut self, word: &str, warnings: &mut Vec<String>) -> Result<Vec<String>> {
        // Fail early if even the longest symbols or letters (4 bytes in UTF-8) give too many
        // frames.
        limits::FRAMES.check(word.len() / self.max_symbol_bytes.max(4))?;
        let normalised = normalised_name(word);
        // `ways[i]` counts the segmentations of the word from byte i on, saturating at 2.
        let mut ways = vec![0u8; normalised.len() + 1];
        ways[normalised.len()] = 1;
        for (offset, _) in normalised.char_indices().rev() {
            ways[offset] = self
                .prefixes(&normalised[offset..])
                .fold(0, |sum, (length, _)| (sum + ways[offset + length]).min(2));
        }
        if ways[0] == 0 {
            return Ok(self.split_unknown_word(word));
        }
        let segment_greedily = |prefer: Prefer| {
            let (mut offset, mut symbols) = (0, Vec::new());
            loop {
                let mut viable_prefixes = self
                    .prefixes(&normalised[offset..])
                    .filter(|&(length, _)| ways[offset + length] > 0);
                let next = match prefer {
                    Prefer::Shortest => viable_prefixes.next(),
                    Prefer::Longest => viable_prefixes.last(),
                };
                let Some((length, label)) = next else { return symbols };
                symbols.push(self.alphabet.name(label).to_owned());
                offset += length;
            }
        };
        let shortest = segment_greedily(Prefer::Shortest);
        if ways[0] == 1 {
            return Ok(shortest);
        }
        let longest = segment_greedily(Prefer::Longest);
        // Users expect one symbol for each letter where that works. Otherwise the longest symbols
        // win.
        let is_one_per_letter = shortest.len() == word.chars().count();
        let (chosen, other) =
            if is_one_per_letter { (shortest, longest) } else { (longest, shortest) };
        if !self.has_warned {
            self.has_warned = true;
            let [word, chosen, other] = [word, &chosen.join(" "), &other.join(" ")].map(excerpt);
            warnings.push(format!("“{word}” splits in more than one way. It was read as “{chosen}”, not “{other}”; spaces settle it."));
        }
        Ok(chosen)
    }

    /// Handles a word that cannot be segmented. If most of its letters are symbols, returns the
    /// letters, so that the caller's error names only the unknown one. Otherwise returns the word.
    fn split_unknown_word(&self, word: &str) -> Vec<String> {
        let letters = || word.chars().map(String::from);
        let known = letters().filter(|letter| is_known(self.alphabet, letter)).count();
        if 2 * known > letters().count() {
            letters().take(limits::FRAMES.current() + 1).collect()
        } else {
            vec![word.into()]
        }
    }
}

/// Returns whether a text has lines that may each be an input. Those of a FASTA file are one input.
pub(crate) fn has_several_sequences(string: &str) -> bool {
    let lines = || text::lines(string).map(|(_, line)| line.trim());
    let is_sequence = |line: &str| line.chars().count() > 2 && line.parse::<f64>().is_err();
    lines().nth(1).is_some()
        && lines().any(is_sequence)
        && !lines().any(|line| line.starts_with('>'))
        && (lines().all(|line| line.contains([' ', '\t', ','])) || lines().nth(8).is_none())
}
