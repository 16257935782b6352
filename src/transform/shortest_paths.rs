//! The n best paths, as a machine.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::derived::{Derived, Draft, Origin};
use super::{Progress, potentials, trim};
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::weight::order_key;
use crate::{Result, limits};

/// A tree of the `count` cheapest complete paths, or of all if there are fewer. As in
/// `fstshortestpath`, two paths with the same labels count as two; [`best_paths`](super::best_paths())
/// lists distinct string pairs.
///
/// It is an A* search guided by the potentials. Fails on a negative cycle that lies on a complete
/// path, and when the search passes the limit on a machine's states.
///
/// ```
/// use tropiscope::{fst::Fst, transform::shortest_paths};
/// let fst = Fst::read(b"0 0 a A 1\n0 1 b B 2\n1", &Default::default())?;
/// assert_eq!(shortest_paths(&fst, 1)?.to_text(), "0\t1\tb\tB\t2\n1\n");
/// assert_eq!(shortest_paths(&fst, 3)?.num_arcs(), 5);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn shortest_paths(fst: &Fst, count: usize) -> Result<Fst> {
    Ok(derive(fst, count, &mut Progress::default())?.fst)
}

/// A way on from a state: an arc by its index, or stopping there.
#[derive(Clone, Copy)]
struct Way {
    /// What the best path this way costs from the state on.
    cost: f64,
    arc: Option<u32>,
}

/// A path from the start.
struct Prefix {
    state: State,
    cost: f64,
    /// The prefix that is one arc shorter, and that arc.
    from: Option<(u32, u32)>,
    is_complete: bool,
}

pub(crate) fn derive(whole: &Fst, count: usize, progress: &mut Progress) -> Result<Derived> {
    let fst = trim(whole);
    let v = potentials(&fst).map_err(|error| super::trim::in_untrimmed(error, &fst, whole))?;
    let prefixes = search(&fst, &ways_on(&fst, &v), count, progress)?;
    let children = Groups::collect(prefixes.len(), || {
        (0..).zip(&prefixes).filter_map(|(target, prefix)| {
            prefix
                .from
                .map(|(shorter, arc)| (shorter, Arc { target, ..fst.0.arcs.items()[arc as usize] }))
        })
    });
    let mut draft = Draft::from(&[&fst]);
    for (at, prefix) in (0..).zip(&prefixes) {
        let final_weight =
            if prefix.is_complete { fst.final_weights()[prefix.state as usize] } else { INF };
        draft.add_state(
            [Origin::new(0, &fst, prefix.state)],
            children.of(at).iter().copied(),
            final_weight,
        )?;
    }
    Ok(draft.finish().trimmed())
}

/// By state, the cheapest first.
fn ways_on(fst: &Fst, v: &[f64]) -> Groups<Way> {
    let mut ways = Groups::with_capacity(fst.num_states(), fst.num_arcs());
    for state in fst.states() {
        let stop = Some(Way { cost: fst.final_weights()[state as usize], arc: None });
        let by_arc = |(index, arc): (u32, &Arc)| Way {
            cost: arc.weight + v[arc.target as usize],
            arc: Some(index),
        };
        ways.push_group(
            stop.filter(|way| way.cost < INF)
                .into_iter()
                .chain(fst.finite_arcs_from(state).map(by_arc)),
        );
        ways.of_mut(state).sort_by_key(|way| order_key(way.cost));
    }
    ways
}

/// A prefix offers one way at a time. No state is reached more than `count` times, which is enough.
fn search(
    fst: &Fst,
    ways: &Groups<Way>,
    count: usize,
    progress: &mut Progress,
) -> Result<Vec<Prefix>> {
    let Some(start) = fst.start().filter(|_| count > 0) else { return Ok(Vec::new()) };
    let mut prefixes = vec![Prefix { state: start, cost: 0.0, from: None, is_complete: false }];
    let (mut visits, mut found) = (vec![0; fst.num_states()], 0);
    visits[start as usize] = 1;
    // Of equal costs the newest prefix goes first, so that one path is followed to its end.
    let offer = |prefixes: &[Prefix], at: usize, rank: usize| {
        let way = ways.of(prefixes[at].state).get(rank)?;
        Some((Reverse(order_key(prefixes[at].cost + way.cost)), at, rank))
    };
    let mut open = BinaryHeap::from_iter(offer(&prefixes, 0, 0));
    while let Some((_, at, rank)) = open.pop().filter(|_| found < count) {
        progress.advance(1, found, count)?;
        open.extend(offer(&prefixes, at, rank + 1));
        let Some(index) = ways.of(prefixes[at].state)[rank].arc else {
            prefixes[at].is_complete = true;
            found += 1;
            continue;
        };
        let arc = &fst.0.arcs.items()[index as usize];
        if visits[arc.target as usize] < count {
            visits[arc.target as usize] += 1;
            let (cost, from) = (prefixes[at].cost + arc.weight, Some((at as u32, index)));
            prefixes.push(Prefix { state: arc.target, cost, from, is_complete: false });
            limits::STATES.check(prefixes.len())?;
            open.extend(offer(&prefixes, prefixes.len() - 1, 0));
        }
    }
    Ok(prefixes)
}
