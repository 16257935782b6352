//! The tokens of an acoustic model, and the segmentation of words into those tokens.
//!
//! A token here is an output unit of the model: a letter, a phone or a word piece. A topology is
//! the transducer T, such as the CTC topology, that reads one label for each frame and writes
//! tokens. A separator is a token that marks the boundary between words, such as `|`.

use crate::fst::{
    Fst, Label, Shared, Side, Symbols, UnitSpan, WORD_START, is_separator, is_special,
};

/// Returns whether a token stands between words, either as a separator or as silence.
pub(crate) fn is_pause(token: &str) -> bool {
    is_separator(token) || is_silence(token)
}

fn is_silence(token: &str) -> bool {
    ["sil", "SIL", "<sil>", "<SIL>"].contains(&token)
}

/// The way in which a vocabulary marks the boundaries of words.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BoundaryMarking {
    /// The tokens are letters or phones, and there may be a separator between words.
    Plain,
    /// A token that begins a word has the prefix `▁`, as in SentencePiece.
    WordStart,
    /// A token that does not begin a word has the prefix `##`, as in WordPiece.
    Continuation,
}

/// The tokens that are available for spelling words.
pub(crate) struct TokenInventory {
    pub symbols: Shared<Symbols>,
    /// For each label of `symbols`, whether it may be used. A topology's table can list labels that
    /// its arcs never write.
    is_available: Vec<bool>,
    marking: BoundaryMarking,
    /// The length in characters of the longest token, apart from special tokens such as `<unk>`.
    max_token_length: usize,
    /// The token that separates words, if there is one. Vocabularies of word pieces have none.
    pub separator: Option<Label>,
    /// The silence token, if there is one. Vocabularies of word pieces have none.
    pub silence: Option<Label>,
}

impl TokenInventory {
    /// Returns the tokens that occur as output labels on the topology's arcs.
    pub fn from_topology(topology: &Fst) -> Self {
        Self::new(topology.0.outputs.clone(), topology.label_usage(Side::Output))
    }

    /// Returns the tokens of a CTC vocabulary.
    pub fn from_vocabulary(tokens: &[String]) -> Self {
        let mut symbols = Symbols::from_names(tokens);
        symbols.are_tokens = true;
        let is_available = vec![true; symbols.count()];
        Self::new(symbols.into(), is_available)
    }

    fn new(symbols: Shared<Symbols>, mut is_available: Vec<bool>) -> Self {
        // Label 0 is ε.
        is_available[0] = false;
        let marking = if symbols.has_word_start_marks() {
            BoundaryMarking::WordStart
        } else if symbols.has_continuation_marks() {
            BoundaryMarking::Continuation
        } else {
            BoundaryMarking::Plain
        };
        let available =
            || (0..symbols.count() as Label).filter(|&label| is_available[label as usize]);
        let plain = || available().filter(|_| marking == BoundaryMarking::Plain);
        let separators = plain().filter(|&label| is_separator(symbols.name(label)));
        let ordinary =
            available().map(|label| symbols.name(label)).filter(|name| !is_special(name));
        Self {
            max_token_length: ordinary.map(|name| name.chars().count()).max().unwrap_or(0),
            // If the vocabulary has any other separator, `|` is an ordinary character.
            separator: separators.min_by_key(|&label| symbols.name(label) == "|"),
            silence: plain().find(|&label| is_silence(symbols.name(label))),
            marking,
            is_available,
            symbols,
        }
    }

    /// Returns the label of the available token with this name. A name that is not ASCII also
    /// matches a token that looks the same but has other code points.
    pub fn find(&self, name: &str) -> Option<Label> {
        let label = if name.is_ascii() {
            self.symbols.find(name)
        } else {
            self.symbols.find_normalised(name)
        };
        label.filter(|&label| self.is_available[label as usize])
    }

    /// Returns the token for one unit (a phone or some letters) of a pronunciation or a spelling.
    /// It is the same as [`Self::find`], except that any separator matches this vocabulary's
    /// separator.
    pub fn find_unit(&self, name: &str) -> Option<Label> {
        self.find(name).or(self.separator.filter(|_| is_separator(name)))
    }

    /// Returns the names of the available tokens.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.names().filter(|name| self.find(name).is_some())
    }

    /// Fills `pieces` with every token that occurs in some segmentation of `word`. Tries the word
    /// as it is written, then in lower case, and then in upper case.
    ///
    /// Returns the text that was segmented, with any `▁` added, and whether its case was changed.
    /// Returns `None` if the word cannot be spelled. A special word such as `<unk>` must be a
    /// single token.
    pub fn spell(&self, word: &str, pieces: &mut Vec<UnitSpan>) -> Option<(String, Case)> {
        if is_special(word) {
            pieces.clear();
            pieces.push(UnitSpan { from: 0, to: 1, unit: self.find(word)? });
            return Some((word.into(), Case::AsWritten));
        }
        let mut try_segment = |word: &str| {
            let text = match self.marking {
                BoundaryMarking::WordStart => {
                    format!("{WORD_START}{}", word.replace(' ', &WORD_START.to_string()))
                }
                _ => word.into(),
            };
            self.segment(&text, pieces).then_some(text)
        };
        let as_written = try_segment(word).map(|text| (text, Case::AsWritten));
        as_written.or_else(|| {
            let text =
                try_segment(&word.to_lowercase()).or_else(|| try_segment(&word.to_uppercase()))?;
            Some((text, Case::Changed))
        })
    }

    /// Fills `pieces` with the tokens that lie on some complete segmentation of `text`, each with
    /// its range of bytes. Returns whether there is such a segmentation.
    fn segment(&self, text: &str, pieces: &mut Vec<UnitSpan>) -> bool {
        // The forward pass finds the tokens that can follow a segmentation of the text before them.
        let mut is_reached = vec![false; text.len() + 1];
        is_reached[0] = true;
        pieces.clear();
        for (from, _) in text.char_indices() {
            if !is_reached[from] {
                continue;
            }
            for (offset, letter) in text[from..].char_indices().take(self.max_token_length) {
                let to = from + offset + letter.len_utf8();
                let unit = match self.marking {
                    BoundaryMarking::Continuation if from > 0 => {
                        self.find(&format!("##{}", &text[from..to]))
                    }
                    _ => self.find_unit(&text[from..to]),
                };
                // A word may not begin with the separator, which would be taken for the boundary
                // before the word.
                if let Some(unit) = unit.filter(|&unit| from > 0 || Some(unit) != self.separator) {
                    is_reached[to] = true;
                    pieces.push(UnitSpan { from, to, unit });
                }
            }
        }
        // The backward pass keeps the tokens after which the end of the text can be reached.
        let mut leads_to_end = is_reached;
        leads_to_end[..text.len()].fill(false);
        for piece in pieces.iter().rev() {
            leads_to_end[piece.from] |= leads_to_end[piece.to];
        }
        pieces.retain(|piece| leads_to_end[piece.to]);
        !pieces.is_empty()
    }
}

/// Whether a word could be spelled as it was written, or only after a change of case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    AsWritten,
    Changed,
}
