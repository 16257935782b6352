//! A worksheet holds the dense (min, +) matrices of a walkthrough, and records how each was
//! computed from the machine or from earlier matrices. From that record the page can explain any
//! cell.
//!
//! Each method that computes a matrix takes the matrix's name in TeX, adds the matrix to the
//! worksheet and returns its id. A vector is a matrix with one column. Rows and columns belong to
//! states. A `State` is an index into the machine, and a `StateId` is the number that the user
//! sees.

use crate::Result;
use crate::fst::{Arc, Fst, State, StateId};
use crate::limits::Limit;
use crate::tropical::digraph::{Digraph, Edge};
use crate::tropical::{INF, Matrix, distance};

/// The limit on the total number of cells in a worksheet. At eight bytes each, they take 256 MB.
const CELL_LIMIT: Limit = Limit::new(
    32 << 20,
    "This step-through needs more than the limit of 32 million matrix entries. Try a smaller machine.",
);

/// The name of an intermediate matrix, which no scene shows.
pub(super) const UNNAMED: &str = "";

/// The index of a matrix in its worksheet.
pub type MatrixId = usize;

/// The state of each row, or of each column, of a matrix. It is `None` for a dimension of size 1
/// that stands for no state, such as the single column of a vector.
pub type Axis = Option<Vec<State>>;

/// An arc that contributes to a matrix: its index, and the acoustic cost of its input label if the
/// matrix includes that cost.
pub(super) type ArcTerm = (u32, Option<f64>);

/// The two matrices of shortest distances over a matrix A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ClosureKind {
    /// Γ(A) = A ∧ A² ∧ …, where ∧ is the entrywise minimum. Its paths have at least one arc.
    Gamma,
    /// Δ(A) = I ∧ Γ(A), which also allows the empty path.
    Delta,
}

/// How a matrix was computed.
#[derive(Debug)]
pub(super) enum Rule {
    /// Each cell is the least weight among these arcs between two states. The arcs are sorted by
    /// index.
    Arcs(Vec<ArcTerm>),
    /// The vector of the machine's final weights.
    Finals,
    /// A vector that the caller computed, with a text for each row that explains its value.
    Explained(Vec<String>),
    /// The entrywise minimum of two matrices.
    Min(MatrixId, MatrixId),
    /// The (min, +) product of two matrices.
    MinPlus(MatrixId, MatrixId),
    /// The (max, +) product of two matrices.
    MaxPlus(MatrixId, MatrixId),
    Transpose(MatrixId),
    /// A square matrix with a vector along its diagonal.
    Diagonal(MatrixId),
    /// A copy of another matrix over a given list of states. A state that the other lacks has ∞.
    Reindexed(MatrixId),
    /// A weight matrix extended by a new start state, and the vector that is that state's row.
    WithNewStart(MatrixId, MatrixId),
    /// The shortest distances over the matrix `of`.
    Closure {
        of: MatrixId,
        kind: ClosureKind,
    },
}

/// A matrix of the worksheet, with the rule that computed it.
#[derive(Debug)]
pub struct RecordedMatrix {
    /// The name in TeX, which never contains the user's text. It is empty for an intermediate
    /// result. If that result is a minimum or a (min, +) product, a minimum that uses it lists its
    /// terms.
    pub name: String,
    pub value: Matrix,
    pub rows: Axis,
    pub columns: Axis,
    pub(super) rule: Rule,
}

/// The matrices of one walkthrough, in the order in which they were computed.
#[derive(Debug)]
pub struct Worksheet {
    /// The machine whose states index the rows and columns.
    pub fst: Fst,
    matrices: Vec<RecordedMatrix>,
    /// The total number of cells in all the matrices.
    num_cells: usize,
}

impl std::ops::Index<MatrixId> for Worksheet {
    type Output = RecordedMatrix;

    fn index(&self, id: MatrixId) -> &RecordedMatrix {
        &self.matrices[id]
    }
}

impl Worksheet {
    /// Returns an empty worksheet. Fails if the machine has too many states for dense matrices.
    pub(super) fn new(fst: &Fst) -> Result<Self> {
        crate::limits::DENSE_STATES.check(fst.num_states())?;
        Ok(Self { fst: fst.clone(), matrices: Vec::new(), num_cells: 0 })
    }

