//! Explains one cell of a worksheet, which holds the (min, +) matrices of a walkthrough. The
//! explanation is the arithmetic that gave the cell's value, such as `min(1+42, 2+3) = 5`, and the
//! path through the machine that has that weight. The term that attains the minimum is the winner.

use std::collections::VecDeque;

use serde::Serialize;

use super::worksheet::{ArcTerm, ClosureKind, MatrixId, Rule, Worksheet};
use crate::edit::weight::WeightLocation;
use crate::fst::{State, StateId};
use crate::number::{format_addend, format_short};
use crate::tropical::{INF, ROUNDING_CYCLE};

/// The number of terms that a cell's arithmetic lists. The winner is listed even if it comes later.
const MAX_TERMS_SHOWN: usize = 12;
/// A cell with no finite term lists all its terms if it has at most this many. Otherwise it lists
/// only the terms that have a finite addend.
const MAX_INFINITE_TERMS: usize = 4;

/// The id of a matrix, and a row and a column in that matrix.
pub type CellId = (MatrixId, usize, usize);

/// A part of the text of a cell's arithmetic.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Fragment {
    pub text: String,
    /// Whether this text is the winning term.
    pub is_winner: bool,
}

/// The explanation of a cell's value, such as `min(1+42, 2+3) = 5`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Arithmetic {
    /// The text, split so that the winning term can be marked.
    pub fragments: Vec<Fragment>,
    /// The cells whose sum is the winning term.
    pub operands: Vec<CellId>,
    /// The indices of the arcs on the path whose weight is the cell's value.
    pub arcs: Vec<u32>,
    /// The states of the cell's row and column, and the states on that path. They are given by the
    /// ids that the user sees, not by index.
    pub states: Vec<StateId>,
}

/// One of the sums among which a cell takes the minimum or the maximum.
#[derive(Clone, Debug)]
struct Term {
    /// The sum of `addends`.
    value: f64,
    addends: Vec<f64>,
    /// The cells that the addends come from, if they come from cells.
    cells: Vec<CellId>,
    /// The index of the arc, if the term is an arc's weight.
    arc: Option<u32>,
}

impl Worksheet {
    fn value_at(&self, (id, i, j): CellId) -> f64 {
        self[id].value[(i, j)]
    }

    /// Returns the explanation of a cell, or `None` if there is no such cell.
    pub fn arithmetic(&self, cell: CellId) -> Option<Arithmetic> {
        let (id, i, j) = cell;
        let recorded = self
            .get(id)
            .filter(|recorded| i < recorded.value.rows() && j < recorded.value.columns())?;
        let mut arcs = Vec::new();
        self.append_path(cell, &mut arcs);
        let row_and_column_states = [(&recorded.rows, i), (&recorded.columns, j)]
            .into_iter()
            .filter_map(|(axis, position)| Some(axis.as_ref()?[position]));
        let on_path = arcs
            .iter()
            .map(|&index| self.fst.arc(index))
            .flat_map(|(source, arc)| [source, arc.target]);
        let states =
            row_and_column_states.chain(on_path).map(|state| self.id_and_name(state).0).collect();

        let origin = self.origin(cell);
        let terms = origin.map(|origin| self.terms(origin)).unwrap_or_default();
        let winner = origin.and_then(|origin| self.winner(origin, &terms));
        let plain = |text: String| vec![Fragment { text, is_winner: false }];
        let fragments = match origin.map(|(id, i, _)| (&self[id].rule, i)) {
            None => plain(format!(
                "{}: it is not on any arc, so it never wins",
                format_short(self.value_at(cell))
            )),
            Some((Rule::Explained(explanations), row)) => plain(explanations[row].clone()),
            Some((Rule::Finals, _)) if self.value_at(cell) == INF => {
                plain("∞: the state is not final".into())
            }
            Some((Rule::Finals, _)) => {
                plain(format!("{}, the state's final weight", format_short(self.value_at(cell))))
            }
            Some((Rule::Arcs(_), _)) if terms.is_empty() => plain("∞: there is no such arc".into()),
            Some((rule, _)) => format_arithmetic(rule, &terms, winner, self.value_at(cell)),
        };
        let operands = winner.map_or_else(Vec::new, |position| terms[position].cells.clone());
        Some(Arithmetic { fragments, operands, arcs, states })
    }

