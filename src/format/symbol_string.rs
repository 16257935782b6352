//! A string of input symbols as people type it.

use rustc_hash::FxHashMap;

use super::att::unescape;
use super::{container, npy, text};
use crate::decode::Input;
use crate::error::excerpt;
use crate::fst::{EPSILON, Fst, Hmm, Label, Symbols, look_of};
use crate::{Error, Result, limits};

/// The input that a file or a typed text gives a machine, or the HMM that it is made from.
/// `from_one` says whether numbered observations count from 1; if not given, the numbers decide.
pub fn read_input(
    bytes: &[u8],
    fst: &Fst,
    hmm: Option<&Hmm>,
    from_one: Option<bool>,
) -> Result<Input> {
    let mut warnings = Vec::new();
    let text = written(bytes, &mut warnings)?;
    let input = match hmm {
        Some(hmm) => Input::observations(hmm, &observations(&text, hmm, from_one, &mut warnings)?),
        None => Input::symbols(fst, &split(&text, fst.inputs(), &mut warnings)?),
    };
    Ok(input?.with_warnings(warnings))
}

/// The text of a file, or the items of a NumPy vector.
pub(super) fn written(bytes: &[u8], warnings: &mut Vec<String>) -> Result<String> {
    let bytes = container::unpacked(bytes)?;
    if !npy::recognises(&bytes) {
        let text = text::decode(&bytes, warnings)?;
        return Ok(headed_column(&text, warnings).unwrap_or_else(|| text.into()));
    }
    let array = npy::Array::read(&bytes)?;
    let rows = array
        .as_list()
        .map(|items| vec![items])
        .or_else(|| (!array.is_float()).then(|| array.as_rows())?);
    let rows = rows.ok_or(Error::Mismatch("The array is not a list of symbols.".into()))?;
    Ok(Vec::from_iter(rows.iter().map(|row| row.join(" "))).join("\n"))
}

/// The column of a spreadsheet whose header says that it has the observations.
fn headed_column(text: &str, warnings: &mut Vec<String>) -> Option<String> {
    fn cells(line: &str) -> impl Iterator<Item = &str> {
        line.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'))
    }
    let mut lines = text::lines(text).map(|(_, line)| line);
    let is_head = |cell: &str| {
        ["obs", "observation", "observations", "observed"].contains(&cell.to_lowercase().as_str())
    };
    let (at, head) = cells(lines.next()?).enumerate().find(|&(_, cell)| is_head(cell))?;
    let column = lines
        .map(|line| cells(line).nth(at))
        .collect::<Option<Vec<_>>>()
        .filter(|column| column.len() > 1)?;
    warnings.push(format!("The input was read from the column “{head}”."));
    Some(column.join(" "))
}

