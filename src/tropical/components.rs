//! Strongly connected components.

use super::digraph::Digraph;

impl Digraph {
    /// The components that hold a cycle, each in ascending order, and ordered by their first node.
    ///
    /// Tarjan's algorithm, with its own stack so that a long chain cannot overflow the real one.
    pub fn cyclic_components(&self) -> Vec<Vec<u32>> {
        const UNSEEN: u32 = 0;
        const ASSIGNED: u32 = u32::MAX;
        // For a node on `path`: the lowest position there, from 1, that it is known to reach.
        let mut low = vec![UNSEEN; self.len()];
        let (mut path, mut calls, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for root in 0..self.len() as u32 {
            let mut entering = Some(root).filter(|_| low[root as usize] == UNSEEN);
            loop {
                if let Some(node) = entering.take() {
                    path.push(node);
                    low[node as usize] = path.len() as u32;
                    calls.push((node, path.len(), self.of(node).iter()));
                }
                let Some((node, position, edges)) = calls.last_mut() else { break };
                let (node, position) = (*node, *position);
                if let Some(edge) = edges.find(|edge| low[edge.to as usize] == UNSEEN) {
                    entering = Some(edge.to);
                    continue;
                }
                calls.pop();
                let reached = self.of(node).iter().map(|edge| low[edge.to as usize]);
                low[node as usize] = reached.fold(position as u32, u32::min);
                if low[node as usize] as usize == position {
                    let mut component = path.split_off(position - 1);
                    component.iter().for_each(|&member| low[member as usize] = ASSIGNED);
                    if component.len() > 1 || self.of(node).iter().any(|edge| edge.to == node) {
                        component.sort_unstable();
                        found.push(component);
                    }
                }
            }
        }
        found.sort_unstable();
        found
    }
}
