//! A [`Job`] says what to decode: a model or its parts, the utterances, their transcripts and the
//! settings. The crate, the package, the command line and the web page all build, decode and tune
//! through this module.
//!
//! A program can fill in a job itself, and then nothing is guessed about its files.
//! [`detect`](crate::detect) fills one in from a folder.
//!
//! ```
//! use tropiscope::decode::{Beam, ScoreKind};
//! use tropiscope::job::{Job, Model, Recogniser, Source, TuneOptions, Utterances};
//!
//! let mut recogniser = Recogniser::default();
//! recogniser.tokens = Some(Source::new("tokens", "<blk>\n▁go\n▁on"));
//! let scores = vec![Source::new("u1", ".1,.8,.1\n.1,.1,.8")];
//! let mut job = Job::new(Model::Recogniser(recogniser), Utterances::Scores(scores));
//! job.transcripts.push(Source::new("text", "u1 go on"));
//! job.settings.kind = Some(ScoreKind::Prob);
//!
//! let opened = job.build()?;
//! assert_eq!(opened.decode(0, Beam::default())?.text(), "go on");
//! assert_eq!(opened.tune(&TuneOptions::default())?.rows[0].word_errors, 0);
//! # Ok::<(), tropiscope::Error>(())
//! ```

mod blank;
mod chain;
mod decode_all;
mod definition;
mod model;
mod opened;
mod prepare;
mod role;
mod schedule;
mod settings;
mod source;
mod summary;
mod survey;
mod test_set;
mod tune;
mod tuning;
mod weight_search;

pub use decode_all::{Decoded, Hypothesis};
pub use definition::{Job, Utterances};
pub use model::{HmmTables, Machine, Model, Recogniser};
pub use opened::Opened;
pub use role::Role;
pub use settings::Settings;
pub use source::Source;
pub use tune::TuneOptions;
pub use tuning::{ReferenceRow, TuneRow, Tuning};

// These serve the project's web page and change with it: they are not part of the crate's API.
#[doc(hidden)]
pub use {
    chain::Chain,
    decode_all::Details,
    schedule::{Schedule, SweepWork},
    source::Content,
    test_set::{Sweep, TestSet},
    weight_search::WeightSearch,
};

pub(crate) use prepare::Prepared;
