//! The one way in for a set of files: what each is for, decided by how they fit together.

mod acoustic;
mod evidence;
mod hint;
mod inputs;
mod look;
mod models;
mod opened;
mod parts;
mod plan;
mod plan_scores;
mod profile;
mod recogniser;
mod said;
mod search;
mod sorting;
mod tables;
mod ties;
mod unused;

pub use opened::Opened;
pub use plan::{Choice, Content, Plan};
use profile::Profile;
use serde::{Deserialize, Serialize};
use sorting::{Part, Sorted};

use super::{ByteSource, ModelOptions};
use crate::decode::ScoreKind;
use crate::fst::Shared;
use crate::{Error, Result};

/// What a file serves as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Role {
    /// A machine, or a whole HMM.
    Model,
    /// A CTC vocabulary.
    Alphabet,
    /// A word list.
    Words,
    /// A pronunciation lexicon.
    Lexicon,
    /// An ARPA language model.
    LanguageModel,
    /// An HMM's start vector.
    HmmStart,
    /// An HMM's transitions.
    HmmTransitions,
    /// An HMM's emissions.
    HmmEmissions,
    /// An HMM's end probabilities.
    HmmEnd,
    /// The table of the machine's input labels.
    InputSymbols,
    /// The table of its output labels.
    OutputSymbols,
    /// One table for both.
    BothSymbols,
    /// A Kaldi acoustic model, which maps the machine's transition ids to pdfs.
    TransitionModel,
    /// The table of that model's phones.
    Phones,
    /// What was said in each utterance.
    Transcripts,
    /// Scores to decode.
    Scores,
    /// The lengths of a padded batch of scores.
    Lengths,
    /// A string of symbols to decode.
    Symbols,
    /// It is not used.
    Nothing,
}

impl Role {
    /// A word list, a lexicon or a language model may instead be a part for the model that is open.
    fn is_model(self) -> bool {
        matches!(self, Self::Model | Self::Alphabet | Self::HmmTransitions | Self::HmmEmissions)
    }
}

/// A file to open.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// It counts as evidence where the content leaves a choice.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
    /// Its role, if that is not to be worked out.
    pub role: Option<Role>,
    /// Where its content is, if not in `bytes`.
    elsewhere: Option<Shared<dyn ByteSource>>,
}

impl File {
    /// With no role given.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), role: None, elsewhere: None }
    }

    /// One that is read only as far as it is needed, and so may be over the limit for a file.
    #[doc(hidden)]
    pub fn stored(name: impl Into<String>, store: Shared<dyn ByteSource>) -> Self {
        Self { elsewhere: Some(store), ..Self::new(name, []) }
    }

    fn store(&self) -> &dyn ByteSource {
        self.elsewhere.as_deref().unwrap_or(&self.bytes)
    }

    #[doc(hidden)]
    pub fn shared_store(&self) -> Shared<dyn ByteSource> {
        self.elsewhere.clone().unwrap_or_else(|| Shared::new(self.bytes.clone()))
    }
}

/// What the files leave open. What is not given is worked out. Start from `OpenOptions::default()`.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// What the scores' numbers mean.
    pub kind: Option<ScoreKind>,
    /// What each cost is multiplied by; 1 if not given.
    pub scale: f64,
    /// What each output symbol costs on top; 0 if not given.
    pub word_penalty: f64,
    /// Whether the scores have a column for each frame, and not a row.
    pub transposed: Option<bool>,
    /// The token that is the CTC blank.
    pub blank: Option<String>,
    /// Whether an HMM's numbered observations count from 1.
    pub counts_from_one: Option<bool>,
    /// Whether an arc has one label instead of two.
    pub acceptor: Option<bool>,
    /// Which machine to read, from 0, of several split by `--`.
    pub index: Option<usize>,
}

impl Default for OpenOptions {
    fn default() -> Self {
        Self {
            kind: None,
            scale: 1.0,
            word_penalty: 0.0,
            transposed: None,
            blank: None,
            counts_from_one: None,
            acceptor: None,
            index: None,
        }
    }
}

