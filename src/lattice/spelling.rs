//! Reads output labels as text, so that the passes that compare words work alike on whole words, on word
//! pieces and on letters.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::fst::{Label, Symbols};

/// A byte of UTF-8, or [`BOUNDARY`].
pub(super) type Code = u16;
/// The boundary between two words. Several boundaries in a row count as one.
pub(super) const BOUNDARY: Code = 256;

/// Splits a word into the units in which errors are counted.
type Split<'a> = &'a dyn Fn(&str) -> Vec<String>;

/// Returns the bytes of a letter or a word piece.
type Detokenize = Box<dyn Fn(&str) -> Vec<u8>>;

/// Gives the codes of each output label.
pub struct Spelling<'a> {
    outputs: &'a Symbols,
    /// This is `None` if the labels are whole words.
    detokenize: Option<Detokenize>,
    units: Option<(Split<'a>, &'a dyn Fn(char) -> bool)>,
    known: FxHashMap<Label, Rc<[Code]>>,
}

pub(super) fn codes_of(text: &str) -> impl Iterator<Item = Code> {
    text.bytes().map(Code::from)
}

impl<'a> Spelling<'a> {
    /// Reads the labels as the words that a decode prints.
    pub(super) fn of_words(outputs: &'a Symbols) -> Self {
        let detokenize =
            outputs.are_subword_units().then(|| Box::new(outputs.byte_detokenizer()) as _);
        Self { outputs, detokenize, units: None, known: FxHashMap::default() }
    }

    /// Reads the labels as the units in which errors are counted. `split` gives the units of a whole word,
    /// and `stands_alone` says whether a letter of a word piece is a unit by itself.
    pub fn of_units(
        outputs: &'a Symbols,
        split: Split<'a>,
        stands_alone: &'a dyn Fn(char) -> bool,
    ) -> Self {
        Self { units: Some((split, stands_alone)), ..Self::of_words(outputs) }
    }

    /// Returns the codes of a label, which must not be ε.
    pub(super) fn codes(&mut self, label: Label) -> Rc<[Code]> {
        if let Some(codes) = self.known.get(&label) {
            return codes.clone();
        }
        let name = self.outputs.name(label);
        let whole = |unit: &str| {
            [BOUNDARY].into_iter().chain(codes_of(unit)).chain([BOUNDARY]).collect::<Vec<_>>()
        };
        let codes: Rc<[Code]> = match (self.outputs.letter(label), &self.detokenize, self.units) {
            (Some((letter, true)), ..) => self.piece(letter.as_bytes()).into(),
            (Some((letter, false)), ..) => self.piece(format!(" {letter}").as_bytes()).into(),
            (None, Some(detokenize), _) => self.piece(&detokenize(name)).into(),
            (None, None, Some((split, _))) => {
                split(name).iter().flat_map(|unit| whole(unit)).collect()
            }
            (None, None, None) => whole(name).into(),
        };
        self.known.insert(label, codes.clone());
        codes
    }

    /// Returns the codes of a part of a word, in which a space is a boundary.
    fn piece(&self, bytes: &[u8]) -> Vec<Code> {
        let mut text = bytes.to_vec();
        if let (Ok(letters), Some((split, stands_alone))) = (str::from_utf8(bytes), self.units) {
            let spaced = |letter: char| match split(&letter.to_string()).is_empty() {
                // The letter is dropped, as punctuation may be. An apostrophe is kept inside a word.
                true if letter != '\'' => " ".into(),
                _ if stands_alone(letter) => format!(" {letter} "),
                _ => letter.to_string(),
            };
            let is_noise = letters.len() > 1 && split(letters).is_empty();
            text = if is_noise {
                " ".into()
            } else {
                letters.chars().map(spaced).collect::<String>().into()
            };
        }
        text.into_iter().map(|byte| if byte == b' ' { BOUNDARY } else { byte.into() }).collect()
    }
}