pub(super) fn observations(
    text: &str,
    hmm: &Hmm,
    from_one: Option<bool>,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>> {
    let names = hmm.observations();
    let mut doubts = Vec::new();
    let from_zero = split(text, names, &mut doubts)?;
    if hmm.has_numbered_observations && from_one != Some(false) && !from_zero.is_empty() {
        let count = names.count() - 1;
        let shifted_names = Symbols::from_names((1..=count).map(|number| number.to_string()));
        let shifted = split(text, &shifted_names, &mut Vec::new())?;
        let fits = |symbols: &[String], names: &Symbols| {
            symbols.iter().all(|symbol| is_known(names, symbol))
        };
        // Read from 0, `10` among ten symbols would fall apart into 1 and 0.
        let fits_from_zero = fits(&from_zero, names) && from_zero.len() <= shifted.len();
        let fits_from_one = fits(&shifted, &shifted_names);
        if from_one.unwrap_or(fits_from_one && !fits_from_zero) {
            if from_one.is_none() {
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
    warnings.extend(doubts);
    Ok(from_zero)
}

pub(super) fn is_known(alphabet: &Symbols, name: &str) -> bool {
    alphabet.find_alike(name).is_some_and(|label| label != EPSILON)
}

/// Symbols stand between blanks or commas. A word outside the alphabet is split into symbols of it
/// where it can be, as `GATTACA` is. FASTA's `>` title line is skipped.
pub(super) fn split(
    text: &str,
    alphabet: &Symbols,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>> {
    let known = |name: &str| is_known(alphabet, name);
    let space_is_a_letter = known(" ")
        && alphabet
            .names()
            .filter(|name| name.chars().count() > 1)
            .all(|name| name.starts_with(['<', '+', '@']));
    let lines = text::lines(text).filter(|(_, line)| !line.starts_with('>') || known(">"));
    let mut words = Vec::new();
    for field in lines.flat_map(|(_, line)| text::fields(line)).map(unescape) {
        // Lists are also pasted from programs, with their brackets and quotes.
        let separates =
            |c: char| !space_is_a_letter && ",;[]()'\"".contains(c) && !known(&c.to_string());
        match known(&field) || !field.contains(separates) {
            true => words.push(field.into_owned()),
            false => words.extend(parts_of(&field, separates, known)),
        }
        limits::FRAMES.check(words.len())?;
    }
    // Among numbers that are symbols, one that is not is a mistake, and not a run of digits.
    let are_apart = 2 * words.iter().filter(|word| known(word)).count() >= words.len();
    let (mut splitter, mut symbols) = (None, Vec::<String>::new());
    for word in words {
        // A space that is spelled out, as a symbol, stands for itself.
        if space_is_a_letter && word != " " && symbols.last().is_some_and(|last| last != " ") {
            symbols.push(" ".into());
        }
        let whole = word
            .contains('.')
            .then(|| word.parse::<f64>().ok())
            .flatten()
            .map(|number| number.to_string());
        if known(&word) || (are_apart && !space_is_a_letter && word.parse::<u64>().is_ok()) {
            symbols.push(word);
        } else if let Some(whole) = whole.filter(|whole| known(whole)) {
            symbols.push(whole);
        } else {
            symbols.extend(
                splitter.get_or_insert_with(|| Splitter::new(alphabet)).split(&word, warnings)?,
            );
        }
        limits::FRAMES.check(symbols.len())?;
    }
    Ok(symbols)
}

/// Commas go first, so that `[noise],a` keeps its brackets if they are part of a symbol.
fn parts_of(
    field: &str,
    separates: impl Fn(char) -> bool,
    known: impl Fn(&str) -> bool,
) -> Vec<String> {
    let items = field.split(|c| matches!(c, ',' | ';') && separates(c));
    let bare = items.map(|item| if known(item) { item } else { item.trim_matches(&separates) });
    bare.filter(|item| !item.is_empty()).take(limits::FRAMES.most + 1).map(Into::into).collect()
}

/// Finds the ways in which a word is a row of an alphabet's symbols.
struct Splitter<'a> {
    alphabet: &'a Symbols,
    by_look: FxHashMap<String, Label>,
    longest: usize,
    has_warned: bool,
}

impl<'a> Splitter<'a> {
    fn new(alphabet: &'a Symbols) -> Self {
        let labels = (1..alphabet.count() as Label).rev();
        let by_look =
            FxHashMap::from_iter(labels.map(|label| (look_of(alphabet.name(label)), label)));
        let longest = by_look.keys().map(String::len).max().unwrap_or(0).min(200);
        Self { alphabet, by_look, longest, has_warned: false }
    }

    /// The symbols that the text begins with, shortest first, each with its length.
    fn starting(&self, text: &str) -> impl Iterator<Item = (usize, Label)> {
        (1..=self.longest.min(text.len()))
            .filter_map(move |length| Some((length, *self.by_look.get(text.get(..length)?)?)))
    }

    fn split(&mut self, word: &str, warnings: &mut Vec<String>) -> Result<Vec<String>> {
        limits::FRAMES.check(word.len() / self.longest.max(4))?;
        let look = look_of(word);
        // From each place, in how many ways the rest splits; 2 stands for any more.
        let mut ways = vec![0u8; look.len() + 1];
        ways[look.len()] = 1;
        for (at, _) in look.char_indices().rev() {
            ways[at] = self
                .starting(&look[at..])
                .fold(0, |sum, (length, _)| (sum + ways[at + length]).min(2));
        }
        if ways[0] == 0 {
            return Ok(self.blame(word));
        }
        let walk = |takes_longest: bool| {
            let (mut at, mut symbols) = (0, Vec::new());
            loop {
                let mut onward =
                    self.starting(&look[at..]).filter(|&(length, _)| ways[at + length] > 0);
                let Some((length, label)) =
                    (if takes_longest { onward.last() } else { onward.next() })
                else {
                    return symbols;
                };
                symbols.push(self.alphabet.name(label).to_owned());
                at += length;
            }
        };
        let (shortest, longest) = (walk(false), (ways[0] > 1).then(|| walk(true)));
        let Some(longest) = longest else { return Ok(shortest) };
        // Letter by letter is what people expect where it works; else, symbols are as long as can be.
        let is_spelled = shortest.len() == word.chars().count();
        let (chosen, other) = if is_spelled { (shortest, longest) } else { (longest, shortest) };
        if !std::mem::replace(&mut self.has_warned, true) {
            let [word, chosen, other] = [word, &chosen.join(" "), &other.join(" ")].map(excerpt);
            warnings.push(format!("“{word}” splits in more than one way. It was read as “{chosen}”, not “{other}”; spaces settle it."));
        }
        Ok(chosen)
    }

    /// One stray letter should be blamed alone, not with its whole line.
    fn blame(&self, word: &str) -> Vec<String> {
        let letters = || word.chars().map(String::from);
        let known = letters().filter(|letter| is_known(self.alphabet, letter)).count();
        if 2 * known > letters().count() {
            letters().take(limits::FRAMES.most + 1).collect()
        } else {
            vec![word.into()]
        }
    }
}