    pub fn get(&self, id: MatrixId) -> Option<&RecordedMatrix> {
        self.matrices.get(id)
    }

    /// Returns a state's id and name. The index after the last state stands for the new start state
    /// that pushing may add.
    pub fn id_and_name(&self, state: State) -> (StateId, String) {
        match self.fst.states().contains(&state) {
            true => (self.fst.id(state), self.fst.state_name(state)),
            false => (self.fst.0.next_unused_id, self.fst.0.next_unused_id.to_string()),
        }
    }

    pub(super) fn all_states(&self) -> Axis {
        Some(self.fst.states().collect())
    }

    /// Records a matrix and returns its id. Fails if the worksheet then has too many cells.
    pub(super) fn add(
        &mut self,
        name: &str,
        value: Matrix,
        [rows, columns]: [Axis; 2],
        rule: Rule,
    ) -> Result<MatrixId> {
        self.num_cells += value.cells().len();
        CELL_LIMIT.check(self.num_cells)?;
        self.matrices.push(RecordedMatrix { name: name.into(), value, rows, columns, rule });
        Ok(self.matrices.len() - 1)
    }

    /// Adds the weight matrix of the arcs that `keep` accepts.
    pub(super) fn arcs(
        &mut self,
        name: &str,
        keep: impl Fn(State, &Arc) -> bool,
    ) -> Result<MatrixId> {
        self.arcs_with_costs(name, |source, arc| keep(source, arc).then_some(None))
    }

    /// Adds a weight matrix in which arcs may have extra costs. `term` returns `None` to leave an
    /// arc out, `Some(None)` to use its weight, and `Some(Some(cost))` to add `cost` to its weight.
    pub(super) fn arcs_with_costs(
        &mut self,
        name: &str,
        term: impl Fn(State, &Arc) -> Option<Option<f64>>,
    ) -> Result<MatrixId> {
        let weight_of = |source, arc: &Arc| {
            term(source, arc).map_or(INF, |cost| arc.weight + cost.unwrap_or(0.0))
        };
        let terms = (0..)
            .zip(self.fst.arcs())
            .filter_map(|(index, (source, arc))| Some((index, term(source, arc)?)));
        let value = self.fst.matrix_of(weight_of)?;
        let rule = Rule::Arcs(terms.collect());
        self.add(name, value, [self.all_states(), self.all_states()], rule)
    }

    /// Adds the vector of final weights.
    pub(super) fn finals(&mut self, name: &str) -> Result<MatrixId> {
        self.add(name, self.fst.final_vector(), [self.all_states(), None], Rule::Finals)
    }

    /// Adds a vector over `rows`, or a single number if `rows` is `None`. Each of `cells` is a
    /// value and the text that explains it.
    pub(super) fn explained_vector(
        &mut self,
        name: &str,
        rows: Axis,
        cells: impl IntoIterator<Item = (f64, String)>,
    ) -> Result<MatrixId> {
        let (values, explanations): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        self.add(name, Matrix::vector(&values), [rows, None], Rule::Explained(explanations))
    }

    /// Adds a vector over all the states. Each cell is explained by its value followed by `phrase`.
    pub(super) fn vector_from_values(
        &mut self,
        name: &str,
        values: &[f64],
        phrase: &str,
    ) -> Result<MatrixId> {
        let cells = values
            .iter()
            .map(|&value| (value, format!("{}, {phrase}", crate::number::format_short(value))));
        self.explained_vector(name, self.all_states(), cells)
    }

    /// Adds the (min, +) identity matrix, which has 0 on the diagonal and ∞ elsewhere.
    pub(super) fn identity(&mut self) -> Result<MatrixId> {
        let zeros = self.vector_from_values(
            UNNAMED,
            &vec![0.0; self.fst.num_states()],
            "as staying put is free",
        )?;
        self.diagonal(r"\mathbf I", zeros, INF)
    }

    /// Returns the rows of one matrix and the columns of another.
    fn shape(&self, rows_of: MatrixId, columns_of: MatrixId) -> [Axis; 2] {
        [self[rows_of].rows.clone(), self[columns_of].columns.clone()]
    }

    pub(super) fn min(&mut self, name: &str, a: MatrixId, b: MatrixId) -> Result<MatrixId> {
        self.add(name, self[a].value.min(&self[b].value)?, self.shape(a, a), Rule::Min(a, b))
    }

