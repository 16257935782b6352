//! Operations that change a machine's shape or weights but no string pair's weight.

mod best_paths;
mod epsilon;
mod push;
mod reweight;
mod trim;

pub use best_paths::{StringPair, best_paths, pair_weight};
pub(crate) use best_paths::{best_paths_given, pair_weight_given};
pub use epsilon::{Trim, remove_epsilons};
pub use push::{Total, potentials, push};
pub use reweight::reweight;
pub use trim::trim;