impl OpenOptions {
    fn recipe(&self) -> ModelOptions {
        ModelOptions {
            acceptor: self.acceptor,
            index: self.index,
            blank_token: self.blank.clone(),
            ..ModelOptions::default()
        }
    }
}

/// Whether scores that come without a model may be decoded with the one that is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum NewScores {
    #[default]
    Never,
    IfTheyFit,
    Always,
}

#[derive(Debug, Default)]
pub struct Request<'a> {
    pub files: &'a [File],
    pub options: OpenOptions,
    /// The sources of the work that is open, each with its role and its model first. Their places follow those of `files`.
    pub open_files: &'a [File],
    pub open_recipe: ModelOptions,
    pub new_scores: NewScores,
}

/// What opening the files would do.
pub fn plan(request: &Request) -> Plan {
    let new = request.files.len();
    let mut sorted =
        Sorted::of(&Vec::from_iter(request.files.iter().chain(request.open_files)), new);
    let singles = sorted.take_single_transcripts();
    let given = Vec::from_iter(&sorted.stand_ins);
    let mut places =
        Vec::from_iter((0..given.len()).filter(|&at| matches!(sorted.parts[at], Part::Takes(_))));
    // From here on, nothing can depend on the order in which they were given.
    places.sort_by_cached_key(|&place| {
        (place >= new, hint::natural_order(&given[place].name), &given[place].bytes)
    });
    let profile =
        |&place: &usize| Profile::new(place, given[place], place >= new, sorted.fault(place));
    let mut files = Vec::from_iter(places.iter().map(profile));
    let (said, transcripts) = sorted.take_transcripts(&mut files, singles);

    let mut plan = Plan { transcripts, ..fit_together(&files, &given, request) };
    drop(files);
    said.iter().for_each(|&place| sorted.parts[place] = Part::Transcripts);
    sorted.complete(&mut plan);
    plan
}

fn fit_together(files: &[Profile], given: &[&File], request: &Request) -> Plan {
    let models = models::candidates(files, request);
    let best = search::best_assignments(files, &models, request);
    if best.is_empty() {
        let roles = Vec::from_iter(files.iter().map(|file| file.role.unwrap_or(Role::Nothing)));
        let misfit = Error::Mismatch(
            "The files do not fit together in the roles that they were given.".into(),
        );
        return Plan { errors: vec![misfit], ..Plan::without_assignment(files, &roles) };
    }
    ties::settle(files, given, &best, &request.options)
}

/// Opens a model and its inputs from files in any order, as the page and the command line do.
///
/// A CTC vocabulary that comes with a lexicon, a word list or an ARPA model is built into
/// T ∘ minimize(determinize(L ∘ G)).
///
/// Of all the ways to read them, it takes the one in which they fit best: labels covered by a table,
/// columns equal to tokens, shapes that match, and names. If two fit equally and give different
/// results, it fails with [`Error::Ambiguous`]; giving a file its [`Role`] settles that.
///
/// ```
/// use tropiscope::decode::{Beam, Decoder};
/// use tropiscope::format::{File, open};
/// let files = [File::new("scores.csv", ".1,.8,.1\n.1,.1,.8"), File::new("tokens.txt", "<blk>\n▁go\n▁on")];
/// let opened = open(&files, &Default::default())?;
/// let run = Decoder::new(opened.fst())?.decode(&opened.input(0)?, Beam::default())?;
/// assert_eq!(run.text(), "go on");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn open(files: &[File], options: &OpenOptions) -> Result<Opened> {
    let plan = plan(&Request { files, options: options.clone(), ..Request::default() });
    if let Some(error) = plan.errors.first() {
        return Err(error.clone());
    }
    if !plan.choices.is_empty() {
        let choices = Vec::from_iter(plan.choices.iter().map(|choice| choice.description.as_str()));
        return Err(Error::Ambiguous(format!(
            "The files fit together in more than one way, with different results. Say which is meant: {}.",
            choices.join("; or ")
        )));
    }
    Opened::load(&plan, &Vec::from_iter(files), options)
}
