//! Lets JavaScript collect a set of files, preview what opening them would do, and open them.
//!
//! A file's role says what it is, such as a lexicon or scores. The core works out any role that is
//! not given. The *open work* is the model and inputs that the page already shows.

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{checked_integer, progress_reporter, saturating_integer};
use super::convert::{from_js, to_js};
use super::js_byte_source::JsByteSource;
use super::model::{WasmInput, WasmModel};
use super::policy::BeamSettings;
use crate::Result;
use crate::detect::plan::{NewScores, OpenWork, Plan, plan_with_settings};
use crate::detect::{File, open};
use crate::format::{FstOrHmm, ModelOptions, encoding};
use crate::fst::Shared;
use crate::job::{Decoded, Details, Opened, Role, Settings};

/// A set of files that are to be opened together.
#[wasm_bindgen]
#[derive(Default)]
pub struct WasmFiles {
    /// The files to open.
    pub(super) new_files: Vec<File>,
    open_work: OpenWork,
}

/// Returns a file of `size` bytes that is read through the callback `read`.
fn stored_file(name: String, size: f64, read: Function) -> File {
    File::stored(name, Shared::new(JsByteSource { size: size as u64, read }))
}

fn with_role(mut file: File, role: Option<Ts<Role>>) -> Result<File> {
    file.role = role.as_ref().map(from_js).transpose()?;
    Ok(file)
}

#[wasm_bindgen]
impl WasmFiles {
    /// Creates an empty set.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that is already in memory.
    pub fn add(&mut self, name: String, bytes: Vec<u8>, role: Option<Ts<Role>>) -> Result<()> {
        self.new_files.push(with_role(File::stored(name, Shared::new(bytes)), role)?);
        Ok(())
    }

    /// Adds a file that is read on demand. `read` takes a start and an end offset, and returns
    /// those bytes. It may be called for as long as anything that was made from these files exists.
    #[wasm_bindgen(js_name = addStored)]
    pub fn add_stored(
        &mut self,
        name: String,
        size: f64,
        read: Function,
        role: Option<Ts<Role>>,
    ) -> Result<()> {
        self.new_files.push(with_role(stored_file(name, size, read), role)?);
        Ok(())
    }

    /// Adds a file of the open work, which the new files may be meant to join.
    /// `read` is as in `addStored`.
    #[wasm_bindgen(js_name = addOpen)]
    pub fn add_open(
        &mut self,
        name: String,
        size: f64,
        read: Function,
        role: Ts<Role>,
    ) -> Result<()> {
        self.open_work.files.push(with_role(stored_file(name, size, read), Some(role))?);
        Ok(())
    }

    /// Returns what opening the files would do. `options` are those with which the open work's
    /// model is read, and `new_scores` says whether scores that come without a model may use it.
    /// `transcripts` is the text of the open work's transcripts, and `on_the_fly` says whether its
    /// language model is applied during the search.
    pub fn plan(
        &mut self,
        options: Ts<ModelOptions>,
        new_scores: Ts<NewScores>,
        transcripts: &[u8],
        on_the_fly: bool,
    ) -> Result<Ts<Plan>> {
        self.open_work.transcripts = String::from_utf8_lossy(transcripts).into();
        self.open_work.options = from_js(&options)?;
        self.open_work.new_scores = from_js(&new_scores)?;
        let settings = Settings { on_the_fly: Some(on_the_fly), ..Settings::default() };
        to_js(&plan_with_settings(&self.new_files, &self.open_work, &settings))
    }

    /// Opens the files.
    pub fn open(&self, options: Ts<Settings>) -> Result<WasmOpened> {
        open(&self.new_files, &from_js(&options)?).map(Shared::new).map(WasmOpened)
    }
}

/// The model, the utterances and the transcripts that a set of files holds.
#[wasm_bindgen]
pub struct WasmOpened(pub(super) Shared<Opened>);

#[wasm_bindgen]
impl WasmOpened {
    /// Returns the machine to decode with.
    pub fn model(&self) -> WasmModel {
        let fst = self.0.fst();
        let model = self
            .0
            .hmm()
            .map_or_else(|| FstOrHmm::Fst(fst.clone()), |hmm| FstOrHmm::Hmm(hmm.clone()));
        WasmModel::from(model).with_fst(fst)
    }

    /// Returns the role of the file with this index, if there is such a file.
    pub fn role(&self, file: usize) -> Result<Option<Ts<Role>>> {
        self.0.roles().get(file).map(to_js).transpose()
    }

    /// The warnings from opening the files.
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    /// A few lines that say which files are the model, the utterances and the transcripts.
    #[wasm_bindgen(getter)]
    pub fn summary(&self) -> Vec<String> {
        self.0.summary().to_vec()
    }

    /// Decodes every utterance, and leaves out those that cannot be read. Each result also gets its
    /// words if `has_words` is set, and `num_alternatives` alternatives if that is given.
    #[wasm_bindgen(js_name = decodeAll)]
    pub fn decode_all(
        &self,
        settings: Ts<BeamSettings>,
        has_words: bool,
        num_alternatives: Option<f64>,
        progress: Option<Function>,
    ) -> Result<Ts<Decoded>> {
        let count = |count| saturating_integer("The number of alternatives", count, 1);
        let details =
            Details { has_words, num_alternatives: num_alternatives.map(count).transpose()? };
        let (settings, decoder) = (from_js(&settings)?, self.0.decoder()?);
        let is_default = settings.lacks_theta() && decoder.needs_pruning();
        let settings = settings.or_default_of(decoder);
        let mut decoded = self.0.decode_all_with(
            settings.policy()?,
            details,
            &mut progress_reporter(progress),
        )?;
        if is_default {
            decoded.warnings.push(format!(
                "No θ was given, and the language model is too large to search without pruning. So {} were used.",
                settings.beam()?.describe()
            ));
        }
        to_js(&decoded)
    }

    /// The names of the utterances.
    #[wasm_bindgen(getter)]
    pub fn utterances(&self) -> Vec<String> {
        self.0.utterances().map(Into::into).collect()
    }

    /// Returns the words of the transcript of the utterance with this index, if it has one.
    pub fn transcript(&self, utterance: f64) -> Result<Option<Vec<String>>> {
        Ok(self.0.transcript(checked_integer("The utterance", utterance, 0)?).map(Into::into))
    }

    /// Returns the decoder's input for the utterance with this index.
    pub fn input(&self, utterance: f64) -> Result<WasmInput> {
        self.0.input(checked_integer("The utterance", utterance, 0)?).map(WasmInput::from)
    }
}

/// Returns a file's contents as text, detecting its encoding.
#[wasm_bindgen(js_name = textOf)]
pub fn text_of(bytes: &[u8]) -> Result<String> {
    let mut ignored_warnings = Vec::new();
    Ok(encoding::decode(bytes, &mut ignored_warnings)?.into_owned())
}

/// Returns a file's decompressed bytes if they are text in a legacy code page, so that the caller
/// can decode them. Returns nothing for Unicode text and for binary files.
#[wasm_bindgen(js_name = legacyText)]
pub fn legacy_text(bytes: &[u8]) -> Option<Vec<u8>> {
    encoding::non_unicode_bytes(bytes)
}
