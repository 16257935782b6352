//! Segments a word into an acoustic model's tokens, in every way that the model might write it.
//!
//! A model marks the boundaries of words with a separator, or on its word pieces. Next to a letter
//! of an unspaced script, such as Chinese, a boundary is optional. Some models write none there,
//! some write one between words, and some write one before every letter.
//!
//! The segmentations form a lattice. Its position 2n lies before byte n of the word. Position
//! 2n + 1 lies there too, but after a token that is only a boundary, such as `▁`.

use super::tokens::TokenInventory;
use crate::fst::{
    BoundaryMarking, Label, UnitSpan, WORD_START, byte_level_letter, is_separator, is_special,
    is_unspaced,
};
use crate::unicode::{Form, normalised};

/// Whether a word could be spelled as it was written, or only after a change of case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    AsWritten,
    Changed,
}

impl TokenInventory {
    /// Spells one word as [`Segmenter::spell`] does, and puts its tokens in `pieces`.
    pub fn spell(&self, word: &str, pieces: &mut Vec<UnitSpan>) -> Option<(String, Case)> {
        let mut segmenter = Segmenter::new(self);
        let spelling = segmenter.spell(word);
        *pieces = segmenter.pieces;
        spelling
    }
}

/// Segments one word after another, and holds the tokens of the latest.
pub(super) struct Segmenter<'a> {
    tokens: &'a TokenInventory,
    /// Whether a word of a spaced script may begin without its boundary mark, as it may at the
    /// start of the input or after an unspaced word.
    pub allows_unmarked_start: bool,
    /// Every token that occurs in some segmentation of the word, in the order of their starts.
    pub pieces: Vec<UnitSpan>,
}

impl<'a> Segmenter<'a> {
    pub fn new(tokens: &'a TokenInventory) -> Self {
        Self { tokens, allows_unmarked_start: false, pieces: Vec::new() }
    }

    /// Segments a word as it is written, or else in lower case or in upper case. Byte tokens can
    /// spell any case, so the case that needs the fewest of them is taken.
    ///
    /// Returns the text that was segmented and whether its case was changed, or `None` if the word
    /// cannot be spelled. A special word such as `<unk>` must be a single token.
    pub fn spell(&mut self, word: &str) -> Option<(String, Case)> {
        if is_special(word) {
            let unit = self.tokens.find(word).filter(|_| !is_separator(word))?;
            let may_adjoin = self.tokens.separator.is_none();
            self.pieces = vec![UnitSpan { from: 0, to: 1, unit, may_adjoin }];
            return Some((word.into(), Case::AsWritten));
        }
        let mut best: Option<(usize, String, Case)> = None;
        let conversions = [
            (str::to_owned as fn(&str) -> String, Case::AsWritten),
            (str::to_lowercase, Case::Changed),
            (str::to_uppercase, Case::Changed),
        ];
        for (convert, case) in conversions {
            let text = convert(word);
            let Some(num_bytes) = self.segment(&text) else { continue };
            if num_bytes == 0 {
                return Some((text, case));
            }
            if best.as_ref().is_none_or(|(fewest, ..)| num_bytes < *fewest) {
                best = Some((num_bytes, text, case));
            }
        }
        let (_, text, case) = best?;
        self.segment(&text);
        Some((text, case))
    }

    /// Fills `pieces` with the tokens that lie on some complete segmentation of `word`. Returns how
    /// many of them are byte tokens, or `None` if there is no segmentation.
    fn segment(&mut self, word: &str) -> Option<usize> {
        let tokens = self.tokens;
        // Bytes are matched exactly, and models are trained on composed letters.
        let reads_bytes = tokens.marking == BoundaryMarking::ByteLevel || tokens.has_byte_tokens;
        let mut text = if reads_bytes { normalised(word, Form::Composed) } else { word.into() };
        if tokens.marking == BoundaryMarking::WordStart {
            text = text.replace(' ', "▁");
        }
        let end = 2 * text.len();
        // The forward pass finds the tokens that can follow a segmentation of the text before them.
        let mut is_reached = vec![false; end + 1];
        is_reached[0] = true;
        self.pieces.clear();
        for start in 0..text.len() {
            for from in [2 * start, 2 * start + 1] {
                if is_reached[from] {
                    let num_earlier = self.pieces.len();
                    self.add_pieces_from(&text, from);
                    self.pieces[num_earlier..].iter().for_each(|piece| is_reached[piece.to] = true);
                }
            }
        }
        // The backward pass keeps the tokens after which the end of the text can be reached.
        let mut leads_to_end = is_reached;
        leads_to_end[..end].fill(false);
        for piece in self.pieces.iter().rev() {
            leads_to_end[piece.from] |= leads_to_end[piece.to];
        }
        self.pieces.retain(|piece| leads_to_end[piece.to]);
        let num_bytes = self.pieces.iter().filter(|piece| tokens.is_byte(piece.unit)).count();
        (!self.pieces.is_empty()).then_some(num_bytes)
    }

