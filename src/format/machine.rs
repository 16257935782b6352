//! Reading a machine in whichever format it is in.

use serde::{Deserialize, Serialize};

use super::ctc_columns::{BlankSide, CtcOptions};
use super::vocabulary::Vocabulary;
use super::{TransitionModel, att, container, hmm, openfst, text, word_list};
use crate::fst::{Fst, Hmm, Shared, Symbols};
use crate::{Error, Result};

/// What a machine's file leaves open. Start from `ReadOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Names and numbers of the input labels.
    pub input_symbols: Option<Symbols>,
    /// Names and numbers of the output labels.
    pub output_symbols: Option<Symbols>,
    /// Whether an arc has one label instead of two. If not given, the columns decide.
    pub acceptor: Option<bool>,
    /// Which machine to read, from 0, of several split by `--`.
    pub index: Option<usize>,
    /// Whether it will read scores. Input 0 of a k2 graph is then the blank even if it has no loop.
    pub reads_scores: bool,
}

impl Fst {
    /// Reads AT&T text or OpenFst's binary format.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        match Model::read(bytes, options)? {
            Model::Fst(fst) => Ok(fst),
            Model::Hmm(_) => Err(Error::Unsupported("This is an HMM: use Hmm.read.".into())),
        }
    }
}

/// Either kind of thing that can be decoded.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Model {
    Fst(Fst),
    Hmm(Hmm),
}

#[doc(hidden)]
impl Model {
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let (bytes, mut warnings) = (&*container::unpacked(bytes)?, Vec::new());
        if hmm::join::is_archive(bytes) {
            return Hmm::read(bytes).map(Self::Hmm);
        }
        let mut fst = if openfst::is_machine(bytes) {
            openfst::read(bytes, options)?
        } else {
            let text = text::decode(bytes, &mut warnings)?;
            if hmm::recognises(&text) {
                return hmm::read(&text, warnings).map(Self::Hmm);
            }
            att::read(&text, options)?
        };
        for warning in [fst.inputs(), fst.outputs()].iter().flat_map(|table| &table.warnings) {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        Shared::make_mut(&mut fst.0).warnings.splice(0..0, warnings);
        Ok(Self::Fst(fst))
    }

    pub fn with_transition_model(
        self,
        model: &TransitionModel,
        phones: Option<&Symbols>,
    ) -> Result<Self> {
        match self {
            Self::Fst(fst) => model.apply_to(fst, phones).map(Self::Fst),
            Self::Hmm(_) => {
                Err(Error::Mismatch("A Kaldi model goes with a graph, not an HMM.".into()))
            }
        }
    }

    pub fn hmm(&self) -> Option<&Hmm> {
        if let Self::Hmm(hmm) = self { Some(hmm) } else { None }
    }

    pub fn fst(&self) -> &Fst {
        match self {
            Self::Fst(fst) => fst,
            Self::Hmm(hmm) => hmm.fst(),
        }
    }
}

/// What a model's file holds.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ModelKind {
    /// Or an HMM.
    #[default]
    Machine,
    /// A CTC vocabulary.
    Alphabet,
    /// A word list, as a machine that spells the words.
    Words,
    /// A word list, as an acceptor over words.
    Grammar,
    Arpa,
    Lexicon,
}

/// How to make a model of a file. A workspace stores one with each machine.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Recipe {
    pub kind: ModelKind,
    /// If not given, the columns decide.
    pub acceptor: Option<bool>,
    /// Which of several machines split by `--`.
    pub index: Option<usize>,
    /// See `ReadOptions`.
    pub reads_scores: bool,
    /// For a vocabulary: how many columns its scores have.
    pub columns: Option<usize>,
    /// Where its blank goes, if that is not listed.
    pub blank: BlankSide,
    /// Its blank, if the spellings are not to decide.
    pub blank_token: Option<String>,
}

#[doc(hidden)]
impl Recipe {
    pub fn read_options(
        &self,
        [input_symbols, output_symbols]: [Option<Symbols>; 2],
    ) -> ReadOptions {
        let Self { acceptor, index, reads_scores, .. } = *self;
        ReadOptions { input_symbols, output_symbols, acceptor, index, reads_scores }
    }

    pub fn ctc_options(&self) -> CtcOptions {
        CtcOptions { columns: self.columns, side: self.blank, blank: self.blank_token.clone() }
    }

    pub fn make(&self, bytes: &[u8], tables: [Option<Symbols>; 2]) -> Result<Model> {
        match self.kind {
            ModelKind::Machine => Model::read(bytes, &self.read_options(tables)),
            ModelKind::Alphabet => {
                Vocabulary::read(bytes)?.machine(&self.ctc_options()).map(Model::Fst)
            }
            ModelKind::Words => word_list::read(bytes).map(Model::Fst),
            ModelKind::Grammar => word_list::read_grammar(bytes).map(Model::Fst),
            ModelKind::Arpa => Fst::arpa(bytes).map(Model::Fst),
            ModelKind::Lexicon => Fst::pronunciations(bytes).map(Model::Fst),
        }
    }
}
