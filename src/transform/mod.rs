//! Operations on weighted finite-state transducers ("machines") in the tropical semiring, with one
//! module for each operation.
//!
//! [`crate::operation`] runs the same operations by name. It also reports progress, can be
//! cancelled, and records which states of the operands each new state came from.
//!
//! The formulas use matrices over (min, +). `∧` is the entrywise minimum and `⊞` is the matrix
//! product. A holds the arc weights, λ the initial weights and ρ the final weights. The matrix
//! Δ(A) = I ∧ A ∧ A² ∧ … holds the shortest distance between each pair of states.

mod approx_hash;
mod best_paths;
pub(crate) mod closure;
pub(crate) mod compose;
mod compose_state_table;
pub(crate) mod concat;
mod derived;
pub(crate) mod determinize;
mod disjoint_union;
mod epsilon;
mod fit_lexicon;
mod invert;
mod label_map;
mod local_epsilons;
pub(crate) mod minimize;
mod partition;
mod penalize;
mod progress;
mod project;
mod push;
mod relaxation;
pub(crate) mod reverse;
mod reweight;
mod segment;
pub(crate) mod shortest_paths;
mod signatures;
mod spell;
mod spell_other_words;
mod tokens;
mod trim;
pub(crate) mod union;

pub use best_paths::{StringPair, best_paths, pair_weight};
pub(crate) use best_paths::{best_paths_with_potentials, pair_weight_with_potentials};
pub use closure::closure;
pub use compose::compose;
pub use concat::concat;
pub use derived::{Derived, Origin};
pub use determinize::determinize;
pub use epsilon::{Trim, remove_epsilons};
pub use fit_lexicon::fit_lexicon;
pub use invert::invert;
pub(crate) use local_epsilons::remove_local_epsilons;
pub use minimize::minimize;
pub use penalize::penalize;
pub(crate) use penalize::with_word_penalty;
pub(crate) use progress::Progress;
pub use project::project;
pub use push::{Total, potentials, push};
pub use reverse::reverse;
pub use reweight::reweight;
pub use shortest_paths::shortest_paths;
pub use spell::spell;
pub(crate) use spell_other_words::spell_other_words;
pub(crate) use tokens::{TokenInventory, is_pause};
pub use trim::trim;
pub use union::union;
