//! Joins output symbols into readable text. The symbols may be whole words, or tokens that are
//! smaller than words: letters, SentencePiece pieces or WordPiece pieces.

use super::Symbols;

/// The character with which SentencePiece marks the start of a word.
pub(crate) const WORD_START: char = '▁';

/// Returns whether a token is a special one in brackets, such as `<unk>` or `[PAD]`.
pub(crate) fn is_special(token: &str) -> bool {
    token.len() > 2 && matches!(token.as_bytes(), [b'<', .., b'>'] | [b'[', .., b']'])
}

/// Returns whether a token is one of the usual names for the space between words.
pub(crate) fn is_separator(token: &str) -> bool {
    [" ", "|", "<space>", "<SPACE>"].contains(&token)
}

impl Symbols {
    /// Returns whether the table is in SentencePiece's style, with `▁` at the start of each word.
    pub(crate) fn has_word_start_marks(&self) -> bool {
        self.names().any(|name| name.contains(WORD_START))
    }

    /// Returns whether the table is a CTC vocabulary in WordPiece's style, with `##` on each piece
    /// that continues a word.
    pub(crate) fn has_continuation_marks(&self) -> bool {
        self.are_tokens && self.names().any(|name| name.len() > 2 && name.starts_with("##"))
    }

    /// Guesses whether the symbols are letters or word pieces, as opposed to words or phones. The
    /// table's origin may be known: `are_words` marks a lexicon's words, and `are_tokens` a CTC
    /// vocabulary, for which weaker evidence is enough.
    pub(crate) fn are_subword_units(&self) -> bool {
        if self.are_words {
            return false;
        }
        let mut ordinary = self.names().filter(|name| !is_special(name));
        let are_letters = ordinary.all(|name| name.chars().count() == 1);
        let has_separator = self.names().any(is_separator);
        self.has_word_start_marks()
            || self.has_continuation_marks()
            || self.find(" ").is_some()
            || (are_letters && has_separator)
            || (self.are_tokens && (are_letters || has_separator))
    }

    /// Returns a function that maps a letter or a word piece to the text that it adds, including
    /// any space.
    pub(crate) fn detokenizer(&self) -> impl Fn(&str) -> String + use<> {
        // `|` stands for a space only if the table has neither a real space nor `▁`.
        let bar_is_space = self.find(" ").is_none() && !self.has_word_start_marks();
        let has_continuations = self.has_continuation_marks();
        move |token| match token {
            "|" if !bar_is_space => token.into(),
            _ if is_separator(token) => " ".into(),
            _ if has_continuations => {
                // In WordPiece, a piece without `##` starts a new word.
                token.strip_prefix("##").map_or_else(|| format!(" {token}"), Into::into)
            }
            _ => token.replace(WORD_START, " "),
        }
    }

    /// Joins output symbols into text, with single spaces between the words.
    pub(crate) fn join_as_text(&self, output: &[String]) -> String {
        if !self.are_subword_units() {
            return output.join(" ");
        }
        let text: String = output.iter().map(String::as_str).map(self.detokenizer()).collect();
        Vec::from_iter(text.split(' ').filter(|word| !word.is_empty())).join(" ")
    }
}
