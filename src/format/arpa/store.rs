//! Reads an ARPA model of any size into an [`NGramModel`], a block of lines at a time.
//!
//! Ordinary lines are parsed straight from their bytes. Any other line goes to [`Sections`], which
//! accepts more forms and explains mistakes. N-grams enter the tables in batches, so that the
//! processor can wait for several cache misses at once.

use std::hint::black_box;

use rustc_hash::FxHashMap;

use super::fields::{Field, hash_of, hash_of_word, next_separator, parse_decimal};
use super::header::check_store_size;
use super::sections::{Sections, parse_logarithm};
use super::{LOG_OF_ZERO, NO_SENTENCE_END};
use crate::format::{ByteSource, encoding, line_blocks};
use crate::fst::ngram_gains::GainTable;
use crate::fst::ngram_model::{NGramModel, NO_HISTORY, SENTENCE_END, SENTENCE_START, word_number};
use crate::fst::ngram_table::{NGram, NGramTable};
use crate::fst::{Arc, EPSILON, Fst, FstData, Label, Shared, Symbols};
use crate::transform::Progress;
use crate::tropical::digraph::Groups;
use crate::tropical::weight;
use crate::{Result, limits, memory};

/// The number of n-grams that enter a table together.
const BATCH_SIZE: usize = 64;
/// A file has at most one n-gram for each byte, even if it is gzipped. This bounds the memory that a
/// wrong header can ask for.
const MAX_NGRAMS_PER_BYTE: u64 = 1;

/// Reads a model, and returns the acceptor of its unigrams. The acceptor's output symbols carry the
/// whole model, which a decoder applies to any machine that writes them.
pub(crate) fn read(source: &dyn ByteSource, progress: &mut Progress) -> Result<Fst> {
    super::check_head(&source.read_up_to(0, 1 << 16)?, super::Use::DuringSearch)?;
    let mut warnings = Vec::new();
    let mut builder = Builder::new(source.size().saturating_mul(MAX_NGRAMS_PER_BYTE));
    line_blocks::for_each_block(source, &mut warnings, &mut |block, fraction| {
        builder.read_block(block)?;
        progress.report(fraction)
    })?;
    builder.finish(warnings)
}

/// An n-gram that is waiting to enter its table. Its words are in `Builder::waiting_words`.
#[derive(Clone, Copy)]
struct Waiting {
    ngram: NGram,
    line: u32,
}

struct Builder {
    sections: Sections,
    line_number: u32,
    /// The most n-grams for which a table is made before they have been read.
    max_reserved: usize,
    words: Symbols,
    /// Each word's number, by a 64-bit hash of its bytes. KenLM also relies on such a hash alone.
    numbers: FxHashMap<u64, u32>,
    is_windows_1252: bool,
    unigrams: Vec<NGram>,
    tables: Vec<(u32, NGramTable)>,
    /// For each word, a lower bound on its cost after any history of the orders so far.
    least_costs: Vec<f32>,
    gains: GainTable,
    /// A copy of the unigrams' costs, which is small enough to stay in the processor's cache.
    unigram_costs: Vec<f32>,
    /// The least back-off cost, or 0, in the current section.
    least_back_off: f32,
    waiting: Vec<Waiting>,
    waiting_words: Vec<u32>,
}

/// Converts a logarithm to a cost. As in KenLM, a logarithm of −99 or less is only very unlikely.
#[inline(always)]
fn cost_of(logarithm: f64) -> f32 {
    weight::from_log10(logarithm.clamp(LOG_OF_ZERO, -LOG_OF_ZERO)) as f32
}

impl Builder {
    fn new(max_reserved: u64) -> Self {
        let absent = |word| NGram { word, cost: f32::INFINITY, ..NGram::default() };
        Self {
            sections: Sections::default(),
            line_number: 0,
            max_reserved: max_reserved.try_into().unwrap_or(usize::MAX),
            words: Symbols::for_words(),
            numbers: FxHashMap::default(),
            is_windows_1252: false,
            unigrams: [NO_HISTORY, SENTENCE_START, SENTENCE_END].map(absent).into(),
            tables: Vec::new(),
            least_costs: Vec::new(),
            gains: GainTable::new(0),
            unigram_costs: Vec::new(),
            least_back_off: 0.0,
            waiting: Vec::new(),
            waiting_words: Vec::new(),
        }
    }

    /// Reads some whole lines.
    #[inline(never)]
    fn read_block(&mut self, block: &[u8]) -> Result<()> {
        let mut fields: Vec<Field> = Vec::new();
        let (mut line_start, mut field_start) = (0, 0);
        while field_start < block.len() {
            let offset = next_separator(block, field_start);
            if offset > field_start {
                fields.push((field_start, offset));
            }
            field_start = offset + 1;
            if block[offset] == b'\n' {
                self.line_number = self.line_number.saturating_add(1);
                if !fields.is_empty() && self.read_ordinary_line(block, &fields).is_none() {
                    self.read_other_line(&block[line_start..offset])?;
                }
                if self.waiting.len() == BATCH_SIZE {
                    self.store_waiting()?;
                }
                fields.clear();
                line_start = offset + 1;
            }
        }
        Ok(())
    }

