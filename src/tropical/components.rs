//! Finds the strongly connected components of a graph by Tarjan's algorithm, in O(V + E) time
//! before sorting.

use super::digraph::Digraph;

impl Digraph {
    /// Returns the strongly connected components that contain a cycle. Each component's nodes are
    /// in ascending order, and the components are ordered by their first node.
    ///
    /// The depth-first search uses an explicit call stack, so that a long chain of nodes cannot
    /// overflow the real one.
    pub fn cyclic_components(&self) -> Vec<Vec<u32>> {
        const UNSEEN: u32 = 0;
        const ASSIGNED: u32 = u32::MAX;
        // Each node's low-link. For a node on `stack`, this is the lowest position in `stack`,
        // counted from 1, that the node is known to reach.
        let mut low = vec![UNSEEN; self.len()];
        // The visited nodes that are not yet assigned to a component.
        let mut stack = Vec::new();
        // The visits in progress: each has a node, its position in `stack` and its remaining edges.
        let mut calls = Vec::new();
        let mut components = Vec::new();
        for root in 0..self.len() as u32 {
            let mut next_node = Some(root).filter(|_| low[root as usize] == UNSEEN);
            loop {
                if let Some(node) = next_node.take() {
                    stack.push(node);
                    low[node as usize] = stack.len() as u32;
                    calls.push((node, stack.len(), self.of(node).iter()));
                }
                let Some((node, position, edges)) = calls.last_mut() else { break };
                let (node, position) = (*node, *position);
                if let Some(edge) = edges.find(|edge| low[edge.to as usize] == UNSEEN) {
                    next_node = Some(edge.to);
                    continue;
                }
                calls.pop();
                let reached = self.of(node).iter().map(|edge| low[edge.to as usize]);
                low[node as usize] = reached.fold(position as u32, u32::min);
                if low[node as usize] as usize == position {
                    let mut component = stack.split_off(position - 1);
                    component.iter().for_each(|&member| low[member as usize] = ASSIGNED);
                    if component.len() > 1 || self.of(node).iter().any(|edge| edge.to == node) {
                        component.sort_unstable();
                        components.push(component);
                    }
                }
            }
        }
        components.sort_unstable();
        components
    }
}
