//! The sum behind one cell of a worksheet, and the path behind that sum.

use std::collections::VecDeque;

use serde::Serialize;

use super::worksheet::{ArcTerm, EntryId, Rule, Worksheet};
use crate::edit::weight::Site;
use crate::fst::{State, StateId};
use crate::number::{addend, short};
use crate::tropical::{INF, ROUNDING_CYCLE};

const TERMS_SHOWN: usize = 12;

/// A matrix and a row and column in it.
pub type CellId = (EntryId, usize, usize);

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Fragment {
    pub text: String,
    pub wins: bool,
}

/// Such as `min(1+42, 2+3) = 5`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Arithmetic {
    /// The text, split so that the winning term can be marked.
    pub fragments: Vec<Fragment>,
    /// The cells that the winning term adds.
    pub operands: Vec<CellId>,
    /// The path that it stands for.
    pub arcs: Vec<u32>,
    pub states: Vec<StateId>,
}

#[derive(Clone, Debug)]
struct Term {
    value: f64,
    addends: Vec<f64>,
    cells: Vec<CellId>,
    arc: Option<u32>,
}

impl Worksheet {
    fn at(&self, (id, i, j): CellId) -> f64 {
        self[id].value[(i, j)]
    }

    /// Nothing if there is no such cell.
    pub fn arithmetic(&self, cell: CellId) -> Option<Arithmetic> {
        let (id, i, j) = cell;
        let entry =
            self.get(id).filter(|entry| i < entry.value.rows() && j < entry.value.columns())?;
        let mut arcs = Vec::new();
        self.trace(cell, &mut arcs);
        let ends = [(&entry.rows, i), (&entry.columns, j)]
            .into_iter()
            .filter_map(|(axis, at)| Some(axis.as_ref()?[at]));
        let on_path = arcs
            .iter()
            .map(|&index| self.fst.arc(index))
            .flat_map(|(source, arc)| [source, arc.target]);
        let states = ends.chain(on_path).map(|state| self.state(state).0).collect();

        let origin = self.origin(cell);
        let terms = origin.map(|origin| self.terms(origin)).unwrap_or_default();
        let winner = origin.and_then(|origin| self.winner(origin, &terms));
        let plain = |text: String| vec![Fragment { text, wins: false }];
        let fragments = match origin.map(|(id, i, _)| (&self[id].rule, i)) {
            None => {
                plain(format!("{}: it is not on any arc, so it never wins", short(self.at(cell))))
            }
            Some((Rule::Worked(workings), row)) => plain(workings[row].clone()),
            Some((Rule::Finals, _)) if self.at(cell) == INF => {
                plain("∞: the state is not final".into())
            }
            Some((Rule::Finals, _)) => {
                plain(format!("{}, the state's final weight", short(self.at(cell))))
            }
            Some((Rule::Arcs(_), _)) if terms.is_empty() => plain("∞: there is no such arc".into()),
            Some((rule, _)) => write_out(rule, &terms, winner, self.at(cell)),
        };
        let operands = winner.map_or_else(Vec::new, |at| terms[at].cells.clone());
        Some(Arithmetic { fragments, operands, arcs, states })
    }

    /// Where a cell's weight is written, if it is one of the machine's own.
    pub fn site(&self, cell: CellId) -> Option<Site> {
        let (id, i, j) = self.origin(cell)?;
        let state = |at: usize| self.fst.id(at as State);
        match &self[id].rule {
            Rule::Finals => Some(Site::Final(state(i))),
            Rule::Arcs(arcs) if arcs.iter().all(|(_, cost)| cost.is_none()) => {
                let terms = self.terms((id, i, j));
                let cheapest = terms.iter().min_by(|a, b| a.value.total_cmp(&b.value));
                Some(
                    cheapest
                        .and_then(|term| term.arc)
                        .map_or(Site::Between(state(i), state(j)), Site::Arc),
                )
            }
            _ => None,
        }
    }

    /// The cell of which this one is a mere copy; none for filling, such as off a diagonal.
    fn origin(&self, (id, i, j): CellId) -> Option<CellId> {
        let entry = &self[id];
        let state = |axis: &Option<Vec<State>>, at: usize| {
            axis.as_ref().map_or(0, |states| states[at] as usize)
        };
        let n = self.fst.num_states();
        let copied = match entry.rule {
            Rule::Transpose(of) => Some((of, j, i)),
            Rule::Diagonal(of) => (i == j).then_some((of, i, 0)),
            Rule::Part(of) => Some((of, state(&entry.rows, i), state(&entry.columns, j)))
                .filter(|c| c.1.max(c.2) < n),
            Rule::Bordered(matrix, row) => {
                (j < n).then_some(if i < n { (matrix, i, j) } else { (row, j, 0) })
            }
            _ => return Some((id, i, j)),
        };
        self.origin(copied?)
    }

    /// A named cell as one number, and an intermediate one as the terms that it chooses among.
    fn operand(&self, cell: CellId) -> Vec<Term> {
        if self[cell.0].name.is_empty()
            && matches!(self[cell.0].rule, Rule::Min(..) | Rule::MinPlus(..))
        {
            return self.terms(cell);
        }
        vec![Term {
            value: self.at(cell),
            addends: vec![self.at(cell)],
            cells: vec![cell],
            arc: None,
        }]
    }

