//! Joins output symbols into readable text. The symbols may be whole words, or tokens that are
//! smaller than words: letters, word pieces or the bytes of UTF-8.

use super::Symbols;

/// The character with which SentencePiece marks the start of a word.
pub(crate) const WORD_START: char = '▁';

/// The way in which a vocabulary marks the boundaries of words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BoundaryMarking {
    /// The tokens are letters or phones, and there may be a separator between words.
    Plain,
    /// A token that begins a word has the prefix `▁`, as in SentencePiece.
    WordStart,
    /// A token that does not begin a word has the prefix `##`, as in WordPiece.
    Continuation,
    /// A token that does not end a word has the suffix `@@`, as in subword-nmt.
    JoinsNext,
    /// Each character of a token stands for a byte, and `Ġ` for the space before a word, as in
    /// GPT-2's byte-level BPE.
    ByteLevel,
}

/// A word that was joined from tokens.
pub(crate) struct JoinedWord {
    pub text: String,
    /// The index of the first token that adds a letter to the word.
    pub first: usize,
    /// The index of the last such token.
    pub last: usize,
}

/// Returns whether a token is a special one in brackets, such as `<unk>` or `[PAD]`.
pub(crate) fn is_special(token: &str) -> bool {
    token.len() > 2 && matches!(token.as_bytes(), [b'<', .., b'>'] | [b'[', .., b']'])
}

/// Returns whether a token is one of the usual names for the space between words.
pub(crate) fn is_separator(token: &str) -> bool {
    [" ", "|", "<space>", "<SPACE>"].contains(&token)
}

/// Returns whether a character belongs to a script that is written without spaces between words.
pub(crate) fn is_unspaced(letter: char) -> bool {
    matches!(letter,
        '\u{e00}'..='\u{109f}' // Thai, Lao, Tibetan and Burmese
        | '\u{1780}'..='\u{17ff}' // Khmer
        | '\u{2e80}'..='\u{312f}' // Chinese radicals and punctuation, kana and bopomofo
        | '\u{31f0}'..='\u{31ff}' // further katakana
        | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}' // Han
        | '\u{ff01}'..='\u{ff9f}' // full-width forms and half-width katakana
    )
}

/// Returns the byte that one of SentencePiece's byte tokens, such as `<0xC3>`, stands for.
pub(crate) fn byte_of_token(token: &str) -> Option<u8> {
    let digits = token.strip_prefix("<0x")?.strip_suffix('>')?;
    u8::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 2)
}

/// Returns the character that stands for a byte in byte-level BPE. A byte that is visible in
/// Latin-1 stands for itself, and the others are numbered from U+0100.
pub(crate) fn byte_level_letter(byte: u8) -> char {
    let code = match byte {
        0..=0x20 => 0x100 + u32::from(byte),
        0x7f..=0xa0 => 0x121 + u32::from(byte - 0x7f),
        0xad => 0x143,
        _ => byte.into(),
    };
    char::from_u32(code).unwrap_or_default()
}

/// Returns the bytes that a token of byte-level BPE stands for, or `None` for an added token that
/// is written in other characters.
fn byte_level_bytes(token: &str) -> Option<Vec<u8>> {
    token.chars().map(|letter| (0..=255).find(|&byte| byte_level_letter(byte) == letter)).collect()
}

impl Symbols {
    /// Returns the marking that the most symbols have. A large vocabulary may hold another
    /// marking's characters as ordinary text.
    pub(crate) fn boundary_marking(&self) -> BoundaryMarking {
        let (mut word_starts, mut continuations, mut joins, mut byte_level) = (0, 0, 0, 0);
        for name in self.names() {
            word_starts += usize::from(name.contains(WORD_START));
            // Each of the other marks is two bytes long, and is an ordinary token by itself.
            if name.len() > 2 {
                continuations += usize::from(self.are_tokens && name.starts_with("##"));
                joins += usize::from(name.ends_with("@@"));
                byte_level += usize::from(self.are_tokens && name.starts_with('Ġ'));
            }
        }
        match word_starts.max(continuations).max(joins).max(byte_level) {
            0 => BoundaryMarking::Plain,
            most if most == continuations => BoundaryMarking::Continuation,
            most if most == word_starts => BoundaryMarking::WordStart,
            most if most == joins => BoundaryMarking::JoinsNext,
            _ => BoundaryMarking::ByteLevel,
        }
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
        let has_bytes = || self.names().any(|name| byte_of_token(name).is_some());
        self.boundary_marking() != BoundaryMarking::Plain
            || self.find(" ").is_some()
            || (are_letters && has_separator)
            || (self.are_tokens && (are_letters || has_separator || has_bytes()))
    }

    /// Returns a function that maps a token to the UTF-8 bytes that it adds to the text, including
    /// any space. The bytes may be only a part of a character.
    pub(crate) fn byte_detokenizer(&self) -> impl Fn(&str) -> Vec<u8> + use<> {
        use BoundaryMarking::{ByteLevel, Continuation, JoinsNext, Plain};
        let marking = self.boundary_marking();
        // `|` stands for a space only if the table has no other way to end a word.
        let bar_is_space = self.find(" ").is_none() && matches!(marking, Plain | Continuation);
        // In a mixed vocabulary, often only the pieces of Latin words have `@@`.
        let marks_unspaced = marking == JoinsNext
            && self.names().any(|name| name.ends_with("@@") && name.contains(is_unspaced));
        move |token| {
            if let Some(byte) = byte_of_token(token) {
                return vec![byte];
            }
            let text = match marking {
                _ if is_separator(token) && (bar_is_space || token != "|") => " ".into(),
                ByteLevel => return byte_level_bytes(token).unwrap_or(token.into()),
                Continuation => {
                    token.strip_prefix("##").map_or_else(|| format!(" {token}"), Into::into)
                }
                JoinsNext if token.ends_with(is_unspaced) && !marks_unspaced => token.into(),
                JoinsNext => {
                    token.strip_suffix("@@").map_or_else(|| format!("{token} "), Into::into)
                }
                _ => token.into(),
            };
            text.replace(WORD_START, " ").into_bytes()
        }
    }

    /// Joins tokens into words. Bytes that are not valid UTF-8 become U+FFFD, as in SentencePiece.
    pub(crate) fn join_tokens(&self, tokens: &[String]) -> Vec<JoinedWord> {
        let token_bytes = self.byte_detokenizer();
        // Each byte of the text is paired with its token's index.
        let mut text = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            text.extend(token_bytes(token).into_iter().map(|byte| (byte, index)));
        }
        let join = |word: &[(u8, usize)]| {
            let (first, last) = (word.first()?.1, word.last()?.1);
            let bytes = Vec::from_iter(word.iter().map(|&(byte, _)| byte));
            Some(JoinedWord { text: String::from_utf8_lossy(&bytes).into(), first, last })
        };
        text.split(|&(byte, _)| byte == b' ').filter_map(join).collect()
    }

    /// Joins output symbols into text, with single spaces between the words.
    pub(crate) fn join_as_text(&self, output: &[String]) -> String {
        if !self.are_subword_units() {
            return output.join(" ");
        }
        Vec::from_iter(self.join_tokens(output).into_iter().map(|word| word.text)).join(" ")
    }
}
