//! Remembers what the model has answered. A search asks about the same histories and words in frame
//! after frame, and each lookup in the model misses the processor's cache.

use crate::fst::ngram_model::HistorySummary;

/// The change in a word's cost after a history, and the next history. The key comes from [`word_key`].
pub(super) type WordCache = Cache<(f64, u32), 10>;
/// The summary of a history. The key is the history.
pub(super) type HistoryCache = Cache<HistorySummary, 8>;

/// Returns the key of a word after a history.
#[inline(always)]
pub(super) fn word_key(history: u32, word: u32) -> u64 {
    u64::from(history) << 32 | u64::from(word)
}

/// A direct-mapped cache of 2^`BITS` slots, in which a new value replaces any other in its slot.
#[derive(Debug)]
pub(super) struct Cache<Value, const BITS: u32>(Vec<(u64, Value)>);

impl<Value: Copy + Default, const BITS: u32> Cache<Value, BITS> {
    pub fn new() -> Self {
        Self(vec![(u64::MAX, Value::default()); 1 << BITS])
    }

    #[inline(always)]
    fn slot_of(key: u64) -> usize {
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - BITS)) as usize
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<Value> {
        let (stored_key, value) = self.0[Self::slot_of(key)];
        (stored_key == key).then_some(value)
    }

    #[inline(always)]
    pub fn put(&mut self, key: u64, value: Value) -> Value {
        self.0[Self::slot_of(key)] = (key, value);
        value
    }
}
