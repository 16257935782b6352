//! Matrices that remember how they were computed.

use crate::Result;
use crate::fst::{Arc, Fst, State, StateId};
use crate::limits::Limit;
use crate::tropical::digraph::{Digraph, Edge};
use crate::tropical::{INF, Matrix, distance};

/// At eight bytes each, 256 MB.
const RECORDED_CELLS: Limit = Limit::new(
    32 << 20,
    "This step-through needs more than the limit of 32 million matrix entries. Try a smaller machine.",
);

pub type EntryId = usize;

/// The states along one side of a matrix; none for the single column of a vector.
pub type Axis = Option<Vec<State>>;

/// An arc's share in a cell: its index, and what reading its label costs, if that is included.
pub(super) type ArcTerm = (u32, Option<f64>);

#[derive(Debug)]
pub(super) enum Rule {
    /// The least of these arcs, sorted by index, between each pair of states.
    Arcs(Vec<ArcTerm>),
    Finals,
    /// Not a product or a minimum. It has a working for each row, in words or numbers.
    Worked(Vec<String>),
    Min(EntryId, EntryId),
    MinPlus(EntryId, EntryId),
    MaxPlus(EntryId, EntryId),
    Transpose(EntryId),
    /// A vector along the diagonal.
    Diagonal(EntryId),
    /// Other rows and columns of the same matrix.
    Part(EntryId),
    /// A matrix, with a vector as one more row.
    Bordered(EntryId, EntryId),
    /// Γ, or Δ if it `may_stay`.
    Closure {
        of: EntryId,
        may_stay: bool,
    },
}

#[derive(Debug)]
pub struct Entry {
    /// TeX, never with the user's text in it. Empty for an intermediate result, which is written
    /// out inside the arithmetic of whatever uses it.
    pub name: String,
    pub value: Matrix,
    pub rows: Axis,
    pub columns: Axis,
    pub(super) rule: Rule,
}

#[derive(Debug)]
pub struct Worksheet {
    pub fst: Fst,
    entries: Vec<Entry>,
    cells: usize,
}

impl std::ops::Index<EntryId> for Worksheet {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id]
    }
}

impl Worksheet {
    pub(super) fn new(fst: &Fst) -> Result<Self> {
        crate::limits::DENSE_STATES.check(fst.num_states())?;
        Ok(Self { fst: fst.clone(), entries: Vec::new(), cells: 0 })
    }

    pub fn get(&self, id: EntryId) -> Option<&Entry> {
        self.entries.get(id)
    }

    /// One past the last state is the start that pushing adds.
    pub fn state(&self, state: State) -> (StateId, String) {
        match self.fst.states().contains(&state) {
            true => (self.fst.id(state), self.fst.state_name(state)),
            false => (self.fst.0.spare_id, self.fst.0.spare_id.to_string()),
        }
    }

    pub(super) fn all_states(&self) -> Axis {
        Some(self.fst.states().collect())
    }

    pub(super) fn add(
        &mut self,
        name: &str,
        value: Matrix,
        [rows, columns]: [Axis; 2],
        rule: Rule,
    ) -> Result<EntryId> {
        self.cells += value.cells().len();
        RECORDED_CELLS.check(self.cells)?;
        self.entries.push(Entry { name: name.into(), value, rows, columns, rule });
        Ok(self.entries.len() - 1)
    }

    /// The matrix of the arcs that `keep` accepts.
    pub(super) fn arcs(
        &mut self,
        name: &str,
        keep: impl Fn(State, &Arc) -> bool,
    ) -> Result<EntryId> {
        self.arcs_with_costs(name, |source, arc| keep(source, arc).then_some(None))
    }

    /// As [`Self::arcs`], where `term` may add a cost to an arc's weight.
    pub(super) fn arcs_with_costs(
        &mut self,
        name: &str,
        term: impl Fn(State, &Arc) -> Option<Option<f64>>,
    ) -> Result<EntryId> {
        let weigh = |source, arc: &Arc| {
            term(source, arc).map_or(INF, |cost| arc.weight + cost.unwrap_or(0.0))
        };
        let terms = (0..)
            .zip(self.fst.arcs())
            .filter_map(|(index, (source, arc))| Some((index, term(source, arc)?)));
        let (value, rule) = (self.fst.matrix_of(weigh)?, Rule::Arcs(terms.collect()));
        self.add(name, value, [self.all_states(), self.all_states()], rule)
    }

    pub(super) fn finals(&mut self, name: &str) -> Result<EntryId> {
        self.add(name, self.fst.final_vector(), [self.all_states(), None], Rule::Finals)
    }

    /// A vector over `rows`, or a single number, from each value with its working.
    pub(super) fn worked(
        &mut self,
        name: &str,
        rows: Axis,
        cells: impl IntoIterator<Item = (f64, String)>,
    ) -> Result<EntryId> {
        let (values, workings): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        self.add(name, Matrix::vector(&values), [rows, None], Rule::Worked(workings))
    }

