//! The output labels of words that are spelled out. Each letter has two labels: `a …` begins a word,
//! and `… a` continues it.

use super::{EPSILON, Label, Symbols};

impl Symbols {
    /// Returns the two labels of a letter, and adds them if they are new.
    pub(crate) fn add_letter(&mut self, letter: &str) -> [Label; 2] {
        // The space keeps these names apart from those of words.
        [format!("{letter} …"), format!("… {letter}")].map(|name| self.find_or_add(&name))
    }

    /// Returns the labels that spell a word out, if words may be spelled out and its letters exist.
    pub(crate) fn spelling_of(&self, word: &str) -> Option<Vec<Label>> {
        self.first_letter.filter(|_| !word.is_empty())?;
        let label_of = |(index, letter): (usize, char)| match index {
            0 => self.find(&format!("{letter} …")),
            _ => self.find(&format!("… {letter}")),
        };
        word.chars().enumerate().map(label_of).collect()
    }

    /// Returns the letter that a label stands for, and whether it continues a word.
    pub(crate) fn letter(&self, label: Label) -> Option<(&str, bool)> {
        self.first_letter.filter(|&first| first <= label)?;
        let name = self.name(label);
        let later = name.strip_prefix("… ").map(|letter| (letter, true));
        later.or(name.strip_suffix(" …").map(|letter| (letter, false)))
    }

    /// Returns whether a label is a letter of a spelled word other than the first.
    pub(crate) fn continues_word(&self, label: Label) -> bool {
        self.letter(label).is_some_and(|(_, continues)| continues)
    }

    /// Returns whether an output label begins a word, and so pays the word penalty.
    #[inline(always)]
    pub(crate) fn begins_word(&self, label: Label) -> bool {
        label != EPSILON && !self.continues_word(label)
    }

    /// Returns the text that a label adds to an output.
    pub(crate) fn text_of(&self, label: Label) -> &str {
        self.letter(label).map_or_else(|| self.name(label), |(letter, _)| letter)
    }
}
