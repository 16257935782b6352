//! Works out which file is which, and fills in a [`Job`]. The order of the files does not matter.
//!
//! It works in three stages.
//!
//! 1. `inspected.rs` finds what each file is, from its content. A file is parsed only when a rule
//!    needs it, and only once.
//! 2. `layouts.rs` recognises a toolkit's folder, and passes over the files that decoding does not
//!    need.
//! 3. `rules.rs` fits the remaining files together. It tries an ordered list of rules for the
//!    model, and `assignment.rs` gives each candidate its tables, its parts and its inputs.
//!
//! A file's name chooses among the uses that its content allows, and never overrules the content.

mod assignment;
mod context;
mod detection;
mod file;
mod fill;
mod fit;
mod hmm_tables;
mod inputs;
mod inspected;
mod kind;
mod labels;
mod layouts;
mod names;
mod parts;
#[doc(hidden)]
pub mod plan;
mod rules;
mod shape;
mod tables;
mod ties;
mod transcripts;
mod unused;

use context::{Context, OpenWork};
use detection::Detection;
pub use file::File;

use crate::job::{Job, Opened, Settings};
use crate::{Error, Result};

/// Returns the job that the files make up, and warnings about what was guessed or not used.
///
/// If the files fit together in two ways that give different results, it fails with
/// [`Error::Ambiguous`]. Giving a file its [`Role`](crate::job::Role) settles that.
pub fn job(files: &[File], settings: &Settings) -> Result<(Job, Vec<String>)> {
    detect(files, settings).map(|detection| (detection.job, detection.warnings))
}

/// Builds the [`job`] that the files make up, as the page and the command line do.
///
/// ```
/// use tropiscope::decode::Beam;
/// use tropiscope::detect::{File, open};
/// let files = [File::new("scores.csv", ".1,.8,.1\n.1,.1,.8"), File::new("tokens.txt", "<blk>\n▁go\n▁on")];
/// let opened = open(&files, &Default::default())?;
/// assert_eq!(opened.decode(0, Beam::default())?.text(), "go on");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn open(files: &[File], settings: &Settings) -> Result<Opened> {
    let Detection { job, roles, warnings, .. } = detect(files, settings)?;
    let mut opened = job.build()?;
    // A warning about a file's encoding may come from both its inspection and its reader.
    opened.warnings.retain(|later| !warnings.iter().any(|earlier| earlier.ends_with(later)));
    opened.warnings.extend(warnings);
    opened.roles = roles;
    Ok(opened)
}

/// Runs the three stages, and fails unless they give exactly one job with a model.
fn detect(files: &[File], settings: &Settings) -> Result<Detection> {
    let open_work = OpenWork::default();
    let mut detection =
        settings.limits.apply(|| Detection::new(&Context::new(files, settings, &open_work)));
    if let Some(error) = detection.error.take() {
        return Err(error);
    }
    if !detection.choices.is_empty() {
        let choices = detection.choices.iter().map(|choice| choice.description.as_str());
        let lacks_input = detection.job.utterances.sources().is_empty();
        let remark =
            if lacks_input { "None of the files is an input, such as scores. " } else { "" };
        return Err(Error::Ambiguous(format!(
            "{remark}The files fit together in more than one way, with different results. Say which is \
             meant: {}.",
            Vec::from_iter(choices).join("; or ")
        )));
    }
    if detection.job.model.is_none() {
        let message = format!("None of the files is a model. {}", detection.warnings.join(" "));
        return Err(Error::Mismatch(message.trim_end().into()));
    }
    Ok(detection)
}