    /// Reads an n-gram of order 2 or more that has plain decimals and known words. Returns `None`,
    /// having changed nothing, for any other line.
    #[inline(always)]
    fn read_ordinary_line(&mut self, block: &[u8], fields: &[Field]) -> Option<()> {
        let order = self.sections.order();
        if order < 2 || !(order + 1..=order + 2).contains(&fields.len()) {
            return None;
        }
        let parse = |&(start, end): &Field| parse_decimal(&block[start..end]);
        let cost = cost_of(parse(&fields[0])?);
        let back_off = fields.get(order + 1).map_or(Some(0.0), parse)?;
        self.add_waiting(
            fields[1..=order].iter().map(|&word| hash_of(block, word)),
            cost,
            cost_of(back_off),
        )?;
        self.sections.count_ngram();
        Some(())
    }

    /// Queues an n-gram, given its words' hashes. Returns `None` if a word has no unigram.
    #[inline(always)]
    fn add_waiting(
        &mut self,
        hashes: impl Iterator<Item = u64>,
        cost: f32,
        back_off_cost: f32,
    ) -> Option<()> {
        let old_len = self.waiting_words.len();
        let mut word = 0;
        for hash in hashes {
            let Some(&number) = self.numbers.get(&hash) else {
                self.waiting_words.truncate(old_len);
                return None;
            };
            word = number;
            self.waiting_words.push(word);
        }
        let ngram = self.new_ngram(word, cost, back_off_cost);
        self.waiting.push(Waiting { ngram, line: self.line_number });
        Some(())
    }

    /// Returns an n-gram of the current order, whose history has yet to be set.
    #[inline(always)]
    fn new_ngram(&mut self, word: u32, cost: f32, back_off_cost: f32) -> NGram {
        let can_continue = self.sections.order() < self.sections.declared_counts.len();
        let is_history = can_continue && word != SENTENCE_END && back_off_cost != 0.0;
        if is_history && back_off_cost < self.least_back_off {
            self.least_back_off = back_off_cost;
        }
        NGram { history: NO_HISTORY, word, cost, back_off_cost, is_history }
    }

    /// Reads a unigram, a line of the file's outline, or an n-gram in an unusual form.
    #[inline(never)]
    fn read_other_line(&mut self, bytes: &[u8]) -> Result<()> {
        let line = str::from_utf8(bytes).map(std::borrow::Cow::from).unwrap_or_else(|_| {
            self.is_windows_1252 = true;
            bytes.iter().map(|&byte| encoding::from_windows_1252(byte)).collect()
        });
        // DOS ends a file with Ctrl-Z, and some writers pad with NUL.
        let line = line.trim_end_matches(['\r', '\u{1a}', '\0']);
        if line.trim().is_empty() {
            return Ok(());
        }
        let (number, order) = (self.line_number, self.sections.order());
        let Some(fields) = self.sections.read_line(line, number)? else {
            return if self.sections.order() == order { Ok(()) } else { self.change_section() };
        };
        let cost = cost_of(parse_logarithm(fields[0], number)?);
        let back_off =
            fields.get(order + 1).map_or(Ok(0.0), |field| parse_logarithm(field, number))?;
        let hashes = fields[1..=order].iter().map(|word| hash_of_word(word));
        if order == 1 {
            self.add_unigram(fields[1], cost, cost_of(back_off))?;
        } else if self.add_waiting(hashes, cost, cost_of(back_off)).is_none() {
            self.sections.add_orphan(number);
        }
        Ok(())
    }

    fn add_unigram(&mut self, name: &str, cost: f32, back_off_cost: f32) -> Result<()> {
        let word = match name {
            "<s>" | "<S>" => SENTENCE_START,
            "</s>" | "</S>" => SENTENCE_END,
            _ => match self.words.find_or_add(name) {
                EPSILON => return Ok(()),
                label => word_number(label),
            },
        };
        self.numbers.insert(hash_of_word(name), word);
        let unigram = self.new_ngram(word, cost, back_off_cost);
        match self.unigrams.get_mut(word as usize) {
            Some(earlier) => *earlier = unigram,
            None => self.unigrams.push(unigram),
        }
        limits::ARCS.check(self.unigrams.len())
    }

    /// Stores the last n-grams of a section.
    fn end_section(&mut self) -> Result<()> {
        self.store_waiting()?;
        if self.tables.is_empty() {
            self.unigram_costs = self.unigrams.iter().map(|unigram| unigram.cost).collect();
            self.least_costs.clone_from(&self.unigram_costs);
        }
        // After a longer history, a word may be reached by one more back-off.
        let back_off = std::mem::take(&mut self.least_back_off);
        self.least_costs.iter_mut().for_each(|cost| *cost = (*cost + back_off).next_down());
        Ok(())
    }