    /// A vector that is given, with a few words on where each entry comes from.
    pub(super) fn given(&mut self, name: &str, values: &[f64], source: &str) -> Result<EntryId> {
        let cells = values
            .iter()
            .map(|&value| (value, format!("{}, {source}", crate::number::short(value))));
        self.worked(name, self.all_states(), cells)
    }

    pub(super) fn identity(&mut self) -> Result<EntryId> {
        let zeros = self.given("", &vec![0.0; self.fst.num_states()], "as staying put is free")?;
        self.diagonal(r"\mathbf I", zeros, INF)
    }

    fn shape(&self, rows_of: EntryId, columns_of: EntryId) -> [Axis; 2] {
        [self[rows_of].rows.clone(), self[columns_of].columns.clone()]
    }

    pub(super) fn min(&mut self, name: &str, a: EntryId, b: EntryId) -> Result<EntryId> {
        self.add(name, self[a].value.min(&self[b].value)?, self.shape(a, a), Rule::Min(a, b))
    }

    pub(super) fn min_plus(&mut self, name: &str, a: EntryId, b: EntryId) -> Result<EntryId> {
        self.add(
            name,
            self[a].value.min_plus(&self[b].value)?,
            self.shape(a, b),
            Rule::MinPlus(a, b),
        )
    }

    pub(super) fn max_plus(&mut self, name: &str, a: EntryId, b: EntryId) -> Result<EntryId> {
        self.add(
            name,
            self[a].value.max_plus(&self[b].value)?,
            self.shape(a, b),
            Rule::MaxPlus(a, b),
        )
    }

    pub(super) fn transpose(&mut self, name: &str, of: EntryId) -> Result<EntryId> {
        let [rows, columns] = self.shape(of, of);
        self.add(name, self[of].value.transpose(), [columns, rows], Rule::Transpose(of))
    }

    pub(super) fn diagonal(&mut self, name: &str, of: EntryId, elsewhere: f64) -> Result<EntryId> {
        let (value, rows) =
            (Matrix::diagonal(self[of].value.cells(), elsewhere), self[of].rows.clone());
        self.add(name, value, [rows.clone(), rows], Rule::Diagonal(of))
    }

    /// The rows, and columns if it has them, of the given states; ∞ for a state that it lacks.
    pub(super) fn part(&mut self, name: &str, of: EntryId, states: &[State]) -> Result<EntryId> {
        let (whole, has_columns) = (&self[of].value, self[of].columns.is_some());
        let value =
            Matrix::from_fn(states.len(), if has_columns { states.len() } else { 1 }, |i, j| {
                let (row, column) =
                    (states[i] as usize, if has_columns { states[j] as usize } else { 0 });
                if row < whole.rows() && column < whole.columns() {
                    whole[(row, column)]
                } else {
                    INF
                }
            });
        self.add(
            name,
            value,
            [Some(states.into()), has_columns.then(|| states.into())],
            Rule::Part(of),
        )
    }

    /// `matrix` with one more state, which `row` leaves and nothing enters.
    pub(super) fn bordered(
        &mut self,
        name: &str,
        matrix: EntryId,
        row: EntryId,
    ) -> Result<EntryId> {
        let n = self.fst.num_states();
        let value = Matrix::from_fn(n + 1, n + 1, |i, j| match (i < n, j < n) {
            (true, true) => self[matrix].value[(i, j)],
            (false, true) => self[row].value[(j, 0)],
            (_, false) => INF,
        });
        let states = Some(Vec::from_iter(0..=n as State));
        self.add(name, value, [states.clone(), states], Rule::Bordered(matrix, row))
    }

    /// Γ, or Δ if it `may_stay`, of a matrix of arcs. A negative cycle is reported by its arcs.
    pub(super) fn closure(&mut self, name: &str, of: EntryId, may_stay: bool) -> Result<EntryId> {
        self.refuse_negative_cycle(of)?;
        let value = if may_stay { self[of].value.delta() } else { self[of].value.gamma() }?;
        self.add(name, value, self.shape(of, of), Rule::Closure { of, may_stay })
    }

    pub(super) fn refuse_negative_cycle(&self, arcs: EntryId) -> Result<()> {
        let Rule::Arcs(terms) = &self[arcs].rule else { return Ok(()) };
        let graph = Digraph::collect(self.fst.num_states(), || {
            terms.iter().map(|&(id, _)| {
                let (source, arc) = self.fst.arc(id);
                (source, Edge { weight: arc.weight, to: arc.target, id })
            })
        });
        distance::heights(&graph).map(drop).map_err(|cycle| self.fst.negative_cycle(cycle))
    }
}
