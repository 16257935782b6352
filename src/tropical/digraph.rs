//! A weighted graph without labels, in flat arrays.

use super::INF;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub weight: f64,
    pub to: u32,
    /// The caller's name for the edge, such as an arc's index.
    pub id: u32,
}

/// Items grouped by a dense key: one array of items and one of offsets into it.
#[derive(Clone, Debug)]
pub(crate) struct Groups<T> {
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// A stable counting sort. `items` is called twice, so that no list of pairs is ever stored.
    pub fn collect<I: Iterator<Item = (u32, T)>>(keys: usize, items: impl Fn() -> I) -> Self {
        let mut sorting = Self::sized(keys, items().map(|(key, _)| key));
        items().for_each(|(key, item)| sorting.place(key, item));
        sorting.finish()
    }

    /// A copy that can take one more group of one.
    pub fn copied_with_room(&self) -> Self {
        Self { offsets: with_room(&self.offsets), items: with_room(&self.items) }
    }

    /// The same sort in steps: the key of every item to come, then each item, then `finish`.
    pub fn sized(keys: usize, item_keys: impl Iterator<Item = u32>) -> Sorting<T> {
        let mut offsets = vec![0u32; keys + 2];
        item_keys.for_each(|key| offsets[key as usize + 2] += 1);
        for key in 2..offsets.len() {
            offsets[key] += offsets[key - 1];
        }
        Sorting(Self { items: vec![T::default(); offsets[keys + 1] as usize], offsets })
    }
}

/// A copy that can take one more item.
pub(crate) fn with_room<T: Copy>(items: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.len() + 1);
    copy.extend_from_slice(items);
    copy
}

/// Groups being filled. Each key's next free place is kept where its end will be.
pub(crate) struct Sorting<T>(Groups<T>);

impl<T> Sorting<T> {
    #[inline(always)]
    pub fn place(&mut self, key: u32, item: T) {
        let next = &mut self.0.offsets[key as usize + 1];
        self.0.items[*next as usize] = item;
        *next += 1;
    }

    pub fn finish(mut self) -> Groups<T> {
        self.0.offsets.pop();
        self.0
    }
}

impl<T> Groups<T> {
    /// No groups yet: fill them in order with [`Self::push_group`].
    pub fn new() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }

    /// As [`Self::new`], with room for this many keys and items.
    pub fn with_capacity(keys: usize, items: usize) -> Self {
        let mut groups =
            Self { offsets: Vec::with_capacity(keys + 1), items: Vec::with_capacity(items) };
        groups.offsets.push(0);
        groups
    }

    #[inline(always)]
    pub fn push_group(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.end_group();
    }

    /// Adds to the group that [`Self::end_group`] will end.
    #[inline(always)]
    pub fn push_item(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    pub fn end_group(&mut self) {
        self.offsets.push(self.items.len() as u32);
    }

    /// Gives back the room that was set aside and not used.
    pub fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit();
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline(always)]
    pub fn range(&self, key: u32) -> std::ops::Range<usize> {
        self.offsets[key as usize] as usize..self.offsets[key as usize + 1] as usize
    }

    #[inline(always)]
    pub fn of(&self, key: u32) -> &[T] {
        &self.items[self.range(key)]
    }

    #[inline(always)]
    pub fn of_mut(&mut self, key: u32) -> &mut [T] {
        let range = self.range(key);
        &mut self.items[range]
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The key of the group that holds the item at `index`.
    pub fn key_at(&self, index: usize) -> u32 {
        self.offsets.partition_point(|&offset| offset as usize <= index) as u32 - 1
    }
}

/// Edges grouped by the node they leave.
pub(crate) type Digraph = Groups<Edge>;

impl Digraph {
    pub fn has_negative_edge(&self) -> bool {
        self.items.iter().any(|edge| edge.weight < 0.0)
    }

    /// Which nodes some path from `sources` reaches.
    pub fn reachable(&self, sources: impl IntoIterator<Item = u32>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut open: Vec<u32> = sources.into_iter().collect();
        open.iter().for_each(|&node| seen[node as usize] = true);
        while let Some(node) = open.pop() {
            for edge in self.of(node).iter().filter(|edge| edge.weight < INF) {
                if !std::mem::replace(&mut seen[edge.to as usize], true) {
                    open.push(edge.to);
                }
            }
        }
        seen
    }
}