    /// Returns the arc or final weight that a cell shows, so that the user can edit it. For a cell
    /// with parallel arcs that is the cheapest arc, and for a cell with none it is the place for a
    /// new arc. Returns `None` if the cell was computed from other values.
    pub fn weight_location(&self, cell: CellId) -> Option<WeightLocation> {
        let (id, i, j) = self.origin(cell)?;
        let state = |position: usize| self.fst.id(position as State);
        match &self[id].rule {
            Rule::Finals => Some(WeightLocation::Final(state(i))),
            Rule::Arcs(arcs) if arcs.iter().all(|(_, cost)| cost.is_none()) => {
                let terms = self.terms((id, i, j));
                let cheapest = terms.iter().min_by(|a, b| a.value.total_cmp(&b.value));
                Some(
                    cheapest
                        .and_then(|term| term.arc)
                        .map_or(WeightLocation::Between(state(i), state(j)), WeightLocation::Arc),
                )
            }
            _ => None,
        }
    }

    /// Follows transposes and other copies back to the cell in which the value was
    /// computed. Returns `None` for a cell that is only padding, such as one off the diagonal of a
    /// diagonal matrix.
    fn origin(&self, (id, i, j): CellId) -> Option<CellId> {
        let recorded = &self[id];
        let state = |axis: &Option<Vec<State>>, position: usize| {
            axis.as_ref().map_or(0, |states| states[position] as usize)
        };
        let n = self.fst.num_states();
        let copied = match recorded.rule {
            Rule::Transpose(of) => Some((of, j, i)),
            Rule::Diagonal(of) => (i == j).then_some((of, i, 0)),
            Rule::Reindexed(of) => {
                Some((of, state(&recorded.rows, i), state(&recorded.columns, j)))
                    .filter(|&(_, row, column)| row.max(column) < n)
            }
            Rule::WithNewStart(matrix, row) => {
                (j < n).then_some(if i < n { (matrix, i, j) } else { (row, j, 0) })
            }
            _ => return Some((id, i, j)),
        };
        self.origin(copied?)
    }

    /// Returns the terms that a cell contributes to a minimum. A cell of a named matrix is one
    /// term. A cell of an unnamed minimum or product is expanded into its own terms.
    fn operand_terms(&self, cell: CellId) -> Vec<Term> {
        let (id, ..) = cell;
        if self[id].name.is_empty() && matches!(self[id].rule, Rule::Min(..) | Rule::MinPlus(..)) {
            return self.terms(cell);
        }
        vec![Term {
            value: self.value_at(cell),
            addends: vec![self.value_at(cell)],
            cells: vec![cell],
            arc: None,
        }]
    }