    /// Ends the section that was being read, and makes the table for the next one, if there is one.
    fn change_section(&mut self) -> Result<()> {
        self.end_section()?;
        let (order, declared) = (self.sections.order(), &self.sections.declared_counts);
        if order == 1 {
            check_store_size(declared)?;
        } else if order > 1 {
            let (count, is_highest) =
                (declared[order - 1].min(self.max_reserved), order == declared.len());
            memory::check_budget(NGramTable::bytes_for(count, is_highest))?;
            if self.tables.is_empty() {
                memory::check_budget(GainTable::bytes_for(count))?;
                self.gains = GainTable::new(count);
            }
            let first_id = match self.tables.last() {
                Some((first_id, table)) => first_id + table.num_slots() as u32,
                None => self.unigrams.len() as u32,
            };
            self.tables.push((first_id, NGramTable::new(count, is_highest)));
        }
        Ok(())
    }

    /// Finds each waiting n-gram's history, and adds the n-gram to the newest table.
    #[inline(never)]
    fn store_waiting(&mut self) -> Result<()> {
        let order = self.tables.len() + 1;
        let Some(((_, newest), lower_tables)) = self.tables.split_last_mut() else { return Ok(()) };
        // The word 0 marks an n-gram whose history is missing.
        let words_of = |index: usize| &self.waiting_words[index * order..][..order];
        for (index, waiting) in self.waiting.iter_mut().enumerate() {
            waiting.ngram.history = words_of(index)[0];
            self.unigrams[waiting.ngram.history as usize].is_history = true;
        }
        for (position, (first_id, table)) in (1..).zip(lower_tables) {
            let keys = self
                .waiting
                .iter()
                .zip(0..)
                .map(|(it, at)| (it.ngram.history, words_of(at)[position]));
            black_box(keys.fold(0, |sum, (history, word)| sum ^ table.prefetch(history, word)));
            for (index, Waiting { ngram, .. }) in self.waiting.iter_mut().enumerate() {
                match table.find(ngram.history, words_of(index)[position]) {
                    Ok(slot) if ngram.word != 0 => {
                        table.mark_as_history(slot);
                        ngram.history = *first_id + slot as u32;
                    }
                    _ => ngram.word = 0,
                }
            }
        }
        self.gains.insert_all(self.waiting.iter().enumerate().map(
            |(index, Waiting { ngram, .. })| {
                let gain = self.unigram_costs[ngram.word as usize] - ngram.cost;
                (words_of(index)[order - 2], ngram.word, gain)
            },
        ));
        let ngrams = self.waiting.iter().map(|waiting| waiting.ngram);
        black_box(ngrams.fold(0, |sum, ngram| sum ^ newest.prefetch(ngram.history, ngram.word)));
        for Waiting { ngram, line } in self.waiting.drain(..) {
            if ngram.word == 0 {
                self.sections.add_orphan(line);
                continue;
            }
            // The table is too small only if the header is wrong. No id refers to its slots yet.
            if newest.is_full() {
                limits::NGRAMS.check(newest.len() + 1)?;
                memory::check_budget(NGramTable::bytes_for(2 * newest.len(), false))?;
                *newest = newest.grown(2 * newest.len());
            }
            newest.insert(ngram);
            let least_cost = &mut self.least_costs[ngram.word as usize];
            if ngram.cost < *least_cost {
                *least_cost = ngram.cost;
            }
        }
        self.waiting_words.clear();
        Ok(())
    }

    /// Returns the acceptor of the unigrams, whose output symbols carry the model.
    fn finish(mut self, mut warnings: Vec<String>) -> Result<Fst> {
        // The file may lack `\end\`.
        if self.sections.order() > 0 {
            self.end_section()?;
        }
        if self.is_windows_1252 {
            warnings.push(encoding::WINDOWS_1252_WARNING.into());
        }
        self.sections.finish(self.words.count() - 1, &mut warnings)?;
        let has_sentence_end = self.unigrams[SENTENCE_END as usize].cost.is_finite();
        if !has_sentence_end {
            warnings.push(NO_SENTENCE_END.into());
        }
        let arc = |label: Label| {
            let weight = f64::from(self.unigrams[word_number(label) as usize].cost);
            Arc { weight, input: label, output: label, ..Arc::default() }
        };
        let mut arcs = Groups::new();
        arcs.push_group((1..self.words.count() as Label).map(arc));
        let mut outputs = self.words.clone();
        let words = Shared::new(self.words);
        let Self { unigrams, tables, least_costs, gains, .. } = self;
        let model = NGramModel { unigrams, tables, least_costs, gains, has_sentence_end };
        outputs.language_model = Some(Shared::new(model));
        let acceptor = FstData::numbered(0, vec![0.0], arcs, [words, Shared::new(outputs)]);
        Ok(FstData { warnings, ..acceptor }.into())
    }
}
