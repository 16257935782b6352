//! Items grouped by an integer key, in compressed sparse row (CSR) form. This layout stores a
//! machine's arcs by source state, and the unlabelled weighted graphs on which shortest-distance
//! algorithms run.

use super::INF;

/// An edge of a [`Digraph`]. Its source is the node that lists it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub weight: f64,
    pub to: u32,
    /// The caller's identifier for the edge, such as an arc's index.
    pub id: u32,
}

/// One group of items for each key 0, 1, …, with all the items in one array.
#[derive(Clone, Debug)]
pub(crate) struct Groups<T> {
    /// The items of key k are `items[offsets[k]..offsets[k + 1]]`.
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Groups pairs of a key and an item by a stable counting sort. Every key must be below
    /// `num_keys`. `items` is called twice, so that the pairs never have to be stored.
    pub fn collect<I: Iterator<Item = (u32, T)>>(num_keys: usize, items: impl Fn() -> I) -> Self {
        let mut builder = Self::builder(num_keys, items().map(|(key, _)| key));
        items().for_each(|(key, item)| builder.place(key, item));
        builder.finish()
    }

    /// Returns a copy with capacity for one more group that has one item. A new start state and its
    /// arc can then be added to a machine without a second copy.
    pub fn copy_with_spare_capacity(&self) -> Self {
        Self {
            offsets: copy_with_spare_slot(&self.offsets),
            items: copy_with_spare_slot(&self.items),
        }
    }

    /// Begins a counting sort by counting the keys of all the items to come. The caller then passes
    /// each item to the builder's `place`, and calls `finish`.
    pub fn builder(num_keys: usize, item_keys: impl Iterator<Item = u32>) -> GroupsBuilder<T> {
        // Counting at `key + 2` leaves the start of each group at `key + 1`, where `place` expects
        // it.
        let mut offsets = vec![0u32; num_keys + 2];
        item_keys.for_each(|key| offsets[key as usize + 2] += 1);
        for key in 2..offsets.len() {
            offsets[key] += offsets[key - 1];
        }
        GroupsBuilder(Self { items: vec![T::default(); offsets[num_keys + 1] as usize], offsets })
    }
}

/// Returns a copy with capacity for one more item.
pub(crate) fn copy_with_spare_slot<T: Copy>(items: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.len() + 1);
    copy.extend_from_slice(items);
    copy
}

/// [`Groups`] that a counting sort is filling. `offsets[key + 1]` holds the key's next free index,
/// which becomes the end of the group once the group is full.
pub(crate) struct GroupsBuilder<T>(Groups<T>);

impl<T> GroupsBuilder<T> {
    /// Appends an item to its key's group.
    #[inline(always)]
    pub fn place(&mut self, key: u32, item: T) {
        let next = &mut self.0.offsets[key as usize + 1];
        self.0.items[*next as usize] = item;
        *next += 1;
    }

    /// Returns the groups. Every item that was counted must have been placed.
    pub fn finish(mut self) -> Groups<T> {
        self.0.offsets.pop();
        self.0
    }
}

impl<T> Groups<T> {
    /// Creates a collection with no groups. Add them in key order with [`Self::push_group`].
    pub fn new() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }

    /// Works like [`Self::new`], and reserves capacity for this many keys and items.
    pub fn with_capacity(num_keys: usize, num_items: usize) -> Self {
        let mut groups = Self {
            offsets: Vec::with_capacity(num_keys + 1),
            items: Vec::with_capacity(num_items),
        };
        groups.offsets.push(0);
        groups
    }

    /// Adds the group for the next key.
    #[inline(always)]
    pub fn push_group(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
        self.end_group();
    }

    /// Adds an item to the next key's group, which [`Self::end_group`] completes.
    #[inline(always)]
    pub fn push_item(&mut self, item: T) {
        self.items.push(item);
    }

    /// Completes the next key's group, with the items that were pushed since the previous group.
    #[inline(always)]
    pub fn end_group(&mut self) {
        self.offsets.push(self.items.len() as u32);
    }

    /// Frees the unused capacity for items.
    pub fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit();
    }

    /// Returns the number of groups.
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Returns the indices, in [`Self::items`], of a key's items.
    #[inline(always)]
    pub fn range(&self, key: u32) -> std::ops::Range<usize> {
        self.offsets[key as usize] as usize..self.offsets[key as usize + 1] as usize
    }

    /// Returns a key's items.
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

    /// Returns the items of all groups, in key order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Returns the key of the group that holds the item at `index`, by binary search.
    pub fn key_at(&self, index: usize) -> u32 {
        self.offsets.partition_point(|&offset| offset as usize <= index) as u32 - 1
    }
}

/// A weighted directed graph, as edges grouped by their source node.
pub(crate) type Digraph = Groups<Edge>;

impl Digraph {
    pub fn has_negative_edge(&self) -> bool {
        self.items.iter().any(|edge| edge.weight < 0.0)
    }

    /// Returns, for each node, whether a path of finite edges leads to it from one of `sources`.
    pub fn reachable(&self, sources: impl IntoIterator<Item = u32>) -> Vec<bool> {
        let mut seen = vec![false; self.len()];
        let mut stack: Vec<u32> = sources.into_iter().collect();
        stack.iter().for_each(|&node| seen[node as usize] = true);
        while let Some(node) = stack.pop() {
            for edge in self.of(node).iter().filter(|edge| edge.weight < INF) {
                if !std::mem::replace(&mut seen[edge.to as usize], true) {
                    stack.push(edge.to);
                }
            }
        }
        seen
    }
}