    pub(super) fn min_plus(&mut self, name: &str, a: MatrixId, b: MatrixId) -> Result<MatrixId> {
        self.add(
            name,
            self[a].value.min_plus(&self[b].value)?,
            self.shape(a, b),
            Rule::MinPlus(a, b),
        )
    }

    pub(super) fn max_plus(&mut self, name: &str, a: MatrixId, b: MatrixId) -> Result<MatrixId> {
        self.add(
            name,
            self[a].value.max_plus(&self[b].value)?,
            self.shape(a, b),
            Rule::MaxPlus(a, b),
        )
    }

    pub(super) fn transpose(&mut self, name: &str, of: MatrixId) -> Result<MatrixId> {
        let [rows, columns] = self.shape(of, of);
        self.add(name, self[of].value.transpose(), [columns, rows], Rule::Transpose(of))
    }

    /// Adds the matrix that has the vector `of` on its diagonal, and `off_diagonal` in every other
    /// cell.
    pub(super) fn diagonal(
        &mut self,
        name: &str,
        of: MatrixId,
        off_diagonal: f64,
    ) -> Result<MatrixId> {
        let value = Matrix::diagonal(self[of].value.cells(), off_diagonal);
        let rows = self[of].rows.clone();
        self.add(name, value, [rows.clone(), rows], Rule::Diagonal(of))
    }

    /// Adds a copy of `of` whose rows belong to `states`, as do its columns unless it is a vector.
    /// `states` may leave out states of `of`, or add one, which gets ∞. `of` must be over all the
    /// machine's states.
    pub(super) fn reindex(
        &mut self,
        name: &str,
        of: MatrixId,
        states: &[State],
    ) -> Result<MatrixId> {
        let original = &self[of].value;
        let has_columns = self[of].columns.is_some();
        let num_columns = if has_columns { states.len() } else { 1 };
        let value = Matrix::from_fn(states.len(), num_columns, |i, j| {
            let row = states[i] as usize;
            let column = if has_columns { states[j] as usize } else { 0 };
            if row < original.rows() && column < original.columns() {
                original[(row, column)]
            } else {
                INF
            }
        });
        self.add(
            name,
            value,
            [Some(states.into()), has_columns.then(|| states.into())],
            Rule::Reindexed(of),
        )
    }

    /// Adds the weight matrix `matrix` extended by a new start state, which comes last. The vector
    /// `row` holds the weights of the arcs that leave the new state, and no arc enters it.
    pub(super) fn with_new_start(
        &mut self,
        name: &str,
        matrix: MatrixId,
        row: MatrixId,
    ) -> Result<MatrixId> {
        let n = self.fst.num_states();
        let value = Matrix::from_fn(n + 1, n + 1, |i, j| match (i < n, j < n) {
            (true, true) => self[matrix].value[(i, j)],
            (false, true) => self[row].value[(j, 0)],
            (_, false) => INF,
        });
        let states = Some(Vec::from_iter(0..=n as State));
        self.add(name, value, [states.clone(), states], Rule::WithNewStart(matrix, row))
    }

    /// Adds the shortest distances over a weight matrix. Fails with the arcs of a negative cycle if
    /// there is one.
    pub(super) fn closure(
        &mut self,
        name: &str,
        of: MatrixId,
        kind: ClosureKind,
    ) -> Result<MatrixId> {
        self.check_no_negative_cycle(of)?;
        let value = match kind {
            ClosureKind::Gamma => self[of].value.gamma()?,
            ClosureKind::Delta => self[of].value.delta()?,
        };
        self.add(name, value, self.shape(of, of), Rule::Closure { of, kind })
    }

    /// Fails if the arcs of a weight matrix form a negative cycle. A matrix that was not made
    /// directly from arcs is not checked.
    pub(super) fn check_no_negative_cycle(&self, arcs: MatrixId) -> Result<()> {
        let Rule::Arcs(terms) = &self[arcs].rule else { return Ok(()) };
        let graph = Digraph::collect(self.fst.num_states(), || {
            terms.iter().map(|&(id, _)| {
                let (source, arc) = self.fst.arc(id);
                (source, Edge { weight: arc.weight, to: arc.target, id })
            })
        });
        distance::johnson_potentials(&graph)
            .map(drop)
            .map_err(|cycle| self.fst.negative_cycle(cycle))
    }
}
