//! Runs stage 3, and collects all that the user has to be told.

use super::context::Context;
use super::ties::{self, Choice};
use super::{fill, rules, unused};
use crate::Error;
use crate::job::{Job, Role};

/// The result of the three stages.
#[derive(Default)]
pub(super) struct Detection {
    pub job: Job,
    /// The role of each file.
    pub roles: Vec<Role>,
    pub warnings: Vec<String>,
    /// Why the job must not be built.
    pub error: Option<Error>,
    /// If there are any, `job` is the first of them.
    pub choices: Vec<Choice>,
}

impl Detection {
    pub fn new(context: &Context) -> Self {
        let rivals = ties::keep_distinct_winners(context, rules::best_assignments(context));
        let Some(chosen) = rivals.first() else {
            let message = "The files do not fit together in the roles that they were given.";
            let roles = context.files.iter().map(|file| file.role.unwrap_or(Role::Nothing));
            let error = Some(Error::Mismatch(message.into()));
            return Self { roles: roles.collect(), error, ..Self::default() };
        };
        let (roles, transcripts) = chosen.roles_and_transcripts(context);
        let mut warnings = fill::describe_guesses(context, chosen);
        let job = Job { transcripts, ..fill::to_job(context, chosen, &mut warnings) };
        warnings.extend(unused::warnings(context, chosen, &roles));
        let error = unused::find_needed_file(context, chosen, &roles);
        Self { job, roles, warnings, error, choices: ties::describe_choices(context, &rivals) }
    }
}
