//! An n-gram language model in a compact store, which a decoder applies during its search.
//!
//! Back-off is exact, as in KenLM: it is taken only if the longer n-gram is missing. Every n-gram
//! has an id. A *history* is an n-gram on which the next word's cost depends, or the empty n-gram.

use super::ngram_gains::GainTable;
use super::ngram_table::{NGram, NGramTable};
use crate::tropical::weight::branchless_min;

/// The id of the empty n-gram.
pub(crate) const NO_HISTORY: u32 = 0;
/// The model's number for `<s>`. A word's number is also the id of its unigram.
pub(crate) const SENTENCE_START: u32 = 1;
/// The model's number for `</s>`.
pub(crate) const SENTENCE_END: u32 = 2;

/// Returns the model's number for the word with this label, which must not be ε.
pub(crate) fn word_number(label: u32) -> u32 {
    label + SENTENCE_END
}

/// What is needed of a history to bound the cost of a word after it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HistorySummary {
    last_word: u32,
    /// The cost of backing off all the way to the unigrams.
    full_back_off: f64,
    /// The least cost of backing off by any number of words, which is at most 0.
    least_back_off: f64,
}

pub(crate) struct NGramModel {
    /// The empty n-gram, and then each word's unigram.
    pub unigrams: Vec<NGram>,
    /// The table of each order from 2 up, with the id of its first slot.
    pub tables: Vec<(u32, NGramTable)>,
    /// For each word, a lower bound on its cost after any history.
    pub least_costs: Vec<f32>,
    pub gains: GainTable,
    /// Whether the model has `</s>`. Without it, a sentence may end anywhere at no cost.
    pub has_sentence_end: bool,
}

impl std::fmt::Debug for NGramModel {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "NGramModel({} n-grams)", self.num_ngrams())
    }
}

impl NGramModel {
    /// Returns the number of words other than `<s>` and `</s>`.
    #[inline(always)]
    pub fn num_words(&self) -> usize {
        self.unigrams.len() - 1 - SENTENCE_END as usize
    }

    pub fn num_ngrams(&self) -> usize {
        self.num_words() + self.tables.iter().map(|(_, table)| table.len()).sum::<usize>()
    }

    /// Returns a number that is greater than every history's id.
    pub fn num_ids(&self) -> u64 {
        // The n-grams of the highest order are never histories.
        self.tables.last().map_or(self.unigrams.len() as u64, |&(first_id, _)| first_id.into())
    }

    /// Returns the number of words in the n-gram with this id.
    #[inline(always)]
    fn order_of(&self, id: u32) -> usize {
        if id == NO_HISTORY {
            return 0;
        }
        1 + self.tables.iter().take_while(|&&(first_id, _)| first_id <= id).count()
    }

    #[inline(always)]
    fn get(&self, id: u32) -> NGram {
        match self.order_of(id) {
            0 | 1 => self.unigrams[id as usize],
            order => {
                let (first_id, table) = &self.tables[order - 2];
                table.get((id - first_id) as usize)
            }
        }
    }

    /// Returns the n-gram that consists of a history and a word, with its id, if the model has it.
    #[inline(always)]
    fn find(&self, history: u32, word: u32) -> Option<(u32, NGram)> {
        let Some(index) = self.order_of(history).checked_sub(1) else {
            return Some((word, self.unigrams[word as usize]));
        };
        let (first_id, table) = self.tables.get(index)?;
        let slot = table.find(history, word).ok()?;
        Some((first_id + slot as u32, table.get(slot)))
    }

    /// Loads a word's unigram, its bigram and its longest n-gram into the processor's cache.
    #[inline(always)]
    pub fn prefetch(&self, history: u32, word: u32) -> u32 {
        let unigram = self.unigrams[word as usize].word;
        let table = self.order_of(history).checked_sub(1).and_then(|index| self.tables.get(index));
        let Some((_, table)) = table else { return unigram };
        unigram
            ^ table.prefetch(history, word)
            ^ self.tables[0].1.prefetch(self.get(history).word, word)
    }

    /// Returns the id of the n-gram's longest proper suffix in the model.
    fn longest_suffix(&self, NGram { mut history, word, .. }: NGram) -> u32 {
        while history != NO_HISTORY {
            history = self.longest_suffix(self.get(history));
            if let Some((suffix, _)) = self.find(history, word) {
                return suffix;
            }
        }
        NO_HISTORY
    }

    /// Returns the history at the start of a sentence.
    pub fn first_history(&self) -> u32 {
        if self.unigrams[SENTENCE_START as usize].is_history { SENTENCE_START } else { NO_HISTORY }
    }

    /// Returns the cost of a word after a history, and the history after the word.
    pub fn follow(&self, mut history: u32, word: u32) -> (f64, u32) {
        let mut cost = 0.0;
        let mut is_priced = false;
        loop {
            if let Some((id, ngram)) = self.find(history, word) {
                if !is_priced {
                    cost += f64::from(ngram.cost);
                    is_priced = true;
                }
                if ngram.is_history {
                    return (cost, id);
                }
            }
            if history == NO_HISTORY {
                return (cost, NO_HISTORY);
            }
            let longer = self.get(history);
            if !is_priced {
                cost += f64::from(longer.back_off_cost);
            }
            history = self.longest_suffix(longer);
        }
    }

    #[inline(never)]
    pub fn summarise(&self, mut history: u32) -> HistorySummary {
        let mut summary =
            HistorySummary { last_word: self.get(history).word, ..Default::default() };
        while history != NO_HISTORY {
            let ngram = self.get(history);
            summary.least_back_off = summary.least_back_off.min(summary.full_back_off);
            summary.full_back_off += f64::from(ngram.back_off_cost);
            history = self.longest_suffix(ngram);
        }
        summary
    }

    /// Returns a lower bound on a word's cost after a history, less the cost of its unigram.
    #[inline(always)]
    pub fn least_change(&self, history: &HistorySummary, word: u32) -> f64 {
        let gain = f64::from(self.gains.bound(history.last_word, word));
        branchless_min(history.full_back_off, history.least_back_off - gain)
    }

    /// Returns the cost of ending the sentence after a history.
    pub fn final_cost(&self, history: u32) -> f64 {
        if self.has_sentence_end { self.follow(history, SENTENCE_END).0 } else { 0.0 }
    }

    /// Returns the numbers of a history's words.
    pub fn words_of(&self, mut history: u32) -> Vec<u32> {
        let mut words = Vec::new();
        while history != NO_HISTORY {
            let ngram = self.get(history);
            words.push(ngram.word);
            history = ngram.history;
        }
        words.reverse();
        words
    }
}