    /// Adds the tokens that can begin at position `from` of the lattice of `text`.
    fn add_pieces_from(&mut self, text: &str, from: usize) {
        use BoundaryMarking::{ByteLevel, Continuation, JoinsNext, Plain, WordStart};
        let (tokens, marking, start) = (self.tokens, self.tokens.marking, from / 2);
        let [follows_unspaced, begins_unspaced] = unspaced_sides(text, start);
        // These two say whether the next token may mark a boundary, and whether it may mark none.
        let may_mark = from == 2 * start
            && match marking {
                Plain => start > 0 && follows_unspaced != begins_unspaced,
                JoinsNext => false,
                _ => start == 0 || follows_unspaced || begins_unspaced,
            };
        let may_omit_mark = from > 0
            || begins_unspaced
            || self.allows_unmarked_start
            || matches!(marking, Plain | JoinsNext);
        let mut add = |unit: Option<Label>, to: usize, is_marked: bool| {
            let may_adjoin = is_marked || begins_unspaced;
            self.pieces.extend(unit.map(|unit| UnitSpan { from, to, unit, may_adjoin }));
        };

        if may_mark {
            tokens.boundaries.iter().for_each(|&unit| add(Some(unit), from + 1, true));
        }
        let ends = (start + 1..=text.len())
            .filter(|&end| marking == ByteLevel || text.is_char_boundary(end));
        let mut has_own_token = false;
        for (index, end) in ends.take(tokens.max_token_length).enumerate() {
            let in_bytes: String;
            let piece = match text.get(start..end) {
                _ if marking == ByteLevel => {
                    let bytes = text.as_bytes()[start..end].iter();
                    in_bytes = bytes.map(|&byte| byte_level_letter(byte)).collect();
                    &in_bytes
                }
                Some(piece) => piece,
                // A byte token has led into the middle of a letter.
                None => break,
            };
            let unmarked = match marking {
                _ if !may_omit_mark => None,
                Continuation => tokens.find(&format!("##{piece}")),
                JoinsNext => {
                    let (is_last, sides) = (end == text.len(), unspaced_sides(text, end));
                    if is_last || sides.contains(&true) {
                        add(tokens.find(piece), 2 * end, false);
                    }
                    tokens.find(&format!("{piece}@@")).filter(|_| !is_last || sides[0])
                }
                // A word may not begin with the separator, which would be taken for the boundary
                // before the word.
                _ => tokens
                    .find_unit(piece)
                    .filter(|&unit| from > 0 || Some(unit) != tokens.separator),
            };
            has_own_token |= index == 0 && unmarked.is_some();
            add(unmarked, 2 * end, false);
            let marked = match marking {
                WordStart if may_mark => tokens.find(&format!("{WORD_START}{piece}")),
                ByteLevel if may_mark => tokens.find(&format!("Ġ{piece}")),
                Continuation if may_mark => tokens.find(piece),
                _ => None,
            };
            add(marked, 2 * end, true);
        }
        // SentencePiece writes a letter in bytes only if the letter has no token.
        if tokens.has_byte_tokens && may_omit_mark && !has_own_token {
            let byte = text.as_bytes()[start];
            let unit = tokens.find(&format!("<0x{byte:02X}>"));
            add(unit, 2 * (start + 1), false);
        }
    }
}

/// Returns whether the letters before and after a byte offset are unspaced. Inside a letter, neither
/// is.
fn unspaced_sides(text: &str, offset: usize) -> [bool; 2] {
    let (before, after) = text.split_at_checked(offset).unwrap_or_default();
    [before.ends_with(is_unspaced), after.starts_with(is_unspaced)]
}
