//! A machine in matrix form: the transition matrix A, the vector λ of initial weights and the
//! vector ρ of final weights. The algebraic forms of the algorithms, in docs/mathematics.md, are
//! written in these terms.

use super::{Arc, EPSILON, Fst, Label, State};
use crate::Result;
use crate::tropical::{INF, Matrix};

impl Fst {
    /// Returns the matrix A, whose entry (i, j) is the least weight of an arc from state i to state
    /// j. Fails if the machine exceeds the limit on dense matrices.
    pub fn matrix(&self) -> Result<Matrix> {
        self.matrix_of(|_, arc| arc.weight)
    }

    /// Works like [`Self::matrix`], but takes each arc's weight from `weight_of`. A weight of ∞
    /// leaves the arc out.
    pub(crate) fn matrix_of(&self, weight_of: impl Fn(State, &Arc) -> f64) -> Result<Matrix> {
        let mut matrix = Matrix::filled(self.num_states(), self.num_states(), INF)?;
        for (source, arc) in self.arcs() {
            let cell = &mut matrix[(source as usize, arc.target as usize)];
            *cell = cell.min(weight_of(source, arc));
        }
        Ok(matrix)
    }

    /// Returns, for each state, the input label that all arcs into the state share, as they do in
    /// an HMM. Input-ε arcs are ignored, and a state that no other arc enters gets ε. Returns
    /// `None` if two arcs into some state have different labels.
    pub(crate) fn state_labels(&self) -> Option<Vec<Label>> {
        let mut labels = vec![EPSILON; self.num_states()];
        for (_, arc) in self.arcs().filter(|(_, arc)| arc.input != EPSILON) {
            let label = &mut labels[arc.target as usize];
            if *label != EPSILON && *label != arc.input {
                return None;
            }
            *label = arc.input;
        }
        Some(labels)
    }

    /// Returns the states of a three-state machine, in order. Their costs x₁, x₂ and x₃ can be
    /// plotted as the point (x₂ − x₁, x₃ − x₁). A fourth state is ignored if it is a start state
    /// that no arc enters, as in an HMM with three hidden states. Returns `None` for any other
    /// machine.
    pub(crate) fn three_plottable_states(&self) -> Option<[State; 3]> {
        let ignored =
            self.start().filter(|&start| self.num_states() == 4 && !self.has_incoming_arc(start));
        // The conversion fails unless exactly three states remain. A fourth is enough to tell.
        Vec::from_iter(self.states().filter(|&state| Some(state) != ignored).take(4))
            .try_into()
            .ok()
    }

    /// Returns λ, which holds the initial weight at the start state and ∞ at every other state.
    pub(crate) fn initial_vector(&self) -> Matrix {
        let at_start = |state| Some(state as State) == self.start();
        Matrix::from_fn(
            self.num_states(),
            1,
            |i, _| if at_start(i) { self.0.initial_weight } else { INF },
        )
    }

    /// Returns ρ, the vector of final weights.
    pub(crate) fn final_vector(&self) -> Matrix {
        Matrix::vector(self.final_weights())
    }
}
