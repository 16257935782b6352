//! Output symbols as people read them.

use super::Symbols;

pub(crate) const WORD_START: char = '▁';

/// `<unk>`, `[PAD]` and the like.
pub(crate) fn is_special(token: &str) -> bool {
    token.len() > 2 && matches!(token.as_bytes(), [b'<', .., b'>'] | [b'[', .., b']'])
}

pub(crate) fn is_separator(token: &str) -> bool {
    [" ", "|", "<space>", "<SPACE>"].contains(&token)
}

impl Symbols {
    pub(crate) fn has_word_pieces(&self) -> bool {
        self.names().any(|name| name.contains(WORD_START))
    }

    /// WordPiece marks where a word goes on, and not where one starts.
    pub(crate) fn has_continuations(&self) -> bool {
        self.are_tokens && self.names().any(|name| name.len() > 2 && name.starts_with("##"))
    }

    /// Whether these are letters or parts of words, as opposed to words or phones.
    pub(crate) fn are_running_text(&self) -> bool {
        if self.are_words {
            return false;
        }
        let mut plain = self.names().filter(|name| !is_special(name));
        let are_letters = plain.all(|name| name.chars().count() == 1);
        let has_separator = self.names().any(is_separator);
        self.has_word_pieces()
            || self.has_continuations()
            || self.find(" ").is_some()
            || (are_letters && has_separator)
            || (self.are_tokens && (are_letters || has_separator))
    }

    /// Gives what a letter or a word piece adds to the text, spaces included.
    pub(crate) fn piece_reader(&self) -> impl Fn(&str) -> String + use<> {
        // Beside a real space or `▁`, a bar is a bar.
        let bar_is_space = self.find(" ").is_none() && !self.has_word_pieces();
        let has_continuations = self.has_continuations();
        move |token| match token {
            "|" if !bar_is_space => token.into(),
            _ if is_separator(token) => " ".into(),
            _ if has_continuations => {
                token.strip_prefix("##").map_or_else(|| format!(" {token}"), Into::into)
            }
            _ => token.replace(WORD_START, " "),
        }
    }

    pub(crate) fn as_text(&self, output: &[String]) -> String {
        if !self.are_running_text() {
            return output.join(" ");
        }
        let text: String = output.iter().map(String::as_str).map(self.piece_reader()).collect();
        Vec::from_iter(text.split(' ').filter(|word| !word.is_empty())).join(" ")
    }
}
