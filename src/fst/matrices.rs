//! A machine as the matrices and vectors of the closed forms.

use super::{Arc, EPSILON, Fst, Label, State};
use crate::Result;
use crate::tropical::{INF, Matrix};

impl Fst {
    /// A: the least weight from each state to each other. Fails past the limit on dense matrices.
    pub fn matrix(&self) -> Result<Matrix> {
        self.matrix_of(|_, arc| arc.weight)
    }

    /// As [`Self::matrix`], with each arc weighed by `weigh`; ∞ leaves an arc out.
    pub(crate) fn matrix_of(&self, weigh: impl Fn(State, &Arc) -> f64) -> Result<Matrix> {
        let mut matrix = Matrix::filled(self.num_states(), self.num_states(), INF)?;
        for (source, arc) in self.arcs() {
            let cell = &mut matrix[(source as usize, arc.target as usize)];
            *cell = cell.min(weigh(source, arc));
        }
        Ok(matrix)
    }

    /// The label that all emitting arcs into each state read, if the machine is like an HMM in that.
    pub(crate) fn state_labels(&self) -> Option<Vec<Label>> {
        let mut labels = vec![EPSILON; self.num_states()];
        for (_, arc) in self.arcs().filter(|(_, arc)| arc.input != EPSILON) {
            if ![EPSILON, arc.input]
                .contains(&std::mem::replace(&mut labels[arc.target as usize], arc.input))
            {
                return None;
            }
        }
        Some(labels)
    }

    /// The states whose costs are a point in a plane. A start that no arc enters may be a fourth.
    pub(crate) fn three_states(&self) -> Option<[State; 3]> {
        let spare = self.start().filter(|&start| self.num_states() == 4 && !self.is_entered(start));
        Vec::from_iter(self.states().filter(|&state| Some(state) != spare).take(4)).try_into().ok()
    }

    /// λ.
    pub(crate) fn initial_vector(&self) -> Matrix {
        let at_start = |state| Some(state as State) == self.start();
        Matrix::from_fn(self.num_states(), 1, |i, _| if at_start(i) { self.0.initial } else { INF })
    }

    /// ρ.
    pub(crate) fn final_vector(&self) -> Matrix {
        Matrix::vector(self.final_weights())
    }
}
