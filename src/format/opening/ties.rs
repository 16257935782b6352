//! Between assignments that fit equally well, a trial decode decides, or else the user.

use super::evidence::MISFIT;
use super::opened::Opened;
use super::plan::{Choice, Plan, in_given_order};
use super::profile::Profile;
use super::search::Assignment;
use super::{File, OpenOptions, Role};
use crate::decode::{Beam, Decoder, Status};
use crate::{Error, Result};

const MOST_TRIED: usize = 8;
/// Wide enough to tell readings apart, and quick on any graph.
const TRIAL_KAPPA: usize = 1000;

/// What the user would see of a plan.
enum Outcome {
    Decoded(Status, Vec<String>, f64),
    /// With no input: the machine's text.
    Machine(String),
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            // A binary machine and its printed text differ by rounding.
            (
                Self::Decoded(status, output, cost),
                Self::Decoded(its_status, its_output, its_cost),
            ) => {
                (status, output) == (its_status, its_output)
                    && (cost == its_cost || (cost - its_cost).abs() <= 1e-5 * cost.abs())
            }
            (Self::Machine(text), Self::Machine(its_text)) => text == its_text,
            _ => false,
        }
    }
}

fn trial(plan: &Plan, given: &[&File], options: &OpenOptions) -> Result<Outcome> {
    if let Some(error) = plan.errors.first() {
        return Err(error.clone());
    }
    let opened = Opened::load(plan, given, options)?;
    if plan.inputs.is_empty() {
        return Ok(Outcome::Machine(opened.fst().to_text()));
    }
    let run = Decoder::new(opened.fst())?
        .decode(&opened.input(0)?, Beam::new(f64::INFINITY, Some(TRIAL_KAPPA))?)?;
    Ok(Outcome::Decoded(run.status(), run.output(), run.cost()))
}

/// Lower is better.
fn rank(outcome: &Result<Outcome>) -> u8 {
    match outcome {
        Ok(Outcome::Decoded(Status::Complete, ..) | Outcome::Machine(_)) => 0,
        Ok(_) => 1,
        Err(_) => 2,
    }
}

fn in_words(role: Role) -> &'static str {
    match role {
        Role::Model => "the model",
        Role::Alphabet => "the CTC vocabulary",
        Role::Words => "a word list",
        Role::Lexicon => "the lexicon",
        Role::LanguageModel => "the language model",
        Role::HmmStart => "the start vector",
        Role::HmmTransitions => "the transitions",
        Role::HmmEmissions => "the emissions",
        Role::HmmEnd => "the end probabilities",
        Role::InputSymbols => "input symbols",
        Role::OutputSymbols => "output symbols",
        Role::BothSymbols => "input and output symbols",
        Role::TransitionModel => "the Kaldi model",
        Role::Phones => "the phones",
        Role::Transcripts => "transcripts",
        Role::Scores => "scores",
        Role::Lengths => "lengths",
        Role::Symbols => "the input string",
        Role::Nothing => "nothing",
    }
}

fn choice(files: &[Profile], own: &Assignment, rivals: &[&Assignment]) -> Choice {
    let differing = (0..files.len()).filter(|&at| {
        !files[at].is_open && rivals.iter().any(|rival| rival.roles[at] != own.roles[at])
    });
    let used = differing.filter(|&at| own.roles[at] != Role::Nothing);
    let parts =
        Vec::from_iter(used.map(|at| format!("{} as {}", files[at].name, in_words(own.roles[at]))));
    let description = if parts.is_empty() { "none of those".into() } else { parts.join(" and ") };
    Choice { description, roles: in_given_order(files, &own.roles) }
}

/// A role that was given is taken on trust, and a misfit is only counted; reading says what is wrong.
fn add_fault(
    plan: &mut Plan,
    files: &[Profile],
    chosen: &Assignment,
    given: &[&File],
    options: &OpenOptions,
) {
    let has_given_table =
        chosen.tables.iter().flatten().any(|&at| files[at].role.is_some() && !files[at].is_open);
    let has_misfit = chosen.fit.is_some_and(|fit| fit.role == Role::Scores && fit.points == MISFIT);
    if plan.errors.is_empty() && plan.model.is_some() && (has_given_table || has_misfit) {
        let opened = Opened::load(plan, given, options);
        plan.errors.extend(
            opened.and_then(|opened| has_misfit.then(|| opened.input(0)).transpose()).err(),
        );
        // Scores by pdf cannot fit without their model, so why that was not used is the real fault.
        let unused_model =
            plan.warnings.iter().find(|warning| warning.contains(".mdl was not used"));
        if let Some(why) =
            unused_model.filter(|_| !plan.errors.is_empty() && chosen.acoustic.model.is_none())
        {
            plan.errors = vec![Error::Mismatch(why.clone())];
        }
    }
}

pub(super) fn settle(
    files: &[Profile],
    given: &[&File],
    best: &[Assignment],
    options: &OpenOptions,
) -> Plan {
    let mut plans =
        Vec::from_iter(best.iter().take(MOST_TRIED).map(|chosen| Plan::of(files, chosen, options)));
    let mut rivals = vec![0];
    if plans.len() > 1 {
        let outcomes = Vec::from_iter(plans.iter().map(|plan| trial(plan, given, options)));
        let least = outcomes.iter().map(rank).min().unwrap_or(0);
        let is_new = |at: usize| {
            !outcomes[..at]
                .iter()
                .any(|earlier| earlier.as_ref().ok() == outcomes[at].as_ref().ok())
        };
        rivals =
            (0..plans.len()).filter(|&at| rank(&outcomes[at]) == least && is_new(at)).collect();
    }
    let mut plan = plans.swap_remove(rivals[0]);
    if rivals.len() > 1 {
        let rivals = Vec::from_iter(rivals.iter().map(|&at| &best[at]));
        plan.choices = rivals.iter().map(|own| choice(files, own, &rivals)).collect();
    } else {
        add_fault(&mut plan, files, &best[rivals[0]], given, options);
    }
    plan
}
