//! A hash table of the n-grams of one order, with open addressing as in KenLM's probing model. An
//! n-gram's key is the id of its history and its last word.

/// The flag in an entry's word that marks the n-gram as a history.
const IS_HISTORY: u32 = 1 << 31;
/// The number of slots for every three entries.
const SLOTS_PER_THREE: usize = 4;

/// The contents of one slot.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NGram {
    /// The id of the n-gram that consists of all the words but the last.
    pub history: u32,
    /// The last word, which is never 0.
    pub word: u32,
    /// The cost −ln P(word | history).
    pub cost: f32,
    /// The cost of backing off from this n-gram when it is the history.
    pub back_off_cost: f32,
    /// Whether the next word's cost depends on this n-gram.
    pub is_history: bool,
}

#[derive(Debug)]
pub(crate) struct NGramTable {
    /// For each slot, its history, its word with the flag, its cost and any back-off cost. An empty
    /// slot has the word 0.
    cells: Vec<u32>,
    /// The number of cells in a slot. The highest order has no back-off costs, and so has only 3.
    stride: usize,
    num_slots: usize,
    len: usize,
}

impl NGramTable {
    /// Returns the size in bytes of a table for this many n-grams.
    pub fn bytes_for(count: usize, is_highest_order: bool) -> usize {
        Self::slots_for(count).saturating_mul(if is_highest_order { 12 } else { 16 })
    }

    fn slots_for(count: usize) -> usize {
        (count / 3 + 1).saturating_mul(SLOTS_PER_THREE)
    }

    /// Creates a table with room for `count` n-grams.
    pub fn new(count: usize, is_highest_order: bool) -> Self {
        let (stride, num_slots) = (if is_highest_order { 3 } else { 4 }, Self::slots_for(count));
        Self { cells: vec![0; stride * num_slots], stride, num_slots, len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn num_slots(&self) -> usize {
        self.num_slots
    }

    /// Returns whether the table must grow before another n-gram is added.
    pub fn is_full(&self) -> bool {
        self.len >= self.num_slots / SLOTS_PER_THREE * 3
    }

    /// Returns a table with the same n-grams and room for `count`. Their slots change.
    pub fn grown(&self, count: usize) -> Self {
        let mut grown = Self::new(count, self.stride == 3);
        let ngrams = (0..self.num_slots).map(|slot| self.get(slot));
        ngrams.filter(|ngram| ngram.word != 0).for_each(|ngram| grown.insert(ngram));
        grown
    }

    #[inline(always)]
    fn home_slot(&self, history: u32, word: u32) -> usize {
        let key = u64::from(history) << 32 | u64::from(word);
        let mixed = key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32;
        // This maps a 32-bit hash onto the slots without a division.
        ((hash * self.num_slots as u64) >> 32) as usize
    }

    /// Loads the first slot that a key may be in into the cache, as `Fst::prefetch` does for a
    /// state. The caller must use the result.
    #[inline(always)]
    pub fn prefetch(&self, history: u32, word: u32) -> u32 {
        self.cells[self.home_slot(history, word) * self.stride]
    }

    /// Returns the slot that holds the n-gram, or else as an error the empty slot where it belongs.
    #[inline(always)]
    pub fn find(&self, history: u32, word: u32) -> Result<usize, usize> {
        let mut slot = self.home_slot(history, word);
        loop {
            let key = &self.cells[slot * self.stride..][..2];
            if key[1] & !IS_HISTORY == word && key[0] == history {
                return Ok(slot);
            } else if key[1] == 0 {
                return Err(slot);
            }
            slot = if slot + 1 == self.num_slots { 0 } else { slot + 1 };
        }
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> NGram {
        let cells = &self.cells[slot * self.stride..][..self.stride];
        NGram {
            history: cells[0],
            word: cells[1] & !IS_HISTORY,
            cost: f32::from_bits(cells[2]),
            back_off_cost: cells.get(3).map_or(0.0, |&bits| f32::from_bits(bits)),
            is_history: cells[1] & IS_HISTORY != 0,
        }
    }

    /// Adds an n-gram to a table that is not full. It replaces any n-gram with the same key.
    #[inline(always)]
    pub fn insert(&mut self, ngram: NGram) {
        let slot = self.find(ngram.history, ngram.word).unwrap_or_else(|empty| {
            self.len += 1;
            empty
        });
        let cells = &mut self.cells[slot * self.stride..][..self.stride];
        cells[0] = ngram.history;
        cells[1] = if ngram.is_history { ngram.word | IS_HISTORY } else { ngram.word };
        cells[2] = ngram.cost.to_bits();
        if let Some(cell) = cells.get_mut(3) {
            *cell = ngram.back_off_cost.to_bits();
        }
    }

    pub fn mark_as_history(&mut self, slot: usize) {
        self.cells[slot * self.stride + 1] |= IS_HISTORY;
    }
}