    /// Returns the terms among which a cell takes its minimum or maximum. The list is empty if the
    /// cell was not computed in that way.
    fn terms(&self, (id, i, j): CellId) -> Vec<Term> {
        let sum = |cells: Vec<CellId>| {
            let addends: Vec<f64> = cells.iter().map(|&cell| self.value_at(cell)).collect();
            Term { value: addends.iter().sum(), addends, cells, arc: None }
        };
        match self[id].rule {
            Rule::Arcs(ref arcs) => self.arc_terms(arcs, i as State, j as State),
            Rule::Min(a, b) => {
                [self.operand_terms((a, i, j)), self.operand_terms((b, i, j))].concat()
            }
            Rule::MinPlus(a, b) | Rule::MaxPlus(a, b) => {
                (0..self[a].value.columns()).map(|k| sum(vec![(a, i, k), (b, k, j)])).collect()
            }
            Rule::Closure { of, kind } => {
                // A shortest path is empty, or is a first arc followed by a shortest path from that
                // arc's target.
                let empty_path = (kind == ClosureKind::Delta && i == j).then(|| Term {
                    value: 0.0,
                    addends: vec![0.0],
                    cells: vec![],
                    arc: None,
                });
                let via =
                    |k| sum(if k == j { vec![(of, i, j)] } else { vec![(of, i, k), (id, k, j)] });
                empty_path.into_iter().chain((0..self[of].value.columns()).map(via)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Returns a term for each of `arcs` that leads from `source` to `target`.
    fn arc_terms(&self, arcs: &[ArcTerm], source: State, target: State) -> Vec<Term> {
        let leaving = self.fst.0.arcs.range(source);
        let first = arcs.partition_point(|&(index, _)| (index as usize) < leaving.start);
        let arcs_from_source =
            arcs[first..].iter().take_while(|&&(index, _)| (index as usize) < leaving.end);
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
        arcs_from_source.filter_map(term).collect()
    }

    /// Returns the index of the least finite term, or of the greatest in a (max, +) product. The
    /// first such term wins a tie. Returns `None` if no term is finite.
    fn winner(&self, (id, ..): CellId, terms: &[Term]) -> Option<usize> {
        let direction = if matches!(self[id].rule, Rule::MaxPlus(..)) { -1.0 } else { 1.0 };
        let finite = (0..terms.len()).filter(|&position| terms[position].value.is_finite());
        finite
            .min_by(|&a, &b| (direction * terms[a].value).total_cmp(&(direction * terms[b].value)))
    }

    /// Appends to `arcs` the path whose weight is the cell's value, by following the winning terms.
    fn append_path(&self, cell: CellId, arcs: &mut Vec<u32>) {
        let Some(cell) = self.origin(cell).filter(|&cell| self.value_at(cell).is_finite()) else {
            return;
        };
        let (id, i, j) = cell;
        let operands = match self[id].rule {
            Rule::Closure { kind: ClosureKind::Delta, .. } if i == j => Vec::new(),
            Rule::Closure { of, .. } => self.shortest_path_cells(of, cell),
            _ => {
                let terms = self.terms(cell);
                let Some(winner) = self.winner(cell, &terms) else { return };
                arcs.extend(terms[winner].arc);
                terms[winner].cells.clone()
            }
        };
        operands.into_iter().for_each(|operand| self.append_path(operand, arcs));
    }

    /// Returns the cells of the weight matrix `of` along a shortest path, for a cell of its
    /// closure.
    ///
    /// It searches breadth first over the edges that lie on some shortest path. Following the
    /// winning terms instead could loop for ever on a cycle of weight 0.
    fn shortest_path_cells(&self, of: MatrixId, (closure, from, to): CellId) -> Vec<CellId> {
        let n = self[of].value.rows();
        let distance_to_end = |k| if k == to { 0.0 } else { self.value_at((closure, k, to)) };
        let mut predecessors = vec![None; n];
        let mut queue = VecDeque::from([from]);
        while let Some(state) = queue.pop_front().filter(|_| predecessors[to].is_none()) {
            for (next, predecessor) in predecessors.iter_mut().enumerate() {
                let excess = self.value_at((of, state, next)) + distance_to_end(next)
                    - self.value_at((closure, state, to));
                // The edge lies on a shortest path if its excess cost is no more than a rounding
                // error. `ROUNDING_CYCLE` is that tolerance with a minus sign.
                if excess < -ROUNDING_CYCLE && predecessor.is_none() {
                    *predecessor = Some(state);
                    queue.push_back(next);
                }
            }
        }
        let mut path = Vec::new();
        let mut state = to;
        // The path has at least one edge, even if it begins and ends in the same state.
        while let Some(previous) = predecessors[state].filter(|_| path.is_empty() || state != from)
        {
            path.push((of, previous, state));
            state = previous;
        }
        path.reverse();
        path
    }
}

/// Formats a cell's arithmetic, such as `min(1+42, 2+3) = 5`. Infinite terms cannot win, so they
/// are left out unless no term is finite or the cell is the entrywise minimum of just two terms.
fn format_arithmetic(
    rule: &Rule,
    terms: &[Term],
    winner: Option<usize>,
    result: f64,
) -> Vec<Fragment> {
    let is_worth_showing = |&position: &usize| match winner {
        Some(_) => {
            terms[position].value.is_finite() || matches!(rule, Rule::Min(..)) && terms.len() == 2
        }
        None => {
            terms.len() <= MAX_INFINITE_TERMS
                || terms[position].addends.iter().any(|addend| addend.is_finite())
        }
    };
    let candidates: Vec<usize> = (0..terms.len()).filter(is_worth_showing).collect();
    let listed = candidates
        .iter()
        .enumerate()
        .filter(|&(rank, &position)| rank < MAX_TERMS_SHOWN || Some(position) == winner);
    let mut fragments = Vec::new();
    let mut write = |text: String, is_winner| fragments.push(Fragment { text, is_winner });
    let shows_min_or_max = candidates.len() != 1;
    if shows_min_or_max {
        write(if matches!(rule, Rule::MaxPlus(..)) { "max(" } else { "min(" }.into(), false);
    }
    for (rank, &position) in listed {
        let [first, rest @ ..] = &terms[position].addends[..] else { continue };
        if rank > 0 {
            // A winner that comes after the listed terms follows an ellipsis, unless it is the very
            // next term.
            write(if rank > MAX_TERMS_SHOWN { ", …, " } else { ", " }.into(), false);
        }
        write(
            rest.iter()
                .fold(format_short(*first), |sum, &next| format!("{sum}+{}", format_addend(next))),
            Some(position) == winner,
        );
    }
    let ending = match candidates[..] {
        [only] if terms[only].arc.is_some() && terms[only].addends.len() == 1 => {
            ", the arc's weight".into()
        }
        [only] if terms[only].addends.len() == 1 => ", the only finite term".into(),
        [_] => format!(" = {}", format_short(result)),
        [] => format!("∞, …) = {}", format_short(result)),
        [.., last] if candidates.len() > MAX_TERMS_SHOWN && Some(last) != winner => {
            format!(", …) = {}", format_short(result))
        }
        _ => format!(") = {}", format_short(result)),
    };
    write(ending, false);
    fragments
}
