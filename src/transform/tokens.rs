//! The tokens of an acoustic model, in which words are spelled.
//!
//! A token here is an output unit of the model: a letter, a phone or a word piece. A topology is
//! the transducer T, such as the CTC topology, that reads one label for each frame and writes
//! tokens. A separator is a token that marks the boundary between words, such as `|`.

use crate::fst::{
    BoundaryMarking, Fst, Label, Shared, Side, Symbols, byte_of_token, is_separator, is_special,
};

/// Returns whether a token stands between words, either as a separator or as silence.
pub(crate) fn is_pause(token: &str) -> bool {
    is_separator(token) || token == "▁" || is_silence(token)
}

fn is_silence(token: &str) -> bool {
    ["sil", "SIL", "<sil>", "<SIL>"].contains(&token)
}

/// The tokens that are available for spelling words.
pub(crate) struct TokenInventory {
    pub symbols: Shared<Symbols>,
    /// For each label of `symbols`, whether it may be used. A topology's table can list labels that
    /// its arcs never write.
    is_available: Vec<bool>,
    pub(super) marking: BoundaryMarking,
    /// The length in characters of the longest token, apart from special tokens such as `<unk>`.
    pub(super) max_token_length: usize,
    /// Whether there are tokens such as `<0xC3>`, which spell the letters that have no token.
    pub(super) has_byte_tokens: bool,
    /// The tokens that are only a boundary between words, such as the separator or a lone `▁`.
    pub(super) boundaries: Vec<Label>,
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
        let marking = symbols.boundary_marking();
        let available =
            || (0..symbols.count() as Label).filter(|&label| is_available[label as usize]);
        let plain = || available().filter(|_| marking == BoundaryMarking::Plain);
        let separators = plain().filter(|&label| is_separator(symbols.name(label)));
        let ordinary =
            available().map(|label| symbols.name(label)).filter(|name| !is_special(name));
        // If the vocabulary has any other separator, `|` is an ordinary character.
        let separator = separators.min_by_key(|&label| symbols.name(label) == "|");
        let is_boundary = |&label: &Label| match (marking, symbols.name(label)) {
            (BoundaryMarking::Plain, _) => Some(label) == separator,
            (BoundaryMarking::ByteLevel, name) => name == "Ġ",
            (_, name) => name == "▁" || (is_separator(name) && name != "|"),
        };
        Self {
            max_token_length: ordinary.map(|name| name.chars().count()).max().unwrap_or(0),
            has_byte_tokens: available().any(|label| byte_of_token(symbols.name(label)).is_some()),
            boundaries: available().filter(is_boundary).collect(),
            separator,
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

    /// Returns whether a token stands for one byte, as `<0xC3>` does.
    pub(super) fn is_byte(&self, token: Label) -> bool {
        self.has_byte_tokens && byte_of_token(self.symbols.name(token)).is_some()
    }
}
