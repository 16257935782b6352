//! The tokens of the frame that is being computed, in a hash table by pair, and the frame's cutoff.
//!
//! The cutoff only falls while a frame is computed, and never below its final value. So pruning by
//! it leaves exactly the survivors of a plain decode.

use crate::decode::Token;
use crate::decode::sparse::loose_cutoff;
use crate::fst::Label;
use crate::fst::search_space::Pair;
use crate::tropical::weight::branchless_min;
use crate::tropical::{INF, TIE};

/// The table's first number of slots. It is always a power of two.
const MIN_SLOTS: usize = 1024;
/// The table has at least this many slots for each entry, so that few lookups try a second slot.
const SLOTS_PER_ENTRY: usize = 4;

/// Stands for the output of a path that has written more than one label in a frame.
pub(super) const SEVERAL_LABELS: Label = Label::MAX;

/// The pruning that the kernel may apply while it computes a frame.
#[derive(Clone, Copy, Debug)]
pub(in crate::decode) struct Limits {
    pub theta: f64,
    pub kappa: Option<usize>,
}

impl Limits {
    pub const NONE: Self = Self { theta: INF, kappa: None };
}

/// A path into a pair, in the current frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub pair: Pair,
    pub cost: f64,
    /// The index of the previous frame's survivor that the path passes through.
    pub parent: u32,
    /// What the path has written in this frame: ε, a label, or [`SEVERAL_LABELS`].
    pub output: Label,
}

#[derive(Debug)]
pub(super) struct FrameTable {
    /// The best path found so far into each pair.
    pub entries: Vec<Entry>,
    /// A token that costs this much or more cannot survive.
    pub cutoff: f64,
    /// The hash table. A slot holds `first_number` plus the index of an entry. It is empty if it
    /// holds less, so raising `first_number` empties the whole table.
    slots: Vec<u32>,
    first_number: u32,
    limits: Limits,
    best: f64,
    /// The number of entries at which the table next grows, or κ next lowers the cutoff.
    next_check: usize,
    /// Buffers for selecting the κ cheapest costs, and for sorting the tokens.
    costs: Vec<f64>,
    order: Vec<(Pair, u32)>,
}

impl FrameTable {
    pub fn new() -> Self {
        Self {
            entries: Vec::new(),
            cutoff: INF,
            slots: vec![0; MIN_SLOTS],
            first_number: 1,
            limits: Limits::NONE,
            best: INF,
            next_check: 0,
            costs: Vec::new(),
            order: Vec::new(),
        }
    }

    /// Empties the table for a frame in which some token will cost at most `reachable_cost`.
    #[inline(always)]
    pub fn begin_frame(&mut self, limits: Limits, reachable_cost: f64) {
        self.first_number += self.entries.len() as u32;
        self.entries.clear();
        if self.first_number > u32::MAX / 2 {
            self.slots.fill(0);
            self.first_number = 1;
        }
        self.limits = limits;
        self.best = reachable_cost;
        self.cutoff = loose_cutoff(reachable_cost, limits.theta);
        self.schedule_check();
    }

    #[inline(always)]
    fn schedule_check(&mut self) {
        let for_kappa = self
            .limits
            .kappa
            .map_or(usize::MAX, |kappa| self.entries.len().max(kappa).saturating_add(kappa.max(8)));
        self.next_check = for_kappa.min(self.slots.len() / SLOTS_PER_ENTRY);
    }

    /// Returns the index of a pair's entry, or else as an error the empty slot where it belongs.
    #[inline(always)]
    fn find(&self, pair: Pair) -> Result<usize, usize> {
        let mask = self.slots.len() - 1;
        let folded = pair.0 ^ pair.0 >> 21;
        let mut slot = (folded.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize & mask;
        while let Some(index) = self.slots[slot].checked_sub(self.first_number) {
            if self.entries[index as usize].pair == pair {
                return Ok(index as usize);
            }
            slot = (slot + 1) & mask;
        }
        Err(slot)
    }

    /// Records a path and returns the index of its entry, unless a better path into its pair is
    /// known. At equal cost, the path from the lower parent wins.
    #[inline(always)]
    pub fn relax(&mut self, path: Entry) -> Option<u32> {
        let index = match self.find(path.pair) {
            Ok(index) => {
                let known = &mut self.entries[index];
                if path.cost > known.cost
                    || (path.cost == known.cost && path.parent >= known.parent)
                {
                    return None;
                }
                *known = path;
                index
            }
            Err(slot) => {
                let index = self.entries.len();
                self.slots[slot] = self.first_number + index as u32;
                self.entries.push(path);
                if index >= self.next_check {
                    self.check_size();
                }
                index
            }
        };
        if path.cost < self.best {
            self.best = path.cost;
            self.cutoff = branchless_min(self.cutoff, loose_cutoff(path.cost, self.limits.theta));
        }
        Some(index as u32)
    }

    /// Grows the table if it is getting full, and applies κ to the cutoff.
    #[inline(never)]
    fn check_size(&mut self) {
        if SLOTS_PER_ENTRY * self.entries.len() > self.slots.len() {
            self.slots = vec![0; 2 * self.slots.len()];
            for index in 0..self.entries.len() {
                if let Err(slot) = self.find(self.entries[index].pair) {
                    self.slots[slot] = self.first_number + index as u32;
                }
            }
        }
        self.lower_cutoff_by_kappa();
        self.schedule_check();
    }

    /// Lowers the cutoff to just above the κ-th least cost so far, if there are more than κ entries.
    #[inline(always)]
    pub fn lower_cutoff_by_kappa(&mut self) {
        if let Some(kappa) = self.limits.kappa.filter(|&kappa| kappa < self.entries.len()) {
            self.lower_cutoff_to_rank(kappa);
        }
    }

    #[inline(never)]
    fn lower_cutoff_to_rank(&mut self, rank: usize) {
        // Every cost is written, and the count advances only past those within the cutoff.
        self.costs.resize(self.entries.len(), INF);
        let mut count = 0;
        for entry in &self.entries {
            self.costs[count] = entry.cost;
            count += usize::from(entry.cost < self.cutoff);
        }
        if rank < count {
            let (_, &mut cost, _) =
                self.costs[..count].select_nth_unstable_by(rank - 1, f64::total_cmp);
            self.cutoff = self.cutoff.min(loose_cutoff(cost, 0.0));
        }
    }

    /// Replaces the contents of `tokens` with the tokens that may survive, in ascending order of
    /// pair, and returns the best cost. A token's state is the index of its entry.
    #[inline(never)]
    pub fn read_into(&mut self, tokens: &mut Vec<Token>) -> f64 {
        self.lower_cutoff_by_kappa();
        if self.order.len() < self.entries.len() {
            self.order.resize(self.entries.len(), (Pair(0), 0));
        }
        let mut count = 0;
        for (index, entry) in self.entries.iter().enumerate() {
            self.order[count] = (entry.pair, index as u32);
            // The test is that of `beam::slack`, so a tie with the cutoff survives.
            let is_in_beam = self.limits.theta - (entry.cost - self.best) >= -TIE;
            count += usize::from((entry.cost < self.cutoff) & is_in_beam);
        }
        let order = &mut self.order[..count];
        if count > 1 {
            order.sort_unstable_by_key(|&(pair, _)| pair);
        }
        tokens.clear();
        for &mut (_, index) in order {
            let Entry { cost, parent, .. } = self.entries[index as usize];
            tokens.push(Token { cost, state: index, parent });
        }
        self.best
    }
}
