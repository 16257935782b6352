//! Finds the files that could be the tables of one HMM, by their names and their shapes.

use super::assignment::Assignment;
use super::context::Context;
use super::inspected::Inspected;
use super::kind::Kind;
use super::names::Hint;
use crate::format::hmm::HmmPart;
use crate::format::npy;
use crate::job::Role;

/// With more unnamed tables of probabilities than this, they are scores.
const MAX_UNNAMED_TABLES: usize = 5;

const PARTS: [(HmmPart, Role); 4] = [
    (HmmPart::Start, Role::HmmStart),
    (HmmPart::Transitions, Role::HmmTransitions),
    (HmmPart::Emissions, Role::HmmEmissions),
    (HmmPart::End, Role::HmmEnd),
];

/// Returns the file's rows and columns, if it could hold probabilities or their logarithms.
fn shape_as_probabilities(file: &Inspected) -> Option<(usize, usize)> {
    if file.is(Kind::Text)
        && let Ok(vector) = file.parse(npy::Array::read)
    {
        return vector.is_float().then(|| (1, vector.len()));
    }
    let shape = file.shape().ok().filter(|shape| shape.keys.is_empty() && !shape.is_kaldi)?;
    let are_probabilities =
        shape.is_normalised || shape.seems_transposed || shape.sums_to_about_one;
    (are_probabilities && (file.is(Kind::Numbers) || shape.columns == 1))
        .then_some((shape.rows, shape.columns))
}

/// Returns every way to give the new files to an HMM's tables. A table for which a file is named
/// takes such a file. Any other takes an unnamed file of a suitable shape, and the start and the
/// end may stay empty.
fn combinations(context: &Context) -> Vec<Vec<(usize, Role)>> {
    let files = || context.new_files().filter(|file| file.is_small());
    let unnamed = || files().filter(|file| file.role.is_none() && file.hint.is_none());
    let are_few = unnamed().filter(|file| file.is(Kind::Numbers)).count() <= MAX_UNNAMED_TABLES;
    let shapes = unnamed()
        .filter(|_| are_few)
        .filter_map(|file| Some((file.index, shape_as_probabilities(file)?)));
    let shapes = Vec::from_iter(shapes);

    let mut combinations = vec![Vec::new()];
    for (part, role) in PARTS {
        let given = Vec::from_iter(files().filter(|file| file.role == Some(role)));
        let named =
            files().filter(|file| file.role.is_none() && file.hint == Some(Hint::Hmm(part)));
        let named = if given.is_empty() { named.take(MAX_UNNAMED_TABLES).collect() } else { given };
        let has_shape = |(rows, columns): (usize, usize)| match part {
            HmmPart::Start => rows == 1 || columns == 1,
            HmmPart::Transitions => rows == columns && rows > 1,
            HmmPart::Emissions => rows > 1 && columns > 1,
            _ => false,
        };
        let mut options = Vec::from_iter(named.iter().map(|file| Some(file.index)));
        if options.is_empty() {
            options.extend(
                shapes.iter().filter(|(_, shape)| has_shape(*shape)).map(|&(index, _)| Some(index)),
            );
            if matches!(part, HmmPart::Start | HmmPart::End) {
                options.push(None);
            }
        }
        let extend = |chosen: &Vec<(usize, Role)>| {
            let free = options
                .iter()
                .filter(|option| chosen.iter().all(|(index, _)| Some(*index) != **option));
            Vec::from_iter(free.map(|option| {
                chosen.iter().copied().chain(option.map(|index| (index, role))).collect()
            }))
        };
        combinations = combinations.iter().flat_map(extend).collect();
    }
    combinations
}

/// Returns the assignments for the sets of tables whose transitions and emissions are both named,
/// or else for all other sets.
pub(super) fn assignments(context: &Context, are_named: bool) -> Vec<Assignment> {
    let is_named = |&(index, role): &(usize, Role)| {
        let file = &context.files[index];
        matches!(role, Role::HmmStart | Role::HmmEnd) || file.hint.is_some() || file.role.is_some()
    };
    let sets =
        combinations(context).into_iter().filter(|set| set.iter().all(is_named) == are_named);
    sets.flat_map(|set| Assignment::with_hmm_tables(context, set)).collect()
}
