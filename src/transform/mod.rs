//! Operations on machines, a module each.
//!
//! [`crate::operation`] runs the same ones by name, with progress, cancelling, and the origins of
//! the new states.

mod best_paths;
pub(crate) mod closure;
pub(crate) mod compose;
pub(crate) mod concat;
mod derived;
pub(crate) mod determinize;
mod epsilon;
mod fit_lexicon;
mod invert;
mod labels;
pub(crate) mod minimize;
mod nearness;
mod pairs;
mod partition;
mod passes;
mod penalize;
mod progress;
mod project;
mod push;
pub(crate) mod reverse;
mod reweight;
pub(crate) mod shortest_paths;
mod side_by_side;
mod signatures;
mod spell;
mod tokens;
mod trim;
pub(crate) mod union;

pub use best_paths::{StringPair, best_paths, pair_weight};
pub(crate) use best_paths::{best_paths_given, pair_weight_given};
pub use closure::closure;
pub use compose::compose;
pub use concat::concat;
pub use derived::{Derived, Origin};
pub use determinize::determinize;
pub use epsilon::{Trim, remove_epsilons};
pub use fit_lexicon::fit_lexicon;
pub use invert::invert;
pub use minimize::minimize;
pub use penalize::penalize;
pub(crate) use progress::Progress;
pub use project::project;
pub use push::{Total, potentials, push};
pub use reverse::reverse;
pub use reweight::reweight;
pub use shortest_paths::shortest_paths;
pub use spell::spell;
pub(crate) use tokens::{Tokens, is_pause};
pub use trim::trim;
pub use union::union;
