//! Decides between assignments that are equally good. A trial decode decides, or else the user.

use std::collections::BTreeSet;

use serde::Serialize;

use super::assignment::Assignment;
use super::context::Context;
use super::fill::to_job;
use crate::decode::{Beam, Status};
use crate::job::Role;

/// At most this many assignments are tried, each on this many utterances.
const MAX_TRIALS: usize = 8;
/// This κ is wide enough to tell assignments apart, and quick on any graph.
const TRIAL_KAPPA: usize = 1000;

/// One of several assignments among which the user has to choose.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Choice {
    /// What sets this assignment apart from the others.
    pub description: String,
    /// The role of each file.
    pub roles: Vec<Role>,
}

/// What the user would see of a job: its first decodes, or its machine if it has no input.
#[derive(Default)]
struct Outcome {
    num_complete: usize,
    outputs: Vec<Vec<String>>,
    cost: f64,
}

impl Outcome {
    /// Returns `None` if the assignment's job cannot be built.
    fn of(context: &Context, assignment: &Assignment) -> Option<Self> {
        let opened = to_job(context, assignment, &mut Vec::new()).build().ok()?;
        let mut outcome = Self::default();
        if opened.utterances().len() == 0 {
            outcome.outputs.push(vec![opened.fst().to_text()]);
        }
        let beam = Beam::new(f64::INFINITY, Some(TRIAL_KAPPA)).ok()?;
        for run in (0..MAX_TRIALS).flat_map(|utterance| opened.decode(utterance, beam)) {
            outcome.num_complete += usize::from(run.status() == Status::Complete);
            outcome.outputs.push(run.output());
            outcome.cost += if run.cost().is_finite() { run.cost() } else { 0.0 };
        }
        Some(outcome)
    }
}

/// Returns the assignments with the most complete decodes, without any that only repeats an earlier
/// one's outcome.
pub(super) fn keep_distinct_winners(context: &Context, rivals: Vec<Assignment>) -> Vec<Assignment> {
    if rivals.len() < 2 {
        return rivals;
    }
    let tried =
        rivals.into_iter().take(MAX_TRIALS).map(|rival| (Outcome::of(context, &rival), rival));
    let tried = Vec::from_iter(tried);
    let merit = |outcome: &Option<Outcome>| outcome.as_ref().map(|outcome| outcome.num_complete);
    let best = tried.iter().map(|(outcome, _)| merit(outcome)).max().flatten();
    let mut winners: Vec<(Outcome, Assignment)> = Vec::new();
    for (outcome, rival) in tried.into_iter().filter(|(outcome, _)| merit(outcome) == best) {
        let outcome = outcome.unwrap_or_default();
        // A binary machine and its printed text differ by rounding.
        let repeats = |(other, _): &(Outcome, _)| {
            other.outputs == outcome.outputs
                && (other.cost - outcome.cost).abs() <= 1e-5 * other.cost.abs()
        };
        if !winners.iter().any(repeats) {
            winners.push((outcome, rival));
        }
    }
    winners.into_iter().map(|(_, rival)| rival).collect()
}

/// Describes each assignment by the files whose roles differ among them, if there are several.
pub(super) fn describe_choices(context: &Context, rivals: &[Assignment]) -> Vec<Choice> {
    const MAX_NAMED_FILES: usize = 4;
    let all_roles =
        Vec::from_iter(rivals.iter().map(|rival| rival.roles_and_transcripts(context).0));
    let machines =
        BTreeSet::from_iter(rivals.iter().map(|rival| rival.model.first().map(|model| model.0)));
    let describe = |roles: &Vec<Role>| {
        let differs = |index: usize| all_roles.iter().any(|other| other[index] != roles[index]);
        let files = context
            .new_files()
            .filter(|file| roles[file.index] != Role::Nothing && differs(file.index));
        // Where the machines differ, their tables follow from them and need no mention.
        let mut files = Vec::from_iter(files);
        if files.iter().any(|file| roles[file.index] == Role::Model)
            && machines.len() == rivals.len()
        {
            files.retain(|file| roles[file.index] == Role::Model);
        }
        let uses =
            files.iter().map(|file| format!("{} as {}", file.name, roles[file.index].describe()));
        let uses = Vec::from_iter(uses.take(MAX_NAMED_FILES)).join(" and ");
        let description = if uses.is_empty() { "none of those".into() } else { uses };
        Choice { description, roles: roles.clone() }
    };
    all_roles.iter().filter(|_| rivals.len() > 1).map(describe).collect()
}
