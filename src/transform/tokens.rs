//! The units that a topology writes, and how words are cut into them.

use crate::fst::{Fst, Label, Piece, Shared, Side, Symbols, WORD_START, is_separator, is_special};

/// Whether a token stands between words: a separator, or silence.
pub(crate) fn is_pause(token: &str) -> bool {
    is_separator(token) || is_silence(token)
}

fn is_silence(token: &str) -> bool {
    ["sil", "SIL", "<sil>", "<SIL>"].contains(&token)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Marking {
    /// Letters or phones, perhaps with a separator between words.
    Plain,
    /// SentencePiece: `▁` begins a word.
    Starts,
    /// WordPiece: `##` begins a piece that is not a word's first.
    Continuations,
}

pub(crate) struct Tokens {
    pub symbols: Shared<Symbols>,
    is_written: Vec<bool>,
    marking: Marking,
    /// In characters.
    longest: usize,
    pub separator: Option<Label>,
    pub silence: Option<Label>,
}

impl Tokens {
    pub fn written_by(topology: &Fst) -> Self {
        Self::new(topology.0.outputs.clone(), topology.uses(Side::Output))
    }

    /// A CTC vocabulary's.
    pub fn listed(tokens: &[String]) -> Self {
        let mut symbols = Symbols::from_names(tokens);
        symbols.are_tokens = true;
        let is_written = vec![true; symbols.count()];
        Self::new(symbols.into(), is_written)
    }

    fn new(symbols: Shared<Symbols>, mut is_written: Vec<bool>) -> Self {
        is_written[0] = false;
        let marking = match () {
            () if symbols.has_word_pieces() => Marking::Starts,
            () if symbols.has_continuations() => Marking::Continuations,
            () => Marking::Plain,
        };
        let written = || (0..symbols.count() as Label).filter(|&label| is_written[label as usize]);
        let plain = || written().filter(|_| marking == Marking::Plain);
        let separators = plain().filter(|&label| is_separator(symbols.name(label)));
        let ordinary = written().map(|label| symbols.name(label)).filter(|name| !is_special(name));
        Self {
            longest: ordinary.map(|name| name.chars().count()).max().unwrap_or(0),
            // Beside any other separator, a bar is a bar.
            separator: separators.min_by_key(|&label| symbols.name(label) == "|"),
            silence: plain().find(|&label| is_silence(symbols.name(label))),
            marking,
            is_written,
            symbols,
        }
    }

    pub fn find(&self, name: &str) -> Option<Label> {
        let label =
            if name.is_ascii() { self.symbols.find(name) } else { self.symbols.find_alike(name) };
        label.filter(|&label| self.is_written[label as usize])
    }

    /// As [`Self::find`], where any separator means this one.
    pub fn find_unit(&self, name: &str) -> Option<Label> {
        self.find(name).or(self.separator.filter(|_| is_separator(name)))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.names().filter(|name| self.find(name).is_some())
    }

    /// The text that a word's tokens make up, in whichever case they can, and every way to cut it.
    pub fn spell(&self, word: &str, pieces: &mut Vec<Piece>) -> Option<(String, Case)> {
        if is_special(word) {
            pieces.clear();
            pieces.push(Piece { from: 0, to: 1, unit: self.find(word)? });
            return Some((word.into(), Case::AsWritten));
        }
        let mut attempt = |word: &str| {
            let text = match self.marking {
                Marking::Starts => {
                    format!("{WORD_START}{}", word.replace(' ', &WORD_START.to_string()))
                }
                _ => word.into(),
            };
            self.cut(&text, pieces).then_some(text)
        };
        let as_written = attempt(word).map(|text| (text, Case::AsWritten));
        as_written.or_else(|| {
            let text = attempt(&word.to_lowercase()).or_else(|| attempt(&word.to_uppercase()))?;
            Some((text, Case::Changed))
        })
    }

    /// Fills `pieces` with those that lie on some way through the text, by byte positions.
    fn cut(&self, text: &str, pieces: &mut Vec<Piece>) -> bool {
        let mut is_reached = vec![false; text.len() + 1];
        is_reached[0] = true;
        pieces.clear();
        for (from, _) in text.char_indices() {
            if !is_reached[from] {
                continue;
            }
            for (at, letter) in text[from..].char_indices().take(self.longest) {
                let to = from + at + letter.len_utf8();
                let unit = match self.marking {
                    Marking::Continuations if from > 0 => {
                        self.find(&format!("##{}", &text[from..to]))
                    }
                    _ => self.find_unit(&text[from..to]),
                };
                // A separator that began a word could not be told from one before it.
                if let Some(unit) = unit.filter(|&unit| from > 0 || Some(unit) != self.separator) {
                    is_reached[to] = true;
                    pieces.push(Piece { from, to, unit });
                }
            }
        }
        let mut leads_to_end = is_reached;
        leads_to_end[..text.len()].fill(false);
        for piece in pieces.iter().rev() {
            leads_to_end[piece.from] |= leads_to_end[piece.to];
        }
        pieces.retain(|piece| leads_to_end[piece.to]);
        !pieces.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    AsWritten,
    Changed,
}