    fn terms(&self, (id, i, j): CellId) -> Vec<Term> {
        let sum = |cells: Vec<CellId>| {
            let addends: Vec<f64> = cells.iter().map(|&cell| self.at(cell)).collect();
            Term { value: addends.iter().sum(), addends, cells, arc: None }
        };
        match self[id].rule {
            Rule::Arcs(ref arcs) => self.arc_terms(arcs, i as State, j as State),
            Rule::Min(a, b) => [self.operand((a, i, j)), self.operand((b, i, j))].concat(),
            Rule::MinPlus(a, b) | Rule::MaxPlus(a, b) => {
                (0..self[a].value.columns()).map(|k| sum(vec![(a, i, k), (b, k, j)])).collect()
            }
            Rule::Closure { of, may_stay } => {
                // The first arc, then the best of the rest of the way.
                let stay = (may_stay && i == j).then(|| Term {
                    value: 0.0,
                    addends: vec![0.0],
                    cells: vec![],
                    arc: None,
                });
                let by_way_of =
                    |k| sum(if k == j { vec![(of, i, j)] } else { vec![(of, i, k), (id, k, j)] });
                stay.into_iter().chain((0..self[of].value.columns()).map(by_way_of)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn arc_terms(&self, arcs: &[ArcTerm], source: State, target: State) -> Vec<Term> {
        let leaving = self.fst.0.arcs.range(source);
        let first = arcs.partition_point(|&(index, _)| (index as usize) < leaving.start);
        let own = arcs[first..].iter().take_while(|&&(index, _)| (index as usize) < leaving.end);
        let term = |&(index, cost): &ArcTerm| {
            let arc = self.fst.arc(index).1;
            let addends: Vec<f64> = std::iter::once(arc.weight).chain(cost).collect();
            (arc.target == target).then(|| Term {
                value: addends.iter().sum(),
                addends,
                cells: vec![],
                arc: Some(index),
            })
        };
        own.filter_map(term).collect()
    }

    /// The first of the best finite terms.
    fn winner(&self, (id, ..): CellId, terms: &[Term]) -> Option<usize> {
        let sign = if matches!(self[id].rule, Rule::MaxPlus(..)) { -1.0 } else { 1.0 };
        let finite = (0..terms.len()).filter(|&at| terms[at].value.is_finite());
        finite.min_by(|&a, &b| (sign * terms[a].value).total_cmp(&(sign * terms[b].value)))
    }

    fn trace(&self, cell: CellId, arcs: &mut Vec<u32>) {
        let Some(cell) = self.origin(cell).filter(|&cell| self.at(cell).is_finite()) else {
            return;
        };
        let hops = match self[cell.0].rule {
            Rule::Closure { may_stay: true, .. } if cell.1 == cell.2 => Vec::new(),
            Rule::Closure { of, .. } => self.best_hops(of, cell),
            _ => {
                let terms = self.terms(cell);
                let Some(winner) = self.winner(cell, &terms) else { return };
                arcs.extend(terms[winner].arc);
                terms[winner].cells.clone()
            }
        };
        hops.into_iter().for_each(|hop| self.trace(hop, arcs));
    }

    /// Breadth first over the hops that lose nothing, since following winners could circle for ever
    /// on a cycle of weight 0.
    fn best_hops(&self, of: EntryId, (closure, from, to): CellId) -> Vec<CellId> {
        let n = self[of].value.rows();
        let rest = |k| if k == to { 0.0 } else { self.at((closure, k, to)) };
        let (mut came_from, mut open) = (vec![None; n], VecDeque::from([from]));
        while let Some(here) = open.pop_front().filter(|_| came_from[to].is_none()) {
            for (next, origin) in came_from.iter_mut().enumerate() {
                let loss = self.at((of, here, next)) + rest(next) - self.at((closure, here, to));
                if loss < -ROUNDING_CYCLE && origin.is_none() {
                    *origin = Some(here);
                    open.push_back(next);
                }
            }
        }
        let mut hops = Vec::new();
        let mut here = to;
        while let Some(before) = came_from[here].filter(|_| hops.is_empty() || here != from) {
            hops.push((of, before, here));
            here = before;
        }
        hops.reverse();
        hops
    }
}

/// Infinite terms cannot win, so they are left out unless they are all there is.
fn write_out(rule: &Rule, terms: &[Term], winner: Option<usize>, result: f64) -> Vec<Fragment> {
    let telling = |&at: &usize| match winner {
        Some(_) => terms[at].value.is_finite() || matches!(rule, Rule::Min(..)) && terms.len() == 2,
        None => terms.len() <= 4 || terms[at].addends.iter().any(|addend| addend.is_finite()),
    };
    let candidates: Vec<usize> = (0..terms.len()).filter(telling).collect();
    let shown = candidates
        .iter()
        .enumerate()
        .filter(|&(place, &at)| place < TERMS_SHOWN || Some(at) == winner);
    let mut fragments = Vec::new();
    let mut write = |text: String, wins| fragments.push(Fragment { text, wins });
    let is_choice = candidates.len() != 1;
    if is_choice {
        write(if matches!(rule, Rule::MaxPlus(..)) { "max(" } else { "min(" }.into(), false);
    }
    for (place, &at) in shown {
        let [first, rest @ ..] = &terms[at].addends[..] else { continue };
        if place > 0 {
            write(if place > TERMS_SHOWN { ", …, " } else { ", " }.into(), false);
        }
        write(
            rest.iter().fold(short(*first), |sum, &next| format!("{sum}+{}", addend(next))),
            Some(at) == winner,
        );
    }
    let ending = match candidates[..] {
        [only] if terms[only].arc.is_some() && terms[only].addends.len() == 1 => {
            ", the arc's weight".into()
        }
        [only] if terms[only].addends.len() == 1 => ", the only finite term".into(),
        [_] => format!(" = {}", short(result)),
        [] => format!("∞, …) = {}", short(result)),
        [.., last] if candidates.len() > TERMS_SHOWN && Some(last) != winner => {
            format!(", …) = {}", short(result))
        }
        _ => format!(") = {}", short(result)),
    };
    write(ending, false);
    fragments
}
