//! A small table that bounds an n-gram's *gain*: the amount by which it costs less than the unigram
//! of its last word.
//!
//! Most words that a search asks about would fall outside the beam. Looking one up in the model takes
//! several cache misses, whereas this table has about two bytes for each bigram and takes one at most.

/// The bits of a slot that hold the gain, rounded up. The value 0 marks an empty slot.
const GAIN_BITS: u8 = 0x0f;
/// The value of those bits for a gain that is too large to be written in them.
const UNBOUNDED: u8 = GAIN_BITS;
/// The fingerprint of a slot that several keys share. It matches every key.
const SHARED: u8 = 0;

/// A hash table whose key is the last two words of an n-gram. A slot holds the greatest gain of its
/// n-grams, and in its upper four bits a fingerprint of their key.
#[derive(Debug)]
pub(crate) struct GainTable(Vec<u8>);

impl GainTable {
    pub fn bytes_for(num_bigrams: usize) -> usize {
        2 * num_bigrams + 1
    }

    pub fn new(num_bigrams: usize) -> Self {
        Self(vec![0; Self::bytes_for(num_bigrams)])
    }

    /// Returns the slot and the fingerprint of a key.
    #[inline(always)]
    fn place_of(&self, previous: u32, word: u32) -> (usize, u8) {
        let key = u64::from(previous) << 32 | u64::from(word);
        let mixed = key.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let slot = ((hash >> 32) * self.0.len() as u64) >> 32;
        (slot as usize, (hash >> 24) as u8 & !GAIN_BITS)
    }

    /// Records the gains of some n-grams, each with its last two words. All the slots are fetched
    /// first, so that the processor can wait for several cache misses at once.
    #[inline(always)]
    pub fn insert_all(&mut self, ngrams: impl Iterator<Item = (u32, u32, f32)>) {
        let mut batch = Vec::with_capacity(ngrams.size_hint().0);
        for (previous, word, gain) in ngrams {
            batch.push((self.place_of(previous, word), gain));
        }
        let mut fetched = 0;
        for &((slot, _), _) in &batch {
            fetched ^= self.0[slot];
        }
        std::hint::black_box(fetched);
        for (place, gain) in batch {
            self.insert(place, gain);
        }
    }

    #[inline(always)]
    fn insert(&mut self, (slot, fingerprint): (usize, u8), gain: f32) {
        // The cast rounds down, and turns a negative gain into 0.
        let rounded_up = (gain as u8).min(UNBOUNDED - 1) + 1;
        let old = self.0[slot];
        let is_alone = (old == 0) | (old & !GAIN_BITS == fingerprint);
        let fingerprint = if is_alone { fingerprint } else { SHARED };
        self.0[slot] = fingerprint | rounded_up.max(old & GAIN_BITS);
    }

    /// Returns an upper bound on the gain of every n-gram that ends in these two words. It is −∞ only
    /// if there is none.
    #[inline(always)]
    pub fn bound(&self, previous: u32, word: u32) -> f32 {
        const GAINS: [f32; 16] = {
            let (none, any) = (f32::NEG_INFINITY, f32::INFINITY);
            [none, 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., any]
        };
        let (slot, fingerprint) = self.place_of(previous, word);
        let stored = self.0[slot];
        let matches = (stored & !GAIN_BITS == fingerprint) | (stored & !GAIN_BITS == SHARED);
        GAINS[usize::from(if matches { stored & GAIN_BITS } else { 0 })]
    }
}
